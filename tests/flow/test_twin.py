import networkx as nx
import numpy as np
import pytest

from fairgraph import InputError
from fairgraph.errors import InternalError
from fairgraph.flow import SuccessiveShortestPaths, max_flow, min_cost_flow, solving
from fairgraph.flow.tuned import scaling
from fairgraph.limits import NO_DEADLINE, LimitReached
from fairgraph.networks.dimacs import parse_network
from fairgraph.networks.judge import judge_min_cost
from tests.benchmarks.flow_networks import FAMILIES
from tests.flow.networks import draw, judged_cost, judged_cut


def test_the_twin_equals_the_plain_solver_on_numbers_of_any_size():
    for seed in range(50):
        supplies, arcs = draw(seed)
        assert judged_cost(supplies, arcs, "arrays") == judged_cost(supplies, arcs, "networkx")
        nodes = len(supplies)
        assert judged_cut(nodes, arcs, "arrays") == judged_cut(nodes, arcs, "networkx")


@pytest.mark.parametrize("family", FAMILIES)
def test_the_judge_accepts_it_on_each_family(family):
    network = parse_network(FAMILIES[family](1200, np.random.default_rng(1)))
    solved = solving.solve_file(network, "auto", NO_DEADLINE)
    question = network.supplies.tolist(), network.arcs(), solved.amounts()
    potentials = solved.potentials.tolist()
    assert not judge_min_cost(*question, cost=solved.cost(), potentials=potentials).flaws


def zadeh(levels):
    """Successive shortest paths needs 2^levels paths here, each of one unit and one dearer."""
    graph = nx.DiGraph([("s0", "t0", {"capacity": 1, "weight": 0})])
    for level in range(levels):
        s, t, outer_s, outer_t = f"s{level}", f"t{level}", f"s{level + 1}", f"t{level + 1}"
        width, detour = 2**level, 2 ** (level + 1) - 1
        graph.add_edges_from([(outer_s, s), (t, outer_t)], capacity=width, weight=0)
        graph.add_edges_from([(outer_s, t), (s, outer_t)], capacity=width, weight=detour)
    nx.set_node_attributes(graph, {f"s{levels}": -(2**levels), f"t{levels}": 2**levels}, "demand")
    return graph


def test_a_small_network_that_needs_exponentially_many_paths(monkeypatch):
    assert len(list(SuccessiveShortestPaths(zadeh(6)))) == 2**6
    monkeypatch.setattr(solving, "_MOST_PLAIN_WORK", 10_000)
    assert min_cost_flow(zadeh(30), time_limit=60).cost == nx.network_simplex(zadeh(30))[0]


@pytest.mark.parametrize("backend", ["networkx", "igraph", "arrays"])
def test_the_time_limit(backend):
    with pytest.raises(LimitReached):
        min_cost_flow(zadeh(30), backend, time_limit=0)


def test_no_stand_in_capacity_is_left_going_round():
    graph = nx.DiGraph([(0, 1, {"capacity": 10**6, "weight": 0})])
    nx.add_path(graph, [1, 2, 3], weight=-20)
    graph.add_edge(3, 1, weight=40)
    graph.add_edge(4, 5, weight=70)
    for scale in range(1, 40):
        graph[4][5]["weight"] = 70 * scale
        assert set(min_cost_flow(graph, "arrays").flow.values()) == {0}


@pytest.mark.parametrize("part", ["flow", "potentials"])
def test_a_wrong_answer_of_the_twin_is_never_returned(part, monkeypatch):
    right = scaling.cheapest_flow

    def wrong(network, deadline):
        flow, potentials, cut = right(network, deadline)
        {"flow": flow, "potentials": potentials}[part][0] += 1000
        return flow, potentials, cut

    monkeypatch.setattr(scaling, "cheapest_flow", wrong)
    graph = nx.DiGraph([("a", "b", {"weight": 2})])
    nx.set_node_attributes(graph, {"a": -3, "b": 3}, "demand")
    with pytest.raises(InternalError):
        min_cost_flow(graph, "arrays")


@pytest.mark.parametrize("backend", ["networkx", "igraph", "arrays"])
def test_max_flow_ignores_costs_and_demands_and_takes_fractions(backend):
    graph = nx.DiGraph([("s", "a", {"weight": -1}), ("a", "s", {"weight": -1})])
    graph.add_edge("a", "t", capacity=0.5)
    graph.add_edge("s", "t", capacity=2**31)
    graph.nodes["a"]["demand"] = 7
    result = max_flow(graph, "s", "t", backend)
    assert (result.value, result.cut) == (2**31 + 0.5, {"s", "a"})
    assert result.flow == {("s", "a"): 0.5, ("s", "t"): 2**31, ("a", "s"): 0, ("a", "t"): 0.5}
    assert max_flow(graph, "t", "s", backend).value == 0


@pytest.mark.parametrize(
    ("terms", "ends", "message"),
    [
        ({}, "st", "no capacity limit"),
        ({"capacity": 2, "lower": 1}, "st", "takes no lower bound"),
        ({"capacity": 2}, "ss", "both the source and the sink"),
        ({"capacity": 2}, "sx", "the sink 'x' is not a node"),
    ],
)
def test_a_bad_max_flow_is_named(terms, ends, message):
    with pytest.raises(InputError, match=message):
        max_flow(nx.DiGraph([("s", "t", terms)]), *ends)
