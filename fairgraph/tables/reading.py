"""Reading a table from a file of any ordinary kind."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, read_bytes
from fairgraph.tables.delimited import read_delimited
from fairgraph.tables.table import Table

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_SIGNATURES = {b"\x1f\x8b": "a gzip archive", b"%PDF-": "a PDF", b"PAR1\x15": "Parquet"}


def read_table(
    path: FilePath,
    *,
    expect: Sequence[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
) -> Table:
    """Read CSV, TSV or a spreadsheet, or standard input for ``-``. The content tells which.

    Parameters
    ----------
    expect
        Names of columns, the score's first. They tell the header from a title above it.
    sheet
        The sheet of a workbook. By default, the one with the expected columns.
    encoding
        For text that is not in UTF-8, UTF-16 or Windows-1252.
    """
    data = read_bytes(path)
    with naming(path), collector_paused():
        if data.startswith(_WORKBOOK_SIGNATURES):
            from fairgraph.tables.workbook import read_workbook

            return read_workbook(data, expect, sheet)
        for signature, kind in _OTHER_SIGNATURES.items():
            if data.startswith(signature):
                raise InputError(f"is {kind}; give the table as CSV, TSV or xlsx")
        if sheet:
            raise InputError("is text, so it has no sheets to choose from")
        return read_delimited(data, expect, encoding)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows hold no cycles, yet the collector would walk a million of them again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
