"""The two phases of Theorem 9.1's algorithm as hypotheses, and why each keeps the bounds.

A *cell* is an item at a position. Phase 1 looks at the cell (row(t), column(t)) in its turn t. In a
partial ranking, the item 0 stands for a gap.
"""

from collections.abc import Callable

import z3

from proofs_checks.theorems.approx.proof_abundance import Qualified, bound
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given, one_if
from proofs_checks.theorems.vocabulary.counting import Counted, Last, pigeonhole
from proofs_checks.theorems.vocabulary.rankings import BOOL, INT, U, W, g, has, i, j, k, m, n, p

cells, t = z3.Ints("cells t")
row, column = z3.Function("row", INT, INT), z3.Function("column", INT, INT)
turn = z3.Function("turn", INT, INT, INT)  # turn(i, j) is when phase 1 looks at that cell.
taken = z3.Function("taken", INT, BOOL)  # Whether phase 1 takes the cell of turn t.
fill = z3.Function("fill", INT, INT)  # What phase 2 puts in position j, if that is a gap.


class Scan:
    """The partial ranking that grows as the cells go by, if the cell of turn t is `added`.

    Attributes
    ----------
    at
        at(t, j) is the item at position j after turn t.
    """

    def __init__(self, proof: Proof, name: str, added: Term) -> None:
        self.proof, self.name, self.added = proof, name, added
        here = z3.And(added, column(t) == j)
        self.at = proof.define(name, [t, j], 0, lambda before: z3.If(here, row(t), before(j)))

    def total(
        self, name: str, others: list[Term], term: Callable[[Term, Term], Term]
    ) -> tuple[Term, Fact]:
        """f(k, t, …) adds up term(item, position) over the top k after turn t. For [k, t, …], the
        fact says that it starts from 0, and that a cell added in a gap brings its own term."""
        item, variables = self.at(t, k), [k, t, *others]
        total = self.proof.sum(f"{self.name}_{name}", variables, z3.If(item != 0, term(item, k), 0))
        in_a_gap = given(self.added, then=[row(t) != 0, self.at(t - 1, column(t)) == 0])
        brought = z3.If(z3.And(self.added, among(k, column(t))), term(row(t), column(t)), 0)
        grows = given(
            t >= 1, in_a_gap, then=total(*variables) == total(k, t - 1, *others) + brought
        )
        formula = z3.And(grows, given(t <= 0, then=total(*variables) == 0))
        step = f"a turn adds its cell to {self.name}_{name}"
        return total, self.proof.induct(step, variables, formula, self.proof.unfold(item))


class Room:
    """Whether a cell keeps every bound, on top of load(k, t, g) items with g in the top k.

    Attributes
    ----------
    full
        full(n, t, g) is the longest prefix in which property g is at its bound, or 0.
    obstacle
        obstacle(p, t, i, j) is a property of item i with a full prefix that holds j, or 0.
    """

    def __init__(self, proof: Proof, name: str, load: Callable[[Term, Term, Term], Term]) -> None:
        self.full = Last(proof, f"{name}_full", [k, t, g], load(k, t, g) >= U(k, g))
        blocks = z3.And(has(i, g), j <= self.full(n, t, g))
        self.obstacle = Last(proof, f"{name}_obstacle", [g, t, i, j], blocks)
        reaches = [has(i, g), among(p, g), among(k, j), k <= n]
        self.below_bound = proof.prove(
            f"in {name}, a cell with no obstacle has room in every prefix",
            [t, i, j, k, g],
            given(self.obstacle(p, t, i, j) == 0, *reaches, then=load(k, t, g) < U(k, g)),
            self.obstacle.at_least(p, t, i, j, g),
            self.full.at_least(n, t, g, k),
        )


class PhaseOne(Scan):
    """The hypothesis ``phase_1``: a cell is taken exactly if it fits with those taken before.

    Attributes
    ----------
    load, place
        After turn t, load(k, t, g) is the count of g in the top k, and place(n, t, i) is the
        position of item i, or 0.
    """

    def __init__(self, proof: Proof, bounds_rise: Fact) -> None:
        proof.declare(cells, row, column, turn, taken)
        super().__init__(proof, "z", taken(t))
        is_cell = [among(m, row(t)), among(n, column(t)), turn(row(t), column(t)) == t]
        self.is_cell = proof.assume("every_cell", [t], given(among(cells, t), then=is_cell))
        its_turn = [among(cells, turn(i, j)), row(turn(i, j)) == i, column(turn(i, j)) == j]
        has_turn = given(among(m, i), among(n, j), then=its_turn)
        self.has_turn = proof.assume("every_cell", [i, j], has_turn)

        self.load, self.load_grows = self.total("load", [g], lambda item, _: one_if(has(item, g)))
        self.value, self.value_grows = self.total("value", [], W)
        self.place = Last(proof, "z_place", [k, t, i], self.at(t, k) == i)
        self.room = Room(proof, "z", self.load)
        rule = given(among(cells, t), then=taken(t) == self.fits(t - 1, row(t), column(t)))
        self.rule = proof.assume("phase_1", [t], rule)

        self.places_items = proof.induct(
            "phase 1 places items",
            [t, j],
            given(t <= cells, self.at(t, j) != 0, then=among(m, self.at(t, j))),
            self.is_cell,
        )
        same = [t <= cells, among(n, j, k), self.at(t, j) == self.at(t, k), self.at(t, j) != 0]
        self.never_repeats = proof.induct(
            "phase 1 places no item twice",
            [t, j, k],
            given(*same, then=j == k),
            self.rule,
            *(self.place.at_least(n, t - 1, row(t), each) for each in (j, k)),
        )
        self.keeps_bounds = proof.induct(
            "phase 1 keeps every bound",
            [t, k, g],
            given(t <= cells, among(n, k), among(p, g), then=self.load(k, t, g) <= U(k, g)),
            self.load_grows,
            self.rule,
            self.is_cell,
            bounds_rise(k, 0, g),
            self.room.below_bound(t - 1, row(t), column(t), k, g),
        )

    def fits(self, t: Term, i: Term, j: Term) -> Term:
        """After turn t, position j is a gap, item i is free, and no property is an obstacle."""
        obstacle = self.room.obstacle(p, t, i, j)
        return z3.And(self.at(t, j) == 0, self.place(n, t, i) == 0, obstacle == 0)


class PhaseTwo:
    """The hypothesis ``phase_2``: from the top down, a gap takes an allowed item if it can.

    An item is allowed if it is free, and keeps the bounds among the items of phase 2 alone.
    ``start(j)`` is what phase 1 has left at position j.

    Attributes
    ----------
    output
        output(j) is the item that either phase has put at position j.
    count
        count(k, g) is the number of phase 2's items with g in the top k.
    """

    def __init__(self, proof: Proof, start: Callable[[Term], Term]) -> None:
        self.proof = proof
        proof.declare(fill)
        self.is_gap: Callable[[Term], Term] = lambda j: start(j) == 0
        self.output = proof.define("x", [j], z3.If(self.is_gap(j), fill(j), start(j)))
        self.count = proof.sum("y_count", [k, g], one_if(z3.And(self.is_gap(k), has(fill(k), g))))
        # Where item i stands, or 0, when position j has its turn.
        stands = z3.If(k < j, self.output(k), start(k)) == i
        self.place = Last(proof, "x_place", [k, j, i], stands)
        self.room = Room(proof, "y", lambda k, t, g: self.count(z3.If(k < t, k, t), g))
        can_fill = [among(n, j), self.is_gap(j), self.allowed(j, i)]
        self.rule = proof.assume("phase_2", [j, i], given(*can_fill, then=self.allowed(j, fill(j))))

    def allowed(self, j: Term, i: Term) -> Term:
        """Phase 2 may put item i at position j."""
        obstacle = self.room.obstacle(p, j - 1, i, j)
        return z3.And(among(m, i), self.place(n, j, i) == 0, obstacle == 0)

    def succeeds(self, bounds_rise: Fact) -> tuple[Fact, Fact]:
        """Under abundance: for [j], a gap gets an allowed item; for [j, g], the bounds are kept."""
        proof = self.proof
        room = self.room
        abundance = Qualified(self.proof)
        abundant = proof.assume("abundant", [k], abundance.holds)
        qualified, at_gap = abundance.qualified(j), [among(n, j), self.is_gap(j)]
        spare = Last(proof, "spare", [i, j], z3.And(qualified.holds(i), self.place(n, j, i) == 0))
        all_placed = pigeonhole(
            proof,
            "if no qualified item is free, they fit in the other positions",
            [j],
            *at_gap,
            spare(m, j) == 0,
            pigeons=qualified,
            holes=Counted(n, lambda k: k != j, lambda k: z3.If(k > 0, k - one_if(k >= j), 0)),
            hole=lambda i: self.place(n, j, i),
            by=lambda *items: [
                fact for i in items for fact in (spare.at_least(m, j, i), self.place.found(n, j, i))
            ],
        )
        item = spare(m, j)
        one_is_free = proof.prove(
            "at a gap, some qualified item is free",
            [j],
            given(
                *at_gap, then=[among(m, item), qualified.holds(item), self.place(n, j, item) == 0]
            ),
            all_placed,
            abundant(j),
            spare.found(m, j),
        )

        def kept(j: Term, g: Term) -> Term:
            return given(among(p, g), then=self.count(j, g) <= bound(j, g))

        obstacle = room.obstacle(p, j - 1, item, j)
        step = proof.prove(
            "its bounds rise at the gap, so it is allowed if they are kept so far",
            [j],
            given(*at_gap, kept(j - 1, obstacle), then=self.allowed(j, fill(j))),
            one_is_free,
            self.rule(j, item),
            abundance.stalled.at_least(p, j, item, obstacle),
            room.obstacle.found(p, j - 1, item, j),
            room.full.found(n, j - 1, obstacle),
            bounds_rise(room.full(n, j - 1, obstacle), j, obstacle),
        )
        keeps_bounds = proof.induct(
            "phase 2 keeps every bound among its own items",
            [j, g],
            given(j <= n, then=kept(j, g)),
            step,
            room.below_bound(j - 1, fill(j), j, j, g),
            bounds_rise(j, j - 1, g),
            earlier(j - 1, g),
            earlier(j - 1, obstacle),
        )
        fills = given(*at_gap, then=self.allowed(j, fill(j)))
        so_far = keeps_bounds(j - 1, obstacle)
        return proof.prove("phase 2 fills every gap", [j], fills, step, so_far), keeps_bounds
