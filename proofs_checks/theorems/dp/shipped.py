"""Theorem 7.1 on the shipped dynamic programs, run on unknown weights."""

from fairgraph.model import Instance
from fairgraph.solvers.paper import dp as plain
from fairgraph.solvers.paper.notation import Notation
from fairgraph.solvers.tuned import dp as tuned
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.execution import Matrices
from proofs_checks.theorems.engine.families import SMALL_CASES, cases, shapes
from proofs_checks.theorems.engine.formulas import Table, monge
from proofs_checks.theorems.engine.judge import Judge, Term


def _plain_ranking(instance: Instance) -> list[int]:
    problem = Notation(instance)
    path = plain.best_path(problem, plain.dynamic_program(problem), problem.n)
    return [problem.item[i] for i, _ in path]


def _positive(weights: Table) -> list[Term]:
    """The twin compares offers with a placeholder of 0, so each unknown sign would add runs."""
    return [weight > 0 for row in weights for weight in row]


@declare(
    "bounded",
    "7.1 3.1",
    SMALL_CASES + " on groups that may overlap; every Monge matrix > 0",
    "monge",
    items=(3, 4),
    positions=(3, 3),
    bounds=(2, 2),
)
def dp_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """The method `dp`, plain and tuned, returns an optimal ranking or rightly finds none."""
    for shape in shapes(items, positions):
        matrices = Matrices(judge, shape, _positive, monge=monge)
        for case in cases(*shape, bounds, overlap=True):
            for solution in matrices.runs(tuned.solve_dp, case):
                matrices.expect_optimal(case, solution.ranking)
            for ranking in matrices.runs(_plain_ranking, case):
                matrices.expect_optimal(case, ranking or None)
