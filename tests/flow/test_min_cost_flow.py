import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import igraph
import networkx as nx
import pytest

from fairgraph import InputError
from fairgraph.flow import (
    BACKENDS,
    SuccessiveShortestPaths,
    Unbounded,
    dimacs_text,
    min_cost_flow,
    read_dimacs,
)
from fairgraph.flow.on_igraph import IgraphResidual
from fairgraph.flow.on_networkx import NetworkxResidual
from fairgraph.flow.problem import FlowProblem

each_backend = pytest.mark.parametrize("backend", [*BACKENDS, "arrays"])


def random_network(seed, cost=lambda rng: rng.randint(-4, 9)):
    """Parallel edges, loops, negative cycles, and lower bounds of either sign."""
    rng = random.Random(seed)
    nodes, acyclic = rng.randint(1, 7), rng.random() < 0.3
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(range(nodes), demand=0)
    for _ in range(rng.randint(0, 16)):
        ends = rng.randrange(nodes), rng.randrange(nodes)
        tail, head = sorted(ends) if acyclic else ends
        lower = rng.choice([0, 0, 0, 1, -2])
        capacity = lower + rng.randint(0, 5)
        graph.add_edge(tail, head, lower=lower, capacity=capacity, weight=cost(rng))
        planted = rng.randint(lower, capacity) + 3 * (rng.random() < 0.08)
        graph.nodes[tail]["demand"] -= planted
        graph.nodes[head]["demand"] += planted
    return graph


def simplex_cost(graph):
    """networkx's answer, once lower bounds and loops are taken out by hand."""
    shifted, fixed = nx.MultiDiGraph(), 0
    shifted.add_nodes_from(graph.nodes(data=True))
    for tail, head, edge in graph.edges(data=True):
        fixed += edge["lower"] * edge["weight"]
        room = edge["capacity"] - edge["lower"]
        if tail == head:
            fixed += room * min(edge["weight"], 0)
            continue
        shifted.nodes[tail]["demand"] += edge["lower"]
        shifted.nodes[head]["demand"] -= edge["lower"]
        shifted.add_edge(tail, head, capacity=room, weight=edge["weight"])
    try:
        return fixed + nx.network_simplex(shifted)[0]
    except nx.NetworkXUnfeasible:
        return None


def assert_evidence(graph, result):
    edges = {edge[:3]: edge[3] for edge in graph.edges(keys=True, data=True)}
    if result.status == "infeasible":
        inside = result.cut.nodes
        leaving = [e for (u, v, _), e in edges.items() if u in inside and v not in inside]
        entering = [e for (u, v, _), e in edges.items() if v in inside and u not in inside]
        most = sum(e["capacity"] for e in leaving) - sum(e["lower"] for e in entering)
        supply = -sum(graph.nodes[node]["demand"] for node in inside)
        assert (result.cut.supply, result.cut.most) == (supply, most)
        assert supply > most
        return
    balance = Counter()
    for (tail, head, key), edge in edges.items():
        amount = result.flow[tail, head, key]
        balance[tail] -= amount
        balance[head] += amount
        reduced = Fraction(edge["weight"]) + result.potentials[tail] - result.potentials[head]
        assert edge["lower"] <= amount <= edge["capacity"]
        assert reduced <= 0 or amount == edge["lower"]
        assert reduced >= 0 or amount == edge["capacity"]
    assert all(balance[node] == demand for node, demand in graph.nodes(data="demand"))
    assert result.cost == sum(result.flow[e] * Fraction(edges[e]["weight"]) for e in edges)


@each_backend
def test_agrees_with_network_simplex_on_integers(backend):
    statuses = Counter()
    for seed in range(150 if backend == "arrays" else 500):
        graph = random_network(seed)
        result = min_cost_flow(graph, backend)
        assert result.cost == simplex_cost(graph), seed
        assert_evidence(graph, result)
        statuses[result.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) > 20


@each_backend
@pytest.mark.parametrize(
    "cost",
    [
        lambda rng: rng.choice([0.1, 0.2, 0.3, -0.1, 1e-300, 1e300]),
        lambda rng: Fraction(rng.randint(-3, 9), rng.randint(1, 7)),
        lambda rng: 2**80 * rng.randint(0, 1) + rng.randint(-2, 3),
    ],
    ids=["floats", "fractions", "past 2**53"],
)
def test_potentials_prove_the_optimum_for_any_kind_of_cost(backend, cost):
    for seed in range(6 if backend == "arrays" else 120):
        graph = random_network(seed, cost)
        assert_evidence(graph, min_cost_flow(graph, backend))


@pytest.mark.parametrize("backend", BACKENDS)
def test_steps_keep_reduced_costs_from_going_negative(backend):
    graph = nx.DiGraph()
    graph.add_nodes_from([("s", {"demand": -2}), ("t", {"demand": 2})])
    for tail, head, weight in ["sa1", "sb4", "ab1", "at4", "bt1"]:
        graph.add_edge(tail, head, weight=int(weight), capacity=1)
    algorithm, seen = SuccessiveShortestPaths(graph, backend), []
    assert algorithm.order == list("sabt")
    for step in algorithm:
        seen.append(("".join(step.path), step.cost, [arc.forward for arc in step.arcs]))
        for (tail, head), amount in algorithm.flow.items():
            reduced = graph[tail][head]["weight"] + step.potentials[tail] - step.potentials[head]
            assert reduced <= 0 if amount else reduced >= 0
    assert seen == [("sabt", 3, [True] * 3), ("sbat", 7, [True, False, True])]
    assert algorithm.result().cost == 10


@each_backend
def test_a_negative_cycle_is_solved_unless_it_has_no_limit(backend):
    graph = nx.DiGraph()
    nx.add_cycle(graph, "abc", weight=-1)
    with pytest.raises(Unbounded, match="negative cost and no capacity limit") as refusal:
        min_cost_flow(graph, backend)
    assert sorted(refusal.value.cycle) == list("abc")
    graph["a"]["b"]["capacity"] = 4
    assert min_cost_flow(graph, backend).cost == -12


@each_backend
def test_infeasible_comes_before_unbounded(backend):
    statuses = Counter()
    for seed in range(80):
        graph = random_network(seed)
        feasible = simplex_cost(graph) is not None
        nx.add_cycle(graph, ["x", "y"], weight=-1)
        nx.set_node_attributes(graph, {"x": 0, "y": 0}, "demand")
        statuses[feasible] += 1
        if feasible:
            with pytest.raises(Unbounded):
                min_cost_flow(graph, backend)
        else:
            assert_evidence(graph, result := min_cost_flow(graph, backend))
            assert result.status == "infeasible"
    assert min(statuses.values()) > 10


@pytest.mark.parametrize("bits", [3, 52, 54, 200, 1100])
def test_both_libraries_find_the_same_distances(bits):
    for seed in range(40):
        graph = random_network(seed, lambda rng: rng.randint(0, 2) * 2**bits + rng.randint(0, 3))
        problem = FlowProblem.of(graph)
        zero = dict.fromkeys(graph, 0)
        expected, _ = NetworkxResidual(problem).dijkstra(0, zero)
        distance, path_to = (residual := IgraphResidual(problem)).dijkstra(0, zero)
        assert distance == expected
        for node, length in distance.items():
            assert sum(residual.cheapest(*pair).cost for pair in pairwise(path_to(node))) == length


def test_dimacs_text_reads_back_as_the_same_problem(tmp_path):
    for seed in range(40):
        graph = random_network(seed)
        (path := tmp_path / "any.min").write_text(dimacs_text(graph, ["two\nlines"]))
        assert min_cost_flow(read_dimacs(path)).cost == simplex_cost(graph)


@each_backend
def test_fractional_amounts_and_igraph_input(backend):
    graph = igraph.Graph(2, [(0, 1), (0, 1)], directed=True)
    graph.vs["demand"] = [Fraction(-3, 2), Fraction(3, 2)]
    graph.es["weight"], graph.es["capacity"] = [2, 1], [None, Fraction(1, 3)]
    result = min_cost_flow(graph, backend)
    assert result.flow == {(0, 1, 0): Fraction(7, 6), (0, 1, 1): Fraction(1, 3)}
    assert result.cost == Fraction(8, 3)


@pytest.mark.parametrize("demand", [1, -1])
def test_unbalanced_demands_are_infeasible(demand):
    graph = nx.DiGraph([("a", "b")])
    graph.nodes["b"]["demand"] = demand
    cut = min_cost_flow(graph).cut
    assert (cut.nodes, cut.supply, cut.least, cut.most) == ({"a", "b"}, -demand, 0, 0)


@each_backend
def test_an_empty_network_costs_nothing(backend):
    assert min_cost_flow(nx.DiGraph(), backend).cost == 0


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.Graph([(0, 1)]), "directed"),
        (nx.DiGraph([(0, 1, {"weight": float("nan")})]), r"\(0, 1\): weight: nan"),
        (nx.DiGraph([(0, 1, {"lower": 3, "capacity": 2})]), "below the lower bound"),
    ],
)
def test_bad_networks_are_named(graph, message):
    with pytest.raises(InputError, match=message):
        min_cost_flow(graph)
