"""Theorem 8.3 and its mirror image on the shipped greedy algorithms."""

from functools import partial

from fairgraph.model import Instance
from fairgraph.model.properties import SIDES, Side
from fairgraph.solvers.mirror import mirrored_greedy
from fairgraph.solvers.paper import greedy as plain
from fairgraph.solvers.paper.notation import Notation
from fairgraph.solvers.tuned.greedy import solve_greedy
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.execution import Matrices
from proofs_checks.theorems.engine.families import SMALL_CASES, cases, shapes
from proofs_checks.theorems.engine.formulas import monge
from proofs_checks.theorems.engine.judge import Judge


@declare(
    "bounded",
    "8.3 mirror",
    SMALL_CASES + ", all on one side, on disjoint groups; every Monge matrix",
    "monge",
    items=(4, 4),
    positions=(3, 4),
    bounds=(2, 3),
)
def greedy_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """The method `greedy`, plain and tuned, returns an optimal ranking or rightly finds none."""
    for shape in shapes(items, positions):
        matrices = Matrices(judge, shape, monge=monge)
        for side in SIDES:
            for case in cases(*shape, bounds, [side]):
                for rankings in matrices.runs(partial(_plain_and_tuned, side), case):
                    for ranking in rankings:
                        matrices.expect_optimal(case, ranking)


def _plain_and_tuned(side: Side, instance: Instance) -> list[list[int] | None]:
    problem = Notation(instance)
    picks = plain.greedy(problem) if side == "upper" else mirrored_greedy(problem)
    return [problem.ranking(picks), solve_greedy(instance).ranking]
