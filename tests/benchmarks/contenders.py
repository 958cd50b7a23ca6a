"""Ways from a problem's arrays to a ranking. Each builds its own input, and that is timed too."""

from functools import partial

import numpy as np

import fairgraph

# OR-Tools takes 64-bit costs, and multiplies them by the number of nodes.
_SCALE = 10**10
_BIG_M = 4 * _SCALE


def ours(problem, method="auto"):
    solution = fairgraph.solve(problem.instance(), method)
    assert solution.exact
    assert method != "auto" or solution.certificate is not None
    return solution.ranking


def simplex(problem):
    """networkx's network simplex, on our copy of the paper's network with its costs made whole."""
    import networkx as nx

    from fairgraph.model.numbers import to_integers
    from fairgraph.solvers import flow_to_ranking, ranking_network

    network = ranking_network(problem.instance())
    edges = [data for *_, data in network.edges(data=True)]
    for data, cost in zip(edges, to_integers([d["weight"] for d in edges])[0], strict=True):
        data["weight"] = cost
    flow = nx.network_simplex(network)[1]
    return flow_to_ranking(network, {e: flow[e[0]][e[1]][e[2]] for e in network.edges(keys=True)})


def ortools(problem, trimmed=False):
    """SimpleMinCostFlow on the paper's network. `trimmed` turns its forced edges into supplies."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    n, scores, solver = problem.positions, problem.data[0], SimpleMinCostFlow()
    drops, levels = -np.diff(problem.discount, append=0), np.arange(n)
    # Nodes 0 to n − 1 are the positions, then comes the source, then each chain from 0 to n.
    supplies, exits, queues = [np.append(np.full(n, -1), n)], [], []

    def add(tails, heads, capacity=1, costs=0):
        columns = np.broadcast_arrays(tails, heads, capacity, costs)
        return solver.add_arcs_with_capacity_and_unit_cost(*columns)

    for chain, (items, lower, upper) in enumerate(problem.chains(), 1):
        base, skipped = chain * (n + 1), lower * trimmed
        widths = upper - skipped
        level = np.repeat(levels, widths)
        place = np.arange(len(level)) - (widths.cumsum() - widths - skipped)[level]
        costs = -np.rint(scores[items[place]] * drops[level] * _SCALE).astype(np.int64)
        add(base + level + 1, base + level, costs=costs - _BIG_M * (place < lower[level]))
        add([n], base + n, capacity=n)
        exits.append(add(base + levels, levels))
        supplies.append(np.diff(skipped, prepend=0, append=0))
        queues.append(iter(items.tolist()))
    supply = np.concatenate(supplies)
    solver.set_nodes_supplies(np.arange(len(supply)), supply)
    assert solver.solve() == solver.OPTIMAL
    return [next(queues[chain]) for chain in np.argmax([solver.flows(e) for e in exits], axis=0)]


def assignment(problem):
    """linear_sum_assignment, where the bounds give each group's c-th item a window of positions."""
    from scipy.optimize import linear_sum_assignment

    scores, positions = problem.data[0], np.arange(problem.positions)
    candidates, blocks = [], []
    for items, lower, upper in problem.chains():
        place = np.arange(1, len(items) + 1)[:, None]
        inside = (upper.searchsorted(place) <= positions) & (positions <= lower.searchsorted(place))
        gain = scores[items][:, None] * problem.discount + 4 * (place <= lower[-1])
        blocks.append(np.where(inside, -gain, np.inf))
        candidates.append(items)
    chosen = linear_sum_assignment(np.concatenate(blocks).T)[1]
    return np.concatenate(candidates)[chosen].tolist()


def reranking(problem, algorithm):
    from reranking import rerank

    scores, labels = problem.data
    order = np.argsort(-scores, kind="stable")
    shares = {group: float(share) for group, share in problem.shares.items()}
    places = rerank(labels[order], shares, k_max=problem.positions, algorithm=algorithm)
    # det_const_sort may return a few items more than it was asked for.
    return order[places[: problem.positions]].tolist()


def fair_rank_tune(problem):
    import pandas as pd
    from FairRankTune import DETCONSTSORT

    scores, labels = problem.data
    order = np.argsort(-scores, kind="stable")
    shares = {group: float(share) for group, share in problem.shares.items()}
    ranked, by_item = pd.DataFrame(order), dict(enumerate(labels.tolist()))
    result = DETCONSTSORT(ranked, by_item, pd.DataFrame(scores[order]), shares, problem.positions)
    return result[0][0].tolist()


def argsort(problem):
    np.argsort(problem.data[0])


EXACT = {
    "prefix": ours,
    "flow": partial(ours, method="flow"),
    "flow-igraph": partial(ours, method="flow-igraph"),
    "networkx simplex": simplex,
    "OR-Tools": ortools,
    "OR-Tools, trimmed": partial(ortools, trimmed=True),
    "scipy assignment": assignment,
}
HEURISTICS = {
    **{
        f"reranking {algorithm}": partial(reranking, algorithm=algorithm)
        for algorithm in ("det_greedy", "det_cons", "det_relaxed", "det_const_sort")
    },
    "FairRankTune DETCONSTSORT": fair_rank_tune,
}
CONTENDERS = {**EXACT, **HEURISTICS, "numpy argsort": argsort}
