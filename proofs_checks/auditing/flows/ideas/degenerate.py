"""Builders for the idea ``degenerate``: an easy network with one odd thing about it."""

from dataclasses import replace
from random import Random

from fairgraph.networks.arcs import Arc
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.ideas.shapes import (
    easy_network,
    network_on,
    route_through,
    with_arcs,
    with_costs,
    with_most_flow,
)
from proofs_checks.auditing.flows.scope import Scope


def one_arc(rng: Random, scope: Scope) -> Network:
    """The smallest network."""
    return network_on(rng, scope, [(0, 1)])


def parallel_arcs(rng: Random, scope: Scope) -> Network:
    """Beside each arc runs another, with numbers of its own."""
    network = easy_network(rng, scope)
    return with_arcs(network, network_on(rng, scope, [arc[:2] for arc in network.arcs]).arcs)


def equal_arcs(rng: Random, scope: Scope) -> Network:
    """Each arc is there twice, which a set of arcs would hide."""
    network = easy_network(rng, scope)
    return with_arcs(network, network.arcs)


def opposite_arcs(rng: Random, scope: Scope) -> Network:
    """Against each arc runs another, which is not its reverse in the residual graph."""
    network = easy_network(rng, scope)
    against = [(arc.head, arc.tail) for arc in network.arcs]
    return with_arcs(network, network_on(rng, scope, against).arcs)


def zero_capacity(rng: Random, scope: Scope) -> Network:
    """The cheapest route is closed."""
    network = easy_network(rng, scope, spare_nodes=1)
    cost = scope.some_cost(rng, 1)
    network = with_costs(network, [min(scope.cost, arc.cost + 2 * cost) for arc in network.arcs])
    return with_arcs(network, [Arc(*pair, 0, cost) for pair in route_through([network.nodes])])


def zero_costs(rng: Random, scope: Scope) -> Network:
    """Most arcs are free."""
    network = easy_network(rng, scope)
    return with_costs(network, [rng.choice([0, 0, arc.cost]) for arc in network.arcs])


def free_cycles(rng: Random, scope: Scope) -> Network:
    """Cycles cost nothing, so a search that moves on at a tie can go round them for ever."""
    network = opposite_arcs(rng, scope)
    return with_costs(network, [0] * len(network.arcs))


def sink_out_of_reach(rng: Random, scope: Scope) -> Network:
    """Each arc at the sink leads away from it."""
    network = easy_network(rng, scope)
    turned = (arc._replace(tail=1, head=arc.tail) if arc.head == 1 else arc for arc in network.arcs)
    return replace(network, arcs=tuple(turned))


def lone_terminal(rng: Random, scope: Scope) -> Network:
    """The source or the sink has no arc at all."""
    network = easy_network(rng, scope, spare_nodes=1)
    terminals = rng.choice([(network.nodes, 1), (0, network.nodes)])
    return replace(network, supplies=(*network.supplies, 0), terminals=terminals)


def useless_nodes(rng: Random, scope: Scope) -> Network:
    """One node is a dead end, the source cannot reach another, and a third has no arc."""
    network = easy_network(rng, scope, spare_nodes=3)
    new = network.nodes
    return with_arcs(network, network_on(rng, scope, [(0, new + 1), (new + 2, 1)]).arcs)


def back_to_the_source(rng: Random, scope: Scope) -> Network:
    """A path leads from the sink back into the source."""
    network = easy_network(rng, scope, spare_nodes=1)
    return with_arcs(network, network_on(rng, scope, [(1, network.nodes), (network.nodes, 0)]).arcs)


def too_much_supply(rng: Random, scope: Scope) -> Network:
    """One unit more than the arcs can carry."""
    network = with_most_flow(rng.choice([easy_network, sink_out_of_reach])(rng, scope))
    return replace(network.sending(network.supplies[0] + 1), terminals=None)


def no_supply(rng: Random, scope: Scope) -> Network:
    """Nothing is to be sent."""
    return replace(easy_network(rng, scope), terminals=None)


def negative_both_ways(rng: Random, scope: Scope) -> Network:
    """Two opposite arcs make a negative cycle, and nothing is to be sent."""
    network = network_on(rng, scope, [(0, 1), (1, 0)])
    network = with_costs(network, [-arc.cost for arc in network.arcs])
    return replace(network, terminals=None) if scope.family.has_supplies else network


def fixed_route(rng: Random, scope: Scope) -> Network:
    """A route's lower bounds are its capacities. At times they ask for more than there is."""
    amount, cost = scope.some_capacity(rng), scope.some_cost(rng)
    network = easy_network(rng, scope, spare_nodes=1)
    route = [Arc(*pair, amount, cost, amount) for pair in route_through([network.nodes])]
    network = with_arcs(network, route).sending(amount + rng.choice([-1, 1]))
    return replace(network, terminals=None)
