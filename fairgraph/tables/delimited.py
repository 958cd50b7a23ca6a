"""Reading CSV and its relatives: the encoding, the delimiter and the quotes."""

import codecs
import csv
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import decode
from fairgraph.tables.layout import HEAD_ROWS, lay_out, likeliest_header
from fairgraph.tables.table import MAX_ROWS, Table, require_row_count

_DELIMITERS = ",;\t|"
_HEAD_CHARACTERS = 1 << 20
_LONGEST_CELL = 1 << 30

_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|[\xc4-\xd1][\x80-\x90]|[\xe2-\xe9][\x80-\xbf]{2}")
# Western words hold an accent here and there. Other scripts fill whole words with high bytes.
_OTHER_SCRIPT = re.compile(
    rb"[\x80-\xff]{4,}|(?<![A-Za-z\x80-\xff])[\x81-\xff]{2,}(?![A-Za-z\x80-\xff])"
    rb"|(?:[\x81-\x9f][\x40-\xfc]){3,}"
)
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")


def read_delimited(data: bytes, expect: Sequence[str], encoding: str | None) -> Table:
    """Read the bytes of a text file. The delimiter is the one that shows the expected names."""
    require_row_count(data.count(b"\n") - HEAD_ROWS)
    legacy = None if encoding else _first_legacy_byte(data)
    if legacy is not None:
        _require_western(data, legacy)
    text = decode(data, encoding)
    dialect = _likeliest_dialect(text[:_HEAD_CHARACTERS], expect)
    table = lay_out(_parse(text, dialect), expect, dialect["delimiter"])
    is_marked = data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    table.needs_mark = (is_marked or legacy is not None) and not text.isascii()
    if legacy is not None:
        table.notes.append(
            "The file is not UTF-8, so it was read as Windows-1252. "
            "If letters look wrong, give --encoding."
        )
    return table


def _first_legacy_byte(data: bytes) -> int | None:
    """Where a file in a one-byte code page first fails to be UTF-8."""
    if b"\0" in data[:4096] or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return None
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        return error.start
    return None


def _require_western(data: bytes, start: int) -> None:
    """Refuse bytes that Windows-1252 would turn into nonsense."""
    line = data.count(b"\n", 0, start) + 1
    sample = data[max(0, start - 100_000) : start + 100_000]
    high = len(_HIGH_BYTE.findall(sample))
    in_utf8 = sum(map(len, _UTF8_LETTER.findall(sample)))
    if data.startswith(codecs.BOM_UTF8) or 2 * in_utf8 > high:
        raise InputError(
            f"line {line} is not in the UTF-8 encoding, though other lines are; retype its "
            "accented letters, or give --encoding"
        )
    if 2 * sum(map(len, _OTHER_SCRIPT.findall(sample))) > high:
        from charset_normalizer import from_bytes

        guess = from_bytes(sample).best()
        example = f", perhaps {guess.encoding}" if guess else ""
        raise InputError(
            f"line {line} is in neither UTF-8 nor Windows-1252; save the file as UTF-8, "
            f"or name its code page with --encoding{example}"
        )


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
