import random

import networkx as nx
import pytest

from fairgraph import InputError
from fairgraph.flow import Unbounded, dimacs_text, max_flow, min_cost_flow, read_dimacs
from fairgraph.networks import dimacs

FILES = {
    "min": "p min 3 3\nn 1 3\nn 3 -3\na 1 3 0 9 5\na 1 2 1 2 -1\na 2 3 0 7 1\n",
    "max": "p max 3 2\nn 3 s\nn 1 t\na 2 1 5\na 3 2 4\n",
    "asn": "p asn 4 3\nn 1\nn 3\na 1 2 5\na 1 4 -1\na 3 4 2\n",
}


def outcome(text):
    try:
        network = dimacs.parse_network(text)
    except InputError as error:
        return str(error)
    return network.kind, network.terminals, network.supplies.tolist(), network.arcs()


@pytest.mark.parametrize("kind", FILES)
def test_the_quick_reading_of_arcs_changes_nothing(kind, monkeypatch):
    rng = random.Random(kind)
    pieces = ["", " ", "\t", "\n", "\nc x\n", "-", "-1", "0", "7", "a", "c", ".5", "e1", "9" * 19]
    texts = [FILES[kind]]
    for _ in range(400):
        place = rng.randrange(FILES[kind].index("\na"), len(FILES[kind]))
        rest = FILES[kind][place + rng.randint(0, 1) :]
        texts.append(FILES[kind][:place] + rng.choice(pieces) + rest)
    assert dimacs._table_of_arcs("a 1 2 3\nc x\na 4 5 -6\n", 3).tolist() == [[1, 2, 3], [4, 5, -6]]
    quick = list(map(outcome, texts))
    monkeypatch.setattr(dimacs, "_table_of_arcs", lambda text, width: None)
    assert quick == list(map(outcome, texts))


@pytest.mark.parametrize("kind", FILES)
def test_a_graph_is_written_as_the_file_it_came_from(kind, tmp_path):
    (path := tmp_path / "network").write_text(FILES[kind])
    graph = read_dimacs(path)
    assert (graph.graph["dimacs"], dimacs_text(graph)) == (kind, FILES[kind])


@pytest.mark.parametrize(
    ("kind", "old", "new", "message"),
    [
        ("max", "n 1 t\n", "", "names no sink"),
        ("max", "n 1 t", "n 3 t", "line 3: node 3 cannot be both"),
        ("max", "n 1 t", "n 1 s", "line 3: there is already a source"),
        ("max", "n 1 t", "n 1 4", "line 3: a node is the source s or the sink t"),
        ("max", "2 1 5", "2 1 -5", "line 4: the capacity -5 is below"),
        ("max", "2 1 5", "2 1 0 5 1", "line 4: expected 'a TAIL HEAD CAPACITY'"),
        ("asn", "a 3 4", "a 4 3", "line 6: the arc 4 → 3 must go from the left side"),
        ("asn", "a 3 4", "a 3 1", "line 6: the arc 3 → 1 must go"),
        ("asn", "n 3", "n 1", "line 3: node 1 already"),
        ("min", "p min 3 3", "p cnf 3 3", "line 1: 'p cnf' is a formula, which 'fairgraph reduce'"),
        ("min", "a 1 3", "a 0 3", "line 4: there is no node '0'; they are 1 to 3"),
    ],
)
def test_an_error_names_its_line(kind, old, new, message):
    assert message in outcome(FILES[kind].replace(old, new))


def test_an_unbounded_network_stays_unbounded_in_its_file(tmp_path):
    graph, path = nx.DiGraph([(1, 2, {"weight": -2}), (2, 1, {"weight": 1})]), tmp_path / "network"
    path.write_text(dimacs_text(graph))
    with pytest.raises(Unbounded):
        min_cost_flow(read_dimacs(path))

    graph.graph.update(dimacs="max", source=1, sink=2)
    path.write_text(dimacs_text(graph))
    with pytest.raises(InputError, match="no capacity limit"):
        max_flow(read_dimacs(path), 1, 2)
    with pytest.raises(InputError, match="max_flow solves it"):
        min_cost_flow(read_dimacs(path))

    graph.graph.clear()
    graph[1][2]["lower"] = -1
    with pytest.raises(InputError, match="DIMACS cannot say so"):
        dimacs_text(graph)
    graph[1][2]["weight"] = -1
    path.write_text(dimacs_text(graph))
    assert min_cost_flow(read_dimacs(path)).cost == 0
