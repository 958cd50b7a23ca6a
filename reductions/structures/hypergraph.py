"""Hypergraphs, their matchings, and supplies of small ones."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, product
from random import Random
from typing import Any

from fairgraph.errors import InputError
from reductions.structures.lists import (
    Orders,
    after_removing,
    in_order,
    members,
    selection_fault,
    subsets,
)
from reductions.structures.set_systems import set_systems


@dataclass(frozen=True)
class Hypergraph:
    """Hyperedges on the vertices 0, 1, 2, ... They may repeat. Make one with `Hypergraph.of`.

    Attributes
    ----------
    vertices
        How many there are.
    edges
        Each hyperedge's vertices, in increasing order.
    labels, edge_labels
        What the user calls each vertex and each hyperedge.
    """

    vertices: int
    edges: tuple[tuple[int, ...], ...]
    labels: tuple[Hashable, ...] = field(repr=False)
    edge_labels: tuple[Hashable, ...] = field(repr=False)

    @classmethod
    def of(cls, hyperedges: Any) -> "Hypergraph":
        """From a list of sets, whose members may be anything hashable.

        >>> Hypergraph.of([{"a", "b"}, {"b", "c", "d"}])
        Hypergraph(vertices=4, edges=((0, 1), (1, 2, 3)))
        """
        if isinstance(hyperedges, Hypergraph):
            return hyperedges
        edges = [members("a hyperedge", edge) for edge in members("a hypergraph", hyperedges)]
        try:
            labels = in_order(dict.fromkeys(vertex for edge in edges for vertex in edge))
        except TypeError:
            raise InputError("a hyperedge's members must be numbers, text or tuples") from None
        if len(set(map(str, labels))) < len(labels):
            raise InputError("two different vertices are written alike, as 1 and '1' are")
        number = {label: index for index, label in enumerate(labels)}
        numbered = cls.numbered(len(labels), [[number[v] for v in edge] for edge in edges])
        return cls(numbered.vertices, numbered.edges, tuple(labels), numbered.edge_labels)

    @classmethod
    def numbered(
        cls, vertices: int, edges: Iterable[Iterable[int]], first: int = 0
    ) -> "Hypergraph":
        """From hyperedges on the numbers below `vertices`. The labels count from `first`."""
        tidy = tuple(tuple(sorted(set(edge))) for edge in edges)
        labels, edge_labels = (tuple(range(first, first + n)) for n in (vertices, len(tidy)))
        return cls(vertices, tidy, labels, edge_labels)

    def __str__(self) -> str:
        edges = ", ".join(f"{{{', '.join(map(str, edge))}}}" for edge in self.edges) or "none"
        return f"vertices: {self.vertices}; hyperedges: {edges}"

    @property
    def pins(self) -> int:
        """The hyperedges' sizes, added up."""
        return sum(map(len, self.edges))

    def incidence(self) -> list[list[int]]:
        """For each vertex, the hyperedges through it."""
        through: list[list[int]] = [[] for _ in range(self.vertices)]
        for index, edge in enumerate(self.edges):
            for vertex in edge:
                through[vertex].append(index)
        return through

    def matchings(self, size: int) -> Iterator[list[int]]:
        """Every choice of `size` disjoint hyperedges, by brute force."""
        every = subsets(len(self.edges), [size])
        return (chosen for chosen in every if self.matching_fault(chosen, size) is None)

    def matching_fault(self, chosen: Sequence[int], least: int) -> str | None:
        """Why some hyperedges are not a matching of `least` or more, or None if they are."""
        if fault := selection_fault(chosen, "hyperedge", len(self.edges), least):
            return fault
        covered_by: dict[int, int] = {}
        for edge in chosen:
            for vertex in self.edges[edge]:
                if covered_by.setdefault(vertex, edge) != edge:
                    return f"hyperedges {covered_by[vertex]} and {edge} share vertex {vertex}"
        return None

    def smaller(self) -> Iterator["Hypergraph"]:
        """The hypergraphs with one hyperedge or one vertex fewer."""
        for gone in range(len(self.edges)):
            yield Hypergraph.numbered(self.vertices, self.edges[:gone] + self.edges[gone + 1 :])
        for gone in range(self.vertices):
            kept = [[after_removing(gone, v) for v in edge if v != gone] for edge in self.edges]
            yield Hypergraph.numbered(self.vertices - 1, filter(None, kept))

    def renumberings(self, orders: Orders) -> Iterator["Hypergraph"]:
        """The hypergraph with its vertices and its hyperedges in each of some orders."""
        for new, edges in product(orders(range(self.vertices)), orders(self.edges)):
            yield Hypergraph.numbered(self.vertices, [[new[v] for v in edge] for edge in edges])


def with_pins(pins: int) -> Iterator[Hypergraph]:
    """Every hypergraph whose hyperedges' sizes add up to `pins`, up to isomorphism."""
    for system in set_systems(pins, signed=False):
        vertices = max(map(max, system), default=0)
        yield Hypergraph.numbered(vertices, [[v - 1 for v in edge] for edge in system])


def with_hidden_matching(random: Random, side: int) -> tuple[Hypergraph, list[int]]:
    """Random triples on three sides, four to a vertex, around a perfect matching."""
    sides = [range(first, first + side) for first in (0, side, 2 * side)]
    triples = [*zip(*(random.sample(each, side) for each in sides), strict=True)]
    triples += [tuple(map(random.choice, sides)) for _ in range(3 * side)]
    order = random.sample(range(len(triples)), len(triples))
    matching = [new for new, old in enumerate(order) if old < side]
    return Hypergraph.numbered(3 * side, [triples[old] for old in order]), matching


def random_hypergraph(random: Random, order: int) -> Hypergraph:
    """A few hyperedges, whose sizes add up to more than `order`."""
    if random.random() < 1 / 3:
        return _wide_hypergraph(random)
    vertices = max(order, 4) + random.randint(0, 4)
    sizes = [random.randint(1, 4) for _ in range(random.randint(3, 6))]
    while sum(sizes) <= order:
        sizes.append(3)
    return Hypergraph.numbered(vertices, [random.sample(range(vertices), size) for size in sizes])


def _wide_hypergraph(random: Random) -> Hypergraph:
    """A few wide hyperedges. Two share one vertex at most, so that overlooking it shows."""
    edges = range(random.randint(2, 4))
    # For each vertex, the hyperedges through it.
    through = [set(pair) for pair in combinations(edges, 2) if random.random() < 0.9]
    for edge in edges:
        through += [{edge}] * (random.randint(5, 12) - sum(edge in each for each in through))
    random.shuffle(through)
    vertices_of = [[v for v, each in enumerate(through) if edge in each] for edge in edges]
    return Hypergraph.numbered(len(through), vertices_of)
