"""Sets of items. The kernel has integers only, so the sets are numbered, from 1 for the empty one.

The hypothesis ``sets`` says what adding an item does. Any numbering of all the subsets meets it.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given, one_if
from proofs_checks.theorems.vocabulary.rankings import BOOL, INT, i, m

EMPTY = z3.IntVal(1)
sets = z3.Int("sets")  # How many there are.
add = z3.Function("add", INT, INT, INT)  # add(s, i) is the set s with item i.
member = z3.Function("member", INT, INT, BOOL)  # member(i, s) says that item i is in s.
s, h = z3.Ints("s h")  # Variables: a set, and a second item.


def members(number: int) -> frozenset[int]:
    """In examples, the items of a set are the binary digits of its number less one."""
    return frozenset(bit + 1 for bit in range(number.bit_length()) if (number - 1) >> bit & 1)


def all_subsets(items: int) -> dict[str, Any]:
    """The parameters of `Sets` for an example."""
    return {
        "sets": 2**items,
        "add": lambda s, i: ((s - 1) | 1 << max(i - 1, 0)) + 1,
        "member": lambda i, s: i in members(s),
    }


class Sets:
    """The parts of the hypothesis ``sets``, and what follows from them."""

    def __init__(self, proof: Proof) -> None:
        self.proof = proof
        proof.declare(sets, add, member)
        self.has_empty = proof.assume("sets", [], among(sets, EMPTY))
        self.closed = self._for_items([i], among(sets, add(s, i)))
        self.size = proof.sum("size", [i, s], one_if(member(i, s)))

    def _for_items(self, items: list[Term], formula: Term) -> Fact:
        inside = given(among(sets, s), among(m, *items), then=formula)
        return self.proof.assume("sets", [s, *items], inside)

    @cached_property
    def any_order(self) -> Fact:
        """For [s, i, h]: neither the order of adding matters, nor adding an item again."""
        again = add(add(s, i), i) == add(s, i)
        return self._for_items([i, h], z3.And(add(add(s, i), h) == add(add(s, h), i), again))

    @cached_property
    def adds(self) -> Fact:
        """For [s, i, h]: whether h is in s with i. It is not in the empty set."""
        is_in = member(h, add(s, i)) == z3.Or(h == i, member(h, s))
        return self._for_items([i, h], z3.And(is_in, ~member(h, EMPTY)))

    @cached_property
    def grows(self) -> Fact:
        """For [i, s, h]: a new item h adds 1 to the size. The empty set's is 0."""
        new = one_if(z3.And(h <= i, ~member(h, s)))
        sizes = [self.size(i, add(s, h)) == self.size(i, s) + new, self.size(i, EMPTY) == 0]
        formula = given(i <= m, among(sets, s), among(m, h), then=sizes)
        return self.proof.induct(
            "a new item adds 1 to the size", [i, s, h], formula, self.adds(s, h, i)
        )

    def of(self, name: str, others: list[Term], test: Callable[[Term], Term]) -> tuple[Term, Fact]:
        """The set of the items that pass a test, as a term in `others`. For [h, …], that it is."""
        proof = self.proof
        upto = proof.define(
            name,
            [i, *others],
            EMPTY,
            lambda before: z3.If(test(i), add(before(*others), i), before(*others)),
            opaque=True,
        )
        so_far, before = upto(i, *others), upto(i - 1, *others)
        exactly = given(among(m, h), then=member(h, so_far) == z3.And(h <= i, test(h)))
        lemma = proof.induct(
            f"the members of {name}, so far",
            [i, h, *others],
            given(i <= m, then=[among(sets, so_far), exactly]),
            proof.unfold(so_far),
            self.has_empty,
            self.closed(before, i),
            self.adds(before, i, h),
            self.adds(EMPTY, h, h),
        )
        whole = upto(m, *others)
        formula = z3.And(among(sets, whole), given(among(m, h), then=member(h, whole) == test(h)))
        return whole, proof.prove(
            f"the members of {name}", [h, *others], formula, lemma(m, h, *others)
        )
