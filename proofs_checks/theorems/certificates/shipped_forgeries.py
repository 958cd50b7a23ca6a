"""The shipped checker on answers that no solver would give. It must prove only what they show."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, combinations, product

import fairgraph
from fairgraph.certificates import Prices
from fairgraph.certificates.pruning_format import Pruning
from fairgraph.model import Bound, Instance, Solution
from proofs_checks.theorems.certificates.shipped import dual_objective, small_prices
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import SMALL_CASES, Case, cases, shapes, value_of
from proofs_checks.theorems.engine.judge import Judge

# An answer, and whether the checker must prove it.
Answers = Iterator[tuple[Solution, bool]]


def _free(case: Case) -> Prices:
    """A price of 0 on everything."""
    some = next(small_prices(case))
    lower, upper = (
        {name: dict.fromkeys(prices, 0) for name, prices in side.items()}
        for side in (some.lower, some.upper)
    )
    return Prices(1, [0] * case.positions, lower, upper)


def _with_any_prices(case: Case, matrix: list[list[int]]) -> Answers:
    """Claims just on either side of what each choice of prices shows. The prices are in halves."""
    doubled = [[2 * weight for weight in row] for row in matrix]
    weightless = [[0] * case.positions] * case.items
    for prices in (_free(case), *small_prices(case)):
        certificate = replace(prices, scale=2).to_dict()
        is_farkas = dual_objective(case, weightless, prices) < 0
        yield Solution("infeasible", certificate=certificate), is_farkas
        if not case.feasible:
            continue
        best = max(case.feasible, key=lambda ranking: value_of(matrix, ranking))
        value = value_of(matrix, best)
        limit = Fraction(dual_objective(case, doubled, prices), 2)
        optimal = Solution("optimal", ranking=list(best), value=value, certificate=certificate)
        yield optimal, limit <= value
        yield replace(optimal, status="approximate", bound=limit), True
        yield replace(optimal, status="approximate", bound=limit - Fraction(1, 4)), False


def _with_a_flaw(case: Case) -> Answers:
    """A claim that any ranking is worth at most 99, which is true, with one thing wrong in it."""
    free, n = _free(case), case.positions
    claim = Solution("approximate", bound=99, certificate=free.to_dict())
    if not case.feasible:
        return
    yield claim, False
    for ranking in product(range(-1, case.items + 1), repeat=n):
        yield replace(claim, ranking=list(ranking)), ranking in case.feasible
    feasible = list(case.feasible[0])
    yield replace(claim, ranking=feasible[:-1]), False
    for unranked in set(range(case.items)) - set(feasible):
        yield replace(claim, ranking=[*feasible, unranked]), False

    claim = replace(claim, ranking=feasible)
    yield replace(claim, status="unknown"), False
    yield replace(claim, status="infeasible"), False
    yield replace(claim, bound=None), False
    yield replace(claim, certificate=None), False
    unfit = [
        replace(free, positions=[0] * (n + 1)),
        replace(free, upper={"no such group": {1: 1}}),
    ]
    for name, prices_by_k in free.lower.items():
        unfit.append(replace(free, lower={name: dict.fromkeys(prices_by_k, -1)}))
    for name, prices_by_k in free.upper.items():
        unfit.append(replace(free, upper={name: dict.fromkeys(prices_by_k, -1)}))
    for prices in unfit:
        yield replace(claim, certificate=prices.to_dict()), False


def _with_any_conflict(case: Case, instance: Instance) -> Answers:
    """Infeasibility, blamed on each subset of the bounds, and on a bound that is not there."""
    names = {members: name for name, members in case.groups.items()}
    no_prices = Prices(1, [0] * case.positions, {}, {})
    for size in range(len(case.limits) + 1):
        for limits in combinations(case.limits, size):
            conflict = [
                Bound(names[each.members], each.side, each.k, each.bound) for each in limits
            ]
            is_conflict = not Case(case.items, case.positions, limits).feasible
            blamed = sorted({bound.property for bound in conflict})
            sweep = Pruning(no_prices, blamed, {}).to_dict()
            yield Solution("infeasible", conflict=conflict, certificate=sweep), is_conflict
            if case.feasible or is_conflict:
                continue
            for prices in small_prices(case):
                yield Solution("infeasible", conflict=conflict, certificate=prices.to_dict()), False
    for bound in instance.bounds():
        impossible = replace(bound, side="lower", bound=case.positions + 1)
        sweep = Pruning(no_prices, [bound.property], {}).to_dict()
        yield Solution("infeasible", conflict=[impossible], certificate=sweep), False


def _expect_verdict(judge: Judge, instance: Instance, answer: Solution, is_shown: bool) -> None:
    proved = fairgraph.check(instance, answer).proved
    judge.expect(proved == is_shown, lambda: f"{answer} is misjudged, on {instance.to_dict()}")


@declare(
    "bounded",
    "prices pruning",
    SMALL_CASES + " on groups that may overlap, or one more if that leaves no ranking; the matrix "
    "(i + 2j) mod 3; prices of 0, and halves of 1 or 3 on bounds and of −1 or 2 on positions",
    items=(3, 3),
    positions=(2, 3),
    bounds=(1, 2),
)
def forgeries_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """Given any prices, `check` proves a claim exactly if the dual's objective bears it out. It
    refuses a list that is no feasible ranking, prices that do not fit, and a false conflict."""
    for m, n in shapes(items, positions):
        matrix = [[(i + 2 * j) % 3 for j in range(n)] for i in range(m)]
        for case in cases(m, n, bounds + 1, overlap=True):
            if len(case.limits) > bounds and case.feasible:
                continue
            instance = Instance.from_matrix(matrix, properties=case.properties)
            answers = [
                _with_any_conflict(case, instance),
                _with_any_prices(case, matrix),
                _with_a_flaw(case),
            ]
            for answer, is_shown in chain(*answers):
                _expect_verdict(judge, instance, answer, is_shown)
