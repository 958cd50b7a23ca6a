"""A ranking that is defined outright: each position takes the best free item that a rule allows."""

from collections.abc import Callable

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import at
from proofs_checks.theorems.engine.proof import Proof, among, given, one_if
from proofs_checks.theorems.vocabulary.counting import Last, Least
from proofs_checks.theorems.vocabulary.lists import NO_ENTRIES, Lists, z
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, g, has, i, k, m

Rule = Callable[[Term], Term]


class Picks:
    """The ranking pi. Where no free item is allowed, pi(k) is 0.

    Parameters
    ----------
    rule
        Whether item i may stand at position k, as a formula in k, i and the list z of the picks
        before it. It is handed the count of property g in that list, a term in k, z and g.

    Attributes
    ----------
    place, picked
        place(k, i) is where the top k has item i, or 0. picked(k) is the list of the first k picks.
    counts
        For [k, g]: the count that the rule sees is the ranking's.
    allowed, best
        For [k]: a pick is a free item that the rule allows. For [k, i]: if i is such an item, there
        is a pick, and it is no worse.
    """

    def __init__(self, proof: Proof, rule: Rule) -> None:
        lists = Lists(proof)
        latest, older = lists.first(z), lists.rest(z)
        is_listed = proof.define(
            "is_listed",
            [k, z, i],
            z3.BoolVal(False),
            lambda before: z3.Or(latest == i, before(older, i)),
        )
        count = proof.define(
            "listed_count", [k, z, g], 0, lambda before: before(older, g) + one_if(has(latest, g))
        )
        may_stand = rule(count(k - 1, z, g))
        is_free = z3.Not(is_listed(k - 1, z, i))
        choose = Least(proof, "best_allowed", [i, k, z], z3.And(is_free, may_stand), key=i)
        self.picked = picked = proof.define(
            "picks",
            [k],
            NO_ENTRIES,
            lambda before: lists.prepend(choose(m, k, before()), before()),
            opaque=True,
        )
        before = picked(k - 1)
        item = proof.define("pi", [k], choose(m, k, before))
        self.ranking = AnyRanking(proof, "pi", item)
        self.place = Last(proof, "pi_place", [k, i], item(k) == i)

        parts = [lists.first(picked(k)) == item(k), lists.rest(picked(k)) == before]
        reads = proof.prove(
            "the list gives back the latest pick",
            [k],
            given(k >= 1, then=parts),
            proof.unfold(picked(k)),
            lists.parts(item(k), before),
            choose.found(m, k, before),
        )
        has_a_place = proof.induct(
            "an item is listed exactly if it has a place",
            [k, i],
            is_listed(k, picked(k), i) == (self.place(k, i) != 0),
            reads,
            proof.unfold(self.place(k, i)),
        )
        self.counts = proof.induct(
            "the list has the ranking's counts",
            [k, g],
            count(k, picked(k), g) == self.ranking.count(k, g),
            reads,
        )
        is_allowed = z3.And(among(m, i), self.place(k - 1, i) == 0, at(may_stand, [z], [before]))
        self.allowed = proof.prove(
            "a pick is a free item that the rule allows",
            [k],
            given(item(k) != 0, then=at(is_allowed, [i], [item(k)])),
            choose.found(m, k, before),
            has_a_place(k - 1, item(k)),
        )
        self.best = proof.prove(
            "no such item is passed over",
            [k, i],
            given(is_allowed, then=[item(k) != 0, item(k) <= i]),
            choose.at_most(m, k, before, i),
            has_a_place(k - 1, i),
        )
