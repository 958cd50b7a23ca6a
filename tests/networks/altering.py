"""OR-Tools' optimal flows, as they are and altered, put to what `check` runs.

The truth about each comes from OR-Tools' optimum and a few sums here, and not from the judge.
"""

import random
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
from ortools.graph.python.max_flow import SimpleMaxFlow
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from fairgraph.networks.answers import read_answer
from fairgraph.networks.arcs import Arc
from fairgraph.networks.checking import check_answer
from fairgraph.networks.dimacs import parse_network
from fairgraph.networks.writing import max_flow_text, min_cost_text


def check_ortools_and_alterations(seed, alterations=20):
    """Counts the answers of each kind. Raises if the judge is wrong on one."""
    rng, is_max = random.Random(seed), seed % 3 == 0
    nodes = rng.randint(3, 25)
    arcs = [
        Arc(*rng.sample(range(nodes), 2), rng.randint(0, 9), 0 if is_max else rng.randint(-3, 9))
        for _ in range(rng.randint(nodes, 4 * nodes))
    ]
    supplies = _outflows(nodes, arcs, [rng.randint(0, arc.capacity) for arc in arcs])
    best = _most(arcs) if is_max else _cheapest(supplies, arcs)
    network = parse_network(
        max_flow_text(nodes, arcs, 0, 1) if is_max else min_cost_text(supplies, arcs)
    )

    def total(flow):
        if is_max:
            return _outflows(nodes, arcs, flow)[0]
        return sum(arc.cost * amount for arc, amount in zip(arcs, flow, strict=True))

    def is_flow(flow):
        sent = _outflows(nodes, arcs, flow)
        is_balanced = not any(sent[2:]) if is_max else sent == supplies
        return is_balanced and all(0 <= x <= a.capacity for a, x in zip(arcs, flow, strict=True))

    counts = Counter()
    with TemporaryDirectory() as folder:
        path = Path(folder, "answer")
        for turn in range(1 + alterations):
            flow = _altered(arcs, best, is_max, rng) if turn else best
            lines = [f"f {a.tail + 1} {a.head + 1} {x}" for a, x in zip(arcs, flow, strict=True)]
            path.write_text("\n".join([f"s {total(flow)}", *lines]))
            verdict = check_answer(network, read_answer(path, network))
            is_optimal = is_flow(flow) and total(flow) == total(best)
            assert (verdict.valid, verdict.proved) == (is_flow(flow), is_optimal), (seed, turn)
            assert bool(verdict.flaws) != is_optimal
            if is_flow(flow) and not is_optimal:
                better = list(flow)
                for move in verdict.cycle or verdict.path:
                    better[move.arc] += move.sign
                assert is_flow(better)
                assert total(better) > total(flow) if is_max else total(better) < total(flow)
            if not turn:
                counts["OR-Tools' own"] += 1
            elif is_optimal:
                counts["still optimal"] += 1
            else:
                counts["a worse flow" if is_flow(flow) else "no flow"] += 1
    return counts


def _outflows(nodes, arcs, flow):
    sent = [0] * nodes
    for arc, amount in zip(arcs, flow, strict=True):
        sent[arc.tail] += amount
        sent[arc.head] -= amount
    return sent


def _cheapest(supplies, arcs):
    solver = SimpleMinCostFlow()
    indices = [solver.add_arc_with_capacity_and_unit_cost(*arc[:4]) for arc in arcs]
    solver.set_nodes_supplies(list(range(len(supplies))), supplies)
    assert solver.solve() == solver.OPTIMAL
    return list(map(solver.flow, indices))


def _most(arcs):
    solver = SimpleMaxFlow()
    indices = [solver.add_arc_with_capacity(*arc[:3]) for arc in arcs]
    solver.add_arc_with_capacity(0, 1, 0)  # so that it knows both nodes
    assert solver.solve(0, 1) == solver.OPTIMAL
    return list(map(solver.flow, indices))


def _altered(arcs, flow, is_max, rng):
    """One unit more or less on an arc. Mostly, a path of the residual graph then makes it good."""
    altered, index, sign = list(flow), rng.randrange(len(arcs)), rng.choice([1, -1])
    altered[index] += sign
    if rng.random() < 0.2:
        return altered
    moves = nx.DiGraph([(0, 1), (1, 0)] if is_max else [])  # the value may change
    for other, (arc, amount) in enumerate(zip(arcs, flow, strict=True)):
        if other != index and amount < arc.capacity:
            moves.add_edge(arc.tail, arc.head, change=(other, 1))
        if other != index and amount > 0:
            moves.add_edge(arc.head, arc.tail, change=(other, -1))
    end, start = arcs[index][:2][::sign]
    moves.add_nodes_from([start, end])
    if nx.has_path(moves, start, end):
        for step in nx.utils.pairwise(nx.shortest_path(moves, start, end)):
            other, change = moves.edges[step].get("change", (index, 0))
            altered[other] += change
    return altered
