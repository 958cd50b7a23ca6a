"""Balances and costs in the numbered network of the chains, as sums over items and types."""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import at
from proofs_checks.theorems.engine.proof import Fact, among, given
from proofs_checks.theorems.flow.proof_chain_network import NumberedChains
from proofs_checks.theorems.flow.proof_networks import Amounts, Function, v
from proofs_checks.theorems.vocabulary.rankings import i, k, m, n
from proofs_checks.theorems.vocabulary.shares import Shares
from proofs_checks.theorems.vocabulary.types import t


class OnChains:
    """Amounts on the numbered arcs, seen as shares of the items and amounts on the exits.

    By `on_exits`, for [k, t], that arc carries ``exits(k, t)``. By `on_items`, for [k, i], that arc
    carries the share. `state` has the values of the amounts' other variables.

    Attributes
    ----------
    arrives
        arrives(t, k) is what the first t chains send to position k.
    balances
        For [v]: a node's balance, in terms of those.
    """

    def __init__(
        self,
        chains: NumberedChains,
        amounts: Amounts,
        state: list[Term],
        shares: Shares,
        exits: Function,
        on_exits: Fact,
        on_items: Fact,
    ) -> None:
        self.chains, self.proof, self.shares = chains, chains.proof, shares
        self.amounts, self._state = amounts, state
        self._exits, self._on_exits, self._on_items = exits, on_exits, on_items
        self.arrives = self.proof.sum(f"{shares.name}_arrives", [t, k], exits(k, t))
        self.balances = self._balances()

    def _balances(self) -> Fact:
        proof, chains, shares, q = self.proof, self.chains, self.shares, self.chains.q
        row, column = chains.node_grid.row(v), chains.node_grid.column(v)
        in_range = [among(n, k), among(chains.nodes, v)]

        def balance(arc: Term) -> Term:
            return self.amounts.balance(arc, v, *self._state)

        def by_exits(last: Term, its_row: Term) -> Term:
            """What the first exits of its own row bring to v."""
            leaves = z3.If(column <= last, self._exits(its_row, column), 0)
            return z3.If(column > q, self.arrives(last, its_row), -leaves)

        def comes_down(last: Term, its_row: Term) -> Term:
            """What the first items' arcs of its own row bring to v."""
            return z3.If(column > q, 0, shares.of_type(last, its_row, column))

        def goes_down(last: Term, row_below: Term) -> Term:
            """What the first items' arcs of the row below take from v."""
            return z3.If(row > n, shares.total(last, row_below), comes_down(last, row_below))

        added = z3.If(row == k, by_exits(t, k), 0)
        after_exits = proof.induct(
            "what a row's exits bring to a node",
            [t, k, v],
            given(
                *in_range,
                t >= 0,
                t <= q,
                then=balance(chains.exit(k, t)) == balance(chains.exit(k, 0)) + added,
            ),
            chains.node_place,
            chains.exits,
            *chains.ends_of_exit(k, t),
            self._on_exits,
        )
        added = z3.If(row == k, comes_down(i, k), 0) - z3.If(row == k + 1, goes_down(i, k), 0)
        after_items = proof.induct(
            "what a row's item arcs bring to a node",
            [i, k, v],
            given(
                *in_range,
                i >= 0,
                i <= m,
                then=balance(chains.item(k, i)) == balance(chains.item(k, 0)) + added,
            ),
            chains.node_place,
            chains.items,
            *chains.ends_of_item(k, i),
            self._on_items,
        )

        def up_to_row(last: Term) -> Term:
            own_row = z3.If(row <= last, by_exits(q, row) + comes_down(m, row), 0)
            return own_row - z3.If(among(last, row - 1), goes_down(m, row - 1), 0)

        after_rows = proof.induct(
            "what the first rows bring to a node",
            [k, v],
            given(
                k <= n,
                among(chains.nodes, v),
                then=balance(chains.arc_grid.up_to(k)) == up_to_row(k),
            ),
            chains.node_place,
            chains.arc_grid.adds_a_row,
            after_exits(q, k, v),
            after_items(m, k, v),
            chains.sizes,
        )
        return proof.prove(
            "a node's balance, by its place",
            [v],
            given(among(chains.nodes, v), then=balance(chains.arcs) == up_to_row(n)),
            after_rows(n, v),
            *chains.counts,
        )

    def costs(self, in_row: Term, of_rows: Term, *by: Term) -> Fact:
        """The cost of all arcs is `of_rows` at n. That term in k adds up `in_row`, at i = m.

        `in_row`, a term in i and k, adds up the costs of a row's item arcs. `by` cites why.
        """
        proof, chains = self.proof, self.chains

        def cost(arc: Term) -> Term:
            return self.amounts.cost(arc, *self._state)

        at_start = cost(chains.exit(k, 0))
        exits_are_free = proof.induct(
            "exits cost nothing",
            [t, k],
            given(among(n, k), t >= 0, t <= chains.q, then=cost(chains.exit(k, t)) == at_start),
            chains.exits,
            self._on_exits,
            chains.model.products.unit(0, self._exits(k, t)),
        )
        one_row = proof.induct(
            "the cost of a row's arcs",
            [i, k],
            given(among(n, k), i >= 0, i <= m, then=cost(chains.item(k, i)) == at_start + in_row),
            exits_are_free(chains.q, k),
            chains.items,
            self._on_items,
            chains.sizes,
            *by,
        )
        rows = proof.induct(
            "the cost of the first rows",
            [k],
            given(k <= n, then=cost(chains.arc_grid.up_to(k)) == of_rows),
            one_row(m, k),
            chains.arc_grid.adds_a_row,
            chains.sizes,
        )
        same = cost(chains.arcs) == at(of_rows, [k], [n])
        return proof.prove("the cost of the numbered arcs", [], same, rows(n), *chains.counts)
