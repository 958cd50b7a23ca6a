"""Successive shortest paths with node potentials.

See Ahuja, Magnanti and Orlin, *Network Flows* (1993), section 9.7. Each augmentation costs one
run of Dijkstra's algorithm and sends at least one unit, once all amounts are scaled to integers.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import Any, Protocol

from fairgraph.errors import InputError
from fairgraph.flow.potentials import Arc, NegativeCycle, bellman_ford, in_topological_order
from fairgraph.flow.problem import FlowProblem
from fairgraph.flow.residual import Residual
from fairgraph.flow.results import Augmentation, Edge, FlowResult, PathArc, Unbounded
from fairgraph.model.numbers import Number, ratio

BACKENDS = ("networkx", "igraph")


class Search(Protocol):
    """What a back end provides."""

    def topological_order(self, arcs: Sequence[Arc]) -> list[int] | None:
        """The nodes with every arc pointing forwards, or None if there is a cycle."""

    def dijkstra(self, arcs: Sequence[Arc], source: int) -> tuple[dict[int, int], dict[int, int]]:
        """The distance to each node that can be reached, and its parent on a shortest path."""


def min_cost_flow(graph: Any, backend: str = "networkx") -> FlowResult:
    """Find a cheapest flow and its potentials, or a cut that shows there is no flow.

    Parameters
    ----------
    graph
        A networkx DiGraph or MultiDiGraph, or a directed igraph Graph. As in networkx, a node's
        ``demand`` is negative for a supply, and an edge has a ``weight`` (default 0) and a
        ``capacity`` (default unlimited). An edge may also have a ``lower`` bound, of either sign.
        Numbers may be ints, fractions or floats; a float stands for its exact binary value.
    backend
        Whose topological sort and Dijkstra to use: ``"networkx"`` or ``"igraph"``.

    Raises
    ------
    Unbounded
        If a negative cycle has no capacity limit. Other negative cycles are solved.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.DiGraph()
    >>> graph.add_nodes_from([("a", {"demand": -3}), ("c", {"demand": 3})])
    >>> graph.add_edge("a", "c", weight=5)
    >>> nx.add_path(graph, "abc", weight=1, capacity=2)
    >>> result = min_cost_flow(graph)
    >>> result.cost, result.potentials
    (9, {'a': 0, 'c': 5, 'b': 4})
    """
    return SuccessiveShortestPaths(graph, backend).result()


class SuccessiveShortestPaths:
    """The algorithm, a step at a time. Takes what `min_cost_flow` takes.

    Iterate over it for each `Augmentation`; read `flow` and `potentials` between steps; call
    `result` to finish.

    Attributes
    ----------
    order
        The topological order that gave the first potentials, or None if Bellman-Ford did.
    """

    def __init__(self, graph: Any, backend: str = "networkx") -> None:
        self._problem = FlowProblem.of(graph)
        self._residual = Residual(self._problem)
        self._search = _search_by(backend, len(self._problem.nodes), self._residual.ends)
        self._source = 0
        self._stranded = set(range(len(self._problem.nodes))) if sum(self._problem.supply) else None
        arcs = self._residual.arcs()
        order = self._search.topological_order(arcs)
        self.order = None if order is None else [self._problem.nodes[node] for node in order]
        self._potential = (
            self._despite_cycles(arcs) if order is None else in_topological_order(order, arcs)
        )

    def _despite_cycles(self, arcs: list[Arc]) -> list[int]:
        nodes, residual = self._problem.nodes, self._residual
        try:
            return bellman_ford(len(nodes), arcs)
        except NegativeCycle:
            unlimited = [arc for arc, room in enumerate(residual.room) if room is None]
        # Suit the potentials to the unlimited arcs alone, then fill each arc that they don't suit.
        try:
            potential = bellman_ford(
                len(nodes), [(*residual.ends[arc], residual.cost[arc]) for arc in unlimited]
            )
        except NegativeCycle as cycle:
            raise Unbounded([nodes[node] for node in cycle.nodes]) from None
        for tail, head, _ in arcs:
            while (tail, head) in residual.cheapest:
                arc = residual.best_arc(tail, head)
                if residual.cost[arc] + potential[tail] >= potential[head]:
                    break
                residual.push(arc, int(residual.limit(arc)))
        return potential

    def _augment(self) -> tuple[list[int], int] | None:
        """Send flow along one shortest path. Returns its arcs and the amount, or None if done."""
        residual, potential, excess = self._residual, self._potential, self._residual.excess
        # No node gains an excess, so the search for a source never has to look back.
        while self._source < len(excess) and excess[self._source] <= 0:
            self._source += 1
        source = self._source
        if source == len(excess) or self._stranded:
            return None

        # Invariant: every residual arc has reduced cost ≥ 0, which is what Dijkstra needs.
        reduced = [
            (tail, head, cost + potential[tail] - potential[head])
            for tail, head, cost in residual.arcs()
        ]
        distance, parent = self._search.dijkstra(reduced, source)
        deficits = [(length, node) for node, length in distance.items() if excess[node] < 0]
        if not deficits:
            self._stranded = set(distance)
            return None

        # Adding distances keeps the invariant, by the triangle inequality. It also brings the
        # path's arcs to reduced cost 0, so the reverse arcs about to open keep it too.
        farthest = max(distance.values())
        for node in range(len(potential)):
            potential[node] += distance.get(node, farthest)

        path = [min(deficits)[1]]
        while path[-1] != source:
            path.append(parent[path[-1]])
        arcs = [residual.best_arc(tail, head) for tail, head in pairwise(reversed(path))]
        amount = int(min(excess[source], -excess[path[0]], *map(residual.limit, arcs)))
        for arc in arcs:
            residual.push(arc, amount)
        return arcs, amount

    def __iter__(self) -> Iterator[Augmentation]:
        problem, residual = self._problem, self._residual
        while step := self._augment():
            arcs, amount = step
            path = [residual.ends[arcs[0]][0], *(residual.ends[arc][1] for arc in arcs)]
            yield Augmentation(
                path=[problem.nodes[node] for node in path],
                arcs=[PathArc(problem.edges[arc // 2], forward=arc % 2 == 0) for arc in arcs],
                amount=ratio(amount, problem.flow_scale),
                cost=ratio(sum(residual.cost[arc] for arc in arcs), problem.cost_scale),
                potentials=self.potentials,
            )

    def advance(self) -> bool:
        """Make one augmentation without describing it. False if there was none left to make."""
        return self._augment() is not None

    @property
    def potentials(self) -> dict[Hashable, Number]:
        """The potential of each node, now."""
        scale = self._problem.cost_scale
        pairs = zip(self._problem.nodes, self._potential, strict=True)
        return {node: ratio(potential, scale) for node, potential in pairs}

    @property
    def flow(self) -> dict[Edge, Number]:
        """The flow on each edge, now."""
        scale = self._problem.flow_scale
        pairs = zip(self._problem.edges, self._scaled_flow(), strict=True)
        return {edge: ratio(amount, scale) if scale > 1 else amount for edge, amount in pairs}

    def _scaled_flow(self) -> list[int]:
        # What can be taken back from an edge is what it carries above its lower bound.
        pairs = zip(self._problem.lower, self._residual.room[1::2], strict=True)
        return [lower + (above or 0) for lower, above in pairs]

    def result(self) -> FlowResult:
        """Make the remaining augmentations, and return the answer."""
        while self.advance():
            pass
        problem = self._problem
        if self._stranded:
            return FlowResult("infeasible", cut=problem.cut(self._stranded))
        pairs = zip(problem.cost, self._scaled_flow(), strict=True)
        total = sum(cost * amount for cost, amount in pairs)
        cost = ratio(total, problem.cost_scale * problem.flow_scale)
        return FlowResult("optimal", cost, self.flow, self.potentials)


def _search_by(backend: str, nodes: int, ends: Sequence[tuple[int, int]]) -> Search:
    if backend == "networkx":
        from fairgraph.flow.on_networkx import NetworkxSearch

        return NetworkxSearch(nodes, ends)
    if backend == "igraph":
        from fairgraph.flow.on_igraph import IgraphSearch

        return IgraphSearch(nodes, ends)
    raise InputError(f"the back end is 'networkx' or 'igraph', not {backend!r}")
