"""Numbers as people type them: ``1,234.5``, ``1.234,5``, ``12 %``, ``(40)``, ``$5``.

One cell cannot say what ``1,234`` means, so a column is read as a whole. With every digit
replaced by 9, a million cells have a few dozen *shapes*, and only those are parsed.
"""

import re

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from fairgraph.tables.flag_names import option
from fairgraph.tables.table import Columns, Reading

MAX_LENGTH = 1000

_CURRENCIES = "$€£¥₹₩₽"
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "\u2212\u2013\u2019\u00a0\u2009\u202f\u3000", "--'    ", "\u200b\u200e\u200f\ufeff"
)
_TO_SHAPE = str.maketrans("012345678", "9" * 9)
_MISSING = re.compile(
    r"|[-—?.]|--|n\.?/?a\.?|null|none|nil|missing|<na>|\\n|[-+]?(nan|inf|infinity|∞)"
    r"|#(n/a|div/9!|value!|ref!|name\?|num!|null!|spill!|calc!|error!)",
    re.IGNORECASE,
)
DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}
# No number is grouped as 0,123 or 01,234, so such a mark is a decimal one.
_LEADING_ZERO = r"^[^\d\n]*0\d*{}"


def _number_shape(decimal: str) -> re.Pattern[str]:
    point, group = re.escape(decimal), f"[{_OTHER_MARK[decimal]}' ]"
    whole = rf"9+|9{{1,3}}(?:{group}999)+"
    if decimal == ".":
        whole += r"|99?(?:,99)+,999"  # lakhs and crores
    digits = rf"(?:(?:{whole})(?:{point}9*)?|{point}9+)"
    money = f"[{_CURRENCIES}]"
    amount = rf"{digits}(?:[eE][-+]?9+| ?%| ?{money})?|{money} ?{digits}"
    return re.compile(rf"[-+]?(?:{amount})|{money} ?-{digits}|\((?:{amount})\)")


_NUMBER_SHAPES = {decimal: _number_shape(decimal) for decimal in _OTHER_MARK}


def is_number(cell: str) -> bool:
    """Whether text is a number under either decimal mark."""
    shape = cell.strip().translate(_TO_ASCII).translate(_TO_SHAPE)
    return any(pattern.fullmatch(shape) for pattern in _NUMBER_SHAPES.values())


class AmbiguousMark(InputError):
    """The cells of some `rows` have a mark that may be a decimal one, or separate thousands."""

    rows: list[int]


def read_numerals(
    cells: list[str], table: Columns, reading: Reading, notes: list[str]
) -> list[str]:
    """A table's column of text as `float` and `Decimal` read it; ``nan`` where one is missing.

    >>> from fairgraph.tables import Table
    >>> read_numerals(["1.234,5", "7", "n/a"], Table([], [], [2, 3, 4], ";"), Reading(), [])
    ['1234.5', '7', 'nan']
    """
    column, decimal = _Column(cells, table, reading), reading.decimal
    column.require_one_unit()
    decimal = DECIMAL_MARKS[decimal] if decimal else column.decimal_mark(table.delimiter, notes)
    if (row := column.first_unreadable(decimal)) is not None:
        raise InputError(
            f"{column.quote(row)} is not a number with a decimal {_MARK_NAMES[decimal]}"
        )
    return column.plain(decimal)


class _Column:
    def __init__(self, cells: list[str], table: Columns, reading: Reading) -> None:
        self.cells, self.place = cells, table.place
        self.text = "\n".join(map(str.strip, cells))
        if self.text.count("\n") >= len(cells):
            self.text = "\n".join(cell.strip().replace("\n", "\r") for cell in cells)
        if not self.text.isascii():
            self.text = self.text.translate(_TO_ASCII)
        self.shapes = self.text.translate(_TO_SHAPE).split("\n")
        self.missing: set[str] = set()
        # The shapes of the numbers in order of first appearance, with the marks each allows.
        self.marks: dict[str, list[str]] = {}
        for shape in dict.fromkeys(self.shapes):
            if len(shape) > MAX_LENGTH:
                place = self.place(self.shapes.index(shape))
                raise InputError(f"{place}: a score is past the limit of {MAX_LENGTH:,} digits")
            # "absent" is a missing score, but "9O" may be a mistyped one.
            is_word = not any(map(str.isnumeric, shape))
            if _MISSING.fullmatch(shape) or (is_word and reading.drop_missing):
                self.missing.add(shape)
                continue
            self.marks[shape] = [m for m, form in _NUMBER_SHAPES.items() if form.fullmatch(shape)]
            if not self.marks[shape]:
                row = self.shapes.index(shape)
                skip = option("skip_rows", int(table.numbers[row]))
                drop = f", and {option('drop_missing', True)} all such rows" if is_word else ""
                advice = reading.advice(f"; {skip} leaves the row out{drop}")
                raise InputError(f"{self.quote(row)} is not a number{advice}")

    def quote(self, row: int) -> str:
        return f"{self.place(row)}: {shown(self.cells[row])}"

    def require_one_unit(self) -> None:
        """Is 50 beside 40% a half, or fifty? Only a bare zero is the same either way."""
        units = {
            next((sign for sign in "%" + _CURRENCIES if sign in shape), ""): shape
            for shape in reversed(self.marks)
        }
        rows = [self.shapes.index(shape) for unit, shape in units.items() if unit]
        if "%" in units and "" in units:
            bare = re.search(r"^[^%\n]*[1-9][^%\n]*$", self.text, re.MULTILINE)
            rows += [self.text.count("\n", 0, bare.start())] if bare else []
        if len(rows) > 1:
            first, second = sorted(rows[:2])
            raise InputError(
                f"{self.quote(first)} and {self.quote(second)} are in different units; "
                "write them all one way"
            )

    def first_unreadable(self, decimal: str) -> int | None:
        """A row that is no number with this decimal mark, if there is one."""
        for shape, marks in self.marks.items():
            if decimal not in marks:
                return self.shapes.index(shape)
        if _OTHER_MARK[decimal] in self.text:
            pattern = _LEADING_ZERO.format(re.escape(_OTHER_MARK[decimal]))
            if found := re.search(pattern, self.text, re.MULTILINE):
                return self.text.count("\n", 0, found.start())
        return None

    def decimal_mark(self, delimiter: str | None, notes: list[str]) -> str:
        """The decimal mark. It gets a note if the cells alone do not settle it."""
        not_point, not_comma = self.first_unreadable("."), self.first_unreadable(",")
        if not_point is not None and not_comma is not None:
            raise InputError(
                f"{self.quote(not_point)} has a decimal comma, but {self.quote(not_comma)} "
                "has a decimal point; write them all one way"
            )
        if not_point is not None:
            return ","
        marked = [shape for shape in self.marks if "." in shape or "," in shape]
        if not_comma is not None or not marked:
            return "."
        # Every mark has three digits after it, so it may as well separate thousands.
        row = self.shapes.index(marked[0])
        seen = {mark for shape in marked for mark in _OTHER_MARK if mark in shape}
        # If all the cells are alike, the two readings differ by a factor and rank the same.
        is_uniform = len(seen) == 1 and len(marked) == len(self.marks)
        if not is_uniform and (delimiter != "," or len(seen) > 1):
            error = AmbiguousMark(
                f"{self.quote(row)} is ambiguous: its mark may be a decimal mark or a thousands "
                f"separator; say which with {option('decimal', 'point')} "
                f"or {option('decimal', 'comma')}"
            )
            error.rows = [row for row, shape in enumerate(self.shapes) if shape in marked]
            raise error
        decimal = "," if delimiter == ";" and seen == {","} else "."
        if is_uniform and seen == {"."} and delimiter != ";":
            return decimal
        role = "a decimal mark" if decimal in seen else "a thousands separator"
        notes.append(
            f"Took the mark in scores like {shown(self.cells[row])} for {role}; "
            f"if it is not, give {option('decimal', _MARK_NAMES[_OTHER_MARK[decimal]])}."
        )
        return decimal

    def plain(self, decimal: str) -> list[str]:
        dropped = f"{_OTHER_MARK[decimal]}' ){_CURRENCIES}"
        text = self.text.translate(str.maketrans(f"{decimal}(", ".-", dropped))
        text = text.replace("%", "e-2")
        plain = self.cells if text == "\n".join(self.cells) else text.split("\n")
        if self.missing:
            pairs = zip(plain, self.shapes, strict=True)
            return ["nan" if shape in self.missing else cell for cell, shape in pairs]
        return plain
