"""Reading CSV and its relatives: the encoding, the delimiter and the quotes."""

import codecs
import csv
import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from fairgraph.decoding import decode, is_windows_1252
from fairgraph.errors import InputError
from fairgraph.tables.cells import is_numeric, name_key
from fairgraph.tables.flag_names import option
from fairgraph.tables.io.layout import HEAD_ROWS, lay_out, likeliest_header
from fairgraph.tables.table import MAX_COLUMNS, Reading, Sheet, require_row_count

_DELIMITERS = ",;\t|"
_HEAD_CHARACTERS = 1 << 20
_LONGEST_CELL = 1 << 30
_QUOTING = 'if a quote mark is text, quote its cell and double the mark, as in "12"" pizza"'


class _StrayQuote(InputError):
    """A quote mark that was probably meant as text."""


def read_delimited(data: bytes, reading: Reading) -> Sheet:
    """Read the bytes of a text file. The delimiter is the one that shows the expected names."""
    require_row_count(data.count(b"\n") - HEAD_ROWS)
    is_legacy = not reading.encoding and is_windows_1252(data, option("encoding"))
    text = decode(data, reading.encoding)
    notes: list[str] = []
    usual_limit = csv.field_size_limit(_LONGEST_CELL)
    try:
        dialect, header = _likeliest_dialect(text[:_HEAD_CHARACTERS], reading.header_names)
        sheet = lay_out(_rows(text, dialect, header, reading, notes), reading, dialect["delimiter"])
    except _StrayQuote as fault:
        if dialect["delimiter"] != "\t":
            raise InputError(f"{fault}; {_QUOTING}") from None
        # Many programs write tab-separated text with no quoting at all.
        notes = [f"Read all quote marks as text, because of {fault}."]
        dialect["quoting"] = csv.QUOTE_NONE
        sheet = lay_out(_rows(text, dialect, header, reading, notes), reading, "\t")
    finally:
        csv.field_size_limit(usual_limit)
    if notes:
        sheet.notes.append(notes[0])  # one case shows the reader what to look for
    is_marked = data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    sheet.needs_mark = (is_marked or is_legacy) and not text.isascii()
    if is_legacy:
        sheet.notes.append(
            "The file is not UTF-8, so it was read as Windows-1252. "
            f"If letters look wrong, give {option('encoding')}."
        )
    return sheet


def _likeliest_dialect(head: str, expect: Sequence[str]) -> tuple[dict[str, Any], list[str]]:
    """The arguments of `csv.reader`, and the header that they show."""
    candidates = []
    for delimiter in _DELIMITERS:
        rows: list[list[str]] = []
        with suppress(csv.Error):  # the full parse will report it
            reader = csv.reader(io.StringIO(head, newline=""), delimiter=delimiter)
            rows.extend(row[:MAX_COLUMNS] for row in islice(reader, HEAD_ROWS))
        header = likeliest_header(rows, expect)
        names = rows[header.row] if header else []
        is_spaced = len(names) > 1 and all(name.startswith(" ") for name in names[1:])
        if is_spaced:  # quotes after the spaces were not seen as quotes
            rows = [[cell.strip(' "') for cell in row] for row in rows]
            header = likeliest_header(rows, expect)
        merit = (header.names_found, header.width > 1, header) if header else ()
        dialect = {"delimiter": delimiter, "skipinitialspace": is_spaced}
        candidates.append((merit, dialect, rows[header.row] if header else []))
    _, dialect, names = max(candidates, key=lambda candidate: candidate[0])
    return dialect, names


def _rows(
    text: str, dialect: dict[str, Any], header: list[str], reading: Reading, notes: list[str]
) -> Iterator[list[str]]:
    """The rows. Two stray quote marks make one cell of all between them, so watch for that."""
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="")
    reader, number, line = csv.reader(lines, strict=True, **dialect), 0, 0
    try:
        for number, row in enumerate(reader, 1):
            if reader.line_num > line + 1 and number not in reading.keep_rows:
                alike, joined = _lines_like_rows(row, dialect["delimiter"], header, reading)
                fault = f"quote marks join {joined:,} lines that look like rows"
                if alike == joined > 1:
                    keep = option("keep_rows", number)
                    raise _StrayQuote(f"row {number}: {fault} ({keep} reads them as one)")
                if alike > 1:
                    notes.append(f"Read row {number} as one row, though {fault}; {_QUOTING}.")
            line = reader.line_num
            yield row
    except csv.Error:
        fault = "a cell opens with a quote mark but does not end with one"
        raise _StrayQuote(f"row {number + 1}: {fault}") from None


def _lines_like_rows(
    row: list[str], delimiter: str, header: list[str], reading: Reading
) -> tuple[int, int]:
    """How many of a row's lines have a cell for each column and a score, and how many it has."""
    # The cells of one line were quoted on purpose, so their delimiters divide nothing.
    cells = (cell if {"\n", "\r"} & set(cell) else cell.replace(delimiter, "") for cell in row)
    lines = [line.split(delimiter) for line in delimiter.join(cells).splitlines() if line]
    full = [line for line in lines if len(line) == len(header)]
    # People hardly type tabs in a cell, so in a TSV the number of cells is sign enough.
    if len(full) < 2 or (delimiter == "\t" and len(header) > 1):
        return len(full), len(lines)
    scores = list(range(len(header)))
    if reading.expect:
        scores = [at for at in scores if name_key(header[at]) == name_key(reading.expect[0])]
    return sum(any(is_numeric(line[at]) for at in scores) for line in full), len(lines)
