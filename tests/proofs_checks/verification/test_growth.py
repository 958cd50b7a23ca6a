"""An `encode` that is right on every source, and is no polynomial reduction, never passes."""

import os
import time
from dataclasses import replace
from itertools import product

import pytest
import z3

import reductions
from proofs_checks import verify_reduction
from proofs_checks.verification import shrinking
from proofs_checks.verification.growth import Growth, Rung
from reductions import Clique, IndependentSet, Reduction, Satisfiability, ThreeSatisfiability

QUICK = {"up_to": 2, "cases": 3, "isolated": False}  # a worker takes a second to start


def by_brute_force(source):
    return next(source.witnesses(), None) is not None


def by_z3(formula):
    solver = z3.Solver()
    for clause in formula.clauses:
        solver.add(z3.Or([z3.Bool(abs(x)) == (x > 0) for x in clause]))
    return solver.check() == z3.sat


def by_branching(formula):
    def holds(clauses):
        shortest = min(clauses, key=len, default=None)
        return shortest is None or any(
            holds([[y for y in clause if y != -x] for clause in clauses if x not in clause])
            for x in shortest
        )

    return holds(formula.clauses)


def cheat(decide, padding=lambda formula: [], **options):
    def encode(formula):
        return ThreeSatisfiability(padding(formula) + [[1], [-1]][: 1 + (not decide(formula))])

    return Reduction("cheat", Satisfiability, encode, target=ThreeSatisfiability, **options)


def a_copy_made_true(formula):
    return [[1, *clause[:2]] for clause in formula.clauses]


def every_falsifying_row(formula):
    """A clause against each assignment that is no model."""
    rows = product(*((x, -x) for x in range(1, formula.variables + 1)))
    return Satisfiability([[-x for x in row] for row in rows if formula.witness_fault(row)])


def fixed_clique(source):
    return Clique([(0, 1)], 2 if by_brute_force(source) else 3)


@pytest.mark.parametrize(
    ("reduction", "reason"),
    [
        (cheat(by_z3), "its target takes hardly more bytes"),
        (cheat(by_branching, a_copy_made_true), "the time of encode does not look polynomial"),
        (cheat(by_z3, precondition=lambda f: f.variables < 9), "no more than two different"),
        (Reduction("rows", Satisfiability, every_falsifying_row, target=Satisfiability), "polynom"),
        (Reduction("fixed", IndependentSet, fixed_clique, target=Clique), "encode"),
    ],
)
def test_solving_the_source_is_undecided(reduction, reason):
    verdict = verify_reduction(reduction, **QUICK)
    assert (verdict.status, verdict.counterexample) == ("unknown", None)
    assert reason in verdict.message
    assert verdict.passed == verdict.planned - 1


def test_by_default_growth_is_measured_in_a_worker():
    here, good = os.getpid(), reductions.get("independent-set-to-clique")

    def encode(source):
        return good.encode(source) if os.getpid() == here else Clique([], 0)

    verdict = verify_reduction(replace(good, encode=encode), up_to=2, cases=3)
    assert "hardly more bytes" in verdict.growth_doubt


def test_time_spent_waiting_is_not_growth():
    """On a busy machine the clock on the wall jumps like this."""
    good = reductions.get("independent-set-to-clique")

    def encode(source):
        time.sleep(0.5 * (source.graph.vertices == 32))
        return good.encode(source)

    assert verify_reduction(replace(good, encode=encode), **QUICK).growth_scale > 32


@pytest.mark.parametrize(
    ("seconds", "is_steep"),
    [
        (lambda n: 1e-6 * n**4, False),
        (lambda n: 1e-6 * 1.5**n, True),
        (lambda n: 1e-40 * 4**n, False),
    ],
)
def test_a_polynomial_is_told_from_an_exponential_and_noise_from_both(seconds, is_steep):
    assert Growth([Rung(n, 100 * n, seconds(n)) for n in (11, 16, 23, 32)]).is_steep == is_steep


def test_a_fault_that_needs_a_large_source_shows_on_a_planted_one(monkeypatch):
    monkeypatch.setattr(shrinking, "_PLANTED_SECONDS", 0.2)
    good = reductions.get("independent-set-to-vertex-cover")
    late = replace(good, backward=lambda source, cover: good.backward(source, cover[:20]))
    found = verify_reduction(late, **QUICK).counterexample
    assert (found.check, len(found.target_witness) > 20) == ("backward", True)
