"""A bounds file: a table whose rows each say how many of a group the top k must or may hold."""

import os
from collections import defaultdict
from contextlib import nullcontext

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown
from fairgraph.tables.cells import cell_text, some_of, tidy
from fairgraph.tables.columns.scores import read_scores
from fairgraph.tables.io.reading import opened
from fairgraph.tables.posing.rule_syntax import read_group
from fairgraph.tables.posing.rules import FiledCount, Kind, Rule
from fairgraph.tables.table import Columns, Reading, Table

_SIDES: dict[Kind, str] = {"at-least": "at_least", "at-most": "at_most"}


def read_bounds(
    table: object, notes: list[str], *, encoding: str | None, decimal: str | None
) -> list[Rule]:
    """A rule for each group's minimums in a file or frame, and one for its maximums.

    Raises
    ------
    InputError
        If a row lacks its group or its place, has a cell that is no whole number, or has a
        minimum above its maximum. The message names the row.
    """
    is_file = isinstance(table, str | os.PathLike)
    reading = Reading(
        score="top",
        expect=["top", "group", *_SIDES.values()],
        encoding=encoding,
        decimal=decimal,
        is_companion=True,
        may_end_early=True,
    )
    remarks: list[str] = []
    with nullcontext() if is_file else naming("bounds"), opened(table, reading) as source:
        if isinstance(source, Table):
            remarks += source.notes
        counts = _read_counts(source, reading, remarks)
    name = os.path.basename(str(table)) if is_file and table != "-" else "the bounds table"
    notes += [f"In {name}: {remark}" for remark in remarks]
    return [
        Rule(kind, column, value, file=name, filed=tuple(sorted(filed)))
        for (column, value, kind), filed in counts.items()
    ]


def _read_counts(
    table: Columns, reading: Reading, notes: list[str]
) -> dict[tuple[str, str, Kind], list[FiledCount]]:
    """The counts by column, value and side."""
    groups = [tidy(cell_text(cell)) for cell in table.column(table.find("group"))]
    tops = _whole_numbers(table, "top", reading, notes)
    sides = {
        kind: _whole_numbers(table, name, reading, notes)
        for kind, name in _SIDES.items()
        if table.matches(name)
    }
    if not sides:
        raise InputError(f"needs a column at_least or at_most; it has {some_of(table.header)}")
    # One side may be left out. But then any other column may be that side, misspelt.
    used = {index for name in reading.expect for index in table.matches(name)}
    unused = [name for index, name in enumerate(table.header) if index not in used and name]
    if len(sides) == 1 and unused:
        lacking = next(name for kind, name in _SIDES.items() if kind not in sides)
        notes.append(f"There is no column {lacking}, and {some_of(unused)} was not used.")

    counts = defaultdict(list)
    for row, (group, top) in enumerate(zip(groups, tops, strict=True)):
        stated = {kind: cell for kind, cells in sides.items() if (cell := cells[row]) is not None}
        if not stated:
            continue
        with naming(table.place(row)):
            if "=" not in group:
                raise InputError(f"a group is COLUMN=VALUE, such as sex=f, not {shown(group)}")
            column, value = read_group(group)
            if not top:
                raise InputError("top must be a place, 1 or more")
            if len(stated) == 2 and stated["at-least"] > stated["at-most"]:
                raise InputError(
                    f"the minimum {stated['at-least']} is above the maximum {stated['at-most']}"
                )
        for kind, members in stated.items():
            count = FiledCount(top, members, int(table.numbers[row]))
            counts[column.strip(), value, kind].append(count)
    if not counts:
        raise InputError("states no minimum and no maximum")
    return counts


def _whole_numbers(
    table: Columns, name: str, reading: Reading, notes: list[str]
) -> list[int | None]:
    """A column's counts, with None for an empty cell."""
    index = table.find(name)
    texts = list(map(cell_text, table.column(index)))

    def fault(row: int) -> InputError:
        return InputError(f"{table.place(row)}: {shown(texts[row])} is not a count, such as 2")

    with naming(f"column {name!r}"):
        for row, text in enumerate(texts):
            # As a score, 100% would be read as 1, and a spreadsheet's #REF! as no bound.
            if "%" in text or text.startswith("#"):
                raise fault(row)
        numbers = read_scores(table, index, reading, notes)
        counts: list[int | None] = []
        for row, number in enumerate(numbers.values.tolist()):
            if number < 0 or number != int(number):
                raise fault(row)
            counts.append(None if numbers.missing[row] else int(number))
    return counts
