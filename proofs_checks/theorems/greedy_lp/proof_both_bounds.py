"""Past the paper: with disjoint groups the LP is exact, even with lower bounds.

Give each group's best L items an arc that must be full, and its best U items an arc at all. Take a
point of the LP, and in each prefix move each group's load to its best items. By Monge that loses
nothing, and it is a fractional flow in that network. Successive shortest paths ends with a flow in
whole numbers that is no dearer. By Monge again, that flow's ranking is worth no less.
"""

from fractions import Fraction

import z3

from proofs_checks.theorems.engine.proof import Fact, Proof, among, given, one_if
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.flow.proof_chain_flows import LastFlow, RivalFlow
from proofs_checks.theorems.flow.proof_chain_network import ItemArc, NumberedChains
from proofs_checks.theorems.flow.proof_chain_sums import OnChains
from proofs_checks.theorems.flow.proof_chains import Flow
from proofs_checks.theorems.flow.proof_existence import defined_run
from proofs_checks.theorems.flow.proof_networks import e
from proofs_checks.theorems.vocabulary.points import Point
from proofs_checks.theorems.vocabulary.rankings import CAPPED, L, U, W, g, has, i, k, m, n, p
from proofs_checks.theorems.vocabulary.shares import MongeModel, Shares
from proofs_checks.theorems.vocabulary.types import Groups, t

_BOUND = z3.And(among(n, k), among(p, g))


def _best_first(x: Point, groups: Groups) -> tuple[Shares, Fact, Fact]:
    """The shares that hold as much of each type as a point does, but of the type's best items.

    Also, for [k, t], that they hold as much; and that they are worth no less.
    """
    proof, kind = x.proof, groups.of(i)
    left_for_it = x.of_type(m, k, kind) - groups.upto(i - 1, kind)
    share = z3.If(left_for_it <= 0, 0, z3.If(left_for_it >= 1, 1, left_for_it))
    y = Shares(x.model, "y", proof.define("y_share", [k, i], share))
    limits = x.limits(x.unit)
    load = x.of_type(m, k, t)
    there = groups.upto(i, t)
    takes_the_best = proof.induct(
        "of a type's items among the best i, a prefix holds all that its load allows",
        [i, k, t],
        given(among(n, k), then=y.of_type(i, k, t) == z3.If(load < there, load, there)),
        limits(m, m, k, t),
    )
    ahead = x.is_behind_in_each_type(y, takes_the_best, limits(m, i, k, t), limits(i, i, k, t))
    alike = proof.prove(
        "each prefix holds as much as before",
        [k, t],
        given(among(n, k), then=[y.of_type(m, k, t) == load, y.total(m, k) == x.total(m, k)]),
        takes_the_best(m, k, t),
        limits(m, m, k, t),
        ahead(m, k),
    )
    return y, alike, x.is_worth_at_most(y, ahead)


def _bounded_chains(model: MongeModel, groups: Groups) -> NumberedChains:
    """The network in which a group's best L items must be held, and only its best U may be."""
    kind = groups.of(i)
    place = groups.upto(i, kind)
    must = z3.And(kind <= p, place <= L(k, kind))
    may = z3.Or(kind > p, place <= U(k, kind))
    arc = ItemArc(lower=one_if(must), capacity=one_if(may), cost=-model.marginal(i, k))
    return NumberedChains(model, groups.sizes, arc, named=False)


def _keeps_the_bounds(last: LastFlow, groups: Groups, loads: Fact) -> Fact:
    """For [k, g]: a bundle carries from L to U. By `loads`, U ≥ 0 and the group has L items."""
    proof = groups.proof
    carried = last.shares.of_type(i, k, g)
    there = groups.upto(i, g)
    limits = [carried <= there, carried <= U(k, g), z3.Or(carried == there, carried >= L(k, g))]
    so_far = proof.induct(
        "a bundle carries its forced arcs, and no arc past U",
        [i, k, g],
        given(i <= m, _BOUND, then=limits),
        last.whole,
        loads,
    )
    carried = last.shares.of_type(m, k, g)
    kept = given(_BOUND, then=[L(k, g) <= carried, carried <= U(k, g)])
    return proof.prove("the bundles keep the bounds", [k, g], kept, so_far(m, k, g), loads)


_HALF = Fraction(1, 2)


@theorem(
    "both",
    "all m, n and p, disjoint groups, Monge weights, both bounds, and every fractional point",
    "sizes disjoint monge monotone point lower upper",
    example={**CAPPED, "x": [[_HALF, 0], [0, _HALF], [_HALF, _HALF]]},
    without={
        "disjoint": {"p": 2, "has": [[1, 1], [1, 0], [0, 0]], "L": [], "U": [[1, 1], [1, 1]]},
        "monge": {"W": [[6, 6], [5, 2], [2, 1]], "U": [[2], [2]], "x": [[0, 1], [1, 0]]},
        "monotone": {"W": [[3, 0], [4, 2], [2, 1]], "U": [[0], [1]], "x": [[], [0, 1], [1]]},
        "point": {"x": [[1, 0], [0, 0], [0, 2]]},
        "lower": {"L": [[0], [3]], "U": [[1], [3]]},
        "upper": {"x": [[1, 0], [0, 1]]},
    },
    discharged="integrality",
)
def lp_exact_with_both_bounds(proof: Proof) -> list[Fact]:
    """Let the properties be disjoint and the weights Monge. For every feasible point of the LP
    relaxation, with lower and upper bounds, some feasible ranking is worth at least as much. The
    proof defines that ranking, by a run of successive shortest paths."""
    proof.declare(m, n, p, W, has, L, U)
    groups = Groups(proof)
    model = MongeModel(groups)
    x = Point(model, "x")
    load = x.of_type(m, k, g)
    is_between = [L(k, g) <= load, load <= U(k, g), load >= 0, load <= groups.upto(m, g)]
    loads = proof.prove(
        "a group's load is within its bounds, and within its size",
        [k, g],
        given(_BOUND, then=is_between),
        proof.assume("lower", [k, g], given(_BOUND, then=x.load(m, k, g) >= L(k, g))),
        proof.assume("upper", [k, g], given(_BOUND, then=x.load(m, k, g) <= U(k, g))),
        x.load_is_of_type(groups)(m, k, g),
        x.limits(x.unit)(m, m, k, g),
    )
    y, alike, loses_nothing = _best_first(x, groups)
    chains = _bounded_chains(model, groups)
    rival = RivalFlow(chains, y, x, [loads(k, groups.of(i)), groups.in_range], alike)

    net = chains.network
    can_start = proof.prove(
        "no capacity is below its lower bound, and the unlimited arcs are free",
        [e],
        given(
            among(net.arcs, e), then=z3.If(net.limited(e), net.fits(net.lower(e)), net.cost(e) == 0)
        ),
        rival.within,
        *chains.about(e),
    )
    ending = defined_run(net, chains.supply, can_start)
    solved = ending.succeeds(rival.amounts, rival.within, rival.meets)
    _, cheapest = ending.beats(rival.amounts, rival.within, rival.meets, solved)
    last = LastFlow(chains, ending, solved)

    def cost_is_minus_value(flow: OnChains) -> Fact:
        marginal, share = model.marginal(i, k), flow.shares.share(k, i)
        by_sign = model.products.left(share, marginal, -marginal), model.products.unit(0, share)
        return flow.costs(-flow.shares.collected(i, k), -flow.shares.value(k), *by_sign)

    as_good = proof.prove(
        "the run's flow is worth no less than the point",
        [],
        x.objective(n) <= last.shares.value(n),
        x.objective_by_prefixes,
        loses_nothing,
        cost_is_minus_value(rival.on_chains),
        cheapest,
        cost_is_minus_value(last.on_chains),
    )
    flow, is_flow = Flow.of_run(last, z3.BoolVal(True))
    best, counts, no_worse = flow.decode(groups, is_flow)
    pi = best.ranking
    feasible = proof.prove(
        "the ranking keeps both bounds",
        [k, g],
        given(_BOUND, then=[L(k, g) <= pi.count(k, g), pi.count(k, g) <= U(k, g)]),
        counts,
        _keeps_the_bounds(last, groups, loads),
    )
    optimal = proof.prove(
        "it is worth no less than the point", [], x.objective(n) <= pi.value(n), as_good, no_worse
    )
    return [pi.places_items, pi.never_repeats, feasible, optimal]
