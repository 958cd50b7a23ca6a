"""Hamiltonian cycle, in an undirected graph."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from reductions.problems.about_graph import OnGraph
from reductions.problems.about_tours import AboutTours
from reductions.structures.graph import Graph, atlas


@dataclass(frozen=True, init=False)
class HamiltonianCycle(AboutTours, OnGraph):
    """Does a cycle pass every vertex of a graph once? A witness lists the vertices in its order.

    It may start anywhere and run either way. A cycle has three vertices or more.

    Parameters
    ----------
    graph
        A `Graph`, a graph of networkx or igraph, or a list of edges.

    Examples
    --------
    >>> list(HamiltonianCycle([(0, 2), (2, 1), (1, 3), (3, 0), (0, 1)]).witnesses())
    [[0, 2, 1, 3], [0, 3, 1, 2]]
    """

    graph: Graph

    problem_name = "hamiltonian-cycle"
    family = "every graph of up to {} vertices, up to isomorphism"
    _is_directed = False
    _shortest = 3

    @property
    def _successors(self) -> Sequence[frozenset[int]]:
        return self.graph.neighbours

    @classmethod
    def _of_edges(cls, vertices: int, edges: list[tuple[int, int]]) -> Self:
        return cls(Graph.numbered(range(vertices), edges))

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        return (cls(graph) for graph in atlas() if graph.vertices == order)
