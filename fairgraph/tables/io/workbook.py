"""Reading spreadsheets: xlsx, and the older and open kinds that calamine also knows."""

import io
import zlib
from collections.abc import Callable
from decimal import Decimal
from functools import cache, partial
from typing import Any
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from fairgraph.errors import InputError, did_you_mean
from fairgraph.tables.cells import fold, some_of
from fairgraph.tables.flag_names import option
from fairgraph.tables.io.layout import HEAD_ROWS, lay_out, likeliest_header
from fairgraph.tables.io.sheet_limits import require_unzipped_size
from fairgraph.tables.io.sheet_marks import UNCALCULATED, Marks, padded, read_marks, read_ods_marks
from fairgraph.tables.table import Reading, Sheet
from fairgraph.wording import plural

# What a damaged, encrypted or oddly packed archive raises.
_DAMAGE = (BadZipFile, zlib.error, EOFError, RuntimeError, ParseError, LookupError, ValueError)
_RECALCULATE = "open the workbook in a spreadsheet, recalculate it and save it"


def read_workbook(data: bytes, reading: Reading) -> Sheet:
    """Read the sheet with a given name, or else the one that has the expected columns."""
    try:
        marks_of = _marks_reader(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = _candidates(book, reading.sheet)
        marks_by_name = {name: marks_of(name) for name in names}  # before calamine opens a sheet
        chosen = _likeliest(list(map(book.get_sheet_by_name, names)), reading)
    except InputError:
        raise
    except (CalamineError, *_DAMAGE) as error:
        raise InputError(f"cannot be read as a spreadsheet: {error}") from None
    marks = marks_by_name[chosen.name]
    known = marks or Marks()
    sheet = lay_out(_rows(chosen, known.faults), reading, None, known.hidden_columns)
    if not reading.sheet and len(book.sheet_names) > 1:
        switch = reading.advice(f"; {option('sheet')} chooses another")
        sheet.notes.insert(0, f"Read the sheet {chosen.name!r}{switch}.")
    if marks is None:
        sheet.notes.append(
            "The workbook is not xlsx, so any hidden rows and columns were taken as visible, "
            "and any error cells as empty."
        )
    else:
        _require_calculated(sheet, marks, reading)
        _apply_formats(sheet, marks, reading)
        _note_hidden_rows(sheet, marks, reading)
    sheet.needs_mark = True
    return sheet


def _marks_reader(data: bytes) -> Callable[[str], Marks | None]:
    """From a sheet's name to its marks, which only xlsx and ods give away."""
    if data.startswith(b"PK"):
        archive = ZipFile(io.BytesIO(data))
        require_unzipped_size(archive)
        if "xl/workbook.xml" in archive.namelist():
            return partial(read_marks, archive)
        if "content.xml" in archive.namelist():
            return read_ods_marks(archive).get
    return lambda name: None


def _candidates(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    names = book.sheet_names
    if not wanted:
        visible = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        return visible or names
    if found := [name for name in names if fold(name) == fold(wanted)]:
        return found[:1]
    hint = did_you_mean(wanted, names) or f"; the sheets are {some_of(names)}"
    raise InputError(f"there is no sheet {wanted!r}{hint}")


def _likeliest(sheets: list[CalamineSheet], reading: Reading) -> CalamineSheet:
    candidates = []
    for sheet in sheets:
        if header := likeliest_header(_cells(sheet, nrows=HEAD_ROWS), reading.header_names):
            candidates.append(((header.names_found, header.has_number_below), sheet))
    if not candidates:
        raise InputError("is empty")
    best = max(merit for merit, _ in candidates)
    sheets = [sheet for merit, sheet in candidates if merit == best]
    if len(sheets) > 1 and best[0]:
        names = some_of([sheet.name for sheet in sheets])
        switch = reading.advice(f"; choose one with {option('sheet')}")
        raise InputError(f"the sheets {names} all have these columns{switch}")
    return max(sheets, key=lambda sheet: sheet.height)


def _cells(sheet: CalamineSheet, **options: Any) -> list[list[Any]]:
    """A sheet's rows. One number that no date or duration can hold stops calamine."""
    try:
        return sheet.to_python(**options)
    except BaseException as error:
        # A panic in Rust arrives as a class that cannot be imported.
        if not isinstance(error, OverflowError) and type(error).__name__ != "PanicException":
            raise
    raise InputError(
        f"a cell of the sheet {sheet.name!r} is formatted as a duration or a date, but its number "
        "is too large for one; correct it, or format it as a number"
    )


def _rows(sheet: CalamineSheet, faults: dict[tuple[int, int], str]) -> list[list[Any]]:
    """The rows from the first. A cell merged down a column belongs to each row that it spans."""
    rows = _cells(sheet, skip_empty_area=False)
    for (down, across), fault in faults.items():
        if down < len(rows) and across < len(rows[down]):
            rows[down][across] = fault
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row) and any(cell != "" for cell in row):
                row[left] = rows[top][left]
    return rows


def _require_calculated(sheet: Sheet, marks: Marks, reading: Reading) -> None:
    """A formula with no value is an error in a column that is used, and gets a note in others."""
    used = {index for name in reading.header_names for index in sheet.matches(name)}
    for index in sorted({at for (_, at), fault in marks.faults.items() if fault == UNCALCULATED}):
        if index >= len(sheet.header):
            continue
        rows = (sheet.column(index) == UNCALCULATED).nonzero()[0]
        if len(rows):
            fault = (
                f"formulas of the column {sheet.header[index]!r} were never calculated, "
                f"beginning with {sheet.place(rows[0])}; {_RECALCULATE}"
            )
            if index in used or not reading.header_names:
                raise InputError(f"the {fault}")
            sheet.notes.append(f"The {fault}.")
    if zeros := [row + 1 for row, index in marks.doubtful_zeros if index in used]:
        sheet.notes.append(
            f"Read {plural(len(zeros), 'formula')} as 0, beginning with row {zeros[0]}, though "
            f"the workbook awaits calculation; to be sure, {_RECALCULATE}."
        )


def _apply_formats(sheet: Sheet, marks: Marks, reading: Reading) -> None:
    """An id keeps its zeros. Beside the text 95%, a number shown as 40% becomes that text."""
    if not marks.formats:
        return
    score = sheet.find(reading.expect[0]) if reading.expect else None
    row_of = {number - 1: row for row, number in enumerate(sheet.row_numbers)}
    has_percent = cache(lambda index: any("%" in str(cell) for cell in sheet.column(index)))
    for (down, index), code in marks.formats.items():
        if down not in row_of or index >= len(sheet.header):
            continue
        cells, row = sheet.column(index), row_of[down]
        if type(number := cells[row]) not in (int, float):
            continue
        if code.endswith("%") and has_percent(index):
            cells[row] = f"{Decimal(repr(number)).scaleb(2):f}%"
        elif index != score and number >= 0 and number % 1 == 0:
            cells[row] = padded(int(number), code) or number


def _note_hidden_rows(sheet: Sheet, marks: Marks, reading: Reading) -> None:
    if rows := [number for number in sheet.row_numbers if number - 1 in marks.hidden_rows]:
        skip = option("skip_rows", ",".join(map(str, rows)) if len(rows) <= 20 else None)
        switch = reading.advice(f"; {skip} leaves such rows out")
        sheet.notes.append(
            f"Kept {plural(len(rows), 'row')} that the sheet hides or filters out, beginning "
            f"with row {rows[0]}{switch}."
        )
