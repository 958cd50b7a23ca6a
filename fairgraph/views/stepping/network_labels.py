"""The numbers on a network's picture, in the user's units."""

from collections.abc import Hashable, Mapping
from typing import TypeAlias

from fairgraph.flow.problem import FlowProblem
from fairgraph.flow.results import Edge, PathArc
from fairgraph.model.numbers import Number, ratio
from fairgraph.views.stepping.steps import in_full

Flow: TypeAlias = Mapping[Edge, Number]
Potentials: TypeAlias = Mapping[Hashable, Number]
# The lines of a label, each with its style.
Tag: TypeAlias = list[tuple[str, str]]


class DrawnNetwork:
    """A network in the user's units, and the words on its labels.

    Attributes
    ----------
    lower, capacity, cost
        By edge. An unlimited edge has no entry in `capacity`.
    terminals
        The source and the sink of a max flow, whose supplies and costs are not shown. Else None.
    is_unit
        Whether every edge carries 0 or 1, as in a matching. Its colour then says which.
    """

    def __init__(self, problem: FlowProblem, terminals: tuple[Hashable, Hashable] | None) -> None:
        edges, scale = problem.edges, problem.flow_scale
        self.terminals = terminals
        self.supply = {node: ratio(supply, scale) for node, supply in problem.supply.items()}
        self.lower = {edge: ratio(lower, scale) for edge, (lower, _, _) in edges.items()}
        self.capacity = {e: ratio(up, scale) for e, (_, up, _) in edges.items() if up is not None}
        self.cost = {edge: ratio(cost, problem.cost_scale) for edge, (*_, cost) in edges.items()}
        self.is_unit = scale == 1 and all(terms[:2] == (0, 1) for terms in edges.values())

    def excess(self, flow: Flow) -> dict[Hashable, Number]:
        """What each node has still to send."""
        excess = dict(self.supply)
        for (tail, head, *_), amount in flow.items():
            excess[tail] -= amount
            excess[head] += amount
        return excess

    def room(self, arc: PathArc, flow: Flow) -> Number | None:
        """How much more can go along an edge, or be taken back from it. None is no limit."""
        if not arc.forward:
            return flow[arc.edge] - self.lower[arc.edge]
        if arc.edge not in self.capacity:
            return None
        return self.capacity[arc.edge] - flow[arc.edge]

    def residual_arcs(self, edge: Edge, flow: Flow) -> list[PathArc]:
        """The directions of an edge that have room."""
        both = PathArc(edge, True), PathArc(edge, False)
        return [arc for arc in both if self.room(arc, flow) != 0]

    def flow_tag(self, edge: Edge, flow: Flow | None) -> Tag:
        """The flow and the bounds, above the cost."""
        bounds = in_full(self.capacity[edge]) if edge in self.capacity else "∞"
        if self.lower[edge]:
            bounds = f"{in_full(self.lower[edge])}…{bounds}"
        amounts = bounds if flow is None else f"{in_full(flow[edge])}/{bounds}"
        return self._tag((amounts, "amount"), (_money(self.cost[edge]), "price"))

    def residual_tag(self, arc: PathArc, flow: Flow, potentials: Potentials | None) -> Tag:
        """The room, above the reduced cost."""
        tail, head = arc.edge[:2]
        reduced = self.cost[arc.edge]
        if potentials is not None:
            reduced += potentials[tail] - potentials[head]
        room = self.room(arc, flow)
        return self._tag(
            ("∞" if room is None else in_full(room), "room"),
            (_money(reduced if arc.forward else -reduced), "reduced"),
        )

    def _tag(self, amount: tuple[str, str], cost: tuple[str, str]) -> Tag:
        lines = [] if self.is_unit else [amount]
        return lines if self.terminals else [*lines, cost]

    def badges(self, flow: Flow | None) -> dict[Hashable, str]:
        """The labels beside the nodes."""
        if self.terminals:
            return dict(zip(self.terminals, ("source", "sink"), strict=True))
        excess = self.supply if flow is None else self.excess(flow)
        signed = {node: in_full(amount) for node, amount in excess.items() if amount}
        return {node: f"+{text}" if excess[node] > 0 else text for node, text in signed.items()}


def _money(cost: Number) -> str:
    return f"−${in_full(-cost)}" if cost < 0 else f"${in_full(cost)}"
