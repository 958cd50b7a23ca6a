"""The states of the dynamic program: the tuples (s_1, …, s_q) of counts of each type.

A formula cannot hold a tuple of any length, so the states are numbered from 1 to S, in any way.
count(s, t) is the t-th entry of state s, and more(s, t) is the state with one more of type t.
"""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given, one_if
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.monge.proof_suffix_minima import Implied
from proofs_checks.theorems.vocabulary.points import Best, sorted_by_type
from proofs_checks.theorems.vocabulary.rankings import INT, AnyRanking, L, U, W, g, has, k, m, n, p
from proofs_checks.theorems.vocabulary.shares import MongeModel
from proofs_checks.theorems.vocabulary.types import BestFirst, any_types, t, u

S, s = z3.Ints("S s")
count = z3.Function("count", INT, INT, INT)
more = z3.Function("more", INT, INT, INT)

# Two types of two items and one, and a property on the first type. State 1 + a + 3b is (a, b).
EXAMPLE = {
    "m": 3,
    "n": 2,
    "p": 1,
    "q": 2,
    "has": [[1], [1], [0]],
    "type": [1, 1, 2],
    "v": [[1], [0]],
    "W": [[6, 3], [4, 2], [2, 1]],
    "L": [[0], [1]],
    "U": [[1], [1]],
    "sigma": [3, 2],
    "S": 5,
    "count": [[0, 0], [1, 0], [2, 0], [0, 1], [1, 1]],
    "more": [[2, 4], [3, 5], [], [5]],
}


class States:
    """The hypothesis ``states``: state 1 is all zeros, and every tuple that fits has a number.

    Attributes
    ----------
    level, load
        level(q, s) is the sum of a state's entries, and load(q, s, g) its count of property g.
    allowed
        Its loads keep the bounds on the prefix of its level; or, if it `looks_ahead`, the
        `Implied` ones.
    """

    def __init__(self, proof: Proof, *, looks_ahead: bool = False) -> None:
        proof.declare(m, n, p, W, has, L, U, S, count, more)
        self.types, self.v, self.alike = any_types(proof)
        self.proof = proof
        self.model = MongeModel(self.types)
        self.q = self.types.q
        q, v = self.q, self.v
        self.sizes = proof.assume("sizes", [], n >= 0)
        self.level = proof.sum("level", [t, s], count(s, t))
        self.load = proof.sum("load", [t, s, g], z3.If(v(t, g), count(s, t), 0))
        level, load = self.level(q, s), self.load(q, s, g)
        self.implied = Implied(proof) if looks_ahead else None
        lower, upper = (self.implied.lower, self.implied.upper) if self.implied else (L, U)
        within = z3.And(lower(level, g) <= load, load <= upper(level, g))
        self.allowed = Every(proof, "allowed", [(g, p)], within, [s])

        fits = z3.And(among(S, s), among(q, t), level < n, count(s, t) < self.types.upto(m, t))
        self.can_add = proof.define("can_add", [s, t], fits)
        self.has_first = proof.assume("states", [], S >= 1)
        self.zeros = proof.assume("states", [u], given(among(q, u), then=count(1, u) == 0))
        adds = [among(S, more(s, t)), count(more(s, t), u) == count(s, u) + one_if(u == t)]
        self.adds = proof.assume(
            "states", [s, t, u], given(among(S, s), among(q, t, u), self.can_add(s, t), then=adds)
        )

        empty = given(u <= q, then=[self.level(u, 1) == 0, self.load(u, 1, g) == 0])
        self.starts = proof.induct("state 1 is empty", [u, g], empty, self.zeros)
        sums = [
            self.level(u, more(s, t)) == self.level(u, s) + one_if(t <= u),
            self.load(u, more(s, t), g) == self.load(u, s, g) + one_if(z3.And(t <= u, v(t, g))),
        ]
        formula = given(self.can_add(s, t), u <= q, then=sums)
        self.climbs = proof.induct(
            "an item adds to the level and the loads", [u, s, t, g], formula, self.adds
        )

    def counts(self, order: BestFirst, at: Term, walk: Fact) -> Fact:
        """For [k, t]: at(k) is the state of an order's top k, if it is a `walk` from state 1.

        The walk, for [k], says that at(0) is 1, and that each step adds the order's type.
        """
        return self.proof.induct(
            "a walk's state has its counts",
            [k, t],
            given(k >= 0, k <= n, among(self.q, t), then=count(at(k), t) == order.held(k, t)),
            walk,
            self.zeros(t),
            self.adds(at(k - 1), order.kind(k), t),
        )

    def loads(self, ranking: AnyRanking, at: Term, kind: Term, walk: Fact, placed: Fact) -> Fact:
        """For [k, g]: a walk's loads are the counts of a ranking that is `placed` by it."""
        same = self.load(self.q, at(k), g) == ranking.count(k, g)
        return self.proof.induct(
            "a walk's loads are the ranking's counts",
            [k, g],
            given(k >= 0, k <= n, among(p, g), then=same),
            walk,
            placed,
            self.starts(self.q, g),
            self.alike(ranking.item(k), g),
            self.climbs(self.q, at(k - 1), kind(k), g),
        )

    def is_step(self, at: Term, kind: Term) -> Term:
        """The formula of a walk, at k."""
        step = [self.can_add(at(k - 1), kind(k)), at(k) == more(at(k - 1), kind(k))]
        here = [among(S, at(k)), self.level(self.q, at(k)) == k, given(k == 0, then=at(k) == 1)]
        return given(k >= 0, k <= n, then=[*here, given(k >= 1, then=step)])


class Rival:
    """Any feasible ranking sigma, sorted best first, as a walk through allowed states.

    Attributes
    ----------
    at
        at(k) is the state of its top k.
    walk, counts, is_allowed, no_worse
        For [k] and [k, t], as in `States`; for [k]; and that sorting lost no value.
    """

    def __init__(self, states: States) -> None:
        proof, q = states.proof, states.q
        self.sigma = sigma = AnyRanking(proof, "sigma")
        self.best: Best
        self.best, self.no_worse = sorted_by_type(states.model, sigma)
        order, kind = self.best.order, self.best.order.kind
        self.at = at = proof.define("path", [k], 1, lambda before: more(before(), kind(k)))
        same = given(k >= 0, k <= n, among(q, t), then=count(at(k), t) == order.held(k, t))
        both = proof.induct(
            "the ranking walks through the states",
            [k, t],
            z3.And(states.is_step(at, kind), same),
            earlier(k - 1, t),
            earlier(k - 1, kind(k)),
            states.has_first,
            states.zeros(t),
            states.starts(q, g),
            states.climbs(q, at(k - 1), kind(k), g),
            *(states.adds(at(k - 1), kind(k), each) for each in (t, kind(k))),
            sigma.places_items,
            states.types.in_range(sigma.item(k)),
            self.best.holds_its_counts(k, kind(k)),
        )
        self.walk = proof.prove("it is a walk", [k], states.is_step(at, kind), both(k, 0))
        self.counts = proof.prove("it has the ranking's counts", [k, t], same, both)
        self.loads = states.loads(sigma, at, kind, self.walk, sigma.places_items)
        keeps = (
            states.implied.kept_by(sigma)
            if states.implied
            else [sigma.keeps_lower, sigma.keeps_upper]
        )
        passed = states.allowed.show(
            "the state of a feasible prefix is allowed",
            z3.And(among(n, states.level(q, s)), s == at(states.level(q, s))),
            *(each(states.level(q, s), g) for each in (self.loads, *keeps)),
        )
        formula = given(among(n, k), then=states.allowed.holds(at(k)))
        self.is_allowed = proof.prove(
            "each of its states is", [k], formula, passed(at(k)), self.walk
        )
