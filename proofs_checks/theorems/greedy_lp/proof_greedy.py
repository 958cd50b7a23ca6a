"""The greedy algorithm, and why it beats every point of the LP.

For every k and i, greedy's top k holds as much of the best i items as any point's. If it picks one
of them at k, it gains 1, and the point no more. If not, each group has either run out of them or
is full of them, and the point can hold no more of that group's.
"""

from abc import ABC, abstractmethod

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.monge.proof_suffix_minima import Tight
from proofs_checks.theorems.vocabulary.counting import Last, streak
from proofs_checks.theorems.vocabulary.lists import z
from proofs_checks.theorems.vocabulary.picks import Picks
from proofs_checks.theorems.vocabulary.points import IntegralPoint, Point
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, U, W, g, has, i, j, k, m, n, p
from proofs_checks.theorems.vocabulary.shares import MongeModel
from proofs_checks.theorems.vocabulary.types import Groups, h, t


class Greedy(ABC):
    """pi is what the paper's algorithm picks, on the suffix minima.

    Attributes
    ----------
    steps
        How many positions it fills. Short of n, it says "infeasible".
    stops, picks, least
        Its rules: `steps` is from 0 to n; for [k], each pick is allowed; and for [k, i], no allowed
        item is passed over, for a worse one or by stopping.
    """

    def __init__(self, proof: Proof) -> None:
        proof.declare(m, n, p, W, has, U)
        self.proof = proof
        self.groups = Groups(proof)
        self.tight = Tight(proof)
        self.model = MongeModel(self.groups)
        self.pi, self.steps = pi, steps = self._output()
        self.ours = IntegralPoint(self.model, pi, steps)

        room = given(has(i, g), then=pi.count(k - 1, g) < self.tight.bound(k, g))
        self.fits = Every(proof, "fits", [(g, p)], room, [k, i])
        is_free = self.ours.share(k - 1, i) == 0
        self.allowed = proof.define(
            "allowed", [k, i], z3.And(among(m, i), is_free, self.fits.holds(k, i))
        )
        could_pick = [among(n, k), k <= steps + 1, among(m, i), self.allowed(k, i)]
        self.stops, self.picks, self.least = self._rules(
            z3.And(steps >= 0, steps <= n),
            given(among(steps, k), then=self.allowed(k, pi.item(k))),
            given(*could_pick, then=[k <= steps, pi.item(k) <= i]),
        )

        pi.places_items = proof.prove(
            "greedy picks items", [k], given(among(steps, k), then=among(m, pi.item(k))), self.picks
        )
        self.stays = proof.induct(
            "a picked item stays picked",
            [k, j, i],
            given(
                then=[
                    self.ours.share(k, i) >= 0,
                    given(j <= k, then=self.ours.share(j, i) <= self.ours.share(k, i)),
                    given(among(k, j), pi.item(j) == i, then=self.ours.share(k, i) >= 1),
                ]
            ),
        )
        pi.never_repeats = proof.prove(
            "greedy picks no item twice",
            [j, k],
            given(among(steps, j, k), j != k, then=pi.item(j) != pi.item(k)),
            self.picks,
            self.stays(k - 1, j, pi.item(k)),
            self.picks(j),
            self.stays(j - 1, k, pi.item(j)),
        )

    @abstractmethod
    def _output(self) -> tuple[AnyRanking, Term]:
        """pi and `steps`."""

    @abstractmethod
    def _rules(self, stops: Term, picks: Term, least: Term) -> tuple[Fact, Fact, Fact]:
        """The three rules, as facts."""

    def is_feasible(self) -> list[Fact]:
        """What it outputs is a ranking within the bounds."""
        proof = self.proof
        pi = self.pi
        tight = self.tight
        inside = [among(n, k), among(p, g)]
        steps = self.steps
        signs = proof.assume("nonnegative", [k, g], given(*inside, then=U(k, g) >= 0))
        nothing = proof.prove("0 never falls", [k, g], z3.BoolVal(True))
        zero_fits = tight.kept(lambda *_: z3.IntVal(0), signs, nothing)
        within = proof.induct(
            "greedy keeps the suffix minima",
            [k, g],
            given(among(steps, k), among(p, g), then=pi.count(k, g) <= tight.bound(k, g)),
            self.picks,
            self.fits.each(g, k, pi.item(k)),
            self.stops,
            zero_fits,
            tight.never_fall(k - 1, g),
            proof.unfold(pi.count(k - 1, g)),
        )
        kept = given(among(steps, k), among(p, g), then=pi.count(k, g) <= U(k, g))
        keeps = proof.prove(
            "greedy keeps every bound", [k, g], kept, within, tight.no_looser, self.stops
        )
        return [pi.places_items, pi.never_repeats, keeps]

    def _in_order(self) -> tuple[Fact, Fact]:
        """For [k, i]: when an item fits. For [k, h]: a group's picks are better than its free h."""
        proof, pi, ours, groups = self.proof, self.pi, self.ours, self.groups
        kind, steps = groups.of(i), self.steps
        has_room = z3.Or(kind > p, pi.count(k - 1, kind) < self.tight.bound(k, kind))
        if_room = self.fits.show(
            "with room it fits", z3.And(among(m, i), has_room), groups.is_property
        )
        fits = proof.prove(
            "an item fits exactly if its group has room",
            [k, i],
            given(among(m, i), then=self.fits.holds(k, i) == has_room),
            if_room,
            self.fits.each(kind, k, i),
            groups.is_property(i, kind),
            groups.in_range,
        )
        free = z3.And(k <= steps, among(m, h), ours.share(k, h) == 0)
        same = ours.of_type(h, k, groups.of(h)) == ours.of_type(m, k, groups.of(h))
        return fits, proof.induct(
            "greedy takes each group's items in order",
            [k, h],
            given(free, then=same),
            ours.adds(h, k, groups.of(h)),
            ours.adds(m, k, groups.of(h)),
            ours.starts(h, k, groups.of(h)),
            ours.starts(m, k, groups.of(h)),
            self.picks,
            self.least(k, h),
            self.stops,
            self.stays(k - 1, 0, h),
            fits(k, h),
            fits(k, pi.item(k)),
        )

    def beats(self, rival: Point, within: Fact) -> tuple[Fact, Fact]:
        """Against a point whose loads are `within` U: greedy finishes, and is worth no less."""
        proof, ours, groups, q = self.proof, self.ours, self.groups, self.groups.q
        steps = self.steps
        fits, in_order = self._in_order()
        theirs_by_type = rival.load_is_of_type(groups)
        ours_by_type = ours.load_is_of_type(groups)
        inside = [among(n, k), among(p, g)]
        rises = proof.prove(
            "its loads never fall",
            [k, g],
            given(*inside, then=rival.load(m, k - 1, g) <= rival.load(m, k, g)),
            rival.rises(m, m, k, g),
            theirs_by_type(m, k, g),
            theirs_by_type(m, k - 1, g),
        )
        tight = self.tight.kept(lambda k, g: rival.load(m, k, g), within, rises)

        # At position k, greedy picks none of the best i items.
        passes = z3.And(
            i <= m, among(n, k), z3.Or(k == steps + 1, z3.And(k <= steps, self.pi.item(k) > i))
        )
        each_group = proof.induct(
            "if it passes the best i, each group has run out of them or is full of them",
            [i, k, t],
            given(passes, then=rival.of_type(i, k, t) <= ours.of_type(i, k - 1, t)),
            self.least,
            fits,
            in_order(k - 1, i),
            ours.unit(k - 1, i),
            rival.unit,
            tight(k, t),
            rival.limits(rival.unit)(m, i, k, t),
            groups.in_range,
            theirs_by_type(m, k, t),
            ours_by_type(m, k - 1, t),
            ours.agrees(k - 1, t),
        )
        groups_added = proof.induct(
            "add that up over the groups",
            [t, i, k],
            given(passes, then=rival.to_type(i, k, t) <= ours.to_type(i, k - 1, t)),
            each_group,
            rival.splits,
            ours.splits(i, k - 1, t),
        )
        in_all = proof.prove(
            "if it passes the best i, it holds enough of them already",
            [i, k],
            given(passes, then=rival.total(i, k) <= ours.total(i, k - 1)),
            groups_added(q, i, k),
            rival.splits(i, k, q),
            ours.splits(i, k - 1, q),
        )
        full = proof.induct(
            "the top k holds k in all",
            [k],
            given(
                k >= 0,
                k <= n,
                then=[rival.total(m, k) == k, given(k <= steps, then=ours.total(m, k) == k)],
            ),
            *(each for x in (rival, ours) for each in (x.gains(m, k), x.fills, x.starts(m, k, 0))),
        )
        finishes = proof.prove(
            "greedy says infeasible only if nothing is feasible",
            [],
            steps == n,
            in_all(m, steps + 1),
            full(steps),
            full(steps + 1),
            self.stops,
        )
        ahead: list[Term] = [rival.total(i, k) <= ours.total(i, k)]
        ahead.append(given(i == m, k >= 0, then=rival.total(i, k) == ours.total(i, k)))
        stays_ahead = proof.induct(
            "greedy stays ahead",
            [i, k],
            given(i <= m, k <= n, then=ahead),
            finishes,
            in_all,
            full,
            self.pi.places_items,
            rival.gains,
            rival.fills,
            rival.rises(m, i, k, 0),
            rival.starts(i, k, 0),
            ours.gains,
            ours.adds(i, k, 0),
            ours.starts(i, k, 0),
            earlier(i, k - 1),
            on=k,
        )
        return finishes, proof.prove(
            "no point is worth more than greedy's ranking",
            [],
            rival.objective(n) <= self.pi.value(n),
            rival.is_worth_at_most(ours, stays_ahead),
            rival.objective_by_prefixes,
            ours.value_by_prefixes,
            finishes,
        )


class AnyGreedy(Greedy):
    """Any output that keeps the rules. They are the hypothesis ``greedy``."""

    def _output(self) -> tuple[AnyRanking, Term]:
        steps = z3.Int("steps")
        self.proof.declare(steps)
        return AnyRanking(self.proof, "pi"), steps

    def _rules(self, stops: Term, picks: Term, least: Term) -> tuple[Fact, Fact, Fact]:
        return (
            self.proof.assume("greedy", [], stops),
            self.proof.assume("greedy", [k], picks),
            self.proof.assume("greedy", [k, i], least),
        )


class DefinedGreedy(Greedy):
    """An output that is defined outright, and is proved to keep the rules. So one exists."""

    def _output(self) -> tuple[AnyRanking, Term]:
        def has_room(count: Term) -> Term:
            is_full = z3.And(has(i, g), count >= self.tight.bound(k, g))
            self._full = Last(self.proof, "full_property", [g, k, z, i], is_full)
            return self._full(p, k, z, i) == 0

        self._made = Picks(self.proof, has_room)
        has_pick = self._made.ranking.item(k) != 0
        steps, self._counted = streak(self.proof, "filled", k, has_pick, limit=n)
        return self._made.ranking, steps

    def _rules(self, stops: Term, picks: Term, least: Term) -> tuple[Fact, Fact, Fact]:
        proof, made, share = self.proof, self._made, self.ours.share
        before = made.picked(k - 1)
        is_free = proof.induct(
            "an item has no share exactly if it has no place",
            [k, i],
            z3.And(share(k, i) >= 0, (share(k, i) == 0) == (made.place(k, i) == 0)),
            proof.unfold(made.place(k, i)),
        )
        full = self._full(p, k, before, i)
        if_none_is_full = self.fits.show(
            "an item with no full property fits",
            full == 0,
            self._full.at_least(p, k, before, i, g),
            made.counts(k - 1, g),
        )
        fits = proof.prove(
            "an item fits exactly if none of its properties is full",
            [k, i],
            self.fits.holds(k, i) == (full == 0),
            if_none_is_full,
            self._full.found(p, k, before, i),
            self.fits.each(full, k, i),
            made.counts(k - 1, full),
        )
        pick = self.pi.item(k)
        return (
            proof.prove("greedy stops in range", [], stops, self._counted(0), self.groups.sizes),
            proof.prove(
                "each pick is allowed",
                [k],
                picks,
                self._counted,
                made.allowed,
                is_free(k - 1, pick),
                fits(k, pick),
            ),
            proof.prove(
                "no allowed item is passed over",
                [k, i],
                least,
                self._counted,
                made.best,
                is_free(k - 1, i),
                fits,
            ),
        )
