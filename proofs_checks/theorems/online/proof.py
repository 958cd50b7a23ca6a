"""When positions arrive, and two groups hold all the items, the best allowed item is always right.

Compare the algorithm with any feasible ranking, the rival. In each top k, it never holds more of a
group than both the rival and the best k items do. So for every i it holds as many of the best i
items as the rival, and with Monge weights it is then worth as much.
"""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given, one_if
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.paper import Result
from proofs_checks.theorems.vocabulary.points import IntegralPoint
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, L, U, W, g, has, i, j, k, m, n, p
from proofs_checks.theorems.vocabulary.shares import MongeModel
from proofs_checks.theorems.vocabulary.types import Types, h, t

RESULTS = {
    "positions-arrive": Result(
        "Online, by positions",
        "with two groups greedy is exact, and with three no algorithm stays feasible",
        ("proofs_checks/theorems/online/",),
    )
}

_GROUPS = (1, 2)


def _smaller(a: Term, b: Term) -> Term:
    return z3.If(a < b, a, b)


class _Contest:
    """The algorithm's ranking pi, which is the hypothesis ``online``, against the rival sigma."""

    def __init__(self, proof: Proof) -> None:
        proof.declare(m, n, p, W, has, L, U)
        self.proof, self.two = proof, proof.assume("two_groups", [], p == 2)
        self.one_each = proof.assume(
            "two_groups", [i], given(among(m, i), then=has(i, 2) == z3.Not(has(i, 1)))
        )
        of = proof.define("group", [i], z3.If(has(i, 1), 1, 2))
        in_range = proof.prove("there are two groups", [i], among(2, of(i)))
        self.types = Types(proof, of, z3.IntVal(2), in_range)
        self.model = MongeModel(self.types)
        self.pi, self.sigma = AnyRanking(proof, "pi"), AnyRanking(proof, "sigma")
        self.ours = IntegralPoint(self.model, self.pi)
        self.rival = IntegralPoint(self.model, self.sigma)

        def keeps(group: int) -> Term:
            count = self.pi.count(k - 1, group) + one_if(has(i, group))
            return z3.And(L(k, group) <= count, count <= U(k, group))

        is_free = z3.And(among(m, i), self.ours.share(k - 1, i) == 0)
        self.allowed = proof.define("allowed", [k, i], z3.And(is_free, *map(keeps, _GROUPS)))
        best = [self.allowed(k, self.pi.item(k)), self.pi.item(k) <= i]
        can_pick = [among(n, k), among(m, i), self.allowed(k, i)]
        self.picks = proof.assume("online", [k, i], given(*can_pick, then=best))
        self.sizes = proof.induct(
            "the two groups make up the best i items",
            [i],
            self.types.upto(i, 1) + self.types.upto(i, 2) == z3.If(i > 0, i, 0),
        )
        self.limits = self.rival.limits(self.rival.unit)
        self.rival_counts = self._rival_counts()

    def _rival_counts(self) -> Fact:
        """For [k]: the rival's two counts add up to k, and are what it holds of each group."""
        sigma, rival = self.sigma, self.rival
        facts = [sigma.count(k, 1) + sigma.count(k, 2) == z3.If(k > 0, k, 0)]
        facts += [rival.of_type(m, k, each) == sigma.count(k, each) for each in _GROUPS]
        return self.proof.induct(
            "the rival's counts add up",
            [k],
            given(k <= n, then=facts),
            sigma.places_items,
            self.one_each(sigma.item(k)),
            *(fact(m, k, each) for fact in (rival.adds, rival.starts) for each in _GROUPS),
        )

    def _next(self, group: Term) -> Term:
        """The best item of a group that is still free at position k, if it takes them in order."""
        return self.types.nth(group, self.pi.count(k - 1, group) + 1)

    def _in_order(self, k: Term, item: Term) -> Term:
        """The top k holds an item exactly if it is one of the first of its group."""
        group = self.types.of(item)
        is_early = self.types.upto(item, group) <= self.pi.count(k, group)
        return given(among(m, item), then=self.ours.share(k, item) == one_if(is_early))

    def _on_track(self, k: Term) -> Term:
        """Our counts add up to k and keep the bounds. Neither passes both of its two marks."""
        pi, facts = self.pi, []
        for group in _GROUPS:
            count, marks = (
                pi.count(k, group),
                [self.types.upto(k, group), self.sigma.count(k, group)],
            )
            facts += [count >= 0, z3.Or([count <= mark for mark in marks])]
            facts.append(given(k >= 1, then=[L(k, group) <= count, count <= U(k, group)]))
        return z3.And(pi.count(k, 1) + pi.count(k, 2) == z3.If(k > 0, k, 0), *facts)

    def invariant(self) -> Fact:
        """For [k, h]: each pick is allowed, we are on track, and each group is taken in order."""
        proof, pi, sigma, types = self.proof, self.pi, self.sigma, self.types
        steps = [U(k - 1, g) <= U(k, g), L(k, g) <= L(k - 1, g) + 1]
        gentle = proof.assume("gentle", [k, g], given(among(n, k), k >= 2, among(p, g), then=steps))
        so_far = [among(n, k), self._on_track(k - 1)]
        item, pick = self._next(t), pi.item(k)
        is_next = [types.of(item) == t, types.upto(item, t) == pi.count(k - 1, t) + 1]
        is_open = proof.prove(
            "where the rival is ahead of us in a group, its next item is allowed",
            [k, t],
            given(
                *so_far,
                among(2, t),
                self._in_order(k - 1, item),
                sigma.count(k, t) > pi.count(k - 1, t),
                then=[self.allowed(k, item), *is_next],
            ),
            self.two,
            self.one_each(item),
            self.rival_counts,
            self.limits(m, m, k, t),
            types.nth_is_right(t, pi.count(k - 1, t) + 1),
            *(self.limits(m, m, k, each) for each in _GROUPS),
            *(gentle(k, each) for each in _GROUPS),
            *(fact(k, each) for fact in (sigma.keeps_lower, sigma.keeps_upper) for each in _GROUPS),
        )
        heads = [self._next(each) for each in _GROUPS]
        kind = types.of(pick)
        own_head = self._next(kind)
        known = [*so_far, *(self._in_order(k - 1, each) for each in (pick, own_head, *heads))]
        is_allowed = proof.prove(
            "the rival is ahead in some group, so some item is allowed",
            [k],
            given(*known, then=self.allowed(k, pick)),
            self.rival_counts,
            *(is_open(k, each) for each in _GROUPS),
            *(self.picks(k, head) for head in heads),
        )
        takes_next = proof.prove(
            "the pick is the next item of its group",
            [k],
            given(*known, then=types.upto(pick, kind) == pi.count(k - 1, kind) + 1),
            is_allowed,
            self.picks(k, own_head),
            self.one_each(pick),
            self.one_each(own_head),
            types.nth_is_right(kind, pi.count(k - 1, kind) + 1),
            types.grows(m, pick, kind),
            types.grows(own_head, pick, kind),
        )
        other = self._next(3 - kind)
        stays = proof.prove(
            "a group that is at both its marks loses to the other's next item",
            [k],
            given(*known, then=self._on_track(k)),
            is_allowed,
            takes_next,
            self.one_each(pick),
            self.rival_counts,
            self.sizes(k),
            is_open(k, 3 - kind),
            self.picks(k, other),
            types.grows(k, pick, kind),
            types.grows(other - 1, k, 3 - kind),
        )
        facts = [self._on_track(k), self._in_order(k, h), given(k >= 1, then=self.allowed(k, pick))]
        return proof.induct(
            "the algorithm stays on track",
            [k, h],
            given(k <= n, then=facts),
            is_allowed,
            takes_next,
            stays,
            self.one_each(pick),
            types.grows(h - 1, pick, kind),
            types.grows(pick - 1, h, kind),
            types.grows(h - 1, 0, types.of(h)),
            *(earlier(k - 1, each) for each in (h, pick, own_head, *heads)),
        )

    def ranks(self, invariant: Fact) -> list[Fact]:
        """The picks are a ranking within the bounds."""
        proof, pi, share = self.proof, self.pi, self.ours.share
        pi.places_items = proof.prove(
            "each position gets an item",
            [k],
            given(among(n, k), then=among(m, pi.item(k))),
            invariant(k, 0),
        )
        stays = proof.induct(
            "a picked item stays picked",
            [k, j, i],
            share(k, i) >= one_if(z3.And(among(k, j), pi.item(j) == i)),
        )
        pi.never_repeats = proof.prove(
            "no item is picked twice",
            [j, k],
            given(among(n, j, k), j != k, then=pi.item(j) != pi.item(k)),
            invariant(k, 0),
            stays(k - 1, j, pi.item(k)),
            invariant(j, 0),
            stays(j - 1, k, pi.item(j)),
        )
        within = [L(k, g) <= pi.count(k, g), pi.count(k, g) <= U(k, g)]
        keeps = proof.prove(
            "every bound is kept",
            [k, g],
            given(among(n, k), among(p, g), then=within),
            invariant(k, 0),
            self.two,
        )
        return [pi.places_items, pi.never_repeats, keeps]

    def wins(self, invariant: Fact) -> Fact:
        """The rival is worth no more."""
        proof, ours, rival, types = self.proof, self.ours, self.rival, self.types
        inside = [i <= m, among(n, k)]
        all_it_can = ours.of_type(i, k, t) == _smaller(self.pi.count(k, t), types.upto(i, t))
        takes_the_best = proof.induct(
            "we hold the best items of each group",
            [i, k, t],
            given(*inside, among(2, t), then=all_it_can),
            invariant(k, i),
        )

        def by_groups(point: IntegralPoint) -> Fact:
            parts = point.of_type(i, k, 1) + point.of_type(i, k, 2)
            return proof.induct("the two groups add up", [i, k], point.total(i, k) == parts)

        theirs, mine = rival.total(i, k), ours.total(i, k)
        ahead = proof.prove(
            "we hold no fewer of the best i items",
            [i, k],
            given(*inside, then=[theirs <= mine, given(i == m, then=theirs == mine)]),
            by_groups(ours),
            by_groups(rival),
            invariant(k, 0),
            self.rival_counts,
            self.sizes(k),
            *(takes_the_best(i, k, each) for each in _GROUPS),
            *(self.limits(last, i, k, each) for last in (i, m) for each in _GROUPS),
            *(types.grows(a, b, each) for a, b in ((i, k), (k, i)) for each in _GROUPS),
            self.sizes(m),
        )
        return proof.prove(
            "no feasible ranking is worth more",
            [],
            self.sigma.value(n) <= self.pi.value(n),
            rival.is_worth_at_most(ours, ahead),
            rival.value_by_prefixes,
            ours.value_by_prefixes,
        )


# The top 2 must hold the worst item, which is alone in its group.
_EXAMPLE = {
    "m": 3,
    "n": 2,
    "p": 2,
    "W": [[6, 3], [4, 2], [2, 1]],
    "has": [[1, 0], [1, 0], [0, 1]],
    "L": [[0, 0], [0, 1]],
    "U": [[1, 1], [2, 2]],
    "pi": [1, 3],
    "sigma": [3, 2],
}


@theorem(
    "positions-arrive",
    "all m and n, two groups that hold all items, Monge weights, and both bounds",
    "two_groups gentle online monge monotone ranking lower upper",
    example=_EXAMPLE,
    without={
        "two_groups": {"p": 3, "has": [[1, 0, 0], [0, 1, 0], [0, 0, 1]], "sigma": [2, 3]}
        | {"L": [[0, 0, 0], [0, 1, 1]], "U": [[1, 1, 1], [2, 2, 2]], "pi": [1, 2]},
        "gentle": {"has": [[1, 0], [0, 1], [0, 1]], "L": [[0, 0], [0, 2]]},
        "online": {"pi": [2, 3], "sigma": [1, 3]},
        "monge": {"W": [[6, 6], [4, 2], [2, 1]], "sigma": [3, 1]},
        "lower": {"sigma": [1, 2]},
    },
)
def online_greedy_is_optimal(proof: Proof) -> list[Fact]:
    """Let two disjoint groups hold all the items, and let the weights be Monge. Let no upper bound
    fall, and no lower bound rise by more than 1 a step. Give each position the best free item that
    keeps that position's own bounds, with no look ahead. If any ranking is feasible, this never
    gets stuck, and gives a feasible ranking of no less value."""
    contest = _Contest(proof)
    invariant = contest.invariant()
    return [*contest.ranks(invariant), contest.wins(invariant)]
