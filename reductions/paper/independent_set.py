"""Independent set to feasibility, with properties that are fixed before the graph is known.

An item is a vertex, and every pair of vertices is a property. The graph shows only in the bounds:
the ranking may hold one vertex of a pair that is an edge, and the other pairs have no bound.

Theorem 10.3 of Celis, Straszak and Vishnoi, "Ranking with Fairness Constraints", ICALP 2018.
"""

from itertools import combinations
from math import comb

from fairgraph.model import Instance, Property
from reductions.paper.hypergraph_matching import first_k, ranked
from reductions.problems import IndependentSet
from reductions.reduction import (
    ONLY_UPPER_BOUNDS,
    Promise,
    Reduction,
    Size,
    buildable,
    feasibility_instance,
    positions_for,
    require_source,
)


def size(source: IndependentSet) -> Size:
    """An item per vertex, K positions and a property per pair."""
    vertices = source.graph.vertices
    if not source.size:
        return Size(1, 1, 0, 0)  # nothing is asked for, but a ranking needs a position
    pairs = comb(vertices, 2)
    return Size(vertices, positions_for(source.size, vertices), pairs, 2 * pairs)


def encode(source: IndependentSet) -> Instance:
    """Feasible exactly if the graph has an independent set of size K."""
    require_source(source, IndependentSet)
    shape = buildable(size(source))
    if not source.size:
        return feasibility_instance(1, 1)
    graph, one_at_most = source.graph, {shape.positions: 1}
    properties = [
        Property(f"items {u}, {v}", [u, v], upper=one_at_most if graph.has_edge(u, v) else None)
        for u, v in combinations(range(graph.vertices), 2)
    ]
    return feasibility_instance(shape.items, shape.positions, properties, graph.labels)


def _properties_are_all_pairs(source: IndependentSet, instance: Instance) -> bool:
    if not source.size:
        return True  # nothing is asked for, so the instance is a fixed one
    held = [tuple(group.items.tolist()) for group in instance.properties]
    return held == list(combinations(range(source.graph.vertices), 2))


REDUCTION = Reduction(
    "independent-set",
    IndependentSet,
    encode,
    forward=first_k,
    backward=ranked,
    size=size,
    promises=(
        Promise(
            "the properties are all pairs, so they depend on the number of vertices alone",
            _properties_are_all_pairs,
        ),
        ONLY_UPPER_BOUNDS,
    ),
)
