"""Putting an answer to the judge of flows, with the evidence for a case worked out once."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import cast

from fairgraph.errors import InternalError
from fairgraph.networks.arcs import Amount
from fairgraph.networks.judge import (
    FlowVerdict,
    judge_infeasible,
    judge_max_flow,
    judge_min_cost,
    judge_min_cut,
)
from fairgraph.networks.searches import cheapest, most_flow
from proofs_checks.auditing.flows.cases.cuts import MinCutCase
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.cases.pairings import Pairing
from proofs_checks.auditing.flows.cases.reading import StatedFlow, magnitude, plain_number
from proofs_checks.auditing.replies import Fault, Kind

DEFAULT_TOLERANCE = Fraction(1, 10**9)
# The judge says these of the evidence that we lend to an answer, once it has said the real flaw.
_OF_LENT_EVIDENCE = ("wrong-potentials", "wrong-cut")


@dataclass(frozen=True)
class AnswerKey:
    """A case's right answer, with the evidence by which any answer is then judged in one pass.

    Attributes
    ----------
    flow, cost
        A best flow and its cost. The flow is None if there is none.
    value
        The maximum flow, if the case has a source and a sink.
    cut
        The source's side of a minimum cut, or the nodes that show that there is no flow.
    potentials
        They prove the flow cheapest, if the case has costs.
    """

    flow: tuple[Amount, ...] | None
    cost: Amount = 0
    value: Amount | None = None
    cut: Sequence[int] | None = None
    potentials: Sequence[Amount] | None = None


@lru_cache(maxsize=1024)  # a class is graded on the same cases
def key_of(case: Network) -> AnswerKey:
    """Solve a case, and have the judge confirm the answer."""
    value = cut = None
    if case.terminals is not None:
        flow = most_flow(case.nodes, case.arcs, *case.terminals)
        assert flow is not None  # no family has a case with no optimum
        verdict = _confirmed(judge_max_flow(case.nodes, case.arcs, *case.terminals, flow))
        value, cut = verdict.value, verdict.cut
        if not any(arc.cost for arc in case.arcs):
            return AnswerKey(tuple(flow), 0, value, cut, [0] * case.nodes)
        case = case.sending(value or 0)
    flow = cheapest(case.supplies, case.arcs)
    if flow is None:
        return AnswerKey(None, cut=_confirmed(judge_infeasible(case.supplies, case.arcs)).cut)
    verdict = _confirmed(judge_min_cost(case.supplies, case.arcs, flow))
    return AnswerKey(tuple(flow), verdict.value or 0, value, cut, verdict.potentials)


def _confirmed(verdict: FlowVerdict) -> FlowVerdict:
    if verdict.flaws:
        raise InternalError(f"a bug in the audit: its own answer {verdict.flaws[0].message}")
    return verdict


def find_fault(
    case: Network,
    answer: StatedFlow | None,
    key: AnswerKey | None = None,
    tolerance: Fraction = DEFAULT_TOLERANCE,
) -> Fault | None:
    """What is wrong with an answer, where None says that there is no flow.

    The `tolerance` counts only if some cost is no integer. It is a share of the sum of the absolute
    costs that the best flow pays, or of 1 if that is more.
    """
    key = key or key_of(case)
    if answer is None:
        return None if key.flow is None else _gravest(judge_infeasible(case.supplies, case.arcs))
    if key.flow is None:
        return _false_feasible(case, answer)
    if answer.cut is not None:
        return _fault_in_cut(case, answer, key)
    slack: Amount = 0
    if any(arc.cost.denominator > 1 for arc in case.arcs):
        paid = sum(magnitude(arc.cost) * x for arc, x in zip(case.arcs, key.flow, strict=True))
        slack = tolerance * max(1, paid)
    if answer.flow is None:
        return _fault_in_totals(case, answer, key, slack)
    return _fault_in_flow(case, answer, key, slack)


def verdict_on_flow(case: Network, answer: StatedFlow, key: AnswerKey) -> FlowVerdict:
    """The judge's word on a flow: first on its value, if there is a sink, and then on its cost."""
    assert answer.flow is not None
    if case.terminals is not None:
        verdict = judge_max_flow(
            case.nodes,
            case.arcs,
            *case.terminals,
            answer.flow,
            value=answer.sent,
            cut=key.cut,
            first=case.first,
        )
        if verdict.flaws:
            return verdict
        case = case.sending(key.value or 0)
    return judge_min_cost(
        case.supplies,
        case.arcs,
        answer.flow,
        cost=answer.cost,
        potentials=key.potentials,
        first=case.first,
    )


def _fault_in_flow(
    case: Network, answer: StatedFlow, key: AnswerKey, slack: Amount
) -> Fault | None:
    verdict = verdict_on_flow(case, answer, key)
    total = verdict.value or 0
    errors = {"suboptimal": total - key.cost, "wrong-cost": magnitude((answer.cost or 0) - total)}
    for flaw in verdict.flaws:
        is_tolerated = flaw.kind in errors and errors[flaw.kind] <= slack
        if is_tolerated or flaw.kind in _OF_LENT_EVIDENCE:
            continue
        message = flaw.message
        if isinstance(case, Pairing):
            message = _in_words_of_pairs(flaw.kind, plain_number(total), answer, key)
        return Fault(cast(Kind, flaw.kind), message)
    return None


def _in_words_of_pairs(kind: str, total: float, answer: StatedFlow, key: AnswerKey) -> str:
    """A solver that pairs was given no network, so the judge's words would mean nothing to it."""
    if kind == "not-maximum":
        return f"gives a matching of size {total}, but there is one of size {key.value}"
    if kind == "suboptimal":
        return f"gives an assignment of cost {total}, but one costs only {plain_number(key.cost)}"
    stated = answer.cost if kind == "wrong-cost" else answer.sent
    return f"states the total {plain_number(stated or 0)}, but its pairs make {total}"


def _false_feasible(case: Network, answer: StatedFlow) -> Fault:
    if answer.flow is None:
        stated = plain_number(answer.cost or 0)
        return Fault("false-feasible", f"states the cost {stated}, but there is no flow")
    fault = _gravest(judge_min_cost(case.supplies, case.arcs, answer.flow, first=case.first))
    return Fault("false-feasible", f"answers where there is no flow: it {fault.message}")


def _fault_in_cut(case: Network, answer: StatedFlow, key: AnswerKey) -> Fault | None:
    assert case.terminals is not None
    assert answer.cut is not None
    network = case.nodes, case.arcs, *case.terminals
    # A cut that the key's flow fills is minimum, which takes no search.
    if not judge_max_flow(*network, key.flow or (), value=answer.sent, cut=answer.cut).flaws:
        return None
    return _gravest(judge_min_cut(*network, answer.cut, value=answer.sent, first=case.first))


def _fault_in_totals(
    case: Network, answer: StatedFlow, key: AnswerKey, slack: Amount
) -> Fault | None:
    """Hold a stated value and cost to those that the judge has confirmed."""
    if answer.sent is not None and answer.sent != key.value:
        stated = plain_number(answer.sent)
        if isinstance(case, MinCutCase):
            message = f"states the capacity {stated}, but a minimum cut has {key.value}"
            return Fault("not-minimum", message)
        if isinstance(case, Pairing):
            message = f"states the size {stated}, but the largest matching has {key.value}"
        else:
            message = f"states a flow of {stated}, but the maximum flow is {key.value}"
        return Fault("not-maximum", message)
    if answer.cost is None:
        return None
    states, least = f"states the cost {plain_number(answer.cost)}", plain_number(key.cost)
    thing = "assignment" if isinstance(case, Pairing) else "flow"
    if answer.cost > key.cost + slack:
        return Fault("suboptimal", f"{states}, but the cheapest {thing} costs only {least}")
    if answer.cost < key.cost - slack:
        return Fault("wrong-cost", f"{states}, but the cheapest {thing} costs more: {least}")
    return None


def _gravest(verdict: FlowVerdict) -> Fault:
    flaw = verdict.flaws[0]
    return Fault(cast(Kind, flaw.kind), flaw.message)
