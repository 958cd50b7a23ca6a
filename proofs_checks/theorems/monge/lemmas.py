"""What the Monge condition gives every exact method, and why bounds may be tightened."""

import z3

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge, Term


def unknown_matrix() -> Term:
    """A real matrix of any size, as a function of an item and a position."""
    return z3.Function("W", z3.IntSort(), z3.IntSort(), z3.RealSort())


@declare(
    "symbolic",
    "1",
    "all real matrices; the steps of an induction on the block's width, then on its height",
    "adjacent",
)
def adjacent_monge(judge: Judge) -> None:
    """If the Monge inequality holds in every 2 × 2 block of adjacent cells, it holds for any two
    items and any two positions."""
    w = unknown_matrix()
    top, bottom, left, right = z3.Ints("i1 i2 j1 j2")

    def holds(i1: Term, i2: Term, j1: Term, j2: Term) -> Term:
        return w(i1, j1) + w(i2, j2) >= w(i1, j2) + w(i2, j1)

    judge.implies(
        [left < right, holds(top, top + 1, left, right)],
        adjacent=holds(top, top + 1, right, right + 1),
        then=holds(top, top + 1, left, right + 1),
    )
    judge.implies(
        [top < bottom, left < right, holds(top, bottom, left, right)],
        holds(bottom, bottom + 1, left, right),  # a block of height 1, by the first induction
        then=holds(top, bottom + 1, left, right),
    )


@declare(
    "symbolic",
    "3.1 7.1 8.1 8.3 3.2",
    "all real weights, all positions and prefixes, and any property",
    "monge monotone same_type",
)
def exchange_step(judge: Judge) -> None:
    """Of two items of one type, moving the better one up into the worse one's place changes no
    count and loses no value, whether it was ranked lower or not at all."""
    w = unknown_matrix()
    better, worse, early, late, k, n = z3.Ints("i1 i2 j1 j2 k n")
    has = z3.Function("has_property", z3.IntSort(), z3.BoolSort())

    def value(first: Term, second: Term) -> Term:
        return w(first, early) + z3.If(late <= n, w(second, late), 0)

    def held(first: Term, second: Term) -> Term:
        places = (first, early), (second, late)
        return z3.Sum([z3.If(z3.And(has(item), at <= k), 1, 0) for item, at in places])

    # A position past n stands for not being ranked.
    judge.implies(
        [better < worse, early < late, early <= n, k <= n],
        monge=w(better, early) + w(worse, late) >= w(better, late) + w(worse, early),
        monotone=w(better, early) >= w(worse, early),
        same_type=has(better) == has(worse),
        then=[
            value(better, worse) >= value(worse, better),
            held(better, worse) == held(worse, better),
        ],
    )


@declare("symbolic", "8.3 9.1", "all integer counts and bounds, and any two prefixes", "rising")
def tightening(judge: Judge) -> None:
    """An upper bound also holds for every shorter prefix, and a lower bound for every longer one.
    So of two prefixes, the shorter may take the lesser U and the longer the greater L, and the same
    counts are allowed."""
    short, long = z3.Ints("count_short count_long")
    lower_short, lower_long, upper_short, upper_long = z3.Ints("L_short L_long U_short U_long")
    least = z3.If(lower_short > lower_long, lower_short, lower_long)
    most = z3.If(upper_short < upper_long, upper_short, upper_long)
    unchanged = z3.And(lower_short <= short, long <= upper_long)
    judge.implies(
        rising=short <= long,
        then=z3.And(unchanged, lower_long <= long, short <= upper_short)
        == z3.And(unchanged, least <= long, short <= most),
    )
