"""A network as plain tuples, and as each kind of min-cost flow solver meets it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self, TypeAlias

from fairgraph.files import FilePath, write_file
from fairgraph.networks.arcs import Amount, Arc
from fairgraph.networks.writing import min_cost_text
from proofs_checks.auditing.flows.cases.reading import (
    ONLY_THE_COST,
    StatedFlow,
    Unreadable,
    amounts_of,
    entries_of,
    exact_number,
    is_number,
    magnitude,
    members_of,
    on_arcs,
    plain_number,
    read_lines,
)
from proofs_checks.auditing.replies import Reply, misreturn

# How a solver is called: as networkx's or scipy's is; with plain lists and a source and a sink;
# with plain lists and supplies; or as a program.
Signature: TypeAlias = Literal["graph", "edge-list", "supplies", "dimacs"]


@dataclass(frozen=True)
class Network:
    """A case of min-cost flow.

    Attributes
    ----------
    supplies
        What each node must send out, less what it takes in.
    arcs
        Each has a `tail`, `head`, `capacity`, `cost` and `lower` bound.
    terminals
        The source and the sink, if as much as possible is to go from one to the other. The supplies
        are then 0, except in a report, where they are that maximum.
    has_lower
        Whether a graph's edges have the attribute ``lower``.
    is_given
        Whether a user made this case, or the one that it was shrunk from.
    """

    supplies: tuple[int, ...]
    arcs: tuple[Arc, ...]
    terminals: tuple[int, int] | None = None
    has_lower: bool = False
    signature: Signature = "graph"
    is_given: bool = False

    suffix: ClassVar[str] = ".min"

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return len(self.supplies)

    @property
    def first(self) -> int:
        """The number by which the solver knows node 0."""
        return 1 if self.signature == "dimacs" else 0

    def measures(self) -> dict[str, Amount]:
        """Its sizes and largest absolute values, under the names that limits have."""
        return {
            "nodes": self.nodes,
            "arcs": len(self.arcs),
            "capacity": max((arc.capacity or 0 for arc in self.arcs), default=0),
            "cost": max((magnitude(arc.cost) for arc in self.arcs), default=0),
            "supply": max(map(abs, self.supplies), default=0),
        }

    def sending(self, amount: Amount) -> Self:
        """The same arcs, with an amount to go from the source to the sink as the supplies."""
        assert self.terminals is not None
        supplies = [0] * self.nodes
        supplies[self.terminals[0]], supplies[self.terminals[1]] = int(amount), -int(amount)
        return replace(self, supplies=tuple(supplies))

    def renumbered(self, numbers: Sequence[int]) -> Self:
        """Give each node a new number. Those with the same merge, and lose the arcs among them."""
        supplies = [0] * (max(numbers) + 1)
        for number, supply in zip(numbers, self.supplies, strict=True):
            supplies[number] += supply
        arcs = tuple(
            Arc(numbers[tail], numbers[head], capacity, cost, lower)
            for tail, head, capacity, cost, lower in self.arcs
            if tail == head or numbers[tail] != numbers[head]
        )
        terminals = self.terminals and (numbers[self.terminals[0]], numbers[self.terminals[1]])
        return replace(self, supplies=tuple(supplies), arcs=arcs, terminals=terminals)

    def graph(self) -> Any:
        """A networkx DiGraph, or a MultiDiGraph if there are parallel arcs."""
        import networkx as nx

        is_simple = len({arc[:2] for arc in self.arcs}) == len(self.arcs)
        graph = nx.DiGraph() if is_simple else nx.MultiDiGraph()
        graph.add_nodes_from((node, self._node_attributes(node)) for node in range(self.nodes))
        for arc in self.arcs:
            graph.add_edge(arc.tail, arc.head, **self._edge_attributes(arc))
        return graph

    def _node_attributes(self, node: int) -> dict[str, Any]:
        return {"demand": -self.supplies[node]}

    def _edge_attributes(self, arc: Arc) -> dict[str, Any]:
        attributes: dict[str, Any] = {} if arc.capacity is None else {"capacity": arc.capacity}
        attributes["weight"] = plain_number(arc.cost)
        if self.has_lower:
            attributes["lower"] = arc.lower
        return attributes

    def arguments(self) -> tuple[Any, ...]:
        """What a function is called with."""
        if self.signature == "supplies":
            rows = [
                (arc.tail, arc.head, arc.lower, listed_capacity(arc), plain_number(arc.cost))
                for arc in self.arcs
            ]
            return self.nodes, rows, list(self.supplies)
        if self.terminals is None:
            return (self.graph(),)
        arcs = [(a.tail, a.head, listed_capacity(a), plain_number(a.cost)) for a in self.arcs]
        return self.nodes, arcs, *self.terminals

    def read_returned(self, returned: object) -> Reply:
        """The answer in what a function returned."""
        try:
            return self._read(returned)
        except Unreadable:
            return misreturn(returned, self._complaint())

    def _read(self, returned: object) -> Reply:
        if returned is None and self.terminals is None:
            return Reply()
        if is_number(returned):
            return Reply(StatedFlow(cost=exact_number(returned)), note=f"{ONLY_THE_COST}.")
        if self.terminals is None and self.signature != "supplies":
            return on_arcs(self.arcs, entries_of(returned), StatedFlow())
        flow, cost = members_of(returned, 2)
        if self.terminals is not None and is_number(flow):
            answer = StatedFlow(cost=exact_number(cost), sent=exact_number(flow))
            return Reply(answer, note=f"{ONLY_THE_COST}, with the amount sent.")
        return Reply(StatedFlow(amounts_of(flow, self.arcs), exact_number(cost)))

    def _complaint(self) -> str:
        """What to say of a return value that cannot be read."""
        if self.signature == "supplies":
            return "neither a pair (amounts, cost), a cost nor None"
        if self.terminals is None:
            return "neither a dict of dicts of numbers nor None"
        return "not a pair of numbers (flow, cost)"

    def written(self, answer: StatedFlow | None) -> Any:
        """What a function returns to give a whole answer. It undoes `read_returned`."""
        if answer is None:
            return None
        assert answer.flow is not None
        assert answer.cost is not None
        if self.terminals is None and self.signature != "supplies":
            return self._as_dicts(answer.flow)
        return list(answer.flow), plain_number(answer.cost)

    def _as_dicts(self, flow: Sequence[Amount]) -> dict[int, dict[int, Amount]]:
        rows: dict[int, dict[int, Amount]] = {node: {} for node in range(self.nodes)}
        for arc, amount in zip(self.arcs, flow, strict=True):
            rows[arc.tail][arc.head] = rows[arc.tail].get(arc.head, 0) + amount
        return rows

    def read_raised(self, error: BaseException) -> Reply | None:
        """networkx's way to say that there is no flow."""
        kinds = [kind.__name__ for kind in type(error).__mro__]
        return Reply() if self.terminals is None and "NetworkXUnfeasible" in kinds else None

    def text(self) -> str:
        """What a program is given."""
        return self.dimacs()

    def dimacs(self) -> str:
        """Its file, with nodes from 1. The arcs keep their order, on which a fault may depend."""
        return min_cost_text(self.supplies, self.arcs)

    def read_printed(self, output: str) -> Reply:
        """``s COST`` and ``f TAIL HEAD FLOW``. With neither, there is no flow."""
        rule = "a line is 'c ...', 'f TAIL HEAD FLOW', or once 's COST' or 's infeasible'"
        lines = read_lines(output, "f", rule)
        if isinstance(lines, Reply):
            return lines
        if lines.says_infeasible or (lines.total is None and not lines.entries):
            return Reply()
        stated = StatedFlow(cost=lines.total)
        must_send = any(self.supplies) or any(arc.lower for arc in self.arcs)
        if not lines.entries and (lines.total or must_send):
            return Reply(stated, note=f"{ONLY_THE_COST}.")
        return on_arcs(self.arcs, lines.entries, stated, first=1)

    def to_dict(self) -> dict[str, Any]:
        """The ``counterexample`` of ``--json``."""
        source, sink = self.terminals or (None, None)
        return {
            "dimacs": self.dimacs(),
            "supplies": list(self.supplies),
            "arcs": [arc._asdict() | {"cost": plain_number(arc.cost)} for arc in self.arcs],
            "source": source,
            "sink": sink,
        }

    def save(self, path: FilePath) -> None:
        """Write it as DIMACS."""
        write_file(path, self.dimacs())


def listed_capacity(arc: Arc) -> Amount | float:
    """A capacity as an edge list gives it."""
    return math.inf if arc.capacity is None else arc.capacity
