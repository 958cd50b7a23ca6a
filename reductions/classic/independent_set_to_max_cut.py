"""Independent set to max cut: the chosen vertices are those across the cut from a new one, the hub.

The hub is joined to every vertex, so each chosen vertex puts one edge in the cut. An edge uv gives
way to five: a path u, a, b, v through two new vertices, and both of those joined to the hub. With a
and b well placed, four of the five are in the cut, unless u and v are both chosen; then three are.

So a set S with c edges inside it gives a cut of at most |S| + 4E − c. Dropping an end of each of
those edges leaves an independent set of |S| − c or more. Hence there is a cut of K + 4E exactly if
there is an independent set of K.
"""

from collections.abc import Hashable, Sequence

from reductions.problems import Graph, IndependentSet, MaxCut
from reductions.reduction import Promise, Reduction, require_room, require_source


def _path(source: IndependentSet, edge: int) -> tuple[int, int]:
    """An edge's a and b. The graph's own vertices come first, then the hub, and then these."""
    a = source.graph.vertices + 1 + 2 * edge
    return a, a + 1


def encode(source: IndependentSet) -> MaxCut:
    """A simple graph with no weights."""
    require_source(source, IndependentSet)
    graph, hub = source.graph, source.graph.vertices
    require_room(graph.vertices + 5 * len(graph.edges), "edges")
    names: list[Hashable] = [*graph.labels, "hub"]
    edges = [(vertex, hub) for vertex in range(graph.vertices)]
    for index, (u, v) in enumerate(graph.edges):
        a, b = _path(source, index)
        names += [(graph.labels[u], graph.labels[v]), (graph.labels[v], graph.labels[u])]
        edges += [(u, a), (a, b), (b, v), (a, hub), (b, hub)]
    return MaxCut(Graph.numbered(names, edges), source.size + 4 * len(graph.edges))


def forward(source: IndependentSet, chosen: Sequence[int]) -> list[int]:
    """The side away from the hub: the set, and each new vertex whose own end is not in it."""
    side, independent = list(chosen), set(chosen)
    for index, edge in enumerate(source.graph.edges):
        for end, new in zip(edge, _path(source, index), strict=True):
            if end not in independent:
                side.append(new)
    return side


def backward(source: IndependentSet, side: Sequence[int]) -> list[int]:
    """The vertices across from the hub, less an end of each edge among them."""
    given, hub = set(side), source.graph.vertices
    chosen = {v for v in range(source.graph.vertices) if (v in given) != (hub in given)}
    for u, v in source.graph.edges:
        if u in chosen:
            chosen.discard(v)
    return sorted(chosen)


REDUCTION = Reduction(
    "independent-set-to-max-cut",
    IndependentSet,
    encode,
    forward,
    backward,
    target=MaxCut,
    promises=[
        Promise(
            "V vertices and E edges give V + 1 + 2E vertices and V + 5E edges",
            lambda source, target: (
                target.graph.vertices == source.graph.vertices + 1 + 2 * len(source.graph.edges)
                and len(target.graph.edges) == source.graph.vertices + 5 * len(source.graph.edges)
            ),
        )
    ],
)
