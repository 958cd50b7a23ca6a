"""A network as a list of arcs between nodes numbered from 0, and a flow as an amount for each."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

# Never a float, so that nothing is rounded.
Amount: TypeAlias = int | Fraction
# A tail, a head, and the amount that goes from one to the other.
Entry: TypeAlias = tuple[int, int, Amount]


class Arc(NamedTuple):
    """It carries from `lower` to `capacity` units, at `cost` each. A capacity of None is no limit.

    An arc may be a loop, and several may have the same ends.
    """

    tail: int
    head: int
    capacity: Amount | None
    cost: Amount = 0
    lower: Amount = 0


class Move(NamedTuple):
    """An arc of the residual graph: more flow on ``arcs[arc]`` if `sign` is 1, less if it is −1.

    Up to `room` units can move, or any number if that is None.
    """

    tail: int
    head: int
    room: Amount | None
    cost: Amount
    arc: int
    sign: int


def cost_of(arcs: Sequence[Arc], flow: Sequence[Amount]) -> Amount:
    """The cost of a flow."""
    return sum(arc.cost * amount for arc, amount in zip(arcs, flow, strict=True))


def outflows(nodes: int, arcs: Sequence[Arc], flow: Sequence[Amount]) -> list[Amount]:
    """What each node sends out, less what it takes in."""
    outflow: list[Amount] = [0] * nodes
    for arc, amount in zip(arcs, flow, strict=True):
        outflow[arc.tail] += amount
        outflow[arc.head] -= amount
    return outflow


def excesses(
    supplies: Sequence[Amount], arcs: Sequence[Arc], flow: Sequence[Amount]
) -> list[Amount]:
    """What each node has left of its supply. Flow is conserved where that is 0."""
    sent = outflows(len(supplies), arcs, flow)
    return [supply - outflow for supply, outflow in zip(supplies, sent, strict=True)]


def residual(arcs: Sequence[Arc], flow: Sequence[Amount]) -> list[Move]:
    """The ways in which a flow can change within its bounds."""
    moves = []
    for index, (arc, amount) in enumerate(zip(arcs, flow, strict=True)):
        room = None if arc.capacity is None else arc.capacity - amount
        if room is None or room > 0:
            moves.append(Move(arc.tail, arc.head, room, arc.cost, index, 1))
        if amount > arc.lower:
            moves.append(Move(arc.head, arc.tail, amount - arc.lower, -arc.cost, index, -1))
    return moves


def bottleneck(moves: Sequence[Move]) -> Amount | None:
    """The most that can be sent along a path or cycle; None if there is no limit."""
    return min((move.room for move in moves if move.room is not None), default=None)


def cut_capacity(arcs: Sequence[Arc], cut: Collection[int]) -> Amount | None:
    """The most that a set of nodes can send out on balance; None if there is no limit."""
    inside = set(cut)
    most: Amount = 0
    for arc in arcs:
        if arc.tail in inside and arc.head not in inside:
            if arc.capacity is None:
                return None
            most += arc.capacity
        elif arc.head in inside and arc.tail not in inside:
            most -= arc.lower
    return most


def spread(arcs: Sequence[Arc], entries: Iterable[Entry], *, in_order: bool = True) -> list[Amount]:
    """The amount on each arc, from amounts that are named by their ends. Others carry 0.

    Two ends do not tell parallel arcs apart. If there is an entry for each of them, they are taken
    `in_order`. Otherwise their sum fills the cheapest first, which is the kindest reading.
    Entries whose ends are no arc's are passed over.

    >>> arcs = [Arc(0, 1, capacity=4, cost=9), Arc(0, 1, capacity=2, cost=1)]
    >>> spread(arcs, [(0, 1, 3), (0, 1, 0)]), spread(arcs, [(0, 1, 3)])
    ([3, 0], [1, 2])
    """
    bundles: dict[tuple[int, int], list[int]] = defaultdict(list)
    for index, arc in enumerate(arcs):
        bundles[arc.tail, arc.head].append(index)
    stated: dict[tuple[int, int], list[Amount]] = defaultdict(list)
    for tail, head, amount in entries:
        stated[tail, head].append(amount)

    flow: list[Amount] = [0] * len(arcs)
    for ends, amounts in stated.items():
        if ends not in bundles:
            continue
        bundle = bundles[ends]
        if not in_order or len(amounts) != len(bundle):
            bundle = sorted(bundle, key=lambda index: arcs[index].cost)
            amounts = _filled_in_turn([arcs[index] for index in bundle], sum(amounts))
        for index, amount in zip(bundle, amounts, strict=True):
            flow[index] = amount
    return flow


def _filled_in_turn(arcs: Sequence[Arc], total: Amount) -> list[Amount]:
    amounts, left = [], total - sum(arc.lower for arc in arcs)
    for arc in arcs:
        room = left if arc.capacity is None else arc.capacity - arc.lower
        more = max(0, min(left, room))
        amounts.append(arc.lower + more)
        left -= more
    amounts[-1] += left  # what does not fit, so that the judge sees it
    return amounts
