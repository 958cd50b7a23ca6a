"""The paper's network, in which an arc that a lower bound forces costs M less."""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given, one_if
from proofs_checks.theorems.flow.proof_chains import Flow
from proofs_checks.theorems.vocabulary.points import Best
from proofs_checks.theorems.vocabulary.rankings import (
    L,
    U,
    W,
    g,
    has,
    i,
    j,
    k,
    m,
    n,
    p,
)
from proofs_checks.theorems.vocabulary.shares import MongeModel
from proofs_checks.theorems.vocabulary.types import Groups, t

M = z3.Real("M")
BOUND = z3.And(among(n, k), among(p, g))


class ChainNetwork:
    """A group's bundle has arcs for its best U items, and the best L of them are *forced*.

    A forced arc costs M less. The items with no property have a chain too, as if U were k.
    """

    def __init__(self, proof: Proof) -> None:
        proof.declare(m, n, p, W, has, L, U, M)
        self.proof, self.groups = proof, Groups(proof)
        self.model, kind = MongeModel(self.groups), self.groups.of(i)
        place, marginal = self.groups.upto(i, kind), self.model.marginal(i, k)
        self.is_arc = place <= z3.If(kind > p, k, U(k, kind))
        self.is_forced = z3.And(among(p, kind), place <= L(k, kind))
        self.cost = -marginal - z3.If(self.is_forced, M, 0)
        self.needed = proof.sum("needed", [g, k], L(k, g))
        self.sum_of_l = proof.sum("sum_of_L", [k], self.needed(p, k))
        size = z3.If(self.is_arc, z3.If(marginal < 0, -marginal, marginal), 0)
        self.sizes_at = proof.sum("sizes_at", [i, k], size)
        self.sizes = proof.sum("sizes", [k], self.sizes_at(m, k))
        signs = given(BOUND, then=[L(k, g) >= 0, U(k, g) >= 0])
        self.nonnegative = proof.assume("nonnegative", [k, g], signs)


class Costed:
    """A flow in that network, with its cost and the number of forced arcs that it fills."""

    def __init__(self, network: ChainNetwork, flow: Flow) -> None:
        self.network, self.flow, self.proof = network, flow, network.proof
        proof = network.proof
        name = flow.shares.name
        kind = network.groups.of(i)
        used = flow.shares.share(k, i) == 1
        self.cost_at = proof.sum(f"{name}_cost_at", [i, k], z3.If(used, network.cost, 0))
        self.cost = proof.sum(f"{name}_cost", [k], self.cost_at(m, k))
        fills = z3.And(used, network.is_forced)
        self.in_bundle = proof.sum(f"{name}_in_bundle", [i, k, g], one_if(z3.And(fills, kind == g)))
        self.to_group = proof.sum(f"{name}_to_group", [i, k, g], one_if(z3.And(fills, kind <= g)))
        self.filled = proof.sum(f"{name}_filled", [k], self.to_group(m, k, p))
        adds_up = self.to_group(i, k, g) == self.to_group(i, k, g - 1) + self.in_bundle(i, k, g)
        formula = z3.And(adds_up, given(g <= 0, then=self.to_group(i, k, g) == 0))
        self.splits = proof.induct("forced arcs, bundle by bundle", [i, k, g], formula)

    def accounts(self, is_flow: Fact) -> Fact:
        """Its cost is −value − M · filled."""
        proof, shares, law = self.proof, self.flow.shares, self.network.model.products
        so_far = self.cost_at(i, k) + shares.collected(i, k) + law.times(M, self.to_group(i, k, p))
        prefix = proof.induct(
            "the cost of one prefix's arcs",
            [i, k],
            given(i <= m, among(n, k), then=so_far == 0),
            is_flow,
            self.flow.on_arcs.each,
            law.unit(M, 0),
            law.unit(M, 1),
            law.unit(self.network.model.marginal(i, k), shares.share(k, i)),
            law.right(M, self.to_group(i - 1, k, p), 1),
        )
        formula = given(
            k <= n, then=self.cost(k) == -shares.value(k) - law.times(M, self.filled(k))
        )
        rebates = law.right(M, self.filled(k - 1), self.to_group(m, k, p))
        return proof.induct(
            "the cost of all arcs", [k], formula, prefix(m, k), rebates, law.unit(M, 0)
        )

    def bounds(self, is_flow: Fact) -> tuple[Fact, Fact]:
        """It fills at most ΣL forced arcs. For [k, g]: a bundle carries at most U, and at least L
        if it fills that many."""
        proof, net, flow = self.proof, self.network, self.flow
        filled, carried = self.in_bundle(i, k, g), flow.shares.of_type(i, k, g)
        there = net.groups.upto(i, g)
        limits = [filled <= carried, filled <= L(k, g), carried <= U(k, g), carried <= there]
        bundle = proof.induct(
            "a bundle has at most U arcs, and L forced ones",
            [i, k, g],
            given(i <= m, BOUND, then=limits),
            is_flow,
            flow.on_arcs.each,
            net.nonnegative,
        )

        def each_if_all(have: Term, need: Term, one: Term, inside: Term) -> list[Term]:
            return [have <= need, given(have == need, inside, then=one)]

        full = self.in_bundle(m, k, t) == L(k, t)
        parts = each_if_all(self.to_group(m, k, g), net.needed(g, k), full, among(g, t))
        prefix = proof.induct(
            "a prefix fills its share of ΣL only if each bundle does",
            [g, k, t],
            given(g <= p, among(n, k), then=parts),
            bundle(m, k, g),
            self.splits(m, k, g),
        )
        full = self.in_bundle(m, j, t) == L(j, t)
        parts = each_if_all(self.filled(k), net.sum_of_l(k), full, z3.And(among(k, j), among(p, t)))
        whole = proof.induct(
            "and so of all prefixes", [k, j, t], given(k <= n, then=parts), prefix(p, k, t)
        )
        at_most = proof.prove(
            "at most ΣL are filled", [], self.filled(n) <= net.sum_of_l(n), whole(n, 0, 0)
        )
        lower = given(self.filled(n) == net.sum_of_l(n), then=flow.carried(k, g) >= L(k, g))
        kept = given(BOUND, then=[flow.carried(k, g) <= U(k, g), lower])
        return at_most, proof.prove(
            "the bundles keep the bounds", [k, g], kept, bundle(m, k, g), whole(n, k, g)
        )


def flow_of(net: ChainNetwork, best: Best, held: Fact) -> tuple[Costed, Fact, Fact]:
    """The flow of a best-first ranking. It is a flow; and, for [k], it fills ΣL forced arcs.

    By `held`, for [k, g], the ranking's counts keep both bounds.
    """
    proof = net.proof
    groups = net.groups
    order = best.order
    kind = net.groups.of(i)
    theirs = Costed(net, Flow(best, order.kind, net.is_arc))
    used, carries = best.uses_the_first, best.holds_its_counts
    anyway = z3.BoolVal(True)
    on_arcs = theirs.flow.on_arcs.show(
        "it keeps to the arcs",
        anyway,
        used,
        held(k, kind),
        groups.in_range,
        order.grows(k, 0, kind),
    )
    at_nodes = theirs.flow.at_nodes.show(
        "it is conserved",
        anyway,
        carries,
        carries(k - 1, t),
        order.placed,
        groups.in_range(best.ranking.item(k)),
    )
    is_flow = proof.prove(
        "a feasible ranking gives a flow", [], theirs.flow.is_flow, on_arcs, at_nodes
    )

    there = groups.upto(i, g)
    bundle = proof.induct(
        "it fills a bundle's forced arcs",
        [i, k, g],
        given(
            i <= m, BOUND, then=theirs.in_bundle(i, k, g) == z3.If(there < L(k, g), there, L(k, g))
        ),
        used,
        held,
        net.nonnegative,
    )
    prefix = proof.induct(
        "it fills a prefix's",
        [g, k],
        given(g <= p, among(n, k), then=theirs.to_group(m, k, g) == net.needed(g, k)),
        bundle(m, k, g),
        theirs.splits(m, k, g),
        held,
        carries(k, g),
    )
    formula = given(k <= n, then=theirs.filled(k) == net.sum_of_l(k))
    return theirs, is_flow, proof.induct("it fills them all", [k], formula, prefix(p, k))


def differ_little(net: ChainNetwork, ours: Flow, theirs: Flow, *are_flows: Fact) -> Fact:
    """For [k]: two flows differ in value by at most the sum of the sizes of the costs."""
    proof = net.proof
    law = net.model.products
    marginal = net.model.marginal(i, k)
    gap = ours.shares.collected(i, k) - theirs.shares.collected(i, k)
    prefix = proof.induct(
        "an arc makes at most its size of difference",
        [i, k],
        given(i <= m, among(n, k), then=[gap <= net.sizes_at(i, k), net.sizes_at(i, k) >= 0]),
        *are_flows,
        ours.on_arcs.each,
        theirs.on_arcs.each,
        *(law.unit(marginal, flow.shares.share(k, i)) for flow in (ours, theirs)),
    )
    gap = ours.shares.value(k) - theirs.shares.value(k)
    formula = given(k <= n, then=[gap <= net.sizes(k), net.sizes(k) >= 0])
    return proof.induct("and so do all arcs", [k], formula, prefix(m, k))
