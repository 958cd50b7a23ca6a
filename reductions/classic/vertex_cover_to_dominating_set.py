"""Vertex cover to dominating set: each edge becomes a triangle, with a new vertex on top.

Only the edge's two ends and the top itself dominate a top, and either end does all that the top
does. So a dominating set gives a cover that is no larger. A cover dominates every top, and every
vertex that has an edge. An isolated vertex needs no covering but would need dominating, so it goes.
"""

from collections.abc import Hashable, Sequence

from reductions.problems import DominatingSet, Graph, VertexCover
from reductions.reduction import Promise, Reduction, require_room, require_source


def _kept(source: VertexCover) -> dict[int, int]:
    """The number in the gadget of each vertex that has an edge. The tops come after these."""
    vertices = [v for v, neighbours in enumerate(source.graph.neighbours) if neighbours]
    return {vertex: number for number, vertex in enumerate(vertices)}


def encode(source: VertexCover) -> DominatingSet:
    """The same K."""
    require_source(source, VertexCover)
    graph, number = source.graph, _kept(source)
    require_room(3 * len(graph.edges), "edges")
    names: list[Hashable] = [graph.labels[vertex] for vertex in number]
    edges = []
    for top, (u, v) in enumerate(graph.edges, len(number)):
        names.append((graph.labels[u], graph.labels[v]))
        edges += [(number[u], number[v]), (number[u], top), (number[v], top)]
    return DominatingSet(Graph.numbered(names, edges), source.size)


def forward(source: VertexCover, cover: Sequence[int]) -> list[int]:
    """The cover, less its isolated vertices."""
    number = _kept(source)
    return [number[vertex] for vertex in cover if vertex in number]


def backward(source: VertexCover, chosen: Sequence[int]) -> list[int]:
    """A top gives way to the first end of its edge."""
    stands_for = [*_kept(source), *(u for u, _ in source.graph.edges)]
    return sorted({stands_for[vertex] for vertex in chosen})


REDUCTION = Reduction(
    "vertex-cover-to-dominating-set",
    VertexCover,
    encode,
    forward,
    backward,
    target=DominatingSet,
    promises=[
        Promise(
            "V vertices and E edges give at most V + E vertices, and 3E edges",
            lambda source, target: (
                target.graph.vertices <= source.graph.vertices + len(source.graph.edges)
                and len(target.graph.edges) == 3 * len(source.graph.edges)
            ),
        )
    ],
)
