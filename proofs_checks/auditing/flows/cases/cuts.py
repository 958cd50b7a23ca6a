"""The cases of max flow and of min cut: a network with a source and a sink, and no costs."""

from collections import Counter
from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Any, ClassVar

from fairgraph.networks.arcs import Amount, Arc
from fairgraph.networks.writing import max_flow_text
from proofs_checks.auditing.flows.cases.networks import Network, listed_capacity
from proofs_checks.auditing.flows.cases.reading import (
    ONLY_THE_VALUE,
    StatedFlow,
    Unreadable,
    amounts_of,
    entries_of,
    exact_number,
    index_of,
    is_number,
    members_of,
    on_arcs,
    read_lines,
)
from proofs_checks.auditing.replies import Reply, failed, misprint


@dataclass(frozen=True)
class MaxFlowCase(Network):
    """A solver is called as `networkx.maximum_flow` is, or as ``f(n, arcs, source, sink)``."""

    terminals: tuple[int, int] = (0, 1)

    suffix: ClassVar[str] = ".max"

    def _node_attributes(self, node: int) -> dict[str, Any]:
        return {}

    def _edge_attributes(self, arc: Arc) -> dict[str, Any]:
        return {} if arc.capacity is None else {"capacity": arc.capacity}

    def arguments(self) -> tuple[Any, ...]:
        if self.signature != "edge-list":
            return self.graph(), *self.terminals
        arcs = [(arc.tail, arc.head, listed_capacity(arc)) for arc in self.arcs]
        return self.nodes, arcs, *self.terminals

    def _read(self, returned: object) -> Reply:
        if is_number(returned):
            return Reply(StatedFlow(sent=exact_number(returned)), note=ONLY_THE_VALUE)
        value, flow = _value_and_rest(returned)
        if isinstance(flow, Mapping):
            return on_arcs(self.arcs, entries_of(flow), StatedFlow(sent=value))
        if self.signature != "edge-list":
            raise Unreadable
        return Reply(StatedFlow(amounts_of(flow, self.arcs), sent=value))

    def _complaint(self) -> str:
        if self.signature == "edge-list":
            return "neither a number nor a list with an amount for each arc"
        return "neither a number nor a pair of a number and a dict of dicts"

    def written(self, answer: StatedFlow | None) -> Any:
        assert answer is not None
        assert answer.flow is not None
        if self.signature == "edge-list":
            return list(answer.flow)
        return answer.sent, self._as_dicts(answer.flow)

    def dimacs(self) -> str:
        return max_flow_text(self.nodes, self.arcs, *self.terminals)

    def read_printed(self, output: str) -> Reply:
        """``s VALUE`` and ``f TAIL HEAD FLOW``."""
        rule = "a line is 'c ...', 'f TAIL HEAD FLOW', or once 's VALUE'"
        lines = read_lines(output, "f", rule)
        if isinstance(lines, Reply):
            return lines
        if lines.says_infeasible or (lines.total is None and not lines.entries):
            return misprint(output, rule)
        stated = StatedFlow(sent=lines.total)
        if lines.total and not lines.entries:
            return Reply(stated, note=ONLY_THE_VALUE)
        return on_arcs(self.arcs, lines.entries, stated, first=1)


@dataclass(frozen=True)
class MinCutCase(MaxFlowCase):
    """A solver is called as `networkx.minimum_cut` is, or as ``f(n, arcs, source, sink)``."""

    def _read(self, returned: object) -> Reply:
        if is_number(returned) and self.signature != "edge-list":
            return Reply(StatedFlow(sent=exact_number(returned)), note=ONLY_THE_VALUE)
        value, sides = _value_and_rest(returned)
        members = _collection(sides)
        if len(members) != 2 or is_number(members[0]):
            return self._with_cut(list(map(index_of, members)), value)
        near, far = (list(map(index_of, _collection(side))) for side in members)
        if sorted(far) != sorted(set(range(self.nodes)).difference(near)):
            sides = f"{sorted(near)} and {sorted(far)}"
            return failed("malformed", f"gives the sides {sides}, which do not divide the nodes")
        return self._with_cut(near, value)

    def _with_cut(self, side: list[int], value: Amount | None) -> Reply:
        for node, times in Counter(side).items():
            if not 0 <= node < self.nodes:
                return failed("malformed", f"puts {node + self.first} in its cut, which is no node")
            if times > 1:
                return failed("repeated-item", f"lists {node + self.first} twice in its cut")
        return Reply(StatedFlow(sent=value, cut=tuple(sorted(side))))

    def _complaint(self) -> str:
        if self.signature == "edge-list":
            return "not a list or set of the nodes on the source's side"
        return "neither a number nor a pair (capacity, (source's side, sink's side))"

    def written(self, answer: StatedFlow | None) -> Any:
        assert answer is not None
        assert answer.cut is not None
        if self.signature == "edge-list":
            return list(answer.cut)
        return answer.sent, (set(answer.cut), set(range(self.nodes)) - set(answer.cut))

    def read_printed(self, output: str) -> Reply:
        """``s CAPACITY``, and ``n NODE`` for each node on the source's side."""
        rule = "a line is 'c ...', 'n NODE', or once 's CAPACITY'"
        lines = read_lines(output, "n", rule)
        if isinstance(lines, Reply):
            return lines
        if lines.says_infeasible or (lines.total is None and not lines.nodes):
            return misprint(output, rule)
        if not lines.nodes:
            return Reply(StatedFlow(sent=lines.total), note=ONLY_THE_VALUE)
        return self._with_cut(lines.nodes, lines.total)


def _value_and_rest(returned: Any) -> tuple[Amount | None, Any]:
    """Split ``(value, flow)`` or ``(value, cut)``. An answer with no value stays whole."""
    is_pair = isinstance(returned, tuple | list) and len(returned) == 2
    if is_pair and is_number(returned[0]) and not is_number(returned[1]):
        return exact_number(returned[0]), returned[1]
    return None, returned


def _collection(nodes: object) -> list[Any]:
    return list(nodes) if isinstance(nodes, Set) else members_of(nodes)
