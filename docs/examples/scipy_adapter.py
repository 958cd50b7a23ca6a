"""scipy's max flow and matching on sparse matrices, for ``fairgraph audit --edge-list``."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching, maximum_flow


def max_flow(n, arcs, source, sink):
    capacities = np.zeros((n, n), dtype=np.int64)
    for tail, head, capacity in arcs:
        capacities[tail, head] += capacity
    return maximum_flow(csr_array(capacities), source, sink).flow_value


def matching(left, right, edges):
    adjacent = np.zeros((left, right), dtype=bool)
    for one, other in edges:
        adjacent[one, other] = True
    partners = maximum_bipartite_matching(csr_array(adjacent), perm_type="column")
    return [(one, other) for one, other in enumerate(partners) if other >= 0]
