"""Successive shortest paths finds a cheapest flow, or a cut that shows there is none.

The theorem is about every run, however it picks its sources and sinks and breaks its ties. So the
choices are parameters, and the hypotheses say that they follow the rules.
"""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.flow.proof_networks import Amounts, Function, NumberedNetwork, e, v
from proofs_checks.theorems.flow.proof_successive_ending import Ending
from proofs_checks.theorems.flow.proof_successive_rules import (
    Run,
    RunChoices,
    RunRules,
    RunStates,
    define_push,
    s,
)
from proofs_checks.theorems.flow.proof_successive_steps import Invariants
from proofs_checks.theorems.flow.shipped_runs import run_on
from proofs_checks.theorems.vocabulary.rankings import INT, REAL

turn, later = z3.Ints("turn later")  # Variables: two turns of the topological pass.


class TopologicalPass:
    """The first potentials of an acyclic network: each arc with room lowers its head's, in turn.

    ``visit(turn)`` is the arc that has that turn.
    """

    def __init__(self, net: NumberedNetwork, visit: Function) -> None:
        self._net, self._visit = net, visit
        arc = visit(turn)

        def step(before: Function) -> Term:
            offer = before(net.tail(arc)) + net.cost(arc)
            improves = z3.And(self.is_open(arc), net.head(arc) == v, offer < before(v))
            return z3.If(improves, offer, before(v))

        self._after = net.proof.define("after_turn", [turn, v], z3.RealVal(0), step, opaque=True)

    def is_open(self, arc: Term) -> Term:
        """An arc has room above its lower bound."""
        return self._net.has_room(arc, self._net.lower(arc))

    def potential(self, node: Term) -> Term:
        """A node's potential after the last turn."""
        return self._after(self._net.arcs, node)

    def is_in_order(self, *when: Term) -> Term:
        """In `turn` and `later`: once an arc has had its turn, none into its tail is to come."""
        net = self._net
        first = self._visit(turn)
        second = self._visit(later)
        both = [among(net.arcs, turn, later), self.is_open(first), self.is_open(second)]
        return given(*when, *both, turn <= later, then=net.head(second) != net.tail(first))

    def is_valid(self, in_order: Fact, *when: Term) -> Fact:
        """For [later, turn]: an arc with room that has had its turn is not negative."""
        net, arc = self._net, self._visit(turn)
        reduced = net.reduced_cost(arc, lambda node: self._after(later, node))
        return net.proof.induct(
            "an arc that has had its turn has a reduced cost of 0 or more",
            [later, turn],
            given(
                *when, later <= net.arcs, among(later, turn), self.is_open(arc), then=reduced >= 0
            ),
            in_order,
            net.proof.unfold(self._after(later, net.tail(arc))),
            net.proof.unfold(self._after(later, net.head(arc))),
        )


def any_run(
    net: NumberedNetwork, supply: Function, flow_at_0: Term, potential_at_0: Term, *starts: Fact
) -> Ending:
    """A run of unknown choices, under the hypotheses ``cheapest``, ``augments`` and ``stops``.

    It starts from an amount on arc e and a potential at node v. By `starts`, the amount is within
    the bounds, and the potentials suit it.
    """
    proof = net.proof
    steps, stuck = z3.Int("steps"), z3.Bool("stuck")
    source, sink, amount = (z3.Function(name, INT, INT) for name in ("source", "sink", "amount"))
    order = z3.Function("order", INT, INT, INT)
    parent = z3.Function("parent", INT, INT, INT)
    distance = z3.Function("distance", INT, INT, REAL)
    proof.declare(steps, stuck, source, sink, amount, order, parent, distance)

    def larger(before: Function) -> Term:
        is_farther = z3.And(order(s, v) >= 1, distance(s, v) > before(s))
        return z3.If(is_farther, distance(s, v), before(s))

    largest = proof.define("farthest", [v, s], distance(s, source(s)), larger, opaque=True)

    def farthest(step: Term) -> Term:
        return largest(net.nodes, step)

    pushed = define_push(net, s, source, parent, amount)
    on_path = pushed(order(s, sink(s)), e, s, sink(s))
    flow = proof.define("flow", [s, e], flow_at_0, lambda before: before(e) + on_path, opaque=True)
    rise = z3.If(order(s, v) >= 1, distance(s, v), farthest(s))
    potential = proof.define(
        "potential", [s, v], potential_at_0, lambda before: before(v) + rise, opaque=True
    )
    choices = RunChoices(steps, stuck, source, sink, amount, order, parent, distance, farthest)
    rules = RunRules(RunStates(net, supply, flow, potential), choices)

    is_largest = proof.induct(
        "no distance is more than the largest",
        [v, s, later],
        given(among(v, later), order(s, later) >= 1, then=distance(s, later) <= largest(v, s)),
        proof.unfold(largest(v, s)),
    )
    is_sound = [net.fits(flow(0, e)), net.suits(flow(0, e), lambda node: potential(0, node))]
    sends_all = given(among(steps, s), then=amount(s) == rules.bottleneck())
    run = Run(
        rules,
        pushed,
        starts=proof.prove(
            "the run starts within the bounds, and with valid potentials",
            [e],
            given(among(net.arcs, e), then=is_sound),
            *starts,
            proof.unfold(flow(0, e)),
            proof.unfold(potential(0, net.tail(e))),
            proof.unfold(potential(0, net.head(e))),
        ),
        closed=proof.assume("cheapest", [s, e], rules.closed),
        tree=proof.assume("cheapest", [s, v], rules.tree),
        shortest=proof.assume("cheapest", [s, e], rules.shortest),
        tight=proof.assume("cheapest", [s, v], rules.tight),
        begins=proof.assume("augments", [s], rules.begins),
        ends_at_deficit=proof.assume("augments", [s], rules.ends_at_deficit),
        sends=proof.assume("augments", [s], sends_all),
        beyond=proof.prove(
            "no node in reach is farther", [s, v], rules.beyond, is_largest(net.nodes, s, v)
        ),
        moves=proof.prove("the flow moves", [s, e], rules.moves(pushed), proof.unfold(flow(s, e))),
        rises=proof.prove("potentials rise", [s, v], rules.rises(), proof.unfold(potential(s, v))),
    )
    counted = proof.assume("augments", [], steps >= 0)
    return Ending(Invariants(run), proof.assume("stops", [v], rules.stops), counted)


def filled_if_negative(net: NumberedNetwork, potential: Function) -> Term:
    """The amount on arc e: its capacity if its reduced cost is negative, else its lower bound."""
    return z3.If(net.reduced_cost(e, potential) < 0, net.capacity(e), net.lower(e))


def unknown_supplies(net: NumberedNetwork) -> tuple[Term, Fact]:
    """The parameter `supply`; and for [e], that no capacity is below its lower bound."""
    supply = z3.Function("supply", INT, INT)
    net.proof.declare(supply)
    in_order = given(among(net.arcs, e), net.limited(e), then=net.lower(e) <= net.capacity(e))
    return supply, net.proof.assume("network", [e], in_order)


def unknown_flow(net: NumberedNetwork, supply: Function) -> tuple[Amounts, Fact, Fact]:
    """Any flow, even a fractional one, with the hypotheses ``capacities`` and ``balances``."""
    proof, other = net.proof, z3.Function("other", INT, REAL)
    proof.declare(other)
    rival = Amounts(net, "other", other(e))
    within = given(among(net.arcs, e), then=net.fits(other(e)))
    meets = given(among(net.nodes, v), then=supply(v) + rival.at(v) == 0)
    return rival, proof.assume("capacities", [e], within), proof.assume("balances", [v], meets)


# Two units go from node 1 to node 4. The first takes the arc 2 → 3, and the second takes it back.
# Node 5 is never in reach.
DIAMOND = {
    "nodes": 5,
    "arcs": 6,
    "tail": [5, 1, 1, 2, 2, 3],
    "head": [4, 2, 3, 3, 4, 4],
    "cost": [1, 1, 3, -1, 3, 1],
    "lower": [0, 0, 0, 0, 0, 0],
    "limited": [True, True, False, True, False, True],
    "capacity": [1, 1, 0, 1, 0, 1],
    "supply": [2, 0, 0, -2, 0],
    "other": [0, 1, 1, 0, 1, 1],
}
_START = {"acyclic": True, "place": [2, 3, 4, 5, 1], "label": []}
_EXAMPLE = DIAMOND | _START | run_on(DIAMOND)
_ONE_UNIT = DIAMOND | {"supply": [1, 0, 0, -1, 0], "other": [0, 1, 0, 1, 0, 1]}
# The one search takes the arc 1 → 3, which is not on a shortest path.
_DETOUR = {
    "steps": 1,
    "order": [[1, 2, 2, 3, 0]],
    "parent": [[0, 2, 3, 6, 0]],
    "distance": [[0, 1, 4, 5, 0]],
}


@theorem(
    "3.2",
    "every network with whole supplies and bounds, real costs of either sign, and arcs with no "
    "limit; every choice of sources, sinks and shortest paths; every other flow, even a fractional "
    "one",
    "network start cheapest augments stops capacities balances",
    example=_EXAMPLE,
    without={
        "network": {"steps": 0, "supply": [], "nodes": 0, "lower": [2]},
        "start": {"acyclic": False, "cost": [0, 0, -1], "steps": 0, "supply": []},
        "cheapest": _ONE_UNIT | _DETOUR,
        "augments": {"amount": [2, 0], "steps": 1},
        "stops": {"steps": 1},
        "capacities": {"other": [0, 2, 0, 2, 0, 2]},
        "balances": {"other": []},
    },
)
def successive_paths_are_optimal(proof: Proof) -> list[Fact]:
    """Start at the lower bounds, with potentials from one pass in topological order; or, in any
    network, from labels under which no unlimited arc is negative, and fill the arcs that are. In
    each step, search from a node with excess, send the bottleneck along a shortest path to a
    deficit, and add each node's distance to its potential, or the largest distance if it is out of
    reach. Let each search return a tree of shortest paths, provided that no length is negative.
    Then no residual arc ever has a negative reduced cost. Each step sends a whole number of units,
    and leaves the flow within its bounds and cheapest for what it has sent. There are no more steps
    than units to send. If a search finds no deficit, what it reaches is a cut. If any flow exists,
    the run ends with a cheapest one."""
    net = NumberedNetwork.unknown(proof, INT)
    supply, bounds_in_order = unknown_supplies(net)
    acyclic = z3.Bool("acyclic")
    place, label = z3.Function("place", INT, INT), z3.Function("label", INT, REAL)
    proof.declare(acyclic, place, label)

    # In an acyclic network, number the arcs as the pass takes them: by the places of their tails.
    one_pass = TopologicalPass(net, visit=lambda number: number)
    is_open = z3.And(among(net.arcs, e), one_pass.is_open(e))
    points_on = given(acyclic, is_open, then=place(net.tail(e)) < place(net.head(e)))
    by_tail = place(net.tail(turn)) <= place(net.tail(later))
    are_sorted = given(acyclic, among(net.arcs, turn, later), turn <= later, then=by_tail)
    in_order = proof.prove(
        "every arc into a node has its turn before any arc out of it",
        [turn, later],
        one_pass.is_in_order(acyclic),
        proof.assume("start", [e], points_on)(later),
        proof.assume("start", [turn, later], are_sorted),
    )
    pass_is_valid = proof.prove(
        "the topological pass gives valid first potentials",
        [e],
        given(acyclic, is_open, then=net.reduced_cost(e, one_pass.potential) >= 0),
        one_pass.is_valid(in_order, acyclic)(net.arcs, e),
    )
    # Otherwise the labels are those of Bellman-Ford, which stops when no arc improves them.
    is_unlimited = z3.And(among(net.arcs, e), z3.Not(net.limited(e)))
    settled = given(z3.Not(acyclic), is_unlimited, then=net.reduced_cost(e, label) >= 0)

    ending = any_run(
        net,
        supply,
        z3.If(acyclic, net.lower(e), filled_if_negative(net, label)),
        z3.If(acyclic, one_pass.potential(v), label(v)),
        bounds_in_order,
        pass_is_valid,
        proof.assume("start", [e], settled),
    )
    rival, within, meets = unknown_flow(net, supply)
    succeeds = ending.succeeds(rival, within, meets)
    cheapest_so_far, cheapest = ending.beats(rival, within, meets, succeeds)
    always = ending.invariants
    return [
        pass_is_valid,
        always.suited,
        always.sends_some,
        always.feasible,
        cheapest_so_far,
        always.bounded,
        ending.cut,
        ending.solved,
        succeeds,
        cheapest,
    ]
