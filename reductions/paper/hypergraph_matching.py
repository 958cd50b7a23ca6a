"""Hypergraph matching to feasibility: NP-hard once an item may have three properties.

An item is a hyperedge and a property is a vertex, of which the ranking may hold one. So the ranked
hyperedges are disjoint, and K disjoint hyperedges in any order are a ranking.

Theorem 10.1 of Celis, Straszak and Vishnoi, "Ranking with Fairness Constraints", ICALP 2018.
"""

from collections.abc import Sequence
from typing import Any

from fairgraph.model import Instance, Property
from reductions.problems import Hypergraph, Matching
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


def size(source: Matching) -> Size:
    """An item per hyperedge, K positions and a property per vertex."""
    hypergraph = source.hypergraph
    items = len(hypergraph.edges)
    if not source.size:
        return Size(1, 1, 0, 0)  # nothing is asked for, but a ranking needs a position
    return Size(items, positions_for(source.size, items), hypergraph.vertices, hypergraph.pins)


def encode(source: Matching) -> Instance:
    """Feasible exactly if the hypergraph has a matching of size K."""
    require_source(source, Matching)
    shape = buildable(size(source))
    if not source.size:
        return feasibility_instance(1, 1)
    properties = vertex_properties(source.hypergraph, shape.positions)
    labels = hyperedge_labels(source.hypergraph)
    return feasibility_instance(shape.items, shape.positions, properties, labels)


def first_k(source: Any, witness: Sequence[int]) -> list[int]:
    """Forward: a witness may be longer than K, and any K of it are a ranking."""
    return list(witness[: source.size]) if source.size else [0]


def ranked(source: Any, ranking: Sequence[int]) -> list[int]:
    """Backward: the ranked items are the witness."""
    return list(ranking[: source.size])


def vertex_properties(hypergraph: Hypergraph, positions: int) -> list[Property]:
    """For each vertex, the hyperedges through it. A cap on the whole ranking caps every prefix."""
    return [
        Property(f"vertex {label}", items, upper={positions: 1})
        for label, items in zip(hypergraph.labels, hypergraph.incidence(), strict=True)
    ]


def hyperedge_labels(hypergraph: Hypergraph) -> list[str]:
    """The items' names."""
    return [f"hyperedge {label}" for label in hypergraph.edge_labels]


def _delta_is_largest_hyperedge(source: Any, instance: Instance) -> bool:
    if isinstance(source, Matching) and not source.size:
        return True  # nothing is asked for, so the instance is a fixed one
    return instance.delta == max(map(len, source.hypergraph.edges), default=0)


DELTA_IS_LARGEST_HYPEREDGE: Promise[Any] = Promise(
    "Δ is the size of the largest hyperedge", _delta_is_largest_hyperedge
)

REDUCTION = Reduction(
    "hypergraph-matching",
    Matching,
    encode,
    forward=first_k,
    backward=ranked,
    size=size,
    promises=(DELTA_IS_LARGEST_HYPEREDGE, ONLY_UPPER_BOUNDS),
)
