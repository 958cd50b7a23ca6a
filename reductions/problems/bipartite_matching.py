"""Bipartite matching."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from random import Random
from typing import Any, Self

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from reductions.problems.base import Selection, natural
from reductions.structures.digraph import Digraph
from reductions.structures.flows import flows
from reductions.structures.graph import numbered_pairs
from reductions.structures.hypergraph import with_pins
from reductions.structures.lists import MAX_THINGS, Orders, after_removing, selection_fault, subsets

# Up to this many edges, brute force decides. The sources that are made here have no more, planted
# ones apart, so that a reduction to flow is not judged by the same construction.
_FEW_EDGES = 11


@dataclass(frozen=True, init=False)
class BipartiteMatching(Selection):
    """Does a bipartite graph have `size` disjoint edges? A witness lists their indices, or more.

    Parameters
    ----------
    left, right
        How many vertices each side has. Each side is numbered from 0.
    edges
        Pairs of a left vertex and a right one.
    size
        0 or more.

    Examples
    --------
    >>> list(BipartiteMatching(2, 2, [(0, 0), (0, 1), (1, 0)], size=2).witnesses())
    [[1, 2]]
    """

    left: int
    right: int
    edges: tuple[tuple[int, int], ...]
    size: int

    problem_name = "bipartite-matching"
    family = (
        "every bipartite graph of up to {} edges, up to isomorphism, with no isolated vertex, and "
        "every K from 0 to one too many"
    )
    default_order = 5
    largest_order = 6
    _sought = "a matching of size {0.size}"

    def __init__(self, left: int, right: int, edges: Any, size: int) -> None:
        left, right = natural("left", left), natural("right", right)
        if left + right > MAX_THINGS:
            raise InputError(f"{left + right:,} vertices are too many: the limit is {MAX_THINGS:,}")
        _, pairs = numbered_pairs(MAX_THINGS, edges)
        for u, v in pairs:
            if u >= left or v >= right:
                raise InputError(
                    f"the edge {shown((u, v))} does not fit sides of {left} and {right} vertices, "
                    "each numbered from 0"
                )
        object.__setattr__(self, "left", left)
        object.__setattr__(self, "right", right)
        object.__setattr__(self, "edges", tuple(pairs))
        object.__setattr__(self, "size", natural("size", size))

    def __str__(self) -> str:
        edges = ", ".join(f"{u}-{v}" for u, v in self.edges) or "none"
        return f"left: {self.left}; right: {self.right}; edges: {edges}; K = {self.size}"

    @property
    def _names(self) -> Sequence[Hashable]:
        return range(len(self.edges))

    def quick_method(self) -> str:
        return "brute force" if len(self.edges) <= _FEW_EDGES else "max flow"

    def possible_witnesses(self) -> Iterator[list[int]]:
        return subsets(len(self.edges), range(self.size, min(self.left, self.right) + 1))

    def witnesses(self) -> Iterator[list[int]]:
        if len(self.edges) <= _FEW_EDGES:
            yield from super().witnesses()
            return
        source, sink = self.left + self.right, self.left + self.right + 1
        pairs = [(u, self.left + v) for u, v in self.edges]
        pairs += [(source, u) for u in range(self.left)]
        pairs += [(self.left + v, sink) for v in range(self.right)]
        network = Digraph.network(range(sink + 1), pairs, [1] * len(pairs))
        for flow in flows(network, source, sink, self.size):
            yield [index for index in range(len(self.edges)) if flow[index]]

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "edge", len(self.edges), self.size):
            return fault
        holder: dict[tuple[str, int], int] = {}
        for index in witness:
            for side, vertex in zip(("left", "right"), self.edges[index], strict=True):
                if (other := holder.setdefault((side, vertex), index)) != index:
                    return f"edges {other} and {index} share the {side} vertex {vertex}"
        return None

    def size_measures(self) -> dict[str, int]:
        return {"vertices": self.left + self.right, "edges": len(self.edges)}

    def to_dict(self) -> dict[str, Any]:
        edges = list(map(list, self.edges))
        return {"left": self.left, "right": self.right, "edges": edges, "size": self.size}

    # Each side of a source that is made here has a vertex, as constructions take for granted.

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        for sets in with_pins(order):  # a left vertex is the set of its neighbours
            left, right = max(len(sets.edges), 1), max(sets.vertices, 1)
            edges = [(u, v) for u, neighbours in enumerate(sets.edges) for v in neighbours]
            yield from (cls(left, right, edges, size) for size in range(min(left, right) + 2))

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        return [cls(3, 4, [(2, 0), (1, 0), (2, 3)], size) for size in (2, 3, 9)]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        left, right = random.randint(3, 6), random.randint(3, 6)
        every = list(product(range(left), range(right)))
        edges = random.sample(every, min(random.randint(order + 1, _FEW_EDGES), len(every)))
        optimum = max(map(len, cls(left, right, edges, 0).witnesses()))
        return cls(left, right, edges, optimum + random.randint(0, 1))

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        hidden = set(enumerate(random.sample(range(scale), scale)))
        others = {(random.randrange(scale), random.randrange(scale)) for _ in range(2 * scale)}
        edges = sorted(hidden | others)
        return cls(scale, scale, edges, scale), [i for i, e in enumerate(edges) if e in hidden]

    def smaller(self) -> Iterator[Self]:
        for source in self._with_smaller_graphs():
            if self.size:
                yield replace(source, size=self.size - 1)
            yield source
        if self.size:
            yield replace(self, size=self.size - 1)

    def _with_smaller_graphs(self) -> Iterator[Self]:
        if self.left > 1:
            for gone in range(self.left):
                edges = tuple((after_removing(gone, u), v) for u, v in self.edges if u != gone)
                yield replace(self, left=self.left - 1, edges=edges)
        if self.right > 1:
            for gone in range(self.right):
                edges = tuple((u, after_removing(gone, v)) for u, v in self.edges if v != gone)
                yield replace(self, right=self.right - 1, edges=edges)
        for gone in range(len(self.edges)):
            yield replace(self, edges=self.edges[:gone] + self.edges[gone + 1 :])

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        sides = orders(range(self.left)), orders(range(self.right))
        for new_left, new_right, edges in product(*sides, orders(self.edges)):
            yield replace(self, edges=tuple((new_left[u], new_right[v]) for u, v in edges))
