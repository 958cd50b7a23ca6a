"""``prove FILE.py``, and the statement that it prints."""

from fractions import Fraction
from pathlib import Path

import pytest
import z3

from proofs_checks.theorems import among, given, one_if, theorem
from proofs_checks.theorems.engine.notation import Typesetter
from proofs_checks.theorems.engine.syntax import Reader

EXAMPLE = Path(__file__).parents[3] / "docs" / "examples" / "my_theorem.py"


@pytest.fixture
def changed(tmp_path):
    """A copy of the example, with one piece of its text replaced."""

    def write(old="", new=""):
        text = EXAMPLE.read_text(encoding="utf-8")
        assert old in text
        path = tmp_path / "my proof.py"
        path.write_text(text.replace(old, new, 1), encoding="utf-8")
        return path

    return write


def test_a_users_theorem_holds_whatever_it_prints(run, changed):
    path = changed("    proof.declare", "    print('debugging')\n    proof.declare")
    result = run("prove", path, "tightening", "--json")
    assert result.exit_code == 0
    built_in, own = result.json()["checks"]
    assert (built_in["formal"], own["name"], own["step"]) == (None, "sum-is-large", None)
    assert "(large) ∀ k ∈ 1..n: xₖ ≥ 1" in own["formal"]
    assert run("prove", f"{path}:sum_is_large", "--without", "large").exit_code == 1


def test_a_failed_step_names_itself_and_its_counter_model(run, changed):
    path = changed(", large(k))", ")")
    result = run("prove", path, "--json")
    (check,) = result.json()["checks"]
    assert (result.exit_code, check["holds"], check["step"]) == (1, False, "each prefix, step")
    values = check["counter_model"]
    assert Fraction(values[f"x({values['k']})"]) < 1
    printed = " ".join(run("prove", path, "--statement").stdout.split())
    assert "'each prefix, step' does not follow from what it cites (my proof.py, line" in printed
    assert f"k = {values['k']}, n = {values['n']}" in printed
    assert "Σ(k ∈ 1..K) xₖ" in printed


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("import z3", "import z3 z3", 2, "SyntaxError"),
        ('n, k = z3.Ints("n k")', "n, k = z3.Ints('n k'); n == k or n", 2, "Miswritten"),
        ("@theorem(", "dict(", 2, "has no theorem"),
        ("@theorem(", "@theorem\n@theorem(", 2, "takes strings in brackets"),
        ('without={"large"', 'without={"lrage"', 2, "lrage, not listed"),
        ("k >= 0, k <= n", "0 <= k <= n", 3, "Miswritten"),
        ("return [proof", "[proof", 3, "return a list of proved facts"),
        ("so_far(n), size", "so_far(n), n >= 0", 3, "not a fact"),
        ("so_far(n)", "so_far(n, n)", 3, "cannot stand for"),
        ("declare(n, x)", "declare(x)", 3, "n is neither known"),
        ('"x": [1, 5]', '"x": [1]', 3, "the example breaks large"),
        ('scope="all n"', 'scope="n in {1, 2, …}"', 0, "n in {1, 2, …}"),
    ],
)
def test_a_slip_is_named_with_no_traceback(run, changed, old, new, status, message):
    result = run("prove", changed(old, new))
    said = " ".join((result.stdout + result.stderr).split())
    assert (result.exit_code, "Traceback" in said) == (status, False)
    assert message in said


def test_a_missing_file_or_name_is_bad_input(run, changed, tmp_path):
    assert run("prove", tmp_path / "none.py").exit_code == 2
    assert "did you mean 'sum-is-large'" in run("prove", f"{changed()}:sum_is_larg").stderr


a, b, c, n = z3.Ints("a b c n")
p, q, r = z3.Bools("p q r")
f = z3.Function("f", z3.IntSort(), z3.IntSort())


@pytest.mark.parametrize(
    ("claim", "text"),
    [
        (a - (b - c) == a - b + c, "a − (b − c) = a − b + c"),
        ((a + b) * c != -(a * -b), "(a + b) · c ≠ −a · (−b)"),
        (a * (b % c) > a * b % c, "(a · b) mod c < a · (b mod c)"),
        ((a + 1) / 2 >= a / b, "div(a, b) ≤ ⌊(a + 1) / 2⌋"),
        (z3.Or(z3.And(p, q), z3.Not(z3.Or(q, r))), "(p ∧ q) ∨ ¬(q ∨ r)"),
        (z3.Implies(z3.Implies(p, q), p == r), "(p ⟹ q) ⟹ (p ⟺ r)"),
        (z3.Not(z3.And(a <= b, b < c)), "¬(a ≤ b < c)"),
        (z3.Or(a <= b, b < c), "a ≤ b ∨ b < c"),
        (z3.If(p, a, b) + one_if(a > 0) == 1, "(if p then a else b) + ⟦a > 0⟧ = 1"),
        (f(a + 1) == f(b), "fₐ₊₁ = f[b]"),
        (given(among(b, a), among(n, b), then=a == b), "∀ a ∈ ℤ, b ∈ 1..n: 1 ≤ a ≤ b ⟹ a = b"),
    ],
)
def test_the_notation_keeps_the_meaning(claim, text):
    def script(proof):
        proof.declare(n, f)
        return [proof.prove("it", [a, b, c, p, q, r], claim)]

    assert " ".join(theorem()(script).formal().split()).endswith(text)


def test_a_long_formula_is_broken_into_lines_and_loses_nothing():
    long = z3.And([a + each * b <= f(c - each) for each in range(2, 9)])
    claim = Reader().proposition(z3.Or(z3.Not(p), f(one_if(long)) - (a - one_if(long)) * b == 1))
    typesetter = Typesetter(["f"], [])
    lines = typesetter.lines(claim, 50)
    assert max(map(len, lines)) <= 53  # Closing brackets may stand out.
    assert "".join(lines).replace(" ", "") == typesetter.text(claim).replace(" ", "")


def test_only_a_true_sum_is_written_as_one():
    def script(proof):
        doubles = proof.define("doubles", [a], 0, lambda before: before() + before())
        from_one = proof.define("from_one", [a], 1, lambda before: before() + a)
        shifted = proof.define("shifted", [a, b], 0, lambda before: before(b + 1) + b)
        proof.define("unused", [a], a)
        return [proof.prove("it", [], doubles(1) + from_one(1) == shifted(1, 1))]

    formal = theorem()(script).formal()
    assert "Σ" not in formal
    assert "unused" not in formal
    assert "from_one(a) := if a ≤ 0 then 1 else from_one(a − 1) + a" in formal
