"""Integral flows on the paper's chains, and the ranking that each one gives.

Each type has a chain, with a bundle of unit arcs for each prefix k. Item i's arc in that bundle
carries share(k, i), at the cost −marginal(i, k). A flow of value n sends one unit through each
position k, and exit_of(k) is the chain that it comes from. An item's arcs are the only way into a
chain, so the arcs from the source never bind.
"""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, among, given, one_if
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.flow.proof_chain_flows import LastFlow
from proofs_checks.theorems.vocabulary.points import Best, decoded
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, g, i, k, m, n, p
from proofs_checks.theorems.vocabulary.shares import Shares
from proofs_checks.theorems.vocabulary.types import BestFirst, Groups, t


class Flow:
    """Amounts on the arcs, and the condition that they are an integral flow of value n.

    Attributes
    ----------
    on_arcs, at_nodes
        Each arc carries 0 or 1, and only if `is_arc`. What enters a node of a chain leaves it.
    """

    def __init__(self, shares: Shares, exit_of: Term, is_arc: Term) -> None:
        self.shares, self.exit, self.proof = shares, exit_of, shares.proof
        share, q = shares.share(k, i), shares.model.types.q
        unit = z3.Or(share == 0, z3.And(share == 1, is_arc))
        self.on_arcs = Every(self.proof, f"{shares.name}_on_arcs", [(k, n), (i, m)], unit)
        conserved = self.carried(k, t) == self.carried(k - 1, t) + one_if(exit_of(k) == t)
        balanced = z3.And(among(q, exit_of(k)), conserved)
        self.at_nodes = Every(self.proof, f"{shares.name}_at_nodes", [(k, n), (t, q)], balanced)
        self.is_flow = z3.And(self.on_arcs.holds(), self.at_nodes.holds())

    @classmethod
    def of_run(cls, last: LastFlow, is_arc: Term) -> tuple["Flow", Fact]:
        """The flow at the end of a run, and that it is one."""
        flow, anyway = cls(last.shares, last.exit_of, is_arc), z3.BoolVal(True)
        on_arcs = flow.on_arcs.show("the run's flow keeps to the arcs", anyway, last.whole)
        at_nodes = flow.at_nodes.show("the run's flow is conserved", anyway, last.conserved)
        name = "the run's flow is an integral flow of value n"
        return flow, flow.proof.prove(name, [], flow.is_flow, on_arcs, at_nodes)

    def carried(self, prefix: Term, kind: Term) -> Term:
        """The amount in one bundle."""
        return self.shares.of_type(m, prefix, kind)

    def decode(self, groups: Groups, is_flow: Fact) -> tuple[Best, Fact, Fact]:
        """The ranking that gives each position the next item of its exit's chain.

        Also, for [k, g], that its counts are what the bundles carry; and that it is worth at least
        minus the flow's cost.
        """
        proof, shares = self.proof, self.shares
        order, share = BestFirst(groups, "pi", self.exit), shares.share(k, i)
        unit = given(among(n, k), among(m, i), then=[share >= 0, share <= 1])
        in_unit = proof.prove("an arc carries at most 1", [k, i], unit, is_flow, self.on_arcs.each)
        empty = given(k <= 0, then=shares.of_type(i, k, t) == 0)
        starts = proof.induct("a chain ends at the top", [i, k, t], empty)
        same = proof.induct(
            "a bundle carries a unit for each exit above it",
            [k, t],
            given(k <= n, among(groups.q, t), then=self.carried(k, t) == order.held(k, t)),
            is_flow,
            self.at_nodes.each,
            starts(m, k, t),
        )
        exits = proof.prove(
            "each exit is from a chain",
            [k, t],
            given(among(n, k), then=among(groups.q, self.exit(k))),
            is_flow,
            self.at_nodes.each(k, 1),
            groups.sizes,
        )
        best = decoded(shares.model, order, shares, in_unit, same, exits)
        counts = proof.prove(
            "the counts are what the bundles carry",
            [k, g],
            given(among(n, k), among(p, g), then=order.ranking.count(k, g) == self.carried(k, g)),
            same(k, g),
            counts_are_held(groups, order.ranking, order, order.placed),
        )
        return best, counts, best.beats(shares, in_unit, same)


def counts_are_held(groups: Groups, ranking: AnyRanking, order: BestFirst, placed: Fact) -> Fact:
    """For [k, g]: a ranking with an order's type at each position, by `placed`, has its counts."""
    return groups.proof.induct(
        "a property's count is its type's",
        [k, g],
        given(k <= n, among(p, g), then=ranking.count(k, g) == order.held(k, g)),
        placed,
        groups.is_property(ranking.item(k), g),
    )
