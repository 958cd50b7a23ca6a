"""Random networks as plain lists, and a test that two back ends agree on one."""

import random

import networkx as nx

from fairgraph.flow import Unbounded, max_flow, min_cost_flow
from fairgraph.networks.arcs import Arc
from fairgraph.networks.judge import judge_infeasible, judge_max_flow, judge_min_cost

# Around the limits of scipy's flows, of doubles and of machine integers, and far past them.
BITS = (0, 0, 0, 0, 8, 28, 30, 31, 51, 53, 59, 61, 63, 130)


def draw(seed, most_nodes=9, bits=BITS):
    """Supplies and arcs: loops, parallel arcs, negative cycles, lower bounds and no limits."""
    rng = random.Random(seed)
    nodes = rng.randint(2, most_nodes)
    cost_unit, amount_unit = 2 ** rng.choice(bits), 2 ** rng.choice(bits)
    least_cost, unlimited = rng.choice([0, -1, -4]), rng.choice([0, 0.1, 0.5])

    def number(least, most, unit):
        """Nearly a multiple of the unit, or anything, or small."""
        near = rng.randint(least, most) * unit + rng.randint(0, 2)
        return rng.choice([near, rng.randint(least * unit, most * unit), rng.randint(least, most)])

    supplies, arcs = [0] * nodes, []
    for _ in range(rng.randint(0, 3 * nodes)):
        tail, head = rng.randrange(nodes), rng.randrange(nodes)
        lower = rng.choice([0, 0, 0, number(-2, 1, amount_unit)])
        capacity = lower + number(0, 5, amount_unit)
        planted = rng.randint(lower, capacity) + (3 * amount_unit if rng.random() < 0.05 else 0)
        supplies[tail] += planted
        supplies[head] -= planted
        limit = None if rng.random() < unlimited else capacity
        arcs.append(Arc(tail, head, limit, number(least_cost, 9, cost_unit), lower))
    return supplies, arcs


def graph_of(supplies, arcs):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": -supply}) for node, supply in enumerate(supplies))
    for key, arc in enumerate(arcs):
        terms = {"capacity": arc.capacity, "weight": arc.cost, "lower": arc.lower}
        graph.add_edge(arc.tail, arc.head, key, **terms)
    return graph


def judged_cost(supplies, arcs, backend):
    """A back end's cost, or "infeasible" or "unbounded", once its evidence has been accepted."""
    try:
        result = min_cost_flow(graph_of(supplies, arcs), backend)
    except Unbounded as unbounded:
        unlimited = [arc for arc in arcs if arc.capacity is None]
        steps = nx.utils.pairwise(unbounded.cycle, cyclic=True)
        assert sum(min(arc.cost for arc in unlimited if arc[:2] == step) for step in steps) < 0
        return "unbounded"
    if result.status == "infeasible":
        assert not judge_infeasible(supplies, arcs, cut=result.cut.nodes).flaws
        return "infeasible"
    flow = [result.flow[arc.tail, arc.head, key] for key, arc in enumerate(arcs)]
    potentials = list(result.potentials.values())
    assert not judge_min_cost(supplies, arcs, flow, cost=result.cost, potentials=potentials).flaws
    return result.cost


def judged_cut(nodes, arcs, backend):
    """A back end's maximum flow from node 0 to node 1 and its cut, once they are accepted."""
    arcs = [Arc(arc.tail, arc.head, abs(arc.capacity or 0)) for arc in arcs]
    result = max_flow(graph_of([0] * nodes, arcs), 0, 1, backend)
    flow = [result.flow[arc.tail, arc.head, key] for key, arc in enumerate(arcs)]
    assert not judge_max_flow(nodes, arcs, 0, 1, flow, value=result.value, cut=result.cut).flaws
    return result.value, result.cut
