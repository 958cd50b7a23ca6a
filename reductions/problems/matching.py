"""Hypergraph matching, and what it shares with the other questions about a hypergraph."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any, Self

from reductions.problems.base import Selection, natural
from reductions.structures.hypergraph import (
    Hypergraph,
    random_hypergraph,
    with_hidden_matching,
    with_pins,
)
from reductions.structures.lists import Orders, numbered_sets
from reductions.structures.program import CountProgram


@dataclass(frozen=True, init=False)
class AboutHypergraph(Selection):
    """A question whose witnesses are lists of hyperedges, by their indices."""

    hypergraph: Hypergraph

    family = (
        "every hypergraph whose hyperedges' sizes add up to {} or less, up to isomorphism, "
        "with no isolated vertex or empty hyperedge"
    )

    def __init__(self, hypergraph: Any) -> None:
        object.__setattr__(self, "hypergraph", Hypergraph.of(hypergraph))

    def __str__(self) -> str:
        return str(self.hypergraph)

    @property
    def _names(self) -> Sequence[Hashable]:
        return self.hypergraph.edge_labels

    def size_measures(self) -> dict[str, int]:
        sizes = list(map(len, self.hypergraph.edges))
        return {"hyperedges": len(sizes), "vertices in a hyperedge": max(sizes, default=0)}

    def to_dict(self) -> dict[str, Any]:
        edges = [list(edge) for edge in self.hypergraph.edges]
        return {"vertices": self.hypergraph.vertices, "hyperedges": edges}

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Self:
        rest = dict(document)
        numbered = numbered_sets(rest.pop("vertices"), rest.pop("hyperedges"), "vertices")
        return cls(Hypergraph.numbered(*numbered), **rest)

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        return (replace(self, hypergraph=each) for each in self.hypergraph.renumberings(orders))


@dataclass(frozen=True, init=False)
class Matching(AboutHypergraph):
    """Does a hypergraph have `size` disjoint hyperedges? A witness lists their indices, or more.

    Parameters
    ----------
    hypergraph
        A `Hypergraph`, or a list of sets.
    size
        0 or more.

    Examples
    --------
    >>> list(Matching([{1, 2}, {2, 3}, {3, 4}], size=2).witnesses())
    [[0, 2]]
    """

    size: int

    problem_name = "hypergraph-matching"
    family = f"{AboutHypergraph.family}, and every K up to one too many"
    _sought = "a matching of size {0.size}"

    def __init__(self, hypergraph: Any, size: int) -> None:
        super().__init__(hypergraph)
        object.__setattr__(self, "size", natural("size", size))

    def __str__(self) -> str:
        return f"{self.hypergraph}; K = {self.size}"

    def witnesses(self) -> Iterator[list[int]]:
        """Every witness of exactly `size` hyperedges."""
        return self.hypergraph.matchings(self.size)

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        return self.hypergraph.matching_fault(witness, self.size)

    def as_program(self) -> CountProgram:
        edges, once = len(self.hypergraph.edges), [(e, 0, 1) for e in self.hypergraph.incidence()]
        return CountProgram.choosing(edges, [*once, (range(edges), self.size, None)])

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"size": self.size}

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        for hypergraph in with_pins(order):
            yield from (cls(hypergraph, size) for size in range(1, len(hypergraph.edges) + 2))

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        with_isolated = Hypergraph.numbered(5, [[1, 2], [2], [4]])
        return [cls(with_isolated, size) for size in (2, 3, 5)]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        hypergraph = random_hypergraph(random, order)
        optimum = max(k for k in range(len(hypergraph.edges) + 1) if any(hypergraph.matchings(k)))
        return cls(hypergraph, max(2, optimum + random.randint(0, 1)))  # K = 1 is yes at any rate

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        hypergraph, matching = with_hidden_matching(random, scale)
        return cls(hypergraph, scale), matching

    def smaller(self) -> Iterator[Self]:
        sizes = [size for size in (self.size - 1, self.size) if size > 0]
        for hypergraph in self.hypergraph.smaller():
            yield from (type(self)(hypergraph, size) for size in sizes)
        if self.size > 1:
            yield type(self)(self.hypergraph, self.size - 1)
