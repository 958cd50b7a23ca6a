"""``fairgraph reduce``."""

from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import fairgraph

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples" / "reductions"
PENTAGON, TEAMS = EXAMPLES / "pentagon.col", EXAMPLES / "teams.hgr"


def solved(run, name, path, *options):
    result = run("reduce", name, path, "--solve", "--json", *options)
    document = result.json()
    assert result.exit_code == {True: 0, False: 1, None: 3}[document["answer"]]
    return document


def numbers_by_line(path):
    lines = [line.removeprefix("e").split() for line in path.read_text().splitlines()]
    return [list(map(int, line)) for line in lines if line and line[0].lstrip("-").isdigit()]


def test_the_instance_is_printed_or_written_and_can_be_solved(run, tmp_path):
    arguments, target = ("reduce", "independent-set", PENTAGON, "--size", 2), tmp_path / "i.json"
    assert run(*arguments, "-o", target).stdout.startswith(f"Wrote {target}: items 5,")
    assert fairgraph.load(target).to_dict() == run(*arguments).json()
    assert run("solve", target, "--json").json()["status"] == "optimal"


def test_standard_input_with_notes_on_standard_error(run):
    arguments = "reduce", "independent-set", "-", "--size", 2, "--solve", "--json"
    result = run(*arguments, stdin="x y\ny z\nz z\n")
    assert result.json()["witness"] == ["x", "z"]
    assert result.stderr == "note: dropped the self-loop at vertex z\n"


def test_a_size_past_the_items_is_no(run):
    for name in ("independent-set", "clique-violation"):
        document = solved(run, name, PENTAGON, "--size", 10**50)
        assert (document["answer"], document["witness"]) == (False, None)


def test_the_largest_matching_is_compared_with_a_size(run):
    name = "max-hypergraph-matching"
    assert solved(run, name, TEAMS)["value"] == 2
    assert [solved(run, name, TEAMS, "--size", k)["answer"] for k in (2, 3)] == [True, False]
    printed = run("reduce", name, TEAMS, "--size", 3, "--solve").stdout
    assert printed.startswith("No: the largest matching has size 2.")


def test_a_yes_within_the_gap_says_so(run):
    options = "--size", 5, "--violation", 2
    document = solved(run, "clique-violation", PENTAGON, *options)
    assert len(document["witness"]) == document["promised_size"] == 2
    assert (
        "up to the gap" in run("reduce", "clique-violation", PENTAGON, *options, "--solve").stdout
    )


def test_a_time_limit_gives_no_answer(run, tmp_path):
    nx.write_graph6(nx.gnp_random_graph(80, 0.2, seed=1), tmp_path / "hard.g6")
    options = "--size", 21, "--time-limit", 1e-6
    assert solved(run, "independent-set", tmp_path / "hard.g6", *options)["answer"] is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["independent-set", PENTAGON], "needs --size"),
        (["independent-set", PENTAGON, "--size", -1], "--size"),
        (["independent-set", PENTAGON, "--size", 2, "--violation", 2], "takes no --violation"),
        (["independent-set", PENTAGON, "--size", 2, "--time-limit", 2], "needs --solve"),
        (["independent-set", PENTAGON, "--size", 2, "--format", "gml"], "is not one of dimacs"),
        (["independent-set", TEAMS, "--size", 2], "holds a hypergraph"),
        (["sat", "absent.cnf"], "cannot be read"),
        (["sat", PENTAGON, "--size", 2], "takes no --size"),
        (["SAT3", PENTAGON], "did you mean 'sat'"),
    ],
)
def test_bad_input(run, arguments, message):
    result = run("reduce", *arguments, "--json")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


def test_the_input_is_never_overwritten(run, tmp_path):
    (path := tmp_path / "a.cnf").write_text("p cnf 1 1\n1 0\n")
    assert run("reduce", "sat", path, "-o", path).exit_code == 2
    assert path.read_text() == "p cnf 1 1\n1 0\n"


@pytest.mark.parametrize(
    ("file", "best"),
    [
        ("PetersenGraph.gr", 4),
        ("myciel3.col", 5),
        ("myciel4.col", 11),
        ("queen5_5.col", 5),
        ("johnson8-2-4.clq", 7),
        ("MANN_a9.clq", 3),
        ("hamming6-4.clq", 12),
        ("r125.1.col", 49),
    ],
)
def test_public_graphs(run, public_data, file, best):
    path = public_data / "graphs" / file
    witness = solved(run, "independent-set", path, "--size", best)["witness"]
    assert len(set(witness)) == best
    assert not any(set(edge) <= set(witness) for edge in numbers_by_line(path))
    assert solved(run, "independent-set", path, "--size", best + 1)["answer"] is False


def test_every_public_graph_of_five_vertices(run, public_data):
    path = public_data / "graphs" / "graph5.g6"
    for number, graph in enumerate(nx.read_graph6(path), 1):
        _, best = nx.max_weight_clique(nx.complement(graph), weight=None)
        answers = [
            solved(run, "independent-set", path, "--graph", number, "--size", size)["answer"]
            for size in (best, best + 1)
        ]
        assert answers == [True, False]


@pytest.mark.parametrize(
    ("file", "best", "weights"),
    [
        ("unweighted_hypergraph", 2, 0),
        ("weighted_hypergraph", 2, 1),
        ("yaim13_example", 4, 0),
        ("karate_club.graph", 13, 0),
    ],
)
def test_public_hypergraphs(run, public_data, file, best, weights):
    path = public_data / "hypergraphs" / f"{file}.hgr"
    lines = numbers_by_line(path)
    for name in ("hypergraph-matching", "max-hypergraph-matching"):
        witness = solved(run, name, path, "--size", best)["witness"]
        chosen = [set(lines[number][weights:]) for number in witness]
        assert len(chosen) == best
        assert all(one.isdisjoint(other) for one, other in combinations(chosen, 2))
        assert solved(run, name, path, "--size", best + 1)["answer"] is False


def test_a_public_formula(run, public_data):
    path = public_data / "formulas" / "uf20-01.cnf"
    witness, clauses = solved(run, "sat", path)["witness"], numbers_by_line(path)
    assert list(map(abs, witness)) == list(range(1, 21))
    assert sum(not set(clause).isdisjoint(witness) for clause in clauses) == 91


def test_building_counts_towards_the_time_limit(run):
    result = run(
        "reduce", "independent-set", PENTAGON, "--size", 2, "--solve", "--time-limit", 1e-9
    )
    assert result.exit_code == 3
    assert "Unknown: the time limit passed before the instance was built." in result.stdout


OWN = """
from reductions import Clique, IndependentSet, Reduction, Source

class Pairs(Source):
    def __init__(self, vertices, edges):
        self.vertices, self.edges = vertices, edges
    def witness_fault(self, witness):
        return None if list(witness) in map(list, self.edges) else "it is no edge"
    def witnesses(self):
        return map(list, self.edges)

class Forgetful(Pairs):
    def __init__(self, graph):
        super().__init__(graph.vertices, graph.edges)

there = Reduction("there", Clique, lambda s: Pairs(s.graph.vertices, s.graph.edges), target=Pairs)
back = Reduction("back", Pairs, lambda s: Clique(list(map(tuple, s.edges)), 2), target=Clique)
lost = Reduction("lost", Clique, lambda s: Forgetful(s.graph), target=Forgetful)
same = Reduction(
    "same", IndependentSet, lambda s: Clique(s.graph, s.size), None, lambda s, w: w, target=Clique
)
"""


@pytest.fixture
def own(tmp_path):
    (tmp_path / "own.py").write_text(OWN)
    return tmp_path / "own.py"


def test_a_no_by_the_users_reduction_says_what_it_rests_on(run, own, tmp_path):
    (graph := tmp_path / "two.col").write_text("p edge 2 0\n")
    assert solved(run, f"{own}:same", graph, "--size", 2)["assumes_reduction"]
    assert not solved(run, f"{own}:same", graph, "--size", 1)["assumes_reduction"]
    assert not solved(run, "independent-set", graph, "--size", 3)["assumes_reduction"]
    printed = run("reduce", f"{own}:same", graph, "--size", 2, "--solve").stdout
    assert "only if the reduction is right" in printed.splitlines()[0]


def test_a_target_of_the_users_own_is_written_so_that_it_reads_back(run, own, tmp_path):
    run("reduce", f"{own}:there", PENTAGON, "--size", 2, "-o", saved := tmp_path / "pairs.json")
    assert solved(run, f"{own}:back", saved)["answer"]
    refused = run("reduce", f"{own}:lost", PENTAGON, "--size", 2)
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "Forgetful needs a to_dict" in refused.stderr


def test_two_steps_from_one_file_share_its_problem(run, own):
    assert solved(run, f"{own}:there,{own}:back", PENTAGON, "--size", 2)["answer"]
