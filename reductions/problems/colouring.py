"""Graph colouring."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, Self

from fairgraph.errors import InputError
from reductions.problems.about_graph import AboutGraph
from reductions.problems.base import Source
from reductions.structures.graph import Graph
from reductions.structures.program import CountProgram, Row


@dataclass(frozen=True, init=False)
class Colouring(AboutGraph):
    """Can a graph's vertices take `colours` colours, with two on each edge?

    A witness lists a colour, from 0, for each vertex. With names it is a dict.

    Parameters
    ----------
    graph
        A `Graph`, a graph of networkx or igraph, or a list of edges.
    colours
        0 or more.

    Examples
    --------
    >>> path = Colouring([("a", "b"), ("b", "c")], colours=2)
    >>> path.named(next(path.witnesses()))
    {'a': 0, 'b': 1, 'c': 0}
    """

    colours: int

    problem_name = "colouring"
    family = "every graph of up to {} vertices, up to isomorphism, with 1 to 4 colours"
    _sought = "a colouring with K = {0.colours}"
    _number = "colours"
    _loop_would = "leave its vertex with no colour to take"

    def __init__(self, graph: Any, colours: int) -> None:
        super().__init__(graph, colours)

    def witnesses(self) -> Iterator[list[int]]:
        pending: list[list[int]] = [[]]
        while pending:
            so_far = pending.pop()
            if (vertex := len(so_far)) == self.graph.vertices:
                yield so_far
                continue
            taken = {so_far[other] for other in self.graph.neighbours[vertex] if other < vertex}
            pending += [[*so_far, c] for c in reversed(range(self.colours)) if c not in taken]

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if len(witness) != self.graph.vertices:
            return f"its length is {len(witness)}, not one for each vertex, {self.graph.vertices}"
        for colour in witness:
            if not 0 <= colour < self.colours:
                return f"there is no colour {colour}; they are 0 to {self.colours - 1}"
        alike = ((u, v) for u, v in self.graph.edges if witness[u] == witness[v])
        return next((f"vertices {u} and {v} are adjacent, and alike" for u, v in alike), None)

    def as_program(self) -> CountProgram:
        # One colour more than the largest degree always suffices.
        k = min(self.colours, 2 + max(map(len, self.graph.neighbours), default=0))
        has = [range(k * vertex + 1, k * vertex + k + 1) for vertex in range(self.graph.vertices)]
        rows = [Row(colours, 1, 1) for colours in has]
        rows += [Row((-has[u][c], -has[v][c])) for u, v in self.graph.edges for c in range(k)]
        return CountProgram(
            k * len(has), rows, [entry for each in has for entry in enumerate(each)]
        )

    def named(self, witness: Sequence[int]) -> dict[Hashable, int]:
        return dict(zip(self.graph.labels, witness, strict=True))

    def witness_from_names(self, given: Any) -> list[int]:
        if isinstance(given, dict):
            if missing := [name for name in self.graph.labels if name not in given]:
                raise InputError(f"gives no colour to the vertex {missing[0]!r}")
            given = [given[name] for name in self.graph.labels]
        return Source.witness_from_names(self, given)

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        graphs = (source.graph for source in super().of_order(order) if source.colours == 1)
        return (cls(graph, colours) for graph in graphs for colours in range(1, 5))

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        colour = [random.randrange(3) for _ in range(scale)]
        # This leaves an average degree near 4.6, where random graphs stop being 3-colourable.
        pairs = [random.sample(range(scale), 2) for _ in range(7 * scale // 2)]
        edges = [(u, v) for u, v in pairs if colour[u] != colour[v]]
        return cls(Graph.numbered(range(scale), edges), 3), colour
