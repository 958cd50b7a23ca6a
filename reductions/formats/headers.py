"""Whether the first line of an edge list is an edge, the columns' names or a pair of counts."""

import re
from typing import TypeAlias

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from reductions.formats.lines import MAX_VERTICES, is_number

Table: TypeAlias = list[list[str]]

# The way out of every doubt about what a file holds.
NAME_THE_ENDS = "put a line that names the columns source and target at the top"

_END_NAMES = (("source", "target"), ("from", "to"), ("src", "dst"))
_COLUMN_NAME = re.compile(
    r"(source|target|from|to|src|dst|dest|destination|origin|head|tail|start|end|node|vertex|id"
    r"|person|friend|user|follower|followee|parent|child|name|neighbou?r)[ _]?(node|id|[12ab])*",
    re.IGNORECASE,
)
_ROW_NAME = re.compile(r"(edge|row)?[ _]?(id|index|no|number)?", re.IGNORECASE)
_NATURAL = re.compile(r"0|[1-9][0-9]{0,14}")


def named_ends(header: list[str]) -> tuple[int, int] | None:
    """Where a header names the two ends beyond doubt. Gephi and pandas put a column before them."""
    names = [name.casefold() for name in header]
    for one, other in _END_NAMES:
        if one in names and other in names:
            return names.index(one), names.index(other)
    return None


def guessed_ends(table: Table) -> tuple[int, int] | None:
    """The columns of the ends, if the first row has usual names, or words above numbers."""
    header, *body = table
    if len(header) > 2 and _ROW_NAME.fullmatch(header[0]) and not any(map(is_number, header)):
        if [name.casefold() for name in header[1:3]] == ["u", "v"] or _are_usual(header[1:3]):
            return 1, 2
        raise InputError(
            f"cannot tell which of the columns {shown(header)} are an edge's ends; "
            "name those two source and target"
        )
    if len(header) < 2:
        return None
    first, later = header[:2], [end for fields in body for end in fields[:2]]
    if _are_usual(first) and not any(map(_COLUMN_NAME.fullmatch, later)):
        return 0, 1
    if later and all(map(is_number, later)) and not any(map(is_number, first)):
        return 0, 1
    return None


def _are_usual(names: list[str]) -> bool:
    return all(map(_COLUMN_NAME.fullmatch, names))


def could_be_header(table: Table) -> bool:
    """Whether the first row's ends are words that no other row has."""
    first, later = table[0][:2], {end for fields in table[1:] for end in fields[:2]}
    return bool(later) and later.isdisjoint(first) and not any(map(is_number, first))


def could_be_counts(table: Table) -> bool:
    """Whether the first row is two whole numbers, and one counts the other rows or some are longer.

    No vertex may be above both, since one would be the number of vertices.
    """
    first, *body = table
    ends = [end for fields in body for end in fields[:2]]
    if len(first) != 2 or len(body) < 2 or not all(map(_NATURAL.fullmatch, [*first, *ends])):
        return False
    fits = max(map(int, ends)) <= max(map(int, first))
    return fits and (str(len(body)) in first or any(fields[2:] for fields in body))


def counted_vertices(table: Table) -> range | None:
    """The vertices, if the first row is 'VERTICES EDGES' and the other rows bear that out."""
    first, *body = table
    if len(first) == 3 and first[0] == first[1]:  # Matrix Market gives rows, columns and entries
        first = first[1:]
    later = {end for fields in body for end in fields[:2]}
    if len(first) != 2 or not later or not all(map(_NATURAL.fullmatch, [*first, *later])):
        return None
    (count, edges), lowest = map(int, first), int("0" not in later)
    vertices = range(lowest, lowest + count)
    if edges != len(body) or count > MAX_VERTICES or max(map(int, later)) not in vertices:
        return None
    if 2 * len(later) < count:  # mostly isolated vertices: likelier a coincidence
        return None
    if len(table[0]) == 2 and later.issuperset(first):
        raise InputError(
            f"may be an edge, or count {count} vertices and {edges} edges; if it is an edge, "
            f"{NAME_THE_ENDS}, and if not, remove it or use the DIMACS format"
        )
    return vertices
