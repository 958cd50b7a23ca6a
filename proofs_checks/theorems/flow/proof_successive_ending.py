"""How a run of successive shortest paths ends: with a cheapest flow, or with a cut."""

import z3

from proofs_checks.theorems.engine.proof import Fact, among, given
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.flow.proof_networks import Amounts, Crossing, e, is_cheapest, v, w
from proofs_checks.theorems.flow.proof_successive_rules import s
from proofs_checks.theorems.flow.proof_successive_steps import Invariants


class Ending:
    """How a run ends. `stops` is that rule, for [v]; `counted` says that `steps` is 0 or more.

    The *final set* is what the last search reaches if the run is stuck, and otherwise all nodes.

    Attributes
    ----------
    feasible
        For [e]: the last flow is within the bounds.
    cut
        For [e]: if the run is stuck, the final set has more supply than its border can let out.
    solved
        For [v]: if it is not stuck, and the supplies add up to 0, no node has excess or deficit.
    """

    def __init__(self, invariants: Invariants, stops: Fact, counted: Fact) -> None:
        self.invariants, self._counted = invariants, counted
        self.states = states = invariants.states
        self.choices = choices = invariants.choices
        self.net = net = invariants.net
        self.proof = proof = invariants.proof
        run, steps, stuck = invariants.run, choices.steps, choices.stuck

        inside = proof.define("in_final_set", [v], given(stuck, then=choices.reached(steps + 1, v)))
        self._inside = inside
        leaves = z3.And(inside(net.tail(e)), z3.Not(inside(net.head(e))))
        enters = z3.And(inside(net.head(e)), z3.Not(inside(net.tail(e))))
        most = z3.If(leaves, net.capacity(e), 0) - z3.If(enters, net.lower(e), 0)
        self._outlet = proof.sum("outlet", [e], most)
        self._supply = proof.sum("supply_inside", [v], z3.If(inside(v), states.supply(v), 0))

        carried = states.flow(steps, e)
        self.feasible = proof.prove(
            "the last flow is within the bounds",
            [e],
            given(among(net.arcs, e), then=net.fits(carried)),
            invariants.feasible(steps, e),
            counted,
        )
        at_limits = [
            given(leaves, then=[net.limited(e), carried == net.capacity(e)]),
            given(enters, then=carried == net.lower(e)),
        ]
        self._border = proof.prove(
            "arcs out of the final set are full, and arcs into it are at their lower bounds",
            [e],
            given(among(net.arcs, e), then=at_limits),
            run.closed(steps + 1, e),
            self.feasible,
        )
        ours = Crossing(states.amounts, inside)
        lets_out = proof.induct(
            "so the border lets out all that it can",
            [e],
            given(e <= net.arcs, then=ours.by_arcs(e, steps) == -self._outlet(e)),
            self._border,
        )
        left = self._supply(v) + ours.by_nodes(v, net.arcs, steps)
        if_stuck = [left >= 0, given(choices.source(steps + 1) <= v, then=left > 0)]
        if_not = [left <= 0, given(left == 0, among(v, w), then=states.excess(steps, w) == 0)]
        signs = proof.induct(
            "the excesses in the final set have one sign",
            [v, w],
            given(v <= net.nodes, then=z3.If(stuck, z3.And(if_stuck), z3.And(if_not))),
            stops,
            run.begins(steps + 1),
            proof.unfold(states.excess(steps, v)),
        )
        added_up = [signs(net.nodes, v), ours.agree(steps), lets_out(net.arcs)]
        too_much = self._supply(net.nodes) > self._outlet(net.arcs)
        is_limited = given(among(net.arcs, e), leaves, then=net.limited(e))
        self.cut = proof.prove(
            "if it is stuck, the nodes in reach have more supply than can leave them",
            [e],
            given(stuck, then=[too_much, is_limited]),
            *added_up,
            run.begins(steps + 1),
            self._border,
        )
        no_border = proof.induct(
            "all the nodes together have no border",
            [e],
            given(z3.Not(stuck), then=self._outlet(e) == 0),
        )
        is_balanced = self._supply(net.nodes) == 0
        self.solved = proof.prove(
            "if it is not stuck, and the supplies add up to 0, every supply and demand is met",
            [v],
            given(
                z3.Not(stuck), is_balanced, among(net.nodes, v), then=states.excess(steps, v) == 0
            ),
            *added_up,
            no_border(net.arcs),
        )

    def succeeds(self, rival: Amounts, within: Fact, meets: Fact) -> Fact:
        """For [v]: the run ends with a flow, since a rival is one.

        The rival's amounts fit the arcs by `within`, for [e]. By `meets`, for [v], its balances
        meet the supplies.
        """
        proof, net, stuck = self.proof, self.net, self.choices.stuck
        theirs = Crossing(rival, self._inside)
        inflow = theirs.by_arcs(e)
        limited = proof.induct(
            "no flow gets more out of the final set",
            [e],
            given(e <= net.arcs, then=z3.If(stuck, inflow >= -self._outlet(e), inflow == 0)),
            within,
            self._border,
        )
        sends_all = proof.induct(
            "a flow sends all of the final set's supply",
            [v],
            given(v <= net.nodes, then=self._supply(v) + theirs.by_nodes(v, net.arcs) == 0),
            meets,
        )
        is_met = given(among(net.nodes, v), then=self.states.excess(self.choices.steps, v) == 0)
        return proof.prove(
            "if there is any flow, the run ends with one",
            [v],
            z3.And(z3.Not(stuck), is_met),
            limited(net.arcs),
            sends_all(net.nodes),
            theirs.agree,
            self.cut(0),
            self.solved,
        )

    def beats(self, rival: Amounts, within: Fact, meets: Fact, solved: Fact) -> tuple[Fact, Fact]:
        """For [s], a state is no dearer than a rival with its balances; and so the last is not.

        The first two facts are as for `succeeds`. By `solved`, for [v], the last state is a flow.
        """
        proof, net, states, steps = self.proof, self.net, self.states, self.choices.steps
        ours = states.amounts
        alike = Every(
            proof, f"{rival.name}_alike", [(v, net.nodes)], rival.at(v) == ours.at(v), [s]
        )
        at_each_step = is_cheapest(
            ours,
            rival,
            lambda node: states.potential(s, node),
            self.invariants.is_state,
            alike.holds(s),
            suited=[self.invariants.suited],
            within=[within],
            balanced=[alike.each],
        )
        at_the_end = alike.show(
            "the last state has the rival's balances",
            s == steps,
            meets,
            solved,
            proof.unfold(states.excess(steps, v)),
        )
        return at_each_step, proof.prove(
            "no flow is cheaper than the last",
            [],
            ours.cost(net.arcs, steps) <= rival.total_cost(),
            at_each_step(steps),
            at_the_end(steps),
            self._counted,
        )
