"""Builders for the ideas about augmenting paths: finding them, and going against the flow."""

from dataclasses import replace
from itertools import pairwise
from random import Random

from fairgraph.networks.arcs import Arc
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.ideas.shapes import (
    easy_network,
    from_0_to_1,
    lengthened,
    network_on,
    route_through,
    with_arcs,
    with_capacities,
    with_costs,
    with_most_flow,
)
from proofs_checks.auditing.flows.scope import Scope

# The nodes of the traps below. The first path runs from the source through A and B to the sink.
_SOURCE, _SINK, _A, _B = range(4)


def long_path(rng: Random, scope: Scope) -> Network:
    """One path through every node, which is narrowest somewhere in the middle."""
    network = network_on(rng, scope, route_through(range(2, scope.nodes)))
    narrow = scope.some_capacity(rng, 4)
    capacities = [min(scope.capacity, narrow + rng.randint(1, 5)) for _ in network.arcs]
    capacities[len(capacities) // 2] = narrow
    return with_capacities(network, capacities)


def choice_of_routes(cheaper: str, rng: Random, scope: Scope) -> Network:
    """Only one of two routes can be filled. The `cheaper` is the "long" one or the "short" one."""
    capacity, steps = scope.some_capacity(rng), [scope.some_cost(rng, 3) for _ in range(2)]
    margin = scope.some_cost(rng, 2)
    direct = sum(steps) + margin if cheaper == "long" else max(1, sum(steps) - margin)
    arcs = [
        Arc(_SOURCE, _A, capacity, steps[0]),
        Arc(_A, _SINK, capacity, steps[1]),
        Arc(_SOURCE, _SINK, capacity, direct),
    ]
    amount = min(scope.capacity, rng.randrange(capacity, 2 * capacity))
    return _behind_gate(from_0_to_1(arcs), scope, amount)


def many_routes_to_choose(rng: Random, scope: Scope) -> Network:
    """Many paths are filled in turn, each found by the potentials that the last one left."""
    return easy_network(rng, scope, forks=scope.nodes)


def several_supplies(rng: Random, scope: Scope) -> Network | None:
    """Two more nodes feed the source, and the sink feeds two more."""
    network = easy_network(rng, scope, spare_nodes=4, forks=0)
    half = with_most_flow(network).supplies[_SOURCE] // 2
    if not half:
        return None
    share, new = scope.within("supply", min(half, scope.capacity)), network.nodes
    ends = [(new, _SOURCE), (new + 1, _SOURCE), (_SINK, new + 2), (_SINK, new + 3)]
    arcs = [Arc(*pair, share, scope.some_cost(rng)) for pair in ends]
    supplies = (0,) * new + (share, share, -share, -share)
    return Network(supplies, (*network.arcs, *arcs))


def forced_route(is_cheap: bool, rng: Random, scope: Scope) -> Network:
    """One of two routes has lower bounds. It carries just those, or if it `is_cheap` is full."""
    forced, spare = scope.some_capacity(rng, 3), scope.some_capacity(rng, 3)
    cheap, capacity = scope.some_cost(rng, 5), min(scope.capacity, forced + spare)
    dear = min(scope.cost, cheap + scope.some_cost(rng, 5))
    arcs = [Arc(*pair, capacity, dear, forced) for pair in route_through([_A])]
    arcs += [Arc(*pair, capacity, cheap) for pair in route_through([_B])]
    if is_cheap:
        arcs = [arc._replace(cost=cheap + dear - arc.cost) for arc in arcs]
    return replace(from_0_to_1(arcs).sending(capacity + 1), terminals=None)


def blocking_short_path(rng: Random, scope: Scope) -> Network:
    """The path of fewest arcs, which is also the widest, blocks two others that carry more."""
    wide = scope.some_capacity(rng)
    narrow = rng.randint(1, max(1, wide - 1))
    # With fewer than 8 nodes the paths tie, and the order of the arcs decides.
    detour = min(2, max(0, scope.nodes - 4) // 2)
    left = [_SOURCE, *range(4, 4 + detour), _B]
    right = [_A, *range(4 + detour, 4 + 2 * detour), _SINK]
    arcs = [Arc(*pair, wide) for pair in route_through([_A, _B])]
    for path in left, right:
        arcs += [Arc(tail, head, narrow) for tail, head in pairwise(path)]
    return from_0_to_1(arcs)


def narrow_way_back(rng: Random, scope: Scope) -> Network:
    """As `blocking_short_path`, but the flow that can be taken back is the second's bottleneck."""
    network = blocking_short_path(rng, scope)
    narrow = scope.some_capacity(rng, 4)
    wide = min(scope.capacity, narrow + rng.randint(1, 4))
    return with_capacities(network, [narrow] * 3 + [wide] * (len(network.arcs) - 3))


def blocking_long_path(rng: Random, scope: Scope) -> Network:
    """A path with a shortcut past each node, where going deep first takes the wrong way."""
    nodes = rng.randint(min(4, scope.nodes), scope.nodes)
    path = [_SOURCE, *range(2, nodes), _SINK]
    capacity = scope.some_capacity(rng)
    ends = [*pairwise(path), *zip(path, path[2:], strict=False)]
    return from_0_to_1(Arc(*pair, capacity) for pair in ends)


def reached_backwards(rng: Random, scope: Scope) -> Network:
    """A is on the source's side of the cut, but is reached only against the flow from A to B.

    The wide way to B is the longer, so the flow goes through A.
    """
    narrow = scope.some_capacity(rng, 4)
    wide = min(scope.capacity, narrow + rng.randint(1, 4))
    path = [_SOURCE, *range(4, min(6, scope.nodes)), _B]
    arcs = [Arc(*pair, narrow) for pair in route_through([_A, _B])]
    arcs += [Arc(tail, head, wide) for tail, head in pairwise(path)]
    return from_0_to_1(arcs)


def full_arcs_in_a_row(rng: Random, scope: Scope) -> Network:
    """Every arc of a path is full, and only one of them is needed to cut it."""
    capacity = scope.some_capacity(rng)
    return from_0_to_1(Arc(*pair, capacity) for pair in route_through(range(2, scope.nodes)))


def blocking_cheap_path(rng: Random, scope: Scope) -> Network:
    """The cheapest path blocks the only two that carry the maximum flow."""
    network, _ = _zigzag(rng, scope, refund=1 + _step(rng, scope))
    return lengthened(rng, scope, network)


def narrow_refund(rng: Random, scope: Scope) -> Network:
    """The flow that can be taken back is the second path's bottleneck. The rest takes a bypass."""
    refund = 1 + _step(rng, scope)
    network, second_path = _zigzag(rng, scope, refund)
    narrow = network.arcs[0].capacity or 0
    wide = min(scope.capacity, narrow + rng.randint(1, 3))
    network = with_capacities(network, [narrow, narrow, narrow, wide, wide])
    bypass = Arc(_SOURCE, _SINK, scope.some_capacity(rng), second_path + refund + 1)
    return lengthened(rng, scope, with_arcs(network, [bypass]))


def refund_beats_bypass(rng: Random, scope: Scope) -> Network:
    """Taking flow back is cheaper than a bypass, but only because its cost is refunded."""
    refund = 1 + _step(rng, scope)
    network, second_path = _zigzag(rng, scope, refund)
    bypass = second_path + rng.randrange(1, refund)
    amount = 2 * int(network.arcs[0].capacity or 0)
    return lengthened(rng, scope, _with_bypass(network, scope, bypass, amount))


def settled_too_soon(is_delayed: bool, rng: Random, scope: Scope) -> Network:
    """The second shortest path goes from B back to A, which Dijkstra has settled by another way.

    A solver that corrects the label of A, but does not go on from A again, takes the bypass.
    If the trap `is_delayed`, a cheaper route of its own is filled before. A solver then falls into
    it whose potentials are only the last distances, and not the sum of all.
    """
    refund = 2 + _step(rng, scope)
    network, second_path = _zigzag(rng, scope, refund)
    capacity, to_b = int(network.arcs[0].capacity or 0), int(network.arcs[3].cost)
    # The other way costs more than the true distance of A, and less than that of B.
    true_distance = to_b - refund
    other_way = rng.randint(true_distance + 2, to_b - 1)
    half, middle = other_way // 2, network.nodes
    detour = [Arc(_SOURCE, middle, capacity, half), Arc(middle, _A, capacity, other_way - half)]
    network = with_arcs(network, detour)
    amount = 2 * capacity
    if is_delayed:
        amount += 1
        network = with_arcs(network, [Arc(*pair, 1, 1) for pair in route_through([network.nodes])])
    if scope.nodes > network.nodes:
        bypass = second_path + rng.randrange(1, other_way - true_distance)
        network = _with_bypass(network, scope, bypass, amount)
    return lengthened(rng, scope, network)


def negative_arc(rng: Random, scope: Scope) -> Network:
    """An arc of negative cost, from B, leads to A after A was settled. Then there is a bypass."""
    capacity, near, step = scope.some_capacity(rng, 3), _step(rng, scope), _step(rng, scope)
    gain = 1 + _step(rng, scope)
    onwards = gain + step + 1
    arcs = [
        Arc(_SOURCE, _A, capacity, near),
        Arc(_SOURCE, _B, capacity, near + step),
        Arc(_B, _A, capacity, -step - gain),
        Arc(_A, _SINK, capacity, onwards),
        Arc(_SOURCE, _SINK, capacity, near + onwards - 1),
    ]
    return lengthened(rng, scope, _behind_gate(from_0_to_1(arcs), scope, capacity))


def negative_cycle(rng: Random, scope: Scope) -> Network:
    """A cycle of negative cost must be filled, whether the source can reach it or not."""
    network = easy_network(rng, scope, spare_nodes=3)
    new = network.nodes
    corners = [rng.choice([new + 2, rng.randrange(new)]), new, new + 1]
    ends = zip(corners, [*corners[1:], corners[0]], strict=True)
    arcs = [Arc(*pair, scope.some_capacity(rng), -scope.some_cost(rng)) for pair in ends]
    return with_arcs(network, arcs)


def circulation(rng: Random, scope: Scope) -> Network:
    """Nothing is to be sent, and a negative cycle must be filled all the same."""
    return replace(negative_cycle(rng, scope), terminals=None)


def costs_of_any_sign(rng: Random, scope: Scope) -> Network:
    """An easy network in which most costs are negative."""
    network = easy_network(rng, scope)
    return with_costs(network, [rng.choice([-1, -1, 1]) * arc.cost for arc in network.arcs])


def with_rival_cut(margin: int, rng: Random, scope: Scope, network: Network) -> Network:
    """One arc before the source, whose capacity is the maximum flow and some `margin`.

    A cut states no number, so a wrong value shows only if it makes the other cut seem the smaller.
    """
    value, gate = max(with_most_flow(network).supplies), network.nodes
    arc = Arc(gate, _SOURCE, max(1, value + margin))
    return replace(with_arcs(network, [arc]), terminals=(gate, _SINK))


def _step(rng: Random, scope: Scope) -> int:
    """A margin by which one cost exceeds another. Low limits leave room only for the least."""
    return rng.randint(1, max(1, min(5, scope.cost // 8)))


def _zigzag(rng: Random, scope: Scope, refund: int) -> tuple[Network, int]:
    """The cheapest path goes through A and then B, and the second through B and then back to A.

    Returns
    -------
    network, cost
        The cost is that of the second path, which gets back the `refund` that A → B had cost.
    """
    capacity = rng.randint(1, max(1, scope.within("supply", min(8, scope.capacity)) // 2))
    to_a, from_b = _step(rng, scope), _step(rng, scope)
    to_b = to_a + refund + _step(rng, scope)
    from_a = refund + from_b + _step(rng, scope)
    arcs = [
        Arc(_SOURCE, _A, capacity, to_a),
        Arc(_A, _B, capacity, refund),
        Arc(_B, _SINK, capacity, from_b),
        Arc(_SOURCE, _B, capacity, to_b),
        Arc(_A, _SINK, capacity, from_a),
    ]
    return from_0_to_1(arcs), to_b - refund + from_a


def _with_bypass(network: Network, scope: Scope, cost: int, amount: int) -> Network:
    """One more path, straight to the sink, and so small an `amount` that it need not be used."""
    bypass = Arc(_SOURCE, _SINK, network.arcs[0].capacity, cost)
    return _behind_gate(with_arcs(network, [bypass]), scope, amount)


def _behind_gate(network: Network, scope: Scope, amount: int) -> Network:
    """The network with only some amount to send, which a new source lets through."""
    if scope.family.has_supplies:
        return replace(network.sending(amount), terminals=None)
    gate, cost = network.nodes, min(1, scope.cost)
    arcs = [Arc(gate, _SOURCE, min(amount, scope.capacity), cost)]
    if amount > scope.capacity:
        rest = amount - scope.capacity
        arcs += [Arc(gate, gate + 1, rest, cost), Arc(gate + 1, _SOURCE, rest, cost)]
    return replace(with_arcs(network, arcs), terminals=(gate, _SINK))
