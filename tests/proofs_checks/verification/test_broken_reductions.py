"""Each reduction holds, and each plausible slip in it is caught and laid to the right direction."""

from dataclasses import replace
from itertools import permutations
from pathlib import Path
from runpy import run_path

import pytest

import fairgraph
import reductions
from fairgraph import Instance, Property, Solution
from fairgraph.errors import InternalError
from proofs_checks import verify_reduction
from proofs_checks.verification import judges
from reductions import Hypergraph, IndependentSet, Satisfiability, Size, feasibility_instance

LITERALS = Path(__file__).parents[3] / "docs" / "examples" / "reductions" / "literals.py"


def with_properties(change):
    """Break `encode` by changing its list of properties."""

    def broken(reduction):
        def encode(source):
            instance = reduction.encode(source)
            return Instance(instance.weights, change(list(instance.properties), instance.positions))

        return replace(reduction, encode=encode)

    return broken


def with_upper(change):
    return with_properties(
        lambda groups, n: [Property(g.name, g.items, upper=change(g.upper, n)) for g in groups]
    )


def with_result(role, change):
    def broken(reduction):
        original = getattr(reduction, role)
        return replace(reduction, **{role: lambda s, given: change(original(s, given))})

    return broken


def with_map(**maps):
    return lambda reduction: replace(reduction, **maps)


def with_source(change):
    return lambda reduction: replace(reduction, encode=lambda s: reduction.encode(change(s)))


def with_weights(score, discount):
    def broken(reduction):
        def encode(source):
            instance = reduction.encode(source)
            scores = [score(item < len(source.hypergraph.edges)) for item in range(instance.items)]
            factors = [discount(position) for position in range(instance.positions)]
            return Instance.from_scores(
                scores, instance.positions, discount=factors, properties=instance.properties
            )

        return replace(reduction, encode=encode)

    return broken


def releases_moved(by):
    def moved(upper, n):
        return {k + by: 0 for k, bound in upper.items() if not bound and 0 < k + by < n} | {n: 1}

    return with_upper(moved)


def without_signs(formula):
    return Satisfiability([list(map(abs, c)) for c in formula.clauses], formula.variables)


ALLOWS_TWO = with_upper(lambda upper, n: {k: 2 * bound for k, bound in upper.items()})
ALLOWS_NONE = with_upper(lambda upper, n: dict.fromkeys(upper, 0))
BOUNDS_THE_TOP_ONLY = with_upper(lambda upper, n: {1: 1} if upper else None)
FORGETS_THE_LAST = with_properties(lambda groups, n: groups[:-1])
COUNTS_FROM_ONE = with_result("backward", lambda witness: [number + 1 for number in witness])
DROPS_ONE = with_result("forward", lambda ranking: ranking[1:])
ASKS_FOR_MORE = with_source(lambda source: replace(source, size=source.size + 1))

SLIPS = {
    "hypergraph-matching": [
        (ALLOWS_TWO, "answer", "backward"),
        (ALLOWS_NONE, "answer", "forward"),
        (BOUNDS_THE_TOP_ONLY, "answer", "backward"),
        (FORGETS_THE_LAST, "answer", "backward"),
        (ASKS_FOR_MORE, "answer", "forward"),
        (COUNTS_FROM_ONE, "backward", "backward"),
        (DROPS_ONE, "forward", "forward"),
    ],
    "max-hypergraph-matching": [
        (ALLOWS_TWO, "value", "backward"),
        (ALLOWS_NONE, "value", "forward"),
        (with_weights(lambda proper: 1, lambda position: 1), "value", "backward"),
        (with_weights(int, lambda position: 1 / 2**position), "value", "forward"),
        (with_map(forward=lambda source, matching: matching), "forward", "forward"),
        (with_map(backward=lambda source, ranking: ranking), "backward", "backward"),
        (with_map(backward=lambda source, ranking: []), "backward", "backward"),
    ],
    "independent-set": [
        (ALLOWS_TWO, "answer", "backward"),
        (with_upper(lambda upper, n: {n: 1}), "answer", "forward"),
        (with_upper(lambda upper, n: None if upper else {n: 1}), "answer", "forward"),
        (BOUNDS_THE_TOP_ONLY, "answer", "backward"),
        (FORGETS_THE_LAST, "answer", "backward"),
        (with_map(backward=lambda s, r: r if r == sorted(r) else []), "backward", "backward"),
        (with_map(backward=lambda s, r: r if r != sorted(r) else []), "backward", "backward"),
        (with_properties(lambda groups, n: [g for g in groups if g.upper]), "promise", None),
        (
            with_map(size=lambda source: Size(source.graph.vertices, source.size, 0, 0)),
            "size",
            None,
        ),
    ],
    "clique-violation": [
        (with_map(backward=lambda source, ranking: ranking), "backward", "backward"),
        (with_map(backward=lambda source, ranking: ranking[:1]), "backward", "backward"),
        (with_source(lambda s: replace(s, violation=s.violation + 1)), "answer", "backward"),
        (ALLOWS_NONE, "answer", "forward"),
        (ALLOWS_TWO, "answer", "backward"),
    ],
    "sat": [
        (releases_moved(-1), "backward", "backward"),
        (releases_moved(+1), "answer", "forward"),
        (with_upper(lambda upper, n: {n: 1}), "backward", "backward"),
        (with_source(without_signs), "forward", "forward"),
        (with_source(lambda s: Satisfiability(filter(None, s.clauses))), "answer", "backward"),
        (with_result("forward", sorted), "forward", "forward"),
        (with_result("backward", lambda true: [-x for x in true]), "backward", "backward"),
    ],
}


@pytest.mark.parametrize("name", reductions.NAMES)
def test_the_built_in_reductions_hold(monkeypatch, name):
    monkeypatch.setattr(judges, "_MAX_CELLS", 300)  # `verify` in CI takes the larger gadgets
    reduction = reductions.get(name)
    verdict = verify_reduction(name, up_to=2 if "sat" in name else 3, cases=4)
    covered = verdict.coverage
    assert (verdict.status, verdict.counterexample, verdict.drawn) == ("holds", None, 4)
    assert covered.sources == verdict.exhaustive + verdict.degenerate + 4
    assert verdict.planned == verdict.tried == verdict.passed == covered.sources + 1
    assert bool(covered.methods["milp"]) == (reduction.target is reductions.Ranking)
    assert min(covered.yes, covered.witnesses, covered.rankings, verdict.planted) > 0
    assert (covered.no > 0) == (name != "max-hypergraph-matching")
    assert (covered.within_gap > 0) == (name == "clique-violation")
    assert verdict.not_tested == []


@pytest.mark.parametrize(
    ("name", "slip", "check", "direction"),
    [(name, *slip) for name, slips in SLIPS.items() for slip in slips],
)
def test_a_slip_is_caught(name, slip, check, direction):
    verdict = verify_reduction(slip(reductions.get(name)), up_to=4, cases=0)
    found = verdict.counterexample
    assert not verdict
    assert (verdict.status, found.check, found.direction) == ("refuted", check, direction)


def test_the_counts_are_those_of_the_three_smallest_orders():
    # No vertex: K = 1. One: K = 1, 2. Two, with and without their edge: K = 1, 2, 3.
    verdict = verify_reduction("independent-set", up_to=2, cases=0)
    covered = verdict.coverage
    assert (verdict.up_to, verdict.exhaustive, covered.yes, covered.no) == (2, 9, 4, 5)
    assert (covered.witnesses, covered.rankings, covered.with_every_set) == (6, 7, 9)


def test_the_counterexample_is_the_smallest_and_real():
    found = verify_reduction(ALLOWS_TWO(reductions.get("independent-set"))).counterexample
    assert found.source == IndependentSet([(0, 1)], 2)
    assert fairgraph.check(found.instance, found.ranking).valid


def test_a_fault_beyond_the_exhaustive_range_is_drawn_and_shrunk():
    good = reductions.get("independent-set")

    def encode(source):
        instance = good.encode(source)
        if source.graph.vertices < 5:
            return instance
        return feasibility_instance(instance.items, instance.positions)

    broken = replace(good, encode=encode)
    assert verify_reduction(broken, up_to=3, cases=0)
    verdict = verify_reduction(broken, up_to=3)
    source = verdict.counterexample.source
    assert (verdict.up_to, source.graph.vertices, len(source.graph.edges)) == (3, 5, 1)


def test_the_ramsey_step_is_tried_on_rankings_that_break_bounds():
    good = reductions.get("clique-violation")

    def backward(source, ranking):
        return [] if good.encode(source).violations(ranking) else good.backward(source, ranking)

    found = verify_reduction(replace(good, backward=backward)).counterexample
    assert "within 2 times the bounds" in found.message
    assert found.instance.violations(found.ranking)


def test_a_solver_of_ours_that_is_wrong_is_no_counterexample(monkeypatch):
    monkeypatch.setattr(judges, "agreeing_methods", judges.agreeing_methods.__wrapped__)
    monkeypatch.setattr(judges.solvers, "solve", lambda *_, **__: Solution("infeasible", "dp"))
    with pytest.raises(InternalError, match="the method dp says infeasible"):
        verify_reduction("sat", up_to=1, cases=0)


def test_the_smallest_sources_are_tried_in_every_numbering():
    graphs = [len({s.graph for s in numbered(IndependentSet, order)}) for order in range(5)]
    assert graphs == [2 ** (n * (n - 1) // 2) for n in range(5)]
    # The 0/1 matrices with so many ones, and no row or column without one.
    assert [len(numbered(reductions.LargestMatching, n)) for n in range(5)] == [1, 1, 4, 24, 196]
    # x1 and x1, x1 and x2, or x2 and x1, each with 4 choices of signs, in one clause or in two;
    # less the two clauses that hold a literal twice.
    assert sum(all(s.clauses) for s in numbered(Satisfiability, 2)) == 3 * 4 * 2 - 2


def numbered(problem, order):
    return [
        each
        for source in problem.of_order(order)
        for each in set(source.renumberings(permutations))
    ]


def hyperedges_cut_to(width):
    def cut(source):
        edges = [edge[:width] for edge in source.hypergraph.edges]
        return replace(source, hypergraph=Hypergraph.numbered(source.hypergraph.vertices, edges))

    return replace(with_source(cut)(reductions.get("hypergraph-matching")), promises=(), size=None)


def test_a_slip_that_the_listed_numbering_hides_is_caught():
    # As listed, the vertices that a hyperedge shares come first.
    verdict = verify_reduction(hyperedges_cut_to(2), cases=0)
    assert verdict.counterexample.source.hypergraph.pins == 4


@pytest.mark.parametrize("width", [4, 7])
def test_a_slip_on_wide_hyperedges_is_caught(width):
    found = verify_reduction(hyperedges_cut_to(width), up_to=1).counterexample
    assert max(map(len, found.source.hypergraph.edges)) == width + 1


def test_a_slip_on_wide_clauses_is_caught():
    good = run_path(LITERALS)["reduction"]
    cut = with_source(lambda s: Satisfiability([c[:4] for c in s.clauses], s.variables))
    found = verify_reduction(cut(good), up_to=1).counterexample
    assert max(map(len, found.source.clauses)) == 5


def test_the_report_gives_the_numberings_and_the_extent_of_what_was_drawn():
    verdict = verify_reduction("hypergraph-matching", up_to=3, cases=0, seed=7)
    assert "every numbering up to size 1; above that one for each source" in str(verdict)
    assert verdict.drawn_extent is None
    good, seen = reductions.get("hypergraph-matching"), []
    spy = replace(good, encode=lambda s: seen.append(s.hypergraph.edges) or good.encode(s))
    verdict = verify_reduction(spy, up_to=0, cases=6, isolated=False)
    seen = seen[verdict.exhaustive + verdict.degenerate :][:6]
    widest = max(len(edge) for edges in seen for edge in edges)
    assert f"at most {max(map(len, seen))} hyperedges, and {widest} vertices in a" in str(verdict)
