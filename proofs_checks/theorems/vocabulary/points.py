"""Points of the paper's linear program, and rankings as its integral points."""

from functools import cached_property

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, among, given, one_if
from proofs_checks.theorems.vocabulary.rankings import (
    INT,
    REAL,
    AnyRanking,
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
from proofs_checks.theorems.vocabulary.shares import ONE, ZERO, MongeModel, Shares
from proofs_checks.theorems.vocabulary.types import BestFirst, Groups, h, t


class Point(Shares):
    """x(i, j) is the part of item i at position j. By default x is a new parameter.

    Its constraints are the hypothesis ``point``, apart from the bounds.

    Attributes
    ----------
    column, load, objective
        column(m, j) is what position j holds, load(m, k, g) is what the top k holds of property
        g, and objective(n) is the sum of W(i, j) · x(i, j).
    """

    def __init__(self, model: MongeModel, name: str, x: Term | None = None) -> None:
        proof = model.proof
        self.x = z3.Function(name, INT, INT, REAL) if x is None else x
        if x is None:
            proof.declare(self.x)
        super().__init__(model, name, proof.sum(f"{name}_share", [k, i], self.x(i, k)))
        self.column = proof.sum(f"{name}_column", [i, k], self.x(i, k))
        self.load = proof.sum(f"{name}_load", [i, k, g], z3.If(has(i, g), self.share(k, i), 0))
        self.at = proof.sum(f"{name}_at", [i, k], model.products.times(W(i, k), self.x(i, k)))
        self.objective = proof.sum(f"{name}_objective", [k], self.at(m, k))

    def _constraint(self, variables: list[Term], formula: Term) -> Fact:
        return self.proof.assume("point", variables, formula)

    @cached_property
    def nonnegative(self) -> Fact:
        """For [i, k]."""
        return self._constraint([i, k], given(among(m, i), among(n, k), then=self.x(i, k) >= 0))

    @cached_property
    def fills(self) -> Fact:
        """For [k]: the position is exactly full."""
        return self._constraint([k], given(among(n, k), then=self.column(m, k) == 1))

    @cached_property
    def unit(self) -> Fact:
        """For [k, i]: a share is between 0 and 1."""
        proof = self.proof
        share = self.share
        inside = z3.And(among(m, i), k <= n)
        once = self._constraint([i], given(among(m, i), then=share(n, i) <= 1))
        grows = proof.induct(
            "a share never falls",
            [k, j, i],
            given(inside, then=[share(k, i) >= 0, given(j <= k, then=share(j, i) <= share(k, i))]),
            self.nonnegative,
        )
        formula = given(inside, then=[share(k, i) >= 0, share(k, i) <= 1])
        return proof.prove(
            "a share is in [0, 1]", [k, i], formula, grows(k, k, i), grows(n, k, i), once
        )

    @cached_property
    def starts(self) -> Fact:
        """For [i, k, t]: the top 0 holds nothing."""
        empty = [self.total(i, k) == 0, self.of_type(i, k, t) == 0, self.load(i, k, t) == 0]
        return self.proof.induct("the top 0 is empty", [i, k, t], given(k <= 0, then=empty))

    @cached_property
    def gains(self) -> Fact:
        """For [i, k]: position k adds its column to the total."""
        adds = self.total(i, k) == self.total(i, k - 1) + self.column(i, k)
        return self.proof.induct("a position adds its column", [i, k], given(k >= 1, then=adds))

    @cached_property
    def rises(self) -> Fact:
        """For [i, h, k, t]: no type's part falls with k, and no column's sum falls with i."""
        facts = [self.of_type(i, k - 1, t) <= self.of_type(i, k, t), self.column(i, k) >= 0]
        facts.append(given(h <= i, then=self.column(h, k) <= self.column(i, k)))
        formula = given(i <= m, among(n, k), then=facts)
        return self.proof.induct("nothing is taken away", [i, h, k, t], formula, self.nonnegative)

    @cached_property
    def objective_by_prefixes(self) -> Fact:
        """An item at position j collects the marginal weights from j on."""
        proof, weight, law = self.proof, self.model.weight, self.model.products
        share, marginal = self.share(k, i), self.model.marginal(i, k)
        # What the items in the top k have still to collect.
        due = proof.sum(f"{self.name}_due", [i, k], law.times(weight(i, k + 1), share))
        ends = proof.induct(
            "nothing is due at either end",
            [i, k],
            given(z3.Or(k <= 0, k >= n), then=due(i, k) == 0),
            law.unit(weight(i, k + 1), share),
        )
        one = proof.induct(
            "one prefix collects a part of what is due",
            [i, k],
            given(
                among(n, k), then=self.collected(i, k) + due(i, k) == self.at(i, k) + due(i, k - 1)
            ),
            law.left(share, marginal, weight(i, k + 1)),
            law.right(W(i, k), self.share(k - 1, i), self.x(i, k)),
        )
        sums = given(k <= n, then=self.value(k) + due(m, k) == self.objective(k))
        lemma = proof.induct("the marginal weights telescope", [k], sums, one(m, k), ends(m, k))
        formula = self.objective(n) == self.value(n)
        return proof.prove("the objective, by prefixes", [], formula, lemma(n), ends(m, n))

    def load_is_of_type(self, groups: Groups) -> Fact:
        """For [i, k, g]: with disjoint groups, a property's load is its type's."""
        same = given(i <= m, among(p, g), then=self.load(i, k, g) == self.of_type(i, k, g))
        return self.proof.induct("a load is a type's part", [i, k, g], same, groups.is_property)


class IntegralPoint(Point):
    """A ranking, or its first `length` positions, as a point. Its constraints are then proved."""

    def __init__(self, model: MongeModel, ranking: AnyRanking, length: Term = n) -> None:
        name, self.ranking, self.length = f"{ranking.name}_x", ranking, length
        x = model.proof.define(name, [i, k], z3.If(ranking.item(k) == i, ONE, ZERO))
        super().__init__(model, name, x)

    @cached_property
    def adds(self) -> Fact:
        """For [i, k, t]: what position k adds to each sum over the best i items."""
        item, kind = self.ranking.item(k), self.model.types.of(self.ranking.item(k))
        here = among(i, item)
        sums = [
            self.column(i, k) == one_if(here),
            self.at(i, k) == z3.If(here, W(item, k), 0),
            self.of_type(i, k, t) == self.of_type(i, k - 1, t) + one_if(z3.And(here, kind == t)),
            self.load(i, k, t) == self.load(i, k - 1, t) + one_if(z3.And(here, has(item, t))),
        ]
        one = self.model.products.unit(W(i, k), self.x(i, k))
        return self.proof.induct(
            "a position adds one item", [i, k, t], given(k >= 1, then=sums), one
        )

    @cached_property
    def agrees(self) -> Fact:
        """For [k, g]: its loads are the ranking's counts, and its objective the ranking's value."""
        same = [self.load(m, k, g) == self.ranking.count(k, g)]
        same.append(self.objective(k) == self.ranking.value(k))
        return self.proof.induct(
            "loads are counts, and the objective is the value",
            [k, g],
            given(k <= self.length, then=same),
            self.adds(m, k, g),
            self.starts(m, k, g),
            self.ranking.places_items,
        )

    @cached_property
    def nonnegative(self) -> Fact:
        """For [i, k]."""
        return self.proof.prove("no part is negative", [i, k], self.x(i, k) >= 0)

    @cached_property
    def fills(self) -> Fact:
        """For [k]: the position is exactly full."""
        full = given(among(self.length, k), then=self.column(m, k) == 1)
        return self.proof.prove(
            "a position is full", [k], full, self.adds(m, k, 0), self.ranking.places_items
        )

    @cached_property
    def unit(self) -> Fact:
        """For [k, i]: a share is 0 or 1."""
        proof, share, item = self.proof, self.share, self.ranking.item
        later = given(k < j, among(self.length, j), then=share(k, item(j)) == 0)
        new = proof.induct(
            "an item is new where it stands", [k, j], later, self.ranking.never_repeats
        )
        formula = given(k <= self.length, then=z3.Or(share(k, i) == 0, share(k, i) == 1))
        return proof.induct("a share is 0 or 1", [k, i], formula, new(k - 1, k))

    @cached_property
    def value_by_prefixes(self) -> Fact:
        """For a whole ranking."""
        formula = given(self.length == n, then=self.ranking.value(n) == self.value(n))
        return self.proof.prove(
            "the value, by prefixes", [], formula, self.agrees(n, 0), self.objective_by_prefixes
        )


class Best(IntegralPoint):
    """A `BestFirst` ranking as a point. Nothing with the same counts of each type is worth more."""

    def __init__(self, model: MongeModel, order: BestFirst) -> None:
        super().__init__(model, order.ranking)
        self.order = order

    @cached_property
    def takes_the_best(self) -> Fact:
        """For [k, i, t]: of a type's items among the best i, the top k holds all it can."""
        types = self.model.types
        order = self.order
        item = self.ranking.item(k)
        held, there = order.held(k, t), types.upto(i, t)
        return self.proof.induct(
            "a prefix holds the best items of each type",
            [k, i, t],
            given(k <= n, then=self.of_type(i, k, t) == z3.If(held < there, held, there)),
            self.adds,
            self.starts,
            order.placed,
            types.grows(i, item, t),
            types.grows(item - 1, i, t),
        )

    @cached_property
    def uses_the_first(self) -> Fact:
        """For [k, i]: the top k holds an item exactly if it is among its type's first."""
        types, takes = self.model.types, self.takes_the_best
        is_held = types.upto(i, types.of(i)) <= self.order.held(k, types.of(i))
        return self.proof.prove(
            "a prefix holds the first items of each type",
            [k, i],
            given(among(n, k), among(m, i), then=self.share(k, i) == one_if(is_held)),
            takes(k, i, types.of(i)),
            takes(k, i - 1, types.of(i)),
        )

    @cached_property
    def holds_its_counts(self) -> Fact:
        """For [k, t]: the top k holds the order's count of a type, which has that many."""
        held = self.order.held(k, t)
        return self.proof.induct(
            "a prefix holds its count of each type",
            [k, t],
            given(
                k <= n, then=[self.of_type(m, k, t) == held, held <= self.model.types.upto(m, t)]
            ),
            self.adds(m, k, t),
            self.starts(m, k, t),
            self.order.placed,
            self.takes_the_best(k, m, t),
        )

    def beats(self, other: Shares, unit: Fact, same_counts: Fact) -> Fact:
        """The other is worth at most this ranking's value. It is the heart of every proof here.

        The other's shares are in [0, 1] by `unit`, for [k, i]. By `same_counts`, for [k, t], its
        top k holds as much of type t as this one's.
        """
        limits = other.limits(unit)
        in_all = other.is_behind_in_each_type(
            self, self.takes_the_best, same_counts, limits(m, i, k, t), limits(i, i, k, t)
        )
        no_more = other.is_worth_at_most(self, in_all)
        formula = other.value(n) <= self.ranking.value(n)
        return self.proof.prove("best first is best", [], formula, no_more, self.value_by_prefixes)


def sorted_by_type(model: MongeModel, ranking: AnyRanking) -> tuple[Best, Fact]:
    """The ranking with the same type at each position, best first; and that it is no worse."""
    proof = model.proof
    types = model.types
    theirs = IntegralPoint(model, ranking)
    kind = proof.define(f"{ranking.name}_type", [k], types.of(ranking.item(k)))
    order = BestFirst(types, f"{ranking.name}_sorted", kind)
    same_counts = proof.induct(
        "the counts of each type are the same",
        [k, t],
        given(k <= n, then=theirs.of_type(m, k, t) == order.held(k, t)),
        theirs.adds(m, k, t),
        theirs.starts(m, k, t),
        ranking.places_items,
    )
    best = decoded(model, order, theirs, theirs.unit, same_counts)
    formula = ranking.value(n) <= order.ranking.value(n)
    beats = best.beats(theirs, theirs.unit, same_counts)
    return best, proof.prove("sorting loses nothing", [], formula, beats, theirs.value_by_prefixes)


def decoded(
    model: MongeModel, order: BestFirst, other: Shares, unit: Fact, *same_counts: Fact
) -> Best:
    """Prove that an order is a ranking, since some shares in [0, 1] have its counts."""
    kind = order.kind(k)
    order.is_ranking(
        model.proof.prove(
            "no type runs out",
            [k],
            given(among(n, k), then=order.held(k, kind) <= model.types.upto(m, kind)),
            *(each(k, kind) for each in same_counts),
            other.limits(unit)(m, m, k, kind),
        )
    )
    return Best(model, order)
