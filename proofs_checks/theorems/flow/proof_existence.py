"""A network with whole bounds and supplies has a cheapest flow in whole numbers, if it has any.

The theorem on successive shortest paths speaks of every run. Here one run is defined outright,
search and all, and is shown to keep the rules. So the flow at its end exists.
"""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.flow.proof_existence_dijkstra import Dijkstra
from proofs_checks.theorems.flow.proof_existence_history import RunHistory, r
from proofs_checks.theorems.flow.proof_networks import Function, NumberedNetwork, e, v
from proofs_checks.theorems.flow.proof_successive import (
    DIAMOND,
    filled_if_negative,
    unknown_flow,
    unknown_supplies,
)
from proofs_checks.theorems.flow.proof_successive_ending import Ending
from proofs_checks.theorems.flow.proof_successive_rules import (
    Run,
    RunChoices,
    RunRules,
    RunStates,
    s,
)
from proofs_checks.theorems.flow.proof_successive_steps import Invariants
from proofs_checks.theorems.vocabulary.counting import streak
from proofs_checks.theorems.vocabulary.rankings import INT


def _reads_back(search: Dijkstra) -> tuple[Term, Fact]:
    """The sink of step s; and for [s], that the history gives back that step's choices."""
    proof, history, nodes = search.proof, search.history, search.net.nodes
    lists, older = history.lists, history.after(s - 1)
    below = history.trees.below(r, search.search(r))
    under_the_rounds = proof.induct(
        "under a search's rounds lie its source and the older steps",
        [r, s],
        z3.And(lists.first(below) == search.source, lists.rest(below) == older),
        proof.unfold(below),
        search.reads,
    )
    whole_search, now = search.search(nodes), history.after(s)
    sink = history.next_sink(nodes, whole_search, *search.state)
    parts = [
        history.sink(now) == sink,
        lists.rest(now) == whole_search,
        history.source(now) == search.source,
        history.older(now) == older,
    ]
    return sink, proof.prove(
        "the history gives back its last step",
        [s],
        given(s >= 1, then=parts),
        proof.unfold(now),
        lists.parts(sink, whole_search),
        history.next_sink.found(nodes, whole_search, *search.state),
        under_the_rounds(nodes, s),
    )


def defined_run(net: NumberedNetwork, supply: Function, *can_start: Fact) -> Ending:
    """The run that starts from potentials of 0, with every arc of negative cost filled.

    By `can_start`, for [e], no capacity is below its lower bound and no unlimited arc is negative.
    """
    proof = net.proof
    nodes = net.nodes
    zero = z3.RealVal(0)
    history = RunHistory(net, supply, filled_if_negative(net, lambda _: zero), zero)
    after = history.after

    def flow(state: Term, arc: Term) -> Term:
        return history.flow(state, after(state), arc)

    def potential(state: Term, node: Term) -> Term:
        return history.potential(state, after(state), node)

    def pushed(length: Term, arc: Term, step: Term, node: Term) -> Term:
        return history.pushed(length, arc, after(step), node)

    states = RunStates(net, supply, flow, potential)
    search = Dijkstra(history, states)
    sink, reads_back = _reads_back(search)
    # Steps are made while they can be. The limit is never met, as the invariants will show.
    can_step = z3.And(search.source != 0, sink != 0)
    limit = states.unsent(nodes, 0) + 1
    steps, counted = streak(proof, "steps_made", s, can_step, limit)

    def in_step(step: Term, term: Term) -> Term:
        return z3.substitute(term, (s, step))

    choices = RunChoices(
        steps,
        stuck=in_step(steps + 1, search.source) != 0,
        source=lambda step: history.source(after(step)),
        sink=lambda step: history.sink(after(step)),
        amount=lambda step: z3.IntVal(1),
        order=lambda step, node: history.order(after(step), node),
        parent=lambda step, node: history.parent(after(step), node),
        distance=lambda step, node: z3.substitute(search.distance(nodes, v), (s, step), (v, node)),
        farthest=lambda step: in_step(step, search.radius(nodes)),
    )
    rules = RunRules(states, choices)

    same = states.amounts.balance(e, v, s) == history.amounts.balance(e, v, s, after(s))
    same_balances = proof.induct("the history gives the run's balances", [e, v, s], same)
    excess = proof.prove(
        "and so its excesses",
        [s, v],
        states.excess(s, v) == supply(v) + history.amounts.balance(net.arcs, v, s, after(s)),
        same_balances(net.arcs, v, s),
        proof.unfold(states.excess(s, v)),
    )
    source_is_found = history.next_source.found(nodes, *search.state)

    def rule(name: str, variables: list[Term], formula: Term, *by: Term) -> Fact:
        return proof.prove(name, variables, formula, reads_back, counted, source_is_found, *by)

    is_sound = [net.fits(flow(0, e)), net.suits(flow(0, e), lambda node: potential(0, node))]
    run = Run(
        rules,
        pushed,
        starts=proof.prove(
            "the run starts within the bounds, and with valid potentials",
            [e],
            given(among(net.arcs, e), then=is_sound),
            *can_start,
            proof.unfold(flow(0, e)),
            proof.unfold(potential(0, net.tail(e))),
            proof.unfold(potential(0, net.head(e))),
        ),
        begins=rule(
            "each search starts at a node with excess",
            [s],
            rules.begins,
            excess(s - 1, search.source),
            search.has_source(nodes, s, 0),
        ),
        ends_at_deficit=rule(
            "each step ends at a deficit",
            [s],
            rules.ends_at_deficit,
            history.next_sink.found(nodes, search.search(nodes), *search.state),
            excess(s - 1, sink),
        ),
        closed=rule("each search reaches all that it can", [s, e], rules.closed, search.is_closed),
        tree=rule("it gives a tree", [s, v], rules.tree, search.is_tree(nodes, s, v)),
        tight=rule("the tree is tight", [s, v], rules.tight, search.is_tree(nodes, s, v)),
        shortest=rule(
            "its paths are shortest",
            [s, e],
            rules.shortest,
            search.is_shortest(nodes, s, e),
            search.is_closed,
        ),
        beyond=rule("no node is farther", [s, v], rules.beyond, search.is_farthest(nodes, s, v)),
        sends=proof.prove("each step sends one unit", [s], choices.amount(s) == 1),
        moves=rule("the flow moves", [s, e], rules.moves(pushed), proof.unfold(flow(s, e))),
        rises=rule("potentials rise", [s, v], rules.rises(), proof.unfold(potential(s, v))),
    )
    invariants = Invariants(run)
    last_state = steps, after(steps)
    stops = proof.prove(
        "the run stops only where no step can be made",
        [v],
        rules.stops,
        invariants.bounded,
        counted(0),
        reads_back(steps + 1),
        excess(steps, v),
        history.next_source.at_least(nodes, *last_state, v),
        history.next_sink.at_least(nodes, history.searched(nodes, *last_state), *last_state, v),
    )
    return Ending(invariants, stops, proof.prove("steps are counted", [], steps >= 0, counted(0)))


@theorem(
    "3.2",
    "every network with whole supplies and bounds, and real costs, in which no unlimited arc has a "
    "negative cost; every flow, even a fractional one",
    "network bounded capacities balances",
    example=DIAMOND,
    without={
        "network": {
            "supply": [],
            "nodes": 0,
            "other": [0, 0, 0, 1],
            "cost": [0, 0, 0, 1],
            "lower": [2],
        },
        "bounded": {
            "arcs": 1,
            "head": [5],
            "cost": [-1],
            "limited": [],
            "supply": [],
            "other": [9],
        },
        "capacities": {"other": [0, 2, 0, 2, 0, 2]},
        "balances": {"other": []},
    },
)
def flows_are_integral(proof: Proof) -> list[Fact]:
    """Let the supplies and bounds be whole numbers, and let no unlimited arc have a negative cost.
    If there is any flow, then there is one in whole numbers that is no dearer. It is the last flow
    of a run of successive shortest paths that the proof defines, with Dijkstra's algorithm for its
    search."""
    net = NumberedNetwork.unknown(proof, INT)
    supply, bounds_in_order = unknown_supplies(net)
    is_unlimited = z3.And(among(net.arcs, e), z3.Not(net.limited(e)))
    bounded = proof.assume("bounded", [e], given(is_unlimited, then=net.cost(e) >= 0))
    ending = defined_run(net, supply, bounds_in_order, bounded)
    rival, within, meets = unknown_flow(net, supply)
    succeeds = ending.succeeds(rival, within, meets)
    _, cheapest = ending.beats(rival, within, meets, succeeds)
    return [ending.feasible, succeeds, cheapest]
