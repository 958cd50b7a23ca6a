"""Simple undirected graphs."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import combinations
from math import comb, exp, log
from random import Random
from typing import Any

import networkx as nx

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from reductions.structures.lists import Orders, after_removing, in_order, members, numbered_sets


@dataclass(frozen=True)
class Graph:
    """A simple undirected graph on the vertices 0, 1, 2, ... Make one with `Graph.of`.

    Attributes
    ----------
    vertices
        How many there are.
    edges
        Pairs (u, v) with u < v, in increasing order.
    labels
        What the user calls each vertex.
    loops
        The labels of the vertices whose self-loops were dropped.
    """

    vertices: int
    edges: tuple[tuple[int, int], ...]
    labels: tuple[Hashable, ...] = field(repr=False)
    loops: tuple[Hashable, ...] = field(default=(), repr=False, compare=False)

    @classmethod
    def of(cls, graph: Any) -> "Graph":
        """From a networkx or igraph graph or a list of edges, less directions, repeats and loops.

        Vertices may have any hashable names, such as ``(clause, literal)``.

        >>> graph = Graph.of([("b", "a"), ("a", "b"), ("b", "c"), ("c", "c")])
        >>> graph, graph.labels, graph.loops
        (Graph(vertices=3, edges=((0, 1), (1, 2))), ('a', 'b', 'c'), ('c',))
        """
        if isinstance(graph, Graph):
            return graph
        return cls.numbered(*labels_and_pairs(graph))

    @classmethod
    def numbered(cls, labels: Sequence[Hashable], pairs: Iterable[tuple[int, int]]) -> "Graph":
        """From a label per vertex, and edges given as indices into those labels."""
        edges = sorted({(min(u, v), max(u, v)) for u, v in pairs})
        loops = tuple(labels[u] for u, v in edges if u == v)
        return cls(len(labels), tuple((u, v) for u, v in edges if u != v), tuple(labels), loops)

    @classmethod
    def from_lists(cls, vertices: object, edges: object) -> "Graph":
        """From the members of a question's JSON."""
        count, pairs = numbered_pairs(vertices, edges)
        return cls.numbered(range(count), pairs)

    def __str__(self) -> str:
        edges = ", ".join(f"{u}-{v}" for u, v in self.edges) or "none"
        if self.loops:
            edges += f" (self-loops dropped at {list(self.loops)})"
        return f"vertices: {vertices_in_words(self.labels)}; edges: {edges}"

    @cached_property
    def neighbours(self) -> tuple[frozenset[int], ...]:
        """For each vertex, those adjacent to it."""
        adjacent: list[list[int]] = [[] for _ in range(self.vertices)]
        for u, v in self.edges:
            adjacent[u].append(v)
            adjacent[v].append(u)
        return tuple(map(frozenset, adjacent))

    def has_edge(self, u: int, v: int) -> bool:
        """Whether two vertices are adjacent."""
        return v in self.neighbours[u]

    def complement(self) -> "Graph":
        """The same vertices, isolated ones included, and exactly the edges that are missing."""
        pairs = combinations(range(self.vertices), 2)
        return Graph.numbered(self.labels, set(pairs).difference(self.edges))

    def smaller(self) -> Iterator["Graph"]:
        """The graphs with one vertex or one edge fewer."""
        for gone in range(self.vertices):
            kept = [renumbered(edge, gone) for edge in self.edges if gone not in edge]
            yield Graph.numbered(range(self.vertices - 1), kept)
        for edge in self.edges:
            yield Graph.numbered(range(self.vertices), set(self.edges) - {edge})

    def renumberings(self, orders: Orders) -> Iterator["Graph"]:
        """The graph with its vertices in each of some orders."""
        for new in orders(range(self.vertices)):
            yield Graph.numbered(range(self.vertices), [(new[u], new[v]) for u, v in self.edges])


def labels_and_pairs(graph: Any) -> tuple[tuple[Hashable, ...], list[tuple[int, int]]]:
    """The vertices' names in a user's graph, and its edges in their order, by vertex number."""
    if hasattr(graph, "get_edgelist"):
        is_named = "name" in graph.vs.attributes()
        return tuple(graph.vs["name"] if is_named else range(graph.vcount())), graph.get_edgelist()
    if hasattr(graph, "labels") and hasattr(graph, "edges"):  # one of ours, directed or not
        return graph.labels, list(graph.edges)
    if isinstance(graph, nx.Graph):
        pairs, labels = list(graph.edges()), tuple(graph)
    else:
        pairs = [members("an edge", edge) for edge in members("a graph", graph)]
        for pair in pairs:
            if len(pair) != 2 or not all(isinstance(end, Hashable) for end in pair):
                raise InputError(f"an edge must have two ends, unlike {shown(pair)}")
        labels = tuple(in_order(dict.fromkeys(end for pair in pairs for end in pair)))
    if set(labels) == set(range(len(labels))):  # numbered already: let the numbers stand
        labels = tuple(range(len(labels)))
    number = {label: index for index, label in enumerate(labels)}
    return labels, [(number[u], number[v]) for u, v in pairs]


def edge_values(graph: Any, attribute: str) -> list[Any]:
    """An attribute of each edge of a networkx or igraph graph, or None where an edge has none."""
    if isinstance(graph, nx.Graph):
        return [value for _, _, value in graph.edges(data=attribute)]
    if not hasattr(graph, "get_edgelist"):
        raise InputError(f"only a graph of networkx or igraph can give its edges a {attribute}")
    return [edge.attributes().get(attribute) for edge in graph.es]


def numbered_pairs(vertices: object, edges: object) -> tuple[int, list[tuple[int, int]]]:
    """Read how many vertices there are, and some edges between their numbers."""
    count, lists = numbered_sets(vertices, edges, "vertices")
    if any(len(edge) != 2 for edge in lists):
        raise InputError("an edge must have two ends")
    return count, [(u, v) for u, v in lists]


def renumbered(edge: tuple[int, int], gone: int) -> tuple[int, int]:
    """An edge, once a vertex that is neither of its ends is taken out."""
    return after_removing(gone, edge[0]), after_removing(gone, edge[1])


def vertices_in_words(labels: Sequence[Hashable]) -> str:
    """How many vertices there are, and their names if those are not their numbers."""
    if tuple(labels) == tuple(range(len(labels))):
        return str(len(labels))
    return f"{len(labels)} named {list(labels)}"


@cache
def atlas() -> list[Graph]:
    """The graphs of up to 7 vertices, from Read and Wilson's atlas: fewer edges come first."""
    return [Graph.of(graph) for graph in nx.graph_atlas_g()]


def random_graph(random: Random, order: int) -> Graph:
    """A graph of a few vertices more than `order`; one in five has numbers of two digits."""
    vertices = 12 if random.random() < 0.2 else order + random.randint(1, 3)
    density = random.uniform(0.15, 0.85)
    pairs = [pair for pair in combinations(range(vertices), 2) if random.random() < density]
    return Graph.numbered(range(vertices), pairs)


def with_hidden_set(random: Random, vertices: int) -> tuple[Graph, list[int]]:
    """A graph around an independent set, so dense that about one other of its size is expected."""
    size = round(vertices**0.6)
    hidden = set(random.sample(range(vertices), size))
    density = 1 - exp(-log(comb(vertices, size)) / comb(size, 2))
    pairs = (pair for pair in combinations(range(vertices), 2) if not hidden.issuperset(pair))
    edges = [pair for pair in pairs if random.random() < density]
    return Graph.numbered(range(vertices), edges), sorted(hidden)
