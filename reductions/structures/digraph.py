"""Directed graphs, whose edges may have capacities."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import permutations
from typing import Any, TypeAlias

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import whole
from reductions.structures.graph import (
    Graph,
    edge_values,
    labels_and_pairs,
    numbered_pairs,
    renumbered,
    vertices_in_words,
)
from reductions.structures.lists import Orders, members, subsets

# A whole number, or `math.inf` for no limit.
Capacity: TypeAlias = int | float


@dataclass(frozen=True)
class Digraph:
    """A directed graph on the vertices 0, 1, 2, ... It may have loops.

    Make one with `Digraph.of`, or with `Digraph.with_capacities` for a flow network.

    Attributes
    ----------
    vertices
        How many there are.
    edges
        Pairs (tail, head). Those of a network keep the order in which they were given, and may
        repeat. Any others are in increasing order.
    labels
        What the user calls each vertex.
    capacities
        In a network, that of each edge: a whole number, or ``math.inf``. Otherwise empty.

    Examples
    --------
    >>> print(Digraph.of([("b", "a"), ("a", "b"), ("b", "c")]))
    vertices: 3 named ['a', 'b', 'c']; edges: 0→1, 1→0, 1→2
    """

    vertices: int
    edges: tuple[tuple[int, int], ...]
    labels: tuple[Hashable, ...] = field(repr=False)
    capacities: tuple[Capacity, ...] = ()

    @classmethod
    def of(cls, graph: Any) -> "Digraph":
        """From a directed graph of networkx or igraph, or a list of edges, less any repeats."""
        if isinstance(graph, Digraph):
            return cls.numbered(graph.labels, graph.edges)
        _require_directed(graph)
        return cls.numbered(*labels_and_pairs(graph))

    @classmethod
    def numbered(cls, labels: Sequence[Hashable], pairs: Iterable[tuple[int, int]]) -> "Digraph":
        """From a label per vertex, and edges given as indices into those labels."""
        return cls(len(labels), tuple(sorted(set(pairs))), tuple(labels))

    @classmethod
    def with_capacities(cls, graph: Any) -> "Digraph":
        """From a directed graph whose edges have a ``capacity``, or from (tail, head, capacity).

        As in networkx, an edge with no capacity has no limit.
        """
        if isinstance(graph, Digraph):
            return replace(graph, capacities=graph.capacities or (math.inf,) * len(graph.edges))
        _require_directed(graph)
        if hasattr(graph, "is_directed"):
            given = edge_values(graph, "capacity")
        else:
            triples = [members("an edge", edge) for edge in members("a network", graph)]
            if any(len(triple) != 3 for triple in triples):
                raise InputError("an edge of a network must be (tail, head, capacity)")
            graph, given = [triple[:2] for triple in triples], [triple[2] for triple in triples]
        labels, pairs = labels_and_pairs(graph)
        return cls.network(labels, pairs, given)

    @classmethod
    def network(
        cls, labels: Sequence[Hashable], pairs: Sequence[tuple[int, int]], capacities: Sequence[Any]
    ) -> "Digraph":
        """As `numbered`, with a capacity for each edge. None stands for no limit."""
        if len(capacities) != len(pairs):
            raise InputError(f"there are {len(pairs):,} edges and {len(capacities):,} capacities")
        read: list[Capacity] = []
        for (u, v), capacity in zip(pairs, capacities, strict=True):
            with naming(f"the capacity of {labels[u]!r} → {labels[v]!r}"):
                read.append(math.inf if capacity in (None, math.inf) else whole(capacity))
        return cls(len(labels), tuple(pairs), tuple(labels), tuple(read))

    @classmethod
    def from_lists(cls, vertices: object, edges: object, capacities: object = None) -> "Digraph":
        """From the members of a question's JSON."""
        count, pairs = numbered_pairs(vertices, edges)
        if capacities is None:
            return cls.numbered(range(count), pairs)
        return cls.network(range(count), pairs, members("the capacities", capacities))

    def __str__(self) -> str:
        edges = [f"{u}→{v}" for u, v in self.edges]
        for index, capacity in enumerate(self.capacities):
            edges[index] += f" ({capacity})"
        return f"vertices: {vertices_in_words(self.labels)}; edges: {', '.join(edges) or 'none'}"

    @cached_property
    def successors(self) -> tuple[frozenset[int], ...]:
        """For each vertex, the heads of its edges."""
        heads: list[list[int]] = [[] for _ in range(self.vertices)]
        for u, v in self.edges:
            heads[u].append(v)
        return tuple(map(frozenset, heads))

    def has_edge(self, u: int, v: int) -> bool:
        """Whether an edge goes from u to v."""
        return v in self.successors[u]

    def with_edges(self, indices: Iterable[int]) -> "Digraph":
        """The same vertices and some of the edges, in the order given."""
        kept = list(indices)
        capacities = tuple(self.capacities[i] for i in kept) if self.capacities else ()
        return replace(self, edges=tuple(self.edges[i] for i in kept), capacities=capacities)

    def without_vertex(self, gone: int) -> "Digraph":
        """The rest of the graph, with numbers for its names."""
        rest = self.with_edges(i for i, edge in enumerate(self.edges) if gone not in edge)
        edges = tuple(renumbered(edge, gone) for edge in rest.edges)
        return Digraph(self.vertices - 1, edges, tuple(range(self.vertices - 1)), rest.capacities)

    def with_an_edge_fewer(self) -> Iterator["Digraph"]:
        """Each such graph."""
        for gone in range(len(self.edges)):
            yield self.with_edges(i for i in range(len(self.edges)) if i != gone)

    def smaller(self) -> Iterator["Digraph"]:
        """The graphs with one vertex or one edge fewer."""
        yield from map(self.without_vertex, range(self.vertices))
        yield from self.with_an_edge_fewer()

    def renumberings(self, orders: Orders) -> Iterator["Digraph"]:
        """The graph, less any capacities, with its vertices in each of some orders."""
        for new in orders(range(self.vertices)):
            yield Digraph.numbered(range(self.vertices), [(new[u], new[v]) for u, v in self.edges])


def _require_directed(graph: Any) -> None:
    if isinstance(graph, Graph) or (hasattr(graph, "is_directed") and not graph.is_directed()):
        raise InputError("the graph must be directed, as a networkx.DiGraph is")


@cache
def every_digraph(vertices: int) -> list[Digraph]:
    """The graphs with no loop, up to isomorphism. Fewer edges come first.

    >>> [len(every_digraph(vertices)) for vertices in range(5)]
    [1, 1, 3, 16, 218]
    """
    pairs = list(permutations(range(vertices), 2))
    graphs, seen = [], set[tuple[tuple[int, int], ...]]()
    for chosen in subsets(len(pairs)):
        edges = tuple(pairs[index] for index in chosen)
        if edges not in seen:
            graphs.append(Digraph.numbered(range(vertices), edges))
            seen.update(same.edges for same in graphs[-1].renumberings(permutations))
    return graphs
