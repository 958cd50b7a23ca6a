"""Reading CSV and its relatives: the encoding, the delimiter and the quotes."""

import codecs
import csv
import io
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from fairgraph.decoding import decode, is_windows_1252
from fairgraph.errors import InputError
from fairgraph.tables.layout import HEAD_ROWS, lay_out, likeliest_header
from fairgraph.tables.options import option
from fairgraph.tables.quotes import joined_rows
from fairgraph.tables.table import MAX_ROWS, Table, require_row_count

_DELIMITERS = ",;\t|"
_HEAD_CHARACTERS = 1 << 20
_LONGEST_CELL = 1 << 30


def read_delimited(data: bytes, expect: Sequence[str], encoding: str | None) -> Table:
    """Read the bytes of a text file. The delimiter is the one that shows the expected names."""
    require_row_count(data.count(b"\n") - HEAD_ROWS)
    is_legacy = not encoding and is_windows_1252(data, option("encoding"))
    text = decode(data, encoding)
    dialect = _likeliest_dialect(text[:_HEAD_CHARACTERS], expect)
    rows, notes = _read_rows(text, dialect, expect)
    table = lay_out(rows, expect, dialect["delimiter"])
    table.notes += notes
    is_marked = data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    table.needs_mark = (is_marked or is_legacy) and not text.isascii()
    if is_legacy:
        table.notes.append(
            "The file is not UTF-8, so it was read as Windows-1252. "
            f"If letters look wrong, give {option('encoding')}."
        )
    return table


def _likeliest_dialect(head: str, expect: Sequence[str]) -> dict[str, Any]:
    candidates = []
    for delimiter in _DELIMITERS:
        rows: list[list[str]] = []
        with suppress(csv.Error):  # the full parse will report it
            reader = csv.reader(io.StringIO(head, newline=""), delimiter=delimiter)
            rows.extend(islice(reader, HEAD_ROWS))
        header = likeliest_header(rows, expect)
        names = rows[header.row] if header else []
        is_spaced = len(names) > 1 and all(name.startswith(" ") for name in names[1:])
        if is_spaced:  # quotes after the spaces were not seen as quotes
            rows = [[cell.strip(' "') for cell in row] for row in rows]
            header = likeliest_header(rows, expect)
        merit = (header.names_found, header.width > 1, header) if header else ()
        candidates.append((merit, {"delimiter": delimiter, "skipinitialspace": is_spaced}))
    return max(candidates, key=lambda candidate: candidate[0])[1]


def _read_rows(
    text: str, dialect: dict[str, Any], expect: Sequence[str]
) -> tuple[list[list[str]], list[str]]:
    """The rows, and a note if quote marks leave a doubt about where one ends."""
    rows = _parse(text, dialect)
    has_long_cells = '"' in text and len(text.splitlines()) > len(rows)
    if not (has_long_cells and (joined := joined_rows(rows, dialect["delimiter"], expect))):
        return rows, []
    fault = f"quote marks join {joined.lines:,} lines that look like rows"
    cure = 'if the marks are text, quote each such cell and double its mark, as in "12"" pizza"'
    if not joined.is_likely:
        return rows, [f"Read row {joined.row} as one row, though {fault}; {cure}."]
    if dialect["delimiter"] != "\t":
        raise InputError(f"row {joined.row}: {fault}; {cure}; if not, save the table as xlsx")
    note = f"Read all quote marks as text; otherwise row {joined.row} would swallow later rows."
    return _parse(text, dialect | {"quoting": csv.QUOTE_NONE}), [note]


def _parse(text: str, dialect: dict[str, Any]) -> list[list[str]]:
    rows: list[list[str]] = []
    reader = csv.reader(io.StringIO(text, newline=""), strict=True, **dialect)
    usual_limit = csv.field_size_limit(_LONGEST_CELL)
    try:
        rows.extend(islice(reader, MAX_ROWS + HEAD_ROWS + 1))
    except csv.Error:
        if dialect["delimiter"] == "\t" and "quoting" not in dialect:
            # Many programs write tab-separated text with no quoting at all.
            return _parse(text, dialect | {"quoting": csv.QUOTE_NONE})
        raise InputError(
            f"row {len(rows) + 1}: a cell opens with a quote mark but does not end with one; "
            'inside a quoted cell, write a quote mark as ""'
        ) from None
    finally:
        csv.field_size_limit(usual_limit)
    require_row_count(len(rows) - HEAD_ROWS)
    return rows
