"""The rules of successive shortest paths, as fairgraph/flow/successive.py follows them.

A run has states 0, 1, 2 and so on, each a flow and potentials. Step s leads from state s − 1 to
state s. It searches from a node with excess, sends flow along the tree of shortest paths to a node
with a deficit, and adds the distances to the potentials.
"""

from dataclasses import dataclass

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, among, given
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.flow.proof_networks import Amounts, Function, NumberedNetwork, e, v, w

s, d = z3.Ints("s d")  # Variables: s is a step or a state, and d limits the length of a path.


def define_push(
    net: NumberedNetwork, step: Term, source: Function, parent: Function, amount: Function
) -> Term:
    """pushed(d, e, step, w) is what a step adds to arc e, on the path in its tree that ends at w.

    The path is followed back from w for up to d arcs. Against an arc, the amount is taken back.
    `step` is the variable that the other three functions take.
    """
    arc = parent(step, w)
    signed = z3.If(net.head(arc) == w, amount(step), -amount(step))

    def longer(before: Function) -> Term:
        rest_of_path = before(e, step, net.far_end(arc, w))
        return z3.If(w == source(step), 0, rest_of_path + z3.If(e == arc, signed, 0))

    return net.proof.define("pushed", [d, e, step, w], 0, longer, opaque=True)


class RunStates:
    """flow(s, e) and potential(s, v), with what can be read off them.

    Attributes
    ----------
    excess
        excess(s, v) is what node v has yet to send. A negative excess is a deficit.
    unsent
        unsent(nodes, s) adds up the positive excesses.
    valid
        The invariant, as a formula in s: no residual arc has a negative reduced cost.
    """

    def __init__(
        self, net: NumberedNetwork, supply: Function, flow: Function, potential: Function
    ) -> None:
        self.net, self.supply, self.flow, self.potential = net, supply, flow, potential
        proof = net.proof
        self.amounts = Amounts(net, "sent", flow(s, e), [s])
        self.excess = proof.define("excess", [s, v], supply(v) + self.amounts.at(v), opaque=True)
        self.unsent = proof.sum(
            "unsent", [v, s], z3.If(self.excess(s, v) > 0, self.excess(s, v), 0)
        )
        suits = net.suits(flow(s, e), lambda node: potential(s, node))
        self.valid = Every(proof, "valid", [(e, net.arcs)], suits, [s])

    def reduced_cost(self, state: Term, arc: Term) -> Term:
        """An arc's reduced cost in a state."""
        return self.net.reduced_cost(arc, lambda node: self.potential(state, node))


@dataclass(frozen=True)
class RunChoices:
    """What each step s chooses, and what its search returns.

    Attributes
    ----------
    steps, stuck
        How many steps are made, and whether one more search then finds no deficit.
    order, parent, distance
        For s and a node v. `order` is 0 if the search does not reach v. Otherwise it is more than
        that of the node before v in the tree, and `parent` is the arc that joins the two.
    farthest
        What is added to the potential of a node out of reach.
    """

    steps: Term
    stuck: Term
    source: Function
    sink: Function
    amount: Function
    order: Function
    parent: Function
    distance: Function
    farthest: Function

    def reached(self, step: Term, node: Term) -> Term:
        """The search of a step reaches a node."""
        return self.order(step, node) >= 1


class RunRules:
    """The rules that a run keeps, each as a formula in the step s, and perhaps in e or v.

    Attributes
    ----------
    begins, closed
        The search starts at a node with excess, and no residual arc leaves what it reaches.
    tree
        Each other node that is reached is joined to an earlier one by a residual arc.
    shortest, tight
        No residual arc offers a shorter way to its head, and the tree's arcs offer the shortest.
        Dijkstra's algorithm promises this only if no length is negative, so the rules do too.
    beyond
        No distance is more than `farthest`.
    ends_at_deficit
        The sink is reached, and has a deficit.
    most
        most(d, s, w) is the least of the source's excess, the sink's deficit, and the room on each
        arc of the path to w.
    stops
        At the end, no node has excess; or the run is stuck, and no node in reach has a deficit.
    """

    def __init__(self, states: RunStates, choices: RunChoices) -> None:
        self.states, self.choices = states, choices
        net, excess, reached = states.net, states.excess, choices.reached
        source = choices.source(s)
        sink = choices.sink(s)
        steps = choices.steps
        is_step = among(steps, s)
        is_arc = among(net.arcs, e)
        is_node = among(net.nodes, v)
        is_search = z3.Or(is_step, z3.And(choices.stuck, s == steps + 1))
        is_valid = states.valid.holds(s - 1)

        has_excess = [among(net.nodes, source), excess(s - 1, source) > 0, reached(s, source)]
        self.begins = given(is_search, then=has_excess)
        has_deficit = [among(net.nodes, sink), excess(s - 1, sink) < 0, reached(s, sink)]
        self.ends_at_deficit = given(is_step, then=has_deficit)

        tail = net.tail(e)
        head = net.head(e)
        amount = states.flow(s - 1, e)
        forwards = z3.And(reached(s, tail), net.has_room(e, amount))
        backwards = z3.And(reached(s, head), net.can_return(e, amount))
        goes_on = [given(forwards, then=reached(s, head)), given(backwards, then=reached(s, tail))]
        self.closed = given(is_search, is_arc, then=goes_on)
        no_shorter = [
            given(forwards, then=self.slack(e) >= 0),
            given(backwards, then=self.slack(e) <= 0),
        ]
        self.shortest = given(is_step, is_valid, is_arc, then=no_shorter)
        at_most = choices.distance(s, v) <= choices.farthest(s)
        self.beyond = given(is_step, is_valid, is_node, reached(s, v), then=at_most)

        arc = choices.parent(s, v)
        before, carried = net.far_end(arc, v), states.flow(s - 1, arc)
        is_residual = z3.If(
            net.head(arc) == v,
            net.has_room(arc, carried),
            z3.And(net.tail(arc) == v, net.can_return(arc, carried)),
        )
        is_earlier = z3.And(reached(s, before), choices.order(s, before) < choices.order(s, v))
        in_tree = [is_step, is_node, reached(s, v), v != source]
        self.tree = given(*in_tree, then=[among(net.arcs, arc), is_residual, is_earlier])
        self.tight = given(*in_tree, is_valid, then=self.slack(arc) == 0)

        self.most = self._define_most()
        no_deficit = given(reached(steps + 1, v), then=excess(steps, v) >= 0)
        self.stops = given(is_node, then=z3.If(choices.stuck, no_deficit, excess(steps, v) <= 0))

    def slack(self, arc: Term) -> Term:
        """By how much the way through an arc is longer than the distance to its head, in step s."""
        net, distance = self.states.net, self.choices.distance
        length = self.states.reduced_cost(s - 1, arc)
        return distance(s, net.tail(arc)) + length - distance(s, net.head(arc))

    def _define_most(self) -> Term:
        states, choices, net = self.states, self.choices, self.states.net
        one, two = z3.Ints("one two")
        lesser = net.proof.define("lesser", [one, two], z3.If(one <= two, one, two))
        source = choices.source(s)
        sink = choices.sink(s)
        arc = choices.parent(s, w)
        wanted = lesser(states.excess(s - 1, source), -states.excess(s - 1, sink))
        carried = states.flow(s - 1, arc)

        def step(before: Function) -> Term:
            so_far = before(s, net.far_end(arc, w))
            forwards = z3.If(net.limited(arc), lesser(so_far, net.capacity(arc) - carried), so_far)
            backwards = lesser(so_far, carried - net.lower(arc))
            return z3.If(w == source, wanted, z3.If(net.head(arc) == w, forwards, backwards))

        return net.proof.define("most", [d, s, w], wanted, step, opaque=True)

    def bottleneck(self) -> Term:
        """The most that step s can send to its sink."""
        sink = self.choices.sink(s)
        return self.most(self.choices.order(s, sink), s, sink)

    def moves(self, pushed: Function) -> Term:
        """In s and e: the flow changes by what is pushed along the path to the sink."""
        flow, sink = self.states.flow, self.choices.sink(s)
        on_path = pushed(self.choices.order(s, sink), e, s, sink)
        return given(among(self.choices.steps, s), then=flow(s, e) == flow(s - 1, e) + on_path)

    def rises(self) -> Term:
        """In s and v: a potential rises by the node's distance, or if it has none by `farthest`."""
        choices, potential = self.choices, self.states.potential
        rise = z3.If(choices.reached(s, v), choices.distance(s, v), choices.farthest(s))
        return given(among(choices.steps, s), then=potential(s, v) == potential(s - 1, v) + rise)


@dataclass(frozen=True)
class Run:
    """A run, with a fact for each of the `RunRules`. The facts may be assumed or proved.

    Attributes
    ----------
    pushed
        pushed(d, e, s, w) is as `define_push` gives it.
    starts
        For [e]: the first flow is within the bounds, and the first potentials suit it.
    sends
        For [s]: the amount is the bottleneck, as in the shipped solver, or is 1.
    """

    rules: RunRules
    pushed: Function
    starts: Fact
    begins: Fact
    closed: Fact
    tree: Fact
    shortest: Fact
    tight: Fact
    beyond: Fact
    ends_at_deficit: Fact
    sends: Fact
    moves: Fact
    rises: Fact
