"""Coq accepts what we export, and refuses it when it is false. These skip without coqc."""

import shutil
from fractions import Fraction

import pytest
import z3

from proofs_checks.theorems import CHECKS, among, earlier, given, theorem
from tests.benchmarks.replay import coqc, fault

needs_coq = pytest.mark.skipif(shutil.which("coqc") is None, reason="Coq is not installed")
INT, REAL, BOOL = z3.IntSort(), z3.RealSort(), z3.BoolSort()


@needs_coq
def test_a_small_theorem_is_replayed_and_a_false_lemma_is_not(run, tmp_path):
    result = run("prove", "suffix-minima", "--coq", tmp_path, "--json")
    path = tmp_path / "suffix_minima.v"
    assert (result.exit_code, result.json()["checks"][0]["files"]) == (0, [str(path)])
    assert fault(path, len(result.json()["checks"][0]["proved"])) is None

    text, true = path.read_text(encoding="utf-8"), "tight k g <= tight (k + 1) g"
    path.write_text(text.replace(true, true.replace("<=", "<")), encoding="utf-8")
    assert true in text
    assert "Error" in coqc(path).stderr


@needs_coq
def test_coq_stops_at_the_step_that_needed_a_dropped_hypothesis(run, tmp_path):
    assert run("prove", "suffix-minima", "--without", "upper", "--coq", tmp_path).exit_code == 1
    assert "No such contradiction" in coqc(tmp_path / "suffix_minima.v").stderr


@needs_coq
def test_an_axiom_is_noticed(tmp_path):
    path = tmp_path / "cheat.v"
    path.write_text("Axiom all : 0 = 1. Theorem t : 0 = 1. exact all. Qed. Print Assumptions t.")
    assert fault(path, 1) == "it rests on all"


@theorem(example={"end": 2, "S": lambda *_: 0, "pick": lambda _: 1, "at": [True]})
def every_corner(proof):
    """What no shipped theorem may use, with a comment's marks: (* " *)."""
    a, b, last, stray = z3.Ints("a b end stray")
    x, y, same_name = z3.Reals("x y a")
    p, q = z3.Bools("p q")
    grid, marked = z3.Function("S", INT, REAL, REAL), z3.Function("at", INT, BOOL)
    pick = z3.Function("pick", BOOL, INT)
    proof.declare(last, grid, pick, marked)
    half = proof.define("half", [], Fraction(-1, 2))
    size = proof.define("size", [a, b], b, lambda before: before(before(b / 2)) + 1)
    odd = proof.define("odd", [a], False, lambda before: z3.Not(before()))
    fib = proof.define("λ", [a, p], z3.If(p, 1, 0), lambda before: before(z3.Not(p)) + before(True))
    either = proof.prove("either", [p], z3.Or(p, z3.Not(p)))
    above = proof.induct(
        "above", [a, p], fib(a, p) >= 0, earlier(a - 1, z3.Not(p)), earlier(a - 1, True)
    )
    claims = {
        "division": ([a, b], given(b == -3, then=[a == b * (a / b) + a % b, a % b < 3])),
        "a ratio": ([x, y], given(y == 2, then=x / y + x / 2 == x)),
        "between integers": ([a, x], given(x == a, x > Fraction(1, 3), then=x >= 1)),
        "one name, two sorts": ([a, same_name], given(a < same_name, then=-same_name < -a)),
        "congruence": ([a, b, x], given(a <= b, b <= a, then=grid(a, x + 0) == grid(b, x))),
        "on truth values": ([p, q], given(p == q, then=pick(z3.And(p, q)) == pick(p))),
        "a formula's if": ([a], z3.If(marked(a), marked(a + 0), z3.Distinct(a, a + 1, a - 1))),
        "a square": ([a, x], z3.And(a * a >= 0, x * x > half())),
        "unfolded": ([b], size(0, b) == b),
    }
    return [
        *(proof.prove(name, variables, claim) for name, (variables, claim) in claims.items()),
        proof.induct("parity", [a], given(a >= 0, then=odd(a) == (a % 2 == 1))),
        proof.induct(
            "down", [a], given(among(last, a), then=a < last + 1), earlier(a + 1), on=last - a
        ),
        proof.prove("strays", [], fib(1, True) >= 0, above(1, True), either(stray > 0)),
    ]


@needs_coq
def test_every_operator_and_awkward_name_is_exported(tmp_path):
    outcome = every_corner.run()
    assert outcome.holds, outcome.detail
    assert fault(every_corner.write_coq(tmp_path), len(outcome.proved)) is None


def test_two_theorems_never_share_a_file(run, tmp_path):
    def file_with(*names):
        proofs = [
            f"@theorem()\ndef {name}(proof): return proof.prove('it', [], z3.BoolVal(True))\n"
            for name in names
        ]
        path = tmp_path / "two.py"
        imports = "import z3\nfrom proofs_checks.theorems import theorem\n"
        path.write_text(imports + "".join(proofs), encoding="utf-8")
        return path

    assert run("prove", file_with("α", "β"), "--coq", tmp_path / "out").exit_code == 0
    assert len(list((tmp_path / "out").iterdir())) == 2
    assert "share a file" in run("prove", file_with("a", "A"), "--coq", tmp_path / "out").stderr


def test_the_file_has_recursions_and_inductions_and_is_always_the_same(tmp_path):
    first, second = (
        CHECKS["suffix-minima"].write_coq(tmp_path / name).read_text(encoding="utf-8")
        for name in ("first", "second")
    )
    assert first == second
    assert "Fixpoint least_of_last" in first
    assert "induction size'" in first
