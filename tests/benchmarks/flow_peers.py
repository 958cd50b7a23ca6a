"""``python flow_peers.py ortools|networkx FILE.min``: a peer as a whole process.

Each reads the file, solves it, and prints the cost and the flow as DIMACS ``s`` and ``f`` lines.
The files have no lower bounds, and their arcs come last.
"""

import sys


def read_head(stream):
    """The number of nodes and the supplies. The stream is left at the first arc."""
    nodes, supplies = 0, {}
    while not stream.peek(1).startswith(b"a"):
        letter, *values = stream.readline().split()
        if letter == b"p":
            nodes = int(values[1])
        elif letter == b"n":
            supplies[int(values[0])] = int(values[1])
    return nodes, supplies


def by_ortools(stream):
    """By its calls on whole arrays, with numpy to read: the quickest way from Python."""
    import numpy as np
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    _, supplies = read_head(stream)
    tails, heads, capacities, costs = np.loadtxt(stream, np.int64, usecols=(1, 2, 4, 5), ndmin=2).T
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, costs)
    solver.set_nodes_supplies(list(supplies), list(supplies.values()))
    assert solver.solve() == solver.OPTIMAL
    flow = solver.flows(arcs)
    return solver.optimal_cost(), np.column_stack([tails, heads, flow])[flow > 0].tolist()


def by_networkx(stream):
    import networkx as nx

    nodes, supplies = read_head(stream)
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": -supplies.get(node, 0)}) for node in range(1, nodes + 1))
    for line in stream:
        tail, head, _, capacity, cost = map(int, line.split()[1:])
        graph.add_edge(tail, head, capacity=capacity, weight=cost)
    cost, flow = nx.network_simplex(graph)
    amounts = [(tail, head, flow[tail][head][key]) for tail, head, key in graph.edges]
    return cost, [row for row in amounts if row[2]]


if __name__ == "__main__":
    with open(sys.argv[2], "rb") as file:
        total, used = {"ortools": by_ortools, "networkx": by_networkx}[sys.argv[1]](file)
    print("\n".join([f"s {total}", *(f"f {tail} {head} {amount}" for tail, head, amount in used)]))
