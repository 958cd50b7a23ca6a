"""When items arrive, a few of them are enough to keep: every small instance, in every order."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import product

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import (
    SMALL_CASES,
    TWO_MATRICES,
    Case,
    cases,
    monge_matrices,
    shapes,
    value_of,
)
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.paper import Result

RESULTS = {
    "items-arrive": Result(
        "Online, by items",
        "with disjoint groups and upper bounds, keeping n items is exact",
        ("proofs_checks/theorems/online/",),
    )
}

Items = frozenset[int]


def greedy_places(case: Case, items: Iterable[int]) -> Items:
    """Each position takes the best free item that fits, and stays empty if none does."""
    ranking: list[int | None] = []
    for _ in range(case.positions):
        free = sorted(set(items).difference(ranking))
        ranking.append(next((item for item in free if case.keeps([*ranking, item])), None))
    return frozenset(item for item in ranking if item is not None)


def best_of_each_type(case: Case, items: Iterable[int]) -> Items:
    """The best n items of each type."""
    by_type: dict[tuple[bool, ...], list[int]] = {}
    for item in sorted(items):
        by_type.setdefault(tuple(item in each for each in case.groups.values()), []).append(item)
    return frozenset(item for alike in by_type.values() for item in alike[: case.positions])


def _kept_in_any_order(case: Case, keep: Callable[[Case, Iterable[int]], Items]) -> set[Items]:
    """What a rule can have kept in the end, if it chooses among those kept and each newcomer."""

    @cache
    def after(arrived: Items) -> set[Items]:
        if not arrived:
            return {frozenset()}
        return {keep(case, kept | {last}) for last in arrived for kept in after(arrived - {last})}

    return after(frozenset(range(case.items)))


def _expect_no_loss(judge: Judge, case: Case, keep: Callable[[Case, Iterable[int]], Items]) -> None:
    def optimum(matrix: Sequence[Sequence[int]], items: Items) -> int | None:
        rankings = filter(items.issuperset, case.feasible)
        return max((value_of(matrix, ranking) for ranking in rankings), default=None)

    everything, matrices = frozenset(range(case.items)), monge_matrices(case.items, case.positions)
    for kept, matrix in product(_kept_in_any_order(case, keep), matrices):
        judge.expect(
            optimum(matrix, kept) == optimum(matrix, everything),
            f"keeping {sorted(kept)} loses the optimum, with {case}, and W = {matrix}",
        )


@declare(
    "bounded",
    "items-arrive",
    SMALL_CASES + ", all upper, on disjoint groups; every order of arrival; " + TWO_MATRICES,
    "disjoint",
    items=(4, 5),
    positions=(2, 3),
    bounds=(2, 2),
)
def online_keeps_n(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """As each item arrives, run greedy on it and the items kept, and keep only those that greedy
    places. In the end, the kept items have a ranking as good as any ranking of all the items."""
    for shape in shapes(items, positions):
        for case in cases(*shape, bounds, ["upper"], overlap=not judge.assumes("disjoint")):
            _expect_no_loss(judge, case, greedy_places)


@declare(
    "bounded",
    "items-arrive",
    SMALL_CASES + " on groups that may overlap; every order of arrival; " + TWO_MATRICES,
    "n_of_each",
    items=(4, 5),
    positions=(2, 3),
    bounds=(1, 2),
)
def online_keeps_each_type(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """Keeping the best n items of each type loses nothing, with any groups and both bounds."""

    def one_too_few(case: Case, arrived: Iterable[int]) -> Items:
        return best_of_each_type(Case(case.items, case.positions - 1, case.limits), arrived)

    keep = best_of_each_type if judge.assumes("n_of_each") else one_too_few
    for shape in shapes(items, positions):
        for case in cases(*shape, bounds, overlap=True):
            _expect_no_loss(judge, case, keep)
