"""The paper's chains as a numbered network, so that the theorems on all networks apply to them.

Row k of the nodes has one node of each type's chain, and then position k, which takes one unit.
The source comes after the last row, and has n units. It stands for the top of every chain too.

Row k of the arcs has an *exit* from each chain's node to position k. Then it has an arc for each
item, which comes down the item's chain from row k + 1 to row k. Exits are free, and need no limit.
"""

from functools import cached_property
from typing import NamedTuple

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import at
from proofs_checks.theorems.engine.proof import Fact, among, given
from proofs_checks.theorems.flow.proof_networks import Function, NumberedNetwork, Reasons, e, v
from proofs_checks.theorems.vocabulary.grids import NumberedGrid
from proofs_checks.theorems.vocabulary.rankings import i, k, m, n
from proofs_checks.theorems.vocabulary.shares import MongeModel
from proofs_checks.theorems.vocabulary.types import t


class ItemArc(NamedTuple):
    """The arc of item i in row k. Each part is a term in k and i."""

    lower: Term
    capacity: Term
    cost: Term


class NumberedChains:
    """The network, with what it takes to move between an arc's number and its place.

    Parameters
    ----------
    sizes
        That m, n and p are 0 or more.
    named
        Whether the numbers of nodes and arcs are parameters, fixed by the hypothesis ``sizes``.
        Hypotheses that range over the nodes or arcs need that, to be checked on an example.

    Attributes
    ----------
    node_place, arc_place
        For [v] and for [e]: the row and column of a node or an arc are in range.
    exits, items
        For [k, t] and for [k, i]: the number of that arc is in range, with its ends and its terms.
    """

    def __init__(self, model: MongeModel, sizes: Fact, arc: ItemArc, *, named: bool) -> None:
        self.model, self.item_arc, self.q = model, arc, model.types.q
        self.proof = proof = model.proof
        self.sizes, q = sizes, self.q
        self.node_grid = NumberedGrid(proof, "node", q + 1, sizes)
        self.arc_grid = NumberedGrid(proof, "arc", q + m, sizes)
        self.source = self.node_grid.number(n + 1, 1)
        nodes, arcs = self.node_grid.up_to(n) + 1, self.arc_grid.up_to(n)
        self.counts: list[Fact] = []
        if named:
            numbers = z3.Ints("nodes arcs")
            proof.declare(*numbers)
            are_right = z3.And(numbers[0] == nodes, numbers[1] == arcs)
            self.counts.append(proof.assume("sizes", [], are_right))
            nodes, arcs = numbers
        self.nodes, self.arcs = nodes, arcs

        row, column = self.node_grid.row(v), self.node_grid.column(v)
        supply = z3.If(row > n, n, z3.If(column > q, -1, 0))
        self.supply = proof.define("supply", [v], supply, opaque=True)
        self.node_place, self.arc_place = self._places()

        self._functions = self._define_arcs()
        self.exits, self.items = self._arcs_by_place()
        self.network = NumberedNetwork(
            proof, model.products, nodes, arcs, ends=self._ends(), **self._functions
        )

    def exit(self, row: Term, kind: Term) -> Term:
        """The number of the arc from a chain to a position."""
        return self.arc_grid.number(row, kind)

    def item(self, row: Term, item: Term) -> Term:
        """The number of an item's arc."""
        return self.arc_grid.number(row, self.q + item)

    def place_of(self, arc: Term) -> tuple[Term, Term, Term]:
        """An arc's row, its type if it is an exit, and its item if it is not."""
        column = self.arc_grid.column(arc)
        return self.arc_grid.row(arc), column, column - self.q

    def about(self, arc: Term) -> Reasons:
        """Cite all that is known of an arc, whichever kind it is."""
        row, kind, item = self.place_of(arc)
        return [self.arc_place(arc), self.exits(row, kind), self.items(row, item)]

    def by_kind(self, on_exit: Term, on_item: Term) -> Term:
        """A term in the arc e, from one in k and t for exits, and one in k and i for items."""
        row, kind, item = self.place_of(e)
        return z3.If(
            kind <= self.q, at(on_exit, [k, t], [row, kind]), at(on_item, [k, i], [row, item])
        )

    def _exit_terms(self) -> dict[str, Term]:
        return {
            "tail": self.node_grid.number(k, t),
            "head": self.node_grid.number(k, self.q + 1),
            "cost": z3.RealVal(0),
            "lower": z3.IntVal(0),
            "capacity": z3.IntVal(0),
            "limited": z3.BoolVal(False),
        }

    def _item_terms(self) -> dict[str, Term]:
        kind = self.model.types.of(i)
        return {
            "tail": self.node_grid.number(k + 1, z3.If(k < n, kind, 1)),
            "head": self.node_grid.number(k, kind),
            **self.item_arc._asdict(),
            "limited": z3.BoolVal(True),
        }

    def _define_arcs(self) -> dict[str, Function]:
        on_items = self._item_terms()
        return {
            name: self.proof.define(name, [e], self.by_kind(on_exit, on_items[name]), opaque=True)
            for name, on_exit in self._exit_terms().items()
        }

    def _places(self) -> tuple[Fact, Fact]:
        proof, nodes, arcs = self.proof, self.node_grid, self.arc_grid
        in_a_row = z3.And(among(n, nodes.row(v)), among(self.q + 1, nodes.column(v)))
        is_source = z3.And(nodes.row(v) == n + 1, nodes.column(v) == 1)
        node_place = proof.prove(
            "a node is in one of the n rows, or is the source",
            [v],
            given(among(self.nodes, v), then=z3.Or(in_a_row, is_source)),
            nodes.splits(v, n),
            nodes.joins(n + 1, 1),
            self.sizes,
            *self.counts,
        )
        in_range = [among(n, arcs.row(e)), among(self.q + m, arcs.column(e))]
        return node_place, proof.prove(
            "an arc is in one of the n rows",
            [e],
            given(among(self.arcs, e), then=in_range),
            arcs.splits(e, n),
            *self.counts,
        )

    def _arcs_by_place(self) -> tuple[Fact, Fact]:
        def described(
            name: str, index: Term, last: Term, column: Term, terms: dict[str, Term]
        ) -> Fact:
            arc = self.arc_grid.number(k, column)
            uses = {part: function(arc) for part, function in self._functions.items()}
            facts = [among(self.arcs, arc), self.arc_grid.row(arc) == k]
            facts += [uses[part] == term for part, term in terms.items()]
            return self.proof.prove(
                name,
                [k, index],
                given(among(n, k), among(last, index), then=facts),
                self.arc_grid.joins(k, column),
                self.arc_grid.splits(arc, n),
                *map(self.proof.unfold, uses.values()),
                self.sizes,
                *self.counts,
            )

        return (
            described("an exit, by its place", t, self.q, t, self._exit_terms()),
            described("an item's arc, by its place", i, m, self.q + i, self._item_terms()),
        )

    @cached_property
    def is_node(self) -> Fact:
        """For [k, t, v]: a place has a node, and that is v exactly if v has this row and column."""
        grid, node = self.node_grid, self.node_grid.number(k, t)
        is_place = z3.Or(z3.And(among(n, k), among(self.q + 1, t)), z3.And(k == n + 1, t == 1))
        is_v = (node == v) == z3.And(grid.row(v) == k, grid.column(v) == t)
        return self.proof.prove(
            "a node is known by its place",
            [k, t, v],
            given(is_place, then=[among(self.nodes, node), grid.row(node) == k, is_v]),
            grid.joins(k, t),
            grid.splits(node, n),
            self.sizes,
            *self.counts,
        )

    def ends_of_exit(self, row: Term, kind: Term, node: Term = v) -> Reasons:
        """Cite where an exit starts and ends, and whether that is some node."""
        return [self.is_node(row, kind, node), self.is_node(row, self.q + 1, node), self.sizes]

    def ends_of_item(self, row: Term, item: Term, node: Term = v) -> Reasons:
        """The same for an item's arc."""
        kind = self.model.types.of(item)
        above = self.is_node(row + 1, z3.If(row < n, kind, 1), node)
        return [self.model.types.in_range(item), above, self.is_node(row, kind, node)]

    def _ends(self) -> Fact:
        row, kind, item = self.place_of(e)
        ends = self._functions["tail"](e), self._functions["head"](e)
        return self.proof.prove(
            "an arc joins two of the nodes",
            [e],
            given(among(self.arcs, e), then=among(self.nodes, *ends)),
            *self.about(e),
            *self.ends_of_exit(row, kind, z3.IntVal(0)),
            *self.ends_of_item(row, item, z3.IntVal(0)),
        )
