"""Successive shortest paths with node potentials, which the proof of Theorem 3.2 calls for.

See Ahuja, Magnanti and Orlin, *Network Flows* (1993), section 9.7. Each augmentation costs one
run of Dijkstra's algorithm and sends at least one unit, once all amounts are scaled to integers.
`augmentations` is the algorithm; the rest starts it, and reports in the caller's units.
"""

from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import Any

from fairgraph.errors import InputError
from fairgraph.flow.potentials import NegativeCycle, Potential, bellman_ford, in_topological_order
from fairgraph.flow.problem import FlowProblem
from fairgraph.flow.residual import Residual, ResidualArc
from fairgraph.flow.results import Augmentation, Edge, FlowResult, PathArc, Unbounded
from fairgraph.model.numbers import Number, ratio

# Those that can be stepped through. `min_cost_flow` and `max_flow` also have "arrays".
BACKENDS = ("networkx", "igraph")

Path = list[ResidualArc]


def augmentations(residual: Residual, potential: Potential) -> Iterator[tuple[Path, int]]:
    """Send each excess to the nearest deficit, and yield each path with the amount sent."""
    excess = residual.excess
    for source in excess:
        while excess[source] > 0:
            # Invariant: every residual arc has cost + potential[tail] − potential[head] ≥ 0.
            distance, path_to = residual.dijkstra(source, potential)
            deficits = [node for node in excess if excess[node] < 0 and node in distance]
            if not deficits:
                return  # infeasible: the nodes reached are a cut
            sink = min(deficits, key=distance.__getitem__)
            path = [residual.cheapest(tail, head) for tail, head in pairwise(path_to(sink))]

            amount = min(excess[source], -excess[sink], *(arc.room for arc in path))
            for arc in path:
                residual.push(arc, amount)

            # Adding distances keeps the invariant, by the triangle inequality. It also brings the
            # path to reduced cost 0, so the reverse arcs that just opened keep it too.
            farthest = max(distance.values())
            for node in potential:
                potential[node] += distance.get(node, farthest)
            yield path, amount


class SuccessiveShortestPaths:
    """The algorithm, a step at a time.

    Iterate over it for each `Augmentation`; read `flow` and `potentials` between steps; call
    `result` to finish.

    Parameters
    ----------
    graph
        As for `min_cost_flow`, whose errors it raises too.
    backend
        Whose topological sort and Dijkstra to use: ``"networkx"`` or ``"igraph"``.
    costless
        Take every cost as 0, and so look for any flow at all.

    Attributes
    ----------
    order
        The topological order that gave the first potentials, or None if Bellman-Ford did.
    cycle
        A negative cycle with no capacity limit, in a network that has no flow; otherwise None.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.DiGraph([("a", "b", {"weight": 2})])
    >>> nx.set_node_attributes(graph, {"a": -3, "b": 3}, "demand")
    >>> [(step.path, step.amount, step.cost) for step in SuccessiveShortestPaths(graph)]
    [(['a', 'b'], 3, 2)]
    """

    def __init__(self, graph: Any, backend: str = "networkx", *, costless: bool = False) -> None:
        self._problem = FlowProblem.of(graph)
        if costless:
            self._problem.edges.update({e: (*t[:2], 0) for e, t in self._problem.edges.items()})
        self._residual = _residual_on(backend, self._problem)
        self.order = self._residual.topological_order()
        self.cycle: list[Hashable] | None = None
        try:
            self._potential = self._first_potentials()
        except NegativeCycle as cycle:
            # Such a cycle makes every flow dearer than another, but there may be no flow at all.
            search = SuccessiveShortestPaths(graph, backend, costless=True)
            if search.result().cut is None:
                raise Unbounded(cycle.nodes) from None
            self.cycle = cycle.nodes
            self._residual, self._potential = search._residual, search._potential
        self._balanced = sum(self._problem.supply.values()) == 0
        self._steps = augmentations(self._residual, self._potential) if self._balanced else iter(())

    def _first_potentials(self) -> Potential:
        residual, edges = self._residual, self._problem.edges
        if self.order is not None:
            return in_topological_order(self.order, residual.costs())
        try:
            return bellman_ford(residual.excess, residual.costs())
        except NegativeCycle:
            unlimited = [(e[0], e[1], c) for e, (_, limit, c) in edges.items() if limit is None]
        # Suit the potentials to the unlimited arcs alone, then fill each arc that they don't suit.
        potential = bellman_ford(residual.excess, unlimited)
        for arc in residual.along:
            if arc.room and arc.cost + potential[arc.tail] < potential[arc.head]:
                residual.push(arc, arc.room)
        return potential

    def __iter__(self) -> Iterator[Augmentation]:
        for path, amount in self._steps:
            yield Augmentation(
                path=[path[0].tail, *(arc.head for arc in path)],
                arcs=[PathArc(arc.edge, arc.forward) for arc in path],
                amount=ratio(amount, self._problem.flow_scale),
                cost=ratio(sum(arc.cost for arc in path), self._problem.cost_scale),
                potentials=self.potentials,
            )

    def advance(self) -> bool:
        """Make one augmentation without describing it. False if there was none left to make."""
        return next(self._steps, None) is not None

    @property
    def potentials(self) -> dict[Hashable, Number]:
        """The potential of each node, now."""
        scale = self._problem.cost_scale
        return {node: ratio(self._potential[node], scale) for node in self._problem.supply}

    @property
    def flow(self) -> dict[Edge, Number]:
        """The flow on each edge, now."""
        scale = self._problem.flow_scale
        return {arc.edge: ratio(x, scale) if scale > 1 else x for arc, x in self._scaled_flow()}

    def _scaled_flow(self) -> Iterator[tuple[ResidualArc, int]]:
        # What can be taken back from an edge is what it carries above its lower bound.
        pairs = zip(self._residual.along, self._problem.edges.values(), strict=True)
        for arc, (lower, _, _) in pairs:
            yield arc, lower + (arc.reverse.room if arc.reverse else 0)

    def result(self) -> FlowResult:
        """Make the remaining augmentations, and return the answer."""
        while self.advance():
            pass
        problem, residual = self._problem, self._residual
        if not self._balanced:
            return FlowResult("infeasible", cut=problem.cut(problem.supply))
        for source, excess in residual.excess.items():
            if excess > 0:
                reached, _ = residual.dijkstra(source, self._potential)
                return FlowResult("infeasible", cut=problem.cut(reached))
        total = sum(arc.cost * amount for arc, amount in self._scaled_flow())
        cost = ratio(total, problem.cost_scale * problem.flow_scale)
        return FlowResult("optimal", cost, self.flow, self.potentials)


def _residual_on(backend: str, problem: FlowProblem) -> Residual:
    if backend == "networkx":
        from fairgraph.flow.on_networkx import NetworkxResidual

        return NetworkxResidual(problem)
    if backend == "igraph":
        from fairgraph.flow.on_igraph import IgraphResidual

        return IgraphResidual(problem)
    raise InputError(f"the back end is 'networkx' or 'igraph', not {backend!r}")
