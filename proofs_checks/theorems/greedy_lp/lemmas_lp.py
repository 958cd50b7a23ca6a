"""Theorem 8.1: the paper's swap, which improves any fractional point."""

from itertools import accumulate, combinations, product
from typing import Any

import z3

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.formulas import Unknowns, nonnegative, table
from proofs_checks.theorems.engine.judge import Judge


@declare(
    "bounded",
    "8.1 3.3",
    "up to {items} items, all ranked; every fractional point, any {groups} disjoint groups, and "
    "all upper bounds",
    "disjoint whole_bounds strict",
    items=(4, 5),
    groups=(2, 2),
)
def lp_improving_swap(judge: Judge, items: int, groups: int) -> None:
    """At a feasible point that is not integral, a better item can trade a share of a later
    position for a worse item's share of an earlier one. Under strict Monge weights that gains."""
    for size in range(2, items + 1):
        unknowns, x = Unknowns(size, size, groups), table("x", size, size, z3.Real)
        member, everyone = unknowns.member, range(size)
        upper = table("U", groups, size, z3.Int if judge.assumes("whole_bounds") else z3.Real)
        shares = [
            [sum(z3.If(member[i][g], x[i][j], 0) for i in everyone) for j in everyone]
            for g in unknowns.groups
        ]
        counts = [list(accumulate(row)) for row in shares]
        swaps = [
            z3.And(
                x[better][late] > 0,
                x[worse][early] > 0,
                *(
                    z3.Or(z3.Not(member[better][g]), member[worse][g], counts[g][k] < upper[g][k])
                    for g, k in product(unknowns.groups, range(early, late))
                ),
            )
            for (better, worse), (early, late) in product(combinations(everyone, 2), repeat=2)
        ]
        judge.implies(
            nonnegative(x),
            [z3.Sum(line) == 1 for line in (*x, *map(list, zip(*x, strict=True)))],
            [counts[g][k] <= upper[g][k] for g, k in product(unknowns.groups, everyone)],
            z3.Or([z3.And(share > 0, share < 1) for row in x for share in row]),
            disjoint=unknowns.disjoint(),
            then=z3.Or(swaps),
        )
    w = table("W", items, items, z3.Real)

    def gains(better: int, worse: int, early: int, late: int) -> Any:
        return w[better][early] + w[worse][late] > w[better][late] + w[worse][early]

    pairs = list(combinations(range(items), 2))
    judge.implies(
        strict=[gains(i, i + 1, j, j + 1) for i, j in product(range(items - 1), repeat=2)],
        then=[gains(*two_items, *places) for two_items, places in product(pairs, repeat=2)],
    )
