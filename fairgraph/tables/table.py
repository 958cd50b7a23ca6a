"""The little that ranking needs of a table, the kinds that a file becomes, and how to read one."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError, did_you_mean
from fairgraph.tables.cells import cell_text, name_key, some_of, tidy
from fairgraph.tables.flag_names import option

MAX_ROWS = 10_000_000
MAX_COLUMNS = 100_000

Rows: TypeAlias = Sequence[int] | NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True)
class RowNumbers:
    """Some rows, numbered as the messages number them."""

    spans: tuple[range, ...] = ()

    @classmethod
    def of(cls, given: Any) -> "RowNumbers":
        """Read a number, text such as ``"2,7-9"``, or a collection of those.

        >>> 8 in RowNumbers.of("2, 7-9"), 3 in RowNumbers.of([2, "7-9"])
        (True, False)
        """
        if isinstance(given, range) and given.step == 1:
            return cls((given,) if given else ())
        if given is None:
            return cls()
        is_one = isinstance(given, str) or not hasattr(given, "__iter__")
        parts = [given] if is_one else given
        spans = []
        for text in (text for part in parts for text in str(part).split(",")):
            match = re.fullmatch(r"\s*(\d{1,18})\s*(?:[-–]\s*(\d{1,18})\s*)?", text)
            span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else None
            if not span:
                raise InputError(f"{text[:40]!r} is not a row's number or a range, as in 2,7-9")
            spans.append(span)
        return cls(tuple(spans))

    def __contains__(self, number: int) -> bool:
        return any(span.start <= number < span.stop for span in self.spans)

    def among(self, numbers: Rows) -> Mask:
        """Which of some numbers are in the set."""
        array, mask = np.asarray(numbers), np.zeros(len(numbers), bool)
        for span in self.spans:
            mask |= (span.start <= array) & (array < span.stop)
        return mask


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read a table. The fields are arguments of `rank`.

    These others say what the table and its columns are for:

    expect
        The names of all the columns that will be used, the score's first.
    hints
        Names that the header may have too. They help to find it.
    group_columns
        The columns that the rules name. A row that shares a value there with another is data.
    data_marks
        A row that fills all of these columns, such as one of ranks, is data.
    may_be_empty
        An empty cell in one of these columns is no sign of a total.
    may_end_early
        A row may leave out the delimiters of its last cells, if those are empty.
    is_companion
        The table comes beside the main one, as a pool or a bounds file does. The options that pick
        rows and sheets are not for it.
    """

    score: object = None
    expect: Sequence[str] = ()
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    separator: str | None = None
    drop_missing: bool = False
    exact_case: bool = False
    skip_rows: RowNumbers = RowNumbers()
    keep_rows: RowNumbers = RowNumbers()
    hints: Sequence[str] = ()
    group_columns: Sequence[str] = ()
    data_marks: Sequence[str] = ()
    may_be_empty: Sequence[str] = ()
    may_end_early: bool = False
    is_companion: bool = False

    @property
    def header_names(self) -> list[str]:
        """The names by which the header is known."""
        return [*self.expect, *self.hints]

    def advice(self, text: str) -> str:
        """Words that point to an option on rows or sheets, if this table takes such options."""
        return "" if self.is_companion else text

    def require_rows(self, first: int, last: int) -> None:
        """Refuse to skip or keep rows that a table does not have."""
        for name, rows in ("skip_rows", self.skip_rows), ("keep_rows", self.keep_rows):
            for span in rows.spans:
                if span.start > last or span.stop <= first:
                    raise InputError(
                        f"{option(name, span.start)}: the rows are numbered {first} to {last:,}"
                    )


def require_row_count(rows: int) -> None:
    """Refuse a table of more than `MAX_ROWS` rows."""
    if rows > MAX_ROWS:
        raise InputError(f"has more than the limit of {MAX_ROWS:,} rows")


def as_list(cells: Any) -> list[Any]:
    """A column, which is a list or an array, as a list."""
    return cells if isinstance(cells, list) else cells.tolist()


def pick(cells: Any, rows: Rows) -> Any:
    """Some cells of a column, which stays a list or an array."""
    return [cells[row] for row in rows] if isinstance(cells, list) else cells[np.asarray(rows, int)]


class Columns(ABC):
    """Named columns of equal length."""

    header: list[str]
    # What stands between the cells, if they came from text. It hints at the decimal mark.
    delimiter: str | None = None
    needs_mark = False
    # The columns that a workbook hides. Output tables keep them, but nothing shows them.
    hidden: Sequence[int] = ()
    # In a file a float stands for the decimal that it shows; in a frame, for its binary value.
    as_written = False

    @abstractmethod
    def __len__(self) -> int:
        """The number of data rows."""

    @abstractmethod
    def column(self, index: int) -> Any:
        """One column's cells, as a list or a numpy array."""

    @abstractmethod
    def arranged(self, rows: Rows, leading: Mapping[str, Sequence[int]]) -> Any:
        """Some rows, with new columns in front, as the kind of table that the user gave."""

    def ordered_values(self, index: int) -> Sequence[Any]:
        """A column's values from the least, if its type states their order."""
        return ()

    @property
    def full_header(self) -> list[str]:
        """The header, after the names of a data frame's index."""
        return self.header

    def full_columns(self, rows: Rows) -> list[list[Any]]:
        """The cells of some rows, in a list for each name of `full_header`."""
        return [list(pick(self.column(index), rows)) for index in range(len(self.header))]

    def full_cells(self, rows: Rows) -> list[Sequence[Any]]:
        """The cells of some rows, to go under `full_header`."""
        return list(map(list, zip(*self.full_columns(rows), strict=True)))

    cells = full_cells

    @property
    def numbers(self) -> Rows:
        """The number by which messages and options know each data row."""
        return range(len(self))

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
    delimiter
        What stood between the cells, or None for a workbook.
    notes
        What was left out or assumed in reading the file.
    needs_mark
        Whether the file's program would need a byte-order mark to recognise UTF-8.
    hidden
        The indices of the columns that the workbook hides.

    Examples
    --------
    >>> table = Table(["id", "Score"], [["007", "5"], ["012", "9"]], row_numbers=[2, 3])
    >>> table.column(table.find("score")), table.place(1)
    (['5', '9'], 'row 3')
    """

    header: list[str]
    rows: list[list[Any]]
    row_numbers: Rows
    delimiter: str | None = None
    notes: list[str] = field(default_factory=list)
    needs_mark: bool = False
    hidden: Sequence[int] = ()
    as_written = True

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return f"<Table: {len(self)} rows of {some_of(self.header)}>"

    def column(self, index: int) -> Any:
        return [cells[index] for cells in self.rows]

    def full_columns(self, rows: Rows) -> list[list[Any]]:
        return list(map(list, zip(*pick(self.rows, rows), strict=True)))

    def arranged(self, rows: Rows, leading: Mapping[str, Sequence[int]]) -> "Table":
        lines = list(map(list, zip(*leading.values(), *self.full_columns(rows), strict=True)))
        header, numbers = [*leading, *self.header], range(2, len(rows) + 2)
        hidden = [len(leading) + index for index in self.hidden]
        return Table(header, lines, numbers, self.delimiter, [], self.needs_mark, hidden)

    @property
    def numbers(self) -> Rows:
        return self.row_numbers

    def place(self, row: int) -> str:
        return f"row {self.row_numbers[row]}"


class Sheet(Table):
    """A file's table on its way from the reader to the writer: an array for each column.

    Text is held in numpy's string type, at a quarter of the memory that Python's strings take.
    """

    def __init__(
        self, header: list[str], columns: list[NDArray[Any]], numbers: Rows, delimiter: str | None
    ) -> None:
        self.header, self.columns, self.row_numbers = header, columns, numbers
        self.delimiter, self.notes = delimiter, []

    def __len__(self) -> int:
        return len(self.row_numbers)

    @cached_property
    def rows(self) -> list[list[Any]]:  # type: ignore[override]
        return self.as_table().rows

    def column(self, index: int) -> NDArray[Any]:
        return self.columns[index]

    def full_columns(self, rows: Rows) -> list[list[Any]]:
        return [pick(cells, rows).tolist() for cells in self.columns]

    def visible(self, cells: Sequence[Any]) -> list[str]:
        """What a note may quote of a row: the tidied text of its cells that are not hidden."""
        return [tidy(cell_text(cell)) for at, cell in enumerate(cells) if at not in self.hidden]

    def without(self, rows: Rows) -> "Sheet":
        """The same sheet, less some rows."""
        rest, kept = copy(self), np.delete(np.arange(len(self)), rows)
        rest.columns = [cells[kept] for cells in self.columns] if len(rows) else self.columns
        rest.row_numbers = pick(self.row_numbers, kept)
        return rest

    def as_table(self) -> Table:
        """The same, row by row."""
        whole = self.arranged(range(len(self)), {})
        return replace(whole, row_numbers=as_list(self.row_numbers), notes=self.notes)


def skipped_rows(table: Columns, reading: Reading) -> Mask:
    """The rows to skip that a table still holds. A frame does, so that none changes its number."""
    if not reading.skip_rows.spans:
        return np.zeros(len(table), bool)
    return reading.skip_rows.among(table.numbers)
