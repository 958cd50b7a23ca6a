"""What the line-based formats share: comments, numbers, and the counts that a header promises."""

import re
from collections.abc import Callable, Iterator
from typing import TypeAlias

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown

Note: TypeAlias = Callable[[str], None]

# Few bytes can promise many vertices, and no gadget for more than these could be built.
MAX_VERTICES = 2_000_000

_COMMENT = re.compile(r"^\s*c.*|[#%].*|\sc(\s.*|$)", re.IGNORECASE)
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, each with its number from 1."""
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            yield number, line.rstrip()


def records(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and lower-case fields, less comments, which begin with c, # or %.

    >>> list(records("c a triangle\\n\\nP edge 3 3\\ne 1\\t2  % the base"))
    [(3, ['p', 'edge', '3', '3']), (4, ['e', '1', '2'])]
    """
    for number, line in numbered_lines(text):
        if fields := _COMMENT.sub("", line).lower().split():
            yield number, fields


def integer(field: str) -> int:
    """Read a whole number of either sign."""
    if not _INTEGER.fullmatch(field):
        raise InputError(f"expected a whole number of at most 18 digits, not {shown(field)}")
    return int(field)


def count(field: str, what: str, most: int | None = None) -> int:
    """Read how many of something a header promises."""
    number = integer(field)
    if number < 0:
        raise InputError(f"the number of {what} cannot be {number}")
    if most is not None and number > most:
        raise InputError(f"{number:,} {what} are too many: the limit is {most:,}")
    return number


def vertex(field: str, vertices: int) -> int:
    """The index, from 0, of a vertex that a file numbers from 1."""
    number = integer(field)
    if not 1 <= number <= vertices:
        raise InputError(f"there is no vertex {number}; they are 1 to {vertices}")
    return number - 1


def is_number(field: str) -> bool:
    """Whether a field could be a weight."""
    try:
        float(field.replace(",", "."))
    except ValueError:
        return False
    return True


def require_weights(fields: list[str]) -> None:
    """Weights are ignored, but anything else in their place is a sign of another format."""
    for field in fields:
        if not is_number(field):
            raise InputError(f"expected a weight, not {shown(field)}")


def compare_counts(line: int, what: str, promised: int, listed: int, note: Note) -> None:
    """Too few suggests a file cut short, whose answer would be wrong. Too many are all read."""
    message = f"line {line}: promises {promised:,} {what}, but the file lists {listed:,}"
    if listed < promised:
        raise InputError(message)
    if listed > promised:
        note(f"{message}; all are read")
