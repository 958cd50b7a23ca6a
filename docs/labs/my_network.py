"""Lab 2. The network is laid out for you, but for the edges that do all the work."""

import networkx as nx

from fairgraph.flow import min_cost_flow


def build(instance, chains):
    n, network = instance.positions, nx.MultiDiGraph()
    network.add_node("s", demand=-n)
    network.add_node("t", demand=n)
    for k in range(1, n + 1):
        network.add_edge(("gamma", k), "t", capacity=1)
    for c, (items, lower, upper) in enumerate(chains):
        network.add_edge("s", ("rho", c, n), capacity=len(items))
        for k in range(1, n + 1):
            network.add_edge(("rho", c, k - 1), ("gamma", k), capacity=1)
            for cost in bundle(instance, items, k, lower.get(k, 0), upper.get(k, k)):
                network.add_edge(("rho", c, k), ("rho", c, k - 1), capacity=1, weight=cost)
    return network


def bundle(instance, items, k, lower, upper):
    """The costs of the parallel unit edges that carry a group's count in the top k."""
    raise NotImplementedError("write bundle in my_network.py")


def solve(instance):
    """Given: the cheapest flow on your network, read back as a ranking."""
    chains = chains_of(instance)
    flow = min_cost_flow(build(instance, chains)).flow
    if flow is None:
        return None
    ranking = []
    for k in range(1, instance.positions + 1):
        chain = next(c for c in range(len(chains)) if flow[("rho", c, k - 1), ("gamma", k), 0])
        ranking.append(chains[chain][0].pop(0))
    # If even the cheapest flow misses a lower bound, every flow does.
    return None if instance.violations(ranking) else ranking


def chains_of(instance):
    """Given: for each group, and for the ungrouped, its items (best first) and its bounds."""
    groups = [
        instance.properties[t.properties[0]] if t.properties else None for t in instance.types
    ]
    return [
        (
            sorted(kind.items.tolist(), key=lambda item: -instance.weight(item, 0)),
            {} if group is None else group.lower,
            {} if group is None else group.upper,
        )
        for kind, group in zip(instance.types, groups, strict=True)
    ]
