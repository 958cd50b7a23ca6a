import math
import random
from itertools import permutations

import pandas
import pytest

from fairgraph import InputError, assess, rank, views

LIST = "id,score,sex\na,9,m\nb,8,m\nc,3,m\nd,7,f\ne,6,f\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="list.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def dcg(scores):
    return sum(score / math.log2(j + 2) for j, score in enumerate(scores))


def test_which_rule_breaks_where_and_by_how_much(run, saved):
    command = "assess", saved(LIST), "--at-least", "sex=f:40%", "--at-most", "sex=m:1@3"
    shown, document = run(*command), run(*command, "--score", "score", "--json").json()
    assert shown.exit_code == 1
    assert "sex=f is short by 1 in the top 3. The top 3 needs 1 and holds 0." in shown.stdout
    assert "sex=m is over by 2 in the top 3." in shown.stdout
    assert [(v["property"], v["k"], v["count"]) for v in document["violations"]] == [
        ("sex=f", 3, 0),
        ("sex=m", 3, 3),
    ]
    assert (document["valid"], document["value"], document["optimum"]) == (
        False,
        pytest.approx(dcg([9, 8, 3, 7, 6])),
        pytest.approx(dcg([9, 7, 6, 8, 3])),
    )
    assert run("assess", saved(LIST), "--at-least", "sex=f:25%").exit_code == 0


def test_the_verdict_and_the_optimum_agree_with_enumeration():
    verdicts = set()
    for seed in range(60):
        rng = random.Random(seed)
        scores, sexes = rng.choices(range(9), k=6), rng.sample("ffmmm" + rng.choice("fm"), 6)
        places = rng.sample([1, 2, 3, 4, None, None], 6)

        def keeps(rows, sexes=sexes):
            counts = ((k, sum(sexes[i] == "f" for i in rows[:k])) for k in range(1, 5))
            return all(abs(6 * count - sexes.count("f") * k) < 6 for k, count in counts)

        table = {"score": scores, "sex": sexes, "place": places}
        result = assess(table, "score", order="place", proportional="sex")
        assert result.valid == keeps([places.index(place) for place in (1, 2, 3, 4)])
        best = max(dcg(scores[i] for i in r) for r in permutations(range(6), 4) if keeps(r))
        assert float(result.optimum) == pytest.approx(best)
        verdicts.add(result.valid)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("places", "order", "rows", "words"),
    [
        ([2, 1, 4, 3], "place", [1, 0, 3, 2], []),
        ([1, 0, 3, 2], "place", [1, 0, 3, 2], []),
        ([2, 1, 2, 4], "place", [1, 0, 2, 3], ["1 tie"]),
        (["=2", "1st", "T2", "3"], "place", [1, 0, 2, 3], ["1 tie"]),
        ([1, 2, 7, 8], "place", [0, 1, 2, 3], ["1 gap, first before 7"]),
        ([3, None, 4, 5], "place", [0, 2, 3], ["empty in 1 row", "1 gap"]),
        (["2ª", "1º", "4º", "3º"], "place", [1, 0, 3, 2], []),
        (["WL-2", "WL-1", "WL-10", "WL-3"], "place", [1, 0, 3, 2], ["1 gap, first before 10"]),
        (["2024-05-02", "2024-04-30", "", "2025-01-01"], "place", [1, 0, 3], ["empty in 1 row"]),
        (["0:59", "0:58", "1:30", "1:10"], "place", [1, 0, 3, 2], []),
        ([10, 50, 30, 20], "place:desc", [1, 2, 3, 0], []),
    ],
)
def test_a_column_of_ranks(places, order, rows, words):
    result = assess({"place": places, "g": list("abab")}, order=order, at_least="g=a:0%")
    assert result.only.rows.tolist() == rows
    assert len(result.notes) == len(words)
    assert all(word in note for word, note in zip(words, result.notes, strict=True))


@pytest.mark.parametrize(
    ("header", "order"), [("old_rank", None), ("place", "place"), ("number", None)]
)
def test_rank_3_is_not_the_total_of_ranks_1_and_2(saved, header, order):
    path = saved(f"{header},sex,town\n1,m,x\n2,m,y\n3,m,\n")
    result = assess(path, order=order, at_least="sex=f:40%")
    assert [broken.k for broken in result.violations] == [3]


@pytest.mark.parametrize(
    ("places", "words"),
    [
        (["1", "2", "WL-1"], "'1' in row 0 .* and 'WL-1' in row 2 .* not places of one list"),
        (["Main 1", "Alt 1", "Alt 2"], "not places of one list"),
        (["1st", "2nd", "reserve"], "not places of one list"),
        (["First", "Second", "Fourth"], "a place with no digits"),
        (["I", "II", "IX"], "a place with no digits"),
    ],
)
def test_places_that_the_alphabet_would_misorder_are_refused(places, words):
    with pytest.raises(InputError, match=words):
        assess({"place": places, "g": list("aba")}, order="place", at_least="g=a:0%")


@pytest.mark.parametrize("rule", [{"at_least": "g=*:1@2"}, {"binomial": "g=*:0.7"}])
def test_each_value_means_those_of_the_whole_table(rule):
    table = {"q": list("xxyy"), "g": list("abaa"), "score": [4, 3, 2, 1]}
    for pool in None, table:
        verdict = assess(table, per="q", pool=pool, **rule)
        assert [assessed.valid for assessed in verdict.lists] == [True, False]
        assert [broken.property for broken in verdict.violations] == ["g=b"]
    ranked = rank(table, "score", per="q", **rule)
    assert ranked.status == "optimal"
    assert "The query 'y' has no row with g=b" in ranked.notes[0]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id\nb\na\nd\n", {}),
        ("Results\n\nplace,ID\n3,D\n1,B\n2,A\n", {"order": "place"}),
        ("id,score,sex\nb,8.4,m\na,9,m\nd,7,f\n", {}),
        ("id,score,sex\nb,8,m\na,9,m\nd,7,\n", {"id": "id"}),
    ],
)
def test_the_pool_is_matched_by_ids(saved, text, options):
    pool = saved(LIST, "pool.csv")
    verdict = assess(saved(text), "score", pool=pool, at_least="sex=f:50%", **options)
    assert verdict.only.listed.tolist() == [1, 0, 3]
    assert [broken.k for broken in verdict.violations] == [2]
    assert float(verdict.value) == pytest.approx(dcg([8, 9, 7]))
    assert any("by the column" in note for note in verdict.notes) == ("id" not in options)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id\nb\na\nz\n", "row 4: id 'z' is not among the pool's candidates"),
        ("id\nb\na\nb\n", "row 4: id 'b' is listed in row 2 too"),
        ("id,sex\nb,m\na,f\n", "row 3 has sex=f, but the pool's row 2 with the same id has m"),
        ("name\nb\na\n", "has no column 'score', 'sex'; to match the rows by a column of ids"),
    ],
)
def test_ids_that_do_not_match_are_refused(saved, text, words):
    with pytest.raises(InputError, match=words):
        assess(saved(text), "score", pool=saved(LIST, "pool.csv"), at_least="sex=f:50%")


def test_a_column_that_only_counts_the_rows_is_not_taken_for_ids():
    pool = {"no": [1, 2, 3], "sex": list("mmf")}
    with pytest.raises(InputError, match="give id="):
        assess({"no": [1, 2]}, pool=pool, at_least="sex=f:50%")


def test_a_true_total_is_left_out(saved):
    path = saved("name,place,points,sex\na,1,9,f\nb,2,8,m\nc,3,4,m\nTotal,,21,\n")
    for order in None, "place", "points:desc":
        assert assess(path, order=order, at_least="sex=f:50%").only.rows.tolist() == [0, 1, 2]


def test_a_group_that_is_absent_is_a_finding_and_a_typo_is_not():
    result = assess({"sex": ["male"] * 3}, at_least="sex=female:40%")
    assert (result.valid, "No row has sex=female" in result.notes[0]) == (False, True)
    for value in "femal", "f":
        with pytest.raises(InputError, match="has no value"):
            assess({"sex": ["male", "female"]}, at_most=f"sex={value}:0%")


def test_each_query_has_its_own_verdict(run, saved):
    path = saved("q,sex\n1,m\n2,m\n1,f\n2,m\n2,f\n")
    result = run("assess", path, "--per", "q", "--at-least", "sex=f:50%", "--json")
    assert (result.exit_code, [q["valid"] for q in result.json()["queries"]]) == (1, [True, False])
    assert [(v["query"], v["k"]) for v in result.json()["violations"]] == [("2", 2)]


def test_rules_that_no_list_keeps_have_no_optimum(saved):
    result = assess(saved(LIST), "score", at_least="sex=f:100%")
    assert (result.valid, result.optimum) == (False, None)
    assert "There is no ranking of these 5 rows within the rules" in result.summary()


RULES = [
    {"proportional": "sex"},
    {"proportional": ["sex", "town"], "slack": "10%"},
    {"proportional": "sex+town", "cross": "sex,town"},
    {"binomial": "sex=f:0.5", "adjust": True, "at_most": "town=@home:0%"},
    {"at_least": ["town=@home:1@3", "sex=f:1@30"], "at_most": "sex=*:70%"},
    {"proportional": "town", "per": "sex", "ascending": True},
]


@pytest.mark.parametrize("rules", RULES, ids=str)
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_whatever_rank_writes_is_passed(tmp_path, rules, suffix):
    passed = 0
    for seed in range(8):
        rng, path = random.Random(seed), tmp_path / f"ranked.{suffix}"
        sexes = ["f", "m", *rng.choices("ffmmm", k=28)]
        table = {
            "score": [rng.randint(0, 20) / 4 + 2 * (sex == "m") for sex in sexes],
            "sex": sexes,
            "town": ["@home", *rng.choices(["x", "x", "y", "@home"], k=29)],
        }
        top = rng.choice([None, 1, 3, 5, 8, 13])
        ranked = rank(table, "score", top=top, lottery=seed if seed % 2 else None, **rules)
        if ranked.status == "optimal":
            ranked.save(path)
            assert assess(path, **rules | {"ascending": False}).valid, seed
            assert assess(path, "score", order="rank", top=top, **rules).valid, seed
            exact = assess(path, "score", pool=table, **rules)
            assert exact.valid, seed
            assert exact.value == exact.optimum == sum(s.value for s in ranked.solutions.values())
            passed += 1
    assert passed >= 4


def test_the_shares_of_a_top_that_rank_wrote():
    pool = pandas.DataFrame({"score": range(20, 0, -1), "sex": ["m"] * 14 + ["f"] * 6})
    top = rank(pool, "score", top=6, proportional="sex").table
    assert "".join(top["sex"]) == "mmmfmm"
    unfair = top.iloc[[0, 1, 2, 4, 5, 3]]
    # Its own shares, one in six, would allow this; the pool's do not.
    assert assess(unfair, proportional="sex").valid
    assert not assess(unfair, "score", proportional="sex", pool=pool).valid

    written = {"old_rank": [1, 2, 8, 9], "sex": list("mmff")}
    assert "sex=f from 25% to 50%" in assess(written, proportional="sex").notes[0]
    assert not assess({"sex": written["sex"]}, proportional="sex").valid
    assert not assess({"old_rank": range(8), "sex": list("mmmmffff")}, proportional="sex").valid
    with pytest.raises(InputError, match="no row left with the score and groups of row 1"):
        assess({"score": [20, 20], "sex": ["m", "m"]}, "score", pool=pool)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "with no rule, an assessment needs --score"),
        (["--order", "place", "--at-least", "sex=f:1%"], "there is no column 'place'"),
        (["--score", "score", "--report", "LIST"], "input"),
    ],
)
def test_bad_input_is_no_finding(run, saved, arguments, words):
    path = saved(LIST)
    result = run("assess", path, *(path if each == "LIST" else each for each in arguments))
    assert (result.exit_code, words in result.stderr) == (2, True), result.stderr


@pytest.mark.parametrize("per", [None, "q"])
def test_the_report_shows_each_break_and_keeps_text_as_text(tmp_path, per):
    table = {"name": ["<script>", "b", "c"], "q": [1] * 3, "score": [3, 2, 1], "sex": list("mmf")}
    views.write_report(assess(table, "score", at_least="sex=f:50%", per=per), tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<td>sex=f 1 short</td>" in page
    assert ("<script>" in page, "&lt;script&gt;" in page, page.count("<img")) == (False, True, 1)


@pytest.mark.parametrize(("scores", "is_noted"), [([9, 5, 5], True), ([9, 5, 4], False)])
def test_a_distance_from_the_order_by_score_says_how_ties_stand(scores, is_noted):
    notes = assess({"score": scores}, "score", metric="footrule").notes
    assert any("equal scores in row order" in note for note in notes) == is_noted
