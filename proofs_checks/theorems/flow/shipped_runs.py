"""A run of the shipped solver, written down as the parameters of the theorem about it.

The theorems' examples are such runs. So `prove` also shows that the hypotheses describe the code.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import networkx as nx

from fairgraph.flow import SuccessiveShortestPaths
from proofs_checks.theorems.engine.examples import Values

_CHOICES = ("steps", "stuck", "source", "sink", "amount", "order", "parent", "distance")


def chain_network(instance: Values) -> dict[str, Any]:
    """The parameters of an instance's network, numbered as in `proof_chain_network`."""
    m, n, p = instance["m"], instance["n"], instance["p"]
    width = p + 2  # A node for each group, one for the items in none, and one for the position.
    source = n * width + 1
    kinds = [
        max((g for g in range(1, p + 1) if _entry(instance["has"], i, g)), default=p + 1)
        for i in range(1, m + 1)
    ]
    arcs = []
    for k in range(1, n + 1):
        row = (k - 1) * width
        arcs += [(row + kind, row + width, 0, False, 0) for kind in range(1, p + 2)]
        for i, kind in enumerate(kinds, 1):
            place = kinds[:i].count(kind)
            next_weight = _entry(instance["W"], i, k + 1) if k < n else 0
            cost = next_weight - _entry(instance["W"], i, k)
            if kind <= p and place <= _entry(instance["L"], k, kind):
                cost -= instance["M"]
            most = _entry(instance["U"], k, kind) if kind <= p else k
            tail = row + width + kind if k < n else source
            arcs.append((tail, row + kind, cost, True, int(place <= most)))
    names = "tail", "head", "cost", "limited", "capacity"
    return dict(zip(names, zip(*arcs, strict=True), strict=True)) | {
        "nodes": source,
        "arcs": len(arcs),
        "lower": [0] * len(arcs),
        "supply": ([0] * (p + 1) + [-1]) * n + [n],
    }


def _entry(table: Any, *indices: int) -> Any:
    """An entry of nested lists that count from 1. Past the end of a list it is 0."""
    for index in indices:
        if not table or not 1 <= index <= len(table):
            return 0
        table = table[index - 1]
    return table


def as_graph(network: Values) -> Any:
    """A network's parameters as a graph of networkx. An edge's key is the number of its arc."""
    graph = nx.MultiDiGraph()
    for node, supply in enumerate(network["supply"], 1):
        graph.add_node(node, demand=-supply)
    columns = [network[name] for name in ("tail", "head", "cost", "lower", "limited", "capacity")]
    for arc, (tail, head, cost, lower, limited, capacity) in enumerate(
        zip(*columns, strict=True), 1
    ):
        graph.add_edge(tail, head, arc, weight=cost, lower=lower)
        if limited:
            graph.edges[tail, head, arc]["capacity"] = capacity
    return graph


def _search_tree(
    graph: Any, flow: Any, tree: dict[Any, Any], may_use: Callable[[Any], bool]
) -> dict[Any, Any]:
    """Grow a tree over residual arcs. It maps each node to its parent arc, in the order reached."""
    waiting = list(tree)
    for node in waiting:
        forwards = [
            (edge, edge[1])
            for edge in graph.out_edges(node, keys=True)
            if flow[edge] != graph.edges[edge].get("capacity")
        ]
        backwards = [
            (edge, edge[0])
            for edge in graph.in_edges(node, keys=True)
            if flow[edge] != graph.edges[edge]["lower"]
        ]
        for edge, far_end in forwards + backwards:
            if far_end not in tree and may_use(edge):
                tree[far_end] = edge[2]
                waiting.append(far_end)
    return tree


def _is_tight(graph: Any, potential: Any, edge: Any) -> bool:
    return bool(graph.edges[edge]["weight"] + potential[edge[0]] == potential[edge[1]])


def record(network: Values, backend: str = "networkx") -> dict[str, Any]:
    """The choices that the shipped solver makes on a network whose supplies add up to 0.

    The solver shows only each path and the new potentials. The distances are what the potentials
    rose by, and the path is extended to a tree over the arcs that they leave tight.
    """
    graph = as_graph(network)
    solver = SuccessiveShortestPaths(graph, backend)
    run: dict[str, Any] = {name: [] for name in _CHOICES}

    def note_search(source: Any, tree: dict[Any, Any]) -> None:
        order = {node: place for place, node in enumerate(tree, 1)}
        run["source"].append(source)
        run["order"].append([order.get(node, 0) for node in graph])
        run["parent"].append([tree.get(node, 0) for node in graph])

    flow, potential = solver.flow, solver.potentials
    for step in solver:
        parents = [0, *(arc.edge[2] for arc in step.arcs)]
        path = dict(zip(step.path, parents, strict=True))
        is_tight = partial(_is_tight, graph, step.potentials)
        note_search(step.path[0], _search_tree(graph, flow, path, is_tight))
        run["sink"].append(step.path[-1])
        run["amount"].append(step.amount)
        run["distance"].append([step.potentials[node] - potential[node] for node in graph])
        flow, potential = solver.flow, step.potentials

    excess = dict(zip(graph, network["supply"], strict=True))
    for (tail, head, _), amount in flow.items():
        excess[tail] -= amount
        excess[head] += amount
    source = next((node for node in graph if excess[node] > 0), None)
    if source is not None:
        note_search(source, _search_tree(graph, flow, {source: 0}, lambda edge: True))
    return run | {"steps": len(run["sink"]), "stuck": source is not None}


def run_on(network: Values) -> dict[str, Any]:
    """The same as `record`, but the solver runs only when a value is first asked for."""
    recorded = cache(lambda: record(network))

    def look_up(name: str, *indices: int) -> Any:
        return _entry(recorded()[name], *indices)

    return {name: partial(look_up, name) for name in _CHOICES}
