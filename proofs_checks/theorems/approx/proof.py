"""Theorem 9.1 and condition (4), for all sizes."""

from itertools import product
from typing import Any

import z3

from proofs_checks.theorems.approx.proof_abundance import NEVER_FALL, Qualified, bound, rising
from proofs_checks.theorems.approx.proof_charging import Charging, delta
from proofs_checks.theorems.approx.proof_phases import PhaseOne, PhaseTwo, cells, fill
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.vocabulary.counting import Counted, pigeonhole
from proofs_checks.theorems.vocabulary.picks import Picks
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, U, W, g, has, i, j, k, m, n, p


def phase_one_run(
    weights: list[list[int]], *taken: tuple[int, int], sort: bool = True
) -> dict[str, Any]:
    """The parameters of a phase 1 that takes these cells, each an item and a position."""
    items, positions = len(weights), len(weights[0])
    order = list(product(range(1, items + 1), range(1, positions + 1)))
    if sort:
        order.sort(key=lambda cell: -weights[cell[0] - 1][cell[1] - 1])
    turns = {cell: turn for turn, cell in enumerate(order, 1)}
    return {
        "m": items,
        "n": positions,
        "W": weights,
        "cells": len(order),
        "row": [item for item, _ in order],
        "column": [position for _, position in order],
        "turn": lambda *cell: turns.get(cell, 0),
        "taken": [cell in taken for cell in order],
    }


# Item 1 takes position 2, and all the room of both properties. Phase 2 fills the top with item 2,
# so the first property ends at twice its bound.
_OTHERS = [[3, 0], [2, 0], [0, 2], [0, 1]]
_EXAMPLE = {
    "p": 2,
    "delta": 2,
    "has": [[1, 1], [1, 0], [1, 0], [0, 1], [0, 1]],
    "U": [[1, 0], [1, 1]],
    **phase_one_run([[1, 9], *_OTHERS], (1, 2)),
    "fill": [2, 0],
    "sigma": [2, 4],
}
# Only item 1 can stand first, and phase 1 puts it second.
_STUCK = {"has": [[0, 0], [1, 0], [1, 0], [0, 1], [0, 1]], "fill": [0, 0], "sigma": [1, 4]}
# One cell of weight 9 shuts out three of weight 8.
_COSTLY = [[0, 0, 9], [8, 0, 0], [0, 8, 0], [0, 0, 0], [0, 0, 0], [0, 0, 8]]
_COUNTEREXAMPLES = {
    "every_cell": {"cells": 0, "fill": [2, 4]},
    "heaviest_first": phase_one_run([[0, 0], *_OTHERS], (1, 2), sort=False),
    "phase_1": {"taken": [], "fill": [2, 4]},
    "phase_2": {"fill": [0, 0]},
    "nonnegative": phase_one_run([[-3, -3], *[[-4, -4]] * 4], (1, 2)),
    "delta": phase_one_run(_COSTLY, (1, 3), (4, 1), (5, 2))
    | {"delta": 0, "has": [[1, 1], [1, 0], [0, 1]], "U": [[1, 1]] * 3, "sigma": [2, 3, 6]},
    "rising": _STUCK | {"U": [[1, 0], [0, 1]]},
    "abundant": _STUCK | {"U": [[0, 0], [1, 1]]},
    "ranking": phase_one_run([[9, 9, 9], [0, 0, 0], [0, 0, 0]], (1, 1), (2, 2), (3, 3))
    | {"p": 0, "delta": 0, "sigma": [1, 1, 1]},
    "upper": phase_one_run([[99, 9], *_OTHERS], (1, 2)) | {"sigma": [1, 4]},
}


@theorem(
    "9.1 3.4",
    "all m, n, p and Δ, weights of 0 or more, abundant upper bounds that never fall, and any ties",
    "every_cell heaviest_first phase_1 phase_2 nonnegative delta rising abundant ranking upper",
    example=_EXAMPLE,
    without=_COUNTEREXAMPLES,
)
def two_phase_approximation(proof: Proof) -> list[Fact]:
    """Let no weight be negative, and let the upper bounds be abundant and never fall. Phase 1 takes
    each cell that fits, heaviest first, and phase 2 fills the gaps with items that keep the bounds
    among themselves. The output is a ranking, no count passes twice its bound, and no feasible
    ranking is worth more than Δ + 2 times as much."""
    proof.declare(m, n, p, W, has, U)
    nonnegative = proof.assume(
        "nonnegative", [i, j], given(among(m, i), among(n, j), then=W(i, j) >= 0)
    )
    bounds_rise = rising(proof)
    first, sigma = PhaseOne(proof, bounds_rise), AnyRanking(proof, "sigma")
    ratio = Charging(first, sigma, nonnegative).ratio()
    second = PhaseTwo(proof, lambda j: first.at(cells, j))
    fills, keeps_bounds = second.succeeds(bounds_rise)
    x = AnyRanking(proof, "x", second.output)

    filled = proof.prove(
        "every position is filled",
        [j],
        given(among(n, j), then=among(m, x.item(j))),
        fills,
        first.places_items(cells, j),
    )
    distinct = proof.prove(
        "no item is placed twice",
        [j, k],
        given(among(n, j, k), j < k, then=x.item(j) != x.item(k)),
        fills,
        fills(k),
        first.never_repeats(cells, j, k),
        second.place.at_least(n, j, fill(j), k),
        second.place.at_least(n, k, fill(k), j),
    )
    counts_add = proof.induct(
        "the two phases' counts add up",
        [k, g],
        x.count(k, g) == first.load(k, cells, g) + second.count(k, g),
    )
    within_twice = proof.prove(
        "no count passes twice its bound",
        [k, g],
        given(among(n, k), among(p, g), then=x.count(k, g) <= 2 * U(k, g)),
        counts_add,
        first.keeps_bounds(cells, k, g),
        keeps_bounds(k, g),
    )
    no_loss = proof.induct(
        "phase 2 loses no value",
        [k],
        given(k <= n, then=first.value(k, cells) <= x.value(k)),
        filled(k),
        nonnegative(fill(k), k),
    )
    a, b, c = z3.Reals("a b c")
    scaled = proof.prove(
        "a product grows with a factor", [a, b, c], given(a >= 0, b <= c, then=a * b <= a * c)
    )
    value = proof.prove(
        "the output has 1 / (Δ + 2) of any feasible ranking's value",
        [],
        sigma.value(n) <= (delta + 2) * x.value(n),
        ratio,
        no_loss(n),
        proof.assume("delta", [], delta >= 0),
        scaled(delta + 2, first.value(n, cells), x.value(n)),
    )
    return [filled, distinct, within_twice, ratio, value]


@theorem(
    "4",
    "all m, n and p, and abundant upper bounds that never fall",
    "rising abundant",
    example={key: _EXAMPLE[key] for key in ("m", "n", "p", "has", "U")},
    without={"rising": {"U": [[1, 0], [0, 1]]}, "abundant": {"U": [[0, 0], [1, 1]]}},
    discharged="phase_2",
)
def abundance_suffices(proof: Proof) -> list[Fact]:
    """Let the upper bounds be abundant and never fall. Then a feasible ranking exists. The proof
    defines one: each position takes the best free item whose bounds all rise there."""
    proof.declare(m, n, p, has, U)
    abundance = Qualified(proof)
    abundant = proof.assume("abundant", [k], abundance.holds)
    qualified = abundance.qualified(k)
    picks = Picks(proof, lambda count: qualified.holds(i))
    pi, place = picks.ranking, picks.place

    all_placed = pigeonhole(
        proof,
        "if no qualified item is free, they fit in the earlier positions",
        [k],
        pi.item(k) == 0,
        pigeons=qualified,
        holes=Counted.all(k - 1),
        hole=lambda item: place(k - 1, item),
        by=lambda one, other: [
            picks.best(k, one),
            picks.best(k, other),
            place.found(k - 1, one),
            place.found(k - 1, other),
        ],
    )
    is_free = place(k - 1, pi.item(k)) == 0
    fills = proof.prove(
        "each position gets a free item that qualifies there",
        [k],
        given(among(n, k), then=[among(m, pi.item(k)), is_free, qualified.holds(pi.item(k))]),
        all_placed,
        abundant,
        picks.allowed,
    )
    keeps_bounds = proof.induct(
        "a count rises only where its bound does",
        [k, g],
        given(k <= n, among(p, g), then=pi.count(k, g) <= bound(k, g)),
        fills,
        abundance.stalled.at_least(p, k, pi.item(k), g),
        proof.assume("rising", [k, g], NEVER_FALL),
    )
    differ = given(among(k - 1, j), then=pi.item(j) != pi.item(k))
    kept = given(among(p, g), then=pi.count(k, g) <= U(k, g))
    feasible = proof.prove(
        "the picks are a feasible ranking",
        [j, k, g],
        given(among(n, k), then=[among(m, pi.item(k)), differ, kept]),
        fills,
        keeps_bounds,
        place.at_least(k - 1, pi.item(k), j),
    )
    return [feasible]
