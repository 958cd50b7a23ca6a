"""The limit that prices put on every feasible ranking, step by step."""

from itertools import product

import z3

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import (
    UP_TO,
    shapes,
)
from proofs_checks.theorems.engine.formulas import Unknowns, count, is_ranking, table
from proofs_checks.theorems.engine.judge import Judge


@declare("symbolic", "prices", "all real prices, bounds and counts", "nonnegative within")
def bound_payment(judge: Judge) -> None:
    """What a ranking is charged for one group and prefix is at most the upper bound times its
    price, less the lower bound times its price."""
    held, lower, upper, on_lower, on_upper = z3.Reals("count L U price_of_L price_of_U")
    judge.implies(
        nonnegative=[on_lower >= 0, on_upper >= 0],
        within=[lower <= held, held <= upper],
        then=(on_upper - on_lower) * held <= on_upper * upper - on_lower * lower,
    )


@declare(
    "bounded",
    "prices",
    UP_TO + "; every real matrix, any {groups} groups, which may overlap, all bounds and prices",
    "within nonnegative paid best_surplus nonnegative_surplus",
    items=(4, 5),
    positions=(3, 4),
    groups=(2, 2),
)
def certificate_sound(judge: Judge, items: int, positions: int, groups: int) -> None:
    """No feasible ranking is worth more than the positions' prices, plus the bounds' payments, plus
    each item's best surplus where that is positive."""
    # A price times a bound is not linear, so that step is apart: for any one group and prefix, the
    # payment covers the net price of each of the group's items there.
    [inside] = table("in_group_and_prefix", 1, items)
    lower, upper, on_lower, on_upper, paid = z3.Reals("L U price_of_L price_of_U payment")
    judge.implies(
        within=[lower <= count(inside), count(inside) <= upper],
        nonnegative=[on_lower >= 0, on_upper >= 0],
        paid=paid == on_upper * upper - on_lower * lower,
        then=paid >= z3.Sum([z3.If(each, on_upper - on_lower, 0) for each in inside]),
    )
    for m, n in shapes(items, positions):
        unknowns = Unknowns(m, n, groups)
        placed, member = unknowns.placement("placed"), unknowns.member
        [on_position] = table("v", 1, n, z3.Real)
        [surplus] = table("surplus", 1, m, z3.Real)
        price = table("y", groups, n, z3.Real)
        payment = table("payment", groups, n, z3.Real)
        share = [
            [[z3.If(member[i][g], price[g][k], 0) for k in range(n)] for g in range(groups)]
            for i in range(m)
        ]
        just_shown = [
            payment[g][k]
            >= z3.Sum([z3.If(z3.Or(placed[i][: k + 1]), share[i][g][k], 0) for i in range(m)])
            for g, k in product(range(groups), range(n))
        ]
        covered = [
            surplus[i]
            >= unknowns.weights[i][j] - on_position[j] - sum(sum(row[j:]) for row in share[i])
            for i, j in product(range(m), range(n))
        ]
        judge.implies(
            is_ranking(placed),
            just_shown,
            best_surplus=covered,
            nonnegative_surplus=[each >= 0 for each in surplus],
            then=unknowns.value(placed) <= sum(on_position) + sum(map(sum, payment)) + sum(surplus),
        )
