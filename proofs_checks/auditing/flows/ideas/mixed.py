"""Drawing networks in which everything is mixed, for the slips that no idea was built for.

Few random networks make a solver take flow back, or give it a real choice when it does. So each
network here grows around one of a few shapes that do, its supplies are measured by what its arcs
can carry, and it is usually the hardest of several.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, permutations
from random import Random
from typing import NamedTuple

from fairgraph.networks.arcs import Arc, cost_of, outflows
from fairgraph.networks.searches import cheapest, route
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.families import FlowFamily
from proofs_checks.auditing.flows.ideas.shapes import (
    NEAR_TIE,
    carrying_most_of,
    with_capacities,
    with_costs,
    with_most_flow,
    without_lone_nodes,
)
from proofs_checks.auditing.flows.scope import Scope

_TRIES = 10


def mixed_network(rng: Random, scope: Scope) -> Network:
    """A network of any size in the scope, at times with huge numbers."""
    network = sized_network(rng, scope, _some_size(rng, scope))
    costs, roll = [int(arc.cost) for arc in network.arcs], rng.random()
    if roll < 0.15 and not scope.family.has_costs:
        capacities = [arc.capacity or 0 for arc in network.arcs]
        factor = scope.capacity // max(1, *capacities)
        return with_capacities(network, [capacity * factor for capacity in capacities])
    if roll < 0.15:  # huge costs overrun a fixed "infinity", and 32-bit integers
        ceiling = rng.choice([min(10**7, scope.cost), scope.cost, scope.cost])
        factor = ceiling // max(1, *map(abs, costs))
        return with_costs(network, [cost * factor for cost in costs])
    if roll < 0.25 and scope.cost > 2 * NEAR_TIE:  # paths of as many arcs nearly tie
        return with_costs(network, [c + NEAR_TIE if c >= 0 else c - NEAR_TIE for c in costs])
    return network


def plain_network(rng: Random, scope: Scope) -> Network | None:
    """A mixed network with small numbers, less all that belongs to the idea ``degenerate``."""
    network = sized_network(rng, scope, _some_size(rng, scope))
    arcs: dict[frozenset[int], Arc] = {}
    for arc in network.arcs:
        if arc.capacity:
            cost = arc.cost or scope.some_cost(rng, 1)
            arcs.setdefault(frozenset(arc[:2]), arc._replace(cost=cost))
    network = replace(network, arcs=tuple(arcs.values()))
    if network.terminals is not None:
        is_busy = any(with_most_flow(network).supplies)
    else:
        network = carrying_most_of(network, network.supplies)
        is_busy = any(network.supplies) and not route(network.supplies, network.arcs)[1]
    return without_lone_nodes(network) if is_busy else None


def sized_network(rng: Random, scope: Scope, nodes: int) -> Network:
    """A network with some number of nodes, and small numbers."""
    family = scope.family
    # With one source and one sink, two more nodes often stand before and behind the shape.
    has_ends = not family.has_supplies and nodes >= 5 and rng.random() < 0.7
    inner = nodes - 2 if has_ends else nodes
    shapes = [_chain, _zigzag, _zigzag, _transport, _transport, _tributaries, _tributaries]
    shape = rng.choice(shapes) if inner >= 4 else _chain
    can_be_trap = family.has_costs and shape in (_zigzag, _transport)
    for _ in range(rng.choice([1, _TRIES, _TRIES]) if can_be_trap else 1):
        network = _draw(scope, rng, shape(rng, inner), inner)
        if has_ends:
            network = _with_ends(network, scope)
        elif not family.has_supplies:
            network = Network((0,) * nodes, network.arcs, (0, nodes - 1))
        if can_be_trap and _is_trap(network):
            break
    costs = [arc.cost for arc in _signed(family, rng, list(network.arcs), nodes)]
    network = with_costs(network, [max(-scope.cost, min(cost, scope.cost)) for cost in costs])
    circulations = 0.1 if family.negative and family.cycles else 0.02
    if family.has_supplies and rng.random() < circulations:
        network = replace(network, supplies=(0,) * nodes)  # only cycles can carry flow
    if family.lower and rng.random() < 0.7:
        network = _with_lower_bounds(rng, network)
    return network


def _some_size(rng: Random, scope: Scope) -> int:
    return max(rng.randint(2, scope.nodes) for _ in range(3))


def _is_trap(network: Network) -> bool:
    """Whether flow must be taken back for its cost alone, on the way from half the supply to all.

    That is so if the supply can be met on top of the cheapest half, but not at the least cost.
    """
    if network.terminals is not None:
        network = with_most_flow(network)
    arcs, best = network.arcs, cheapest(network.supplies, network.arcs)
    if best is None:
        return False
    part = carrying_most_of(network, _halved(network.supplies))
    begun = cheapest(part.supplies, arcs) or []
    kept = [arc._replace(lower=int(x)) for arc, x in zip(arcs, begun, strict=True)]
    finished = cheapest(network.supplies, kept)
    return finished is not None and cost_of(arcs, finished) > cost_of(arcs, best)


def _halved(supplies: Sequence[int]) -> list[int]:
    """The first half of the supply, with all the demand for it to choose from."""
    left, halved = (sum(map(abs, supplies)) + 2) // 4, []
    for supply in supplies:
        halved.append(min(supply, left))
        left -= max(0, halved[-1])
    return halved


class _Shape(NamedTuple):
    """Arcs from lower numbers to higher, each with its cost on a scale from 0 to 1 or more."""

    arcs: list[tuple[int, int, float]]
    sources: Sequence[int]
    sinks: Sequence[int]
    is_sparse: bool = False


def _chain(rng: Random, nodes: int) -> _Shape:
    """One long path, whose bottleneck may be anywhere; or just the arcs that chance adds."""
    arcs = [(node, node + 1, rng.random()) for node in range(nodes - 1) if rng.random() < 0.9]
    sources = rng.sample(range(nodes - 1), rng.randint(1, nodes // 2))
    sinks = [node for node in range(nodes - 1) if node not in sources and rng.random() < 0.3]
    return _Shape(arcs, sources, [*sinks, nodes - 1])


def _zigzag(rng: Random, nodes: int) -> _Shape:
    """A cheap path that blocks the dearer ones, whose arcs each skip a node of it; and a bypass."""
    path = [0, *sorted(rng.sample(range(1, nodes - 1), rng.randint(2, nodes - 2))), nodes - 1]
    arcs = [(tail, head, rng.random() / 2) for tail, head in pairwise(path)]
    arcs += [(tail, head, 0.5 + rng.random()) for tail, head in zip(path, path[2:], strict=False)]
    arcs.append((0, rng.choice(path[3:]), 0.5 + 2 * rng.random()))
    return _Shape(arcs, [0], [nodes - 1])


def _transport(rng: Random, nodes: int) -> _Shape:
    """Each of several sources can serve nearly each of several sinks."""
    sources, sinks = range(nodes // 2), range(nodes // 2, nodes)
    arcs = [(tail, head, rng.random()) for tail in sources for head in sinks if rng.random() < 0.9]
    return _Shape(arcs, sources, sinks)


def _tributaries(rng: Random, nodes: int) -> _Shape:
    """Two sources that share a sink. Each has nodes, and a choice, that the other cannot reach."""
    sink, second = nodes - 1, nodes // 2
    arcs = []
    for own, distance in (range(second), rng.random()), (range(second, sink), 2 * rng.random()):
        arcs += [(tail, head, rng.random() / 4) for tail, head in pairwise(own)]
        arcs += [(tail, sink, distance + rng.random()) for tail in own]
    return _Shape(arcs, [0, second], [sink], is_sparse=True)


def _draw(scope: Scope, rng: Random, shape: _Shape, nodes: int) -> Network:
    """Give a shape numbers, and more arcs: forwards, backwards, parallel and of no capacity."""
    sizes = rng.choice([[1], [1, 1, 2], [1, 2, 3], [1, 2, 3, 5, 8], list(range(1, 21))])
    capacities = [min(size, scope.capacity) for size in sizes]
    scale = rng.choice([2, 5, 10, 30, 30])
    arcs = [Arc(u, v, rng.choice(capacities), int(scale * cost)) for u, v, cost in shape.arcs]
    forwards = rng.choice([0, 0.1, 0.2, 0.5])
    backwards = rng.choice([0, 0.1, 0.4]) if scope.family.cycles else 0
    is_bare = shape.is_sparse and rng.random() < 0.6
    if is_bare:
        forwards = backwards = 0
    taken = {arc[:2] for arc in arcs}
    for tail, head in permutations(range(nodes), 2):
        if (tail, head) in taken and not scope.family.has_parallel_arcs:
            continue
        if rng.random() < (forwards if tail < head else backwards) or not arcs:
            capacity = rng.choice(capacities) if rng.random() < 0.9 else 0
            cost = rng.randrange(2 * scale) if rng.random() < 0.8 else 0
            arcs.append(Arc(tail, head, capacity, cost))

    wishes, is_flooded = [0] * nodes, not is_bare and rng.random() < 1 / 3
    for turn in range(max(len(shape.sources), len(shape.sinks))):
        amount = 3 * max(capacities) if is_flooded else rng.choice(capacities)
        if turn == 0 and not is_flooded:
            amount += rng.choice([0, max(capacities)])
        wishes[shape.sources[turn % len(shape.sources)]] += amount
        wishes[shape.sinks[turn % len(shape.sinks)]] -= amount
    return _with_supplies(rng, Network((0,) * nodes, tuple(arcs)), wishes)


def _with_ends(network: Network, scope: Scope) -> Network:
    """A new source and a new sink, whose arcs stand in for the supplies and the demands."""
    source, sink, arcs = network.nodes, network.nodes + 1, list(network.arcs)
    for node, supply in enumerate(network.supplies):
        if supply:
            tail, head = (source, node) if supply > 0 else (node, sink)
            arcs.append(Arc(tail, head, min(abs(supply), scope.capacity)))
    return Network((0,) * (sink + 1), tuple(arcs), (source, sink))


def _with_supplies(rng: Random, network: Network, wishes: list[int]) -> Network:
    """As much of the wishes as the arcs can carry; at times a unit more."""
    supplies = list(carrying_most_of(network, wishes).supplies)
    if rng.random() < 0.15:
        unmet = [wish - supply for wish, supply in zip(wishes, supplies, strict=True)]
        supplies[unmet.index(max(unmet))] += 1
        supplies[unmet.index(min(unmet))] -= 1
    return replace(network, supplies=tuple(supplies))


def _signed(family: FlowFamily, rng: Random, arcs: list[Arc], nodes: int) -> list[Arc]:
    """Make some costs negative: by potentials, which make no cycle negative, or at random."""
    style = rng.choice(["none", "potentials", "potentials", "few", "many"])
    if not family.negative or style == "none":
        return arcs
    if style == "potentials":
        most = 1 + 2 * int(max(arc.cost for arc in arcs))
        height = [rng.randint(0, most) for _ in range(nodes)]
        return [arc._replace(cost=arc.cost + height[arc.head] - height[arc.tail]) for arc in arcs]
    share = 0.2 if style == "few" else 0.6
    return [arc._replace(cost=-arc.cost) if rng.random() < share else arc for arc in arcs]


def _with_lower_bounds(rng: Random, network: Network) -> Network:
    """Bounds that some flow keeps. That flow is at times a new one, with supplies to match."""
    flow, supplies = route(network.supplies, network.arcs)[0], network.supplies
    if rng.random() < 0.5:
        flow = [rng.randint(0, int(arc.capacity or 0)) for arc in network.arcs]
        if rng.random() < 0.7:
            supplies = tuple(map(int, outflows(network.nodes, network.arcs, flow)))
    share = rng.choice([0.2, 0.5])
    arcs = tuple(
        arc._replace(lower=rng.randint(1, int(x))) if x and rng.random() < share else arc
        for arc, x in zip(network.arcs, flow, strict=True)
    )
    return replace(network, supplies=supplies, arcs=arcs)
