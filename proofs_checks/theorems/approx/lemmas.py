"""Condition (4) and Theorem 9.1: abundance, and the two guarantees of the approximation."""

from itertools import pairwise, product

import z3

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import ANY_GROUPS, shapes
from proofs_checks.theorems.engine.formulas import (
    Table,
    Unknowns,
    count,
    is_partial_ranking,
    is_ranking,
    never_fall,
    nonnegative,
    table,
)
from proofs_checks.theorems.engine.judge import Judge, Term


def _one_cell_makes_room(judge: Judge) -> None:
    """The crux, for one property of the new cell at position j, and any prefix k from j on."""
    chosen, spare, upper = (
        z3.Function(name, z3.IntSort(), z3.IntSort()) for name in ("chosen_in", "spare_in", "U")
    )
    # The completion is the chosen cells and some spare ones. Let `highest` be the position of the
    # first spare cell with the property, or past the end if there is none, and push that one out.
    j, k, highest = z3.Ints("j k highest")
    judge.implies(
        [j <= k, spare(k) >= 0, (spare(k) > 0) == (highest <= k)],
        fits=chosen(k) + 1 <= upper(k),
        completion=chosen(k) + spare(k) <= upper(k),
        then=chosen(k) + 1 + spare(k) - z3.If(highest <= k, 1, 0) <= upper(k),
    )


@declare(
    "symbolic",
    "9.1 3.4",
    "all Δ, bounds and real weights; the steps of inductions on a cell's properties and on the "
    "cells chosen",
    "fits completion heaviest few_removed nonnegative maximal",
)
def delta_plus_two(judge: Judge) -> None:
    """Pushing one cell out of the best completion makes room for a chosen cell in all of a
    property's bounds. With its row and column that is at most Δ + 2 cells, none heavier, so the
    optimum is at most Δ + 2 times the sum of the chosen cells."""
    _one_cell_makes_room(judge)
    delta, seen, cell, lost, more = z3.Reals("delta properties chosen_weight lost lost_next")
    pushed, each = z3.Reals("cells_pushed_out_next weight_of_each")
    # The row and the column come first, as two more steps of this induction.
    judge.implies(
        [lost <= seen * cell, pushed >= 0, more == pushed * each],
        few_removed=pushed <= 1,  # no more than the one that was just shown to be enough
        heaviest=each <= cell,
        nonnegative=cell >= 0,
        then=lost + more <= (seen + 1) * cell,
    )
    optimum, completion, chosen = z3.Reals("OPT OPT_r chosen_so_far")
    invariant = optimum <= completion + (delta + 1) * chosen
    judge.implies(
        [invariant, seen <= delta, lost <= (seen + 2) * cell],
        nonnegative=cell >= 0,
        then=optimum <= (completion + cell - lost) + (delta + 1) * (chosen + cell),
    )
    judge.implies(invariant, maximal=completion == chosen, then=optimum <= (delta + 2) * chosen)


@declare("symbolic", "4 9.1", "all integer counts and bounds, and any position", "rises rising")
def abundance_step(judge: Judge) -> None:
    """While the positions from k on are empty, an item at k keeps a property's bound on that
    prefix and every longer one, if the bound rises at k and never falls."""
    held, before, here, later = z3.Ints("count_before U_before U_k U_later")
    judge.implies(
        held <= before,
        rises=before + 1 <= here,
        rising=here <= later,
        then=[held + 1 <= here, held + 1 <= later],
    )


def _from_zero(unknowns: Unknowns) -> Table:
    """The upper bounds, after a bound of 0 for the empty prefix."""
    return [[0, *row] for row in unknowns.upper]


def _abundant(unknowns: Unknowns) -> list[Term]:
    stalls = [[after <= before for before, after in pairwise(row)] for row in _from_zero(unknowns)]
    return [
        count(z3.Not(z3.Or(*map(z3.And, row, stalled))) for row in unknowns.member)
        >= len(unknowns.positions)
        for stalled in zip(*stalls, strict=True)
    ]


@declare(
    "bounded", "4", ANY_GROUPS, "abundant rising", items=(5, 7), positions=(3, 4), groups=(2, 3)
)
def abundance_feasible(judge: Judge, items: int, positions: int, groups: int) -> None:
    """If the upper bounds start from 0 and never fall, abundance implies feasibility."""
    for shape in shapes(items, positions):
        unknowns = Unknowns(*shape, groups)
        placed = unknowns.fill_from_the_top()
        judge.implies(
            nonnegative(unknowns.upper),
            abundant=_abundant(unknowns),
            rising=never_fall(unknowns.upper),
            then=[*is_ranking(placed), *unknowns.within_upper(unknowns.counts(placed))],
        )


@declare(
    "bounded",
    "9.1 3.4",
    ANY_GROUPS + "; any outcome of phase 1",
    "abundant rising",
    items=(4, 6),
    positions=(3, 4),
    groups=(2, 3),
)
def approx_violation(judge: Judge, items: int, positions: int, groups: int) -> None:
    """Under abundance, phase 2 fills every gap, and no count passes twice its bound."""
    for shape in shapes(items, positions):
        unknowns = Unknowns(*shape, groups)
        first = unknowns.placement("phase_1")
        second = unknowns.fill_from_the_top(taken=first)
        both = [list(map(z3.Or, *rows)) for rows in zip(first, second, strict=True)]
        judge.implies(
            is_partial_ranking(first),
            unknowns.within_upper(unknowns.counts(first)),
            abundant=_abundant(unknowns),
            rising=never_fall(unknowns.upper),
            then=[*is_ranking(both), *unknowns.within_upper(unknowns.counts(both), factor=2)],
        )


def _diagonal_had_its_turn(unknowns: Unknowns, placed: Table) -> list[Term]:
    """Each cell (j, j) is chosen, or is kept out by chosen cells that are at least as heavy."""
    worths, holds = unknowns.worths(placed), unknowns.holds(placed)
    conditions = []
    for j in unknowns.positions:
        earlier = [worth >= unknowns.weights[j][j] for worth in worths]
        position_taken = z3.And(z3.Or([row[j] for row in placed]), earlier[j])
        no_room = [
            z3.And(
                unknowns.member[j][g],
                count(map(z3.And, holds[g][: k + 1], earlier)) >= unknowns.upper[g][k],
            )
            for g, k in product(unknowns.groups, unknowns.positions[j:])
        ]
        conditions.append(z3.Or(position_taken, *map(z3.And, placed[j], earlier), *no_room))
    return conditions


@declare(
    "bounded",
    "9.1 3.4",
    ANY_GROUPS + "; for each Δ, at least Δ + 3 items and positions; every matrix ≥ 0, with ties "
    "broken in any way",
    "heaviest_first nonnegative",
    items=(4, 5),
    positions=(4, 5),
    groups=(2, 2),
)
def approx_ratio(judge: Judge, items: int, positions: int, groups: int) -> None:
    """Phase 1 collects at least 1 / (Δ + 2) of the best partial ranking within the bounds."""
    # On Δ + 2 positions the heaviest cell would be enough, so only more of them test the ratio. A
    # smaller shape is the largest with weights of 0 on the other cells.
    for delta in range(groups + 1):
        m, n = max(items, delta + 3), max(positions, delta + 3)
        unknowns = Unknowns(m, n, groups)
        first = unknowns.placement("phase_1")
        [filled] = table("other_fills", 1, n)
        # No order of the items is assumed, so number them as the other ranking places them.
        other = [[filled[j] if i == j else False for j in range(n)] for i in range(m)]
        judge.implies(
            [count(row) <= delta for row in unknowns.member],
            is_partial_ranking(first),
            *(unknowns.within_upper(unknowns.counts(placed)) for placed in (first, other)),
            heaviest_first=_diagonal_had_its_turn(unknowns, first),
            nonnegative=nonnegative(unknowns.weights),
            then=(delta + 2) * unknowns.value(first) >= unknowns.value(other),
        )
