"""Hypergraph matching to a gap in value: the factor 2 in the violation cannot be improved.

There are K + 1 positions. Properties R_k and F_k allow no item before position k, and one from
there on. Every item has one R, so position k holds an item with R_k: a *filler*, which has F_k too,
or a copy of a hyperedge, which has F_(k − 1) and its vertices. The *prize* is the only item of any
value. It stands last and has F_K, which bars the filler above it, and so on up to the top. So the
prize can be ranked exactly if K hyperedges are disjoint. Every bound is 0 or 1, and a factor below
2 allows nothing more. docs/results/violation-gap.md has the proof.
"""

from collections.abc import Sequence
from itertools import pairwise

from fairgraph.model import Instance, Property
from fairgraph.model.properties import Bounds
from fairgraph.solvers import check_abundance
from reductions.problems import Matching
from reductions.reduction import (
    ONLY_UPPER_BOUNDS,
    Promise,
    Reduction,
    Size,
    buildable,
    positions_for,
    require_source,
)

PRIZE = 0


def size(source: Matching) -> Size:
    """With n = K + 1 positions: the prize, K copies of each hyperedge, and n² fillers."""
    hypergraph = source.hypergraph
    edges, empty = len(hypergraph.edges), hypergraph.edges.count(())
    stages = positions_for(source.size, edges)
    n = stages + 1
    items = 1 + stages * edges + n * n
    # Each item has an R and an F, but for those that would have F_0.
    memberships = 2 * items - (edges if stages else 1) + stages * (hypergraph.pins + empty)
    return Size(items, n, 2 * n + hypergraph.vertices + empty, memberships)


def copy_of(source: Matching, edge: int, k: int) -> int:
    """The item that stands for a hyperedge at position k, from 1."""
    return 1 + (k - 1) * len(source.hypergraph.edges) + edge


def encode(source: Matching) -> Instance:
    """Always feasible. Some ranking is worth 1 exactly if there is a matching of size K."""
    require_source(source, Matching)
    hypergraph, n = source.hypergraph, buildable(size(source)).positions
    prefixes = range(1, n + 1)
    # An empty hyperedge gets a vertex of its own, or two of its copies could be ranked.
    vertices_of = [
        [f"vertex {hypergraph.labels[v]}" for v in edge] or [f"hyperedge {label}"]
        for edge, label in zip(hypergraph.edges, hypergraph.edge_labels, strict=True)
    ]
    items = [("prize", [f"R{n}", f"F{n - 1}"])]
    items += [
        (f"hyperedge {label} at {k}", [f"R{k}", f"F{k - 1}", *vertices])
        for k in range(1, n)
        for label, vertices in zip(hypergraph.edge_labels, vertices_of, strict=True)
    ]
    items += [(f"filler {c} at {k}", [f"R{k}", f"F{k}"]) for k in prefixes for c in prefixes]

    opens_at = {f"{letter}{k}": k for letter in "RF" for k in prefixes}
    opens_at |= {f"vertex {label}": 1 for label in hypergraph.labels}
    opens_at |= {name: 1 for vertices in vertices_of for name in vertices}
    holders: dict[str, list[int]] = {name: [] for name in ("F0", *opens_at)}
    for item, (_, names) in enumerate(items):
        for name in names:
            holders[name].append(item)
    upper = {first: Bounds([int(k >= first) for k in prefixes]) for first in prefixes}
    properties = [Property(name, holders[name], upper=upper[k]) for name, k in opens_at.items()]
    scores = [int(item == PRIZE) for item in range(len(items))]
    labels = [label for label, _ in items]
    return Instance.from_scores(scores, n, discount=[1] * n, properties=properties, labels=labels)


def forward(source: Matching, matching: Sequence[int]) -> list[int]:
    """K of the hyperedges, each as the copy for its position, and then the prize."""
    chosen = enumerate(matching[: source.size], 1)
    return [*(copy_of(source, edge, k) for k, edge in chosen), PRIZE]


def backward(source: Matching, ranking: Sequence[int]) -> list[int]:
    """The hyperedges that stand above the prize."""
    return [item - copy_of(source, 0, k) for k, item in enumerate(ranking[:-1], 1)]


def _bounds_are_zero_then_one(source: Matching, instance: Instance) -> bool:
    bounds = [[0, *group.upper.values(), 1] for group in instance.properties]
    return all(before <= after for row in bounds for before, after in pairwise(row))


def _delta_is_small(source: Matching, instance: Instance) -> bool:
    return instance.delta <= 2 + max([1, *map(len, source.hypergraph.edges)])


REDUCTION = Reduction(
    "violation-gap",
    Matching,
    encode,
    forward,
    backward,
    size,
    promises=(
        Promise("every bound is 0 or 1, and none falls", _bounds_are_zero_then_one),
        Promise("Δ is at most 2 more than the largest hyperedge, or 3", _delta_is_small),
        ONLY_UPPER_BOUNDS,
        Promise("abundance holds", lambda source, instance: check_abundance(instance).holds),
        Promise("the weights are Monge", lambda source, instance: instance.is_monge),
    ),
    goal=1,
    up_to=4,
)
