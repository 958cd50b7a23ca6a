"""A verdict says no more than was tried, and one hard source does not cost the others."""

import re
from dataclasses import dataclass, replace
from itertools import combinations

import networkx as nx
import pytest

import reductions
from fairgraph import InputError
from proofs_checks import verify_reduction
from proofs_checks.verification.plan import Plan, SourceCase
from proofs_checks.verification.trial import Trial
from proofs_checks.verification.watching import Skips
from reductions import (
    Clique,
    Colouring,
    Graph,
    IndependentSet,
    IndependentSetGap,
    Matching,
    Reduction,
    Satisfiability,
    Source,
    ThreeSatisfiability,
    VertexCover,
    compose,
    get,
    subsets,
)

SMALL = {"up_to": 3, "cases": 0}
TO_GRAPH = get("3sat-to-independent-set")


def with_a_loop(graph):
    return Graph.numbered([*graph.labels, "extra"], [*graph.edges, (graph.vertices,) * 2])


@pytest.mark.parametrize("problem", [IndependentSet, VertexCover, Colouring])
def test_a_loop_that_could_change_the_answer_is_a_named_fault(problem):
    looped = Reduction("l", Clique, lambda s: problem(with_a_loop(s.graph), 1), target=problem)
    found = verify_reduction(looped, **SMALL).counterexample
    assert (found.check, "a loop at the vertex 'extra'" in found.message) == ("encode", True)


def test_a_loop_is_no_fault_where_it_changes_nothing_or_came_with_the_source():
    def encode(source):
        complement = source.graph.complement()
        loops = [(v, v) for v in range(complement.vertices)]
        return Clique(Graph.numbered(complement.labels, [*complement.edges, *loops]), source.size)

    assert verify_reduction(Reduction("l", IndependentSet, encode, target=Clique), **SMALL)
    source = IndependentSet([(0, 1), (1, 1)], 1)
    assert reductions.solve(get("independent-set-to-vertex-cover"), source).answer


@pytest.mark.parametrize(
    "source",
    [
        IndependentSet(nx.path_graph(3), 0),
        IndependentSetGap(nx.complete_graph(3), 0, 2),
        Matching([[0, 1], [1]], 0),
        VertexCover(nx.empty_graph(2), 0),
    ],
)
def test_every_built_in_reduction_takes_the_size_0(source):
    for reduction in map(get, reductions.NAMES):
        if reduction.source is type(source):
            findings = Trial(reduction, SourceCase(source, "drawn"), 30).run()
            assert (findings.faults, findings.coverage.yes) == ([], 1), reduction.name


def test_a_target_may_ask_for_nothing():
    assert list(Clique(nx.path_graph(2), 0).witnesses()) == [[]]
    assert not list(Colouring(nx.path_graph(2), 0).witnesses())


@pytest.mark.parametrize(("clauses", "untried"), [([], "no"), ([[]], "yes")])
def test_with_one_answer_untried_it_is_undecided(clauses, untried):
    constant = Reduction(
        "constant",
        Satisfiability,
        lambda formula: Satisfiability(clauses),
        target=Satisfiability,
        precondition=lambda formula: any(True for _ in formula.witnesses()) == (not clauses),
    )
    verdict = verify_reduction(constant, up_to=2, cases=0)
    assert verdict.status == "unknown"
    assert verdict.message == f"no source with the answer {untried} was tried"


def three_variables(formula):
    return all(len(set(map(abs, clause))) == 3 for clause in formula.clauses)


@pytest.mark.parametrize("seed", range(5))
def test_a_narrow_precondition_draws_both_answers(seed):
    plan = Plan(replace(TO_GRAPH, precondition=three_variables), 0, 6, seed)
    plan.choose(30, Skips())
    answers = [any(case.source.witnesses()) for case in plan.cases if case.kind == "drawn"]
    assert len(answers) == 6
    assert 2 <= answers.count(False) <= 4


def test_no_conflict_edges_are_refuted_within_the_precondition():
    def triangles(formula):
        graph = nx.disjoint_union_all([nx.Graph(), *(nx.cycle_graph(3) for _ in formula.clauses)])
        return IndependentSet(graph, len(formula.clauses))

    hasty = Reduction(
        "hasty", ThreeSatisfiability, triangles, target=IndependentSet, precondition=three_variables
    )
    found = verify_reduction(hasty, up_to=0, cases=1).counterexample
    assert (found.check, len(found.source.clauses)) == ("answer", 8)


def test_going_on_gives_each_maps_fault_apart_from_the_answers():
    good = get("independent-set-to-clique")
    lazy = replace(good, forward=lambda s, w: w[:1], backward=lambda s, w: w[:2])
    verdict = verify_reduction(lazy, keep_going=True, **SMALL)
    sizes = {check: found.source.size for check, found in verdict.faults.items()}
    assert (sizes, verdict.message) == ({"forward": 2, "backward": 3}, None)
    assert verdict.counterexample is verdict.faults["forward"]


@dataclass(frozen=True)
class Deep(Source):
    """Is n odd? Its search overflows the stack on 2, and never ends from 5 on."""

    n: int

    def witness_fault(self, witness):
        return None if self.n % 2 else "it is even"

    def possible_witnesses(self):
        while self.n >= 5:
            pass
        return self.possible_witnesses() if self.n == 2 else [[]]

    @classmethod
    def of_order(cls, order):
        yield cls(order)


def odd(source):
    return Satisfiability([] if source.n % 2 else [[]])


def test_a_source_that_overflows_the_stack_is_skipped_and_named():
    reduction = Reduction("odd", Deep, odd, target=Satisfiability)
    verdict = verify_reduction(reduction, up_to=4, cases=0)
    assert (verdict.status, verdict.exhaustive, verdict.up_to) == ("unknown", 4, 1)
    assert re.search(r"RecursionError.*Deep\(n=2\)", verdict.message)
    wrong_on_4 = replace(reduction, encode=lambda s: odd(Deep(min(s.n, 3))))
    assert verify_reduction(wrong_on_4, up_to=4, cases=0).counterexample.source == Deep(4)


def test_the_third_time_out_ends_the_run_with_what_was_covered(monkeypatch):
    monkeypatch.setattr("proofs_checks.verification.campaign.STEP_SECONDS", 0.2)
    monkeypatch.setattr(Deep, "largest_order", 20)
    verdict = verify_reduction(Reduction("odd", Deep, odd, target=Satisfiability), up_to=20)
    assert (verdict.status, len(verdict.skipped)) == ("unknown", 4)
    assert "it stopped after 3 time-outs" in verdict.message
    assert "agree on 2 yes and 2 no" in str(verdict)


OWN = """
import dataclasses, functools, os, reductions
good = reductions.get("independent-set-to-clique")
def encode(source):
    print("thinking")
    if source.size == 3:
        os._exit(7)
    return good.encode(source)
crashing = dataclasses.replace(good, encode=encode, precondition=lambda s: not s.graph.edges)
@functools.cache
def remembered(source):
    return good.encode(source)
cached = dataclasses.replace(good, encode=remembered)
def long_chain(random):
    n = random.randint(30, 40)
    clauses = [[1], *([-x, x + 1] for x in range(1, n)), [random.choice((n, -n))]]
    return reductions.ThreeSatisfiability(clauses)
def graph(random):
    return reductions.Graph.of([])
"""


@pytest.fixture
def own(tmp_path):
    (tmp_path / "own.py").write_text(OWN)
    return tmp_path / "own.py"


def test_a_crash_of_the_process_costs_one_source(run, own):
    result = run("verify", f"{own}:crashing", "--up-to", 2, "--cases", 0, "--json")
    (verdict,) = result.json()["reductions"]
    assert (result.exit_code, verdict["exhaustive"], len(verdict["skipped"])) == (3, 5, 1)
    assert "exits with status 7" in verdict["message"]
    assert result.stderr.count("thinking") == 5


def test_code_that_a_worker_cannot_load_runs_here(run, own):
    assert run("verify", f"{own}:cached", "--up-to", 2, "--cases", 0).exit_code == 0


def test_the_users_own_sources_may_be_past_brute_force(run, own, monkeypatch):
    monkeypatch.setattr("proofs_checks.verification.judges._BRUTE_CALLS", 1000)
    arguments = "verify", "sat-to-3sat", "--up-to", 0, "--cases", 4, "--in-process", "--cases-from"
    result = run(*arguments, f"{own}:long_chain")
    assert result.exit_code == 0
    assert re.search(r"4 larger sources, seed 0: at most (3\d|40) variables", result.stdout)
    result = run(*arguments, f"{own}:graph")
    assert (result.exit_code, "must return a Satisfiability(...)" in result.stderr) == (2, True)


@dataclass(frozen=True)
class Uncovered(Source):
    """Is some vertex on no edge? It only draws its sources."""

    vertices: int
    edges: tuple

    def witness_fault(self, witness):
        return "it is on an edge" if any(witness[0] in edge for edge in self.edges) else None

    def possible_witnesses(self):
        return subsets(self.vertices, [1])

    @classmethod
    def drawn(cls, random, order):
        pairs = combinations(range(order), 2)
        return cls(order, tuple(pair for pair in pairs if random.random() < 0.4))


def all_edges_cover(source):
    return reductions.SetCover(source.vertices, source.edges, len(source.edges))


FLIPPED = Reduction("cover", Uncovered, all_edges_cover, target=reductions.SetCover, flips=True)


def test_a_reduction_that_flips_the_answer():
    verdict = verify_reduction(FLIPPED, cases=5, isolated=False)
    assert (verdict.status, verdict.exhaustive, verdict.drawn) == ("holds", 0, 5 * 6)
    assert not any("map" in gap for gap in verdict.not_tested)
    assert verify_reduction(replace(FLIPPED, flips=False), cases=5).status == "refuted"
    stingy = replace(FLIPPED, encode=lambda s: reductions.SetCover(s.vertices, s.edges, 1))
    assert "a no of the target must give a yes of the source" in str(verify_reduction(stingy))
    answers = [reductions.solve(FLIPPED, Uncovered(n, ((0, 1),))).answer for n in (2, 3)]
    assert answers == [False, True]


def test_flips_in_a_chain_and_with_maps():
    def keep(source):
        return source

    once = Reduction("once", Clique, keep, target=Clique, flips=True)
    to_clique = get("independent-set-to-clique")
    assert (compose(to_clique, once).flips, compose(once, once).flips) == (True, False)
    with pytest.raises(InputError, match="leave out forward and backward"):
        replace(to_clique, flips=True)
