"""Columns that were asked for and are not in the table: those of `cross`, and a lottery's draw."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.tables.cells import name_key
from fairgraph.tables.columns.groups import crossed, read_groups
from fairgraph.tables.table import Columns, Reading, Rows, pick


class Widened(Columns):
    """A table with more columns in front, which rules and outputs take for its own.

    If the table has a column of the same name, that one is written and the new one is read.
    Those named in `hidden` are hidden as a workbook's own are.
    """

    def __init__(
        self, table: Columns, added: Mapping[str, NDArray[Any]], hidden: Sequence[str]
    ) -> None:
        self._table, self._added = table, list(added.values())
        self._written = {name: cells for name, cells in added.items() if not table.matches(name)}
        taken = set(map(name_key, added))
        self.header = [*added, *("" if name_key(name) in taken else name for name in table.header)]
        self.hidden = [index for index, name in enumerate(self._written) if name in hidden]
        self.hidden += [len(self._written) + index for index in table.hidden]
        self.delimiter, self.needs_mark = table.delimiter, table.needs_mark
        self.as_written = table.as_written

    def __len__(self) -> int:
        return len(self._table)

    def column(self, index: int) -> Any:
        own = index - len(self._added)
        return self._added[index] if own < 0 else self._table.column(own)

    def arranged(self, rows: Rows, leading: Mapping[str, Sequence[Any]]) -> Any:
        return self._table.arranged(rows, {**leading, **self._fronts(rows)})

    @property
    def full_header(self) -> list[str]:
        return [*self._written, *self._table.full_header]

    def full_columns(self, rows: Rows) -> list[list[Any]]:
        return [*self._fronts(rows).values(), *self._table.full_columns(rows)]

    @property
    def numbers(self) -> Rows:
        return self._table.numbers

    def place(self, row: int) -> str:
        return self._table.place(row)

    def _fronts(self, rows: Rows) -> dict[str, list[Any]]:
        fronts = {name: pick(cells, rows).tolist() for name, cells in self._written.items()}
        return {
            name: [";".join(cell) if isinstance(cell, tuple) else cell for cell in cells]
            for name, cells in fronts.items()
        }


def crossed_column(
    table: Columns, names: Sequence[str], reading: Reading, notes: list[str]
) -> tuple[str, NDArray[Any]]:
    """The name and cells of some columns' combinations. A row in several has a tuple of them."""
    grouping = crossed([read_groups(table, table.find(name), reading, notes) for name in names])
    if table.matches(grouping.column):
        notes.append(f"The table has a column {grouping.column}; the rules use one made afresh.")
    cells = (values if len(values) > 1 else "".join(values) for values in grouping.values_of)
    return grouping.column, np.fromiter(cells, object)[grouping.codes]
