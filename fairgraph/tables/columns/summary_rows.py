"""Rows that hold the sum or the mean of other rows, and so must not be ranked.

A firm may be called Total, and a mean has a name in every language, so no word is looked up.
There are three signs: the arithmetic, the place, and a cell left empty that the data rows fill.
A row is left out if they agree. If they do not, it is kept and gets a note.
"""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.model.numbers import nearest_float
from fairgraph.model.scores import Indices
from fairgraph.tables.cells import cell_text, is_numeric, tidy
from fairgraph.tables.columns.scores import ScoreColumn
from fairgraph.tables.flag_names import option
from fairgraph.tables.table import Mask, Reading, Sheet

_MOST_NOTES = 5
_DIGITS = re.compile(r"\d+")
_EMPTY = ("", " ", "-", "–", "—")


def summary_rows(
    sheet: Sheet, scores: ScoreColumn, reading: Reading, notes: list[str]
) -> list[int]:
    """The rows to leave out. They get a note, and so do those in doubt."""
    is_exotic = scores.values.dtype == object
    values = np.array([*map(nearest_float, scores.values)] if is_exotic else scores.values, float)
    is_data, is_settled = ~scores.missing, reading.keep_rows.among(sheet.numbers)
    if marks := [index for name in reading.data_marks for index in sheet.matches(name)]:
        is_settled |= ~np.any([_are_empty(sheet.column(index)) for index in marks], axis=0)
    doubts: dict[int, str] = {}
    no_signs = {index for name in reading.may_be_empty for index in sheet.matches(name)}
    with np.errstate(all="ignore"):
        for cells in (cells for at, cells in enumerate(sheet.columns) if at not in no_signs):
            is_empty = is_data & ~is_settled & _are_empty(cells)
            if 0 < is_empty.sum() <= min(is_data.sum() // 2 + 1, is_data.sum() - 2):
                found, doubtful = _among_incomplete(values, is_data & ~is_empty, is_empty)
                is_data[found] = False
                doubts |= dict.fromkeys(doubtful.tolist(), "leaves empty a cell that others fill")
        _among_all(sheet, values, is_data, doubts)
    for row in np.flatnonzero(~is_data & ~scores.missing)[-_MOST_NOTES:].tolist():
        if _is_numbered(sheet, row, is_data):
            is_data[row], doubts[row] = True, "holds the sum or mean of other rows"
    is_data |= is_settled
    dropped = np.flatnonzero(~is_data & ~scores.missing).tolist()
    kept = [row for row in sorted(doubts) if is_data[row] and not is_settled[row]]
    for row in dropped[:_MOST_NOTES]:
        fault = f"{_label(sheet, row)} holds the sum or mean of other rows"
        switch = option("keep_rows", int(sheet.numbers[row]))
        notes.append(f"Left out {sheet.place(row)}, since {fault}; if it is data, give {switch}.")
    for row in kept[:_MOST_NOTES]:
        notes.append(
            f"Kept {sheet.place(row)} as data, though {_label(sheet, row)} {doubts[row]}; "
            f"if it is not, give {option('skip_rows', int(sheet.numbers[row]))}."
        )
    for verb, rows in ("Left out", dropped), ("Kept", kept):
        notes += [f"{verb} {len(rows) - _MOST_NOTES:,} more such rows."] * (len(rows) > _MOST_NOTES)
    return dropped


def _are_empty(cells: NDArray[Any]) -> Mask:
    return np.asarray(np.any([cells == empty for empty in _EMPTY], axis=0))


def _label(sheet: Sheet, row: int) -> str:
    """A row's first words, quoted, to stand for it in a sentence."""
    cells = sheet.visible(sheet.full_cells([row])[0])
    return next((repr(c[:40]) for c in cells if c not in _EMPTY and not is_numeric(c)), "it")


def _is_numbered(sheet: Sheet, row: int, is_data: Mask) -> bool:
    """Whether a row has an id of its own in the data's series, as P17 is among P1 and P2."""
    for cells in sheet.columns:
        own, first = cell_text(cells[row]), cell_text(cells[is_data.argmax()])
        is_alike = not is_numeric(own) and _DIGITS.split(own) == _DIGITS.split(first)
        if is_alike and own != first and (cells == cells[row]).sum() == 1:
            return True
    return False


def _among_incomplete(values: NDArray[Any], full: Mask, empty: Mask) -> tuple[Indices, Indices]:
    """Of the rows with one column `empty`, the summaries and those in doubt.

    A summary covers the `full` rows just above it, or just below it, or all above it, or all.
    """
    rows, data = np.flatnonzero(empty), values[full]
    sums, terms = np.append(0, data.cumsum()), np.append(0, (data != 0).cumsum())
    at, own = full.cumsum()[rows], values[rows]
    cuts = np.unique([0, *at, len(data)])
    index = cuts.searchsorted(at)
    above, below = cuts[np.maximum(index - 1, 0)], cuts[np.minimum(index + 1, len(cuts) - 1)]
    is_copy, is_sum, is_mean = np.zeros((3, len(rows)), bool)
    for start, stop in (above, at), (at, below), (0, at), (0, len(data)):
        total, count = sums[stop] - sums[start], terms[stop] - terms[start]
        adds_up = np.isclose(own, total, rtol=1e-4, atol=0)
        is_copy, is_sum = is_copy | (adds_up & (count == 1)), is_sum | (adds_up & (count > 1))
        is_mean |= _shows(own, total / np.subtract(stop, start)) & (count > 1) & (np.ptp(data) > 0)
    fits, at_top, at_foot = is_sum | is_mean | (is_copy & is_sum.any()), at == 0, at == len(data)
    at_end = at_top | at_foot
    # If rows in the middle fit no arithmetic, the cell is merely missing, and is no sign.
    if (unexplained := (~(fits | is_copy) & ~at_end).sum()) and is_sum.sum() <= 2 * unexplained:
        return rows[:0], rows[(is_sum | is_mean) & at_end]
    # A whole number is often the mean by chance, and means are seldom put at the top.
    is_placed = (is_sum & at_end) | (is_mean & (at_foot | (at_top & (own % 1 > 0))))
    return rows[fits & (is_placed.any() or is_sum.sum() > 1)], rows


def _shows(cells: NDArray[Any], numbers: Any) -> Mask:
    """Whether each cell is its number, rounded to the cell's decimals and by less than 1%."""
    places = sum(np.round(cells, digits) != cells for digits in range(9))
    return np.asarray(abs(cells - numbers) <= np.minimum(0.51 / 10.0**places, abs(cells) / 100))


def _among_all(sheet: Sheet, values: NDArray[Any], is_data: Mask, doubts: dict[int, str]) -> None:
    """Judge the rows that hold the sum of all above them, or of all the others; or their mean.

    Among a few small numbers one is often the sum of the rest. So without the sign of an empty
    cell, a summary needs three terms, the first or last place, and one label that is its own.
    The first of a sorted list needs six, since 60, 30, 20, 10 may well be a winner and three more.
    """
    rows = np.flatnonzero(is_data & (values != 0))
    own = values[rows]
    of_all = np.isclose(own, own.sum() - own, rtol=1e-4, atol=0)
    of_above = np.isclose(own, own.cumsum() - own, rtol=1e-9, atol=0)
    is_mean = np.zeros(len(rows), bool)
    if len(rows) > 3 and rows[-1] == len(values) - 1 and np.ptp(own) > 0:
        is_mean[-1] = _shows(own[-1], values[is_data][:-1].mean())
    for at in np.flatnonzero(of_all | of_above | is_mean)[-_MOST_NOTES:].tolist():
        row, terms = int(rows[at]), len(rows) - 1 if of_all[at] else at
        cells = [tidy(cell_text(cell)) for cell in sheet.full_cells([row])[0]]
        words = [i for i, cell in enumerate(cells) if cell not in _EMPTY and not is_numeric(cell)]
        is_own = all((sheet.column(i) == sheet.column(i)[row]).sum() == 1 for i in words)
        is_bare = is_own and len(words) < 2
        is_at_end = not is_data[:row].any() or not is_data[row + 1 :].any()
        may_lead = at == 0 and "" not in cells and (np.diff(own) <= 0).all()
        has_terms = terms >= (6 if may_lead else 3)
        if is_bare and is_at_end and of_all[at] and has_terms and (words or "" in cells):
            is_data[row] = False
        elif is_mean[at]:
            if words and is_own and not _is_numbered(sheet, row, is_data):
                doubts[row] = "holds the mean of the rows above"
        elif terms > (1 if is_bare and (words or "" in cells) else 2):
            doubts[row] = "holds the sum of other rows"
