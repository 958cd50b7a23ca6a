"""igraph's max flow, min cut and matching, for ``fairgraph audit --edge-list``."""

import igraph


def max_flow(n, arcs, source, sink):
    graph = igraph.Graph(n, [arc[:2] for arc in arcs], directed=True)
    return graph.maxflow(source, sink, capacity=[arc[2] for arc in arcs]).flow


def min_cut(n, arcs, source, sink):
    graph = igraph.Graph(n, [arc[:2] for arc in arcs], directed=True)
    return graph.st_mincut(source, sink, capacity=[arc[2] for arc in arcs]).partition[0]


def matching(left, right, edges):
    graph = igraph.Graph(left + right, [(one, left + other) for one, other in edges])
    found = graph.maximum_bipartite_matching(types=[False] * left + [True] * right)
    return [(one, found.match_of(one) - left) for one in range(left) if found.is_matched(one)]
