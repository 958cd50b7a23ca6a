"""What the builders of networks share: a network with no trap in it, and ways to change one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from random import Random

from fairgraph.networks.arcs import Amount, Arc, outflows
from fairgraph.networks.searches import most_flow, route
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.scope import Scope

# Single precision cannot tell this from its neighbours.
NEAR_TIE = 10**9


def easy_network(rng: Random, scope: Scope, spare_nodes: int = 0, forks: int = 1) -> Network:
    """A series-parallel network from node 0 to node 1, with small numbers.

    In such a network every path from the source to the sink runs along its arcs, never against one.
    So a solver is right on it that never takes flow back, whichever way it breaks ties.
    With costs, it has at most so many `forks`. One fork makes two paths, and a slip in updating
    potentials shows only in a third.
    """
    most = max(2, min(scope.nodes, scope.within("arcs", scope.nodes) + 1) - spare_nodes)
    nodes = rng.randint(min(4, most), most)
    ends = [(0, 1)]
    for node in range(2, nodes):
        index = rng.randrange(len(ends))
        tail, head = ends[index]
        # With one arc into each inner node, the source's side of a cut is found by going forwards.
        may_branch = head == 1 or scope.family.problem != "min-cut"
        if may_branch and (forks or not scope.family.has_costs) and rng.random() < 0.6:
            forks -= 1
        else:
            del ends[index]
        ends += [(tail, node), (node, head)]
    return network_on(rng, scope, ends)


def network_on(rng: Random, scope: Scope, ends: Sequence[tuple[int, int]]) -> Network:
    """A network from node 0 to node 1, with small numbers on some arcs."""
    arcs = (Arc(*pair, scope.some_capacity(rng), scope.some_cost(rng)) for pair in ends)
    return from_0_to_1(arcs)


def from_0_to_1(arcs: Iterable[Arc]) -> Network:
    """The network of some arcs, whose source is node 0 and whose sink is node 1."""
    listed = tuple(arcs)
    nodes = 1 + max(1, *(max(arc.tail, arc.head) for arc in listed))
    return Network((0,) * nodes, listed, (0, 1))


def route_through(nodes: Iterable[int]) -> list[tuple[int, int]]:
    """The ends of the arcs of a path from node 0, through some nodes, to node 1."""
    inner = list(nodes)
    return list(zip([0, *inner], [*inner, 1], strict=True))


def with_arcs(network: Network, arcs: Iterable[Arc]) -> Network:
    """The network with more arcs, and any new nodes that they name."""
    listed = (*network.arcs, *arcs)
    nodes = max(network.nodes, *(1 + max(arc.tail, arc.head) for arc in listed))
    return replace(network, arcs=listed, supplies=network.supplies + (0,) * (nodes - network.nodes))


def with_costs(network: Network, costs: Iterable[Amount]) -> Network:
    """The network with a new cost on each arc."""
    arcs = (arc._replace(cost=cost) for arc, cost in zip(network.arcs, costs, strict=True))
    return replace(network, arcs=tuple(arcs))


def with_capacities(network: Network, capacities: Iterable[Amount | None]) -> Network:
    """The network with a new capacity on each arc."""
    pairs = zip(network.arcs, capacities, strict=True)
    return replace(network, arcs=tuple(arc._replace(capacity=new) for arc, new in pairs))


def with_most_flow(network: Network) -> Network:
    """The network with the maximum flow from its source to its sink as the supply."""
    assert network.terminals is not None
    arcs = [arc._replace(lower=0) for arc in network.arcs]
    flow = most_flow(network.nodes, arcs, *network.terminals) or [0] * len(arcs)
    return network.sending(outflows(network.nodes, arcs, flow)[network.terminals[0]])


def carrying_most_of(network: Network, wishes: Sequence[int]) -> Network:
    """The network with as much of some supplies as its arcs can carry."""
    sent = outflows(network.nodes, network.arcs, route(wishes, network.arcs)[0])
    return replace(network, supplies=tuple(map(int, sent)))


def without_lone_nodes(network: Network) -> Network:
    """The network less each node that has no arc and no part to play. The rest keep their order."""
    kept = {end for arc in network.arcs for end in arc[:2]}
    kept.update(network.terminals or ())
    kept.update(node for node, supply in enumerate(network.supplies) if supply)
    number = {old: new for new, old in enumerate(sorted(kept))}
    return network.renumbered([number.get(node, 0) for node in range(network.nodes)])


def lengthened(rng: Random, scope: Scope, network: Network) -> Network:
    """The same problem with some arcs cut in two: those that cost too much, and a few more."""
    while costly := [arc for arc in network.arcs if arc.cost > max(1, scope.cost)]:
        network = _cut_in_two(network, costly[0], costly[0].cost // 2)
    for _ in range(rng.randint(0, max(0, scope.nodes - network.nodes))):
        arc = rng.choice(network.arcs)
        if arc.cost > 1:
            network = _cut_in_two(network, arc, rng.randrange(1, int(arc.cost)))
    return network


def _cut_in_two(network: Network, arc: Arc, first_cost: Amount) -> Network:
    middle, others = network.nodes, tuple(other for other in network.arcs if other != arc)
    before = arc._replace(head=middle, cost=first_cost)
    behind = arc._replace(tail=middle, cost=arc.cost - first_cost)
    return with_arcs(replace(network, arcs=others), [before, behind])
