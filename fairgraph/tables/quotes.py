"""Stray quote marks, which make one cell of all the rows between them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fairgraph.tables.cells import is_numeric, name_key
from fairgraph.tables.layout import likeliest_header

_LINE_END = re.compile(r"\r\n|\r|\n")


class Joined(NamedTuple):
    """A row, numbered from 1, whose lines may be rows. If `is_likely`, all look like rows."""

    row: int
    lines: int
    is_likely: bool


def joined_rows(rows: list[list[str]], delimiter: str, expect: Sequence[str]) -> Joined | None:
    """The first row that is likely to have swallowed others or, failing that, that may have."""
    header = likeliest_header(rows, expect)
    if header is None:
        return None
    names = list(map(name_key, rows[header.row]))
    score = names.index(name_key(expect[0])) if expect and name_key(expect[0]) in names else None
    doubtful = None
    for number, row in enumerate(rows[header.row :], header.row + 1):
        if not _LINE_END.search("".join(row)):
            continue
        # The cells of one line were quoted on purpose, so their delimiters divide nothing.
        cells = (cell if _LINE_END.search(cell) else cell.replace(delimiter, "") for cell in row)
        lines = [line.split(delimiter) for line in _LINE_END.split(delimiter.join(cells)) if line]
        full = [line for line in lines if len(line) == len(names)]
        scored = sum(
            any(map(is_numeric, line if score is None else [line[score]])) for line in full
        )
        are_all_full = len(full) == len(lines) > 1
        # People type commas inside a cell, but hardly tabs.
        if are_all_full and (scored > 1 or (delimiter == "\t" and len(names) > 1)):
            return Joined(number, len(lines), is_likely=True)
        if doubtful is None and (scored > 1 or (are_all_full and len(names) > 1)):
            doubtful = Joined(number, len(lines), is_likely=False)
    return doubtful
