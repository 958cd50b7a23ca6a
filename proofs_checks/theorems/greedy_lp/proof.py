"""Theorems 8.1 and 8.3. One argument gives both: greedy beats every point of the LP."""

from fractions import Fraction

from proofs_checks.theorems.engine.examples import Values
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.greedy_lp.proof_greedy import AnyGreedy, DefinedGreedy
from proofs_checks.theorems.vocabulary.points import IntegralPoint, Point
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, U, g, k, m, n, p

_INSTANCE = {
    "m": 3,
    "n": 2,
    "p": 1,
    "has": [[1], [1], [0]],
    "U": [[1], [1]],
    "W": [[6, 3], [4, 2], [2, 1]],
}
_HALF = Fraction(1, 2)
_NEGATIVE = {"p": 2, "U": [[1, -1], [1, -1]]}
_NOT_MONGE = {"W": [[6, 6], [4, 2], [2, 1]]}
_NOT_MONOTONE = {"W": [[3, 0], [4, 2], [2, 1]], "U": [[0], [1]]}
# The best item uses up both properties, and leaves only the worst.
_OVERLAP = {
    "m": 4,
    "p": 2,
    "has": [[1, 1], [1, 0], [0, 1], [0, 0]],
    "U": [[1, 1], [1, 1]],
    "W": [[3, 3], [2, 2], [2, 2], [0, 0]],
}


def _as_point(changes: Values, *items: int) -> Values:
    return {**changes, "x": [[int(item == at) for at in items] for item in range(1, 5)]}


@theorem(
    "8.3 3.3",
    "all m, n and p, disjoint groups, Monge weights, and upper bounds",
    "sizes nonnegative disjoint monge monotone greedy ranking upper",
    example=_INSTANCE | {"pi": [1, 3], "steps": 2, "sigma": [3, 2]},
    without={
        "nonnegative": _NEGATIVE,
        "disjoint": _OVERLAP | {"pi": [1, 4], "sigma": [2, 3]},
        "monge": _NOT_MONGE | {"sigma": [3, 1]},
        "monotone": _NOT_MONOTONE | {"pi": [3, 1]},
        "greedy": {"pi": [3, 2], "sigma": [1, 3]},
        "ranking": {"U": [[1], [2]], "pi": [1, 2], "sigma": [1, 1]},
        "upper": {"sigma": [1, 2]},
    },
)
def greedy_is_optimal(proof: Proof) -> list[Fact]:
    """Let the properties be disjoint, the bounds upper ones, and the weights Monge. Give each
    position the best free item that has room under the suffix minima of the bounds. What this
    outputs is a feasible ranking. If any ranking is feasible, it does output one, and of no less
    value."""
    greedy, sigma = AnyGreedy(proof), AnyRanking(proof, "sigma")
    rival = IntegralPoint(greedy.model, sigma)
    bounded = given(among(n, k), among(p, g), then=rival.load(m, k, g) <= U(k, g))
    within = proof.prove(
        "its loads keep the bounds", [k, g], bounded, sigma.keeps_upper, rival.agrees
    )
    finishes, beats = greedy.beats(rival, within)
    formula = sigma.value(n) <= greedy.pi.value(n)
    best = proof.prove("no feasible ranking is worth more", [], formula, beats, rival.agrees(n, 0))
    return [*greedy.is_feasible(), finishes, best]


@theorem(
    "8.1 3.3",
    "all m, n and p, disjoint groups, Monge weights, upper bounds, and every fractional point",
    "sizes nonnegative disjoint monge monotone point upper",
    example=_INSTANCE | {"x": [[_HALF, 0], [0, _HALF], [_HALF, _HALF]]},
    without={
        "nonnegative": _NEGATIVE,
        "disjoint": _as_point(_OVERLAP, 2, 3),
        "monge": _as_point(_NOT_MONGE, 3, 1),
        "monotone": _as_point(_NOT_MONOTONE, 3, 2),
        "point": {"x": [[1, 0], [0, 0], [0, 2]]},
        "upper": _as_point({}, 1, 2),
    },
    discharged="greedy",
)
def lp_has_integral_optimum(proof: Proof) -> list[Fact]:
    """Let the properties be disjoint, the bounds upper ones, and the weights Monge. If the LP
    relaxation has a feasible point, then there is a feasible ranking, and no such point is worth
    more. So the LP has an integral optimum. The proof defines that ranking, as greedy's."""
    greedy = DefinedGreedy(proof)
    x = Point(greedy.model, "x")
    within = given(among(n, k), among(p, g), then=x.load(m, k, g) <= U(k, g))
    return [*greedy.is_feasible(), *greedy.beats(x, proof.assume("upper", [k, g], within))]
