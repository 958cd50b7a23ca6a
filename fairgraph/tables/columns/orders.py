"""A column to sort by, for a tie-break or a published order: numbers, places, times or words."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown
from fairgraph.model.scores import Indices
from fairgraph.tables.cells import cell_text, fold, tidy
from fairgraph.tables.columns.numerals import is_number
from fairgraph.tables.columns.scores import read_scores
from fairgraph.tables.columns.times import read_times
from fairgraph.tables.table import Columns, Mask, Reading, pick, skipped_rows

_DIRECTION = re.compile(r"(.+):\s*(asc|desc)(?:ending)?\s*", re.IGNORECASE | re.DOTALL)
_ONE_NUMBER = re.compile(r"(\D*)(\d{1,15})(\D*)")
# What only says that a number is a place, or a shared one: #3, No. 3, =3, T-3; 3rd, 3e, 3=.
# In folded text, № is no.
_SIGN_BEFORE = re.compile(r"'?(=|#|t-?|n\.? ?[or°]?\.?|第)? ?")
_SIGN_AFTER = re.compile(r"[-. ]?(st|nd|rd|th|°|e|er|re|ère|ème|de|ste|й|位|名)? ?=?")
# Folding would make letters of these, and 9o may be a mistyped 90.
_ORDINAL_MARKS = str.maketrans("ºª", "°°")
_SPELT_OUT = re.compile(r"(first|second|third)( place)?|ii|iii|iv")
_DIGITS = re.compile(r"\d+")
_ACCENT = re.compile(r"[\u0300-\u036f]")
_INFINITY = re.compile(r"[-+−]?(inf(inity)?|∞)")
_NO_ENTRY = ["", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null"]


@dataclass(frozen=True)
class SortColumn:
    """A column's name, and which end comes first."""

    name: str
    ascending: bool

    @classmethod
    def of(cls, given: object, *, ascending: bool) -> "SortColumn":
        """Read ``COL``, ``COL:asc`` or ``COL:desc``; `ascending` holds for the first.

        >>> SortColumn.of("age:asc", ascending=False)
        SortColumn(name='age', ascending=True)
        """
        if match := _DIRECTION.fullmatch(str(given)):
            return cls(match[1], match[2].lower() == "asc")
        return cls(str(given), ascending)

    def read(
        self, table: Columns, reading: Reading, notes: list[str], *, holds_places: bool = False
    ) -> "Order":
        """Put a table's rows in this column's order.

        If it `holds_places`, those that cannot be read as such are refused, not sorted as text.

        Raises
        ------
        InputError
            If it has numbers among words, an infinity, or dates that could be read two ways.
        """
        index = table.find(self.name)
        with naming(f"column {tidy(table.header[index])!r}"):
            keys, is_empty, are_numbers = _sort_keys(
                table, index, reading, notes, holds_places=holds_places
            )
            _refuse_infinities(table, index, is_empty & ~skipped_rows(table, reading))
        distinct, levels = np.unique(keys, return_inverse=True)
        if not self.ascending:
            levels = len(distinct) - 1 - levels
        levels[is_empty] = len(distinct)
        return Order(levels, is_empty, keys if are_numbers else None)


@dataclass(frozen=True, eq=False)
class Order:
    """Where a column puts each row.

    Attributes
    ----------
    levels
        Each row's level, from 0 for the first. Equal cells share one, and empty cells come last.
    numbers
        The cells as numbers, if they are numbers or places. Only those can have gaps.
    """

    levels: Indices
    is_empty: Mask
    numbers: NDArray[Any] | None


class _Keys(NamedTuple):
    """An array that sorts as a column's cells should, and which of the cells are empty."""

    keys: NDArray[Any]
    is_empty: Mask
    are_numbers: bool = False


def _sort_keys(
    table: Columns, index: int, reading: Reading, notes: list[str], *, holds_places: bool
) -> _Keys:
    """Try each kind of column in turn: ordered categories, numbers, times, places, and words."""
    given, is_skipped = table.column(index), skipped_rows(table, reading)
    if order := table.ordered_values(index):
        level_of = {value: level for level, value in enumerate(order)}
        levels = np.array([level_of.get(cell, -1) for cell in given])
        return _Keys(levels, (levels < 0) | is_skipped)
    with suppress(InputError):
        numbers = read_scores(table, index, replace(reading, drop_missing=False), notes)
        return _Keys(numbers.values, numbers.missing, are_numbers=True)

    folded = [fold(cell_text(cell).translate(_ORDINAL_MARKS)) for cell in given]
    is_empty = np.array([text in _NO_ENTRY for text in folded]) | is_skipped
    texts = {row: folded[row] for row in np.flatnonzero(~is_empty).tolist()}
    if (times := read_times(table, index, texts, notes)) is not None:
        return _Keys(_filled_in(times, is_empty), is_empty)
    if (places := _read_places(texts)) is not None:
        return _Keys(_filled_in(places, is_empty), is_empty, are_numbers=True)
    if holds_places:
        _refuse_unread_places(table, index, texts)
    if any(map(is_number, texts.values())):  # then the words are errors, or to be dropped
        numbers = read_scores(table, index, reading, notes)
        return _Keys(numbers.values, numbers.missing, are_numbers=True)
    has_digits = any(map(_DIGITS.search, texts.values()))
    notes.append(
        f"{tidy(table.header[index])} holds text, so it was sorted alphabetically"
        f"{', with 9 before 10' if has_digits else ''}."
    )
    return _Keys(_filled_in(list(map(_alphabetical, texts.values())), is_empty), is_empty)


def _filled_in(keys: list[Any], is_empty: Mask) -> NDArray[Any]:
    """A key for every row, from those of the filled cells. An empty cell's is never looked at."""
    array = np.full(len(is_empty), keys[0] if keys else 0, dtype=object)
    array[~is_empty] = keys
    return array


def _place(text: str) -> tuple[str, int] | None:
    """The label and the number of a place.

    >>> _place("=3rd"), _place("no. 3"), _place("wl-3"), _place("heat 1 lane 3")
    (('', 3), ('', 3), ('wl#', 3), None)
    """
    match = _ONE_NUMBER.fullmatch(text)
    if match is None:
        return None
    before = "" if _SIGN_BEFORE.fullmatch(match[1]) else match[1]
    after = "" if _SIGN_AFTER.fullmatch(match[3]) else match[3]
    if before and not any(map(str.isalpha, before)):  # such as a minus sign
        return None
    label = "#".join(re.sub(r"\W", "", part) for part in (before, after))
    return label if before or after else "", int(match[2])


def _read_places(texts: dict[int, str]) -> list[int] | None:
    """The cells' numbers, if each is a place and all have one label, as WL-1 and WL-2 do."""
    places = [place for text in texts.values() if (place := _place(text))]
    if len(places) < len(texts) or len({label for label, _ in places}) > 1:
        return None
    return [number for _, number in places]


def _refuse_unread_places(table: Columns, index: int, texts: dict[int, str]) -> None:
    """The alphabet is no guide to whether 3 comes before WL-1, or fourth before third."""
    cells = table.column(index)

    def quoted(row: int) -> str:
        return f"{shown(cell_text(cells[row]))} in {table.place(row)}"

    advice = "number the places 1, 2, 3 and so on, and leave the cell of an unlisted row empty"
    first_with_label: dict[str | None, int] = {}
    for row, text in texts.items():
        if _SPELT_OUT.fullmatch(text):
            raise InputError(f"{quoted(row)} is a place with no digits; {advice}")
        place = _place(text)
        first_with_label.setdefault(place[0] if place else None, row)
    has_numbers = any(map(is_number, texts.values()))
    if len(first_with_label.keys() - {None}) > 1 or (len(first_with_label) > 1 and not has_numbers):
        first, second = list(first_with_label.values())[:2]
        raise InputError(
            f"{quoted(first)} and {quoted(second)} are not places of one list, so their order is "
            f"unknown; {advice}"
        )


def _alphabetical(text: str) -> str:
    """A key in which numbers count by size, and an accent only between words otherwise the same."""
    plain = _ACCENT.sub("", unicodedata.normalize("NFD", text))
    padded = _DIGITS.sub(lambda digits: digits[0].zfill(20), plain)
    return f"{padded}\t{text}"


def _refuse_infinities(table: Columns, index: int, is_empty: Mask) -> None:
    """The reader of scores takes an infinity for missing, and so it would sort last."""
    if rows := np.flatnonzero(is_empty).tolist():
        for row, cell in zip(rows, pick(table.column(index), rows), strict=True):
            if _INFINITY.fullmatch(fold(cell_text(cell))):
                raise InputError(f"{table.place(row)} is infinite; give it a number, or none")
