"""The problems about flows, numbers, cycles and cuts: each search is held to plain brute force."""

import math
import re
from itertools import islice, permutations, product
from random import Random

import igraph
import networkx as nx
import pytest

import reductions
from fairgraph import InputError
from fairgraph.limits import NO_DEADLINE
from reductions import (
    BipartiteMatching,
    DirectedHamiltonianCycle,
    DominatingSet,
    HamiltonianCycle,
    MaxCut,
    MaxFlow,
    MinCut,
    Partition,
    SubsetSum,
    ThreeSatisfiability,
    get,
    read_question,
    subsets,
)
from reductions.problems import bipartite_matching, min_cut
from reductions.search import encoded, witnesses_by_z3
from reductions.views.drawings import drawing

SEEDS = range(15)


def accepted(question, possible):
    return sorted(list(each) for each in possible if question.witness_fault(list(each)) is None)


def by_z3(question):
    return sorted(witnesses_by_z3(encoded(question), NO_DEADLINE))


def network(random, capacities):
    """With loops, parallel and opposite edges, and edges into the source."""
    graph = nx.empty_graph(4, nx.MultiDiGraph)
    for u, v in [(0, 2), (2, 1), *(random.choices(range(4), k=2) for _ in range(4))]:
        graph.add_edge(u, v, capacity=random.choice(capacities))
    return graph


def test_flows():
    for random in map(Random, SEEDS):
        question = MaxFlow(network(random, [0, 1, 2, 2]), 0, 1, random.randint(-1, 2))
        every = product(*(range(capacity + 1) for capacity in question.graph.capacities))
        assert sorted(question.witnesses()) == accepted(question, every)


@pytest.mark.parametrize("few", [0, 10])
def test_cuts(monkeypatch, few):
    monkeypatch.setattr(min_cut, "_FEW_VERTICES", few)
    for random in map(Random, SEEDS):
        question = MinCut(network(random, [0, 1, 3, math.inf]), 0, 1, random.randint(-1, 5))
        assert sorted(question.witnesses()) == accepted(question, subsets(4))


def test_matchings_by_flow(monkeypatch):
    monkeypatch.setattr(bipartite_matching, "_FEW_EDGES", 0)
    for random in map(Random, SEEDS):
        edges = random.choices(list(product(range(3), range(4))), k=6)
        question = BipartiteMatching(3, 4, edges, random.randint(0, 3))
        assert sorted(question.witnesses()) == accepted(question, subsets(6))


def test_sums():
    for random in map(Random, SEEDS):
        scale = random.choice([1, 1, 10**20 + 7])
        numbers = [scale * random.randint(-9, 30) for _ in range(7)]
        for question in (SubsetSum(numbers, scale * random.randint(-9, 60)), Partition(numbers)):
            assert sorted(question.witnesses()) == accepted(question, subsets(7)) == by_z3(question)


@pytest.mark.parametrize("problem", [HamiltonianCycle, DirectedHamiltonianCycle])
def test_cycles(problem):
    is_directed = problem is DirectedHamiltonianCycle
    for seed in SEEDS:
        vertices = min(seed, 6)
        question = problem(nx.gnp_random_graph(vertices, 0.6, seed, directed=is_directed))
        every = accepted(question, (p for p in permutations(range(vertices)) if p[:1] == (0,)))
        assert sorted(question.witnesses()) == every
        found = by_z3(question)
        if not is_directed:  # Z3 gives each cycle in one direction
            found += [[0, *cycle[:0:-1]] for cycle in found]
        assert sorted(found) == every


def test_the_shortest_cycles():
    assert list(DirectedHamiltonianCycle([(0, 0)]).witnesses()) == [[0]]
    assert list(DirectedHamiltonianCycle([(0, 1), (1, 0)]).witnesses()) == [[0, 1]]
    assert HamiltonianCycle([(0, 1)]).witness_fault([0, 1]) == "a cycle has 3 or more vertices"


def test_dominating_sets_and_large_cuts():
    for random in map(Random, SEEDS):
        graph = nx.gnp_random_graph(6, 0.4, random)
        weights = [random.randint(0, 3) for _ in graph.edges]
        for question in (
            DominatingSet(graph, random.randint(1, 3)),
            MaxCut(graph, len(graph.edges) - 1),
            MaxCut(graph, max(0, sum(weights) - 2), weights),
        ):
            assert sorted(question.witnesses()) == accepted(question, subsets(6)) == by_z3(question)


def test_numbers_of_any_size_are_exact():
    huge = 10**30
    assert next(MaxCut([(0, 1), (1, 2), (0, 2)], 2 * huge + 1, [huge, huge, huge + 1]).witnesses())
    pipes = [("s", "a", huge), ("a", "t", None)]
    assert [any(MaxFlow(pipes, "s", "t", v).witnesses()) for v in (huge, huge + 1)] == [True, False]
    assert next(MaxFlow([("s", "t", math.inf)], "s", "t", huge).witnesses()) == [huge]


def test_a_flow_may_come_as_networkx_gives_it():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("s", "t", 1), ("s", "a", 3), ("a", "t", 2.0)], "capacity")
    question, (_, flow) = MaxFlow(graph, "s", "t", 3), nx.maximum_flow(graph, "s", "t")
    assert question.witness_from_names(flow) == [flow[u][v] for u, v in graph.edges] == [1, 2, 2]
    assert (question.source, question.sink, question.graph.edges[0]) == (0, 1, (0, 1))
    same = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    assert MaxFlow(same, "s", "t", 3) == question
    with pytest.raises(InputError, match="which is no edge"):
        question.witness_from_names({("t", "s"): 1})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MaxFlow(nx.path_graph(2), 0, 1, 1), "must be directed"),
        (lambda: DirectedHamiltonianCycle(nx.cycle_graph(3)), "must be directed"),
        (lambda: MaxFlow([("s", "t", -1)], "s", "t", 1), "the capacity of 's' → 't': must be"),
        (lambda: MaxFlow([("s", "t", 0.5)], "s", "t", 1), "must be a whole number"),
        (lambda: MaxFlow([("s", "t")], "s", "t", 1), "(tail, head, capacity)"),
        (lambda: MinCut([("s", "t", 1)], "s", "T", 1), "the sink 'T' is no vertex"),
        (lambda: MinCut([("s", "t", 1)], "s", "s", 1), "must be different"),
        (lambda: BipartiteMatching(2, 2, [(0, 2)], 1), "each numbered from 0"),
        (lambda: SubsetSum([1.5], 1), "numbers: must be a whole number"),
        (lambda: MaxCut([(0, 1)], 1, [1, 2]), "1 edges and 2 weights"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=re.escape(message)):
        call()


@pytest.mark.parametrize("end", ["partition", "hamiltonian-cycle"])
def test_3sat_reaches_these_by_a_chain_and_the_witness_comes_back(run, end):
    def solved(clauses):
        text = f"p cnf 3 {len(clauses)}\n" + "".join(f"{a} {b} {c} 0\n" for a, b, c in clauses)
        arguments = "--from", "3sat", "--to", end, "-", "--solve", "--json"
        return run("reduce", *arguments, stdin=text).json()

    every = list(product((1, -1), (2, -2), (3, -3)))
    assert solved(every[:5] + every[6:])["witness"] == [1, -2, 3]
    no = solved(every)
    assert (no["answer"], no["exact"], len(no["chain"])) == (False, True, 2)


@pytest.mark.parametrize(
    ("problem", "name", "text", "size", "witness"),
    [
        (SubsetSum, "n.csv", "3,5\n7;9 # odd\n", 16, [2, 3]),
        (Partition, "n.txt", "[1, 5, 4]", None, [1]),
        (DirectedHamiltonianCycle, "g.csv", "to,from\nc,a\nb,c\na,b\n", None, ["a", "c", "b"]),
        (DirectedHamiltonianCycle, "g.gr", "p sp 3 3\na 1 3\na 3 2\na 2 1", None, [1, 3, 2]),
        (MinCut, "p.max", "p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 4\n", 4, [1, 2]),
    ],
)
def test_their_files(tmp_path, problem, name, text, size, witness):
    (tmp_path / name).write_text(text)
    question = read_question(problem, tmp_path / name, size=size, note=print)
    assert question.named(next(question.witnesses())) == witness


@pytest.mark.parametrize(
    ("problem", "text", "message"),
    [
        (Partition, "1,200\n300\n", "may be one number or several"),
        (Partition, "1\n2.5\n", "line 2: expected a whole number"),
        (DirectedHamiltonianCycle, "a -- b\n", "an edge with no direction"),
    ],
)
def test_a_doubtful_file_is_refused(tmp_path, problem, text, message):
    (tmp_path / "file").write_text(text)
    with pytest.raises(InputError, match=message):
        read_question(problem, tmp_path / "file")


def test_one_property_agrees_with_brute_force_and_states_its_goal(run):
    reduction, problem = get("3d-matching-one-property"), reductions.ThreeDimensionalMatching
    for source in islice(problem.of_order(3), 25):
        best = reductions.solve(reduction, source)
        assert best.answer == any(source.witnesses())
    result = run("reduce", reduction.name, "-", stdin="3 6\n1 3 6\n1 4 6\n2 3 5\n")
    assert "a ranking is worth 12 or more" in result.stderr


def test_variables_are_drawn_in_a_row_with_the_clauses_below():
    gadget = get("3sat-to-colouring").encode(ThreeSatisfiability([[1, -2, 3], [-1, 2]]))
    svg, _ = drawing(gadget, None)
    places = re.findall(r'<text class="" x="(.*?)" y="(.*?)">(.*?)<', svg)
    at = {name: (float(x), float(y)) for x, y, name in places}
    literals = [at[name] for name in ("x1", "¬x1", "x2", "¬x2", "x3", "¬x3")]
    (row,) = {y for _, y in literals}
    assert literals == sorted(literals)
    assert all(at[name][1] < row for name in "TFN")
    assert all(y > row for name, (_, y) in at.items() if name[0].isdigit())
