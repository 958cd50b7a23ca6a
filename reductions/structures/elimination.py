"""Finding the large cuts of a graph by eliminating its vertices one at a time.

To eliminate a vertex is to work out, for each way to place its neighbours, the most that its edges
can add to the cut. That table then stands in for the vertex, and makes those neighbours adjacent.
A gadget is mostly small parts that hang on a few vertices, so its tables stay small.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reductions.structures.graph import Graph

# A table has an entry for each of the 2ᵏ ways to place k vertices.
_MAX_NEIGHBOURS = 17
_MAX_VERTICES = 2000


class _Table(NamedTuple):
    """What some edges add to a cut. It has an axis for each vertex, in the order of elimination."""

    vertices: list[int]
    worth: NDArray[Any]


def elimination_order(graph: Graph) -> list[int] | None:
    """The vertices, each with the fewest neighbours in its turn. None if a table is too large."""
    if graph.vertices > _MAX_VERTICES:
        return None
    neighbours = dict(enumerate(map(set, graph.neighbours)))
    order = []
    while neighbours:
        vertex = min(neighbours, key=lambda v: len(neighbours[v]))
        around = neighbours.pop(vertex)
        if len(around) > _MAX_NEIGHBOURS:
            return None
        for other in around:
            neighbours[other] |= around
            neighbours[other] -= {vertex, other}
        order.append(vertex)
    return order


def large_cuts(
    graph: Graph, weights: Sequence[int], least: int, order: list[int]
) -> Iterator[list[int]]:
    """One side of every cut whose edges weigh `least` or more, a largest one first."""
    tables, largest = _eliminate(graph, weights, order)
    # Place the vertices in reverse. A vertex's table says how much its worse side loses for good.
    pending: list[tuple[dict[int, int], int]] = [({}, largest - least)]
    while pending:
        side_of, spare = pending.pop()
        if spare < 0:
            continue
        if len(side_of) == len(order):
            yield sorted(vertex for vertex, side in side_of.items() if side)
            continue
        (vertex, *placed), worth = tables[-1 - len(side_of)]
        sides = [side_of[other] for other in placed]
        worth_on = [int(worth[side, *sides]) for side in (0, 1)]
        for side in sorted((0, 1), key=worth_on.__getitem__):
            loss = max(worth_on) - worth_on[side]
            pending.append((side_of | {vertex: side}, spare - loss))


def _eliminate(graph: Graph, weights: Sequence[int], order: list[int]) -> tuple[list[_Table], int]:
    """Each vertex's table as it was when its turn came, and the weight of a largest cut."""
    turn = {vertex: index for index, vertex in enumerate(order)}
    exact = np.int64 if sum(weights) < 2**63 else object
    waiting: dict[int, list[_Table]] = {vertex: [] for vertex in order}  # for their first vertex
    for edge, weight in zip(graph.edges, weights, strict=True):
        ends = sorted(edge, key=turn.__getitem__)
        waiting[ends[0]].append(_Table(ends, np.array([[0, weight], [weight, 0]], exact)))

    tables, largest = [], 0
    for vertex in order:
        involved = {vertex}.union(*(table.vertices for table in waiting[vertex]))
        vertices = sorted(involved, key=turn.__getitem__)
        worth = np.zeros([2] * len(vertices), exact)
        for table in waiting[vertex]:
            worth += table.worth.reshape([2 if v in table.vertices else 1 for v in vertices])
        tables.append(_Table(vertices, worth))
        if later := vertices[1:]:
            waiting[later[0]].append(_Table(later, worth.max(axis=0)))
        else:
            largest += int(worth.max())
    return tables, largest
