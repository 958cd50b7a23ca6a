"""What the two questions about Hamiltonian cycles share."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, permutations
from random import Random
from typing import Any, ClassVar, Self

from reductions.problems.base import Selection
from reductions.structures.lists import selection_fault
from reductions.structures.program import CountProgram, Row
from reductions.structures.tours import tour_program, tours

# Backtracking decides a graph in which it cannot meet more paths than this.
_MAX_PATHS = 100_000


class AboutTours(Selection):
    """A question whose witnesses list all the vertices of a graph, in the order of a cycle."""

    graph: Any

    _sought = "a Hamiltonian cycle"
    _is_directed: ClassVar[bool]
    # How many vertices the shortest cycle has.
    _shortest: ClassVar[int]

    @property
    @abstractmethod
    def _successors(self) -> Sequence[frozenset[int]]: ...

    @classmethod
    @abstractmethod
    def _of_edges(cls, vertices: int, edges: list[tuple[int, int]]) -> Self: ...

    def _arranged(self, numbers: Iterable[int]) -> list[int]:
        return list(numbers)

    def quick_method(self) -> str | None:
        if self.graph.vertices <= 12:  # then there are few dead ends to remember
            return "backtracking"
        paths = 1
        for successors in self._successors:
            ways_on = len(successors) if self._is_directed else len(successors) - 1
            paths *= max(ways_on, 1)
            if paths > _MAX_PATHS:
                return None
        return "backtracking"

    def witnesses(self) -> Iterator[list[int]]:
        """Every witness that starts at vertex 0."""
        return tours(self._successors) if self.graph.vertices >= self._shortest else iter(())

    def equivalent_witnesses(self, witness: Sequence[int]) -> list[list[int]]:
        starts = dict.fromkeys([1, len(witness) // 2, len(witness) - 1])
        forms = [[*witness[start:], *witness[:start]] for start in starts]
        if not self._is_directed:
            forms += [list(reversed(form)) for form in forms]
        return forms

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        vertices = self.graph.vertices
        if fault := selection_fault(witness, "vertex", vertices, vertices):
            return fault
        if vertices < self._shortest:
            return f"a cycle has {self._shortest} or more vertices"
        for u, v in zip(witness, [*witness[1:], witness[0]], strict=True):
            if not self.graph.has_edge(u, v):
                return f"no edge leads from {u} to {v}"
        return None

    def as_program(self) -> CountProgram:
        if self.graph.vertices < self._shortest:
            return CountProgram(0, [Row([])], [])
        return tour_program(self.graph.vertices, self.graph.edges, is_directed=self._is_directed)

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        # The last edge completes the first cycle. One graph in five has numbers of two digits.
        vertices = 11 if random.random() < 0.2 else max(order, 3) + random.randint(1, 3)
        pairs = permutations if cls._is_directed else combinations
        unused = [(u, v) for u, v in pairs(range(vertices), 2)]
        random.shuffle(unused)
        edges: list[tuple[int, int]] = []
        while not any(cls._of_edges(vertices, edges).witnesses()):
            edges.append(unused.pop())
        if random.randint(0, 1):
            edges.pop()
        return cls._of_edges(vertices, edges)

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        cycle = random.sample(range(scale), scale)
        edges = list(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
        others = zip(range(scale), random.sample(range(scale), scale), strict=True)
        edges += [(u, v) for u, v in others if u != v]
        return cls._of_edges(scale, edges), cycle
