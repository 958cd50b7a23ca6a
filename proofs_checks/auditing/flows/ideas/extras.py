"""What a user may ask for beside a family: each of these changes another builder's network."""

from dataclasses import replace
from fractions import Fraction
from random import Random

from fairgraph.networks.arcs import Amount, Arc
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.ideas.shapes import (
    with_arcs,
    with_capacities,
    with_costs,
    with_most_flow,
)
from proofs_checks.auditing.flows.scope import Scope


def with_loops(rng: Random, scope: Scope, network: Network) -> Network:
    """Arcs from a node to itself. One of negative cost must be filled."""
    signs = [1, 0, -1, -1] if scope.family.negative else [1, 0]
    loops = [
        Arc(node, node, scope.some_capacity(rng), rng.choice(signs) * scope.some_cost(rng))
        for node in rng.sample(range(network.nodes), rng.randint(1, network.nodes))
    ]
    return with_arcs(network, loops)


def with_unlimited_arcs(rng: Random, scope: Scope, network: Network) -> Network:
    """About half the arcs, and at least one, have no limit."""
    capacities = [rng.choice([None, arc.capacity]) for arc in network.arcs]
    capacities[rng.randrange(len(capacities))] = None
    return with_capacities(network, capacities)


def unlimited_funnel(rng: Random, scope: Scope) -> Network:
    """Several supplies go through one arc, which so carries more than any number in the network."""
    amount, count = scope.within("supply", rng.randint(5, 9)), max(1, (scope.nodes - 2) // 2)
    arcs = [Arc(0, 1, None, scope.some_cost(rng, 2))]
    for node in range(2, 2 + count):
        arcs += [Arc(node, 0, None), Arc(1, node + count, None)]
    return Network((0, 0, *[amount] * count, *[-amount] * count), tuple(arcs))


def with_unbalanced_supplies(rng: Random, scope: Scope, network: Network) -> Network:
    """A supply or a demand is a unit more or less than the other side, so there is no flow."""
    if network.terminals is not None:
        network = with_most_flow(network)
    supplies = list(network.supplies)
    node = supplies.index(rng.choice([min(supplies), max(supplies)]))
    supplies[node] += rng.choice([-1, 1])
    return replace(network, supplies=tuple(supplies), terminals=None)


def with_float_costs(rng: Random, scope: Scope, network: Network) -> Network:
    """Tenths, whose equal sums differ as floats; or decimals that rounding would spoil."""
    costs: list[Amount]
    if rng.random() < 0.6:
        costs = [Fraction(arc.cost, 10) for arc in network.arcs]
    else:
        costs = [Fraction(arc.cost * rng.randint(1, 10**6), 10**6) for arc in network.arcs]
    return with_costs(network, costs)
