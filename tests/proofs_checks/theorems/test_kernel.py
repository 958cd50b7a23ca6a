"""What a sceptic would try: false theorems, bad definitions, bad inductions and forged facts."""

import pytest
import z3

from fairgraph.limits import Deadline
from proofs_checks.theorems.engine import judge as judge_module
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.engine.kernel import Citation, Fact, Kernel, Rejected, earlier
from proofs_checks.theorems.engine.proof import Proof, among, given
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.engine.theorem import theorem

INT, FALSE = z3.IntSort(), z3.BoolVal(False)
j, k, n = z3.Ints("j k n")
x = z3.Real("x")
f, a = z3.Function("f", INT, INT), z3.Function("a", INT, INT)


@pytest.fixture
def kernel():
    return Kernel(Judge(Deadline()).unsatisfiable)


def test_a_true_induction_passes_and_records_its_hypotheses(kernel):
    kernel.declare(a)
    positive, _ = kernel.assume("positive", [k], a(k) > 0), kernel.assume("idle", [], a(0) == 1)
    total = kernel.define("f", [k], z3.IntVal(0), f(k - 1) + a(k))
    fact = kernel.induct("", [k], f(k) >= k, [total(k), positive(k), earlier(k - 1)], k)
    assert fact.rests_on == {"positive"}
    assert kernel.prove("", [], f(5) > 4, [fact(5)]).rests_on == {"positive"}


@pytest.mark.parametrize(
    ("formula", "hypothesis", "measure", "step"),
    [
        (f(k) == k + 1, k - 1, k, "base"),
        (f(k) <= 100, k - 1, k, "step"),
        (f(k) == k, k - 1, k, "base"),  # true from 0 on, but not below
        (f(k) <= 0, k, k, "step"),  # assumes itself
        (f(k) <= 0, k + 1, k, "step"),  # assumes what comes later
        (FALSE, k - 1, k, "base"),
        (FALSE, k - 1, k * k + 1, "step"),  # has no base, and the measure does not always fall
        (FALSE, k - 1, z3.IntVal(1), "step"),
        (f(k) <= 0, k + 1, -k, "base"),
    ],
)
def test_a_false_induction_is_rejected(kernel, formula, hypothesis, measure, step):
    counts = kernel.define("f", [k], z3.IntVal(0), f(k - 1) + 1)
    by = [counts(k), counts(k + 1), earlier(hypothesis)]
    with pytest.raises(Rejected, match=f"{step}' does not follow"):
        kernel.induct("false", [k], formula, by, measure)


def test_an_induction_cannot_descend_for_ever_through_the_reals(kernel):
    with pytest.raises(Rejected, match="needs an integer"):
        kernel.induct("", [x], x <= 0, [earlier(x / 2)], x)
    with pytest.raises(Rejected):
        kernel.induct("", [k], k <= 0, [earlier(z3.ToReal(k) * 0.5)], k)


def test_the_induction_hypothesis_cannot_be_used_elsewhere(kernel):
    with pytest.raises(Rejected, match="has not proved"):
        kernel.prove("", [k], FALSE, [earlier(k - 1)])


def test_a_variable_cannot_be_free_in_a_hypothesis_or_a_definition(kernel):
    """With "k = 0" in force, a step would be vacuous, and every k would be 0."""
    with pytest.raises(Rejected, match="k is neither known"):
        kernel.assume("zero", [], k == 0)
    with pytest.raises(Rejected, match="k is neither known"):
        kernel.define("f", [j], k)
    with pytest.raises(Rejected, match="k is neither known"):
        kernel.define("f", [j], j, f(j - 1) + k)
    with pytest.raises(Rejected, match="j is neither known"):
        kernel.induct("", [k], k >= k, [], j)


def test_a_parameter_cannot_become_a_variable(kernel):
    kernel.declare(k.decl())
    zero = kernel.assume("zero", [], k == 0)
    with pytest.raises(Rejected, match="k is fixed"):
        kernel.induct("", [k], k == 0, [zero()], k)
    with pytest.raises(Rejected, match="k is fixed"):
        kernel.prove("", [k], k == 0, [zero()])


@pytest.mark.parametrize("variables", [[k, k], [k + 1], [z3.IntVal(0)], [a(k)], [z3.BoolVal(True)]])
def test_variables_are_distinct_symbols(kernel, variables):
    with pytest.raises(Rejected):
        kernel.define("f", variables, z3.IntVal(0))


@pytest.mark.parametrize(
    ("body", "step"),
    [
        (f(k) + 1, None),
        (f(k - 1) + 1, None),
        (f(k - 1) + 1, k),
        (k, f(k) + 1),
        (k, f(k + 1) + 1),
        (k, f(f(k - 1)) + 1),
        (k, z3.If(k > 3, f(k - 1), f(2) + 1)),
        (k, a(k)),  # the way to a circle of two
        (k, z3.ToReal(f(k - 1)) + 0.5),
    ],
)
def test_a_circular_definition_is_rejected(kernel, body, step):
    with pytest.raises(Rejected):
        kernel.define("f", [k], body, step)


def test_a_name_is_defined_once(kernel):
    kernel.declare(a)
    kernel.define("f", [k], k)
    for name, variables in [("f", [k]), ("f", [k, j]), ("a", [k])]:
        with pytest.raises(Rejected, match="is taken"):
            kernel.define(name, variables, k + 1)
    with pytest.raises(Rejected, match="is taken"):
        kernel.declare(f)
    with pytest.raises(Rejected, match="neither known"):  # the same name, at another sort
        kernel.assume("", [x], z3.Function("f", z3.RealSort(), INT)(x) == 0)


def test_a_forged_fact_is_rejected(kernel):
    true = kernel.prove("true", [], z3.BoolVal(True), [])
    false = kernel.assume("absurd", [], FALSE)
    foreign = Kernel(lambda *_: True).prove("", [], FALSE, [])
    forgeries = [Fact("", (), FALSE, frozenset()), true._replace(formula=FALSE), foreign]
    for forged in [*forgeries, false._replace(rests_on=frozenset())]:
        with pytest.raises(Rejected, match="has not proved"):
            kernel.prove("", [], FALSE, [Citation(forged, ())])
    with pytest.raises(AttributeError):
        object.__setattr__(true, "formula", FALSE)


def test_a_citation_must_fit_the_variables(kernel):
    whole = kernel.prove("", [k], 2 * k != 1, [])
    for terms in [(), (k, k), (z3.RealVal("1/2"),), (x,)]:
        with pytest.raises(Rejected):
            kernel.prove("", [x], FALSE, [whole(*terms)])


def test_substitution_is_simultaneous(kernel):
    kernel.declare(a)
    rising = kernel.assume("", [j, k], z3.Implies(j < k, a(j) < a(k)))
    kernel.prove("", [j, k], z3.Implies(k < j, a(k) < a(j)), [rising(k, j)])


def test_nothing_but_logic_and_arithmetic_gets_in(kernel):
    loop = z3.RecFunction("loop", INT, INT)
    z3.RecAddDefinition(loop, [k], loop(k) + 1)
    same = kernel.prove("", [k], k + 0 == k, [])
    for attempt in [
        lambda: kernel.prove("", [], loop(0) == 7, []),
        lambda: kernel.prove("", [], FALSE, [same(loop(0))]),
        lambda: kernel.declare(loop),
        lambda: kernel.assume("", [], z3.Exists([k], k > 0)),
        lambda: kernel.assume("", [], z3.Var(0, INT) > 0),
    ]:
        with pytest.raises(Rejected):
            attempt()


def test_every_means_every():
    proof = Proof(Judge(Deadline()))
    proof.declare(n, a)
    every = Every(proof, "positive", [(k, n)], a(k) > 0)
    but_the_last = proof.assume("most", [k], given(among(n - 1, k), then=a(k) > 0))
    with pytest.raises(Rejected):
        every.show("", z3.BoolVal(True), but_the_last)
    every.show("", a(n) > 0, but_the_last)
    with pytest.raises(Rejected):
        proof.prove("", [], given(every.holds(), then=a(n + 1) > 0), every.each(n + 1))


def positive_sum(proof, *, least=1):
    proof.declare(n, a)
    positive = proof.assume("positive", [k], given(among(n, k), then=a(k) >= 1))
    total = proof.sum("total", [k], a(k))
    return [proof.induct("it adds up", [k], given(k <= n, then=total(k) >= least * k), positive)]


def contradictory(proof):
    proof.declare(n, a)
    low = proof.assume("positive", [k], given(among(n, k), then=a(k) >= 1))
    high = proof.assume("positive", [], z3.And(n >= 2, a(2) <= 0))
    return [proof.prove("anything", [], FALSE, low(2), high)]


def contradictory_far_away(proof):
    proof.declare(n, a)
    absurd = proof.assume("positive", [k], k != 1000)
    return [proof.prove("n is 2", [], n == 2, absurd(1000))]


def assumed_on_the_quiet(proof):
    proof.declare(n, a)
    return [proof.prove("n is 2", [], n == 2, proof.kernel.assume("positive", [], FALSE))]


def variable_declared_later(proof):
    proof.declare(n, a)
    absurd = proof.assume("positive", [k], k != 1000)
    proof.declare(k)
    return [proof.prove("n is 2", [], n == 2, absurd(1000))]


def with_an_idle_size(proof):
    proof.declare(j)
    return contradictory_far_away(proof)


def three_different_bits(proof):
    proof.declare(n, *(bits := z3.BitVecs("u v w", 1)))
    return [proof.prove("n is 2", [], n == 2, proof.assume("positive", [], z3.Distinct(*bits)))]


def outcome(script, hypotheses="positive", dropped=(), **options):
    options = {"example": {"n": 2, "a": [1, 5]}} | options
    return theorem("1", "", hypotheses, **options)(script).run(without=dropped)


def test_a_theorem_holds_and_says_what_it_rests_on():
    result = outcome(positive_sum, cited={"positive": "a classical fact"})
    assert (result.status, result.proved) == ("holds", {"it adds up": ("positive",)})
    assert "takes as given a classical fact" in result.check.scope()


@pytest.mark.parametrize(
    ("script", "options", "detail"),
    [
        (lambda proof: positive_sum(proof, least=2), {}, "does not follow"),
        (lambda proof: [], {}, "does not come from the kernel"),
        (lambda proof: [Fact("", (), FALSE, frozenset({"positive"}))], {}, "does not come from"),
        (positive_sum, {"hypotheses": ""}, "differ in positive"),
        (positive_sum, {"hypotheses": "positive idle"}, "differ in idle"),
        (positive_sum, {"example": {"n": 2, "a": [1, 0]}}, "breaks positive at (2,)"),
        (positive_sum, {"example": {"n": 2}}, "differ in a"),
        (positive_sum, {"example": {"n": 2, "a": [1, 1.5]}}, "the value 1.5"),
        (contradictory, {}, "the example breaks positive"),
        (assumed_on_the_quiet, {}, "the example breaks positive"),
        (contradictory_far_away, {}, "must bound each of its variables"),
        (variable_declared_later, {"example": {"n": 2, "a": [], "k": 1}}, "must bound each"),
        (with_an_idle_size, {"example": {"n": 2, "a": [], "j": 0.5}}, "the value 0.5"),
        (three_different_bits, {"example": {"n": 2, "u": 0, "v": 1, "w": 2}}, "not a truth value"),
        (assumed_on_the_quiet, {"dropped": ["positive"]}, "the proof still assumes it"),
        (
            lambda proof: [*positive_sum(proof), proof.prove("it adds up", [], n == n)],
            {},
            "one name",
        ),
    ],
)
def test_a_gap_in_a_theorem_is_undecided(script, options, detail):
    result = outcome(script, **options)
    assert (result.status, result.proved) == ("unknown", {})
    assert detail in result.detail


@pytest.mark.parametrize(
    ("changes", "status"), [({"a": [0, 0]}, "fails"), ({"a": [9, 0]}, "unknown"), (None, "unknown")]
)
def test_only_a_true_counterexample_makes_a_theorem_fail(changes, status):
    without = changes and {"positive": changes}
    assert outcome(positive_sum, dropped=["positive"], without=without).status == status


def test_a_discharged_hypothesis_can_still_be_dropped():
    result = outcome(positive_sum, dropped=["former"], discharged="former")
    assert (result.status, result.check.hypotheses) == ("holds", ("positive",))


def test_running_out_of_work_proves_nothing(monkeypatch):
    monkeypatch.setattr(judge_module, "_MOST_WORK", 1)
    assert outcome(positive_sum).status == "unknown"
