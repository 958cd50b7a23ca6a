"""Theorem 9.1 on the shipped approximation: it follows its rules and keeps its guarantees."""

from dataclasses import replace
from itertools import product

from fairgraph.model import Instance
from fairgraph.solvers.common import abundance
from fairgraph.solvers.paper import approx as shipped
from fairgraph.solvers.paper.approx import Cells
from fairgraph.solvers.paper.notation import Notation
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.execution import Matrices
from proofs_checks.theorems.engine.families import SMALL_CASES, Case, cases, shapes
from proofs_checks.theorems.engine.formulas import (
    monge,
    nonnegative,
)
from proofs_checks.theorems.engine.judge import Judge


def _phases(instance: Instance) -> tuple[Instance, Cells, Cells]:
    """The cells of each phase of the shipped algorithm, as chosen, with positions from 0."""
    problem = Notation(instance)
    z, y = ({j - 1: problem.item[i] for j, i in x.items()} for x in shipped.two_phases(problem))
    return instance, z, y


def _ranking(case: Case, cells: Cells) -> list[int | None]:
    return [cells.get(at) for at in range(case.positions)]


def _fits(case: Case, cells: Cells, item: int, at: int) -> bool:
    is_free = at not in cells and item not in cells.values()
    return is_free and case.keeps(_ranking(case, cells | {at: item}))


def _expect_rules(matrices: Matrices, case: Case, z: Cells, y: Cells) -> None:
    """At these sizes the heaviest cell alone meets the ratio, so that would say little."""
    for item, at in product(range(case.items), range(case.positions)):
        fault = f"phase 1 gives {_ranking(case, z)}, and passes over item {item} at {at + 1}"
        matrices.expect(not _fits(case, z, item, at), case, fault)
        before: Cells = {}
        for j, i in z.items():
            if _fits(case, before, item, at):
                matrices.expect_at_least(
                    matrices.cells[i, j], matrices.cells[item, at], case, fault
                )
            before[j] = i
    before = {}
    for at in (at for at in range(case.positions) if at not in z):
        free = set(range(case.items)).difference(z.values())
        allowed = [item for item in free if _fits(case, before, item, at)]
        matrices.expect(
            y.get(at) in allowed if allowed else at not in y, case, f"phase 2 adds {y} to {z}"
        )
        if not allowed:
            break
        before[at] = y[at]


def _expect_guarantees(
    matrices: Matrices, case: Case, instance: Instance, z: Cells, y: Cells
) -> None:
    first, final = _ranking(case, z), _ranking(case, z | y)
    ranked = [item for item in final if item is not None]
    matrices.expect(len(set(ranked)) == len(ranked), case, f"{final} repeats an item")
    matrices.expect(case.keeps(first), case, f"phase 1 gives {first}, which breaks a bound")
    doubled = tuple(limit._replace(bound=2 * limit.bound) for limit in case.limits)
    within_twice = replace(case, limits=doubled).keeps(final)
    matrices.expect(within_twice, case, f"{final} passes twice a bound")
    if abundance.check_abundance(instance):
        matrices.expect(case.feasible and None not in final, case, "abundance is not enough")
    ceiling = (instance.delta + 2) * matrices.worth(first)
    for other in case.feasible:
        matrices.expect_at_least(ceiling, matrices.worth(other), case, f"{first} is too poor")


@declare(
    "bounded",
    "9.1 4",
    SMALL_CASES + ", all upper, on groups that may overlap; every Monge matrix ≥ 0, and up to "
    "2 × 2 every matrix ≥ 0",
    items=(3, 3),
    positions=(2, 3),
    bounds=(2, 2),
)
def approx_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """The plain code of the approximation follows the rule of each phase, from which the ratio
    follows at any size. It stays within twice the bounds, and fills every position if
    `check_abundance` says that it will."""
    for m, n in shapes(items, positions):
        families = [Matrices(judge, (m, n), nonnegative, monge)]
        if m <= 2:  # each order of the cells takes a run of its own
            families.append(Matrices(judge, (m, n), nonnegative, is_monge=False))
        for matrices, case in product(families, cases(m, n, bounds, ["upper"], overlap=True)):
            for instance, z, y in matrices.runs(_phases, case):
                _expect_guarantees(matrices, case, instance, z, y)
                _expect_rules(matrices, case, z, y)
