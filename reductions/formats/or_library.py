"""Set cover in the format of Beasley's OR-Library, whose rows are elements and columns sets."""

import re
from collections.abc import Iterator
from contextlib import suppress

from fairgraph.errors import InputError
from fairgraph.files import naming
from reductions.formats.lines import MAX_VERTICES, Note, count, integer, records, require_weights
from reductions.problems import Hypergraph

_CLOSING_NUMBER = re.compile(r"\n[ \t]*\n([0-9]{1,18})\Z")


def parse_or_library(text: str, note: Note) -> Hypergraph:
    """Read the sets as hyperedges. They are numbered from 1, and line breaks mean nothing.

    The file gives the numbers of elements and sets, a cost for each set, and then for each element
    how many sets hold it, and which.

    >>> parse_or_library("2 3\\n1 1 1\\n2 1 3\\n1 3", print)
    Hypergraph(vertices=2, edges=((0,), (), (0, 1)))
    """
    try:
        return _by_element(text, note)
    except InputError:
        if _is_by_set(text):
            raise InputError(
                "lists each set's cost and elements in turn, as the OR-Library's rail files do; "
                "that column-wise form is not read, only the one that lists each element's sets"
            ) from None
        raise


def _is_by_set(text: str) -> bool:
    """Whether, after the two counts, each set has a cost, a length and so many elements."""
    fields = [field for _, line in records(text) for field in line]
    if len(fields) < 2 or not all(field.isdecimal() and len(field) < 19 for field in fields):
        return False
    elements, sets, *numbers = map(int, fields)
    start = 0
    for _ in range(sets):
        if start + 2 > len(numbers):
            return False
        end = start + 2 + numbers[start + 1]
        if not all(1 <= element <= elements for element in numbers[start + 2 : end]):
            return False
        start = end
    return start == len(numbers)


def split_off_size(text: str) -> tuple[str, int | None]:
    """The text without the K that we write after it, and that K if it is there.

    The format has no comments, and other readers stop at its end. So K stands last, on its own
    after a blank line. A file that needs that number to be whole keeps it.
    """
    if found := _CLOSING_NUMBER.search(text):
        with suppress(InputError):
            _by_element(text[: found.start()], lambda remark: None)
            return text[: found.start()], int(found[1])
    return text, None


def _by_element(text: str, note: Note) -> Hypergraph:
    fields = ((f"line {number}", field) for number, line in records(text) for field in line)
    elements, sets = (_count(fields, what, MAX_VERTICES) for what in ("elements", "sets"))
    costs = set()
    for _ in range(sets):
        place, cost = _next(fields, f"the costs of all {sets:,} sets")
        with naming(place):
            require_weights([cost])
        costs.add(float(cost.replace(",", ".")))
    members: list[list[int]] = [[] for _ in range(sets)]
    for element in range(elements):
        what = f"sets that hold element {element + 1}"
        for _ in range(_count(fields, what, sets)):
            place, field = _next(fields, f"the last of the {what}")
            with naming(place):
                if not 1 <= (number := integer(field)) <= sets:
                    raise InputError(f"there is no set {number}; they are 1 to {sets}")
            members[number - 1].append(element)
    if extra := next(fields, None):
        raise InputError(f"{extra[0]}: is past the {elements:,} elements that the file promises")
    if costs - {1}:
        note("costs are ignored: each set counts as one")
    return Hypergraph.numbered(elements, members, first=1)


def _next(fields: Iterator[tuple[str, str]], what: str) -> tuple[str, str]:
    if (found := next(fields, None)) is None:
        raise InputError(f"ends before {what}")
    return found


def _count(fields: Iterator[tuple[str, str]], what: str, most: int) -> int:
    place, field = _next(fields, f"the number of {what}")
    with naming(place):
        return count(field, what, most)
