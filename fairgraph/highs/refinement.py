"""The optimum of a linear program whatever the spread of its gains, by iterative refinement.

Give each row any price y. Then gain · x = (gain − yA) · x + y · Ax: every quantity has a *reduced
gain*, and the objective is at most the *bound* that each gives at its better limit. A solution
falls short of the bound by its *regret*: over the quantities, the size of the reduced gain times
the distance from that limit. This is an identity in integers, so it holds for rough duals too.

Rough duals leave small reduced gains on quantities that are not at their better limit. Hold the
quantities that large ones decide, solve for the rest with those small gains magnified, and correct
the duals. Each round gains about 30 bits.

References
----------
Gleixner, Steffy and Wolter, "Iterative refinement for linear programming", INFORMS Journal on
Computing 28(3), 2016.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fairgraph.highs.doubles import Integers, MatrixForm, ask_highs
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model.scores import Indices

# Duals are counted in these parts of one unit of gain, and a few of them are no error to mend.
_PARTS, _NO_ERROR = 2**96, 2**16
# A quantity this near its limit is at it; HiGHS keeps its rows to 1e-7.
_AT_LIMIT = 1e-6


@dataclass(frozen=True)
class Relaxation:
    """A vertex of a model, as `values` in doubles, and duals in `_PARTS` of a unit."""

    model: MatrixForm
    values: NDArray[np.float64]
    duals: Integers

    @cached_property
    def _reduced(self) -> Integers:
        on_variables = self.model.gain * _PARTS - self.model.charges(self.duals)
        return np.concatenate([on_variables, self.duals])

    @cached_property
    def _better_limit(self) -> Indices:
        return np.where(self._reduced > 0, self.model.upper, self.model.lower)

    @cached_property
    def _bound(self) -> int:
        return int(self._reduced.dot(self._better_limit.astype(object)))

    @property
    def bound(self) -> Fraction:
        """The optimum, to 2^-48 of a unit. No whole solution is worth more: that much is proved."""
        return Fraction(round(Fraction(self._bound << 48, _PARTS)), 1 << 48)

    def error(self) -> int:
        """The largest reduced gain of a quantity that is away from its better limit."""
        is_away = np.abs(self.model.quantities(self.values) - self._better_limit) > _AT_LIMIT
        return int(np.abs(self._reduced[is_away]).max(initial=0))

    def small_regret(self) -> int:
        """The regret, in units, at which a tenth of the priced quantities can move by 1."""
        sizes = np.abs(self._reduced[self.model.lower < self.model.upper]) // _PARTS
        sizes = np.sort(sizes[sizes > 0])
        return int(sizes[len(sizes) // 10]) + 1 if len(sizes) else 1

    def reaching(self, target: int) -> MatrixForm:
        """A narrower model, with smaller gains, that keeps the solutions worth `target` or more."""
        allowed, sizes = self._bound - target * _PARTS, np.abs(self._reduced)
        lower, upper = self.model.lower, self.model.upper
        reach, priced = upper - lower, sizes > 0
        reach[priced] = np.minimum(allowed // sizes[priced], reach[priced])
        lower = np.maximum(lower, self._better_limit - reach)
        upper = np.minimum(upper, self._better_limit + reach)
        whole_duals = (self.duals + _PARTS // 2) // _PARTS
        narrower, _ = _held(self.model, lower, upper, whole_duals)
        return narrower

    def refined(self, deadline: Deadline) -> "Relaxation | None":
        """One round: hold what is decided by far more than the error, and solve for the rest."""
        is_held = np.abs(self._reduced) > self.error() << 10
        lower, upper = np.where(is_held, self._better_limit, [self.model.lower, self.model.upper])
        magnified = replace(self.model, gain=self.model.gain * _PARTS)
        return _solved(self.model, *_held(magnified, lower, upper, self.duals), deadline)


def _held(
    model: MatrixForm, lower: Indices, upper: Indices, duals: Integers
) -> tuple[MatrixForm, Integers]:
    """A model in new limits, less the gains that have become constant; and the duals so used."""
    n, is_held = len(model.gain), lower == upper
    used = np.where(is_held[n:], duals, 0)
    gain = model.gain - model.charges(used)
    offset = np.concatenate([gain, used])[is_held].dot(lower[is_held].astype(object))
    return MatrixForm(np.where(is_held[:n], 0, gain), model.entries, lower, upper, offset), used


def _solved(
    model: MatrixForm, part: MatrixForm, duals: Integers, deadline: Deadline
) -> Relaxation | None:
    reply = ask_highs(part, deadline, whole=False)
    if reply.status == "stopped":
        deadline.check()
        raise LimitReached("HiGHS stopped before it had solved the linear program")
    if reply.status == "infeasible":
        return None
    return Relaxation(model, reply.values, duals + reply.duals)


def relax(model: MatrixForm, deadline: Deadline) -> Relaxation | None:
    """The optimum of a model in real numbers, or None if it is infeasible.

    Raises
    ------
    LimitReached
        At the deadline, or if a round mends nothing.
    """
    no_duals = np.zeros(len(model.lower) - len(model.gain), dtype=object)
    relaxed = _solved(model, replace(model, gain=model.gain * _PARTS), no_duals, deadline)
    while relaxed is not None and (error := relaxed.error()) > _NO_ERROR:
        relaxed = relaxed.refined(deadline)
        if relaxed is None or relaxed.error() > error // 2:
            raise LimitReached("rounding errors kept HiGHS from the optimum of the linear program")
    return relaxed
