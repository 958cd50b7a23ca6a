"""Cells and rows that look like one thing and are another: times, ids, remarks and ranks."""

from datetime import timedelta

import openpyxl
import pandas
import polars
import pytest

from fairgraph import InputError, assess, rank, views

PEOPLE = "id,score,sex\nP1,90,m\nP2,80,f\nP3,70,m\n"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "people.csv").write_text(text, encoding="utf-8")
        return tmp_path / "people.csv"

    return save


def ascending(cells, frame=dict):
    table = frame({"score": [1] * len(cells), "key": cells})
    return rank(table, "score", tie_break="key:asc").solution.ranking


@pytest.mark.parametrize(
    "cells",
    [
        ["2025-03-01T10:00+02:00", "2025-03-01T09:00Z", "2025-03-01 09:30 UTC"],
        ["2025-03-01T09:00", "2025-03-01 11:00", "2025/03/02"],
        ["2025-9-4", "2025-9-30", "2025-10-1"],
        ["10:00+02:00", "09:00Z", "08:00-05:00"],
        ["09:59.5", "10:00", "59:30"],
        [timedelta(hours=3), timedelta(days=9), timedelta(days=10)],
        ["9:05", "10:00", "23:59"],
        ["19:45", "58:41", "01:02:10", "1:10:00,5"],
        ["09:59.5", "0:10:00"],
        ["45s", "58m", "1h 2min", "2:00:00"],
        [timedelta(days=-9 * 10**8), timedelta(hours=1), timedelta(days=9 * 10**8)],
        ["2º", "3.ª", "10º"],
        ["1er", "2e", "10ème"],
        ["No. 3", "№ 4", "5", "nº 10"],
        ["WL-2", "wl 9", "WL10"],
        ["A9", "A10", "B1"],
        ["Emile", "Émile", "Eve", "Zoe"],
    ],
)
def test_cells_sort_by_what_they_mean(cells):
    assert ascending([None, *cells[::-1]]) == list(range(len(cells), -1, -1))


@pytest.mark.parametrize("frame", [pandas.DataFrame, polars.DataFrame])
def test_the_hour_that_the_clocks_repeat(frame):
    moments = pandas.date_range("2025-10-26", periods=4, freq="30min", tz="UTC")
    assert ascending(list(moments.tz_convert("Europe/Berlin").to_pydatetime()), frame) == [
        0,
        1,
        2,
        3,
    ]


def test_ordered_categories_keep_their_order():
    cells, order = ["high", None, "low", "medium"], ["low", "medium", "high"]
    assert ascending(pandas.Categorical(cells, order, ordered=True), pandas.DataFrame) == [
        2,
        3,
        0,
        1,
    ]
    assert ascending(polars.Series(cells, dtype=polars.Enum(order)), polars.DataFrame) == [
        2,
        3,
        0,
        1,
    ]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["2025-03-01 11:00 AM", "2025-03-01 01:00 PM"], "no date or time in a form that sorts"),
        (["2025-03-01 11:00", "2025-03-01 10:00+02:00"], "has a date with a time zone"),
        (["19:45", "1:02:10"], "may be hours and minutes, or minutes and seconds"),
        (["58:41", "58:71"], "'58:71' is no date or time"),
        (["2025-03-01", "10:00"], "write them all one way"),
    ],
)
def test_times_that_do_not_compare_are_refused(cells, words):
    with pytest.raises(InputError, match=words):
        ascending(cells)


def test_minutes_beside_hours_get_a_note():
    result = rank({"score": [1, 1], "time": ["1:00:05", "47:10"]}, "score", tie_break="time:asc")
    assert "'47:10' in time for minutes and seconds" in result.notes[0]


@pytest.mark.parametrize(("days", "status"), [(4e8, 0), (2e9, 2), (-1e12, 2)])
def test_a_huge_duration_in_a_workbook(run, tmp_path, days, status):
    book = openpyxl.Workbook()
    for row in ["sex", "wait"], ["m", days], ["f", 1.5]:
        book.active.append(row)
    book.active["B2"].number_format = book.active["B3"].number_format = "[h]:mm:ss"
    book.save(tmp_path / "in.xlsx")
    result = run("assess", tmp_path / "in.xlsx", "--order", "wait", "--at-least", "sex=f:1@1")
    assert (result.exit_code, "too large" in result.stderr) == (status, status == 2)


def test_a_last_person_with_no_score_is_no_footnote(saved):
    with pytest.raises(InputError, match="row 5: the score is missing"):
        rank(saved(PEOPLE + "P4,,\n"), "score")
    assert "a footnote" in rank(saved(PEOPLE + "Confidential,,\n"), "score").notes[0]


@pytest.mark.parametrize("score", [80, 240])
def test_an_id_of_the_series_is_no_summary(saved, score):
    assert len(rank(saved(PEOPLE + f"P4,{score},\n"), "score").solution.ranking) == 4
    assert len(rank(saved(PEOPLE + f"Alle,{score},\n"), "score").solution.ranking) == 3


def test_a_subtotal_under_its_groups_number_gets_a_note(saved):
    text = "team,name,score\nT1,Al,5\nT1,Bo,4\nT1,,9\nT2,Cy,7\nT2,Di,3\nT2,,10\n"
    result = rank(saved(text), "score", at_most="team=*:100%")
    assert len(result.solution.ranking) == 6
    assert [note[:10] for note in result.notes] == ["Kept row 4", "Kept row 7"]


def test_a_mean_with_no_empty_cell_gets_a_note(saved):
    (note,) = rank(saved(PEOPLE + "Moyenne,80,tous\n"), "score").notes
    assert "holds the mean" in note
    assert "skip_rows=5" in note
    assert not rank(saved(PEOPLE + "Eve,80,f\n"), "score").notes


def test_a_footnote_under_a_list_with_no_scores(saved):
    verdict = assess(saved(PEOPLE + "Source: the office\n"), at_least="sex=f:50%")
    assert verdict.valid
    assert "a footnote" in verdict.notes[0]


def test_an_unlisted_candidate_is_no_summary(saved):
    path = saved("id,score,sex,place\nAl,90,m,1\nBo,80,f,2\nCy,70,m,3\nDi,80,f,\n")
    verdict = assess(path, "score", order="place", proportional="sex")
    assert verdict.to_dict()["candidates"] == 4
    assert verdict.notes == ["place is empty in 1 row: candidates, but not listed."]


def test_a_column_of_ranks_that_was_not_named_gets_a_note():
    def notes(**column):
        return assess({"sex": list("mmf"), **column}, at_least="sex=f:50%").notes

    assert "give order='Rank'" in notes(Rank=[3, 1, 2])[0]
    assert notes(rank=[1, 2, 2]) == notes(place=["York", "Bath", "Hull"]) == []


def test_a_list_that_loses_a_row_to_a_missing_score_says_so():
    table = {"score": [9, None, 7], "sex": list("mfm")}
    verdict = assess(table, "score", at_most="sex=m:50%", drop_missing=True)
    assert any("can change the verdict" in note for note in verdict.notes)


def test_a_hidden_column_is_not_published_by_crossing_it(tmp_path):
    book = openpyxl.Workbook()
    for row in ["score", "sex", "health"], [9, "m", "asthma"], [8, "f", "well"]:
        book.active.append(row)
    book.active.column_dimensions["C"].hidden = True
    book.save(tmp_path / "in.xlsx")
    result = rank(tmp_path / "in.xlsx", "score", cross="sex,health", at_least="sex=f:50%")
    views.write_report(result, tmp_path / "report.html")
    assert "asthma" not in (tmp_path / "report.html").read_text(encoding="utf-8")
    result.save(tmp_path / "out.csv")
    assert "m+asthma" in (tmp_path / "out.csv").read_text()


def test_the_command_names_its_own_flag(run, saved):
    refused = run("rank", saved(PEOPLE), "--score", "score", "--cross", "sex")
    assert "--cross: takes two" in refused.stderr


@pytest.mark.parametrize("cell", ["['x', 'y']", '["x", "y"]', "('x', 'y')", "['x' 'y']"])
def test_a_list_that_was_saved_as_text_gets_a_note(cell):
    result = rank({"score": [2, 1], "tags": [cell, "[other]"]}, "score", at_most="tags=*:1@2")
    assert ["was read as one value" in note for note in result.notes] == [True]
