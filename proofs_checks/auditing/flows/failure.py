"""A network that a solver gets wrong, shown beside the right answer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fairgraph.networks.arcs import Amount, cut_capacity
from fairgraph.networks.judge import node_set
from fairgraph.wording import plural
from proofs_checks.auditing.flows.cases.cuts import MaxFlowCase, MinCutCase
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.cases.pairings import AssignmentCase, MatchingCase, Pairing
from proofs_checks.auditing.flows.cases.reading import plain_number
from proofs_checks.auditing.flows.faults import AnswerKey
from proofs_checks.auditing.report import Failure

_MOST_ROWS = 40


@dataclass(frozen=True)
class FlowFailure(Failure):
    """The `optimum` has an amount for each arc.

    Attributes
    ----------
    key
        The right answer, with its evidence.
    cut
        The nodes that show that there is no flow or, without costs, that no flow is larger.
    cycle, path
        The nodes of a negative cycle or an augmenting path in the solver's residual graph.
    """

    instance: Network
    key: AnswerKey
    cut: list[int] | None
    cycle: list[int] | None
    path: list[int] | None

    def to_dict(self) -> dict[str, Any]:
        evidence = {"cut": self.cut, "cycle": self.cycle, "path": self.path}
        return super().to_dict() | {"answer": self._answer_dict()} | evidence

    def _answer_dict(self) -> dict[str, Any] | None:
        answer = self.answer
        if answer is None:
            return None
        stated = {
            "flow": None if answer.flow is None else list(map(plain_number, answer.flow)),
            "cost": None if answer.cost is None else plain_number(answer.cost),
            "sent": None if answer.sent is None else plain_number(answer.sent),
        }
        return stated if answer.cut is None else stated | {"cut": list(answer.cut)}

    def saved_as(self) -> tuple[str, str]:
        return self.instance.suffix, self.instance.dimacs()

    def advice(self, file: str) -> str:
        form = "DIMACS"
        if isinstance(self.instance, Pairing):
            form = "a network in DIMACS"
        elif self.instance.first == 0:
            form = "DIMACS, with nodes from 1"
        return f"Saved as {form}. To step through it: fairgraph trace {file} -o trace.html"

    def _evidence(self) -> Iterator[str]:
        case = self.instance
        if isinstance(case, Pairing):
            yield from self._sides(case)
            return
        if case.terminals is not None:
            source, sink = case.terminals
            yield f"  source {source + case.first}, sink {sink + case.first}"
        else:
            yield from _cut_short(
                [
                    f"  node {node} {'supplies' if supply > 0 else 'demands'} {abs(supply)}"
                    for node, supply in enumerate(case.supplies, case.first)
                    if supply
                ]
            )
        yield from _cut_short(_table(self._columns()))
        yield self._proof()

    def _columns(self) -> list[list[object]]:
        """The table of arcs, as a heading and its cells for each column."""
        case, arcs, first = self.instance, self.instance.arcs, self.instance.first
        columns: list[list[object]] = [
            ["arc", *(f"{arc.tail + first} → {arc.head + first}" for arc in arcs)]
        ]
        if case.has_lower:
            columns.append(["lower", *(arc.lower for arc in arcs)])
        limits = ("∞" if arc.capacity is None else arc.capacity for arc in arcs)
        columns.append(["capacity", *limits])
        if not isinstance(case, MaxFlowCase):
            columns.append(["cost", *(plain_number(arc.cost) for arc in arcs)])
        if self.answer is not None and self.answer.flow is not None:
            columns.append(["its flow", *map(plain_number, self.answer.flow)])
        if self.optimum is not None:
            heading = "maximum" if isinstance(case, MaxFlowCase) else "cheapest"
            columns.append([heading, *self.optimum])
        return columns

    def _proof(self) -> str:
        case, key = self.instance, self.key
        cut = node_set(key.cut or (), case.first)
        if isinstance(case, MinCutCase):
            return (
                f"The cut {cut} is minimum: the flow in the last column sends {key.value}, which "
                "is its capacity."
            )
        if isinstance(case, MaxFlowCase):
            return f"The maximum flow is {key.value}, which is the capacity of the cut {cut}."
        if key.flow is not None:
            cost = plain_number(key.cost)
            return f"The cheapest flow costs {cost}: its residual graph has no negative cycle."
        if sum(case.supplies):
            return f"There is no flow: the supplies add up to {sum(case.supplies)}, not to 0."
        supply = sum(case.supplies[node] for node in key.cut or ())
        return (
            f"There is no flow: the nodes {cut} need a net outflow of {supply}, and the arcs "
            f"across that cut allow at most {cut_capacity(case.arcs, key.cut or ())}."
        )

    def _sides(self, case: Pairing) -> Iterator[str]:
        if isinstance(case, AssignmentCase):
            yield from _cut_short(_table(list(zip(*case.rows(), strict=True))))
        elif isinstance(case, MatchingCase):
            yield f"  {case.left:,} on the left and {case.right:,} on the right"
            yield f"  edges: {_listed([case.named(edge) for edge in case.edges()])}"
        if self.answer is not None and self.answer.flow is not None:
            yield f"  its pairs: {_pairs(case, self.answer.flow)}"
        best = _pairs(case, self.key.flow or ())
        if isinstance(case, AssignmentCase):
            yield f"The cheapest assignment costs {plain_number(self.key.cost)}: {best}."
        else:
            yield f"A largest matching has {plural(int(self.key.value or 0), 'pair')}: {best}."


def _pairs(case: Pairing, flow: Sequence[Amount]) -> str:
    return _listed([case.named(pair) for pair in case.pairs_in(flow)])


def _listed(pairs: Sequence[object]) -> str:
    shown = list(map(str, pairs[:_MOST_ROWS]))
    if len(pairs) > _MOST_ROWS:
        shown.append(f"and {len(pairs) - _MOST_ROWS:,} more")
    return ", ".join(shown) or "none"


def _table(columns: Sequence[Sequence[object]]) -> list[str]:
    texts = [list(map(str, column)) for column in columns[:_MOST_ROWS]]
    widths = [2 + max(map(len, column)) for column in texts]
    more = "  ..." if len(columns) > _MOST_ROWS else ""
    return ["".join(map(str.rjust, row, widths)) + more for row in zip(*texts, strict=True)]


def _cut_short(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_ROWS + 1:
        return lines
    return [*lines[:_MOST_ROWS], f"  and {len(lines) - _MOST_ROWS:,} more lines"]
