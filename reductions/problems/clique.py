"""Clique."""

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
class Clique(AboutGraph):
    """Does a graph have `size` vertices that are all adjacent? A witness lists those or more.

    Parameters
    ----------
    graph
        A `Graph`, a graph of networkx or igraph, or a list of edges.
    size
        0 or more.

    Examples
    --------
    >>> list(Clique([(0, 1), (1, 2)], size=2).witnesses())
    [[0, 1], [1, 2]]
    """

    size: int

    problem_name = "clique"
    _sought = "a clique of size {0.size}"

    def possible_witnesses(self) -> Iterator[list[int]]:
        """The sets of exactly `size` vertices."""
        return subsets(self.graph.vertices, [self.size])

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "vertex", self.graph.vertices, self.size):
            return fault
        for u, v in combinations(witness, 2):
            if not self.graph.has_edge(u, v):
                return f"vertices {u} and {v} are not adjacent"
        return None

    def as_program(self) -> CountProgram:
        vertices, apart = self.graph.vertices, [(p, 0, 1) for p in self.graph.complement().edges]
        return CountProgram.choosing(vertices, [*apart, (range(vertices), self.size, None)])

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        graph, hidden = with_hidden_set(random, scale)
        return cls(graph.complement(), len(hidden)), hidden
