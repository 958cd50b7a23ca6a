"""Every network of a few small families. Nodes are numbered from 0."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product
from typing import NamedTuple

from fairgraph.model.numbers import Number

FAMILIES = (
    "every network of up to {arcs} arcs on 3 nodes, with costs −1 or 2 and bounds [0, 1], [1, 2] "
    "or [0, ∞), under three supplies; any 3 of 11 kinds of arc or loop on 2 nodes; a triangle, a "
    "diamond and a 2 × 2 transport with every choice of {costs} costs, and the last two with 2 "
    "costs in fractions and past 2^60"
)
_BOUNDS = (0, 1), (1, 2), (0, None)
_COSTS = 0, 2, -1, 5, 1


class SmallArc(NamedTuple):
    """An arc. A capacity of None is no limit."""

    tail: int
    head: int
    cost: Number
    lower: Number
    capacity: Number | None


class SmallNetwork(NamedTuple):
    """Each node's supply, and the arcs."""

    supplies: tuple[Number, ...]
    arcs: tuple[SmallArc, ...]


def small_networks(arcs: int, costs: int) -> Iterator[SmallNetwork]:
    """The networks that `FAMILIES` describes."""
    yield from _on_three_nodes(arcs)
    yield from _on_two_nodes()
    yield from _triangles(_COSTS[:costs])
    yield from _with_two_paths(_COSTS[:costs])
    for network in _with_two_paths(_COSTS[:2]):
        yield _in_fractions(network)
        yield _past_doubles(network)


def _on_three_nodes(most_arcs: int) -> Iterator[SmallNetwork]:
    choices = product(permutations(range(3), 2), (-1, 2), _BOUNDS)
    kinds = [SmallArc(*ends, cost, *bounds) for ends, cost, bounds in choices]
    for count in range(most_arcs + 1):
        for arcs in combinations_with_replacement(kinds, count):
            for supplies in (2, 0, -2), (1, 1, -2), (2, -1, -1):
                yield SmallNetwork(supplies, arcs)


def _on_two_nodes() -> Iterator[SmallNetwork]:
    """These have negative cycles, bounds below 0, arcs with no room, and unequal supplies."""
    choices = product([(0, 1), (1, 0)], (-1, 2), [(-1, 1), (0, None)])
    kinds = [SmallArc(*ends, cost, *bounds) for ends, cost, bounds in choices]
    kinds += [SmallArc(0, 0, -1, 0, 1), SmallArc(1, 1, -1, 0, None), SmallArc(0, 1, -1, 0, 0)]
    for arcs in combinations_with_replacement(kinds, 3):
        yield SmallNetwork((3, -3), arcs)
    for arc in kinds:
        yield SmallNetwork((1, -2), (arc,))
        yield SmallNetwork((2, -1), (arc,))


def _triangles(costs: tuple[int, ...]) -> Iterator[SmallNetwork]:
    """Round these, in one direction or the other, Bellman-Ford needs more than one pass."""
    for turn, capacity, chosen in product((1, 2), (1, None), product(costs, repeat=3)):
        arcs = [SmallArc(node, (node + turn) % 3, chosen[node], 0, capacity) for node in range(3)]
        yield SmallNetwork((1, 0, -1), tuple(arcs))


def _with_two_paths(costs: tuple[int, ...]) -> Iterator[SmallNetwork]:
    """In these a later path may take flow back, and a search leaves some node out of reach."""
    diamond = (0, 1), (0, 2), (1, 2), (1, 3), (2, 3)
    for chosen in product(costs, repeat=5):
        arcs = [SmallArc(*ends, cost, 0, 2) for ends, cost in zip(diamond, chosen, strict=True)]
        yield SmallNetwork((3, 0, 0, -3, 0), (*arcs, SmallArc(4, 3, 0, 0, 1)))
    transport = (0, 2), (0, 3), (1, 2), (1, 3)
    for chosen in product(costs, repeat=4):
        pairs = zip(transport, chosen, strict=True)
        yield SmallNetwork((2, 3, -3, -2), tuple(SmallArc(*e, cost, 0, None) for e, cost in pairs))


def _in_fractions(network: SmallNetwork) -> SmallNetwork:
    """Costs in thirds, and amounts in halves."""
    half = Fraction(1, 2)
    arcs = [
        arc._replace(
            cost=Fraction(arc.cost, 3),
            capacity=None if arc.capacity is None else arc.capacity * half,
        )
        for arc in network.arcs
    ]
    return SmallNetwork(tuple(supply * half for supply in network.supplies), tuple(arcs))


def _past_doubles(network: SmallNetwork) -> SmallNetwork:
    """Costs that no double tells apart."""
    arcs = [
        arc._replace(cost=arc.cost + (arc.head - arc.tail) % 5 * (2**60 - 1))
        for arc in network.arcs
    ]
    return SmallNetwork(network.supplies, tuple(arcs))
