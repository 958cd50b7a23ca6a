"""Max cut."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random
from typing import Any, Self

from fairgraph.errors import InputError
from reductions.problems.about_graph import AboutGraph
from reductions.problems.base import natural
from reductions.structures.elimination import elimination_order, large_cuts
from reductions.structures.graph import Graph, edge_values, labels_and_pairs, numbered_pairs
from reductions.structures.lists import Orders, members, selection_fault, subsets
from reductions.structures.program import MAX_WEIGHT, CountProgram, Row


@dataclass(frozen=True, init=False)
class MaxCut(AboutGraph):
    """Can a graph's vertices take two sides, with `size` edges across? A witness lists one side.

    Parameters
    ----------
    graph
        A `Graph`, a graph of networkx or igraph, or a list of edges. Parallel edges all count.
    size
        0 or more.
    weights
        The name of an attribute of the edges, or a list with a number for each edge. An edge then
        counts as that many, which must be a whole number.

    Attributes
    ----------
    weights
        How many each of ``graph.edges`` counts as; None if each counts as one.

    Examples
    --------
    >>> list(MaxCut([(0, 1), (1, 2)], size=2).witnesses())
    [[0, 2], [1]]
    """

    size: int
    weights: tuple[int, ...] | None

    problem_name = "max-cut"
    family = AboutGraph.family.replace("K up to", "K from 0 to")
    _sought = "a cut of size {0.size}"
    _least = 0

    def __init__(self, graph: Any, size: int, weights: Any = None) -> None:
        labels, pairs = labels_and_pairs(graph)
        super().__init__(Graph.numbered(labels, pairs), size)
        if isinstance(weights, str):
            given = [1 if weight is None else weight for weight in edge_values(graph, weights)]
        else:
            given = [1] * len(pairs) if weights is None else members("the weights", weights)
        if len(given) != len(pairs):
            raise InputError(f"there are {len(pairs):,} edges and {len(given):,} weights")
        weight_of = Counter[tuple[int, int]]()
        for (u, v), weight in zip(pairs, given, strict=True):
            weight_of[min(u, v), max(u, v)] += natural("a weight", weight)
        merged = tuple(weight_of[edge] for edge in self.graph.edges)
        object.__setattr__(self, "weights", None if set(merged) <= {1} else merged)

    def __str__(self) -> str:
        if self.weights is None:
            return super().__str__()
        return f"{super().__str__()}; weights: {list(self.weights)}"

    @property
    def _weights(self) -> Sequence[int]:
        return self.weights or [1] * len(self.graph.edges)

    @cached_property
    def _order(self) -> list[int] | None:
        return elimination_order(self.graph)

    def quick_method(self) -> str | None:
        return None if self._order is None else "eliminating vertices"

    def possible_witnesses(self) -> Iterator[list[int]]:
        return subsets(self.graph.vertices)

    def witnesses(self) -> Iterator[list[int]]:
        if self._order is None:
            return super().witnesses()
        return large_cuts(self.graph, self._weights, self.size, self._order)

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "vertex", self.graph.vertices):
            return fault
        side, weighted = set(witness), zip(self.graph.edges, self._weights, strict=True)
        size = sum(weight for (u, v), weight in weighted if (u in side) != (v in side))
        return f"its cut has size {size}, and {self.size} is needed" if size < self.size else None

    def as_program(self) -> CountProgram | None:
        if sum(self._weights) > MAX_WEIGHT:
            return None
        vertices, edges = self.graph.vertices, self.graph.edges
        # A variable for each vertex says its side. Then one for each edge says that it is across.
        across = range(vertices + 1, vertices + len(edges) + 1)
        rows = [Row(across, self.size, weights=self.weights)]
        for is_across, (u, v) in zip(across, edges, strict=True):
            rows += [Row([-is_across, u + 1, v + 1]), Row([-is_across, -u - 1, -v - 1])]
        entries = [(vertex, vertex + 1) for vertex in range(vertices)]
        return CountProgram(vertices + len(edges), rows, entries)

    def to_dict(self) -> dict[str, Any]:
        if self.weights is None:
            return super().to_dict()
        return super().to_dict() | {"weights": list(self.weights)}

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Self:
        rest = dict(document)
        vertices, pairs = numbered_pairs(rest.pop("vertices"), rest.pop("edges"))
        # Not `Graph.numbered`, which would drop repeats and part the edges from their weights.
        return cls(Graph(vertices, tuple(pairs), tuple(range(vertices))), **rest)

    @classmethod
    def _sizes(cls, graph: Graph) -> range:
        return range(len(graph.edges) + 2)

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        side = set(random.sample(range(scale), scale // 2))
        pairs = [random.sample(range(scale), 2) for _ in range(5 * scale)]
        # Every edge across is kept, and a third of the others.
        kept = [(u, v) for u, v in pairs if (u in side) != (v in side) or random.random() < 1 / 3]
        graph = Graph.numbered(range(scale), kept)
        return cls(graph, sum((u in side) != (v in side) for u, v in graph.edges)), sorted(side)

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        every = range(self.graph.vertices)
        for new in orders(every):
            edges = tuple((new[u], new[v]) for u, v in self.graph.edges)
            yield replace(self, graph=Graph(len(every), edges, tuple(every)))

    def smaller(self) -> Iterator[Self]:
        if self.weights is None:
            yield from super().smaller()
            return
        for index, weight in enumerate(self.weights):
            if weight:
                lower = (*self.weights[:index], weight // 2, *self.weights[index + 1 :])
                yield replace(self, weights=lower)
