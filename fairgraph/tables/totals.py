"""Rows that sum up other rows, and so must not be ranked.

A firm may be called Total, and a score may be the sum of two others. So a row is left out only
on two signs that agree. With one, it is kept and gets a note.
"""

import math
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from itertools import chain, compress

import numpy as np

from fairgraph.errors import InputError
from fairgraph.tables.cells import cell_text, fold, is_numeric, tidy
from fairgraph.tables.score_column import read_scores
from fairgraph.tables.table import Table

_SUM = r"(?:totals?|totale|totaal|sum|summe|gesamt(?:summe)?|insgesamt)"
_SURE_SUM = r"(?:(?:grand |sub[ -]?)totals?|zwischensumme)"
_MEAN = r"(?:average|mean)"
# What may follow a label: a colon, "(2 rows)" or "n = 2".
_TAIL = r"\W*(?:\(.*\)|(?:n ?= ?)?\d+(?: \w+)?)?\W*"
_STEMS = ("tota", "sum", "gesamt", "average", "mean")
_ANY_LABEL = re.compile(rf"\b(?:{_SURE_SUM}|{_SUM}|{_MEAN})\b")
_ANY_SUM = re.compile(rf"(?:{_SURE_SUM}|{_SUM}){_TAIL}")
# In a longer table, the first and last scores are checked only if their rows have an empty cell.
_ALWAYS_CHECKED_ROWS = 10_000
# Past this many rows, "average" or "total recall" in a row with no empty cell is plain data.
_COMMON_WORD_ROWS = 1000
_MOST_NOTES = 5


class _Label(Enum):
    SURE = auto()  # Subtotal; or North Total, beside a row of North
    SUM = auto()  # Total
    MEAN = auto()  # Average
    IN_NAME = auto()  # Total Recall
    NONE = auto()


def drop_totals(table: Table, expect: Sequence[str], lines: list[str]) -> None:
    """Leave out the summary rows, and note the doubtful ones. `lines` has each row as text."""
    if len(table) < 2:
        return
    judge = _Judge(table, expect, lines)
    verdicts = list(judge.verdicts())
    for is_dropped, verb in (True, "Left out"), (False, "Kept"):
        notes = [note for dropped, note in verdicts if dropped == is_dropped]
        table.notes += notes[:_MOST_NOTES]
        if more := len(notes[_MOST_NOTES:]):
            table.notes.append(f"{verb} {more:,} more of that kind.")
    if judge.dropped:
        kept = [row not in judge.dropped for row in range(len(table))]
        table.rows = list(compress(table.rows, kept))
        table.row_numbers = list(compress(table.row_numbers, kept))


class _Judge:
    def __init__(self, table: Table, expect: Sequence[str], lines: list[str]) -> None:
        self.table = table
        self.named = {index for name in expect for index in table.matches(name)}
        self.score = table.find(expect[0]) if expect else None
        rows = range(len(table))
        # The rows at either end, past any remarks that have no score.
        self.first, self.last = (
            next(filter(self._has_score, order), order[0]) for order in (rows, rows[::-1])
        )
        self.labels = dict(sorted((self._nameless() | self._labelled(lines)).items()))
        self.dropped: set[int] = set()

    def verdicts(self) -> Iterator[tuple[bool, str]]:
        """For each row that is a summary or may be one: whether it goes, and a note."""
        ends = {
            row
            for row in (self.first, self.last)
            if len(self.table) <= _ALWAYS_CHECKED_ROWS or not all(self._cells(row))
        }
        suspects = sorted({*self.labels, *ends})
        columns = [_Sums(v, list(self.labels)) for v in self._numbers()] if suspects else []
        for row in suspects:
            terms = max((sums.terms(row) for sums in columns), default=0)
            label = self.labels.get(row)
            if label is None or label is _Label.NONE:
                verdict = self._unlabelled(row, terms, label is not None)
            else:
                verdict = self._by_label(row, label, terms, columns)
            if verdict:
                yield verdict
            if verdict and verdict[0]:
                self.dropped.add(row)
                for sums in columns:
                    sums.leave_out(row)

    def _unlabelled(self, row: int, terms: int, is_nameless: bool) -> tuple[bool, str] | None:
        place, is_end = self.table.place(row), row in (self.first, self.last)
        if terms >= 2 and is_nameless and is_end and self._alone_lacks_a_name(row):
            return True, f"Left out {place}, which has no name and holds the sum of other rows."
        is_bare = is_nameless or self._has_gap(row) or len(self.table.header) == 1
        # Among a few small numbers, one is often the sum of the others.
        if terms >= (2 if is_bare else 4):
            return False, f"Kept {place} as data, though it holds the sum of other rows."
        if is_nameless and row == self.last and self._alone_lacks_a_name(row):
            return False, f"Kept {place} as data, though it has no name and may be a summary."
        return None

    def _by_label(
        self, row: int, label: _Label, terms: int, columns: list["_Sums"]
    ) -> tuple[bool, str] | None:
        words, has_gap = self._words(row), self._has_gap(row)
        follows_summary = row - 1 in self.dropped
        is_alone = len(words) == 1
        if label is _Label.SURE:
            goes = terms >= 1 or (is_alone and has_gap)
        elif label is _Label.SUM:
            least = 1 if has_gap and self.dropped else 2
            goes = is_alone and (terms >= least or row > self.last)
        elif label is _Label.MEAN:
            is_mean = any(sums.holds_mean(row) for sums in columns)
            is_apart = follows_summary or (has_gap and row in (self.first, self.last))
            goes = is_alone and is_mean and (is_apart or (has_gap and row + 1 in self.labels))
            if not (is_apart or has_gap or (is_mean and row >= self.last - 1)):
                return None  # a grade, as in poor, average, good
        else:
            goes = False
            if terms < 2 and not (is_alone and has_gap):
                return None
        place = self.table.place(row)
        name = next(word for word in words if _ANY_LABEL.search(fold(word)))[:40]
        if goes:
            return True, f"Left out {place}, a summary row labelled {name!r}."
        return False, f"Kept {place} as data, though it is labelled {name!r}."

    def _labelled(self, lines: list[str]) -> dict[int, _Label]:
        text = "\n".join(lines).lower()
        if not any(stem in text for stem in _STEMS):
            return {}
        found: dict[int, _Label] = {}
        for index in range(len(self.table.header)):
            cells = self.table.column(index)
            keys = {c: fold(c) for c in set(cells) if isinstance(c, str) and _mentions_sum(c)}
            rows = list(compress(range(len(cells)), map(keys.__contains__, cells))) if keys else []
            if len(rows) > _COMMON_WORD_ROWS:
                sums = {cell for cell, key in keys.items() if _ANY_SUM.fullmatch(key)}
                rows = [r for r in rows if cells[r] in sums or "" in self.table.rows[r]]
            # No table has more summaries than data, so such a word is one of the column's values.
            for row in rows if len(rows) <= len(cells) // 2 + 1 else ():
                found.setdefault(row, self._label(row, keys[cells[row]]))
        return found

    def _label(self, row: int, key: str) -> _Label:
        for label, word in (_Label.SURE, _SURE_SUM), (_Label.SUM, _SUM), (_Label.MEAN, _MEAN):
            if re.fullmatch(rf"\W*{word}{_TAIL}", key):
                return label
        if re.match(rf"{_SURE_SUM}\b", key):
            return _Label.SURE
        if of := re.fullmatch(rf"(.+?)\W+(?:{_SURE_SUM}|{_SUM})\W*|{_SUM}\W+(.+)", key):
            beside = chain.from_iterable(map(self._cells, self._neighbours(row)))
            if (of[1] or of[2]) in map(fold, beside) and len(self._words(row)) == 1:
                return _Label.SURE if self._has_gap(row) else _Label.SUM
        return _Label.IN_NAME

    def _nameless(self) -> dict[int, _Label]:
        """The rows that begin with an empty cell and hold only numbers, as AutoSum leaves them."""
        if self.score == 0:
            return {}
        cells = self.table.column(0)
        blank = [row for row, cell in enumerate(cells) if cell == ""] if "" in cells else []
        if 2 * len(blank) > len(cells):
            return {}
        return {row: _Label.NONE for row in blank if self._has_score(row) and not self._words(row)}

    def _alone_lacks_a_name(self, row: int) -> bool:
        """Whether the row is in no ruled group, and lacks what tells all the data rows apart."""
        cells = self._cells(row)
        if any(cells[index] for index in self.named - {self.score}):
            return False
        data = [r for r in range(self.first, self.last + 1) if r not in self.labels]
        for index in (i for i, cell in enumerate(cells) if not cell and i not in self.named):
            names = {self.table.rows[r][index] for r in data}
            if len(names) == len(data) and "" not in names:
                return True
        return False

    def _numbers(self) -> Iterator[list[float]]:
        """The scores under each decimal mark that fits; with no score named, every column's."""
        header = self.table.header
        for name in header if self.score is None else [header[self.score]]:
            for marks in [None], ["point", "comma"]:
                readings = []
                for mark in marks:
                    with suppress(InputError, OverflowError):
                        scores = read_scores(self.table, name, drop_missing=True, decimal=mark)
                        readings.append(scores.values.astype(float).tolist())
                yield from readings
                if readings:
                    break

    def _cells(self, row: int) -> list[str]:
        return [tidy(cell_text(cell)) for cell in self.table.rows[row]]

    def _words(self, row: int) -> list[str]:
        return [cell for cell in self._cells(row) if cell.strip("-–—") and not is_numeric(cell)]

    def _has_score(self, row: int) -> bool:
        return self.score is None or bool(cell_text(self.table.rows[row][self.score]).strip())

    def _neighbours(self, row: int) -> list[int]:
        return [other for other in range(row - 2, row + 3) if 0 <= other < len(self.table)]

    def _has_gap(self, row: int) -> bool:
        """Whether the row leaves a cell empty that a row near it fills."""
        near = zip(self._cells(row), *map(self._cells, self._neighbours(row)), strict=True)
        return any(not own.strip("-–—") and set(others) != {own} for own, *others in near)


def _mentions_sum(cell: str) -> bool:
    return bool(_ANY_LABEL.search(cell.lower()))


class _Sums:
    """A column's sums over the stretches that a summary row might cover. Ask from the top down."""

    def __init__(self, values: list[float], suspects: list[int]) -> None:
        self.values, self.suspects = values, suspects
        every = np.array([values, np.not_equal(values, 0), np.ones(len(values))]).T
        plain = every.copy()
        plain[suspects] = 0
        # Row r of each holds the sum, the terms other than 0, and all the terms above row r.
        with np.errstate(all="ignore"):
            self.every, self.plain = (np.vstack([[0] * 3, a.cumsum(0)]) for a in (every, plain))
        self.left_out, self.block_start = np.zeros(3), 0

    def leave_out(self, row: int) -> None:
        self.left_out += self.every[row + 1] - self.every[row]
        self.block_start = row + 1

    def terms(self, row: int) -> int:
        """The most terms other than 0 in a stretch that adds up to the row's number."""
        value = self.values[row]
        sizes = (n for total, n, _ in self._spans(row) if math.isclose(total, value, rel_tol=1e-4))
        return int(max(sizes, default=0))

    def holds_mean(self, row: int) -> bool:
        """Whether the row's number is the mean of a stretch, to the decimals that it shows."""
        value = self.values[row]
        places = next((places for places in range(9) if round(value, places) == value), 9)
        return any(
            count > 1 and abs(total / count - value) <= 0.51 / 10**places
            for total, _, count in self._spans(row)
        )

    def _spans(self, row: int) -> list[list[float]]:
        after = bisect_right(self.suspects, row)
        end = self.suspects[after] if after < len(self.suspects) else len(self.values)
        before = next((r + 1 for r in self.suspects[max(after - 2, 0) : after][::-1] if r < row), 0)
        with np.errstate(all="ignore"):
            spans = [
                self.every[row] - self.left_out,
                self.every[row] - self.every[self.block_start],
                self.every[row] - self.every[before],
                self.every[end] - self.every[row + 1],
                self.plain[row],
            ]
            if not self.plain[row][2]:  # a total at the top covers all the rest
                spans.append(self.plain[-1] - self.plain[row + 1])
        return [span.tolist() for span in spans]
