"""Places for the nodes, as comments in a DIMACS file: ``c place NODE X Y``."""

import re
from collections.abc import Hashable

from fairgraph.errors import InputError
from fairgraph.views.drawing.placing import Positions

# Any other comment that begins with the word is prose.
_PLACE = re.compile(r"\s*c\s+place\s+(\d{1,9})\s+([-+.\d]\S*)\s+([-+.\d]\S*)\s*", re.IGNORECASE)


def read_places(text: str) -> dict[Hashable, tuple[float, float]]:
    """The places that a file's comments give.

    >>> read_places("c place 1 0 2.5\\nc place orders by noon\\np max 2 0\\n")
    {1: (0.0, 2.5)}
    """
    places: dict[Hashable, tuple[float, float]] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if found := _PLACE.fullmatch(line):
            try:
                places[int(found[1])] = float(found[2]), float(found[3])
            except ValueError:
                raise InputError(f"line {number}: a place is two numbers, such as 1.5 -2") from None
    return places


def place_comments(positions: Positions) -> list[str]:
    """The text of a comment for each node."""
    return [f"place {node} {x:g} {y:g}" for node, (x, y) in positions.items()]
