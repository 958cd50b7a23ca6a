"""The cells of a table, numbered row by row from 1."""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.vocabulary.rankings import j, k
from proofs_checks.theorems.vocabulary.types import c

cell = z3.Int("cell")  # A variable: the number of a cell.


class NumberedGrid:
    """Rows of one width, which is 1 or more by the fact `is_wide`.

    Attributes
    ----------
    up_to, row
        up_to(k) is the number of cells in the first k rows, and row(cell) is a cell's row.
    adds_a_row
        For [k]: the equation of `up_to`.
    splits
        For [cell, k]: a cell has a row and a column that give its number. Its row is one of the
        first k exactly if its number is at most up_to(k).
    joins
        For [k, c]: the number of row k and column c has that row, and is 1 or more.
    """

    def __init__(self, proof: Proof, name: str, width: Term, is_wide: Fact) -> None:
        self.up_to = up_to = proof.define(
            f"{name}s_up_to", [k], 0, lambda before: before() + width, opaque=True
        )
        self.row = row = proof.define(
            f"{name}_row",
            [cell],
            0,
            lambda before: z3.If(cell > up_to(before()), before() + 1, before()),
            opaque=True,
        )
        self.adds_a_row = proof.prove(
            f"each row has as many {name}s",
            [k],
            z3.And(up_to(k) == z3.If(k <= 0, 0, up_to(k - 1) + width), width >= 1),
            proof.unfold(up_to(k)),
            is_wide,
        )
        grows = proof.induct(
            f"more rows have more {name}s",
            [k, j],
            z3.And(up_to(k) >= 0, given(j <= k, then=up_to(j) <= up_to(k))),
            self.adds_a_row,
            self.adds_a_row(j),
        )
        in_its_row = z3.And(row(cell) >= 1, up_to(row(cell) - 1) < cell, cell <= up_to(row(cell)))
        has_a_row = proof.induct(
            f"each {name} lies in its row",
            [cell],
            z3.If(cell >= 1, in_its_row, row(cell) == 0),
            proof.unfold(row(cell)),
            self.adds_a_row(0),
            self.adds_a_row(row(cell)),
        )
        parts = [row(cell) >= 1, among(width, self.column(cell))]
        is_early = (row(cell) <= k) == (cell <= up_to(k))
        self.splits = proof.prove(
            f"each {name} has a row and a column",
            [cell, k],
            given(cell >= 1, then=[*parts, is_early]),
            has_a_row,
            self.adds_a_row(row(cell)),
            grows(k, row(cell)),
            grows(row(cell) - 1, k),
        )
        number = self.number(k, c)
        self.joins = proof.prove(
            f"a row and a column give one {name}",
            [k, c],
            given(k >= 1, among(width, c), then=[number >= 1, row(number) == k]),
            self.splits(number, k),
            self.splits(number, k - 1),
            self.adds_a_row,
            grows(k - 1, 0),
        )

    def number(self, row: Term, column: Term) -> Term:
        """The number of a cell."""
        return self.up_to(row - 1) + column

    def column(self, number: Term) -> Term:
        """The column of a cell."""
        return number - self.up_to(self.row(number) - 1)
