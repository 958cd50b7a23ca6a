"""A networkx or igraph graph read into plain integers, and checked once."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from fairgraph.errors import InputError
from fairgraph.flow.results import Cut, Edge
from fairgraph.model.numbers import Number, exact, ratio, to_integers


@dataclass(frozen=True)
class FlowProblem:
    """Nodes and edges by index. Costs are times `cost_scale`; amounts are times `flow_scale`."""

    nodes: list[Hashable]
    edges: list[Edge]
    ends: list[tuple[int, int]]
    supply: list[int]
    lower: list[int]
    capacity: list[int | None]
    cost: list[int]
    cost_scale: int
    flow_scale: int

    @classmethod
    def of(cls, graph: Any) -> "FlowProblem":
        """Read the attributes ``demand``, ``lower``, ``capacity`` and ``weight``."""
        nodes, edges = _nodes_and_edges(graph)
        supply = [-_number(data, "demand", node) for node, data in nodes.items()]
        lower = [_number(data, "lower", edge) for edge, data in edges.items()]
        limits = {
            index: _number(data, "capacity", edge)
            for index, (edge, data) in enumerate(edges.items())
            if data.get("capacity") not in (None, math.inf)
        }
        for index, limit in limits.items():
            if limit < lower[index]:
                edge = list(edges)[index]
                raise InputError(
                    f"{edge}: capacity {limit} is below the lower bound {lower[index]}"
                )
        cost, cost_scale = to_integers([_number(d, "weight", edge) for edge, d in edges.items()])
        scale = math.lcm(*{amount.denominator for amount in (*supply, *lower, *limits.values())})
        index_of = {node: index for index, node in enumerate(nodes)}
        return cls(
            nodes=list(nodes),
            edges=list(edges),
            ends=[(index_of[edge[0]], index_of[edge[1]]) for edge in edges],
            supply=[int(amount * scale) for amount in supply],
            lower=[int(amount * scale) for amount in lower],
            capacity=[int(limits[i] * scale) if i in limits else None for i in range(len(edges))],
            cost=cost,
            cost_scale=cost_scale,
            flow_scale=scale,
        )

    def cut(self, inside: set[int]) -> Cut:
        """Describe the border of a set of nodes."""
        leaving, entering = [], []
        for edge, (tail, head) in enumerate(self.ends):
            if tail in inside and head not in inside:
                leaving.append(edge)
            elif head in inside and tail not in inside:
                entering.append(edge)
        most_in = self._most_across(entering, leaving)
        return Cut(
            nodes=frozenset(self.nodes[node] for node in inside),
            supply=ratio(sum(self.supply[node] for node in inside), self.flow_scale),
            least=None if most_in is None else -most_in,
            most=self._most_across(leaving, entering),
        )

    def _most_across(self, along: list[int], against: list[int]) -> Number | None:
        total = -sum(self.lower[edge] for edge in against)
        for edge in along:
            if (capacity := self.capacity[edge]) is None:
                return None
            total += capacity
        return ratio(total, self.flow_scale)


def _nodes_and_edges(graph: Any) -> tuple[dict[Hashable, Any], dict[Edge, Any]]:
    if not hasattr(graph, "is_directed") or not graph.is_directed():
        raise InputError("min-cost flow needs a directed networkx or igraph graph")
    if hasattr(graph, "vs"):  # igraph
        names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
        if len(set(names)) < len(names):
            raise InputError("two vertices have the same name")
        return (
            {name: vertex.attributes() for name, vertex in zip(names, graph.vs, strict=True)},
            {(names[e.source], names[e.target], e.index): e.attributes() for e in graph.es},
        )
    listing = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    return dict(graph.nodes(data=True)), {edge[:-1]: edge[-1] for edge in listing}


def _number(attributes: Mapping[str, Any], name: str, owner: Hashable) -> Number:
    value = attributes.get(name)
    try:
        return 0 if value is None else exact(value)
    except InputError as error:
        raise InputError(f"{owner}: {name}: {error}") from None
