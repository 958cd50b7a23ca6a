"""A summary row is never ranked in silence, and a row that may be data is never left out."""

import openpyxl
import pytest

from fairgraph import rank
from fairgraph.tables import read_table
from tests.benchmarks.random_tables import count_losses

AB = "a,5,f\nb,9,m\n"
CD = "c,3,f\nd,4,m\n"


@pytest.fixture
def ranked(tmp_path):
    def rank_text(body, header="id,score,g", **options):
        path = tmp_path / "table.csv"
        path.write_text(f"{header}\n{body}", "utf-8")
        result = rank(path, "score", drop_missing=True, **options)
        return [row[2] for row in result.table.rows], " ".join(result.notes)

    return rank_text


@pytest.mark.parametrize("rule", [None, "g=*:100%"])
@pytest.mark.parametrize(
    ("body", "names", "rows"),
    [
        (AB + ",14,\n", "ba", [4]),
        (AB + ",14,\nSource: HR,,\n", "ba", [4]),
        (AB + "Total (2 rows),14,\n", "ba", [4]),
        (AB + "TOTAL:,14,-\n", "ba", [4]),
        (AB + "Total,,\n", "ba", [4]),
        (AB + "Grand Total,14,\nSource: HR,,\n", "ba", [4]),
        (AB + "Total,14,\nAverage,7,\n", "ba", [4, 5]),
        (AB + "Average,7,\nTotal,14,\n", "ba", [4, 5]),
        (AB + ",14,Grand Total\n", "ba", [4]),
        (AB + "合计,14,\n", "ba", [4]),
        (AB + ",7,\n", "ba", [4]),
        (AB + "c,6,m\nKeskiarvo,6.666666667,\n", "bca", [5]),
        ("a,0.1,f\nb,0.2,m\n,0.3,\n", "ba", [4]),
    ],
)
def test_an_exact_total_or_mean_at_the_foot_is_left_out(ranked, body, names, rows, rule):
    found, notes = ranked(body, at_most=rule)
    assert found == list(names)
    assert all(f"Left out row {row}," in notes for row in rows)
    assert "Kept" not in notes


@pytest.mark.parametrize("rule", [None, "g=*:100%"])
@pytest.mark.parametrize(
    ("body", "rows"),
    [
        (AB + "Total,20,\n", [4]),
        (AB + "Total,14.001,\n", [4]),
        (AB + "c,6,m\nKeskiarvo,6.67,\n", [5]),
        (AB + "c,3,f\nTotal,17,all\n", [5]),
        ("c,7,\n" + AB, [2]),
        ("Total,14,\n" + AB, [2]),
        (AB + ",14,\n" + CD, [4]),
        (AB + "Subtotal,14,\n" + CD + "Subtotal,7,\nTotal,21,\n", [4, 7, 8]),
        ("Total,21,\nSubtotal,14,\n" + AB + "Subtotal,7,\n" + CD, [2, 3, 6]),
        (AB + "Total,14,\n" + CD + "Total,7,\n", [4, 7]),
        ("a,5,f\n,5,f Total\nb,9,m\n,9,m Total\n,14,Grand Total\n", [3, 5, 6]),
    ],
)
def test_any_other_summary_is_kept_with_a_note(ranked, body, rows, rule):
    found, notes = ranked(body, at_most=rule)
    assert len(found) == body.count("\n")
    assert all(f"Kept row {row} as data" in notes for row in rows)


@pytest.mark.parametrize("last", ["e,21,f,", "e,5.25,m,", ",21,F,", "e,21,f;x,", ",5.25, m ,"])
def test_a_row_in_a_group_with_others_is_data_whatever_it_adds_up_to(ranked, last):
    body = (AB + CD).replace("\n", ",yes\n") + last
    found, notes = ranked(body, "id,score,g,seen", at_most="g=*:100%", separator=";")
    assert (len(found), "Left out" in notes) == (5, False)


def test_random_tables_lose_no_candidate(tmp_path):
    counts = count_losses(tmp_path, tables=300)
    assert counts["lost a candidate"] == counts["ranked its total"] == 0
    assert counts["got a needless note"] <= 6


@pytest.mark.parametrize(
    "body",
    [
        AB + "c,14,f\n",
        "1,1,poor\n2,3,good\n3,2,average\n4,7,good\n5,9,poor\n",
        AB + "Total Recall,3,f\nMean Girls,2,f\nconsumer,1,m\n",
    ],
)
def test_ordinary_rows_get_no_note(ranked, body):
    found, notes = ranked(body)
    assert (len(found), notes) == (body.count("\n"), "")


def test_an_empty_cell_is_no_sign_where_others_are_empty_too(ranked):
    found, notes = ranked(AB + "c,1,\nd,5,f\ne,5,\n")
    assert (len(found), "Left out" in notes) == (5, False)


def test_a_total_under_two_columns_needs_three_terms_and_a_label_of_its_own(ranked):
    assert ranked("a,5\nb,9\nc,3\nYhteensä,17\n", "id,score")[0] == list("bac")
    for body in "a,5\nb,9\nTotal,14\n", "a,5\nb,9\nSum,14\nc,0\n":
        found, notes = ranked(body, "id,score")
        assert (len(found), notes[:8]) == (body.count("\n"), "Kept row")
    assert len(ranked("a,5\nb,9\nc,3\nb,17\n", "id,score")[0]) == 4


def test_a_row_with_a_number_of_its_own_is_no_mean(ranked):
    assert len(ranked("1,5,f\n2,9,m\n3,7,\n")[0]) == 3
    assert len(ranked("410,5,f\n77,9,m\n5230,7,\n")[0]) == 3
    assert len(ranked("5,1,f\n9,2,m\n7,3,\n", "score,id,g")[0]) == 3


def test_a_firm_called_total_counts_towards_the_total(ranked):
    assert ranked(AB + "Total,7,m\nTotal,21,\n", at_most="g=*:100%")[0] == ["b", "Total", "a"]


def test_later_rows_keep_their_numbers(ranked):
    assert "beginning with row 5" in ranked(AB + "Subtotal,14,\nc,,f\nd,1,m\n")[1]


def test_autosum_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in ["id", "score", "g"], [1, 5, "f"], [2, 9, "m"], [None, 14, None]:
        book.active.append(row)
    book.save(tmp_path / "sum.xlsx")
    assert rank(tmp_path / "sum.xlsx", "score").solution.ranking == [1, 0]
    assert len(read_table(tmp_path / "sum.xlsx")) == 2


def test_a_leader_is_never_left_out(ranked):
    found, notes = ranked("w,21\na,6\nb,5\nc,4\nd,3\ne,2\nf,1\n", "id,score")
    assert (found, notes[:10]) == (list("wabcdef"), "Kept row 2")
