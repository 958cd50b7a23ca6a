"""Putting an answer that was read from a file to the judge."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from fairgraph.networks.answers import StatedAnswer
from fairgraph.networks.arcs import Amount, Arc, cut_capacity, spread
from fairgraph.networks.arrays import NetworkArrays
from fairgraph.networks.judge import (
    Flaw,
    FlowVerdict,
    flaw_in_potentials,
    judge_infeasible,
    judge_max_flow,
    judge_min_cost,
    judge_min_cut,
    written,
)


def claim_of(network: NetworkArrays, answer: StatedAnswer) -> str:
    """What it claims to be: ``infeasible``, ``cheapest``, ``maximum`` or ``minimum-cut``."""
    if answer.is_infeasible:
        return "infeasible"
    if network.kind != "max":
        return "cheapest"
    if answer.entries is None and answer.cut is not None:
        return "minimum-cut"
    return "maximum"


def check_answer(network: NetworkArrays, answer: StatedAnswer) -> FlowVerdict:
    """Judge all that an answer states. The messages number nodes from 1, as its file does."""
    supplies, arcs, claim = network.supplies.tolist(), network.arcs(), claim_of(network, answer)
    if claim == "infeasible":
        verdict = judge_infeasible(supplies, arcs, cut=answer.cut, first=1)
        return replace(verdict, flaws=[*verdict.flaws, *_false_figures(supplies, arcs, answer)])
    if flaw := _stray_entry(arcs, answer):
        return FlowVerdict(False, False, [flaw])
    flow = spread(arcs, answer.entries or [])
    if network.terminals is None:
        return _check_cheapest(supplies, arcs, flow, answer)
    question = network.nodes, arcs, *network.terminals
    if claim == "minimum-cut":
        return judge_min_cut(*question, answer.cut or (), value=answer.total, first=1)
    return judge_max_flow(*question, flow, value=answer.total, cut=answer.cut, first=1)


def shared_ends(network: NetworkArrays, answer: StatedAnswer) -> tuple[int, int] | None:
    """The first ends whose parallel arcs are not listed one by one, so that `spread` must guess."""
    bundles = Counter(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
    listed = Counter((tail, head) for tail, head, _ in answer.entries or [])
    return next((ends for ends, count in listed.items() if count < bundles[ends]), None)


def _check_cheapest(
    supplies: Sequence[Amount], arcs: Sequence[Arc], flow: Sequence[Amount], answer: StatedAnswer
) -> FlowVerdict:
    potentials = [answer.potentials[node] for node in sorted(answer.potentials)] or None
    verdict = judge_min_cost(
        supplies, arcs, flow, cost=answer.total, potentials=potentials, first=1
    )
    flaws = list(verdict.flaws)
    # Half of the textbooks define the reduced cost the other way round.
    if potentials and flaws and flaws[-1].kind == "wrong-potentials":
        negated = [-potential for potential in potentials]
        if flaw_in_potentials(arcs, flow, negated) is None:
            hint = (
                "; with every sign changed they would be right, since the reduced cost here is "
                "cost + potential of the tail − potential of the head"
            )
            flaws[-1] = replace(flaws[-1], message=flaws[-1].message + hint)
    return replace(verdict, flaws=flaws)


def _stray_entry(arcs: Sequence[Arc], answer: StatedAnswer) -> Flaw | None:
    known = {(arc.tail, arc.head) for arc in arcs}
    for tail, head, amount in answer.entries or []:
        if amount and (tail, head) not in known:
            message = f"sends {written(amount)} along {tail + 1} → {head + 1}, which is no arc"
            return Flaw("no-such-arc", message)
    return None


def _false_figures(
    supplies: Sequence[Amount], arcs: Sequence[Arc], answer: StatedAnswer
) -> list[Flaw]:
    """What the answer says of its cut, beside the nodes, that is not so."""
    inside = answer.cut or set()
    most_in = cut_capacity(arcs, set(range(len(supplies))) - inside)
    truth = {
        "supply": sum(supplies[node] for node in inside),
        "least": None if most_in is None else -most_in,
        "most": cut_capacity(arcs, inside),
    }
    flaws = []
    for name, stated in answer.cut_figures.items():
        if stated != truth[name]:
            message = f"gives its cut's '{name}' as {_limit(stated)}, not {_limit(truth[name])}"
            flaws.append(Flaw("wrong-cut", message))
    return flaws


def _limit(amount: Amount | None) -> str:
    return "unlimited" if amount is None else written(amount)
