"""What every run of successive shortest paths keeps true, step by step."""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, among, earlier, given
from proofs_checks.theorems.flow.proof_networks import Amounts, e, v, w
from proofs_checks.theorems.flow.proof_successive_rules import Run, d, s


class Invariants:
    """The facts about each state of a run, whether or not the run has come to its end.

    Attributes
    ----------
    sends_some
        For [s]: a step sends a whole number of units, and at least 1.
    feasible, suited
        For [s, e]: the flow is within the bounds, and no residual arc has a negative reduced cost.
    bounded
        The run has no more steps than there were units to send.
    """

    def __init__(self, run: Run) -> None:
        self.run, self.rules = run, run.rules
        self.states, self.choices = run.rules.states, run.rules.choices
        self.net, self.proof = self.states.net, self.states.net.proof
        self.is_step = among(self.choices.steps, s)
        self.is_state = z3.And(s >= 0, s <= self.choices.steps)
        # The lemmas on paths go from a node w of the tree to the node before it.
        order = self.choices.order(s, w)
        self._in_tree = [self.is_step, among(self.net.nodes, w), order >= 1, order <= d]
        self._arc = self.choices.parent(s, w)
        self._before = self.net.far_end(self._arc, w)
        self._sink = self.choices.sink(s)
        self._length = self.choices.order(s, self._sink)

        self.sends_some = self._sends_some()
        self._is_tight, self._on_path = self._along_a_path()
        self.feasible = self._stays_feasible()
        self.suited = self._stays_suited()
        self.bounded = self._comes_to_an_end()

    def _sends_some(self) -> Fact:
        proof = self.proof
        run = self.run
        excess = self.states.excess
        choices = self.choices

        def within_ends(units: Term) -> list[Term]:
            at_source, at_sink = excess(s - 1, choices.source(s)), excess(s - 1, self._sink)
            return [units >= 1, units <= at_source, units <= -at_sink]

        most = self.rules.most(d, s, w)
        positive = proof.induct(
            "every arc of a path has room for a unit",
            [d, s, w],
            given(*self._in_tree, then=within_ends(most)),
            proof.unfold(most),
            earlier(d - 1, s, self._before),
            run.tree(s, w),
            self.net.ends(self._arc),
            run.begins,
            run.ends_at_deficit,
        )
        amount = choices.amount(s)
        return proof.prove(
            "each step sends a whole number of units, 1 or more",
            [s],
            given(self.is_step, then=[*within_ends(amount), amount <= self.rules.bottleneck()]),
            positive(self._length, s, self._sink),
            run.ends_at_deficit,
            run.sends,
        )

    def _along_a_path(self) -> tuple[Fact, Fact]:
        """For [d, e, s, w]: a path's arcs are tight; and it uses each once, and each has room."""
        proof, run, net, choices = self.proof, self.run, self.net, self.choices
        pushed, amount = run.pushed(d, e, s, w), choices.amount(s)
        along_the_tree = [
            proof.unfold(pushed),
            earlier(d - 1, e, s, self._before),
            run.tree(s, w),
            net.ends(self._arc),
        ]
        last = choices.order(s, w)
        on_path = [
            among(last, choices.order(s, net.tail(e)), choices.order(s, net.head(e))),
            given(self.states.valid.holds(s - 1), then=self.rules.slack(e) == 0),
        ]
        is_tight = proof.induct(
            "a path's arcs are tight, and join nodes that come no later than its end",
            [d, e, s, w],
            given(*self._in_tree, pushed != 0, then=on_path),
            *along_the_tree,
            run.tight(s, w),
        )
        most, carried = self.rules.most(d, s, w), self.states.flow(s - 1, e)
        has_room = z3.Or(z3.Not(net.limited(e)), carried + most <= net.capacity(e))
        forwards = z3.And(pushed == amount, has_room)
        backwards = z3.And(pushed == -amount, carried - most >= net.lower(e))
        once = proof.induct(
            "a path uses an arc once at most, and the arc has room for the bottleneck",
            [d, e, s, w],
            given(*self._in_tree, then=z3.Or(pushed == 0, forwards, backwards)),
            *along_the_tree,
            proof.unfold(most),
            is_tight(d - 1, e, s, self._before),
        )
        return is_tight, once

    def _stays_feasible(self) -> Fact:
        return self.proof.induct(
            "the flow stays within the bounds",
            [s, e],
            given(
                self.is_state, among(self.net.arcs, e), then=self.net.fits(self.states.flow(s, e))
            ),
            self.run.starts,
            self.run.moves,
            self.run.ends_at_deficit,
            self.sends_some,
            self._on_path(self._length, e, s, self._sink),
        )

    def _stays_suited(self) -> Fact:
        proof = self.proof
        run = self.run
        net = self.net
        states = self.states
        valid = self.states.valid
        tail = net.tail(e)
        head = net.head(e)
        is_arc = among(net.arcs, e)
        was_valid = z3.And(self.is_step, valid.holds(s - 1))

        def potential(node: Term) -> Term:
            return states.potential(s, node)

        old_arcs = proof.prove(
            "adding the distances leaves no old residual arc negative",
            [s, e],
            given(was_valid, is_arc, then=net.suits(states.flow(s - 1, e), potential)),
            valid.each(e, s - 1),
            net.ends,
            run.closed,
            run.shortest,
            run.beyond(s, tail),
            run.beyond(s, head),
            run.rises(s, tail),
            run.rises(s, head),
        )
        is_changed = states.flow(s, e) != states.flow(s - 1, e)
        new_arcs = proof.prove(
            "an arc whose flow changes is left with a reduced cost of 0",
            [s, e],
            given(was_valid, is_arc, is_changed, then=states.reduced_cost(s, e) == 0),
            run.moves,
            run.ends_at_deficit,
            self._is_tight(self._length, e, s, self._sink),
            run.rises(s, tail),
            run.rises(s, head),
        )
        first = valid.show("the first potentials are valid", s == 0, run.starts)
        kept = valid.show("a step keeps them valid", was_valid, old_arcs, new_arcs)
        always = proof.induct(
            "so they are always valid", [s], given(self.is_state, then=valid.holds(s)), first, kept
        )
        return proof.prove(
            "no residual arc ever has a negative reduced cost",
            [s, e],
            given(self.is_state, is_arc, then=net.suits(states.flow(s, e), potential)),
            always,
            valid.each,
        )

    def _moves_excess(self) -> Fact:
        """For [s, v]: a step moves its amount of excess from the source to the sink."""
        proof = self.proof
        run = self.run
        net = self.net
        states = self.states
        choices = self.choices
        path = Amounts(net, "path", run.pushed(d, e, s, w), [d, s, w])
        source, amount = choices.source(s), choices.amount(s)

        def moved(start: Term, end: Term) -> Term:
            return z3.If(v == end, amount, 0) - z3.If(v == start, amount, 0)

        shorter = path.balance(e, v, d - 1, s, self._before)
        last_arc = z3.If(self._arc <= e, moved(self._before, w), 0)
        by_last_arc = z3.If(w == source, 0, shorter + last_arc)
        one_arc = proof.induct(
            "a path's last arc moves the amount between its two ends",
            [e, v, d, s, w],
            given(*self._in_tree, then=path.balance(e, v, d, s, w) == by_last_arc),
            proof.unfold(run.pushed(d, e, s, w)),
            run.tree(s, w),
        )
        whole_path = proof.induct(
            "so a path moves it from its first node to its last",
            [d, v, s, w],
            given(*self._in_tree, then=path.at(v) == moved(source, w)),
            one_arc(net.arcs, v, d, s, w),
            earlier(d - 1, v, s, self._before),
            run.tree(s, w),
            net.ends(self._arc),
        )
        balance = states.amounts.balance
        by_path = path.balance(e, v, self._length, s, self._sink)
        adds = proof.induct(
            "the path's balances are added to the flow's",
            [e, v, s],
            given(self.is_step, then=balance(e, v, s) == balance(e, v, s - 1) + by_path),
            run.moves,
        )
        after, before = states.excess(s, v), states.excess(s - 1, v)
        return proof.prove(
            "a step moves excess from the source to the sink, and nowhere else",
            [s, v],
            given(self.is_step, then=after == before + moved(source, self._sink)),
            proof.unfold(after),
            proof.unfold(before),
            adds(net.arcs, v, s),
            whole_path(self._length, v, s, self._sink),
            run.ends_at_deficit,
        )

    def _comes_to_an_end(self) -> Fact:
        proof, unsent, choices = self.proof, self.states.unsent, self.choices
        nodes, steps = self.net.nodes, choices.steps
        sent = z3.If(choices.source(s) <= v, choices.amount(s), 0)
        falls = proof.induct(
            "what is unsent falls by the amount",
            [v, s],
            given(self.is_step, then=unsent(v, s) == unsent(v, s - 1) - sent),
            self._moves_excess(),
            self.sends_some,
            self.run.begins,
        )
        by_steps = proof.induct(
            "so it falls by 1 or more with each step",
            [s],
            given(self.is_state, then=unsent(nodes, s) + s <= unsent(nodes, 0)),
            falls(nodes, s),
            self.sends_some,
            self.run.begins,
        )
        never_negative = proof.induct("it is never negative", [v, s], unsent(v, s) >= 0)
        return proof.prove(
            "there are no more steps than there were units to send",
            [],
            steps <= unsent(nodes, 0),
            by_steps(steps),
            never_negative(nodes, steps),
            never_negative(nodes, 0),
        )
