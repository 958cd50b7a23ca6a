"""Past the paper: on Monge weights the approximation has the ratio Δ + 1, and no better one."""

from fractions import Fraction
from itertools import product

import z3

import fairgraph
from fairgraph.model import Instance, Property
from fairgraph.solvers import check_abundance
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.formulas import (
    Table,
    Unknowns,
    count,
    is_partial_ranking,
    monge,
    nonnegative,
)
from proofs_checks.theorems.engine.judge import Judge, Term
from proofs_checks.theorems.paper import Result

RESULTS = {
    "ratio": Result(
        "The ratio Δ + 1",
        "on Monge weights the approximation has 1 / (Δ + 1) of the optimum, and no more",
        ("fairgraph/solvers/paper/approx.py",),
    )
}


def _every_cell_had_its_turn(unknowns: Unknowns, placed: Table) -> list[Term]:
    """Each cell is chosen, or is kept out by chosen cells that are at least as heavy."""
    worths, holds = unknowns.worths(placed), unknowns.holds(placed)
    conditions = []
    for i, j in product(unknowns.items, unknowns.positions):
        came_first = [worth >= unknowns.weights[i][j] for worth in worths]
        position_taken = z3.And(z3.Or([row[j] for row in placed]), came_first[j])
        item_taken = z3.Or(*map(z3.And, placed[i], came_first))
        no_room = []
        for g, k in product(unknowns.groups, unknowns.positions[j:]):
            held = count(map(z3.And, holds[g][: k + 1], came_first))
            no_room.append(z3.And(unknowns.member[i][g], held >= unknowns.upper[g][k]))
        conditions.append(z3.Or(position_taken, item_taken, *no_room))
    return conditions


@declare(
    "bounded",
    "ratio",
    "each Δ from 1 to {delta}, with Δ + 2 items and positions; any 2 groups and all upper bounds; "
    "every Monge matrix ≥ 0, with ties broken in any way",
    "monge",
    delta=(1, 2),
)
def delta_plus_one(judge: Judge, delta: int) -> None:
    """On Monge weights, phase 1 collects at least 1 / (Δ + 1) of the best partial ranking within
    the bounds."""
    for most in range(1, delta + 1):
        # On Δ + 1 positions the heaviest cell would be enough, so only more of them test the ratio.
        unknowns = Unknowns(most + 2, most + 2, 2)
        first, other = unknowns.placement("phase_1"), unknowns.placement("other")
        judge.implies(
            [count(row) <= most for row in unknowns.member],
            nonnegative(unknowns.weights),
            *(is_partial_ranking(placed) for placed in (first, other)),
            *(unknowns.within_upper(unknowns.counts(placed)) for placed in (first, other)),
            _every_cell_had_its_turn(unknowns, first),
            monge=monge(unknowns.weights),
            then=(most + 1) * unknowns.value(first) >= unknowns.value(other),
        )


def tight_family(delta: int, large: int, *, is_late: bool = True) -> Instance:
    """A hub takes the top, and with it the room of Δ items that are each nearly as heavy.

    Those may not stand first, where they would outweigh the hub. A plain item could have.
    """
    n, hub = delta + 1, delta
    scores = [*[large**2] * delta, large + 1, large, *[0] * n]
    groups = [Property(f"g{item}", [item, hub], upper=[1] * n) for item in range(delta)]
    groups.append(Property("late", range(delta), upper=[0 if is_late else 1, *[delta] * delta]))
    return Instance.from_scores(scores, n, discount=[large, *[1] * delta], properties=groups)


@declare("counterexample", "ratio", "Δ = 2, 3 and 4, on Δ + 1 positions, with K = 1,000", "late")
def ratio_is_tight(judge: Judge) -> None:
    """On a family of abundant Monge instances, `approx` earns K² + 2K and a feasible ranking
    (Δ + 1) · K². As K grows, the ratio tends to Δ + 1."""
    large, ratios = 1000, []
    for delta in (2, 3, 4):
        instance = tight_family(delta, large, is_late=judge.assumes("late"))
        plain_first = [delta + 1, *range(delta)]
        is_in_scope = instance.is_monge and instance.delta == delta and check_abundance(instance)
        judge.expect(is_in_scope, f"the instance for Δ = {delta} is not as stated")
        judge.expect(not instance.violations(plain_first), f"{plain_first} is not feasible")
        earned, best = fairgraph.solve(instance, "approx").value, instance.value(plain_first)
        ratios.append(f"{float(Fraction(best) / Fraction(earned or 1)):.3f}")
        judge.show(
            instance,
            (earned, best) == (large**2 + 2 * large, (delta + 1) * large**2),
            f"the ratios are {', '.join(ratios)}",
        )
