"""Δ = 2 with lower bounds alone: reversing time turns releases into deadlines.

The items are the edges of a graph and the properties its 2n vertices, each with a release.
"""

from typing import Any

import z3

import reductions
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given, one_if
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.hardness.proof_common import (
    different,
    from_one,
    is_feasible,
    parameters,
)
from proofs_checks.theorems.vocabulary.counting import Holders
from proofs_checks.theorems.vocabulary.rankings import (
    INT,
    AnyRanking,
    L,
    U,
    g,
    has,
    i,
    j,
    k,
    m,
    n,
    p,
)

tail, head = z3.Function("tail", INT, INT), z3.Function("head", INT, INT)  # An edge's two ends.
release = z3.Function("release", INT, INT)

# In i and g: an edge has its two ends. In k and g: a vertex is closed until its release, and then
# allows one edge. The top k has no bound where U is k.
TWO_ENDS = [
    z3.And(among(p, tail(i), head(i)), tail(i) != head(i)),
    has(i, g) == z3.Or(g == tail(i), g == head(i)),
]
RELEASED = U(k, g) == z3.If(k == release(g) - 1, 0, z3.If(k == n, 1, k))


def perfect(ranking: AnyRanking, ends: Fact, shape: Fact, side: Fact, sign: int) -> Fact:
    """For [g]: each of the 2n vertices is covered exactly once by the n ranked edges.

    `ends` is `TWO_ENDS` for [i, g], and `shape` says that p is 2n. By `side`, for [g], each is
    covered at most once if `sign` is 1, and at least once if it is −1.
    """
    proof = ranking.proof
    name = ranking.name
    edge = ranking.item(k)
    other = z3.Int("other")
    covered = proof.sum(f"{name}_covered", [g, k], ranking.count(k, g))
    grown = covered(g, k - 1) + one_if(tail(edge) <= g) + one_if(head(edge) <= g)
    by_edge = proof.induct(
        "an edge adds its ends to the counts",
        [g, k],
        given(g <= p, k <= n, then=covered(g, k) == z3.If(k <= 0, 0, grown)),
        ends(edge, g),
        ends(edge, 1),
        ranking.places_items,
        shape,
    )
    total = proof.induct(
        "k edges have 2k ends",
        [k],
        given(k >= 0, k <= n, then=covered(p, k) == 2 * k),
        by_edge(p, k),
        ends(edge, 1),
        ranking.places_items,
        shape,
    )
    off, one_off = sign * (g - covered(g, n)), sign * (1 - ranking.count(n, other))
    adds_up = proof.induct(
        "one vertex that is off would put the total off",
        [g, other],
        given(g >= 0, g <= p, then=off >= z3.If(among(g, other), one_off, 0)),
        side,
    )
    once = given(among(p, g), then=ranking.count(n, g) == 1)
    return proof.prove(
        f"{name} is a perfect matching", [g], once, adds_up(p, g), total(n), side, shape
    )


def graph_gadget(source: reductions.Satisfiability) -> dict[str, Any]:
    """The parameters of the shipped gadget of `sat`, as a graph with releases."""
    instance = reductions.get("sat").encode(source)
    ends = [from_one(list(instance.properties_of(item))) for item in range(instance.items)]
    return {
        **parameters(instance),
        "tail": [first for first, _ in ends],
        "head": [second for _, second in ends],
        "release": [1 + max([0, *list(each.upper)[:-1]]) for each in instance.properties],
    }


def both_gadgets(source: reductions.Satisfiability) -> dict[str, Any]:
    """Those parameters, and the bounds of the shipped gadget of `sat-lower-bounds`."""
    instance = reductions.get("sat-lower-bounds").encode(source)
    prefixes = range(1, instance.positions + 1)
    lower = [[each.lower.get(k, 0) for each in instance.properties] for k in prefixes]
    return graph_gadget(source) | {"has": parameters(instance)["has"], "L": lower}


@theorem(
    "two-lower",
    "every graph with 2n vertices, and all releases from 1 to n; the hardness then follows from "
    "satisfiable-iff-feasible",
    "graph releases deadlines ranking upper lower",
    example=both_gadgets(reductions.Satisfiability([[1]])) | {"pi": [1, 3, 5], "sigma": [5, 3, 1]},
    without={
        "graph": {"has": [[1] * 6], "L": [[0] * 6, [0, 0, 1, 1, 1, 1], [1, 1, 0, 0, 0, 0]]}
        | {"pi": [2, 3, 4], "sigma": [1, 2, 3]},
        "releases": {"U": [[3] * 6] * 3, "pi": [5, 3, 1]},
        "deadlines": {"L": [], "sigma": [1, 3, 5]},
        "upper": {"pi": [5, 3, 1]},
        "lower": {"sigma": [1, 3, 5]},
    },
)
def reversal_keeps_feasibility(proof: Proof) -> list[Fact]:
    """Rank n edges of a graph with 2n vertices. The upper bounds of `sat` allow a vertex one edge,
    and none before its release r. The lower bounds of `sat-lower-bounds` need one in the top
    n + 1 − r. A ranking keeps either set of bounds exactly if its reverse keeps the other."""
    proof.declare(m, n, p, has, L, U, tail, head, release)
    shape = proof.assume("graph", [], z3.And(n >= 1, p == 2 * n))
    ends = proof.assume("graph", [i, g], given(among(m, i), among(p, g), then=TWO_ENDS))
    inside, deadline = [among(n, k), among(p, g)], n + 1 - release(g)
    upper = proof.assume("releases", [k, g], given(*inside, then=[among(n, release(g)), RELEASED]))
    lower = proof.assume("deadlines", [k, g], given(*inside, then=L(k, g) == one_if(k == deadline)))

    def reverse(ranking: AnyRanking) -> tuple[AnyRanking, Fact, list[Any]]:
        """The reverse; for [k, g], its counts; and for j and k, why it is a ranking."""
        name = f"{ranking.name}_reversed"
        result = AnyRanking(proof, name, proof.define(name, [k], ranking.item(n + 1 - k)))
        rest = ranking.count(n, g) - ranking.count(n - k, g)
        counts = proof.induct(
            "the reverse's top k is all but the top n − k",
            [k, g],
            given(k >= 0, k <= n, then=result.count(k, g) == rest),
            proof.unfold(ranking.count(n + 1 - k, g)),
        )
        differ = [ranking.places_items(n + 1 - k), ranking.never_repeats(n + 1 - j, n + 1 - k)]
        return result, counts, differ

    pi, sigma = AnyRanking(proof, "pi"), AnyRanking(proof, "sigma")
    capped = given(among(p, g), then=pi.count(n, g) <= 1)
    at_most = proof.prove(
        "each vertex is covered once at most", [g], capped, pi.keeps_upper(n, g), upper(n, g), shape
    )
    reversed_pi, counts, differ = reverse(pi)
    meets = given(*inside, then=reversed_pi.count(k, g) >= L(k, g))
    to_lower = proof.prove(
        "the reverse of a ranking within the upper bounds is within the lower",
        [j, k, g],
        z3.And(different(reversed_pi.item, n, m), meets),
        *differ,
        counts,
        perfect(pi, ends, shape, at_most, 1),
        lower,
        upper(n - k, g),
        pi.keeps_upper(n - k, g),
        Holders(reversed_pi).counted(k, g, 0, 0),
    )

    longer = proof.induct(
        "a longer prefix counts no less",
        [k, j, g],
        z3.And(sigma.count(k, g) >= 0, given(j <= k, then=sigma.count(j, g) <= sigma.count(k, g))),
    )
    in_time = [sigma.keeps_lower(deadline, g), lower(deadline, g), upper(n, g), shape()]
    needed = given(among(p, g), then=sigma.count(n, g) >= 1)
    at_least = proof.prove("each vertex is covered", [g], needed, *in_time, longer(n, deadline, g))
    reversed_sigma, counts, differ = reverse(sigma)
    to_upper = proof.prove(
        "the reverse of a ranking within the lower bounds is within the upper",
        [j, k, g],
        is_feasible(reversed_sigma),
        counts,
        perfect(sigma, ends, shape, at_least, -1),
        upper,
        *differ,
        *in_time,
        longer(n - k, n - k, g),
    )
    return [to_lower, to_upper]
