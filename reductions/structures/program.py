"""A question as a 0/1 program, which Z3 and HiGHS can both take."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

# The most that the weights of a row may add up to. Z3 keeps them in 32 bits.
MAX_WEIGHT = 2**30


class Row(NamedTuple):
    """From `least` to `most` of some different literals are true. By default it is a clause.

    With `weights`, each literal counts as that many. They are not negative.
    """

    literals: Collection[int]
    least: int = 1
    most: int | None = None
    weights: Sequence[int] | None = None

    def to_smt2(self) -> list[str]:
        """Enough of the literals are true, and enough are false."""
        weights = [1] * len(self.literals) if self.weights is None else self.weights
        false_ones = 0 if self.most is None else sum(weights) - self.most
        negated = [-literal for literal in self.literals]
        assertions = []
        for some, count in ((self.literals, self.least), (negated, false_ones)):
            if count > sum(weights):  # also keeps Z3 from wrapping a count past 32 bits
                assertions.append("(assert false)")
            elif count > 0:
                if set(weights) != {1}:
                    operator = f"(_ pbge {count} {' '.join(map(str, weights))})"
                else:
                    operator = "or" if count == 1 else f"(_ at-least {count})"
                assertions.append(f"(assert ({operator} {' '.join(map(smt2_literal, some))}))")
        return assertions


@dataclass(frozen=True)
class CountProgram:
    """Counts on the Boolean variables 1 to `variables`, whose solutions are the witnesses.

    Attributes
    ----------
    variables
        How many there are. As in DIMACS, the literal -3 is the negation of the variable 3.
    rows
        What must hold.
    entries
        Pairs of a number and a literal. The witness lists the numbers whose literals are true.
    broken_rows
        For a question with too many rows to list: from such a list of numbers to some further rows
        that it breaks, which are none only if it is a solution.
    to_witness
        From such a list to the witness, if that is not the list itself.
    """

    variables: int
    rows: Sequence[Row]
    entries: Sequence[tuple[int, int]]
    broken_rows: Callable[[list[int]], list[Row]] | None = None
    to_witness: Callable[[list[int]], list[int]] = list

    @classmethod
    def choosing(
        cls, count: int, rows: Iterable[tuple[Iterable[int], int, int | None]]
    ) -> "CountProgram":
        """Choose among the numbers below `count`. A row is some of them, a least and a most."""
        shifted = [Row([n + 1 for n in numbers], least, most) for numbers, least, most in rows]
        return cls(count, shifted, [(number, number + 1) for number in range(count)])

    def to_smt2(self) -> str:
        """The rows, about the constants x1, x2, ...

        >>> print(CountProgram.choosing(2, [([0, 1], 0, 1)]).to_smt2())
        (declare-const x1 Bool)
        (declare-const x2 Bool)
        (assert (or (not x1) (not x2)))
        """
        lines = [f"(declare-const x{x} Bool)" for x in range(1, self.variables + 1)]
        for row in self.rows:
            lines += row.to_smt2()
        return "\n".join(lines)


def smt2_literal(literal: int) -> str:
    """A literal in SMT-LIB."""
    return f"x{literal}" if literal > 0 else f"(not x{-literal})"
