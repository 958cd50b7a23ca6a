"""Dominating set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import Self

from reductions.problems.about_graph import AboutGraph
from reductions.structures.graph import Graph
from reductions.structures.lists import selection_fault, subsets
from reductions.structures.program import CountProgram

_FEW_VERTICES = 24


@dataclass(frozen=True, init=False)
class DominatingSet(AboutGraph):
    """Is every vertex one of `size` vertices, or adjacent to one? A witness lists those or fewer.

    Parameters
    ----------
    graph
        A `Graph`, a graph of networkx or igraph, or a list of edges.
    size
        0 or more.

    Examples
    --------
    >>> list(DominatingSet([(0, 1), (1, 2)], size=1).witnesses())
    [[1]]
    """

    size: int

    problem_name = "dominating-set"
    family = AboutGraph.family.replace("K up to", "K from 0 to")
    _sought = "a dominating set of size {0.size}"
    _least = 0

    @cached_property
    def _near(self) -> list[frozenset[int]]:
        """Each vertex with its neighbours: those that it dominates, and those that dominate it."""
        return [others | {vertex} for vertex, others in enumerate(self.graph.neighbours)]

    def quick_method(self) -> str | None:
        return "backtracking" if self.graph.vertices <= _FEW_VERTICES else None

    def witnesses(self) -> Iterator[list[int]]:
        every = frozenset(range(self.graph.vertices))
        return self._extensions([], every, every)

    def _extensions(
        self, chosen: list[int], undominated: frozenset[int], allowed: frozenset[int]
    ) -> Iterator[list[int]]:
        """The witnesses that add some `allowed` vertices to those `chosen`."""
        room = self.size - len(chosen)
        if not undominated:
            spare = sorted(allowed)
            for more in subsets(len(spare), range(min(room, len(spare)) + 1)):
                yield sorted([*chosen, *(spare[index] for index in more)])
        elif room:
            # Take the vertex that the fewest can dominate, and branch on the first that does.
            fewest = min((self._near[v] & allowed for v in undominated), key=len)
            for vertex in sorted(fewest):
                allowed -= {vertex}
                yield from self._extensions(
                    [*chosen, vertex], undominated - self._near[vertex], allowed
                )

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "vertex", self.graph.vertices, most=self.size):
            return fault
        chosen = set(witness)
        for vertex, near in enumerate(self._near):
            if chosen.isdisjoint(near):
                return f"vertex {vertex} is not in it, and nor is a neighbour"
        return None

    def as_program(self) -> CountProgram:
        vertices, dominated = self.graph.vertices, [(sorted(near), 1, None) for near in self._near]
        return CountProgram.choosing(vertices, [*dominated, (range(vertices), 0, self.size)])

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        hidden = random.sample(range(scale), max(1, scale // 6))
        edges = [(v, random.choice(hidden)) for v in range(scale) if v not in hidden]
        for _ in range(2 * scale):
            u, v = random.sample(range(scale), 2)
            edges.append((u, v))
        return cls(Graph.numbered(range(scale), edges), len(hidden)), sorted(hidden)
