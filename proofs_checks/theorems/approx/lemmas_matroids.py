"""The matroids behind Theorem 9.1 (Section 5, and the proof's exchange of cells).

Partial rankings within the upper bounds are the common independent sets of p + 2 matroids on the
cells. That greedy then has the ratio p + 2 is Jenkyns's theorem (1976), which stays cited. A cell
is constrained by only Δ + 2 of them, which gives the better ratio.
"""

from collections.abc import Sequence
from itertools import combinations, product
from typing import TypeAlias

import z3

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import ANY_GROUPS
from proofs_checks.theorems.engine.formulas import (
    Table,
    Unknowns,
    count,
    first_of,
    is_partial_ranking,
    table,
)
from proofs_checks.theorems.engine.judge import Judge, Term

# For each element of the ground set, whether it is in.
Subset: TypeAlias = Sequence[Term]
# Sets, each with the most elements that an independent set may have in it.
Family: TypeAlias = Sequence[tuple[Subset, Term]]


def _inside(smaller: Subset, larger: Subset) -> Term:
    return z3.And(*map(z3.Implies, smaller, larger))


def _is_laminar(family: Family) -> list[Term]:
    """Any two of the sets are nested or disjoint."""
    return [
        z3.Or(_inside(one, other), _inside(other, one), z3.Not(z3.Or(*map(z3.And, one, other))))
        for (one, _), (other, _) in combinations(family, 2)
    ]


def _independent(family: Family, subset: Subset) -> Term:
    return z3.And([count(map(z3.And, members, subset)) <= cap for members, cap in family])


@declare(
    "bounded",
    "9.1 3.4",
    "any {sets} sets of up to {elements} elements, and all caps",
    "laminar",
    elements=(4, 5),
    sets=(3, 3),
)
def laminar_matroid(judge: Judge, elements: int, sets: int) -> None:
    """Caps on sets that are nested or disjoint define a matroid: a subset of an independent set is
    independent, and a smaller independent set can take an element from a larger one."""
    [caps] = table("cap", 1, sets, z3.Int)
    [small, large] = table("independent", 2, elements)
    family = list(zip(table("in_set", sets, elements), caps, strict=True))
    judge.implies(
        [_independent(family, large), _inside(small, large)], then=_independent(family, small)
    )
    augments = [
        z3.And(
            large[e], z3.Not(small[e]), _independent(family, [*small[:e], True, *small[e + 1 :]])
        )
        for e in range(elements)
    ]
    judge.implies(
        [_independent(family, small), _independent(family, large), count(small) < count(large)],
        laminar=_is_laminar(family),
        then=z3.Or(augments),
    )


def _keeps_bounds(unknowns: Unknowns, placed: Table) -> list[Term]:
    return [*is_partial_ranking(placed), *unknowns.within_upper(unknowns.counts(placed))]


@declare(
    "bounded",
    "9.1 3.4",
    ANY_GROUPS,
    "rows columns",
    items=(3, 5),
    positions=(3, 4),
    groups=(2, 3),
)
def matroid_intersection(judge: Judge, items: int, positions: int, groups: int) -> None:
    """A set of cells is a partial ranking within the upper bounds exactly if it is independent in
    p + 2 laminar matroids: that of the rows, that of the columns, and a chain for each property."""
    unknowns = Unknowns(items, positions, groups)  # a smaller shape leaves some cells unused
    placed = unknowns.placement("placed")
    cells = list(product(range(items), range(positions)))
    matroids: list[Family] = [
        [
            ([z3.And(unknowns.member[i][g], j <= k) for i, j in cells], unknowns.upper[g][k])
            for k in unknowns.positions
        ]
        for g in unknowns.groups
    ]
    if judge.assumes("rows"):
        matroids.append([([z3.BoolVal(i == row) for i, _ in cells], 1) for row in range(items)])
    if judge.assumes("columns"):
        matroids.append([([z3.BoolVal(j == at) for _, j in cells], 1) for at in range(positions)])
    in_all = z3.And([_independent(each, [placed[i][j] for i, j in cells]) for each in matroids])
    judge.implies(then=[condition for family in matroids for condition in _is_laminar(family)])
    judge.implies(then=in_all == z3.And(_keeps_bounds(unknowns, placed)))


@declare(
    "bounded",
    "9.1 3.4",
    ANY_GROUPS + "; any chosen cells, and any completion of them",
    "fits completion",
    items=(4, 5),
    positions=(4, 5),
    groups=(2, 3),
)
def matroid_exchange(judge: Judge, items: int, positions: int, groups: int) -> None:
    """A cell that fits with those chosen enters any completion of them by pushing out at most
    Δ + 2 cells, none of them chosen: one for its row, its column, and each of its properties."""
    unknowns = Unknowns(items, positions, groups)
    chosen = unknowns.placement("chosen")
    completion = unknowns.placement("completion")
    cells = list(product(unknowns.items, unknowns.positions))
    spare = {(i, j): z3.And(completion[i][j], z3.Not(chosen[i][j])) for i, j in cells}
    # No order of the items is assumed, so let the cell's item be 0. For each of its properties,
    # the spare cell that stands highest counts towards every prefix that any spare cell does.
    top_down = sorted(cells, key=lambda cell: cell[1])
    by_property = [
        first_of([z3.And(spare[i, j], unknowns.member[i][g], has) for i, j in top_down])
        for g, has in enumerate(unknowns.member[0])
    ]
    for_property = dict(zip(top_down, map(z3.Or, zip(*by_property, strict=True)), strict=True))
    is_completion = [z3.Implies(chosen[i][j], completion[i][j]) for i, j in cells]
    for at in unknowns.positions:
        out = {(i, j): spare[i, j] if i == 0 or j == at else for_property[i, j] for i, j in cells}
        extended = [list(row) for row in chosen]
        exchanged = [list(row) for row in completion]
        for i, j in cells:
            exchanged[i][j] = z3.And(completion[i][j], z3.Not(out[i, j]))
        extended[0][at] = exchanged[0][at] = z3.BoolVal(True)
        judge.implies(
            is_completion,
            completion=_keeps_bounds(unknowns, completion),
            fits=_keeps_bounds(unknowns, extended),
            then=[
                *_keeps_bounds(unknowns, exchanged),
                count(out.values()) <= count(unknowns.member[0]) + 2,
            ],
        )
