"""A network as a list of arcs between nodes numbered from 0, and a flow as an amount for each."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

# Never a float, so that nothing is rounded.
Amount: TypeAlias = int | Fraction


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
