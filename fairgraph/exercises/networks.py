"""Drawing a network that is small, has one optimum, and in which flow must be taken back.

Networks are drawn at random until one has all three qualities. Nodes are numbered from 1, and each
has a ``pos`` at which its picture has few crossings or none.
"""

import random
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

import networkx as nx

from fairgraph.errors import InputError, did_you_mean
from fairgraph.flow import Augmentation, SuccessiveShortestPaths
from fairgraph.flow.problem import FlowProblem
from fairgraph.flow.results import Edge
from fairgraph.model.numbers import Number, shown

MOST_AUGMENTATIONS = 5


def _two_rails(rng: random.Random, length: int) -> Any:
    """Two paths from a source to a sink, and a shortcut from the start of one to the other's end.

    The shortcut is the trap: it tempts the first path. A few more arcs are added where they cross
    no other.
    """
    graph = nx.DiGraph()
    source, sink = 1, 2 * length + 2
    graph.add_node(source, pos=(0, 0))
    for column, row in product(range(length), range(2)):
        graph.add_node(2 + 2 * column + row, pos=(column + 1, 0.75 - 1.5 * row))
    graph.add_node(sink, pos=(length + 1, 0))

    one, other = rng.sample([range(2, sink, 2), range(3, sink, 2)], 2)
    nx.add_path(graph, [source, *one, sink])
    nx.add_path(graph, [source, *other, sink])
    graph.add_edge(one[0], other[-1])
    spare = [(one[0], node) for node in other[:-1]] + [(node, other[-1]) for node in one[1:]]
    for ends in rng.sample(spare, rng.randint(1, 2)):
        graph.add_edge(*rng.sample(ends, 2))
    return graph


def _max_flow(rng: random.Random) -> Any:
    graph = _two_rails(rng, length=3)
    graph.graph.update(dimacs="max", source=1, sink=len(graph))
    for edge in graph.edges:
        graph.edges[edge]["capacity"] = rng.randint(2, 12)
    return graph


def _min_cost_flow(rng: random.Random, least_cost: int = 1, most_lower: int = 0) -> Any:
    graph = _two_rails(rng, length=2)
    for edge in graph.edges:
        graph.edges[edge].update(capacity=rng.randint(1, 6), weight=rng.randint(least_cost, 9))
    if most_lower:
        edge = rng.choice([edge for edge in graph.edges if edge[0] == 1])
        graph.edges[edge]["lower"] = rng.randint(1, most_lower)
        graph.edges[edge]["capacity"] += most_lower
    amount = rng.randint(4, 8)
    nx.set_node_attributes(graph, {1: -amount, len(graph): amount}, "demand")
    return graph


def _two_sides(rng: random.Random, size: int, first: int, density: float) -> Any:
    """Two columns of nodes from the number `first`, with arcs to the right that cross little."""
    graph = nx.DiGraph()
    for side, row in product(range(2), range(size)):
        graph.add_node(first + side * size + row, pos=(3 * side, (size - 1) / 2 - row))
    for left, right in product(range(size), repeat=2):
        if abs(left - right) <= 1 and rng.random() < density:
            graph.add_edge(first + left, first + size + right, capacity=1)
    return graph


def _assignment(rng: random.Random) -> Any:
    graph = _two_sides(rng, size=4, first=1, density=1)
    graph.graph["dimacs"] = "asn"
    for node in graph:
        is_left = node <= 4
        graph.nodes[node].update(bipartite=0 if is_left else 1, demand=-1 if is_left else 1)
    for edge in graph.edges:
        graph.edges[edge]["weight"] = rng.randint(1, 12)
    return graph


def _matching(rng: random.Random) -> Any:
    size = 6
    source, sink = 1, 2 * size + 2
    graph = nx.DiGraph(dimacs="max", source=source, sink=sink)
    graph.add_node(source, pos=(-2, 0))
    graph.update(_two_sides(rng, size, first=2, density=0.8))
    graph.add_node(sink, pos=(5, 0))
    for left in rng.sample(range(size), 2):  # so that a class does not run out of graphs
        graph.add_edge(2 + left, 2 + size + rng.randrange(size), capacity=1)
    graph.remove_edges_from(rng.sample(sorted(graph.edges), 3))
    for row in range(size):
        graph.add_edge(source, 2 + row, capacity=1)
        graph.add_edge(2 + size + row, sink, capacity=1)
    return graph


@dataclass(frozen=True)
class _Family:
    """How to draw a network, and what to ask. In a bipartite one, first paths can tie."""

    draw: Callable[[random.Random], Any]
    task: str
    is_bipartite: bool = False


_CHEAPEST = "Find the cheapest flow that meets every supply, and potentials that prove it."
FAMILIES = {
    "max-flow": _Family(_max_flow, "Find a maximum flow, and a cut that proves it."),
    "min-cut": _Family(_max_flow, "Find a minimum cut, and a flow that proves it."),
    "min-cost-flow": _Family(_min_cost_flow, _CHEAPEST),
    "flow": _Family(lambda rng: _min_cost_flow(rng, least_cost=-3), _CHEAPEST),
    "flow-lower": _Family(lambda rng: _min_cost_flow(rng, most_lower=2), _CHEAPEST),
    "matching": _Family(_matching, "Find a largest matching of the two middle columns.", True),
    "assignment": _Family(_assignment, "Find the cheapest perfect matching.", True),
}
# The names of the commands, and of `audit`'s families, serve too.
_OTHER_NAMES = {
    "maxflow": "max-flow",
    "mincost": "min-cost-flow",
    "min-cost": "min-cost-flow",
    "flow-nonnegative": "min-cost-flow",
    "flow-dag": "flow",
}


def exercise_network(family: str, seed: str) -> tuple[Any, str]:
    """The network that a seed gives, and the task in words."""
    name = _OTHER_NAMES.get(family, family)
    if name not in FAMILIES:
        hint = did_you_mean(family, FAMILIES)
        raise InputError(f"the family is one of {', '.join(FAMILIES)}, not {shown(family)}{hint}")
    rng = random.Random(f"{name} {seed}".encode(errors="backslashreplace"))
    while True:
        graph = FAMILIES[name].draw(rng)
        if _is_worth_setting(graph, FAMILIES[name].is_bipartite):
            return graph, FAMILIES[name].task


def _is_worth_setting(graph: Any, is_bipartite: bool) -> bool:
    problem, is_max_flow = FlowProblem.of(graph), graph.graph.get("dimacs") == "max"
    if is_max_flow:
        problem = problem.between(graph.graph["source"], graph.graph["sink"])
    if not nx.is_directed_acyclic_graph(graph):
        return False
    algorithm = SuccessiveShortestPaths(problem)
    start = algorithm.flow
    steps = list(algorithm)
    result, flow = algorithm.result(), algorithm.flow
    most = len(graph) if is_bipartite else MOST_AUGMENTATIONS
    if not 3 <= len(steps) <= most or (result.cut is not None and not is_max_flow):
        return False

    # Only an arc that the first path overfills is sure to give flow back, whatever comes after.
    first = steps[0]
    if not any(start[arc.edge] + first.amount > flow[arc.edge] for arc in first.arcs):
        return False
    if not is_bipartite and not _is_the_only_shortest(graph, first, is_max_flow):
        return False
    residual = _residual_of_cost_zero(problem, flow, algorithm.potentials)
    if any(len(cycle) > 2 for cycle in nx.simple_cycles(residual)):
        return False  # flow could go round that cycle, to another optimum
    if result.cut is None or is_bipartite:
        return _has_no_dead_end(graph)
    return _has_no_dead_end(graph) and _is_the_only_cut(graph, residual, result.cut.nodes)


def _is_the_only_shortest(graph: Any, first: Augmentation, is_max_flow: bool) -> bool:
    """Then every student who takes shortest paths begins alike."""
    ends = first.path[0], first.path[-1]
    if is_max_flow:
        paths = nx.all_shortest_paths(graph, *ends)
    else:
        paths = nx.all_shortest_paths(graph, *ends, "weight", "bellman-ford")
    return list(islice(paths, 2)) == [first.path]


def _residual_of_cost_zero(
    problem: FlowProblem, flow: dict[Edge, Number], potentials: dict[Hashable, Number]
) -> Any:
    residual = nx.DiGraph()
    residual.add_nodes_from(problem.supply)
    for (tail, head), (lower, capacity, cost) in problem.edges.items():
        if cost + potentials[tail] - potentials[head] == 0:
            if flow[tail, head] != capacity:
                residual.add_edge(tail, head)
            if flow[tail, head] != lower:
                residual.add_edge(head, tail)
    return residual


def _is_the_only_cut(graph: Any, residual: Any, side: frozenset[Hashable]) -> bool:
    """Whether every other node reaches the sink; and neither side is a terminal alone."""
    other_side = nx.ancestors(residual, graph.graph["sink"]) | {graph.graph["sink"]}
    return len(side) + len(other_side) == len(graph) and min(len(side), len(other_side)) > 1


def _has_no_dead_end(graph: Any) -> bool:
    """Whether each node, but those of the first and the last column, has a way in and a way out."""
    x = {node: position[0] for node, position in graph.nodes(data="pos")}
    inner = [node for node in graph if min(x.values()) < x[node] < max(x.values())]
    return all(graph.in_degree(node) and graph.out_degree(node) for node in inner)
