"""The greedy algorithm for a set function as hypotheses, and why it finds a feasible ranking."""

import z3

from proofs_checks.theorems.approx.proof_abundance import NEVER_FALL, bound
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import Citation
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given, one_if
from proofs_checks.theorems.vocabulary.counting import Counted, Last, pigeonhole
from proofs_checks.theorems.vocabulary.rankings import INT, REAL, AnyRanking, U, g, i, j, k, m, n, p
from proofs_checks.theorems.vocabulary.sets import (
    EMPTY,
    Sets,
    add,
    h,
    s,
    sets,
)

f = z3.Function("f", INT, REAL)  # The value of a set.
group = z3.Function("group", INT, INT)  # The items in no group form one whose bound is k.


def gain(s: Term, i: Term) -> Term:
    """What item i adds to the set s."""
    return f(add(s, i)) - f(s)


class GreedyByGain:
    """The hypotheses: pi is greedy's ranking, sigma is a feasible one, and f is as assumed.

    By ``greedy``, if any item is allowed at a position, the pick is allowed and gains no less.

    Attributes
    ----------
    top, gained
        top(k) is the set of greedy's first k items, and gained(k) what the last of them added.
    """

    def __init__(self, proof: Proof) -> None:
        proof.declare(m, n, p, group, U, f)
        proof.define("has", [i, g], group(i) == g)
        self.proof, self.sets = proof, Sets(proof)
        self.pi = pi = AnyRanking(proof, "pi")
        self.sigma = AnyRanking(proof, "sigma")
        self.in_a_group = proof.assume("groups", [i], given(among(m, i), then=among(p, group(i))))
        inside = [among(sets, s), among(m, i)]
        self.monotone = proof.assume("monotone", [s, i], given(*inside, then=gain(s, i) >= 0))
        no_more = gain(add(s, h), i) <= gain(s, i)
        submodular = given(*inside, among(m, h), h != i, then=no_more)
        self.diminishes = proof.prove(
            "a gain never rises",
            [s, h, i],
            given(*inside, among(m, h), then=no_more),
            proof.assume("submodular", [s, h, i], submodular),
            self.monotone,
            self.sets.any_order,
        )

        self.top = proof.define("G", [k], EMPTY, lambda before: add(before(), pi.item(k)))
        self.gained = proof.define("gained", [k], gain(self.top(k - 1), pi.item(k)))
        self.place = Last(proof, "place", [k, i], pi.item(k) == i)

        is_best = [self.allowed(pi.item(k)), gain(self.top(k - 1), i) <= self.gained(k)]
        rule = given(among(n, k), self.allowed(i), then=is_best)
        self.largest = proof.assume("greedy", [k, i], rule)
        self.picks = self._never_stuck()
        self.is_set = proof.induct(
            "each prefix is a set",
            [k],
            given(k <= n, then=among(sets, self.top(k))),
            self.sets.has_empty,
            self.sets.closed(self.top(k - 1), pi.item(k)),
            self.picks,
        )

    def has_room(self, k: Term, g: Term) -> Term:
        """Greedy may put an item of group g at position k."""
        return self.pi.count(k - 1, g) < U(k, g)

    def allowed(self, i: Term) -> Term:
        """Item i is free at position k, and its group has room."""
        return z3.And(among(m, i), self.place(k - 1, i) == 0, self.has_room(k, group(i)))

    def _never_stuck(self) -> Fact:
        """For [k]: the pick is allowed. Otherwise no item is, and no top k could be feasible."""
        proof, pi, sigma = self.proof, self.pi, self.sigma
        stuck = [among(n, k), ~self.allowed(pi.item(k))]

        def in_group(ranking: AnyRanking, last: Term) -> Counted:
            return Counted(
                last, lambda j: group(ranking.item(j)) == g, lambda j: ranking.count(j, g)
            )

        def why(x: Term) -> list[Citation]:
            item = sigma.item(x)
            return [sigma.places_items(x), self.largest(k, item), self.place.found(k - 1, item)]

        used_up = pigeonhole(
            proof,
            "if greedy is stuck, it has used up each group with room",
            [k, g],
            *stuck,
            self.has_room(k, g),
            pigeons=in_group(sigma, k),
            holes=in_group(pi, k - 1),
            hole=lambda x: self.place(k - 1, sigma.item(x)),
            by=lambda x, y: [*why(x), *why(y), sigma.never_repeats(x, y)],
        )
        # The rival's top j less greedy's top j − 1, counting the groups up to g.
        more = proof.sum("more", [g, j], sigma.count(j, g) - pi.count(j - 1, g))
        no_more = proof.induct(
            "so in no group does the rival's top k hold more than greedy has placed",
            [g, k],
            given(*stuck, g <= p, then=more(g, k) <= 0),
            used_up,
            sigma.keeps_upper,
        )
        theirs, ours = (among(g, group(item)) for item in (sigma.item(j), pi.item(j - 1)))
        grown = more(g, j - 1) + one_if(theirs) - one_if(z3.And(j >= 2, ours))
        by_position = proof.induct(
            "a position adds its items to their groups",
            [g, j],
            more(g, j) == z3.If(j <= 0, 0, grown),
            proof.unfold(pi.count(j - 2, g)),
        )
        one_more = proof.induct(
            "but in all it holds one more",
            [j],
            given(among(n, j), then=more(p, j) >= 1),
            by_position(p, j),
            by_position(p, j - 1),
            sigma.places_items(j),
            self.in_a_group(sigma.item(j)),
        )
        picks = given(among(n, k), then=self.allowed(pi.item(k)))
        return proof.prove("greedy is never stuck", [k], picks, no_more(p, k), one_more(k))

    def is_feasible(self) -> Fact:
        """Greedy's picks are a ranking within the bounds."""
        proof, pi = self.proof, self.pi
        within = proof.induct(
            "greedy keeps every bound",
            [k, g],
            given(k <= n, among(p, g), then=pi.count(k, g) <= bound(k, g)),
            self.picks,
            proof.assume("rising", [k, g], NEVER_FALL),
        )
        kept = given(among(p, g), then=pi.count(k, g) <= U(k, g))
        differ = given(among(k - 1, j), then=pi.item(j) != pi.item(k))
        return proof.prove(
            "greedy's ranking is feasible",
            [j, k, g],
            given(among(n, k), then=[among(m, pi.item(k)), differ, kept]),
            within,
            self.picks,
            self.place.at_least(k - 1, pi.item(k), j),
        )
