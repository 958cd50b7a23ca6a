"""The little that ranking needs of a table, and the kind of table that a file is read into."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any

from fairgraph.errors import InputError, did_you_mean
from fairgraph.tables.cells import name_key, some_of, tidy

MAX_ROWS = 10_000_000


def require_row_count(rows: int) -> None:
    """Refuse a table of more than `MAX_ROWS` rows."""
    if rows > MAX_ROWS:
        raise InputError(f"has more than the limit of {MAX_ROWS:,} rows")


class Columns(ABC):
    """Named columns of equal length."""

    header: list[str]
    # What stands between the cells, if they came from text. It hints at the decimal mark.
    delimiter: str | None = None
    # In a file a float stands for the decimal that it shows; in a frame, for its binary value.
    as_written = False

    @abstractmethod
    def __len__(self) -> int:
        """The number of data rows."""

    @abstractmethod
    def column(self, index: int) -> Any:
        """One column's cells, as a list or a numpy array."""

    @abstractmethod
    def cells(self, rows: Sequence[int]) -> list[Sequence[Any]]:
        """The cells of some rows."""

    @abstractmethod
    def arranged(self, rows: Sequence[int], leading: Mapping[str, Sequence[int]]) -> Any:
        """Some rows, with new columns in front, as the kind of table that the user gave."""

    @property
    def full_header(self) -> list[str]:
        """The header, after the names of a data frame's index."""
        return self.header

    def full_cells(self, rows: Sequence[int]) -> list[Sequence[Any]]:
        """The cells of some rows, to go under `full_header`."""
        return self.cells(rows)

    def place(self, row: int) -> str:
        """How a message points to a data row."""
        return f"row {row} (counting from 0)"

    def matches(self, name: object) -> list[int]:
        """The columns with a name, by the strictest comparison that finds any."""
        for key in (str, tidy, name_key):
            wanted = key(str(name))
            if found := [i for i, title in enumerate(self.header) if key(title) == wanted]:
                return found
        return []

    def find(self, name: object) -> int:
        """The one column with a name, whatever its letter case and spacing."""
        found = self.matches(name)
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are named {str(name)!r}; rename all but one")
        if not found:
            titles = [title for title in map(tidy, self.header) if title]
            hint = did_you_mean(str(name), titles) or f"; the columns are {some_of(titles)}"
            raise InputError(f"there is no column {str(name)!r}{hint}")
        return found[0]


@dataclass(eq=False, repr=False)
class Table(Columns):
    """A table from a file, with every cell as it was typed.

    Attributes
    ----------
    header, rows
        The names of the columns, and the cells of each data row.
    row_numbers
        The number that a spreadsheet shows beside each data row of the file.
    notes
        What was left out or assumed in reading the file.
    needs_mark
        Whether the file's program would need a byte-order mark to recognise UTF-8.
    """

    header: list[str]
    rows: list[list[Any]]
    row_numbers: Sequence[int]
    delimiter: str | None = None
    notes: list[str] = field(default_factory=list)
    needs_mark: bool = False
    as_written = True

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return f"<Table: {len(self)} rows of {some_of(self.header)}>"

    def column(self, index: int) -> list[Any]:
        return list(map(itemgetter(index), self.rows))

    def cells(self, rows: Sequence[int]) -> list[Sequence[Any]]:
        return [self.rows[row] for row in rows]

    def arranged(self, rows: Sequence[int], leading: Mapping[str, Sequence[int]]) -> "Table":
        fronts = zip(*leading.values(), strict=True)
        return replace(
            self,
            header=[*leading, *self.header],
            rows=[[*front, *self.rows[row]] for row, front in zip(rows, fronts, strict=True)],
            row_numbers=range(2, len(rows) + 2),
            notes=[],
        )

    def place(self, row: int) -> str:
        return f"row {self.row_numbers[row]}"
