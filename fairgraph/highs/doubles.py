"""A program in exact arrays, and what HiGHS makes of it in doubles.

HiGHS may overrun its time limit, is slow to hear Ctrl-C, and can print to standard output, so it
runs in a worker. Its tolerances are absolute: a gain below about 1e-13 of the largest is lost on
it. `refinement` and `search` build exact answers out of these rough ones.
"""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InternalError
from fairgraph.limits import Deadline
from fairgraph.model.scores import Indices
from fairgraph.workers import WorkerDied, call_in_worker

Integers: TypeAlias = NDArray[Any]  # of Python integers

# Gains are scaled down to this many bits, which leaves HiGHS's tolerance of 1e-7 above its noise.
_GAIN_BITS = 20
# How long past its time limit HiGHS has to hand over its best solution.
_GRACE_SECONDS = 1.0


@dataclass(frozen=True)
class MatrixForm:
    """Maximise `gain` · x + `offset`. The *quantities*, x and then Ax, each lie between limits.

    Attributes
    ----------
    entries
        The matrix A, as three lines: the row, the column and the coefficient of each entry.
    lower, upper
        The limits of the quantities, all finite.
    """

    gain: Integers
    entries: Indices
    lower: Indices
    upper: Indices
    offset: int = 0

    def quantities(self, x: NDArray[Any]) -> NDArray[np.float64]:
        """x, then Ax. For whole x they are exact, being far below 2^53."""
        rows, columns, coefficients = self.entries
        sums = np.bincount(rows, coefficients * x[columns], len(self.lower) - len(x))
        return np.concatenate([x, sums], dtype=float)

    def admits(self, x: Indices) -> bool:
        """Whether whole values keep every limit."""
        quantities = self.quantities(x)
        return bool(((self.lower <= quantities) & (quantities <= self.upper)).all())

    def value(self, x: Indices) -> int:
        """The objective at whole values."""
        return int(self.gain[x != 0].dot(x[x != 0].astype(object))) + self.offset

    def charges(self, duals: Integers) -> Integers:
        """What each variable pays if each row has a price: the duals times A."""
        rows, columns, coefficients = self.entries[:, (duals != 0)[self.entries[0]]]
        charges = np.zeros(len(self.gain), dtype=object)
        np.add.at(charges, columns, duals[rows] * coefficients.astype(object))
        return charges


class HighsReply(NamedTuple):
    """What HiGHS says. `values` is the best point that it met, if it met one."""

    status: Literal["optimal", "infeasible", "stopped"]
    values: Any = None
    duals: Any = None


def ask_highs(model: MatrixForm, deadline: Deadline, *, whole: bool) -> HighsReply:
    """Solve a model in doubles: in whole numbers, or else for a vertex and its duals in integers.

    Raises
    ------
    LimitReached
        If the time is up and HiGHS has handed nothing over.
    InternalError
        If the worker dies.
    """
    if (model.lower > model.upper).any():
        return HighsReply("infeasible")
    deadline.check()
    shift = max(0, int(np.abs(model.gain).max()).bit_length() - _GAIN_BITS)
    cost = -(model.gain / (1 << shift)).astype(float)
    arrays = cost, model.entries, model.lower, model.upper
    # A linear program that is cut short has nothing to hand over.
    patience = Deadline(deadline.moment + _GRACE_SECONDS) if whole else deadline
    try:
        reply = call_in_worker(_run, *arrays, whole, deadline, deadline=patience)
    except WorkerDied as death:
        raise InternalError(f"HiGHS gave no answer, perhaps for lack of memory: {death}") from None
    if whole or reply.status != "optimal":
        return reply
    duals, priced = np.zeros(len(reply.duals), dtype=object), np.flatnonzero(reply.duals)
    # Each dual times 2^shift, which may be past the range of doubles, with 52 bits of its fraction.
    duals[priced] = [int(dual * 2**52) << shift >> 52 for dual in reply.duals[priced].tolist()]
    return reply._replace(duals=duals)


def _run(
    cost: Any, entries: Any, lower: Any, upper: Any, whole: bool, deadline: Deadline
) -> HighsReply:
    """The part that runs in the worker."""
    import highspy

    n = len(cost)
    highs: Any = highspy.Highs()
    rows, columns, coefficients = entries[:, np.argsort(entries[0], kind="stable")]
    starts = rows.searchsorted(np.arange(len(lower) - n))
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.addVars(n, lower[:n], upper[:n])
    highs.addRows(len(starts), lower[n:], upper[n:], len(rows), starts, columns, coefficients)
    highs.changeColsCost(n, np.arange(n), cost)
    highs.changeColsIntegrality(n, np.arange(n), np.full(n, whole, dtype=np.uint8))
    # Presolve can fail to tell infeasible from unbounded, or fail outright; then go without it.
    for presolve in ("on", "off"):
        highs.setOptionValue("presolve", presolve)
        highs.setOptionValue("time_limit", deadline.remaining)
        highs.run()
        status, found = highs.getModelStatus(), highs.getSolution()
        values = np.array(found.col_value) if found.value_valid else None
        if status == highspy.HighsModelStatus.kOptimal:
            return HighsReply("optimal", values, -np.array(found.row_dual))
        if status == highspy.HighsModelStatus.kInfeasible:
            return HighsReply("infeasible")
        if status == highspy.HighsModelStatus.kTimeLimit:
            break
    return HighsReply("stopped", values)
