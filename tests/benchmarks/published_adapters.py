"""Adapters for the published solvers that docs/examples has none for.

Each imports its library itself, so that any of them may be missing.
"""

import networkx as nx
import numpy as np
from networkx.algorithms import flow


def _with(flow_func):
    return lambda graph, source, sink: nx.maximum_flow(graph, source, sink, flow_func=flow_func)


edmonds_karp = _with(flow.edmonds_karp)
dinitz = _with(flow.dinitz)
boykov_kolmogorov = _with(flow.boykov_kolmogorov)
shortest_augmenting_path = _with(flow.shortest_augmenting_path)


def capacity_scaling(graph):
    return nx.capacity_scaling(graph)[1]


def lemon(graph):
    from pylmcf import Graph

    edges = sorted(graph.edges(data=True), key=lambda edge: edge[:2])
    tails, heads = (np.array([edge[end] for edge in edges]) for end in (0, 1))
    solver = Graph(len(graph), tails, heads)
    solver.set_node_supply(np.array([-demand for _, demand in graph.nodes(data="demand")]))
    solver.set_edge_capacities(np.array([data["capacity"] for *_, data in edges]))
    solver.set_edge_costs(np.array([data["weight"] for *_, data in edges]))
    try:
        solver.solve()
    except RuntimeError as error:
        if "INFEASIBLE" in str(error).upper():
            return None
        raise
    amounts = {node: {} for node in graph}
    for (tail, head, _), amount in zip(edges, solver.result(), strict=True):
        amounts[tail][head] = amount
    return amounts


def networkit_dinic(graph, source, sink):
    import networkit

    network = networkit.Graph(len(graph), weighted=True, directed=True)
    for tail, head, capacity in graph.edges(data="capacity"):
        network.addEdge(tail, head, capacity)
    network.indexEdges()
    solver = networkit.flow.Dinic(network, source, sink)
    solver.run()
    return solver.getMaxFlow()


def pymaxflow(n, arcs, source, sink):
    import maxflow

    graph = maxflow.Graph[int]()
    graph.add_nodes(n)
    for tail, head, capacity in arcs:
        if tail != head:
            graph.add_edge(tail, head, capacity, 0)
    # Its own two terminals are no nodes, so each is tied to ours by an arc that is never full.
    ample = 1 + sum(capacity for *_, capacity in arcs)
    graph.add_tedge(source, ample, 0)
    graph.add_tedge(sink, 0, ample)
    graph.maxflow()
    return [node for node in range(n) if graph.get_segment(node) == 0]


def hopcroftkarp(graph, top_nodes):
    from hopcroftkarp import HopcroftKarp

    return HopcroftKarp({node: set(graph[node]) for node in top_nodes}).maximum_matching()


def munkres(matrix):
    from munkres import Munkres

    return tuple(zip(*Munkres().compute(matrix.tolist()), strict=True))


def lap(matrix):
    from lap import lapjv

    _, columns, _ = lapjv(matrix.astype(float), extend_cost=matrix.shape[0] != matrix.shape[1])
    rows = np.flatnonzero(columns >= 0)
    return rows, columns[rows]


def lapjv(rows):
    from lapjv import lapjv

    spare = [[0] * len(rows[0])] * (len(rows[0]) - len(rows))
    columns, _, _ = lapjv(np.array(rows + spare, dtype=float), force_doubles=True)
    return columns[: len(rows)]
