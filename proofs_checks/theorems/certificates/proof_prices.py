"""Prices, or dual variables, bound the value of every feasible ranking."""

from collections.abc import Callable

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.tactics import Products
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.vocabulary.rankings import (
    CAPPED,
    INT,
    REAL,
    AnyRanking,
    L,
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

price = z3.Function("price", INT, REAL)  # Of a position.
on_lower = z3.Function("on_lower", INT, INT, REAL)  # The prices of L(k, g) and of U(k, g).
on_upper = z3.Function("on_upper", INT, INT, REAL)


class DualVariables:
    """A price of any sign on each position, and on each bound one that is not negative.

    Attributes
    ----------
    net, payments
        net(k, g) is the upper price less the lower. payments(p, k) is Σ price · U − Σ price · L.
    covers
        For [k, g, x]: a count x within the bounds is charged at most their payment.
    """

    def __init__(self, proof: Proof, law: Products) -> None:
        proof.declare(price, on_lower, on_upper)
        low = on_lower(k, g)
        up = on_upper(k, g)
        x = z3.Real("x")
        bound = [among(n, k), among(p, g)]
        self.net = proof.define("net", [k, g], up - low)
        payment = law.times(up, U(k, g)) - law.times(low, L(k, g))
        self.payments = proof.sum("payments", [g, k], payment)
        self.covers = proof.prove(
            "a bound's payment covers its charge",
            [k, g, x],
            given(*bound, L(k, g) <= x, x <= U(k, g), then=law.times(self.net(k, g), x) <= payment),
            proof.assume("signs", [k, g], given(*bound, then=[low >= 0, up >= 0])),
            law.left(x, self.net(k, g), low),
            law.order(up, x, U(k, g)),
            law.order(low, L(k, g), x),
        )


def _charges(proof: Proof, sigma: AnyRanking) -> tuple[Term, Term, Term, Fact]:
    """An item's charge at k; the top k's charges; the limit on them; and that it holds."""
    law = Products(proof)
    prices, count = DualVariables(proof, law), sigma.count
    up_to = proof.sum("net_up_to", [k, g], prices.net(k, g))
    onwards = proof.define("net_onwards", [k, g], up_to(n, g) - up_to(k - 1, g))
    for_bounds = proof.sum("for_bounds", [g, i, k], z3.If(has(i, g), onwards(k, g), 0))
    charge = proof.define("charge", [i, k], price(k) + for_bounds(p, i, k))
    charged = proof.sum("charged", [k], charge(sigma.item(k), k))
    limit = proof.sum("limit", [k], price(k) + prices.payments(p, k))

    # What the top k has been charged for the bounds on longer prefixes.
    ahead = proof.sum("ahead", [g, k], law.times(onwards(k + 1, g), count(k, g)))
    ends = given(z3.Or(k <= 0, k == n), then=ahead(g, k) == 0)
    at_ends = proof.induct(
        "nothing is ahead at either end", [g, k], ends, law.unit(onwards(k + 1, g), count(k, g))
    )
    so_far = for_bounds(g, sigma.item(k), k) + ahead(g, k - 1)
    one = proof.induct(
        "a prefix's payments cover its part of the charges",
        [g, k],
        given(g <= p, among(n, k), then=so_far <= prices.payments(g, k) + ahead(g, k)),
        prices.covers(k, g, count(k, g)),
        sigma.keeps_lower,
        sigma.keeps_upper,
        law.left(count(k, g), prices.net(k, g), onwards(k + 1, g)),
        law.unit(onwards(k, g), 1),
        law.right(onwards(k, g), count(k - 1, g), 1),
    )
    formula = given(k <= n, then=charged(k) <= limit(k) + ahead(p, k))
    lemma = proof.induct("the payments cover the charges", [k], formula, one(p, k), at_ends(p, k))
    holds = proof.prove("of the whole ranking", [], charged(n) <= limit(n), lemma(n), at_ends(p, n))
    return charge, charged, limit, holds


def _surpluses(
    sigma: AnyRanking, name: str, gain: Callable[[Term, Term], Term]
) -> tuple[Term, Term, Fact]:
    """The top k's gains; the sum of the items' best positive gains; for [k], that it is no less."""
    proof, item = sigma.proof, sigma.item
    best = proof.define(
        f"{name}_best",
        [k, i],
        z3.RealVal(0),
        lambda before: z3.If(gain(i, k) > before(i), gain(i, k), before(i)),
    )
    total = proof.sum(f"{name}_total", [i], best(n, i))
    gained = proof.sum(name, [k], gain(item(k), k))
    is_most = proof.induct(
        "the best surplus is at least each",
        [k, i, j],
        z3.And(best(k, i) >= 0, given(among(k, j), then=best(k, i) >= gain(i, j))),
    )
    ranked = proof.define(
        f"{name}_ranked", [k, i], z3.BoolVal(False), lambda before: z3.Or(before(i), item(k) == i)
    )
    later = given(k < j, among(n, j), then=z3.Not(ranked(k, item(j))))
    is_new = proof.induct("an item is new where it stands", [k, j], later, sigma.never_repeats)
    taken = proof.sum(f"{name}_taken", [i, k], z3.If(ranked(k, i), best(n, i), 0))
    adds = taken(i, k) == taken(i, k - 1) + z3.If(among(i, item(k)), best(n, item(k)), 0)
    once = proof.induct(
        "each item's surplus is taken at most once",
        [i, k],
        z3.And(taken(i, k) <= total(i), taken(i, k) >= 0, given(among(n, k), then=adds)),
        is_new(k - 1, k),
        is_most(n, i, 0),
    )
    at_most = proof.induct(
        "the gains are at most the best surpluses",
        [k],
        given(k <= n, then=[gained(k) <= taken(m, k), taken(m, k) <= total(m)]),
        once(m, k),
        is_most(n, item(k), k),
        sigma.places_items,
    )
    return gained, total, at_most


@theorem(
    "prices",
    "all m, n and p, any properties and weights, both bounds, and prices of the right signs",
    "signs ranking lower upper",
    example={
        **CAPPED,
        "sigma": [1, 3],
        "price": [2, 1],
        "on_lower": [],
        "on_upper": [[1], [1]],
    },
    without={
        "signs": {"on_lower": [[0], [-1]], "on_upper": [[1], [0]], "L": []},
        "ranking": {"sigma": [1, 1], "U": [[1], [2]], "on_upper": [], "price": [4, 2]},
        "lower": {"on_lower": [[0], [1]], "L": [[0], [9]]},
        "upper": {"sigma": [1, 2]},
    },
)
def prices_are_sound(proof: Proof) -> list[Fact]:
    """No feasible ranking is worth more than the positions' prices, plus Σ price · U − Σ price · L,
    plus each item's best surplus over its charge where that is positive. With every weight taken as
    0 that sum is not negative, so a negative one proves that no ranking is feasible."""
    proof.declare(m, n, p, W, has, L, U)
    sigma = AnyRanking(proof, "sigma")
    charge, charged, limit, covered = _charges(proof, sigma)

    def bound(
        claim: str, name: str, weight: Callable[..., Term], value: Callable[..., Term]
    ) -> Fact:
        gained, total, at_most = _surpluses(sigma, name, lambda i, k: weight(i, k) - charge(i, k))
        splits = proof.induct(
            "value is charges plus gains", [k], value(k) == charged(k) + gained(k)
        )
        return proof.prove(
            claim, [], value(n) <= limit(n) + total(m), splits(n), covered, at_most(n)
        )

    return [
        bound("no feasible ranking is worth more than the sum", "surplus", W, sigma.value),
        bound("without weights, the sum is not negative", "farkas", lambda i, k: 0, lambda k: 0),
    ]
