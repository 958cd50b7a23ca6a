"""Theorems 8.1 and 8.3. One argument gives both: greedy beats every point of the LP.

For every k and i, greedy's top k holds as much of the best i items as any point's. If it picks one
of them at k, it gains 1, and the point no more. If not, each group has either run out of them or
is full of them, and the point can hold no more of that group's.
"""

from fractions import Fraction

import z3

from proofs_checks.theorems.engine.examples import Values
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.monge.proof_suffix_minima import Tight
from proofs_checks.theorems.vocabulary.points import IntegralPoint, Point
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, U, W, g, has, i, j, k, m, n, p
from proofs_checks.theorems.vocabulary.shares import MongeModel
from proofs_checks.theorems.vocabulary.types import Groups, h, t

steps = z3.Int("steps")  # How many positions greedy fills. Short of n, it says "infeasible".


class Greedy:
    """The hypothesis ``greedy``: pi is what the paper's algorithm picks, on the suffix minima."""

    def __init__(self, proof: Proof) -> None:
        proof.declare(m, n, p, W, has, U, steps)
        self.proof, self.groups, self.tight = proof, Groups(proof), Tight(proof)
        self.model, self.pi = MongeModel(self.groups), AnyRanking(proof, "pi")
        pi, self.ours = self.pi, IntegralPoint(self.model, self.pi, steps)

        room = given(has(i, g), then=pi.count(k - 1, g) < self.tight.bound(k, g))
        self.fits = Every(proof, "fits", [(g, p)], room, [k, i])
        is_free = self.ours.share(k - 1, i) == 0
        self.allowed = proof.define(
            "allowed", [k, i], z3.And(among(m, i), is_free, self.fits.holds(k, i))
        )
        self.stops = proof.assume("greedy", [], z3.And(steps >= 0, steps <= n))
        self.picks = proof.assume(
            "greedy", [k], given(among(steps, k), then=self.allowed(k, pi.item(k)))
        )
        # No allowed item is passed over: not for a worse one, and not by stopping.
        none_better = z3.And(k <= steps, pi.item(k) <= i)
        passed = given(
            among(n, k), k <= steps + 1, among(m, i), self.allowed(k, i), then=none_better
        )
        self.least = proof.assume("greedy", [k, i], passed)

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
            *(self.picks, self.stays(k - 1, j, pi.item(k))),
            *(self.picks(j), self.stays(j - 1, k, pi.item(j))),
        )

    def is_feasible(self) -> list[Fact]:
        """What it outputs is a ranking within the bounds."""
        proof, pi, tight, inside = self.proof, self.pi, self.tight, [among(n, k), among(p, g)]
        signs = proof.assume("nonnegative", [k, g], given(*inside, then=U(k, g) >= 0))
        nothing = proof.prove("0 never falls", [k, g], z3.BoolVal(True))
        zero_fits = tight.kept(lambda *_: z3.IntVal(0), signs, nothing)
        within = proof.induct(
            "greedy keeps the suffix minima",
            [k, g],
            given(among(steps, k), among(p, g), then=pi.count(k, g) <= tight.bound(k, g)),
            *(self.picks, self.fits.each(g, k, pi.item(k)), self.stops, zero_fits),
            *(tight.never_fall(k - 1, g), proof.unfold(pi.count(k - 1, g))),
        )
        kept = given(among(steps, k), among(p, g), then=pi.count(k, g) <= U(k, g))
        keeps = proof.prove(
            "greedy keeps every bound", [k, g], kept, within, tight.no_looser, self.stops
        )
        return [pi.places_items, pi.never_repeats, keeps]

    def _in_order(self) -> tuple[Fact, Fact]:
        """For [k, i]: when an item fits. For [k, h]: a group's picks are better than its free h."""
        proof, pi, ours, groups = self.proof, self.pi, self.ours, self.groups
        kind = groups.of(i)
        has_room = z3.Or(kind > p, pi.count(k - 1, kind) < self.tight.bound(k, kind))
        if_room = self.fits.show(
            "with room it fits", z3.And(among(m, i), has_room), groups.is_property
        )
        fits = proof.prove(
            "an item fits exactly if its group has room",
            [k, i],
            given(among(m, i), then=self.fits.holds(k, i) == has_room),
            *(if_room, self.fits.each(kind, k, i), groups.is_property(i, kind), groups.in_range),
        )
        free = z3.And(k <= steps, among(m, h), ours.share(k, h) == 0)
        same = ours.of_type(h, k, groups.of(h)) == ours.of_type(m, k, groups.of(h))
        return fits, proof.induct(
            "greedy takes each group's items in order",
            [k, h],
            given(free, then=same),
            *(ours.adds(h, k, groups.of(h)), ours.adds(m, k, groups.of(h))),
            *(ours.starts(h, k, groups.of(h)), ours.starts(m, k, groups.of(h))),
            *(self.picks, self.least(k, h), self.stops, self.stays(k - 1, 0, h)),
            *(fits(k, h), fits(k, pi.item(k))),
        )

    def beats(self, rival: Point, within: Fact) -> tuple[Fact, Fact]:
        """Against a point whose loads are `within` U: greedy finishes, and is worth no less."""
        proof, ours, groups, q = self.proof, self.ours, self.groups, self.groups.q
        fits, in_order = self._in_order()
        theirs_by_type, ours_by_type = rival.load_is_of_type(groups), ours.load_is_of_type(groups)
        inside = [among(n, k), among(p, g)]
        rises = proof.prove(
            "its loads never fall",
            [k, g],
            given(*inside, then=rival.load(m, k - 1, g) <= rival.load(m, k, g)),
            *(rival.rises(m, m, k, g), theirs_by_type(m, k, g), theirs_by_type(m, k - 1, g)),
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
            *(self.least, fits, in_order(k - 1, i), ours.unit(k - 1, i), rival.unit),
            *(tight(k, t), rival.limits(rival.unit)(m, i, k, t), groups.in_range),
            *(theirs_by_type(m, k, t), ours_by_type(m, k - 1, t), ours.agrees(k - 1, t)),
        )
        groups_added = proof.induct(
            "add that up over the groups",
            [t, i, k],
            given(passes, then=rival.to_type(i, k, t) <= ours.to_type(i, k - 1, t)),
            *(each_group, rival.splits, ours.splits(i, k - 1, t)),
        )
        in_all = proof.prove(
            "if it passes the best i, it holds enough of them already",
            [i, k],
            given(passes, then=rival.total(i, k) <= ours.total(i, k - 1)),
            *(groups_added(q, i, k), rival.splits(i, k, q), ours.splits(i, k - 1, q)),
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
            *(in_all(m, steps + 1), full(steps), full(steps + 1), self.stops),
        )
        ahead: list[Term] = [rival.total(i, k) <= ours.total(i, k)]
        ahead.append(given(i == m, k >= 0, then=rival.total(i, k) == ours.total(i, k)))
        stays_ahead = proof.induct(
            "greedy stays ahead",
            [i, k],
            given(i <= m, k <= n, then=ahead),
            *(finishes, in_all, full, self.pi.places_items),
            *(rival.gains, rival.fills, rival.rises(m, i, k, 0), rival.starts(i, k, 0)),
            *(ours.gains, ours.adds(i, k, 0), ours.starts(i, k, 0), earlier(i, k - 1)),
            on=k,
        )
        return finishes, proof.prove(
            "no point is worth more than greedy's ranking",
            [],
            rival.objective(n) <= self.pi.value(n),
            *(rival.is_worth_at_most(ours, stays_ahead), rival.objective_by_prefixes),
            *(ours.value_by_prefixes, finishes),
        )


_INSTANCE = {
    "m": 3,
    "n": 2,
    "p": 1,
    "has": [[1], [1], [0]],
    "U": [[1], [1]],
    "W": [[6, 3], [4, 2], [2, 1]],
    "pi": [1, 3],
    "steps": 2,
}
_HALF = Fraction(1, 2)
_NEGATIVE = {"p": 2, "U": [[1, -1], [1, -1]]}
_NOT_MONGE = {"W": [[6, 6], [4, 2], [2, 1]]}
_NOT_MONOTONE = {"W": [[3, 0], [4, 2], [2, 1]], "U": [[0], [1]], "pi": [3, 1]}
# The best item uses up both properties, and leaves only the worst.
_OVERLAP = {
    "m": 4,
    "p": 2,
    "has": [[1, 1], [1, 0], [0, 1], [0, 0]],
    "U": [[1, 1], [1, 1]],
    "W": [[3, 3], [2, 2], [2, 2], [0, 0]],
    "pi": [1, 4],
}


def _as_point(changes: Values, *items: int) -> Values:
    return {**changes, "x": [[int(item == at) for at in items] for item in range(1, 5)]}


@theorem(
    "8.3 3.3",
    "all m, n and p, disjoint groups, Monge weights, and upper bounds",
    "sizes nonnegative disjoint monge monotone greedy ranking upper",
    example=_INSTANCE | {"sigma": [3, 2]},
    without={
        "nonnegative": _NEGATIVE,
        "disjoint": _OVERLAP | {"sigma": [2, 3]},
        "monge": _NOT_MONGE | {"sigma": [3, 1]},
        "monotone": _NOT_MONOTONE,
        "greedy": {"pi": [3, 2], "sigma": [1, 3]},
        "ranking": {"U": [[1], [2]], "pi": [1, 2], "sigma": [1, 1]},
        "upper": {"sigma": [1, 2]},
    },
)
def greedy_is_optimal(proof: Proof) -> list[Fact]:
    """Let the properties be disjoint, the bounds upper ones, and the weights Monge. Give each
    position the best free item that has room under the suffix minima of the bounds. What this
    outputs is a feasible ranking. If any ranking is feasible, it does output one, and of no less
    value."""
    greedy, sigma = Greedy(proof), AnyRanking(proof, "sigma")
    rival = IntegralPoint(greedy.model, sigma)
    bounded = given(among(n, k), among(p, g), then=rival.load(m, k, g) <= U(k, g))
    within = proof.prove(
        "its loads keep the bounds", [k, g], bounded, sigma.keeps_upper, rival.agrees
    )
    finishes, beats = greedy.beats(rival, within)
    formula = sigma.value(n) <= greedy.pi.value(n)
    best = proof.prove("no feasible ranking is worth more", [], formula, beats, rival.agrees(n, 0))
    return [*greedy.is_feasible(), finishes, best]


@theorem(
    "8.1 3.3",
    "all m, n and p, disjoint groups, Monge weights, upper bounds, and every fractional point",
    "sizes nonnegative disjoint monge monotone greedy point upper",
    example=_INSTANCE | {"x": [[_HALF, 0], [0, _HALF], [_HALF, _HALF]]},
    without={
        "nonnegative": _NEGATIVE,
        "disjoint": _as_point(_OVERLAP, 2, 3),
        "monge": _as_point(_NOT_MONGE, 3, 1),
        "monotone": _as_point(_NOT_MONOTONE, 3, 2),
        "greedy": _as_point({"pi": [3, 2]}, 1, 3),
        "point": {"x": [[1, 0], [0, 0], [0, 2]]},
        "upper": _as_point({}, 1, 2),
    },
)
def lp_has_integral_optimum(proof: Proof) -> list[Fact]:
    """Let the properties be disjoint, the bounds upper ones, and the weights Monge. If the LP
    relaxation has a feasible point, greedy finds a feasible ranking, and no such point is worth
    more. So the LP has an integral optimum."""
    greedy = Greedy(proof)
    x = Point(greedy.model, "x")
    within = given(among(n, k), among(p, g), then=x.load(m, k, g) <= U(k, g))
    return [*greedy.is_feasible(), *greedy.beats(x, proof.assume("upper", [k, g], within))]
