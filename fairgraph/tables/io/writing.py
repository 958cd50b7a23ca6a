"""Writing a table as CSV, TSV or xlsx, so that every cell stays what it was."""

import codecs
import datetime
import io
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, write_file
from fairgraph.model.scores import Indices
from fairgraph.tables.cells import cell_text
from fairgraph.tables.columns.numerals import is_number
from fairgraph.tables.table import Columns
from fairgraph.wording import plural

_OTHER_KINDS = {".xls", ".xlsm", ".xlsb", ".ods", ".parquet", ".html", ".htm", ".pdf", ".gz"}
_FORMULA_SIGNS = "=+-@＝＋－＠"
_MAY_BE_FORMULA = re.compile(rf"\0\s*[{re.escape(_FORMULA_SIGNS)}]")
_BLOCK_ROWS = 2000
_LONGEST_SHOWN = 2000
_SHEET_ROWS, _SHEET_COLUMNS, _SHEET_CHARACTERS = 1_048_576, 16_384, 32_767
# Numerals that a spreadsheet shows just as they were typed, once they are numbers.
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,10}")
_PLAIN_DECIMAL = re.compile(r"(?=.{3,11}$)-?(0(?!\.0000)|[1-9][0-9]*)\.[0-9]*[1-9]")
_TIME_FORMATS = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}


class Arrangement(NamedTuple):
    """Some rows of a table in a new order, with new columns in front. Nothing is copied."""

    source: Columns
    rows: Indices
    leading: Mapping[str, Indices]

    @property
    def header(self) -> list[str]:
        return [*self.leading, *self.source.full_header]

    def blocks(self) -> Iterator[list[list[Any]]]:
        """The header and then a few rows at a time, as columns. That leaves the loops to C."""
        yield [[name] for name in self.header]
        for start in range(0, len(self.rows), _BLOCK_ROWS):
            block = slice(start, start + _BLOCK_ROWS)
            fronts = [cells[block].tolist() for cells in self.leading.values()]
            yield fronts + self.source.full_columns(self.rows[block])

    def shown(self) -> list[list[str]]:
        """The header and each row as text for people to see, so without the hidden columns."""
        hidden = {len(self.leading) + index for index in self.source.hidden}
        texts = (
            [cell_text(c) for i, c in enumerate(line) if i not in hidden] for line in self.lines()
        )
        return [
            [c if len(c) <= _LONGEST_SHOWN else c[:_LONGEST_SHOWN] + "…" for c in line]
            for line in texts
        ]

    def lines(self) -> Iterator[Sequence[Any]]:
        """The header, then each row."""
        return (line for block in self.blocks() for line in zip(*block, strict=True))


def require_table_kind(path: FilePath) -> None:
    """Refuse a name that promises a kind of file which is not written here."""
    if (suffix := Path(path).suffix.lower()) in _OTHER_KINDS:
        raise InputError(f"{path}: cannot be written as {suffix}; use .csv, .tsv or .xlsx")


def write_table(path: FilePath, table: Arrangement) -> list[str]:
    """Write a table atomically, as the kind that the name ends in. Returns notes for the user."""
    require_table_kind(path)
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        with naming(path):
            content = _workbook(table)
        write_file(path, content)
        return []
    delimiter = table.source.delimiter or ","
    if suffix in (".tsv", ".tab"):
        delimiter = "\t"
    elif suffix == ".csv" and delimiter == "\t":
        delimiter = ","
    notes: list[str] = []
    parts = delimited_text(table, delimiter, notes)
    if table.source.needs_mark:  # which only the whole text can show to be needless
        text = b"".join(parts)
        parts = iter([b"" if text.isascii() else codecs.BOM_UTF8, text])
    write_file(path, parts)
    return notes


def delimited_text(table: Arrangement, delimiter: str, notes: list[str]) -> Iterator[bytes]:
    """The table in UTF-8, in parts. A cell that would open as a formula gets an apostrophe."""
    defused = 0
    marks = f'"\r\n{delimiter}'  # told to end its lines in LF, csv would not quote a CR
    needs_quotes = re.compile(f"[{re.escape(marks)}]").search
    for block in table.blocks():
        columns = list(map(_as_text, block))
        for cells in columns:
            joined = "\0" + "\0".join(cells)
            # Looking for one character at a time is many times quicker than a pattern.
            if any(sign in joined for sign in _FORMULA_SIGNS) and _MAY_BE_FORMULA.search(joined):
                defused += sum(map(_is_formula, cells))
                cells[:] = ["'" + cell if _is_formula(cell) else cell for cell in cells]
            if any(mark in joined for mark in marks):
                cells[:] = [_quoted(cell) if needs_quotes(cell) else cell for cell in cells]
        lines = "\n".join(map(delimiter.join, zip(*columns, strict=True))) + "\n"
        yield lines.encode("utf-8", "backslashreplace")
    if defused:
        notes.append(
            f"Put an apostrophe before {plural(defused, 'cell')} that a spreadsheet would run "
            "as a formula; an .xlsx output needs none."
        )


def _as_text(cells: list[Any]) -> list[str]:
    kinds = set(map(type, cells))
    # On integers repr gives what str does, in half the time.
    return cells if kinds == {str} else list(map(repr if kinds == {int} else cell_text, cells))


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


def _is_formula(cell: str) -> bool:
    text = cell.strip()
    if not text.startswith(tuple(_FORMULA_SIGNS)):
        return False
    return bool(text.strip(_FORMULA_SIGNS)) and not is_number(text) and text.lower() != "-inf"


class _AllDigits(float):
    """XlsxWriter formats a number to 16 digits, and it takes 17 to tell all doubles apart."""

    def __format__(self, _: str) -> str:
        return repr(self).removesuffix(".0").upper()


def _workbook(table: Arrangement) -> bytes:
    import xlsxwriter

    if len(table.rows) >= _SHEET_ROWS or len(table.header) > _SHEET_COLUMNS:
        raise InputError(
            f"a sheet holds {_SHEET_ROWS:,} rows and {_SHEET_COLUMNS:,} columns; write .csv instead"
        )
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    sheet = book.add_worksheet("ranking")
    formats = {kind: book.add_format({"num_format": form}) for kind, form in _TIME_FORMATS.items()}
    sheet.freeze_panes(1, 0)
    sheet.set_row(0, None, book.add_format({"bold": True}))
    for row, cells in enumerate(table.lines()):
        for column, cell in enumerate(cells):
            if row and (number := _as_number(cell, table.source.delimiter)) is not None:
                sheet.write_number(row, column, _AllDigits(number))
            elif isinstance(cell, bool):
                sheet.write_boolean(row, column, cell)
            elif type(cell) in formats and getattr(cell, "tzinfo", None) is None:
                sheet.write_datetime(row, column, cell, formats[type(cell)])
            else:
                _write_text(sheet, row, column, cell_text(cell))
    sheet.autofit()
    for index in (len(table.leading) + index for index in table.source.hidden):
        sheet.set_column(index, index, None, None, {"hidden": True})
    book.close()
    return stream.getvalue()


def _as_number(cell: object, delimiter: str | None) -> float | None:
    """The cell as a spreadsheet's number, if it is one and nothing would be lost."""
    if isinstance(cell, str):
        # Only text files leave it open whether a cell is a number. After ";", 1.234 may be 1234.
        forms = {None: [], ",": [_PLAIN_INTEGER, _PLAIN_DECIMAL]}.get(delimiter, [_PLAIN_INTEGER])
        return float(cell) if any(form.fullmatch(cell) for form in forms) else None
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    return cell if type(cell) is int and abs(cell) < 10**15 else None


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    if len(text) > _SHEET_CHARACTERS:
        raise InputError(
            f"row {row + 1} has a cell longer than a sheet's {_SHEET_CHARACTERS:,} characters; "
            "write .csv instead"
        )
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy this into the file as its own markup. In pieces, it is escaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    elif text:
        sheet.write_string(row, column, text)
