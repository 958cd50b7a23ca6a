"""Each exercise is what it promises, by networkx's own solvers."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from fairgraph.exercises.networks import FAMILIES, exercise_network
from fairgraph.exercises.sheets import Exercise
from fairgraph.views.drawing.placing import crossings
from tests.views.test_trace_network import centres, covered_labels


def best_flow(graph, nudged=None, by=0):
    """An optimum, and of several the one with most or least on one edge. Lower bounds are sent."""
    network = nx.DiGraph()
    network.add_nodes_from(
        (node, {"demand": d}) for node, d in graph.nodes(data="demand", default=0)
    )
    for tail, head, data in graph.edges(data=True):
        lower, cost = data.get("lower", 0), 1000 * data.get("weight", 0)
        network.nodes[tail]["demand"] += lower
        network.nodes[head]["demand"] -= lower
        cost += by if (tail, head) == nudged else 0
        network.add_edge(tail, head, capacity=data["capacity"] - lower, weight=cost)
    if "source" in graph.graph:
        network.add_edge(graph.graph["sink"], graph.graph["source"], capacity=99, weight=-1000)
    flow = nx.min_cost_flow(network)
    return {(u, v): flow[u][v] + lower for u, v, lower in graph.edges(data="lower", default=0)}


@pytest.mark.parametrize("family", FAMILIES)
def test_one_optimum_and_flow_taken_back_in_a_clear_picture(family):
    seen = set()
    for seed in ("s1024", "Zoë Müller", ""):
        graph, task = exercise_network(family, seed)
        seen.add(str(graph.edges(data=True)))
        assert nx.utils.graphs_equal(graph, exercise_network(family, seed)[0])
        optimum = best_flow(graph)
        assert all(best_flow(graph, e, by) == optimum for e in graph.edges for by in (1, -1))

        steps = Exercise(graph, task).worked.steps
        assert any('class="line reverse"' in step.picture for step in steps)
        assert not covered_labels(steps[0])
        at = centres(steps[0])
        assert at["1"][0] == min(x for x, _ in at.values())
        places = np.array([complex(*at[str(node)]) for node in graph])
        crossed = crossings(places, [(tail - 1, head - 1) for tail, head in graph.edges])
        assert crossed == 0 or FAMILIES[family].is_bipartite
    assert len(seen) == 3


def test_shortest_paths_fall_short_unless_they_take_flow_back():
    for seed in range(10):
        graph, _ = exercise_network("max-flow", str(seed))
        best, sent = nx.maximum_flow_value(graph, 1, 8), 0
        while nx.has_path(graph, 1, 8):
            path = list(pairwise(nx.shortest_path(graph, 1, 8)))
            amount = min(graph.edges[edge]["capacity"] for edge in path)
            sent += amount
            for edge in path:
                graph.edges[edge]["capacity"] -= amount
            graph.remove_edges_from([edge for edge in path if not graph.edges[edge]["capacity"]])
        assert sent < best


@pytest.mark.parametrize("family", ["max-flow", "flow-lower", "assignment"])
def test_the_key_passes_check_and_the_file_is_traced_alike(run, tmp_path, family):
    network, key = tmp_path / "network", tmp_path / "key.txt"
    assert run("exercise", family, "--seed", 7, "-o", network, "--key", key).exit_code == 0
    assert run("check", network, key, "--json").json()["proved"]
    run("exercise", family, "--seed", 7, "-o", tmp_path / "set.svg")
    run("trace", network, "--step", 1, "-o", tmp_path / "traced.svg")
    assert (tmp_path / "set.svg").read_bytes() == (tmp_path / "traced.svg").read_bytes()


@pytest.mark.parametrize(
    ("family", "output", "key", "cause"),
    [
        ("maxflw", "a.svg", "b.txt", "did you mean 'max-flow'"),
        ("max-flow", "a.min", "b.txt", "written as .max (DIMACS), .svg or .tex"),
        ("max-flow", "a.html", "b.txt", "written as .max"),
        ("flow", "a.min", "b.pdf", "a key is written as"),
        ("flow", "a.tex", "a.tex", "a file each"),
    ],
)
def test_refusals_write_nothing(run, tmp_path, family, output, key, cause):
    result = run("exercise", family, "--seed", 1, "-o", tmp_path / output, "--key", tmp_path / key)
    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert not list(tmp_path.iterdir())
