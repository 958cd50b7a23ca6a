"""Condition (4): at each k, at least n items have only properties whose bound rises."""

from collections.abc import Callable, Sequence

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import Citation
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given, one_if
from proofs_checks.theorems.vocabulary.counting import Counted, Last, pigeonhole
from proofs_checks.theorems.vocabulary.rankings import U, g, has, i, j, k, m, n, p


def bound(k: Term, g: Term) -> Term:
    """U(k, g), read as 0 for the empty prefix."""
    return z3.If(k <= 0, 0, U(k, g))


# For [k, g]: no bound is below the one before. Condition (4) is of use only then; see the errata.
NEVER_FALL = given(among(n, k), among(p, g), then=bound(k - 1, g) <= U(k, g))


def rising(proof: Proof) -> Fact:
    """The hypothesis ``rising``. For [k, j, g]: the bound at j ≤ k is no larger than that at k."""
    return proof.induct(
        "bounds rise from 0",
        [k, j, g],
        given(among(p, g), j >= 0, j <= k, k <= n, then=bound(j, g) <= bound(k, g)),
        proof.assume("rising", [k, g], NEVER_FALL),
    )


class Qualified:
    """The items that *qualify* at k: those with no property whose bound stalls there.

    Attributes
    ----------
    stalled
        stalled(p, k, i) is a property of item i whose bound does not rise at k, or 0.
    holds
        Condition (4), as a formula in k.
    """

    def __init__(self, proof: Proof) -> None:
        self._proof = proof
        stalls = z3.And(has(i, g), U(k, g) <= bound(k - 1, g))
        self.stalled = Last(proof, "stalled", [g, k, i], stalls)
        self._count = proof.sum("qualified", [i, k], one_if(self.stalled(p, k, i) == 0))
        self.holds = given(among(n, k), then=self._count(m, k) >= n)

    def qualified(self, k: Term) -> Counted:
        """The items that qualify at k."""
        return Counted(m, lambda i: self.stalled(p, k, i) == 0, lambda i: self._count(i, k))

    def shown_by(
        self, item: Callable[[Term], Term], by: Callable[[Term, Term], Sequence[Fact | Citation]]
    ) -> Fact:
        """For [k]: it holds, since item(1) to item(n) differ and qualify at k.

        ``by(x, y)`` cites why, for item(x) and item(y).
        """
        enough = pigeonhole(
            self._proof,
            "n items qualify",
            [k],
            among(n, k),
            pigeons=Counted.all(n),
            holes=self.qualified(k),
            hole=item,
            by=lambda x, y: [*by(x, y), self.stalled.found(p, k, item(x))],
        )
        return self._proof.prove("abundance holds", [k], self.holds, enough)
