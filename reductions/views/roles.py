"""What a vertex of a gadget stands for, as far as its name tells: a variable, or a clause.

The names ``3``, ``-3``, ``"x3"``, ``"¬x3"``, ``"x3.7"`` and ``("lit", -3)`` belong to variable 3.
The names ``"C2"``, ``"2a"``, ``(2, -3)`` and ``("clause", 2, 0)`` belong to clause 2.

A wrong guess costs nothing but a less tidy drawing.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Literal, NamedTuple

from reductions.structures.lists import is_integer

_WORDS: dict[Literal["variable", "clause"], str] = {
    "variable": r"(?:[¬~!-]|not[ _]?|n)?(?:variable|literal|var|lit|row|pos|neg|x|v)",
    "clause": r"(?:clause|gate|cl|or|c|g)",
}


class Roles(NamedTuple):
    """The vertices of each variable and of each clause, in the order of their numbers."""

    variables: list[list[int]]
    clauses: list[list[int]]
    others: list[int]


def roles_of(labels: Sequence[Hashable]) -> Roles:
    """Sort a graph's vertices by their names.

    >>> roles_of(["T", "x1", "¬x1", ("clause", 0, "a"), ("clause", 0, "b")])
    Roles(variables=[[1, 2]], clauses=[[3, 4]], others=[0])
    """
    groups: dict[str, dict[int, list[int]]] = {kind: defaultdict(list) for kind in _WORDS}
    others = []
    for vertex, label in enumerate(labels):
        if role := _role(label):
            kind, number = role
            groups[kind][number].append(vertex)
        else:
            others.append(vertex)
    variables, clauses = ([group[n] for n in sorted(group)] for group in groups.values())
    return Roles(variables, clauses, others)


def _role(label: Hashable) -> tuple[str, int] | None:
    if is_integer(label):
        return "variable", abs(int(str(label)))
    text = " ".join(map(str, label)) if isinstance(label, tuple) else str(label)
    for kind, words in _WORDS.items():
        if found := re.match(rf"{words}[ _]?-?([0-9]{{1,9}})", text, re.IGNORECASE):
            return kind, int(found[1])
    if found := re.match(r"([0-9]{1,9})[^0-9]", text):
        return "clause", int(found[1])
    return None
