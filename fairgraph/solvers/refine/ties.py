"""Choosing among equally good rankings, by an order of preference among equally good items.

Sort the m items by merit and then by preference, and give them *points* from m down to 1. A
ranking's *standing* is the DCG of its points. Of the optimal rankings we return the one of highest
standing. So two items of equal merit, ranked or not, are never in the less preferred order if the
bounds let them change places.

Standing is a Monge weight too, so any exact method finds the best ranking for value + ε · standing.
If that one has the optimal value it is the answer, and if not, ε was too large.

The answer must not depend on the method, so no two rankings should have the same standing. Each
item's points are therefore raised, by less than 2^-32, by 64 bits of a fixed hash. Every position
has its own discount, so two given rankings then tie only by a coincidence of 1 in 2^64.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from hashlib import sha256, shake_256
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InternalError
from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance, Solution, Weights
from fairgraph.model.metrics import Dcg, Footrule, Rho
from fairgraph.model.scores import Indices, Scores, reversed_keys
from fairgraph.model.weights import MatrixWeights, ScaledRows
from fairgraph.solvers.common.assumptions import require_monge
from fairgraph.solvers.dispatch import solve
from fairgraph.solvers.refine.optimal_bounds import narrowed_to_optima

_BITS_IF_NOT_NARROWED = 12


def lottery_order(seed: str, tickets: Iterable[object]) -> Indices:
    """The indices of some tickets, in the order of the SHA-256 digests of ``SEED:TICKET``.

    Anyone can repeat the draw with ``sha256sum``, and no library's random stream has a part in it.

    >>> lottery_order("2026", [2, 3, 4]).tolist()
    [2, 1, 0]
    """
    digests = [sha256(f"{seed}:{ticket}".encode()).digest() for ticket in tickets]
    return np.argsort(np.array(digests, dtype="S32"), kind="stable")


def break_ties(
    instance: Instance,
    solution: Solution,
    preferred: Indices,
    deadline: Deadline = NO_DEADLINE,
    solver: Callable[[Instance], Solution] | None = None,
) -> Solution:
    """Replace a best ranking by the equally good one of highest standing.

    Parameters
    ----------
    instance, solution
        An instance with Monge weights, and a best ranking. Its certificate holds for the new one.
    preferred
        Every item, the most preferred first. Merit comes before it.
    solver
        What found the solution, if that was not `solve`. It must finish, or raise.

    Raises
    ------
    LimitReached
        If the solver does not finish.

    Examples
    --------
    >>> instance = Instance.from_scores([5, 5, 5], 2, groups="aab", at_most={"a": {2: 1}})
    >>> break_ties(instance, solve(instance), np.array([1, 0, 2])).ranking
    [1, 2]
    """
    require_monge(instance, "a tie-break")
    weights = instance.weights
    if isinstance(weights, Rho | Footrule):  # which weigh equal scores by their place, so unequally
        preferred = np.arange(instance.items)
    order = preferred[np.argsort(reversed_keys(weights.merit[preferred]), kind="stable")]
    standing = _Standing(Scores.of(instance.items - np.argsort(order)), instance.positions)
    spread = weights.weight(int(order[0]), 0) - weights.weight(int(order[-1]), 0)
    even = Fraction(spread or 1) / standing.weight(int(order[0]), 0)
    # At about 2^even_bits, ε would make the standing weigh as much as the value.
    even_bits = even.numerator.bit_length() - even.denominator.bit_length()
    bits, best = 80, instance.value(solution.ranking or [])
    if solver is None and instance.delta > 1:
        # Here doubles steer the search, and a tiny ε is lost on them. So rule out most of the
        # rankings that a large one would prefer, and make it no smaller than it must be.
        proved = solution if solution.certificate else settle(instance, deadline)
        narrowed = narrowed_to_optima(instance, proved)
        bits = _BITS_IF_NOT_NARROWED if narrowed is instance else 0
        instance = narrowed
    solver = solver or partial(settle, deadline=deadline)
    while True:
        epsilon = Fraction(2) ** (even_bits - bits)
        ranking = solver(Instance(_Nudged(weights, standing, epsilon), instance.properties)).ranking
        if ranking is None:
            raise InternalError("a tie-break lost the optimal rankings")
        if instance.value(ranking) >= best:
            return replace(solution, ranking=ranking)
        bits += max(6, bits // 2)


class Unsettled(LimitReached):
    """A search passed a limit. It may have had a `ranking` by then, which need not be the best."""

    def __init__(self, deadline: Deadline, ranking: list[int] | None = None) -> None:
        cause = "a search passed its size limit" if deadline.remaining else "the time limit passed"
        super().__init__(cause)
        self.ranking = ranking


def settle(instance: Instance, deadline: Deadline) -> Solution:
    """An optimal ranking or none at all. Raises `Unsettled` rather than give less."""
    solution = solve(instance, time_limit=deadline.remaining, explain=False)
    if solution.status not in ("optimal", "infeasible"):
        raise Unsettled(deadline, solution.ranking)
    return solution


class _Standing(Dcg):
    """DCG of 2^96 times the points, plus their hash."""

    def _gains(self, items: Indices) -> tuple[list[int], int]:
        hashes = np.frombuffer(shake_256(b"fairgraph").digest(8 * self.items), dtype=">u8")
        points = self.merit[items]
        return ((points.astype(object) << 96) + hashes[points - 1].astype(object)).tolist(), 1


class _Nudged(Weights):
    """Monge weights plus ε times the standing, which puts the items in the same order."""

    def __init__(self, weights: Weights, standing: _Standing, epsilon: Fraction) -> None:
        self.items, self.positions = weights.items, weights.positions
        self._weights, self._standing, self._epsilon = weights, standing, epsilon

    def scaled(self, items: Indices) -> ScaledRows:
        main, minor = self._weights.scaled(items), self._standing.scaled(items)
        nudge, lift = (self._epsilon * main.scale / minor.scale).as_integer_ratio()
        factors = None
        if isinstance(self._weights, Dcg) and main.factors and minor.factors:
            factors = main.factors[0] * lift + minor.factors[0] * nudge, main.factors[1]
        return ScaledRows(
            main.scale * lift,
            lambda row, at: main.cell(row, at) * lift + minor.cell(row, at) * nudge,
            lambda row, at: main.marginal(row, at) * lift + minor.marginal(row, at) * nudge,
            factors,
        )

    @property
    def merit(self) -> NDArray[Any]:
        return self._standing.merit

    @property
    def monge_failure(self) -> None:
        return None

    def to_dict(self) -> dict[str, Any]:
        return MatrixWeights(self.matrix()).to_dict()
