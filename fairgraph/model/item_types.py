"""Types: the classes of items that no bound can tell apart."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fairgraph.model.properties import Property
from fairgraph.model.scores import Indices


@dataclass(frozen=True, eq=False)
class ItemType:
    """The items that have exactly the same properties (given as indices)."""

    properties: tuple[int, ...]
    items: Indices


def split_by_properties(items: int, properties: Sequence[Property]) -> tuple[ItemType, ...]:
    """The types of at least one item, with no items × properties table."""
    # Each property splits every class that it meets; a new class remembers what it came from.
    class_of = np.zeros(items, dtype=np.intp)
    origins: list[tuple[int, int]] = [(0, -1)]
    for index, group in enumerate(properties):
        met, renumbered = np.unique(class_of[group.items], return_inverse=True)
        class_of[group.items] = len(origins) + renumbered
        origins += [(parent, index) for parent in met.tolist()]
    order = np.argsort(class_of, kind="stable")
    types = []
    for members in np.split(order, np.flatnonzero(np.diff(class_of[order])) + 1):
        held, current = [], int(class_of[members[0]])
        while current:
            current, index = origins[current]
            held.append(index)
        types.append(ItemType(tuple(reversed(held)), members))
    return tuple(sorted(types, key=lambda kind: kind.properties))
