"""The judge of flows, in exact arithmetic. It rests on three theorems.

- A flow is cheapest if and only if there are potentials under which no arc of its residual graph
  has a negative reduced cost. Otherwise that graph has a cycle of negative cost.
- A flow is maximum if and only if some cut's capacity is the flow's value. Otherwise its residual
  graph has a path from the source to the sink.
- There is no flow if and only if the supplies do not add up to 0, or some set of nodes must send
  out more than the arcs across its border let it.

An answer is accepted on the easy half of each, which is a few sums. Evidence that the answer lacks
is found by `searches`, and is then put to the same test as evidence that it gives.

Nodes are numbered from 0. Each function's `first` is the number that its messages give node 0.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal

from fairgraph.errors import InternalError
from fairgraph.networks.arcs import (
    Amount,
    Arc,
    Move,
    cost_of,
    cut_capacity,
    outflows,
    residual,
)
from fairgraph.networks.searches import cut_or_path, most_flow, potentials_or_cycle, route


@dataclass(frozen=True)
class Flaw:
    """One thing wrong with an answer.

    Attributes
    ----------
    kind
        ``broken-bound``, ``not-conserved``, ``suboptimal``, ``not-maximum``, ``not-minimum``,
        ``wrong-cost``, ``wrong-value``, ``wrong-potentials``, ``wrong-cut``, ``false-infeasible``.
    message
        It follows the words "the answer", as in "sends 5 along 1 → 2, whose capacity is 4".
    arc, node
        The index of the one at fault, if one is.
    """

    kind: str
    message: str
    arc: int | None = None
    node: int | None = None


@dataclass(frozen=True)
class FlowVerdict:
    """What the judge found. An answer is right if it has no `flaws`.

    Attributes
    ----------
    valid
        It is a flow; or it is a cut, or a true "infeasible", where that is the whole answer.
    proved
        It is optimal, even if something else that it states is false.
    flaws
        The gravest comes first.
    value
        The true cost or value of its flow, or the capacity of its cut.
    potentials, cut
        What proves it optimal, or the network infeasible.
    cycle, path
        What improves it.
    flow
        One that refutes "infeasible", or shows that a cut is not minimum.
    """

    valid: bool
    proved: bool
    flaws: Sequence[Flaw] = ()
    value: Amount | None = None
    potentials: Sequence[Amount] | None = None
    cut: Sequence[int] | None = None
    cycle: Sequence[Move] | None = None
    path: Sequence[Move] | None = None
    flow: Sequence[Amount] | None = None


def judge_min_cost(
    supplies: Sequence[Amount],
    arcs: Sequence[Arc],
    flow: Sequence[Amount],
    *,
    cost: Amount | None = None,
    potentials: Sequence[Amount] | None = None,
    first: int = 0,
) -> FlowVerdict:
    """Judge a flow that is said to be cheapest, and the cost and potentials if it states them.

    >>> arcs = [Arc(0, 1, capacity=2, cost=5), Arc(0, 1, capacity=None, cost=3)]
    >>> judge_min_cost([2, -2], arcs, [0, 2]).potentials
    [-3, 0]
    >>> [(move.arc, move.sign) for move in judge_min_cost([2, -2], arcs, [1, 1]).cycle]
    [(1, 1), (0, -1)]
    """
    if flaw := broken_rule(supplies, arcs, flow, first=first):
        return FlowVerdict(False, False, [flaw])
    total, flaws = cost_of(arcs, flow), []
    if cost is not None and cost != total:
        message = f"states the cost {written(cost)}, but its flow costs {written(total)}"
        flaws.append(Flaw("wrong-cost", message))
    if potentials is not None:
        flaw = flaw_in_potentials(arcs, flow, potentials, first)
        if flaw is None:
            return FlowVerdict(True, True, flaws, total, potentials=potentials)
        flaws.append(flaw)
    found, cycle = potentials_or_cycle(len(supplies), residual(arcs, flow))
    if cycle:
        terms = " + ".join(_abridged([written(move.cost) for move in cycle])).replace("+ -", "- ")
        message = (
            f"returns a flow of cost {written(total)}, whose residual graph has the negative cycle "
            f"{_walk(cycle, first)}, of cost {terms} = {written(sum(m.cost for m in cycle))}"
        )
        return FlowVerdict(True, False, [Flaw("suboptimal", message), *flaws], total, cycle=cycle)
    _require_none(flaw_in_potentials(arcs, flow, found, first))
    return FlowVerdict(True, True, flaws, total, potentials=found)


def judge_infeasible(
    supplies: Sequence[Amount],
    arcs: Sequence[Arc],
    *,
    cut: Collection[int] | None = None,
    first: int = 0,
) -> FlowVerdict:
    """Judge the claim that there is no flow, and the cut if it states one.

    >>> judge_infeasible([3, -3], [Arc(0, 1, capacity=2)]).cut
    [0]
    """
    flaws = []
    if cut is not None:
        flaw = _flaw_in_barrier(supplies, arcs, cut, first)
        if flaw is None:
            return FlowVerdict(True, True, cut=sorted(cut))
        flaws.append(flaw)
    if sum(supplies) != 0:
        return FlowVerdict(True, True, flaws, cut=list(range(len(supplies))))
    flow, found = route(supplies, arcs)
    if found:
        _require_none(_flaw_in_barrier(supplies, arcs, found, first))
        return FlowVerdict(True, True, flaws, cut=found)
    _require_none(broken_rule(supplies, arcs, flow))
    flaw = Flaw("false-infeasible", "says infeasible, but there is a flow")
    return FlowVerdict(False, False, [flaw, *flaws], flow=flow)


def judge_max_flow(
    nodes: int,
    arcs: Sequence[Arc],
    source: int,
    sink: int,
    flow: Sequence[Amount],
    *,
    value: Amount | None = None,
    cut: Collection[int] | None = None,
    first: int = 0,
) -> FlowVerdict:
    """Judge a flow that is said to be maximum, and the value and cut if it states them.

    >>> judge_max_flow(3, [Arc(0, 1, 4), Arc(1, 2, 3)], 0, 2, [2, 2]).flaws[0].message
    'returns a flow of value 2, whose residual graph has the path 0 → 1 → 2'
    """
    supplies: list[Amount | None] = [0] * nodes
    supplies[source] = supplies[sink] = None
    if flaw := broken_rule(supplies, arcs, flow, first=first):
        return FlowVerdict(False, False, [flaw])
    sent, flaws = outflows(nodes, arcs, flow)[source], []
    if value is not None and value != sent:
        message = f"states the value {written(value)}, but its flow sends {written(sent)}"
        flaws.append(Flaw("wrong-value", message))
    if cut is not None:
        flaw = _flaw_in_cut(arcs, source, sink, cut, sent, first)
        if flaw is None:
            return FlowVerdict(True, True, flaws, sent, cut=sorted(cut))
        flaws.append(flaw)
    found, path = cut_or_path(nodes, residual(arcs, flow), source, sink)
    if path:
        message = (
            f"returns a flow of value {written(sent)}, whose residual graph has the path "
            f"{_walk(path, first)}"
        )
        return FlowVerdict(True, False, [Flaw("not-maximum", message), *flaws], sent, path=path)
    _require_none(_flaw_in_cut(arcs, source, sink, found, sent, first))
    return FlowVerdict(True, True, flaws, sent, cut=found)


def judge_min_cut(
    nodes: int,
    arcs: Sequence[Arc],
    source: int,
    sink: int,
    cut: Collection[int],
    *,
    value: Amount | None = None,
    first: int = 0,
) -> FlowVerdict:
    """Judge the source's side of a cut that is said to be minimum, on arcs with no lower bounds.

    >>> judge_min_cut(3, [Arc(0, 1, 4), Arc(1, 2, 3)], 0, 2, [0]).flaws[0].message
    'gives the cut {0}, of capacity 4, but the cut {0, 1} has capacity 3'
    """
    capacity = cut_capacity(arcs, cut)
    flaw = _flaw_in_cut(arcs, source, sink, cut, capacity, first)
    if flaw is not None:
        return FlowVerdict(False, False, [flaw])
    flow = most_flow(nodes, arcs, source, sink)
    assert flow is not None  # this cut limits every path
    assert capacity is not None
    best, flaws = judge_max_flow(nodes, arcs, source, sink, flow), []
    if best.cut is None or best.value is None:
        raise InternalError("the judge's own flow is not maximum")
    if best.value < capacity:
        message = (
            f"gives the cut {node_set(cut, first)}, of capacity {written(capacity)}, but the cut "
            f"{node_set(best.cut, first)} has capacity {written(best.value)}"
        )
        flaws.append(Flaw("not-minimum", message))
    if value is not None and value != capacity:
        message = f"states the value {written(value)}, but its cut has capacity {written(capacity)}"
        flaws.append(Flaw("wrong-value", message))
    if best.value < capacity:
        return FlowVerdict(True, False, flaws, capacity, cut=best.cut, flow=flow)
    return FlowVerdict(True, True, flaws, capacity, cut=sorted(cut), flow=flow)


def broken_rule(
    supplies: Sequence[Amount | None],
    arcs: Sequence[Arc],
    flow: Sequence[Amount],
    *,
    first: int = 0,
) -> Flaw | None:
    """The first broken bound, or else balance. A node whose supply is None may send any amount."""
    for index, (arc, amount) in enumerate(zip(arcs, flow, strict=True)):
        if amount < arc.lower:
            bound = f"lower bound is {written(arc.lower)}"
        elif arc.capacity is not None and amount > arc.capacity:
            bound = f"capacity is {written(arc.capacity)}"
        else:
            continue
        message = f"sends {written(amount)} along {_ends(arc, first)}, whose {bound}"
        return Flaw("broken-bound", message, arc=index)
    for node, outflow in enumerate(outflows(len(supplies), arcs, flow)):
        supply = supplies[node]
        if supply is not None and outflow != supply:
            message = f"gives node {node + first} a net outflow of {written(outflow)}"
            return Flaw("not-conserved", f"{message}, not {written(supply)}", node=node)
    return None


def flaw_in_potentials(
    arcs: Sequence[Arc], flow: Sequence[Amount], potentials: Sequence[Amount], first: int = 0
) -> Flaw | None:
    """The first arc whose reduced cost says that it should carry more, or less."""
    for index, (arc, amount) in enumerate(zip(arcs, flow, strict=True)):
        reduced = arc.cost + potentials[arc.tail] - potentials[arc.head]
        if reduced < 0 and amount != arc.capacity:
            state = "is not full"
        elif reduced > 0 and amount != arc.lower:
            state = f"carries {written(amount)}, which is more than it must"
        else:
            continue
        message = f"gives potentials under which {_ends(arc, first)} has the reduced cost"
        return Flaw("wrong-potentials", f"{message} {written(reduced)}, but {state}", arc=index)
    return None


def _flaw_in_barrier(
    supplies: Sequence[Amount], arcs: Sequence[Arc], cut: Collection[int], first: int
) -> Flaw | None:
    """A set of nodes bars every flow if it must send out too much, or take in too much."""
    inside = set(cut)
    supply = sum(supplies[node] for node in inside)
    most_out = cut_capacity(arcs, inside)
    most_in = cut_capacity(arcs, set(range(len(supplies))) - inside)
    if (most_out is not None and supply > most_out) or (most_in is not None and -supply > most_in):
        return None
    message = f"gives the cut {node_set(cut, first)}, which must send out {written(supply)}"
    return Flaw("wrong-cut", f"{message} on balance, and whose arcs allow that")


def _flaw_in_cut(
    arcs: Sequence[Arc],
    source: int,
    sink: int,
    cut: Collection[int],
    sent: Amount | None,
    first: int,
) -> Flaw | None:
    capacity = cut_capacity(arcs, cut)
    if source not in cut:
        fault = f"which lacks the source {source + first}"
    elif sink in cut:
        fault = f"which holds the sink {sink + first}"
    elif capacity is None:
        fault = "which an arc of unlimited capacity leaves"
    elif sent is not None and capacity != sent:
        fault = f"whose capacity is {written(capacity)}, while its flow sends {written(sent)}"
    else:
        return None
    return Flaw("wrong-cut", f"gives the cut {node_set(cut, first)}, {fault}")


def _require_none(flaw: Flaw | None) -> None:
    if flaw is not None:
        raise InternalError(f"the judge's own search {flaw.message}")


def written(amount: Amount) -> str:
    """A number in full: as a decimal if a short one is exact, and otherwise as a fraction."""
    # `str` refuses an integer of more than 4,300 digits, and `Decimal` does not.
    top, bottom = Decimal(amount.numerator), Decimal(amount.denominator)
    if bottom == 1:
        return str(top)
    return str(top / bottom) if top / bottom == amount else f"{top}/{bottom}"


def node_set(nodes: Collection[int], first: int = 0) -> str:
    """A set of nodes in braces, cut short if it is long."""
    return "{" + ", ".join(_abridged([str(node + first) for node in sorted(nodes)])) + "}"


def _ends(arc: Arc, first: int) -> str:
    return f"{arc.tail + first} → {arc.head + first}"


def _walk(moves: Sequence[Move], first: int) -> str:
    nodes = [moves[0].tail, *(move.head for move in moves)]
    return " → ".join(_abridged([str(node + first) for node in nodes]))


def _abridged(words: list[str]) -> list[str]:
    return words if len(words) <= 40 else [*words[:30], "…", *words[-5:]]
