"""Lists of whole numbers, parted by spaces, line breaks, commas or semicolons."""

import re

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown
from reductions.formats.lines import numbered_lines

_COMMENT = re.compile(r"[#%].*")
_NUMBER = re.compile(r"[-+]?[0-9]+")
_GROUPED = re.compile(r"[-+]?[0-9]{1,3}(,[0-9]{3})+")
# Python reads no longer number from text.
_MAX_DIGITS = 4300


def parse_numbers(text: str) -> list[int]:
    """Read every number. The whole list may stand in brackets, and # or % begins a comment.

    >>> parse_numbers("# weights\\n[3, 5,\\n -7]")
    [3, 5, -7]
    """
    numbers = []
    lines = [(number, _COMMENT.sub("", line)) for number, line in numbered_lines(text)]
    for number, line in lines:
        with naming(f"line {number}"):
            numbers += _numbers_in(line.strip(" \t[]").replace("−", "-"))
    return numbers


def _numbers_in(line: str) -> list[int]:
    for word in re.split(r'[\s;"]+', line):
        if _GROUPED.fullmatch(word.rstrip(",")):
            raise InputError(
                f"{shown(word)} may be one number or several; "
                "drop its commas, or put a space after each"
            )
    fields = re.findall(r'[^\s,;"]+', line)
    for field in fields:
        if not _NUMBER.fullmatch(field) or len(field) > _MAX_DIGITS:
            raise InputError(
                f"expected a whole number of at most {_MAX_DIGITS:,} digits, not {shown(field)}"
            )
    return list(map(int, fields))
