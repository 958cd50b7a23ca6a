"""Past the paper: without Monge weights, one property is NP-hard. The reduction, as shipped."""

from itertools import product
from typing import Any

import reductions
from fairgraph.model import Instance
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import Ranking
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.paper import Result

RESULTS = {
    "one-property": Result(
        "One property",
        "without Monge weights, finding the best ranking is NP-hard",
        ("reductions/paper/one_property.py",),
    )
}


def _best_rankings(instance: Instance, is_bounded: bool) -> tuple[Any, list[Ranking]]:
    """The optimum under the upper bounds of the one property, and every ranking that reaches it.

    How a prefix can go on depends on its set alone, so each set keeps only its best orders.
    """
    (group,) = instance.properties
    members = frozenset(group.items.tolist())
    best: dict[frozenset[int], tuple[Any, list[Ranking]]] = {frozenset(): (0, [()])}
    for position in range(instance.positions):
        weights = [instance.weight(item, position) for item in range(instance.items)]
        most = group.upper.get(position + 1, position + 1) if is_bounded else position + 1
        shorter, best = best, {}
        for (held, (so_far, prefixes)), item in product(shorter.items(), range(instance.items)):
            longer, value = held | {item}, so_far + weights[item]
            if item in held or len(longer & members) > most:
                continue
            if longer not in best or value > best[longer][0]:
                best[longer] = value, []
            if value == best[longer][0]:
                best[longer][1].extend((*prefix, item) for prefix in prefixes)
    optimum = max(value for value, _ in best.values())
    return optimum, [each for value, orders in best.values() if value == optimum for each in orders]


def _both_directions(judge: Judge, source: reductions.Source) -> None:
    reduction: Any = reductions.get("3d-matching-one-property")
    instance, goal = reduction.encode(source), reduction.question(source).goal

    def expect(fact: object, fault: str) -> None:
        judge.expect(fact, lambda: f"{fault}, with {source}")

    has_one_cap = len(instance.properties) == 1 and not instance.properties[0].lower
    expect(has_one_cap, "there is a lower bound, or more than one property")
    matchings = list(source.witnesses())
    for matching in matchings:
        ranking = reduction.forward(source, matching)
        is_feasible = not (instance.ranking_fault(ranking) or instance.violations(ranking))
        expect(is_feasible and instance.value(ranking) == goal, f"{matching} gives {ranking}")
    optimum, rankings = _best_rankings(instance, judge.assumes("upper"))
    if not matchings:
        expect(optimum < goal, f"{list(rankings[0])} reaches the goal, but there is no matching")
        return
    expect(optimum == goal, f"{list(rankings[0])} is worth {optimum}, and the goal is {goal}")
    for ranking in map(list, rankings):
        fault = source.witness_fault(reduction.backward(source, ranking))
        expect(fault is None, f"the ranking {ranking} gives no matching: {fault}")


@declare(
    "bounded",
    "one-property",
    reductions.ThreeDimensionalMatching.family.format("{order}")
    + "; every perfect matching, and every ranking that reaches the goal",
    "upper",
    order=(4, 5),
)
def one_property_code(judge: Judge, order: int) -> None:
    """The reduction `3d-matching-one-property` maps perfect matchings to feasible rankings that
    reach its goal, and such rankings to perfect matchings. It has one property, with upper
    bounds only."""
    for triples in range(order + 1):
        for source in reductions.ThreeDimensionalMatching.of_order(triples):
            _both_directions(judge, source)
