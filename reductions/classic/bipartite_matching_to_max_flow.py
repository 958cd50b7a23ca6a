"""Bipartite matching to max flow: a unit of flow runs through each matched edge.

The source feeds each left vertex, each right vertex feeds the sink, and every capacity is 1. So a
flow in whole numbers passes each vertex at most once, and the edges that carry it are a matching.
"""

from collections.abc import Hashable, Sequence

from reductions.problems import BipartiteMatching, Digraph, MaxFlow
from reductions.reduction import Promise, Reduction, require_room, require_source

SOURCE, SINK = 0, 1


def encode(source: BipartiteMatching) -> MaxFlow:
    """The graph's own edges come first, then those from the source, then those to the sink."""
    require_source(source, BipartiteMatching)
    require_room(source.left + source.right + len(source.edges), "edges")
    left = range(2, 2 + source.left)
    right = range(left.stop, left.stop + source.right)
    names: list[Hashable] = ["s", "t"]
    names += [f"L{u}" for u in range(source.left)] + [f"R{v}" for v in range(source.right)]
    edges = [(left[u], right[v]) for u, v in source.edges]
    edges += [(SOURCE, u) for u in left] + [(v, SINK) for v in right]
    return MaxFlow(Digraph.network(names, edges, [1] * len(edges)), SOURCE, SINK, source.size)


def forward(source: BipartiteMatching, matching: Sequence[int]) -> list[int]:
    """One unit from the source through each matched edge to the sink."""
    across, from_source, to_sink = [0] * len(source.edges), [0] * source.left, [0] * source.right
    for index in matching:
        u, v = source.edges[index]
        across[index] = from_source[u] = to_sink[v] = 1
    return [*across, *from_source, *to_sink]


def backward(source: BipartiteMatching, flow: Sequence[int]) -> list[int]:
    """The graph's own edges that carry a unit."""
    return [index for index in range(len(source.edges)) if flow[index]]


REDUCTION = Reduction(
    "bipartite-matching-to-max-flow",
    BipartiteMatching,
    encode,
    forward,
    backward,
    target=MaxFlow,
    promises=[
        Promise(
            "V vertices and E edges give V + E edges, each of capacity 1",
            lambda source, target: (
                target.graph.capacities == (1,) * (source.left + source.right + len(source.edges))
            ),
        )
    ],
)
