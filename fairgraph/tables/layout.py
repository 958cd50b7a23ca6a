"""Finding the table among a file's rows: its header, its width, and what is not data."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress
from operator import itemgetter
from typing import Any, NamedTuple

from fairgraph.errors import InputError
from fairgraph.tables.cells import cell_text, counted, is_numeric, name_key, tidy
from fairgraph.tables.table import Table, require_row_count
from fairgraph.tables.totals import drop_totals

# The header must be among this many rows at the top.
HEAD_ROWS = 200


class Header(NamedTuple):
    """A row that may be the header. Of two, the greater is the likelier."""

    names_found: int
    has_number_below: bool
    fits_rows_below: bool
    width: int
    earliness: int

    @property
    def row(self) -> int:
        return -self.earliness


def likeliest_header(rows: Sequence[Sequence[Any]], expect: Sequence[str]) -> Header | None:
    """The row that holds most of the expected names, the first of which is the score's.

    If none holds any, it is the first row that is as wide as the rows usually are.
    """
    wanted = [name_key(name) for name in expect]
    keyed = [[name_key(cell_text(cell)) for cell in row] for row in rows[:HEAD_ROWS]]
    filled = [(index, keys) for index, keys in enumerate(keyed) if any(keys)]
    if not filled:
        return None
    usual = Counter(_extent(keys) for _, keys in filled[::-1]).most_common(1)[0][0]
    headers = []
    for (index, keys), (_, below) in zip(filled, [*filled[1:], (0, [])], strict=True):
        found = len(set(wanted).intersection(keys) - {""})
        if found:
            under = dict(zip(keys, below, strict=False)).get(wanted[0], "")
            has_number = is_numeric(under)
            headers.append(Header(found, has_number, len(keys) == len(below), len(keys), -index))
        elif _extent(keys) >= usual and 2 * sum(map(bool, keys)) > usual:
            headers.append(Header(0, False, usual > 1, usual, -index))
    return max(headers, default=Header(0, False, False, 0, -filled[0][0]))


def _extent(cells: Sequence[str]) -> int:
    """The number of cells up to the last one that is filled."""
    return max((index + 1 for index, cell in enumerate(cells) if cell.strip()), default=0)


def lay_out(rows: list[list[Any]], expect: Sequence[str], delimiter: str | None) -> Table:
    """The table among the rows of a file. Whatever is left out gets a note."""
    found = likeliest_header(rows, expect)
    if found is None:
        raise InputError("is empty" if len(rows) <= HEAD_ROWS else "has no header near its top")
    header = [cell_text(cell) for cell in rows[found.row]]
    body = rows[found.row + 1 :]
    numbers: Sequence[int] = range(found.row + 2, len(rows) + 1)
    texts = body if delimiter else (map(str, row) for row in body)
    lines = list(map(str.strip, map("".join, texts)))
    if not all(lines):
        body, numbers = list(compress(body, lines)), list(compress(numbers, lines))
    require_row_count(len(body))
    table = Table(header, body, numbers, delimiter)
    for name in expect[:1]:
        table.find(name)
    if not body:
        raise InputError("has a header but no rows")
    _square(table)
    _pass_over_title(table, rows[: found.row], expect)
    _drop_unused_columns(table)
    drop_totals(table, expect, lines)
    return table


def _square(table: Table) -> None:
    """Make the header as wide as the rows, which must all be alike.

    A row with a cell too many or too few may have its score under another column's name. So
    even a spare empty cell is refused, unless every row has it.
    """
    named, widths = _extent(table.header), set(map(len, table.rows))
    width = min(widths)
    if len(widths) == 1 and width >= named:
        spare = slice(len(table.header), None)
        if width <= len(table.header) or not any("".join(r[spare]).strip() for r in table.rows):
            table.header = (table.header + [""] * width)[:width]
            return
    usual = Counter(map(len, table.rows)).most_common(1)[0][0]
    expected = usual if len(widths) > 1 and named <= usual <= named + 1 else len(table.header)
    expected = len(table.header) if len(table.header) in widths else expected
    row = next(row for row, cells in enumerate(table.rows) if len(cells) != expected)
    cells = table.rows[row]
    advice = (
        f"put quotes around any cell that holds {table.delimiter!r}"
        if len(cells) > expected
        else "complete the row, or remove it if it is not data"
    )
    raise InputError(
        f"{table.place(row)}, which begins {cells[0][:30]!r}, has {counted(len(cells), 'cell')} "
        f"where the header has {len(table.header)}; {advice}"
    )


def _pass_over_title(table: Table, above: list[list[Any]], expect: Sequence[str]) -> None:
    titles = [(n, list(map(cell_text, row))) for n, row in enumerate(above, 1)]
    titles = [(n, cells) for n, cells in titles if _extent(cells)]
    if not titles:
        return
    for number, cells in titles if expect else ():
        is_full = sum(map(bool, cells)) >= max(_extent(table.header), 3)
        if is_full and is_numeric(cells[table.find(expect[0])]):
            raise InputError(
                f"row {number} looks like data, but lies above the header in row {len(above) + 1}"
            )
    first = tidy(" ".join(titles[0][1]))[:40]
    table.notes.append(
        f"The header is row {len(above) + 1}; left out {counted(len(titles), 'row')} "
        f"above it, beginning {first!r}."
    )


def _drop_unused_columns(table: Table) -> None:
    used = [
        bool(name.strip()) or any(str(cell).strip() for cell in map(itemgetter(index), table.rows))
        for index, name in enumerate(table.header)
    ]
    if not all(used):
        table.header = list(compress(table.header, used))
        table.rows = [list(compress(row, used)) for row in table.rows]
