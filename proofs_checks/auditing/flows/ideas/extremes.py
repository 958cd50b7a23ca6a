"""Builders for the ideas ``extremes`` and ``speed``: the largest numbers, and the largest size."""

from dataclasses import replace
from random import Random

from fairgraph.networks.arcs import Arc
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.ideas.shapes import (
    NEAR_TIE,
    easy_network,
    from_0_to_1,
    route_through,
    with_capacities,
    with_costs,
)
from proofs_checks.auditing.flows.scope import Scope

# Around the most that integers of 8, 16 and 32 bits hold, signed or not, and that doubles hold.
EDGES = (
    *(2**7 - 1, 2**7, 2**8 - 1, 2**8, 2**8 + 1),
    2**16 + 1,
    *(2**31 - 1, 2**31, 2**32, 2**32 + 1),
    *(2**53 - 1, 2**53, 2**53 + 1),
)
# These keep a large case for `extremes` within reach of a slow solver, or of a recursive one.
_LONGEST_PATH = 300
_MOST_ROUTES = 24


def at_capacity(capacity: int, rng: Random, scope: Scope) -> Network:
    """Every arc has one large capacity."""
    network = easy_network(rng, scope)
    return with_capacities(network, [capacity] * len(network.arcs))


def close_capacities(capacity: int, rng: Random, scope: Scope) -> Network:
    """A path whose middle arc has one less than the large capacity of the others."""
    ends = route_through([2, 3])
    return from_0_to_1(Arc(*pair, capacity - 1 if pair == (2, 3) else capacity) for pair in ends)


def wide_beside_narrow(rng: Random, scope: Scope) -> Network:
    """A route of the largest capacity, whose amount must not swallow that of a narrow one."""
    wide, narrow = scope.capacity, scope.some_capacity(rng)
    arcs = [Arc(*pair, wide, scope.some_cost(rng)) for pair in route_through([2])]
    return from_0_to_1([*arcs, Arc(0, 1, narrow, scope.some_cost(rng))])


def dear_arcs(rng: Random, scope: Scope) -> Network:
    """An easy network whose costs are scaled up to the limit."""
    network = easy_network(rng, scope)
    factor = scope.cost // max(1, *(arc.cost for arc in network.arcs))
    return with_costs(network, [arc.cost * factor for arc in network.arcs])


def near_ties(rng: Random, scope: Scope) -> Network:
    """Large costs differ by little, and only one of several routes is to be used."""
    high, routes = min(scope.cost, NEAR_TIE), max(1, min(scope.nodes - 3, 6))
    arcs = [Arc(0, 2, 1, min(1, high))]
    for middle, saving in enumerate(rng.sample(range(routes), routes), 3):
        arcs += [Arc(2, middle, 1, max(0, high - saving)), Arc(middle, 1, 1, high)]
    return from_0_to_1(arcs)


def longest_path(sign: int, rng: Random, scope: Scope) -> Network:
    """One path, as long and as dear as can be, overruns a small "infinity" or a narrow total."""
    nodes = min(scope.limit("nodes", scope.max_nodes), scope.within("arcs", _LONGEST_PATH) + 1)
    ends = route_through(range(2, nodes))
    return from_0_to_1(Arc(*pair, scope.capacity, sign * scope.cost) for pair in ends)


def many_routes(capacity: int, rng: Random, scope: Scope) -> Network:
    """Routes side by side, whose sum overruns what each of them fits in."""
    nodes = scope.limit("nodes", scope.max_nodes)
    routes = min(nodes - 2, scope.within("arcs", 2 * _MOST_ROUTES) // 2)
    unit_cost = 2 * scope.cost if scope.family.has_costs else 0
    if routes * capacity * max(1, unit_cost) < 2**31:
        routes = min(routes, 3)  # more would overrun nothing, and only test speed
    ends = [pair for middle in range(2, 2 + routes) for pair in route_through([middle])]
    return from_0_to_1(Arc(*pair, capacity, scope.cost) for pair in ends or [(0, 1)])


def full_size(reach: float, rng: Random, scope: Scope) -> Network:
    """As many nodes and arcs as the limits allow, with no parallel or opposite arcs.

    The nodes stand in a row, and an arc spans at most the share `reach` of it, if that leaves room
    for all. The less that is, the longer are the paths.
    """
    nodes = scope.limit("nodes", scope.max_nodes)
    count = min(scope.limit("arcs", 10 * nodes), nodes * (nodes - 1) // 2)
    nodes = min(nodes, count + 1)
    span = min(nodes - 1, max(int(reach * nodes), 2 * count // nodes + 1))
    ends = {(node, node + 1) for node in range(nodes - 1)}
    if 4 * count > nodes * (nodes - 1):  # too dense to draw by trial
        others = [(tail, head) for tail in range(nodes) for head in range(tail + 2, nodes)]
        ends.update(rng.sample(others, count - len(ends)))
    # Without many arcs at the two ends, a few paths would carry all that can be sent.
    for step in range(2, min(span, count // nodes + 1)):
        if len(ends) + 2 <= count:
            ends.update([(0, step), (nodes - 1 - step, nodes - 1)])
    while len(ends) < count:
        tail = rng.randrange(nodes - 1)
        head = tail + rng.randint(1, span)
        if head < nodes:
            ends.add((tail, head))

    arcs = []
    for tail, head in sorted(ends):
        is_inner = tail > 0 and head < nodes - 1 and head > tail + 1
        if is_inner and scope.family.cycles and rng.random() < 0.2:
            tail, head = head, tail
        capacity, cost = scope.some_capacity(rng, scope.capacity), scope.some_cost(rng, scope.cost)
        arcs.append(Arc(tail, head, capacity, cost))
    return replace(from_0_to_1(arcs), terminals=(0, nodes - 1))
