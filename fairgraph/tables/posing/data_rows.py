"""Which of a table's rows are data, and their scores. Each step adds to `notes` what it assumed."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from textwrap import shorten

import numpy as np

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, read_bytes
from fairgraph.model.numbers import shown
from fairgraph.tables.cells import cell_text, name_key, some_of, tidy
from fairgraph.tables.columns.numerals import AmbiguousMark
from fairgraph.tables.columns.scores import ScoreColumn, read_scores, require_scores
from fairgraph.tables.columns.summary_rows import summary_rows
from fairgraph.tables.flag_names import option
from fairgraph.tables.io.reading import read_sheet
from fairgraph.tables.posing.request import Request
from fairgraph.tables.table import (
    Columns,
    Reading,
    RowNumbers,
    Sheet,
    Table,
    pick,
    require_row_count,
    skipped_rows,
)


def read_table(
    path: FilePath,
    *,
    expect: Sequence[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
) -> Table:
    """Read CSV, TSV or a spreadsheet. The content tells which.

    Parameters
    ----------
    path
        The file, or ``-`` for standard input.
    expect
        Names of columns, the score's first. They tell the header from a title above it.
    sheet
        The sheet of a workbook. By default, the one with the expected columns.
    encoding
        For text that is not in UTF-8, UTF-16 or Windows-1252.

    Returns
    -------
    Table
        The data rows, with every cell as it was typed, and notes on what was left out.

    Raises
    ------
    InputError
        If the file holds no table, or its rows are not all alike.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "people.csv")
    ...     _ = path.write_text("id;score\\n007;1,5")
    ...     read_table(path).rows
    [['007', '1,5']]
    """
    reading = Reading(score=next(iter(expect), None), expect=expect, sheet=sheet, encoding=encoding)
    data = read_bytes(path)
    with naming(path):
        found = read_sheet(data, reading)
        return data_rows(found, reading, found.notes).as_table()


def scored_rows(table: Columns, request: Request, notes: list[str]) -> tuple[Columns, ScoreColumn]:
    """The table less a file's summary rows, and its scores. With no score, they fall by row."""
    require_row_count(len(table))
    index = None if request.score is None else table.find(request.score)
    if not len(table):
        raise InputError("the table has no rows")
    if not isinstance(table, Sheet):
        request.require_rows(int(table.numbers[0]), int(table.numbers[-1]))
    if request.skip_rows.spans:
        notes.append(_skipped_note(request.skip_rows))
    notes += _namesake_notes(table, request.expect)

    if index is None:
        if isinstance(table, Sheet):
            table = data_rows(table, request, notes)
        falling = np.arange(len(table), 0, -1)
        return table, ScoreColumn(falling, skipped_rows(table, request), as_written=False)
    with naming(f"column {tidy(table.header[index])!r}"):
        if isinstance(table, Sheet):
            table, scores = _without_summaries(table, index, request, notes, notes)
        else:
            scores = read_scores(table, index, request, notes)
        require_scores(table, scores, request, notes)
    if request.metric == "bradley-terry":
        _require_positive(table, request, scores)
    return table, scores


def data_rows(sheet: Sheet, reading: Reading, notes: list[str]) -> Sheet:
    """A sheet less its summary rows, as the score shows them or else any column of numbers."""
    if reading.score is None:
        indices = list(range(len(sheet.header)))
    else:
        indices = [sheet.find(reading.score)]
    lenient = replace(reading, drop_missing=True)
    row_notes: list[str] = []
    for index in indices:
        # The numbers are put to no other use, so how they were read needs no note and no error.
        with suppress(InputError):
            sheet, _ = _without_summaries(sheet, index, lenient, [], row_notes)
    notes += dict.fromkeys(row_notes)
    return sheet


def _without_summaries(
    sheet: Sheet, index: int, reading: Reading, number_notes: list[str], row_notes: list[str]
) -> tuple[Sheet, ScoreColumn]:
    """A sheet less the summary rows that a column of numbers shows, and those numbers."""
    try:
        scores = read_scores(sheet, index, reading, number_notes)
    except AmbiguousMark as doubt:
        # A total of 1.234 under whole numbers leaves no doubt, since only one reading adds up.
        doubtful_rows = pick(sheet.numbers, doubt.rows)
        for mark in ".,":
            trial_notes: list[str] = []
            with suppress(InputError):
                trial = replace(reading, decimal=mark)
                rest, scores = _without_summaries(sheet, index, trial, [], trial_notes)
                if not np.isin(doubtful_rows, rest.numbers).any():
                    row_notes += trial_notes
                    return rest, scores
        raise
    summaries = summary_rows(sheet, index, scores, reading, row_notes)
    if not summaries:
        return sheet, scores
    kept = np.delete(np.arange(len(sheet)), summaries)
    return sheet.without(summaries), scores.take(kept)


def _skipped_note(skipped: RowNumbers) -> str:
    named = [f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in skipped.spans]
    noun = "row" if sum(map(len, skipped.spans)) == 1 else "rows"
    return f"Skipped {noun} {shorten(', '.join(named), 200)}, as asked."


def _namesake_notes(table: Columns, names: Sequence[str]) -> list[str]:
    """A note for each name that is no column's exactly, and nearly that of several."""
    notes = []
    for name in dict.fromkeys(filter(table.matches, names)):
        taken = table.header[table.find(name)]
        others = [t for t in table.header if t != taken and name_key(t) == name_key(name)]
        if others and taken != name:
            notes.append(f"Took {name!r} for the column {taken!r}, not {some_of(others)}.")
    return notes


def _require_positive(table: Columns, request: Request, scores: ScoreColumn) -> None:
    if request.ascending:
        raise InputError(
            f"bradley-terry needs positive scores, but {option('ascending', True)} "
            "gives the last row a gain of 0"
        )
    is_wrong = (scores.values <= 0) & ~scores.missing
    if is_wrong.any():
        row = int(is_wrong.argmax())
        cell = cell_text(table.column(table.find(request.score))[row])
        raise InputError(
            f"{table.place(row)}: bradley-terry needs positive scores, not {shown(cell)}"
        )
