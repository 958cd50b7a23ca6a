"""Theorem 8.3: greedy is optimal under upper bounds. So is its mirror image, under lower bounds."""

from collections.abc import Callable

import z3

from fairgraph.model.properties import Side
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import UP_TO, shapes
from proofs_checks.theorems.engine.formulas import (
    Table,
    Unknowns,
    count,
    first_of,
    is_ranking,
    monge,
    never_fall,
)
from proofs_checks.theorems.engine.judge import Judge, Term

_ALL_UNKNOWN = UP_TO + "; every Monge matrix, any {groups} disjoint groups, and all bounds"


@declare(
    "symbolic",
    "8.3 3.3",
    "any property and any prefix; all types, counts, bounds and positions",
    "rising disjoint in_order best",
)
def greedy_exchange(judge: Judge) -> None:
    """Take a feasible ranking that agrees with greedy above position k, and has each type in order
    of merit. Moving greedy's choice up to k keeps every upper bound."""
    before, passed, upper_here, upper_later = z3.Ints("count_before_k count_from_k_to_j U_k U_j")
    here, later, group = z3.Ints("k j property")
    # Only the prefixes j from k to just above the choice's old place change. If any item of the
    # property stands from k to j, let `other` be one. Items are numbered in order of merit.
    choice, other, choice_at, other_at = z3.Ints("choice other place_of_choice place_of_other")
    properties, nothing = z3.SetSort(z3.IntSort()), z3.EmptySet(z3.IntSort())
    of_choice, of_other, full = z3.Consts("type_of_choice type_of_other full_at_k", properties)
    moved = z3.IsMember(group, of_choice)

    def has_room(kind: Term) -> Term:
        return z3.SetIntersect(kind, full) == nothing

    judge.implies(
        [here <= later, later < choice_at, passed >= 0, before + passed <= upper_later],
        z3.IsMember(group, full) == (before >= upper_here),
        z3.Implies(
            passed > 0,
            z3.And(
                z3.IsMember(group, of_other), other != choice, here <= other_at, other_at <= later
            ),
        ),
        has_room(of_choice),
        best=z3.Implies(z3.And(other_at >= here, has_room(of_other)), choice <= other),
        in_order=z3.Implies(z3.And(of_choice == of_other, choice < other), choice_at < other_at),
        disjoint=[
            z3.Implies(z3.IsMember(group, kind), kind == z3.SetAdd(nothing, group))
            for kind in (of_choice, of_other)
        ],
        rising=upper_here <= upper_later,
        # The item that the choice displaces leaves the prefix, which can only lower the count.
        then=before + passed + z3.If(moved, 1, 0) <= upper_later,
    )


def _from_the_bottom(unknowns: Unknowns) -> Table:
    """Take the forced items and the best others; each position gets the worst one to spare."""
    member, lower, groups = unknowns.member, unknowns.lower, unknowns.groups
    forced = [
        z3.Or([z3.And(row[g], count(r[g] for r in member[:i]) < lower[g][-1]) for g in groups])
        for i, row in enumerate(member)
    ]
    free = len(unknowns.positions) - count(forced)
    left = [z3.Or(forced[i], count(map(z3.Not, forced[:i])) < free) for i in unknowns.items]
    columns = []
    for j in reversed(unknowns.positions):
        held = [count(z3.And(left[i], member[i][g]) for i in unknowns.items) for g in groups]
        needed = [held[g] <= (lower[g][j - 1] if j else 0) for g in groups]
        spare = [
            z3.And(left[i], z3.Not(z3.Or(*map(z3.And, member[i], needed)))) for i in unknowns.items
        ]
        columns.append(first_of(spare[::-1])[::-1])
        left = [z3.And(was, z3.Not(taken)) for was, taken in zip(left, columns[-1], strict=True)]
    return list(zip(*reversed(columns), strict=True))


def _is_optimal(judge: Judge, unknowns: Unknowns, side: Side) -> None:
    """If any ranking is feasible, greedy's is too, and is worth as much."""
    within: Callable[[Table], list[Term]]
    if side == "upper":
        greedy = unknowns.fill_from_the_top()
        bounds = unknowns.upper
        within = unknowns.within_upper
    else:
        greedy = _from_the_bottom(unknowns)
        bounds = unknowns.lower
        within = unknowns.within_lower
    other = unknowns.placement("other")
    judge.implies(
        is_ranking(other),
        within(unknowns.counts(other)),
        monge=monge(unknowns.weights),
        disjoint=unknowns.disjoint(),
        rising=never_fall(bounds),
        then=[
            *is_ranking(greedy),
            *within(unknowns.counts(greedy)),
            unknowns.value(greedy) >= unknowns.value(other),
        ],
    )


@declare(
    "bounded",
    "8.3 3.3",
    _ALL_UNKNOWN,
    "monge disjoint rising",
    items=(4, 5),
    positions=(3, 4),
    groups=(3, 3),
)
def greedy_optimal(judge: Judge, items: int, positions: int, groups: int) -> None:
    """With upper bounds that never fall, the paper's greedy algorithm finds an optimal ranking
    whenever there is a ranking."""
    for shape in shapes(items, positions):
        _is_optimal(judge, Unknowns(*shape, groups), "upper")


@declare(
    "bounded",
    "mirror",
    _ALL_UNKNOWN,
    "monge disjoint rising",
    items=(4, 5),
    positions=(3, 4),
    groups=(3, 3),
)
def mirror_optimal(judge: Judge, items: int, positions: int, groups: int) -> None:
    """With lower bounds that never fall, filling the positions from the bottom with the worst
    item that can be spared finds an optimal ranking whenever there is a ranking."""
    for shape in shapes(items, positions):
        _is_optimal(judge, Unknowns(*shape, groups), "lower")
