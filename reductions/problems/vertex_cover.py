"""Vertex cover."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Self

from reductions.problems.about_graph import AboutGraph
from reductions.structures.graph import with_hidden_set
from reductions.structures.lists import selection_fault, subsets
from reductions.structures.program import CountProgram


@dataclass(frozen=True, init=False)
class VertexCover(AboutGraph):
    """Do `size` vertices touch every edge of a graph? A witness lists those or fewer.

    Parameters
    ----------
    graph
        A `Graph`, a graph of networkx or igraph, or a list of edges.
    size
        0 or more.

    Examples
    --------
    >>> list(VertexCover([(0, 1), (1, 2)], size=1).witnesses())
    [[1]]
    """

    size: int

    problem_name = "vertex-cover"
    family = AboutGraph.family.replace("K up to", "K from 0 to")
    _sought = "a vertex cover of size {0.size}"
    _loop_would = "force its vertex into every cover"
    _least = 0

    def possible_witnesses(self) -> Iterator[list[int]]:
        return subsets(self.graph.vertices, range(min(self.size, self.graph.vertices) + 1))

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "vertex", self.graph.vertices, most=self.size):
            return fault
        bare = filter(set(witness).isdisjoint, self.graph.edges)
        return next((f"the edge {u}-{v} is not covered" for u, v in bare), None)

    def as_program(self) -> CountProgram:
        vertices, covered = self.graph.vertices, [(edge, 1, None) for edge in self.graph.edges]
        return CountProgram.choosing(vertices, [*covered, (range(vertices), 0, self.size)])

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        graph, hidden = with_hidden_set(random, scale)
        return cls(graph, scale - len(hidden)), sorted(set(range(scale)).difference(hidden))
