"""`fairgraph.rank`: against enumeration, on every kind of table, and in every form of rule."""

import math
import random
import re
from fractions import Fraction
from itertools import permutations

import numpy as np
import pandas as pd
import polars as pl
import pytest

import fairgraph
from fairgraph import InputError, rank

PEOPLE = {"name": list("abcdef"), "score": [4, 9, 7, 1, 8, 3], "sex": list("fmmfmf")}


def random_case(seed):
    """A table, the arguments of `rank`, and a test of the rules written out from the manual."""
    rng = random.Random(seed)
    size = rng.randint(3, 6)
    table = {
        "score": [rng.randint(-2, 5) for _ in range(size)] + [None] * rng.randint(0, 2),
        "g": ["a", *rng.choices(["a", "b", "c", ""], k=size - 1), "a", "z"],
        "h": rng.choices("xy", k=size + 2),
    }
    order = rng.sample(range(len(table["score"])), len(table["score"]))
    table = {name: [cells[row] for row in order] for name, cells in table.items()}
    rows = [row for row, score in enumerate(table["score"]) if score is not None]
    top = rng.randint(2, min(size, 4))
    least, most, slack = (Fraction(rng.randint(*span), 10) for span in [(0, 6), (4, 10), (0, 5)])
    is_proportional, count = rng.random() < 0.5, rng.randint(1, 2)
    options = {
        "top": top,
        "ascending": rng.random() < 0.5,
        "at_least": {("g", "a"): least},
        "at_most": [f"g=*:{most}", f"g=a:{count}@2"],
    } | ({"proportional": "h", "slack": slack} if is_proportional else {})

    def keeps_rules(ranking):
        for k in range(1, top + 1):
            g, h = ([table[column][row] for row in ranking[:k]] for column in "gh")
            if g.count("a") < math.floor(least * k) or (k == 2 and g.count("a") > count):
                return False
            if any(g.count(value) > math.ceil(most * k) for value in "abc"):
                return False
            for value in "xy" if is_proportional else ():
                due = Fraction(sum(table["h"][row] == value for row in rows), size) * k
                if (
                    not math.floor((1 - slack) * due)
                    <= h.count(value)
                    <= math.ceil((1 + slack) * due)
                ):
                    return False
        return True

    return table, options, [list(r) for r in permutations(rows, top) if keeps_rules(r)]


@pytest.mark.parametrize("seed", range(200))
def test_against_enumeration(seed):
    table, options, feasible = random_case(seed)
    result = rank(table, "score", drop_missing=True, **options)
    assert fairgraph.check(result.instance, result.to_dict()).valid
    assert result.status == ("optimal" if feasible else "infeasible")
    if not feasible:
        assert result.table is None
        return
    largest = max(score for score in table["score"] if score is not None)

    def value(ranking):
        scores = (table["score"][row] for row in ranking)
        gains = (largest - score if options["ascending"] else score for score in scores)
        return sum(gain * Fraction(1 / math.log2(1 + j)) for j, gain in enumerate(gains, 1))

    assert result.solution.ranking in feasible
    assert result.solution.value == value(result.solution.ranking) == max(map(value, feasible))


def test_pandas_keeps_its_index_and_types():
    frame = pd.DataFrame(PEOPLE, index=pd.Index([5, 5, 3, 9, 1, 0], name="key"))
    frame = frame.astype({"sex": "category", "score": "Int64"})
    original = frame.copy()
    result = rank(frame, score="score", top=4, at_least={("sex", "f"): 0.5})
    assert result.solution.ranking == [1, 0, 4, 5]
    pd.testing.assert_frame_equal(result.table.iloc[:, 2:], frame.iloc[[1, 0, 4, 5]])
    assert result.table["rank"].tolist() == [1, 2, 3, 4]
    assert result.table["old_rank"].tolist() == [1, 4, 2, 5]
    pd.testing.assert_frame_equal(frame, original)


def test_pandas_with_a_multiindex_and_numbered_columns():
    index = pd.MultiIndex.from_tuples([("p", 1), ("p", 2), ("q", 1)])
    frame = pd.DataFrame([[1.5, True], [2.5, False], [3.5, False]], index=index)
    table = rank(frame, 0, at_least={(1, True): 0.5}).table
    assert table.index.tolist() == [("q", 1), ("p", 1), ("p", 2)]
    assert table.columns.tolist() == ["rank", "old_rank", 0, 1]


def test_polars_and_dicts_come_back_as_they_were():
    rules = {"top": 4, "at_least": "sex=f:50%"}
    table = rank(pl.DataFrame(PEOPLE), "score", **rules).table
    assert isinstance(table, pl.DataFrame)
    assert table.to_dict(as_series=False) == rank(PEOPLE, "score", **rules).table
    arrays = rank({name: np.array(cells) for name, cells in PEOPLE.items()}, "score", **rules).table
    assert arrays["name"].tolist() == table["name"].to_list() == list("baef")


@pytest.mark.parametrize(
    "make", [dict, pl.DataFrame, lambda columns: pd.DataFrame(columns, dtype="Int64")]
)
def test_nulls_in_frames(make):
    frame = make({"score": [2**60, None, 2**60 + 1, 5], "g": [1, 2, None, 2]})
    with pytest.raises(InputError, match=r"row 1 \(counting from 0\): the score is missing"):
        rank(frame, "score")
    result = rank(frame, "score", drop_missing=True, at_least={("g", 2): 0.5})
    assert result.solution.ranking == [2, 3, 0]
    assert "g is empty in 1 row, counted in no group." in result.notes


@pytest.mark.parametrize(
    ("rules", "lower", "upper"),
    [
        ({"at_least": "sex=f:40%"}, {1: 0, 2: 0, 3: 1, 4: 1}, {}),
        ({"at_least": {("SEX", " F"): "2/5"}}, {1: 0, 2: 0, 3: 1, 4: 1}, {}),
        ({"at_least": {"sex=f": 0.4}}, {1: 0, 2: 0, 3: 1, 4: 1}, {}),
        ({"at_most": "sex=*:0,4"}, {}, {1: 1, 2: 1, 3: 2, 4: 2}),
        ({"at_least": {("sex", "f"): {2: 1, 4: 2}}}, {2: 1, 4: 2}, {}),
        ({"at_least": ["sex=f:1@2", "sex=f:25%"]}, {1: 0, 2: 1, 3: 0, 4: 1}, {}),
        ({"at_most": "sex=f:1@10"}, {}, {4: 1}),
        ({"binomial": {("sex", "f"): 0.7}}, {1: 0, 2: 1, 3: 1, 4: 2}, {}),
        ({"proportional": "sex", "slack": 0.2}, {1: 0, 2: 0, 3: 1, 4: 1}, {1: 1, 2: 2, 3: 2, 4: 3}),
    ],
)
def test_the_bounds_of_each_rule(rules, lower, upper):
    women = rank(PEOPLE, "score", top=4, **rules).instance.properties[0]
    assert (women.name, women.items.tolist()) == ("sex=f", [0, 3, 5])
    assert (dict(women.lower), dict(women.upper)) == (lower, upper)


def test_a_share_is_read_as_written():
    table = {"score": range(100), "g": ["a"] * 100}
    assert rank(table, "score", at_least={("g", "a"): 0.29}).instance.properties[0].lower[100] == 29


@pytest.mark.parametrize(("column", "value"), [("a=b", "c"), ("x", ">=10:30 pm"), ("t: u", "v=w")])
def test_names_may_hold_the_rules_own_signs(column, value):
    table = {"score": [2, 1], column: ["other", value]}
    assert rank(table, "score", at_least=f"{column}={value}:1@1").solution.ranking == [1, 0]


def test_a_cell_may_list_several_groups():
    table = {"score": [4, 3, 2, 1], "tags": ["x", "x; y", "Y;y", "z"]}
    result = rank(table, "score", top=3, at_most="tags=*:1@3", separator=";")
    assert result.solution.ranking == [0, 2, 3]
    assert "give separator=';'" in " ".join(rank(table, "score", at_most="tags=*:1@3").notes)


def test_na_is_a_value_and_an_empty_cell_is_none():
    table = {"score": [3, 2, 1], "country": ["", "ZA", "NA"]}
    result = rank(table, "score", top=1, at_least="country=NA:1@1")
    assert result.solution.ranking == [2]
    assert "'NA' in country (1 row) was read as a value" in result.notes[1]
    assert (result.only.groups[-1].name, result.only.groups[-1].rows) == ("country is empty", 1)


def test_a_fair_order_with_ties_is_left_alone_and_proved():
    table = {"score": [1] * 6, "g": list("babbaa"), "h": list("xyxyxy")}
    result = rank(table, "score", proportional=["g", "h"], slack=0.4)
    assert result.solution.ranking == list(range(6))
    assert fairgraph.check(result.instance, result.solution).proved


@pytest.mark.parametrize("count", [3, 4])
def test_the_smallest_slack_works_and_a_step_less_does_not(count):
    table = {"score": range(12), "g": list("aaaabbbbbbbb")}
    rules = {"top": 6, "proportional": "g", "at_least": f"g=a:{count}@4"}
    slack = rank(table, "score", **rules).only.smallest_slack
    assert rank(table, "score", slack=slack, **rules).status == "optimal"
    assert rank(table, "score", slack=slack - Fraction(1, 1000), **rules).status == "infeasible"


def test_each_query_is_ranked_as_if_alone():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {"q": rng.integers(5, size=80), "s": rng.random(80), "g": rng.integers(3, size=80)}
    )
    steps = []
    rules = {"top": 6, "proportional": "g", "ascending": True}
    result = rank(frame, "s", per="q", progress=lambda *step: steps.append(step), **rules)
    alone = [rank(part, "s", **rules).table for _, part in frame.groupby("q", sort=False)]
    pd.testing.assert_frame_equal(result.table, pd.concat(alone))
    assert steps == [(done, 5) for done in range(1, 6)]
    assert all(ranked.check().proved for ranked in result.lists)
    with pytest.raises(InputError, match="each query has its own answer"):
        _ = result.solution


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"table": [1, 2]}, "must be a data frame"),
        ({"table": pl.LazyFrame(PEOPLE)}, "collect it first"),
        ({"table": {"score": [1, 2], "sex": ["f"]}}, "has 1 cells"),
        ({"table": {"score": []}}, "no rows"),
        ({"score": "scor"}, "did you mean 'score'"),
        ({"score": "name"}, "'a' is not a number"),
        ({"top": 0}, "top: must be a whole number"),
        ({"at_least": "sex=f"}, "COLUMN=VALUE:AMOUNT"),
        ({"at_least": "sex=f:40"}, "write a share as 40%"),
        ({"at_least": "sex=f:1@0"}, "such as 3@10"),
        ({"at_least": "sex=x:40%"}, "its values are 'f', 'm'"),
        ({"at_least": {"f": 0.4}}, "a pair of a column and a value"),
        ({"slack": 0.1}, "needs proportional="),
        ({"adjust": True}, "adjust=True needs binomial="),
        ({"metric": "ndcg"}, "did you mean 'dcg'"),
        ({"metric": "bradley-terry", "ascending": True}, "positive scores"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(InputError, match=cause):
        rank(**{"table": PEOPLE, "score": "score"} | arguments)


@pytest.mark.parametrize(("rows", "cause"), [(5000, "20,000,000"), (100_001, "100,000 groups")])
def test_limits_on_groups(rows, cause):
    with pytest.raises(InputError, match=f"limit of {cause}"):
        rank({"score": np.arange(rows)}, "score", proportional="score")


@pytest.mark.parametrize(
    ("change", "header", "best"),
    [
        (lambda f: f, "rank,old_rank,name,score,sex", "b,9,m"),
        (lambda f: f.set_index("name"), "rank,old_rank,name,score,sex", "b,9,m"),
        (lambda f: f.set_index("name", drop=False), "rank,old_rank,name,score,sex", "b,9,m"),
        (lambda f: f.set_index(["sex", "name"]), "rank,old_rank,sex,name,score", "m,b,9"),
        (lambda f: f[1:], "rank,old_rank,index,name,score,sex", "1,b,9,m"),
        (lambda f: f.rename_axis("sex"), "rank,old_rank,sex_2,name,score,sex", "1,b,9,m"),
        (lambda f: f.rename_axis("rank"), "new_rank,old_rank,rank,name,score,sex", "1,b,9,m"),
    ],
)
def test_a_saved_frame_keeps_its_index(tmp_path, change, header, best):
    rank(change(pd.DataFrame(PEOPLE)), "score", top=1).save(tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().split() == [header, f"1,1,{best}"]


@pytest.mark.parametrize(
    ("rule", "note"),
    [
        ({"at_least": {("sex", "f"): 1 / 3}}, 'one place fewer in the top 3; .* write "1/3"'),
        ({"at_least": {("sex", "m"): 2 / 3}, "top": 3}, 'write "2/3"'),
        ({"at_most": {("sex", "m"): 5 / 6}}, 'one place more in the top 6; .* write "5/6"'),
        ({"proportional": "sex", "slack": 1 / 3}, 'The slack .* write "1/3"'),
        ({"proportional": "sex", "slack": 20}, "is 2000%.* give slack='20%'"),
        ({"at_least": "sex=f:16.66%"}, '16.66% is not quite 1/6, .* fewer in the top 6; .* "1/6"'),
        ({"at_most": "sex=m:0,667"}, 'allows one place more in the top 3; .* write "2/3"'),
        ({"at_most": "sex=*:1", "top": 4}, "which is 100%; .* write 1@4"),
        ({"at_most": {("sex", "m"): 1}, "top": 2}, "write 1@2"),
        ({"at_most": "sex=*:100%"}, None),
        ({"at_least": "sex=f:33.34%"}, None),
        ({"at_least": {("sex", "f"): "1/3"}}, None),
        ({"at_least": {("sex", "f"): 0.33}}, None),
        ({"at_least": {("sex", "f"): 1 / 3}, "top": 2}, None),
        ({"at_most": {("sex", "m"): 2 / 3}}, None),
        ({"proportional": "sex", "slack": "200%"}, None),
        ({"proportional": "sex", "slack": 0.2}, None),
    ],
)
def test_an_amount_that_may_be_a_slip_gets_a_note(rule, note):
    notes = rank(PEOPLE, "score", **rule).notes
    assert len(notes) == (note is not None)
    assert note is None or re.search(note, notes[0])


def test_values_parted_by_a_comma_get_the_form_for_either():
    table = {"score": [3, 2, 1], "dept": ["math", "bio", "art"]}
    with pytest.raises(InputError, match=r"write 'math\|bio'"):
        rank(table, "score", at_least="dept=math,bio:30%")
