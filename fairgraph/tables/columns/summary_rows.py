"""Rows that hold the total or the mean of other rows, and so are no candidates.

Losing a candidate is worse than ranking a total. So a row is left out only if it is at the foot,
holds exactly the total or the mean of the rest, and has nothing else of a candidate. Any other
row that looks like a summary is kept, with a note.

A firm may be called Total, and a mean has a name in every language, so no word is looked up.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.model.numbers import nearest_float
from fairgraph.tables.cells import cell_text, is_numeric, text_shape, tidy
from fairgraph.tables.columns.groups import read_groups
from fairgraph.tables.columns.scores import ScoreColumn
from fairgraph.tables.flag_names import option
from fairgraph.tables.table import Mask, Reading, Sheet

_LONGEST_FOOT = 4
_MOST_NOTES = 5
_EMPTY = ("", " ", "-", "–", "—")
# A spreadsheet saves ten digits of a mean such as 20/3, so "exactly" is to nine.
_EXACT = 1e-9
# This near is enough for a note, since a total of rounded numbers may be a little off.
_NEAR = 1e-4


def summary_rows(
    sheet: Sheet, index: int, scores: ScoreColumn, reading: Reading, notes: list[str]
) -> list[int]:
    """The rows to leave out, by the scores in one column. They and those in doubt get a note."""
    signs = _Signs(sheet, index, scores, reading)
    scored = np.flatnonzero(~scores.missing)
    with np.errstate(all="ignore"):  # a score past the doubles is infinite, and adds up to nothing
        foot = _summaries_at_the_foot(signs, scored)
        doubts = _doubts(signs, scored[: len(scored) - len(foot)])
    for row in foot:
        switch = option("keep_rows", int(sheet.numbers[row]))
        advice = reading.advice(f"; if it is data, give {switch}")
        notes.append(
            f"Left out {sheet.place(row)}, since {signs.label(row)} holds the total or the mean "
            f"of the rows above{advice}."
        )
    for row in sorted(doubts)[:_MOST_NOTES]:
        switch = option("skip_rows", int(sheet.numbers[row]))
        advice = reading.advice(f"; if it is not, give {switch}")
        notes.append(
            f"Kept {sheet.place(row)} as data, though {signs.label(row)} {doubts[row]}{advice}."
        )
    if len(doubts) > _MOST_NOTES:
        notes.append(f"Kept {len(doubts) - _MOST_NOTES:,} more such rows.")
    return foot


class _Signs:
    """What a row's other cells say of it, apart from any arithmetic."""

    def __init__(self, sheet: Sheet, index: int, scores: ScoreColumn, reading: Reading) -> None:
        self.sheet, self.score_column, self.reading = sheet, index, reading
        is_exotic = scores.values.dtype == object
        values = list(map(nearest_float, scores.values)) if is_exotic else scores.values
        self.values = np.asarray(values, float)
        self.group_columns = self._indices(reading.group_columns)
        # The user has said that these are data, or they have a place in a published list.
        self.is_settled = reading.keep_rows.among(sheet.numbers)
        if marks := self._indices(reading.data_marks):
            self.is_settled |= np.all([~_are_empty(sheet.column(at)) for at in marks], axis=0)
        # For each column in which an empty cell is a sign, the rows that have one.
        optional = self._indices(reading.may_be_empty)
        self.gaps = [
            _are_empty(cells) & ~self.is_settled
            for at, cells in enumerate(sheet.columns)
            if at not in optional
        ]

    def _indices(self, names: Any) -> list[int]:
        return [index for name in names for index in self.sheet.matches(name)]

    def label(self, row: int) -> str:
        """A row's first words, quoted, to stand for it in a sentence."""
        cells = self.sheet.visible(self.sheet.full_cells([row])[0])
        return next((repr(cell[:40]) for cell in cells if _is_word(cell)), "it")

    def word_columns(self, row: int) -> list[int]:
        """The columns in which a row has words, and not a number or nothing."""
        cells = (tidy(cell_text(cells[row])) for cells in self.sheet.columns)
        return [index for index, cell in enumerate(cells) if _is_word(cell)]

    def is_candidate(self, row: int) -> bool:
        """Whether a row is known to be data, whatever its score."""
        if self.is_settled[row] or self._has_id(row):
            return True
        if self.group_columns:
            return bool(self._shares_a_group[row])
        # With no rule to say which columns hold the groups, any column of words may.
        columns = map(self.sheet.column, self.word_columns(row))
        return any((cells == cells[row]).sum() > 1 for cells in columns)

    @cached_property
    def _shares_a_group(self) -> Mask:
        """The rows that have, in a column with a rule, a value that another row has too."""
        shares = np.zeros(len(self.sheet), bool)
        for index in self.group_columns:
            for rows in read_groups(self.sheet, index, self.reading, []).members.values():
                if len(rows) > 1:
                    shares[rows] = True
        return shares

    def _has_id(self, row: int) -> bool:
        """Whether a row has an id of its own like its neighbour's, as P17 is like P16."""
        neighbour = row - 1 if row else row + 1
        for cells in self.sheet.columns:
            own, other = cell_text(cells[row]), cell_text(cells[neighbour])
            is_like = (
                _is_word(own) and text_shape(own) == text_shape(other) and "0" in text_shape(own)
            )
            if is_like and (cells == cells[row]).sum() == 1:
                return True
        return False

    def is_numbered(self, row: int) -> bool:
        """Whether a row may have a number for its id: at its front, or as 17 under 16 and 15."""
        if self.score_column != 0 and is_numeric(cell_text(self.sheet.column(0)[row])):
            return True
        for cells in self.sheet.columns:
            texts = [cell_text(cell).strip() for cell in cells[max(row - 2, 0) : row + 1]]
            if all(text.isdecimal() and len(text) < 16 for text in texts):
                steps = np.diff([int(text) for text in texts])
                if len(steps) == 2 and (steps == 1).all():
                    return True
        return False


def _summaries_at_the_foot(signs: _Signs, rows: NDArray[Any]) -> list[int]:
    """The last few of some rows, if each sums up all the rest: a total, then perhaps a mean."""
    for length in range(min(_LONGEST_FOOT, len(rows) - 2), 0, -1):
        rest, foot = rows[:-length], rows[-length:].tolist()
        if all(_sums_up(signs, row, rest) for row in foot):
            return list(foot)
    return []


def _sums_up(signs: _Signs, row: int, rest: NDArray[Any]) -> bool:
    """Whether a row is beyond doubt the total or the mean of some others."""
    own, terms = signs.values[row], signs.values[rest]
    is_total = _is_close(own, terms.sum(), _EXACT) and np.count_nonzero(terms) >= 2
    is_mean = _is_close(own, terms.mean(), _EXACT) and np.ptp(terms) > 0
    if not (is_total or is_mean) or signs.is_candidate(row) or signs.is_numbered(row):
        return False
    words = signs.word_columns(row)
    if len(words) > 1:  # a summary has one label at most, and a candidate a name and a group
        return False
    if any(gaps[row] and not gaps[rest].any() for gaps in signs.gaps):
        return True
    # With no empty cell to tell, it takes a label, and a sum that is unlikely to be chance.
    has_label = bool(words) and words[0] not in signs.group_columns
    return bool(has_label and is_total and np.count_nonzero(terms) >= 3)


def _doubts(signs: _Signs, rows: NDArray[Any]) -> dict[int, str]:
    """The rows that are kept though they look like summaries, and what makes them look so."""
    if len(rows) < 3:
        return {}
    values, first, last = signs.values[rows], int(rows[0]), int(rows[-1])
    doubts: dict[int, str] = {}
    for gaps in signs.gaps:
        incomplete = rows[gaps[rows]].tolist()
        evidence = _evidence_of_subtotals(values, gaps[rows])
        is_lone_end = incomplete in ([first], [last])
        if evidence >= 2 or (evidence == 1 and not any(map(signs.is_candidate, incomplete))):
            doubts |= dict.fromkeys(incomplete, "holds the sum of other rows")
        elif is_lone_end and not signs.is_candidate(incomplete[0]):
            doubts.setdefault(incomplete[0], "leaves empty a cell that all others fill")

    # Among small numbers a sum or a mean is often chance, so it takes a label as well.
    suspects = {}
    if len(rows) > 3 and np.ptp(values) > 0 and _is_close(values[-1], values[:-1].mean(), _NEAR):
        suspects[last] = "holds the mean of the rows above"
    is_total = _is_close(values, values.sum() - values, _NEAR) & (values != 0)
    if np.count_nonzero(values) >= 3:
        suspects |= dict.fromkeys(rows[is_total].tolist(), "holds the sum of the other rows")
    for row, doubt in suspects.items():
        if signs.word_columns(row) and not signs.is_candidate(row):
            doubts[row] = doubt
    return doubts


def _evidence_of_subtotals(values: NDArray[Any], is_incomplete: Mask) -> int:
    """How strongly the rows that leave some column empty look like subtotals.

    Each must add up the run of full rows above it, or each the run below it, or be a grand total.
    If not, the cell is merely optional, and the answer is 0. If so, it counts 1 for each sum of
    several rows, which may still be chance, and 2 for a grand total.
    """
    if not values[is_incomplete].any():
        return 0
    own, full = values[is_incomplete], values[~is_incomplete]
    sums = np.append(0, full.cumsum())
    # The incomplete rows cut the full ones into runs. A cut is the number of full rows above it.
    cuts = (~is_incomplete).cumsum()[is_incomplete]
    cuts_before, cuts_after = np.append(0, cuts[:-1]), np.append(cuts[1:], len(full))
    is_grand_total = _is_close(own, sums[-1], _NEAR) & (len(full) >= 2)
    for starts, stops in (cuts_before, cuts), (cuts, cuts_after):
        adds_up = _is_close(own, sums[stops] - sums[starts], _NEAR) & (stops > starts)
        if (adds_up | is_grand_total).all():
            return int(np.where(is_grand_total, 2, stops - starts >= 2).sum())
    return 0


def _is_close(numbers: Any, others: Any, tolerance: float) -> Any:
    return np.isclose(numbers, others, rtol=tolerance, atol=0) & np.isfinite(numbers)


def _are_empty(cells: NDArray[Any]) -> Mask:
    return np.asarray(np.any([cells == empty for empty in _EMPTY], axis=0))


def _is_word(cell: str) -> bool:
    return cell not in _EMPTY and not is_numeric(cell)
