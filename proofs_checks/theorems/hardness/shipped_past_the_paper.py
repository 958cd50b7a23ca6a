"""The reductions past the paper, as shipped, judged by enumeration on every small source."""

from collections.abc import Callable, Iterator
from typing import Any

import reductions
from fairgraph.model import Instance
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import Ranking
from proofs_checks.theorems.engine.judge import Judge

_EVERY = (
    "; every witness, and one ranking of each set, up to swapping items with the same properties"
)


def _rankings(instance: Instance, most: Callable[[int], int]) -> list[Ranking]:
    """Rankings within the lower bounds, and within ``most(U)`` for each upper bound U.

    Items with the same properties are taken best first, and each set in one order.
    """
    groups = [(frozenset(group.items.tolist()), group) for group in instance.properties]
    queues = [instance.weights.best_first(kind.items).tolist() for kind in instance.types]

    def can_go_on(prefix: frozenset[int]) -> bool:
        k, lacking = len(prefix), 0
        for members, group in groups:
            held = len(members & prefix)
            if held < group.lower.get(k, 0) or (k in group.upper and held > most(group.upper[k])):
                return False
            lacking += max(0, max(group.lower.values(), default=0) - held)
        return lacking <= instance.delta * (instance.positions - k)

    def longer(prefix: Ranking) -> Iterator[Ranking]:
        heads = (next((item for item in queue if item not in prefix), None) for queue in queues)
        return ((*prefix, item) for item in heads if item is not None)

    prefixes: list[Ranking] = [()]
    for _ in range(instance.positions):
        by_set = {frozenset(each): each for prefix in prefixes for each in longer(prefix)}
        prefixes = [prefix for members, prefix in by_set.items() if can_go_on(members)]
    return prefixes


def _both_directions(
    judge: Judge, name: str, source: reductions.Source, least: int, most: Callable[[int], int]
) -> None:
    """Witnesses give feasible rankings worth `least` or more, and such rankings give witnesses."""
    reduction: Any = reductions.get(name)
    instance = reduction.encode(source)

    def expect(fact: object, fault: str) -> None:
        judge.expect(fact, lambda: f"{fault}, with {source}")

    for promise in reduction.promises:
        expect(promise.holds(source, instance), f"it is false that {promise.statement}")
    witnesses = list(source.witnesses())
    for witness in witnesses:
        ranking = reduction.forward(source, witness)
        is_feasible = not (instance.ranking_fault(ranking) or instance.violations(ranking))
        expect(is_feasible and instance.value(ranking) >= least, f"{witness} gives {ranking}")
    rankings = [list(each) for each in _rankings(instance, most) if instance.value(each) >= least]
    expect(bool(rankings) == bool(witnesses), f"{len(rankings)} rankings count as yes")
    for ranking in rankings:
        fault = source.witness_fault(reduction.backward(source, ranking))
        expect(fault is None, f"the ranking {ranking} gives no witness: {fault}")


def _up_to(problem: type[reductions.Source], order: int) -> Iterator[reductions.Source]:
    return (source for each in range(order + 1) for source in problem.of_order(each))


@declare("bounded", "gap", reductions.Matching.family.format("{order}") + _EVERY, order=(4, 5))
def violation_gap_code(judge: Judge, order: int) -> None:
    """The reduction `violation-gap` maps matchings of size K to feasible rankings that are worth 1,
    and such rankings to matchings, even if their counts are only held below twice the bounds."""
    for source in _up_to(reductions.Matching, order):
        _both_directions(judge, "violation-gap", source, 1, lambda bound: max(0, 2 * bound - 1))


@declare(
    "bounded",
    "two-lower",
    reductions.Satisfiability.family.format("{order}") + _EVERY,
    order=(2, 3),
)
def sat_lower_bounds_code(judge: Judge, order: int) -> None:
    """The reduction `sat-lower-bounds` maps satisfying assignments to feasible rankings and back,
    with lower bounds only and Δ ≤ 2."""
    for source in _up_to(reductions.Satisfiability, order):
        _both_directions(judge, "sat-lower-bounds", source, 0, lambda bound: bound)
