"""A networkx or igraph network, checked once and scaled to integers."""

import math
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from fairgraph.errors import InputError
from fairgraph.flow.results import Cut, Edge
from fairgraph.model.numbers import Number, exact, ratio, shown, to_integers
from fairgraph.networks.arcs import Arc

# An edge's lower bound, its capacity (None is unlimited), and its cost for a unit.
Terms: TypeAlias = tuple[int, int | None, int]


@dataclass(frozen=True)
class FlowProblem:
    """The caller's nodes and edges. Costs are times `cost_scale`; amounts, times `flow_scale`."""

    supply: dict[Hashable, int]
    edges: dict[Edge, Terms]
    cost_scale: int
    flow_scale: int

    @classmethod
    def of(cls, graph: Any) -> "FlowProblem":
        """Read the attributes ``demand``, ``lower``, ``capacity`` and ``weight``."""
        if isinstance(graph, FlowProblem):
            return replace(graph, edges=dict(graph.edges))
        nodes, edges = _nodes_and_edges(graph)
        supply = {node: -_number(data, "demand", node) for node, data in nodes.items()}
        bounds = [_bounds(data, edge) for edge, data in edges.items()]
        costs, cost_scale = to_integers([_number(d, "weight", edge) for edge, d in edges.items()])
        amounts = {*supply.values(), *(amount or 0 for pair in set(bounds) for amount in pair)}
        scale = math.lcm(*{amount.denominator for amount in amounts})
        scaled = {
            (lower, limit): (int(lower * scale), None if limit is None else int(limit * scale))
            for lower, limit in set(bounds)
        }
        terms = {e: (*scaled[b], cost) for e, b, cost in zip(edges, bounds, costs, strict=True)}
        return cls({node: int(s * scale) for node, s in supply.items()}, terms, cost_scale, scale)

    @property
    def ample(self) -> int:
        """A capacity that no cheapest flow needs to fill, which can stand in for no limit."""
        bounds = sum(2 * abs(lower) + abs(limit or 0) for lower, limit, _ in self.edges.values())
        return 1 + sum(map(abs, self.supply.values())) + 2 * bounds

    def arcs(self) -> list[Arc]:
        """The edges, with each node named by its place in `supply`."""
        place = {node: index for index, node in enumerate(self.supply)}
        return [
            Arc(place[edge[0]], place[edge[1]], capacity, cost, lower)
            for edge, (lower, capacity, cost) in self.edges.items()
        ]

    def require_terminals(self, source: Hashable, sink: Hashable) -> None:
        """Refuse a source and a sink that are not two of the nodes."""
        for name, node in (("source", source), ("sink", sink)):
            if not isinstance(node, Hashable) or node not in self.supply:
                raise InputError(f"the {name} {shown(node)} is not a node of the graph")
        if source == sink:
            raise InputError(f"node {shown(source)} cannot be both the source and the sink")

    def between(self, source: Hashable, sink: Hashable) -> "FlowProblem":
        """Max flow as min-cost flow: nothing costs anything, and the source has too much to send.

        Successive shortest paths then sends all that can go, and ends on a minimum cut.
        """
        self.require_terminals(source, sink)
        for edge, (lower, _, _) in self.edges.items():
            if lower:
                raise InputError(f"{edge}: max flow takes no lower bound; min-cost flow does")
        too_much = 1 + sum(capacity or 0 for _, capacity, _ in self.edges.values())
        supply = dict.fromkeys(self.supply, 0) | {source: too_much, sink: -too_much}
        edges = {edge: (0, capacity, 0) for edge, (_, capacity, _) in self.edges.items()}
        return FlowProblem(supply, edges, 1, self.flow_scale)

    def cut(self, inside: Collection[Hashable]) -> Cut:
        """Describe the border of a set of nodes."""
        leaving = [t for e, t in self.edges.items() if e[0] in inside and e[1] not in inside]
        entering = [t for e, t in self.edges.items() if e[1] in inside and e[0] not in inside]
        most_in = self._most_across(entering, leaving)
        return Cut(
            nodes=frozenset(inside),
            supply=ratio(sum(self.supply[node] for node in inside), self.flow_scale),
            least=None if most_in is None else -most_in,
            most=self._most_across(leaving, entering),
        )

    def _most_across(self, along: list[Terms], against: list[Terms]) -> Number | None:
        if any(limit is None for _, limit, _ in along):
            return None
        most = sum(limit or 0 for _, limit, _ in along) - sum(lower for lower, _, _ in against)
        return ratio(most, self.flow_scale)


def _nodes_and_edges(graph: Any) -> tuple[dict[Hashable, Any], dict[Edge, Any]]:
    if not hasattr(graph, "is_directed") or not graph.is_directed():
        raise InputError("a flow needs a directed networkx or igraph graph")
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


def _bounds(attributes: Mapping[str, Any], edge: Edge) -> tuple[Number, Number | None]:
    lower = _number(attributes, "lower", edge) if "lower" in attributes else 0
    if attributes.get("capacity") in (None, math.inf):
        return lower, None
    if (capacity := _number(attributes, "capacity", edge)) < lower:
        raise InputError(f"{edge}: capacity {capacity} is below the lower bound {lower}")
    return lower, capacity


def _number(attributes: Mapping[str, Any], name: str, owner: Hashable) -> Number:
    value = attributes.get(name)
    try:
        return 0 if value is None else value if type(value) is int else exact(value)
    except InputError as error:
        raise InputError(f"{owner}: {name}: {error}") from None
