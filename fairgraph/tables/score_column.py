"""A column of scores, read exactly: none is rounded, and none that is missing passes unseen."""

import datetime
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import checked_decimal, exact, shown
from fairgraph.tables.cells import cell_text, counted, is_null, tidy
from fairgraph.tables.numerals import read_numerals
from fairgraph.tables.options import option
from fairgraph.tables.table import Columns

DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_LONGEST_NUMERAL = 1000


@dataclass(frozen=True, eq=False)
class ScoreColumn:
    """A number per row, for `Scores.of`. Where a score is `missing`, its value is 0."""

    values: NDArray[Any]
    missing: NDArray[np.bool_]
    as_written: bool
    notes: list[str]


def read_scores(
    table: Columns, name: object, *, drop_missing: bool = False, decimal: str | None = None
) -> ScoreColumn:
    """Read a column of numbers, of numerals, or of both."""
    if decimal is not None and decimal not in DECIMAL_MARKS:
        raise InputError(f"decimal: must be 'point' or 'comma', not {shown(decimal)}")
    index = table.find(name)
    cells = table.column(index)
    with naming(f"column {tidy(table.header[index])!r}"):
        scores = _read(cells, table, DECIMAL_MARKS.get(decimal or ""))
        rows = np.flatnonzero(scores.missing).tolist()
        if len(rows) == len(table):
            raise InputError("has no scores")
        if rows and not drop_missing:
            cell = cell_text(cells[rows[0]]).strip()
            fault = f"{shown(cell)} is not a finite number" if cell else "the score is missing"
            others = f" (and so in {counted(len(rows) - 1, 'more row')})" if rows[1:] else ""
            raise InputError(
                f"{table.place(rows[0])}: {fault}{others}; "
                f"{option('drop_missing', True)} leaves such rows out"
            )
    if rows:
        scores.notes.append(
            f"Left out {counted(len(rows), 'row')} with no finite score, "
            f"beginning with {table.place(rows[0])}."
        )
    return scores


def _read(cells: Any, table: Columns, decimal: str | None) -> ScoreColumn:
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf":
        return _from_array(cells, table.as_written, [])
    cells = list(cells) if isinstance(cells, np.ndarray) else cells
    kinds = set(map(type, cells))
    if kinds == {float} or (kinds == {int} and max(map(abs, cells)) < 2**63):
        return _from_array(np.array(cells), table.as_written, [])
    if kinds == {str}:
        plain, note = read_numerals(cells, table.place, table.delimiter, decimal)
        notes = [note] if note else []
        if (doubles := _as_doubles(plain)) is not None:
            return _from_array(doubles, True, notes)
        return _from_objects(plain, table, notes)
    texts = [cell if isinstance(cell, str) else "" for cell in cells]
    plain, note = read_numerals(texts, table.place, table.delimiter, decimal)
    merged = [new if isinstance(old, str) else old for old, new in zip(cells, plain, strict=True)]
    return _from_objects(merged, table, [note] if note else [])


def _from_array(values: NDArray[Any], as_written: bool, notes: list[str]) -> ScoreColumn:
    missing = ~np.isfinite(values)
    return ScoreColumn(np.where(missing, 0, values), missing, as_written, notes)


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


def _from_objects(cells: list[Any], table: Columns, notes: list[str]) -> ScoreColumn:
    numbers = [_number(cell, row, table.place, table.as_written) for row, cell in enumerate(cells)]
    missing = np.array([number is None for number in numbers], dtype=bool)
    values = np.array(numbers, dtype=object)
    values[missing] = 0
    return ScoreColumn(values, missing, False, notes)


def _number(cell: Any, row: int, place: Callable[[int], str], as_written: bool) -> Any:
    """A cell as an exact number, or None if it is missing or infinite."""
    try:
        if isinstance(cell, str):
            if len(cell) > _LONGEST_NUMERAL:
                raise InputError(f"a score has more than {_LONGEST_NUMERAL:,} digits")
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
