"""What calamine does not tell of an xlsx sheet: what it hides, its formulas and its formats."""

import io
import posixpath
import re
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from fairgraph.tables.io.sheet_limits import column_index, require_extent, xlsx_extent

UNCALCULATED = "#UNCALCULATED"

_MAY_HAVE_MARKS = re.compile(rb"""hidden=["'][1t]|t=["']e["']|[<:]f[ >/]|width=["']0["']""")
_HAS_NO_PLACE = re.compile(rb"[<:]c(?=[ >])(?![^>]*\br=)")
# A format that pads a whole number with zeros, such as 000, 00000-0000 or "ID"000.
_PIECE = re.compile(r'"([^"]*)"|\\(.)|([-/ ()])|(0)')
_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}
_TRUE = ("1", "true")


@dataclass
class Marks:
    """Rows and columns count from 0, and cells are given by both.

    Attributes
    ----------
    faults
        Errors such as ``#DIV/0!``, and `UNCALCULATED` for a formula that has no value yet.
    formats
        The number format of each cell that is padded with zeros or shown as a percentage.
    doubtful_zeros
        Formulas that store 0 where others store results, in a workbook that awaits calculation.
    """

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    doubtful_zeros: list[tuple[int, int]] = field(default_factory=list)


def read_marks(archive: ZipFile, sheet: str) -> Marks:
    """The marks of a sheet. One that claims too large an extent is refused."""
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    entry = next(e for e in book.iterfind("{*}sheets/{*}sheet") if e.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    target = {each.attrib["Id"]: each.attrib["Target"] for each in links}[link]
    xml = archive.read(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))
    require_extent(*xlsx_extent(xml))
    formats = _formats(archive, xml)
    if not (formats or _MAY_HAVE_MARKS.search(xml) or _HAS_NO_PLACE.search(xml)):
        return Marks()
    is_stale = any(each.get("fullCalcOnLoad") in _TRUE for each in book.iterfind("{*}calcPr"))
    return _marks(xml, formats, is_stale)


def _formats(archive: ZipFile, xml: bytes) -> dict[str, str]:
    """The number formats that matter, by the index of their style."""
    names = archive.namelist()
    if "xl/styles.xml" not in names:
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = _PERCENT_FORMATS | {e.get("numFmtId", ""): e.get("formatCode", "") for e in custom}
    used = [codes.get(e.get("numFmtId", ""), "") for e in styles.iterfind("{*}cellXfs/{*}xf")]
    # A percentage matters only beside one that was typed as text.
    texts = [xml, *(archive.read(name) for name in names if name.endswith("sharedStrings.xml"))]
    has_percent = any(re.search(rb"%\s*<", text) for text in texts)
    return {
        str(style): code
        for style, code in enumerate(used)
        if (has_percent and code.endswith("0%")) or ("00" in code and padded(0, code))
    }


def padded(number: int, code: str) -> str | None:
    """A whole number as a format shows it, or None if that does more than pad it with zeros.

    >>> padded(7, "000"), padded(1234, '"P"00'), padded(12345, "0000-00"), padded(7, "0.00")
    ('007', 'P1234', '0123-45', None)
    """
    pieces = _PIECE.findall(code := code.partition(";")[0])
    places = [at for at, piece in enumerate(pieces) if piece[3]]
    if _PIECE.sub("", code) or not places:
        return None
    texts, digits = list(map("".join, pieces)), list(str(number).zfill(len(places)))
    for at in reversed(places):
        texts[at] = digits.pop() if at > places[0] else "".join(digits)
    return "".join(texts)


def _marks(xml: bytes, formats: dict[str, str], is_stale: bool) -> Marks:
    marks, row, height, width, filled = Marks(), -1, 0, 0, 0
    zeros, calculated = [], set()
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "col" and (element.get("hidden") in _TRUE or element.get("width") == "0"):
            first, last = int(element.attrib["min"]), int(element.attrib["max"])
            marks.hidden_columns.append(range(first - 1, last))
        if tag != "row":
            continue
        # A row or cell that gives no position follows the one before it.
        row = int(element.attrib["r"]) - 1 if "r" in element.attrib else row + 1
        column, space = -1, element.tag.removesuffix("row")
        if element.get("hidden") in _TRUE:
            marks.hidden_rows.add(row)
        for cell in element:
            column = column_index(cell.attrib["r"]) if "r" in cell.attrib else column + 1
            if not len(cell):
                continue
            height, width, filled = max(height, row + 1), max(width, column + 1), filled + 1
            stored, kind = cell.findtext(f"{space}v"), cell.get("t")
            if kind == "e":
                marks.faults[row, column] = stored or ""
            elif cell.find(f"{space}f") is not None and kind != "inlineStr":
                # openpyxl stores no value. XlsxWriter stores 0, and asks for a calculation.
                if stored is None or (not stored and kind != "str"):
                    marks.faults[row, column] = UNCALCULATED
                elif is_stale and stored == "0":
                    zeros.append((row, column))
                else:
                    calculated.add(column)
            if code := formats.get(cell.get("s", "0")):
                marks.formats[row, column] = code
        element.clear()
    require_extent(height, width, filled)
    marks.faults |= {place: UNCALCULATED for place in zeros if place[1] not in calculated}
    marks.doubtful_zeros = [place for place in zeros if place[1] in calculated]
    return marks


def read_ods_marks(archive: ZipFile) -> dict[str, Marks]:
    """What each sheet of an OpenDocument spreadsheet hides. Too large an extent is refused."""
    sheets, marks = {}, Marks()
    row = columns = height = width = filled = 0
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        space, _, tag = element.tag.rpartition("}")
        across, down = (f"{space}}}number-{side}-repeated" for side in ("columns", "rows"))
        is_hidden = element.get(f"{space}}}visibility", "visible") != "visible"
        if tag == "table-column":
            span = range(columns, columns + int(element.get(across, 1)))
            columns = span.stop
            if is_hidden:
                marks.hidden_columns.append(span)
        elif tag == "table-row":
            rows = range(row, row + int(element.get(down, 1)))
            row, column = rows.stop, 0
            for cell in element:
                column += int(cell.get(across, 1))
                if len(cell) or any(key.endswith("}value-type") for key in cell.attrib):
                    height, width, filled = row, max(width, column), filled + 1
            require_extent(height, width, filled)
            if is_hidden and height == row:  # the rows have a value
                marks.hidden_rows.update(rows)
            element.clear()
        elif tag == "table":
            sheets[element.get(f"{space}}}name", "")] = marks
            marks = Marks()
            row = columns = height = width = filled = 0
    return sheets
