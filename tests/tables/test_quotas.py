"""Quotas as laws and policies write them: rounding, lapsing, files of bounds, and A|B."""

import math
import random
from fractions import Fraction
from itertools import permutations

import openpyxl
import pandas
import pytest

from fairgraph import InputError, assess, rank, views
from tests.benchmarks.random_tables import count_call_orders

PEOPLE = {"score": [9, 8, 7, 6, 5, 4], "sex": list("mmmmff"), "town": list("xxxyzz")}
HEADER = "group,top,at_least,at_most\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="seats.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


def test_the_call_order_is_reproduced():
    counts = count_call_orders(150)
    assert counts["gave the call order"] == counts["had a certificate that checks"] == 150
    assert counts["had a minimum that lapsed"] > 20


def half_up(number):
    return math.floor(number + Fraction(1, 2))


@pytest.mark.parametrize("share", ["1/4", "1/2", "2/7", "0", "1", "0." + "3" * 30])
@pytest.mark.parametrize(
    ("way", "minimum", "maximum"),
    [("down", math.floor, math.ceil), ("up", math.ceil, math.floor), ("nearest", half_up, half_up)],
)
def test_each_way_of_rounding(share, way, minimum, maximum):
    rules = {"at_least": f"sex=f:{share}", "at_most": f"sex=f:{share}", "round": way}
    (group,) = assess(PEOPLE, **rules).only.problem.instance.properties
    assert list(group.lower.values()) == [minimum(Fraction(share) * k) for k in range(1, 7)]
    assert list(group.upper.values()) == [maximum(Fraction(share) * k) for k in range(1, 7)]


def test_the_summary_says_each_rule_as_applied():
    rules = {"at_least": "sex=f:50%", "at_most": "town=x:100%", "round": "up"}
    assert "while_available=True lets a minimum lapse" in rank(PEOPLE, "score", **rules).summary()
    result = rank(PEOPLE, "score", while_available=True, **rules)
    assert result.solution.ranking == [4, 0, 5, 1, 2, 3]
    assert result.summary().splitlines()[:2] == [
        "Rule: at least 50% with sex=f at every cut-off, rounded up, while any is left.",
        "The minimum lapses from place 5: the table has only 2 rows with sex=f.",
    ]
    assert "town=x at every cut-off, rounded down" in result.summary()
    assert result.to_dict()["rules"][0]["lapses"] == [{"group": "sex=f", "k": 5, "rows": 2}]
    verdict = assess(result.table, while_available=True, **rules)
    assert verdict.valid
    assert "lapses from place 5" in verdict.summary()


def test_rounding_leaves_a_proportional_rule_alone_and_says_so():
    result = rank(PEOPLE, "score", proportional="sex", round="up")
    assert result.solution.ranking == rank(PEOPLE, "score", proportional="sex").solution.ranking
    assert "applies only to the shares" in result.notes[0]
    with pytest.raises(InputError, match="round"):
        rank(PEOPLE, "score", at_least="sex=f:10%", round="half")


def test_a_minimum_lapses_by_the_pool_and_not_by_the_list():
    rules = {"at_least": "sex=f:50%", "while_available": True}
    listed = {"sex": list("fmmm")}
    alone = assess(listed, **rules)
    assert (alone.valid, "give them all as pool" in alone.notes[0]) == (True, True)
    assert [broken.k for broken in assess(listed, pool=PEOPLE, **rules).violations] == [4]


def test_a_minimum_lapses_in_each_query_by_itself():
    result = rank(PEOPLE, "score", per="town", at_least="sex=f:1@1", while_available=True)
    assert result.status == "optimal"
    assert "from place 1: the query 'x' has no row with sex=f" in result.summary()


def test_a_file_of_bounds_agrees_with_enumeration():
    outcomes = set()
    for seed in range(40):
        rng, lines = random.Random(seed), []
        for _ in range(3):
            group = rng.choice(["sex=f", "sex=m", "town=x", "town=y|z", "town=x|z"])
            least = rng.choice([None, 0, 1, 2, 3])
            lines.append((group, rng.randint(2, 4), least, rng.choice([None, (least or 0) + 1])))
        lines.append(("sex=f", 4, 0, None))
        lapses = seed % 2 == 1

        def keeps(rows, lines=lines, lapses=lapses):
            for group, top, least, most in lines:
                column, values = group.split("=")
                members = {row for row in range(6) if PEOPLE[column][row] in values.split("|")}
                least = min(least or 0, len(members) if lapses else 9)
                if not least <= len(members.intersection(rows[:top])) <= (most or 9):
                    return False
            return True

        def dcg(rows):
            return sum(PEOPLE["score"][row] / math.log2(at + 2) for at, row in enumerate(rows))

        frame = pandas.DataFrame(lines, columns=HEADER.strip().split(","))
        result = rank(PEOPLE, "score", top=4, bounds=frame, while_available=lapses)
        best = max(map(dcg, filter(keeps, permutations(range(6), 4))), default=None)
        assert result.solution.value == (best and pytest.approx(best)), seed
        assert result.only.check().proved
        if best is None:
            (rows,) = result.only.conflict_rows.values()
            named = [lines[row] for row in rows]
            assert not any(keeps(order, named) for order in permutations(range(6), 4))
        verdict = assess(PEOPLE, top=4, bounds=frame, while_available=lapses)
        assert verdict.valid == keeps([0, 1, 2, 3])
        outcomes.add(result.status)
    assert outcomes == {"optimal", "infeasible"}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + "sex=f,2,1,\nsex=f,4,2,\n", "utf-8"),
        (HEADER + "sex=f,2,1\nsex=f,3,,\nsex=f,4,2\nSource: the act\n", "utf-8-sig"),
        ("Roster\r\n\r\nTop;At least;Group\r\n4;2,0;Sex = F\r\n2;1;sex=f\r\n", "utf-16"),
        ("group\ttop\tat-most\tat-least\nsex=m\t2\t1\t-\nsex=m\t4\t2\tn/a\n", "cp1252"),
    ],
)
def test_a_file_of_bounds_however_it_was_saved(saved, text, encoding):
    result = rank(PEOPLE, "score", bounds=saved(text, encoding=encoding))
    assert result.solution.ranking == [0, 4, 1, 5, 2, 3]
    assert not any("_rows" in note for note in result.notes)


def test_the_bounds_may_be_a_sheet_beside_the_table(run, tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "both.xlsx"
    for row in PEOPLE, *zip(*PEOPLE.values(), strict=True):
        book.active.append(list(row))
    seats = book.create_sheet("seats")
    for row in HEADER.strip().split(","), ["sex=f", 1, 1]:
        seats.append(row)
    book.save(path)
    result = run("rank", path, "--score", "score", "--top", 2, "--bounds", path, "--json")
    assert result.json()["ranking"] == [4, 0]


@pytest.mark.parametrize("command", [rank, assess])
@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("sex=fem,2,1,", "row 3 of seats.csv: column 'sex' has no value 'fem'"),
        ("age=old,2,1,", "row 3 of seats.csv: there is no column 'age'"),
        ("f,2,1,", "row 3: a group is COLUMN=VALUE"),
        (",2,1,", "row 3: a group is COLUMN=VALUE"),
        ("sex=f,4,3,2", "row 3: the minimum 3 is above the maximum 2"),
        ("sex=f,5,1,", "row 3 of seats.csv: the top 5 is past the end .* 4 places"),
        ("sex=f,0,1,", "row 3: top must be a place"),
        ("sex=f,,1,", "row 3: top must be a place"),
        ("sex=f,2,1.5,", "'at_least': row 3: '1.5' is not a count"),
        ("sex=f,2,-1,", "row 3: '-1' is not a count"),
        ("sex=f,2,,100%", "'at_most': row 3: '100%' is not a count"),
        ("sex=f,2,#REF!,", "row 3: '#REF!' is not a count"),
        ("sex=f,2,one,", "row 3: 'one' is not a number$"),
        ("sex=f,2,1,2,3", "row 3, .* has 5 cells"),
    ],
)
def test_a_faulty_bound_is_named_by_its_row(saved, command, line, words):
    with pytest.raises(InputError, match=words):
        command(PEOPLE, "score", top=4, bounds=saved(f"{HEADER}town=x,2,1,\n{line}\n"))


def test_a_misspelt_side_is_not_passed_over_in_silence(saved):
    result = rank(PEOPLE, "score", bounds=saved("group,top,at_least,max\nsex=f,2,1,1\n"))
    assert "no column at_most, and 'max' was not used" in result.notes[0]
    with pytest.raises(InputError, match="needs a column at_least or at_most"):
        rank(PEOPLE, "score", bounds=saved("group,top,min,max\nsex=f,2,1,1\n"))


def test_a_conflict_names_the_rows_that_clash(run, saved):
    people = saved(pandas.DataFrame(PEOPLE).to_csv(index=False), "people.csv")
    seats = saved(HEADER + "sex=f,3,2,\nsex=m,6,1,\n\nsex=f,3,1,\nsex=f,5,,1\n")
    command = "rank", people, "--score", "score", "--bounds", seats
    result = run(*command)
    assert (result.exit_code, "rows 2 and 6 of seats.csv." in result.stdout) == (1, True)
    assert run(*command, "--json").json()["conflict_rows"] == {"seats.csv": [2, 6]}
    assert "is an input too" in run(*command, "-o", seats).stderr


def test_a_short_query_is_not_held_to_a_place_that_it_lacks(saved):
    result = rank(PEOPLE, "score", per="sex", bounds=saved(HEADER + "town=y,3,1,\n"))
    assert [s.ranking for s in result.solutions.values()] == [[0, 1, 3, 2], [4, 5]]
    assert "Some queries end before" in result.notes[0]


def test_either_value_is_one_group(tmp_path):
    result = rank(PEOPLE, "score", top=4, at_least="town=Y | z:50%")
    assert result.solution.ranking == [0, 3, 1, 4]
    assert "at least 50% with town=y or z at every" in result.summary()
    joined = result.only.groups[-1]
    assert (joined.name, joined.rows, joined.before, joined.after) == ("town=y|z", 3, 1, 2)
    assert result.only.measures["after"]["share"]["town=y|z"] == 0.5
    views.write_report(result, tmp_path / "report.html")
    assert not assess(PEOPLE, at_least="town=y|z:50%").valid
    for rule, words in ("town=y|q:50%", "no value 'q'"), ("town=y|:50%", "on each side"):
        with pytest.raises(InputError, match=words):
            rank(PEOPLE, "score", at_least=rule)


def test_a_row_that_holds_the_bar_itself_is_meant():
    table = {"score": [4, 3, 2, 1], "g": ["c", "a", "b", "a|b"]}
    assert rank(table, "score", top=1, at_least="g=a|b:1@1").solution.ranking == [3]
    both = rank(table, "score", top=2, at_least="g=b|a:2@2", separator="|")
    assert (both.solution.ranking, both.only.groups[-1].rows) == ([1, 2], 3)
