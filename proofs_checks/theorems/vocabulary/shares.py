"""One language for rankings, points of the LP and flows: each item's share of each prefix.

The *marginal weight* of item i at k is W(i, k) − W(i, k + 1), with W = 0 past position n. An item
at position j collects those at j, j + 1, …, n. So a value is a sum over the prefixes of the
marginal weights of what each holds. By Monge a better item has the larger marginal weight, so it is
never worse to hold more of the best i items, for every i. No exchange argument is needed.
"""

from functools import cached_property

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Citation, Fact, Proof, among, given
from proofs_checks.theorems.engine.tactics import Products
from proofs_checks.theorems.vocabulary.rankings import W, i, k, m, n
from proofs_checks.theorems.vocabulary.types import Types, h, t

ZERO, ONE = z3.RealVal(0), z3.RealVal(1)


class MongeModel:
    """An instance's types and marginal weights, with the laws of products."""

    def __init__(self, types: Types) -> None:
        self.types = types
        self.proof = types.proof
        self.products = Products(types.proof)
        self.weight = self.proof.define("weight", [i, k], z3.If(k <= n, W(i, k), 0))
        self.marginal = self.proof.define(
            "marginal", [i, k], self.weight(i, k) - self.weight(i, k + 1)
        )

    @cached_property
    def better_first(self) -> Fact:
        """For [i, k]: item i has no less marginal weight than item i + 1.

        It rests on ``monge`` and ``monotone``: condition (1), for neighbours only, of any sign.
        """
        pair = among(m - 1, i)
        crossed = W(i, k) + W(i + 1, k + 1) >= W(i, k + 1) + W(i + 1, k)
        return self.proof.prove(
            "a better item has the larger marginal weight",
            [i, k],
            given(pair, among(n, k), then=self.marginal(i, k) >= self.marginal(i + 1, k)),
            self.proof.assume("monge", [i, k], given(pair, among(n - 1, k), then=crossed)),
            self.proof.assume("monotone", [i], given(pair, then=W(i, n) >= W(i + 1, n))),
        )


class Shares:
    """share(k, i) is how much of item i the top k holds.

    Attributes
    ----------
    total, of_type, collected
        total(i, k) is what the top k holds of the best i items; of_type(i, k, t) is the part of
        type t; and collected(i, k) weighs it by marginal weights.
    value
        value(n) adds up what every prefix collects.
    """

    def __init__(self, model: MongeModel, name: str, share: Term) -> None:
        self.model, self.name, self.share = model, name, share
        self.proof: Proof = model.proof
        proof, kind = model.proof, model.types.of(i)
        self.total = proof.sum(f"{name}_total", [i, k], share(k, i))
        self.of_type = proof.sum(f"{name}_of_type", [i, k, t], z3.If(kind == t, share(k, i), 0))
        self.to_type = proof.sum(f"{name}_to_type", [i, k, t], z3.If(kind <= t, share(k, i), 0))
        weighed = model.products.times(model.marginal(i, k), share(k, i))
        self.collected = proof.sum(f"{name}_collected", [i, k], weighed)
        self.value = proof.sum(f"{name}_value", [k], self.collected(m, k))

    @cached_property
    def splits(self) -> Fact:
        """For [i, k, t]: to_type, which covers types 1 to t, climbs by of_type from 0 to total."""
        to_type, types = self.to_type, self.model.types
        parts = [
            to_type(i, k, t) == to_type(i, k, t - 1) + self.of_type(i, k, t),
            given(t <= 0, then=to_type(i, k, t) == 0),
            to_type(i, k, types.q) == self.total(i, k),
        ]
        formula = given(i <= m, then=parts)
        return self.proof.induct(
            "the types add up to the total", [i, k, t], formula, types.in_range
        )

    def limits(self, unit: Fact) -> Fact:
        """For [i, h, k, t]: what the best i items hold of a type, if each share is in [0, 1].

        It is at most their number, and at least what the best h hold, if h ≤ i.
        """
        held = self.of_type(i, k, t)
        facts = [held >= 0, held <= self.model.types.upto(i, t)]
        facts.append(given(h <= i, then=self.of_type(h, k, t) <= held))
        formula = given(i <= m, among(n, k), then=facts)
        return self.proof.induct("shares of a type add up", [i, h, k, t], formula, unit)

    def is_behind_in_each_type(self, other: "Shares", *by: Fact | Citation) -> Fact:
        """For [i, k]: its total is at most the other's, and equal at i = m.

        `by` cites why that is so of what each holds of type t.
        """
        proof, q = self.proof, self.model.types.q
        inside = z3.And(i <= m, among(n, k))

        def behind(ours: Term, theirs: Term) -> list[Term]:
            return [ours <= theirs, given(i == m, then=ours == theirs)]

        by_type = proof.induct(
            "type by type, it holds no more of the best i",
            [t, i, k],
            given(inside, t <= q, then=behind(self.to_type(i, k, t), other.to_type(i, k, t))),
            self.splits,
            other.splits,
            *by,
        )
        return proof.prove(
            "it holds no more of the best i",
            [i, k],
            given(inside, then=behind(self.total(i, k), other.total(i, k))),
            by_type(q, i, k),
            self.splits(i, k, q),
            other.splits(i, k, q),
        )

    def is_worth_at_most(self, other: "Shares", behind: Fact) -> Fact:
        """This is worth no more than another, by summation by parts.

        `behind`, for [i, k], says that its total is at most the other's, and equal at i = m.
        """
        proof, law = self.proof, self.model.products
        marginal = self.model.marginal

        def lead(best: Term) -> Term:
            return other.total(best, k) - self.total(best, k)

        gain = other.collected(i, k) - self.collected(i, k)
        by_parts = proof.induct(
            "the gain so far is at least the lead times the marginal weight",
            [i, k],
            given(i <= m, among(n, k), then=gain >= law.times(marginal(i, k), lead(i))),
            behind(i - 1, k),
            self.model.better_first(i - 1, k),
            law.order(lead(i - 1), marginal(i, k), marginal(i - 1, k)),
            law.right(marginal(i, k), lead(i - 1), other.share(k, i)),
            law.right(marginal(i, k), lead(i), self.share(k, i)),
            law.unit(marginal(i, k), 0),
            law.unit(marginal(i - 1, k), 0),
        )
        prefixes = proof.induct(
            "no prefix collects more",
            [k],
            given(k <= n, then=self.value(k) <= other.value(k)),
            by_parts(m, k),
            behind(m, k),
            law.unit(marginal(m, k), 0),
        )
        return proof.prove("it is worth no more", [], self.value(n) <= other.value(n), prefixes(n))
