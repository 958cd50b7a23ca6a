"""The ratio of Theorem 9.1, by charging a rival ranking's cells to those that phase 1 takes.

After any turn, no cell that has had its turn still fits. Say that s cells are taken by then. Of the
rival's cells, at most s have lost their position, s their item, and Δs the room of a property. So
at most (Δ + 2)s of them have had their turn. As the heavier cells come first, the same factor
holds between the weights.
"""

import z3

from proofs_checks.theorems.approx.proof_phases import PhaseOne, Scan, cells, column, row, t, turn
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, among, given, one_if
from proofs_checks.theorems.engine.tactics import Products
from proofs_checks.theorems.vocabulary.counting import Counted, pigeonhole
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, W, g, has, i, j, k, m, n, p

delta = z3.Int("delta")


class Charging:
    """Phase 1 against a feasible ranking, the rival. `ratio` is the result."""

    def __init__(self, ours: PhaseOne, rival: AnyRanking, nonnegative: Fact) -> None:
        self.proof, self.ours, self.rival = ours.proof, ours, rival
        self.nonnegative, self.law = nonnegative, Products(self.proof)
        self.proof.declare(delta)
        self.size, self.size_grows = ours.total("size", [], lambda *_: 1)
        # The rival's cells that have had their turn.
        self.seen = Scan(self.proof, "seen", rival.item(column(t)) == row(t))
        self.seen_size, self.seen_size_grows = self.seen.total("size", [], lambda *_: 1)
        item = rival.item(j)
        self.seen_is = self.proof.induct(
            "a rival's cell is seen from its turn on",
            [t, j],
            given(
                t <= cells,
                among(n, j),
                then=self.seen.at(t, j) == z3.If(turn(item, j) <= t, item, 0),
            ),
            ours.is_cell,
            ours.has_turn(item, j),
            rival.places_items(j),
        )

    def _shut_out(self) -> Fact:
        """For [t, i, j]: a cell that has had its turn does not fit."""
        proof, ours, room = self.proof, self.ours, self.ours.room
        place, obstacle = ours.place(n, t - 1, i), room.obstacle(p, t - 1, i, j)
        full = room.full(n, t - 1, obstacle)
        for_good = proof.prove(
            "a cell that does not fit will not fit after the next turn",
            [t, i, j],
            given(among(cells, t), i >= 1, j >= 1, ours.fits(t, i, j), then=ours.fits(t - 1, i, j)),
            ours.rule,
            ours.is_cell,
            ours.load_grows(full, t, obstacle),
            ours.place.found(n, t - 1, i),
            ours.place.at_least(n, t, i, place),
            room.obstacle.found(p, t - 1, i, j),
            room.full.found(n, t - 1, obstacle),
            room.below_bound(t, i, j, full, obstacle),
        )
        return proof.induct(
            "a cell that has had its turn does not fit",
            [t, i, j],
            given(among(m, i), among(n, j), turn(i, j) <= t, t <= cells, then=~ours.fits(t, i, j)),
            for_good,
            ours.rule,
            ours.has_turn,
        )

    def _lost_items(self) -> tuple[Term, Fact]:
        """lost(n, t) counts the rival's items that phase 1 has placed. For [t]: s at most."""
        ours, rival = self.ours, self.rival

        def place(j: Term) -> Term:
            return ours.place(n, t, rival.item(j))

        lost = self.proof.sum("lost_item", [k, t], one_if(place(k) != 0))
        return lost, pigeonhole(
            self.proof,
            "a taken cell costs the rival one item at most",
            [t],
            pigeons=Counted(n, lambda j: place(j) != 0, lambda j: lost(j, t)),
            holes=Counted(n, lambda j: ours.at(t, j) != 0, lambda j: self.size(j, t)),
            hole=place,
            by=lambda x, y: [
                *(ours.place.found(n, t, rival.item(each)) for each in (x, y)),
                rival.places_items(x),
                rival.never_repeats(x, y),
            ],
        )

    def _lost_room(self) -> tuple[Term, Fact]:
        """lost(n, t, p) counts the rival's cells that have an obstacle. For [t]: Δs at most."""
        proof, ours, rival, room = self.proof, self.ours, self.rival, self.ours.room
        obstacle, full = room.obstacle(g, t, rival.item(k), k), room.full(n, t, g)
        lost = proof.sum("lost_room", [k, t, g], one_if(obstacle != 0))
        in_full = rival.count(z3.If(k < full, k, full), g)
        by_one = proof.induct(
            "a property is an obstacle only within its longest full prefix",
            [k, t, g],
            lost(k, t, g) <= z3.If(g <= 0, 0, lost(k, t, g - 1) + in_full),
            proof.unfold(obstacle),
        )
        longer = proof.induct(
            "a longer prefix has no less load",
            [k, j, t, g],
            given(j <= k, then=ours.load(j, t, g) <= ours.load(k, t, g)),
        )
        loads = proof.sum("all_loads", [g, t], ours.load(n, t, g))
        by_all = proof.induct(
            "the rival holds no more of a property in a full prefix than phase 1 does",
            [g, t],
            given(g <= p, n >= 1, then=lost(n, t, g) <= loads(g, t)),
            by_one(n, t, g),
            room.full.found(n, t, g),
            rival.keeps_upper(full, g),
            longer(n, full, t, g),
        )
        properties = proof.sum("properties", [g, i], one_if(has(i, g)))
        few = proof.assume("delta", [i], given(among(m, i), then=properties(p, i) <= delta))
        brought = z3.If(ours.added, properties(g, row(t)), 0)
        loads_grow = proof.induct(
            "a taken cell adds its item's properties to the loads",
            [g, t],
            given(t <= cells, then=loads(g, t) == z3.If(t <= 0, 0, loads(g, t - 1) + brought)),
            ours.load_grows(n, t, g),
            ours.rule,
            ours.is_cell,
        )
        limit, size = self.law.times(delta, self.size(n, t)), self.size(n, t - 1)
        loads_bounded = proof.induct(
            "the loads add up to Δs at most",
            [t],
            given(t <= cells, then=loads(p, t) <= limit),
            loads_grow(p, t),
            few(row(t)),
            self.size_grows(n, t),
            ours.rule,
            ours.is_cell,
            self.law.right(delta, size, 1),
            self.law.unit(delta, 1),
            self.law.unit(delta, 0),
        )
        return lost, proof.prove(
            "a taken cell costs the rival the room of Δ cells at most",
            [t],
            given(t <= cells, n >= 1, then=lost(n, t, p) <= limit),
            by_all(p, t),
            loads_bounded,
        )

    def _few_seen(self) -> Fact:
        """For [t]: at most (Δ + 2)s of the rival's cells have had their turn."""
        proof, size = self.proof, self.size(n, t)
        shut_out = self._shut_out()
        lost_item, few_items = self._lost_items()
        lost_room, little_room = self._lost_room()
        lost = self.size(k, t) + lost_item(k, t) + lost_room(k, t, p)
        reasons = proof.induct(
            "a seen cell has lost its position, its item or its room",
            [k, t],
            given(k <= n, t <= cells, then=self.seen_size(k, t) <= lost),
            shut_out(t, self.rival.item(k), k),
            self.seen_is(t, k),
            self.rival.places_items,
        )
        return proof.prove(
            "at most (Δ + 2)s of the rival's cells are seen",
            [t],
            given(t <= cells, n >= 1, then=self.seen_size(n, t) <= self.law.times(delta + 2, size)),
            reasons(n, t),
            few_items,
            little_room,
            self.law.left(size, delta, 2),
            proof.unfold(self.law.times(2, size)),
        )

    def ratio(self) -> Fact:
        """The rival is worth at most Δ + 2 times the cells of phase 1."""
        proof, ours, rival, law = self.proof, self.ours, self.rival, self.law
        few_seen = self._few_seen()
        times = law.times
        factor = delta + 2
        seen_value, seen_value_grows = self.seen.total("value", [], W)

        def weight(t: Term) -> Term:
            return W(row(t), column(t))

        def credit(t: Term) -> Term:
            """How many more of the rival's cells the taken ones could pay for."""
            return times(factor, self.size(n, t)) - self.seen_size(n, t)

        def lead(t: Term) -> Term:
            return times(factor, ours.value(n, t)) - seen_value(n, t)

        in_order = given(among(cells, t), t >= 2, then=weight(t) <= weight(t - 1))
        heaviest_first = proof.assume("heaviest_first", [t], in_order)
        change = credit(t) - credit(t - 1)
        one_turn = proof.prove(
            "a turn changes the lead by its weight for each unit of credit",
            [t],
            given(among(cells, t), then=lead(t) == lead(t - 1) + times(change, weight(t))),
            ours.rule,
            ours.is_cell,
            self.seen_is(t - 1, column(t)),
            self.size_grows(n, t),
            self.seen_size_grows(n, t),
            ours.value_grows(n, t),
            seen_value_grows(n, t),
            law.right(factor, self.size(n, t - 1), 1),
            law.unit(factor, 1),
            law.right(factor, ours.value(n, t - 1), weight(t)),
            law.left(weight(t), factor, -1),
            law.unit(0, weight(t)),
            proof.unfold(times(-1, weight(t))),
        )
        starts = proof.prove(
            "before the first turn there is neither",
            [t],
            given(t <= 0, then=[credit(t) == 0, lead(t) == 0]),
            self.size_grows(n, t),
            self.seen_size_grows(n, t),
            law.unit(factor, 0),
            ours.value_grows(n, t),
            seen_value_grows(n, t),
        )
        ahead = proof.induct(
            "the lead is at least the credit times the latest weight",
            [t],
            given(t <= cells, n >= 1, then=lead(t) >= times(credit(t), weight(t))),
            one_turn,
            starts,
            starts(t - 1),
            few_seen(t - 1),
            heaviest_first,
            law.left(weight(t), credit(t - 1), change),
            law.unit(0, weight(t)),
            law.order(credit(t - 1), weight(t), weight(t - 1)),
            law.unit(0, weight(t - 1)),
        )
        all_seen = proof.induct(
            "in the end all the rival's cells are seen",
            [k],
            given(k <= n, then=seen_value(k, cells) == rival.value(k)),
            self.seen_is(cells, k),
            ours.has_turn(rival.item(k), k),
            rival.places_items,
        )
        total = ours.value(n, cells)
        return proof.prove(
            "phase 1 alone has 1 / (Δ + 2) of any feasible ranking's value",
            [],
            rival.value(n) <= factor * total,
            ahead(cells),
            all_seen(n),
            few_seen(cells),
            starts(cells),
            ours.is_cell(cells),
            self.nonnegative(row(cells), column(cells)),
            proof.unfold(times(factor, total)),
            law.order(credit(cells), 0, weight(cells)),
            law.unit(credit(cells), 0),
        )
