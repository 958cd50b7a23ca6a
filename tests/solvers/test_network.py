from itertools import islice

import networkx as nx
import pytest

from fairgraph import InputError, Instance, NotApplicable, Property, solve
from fairgraph.flow import min_cost_flow
from fairgraph.solvers import flow_to_ranking, ranking_network, ranking_to_flow
from tests.reference import feasible_rankings, random_document


def value_from_cost(network, cost):
    return -cost - network.graph["big_m"] * network.graph["forced"]


def test_the_network_has_the_papers_shape():
    group = Property("a", [0, 1, 2], lower=[0, 1], upper=[1, 2])
    network = ranking_network(
        Instance.from_scores([1, 5, 3], 2, discount=[3, 1], properties=[group])
    )
    assert set(network) == {"s", "t", "γ1", "γ2", "ρ0,0", "ρ0,1", "ρ0,2"}
    assert nx.is_directed_acyclic_graph(network)
    assert {capacity for *_, capacity in network.edges(data="capacity")} == {1}
    big_m = network.graph["big_m"]
    assert [edge["weight"] for edge in network["ρ0,2"]["ρ0,1"].values()] == [-5 - big_m, -3]
    assert [edge["weight"] for edge in network["ρ0,1"]["ρ0,0"].values()] == [-10]


def test_rankings_and_flows_correspond():
    compared = 0
    for seed in range(120):
        document = random_document(seed)
        instance = Instance.from_dict(document)
        network = ranking_network(instance)
        for ranking in islice(feasible_rankings(document), 4):
            flow = ranking_to_flow(instance, network, ranking)
            for node, demand in network.nodes(data="demand"):
                inflow = sum(flow[edge] for edge in network.in_edges(node, keys=True))
                assert inflow - sum(flow[e] for e in network.out_edges(node, keys=True)) == demand
            back = flow_to_ranking(network, flow)
            assert list(instance.type_of[back]) == list(instance.type_of[ranking])
            cost = sum(network.edges[edge]["weight"] * amount for edge, amount in flow.items())
            assert value_from_cost(network, cost) == instance.value(back) >= instance.value(ranking)
            compared += 1
    assert compared > 100


def test_network_simplex_and_the_igraph_form_give_the_optimum():
    for seed in range(60):
        instance = Instance.from_dict(random_document(seed))
        if (best := solve(instance).value) is not None:
            network, on_igraph = ranking_network(instance), ranking_network(instance, "igraph")
            assert value_from_cost(network, nx.network_simplex(network)[0]) == best
            flow = min_cost_flow(on_igraph, "igraph").flow
            assert instance.value(flow_to_ranking(on_igraph, flow)) == best


def test_the_maps_refuse_what_they_cannot_map():
    instance = Instance.from_scores([3, 2, 1], 2, groups="aab", at_most={"a": 0.5})
    network = ranking_network(instance)
    with pytest.raises(InputError, match="the top 2 allows at most 1 with a"):
        ranking_to_flow(instance, network, [0, 1])
    with pytest.raises(InputError, match="leaves position 1 of 2 empty"):
        flow_to_ranking(network, {})


def test_too_large_a_network_is_refused_with_the_method_to_use():
    with pytest.raises(NotApplicable, match=r"at most 1,000,000 edges.*use prefix"):
        solve(Instance.from_scores(range(5000)), "flow")
