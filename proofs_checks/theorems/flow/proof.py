"""Theorem 3.2: successive shortest paths on the paper's network finds an optimal ranking.

The run ends with a cheapest flow, by `proof_successive`. That flow gives a ranking that is worth at
least minus its plain cost, by `proof_chains`. Each feasible ranking gives a flow that fills every
forced arc, and M is so large that a cheapest flow must then do so too, by `proof_forced_arcs`.
"""

from typing import Any, NamedTuple

import z3

from proofs_checks.theorems.engine.examples import Values
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Citation, Fact, Proof, among, given, one_if
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.flow.proof_chain_flows import LastFlow, RivalFlow
from proofs_checks.theorems.flow.proof_chain_network import ItemArc, NumberedChains
from proofs_checks.theorems.flow.proof_chain_sums import OnChains
from proofs_checks.theorems.flow.proof_chains import Flow, counts_are_held
from proofs_checks.theorems.flow.proof_forced_arcs import (
    BOUND,
    ChainNetwork,
    Costed,
    M,
    differ_little,
    flow_of,
)
from proofs_checks.theorems.flow.proof_networks import Reasons, e, v
from proofs_checks.theorems.flow.proof_successive import TopologicalPass, any_run, later, turn
from proofs_checks.theorems.flow.proof_successive_ending import Ending
from proofs_checks.theorems.flow.shipped_runs import chain_network, run_on
from proofs_checks.theorems.vocabulary.points import Best, sorted_by_type
from proofs_checks.theorems.vocabulary.rankings import (
    CAPPED,
    AnyRanking,
    L,
    U,
    g,
    i,
    k,
    n,
)


def with_run(instance: Values) -> dict[str, Any]:
    """An instance's parameters, and those of the shipped solver's run on its network."""
    network = chain_network(instance)
    sizes = {"nodes": network["nodes"], "arcs": network["arcs"]}
    return {**instance, **sizes, **run_on(network)}


_INSTANCE = CAPPED | {"M": 9, "sigma": [3, 2]}
_COUNTEREXAMPLES: dict[str, dict[str, Any]] = {
    "nonnegative": {"p": 2, "U": [[1, -1], [1, -1]]},
    "disjoint": {"p": 2, "has": [[1, 1], [0, 0], [0, 0]], "L": [], "U": [[0, 1], [0, 1]], "M": 20},
    "monge": {"W": [[6, 6], [5, 2], [2, 1]], "U": [[2], [2]], "M": 20},
    "monotone": {"W": [[3, 0], [4, 2], [2, 1]], "U": [[0], [1]]},
    "large": {"has": [[0], [0], [1]], "M": 0, "sigma": [1, 3]},
    "flow": {"has": [[1], [1], [1]]},
    "ranking": {"sigma": [1, 1], "U": [[2], [2]], "M": 20},
    "lower": {"has": [[0], [0], [1]], "L": [[0], [2]], "U": [[2], [2]], "M": 20, "sigma": [1, 2]},
    "upper": {"sigma": [1, 2]},
}


@theorem(
    "3.2",
    "all m, n and p, disjoint groups, Monge weights, both bounds, and any shortest paths",
    "sizes nonnegative disjoint monge monotone large cheapest augments stops flow ranking lower "
    "upper",
    example=with_run(_INSTANCE),
    without={
        # The run is the one for other weights, so its paths are not the shortest for these.
        "cheapest": run_on(chain_network(_INSTANCE | {"W": [[1, 1], [1, 1], [9, 1]], "L": []}))
        | {"sigma": [1, 3]},
        "augments": {"steps": 0, "stuck": True, "order": []},
        "stops": {"steps": 1},
        **{name: with_run(_INSTANCE | changes) for name, changes in _COUNTEREXAMPLES.items()},
    },
)
def flow_is_optimal(proof: Proof) -> list[Fact]:
    """Let the properties be disjoint, the weights Monge, and M more than the sizes of all costs
    together. Run successive shortest paths on the paper's network, from the potentials of the
    topological pass. If it ends with a flow that fills ΣL forced arcs, that gives a feasible
    ranking. If any ranking is feasible, the run does end with such a flow. Its ranking is then
    optimal, and worth exactly −cost − M · ΣL."""
    net = ChainNetwork(proof)
    law = net.model.products
    sum_of_l = net.sum_of_l(n)
    groups = net.groups
    arc = ItemArc(lower=z3.IntVal(0), capacity=one_if(net.is_arc), cost=net.cost)
    chains = NumberedChains(net.model, groups.sizes, arc, named=True)
    ending = _run_from_topological_pass(chains)

    # If the run ends with a flow, that gives a ranking.
    nothing_left = ending.states.excess(ending.choices.steps, v) == 0
    solved = proof.assume("flow", [v], given(among(chains.nodes, v), then=nothing_left))
    last = LastFlow(chains, ending, solved)
    flow, is_flow = Flow.of_run(last, net.is_arc)
    ours = Costed(net, flow)
    best, counts, no_worse = flow.decode(groups, is_flow)
    pi = best.ranking
    at_most, carried = ours.bounds(is_flow)
    all_filled = ours.filled(n) == sum_of_l
    kept = [pi.count(k, g) <= U(k, g), given(all_filled, then=pi.count(k, g) >= L(k, g))]
    feasible = proof.prove(
        "the flow's ranking keeps U, and L too if the forced arcs are full",
        [k, g],
        given(BOUND, then=kept),
        counts,
        carried,
    )
    our_cost: Reasons = [ours.accounts(is_flow)(n), _numbered_cost(ours, is_flow, last.on_chains)]

    # A feasible ranking gives a flow that fills the forced arcs, and the run's is no dearer.
    sigma = AnyRanking(proof, "sigma")
    in_order, sorting = sorted_by_type(net.model, sigma)
    its_counts = counts_are_held(groups, sigma, in_order.order, sigma.places_items)
    rival = _rival(net, chains, in_order, its_counts, sigma.keeps_lower, sigma.keeps_upper)
    succeeds = ending.succeeds(rival.numbered.amounts, rival.numbered.within, rival.numbered.meets)
    no_dearer: Reasons = [*our_cost, *rival.costs, _is_no_dearer(ending, rival, solved)]
    fills = proof.prove(
        "the run's flow fills every forced arc",
        [],
        all_filled,
        *no_dearer,
        at_most,
        differ_little(net, flow, rival.flow, is_flow, rival.is_flow)(n),
        proof.assume("large", [], net.sizes(n) < M),
        law.order(M, ours.filled(n) + 1, sum_of_l),
        law.right(M, ours.filled(n), 1),
        law.unit(M, 1),
    )
    optimal = proof.prove(
        "no feasible ranking is worth more than its ranking",
        [],
        sigma.value(n) <= pi.value(n),
        *no_dearer,
        fills,
        sorting,
        in_order.value_by_prefixes,
        no_worse,
    )

    # So the run's own ranking is feasible, and the same goes for the flow that it gives.
    its_counts = counts_are_held(groups, pi, best.order, best.order.placed)
    own = _rival(net, chains, best, its_counts, feasible, fills)
    exact = proof.prove(
        "its ranking is worth −cost − M · ΣL",
        [],
        pi.value(n) == -ours.cost(n) - law.times(M, sum_of_l),
        *our_cost,
        *own.costs,
        _is_no_dearer(ending, own, solved),
        fills,
        best.value_by_prefixes,
        no_worse,
    )
    return [pi.places_items, pi.never_repeats, feasible, succeeds, fills, optimal, exact]


def _run_from_topological_pass(chains: NumberedChains) -> Ending:
    """Any run that starts with no flow. From the last arc to the first is a topological order."""
    proof, net, rows = chains.proof, chains.network, chains.arc_grid

    def visit(number: Term) -> Term:
        return net.arcs + 1 - number

    one_pass = TopologicalPass(net, visit)
    first, second = visit(turn), visit(later)
    by_places: list[Fact | Citation] = []
    for arc in (first, second):
        row, kind, item = chains.place_of(arc)
        by_places += chains.about(arc)
        by_places += chains.ends_of_exit(row, kind, net.tail(first))
        by_places += chains.ends_of_item(row, item, net.tail(first))
        by_places.append(rows.splits(arc, rows.row(first)))
    in_order = proof.prove(
        "every arc into a node has its turn before any arc out of it",
        [turn, later],
        one_pass.is_in_order(),
        *by_places,
    )
    is_valid = given(one_pass.is_open(e), then=net.reduced_cost(e, one_pass.potential) >= 0)
    starts = proof.prove(
        "the topological pass gives valid first potentials",
        [e],
        given(among(net.arcs, e), then=[net.fits(net.lower(e)), is_valid]),
        one_pass.is_valid(in_order)(net.arcs, visit(e)),
        *chains.about(e),
    )
    return any_run(net, chains.supply, net.lower(e), one_pass.potential(v), starts)


def _numbered_cost(costed: Costed, is_flow: Fact, on_chains: OnChains) -> Fact:
    """A flow's cost on the chains is its cost in the numbered network."""
    net, flow = costed.network, costed.flow
    zero_or_one = net.model.products.unit(net.cost, flow.shares.share(k, i))
    return on_chains.costs(
        costed.cost_at(i, k), costed.cost(k), is_flow, flow.on_arcs.each, zero_or_one
    )


class _FeasibleFlow(NamedTuple):
    """The flow of a feasible ranking. By `costs`, it costs −value − M · ΣL in both its forms."""

    flow: Flow
    is_flow: Fact
    numbered: RivalFlow
    costs: list[Fact | Citation]


def _rival(
    net: ChainNetwork, chains: NumberedChains, best: Best, *is_feasible: Fact
) -> _FeasibleFlow:
    """The flow of a best-first ranking. `is_feasible` cites why it keeps the bounds at k and g."""
    count = best.order.held(k, g)
    within = given(BOUND, then=[L(k, g) <= count, count <= U(k, g)])
    held = net.proof.prove("its counts keep the bounds", [k, g], within, *is_feasible)
    costed, is_flow, fills_all = flow_of(net, best, held)
    numbered = RivalFlow(chains, best, best, fit=[is_flow, costed.flow.on_arcs.each])
    costs: list[Fact | Citation] = [
        costed.accounts(is_flow)(n),
        fills_all(n),
        _numbered_cost(costed, is_flow, numbered.on_chains),
    ]
    return _FeasibleFlow(costed.flow, is_flow, numbered, costs)


def _is_no_dearer(ending: Ending, rival: _FeasibleFlow, solved: Fact) -> Fact:
    numbered = rival.numbered
    _, at_the_end = ending.beats(numbered.amounts, numbered.within, numbered.meets, solved)
    return at_the_end
