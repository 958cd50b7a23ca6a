"""`rank` with tie-breaks, a lottery, crossed columns and relaxed rules."""

import datetime
import math
import random
from dataclasses import replace
from hashlib import sha256
from importlib import import_module
from itertools import permutations

import pandas
import polars
import pytest

from fairgraph import InputError, check, rank
from fairgraph.limits import LimitReached
from proofs_checks import certify
from tests.solvers.test_ties_and_least_violation import standing


def small_table(seed):
    rng = random.Random(seed)
    size = rng.randint(4, 6)
    table = {
        "score": [rng.randint(1, 3) for _ in range(size)],
        "age": [rng.randint(20, 23) for _ in range(size)],
        "sex": rng.sample(["f", "m", *rng.choices("fm", k=size - 2)], size),
        "town": rng.sample(["x", "y", *rng.choices("xy", k=size - 2)], size),
    }
    return table, rng.randint(3, 4), rng.choice([50, 80, 100, 100]), rng.choice([0, 25, 50])


def enumerated(table, top, least, most, order):
    def key(ranking):
        missed = 0
        for k in range(1, top + 1):
            missed += max(0, least * k // 100 - sum(table["sex"][i] == "f" for i in ranking[:k]))
            if most:
                held = sum(table["town"][i] == "x" for i in ranking[:k])
                missed += max(0, held - math.ceil(most * k / 100))
        value = sum(table["score"][i] / math.log2(j + 2) for j, i in enumerate(ranking))
        return -missed, round(value, 9), standing(ranking, order)

    best = max(permutations(range(len(order)), top), key=key)
    return list(best), -key(best)[0]


def test_relax_and_tie_break_agree_with_enumeration():
    relaxed = 0
    for seed in range(80):
        table, top, least, most = small_table(seed)
        order = sorted(
            range(len(table["age"])),
            key=lambda i: (
                -table["score"][i],
                table["age"][i],
                sha256(f"{seed}:{i + 1}".encode()).digest(),
            ),
        )
        rules = {"at_least": f"sex=f:{least}%", "at_most": f"town=x:{most}%" if most else None}
        result = rank(
            table, "score", top=top, **rules, relax=True, tie_break="age:asc", lottery=seed
        )
        ranking, missed = enumerated(table, top, least, most, order)
        assert result.solution.ranking == ranking, seed
        assert result.status == ("approximate" if missed else "optimal")
        assert result.to_dict().get("total_violation", 0) == missed
        assert result.only.check().proved == (not missed)
        relaxed += missed > 0
    assert 15 < relaxed < 65


TIED = {"score": [9, 5, 5, 5], "group": list("abca")}


@pytest.mark.parametrize(
    ("cells", "winner"),
    [
        ([0, 1, 2, 3], 2),
        (["", "1,5", "", "1,25"], 1),
        (["2024-01-01", "2023-12-31", "2024-02-01", "2025-01-01"], 2),
        ([datetime.date(2024, month, 1) for month in (1, 11, 2, 12)], 1),
        (["x", "abel", "Zed", "zoe"], 2),
    ],
)
def test_a_tie_break_decides_across_groups_but_within_the_rules(cells, winner):
    result = rank(TIED | {"by": cells}, "score", top=2, at_most="group=a:1@2", tie_break="by")
    assert result.solution.ranking == [0, winner]
    assert "The last seat was decided by the higher by" in result.notes[-1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tie_break": "dates"}, "'03/04/2024' is no date or time in a form that sorts"),
        ({"tie_break": "mixed"}, "column 'mixed': row 2 .*'9O' is not a number"),
        ({"tie_break": "nowhere:asc"}, "there is no column 'nowhere'"),
        ({"lottery": 1.5}, "the seed is a whole number or text"),
        ({"lottery": 0, "method": "approx"}, "needs an exact method"),
        ({"cross": "group"}, "two or more different columns"),
    ],
)
def test_what_cannot_be_asked(options, words):
    table = TIED | {"dates": ["03/04/2024"] * 4, "mixed": ["1", "2", "9O", "4"]}
    with pytest.raises(InputError, match=words):
        rank(table, "score", **options)


@pytest.mark.parametrize("metric", ["dcg", "bradley-terry", "footrule", "rho"])
def test_every_metric_takes_a_tie_break(metric):
    table = {"score": [5, 5, 5, 5], "group": list("bbaa"), "by": [1, 2, 3, 4]}
    result = rank(table, "score", at_least="group=b:50%", tie_break="by", metric=metric)
    assert (result.solution.ranking, result.only.check().proved) == ([3, 1, 2, 0], True)


def test_a_seed_gives_one_list_and_is_recorded(run, tmp_path):
    (path := tmp_path / "t.csv").write_text("id,score,g\n" + "a,1,x\nb,1,y\nc,1,x\nd,1,y\ne,1,x\n")
    command = "rank", path, "--score", "score", "--at-least", "g=y:50%", "--lottery", "2026"
    for method in "auto", "dp", "milp", "flow":
        document = run(*command, "--method", method, "--json").json()
        assert (document["ranking"], document["lottery"]) == ([0, 3, 2, 1, 4], 2026)
    written = run(*command, "-o", "-")
    assert written.stdout.startswith("rank,old_rank,draw (seed 2026),id,")
    assert "Ties: the lottery with seed 2026, then row order." in written.stderr


def test_ties_that_were_not_settled_give_no_list(monkeypatch):
    def run_out(*_, **__):
        raise LimitReached

    monkeypatch.setattr("fairgraph.tables.ranking.solver_calls.break_ties", run_out)
    result = rank(TIED, "score", top=2, at_most="group=a:0@1", lottery=1)
    assert (result.status, result.table) == ("unknown", None)


@pytest.mark.parametrize("kind", [dict, pandas.DataFrame, polars.DataFrame])
@pytest.mark.parametrize("cross", ["sex,age", ["sex", "age"], [("sex", "age")]])
def test_a_crossed_column_is_named_by_rules_and_written(kind, cross):
    table = kind({"score": [4, 3, 2, 1], "sex": list("mfmf"), "age": ["old", "old", "", "young"]})
    result = rank(table, "score", top=3, cross=cross, at_least="sex+age=f+young:1@2")
    assert list(result.table["sex+age"]) == ["m+old", "f+young", "f+old"]
    assert result.notes == ["sex+age is empty in 1 row, counted in no group."]


def test_relax_never_seats_a_row_with_no_score():
    table = {"score": [3, None, 2, 1], "g": list("aaaa")}
    result = rank(table, "score", top=3, at_most="g=a:0%", relax=True, drop_missing=True)
    assert result.solution.ranking == [0, 2, 3]


def test_one_impossible_query_loses_no_other(run, tmp_path):
    (path := tmp_path / "t.csv").write_text("q,score,g\n1,3,a\n1,2,a\n2,3,a\n2,2,a\n2,1,b\n")
    command = "rank", path, "--score", "score", "--per", "q", "--at-least", "g=b:50%", "-o", "-"
    strict, relaxed = run(*command), run(*command, "--relax")
    assert (strict.exit_code, strict.stdout.count("\n")) == (1, 4)
    assert "--relax gives the ranking that breaks the rules least" in strict.stderr
    assert (relaxed.exit_code, relaxed.stdout.count("\n")) == (0, 6)
    assert "g=b is short by 1 in the top 2." in relaxed.stderr
    assert "2 queries: 1 relaxed, 1 optimal." in relaxed.stderr


@pytest.mark.parametrize(
    "options", [{"relax": True}, {"metric": "rho"}, {"method": "greedy"}, {"per": "q"}]
)
def test_the_saved_solution_checks_against_the_saved_instance(options):
    table = {"score": [9, None, 8, 7, 6, 5], "sex": list("mfmfff"), "q": list("aaaabb")}
    result = rank(table, "score", top=2, at_most="sex=m:1@2", drop_missing=True, **options)
    ranked = result.lists[0]
    document = ranked.to_dict()
    assert document["ranking"] == [0, 3]
    assert check(ranked.instance, document) == ranked.check()
    assert ranked.check().valid
    assert certify(ranked.instance, document).status == "optimal"
    assert not check(ranked.instance, document | {"ranking": [0, 2]}).valid
    stray = check(ranked.instance, document | {"ranking": [0, 1]})
    assert stray.reasons == ["no item has the label 1"]


@pytest.mark.parametrize("cell", [math.inf, -math.inf, "Inf"])
def test_an_infinite_tie_break_is_not_taken_for_an_empty_one(cell):
    with pytest.raises(InputError, match=r"column 't': row 1 \(counting from 0\) is infinite"):
        rank({"score": [9, 9, 9], "t": [1, cell, 2]}, "score", tie_break="t")


def test_a_query_is_never_split_and_no_note_suggests_it():
    table = {"score": [9, 8, 7], "lang": ["fr;de", "de", "fr"]}
    result = rank(table, "score", per="lang", separator=";")
    assert (list(result.solutions), result.notes) == (table["lang"], [])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"details": {"total_violation": 1, "violation_minimal": False}}, "may miss them by less"),
        ({"details": {"total_violation": 1, "value_maximal": False}}, "may be worth more"),
        (
            {"status": "unknown", "ranking": None, "value": None, "details": {}},
            "There is no ranking to give",
        ),
    ],
)
def test_a_relaxation_that_a_limit_cut_short_claims_no_more(monkeypatch, change, words):
    module = import_module("fairgraph.solvers.refine.least_violation")
    whole = module.least_violation
    monkeypatch.setattr(module, "least_violation", lambda *given: replace(whole(*given), **change))
    table = {"score": [3, 2, 1], "g": list("aab")}
    summary = rank(table, "score", at_least="g=b:2@2", relax=True).summary()
    assert words in summary
    assert "none that misses them by as much is worth more" not in summary


def test_a_rounded_ranking_owns_up_to_what_it_breaks():
    table = {"score": [11, 5, 19, 7, 3, 20, 45, 40, 38, 11]}
    table |= {"a": list("yxxxxyyyyx"), "b": list("xyyyyxyyyx"), "c": list("xxyyyxyyyy")}
    options = {"top": 5, "proportional": list("abc"), "method": "rounded"}
    result = rank(table, "score", **options)
    assert result.status == "approximate"
    assert "but no bound by more than 1 place" in result.summary()
    assert (
        result.solution.value >= rank(table, "score", **options | {"method": "auto"}).solution.value
    )
    with pytest.raises(InputError, match="which rounded is not"):
        rank(table, "score", lottery=1, **options)
