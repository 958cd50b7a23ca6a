"""The networks of the benchmark of flows, each as a DIMACS text with about `arcs` arcs."""

import math

import numpy as np

MOST_COST = 10_000
MOST_CAPACITY = 1_000


def random_network(arcs, rng, negative=0.0):
    """Ten arcs a node. One node in 100 has a supply, and a dear ring makes sure of a flow."""
    nodes = arcs // 10
    ring = np.arange(nodes)
    tails = rng.integers(nodes, size=arcs - nodes)
    heads = (tails + rng.integers(1, nodes, size=len(tails))) % nodes
    capacities, costs = _terms(len(tails), rng)
    costs[rng.random(len(costs)) < negative] *= -1
    ends = rng.permutation(nodes)[: 2 * max(1, nodes // 100)].reshape(2, -1)
    amounts = rng.integers(1, 2 * MOST_CAPACITY, size=ends.shape[1])
    supplies = np.zeros(nodes, dtype=int)
    supplies[ends[0]], supplies[ends[1]] = amounts, -amounts
    return _min_text(
        supplies,
        np.r_[tails, ring],
        np.r_[heads, (ring + 1) % nodes],
        np.r_[capacities, np.full(nodes, amounts.sum())],
        np.r_[costs, np.full(nodes, MOST_COST)],
    )


def negative_network(arcs, rng):
    """The same, with 8% of the costs negative."""
    return random_network(arcs, rng, negative=0.08)


def grid_network(arcs, rng):
    """A square with arcs both ways between neighbours. Its left edge supplies its right edge."""
    side = math.isqrt(arcs // 4)
    node = np.arange(side * side).reshape(side, side)
    one = np.r_[node[:, :-1].ravel(), node[:-1].ravel()]
    other = np.r_[node[:, 1:].ravel(), node[1:].ravel()]
    capacities, costs = _terms(2 * len(one), rng, least_capacity=100)
    supplies = np.zeros(side * side, dtype=int)
    supplies[node[:, 0]], supplies[node[:, -1]] = 100, -100
    return _min_text(supplies, np.r_[one, other], np.r_[other, one], capacities, costs)


def assignment_network(arcs, rng):
    """Each of the left side has twenty choices, one of them in a hidden perfect matching."""
    side = arcs // 20
    tails = np.repeat(np.arange(side), 20)
    heads = rng.integers(side, size=len(tails))
    heads[::20] = rng.permutation(side)
    _, costs = _terms(len(tails), rng)
    supplies = np.repeat([1, -1], side)
    return _min_text(supplies, tails, side + heads, np.ones_like(tails), costs)


def long_path_network(arcs, rng):
    """A line of nodes, each with arcs to the next ten. The first supplies the last."""
    nodes = arcs // 10
    tails = np.repeat(np.arange(nodes), 10)
    heads = tails + np.tile(np.arange(1, 11), nodes)
    tails, heads = tails[heads < nodes], heads[heads < nodes]
    capacities, costs = _terms(len(tails), rng)
    supply = 2 * MOST_CAPACITY
    capacities[heads == tails + 1] = supply
    supplies = np.zeros(nodes, dtype=int)
    supplies[0], supplies[-1] = supply, -supply
    return _min_text(supplies, tails, heads, capacities, costs)


FAMILIES = {
    "random": random_network,
    "random, some costs negative": negative_network,
    "grid": grid_network,
    "assignment": assignment_network,
    "long paths": long_path_network,
}


def _terms(count, rng, least_capacity=1):
    capacities = rng.integers(least_capacity, MOST_CAPACITY + 1, size=count)
    return capacities, rng.integers(1, MOST_COST + 1, size=count)


def _min_text(supplies, tails, heads, capacities, costs):
    lines = [f"p min {len(supplies)} {len(tails)}"]
    lines += [f"n {node} {supply}" for node, supply in enumerate(supplies.tolist(), 1) if supply]
    rows = np.column_stack([tails + 1, heads + 1, capacities, costs]).tolist()
    lines += [f"a {tail} {head} 0 {capacity} {cost}" for tail, head, capacity, cost in rows]
    return "\n".join(lines) + "\n"
