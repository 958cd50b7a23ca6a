"""The reductions, judged by networkx, truth tables and enumeration rather than by the verifier."""

import dataclasses
from itertools import combinations, permutations, product
from random import Random

import igraph
import networkx as nx
import pytest

import fairgraph
import reductions
from fairgraph import InputError
from reductions import (
    Graph,
    IndependentSet,
    IndependentSetGap,
    LargestMatching,
    Matching,
    Satisfiability,
    Size,
)


def answer(name, source, **options):
    return reductions.solve(reductions.get(name), source, **options)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("method", ["auto", "milp"])
def test_independent_set_is_yes_at_the_optimum_and_no_above(seed, method):
    graph = nx.gnp_random_graph(12, 0.35, seed=seed)
    _, best = nx.max_weight_clique(nx.complement(graph), weight=None)
    found = answer("independent-set", IndependentSet(graph, best), method=method)
    assert len(found.witness) == best
    assert not graph.subgraph(found.witness).edges
    assert answer("independent-set", IndependentSet(graph, best + 1), method=method).answer is False


@pytest.mark.parametrize("seed", range(5))
def test_matchings_of_a_graph_agree_with_the_blossom_algorithm(seed):
    graph = nx.gnm_random_graph(11, 13, seed=seed)
    edges, best = list(graph.edges), len(nx.max_weight_matching(graph))
    found = answer("max-hypergraph-matching", LargestMatching(edges))
    assert len(found.witness) == found.solution.value == best
    assert nx.is_matching(graph, {edges[index] for index in found.witness})
    assert answer("hypergraph-matching", Matching(edges, best)).answer is True
    assert answer("hypergraph-matching", Matching(edges, best + 1)).answer is False


def test_sat_agrees_with_truth_tables():
    random, answers = Random(5), []
    for _ in range(40):
        clauses = [
            [random.choice((1, -1)) * random.randint(1, 3) for _ in range(random.randint(1, 3))]
            for _ in range(random.randint(3, 8))
        ]
        models = [
            list(literals)
            for literals in product((1, -1), (2, -2), (3, -3))
            if all(set(clause) & set(literals) for clause in clauses)
        ]
        found = answer("sat", Satisfiability(clauses, 3), method="milp")
        assert found.witness in models if models else found.answer is False
        assert found.instance.delta == 2
        answers.append(found.answer)
    assert min(answers.count(True), answers.count(False)) >= 8


def test_sat_with_no_clause_or_an_empty_one():
    assert answer("sat", Satisfiability([], variables=2)).witness == [-1, -2]
    assert answer("sat", Satisfiability([[1], []])).answer is False


def test_the_ramsey_step_keeps_its_promise_on_every_graph_of_the_atlas():
    for graph in nx.graph_atlas_g()[1:]:
        largest_clique = max(map(len, nx.find_cliques(graph)))
        found = reductions.ramsey_independent_set(Graph.of(graph), graph)
        assert len(set(found)) >= reductions.ramsey_size(len(graph), largest_clique)
        assert not graph.subgraph(found).edges


def test_a_ranking_that_breaks_bounds_by_the_factor_still_gives_an_independent_set():
    graph = nx.complete_multipartite_graph(5, 5, 1)
    source, reduction = IndependentSetGap(graph, 10, 2), reductions.get("clique-violation")
    instance, ranking = reduction.encode(source), list(range(10))
    assert {violation.count for violation in instance.violations(ranking)} == {2}
    assert not reductions.relaxed(instance, 2).violations(ranking)
    found = reduction.backward(source, ranking)
    assert len(found) >= source.promised_size == 4
    assert not graph.subgraph(found).edges


@pytest.mark.parametrize("factor", [1, 2, 3, 4])
def test_the_gap_gadget_has_a_property_for_each_clique(factor):
    graph = nx.gnp_random_graph(11, 0.7, seed=factor)
    instance = reductions.get("clique-violation").encode(IndependentSetGap(graph, 3, factor))
    cliques = [sorted(c) for c in nx.enumerate_all_cliques(graph) if len(c) == factor + 1]
    assert [group.items.tolist() for group in instance.properties] == sorted(cliques) != []


def test_graphs_keep_their_own_names():
    edges = [("ann", "bo"), ("bo", "cy")]
    for graph in (
        edges,
        nx.Graph(edges),
        nx.MultiDiGraph(edges * 2),
        igraph.Graph.TupleList(edges),
    ):
        assert answer("independent-set", IndependentSet(graph, 2)).witness == ["ann", "cy"]
    isolated = igraph.Graph(4, [(0, 1), (1, 2)])
    assert answer("independent-set", IndependentSet(isolated, 3)).witness == [0, 2, 3]


def test_a_size_past_the_items_is_the_answer_no():
    assert answer("independent-set", IndependentSet([(0, 1)], 10**30)).answer is False
    assert answer("hypergraph-matching", Matching([], 1)).answer is False


def test_an_instance_survives_its_file():
    instance = reductions.get("sat").encode(Satisfiability([[1, -2], [2]]))
    assert fairgraph.Instance.from_dict(instance.to_dict()) == instance
    assert Size.of(instance) == (18, 9, 18, 36)


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("independent-set", lambda: IndependentSet(nx.empty_graph(2000), 3)),
        ("clique-violation", lambda: IndependentSetGap(nx.complete_graph(60), 3, 6)),
        ("clique-violation", lambda: IndependentSetGap(nx.turan_graph(60, 20), 3, 20)),
        ("sat", lambda: Satisfiability([[1, 2, 3]] * 30_000)),
    ],
)
def test_a_huge_gadget_is_refused(name, source):
    with pytest.raises(InputError, match="too large to build"):
        reductions.get(name).encode(source())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reductions.get("independant-set"), "did you mean 'independent-set'"),
        (lambda: reductions.get("sat").encode([[1]]), r"made with Satisfiability\("),
        (lambda: answer("sat", Satisfiability([[1]]), method="approx"), "may break bounds"),
        (lambda: reductions.solve("sat", Satisfiability([[1]])), "takes a Reduction"),
        (lambda: IndependentSet([(0, 1, 2)], 1), "two ends"),
        (lambda: IndependentSet([(0, 1)], -1), "size: must be a whole number"),
        (lambda: Matching(["abc"], 1), "must be a list or a set"),
        (lambda: Satisfiability([[1, 0]]), "other than 0"),
        (lambda: dataclasses.replace(reductions.get("sat"), encode=3), "must be a function"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_false_witness_is_never_passed_on():
    faulty = dataclasses.replace(reductions.get("independent-set"), backward=lambda s, r: [0, 1])
    with pytest.raises(InputError, match="vertices 0 and 1 are adjacent"):
        reductions.solve(faulty, IndependentSet([(0, 1), (1, 2)], 2))


def test_the_small_graphs_and_hypergraphs_are_as_many_as_the_oeis_counts():
    graphs = [len({s.graph for s in IndependentSet.of_order(order)}) for order in range(8)]
    assert graphs == [1, 1, 2, 4, 11, 34, 156, 1044]  # A000088
    hypergraphs = [len(list(LargestMatching.of_order(order))) for order in range(8)]
    assert hypergraphs == [1, 1, 3, 6, 16, 34, 90, 211]  # A049311


def test_the_small_formulas_leave_none_out():
    def shape(clauses):
        return min(
            tuple(
                sorted(
                    tuple(sorted(names[abs(x) - 1] * (1 if x > 0 else -1) for x in clause))
                    for clause in clauses
                )
            )
            for names in permutations((1, 2, 3))
        )

    literals = (1, -1, 2, -2, 3, -3)
    every = {
        shape(clauses)
        for lengths in ([3], [2, 1], [1, 1, 1])
        for clauses in product(*(combinations(literals, length) for length in lengths))
    }
    listed = [shape(s.clauses) for s in Satisfiability.of_order(3) if all(s.clauses)]
    assert sorted(listed) == sorted(every)
