"""Theorems 10.1 and 10.2. Item i is hyperedge i, and has(i, g) says that it contains vertex g."""

from typing import Any

import z3

import reductions
from proofs_checks.theorems.approx.proof_abundance import Qualified
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given, one_if
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.hardness.proof_common import (
    CAP_OF_ONE,
    assume_matching,
    edges,
    fits_in,
    is_feasible,
    is_matching,
    is_monge,
    one_holder,
    parameters,
)
from proofs_checks.theorems.vocabulary.counting import Holders, Last
from proofs_checks.theorems.vocabulary.rankings import (
    INT,
    AnyRanking,
    U,
    W,
    g,
    has,
    i,
    j,
    k,
    m,
    n,
    p,
)

_PATH = [{1, 2}, {2, 3}, {3, 4}]
_NO_CAPS = {"U": [[3] * 4] * 3, "pi": [1, 2, 4]}


def matching_gadget(source: reductions.Matching) -> dict[str, Any]:
    """The parameters of the shipped gadget for Theorem 10.1."""
    instance = reductions.get("hypergraph-matching").encode(source)
    return parameters(instance) | {"edges": len(source.hypergraph.edges)}


def _caps(proof: Proof) -> Fact:
    return proof.assume("caps_of_one", [k, g], given(among(n, k), among(p, g), then=CAP_OF_ONE))


def _ranks_disjoint(pi: AnyRanking, caps: Fact) -> Fact:
    """For [j, k, g]: a feasible ranking has no vertex at two positions."""
    shared = z3.And(has(pi.item(j), g), has(pi.item(k), g))
    return pi.proof.prove(
        "two ranked hyperedges with one vertex would pass its cap",
        [j, k, g],
        given(among(n, j, k), j != k, among(p, g), then=~shared),
        Holders(pi).counted(n, g, j, k),
        pi.keeps_upper(n, g),
        caps(n, g),
    )


@theorem(
    "10.1 3.5",
    "every hypergraph and every n; that hypergraph matching is NP-hard is cited",
    "hyperedges caps_of_one matching ranking upper",
    example=matching_gadget(reductions.Matching(_PATH, 2)) | {"M": [3, 1], "pi": [1, 3]},
    without={
        "hyperedges": {"edges": 4, "M": [4, 1]},
        "caps_of_one": _NO_CAPS,
        "matching": {"M": [1, 2]},
        "ranking": {"pi": [1, 4]},
        "upper": {"pi": [1, 2]},
    },
)
def matching_iff_feasible(proof: Proof) -> list[Fact]:
    """Make each hyperedge an item, and each vertex a property with a cap of 1, so that Δ is the
    size of the largest hyperedge. Then n disjoint hyperedges, in any order, are a feasible ranking,
    and every feasible ranking is n disjoint hyperedges."""
    proof.declare(m, n, p, has, U, edges)
    one_item_each, caps = proof.assume("hyperedges", [], m == edges), _caps(proof)
    matching, pi = AnyRanking(proof, "M"), AnyRanking(proof, "pi")
    differ, disjoint = assume_matching(proof, matching.item, n, has, p)
    at_most_one = one_holder(matching, by=lambda x, y: [disjoint(x, y, g)])
    return [
        proof.prove(
            "a matching of size n is a feasible ranking",
            [j, k, g],
            is_feasible(matching),
            differ,
            at_most_one,
            caps,
            one_item_each,
        ),
        proof.prove(
            "a feasible ranking is a matching of size n",
            [j, k, g],
            is_matching(pi.item, n, has, p),
            _ranks_disjoint(pi, caps),
            pi.places_items,
            pi.never_repeats,
            one_item_each,
        ),
        # The shipped gadget asks for one more than there are, in place of any larger n.
        fits_in(
            proof, "no matching is larger than the hypergraph", differ, matching.item, n, edges
        ),
    ]


def padded_gadget(source: reductions.LargestMatching) -> dict[str, Any]:
    """The parameters of the shipped gadget for Theorem 10.2."""
    instance = reductions.get("max-hypergraph-matching").encode(source)
    return parameters(instance, weights=True) | {"edges": len(source.hypergraph.edges)}


@theorem(
    "10.2 3.5",
    "every hypergraph; that the largest matching is hard to approximate is cited",
    "improper weights caps_of_one matching ranking upper",
    example=padded_gadget(reductions.LargestMatching(_PATH))
    | {"size": 2, "M": [3, 1], "pi": [1, 5, 3]},
    without={
        "improper": {"m": 3, "pi": [1, 2, 3], "has": []},
        "weights": {"W": [[2] * 3] * 3},
        "caps_of_one": _NO_CAPS,
        "matching": {"M": [1, 2]},
        "ranking": {"pi": [1, 1, 4], "has": []},
        "upper": {"pi": [1, 2, 4]},
    },
)
def matching_value_is_kept(proof: Proof) -> list[Fact]:
    """To the gadget of Theorem 10.1, with a position for each hyperedge, add as many improper items
    with no property. Let a hyperedge be worth 1 and an improper item 0. The instance is abundant
    and Monge. Each matching gives a feasible ranking that is worth its size, and each feasible
    ranking gives a matching whose size is its value."""
    size, matching = z3.Int("size"), z3.Function("M", INT, INT)
    proof.declare(m, n, p, W, has, U, edges, size, matching)
    shape = z3.And(edges >= 0, n == z3.If(edges > 1, edges, 1), m == edges + n)
    sizes, caps = proof.assume("improper", [], shape), _caps(proof)
    bare = given(among(m, i), i > edges, among(p, g), then=~has(i, g))
    no_property = proof.assume("improper", [i, g], bare)
    proper_only = given(among(m, i), among(n, j), then=W(i, j) == one_if(i <= edges))
    weights = proof.assume("weights", [i, j], proper_only)

    abundance = Qualified(proof)
    abundant = abundance.shown_by(
        lambda x: edges + x,
        by=lambda x, _: [sizes, no_property(edges + x, abundance.stalled(p, k, edges + x))],
    )
    cells = [weights(item, position) for item in (i, i + 1) for position in (j, j + 1)]
    monge = proof.prove("the weights are Monge", [i, j], is_monge(), *cells)

    # Forward: the matching, and then improper items.
    in_range = proof.assume("matching", [], size >= 0)
    differ, disjoint = assume_matching(proof, matching, size, has, p)
    fits = fits_in(proof, "the matching fits in the ranking", differ, matching, size, edges)
    padded = proof.define("padded", [k], z3.If(k <= size, matching(k), edges + k - size))
    sigma = AnyRanking(proof, "padded", padded)
    at_most_one = one_holder(
        sigma,
        by=lambda x, y: [disjoint(x, y, g), no_property(padded(y), g), sizes(), in_range()],
    )
    adds_up = proof.induct(
        "each of its hyperedges adds 1",
        [k],
        given(k >= 0, k <= n, then=sigma.value(k) == z3.If(k < size, k, size)),
        weights(padded(k), k),
        differ(k, k),
        sizes,
        in_range,
    )
    forward = proof.prove(
        "a matching gives a feasible ranking that is worth its size",
        [j, k, g],
        z3.And(is_feasible(sigma), sigma.value(n) == size),
        differ,
        differ(j, j),
        differ(k, k),
        at_most_one,
        caps,
        adds_up(n),
        fits,
        sizes,
        in_range,
    )

    # Backward: leave out the improper items. The r-th of the others stands at place(n, r).
    pi, r = AnyRanking(proof, "pi"), z3.Int("r")
    proper = proof.sum("proper", [k], one_if(pi.item(k) <= edges))
    place = Last(proof, "place", [k, r], z3.And(pi.item(k) <= edges, proper(k) == r))
    kept = proof.define("kept", [r], pi.item(place(n, r)))
    has_place = proof.induct(
        "each count of hyperedges is reached",
        [k, r],
        given(among(proper(k), r), then=place(k, r) != 0),
        proof.unfold(place(k, r)),
    )
    counted = proof.induct(
        "the value counts the hyperedges",
        [k],
        given(k <= n, then=pi.value(k) == proper(k)),
        weights(pi.item(k), k),
        pi.places_items,
    )
    backward = proof.prove(
        "a feasible ranking gives a matching whose size is its value",
        [j, k, g],
        z3.And(is_matching(kept, proper(n), has, p), pi.value(n) == proper(n)),
        *(fact(n, each) for fact in (has_place, place.found) for each in (j, k)),
        _ranks_disjoint(pi, caps)(place(n, j), place(n, k), g),
        counted(n),
        pi.never_repeats(place(n, j), place(n, k)),
        pi.places_items(place(n, k)),
    )
    return [abundant, monge, forward, backward]
