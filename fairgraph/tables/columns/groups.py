"""A column of groups: which rows belong to which, however each value was spelt."""

import re
from collections import Counter
from collections.abc import Collection, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError, did_you_mean
from fairgraph.model.scores import Indices
from fairgraph.tables.cells import are_ids, cell_text, fold, some_of, tidy
from fairgraph.tables.flag_names import option
from fairgraph.tables.table import Columns, Reading, as_list
from fairgraph.wording import plural

MAX_GROUPS = 100_000
# Words that often stand for a missing value, but may be real ones: NA is Namibia.
_NULL_WORDS = {"na", "n/a", "n.a", "#n/a", "nan", "null", "none", "-", "?"}
# What is left of a list in a data frame's cell once the frame has been saved as text.
_PRINTED_LIST = re.compile(r"""[\[({]['"][^'"]*['"],? ['"].*""")
_LIST_MARKS = ";|,"
# In CSV, an apostrophe stands before a cell that a spreadsheet would run as a formula.
_GUARD = re.compile(r"^'(?=\s*[-=+@＝＋－＠])")


@dataclass(frozen=True, eq=False)
class Grouping:
    """The groups of one column.

    Attributes
    ----------
    values_of
        For each different cell, the values that it lists. An empty cell lists none.
    codes
        For each row, its cell's index in `values_of`.
    """

    column: str
    values_of: list[tuple[str, ...]]
    codes: NDArray[Any]

    def take(self, rows: Indices) -> "Grouping":
        """The same column for some rows only."""
        kept, codes = np.unique(self.codes[rows], return_inverse=True)
        return Grouping(self.column, [self.values_of[code] for code in kept.tolist()], codes)

    @cached_property
    def values(self) -> list[str]:
        """Every value, in order of first appearance in the table."""
        return list(dict.fromkeys(value for values in self.values_of for value in values))

    @cached_property
    def members(self) -> dict[str, Indices]:
        """The rows of each value, in increasing order."""
        # numpy sorts 16-bit keys in linear time.
        keys = self.codes.astype(np.uint16) if len(self.values_of) < 2**16 else self.codes
        by_cell = np.split(np.argsort(keys, kind="stable"), np.cumsum(np.bincount(keys))[:-1])
        parts: dict[str, list[Indices]] = {value: [] for value in self.values}
        for values, rows in zip(self.values_of, by_cell, strict=True):
            for value in values:
                parts[value].append(rows)
        return {
            value: rows[0] if len(rows) == 1 else np.sort(np.concatenate(rows))
            for value, rows in parts.items()
        }

    @property
    def ungrouped(self) -> Indices:
        """The rows whose cell is empty."""
        return np.flatnonzero(np.array([not values for values in self.values_of])[self.codes])

    @property
    def overlaps(self) -> bool:
        """Whether some row is in several groups."""
        return any(len(values) > 1 for values in self.values_of)

    def name(self, value: str) -> str:
        """The name of a value's group, such as ``sex=female``."""
        return f"{self.column}={value}"

    def spelling(self, value: str, *, exact_case: bool = False) -> str | None:
        """The column's own spelling of a value, if a row has it."""
        for is_exact in (True,) if exact_case else (True, False):
            key = fold(value, exact_case=is_exact)
            found = [known for known in self.values if fold(known, exact_case=is_exact) == key]
            if len(found) == 1:
                return found[0]
        return None

    def find(self, value: str, *, exact_case: bool = False) -> str:
        """The column's own spelling of a value, which some row must have."""
        if (known := self.spelling(value, exact_case=exact_case)) is not None:
            return known
        several = [part.strip() for part in value.split(",")]
        if all(self.spelling(part, exact_case=exact_case) for part in several):
            either = "|".join(several)
            raise InputError(
                f"column {self.column!r} has no value {value!r}; for one group of several values, "
                f"write {either!r}"
            )
        hint = did_you_mean(value, self.values[:10_000]) or (
            f"; its values are {some_of(self.values)}" if self.values else "; it is empty"
        )
        raise InputError(f"column {self.column!r} has no value {value!r}{hint}")


def read_groups(
    table: Columns,
    index: int,
    reading: Reading,
    notes: list[str],
    *,
    limited: bool = False,
    may_list: bool = True,
) -> Grouping:
    """Read a column of groups. The notes say how any doubtful cells were read.

    If `limited`, more than `MAX_GROUPS` values are refused before the slow work on each.
    Unless a cell `may_list` several values, its text is never split.
    """
    cells, separator = as_list(table.column(index)), reading.separator if may_list else None
    if not (kinds := set(map(type, cells))) <= {str}:
        cells = list(map(repr if kinds == {int} else _text_or_texts, cells))
    uses = Counter(cells)
    if limited and not separator and len(uses) > MAX_GROUPS:
        raise InputError(
            f"column {tidy(table.header[index])!r} has {len(uses):,} values, "
            f"past the limit of {MAX_GROUPS:,} groups"
        )
    listed = {cell: _values_in(cell, separator) for cell in uses}
    spellings: dict[str, dict[str, int]] = {}
    for cell, values in listed.items():
        for value in values:
            variants = spellings.setdefault(fold(value, exact_case=reading.exact_case), {})
            variants[value] = variants.get(value, 0) + uses[cell]
    ids = [key for key, variants in spellings.items() if len(variants) > 1 and are_ids(variants)]
    if ids and not reading.exact_case:
        notes.append(
            f"{some_of(list(spellings[ids[0]]))} in {tidy(table.header[index])} look like ids, "
            "so they were read as different values."
        )
        parted = [spellings.pop(key) for key in ids]
        for variants in parted:
            for value, count in variants.items():
                spellings.setdefault(fold(value, exact_case=True), {})[value] = count
    usual = {
        value: max(variants, key=variants.__getitem__)
        for variants in spellings.values()
        for value in variants
    }
    code_of = {cell: code for code, cell in enumerate(uses)}
    grouping = Grouping(
        tidy(table.header[index]),
        [tuple(dict.fromkeys(usual[value] for value in values)) for values in listed.values()],
        np.fromiter(map(code_of.__getitem__, cells), np.int32, len(cells)),
    )
    notes += _spelling_notes(grouping.column, spellings)
    if may_list:
        notes += _list_notes(grouping.column, spellings)
    return grouping


def _text_or_texts(cell: object) -> str | tuple[str, ...]:
    """A list, tuple, set or array in a cell means each of its members."""
    if isinstance(cell, str) or not isinstance(cell, Collection) or isinstance(cell, bytes | dict):
        return cell_text(cell)
    members = map(_text_or_texts, cell.ravel() if isinstance(cell, np.ndarray) else cell)
    texts = [
        text for member in members for text in ([member] if isinstance(member, str) else member)
    ]
    return tuple(sorted(texts) if isinstance(cell, Set) else texts)


def _values_in(cell: str | tuple[str, ...], separator: str | None) -> list[str]:
    texts = [_GUARD.sub("", cell)] if isinstance(cell, str) else cell
    parts = [part for text in texts for part in text.split(separator)] if separator else texts
    return list(filter(None, map(tidy, parts)))


def crossed(groupings: Sequence[Grouping], empty: str | None = None) -> Grouping:
    """The combinations of several columns: ``sex+age`` has values such as ``female+young``.

    A row with an empty cell is in none, unless `empty` is a value to stand for that cell. If two
    combinations would share a name, as a+(b+c) and (a+b)+c do, such values get brackets.
    """
    stacked = np.stack([grouping.codes for grouping in groupings], axis=1)
    # Number the combinations that occur, a column at a time, so that no number overflows.
    codes = np.zeros(len(stacked), np.intp)
    for column in stacked.T:
        pairs = codes * (column.max() + 1) + column
        _, first_rows, codes = np.unique(pairs, return_index=True, return_inverse=True)
    order = np.argsort(first_rows)
    stand_in = () if empty is None else (empty,)
    combined = []
    for cell_codes in stacked[first_rows[order]].tolist():
        cells = zip(groupings, cell_codes, strict=True)
        values = [grouping.values_of[code] or stand_in for grouping, code in cells]
        combined.append(list(product(*values)))
    uses = Counter(map("+".join, {parts for cell in combined for parts in cell}))

    def name(parts: tuple[str, ...]) -> str:
        is_shared = uses["+".join(parts)] > 1
        return "+".join(f"({part})" if is_shared and "+" in part else part for part in parts)

    values_of = [tuple(map(name, cell)) for cell in combined]
    return Grouping("+".join(g.column for g in groupings), values_of, np.argsort(order)[codes])


def _spelling_notes(column: str, spellings: dict[str, dict[str, int]]) -> list[str]:
    notes = []
    for word in sorted(_NULL_WORDS.intersection(spellings)):
        rows = plural(sum(spellings[word].values()), "row")
        value = next(iter(spellings[word]))
        notes.append(f"{value!r} in {column} ({rows}) was read as a value, not as a missing one.")
    if merged := [list(variants) for variants in spellings.values() if len(variants) > 1]:
        others = f", and likewise for {plural(len(merged) - 1, 'other')}" if len(merged) > 1 else ""
        has_cases = len({fold(value, exact_case=True) for value in merged[0]}) > 1
        switch = f"; {option('exact_case', True)} tells them apart" if has_cases else ""
        notes.append(f"{some_of(merged[0])} in {column} were read as one value{others}{switch}.")
    return notes


def _list_notes(column: str, spellings: dict[str, dict[str, int]]) -> list[str]:
    notes = []
    if printed := next(filter(_PRINTED_LIST.fullmatch, spellings), None):
        notes.append(
            f"{next(iter(spellings[printed]))!r} in {column} is text, and was read as one value; "
            f"to list several, write them as a;b and give {option('separator', ';')}."
        )
    for mark in _LIST_MARKS:
        lists = (key for key in spellings if mark in key)
        if found := next((k for k in lists if fold(k.partition(mark)[0]) in spellings), None):
            notes.append(
                f"{next(iter(spellings[found]))!r} in {column} was read as one value; "
                f"if it lists several, give {option('separator', mark)}."
            )
    return notes
