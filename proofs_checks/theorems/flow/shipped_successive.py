"""The rules and invariants of `successive-paths-are-optimal`, on each step of the shipped solver.

All that is expected here is worked out afresh from the network, with none of the solver's code.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

import networkx as nx

from fairgraph.flow import SuccessiveShortestPaths, Unbounded, max_flow
from fairgraph.model.numbers import Number
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.flow.shipped_small_networks import (
    FAMILIES,
    SmallNetwork,
    small_networks,
)


class _Way(NamedTuple):
    """A residual arc. `sign` is −1 if it takes flow back, and a `room` of None is no limit."""

    tail: int
    head: int
    cost: Number
    room: Number | None
    arc: int
    sign: int


class _Watched:
    """One run of the solver, with its flow and potentials as they were last seen."""

    def __init__(self, judge: Judge, network: SmallNetwork, backend: str) -> None:
        self.judge, self.network, self.backend = judge, network, backend
        self.nodes = range(len(network.supplies))
        self.edges = [(arc.tail, arc.head, number) for number, arc in enumerate(network.arcs)]

    def expect(self, fact: object, fault: str) -> None:
        self.judge.expect(fact, lambda: f"{fault}, on {self.backend}, with {self.network}")

    def run(self, graph: Any) -> None:
        """Follow the solver from its first potentials to its answer."""
        try:
            solver = SuccessiveShortestPaths(graph, self.backend)
        except Unbounded as unbounded:
            self.expect(
                self._is_endless(unbounded.cycle), "the cycle is not negative and unlimited"
            )
            self.expect(not any(map(self._is_cut, self._subsets())), "there is no flow at all")
            return
        if solver.cycle is not None:
            self.expect(self._is_endless(solver.cycle), "the cycle is not negative and unlimited")
        elif sum(self.network.supplies) == 0:
            self._look_at(solver)
            for step in solver:
                self._expect_step(step, solver)
        self._expect_answer(solver)

    def _look_at(self, solver: SuccessiveShortestPaths) -> None:
        """Read the solver's state, and check the invariants."""
        flow = solver.flow
        self.flow, self.potential = [flow[edge] for edge in self.edges], solver.potentials
        self.excess = list(self.network.supplies)
        self.ways = []
        for number, (arc, amount) in enumerate(zip(self.network.arcs, self.flow, strict=True)):
            self.excess[arc.tail] -= amount
            self.excess[arc.head] += amount
            room = None if arc.capacity is None else arc.capacity - amount
            self.expect(amount >= arc.lower and (room is None or room >= 0), "a bound is broken")
            if room != 0:
                self.ways.append(_Way(arc.tail, arc.head, arc.cost, room, number, 1))
            if amount > arc.lower:
                self.ways.append(
                    _Way(arc.head, arc.tail, -arc.cost, amount - arc.lower, number, -1)
                )
        is_valid = all(self._reduced(way) >= 0 for way in self.ways)
        self.expect(is_valid, "a residual arc has a negative reduced cost")

    def _reduced(self, way: _Way) -> Number:
        return way.cost + self.potential[way.tail] - self.potential[way.head]

    def _distances(self, source: int) -> dict[int, Number]:
        """By Bellman and Ford's method, over the reduced costs."""
        distance: dict[int, Number] = {source: 0}
        for _ in self.nodes:
            for way in self.ways:
                if way.tail in distance:
                    offer = distance[way.tail] + self._reduced(way)
                    distance[way.head] = min(offer, distance.get(way.head, offer))
        return distance

    def _expect_step(self, step: Any, solver: SuccessiveShortestPaths) -> None:
        source, sink = step.path[0], step.path[-1]
        self.expect(self.excess[source] > 0 > self.excess[sink], "a path has the wrong ends")
        residual = {(way.arc, way.sign): way for way in self.ways}
        used = [(each.edge[2], 1 if each.forward else -1) for each in step.arcs]
        self.expect(set(used) <= set(residual), "a path uses an arc with no room")
        path = [residual[each] for each in used]
        joins_up = [way.tail for way in path] + [sink] == [source] + [way.head for way in path]
        self.expect(joins_up and step.path[1:] == [way.head for way in path], "a path has a gap")

        distance = self._distances(source)
        self.expect(sum(map(self._reduced, path)) == distance[sink], "a path is not a shortest")
        self.expect(step.cost == sum(way.cost for way in path), "a path's cost is misstated")
        rooms = [way.room for way in path if way.room is not None]
        bottleneck = min(self.excess[source], -self.excess[sink], *rooms)
        self.expect(step.amount == bottleneck, "the amount is not the bottleneck")

        flow = list(self.flow)
        for way in path:
            flow[way.arc] += way.sign * bottleneck
        farthest = max(distance.values())
        potential = {
            node: self.potential[node] + distance.get(node, farthest) for node in self.nodes
        }
        self._look_at(solver)
        self.expect(self.flow == flow, "the flow does not change by the amount along the path")
        is_raised = self.potential == potential == step.potentials
        self.expect(is_raised, "the potentials do not rise by the distances")

    def _expect_answer(self, solver: SuccessiveShortestPaths) -> None:
        result = solver.result()
        if result.cut is not None:
            inside: set[Any] = set(result.cut.nodes)
            self.expect(result.status == "infeasible" and self._is_cut(inside), "the cut is none")
            stated = result.cut.supply, result.cut.least, result.cut.most
            self.expect(stated == self._border(inside), "the cut's numbers are misstated")
            return
        self._look_at(solver)
        self.expect(result.status == "optimal" and not any(self.excess), "a supply is not met")
        cost = sum(
            arc.cost * amount for arc, amount in zip(self.network.arcs, self.flow, strict=True)
        )
        last_state = cost, dict(zip(self.edges, self.flow, strict=True)), self.potential
        is_last = (result.cost, result.flow, result.potentials) == last_state
        self.expect(is_last, "the answer is not the last state")

    def run_max_flow(self, graph: Any) -> None:
        """From the first node to the last, the same loop must send as much as its cut holds."""
        source, sink = self.nodes[0], self.nodes[-1]
        result = max_flow(graph, source, sink, self.backend)
        sent: list[Number] = [0 for _ in self.nodes]
        for arc, edge in zip(self.network.arcs, self.edges, strict=True):
            amount = result.flow[edge]
            self.expect(
                arc.capacity is not None and 0 <= amount <= arc.capacity, "a bound is broken"
            )
            sent[arc.tail] += amount
            sent[arc.head] -= amount
        is_conserved = sent[source] == result.value and not any(sent[1:-1])
        self.expect(is_conserved, "the maximum flow is no flow of its value")
        inside: set[Any] = set(result.cut)
        is_tight = (
            source in inside and sink not in inside and self._most_out(inside) == result.value
        )
        self.expect(is_tight, "the cut does not prove the flow a maximum")

    def _subsets(self) -> Iterator[set[int]]:
        for size in range(1, len(self.nodes) + 1):
            yield from map(set, combinations(self.nodes, size))

    def _border(self, inside: set[int]) -> tuple[Number, Number | None, Number | None]:
        """A set's supply, and the least and the most that can leave it on balance."""
        most_in = self._most_out(set(self.nodes) - inside)
        supply = sum(self.network.supplies[node] for node in inside)
        return supply, None if most_in is None else -most_in, self._most_out(inside)

    def _most_out(self, inside: set[int]) -> Number | None:
        most: Number = 0
        for arc in self.network.arcs:
            if arc.tail in inside and arc.head not in inside:
                if arc.capacity is None:
                    return None
                most += arc.capacity
            elif arc.head in inside and arc.tail not in inside:
                most -= arc.lower
        return most

    def _is_cut(self, inside: set[int]) -> bool:
        """By Hoffman's theorem, a network has a flow exactly if no set is such a cut."""
        supply, least, most = self._border(inside)
        return (most is not None and supply > most) or (least is not None and supply < least)

    def _is_endless(self, cycle: list[Any]) -> bool:
        """Whether arcs with no limit go round these nodes at a negative cost."""
        total: Number = 0
        for ends in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
            costs = [
                arc.cost for arc in self.network.arcs if arc[:2] == ends and arc.capacity is None
            ]
            if not costs:
                return False
            total += min(costs)
        return total < 0


def _as_graph(network: SmallNetwork) -> Any:
    """Each attribute is left out where it has its default value."""
    graph = nx.MultiDiGraph()
    for node, supply in enumerate(network.supplies):
        graph.add_node(node, **_unless_zero(demand=-supply))
    for number, arc in enumerate(network.arcs):
        graph.add_edge(arc.tail, arc.head, number, **_unless_zero(weight=arc.cost, lower=arc.lower))
        if arc.capacity is not None:
            graph.edges[arc.tail, arc.head, number]["capacity"] = arc.capacity
    return graph


def _unless_zero(**attributes: Number) -> dict[str, Number]:
    return {name: value for name, value in attributes.items() if value != 0}


@declare("bounded", "3.2", FAMILIES, arcs=(2, 3), costs=(3, 5))
def successive_paths_code(judge: Judge, arcs: int, costs: int) -> None:
    """On networkx and on igraph, each step of the shipped solver keeps the rules and invariants of
    `successive-paths-are-optimal`. It ends with a flow that its potentials prove cheapest, or a
    cut, or a negative cycle with no limit. `max_flow` ends with a flow that fills its cut."""
    for network in small_networks(arcs, costs):
        graph = _as_graph(network)
        # Costs play no part in a maximum flow, so those of 0 or more are enough.
        is_plain = all(
            arc.cost >= 0 and arc.lower == 0 and arc.capacity is not None for arc in network.arcs
        )
        for backend in ("networkx", "igraph"):
            watched = _Watched(judge, network, backend)
            watched.run(graph)
            if is_plain:
                watched.run_max_flow(graph)
