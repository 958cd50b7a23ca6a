import re
from fractions import Fraction

import networkx as nx
import pytest

import fairgraph
from fairgraph import Instance
from fairgraph.flow import min_cost_flow, read_dimacs
from fairgraph.solvers import ranking_network
from fairgraph.views import write_network

ODD = 'a "b" \\N <c>\n\x01é'
INSTANCE = Instance.from_scores([4, 9, 7, 1], 3, groups=[ODD, "m", None, ODD], at_least={ODD: 0.5})


@pytest.mark.parametrize("library", ["networkx", "igraph"])
def test_dimacs_gives_back_the_optimum(tmp_path, library):
    write_network(ranking_network(INSTANCE, library), path := tmp_path / "network.min")
    scale = int(re.search(r"costs are multiplied by (\d+)", path.read_text())[1])
    offset = Fraction(re.search(r"\) - (\S+)", path.read_text())[1])
    cost = Fraction(min_cost_flow(read_dimacs(path)).cost, scale)
    assert -cost - offset == fairgraph.solve(INSTANCE).value


def test_dimacs_of_a_network_with_no_capacities(tmp_path):
    graph = nx.DiGraph()
    graph.add_nodes_from([("a", {"demand": -7}), ("b\nb", {"demand": 7})])
    graph.add_edge("a", "b\nb", weight=3)
    graph.add_edge("b\nb", "a", weight=1, lower=2)
    write_network(graph, tmp_path / "any.min")
    assert min_cost_flow(read_dimacs(tmp_path / "any.min")).cost == 9 * 3 + 2


@pytest.mark.parametrize("library", ["networkx", "igraph"])
def test_graphml_keeps_exact_costs(tmp_path, library):
    write_network(ranking_network(INSTANCE, library), path := tmp_path / "network.GraphML")
    back = nx.read_graphml(path, force_multigraph=True)
    assert back.nodes["ρ0,1"]["group"] == ODD.replace("\x01", "\ufffd")
    assert sorted(
        (tail, head, Fraction(data.get("exact_weight", data["weight"])))
        for tail, head, data in back.edges(data=True)
    ) == sorted(ranking_network(INSTANCE).edges(data="weight"))


def test_the_command_writes_dot(run, tmp_path):
    INSTANCE.save(source := tmp_path / "in.json")
    sizes = run("network", source, "-o", tmp_path / "network.dot", "--json").json()
    text = (tmp_path / "network.dot").read_text(encoding="utf-8")
    assert text.count(" -> ") == sizes["edges"] == ranking_network(INSTANCE).number_of_edges()
    assert r"a \"b\" \\N <c>\n" in text
    refused = run("network", source, "-o", tmp_path / "network.png")
    assert (refused.exit_code, ".graphml" in refused.stderr) == (2, True)
