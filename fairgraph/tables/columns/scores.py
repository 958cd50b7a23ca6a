"""A column of scores, read exactly: none is rounded, and none that is missing passes unseen."""

import datetime
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError
from fairgraph.model.numbers import checked_decimal, exact, shown
from fairgraph.model.scores import Indices
from fairgraph.tables.cells import cell_text, is_null, some_of
from fairgraph.tables.columns.numerals import read_numerals
from fairgraph.tables.flag_names import option
from fairgraph.tables.table import Columns, Reading, as_list, pick, skipped_rows
from fairgraph.wording import plural


@dataclass(frozen=True, eq=False)
class ScoreColumn:
    """A number per row, for `Scores.of`. Where a score is `missing`, its value is 0."""

    values: NDArray[Any]
    missing: NDArray[np.bool_]
    as_written: bool

    def take(self, rows: Indices) -> "ScoreColumn":
        """The same column for some rows only."""
        return ScoreColumn(self.values[rows], self.missing[rows], self.as_written)


def read_scores(table: Columns, index: int, reading: Reading, notes: list[str]) -> ScoreColumn:
    """Read a column of numbers, of numerals, or of both."""
    cells = table.column(index)
    if (skipped := skipped_rows(table, reading)).any():
        cells = ["" if is_out else cell for cell, is_out in zip(cells, skipped, strict=True)]
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf":
        return _from_array(cells, table.as_written)
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "mM":
        cells = list(cells)  # `tolist` would turn fine times into whole numbers
    cells = as_list(cells)
    kinds = set(map(type, cells))
    if kinds == {float} or (kinds == {int} and max(map(abs, cells)) < 2**63):
        return _from_array(np.array(cells), table.as_written)
    texts = cells if kinds == {str} else [cell if isinstance(cell, str) else "" for cell in cells]
    if kinds != {str} and "%" in "".join(texts):  # one true number shows the mixture of units
        for row, cell in enumerate(cells):
            if isinstance(cell, Number) and not is_null(cell) and cell:
                texts[row] = cell_text(cell)
                break
    plain = read_numerals(texts, table, reading, notes)
    if kinds == {str} and (doubles := _as_doubles(plain)) is not None:
        return _from_array(doubles, True)
    numbers = [
        _number(numeral if isinstance(cell, str) else cell, row, table.place, table.as_written)
        for row, (cell, numeral) in enumerate(zip(cells, plain, strict=True))
    ]
    missing = np.array([number is None for number in numbers], dtype=bool)
    return ScoreColumn(np.where(missing, 0, np.array(numbers, dtype=object)), missing, False)


def require_scores(table: Columns, scores: ScoreColumn, reading: Reading, notes: list[str]) -> None:
    """Refuse rows with no score, unless they may be left out."""
    if scores.missing.all():
        raise InputError("has no scores")
    if not len(rows := np.flatnonzero(scores.missing & ~skipped_rows(table, reading))):
        return
    place, cells = table.place(int(rows[0])), pick(table.column(table.find(reading.score)), rows)
    if not reading.drop_missing:
        cell = cell_text(cells[0]).strip()
        fault = f"{shown(cell)} is not a finite number" if cell else "the score is missing"
        others = f" (and so in {plural(len(rows) - 1, 'more row')})" if len(rows) > 1 else ""
        advice = f"{option('drop_missing', True)} leaves such rows out"
        raise InputError(f"{place}: {fault}{others}; {advice}")
    words = list(dict.fromkeys(filter(None, (cell_text(cell).strip() for cell in cells))))
    quoted = f"; the cells say {some_of(words)}" if words else ""
    notes.append(
        f"Left out {plural(len(rows), 'row')} with no finite score, beginning with {place}{quoted}."
    )


def _from_array(values: NDArray[Any], as_written: bool) -> ScoreColumn:
    missing = ~np.isfinite(values)
    return ScoreColumn(np.where(missing, 0, values), missing, as_written)


def _as_doubles(numerals: list[str]) -> NDArray[np.float64] | None:
    """The numerals as doubles, if each double prints as the very number that was written."""
    doubles = np.fromiter(map(float, numerals), np.float64, len(numerals))
    lengths = np.fromiter(map(len, numerals), np.intp, len(numerals))
    # Up to 15 digits survive in a double of normal size. Zero may be an underflow.
    is_abnormal = (np.abs(doubles) < sys.float_info.min) | np.isinf(doubles)
    doubtful = np.flatnonzero((lengths > sys.float_info.dig) | (is_abnormal & (lengths > 4)))
    reprinted = map(repr, doubles[doubtful].tolist())
    try:
        for row, printed in zip(doubtful.tolist(), reprinted, strict=True):
            if printed != numerals[row] and Decimal(printed) != Decimal(numerals[row]):
                return None
    except InvalidOperation:
        return None
    return doubles


def _number(cell: Any, row: int, place: Callable[[int], str], as_written: bool) -> Any:
    """A cell as an exact number, or None if it is missing or infinite."""
    try:
        if isinstance(cell, str):
            cell = Decimal(cell)
        if isinstance(cell, Decimal):
            return checked_decimal(cell) if cell.is_finite() else None
        if isinstance(cell, float | np.floating):
            if not math.isfinite(cell):
                return None
            return Decimal(str(cell)) if as_written else Decimal(float(cell))
        if is_null(cell):
            return None
        if isinstance(cell, datetime.timedelta | datetime.time | datetime.date | np.datetime64):
            kind = "duration" if isinstance(cell, datetime.timedelta) else "date or time"
            raise InputError(
                f"{cell_text(cell)!r} is a {kind}, not a number; "
                "convert the column to numbers, such as seconds or days"
            )
        return exact(cell)
    except InvalidOperation:
        raise InputError(f"{place(row)}: {shown(cell)} has too large an exponent") from None
    except InputError as error:
        raise InputError(f"{place(row)}: {error}") from None
