"""The judge refuses what it should, and the enumerations miss nothing."""

from itertools import permutations

import pytest
import sympy
import z3

import reductions
from fairgraph.limits import Deadline
from fairgraph.model import Instance
from fairgraph.solvers import ranking_network
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.execution import Matrices
from proofs_checks.theorems.engine.families import Case, cases, feasible_rankings
from proofs_checks.theorems.engine.formulas import monge
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.flow.shipped import _integral_flows
from proofs_checks.theorems.hardness.shipped import _one_ranking_per_set

X = z3.Int("x")


def outcome(body, **options):
    return declare("symbolic", "", "")(body).run(**options)


@pytest.mark.parametrize(
    ("body", "detail"),
    [
        (lambda judge: judge.implies(X > 0, X < 0, then=X == 7), "contradict"),
        (lambda judge: judge.implies(X > 0, then=X > 1), "x = 1"),
        (lambda judge: judge.identity(sympy.Symbol("x") + 1, sympy.Symbol("x")), "differ by 1"),
        (lambda judge: None, "nothing to decide"),
    ],
)
def test_a_false_vacuous_or_empty_claim_fails(body, detail):
    result = outcome(body)
    assert (result.status, result.holds) == ("fails", False)
    assert detail in result.detail


@pytest.mark.parametrize("answers", [[z3.unknown], [z3.sat, z3.unknown]])
def test_unknown_is_not_a_pass(answers, monkeypatch):
    replies, check = iter(answers), z3.Solver.check
    monkeypatch.setattr(z3.Solver, "check", lambda solver: (check(solver), next(replies))[1])
    result = outcome(lambda judge: judge.implies(X > 1, then=X > 0))
    assert (result.status, result.holds) == ("unknown", False)


def test_impossible_matrices_fail():
    result = outcome(lambda judge: Matrices(judge, (1, 1), lambda w: [w[0][0] > w[0][0]]))
    assert result.detail == "no matrix meets the hypotheses"


def test_symbolic_execution_takes_every_path_that_the_hypotheses_allow():
    def orders(*given):
        matrices = Matrices(Judge(Deadline()), (4, 1), *given)

        def sort(instance):
            return tuple(sorted(range(4), key=lambda item: -matrices.cells[item, 0]))

        return sorted(matrices.runs(sort, Case(4, 1, ())))

    assert orders() == list(permutations(range(4)))
    assert orders(monge) == [(0, 1, 2, 3)]


@pytest.mark.parametrize("use", [float, int, lambda w: w * w, lambda w: w / 2, lambda w: w + 0.5])
def test_a_weight_cannot_be_used_in_an_untracked_way(use):
    with pytest.raises(TypeError):
        use(Matrices(Judge(Deadline()), (1, 1)).cells[0, 0])


def test_cases_are_all_there_and_agree_with_the_model():
    # Two items and one position: each item can be required or forbidden.
    assert [len(list(cases(2, 1, bounds))) for bounds in range(5)] == [1, 5, 11, 15, 16]
    for case in cases(3, 2, 2, overlap=True):
        instance = Instance.from_scores([0, 0, 0], 2, properties=case.properties)
        assert sorted(map(tuple, feasible_rankings(instance))) == case.feasible


def test_every_integral_flow_is_found():
    # Two of the two edges from the source, both edges for the top 2, and the one for the top 1.
    assert len(list(_integral_flows(ranking_network(Instance.from_scores([2, 1]))))) == 1
    separate = Instance.from_scores([3, 2, 1], 2, groups="abc")
    assert len(list(_integral_flows(ranking_network(separate)))) == 6


def test_one_ranking_is_found_for_each_feasible_set():
    for case in cases(4, 3, 2, ["upper"], overlap=True):
        found = _one_ranking_per_set(reductions.feasibility_instance(4, 3, case.properties), 1)
        assert set(found) <= set(case.feasible)
        assert sorted(map(sorted, found)) == sorted(map(list, {*map(_as_set, case.feasible)}))


def _as_set(ranking):
    return tuple(sorted(ranking))
