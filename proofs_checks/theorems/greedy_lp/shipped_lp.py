"""Theorem 8.1 on the shipped methods `prefix` and `lp`: both reach the optimum of the LP."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from fairgraph.certificates import Prices
from fairgraph.model import Instance
from fairgraph.solvers.infeasible import hall_violator
from fairgraph.solvers.prefix import relax_and_repair
from fairgraph.solvers.tuned import lp as shipped
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.execution import Matrices, substituting
from proofs_checks.theorems.engine.families import (
    SMALL_CASES,
    TWO_MATRICES,
    Case,
    cases,
    expect_exact,
    shapes,
)
from proofs_checks.theorems.engine.formulas import monge
from proofs_checks.theorems.engine.judge import Judge


def _unwritten(certificate: Any) -> Prices:
    """A certificate's prices, which are linear forms where the library's would be JSON numbers."""
    lower, upper = (
        {name: {int(k): price for k, price in by_k.items()} for name, by_k in by_name.items()}
        for by_name in (certificate["lower"], certificate["upper"])
    )
    return Prices(1, certificate["positions"], lower, upper)


def _dual(matrices: Matrices, case: Case, prices: Prices) -> tuple[Any, list[list[Any]]]:
    """What the prices add to the dual's objective, and what they charge each cell."""
    names = {members: name for name, members in case.groups.items()}
    total: Any = sum(prices.positions)
    charge: list[list[Any]] = [list(prices.positions) for _ in range(case.items)]
    for members, side, k, bound in case.limits:
        price = matrices.zero + prices.side(side).get(names[members], {}).get(k, 0)
        matrices.expect_at_least(price, 0, case, "a bound has a negative price")
        signed = price if side == "upper" else -price
        total += signed * bound
        for item, position in product(members, range(k)):
            charge[item][position] += signed
    return total, charge


def _expect_lp_optimal(
    matrices: Matrices, case: Case, ranking: Sequence[int], prices: Prices
) -> None:
    """Weak duality: a feasible point of the dual with the ranking's value bounds the whole LP."""
    matrices.expect(tuple(ranking) in case.feasible, case, f"{ranking} is not feasible")
    total, charge = _dual(matrices, case, prices)
    fault = f"the prices do not prove {ranking} optimal"
    for item in range(case.items):
        surpluses = [matrices.cells[item, at] - price for at, price in enumerate(charge[item])]
        item_price = surpluses[ranking.index(item)] if item in ranking else matrices.zero
        for surplus in (0, *surpluses):
            matrices.expect_at_least(item_price, surplus, case, fault)
        total += item_price
    matrices.expect_at_least(matrices.worth(ranking), total, case, fault)


def _expect_lp_infeasible(matrices: Matrices, case: Case) -> None:
    """Farkas's lemma: with every weight 0, a dual point of negative value leaves the LP empty."""
    found = hall_violator.find_hall_violator(Instance(matrices, case.properties))
    matrices.expect(found, case, "there is neither a ranking nor a Hall violator")
    assert found is not None
    total, charge = _dual(matrices, case, found.prices(case.positions))
    total += sum(max(0, -min(row)) for row in charge)
    matrices.expect(total < 0, case, "the prices do not prove infeasibility")


@declare(
    "bounded",
    "8.1 3.3 both prices",
    SMALL_CASES + " on disjoint groups; every Monge matrix; every fractional point, by duality",
    "monge",
    items=(3, 4),
    positions=(3, 3),
    bounds=(2, 2),
)
def lp_exact(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """With lower bounds as well as upper ones, the method `prefix` returns a ranking and prices
    that prove it optimal for the LP. If it finds no ranking, prices prove the LP infeasible."""
    solve = substituting(relax_and_repair.solve_prefix, _written=list)
    for shape in shapes(items, positions):
        matrices = Matrices(judge, shape, monge=monge)
        for case in cases(*shape, bounds):
            for solution in matrices.runs(solve, case):
                if solution.ranking is None:
                    _expect_lp_infeasible(matrices, case)
                else:
                    prices = _unwritten(solution.certificate)
                    _expect_lp_optimal(matrices, case, solution.ranking, prices)


@declare(
    "bounded",
    "8.1 3.3 both",
    SMALL_CASES + " on disjoint groups; " + TWO_MATRICES,
    items=(3, 4),
    positions=(3, 3),
    bounds=(1, 2),
)
def lp_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """The method `lp` returns an optimal ranking or rightly finds none, and the relaxation has the
    same value."""
    for instance, best in expect_exact(judge, shipped.solve_lp, items, positions, bounds):
        relaxed = shipped.fractional_optimum(instance)
        value = None if relaxed is None else round(relaxed.value, 6)
        judge.expect(value == best, f"the relaxation is worth {value}, on {instance.to_dict()}")
