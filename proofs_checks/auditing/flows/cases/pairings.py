"""The cases of matching and of assignment, each as the usual network of unit capacities.

The left side (the rows) has the first nodes, and the right side (the columns) the next. The source
and the sink come last. The arcs between the sides come before those of the source and the sink.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self, TypeAlias

from fairgraph.networks.arcs import Amount, Arc
from fairgraph.networks.writing import assignment_text, max_flow_text
from proofs_checks.auditing.flows.cases.networks import Network, Signature
from proofs_checks.auditing.flows.cases.reading import (
    ONLY_THE_VALUE,
    StatedFlow,
    Unreadable,
    exact_number,
    index_of,
    is_number,
    magnitude,
    members_of,
    plain_number,
    read_lines,
)
from proofs_checks.auditing.replies import Reply, failed, misprint

# A member of each side, each numbered from 0; and that with its cost.
Pair: TypeAlias = tuple[int, int]
Link: TypeAlias = tuple[int, int, Amount]


@dataclass(frozen=True)
class Pairing(Network):
    """What matching and assignment share. The sides have `left` and `right` members."""

    terminals: tuple[int, int] = (0, 1)
    left: int = 0
    right: int = 0

    side_names: ClassVar[tuple[str, str]]

    @classmethod
    def of(cls, left: int, right: int, links: Iterable[Link], signature: Signature) -> Self:
        """The case with some links between its sides."""
        source, sink = left + right, left + right + 1
        arcs = [Arc(one, left + other, 1, cost) for one, other, cost in links]
        arcs += [Arc(source, node, 1) for node in range(left)]
        arcs += [Arc(node, sink, 1) for node in range(left, left + right)]
        return cls(
            (0,) * (sink + 1),
            tuple(arcs),
            (source, sink),
            signature=signature,
            left=left,
            right=right,
        )

    def links(self) -> list[Link]:
        """What may be paired, and at what cost."""
        between = self.arcs[: len(self.arcs) - self.left - self.right]
        return [(arc.tail, arc.head - self.left, arc.cost) for arc in between]

    def with_links(self, left: int, right: int, links: Iterable[Link]) -> Self:
        """Another case, for the same solver."""
        return replace(self.of(left, right, links, self.signature), is_given=self.is_given)

    def among(self, lefts: Sequence[int], rights: Sequence[int]) -> Self:
        """The case on some members of each side, which are numbered anew in the order given."""
        new_left = {old: new for new, old in enumerate(lefts)}
        new_right = {old: new for new, old in enumerate(rights)}
        links = [
            (new_left[one], new_right[other], cost)
            for one, other, cost in self.links()
            if one in new_left and other in new_right
        ]
        return self.with_links(len(lefts), len(rights), links)

    def pairs_in(self, flow: Sequence[Amount]) -> list[Pair]:
        """The pairs that a flow stands for."""
        used = zip(self.links(), flow, strict=False)
        return sorted((one, other) for (one, other, _), amount in used if amount)

    def named(self, pair: Pair) -> Pair:
        """A pair in the numbers that the solver knows. A program has one count for both sides."""
        if self.signature == "dimacs":
            return pair[0] + 1, self.left + pair[1] + 1
        return pair

    def _with_pairs(self, pairs: Iterable[Pair], stated: StatedFlow) -> Reply:
        """Complete an answer with the flow that some pairs stand for."""
        place = {link[:2]: index for index, link in enumerate(self.links())}
        first_end = len(self.arcs) - self.left - self.right
        flow = [0] * len(self.arcs)
        for pair in pairs:
            if pair not in place:
                return failed("malformed", f"gives the pair {self.named(pair)}, which cannot be")
            flow[place[pair]] = 1
            for side, node in enumerate([pair[0], self.left + pair[1]]):
                if flow[first_end + node]:
                    member = f"{self.side_names[side]} {self.named(pair)[side]}"
                    return failed("repeated-item", f"uses {member} in two pairs")
                flow[first_end + node] = 1
        return Reply(replace(stated, flow=tuple(flow)))

    def _total(self, number: Amount | None) -> StatedFlow:
        """The answer that a number alone is."""
        raise NotImplementedError

    def text(self) -> str:
        """DIMACS's ``p asn``, in which the left side has the first nodes."""
        arcs = [Arc(one, self.left + other, 1, cost) for one, other, cost in self._printed_links()]
        return assignment_text(self.left + self.right, arcs, range(self.left))

    def _printed_links(self) -> list[Link]:
        return self.links()

    def read_printed(self, output: str) -> Reply:
        """``s TOTAL``, and ``f LEFT RIGHT 1`` for each pair."""
        rule = "a line is 'c ...', 'f LEFT RIGHT 1', or once 's TOTAL'"
        lines = read_lines(output, "f", rule)
        if isinstance(lines, Reply):
            return lines
        is_silent = lines.total is None and not lines.entries
        if lines.says_infeasible or is_silent or any(x not in (0, 1) for *_, x in lines.entries):
            return misprint(output, rule)
        stated = self._total(lines.total)
        if not lines.entries:
            has_no_pair = stated.sent == 0
            return Reply(stated, note="" if has_no_pair else ONLY_THE_VALUE)
        pairs = [(tail, head - self.left) for tail, head, amount in lines.entries if amount]
        return self._with_pairs(pairs, stated)


@dataclass(frozen=True)
class MatchingCase(Pairing):
    """A solver is called as networkx's ``maximum_matching`` is, or as ``f(left, right, edges)``."""

    suffix: ClassVar[str] = ".max"
    side_names: ClassVar[tuple[str, str]] = ("the left vertex", "the right vertex")

    def edges(self) -> list[Pair]:
        """Its edges, with each side numbered from 0."""
        return [(one, other) for one, other, _ in self.links()]

    def measures(self) -> dict[str, Amount]:
        nodes = self.left + self.right
        edges = len(self.arcs) - nodes
        return {"left": self.left, "right": self.right, "nodes": nodes, "edges": edges}

    def named(self, pair: Pair) -> Pair:
        if self.signature == "graph":
            return pair[0], self.left + pair[1]
        return super().named(pair)

    def graph(self) -> Any:
        """A networkx Graph, in which the left side has the first nodes."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(range(self.left), bipartite=0)
        graph.add_nodes_from(range(self.left, self.left + self.right), bipartite=1)
        graph.add_edges_from((one, self.left + other) for one, other in self.edges())
        return graph

    def arguments(self) -> tuple[Any, ...]:
        if self.signature == "edge-list":
            return self.left, self.right, self.edges()
        return self.graph(), list(range(self.left))

    def _total(self, number: Amount | None) -> StatedFlow:
        return StatedFlow(sent=number)

    def _printed_links(self) -> list[Link]:
        """At a cost of 1 each, a matching's cost is its size."""
        return [(one, other, 1) for one, other in self.edges()]

    def _read(self, returned: object) -> Reply:
        if is_number(returned):
            return Reply(self._total(exact_number(returned)), note=ONLY_THE_VALUE)
        if isinstance(returned, Mapping):
            returned = list(returned.items())
        listed = list(returned) if isinstance(returned, Set) else members_of(returned)
        ends = [members_of(pair, 2) for pair in listed]
        pairs = [(index_of(one), index_of(other)) for one, other in ends]
        if self.signature != "edge-list":
            # networkx gives each pair twice, once from each end.
            pairs = sorted({(min(pair), max(pair) - self.left) for pair in pairs})
        return self._with_pairs(pairs, StatedFlow())

    def _complaint(self) -> str:
        if self.signature == "edge-list":
            return "neither a size nor a list of pairs (left, right)"
        return "neither a size nor a dict from each matched node to its partner"

    def written(self, answer: StatedFlow | None) -> Any:
        assert answer is not None
        pairs = [self.named(pair) for pair in self.pairs_in(answer.flow or ())]
        if self.signature == "edge-list":
            return pairs
        return dict(pairs) | {other: one for one, other in pairs}

    def dimacs(self) -> str:
        return max_flow_text(self.nodes, self.arcs, *self.terminals)

    def to_dict(self) -> dict[str, Any]:
        edges = list(map(list, self.edges()))
        return super().to_dict() | {"left": self.left, "right": self.right, "edges": edges}


@dataclass(frozen=True)
class AssignmentCase(Pairing):
    """A solver is called as scipy's ``linear_sum_assignment`` is, or as ``f(rows)``."""

    side_names: ClassVar[tuple[str, str]] = ("row", "column")

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[Amount]], signature: Signature) -> Self:
        """The case for a matrix of costs."""
        links = [(i, j, cost) for i, row in enumerate(rows) for j, cost in enumerate(row)]
        return cls.of(len(rows), len(rows[0]), links, signature)

    def with_links(self, left: int, right: int, links: Iterable[Link]) -> Self:
        """The links stay in reading order, so that one matrix is one case."""
        return super().with_links(left, right, sorted(links))

    def rows(self) -> list[list[int | float]]:
        """Its matrix of costs."""
        costs = [plain_number(cost) for *_, cost in self.links()]
        return [costs[start : start + self.right] for start in range(0, len(costs), self.right)]

    def measures(self) -> dict[str, Amount]:
        cost, nodes = max(magnitude(arc.cost) for arc in self.arcs), self.left + self.right
        return {"rows": self.left, "columns": self.right, "nodes": nodes, "cost": cost}

    def arguments(self) -> tuple[Any, ...]:
        if self.signature == "edge-list":
            return (self.rows(),)
        import numpy as np

        return (np.array(self.rows()),)

    def _total(self, number: Amount | None) -> StatedFlow:
        return StatedFlow(cost=number)

    def _read(self, returned: object) -> Reply:
        if is_number(returned):
            return Reply(self._total(exact_number(returned)), note=ONLY_THE_VALUE)
        if self.signature == "edge-list":
            columns = members_of(returned)
            rows = list(range(len(columns)))
        else:
            rows, columns = map(members_of, members_of(returned, 2))
        if len(rows) != len(columns):
            raise Unreadable
        pairs = zip(map(index_of, rows), map(index_of, columns), strict=True)
        return self._with_pairs(pairs, StatedFlow())

    def _with_pairs(self, pairs: Iterable[Pair], stated: StatedFlow) -> Reply:
        pairs, needed = list(pairs), min(self.left, self.right)
        if len(pairs) != needed:
            return failed("wrong-length", f"assigns {len(pairs):,} of the rows, not {needed:,}")
        return super()._with_pairs(pairs, stated)

    def _complaint(self) -> str:
        if self.signature == "edge-list":
            return "not a list with a column for each row"
        return "not a pair (rows, columns) of two equally long lists or arrays of indices"

    def written(self, answer: StatedFlow | None) -> Any:
        assert answer is not None
        rows, columns = map(list, zip(*self.pairs_in(answer.flow or ()), strict=True))
        return columns if self.signature == "edge-list" else (rows, columns)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"rows": self.rows()}
