"""What a cell says, apart from how it happened to be typed or stored."""

import datetime
import re
import unicodedata
from collections.abc import Collection
from fractions import Fraction
from typing import Any

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))
# A full stop after a word, or the ".0" that a data frame gives to whole numbers.
_IDLE_ENDING = re.compile(r"(?:(?<=[^\W\d])\.|(?<=\d)\.0+)$")
_NUMERIC = re.compile(r"\W*\d[\d\W]*(e[-+]?\d+)?", re.IGNORECASE)


def is_null(cell: Any) -> bool:
    """Whether a cell is None, NaN or a data frame's own mark for a missing value."""
    try:
        return cell is None or bool(cell != cell)
    except (TypeError, ArithmeticError):  # pandas' NA, and a signalling NaN
        return True
    except ValueError:  # an array
        return False


def cell_text(cell: object) -> str:
    """A cell as a spreadsheet would show it. Text stays as it is.

    >>> cell_text("007"), cell_text(7.0), cell_text(None)
    ('007', '7', '')
    """
    if isinstance(cell, str):
        return str(cell)
    if is_null(cell):
        return ""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16:
        return str(int(cell))
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(sep=" ")
    return str(cell)


def is_numeric(text: str) -> bool:
    """Whether text has digits and no words, as a number has however it is written."""
    return bool(_NUMERIC.fullmatch(text))


def tidy(text: str) -> str:
    """Text without stray spaces or invisible characters, and with its accents composed."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def text_shape(text: str) -> str:
    """Text with ``a`` for each run of letters and ``0`` for each run of digits.

    >>> text_shape("ab-17"), text_shape("Ann Lee")
    ('a-0', 'a a')
    """
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", tidy(text)))


def fold(text: str, *, exact_case: bool = False) -> str:
    """A key that is the same for all the spellings of one name or value.

    >>> fold(" Female. "), fold("2.0"), fold("C++")
    ('female', '2', 'c++')
    """
    key = tidy(text if text.isascii() else unicodedata.normalize("NFKC", text))
    key = key if exact_case else key.casefold()
    return _IDLE_ENDING.sub("", key) if "." in key else key


def are_ids(spellings: Collection[str]) -> bool:
    """Whether spellings that differ in letter case are different ids, and not one word.

    People write a word in lower case, in upper case or with a capital. One more way is a name's
    own, as in McDonald. Two more, or one among digits, are no accident of typing.

    >>> are_ids(["North", "NORTH"]), are_ids(["McKay", "mckay"]), are_ids(["aB3x", "Ab3X"])
    (False, False, True)
    """
    odd = {
        word
        for text in spellings
        for word in re.findall(r"[^\W_]+", text)
        if word not in (word.lower(), word.upper())
        and not (word == word.capitalize() and word.rstrip("0123456789").isalpha())
    }
    return len(set(map(str.casefold, odd))) < len(odd) or not all(map(str.isalpha, odd))


def name_key(text: str) -> str:
    """Like `fold`, for a column's name: ``age_band`` and ``Age band`` are the same."""
    return fold(text.replace("_", " ").replace("-", " "))


def some_of(names: list[str], most: int = 8) -> str:
    """The first few of some names, quoted, for a message."""
    quoted = ", ".join(repr(name[:40]) for name in names[:most])
    return quoted + (f" and {len(names) - most:,} more" if len(names) > most else "")


def percent(share: Fraction) -> str:
    """A share to a tenth of a percent, or finer, so that only all is 100% and only none is 0%.

    >>> percent(Fraction(3, 8)), percent(Fraction(1, 2)), percent(Fraction(99_996, 100_000))
    ('37.5%', '50%', '99.996%')
    """
    for digits in range(1, 10):
        rounded = round(100 * share, digits)
        if rounded not in (0, 100) or share in (0, 1):
            return f"{float(rounded):.{digits}f}".rstrip("0").rstrip(".") + "%"
    return "almost 100%" if rounded else "almost 0%"
