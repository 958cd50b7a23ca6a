"""Independent set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from random import Random
from typing import Self

from reductions.problems.about_graph import AboutGraph
from reductions.structures.graph import with_hidden_set
from reductions.structures.lists import selection_fault, subsets
from reductions.structures.program import CountProgram


@dataclass(frozen=True, init=False)
class IndependentSet(AboutGraph):
    """Does a graph have `size` vertices with no edge between them? A witness lists those or more.

    Parameters
    ----------
    graph
        A `Graph`, a graph of networkx or igraph, or a list of edges.
    size
        0 or more.

    Examples
    --------
    >>> path = IndependentSet([("a", "b"), ("b", "c")], size=2)
    >>> [path.named(witness) for witness in path.witnesses()]
    [['a', 'c']]
    """

    size: int

    problem_name = "independent-set"
    _sought = "an independent set of size {0.size}"
    _loop_would = "keep its vertex out of every independent set"

    @property
    def promised_size(self) -> int:
        """How large a witness must be."""
        return self.size

    def witnesses(self) -> Iterator[list[int]]:
        """Every witness of exactly `size` vertices."""
        for chosen in subsets(self.graph.vertices, [self.size]):
            if not any(self.graph.has_edge(u, v) for u, v in combinations(chosen, 2)):
                yield chosen

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "vertex", self.graph.vertices, self.promised_size):
            return fault
        chosen = set(witness)
        for vertex in witness:
            if adjacent := chosen & self.graph.neighbours[vertex]:
                return f"vertices {vertex} and {min(adjacent)} are adjacent"
        return None

    def as_program(self) -> CountProgram:
        vertices, apart = self.graph.vertices, [(edge, 0, 1) for edge in self.graph.edges]
        return CountProgram.choosing(vertices, [*apart, (range(vertices), self.size, None)])

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        graph, hidden = with_hidden_set(random, scale)
        return cls(graph, len(hidden)), hidden
