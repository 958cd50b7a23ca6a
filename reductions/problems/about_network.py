"""What the questions about a flow network share."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations_with_replacement, pairwise, permutations, product
from random import Random
from typing import Any, ClassVar, Self

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from reductions.problems.base import Selection, integer
from reductions.structures.digraph import Digraph
from reductions.structures.flows import Maximum, arcs_of, maximum
from reductions.structures.lists import Orders, after_removing, is_integer


@dataclass(frozen=True, init=False)
class AboutNetwork(Selection):
    """A question about a network, its source and sink, and a number K of either sign."""

    graph: Digraph
    source: int
    sink: int

    family = (
        "every network on up to four vertices whose capacities add up to {} or less, up to "
        "isomorphism, with every K from 0 to one above its maximum flow"
    )
    default_order = 4
    largest_order = 5
    # The field that holds K.
    _number: ClassVar[str]
    # What to add to the maximum flow to get the nearest K whose answer is no.
    _towards_no: ClassVar[int]

    def __init__(self, graph: Any, source: Hashable, sink: Hashable, number: int) -> None:
        network = Digraph.with_capacities(graph)
        object.__setattr__(self, "graph", network)
        for role, given in (("source", source), ("sink", sink)):
            # With one of our graphs come the numbers that a question gives; with any other, names.
            is_number = isinstance(graph, Digraph) and is_integer(given)
            known: Sequence[Any] = range(network.vertices) if is_number else network.labels
            if given not in known:
                raise InputError(f"the {role} {shown(given)} is no vertex of the graph")
            object.__setattr__(self, role, known.index(given))
        if self.source == self.sink:
            raise InputError("the source and the sink must be different vertices")
        object.__setattr__(self, self._number, integer(self._number, number))

    def __str__(self) -> str:
        number = f"{self._number}: {getattr(self, self._number)}"
        return f"{self.graph}; source: {self.source}; sink: {self.sink}; {number}"

    @property
    def _names(self) -> Sequence[Hashable]:
        return self.graph.labels

    def quick_method(self) -> str:
        return "max flow"

    def size_measures(self) -> dict[str, int]:
        return {"vertices": self.graph.vertices, "edges": len(self.graph.edges)}

    def to_dict(self) -> dict[str, Any]:
        return {
            "vertices": self.graph.vertices,
            "edges": list(map(list, self.graph.edges)),
            "capacities": [None if c == math.inf else c for c in self.graph.capacities],
            "source": self.source,
            "sink": self.sink,
            self._number: getattr(self, self._number),
        }

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Self:
        rest = dict(document)
        lists = rest.pop("vertices"), rest.pop("edges"), rest.pop("capacities")
        return cls(Digraph.from_lists(*lists), **rest)

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        for network in _networks_of(order):
            yield from (cls(network, 0, 1, k) for k in range(_best_in(network).value + 2))

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        with_a_closed_edge = Digraph.network(range(4), [(0, 2), (2, 1), (0, 1)], [3, 0, 1])
        return [cls(with_a_closed_edge, 0, 1, k) for k in (0, 1, 2, 9)]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        network = _random_network(random, random.randint(5, 8))
        best = _best_in(network).value
        return cls(network, 0, 1, max(0, random.choice((best, best + cls._towards_no))))

    @classmethod
    def _around_a_maximum(cls, random: Random, scale: int) -> tuple[Self, Maximum]:
        """For `planted`. No network is hard, but a large one still shows how `encode` grows."""
        network = _random_network(random, scale)
        best = _best_in(network)
        return cls(network, 0, 1, best.value), best

    def smaller(self) -> Iterator[Self]:
        number = getattr(self, self._number)
        one_less: dict[str, Any] = {self._number: number - 1}
        for source in self._with_smaller_networks():
            if number > 0:
                yield replace(source, **one_less)
            yield source
        if number > 0:
            yield replace(self, **one_less)

    def _with_smaller_networks(self) -> Iterator[Self]:
        graph = self.graph
        for gone in range(graph.vertices):
            if gone not in (self.source, self.sink):
                source, sink = after_removing(gone, self.source), after_removing(gone, self.sink)
                yield replace(self, graph=graph.without_vertex(gone), source=source, sink=sink)
        yield from (replace(self, graph=fewer) for fewer in graph.with_an_edge_fewer())
        for index, capacity in enumerate(graph.capacities):
            if 1 < capacity < math.inf:
                lower = (*graph.capacities[:index], capacity - 1, *graph.capacities[index + 1 :])
                yield replace(self, graph=replace(graph, capacities=lower))

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        graph = self.graph
        for new, indices in product(orders(range(graph.vertices)), orders(range(len(graph.edges)))):
            renamed = replace(graph, edges=tuple((new[u], new[v]) for u, v in graph.edges))
            ends = {"source": new[self.source], "sink": new[self.sink]}
            yield replace(self, graph=renamed.with_edges(indices), **ends)


# In the networks that are made here, the source is 0 and the sink is 1, and all capacities finite.


def _best_in(network: Digraph) -> Maximum:
    return maximum(network.vertices, arcs_of(network), 0, 1, enough=0)


@cache
def _networks_of(total: int) -> list[Digraph]:
    """Give each unit of capacity to an edge. The other two vertices, 2 and 3, may trade places."""
    networks, traded = [], [0, 1, 3, 2]
    for units in combinations_with_replacement(permutations(range(4), 2), total):
        if list(units) <= sorted((traded[u], traded[v]) for u, v in units):
            capacity_of = Counter(units)
            vertices = 1 + max([1, *map(max, units)])
            networks.append(
                Digraph.network(range(vertices), list(capacity_of), list(capacity_of.values()))
            )
    return networks


def _random_network(random: Random, vertices: int) -> Digraph:
    """Three random paths from the source to the sink, and as many random edges as vertices."""
    edges = [random.sample(range(vertices), 2) for _ in range(vertices)]
    for _ in range(3):
        path = [0, *random.sample(range(2, vertices), random.randint(1, vertices // 2)), 1]
        edges += map(list, pairwise(path))
    pairs = list(dict.fromkeys((u, v) for u, v in edges))
    return Digraph.network(range(vertices), pairs, [random.randint(1, 4) for _ in pairs])
