"""Suffix minima. It is the shortest of the proofs, and the one to read first."""

from collections.abc import Callable

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, L, U, g, has, k, n, p


class Tight:
    """bound(k, g) is the least of the upper bounds on g at k and at every longer prefix."""

    def __init__(self, proof: Proof) -> None:
        self.proof, d = proof, z3.Int("d")
        least_of_last = proof.define(
            "least_of_last",
            [d, g],
            U(n, g),
            lambda before: z3.If(U(n - d, g) < before(g), U(n - d, g), before(g)),
        )
        self.bound = tight = proof.define("tight", [k, g], least_of_last(n - k, g))
        self.no_looser = proof.prove(
            "the new bounds are no looser", [k, g], given(among(n, k), then=tight(k, g) <= U(k, g))
        )
        self.never_fall = proof.prove(
            "they never fall", [k, g], given(k < n, then=tight(k, g) <= tight(k + 1, g))
        )

    def kept(self, count: Callable[[Term, Term], Term], within: Fact, rises: Fact) -> Fact:
        """For [k, g]: a count that `rises` with k, and is `within` U, is within the new bounds."""
        return self.proof.induct(
            "what is within the old bounds is within the new",
            [k, g],
            given(among(n, k), among(p, g), then=count(k, g) <= self.bound(k, g)),
            earlier(k + 1, g),
            within,
            rises(k + 1, g),
            self.proof.unfold(self.bound(k + 1, g)),
            on=n - k,
        )


class Implied:
    """Both bounds, with what the later ones imply of them: a position adds 0 or 1 to a count."""

    def __init__(self, proof: Proof) -> None:
        self.proof = proof
        self._tight = Tight(proof)
        d = z3.Int("d")
        most_of_last = proof.define(
            "most_of_last",
            [d, g],
            L(n, g),
            lambda before: z3.If(L(n - d, g) >= before(g), L(n - d, g), before(g) - 1),
        )
        self.lower = proof.define("due", [k, g], most_of_last(n - k, g))
        self.upper = self._tight.bound

    def kept_by(self, ranking: AnyRanking) -> list[Fact]:
        """For [k, g]: a feasible ranking keeps each of the two."""
        proof, count = self.proof, ranking.count
        adds = given(
            k >= 1, then=[count(k - 1, g) <= count(k, g), count(k, g) <= count(k - 1, g) + 1]
        )
        rises = proof.prove("a count rises by 0 or 1", [k, g], adds)
        lower = proof.induct(
            "what is due later must be within reach",
            [k, g],
            given(among(n, k), among(p, g), then=count(k, g) >= self.lower(k, g)),
            earlier(k + 1, g),
            ranking.keeps_lower,
            rises(k + 1, g),
            proof.unfold(self.lower(k + 1, g)),
            on=n - k,
        )
        return [lower, self._tight.kept(count, ranking.keeps_upper, rises)]


@theorem(
    "suffix",
    "all m, n and p, and any properties",
    "upper",
    example={"n": 2, "p": 1, "has": [[1], [0]], "U": [[2], [1]], "pi": [1, 2]},
    without={"upper": {"U": [[2], [0]]}},
)
def suffix_minima(proof: Proof) -> list[Fact]:
    """Replace each upper bound by the least of those on its prefix and the longer ones. The new
    bounds never fall, and allow exactly the same rankings."""
    proof.declare(n, p, has, U)
    pi, tight = AnyRanking(proof, "pi"), Tight(proof)
    rises = proof.prove(
        "counts never fall", [k, g], given(k >= 1, then=pi.count(k - 1, g) <= pi.count(k, g))
    )
    return [tight.no_looser, tight.never_fall, tight.kept(pi.count, pi.keeps_upper, rises)]
