"""Opening a table: a data frame, or a file of any ordinary kind."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from fairgraph.errors import InputError
from fairgraph.files import naming, read_bytes
from fairgraph.tables.cells import some_of
from fairgraph.tables.io.delimited import read_delimited
from fairgraph.tables.io.frames import as_columns
from fairgraph.tables.table import Columns, Reading, Sheet, pick
from fairgraph.wording import plural

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_SIGNATURES = {b"\x1f\x8b": "a gzip archive", b"%PDF-": "a PDF", b"PAR1\x15": "Parquet"}


@contextmanager
def opened(table: object, reading: Reading) -> Iterator[Columns]:
    """Open a file, a frame or a dict of columns. Within the block, an error names the file."""
    if isinstance(table, str | os.PathLike):
        data = read_bytes(table)
        with naming(table):
            yield read_sheet(data, reading)
    else:
        yield as_columns(table)


def read_sheet(data: bytes, reading: Reading) -> Sheet:
    """Read CSV, TSV or a spreadsheet. The content tells which."""
    if data.startswith(_WORKBOOK_SIGNATURES):
        from fairgraph.tables.io.workbook import read_workbook

        return _without_unused_columns(read_workbook(data, reading))
    for signature, kind in _OTHER_SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"is {kind}; give the table as CSV, TSV or xlsx")
    if reading.sheet:
        raise InputError("is text, so it has no sheets to choose from")
    return _without_unused_columns(read_delimited(data, reading))


def _without_unused_columns(sheet: Sheet) -> Sheet:
    used = [
        index
        for index, name in enumerate(sheet.header)
        if name.strip() or any(str(cell).strip() for cell in sheet.columns[index])
    ]
    sheet.header, sheet.columns = pick(sheet.header, used), pick(sheet.columns, used)
    sheet.hidden = [used.index(index) for index in sheet.hidden if index in used]
    if sheet.hidden:
        sheet.notes.append(
            f"The sheet hides {plural(len(sheet.hidden), 'column')}, "
            f"{some_of(pick(sheet.header, sheet.hidden))}: left out of the screen and the report, "
            "but kept in an output table, where only .xlsx can hide it."
        )
    return sheet
