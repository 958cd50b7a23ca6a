"""The paper's problem, for all sizes. As there, items, positions and properties count from 1."""

from functools import cached_property

import z3

from proofs_checks.theorems.engine.proof import Fact, Proof, among, given, one_if

INT = z3.IntSort()
REAL = z3.RealSort()
BOOL = z3.BoolSort()

m, n, p = z3.Ints("m n p")  # The numbers of items, positions and properties.
W = z3.Function("W", INT, INT, REAL)  # W(i, j) is the weight of item i at position j.
has = z3.Function("has", INT, INT, BOOL)  # has(i, g) says that item i has property g.
L = z3.Function("L", INT, INT, INT)  # L(k, g) and U(k, g) bound the count of g in the top k.
U = z3.Function("U", INT, INT, INT)

# Variables: i is an item, j a position, k the length of a prefix, and g a property.
i, j, k, g = z3.Ints("i j k g")

# For examples: the worst item is in no group, and the first two are capped at 1 in the top 2.
CAPPED = {"m": 3, "n": 2, "p": 1, "has": [[1], [1], [0]], "W": [[6, 3], [4, 2], [2, 1]]}
CAPPED |= {"L": [[0], [1]], "U": [[1], [1]]}


class AnyRanking:
    """A function from positions to items, with its counts, its value and its hypotheses.

    Nothing is defined or assumed until it is first used.

    Parameters
    ----------
    name
        The prefix of its symbols' names.
    item
        The item at each position. By default it is a new parameter, called `name`.
    """

    def __init__(self, proof: Proof, name: str, item: z3.FuncDeclRef | None = None) -> None:
        self.proof, self.name = proof, name
        self.item = z3.Function(name, INT, INT) if item is None else item
        if item is None:
            proof.declare(self.item)

    @cached_property
    def count(self) -> z3.FuncDeclRef:
        """count(k, g) is the number of items with property g in the top k."""
        return self.proof.sum(f"{self.name}_count", [k, g], one_if(has(self.item(k), g)))

    @cached_property
    def value(self) -> z3.FuncDeclRef:
        """value(k) is the total weight of the top k."""
        return self.proof.sum(f"{self.name}_value", [k], W(self.item(k), k))

    @cached_property
    def places_items(self) -> Fact:
        """For [k]: each position holds an item. It is half of the hypothesis ``ranking``."""
        return self.proof.assume("ranking", [k], given(among(n, k), then=among(m, self.item(k))))

    @cached_property
    def never_repeats(self) -> Fact:
        """For [j, k]: no two positions hold the same item. It is the other half."""
        differ = given(among(n, j, k), j != k, then=self.item(j) != self.item(k))
        return self.proof.assume("ranking", [j, k], differ)

    @cached_property
    def keeps_upper(self) -> Fact:
        """For [k, g]: the hypothesis ``upper``."""
        within = given(among(n, k), among(p, g), then=self.count(k, g) <= U(k, g))
        return self.proof.assume("upper", [k, g], within)

    @cached_property
    def keeps_lower(self) -> Fact:
        """For [k, g]: the hypothesis ``lower``."""
        within = given(among(n, k), among(p, g), then=self.count(k, g) >= L(k, g))
        return self.proof.assume("lower", [k, g], within)
