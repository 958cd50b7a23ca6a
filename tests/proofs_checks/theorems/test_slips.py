"""Honest slips in writing a proof. None may prove anything, or stop the other checks."""

from dataclasses import replace
from fractions import Fraction

import pytest
import z3

from fairgraph.errors import InputError
from fairgraph.limits import Deadline
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.engine.kernel import Kernel, Rejected
from proofs_checks.theorems.engine.theorem import theorem

a, b = z3.Ints("a b")
x = z3.Real("x")
f, g = (z3.Function(name, z3.IntSort(), z3.IntSort()) for name in "fg")


def claiming(formula):
    """Run a theorem whose one conclusion, for all a, b and x, is what `formula` returns."""

    def claim(proof):
        return [proof.prove("the claim", [a, b, x], formula())]

    return theorem("", "", "", example={})(claim).run()


# Each is false as it reads, and true as Python would hand it over.
DROPPED = [
    lambda: (a == a + 0) and (a < 0),
    lambda: z3.Not((a == a + 0) or (a != a)),
    lambda: z3.Implies(a in [b, b + 1], a < 0),
    lambda: z3.Implies(a in {b, b + 1}, a < 0),
    lambda: z3.Implies(a in range(3), a < 0),
    lambda: a == a + 0 == b,
    lambda: z3.And(a == a, not a == b),  # noqa: SIM201
    lambda: a < 0 if a == b else a == a,
    lambda: all([a == a]) and z3.BoolVal(True),
    lambda: z3.Implies([a] == [b], a < 0),
    lambda: z3.Implies(f == g, a < 0),
    lambda: z3.Implies(x == 1 / 3, 3 * x < 1),
]


@pytest.mark.parametrize("formula", DROPPED)
def test_python_cannot_change_a_formula_in_silence(formula):
    outcome = claiming(formula)
    assert outcome.status == "unknown"
    assert "Miswritten" in outcome.detail
    assert "(test_slips.py, line" in outcome.detail


def test_nor_in_a_check_of_another_kind():
    def lemma(judge):
        judge.implies(a > 0, then=(a == a + 0) and (a < 0))

    assert "Miswritten" in declare("symbolic", "", "")(lemma).run().detail


def test_z3_is_as_ever_outside_a_check():
    claiming(DROPPED[0])
    assert (bool(a == a), bool(a == b), a in {a}) == (True, False, True)


@pytest.mark.parametrize(
    ("formula", "holds"),
    [
        (lambda: a * Fraction(1, 2) * 2 == a, True),
        (lambda: a != Fraction(1, 2), True),
        (lambda: z3.Implies(x == Fraction(1, 3), 3 * x == 1), True),
        (lambda: x / 2 + x * 0.5 == x, True),
        (lambda: z3.Sum([a, 0.5]) > a, True),
        (lambda: z3.Sum([a, 0.5]) == a, False),
        (lambda: z3.Implies(a <= Fraction(-1, 2), a <= -2), False),
    ],
)
def test_a_fraction_keeps_its_value(formula, holds):
    outcome = claiming(formula)
    assert outcome.holds == holds, outcome.detail
    assert outcome.step == (None if holds else "the claim")


def test_a_fraction_cannot_stand_for_an_integer():
    def half(proof):
        whole = proof.prove("no integer is a half", [a], 2 * a != 1)
        return [proof.prove("absurd", [], z3.BoolVal(False), whole(Fraction(1, 2)))]

    assert "cannot stand for a" in theorem("", "", "", example={})(half).run().detail


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (lambda: z3.If(a > 0, Fraction(1, 2), 0) >= 0, "Z3Exception"),
        (lambda: {}["missing"], "KeyError"),
        (lambda: True, "not a formula"),
        (lambda: a + 1, "not a formula"),
    ],
)
def test_an_error_in_a_proof_leaves_it_undecided(formula, cause):
    outcome = claiming(formula)
    assert outcome.status == "unknown"
    assert cause in outcome.detail


def test_a_term_of_another_context_is_refused():
    kernel, elsewhere = Kernel(Judge(Deadline()).unsatisfiable), z3.Context()
    fact, theirs = kernel.prove("", [a], a + 0 == a, []), z3.Int("a", elsewhere)
    for attempt in [
        lambda: kernel.declare(theirs.decl()),
        lambda: kernel.assume("", [], theirs == 0),
        lambda: kernel.assume("", [theirs], a == 0),
        lambda: kernel.define("f", [theirs], theirs),
        lambda: kernel.prove("", [a], a == a, [fact(theirs)]),
        lambda: kernel.induct("", [a], a == a, [], theirs),
    ]:
        with pytest.raises(Rejected, match="another context"):
            attempt()


def test_only_the_kernel_gives_the_kind_induction():
    def trivial(judge):
        judge.expect(True, "")

    for kind in ("induction", "Induction", "proof"):
        with pytest.raises(InputError, match="under @theorem"):
            declare(kind, "", "")
    relabelled = replace(declare("bounded", "", "")(trivial), kind="induction")
    assert relabelled.run().status == "unknown"
