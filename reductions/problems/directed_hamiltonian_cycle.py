"""Hamiltonian cycle, in a directed graph."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

from reductions.problems.about_tours import AboutTours
from reductions.structures.digraph import Digraph, every_digraph
from reductions.structures.lists import Orders


@dataclass(frozen=True, init=False)
class DirectedHamiltonianCycle(AboutTours):
    """Does a directed cycle pass every vertex once? A witness lists the vertices in its order.

    It may start anywhere. Two opposite edges are a cycle, and so is a loop.

    Parameters
    ----------
    graph
        A `Digraph`, a directed graph of networkx or igraph, or a list of edges.

    Examples
    --------
    >>> ring = DirectedHamiltonianCycle([("a", "c"), ("c", "b"), ("b", "a"), ("a", "b")])
    >>> [ring.named(cycle) for cycle in ring.witnesses()]
    [['a', 'c', 'b']]
    """

    graph: Digraph

    problem_name = "directed-hamiltonian-cycle"
    family = "every directed graph of up to {} vertices with no loop, up to isomorphism"
    default_order = 4
    largest_order = 4
    _is_directed = True
    _shortest = 1

    def __init__(self, graph: Any) -> None:
        object.__setattr__(self, "graph", Digraph.of(graph))

    def __str__(self) -> str:
        return str(self.graph)

    @property
    def _names(self) -> Sequence[Hashable]:
        return self.graph.labels

    @property
    def _successors(self) -> Sequence[frozenset[int]]:
        return self.graph.successors

    def size_measures(self) -> dict[str, int]:
        return {"vertices": self.graph.vertices, "edges": len(self.graph.edges)}

    def to_dict(self) -> dict[str, Any]:
        return {"vertices": self.graph.vertices, "edges": list(map(list, self.graph.edges))}

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Self:
        rest = dict(document)
        return cls(Digraph.from_lists(rest.pop("vertices"), rest.pop("edges")), **rest)

    @classmethod
    def _of_edges(cls, vertices: int, edges: list[tuple[int, int]]) -> Self:
        return cls(Digraph.numbered(range(vertices), edges))

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        return map(cls, every_digraph(order))

    def smaller(self) -> Iterator[Self]:
        return map(type(self), self.graph.smaller())

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        return map(type(self), self.graph.renumberings(orders))
