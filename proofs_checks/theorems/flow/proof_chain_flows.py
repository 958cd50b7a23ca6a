"""From the chains to the numbered network and back: a point gives a flow, and a flow shares."""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, among, given, one_if
from proofs_checks.theorems.flow.proof_chain_network import NumberedChains
from proofs_checks.theorems.flow.proof_chain_sums import OnChains
from proofs_checks.theorems.flow.proof_networks import Amounts, Reasons, e, v
from proofs_checks.theorems.flow.proof_successive_ending import Ending
from proofs_checks.theorems.vocabulary.counting import Last
from proofs_checks.theorems.vocabulary.points import Point
from proofs_checks.theorems.vocabulary.rankings import i, k, m, n
from proofs_checks.theorems.vocabulary.shares import Shares
from proofs_checks.theorems.vocabulary.types import t, u


class RivalFlow:
    """Shares of the items as a flow of the numbered network, perhaps a fractional one.

    Parameters
    ----------
    point
        A point of the LP whose prefixes hold as much of each type. It may be the shares themselves.
    fit, alike
        Why the share at k and i is within its arc's bounds; and, unless the two are one, the fact
        for [k, t] that they hold as much of each type and in all.

    Attributes
    ----------
    within, meets
        For [e], the amounts fit the arcs. For [v], their balances meet the supplies.
    """

    def __init__(
        self,
        chains: NumberedChains,
        shares: Shares,
        point: Point,
        fit: Reasons,
        alike: Fact | None = None,
    ) -> None:
        proof, q = chains.proof, chains.q

        def exits(row: Term, kind: Term) -> Term:
            """What a prefix holds of a type, and the one before it does not."""
            return point.of_type(m, row, kind) - point.of_type(m, row - 1, kind)

        by_kind = chains.by_kind(exits(k, t), shares.share(k, i))
        amount = proof.define(f"{shares.name}_on_arc", [e], by_kind, opaque=True)
        self.amounts = Amounts(chains.network, f"{shares.name}_arcs", amount(e))
        on_exit, on_item = amount(chains.exit(k, t)), amount(chains.item(k, i))
        on_exits = proof.prove(
            "an exit carries what its chain loses there",
            [k, t],
            given(among(n, k), among(q, t), then=[on_exit == exits(k, t), on_exit >= 0]),
            proof.unfold(on_exit),
            chains.exits,
            point.rises(m, m, k, t),
        )
        arc = chains.item_arc
        is_share = [on_item == shares.share(k, i), arc.lower <= on_item, on_item <= arc.capacity]
        on_items = proof.prove(
            "an item's arc carries its share",
            [k, i],
            given(among(n, k), among(m, i), then=is_share),
            proof.unfold(on_item),
            chains.items,
            *fit,
        )
        row, kind, item = chains.place_of(e)
        self.within = proof.prove(
            "the amounts fit the arcs",
            [e],
            given(among(chains.arcs, e), then=chains.network.fits(amount(e))),
            *chains.about(e),
            on_exits(row, kind),
            on_items(row, item),
        )
        self.on_chains = OnChains(chains, self.amounts, [], shares, exits, on_exits, on_items)

        adds_up = proof.induct(
            "the chains' exits add up",
            [t, k],
            self.on_chains.arrives(t, k) == point.to_type(m, k, t) - point.to_type(m, k - 1, t),
            point.splits(m, k, t),
            point.splits(m, k - 1, t),
        )
        one_each = proof.prove(
            "each position gets one unit",
            [k],
            given(among(n, k), then=self.on_chains.arrives(q, k) == 1),
            adds_up(q, k),
            point.splits(m, k, q),
            point.splits(m, k - 1, q),
            point.gains(m, k),
            point.fills,
        )
        in_all = proof.induct(
            "the top k holds k units",
            [k],
            given(k >= 0, k <= n, then=point.total(m, k) == k),
            point.gains(m, k),
            point.fills,
            point.starts(m, k, 0),
        )
        row, column = chains.node_grid.row(v), chains.node_grid.column(v)
        self.meets = proof.prove(
            "the balances meet the supplies",
            [v],
            given(among(chains.nodes, v), then=chains.supply(v) + self.amounts.at(v) == 0),
            proof.unfold(chains.supply(v)),
            chains.node_place,
            self.on_chains.balances,
            one_each(row),
            in_all(n),
            point.starts(m, row - 1, column),
            chains.sizes,
            *([alike(row, column), alike(row - 1, column)] if alike else []),
        )


class LastFlow:
    """The flow at the end of a run, as shares. By `solved`, for [v], no excess is left.

    Attributes
    ----------
    exit_of
        exit_of(k) is the chain whose exit brings position k its unit.
    whole, conserved
        For [k, i]: a share is a whole number within its arc's bounds. For [k, t]: a bundle carries
        what the one below it does, and a unit more if its chain is the exit.
    """

    def __init__(self, chains: NumberedChains, ending: Ending, solved: Fact) -> None:
        proof = chains.proof
        q = chains.q
        states = ending.states
        steps = ending.choices.steps

        def exits(row: Term, kind: Term) -> Term:
            return states.flow(steps, chains.exit(row, kind))

        on_item = states.flow(steps, chains.item(k, i))
        share = proof.define("f_share", [k, i], z3.ToReal(z3.If(k >= 1, on_item, 0)))
        self.shares = shares = Shares(chains.model, "f", share)
        arc = chains.item_arc
        is_whole = [share(k, i) == on_item, arc.lower <= on_item, on_item <= arc.capacity]
        self.whole = proof.prove(
            "a share is a whole number within its arc's bounds",
            [k, i],
            given(among(n, k), among(m, i), then=is_whole),
            ending.feasible(chains.item(k, i)),
            chains.items,
        )
        forwards = proof.prove(
            "no exit carries less than nothing",
            [k, t],
            given(among(n, k), among(q, t), then=exits(k, t) >= 0),
            ending.feasible(chains.exit(k, t)),
            chains.exits,
        )
        self.on_chains = OnChains(
            chains, states.amounts, [steps], shares, exits, forwards, self.whole
        )
        arrives = self.on_chains.arrives

        def is_balanced(column: Term) -> Reasons:
            node = chains.node_grid.number(k, column)
            return [
                chains.is_node(k, column, node),
                solved(node),
                proof.unfold(states.excess(steps, node)),
                proof.unfold(chains.supply(node)),
                self.on_chains.balances(node),
                chains.sizes,
            ]

        one_each = proof.prove(
            "each position gets one unit",
            [k],
            given(among(n, k), then=arrives(q, k) == 1),
            *is_balanced(q + 1),
        )
        used = Last(proof, "used_exit", [t, k], exits(k, t) != 0)
        self.exit_of = proof.define("exit_of", [k], used(q, k))
        if_none = given(among(t, u), then=exits(k, u) == 0)
        if_one = [
            among(t, used(t, k)),
            given(among(t, u), then=exits(k, u) == one_if(used(t, k) == u)),
        ]
        by_amount = [
            arrives(t, k) >= 0,
            given(arrives(t, k) == 0, then=if_none),
            given(arrives(t, k) == 1, then=if_one),
        ]
        one_exit = proof.induct(
            "a whole unit comes by one exit",
            [t, k, u],
            given(among(n, k), t <= q, then=by_amount),
            forwards,
            proof.unfold(used(t, k)),
        )
        empty = given(k <= 0, then=shares.of_type(i, k, t) == 0)
        starts = proof.induct("no bundle lies below the first", [i, k, t], empty)
        gains = shares.of_type(m, k, t) == shares.of_type(m, k - 1, t) + one_if(
            self.exit_of(k) == t
        )
        self.conserved = proof.prove(
            "what enters a node of a chain leaves it",
            [k, t],
            given(among(n, k), among(q, t), then=[among(q, self.exit_of(k)), gains]),
            *is_balanced(t),
            one_each,
            one_exit(q, k, t),
            starts(m, k - 1, t),
        )
