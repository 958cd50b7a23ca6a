"""Δ = 2 is NP-complete: both directions of the reduction `sat`.

The steps follow docs/results/sat.md.
"""

from typing import Any

import z3

import reductions
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.hardness.proof_common import is_feasible, one_holder
from proofs_checks.theorems.hardness.proof_lower_bounds import perfect
from proofs_checks.theorems.hardness.proof_sat_gadget import (
    Cycles,
    N,
    following,
    formula_gadget,
    number,
    o,
    offset,
    owner,
    positive,
    variable,
)
from proofs_checks.theorems.vocabulary.counting import Counted, Holders, Last, pigeonhole
from proofs_checks.theorems.vocabulary.rankings import (
    BOOL,
    INT,
    AnyRanking,
    g,
    has,
    i,
    j,
    k,
    m,
    n,
    p,
)


def _forward(gadget: Cycles) -> Fact:
    """Forward: each clause's key edges in its positions, a true one first; then the rest."""
    proof = gadget.proof
    slot = gadget.slot
    truth = z3.Function("truth", INT, BOOL)
    proof.declare(truth)
    holds = truth(variable(o)) == positive(o)
    witness = Last(proof, "true_literal", [o, j], z3.And(slot(o) == j, holds))
    satisfied = given(among(N, j), slot(j) == j, then=witness(N, j) != 0)
    satisfies = proof.assume("satisfying", [j], satisfied)

    # A clause's true literal and its first one trade places.
    first, true = slot(k), witness(N, slot(k))
    traded = proof.define(
        "traded", [k], z3.If(k == first, true, z3.If(k == true, first, k)), opaque=True
    )
    is_true = given(k == first, then=truth(variable(traded(k))) == positive(traded(k)))
    trade = proof.prove(
        "the trade stays within a clause, and undoes itself",
        [k],
        given(
            among(N, k),
            then=[
                among(N, traded(k)),
                slot(traded(k)) == first,
                traded(traded(k)) == k,
                is_true,
            ],
        ),
        gadget.slots(k),
        satisfies(first),
        witness.found(N, first),
        proof.unfold(traded(k)),
        proof.unfold(traded(traded(k))),
    )
    its = z3.If(k <= N, traded(k), z3.If(k <= 2 * N, k - N, k - 2 * N))
    if_true, if_false = (
        z3.If(k <= N, key, z3.If(k <= 2 * N, second, third))
        for key, second, third in ((0, 2, 4), (3, 1, 5))
    )
    at = z3.If(truth(variable(its)), if_true, if_false)
    item = proof.define("sigma", [k], number(its, at), opaque=True)
    sigma = AnyRanking(proof, "sigma", item)
    stands = proof.prove(
        "which edge stands where",
        [k],
        given(among(n, k), then=[among(m, item(k)), owner(item(k)) == its, offset(item(k)) == at]),
        proof.unfold(item(k)),
        gadget.numbered(its, at),
        trade,
        gadget.shape,
    )
    differ = proof.prove(
        "no edge stands twice",
        [j, k],
        given(among(n, j, k), j != k, then=item(j) != item(k)),
        stands(j),
        stands(k),
        trade(j),
        trade(k),
        gadget.shape,
    )
    even = z3.Or([offset(item(k)) == each for each in (0, 2, 4)])
    parity = given(among(n, k), then=[among(m, item(k)), even == truth(variable(owner(item(k))))])
    by_truth = proof.prove("a true variable has its even edges", [k], parity, stands)

    def edge_at(k: Term) -> list[Any]:
        return [by_truth(k), gadget.leads(item(k)), gadget.ends(item(k), g)]

    at_most_one = one_holder(
        sigma,
        by=lambda x, y: [
            *edge_at(x),
            *edge_at(y),
            differ(x, y),
            *(gadget.cycles(owner(item(a)), owner(item(b))) for a, b in ((x, y), (y, x))),
        ],
    )
    in_time = proof.prove(
        "no edge stands before its release",
        [k, g],
        given(among(n, k), among(p, g), has(item(k), g), then=gadget.release(g) <= k),
        stands,
        *edge_at(k),
        trade,
        gadget.slots(k),
        gadget.shape,
        gadget.owned(g),
        gadget.slots(owner(g)),
    )
    not_early = proof.induct(
        "a vertex has no edge before its release",
        [k, g],
        given(k <= n, among(p, g), k < gadget.release(g), then=sigma.count(k, g) == 0),
        in_time,
    )
    return proof.prove(
        "a satisfying assignment gives a feasible ranking",
        [j, k, g],
        is_feasible(sigma),
        by_truth,
        differ,
        at_most_one,
        not_early,
        gadget.bounds,
    )


def _backward(gadget: Cycles) -> Fact:
    """Backward: a variable is true if the edge 0 of its occurrences is ranked."""
    proof = gadget.proof
    slot = gadget.slot
    pi = AnyRanking(gadget.proof, "pi")
    holders, place = Holders(pi), Last(proof, "place", [k, i], pi.item(k) == i)
    in_range = [gadget.owned(g), gadget.slots(owner(g)), gadget.shape()]
    capped = given(among(p, g), then=pi.count(n, g) <= 1)
    by = pi.keeps_upper(n, g), gadget.bounds(n, g), *in_range
    at_most = proof.prove("each vertex is covered once at most", [g], capped, *by)
    once = perfect(pi, gadget.ends, gadget.shape, at_most, 1)

    def ranked(i: Term) -> Term:
        return place(n, i) != 0

    # The edge that covers the head of edge i is i itself, or the one that starts there.
    head = gadget.head(i)
    position = z3.substitute(holders.last, (k, n), (g, gadget.head(i)))
    cover = pi.item(position)
    alternate = proof.prove(
        "of two edges in a row, exactly one is ranked",
        [i],
        given(among(m, i), then=ranked(i) != ranked(head)),
        once(head),
        holders.witnessed(n, head),
        pi.places_items(position),
        gadget.shape,
        holders.counted(n, head, place(n, i), place(n, head)),
        gadget.cycles(owner(i), owner(cover)),
        *(place.found(n, each) for each in (i, head)),
        *(place.at_least(n, each, position) for each in (i, head)),
        *(gadget.leads(each) for each in (i, cover)),
        *(gadget.ends(each, head) for each in (i, head, cover)),
    )
    value = proof.define("value", [o], ranked(number(o, 0)))
    around = proof.prove(
        "an occurrence has one key edge, and passes its value on",
        [o],
        given(
            among(N, o),
            then=[ranked(number(o, 3)) != value(o), value(following(o)) == value(o)],
        ),
        *(fact for r in range(6) for fact in (alternate(number(o, r)), gadget.numbered(o, r))),
    )
    before = gadget.previous(o - 1, o)
    agree = proof.induct(
        "the occurrences of a variable have one value",
        [o, j],
        given(among(N, o), among(o, j), variable(j) == variable(o), then=value(j) == value(o)),
        gadget.previous.found(o - 1, o),
        gadget.previous.at_least(o - 1, o, j),
        earlier(before, j),
        around(before),
        gadget.cycles(o, o),
    )
    latest = Last(proof, "latest", [o, j], variable(o) == j)
    assigned = proof.define("assigned", [j], z3.And(latest(N, j) != 0, value(latest(N, j))))
    last_one = latest(N, variable(o))
    is_value = proof.prove(
        "that is the assignment",
        [o],
        given(among(N, o), then=assigned(variable(o)) == value(o)),
        latest.found(N, variable(o)),
        latest.at_least(N, variable(o), o),
        agree(last_one, o),
    )

    edge = pi.item(k)
    released = proof.prove(
        "no edge stands before its release",
        [k, g],
        given(among(n, k), among(p, g), has(edge, g), then=gadget.release(g) <= k),
        *(fact(gadget.release(g) - 1, g) for fact in (pi.keeps_upper, gadget.bounds)),
        holders.counted(gadget.release(g) - 1, g, k, k),
        *in_range,
    )
    its = owner(edge)
    is_true = assigned(variable(its)) == positive(its)
    key_edges = proof.prove(
        "the top N holds key edges, from their slots on, and only a true one at its slot",
        [k],
        given(
            among(N, k),
            then=[
                z3.And(among(N, its), edge == number(its, z3.If(value(its), 0, 3))),
                k >= z3.If(is_true, slot(its), slot(its) + 1),
            ],
        ),
        released(k, edge),
        released(k, gadget.head(edge)),
        gadget.leads(edge),
        pi.places_items,
        gadget.ends(edge, edge),
        gadget.ends(edge, gadget.head(edge)),
        gadget.shape,
        place.at_least(n, edge, k),
        around(its),
        is_value(its),
    )
    holds = assigned(variable(o)) == positive(o)
    witness = Last(proof, "ranked_literal", [o, j], z3.And(slot(o) == j, holds))
    is_slot = [among(N, j), slot(j) == j]
    crowded = pigeonhole(
        proof,
        "with no true literal, the top s would be key edges of earlier clauses",
        [j],
        *is_slot,
        witness(N, j) == 0,
        pigeons=Counted.all(j),
        holes=Counted.all(j - 1),
        hole=lambda x: owner(pi.item(x)),
        by=lambda x, y: [
            key_edges(x),
            key_edges(y),
            pi.never_repeats(x, y),
            gadget.shape,
            slot.found(j),
            witness.at_least(N, j, owner(pi.item(x))),
            slot.at_least(owner(pi.item(x)), j),
        ],
    )
    satisfied = given(*is_slot, then=witness(N, j) != 0)
    return proof.prove("a feasible ranking gives a satisfying assignment", [j], satisfied, crowded)


@theorem(
    "two",
    "every formula with a clause and no empty one; that CNF-SAT is NP-hard is cited",
    "gadget satisfying ranking upper",
    example=formula_gadget(reductions.Satisfiability([[-2, 1]]))
    | {"truth": [True, True], "pi": [1, 7, 3, 5, 9, 11]},
    without={
        "gadget": {"has": [], "pi": [2, 3, 4, 5, 6, 7]},
        "satisfying": {"truth": [False, True]},
        "ranking": {"pi": [99, 7, 98, 97, 96, 95]},
        "upper": {"pi": [7, 4, 2, 6, 9, 11]},
    },
)
def satisfiable_iff_feasible(proof: Proof) -> list[Fact]:
    """The instance of `sat` has two properties on each item. Each satisfying assignment gives a
    feasible ranking of it, and each feasible ranking a satisfying assignment."""
    gadget = Cycles(proof)
    return [gadget.ends, _forward(gadget), _backward(gadget)]
