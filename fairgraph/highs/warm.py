"""A linear program that stays in HiGHS between solves, so that each starts where one ended.

It minimises cost · x, with 0 ≤ x ≤ room and low ≤ Ax ≤ high. The costs are integers of any size.
A *price* is the dual variable of a row, as an integer in the same units. It is positive where the
row is at its low side. A column's *reduced cost* is its cost less the prices of its entries.

HiGHS sees only doubles: the reduced costs under some *base* prices, divided by 2^shift. Its dual
variables, scaled back and added to the base, are the prices. Where those are not exact enough,
`refine` makes them the new base and solves again with a smaller shift, as `refinement` explains.

Unlike `doubles`, this runs in the caller's process, since a branching search solves thousands of
programs that differ in a row or two.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.highs.doubles import Integers
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model.scores import Indices

Doubles: TypeAlias = NDArray[np.float64]

# A value this near a limit, or a whole number, is taken to be there. HiGHS keeps its rows to 1e-7.
TOLERANCE = 1e-6
# An error in a reduced cost that is no larger than this comes from rounding the prices.
ROUNDING = 2**6
MAX_COLUMNS = 2_000_000
# HiGHS's tolerances are absolute. It sees a typical cost as 2^10, and none as more than 2^30.
_TYPICAL_BITS, _CLIP_BITS = 10, 30
# In a refinement, a row whose price is 2^12 times the error is taken to need a price.
_SURE_BITS = 12
_MAX_REFINEMENTS = 40
_RAY_BITS = 40
# Ctrl-C cannot interrupt HiGHS, so it first returns after this many pivots, and then twice as many.
_FIRST_PIVOTS = 8000
_STEEPEST_EDGE, _DEVEX = 2, 1
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "solver": "simplex",
    "presolve": "off",
    "simplex_scale_strategy": 0,  # every entry is ±1
    "simplex_dual_edge_weight_strategy": _STEEPEST_EDGE,
    # HiGHS shakes the costs to break ties. By default it shakes them by more than scores that
    # nearly tie differ, and can then take minutes to undo that.
    "dual_simplex_cost_perturbation_multiplier": 1e-3,
}


@dataclass
class Basis:
    """A vertex to start from, and how many rows and columns the program had then."""

    statuses: Any
    rows: int
    columns: int


class WarmProgram(ABC):
    """A subclass adds the columns, and says what they cost under any prices.

    Parameters
    ----------
    low, high
        The sides of each row. An open side is infinite.
    base
        The first base prices. Only a row whose sides are equal may have one.
    typical
        The size of an ordinary reduced cost under those; see `typical_size`.

    Attributes
    ----------
    values
        The optimum that was found last, in doubles.
    shift
        A cost of 1 for HiGHS is a cost of 2^shift.
    """

    def __init__(self, low: Doubles, high: Doubles, base: Integers, typical: int) -> None:
        import highspy  # slow to import

        self._highspy = highspy
        self._highs: Any = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        nothing = np.empty(0, np.int32)
        self._highs.addRows(len(low), low, high, 0, nothing, nothing, np.empty(0))
        self._low, self._high, self._base = low, high, base
        self._room, self._seen_costs, self._nudges, self.values = np.empty((4, 0))
        self.shift = max(0, typical.bit_length() - _TYPICAL_BITS)
        self._refinements = 0

    @abstractmethod
    def _reduced_costs(self, prices: Integers, first: int = 0) -> Integers:
        """The exact reduced costs of the columns from `first` on."""

    def _extend(self, rounds: int) -> bool:
        """Add any columns that `values` show the need of, after as many `rounds` that did so."""
        return False

    # Building and changing the program

    def _add_columns(
        self, room: Any, rows: Indices, entries: Any, nudges: Doubles | None = None
    ) -> None:
        """Hand HiGHS the columns that `_reduced_costs` has come to know of since the last call.

        `rows` and `entries` have a line per column, padded with the row −1. A *nudge* is a small
        cost that only HiGHS sees, and only until a refinement. It chooses among tied optima.
        """
        first, count = len(self._room), len(rows)
        if first + count > MAX_COLUMNS:
            raise LimitReached(f"the linear program passes {MAX_COLUMNS:,} variables")
        seen = self._as_seen(self._reduced_costs(self._base, first))
        nudges = np.zeros(count) if nudges is None else nudges
        self._room = np.append(self._room, room)
        self._seen_costs = np.append(self._seen_costs, seen)
        self._nudges = np.append(self._nudges, nudges)
        is_entry = rows >= 0
        lengths = is_entry.sum(axis=1)
        self._highs.addCols(
            count,
            seen if self._refinements else seen + nudges,
            np.zeros(count),
            self._room[first:],
            int(lengths.sum()),
            (lengths.cumsum() - lengths).astype(np.int32),
            rows[is_entry].astype(np.int32),
            np.broadcast_to(entries, rows.shape)[is_entry].astype(np.float64),
        )

    def _add_row(self, columns: Indices, entries: Any) -> int:
        """Add a row with both sides open, and return its index."""
        self._highs.addRow(
            -np.inf, np.inf, len(columns), columns.astype(np.int32), entries.astype(np.float64)
        )
        self._low, self._high = np.append(self._low, -np.inf), np.append(self._high, np.inf)
        self._base = np.append(self._base, np.zeros(1, dtype=object))
        return len(self._low) - 1

    def _set_sides(self, rows: Indices, low: Doubles, high: Doubles) -> None:
        is_new = (self._low[rows] != low) | (self._high[rows] != high)
        rows, low, high = rows[is_new], low[is_new], high[is_new]
        self._low[rows], self._high[rows] = low, high
        if len(rows):
            self._highs.changeRowsBounds(len(rows), rows.astype(np.int32), low, high)

    def _set_room(self, columns: Indices, room: Indices) -> None:
        self._room[columns] = room
        self._highs.changeColsBounds(
            len(columns), columns.astype(np.int32), np.zeros(len(columns)), self._room[columns]
        )

    def basis(self) -> Basis:
        """The vertex that was found last."""
        return Basis(self._highs.getBasis(), len(self._low), len(self._room))

    def start_from(self, basis: Basis) -> None:
        """Go back to an earlier vertex. Rows added since then are slack, and columns are at 0."""
        status = self._highspy.HighsBasisStatus
        if new_rows := len(self._low) - basis.rows:
            basis.statuses.row_status += [status.kBasic] * new_rows
        if new_columns := len(self._room) - basis.columns:
            basis.statuses.col_status += [status.kLower] * new_columns
        basis.rows, basis.columns = len(self._low), len(self._room)
        # Steepest edge would work out its weights afresh, which costs more than a few pivots do.
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        self._highs.setBasis(basis.statuses)

    # Solving it

    def solve(self, deadline: Deadline) -> bool:
        """Find an optimum in doubles. False if the program is infeasible."""
        rounds = 0
        while self._run(deadline):
            if not self._extend(rounds):
                return True
            rounds += 1
        return False

    def _run(self, deadline: Deadline) -> bool:
        statuses = self._highspy.HighsModelStatus
        status = self._pivot(deadline)
        if status not in (statuses.kOptimal, statuses.kInfeasible):
            self._highs.clearSolver()  # rounding errors have piled up, so start afresh
            status = self._pivot(deadline)
        if status == statuses.kInfeasible:
            return False
        if status != statuses.kOptimal:
            raise LimitReached("HiGHS could not solve the linear program")
        self.values = np.array(self._highs.getSolution().col_value)
        return True

    def _pivot(self, deadline: Deadline) -> Any:
        """Run the simplex method to its end, and return HiGHS's status."""
        highs, statuses = self._highs, self._highspy.HighsModelStatus
        status, pivots = statuses.kIterationLimit, _FIRST_PIVOTS
        while status in (statuses.kIterationLimit, statuses.kTimeLimit):
            deadline.check()
            highs.setOptionValue("time_limit", highs.getRunTime() + deadline.remaining)
            highs.setOptionValue("simplex_iteration_limit", pivots)
            highs.run()
            status, pivots = highs.getModelStatus(), min(2 * pivots, 2**30)
        return status

    @property
    def is_clipped(self) -> bool:
        """Whether some cost is too large for HiGHS to see it as it is."""
        return bool((np.abs(self._seen_costs) >= 2**_CLIP_BITS).any())

    @property
    def noise(self) -> int:
        """A difference in `rough_cost` that is too small to trust: 2^-20 of a typical cost."""
        return 1 << max(0, self.shift + _TYPICAL_BITS - 20)

    def rough_cost(self) -> int | None:
        """The reduced cost of `values` under the base prices; None if clipping has spoilt it."""
        is_used = self.values > TOLERANCE
        costs = self._seen_costs[is_used]
        if (np.abs(costs) >= 2**_CLIP_BITS).any():
            return None
        return int(float(costs @ self.values[is_used]) * 2**32) << self.shift >> 32

    def prices(self) -> Integers:
        """The price of each row at the optimum."""
        duals = np.array(self._highs.getSolution().row_dual)
        return self._on_closed_sides(self._base + _integers(duals, self.shift))

    def farkas_prices(self) -> Integers:
        """Prices that should show an infeasible program to be so, if all costs are taken as 0."""
        ray = np.array(self._highs.getDualRay()[2])
        return self._on_closed_sides(_integers(ray / (np.abs(ray).max() or 1), _RAY_BITS))

    def _on_closed_sides(self, prices: Integers) -> Integers:
        """Rounding can leave a small price on an open side, where it would prove nothing."""
        prices[np.isinf(np.where(prices > 0, self._low, self._high))] = 0
        return prices

    # Making the prices exact

    def refine(self, deadline: Deadline) -> bool:
        """If the exact reduced costs show an error, solve again for it. False if they show none."""
        prices = self.prices()
        costs = self._reduced_costs(prices)
        too_dear = costs[self.values > TOLERANCE].max(initial=0)
        too_cheap = -costs[self.values < self._room - TOLERANCE].min(initial=0)
        error = max(too_dear, too_cheap)
        if error <= ROUNDING or self._refinements >= _MAX_REFINEMENTS:
            return False
        self._refinements += 1
        # A row with a large price is held at its side. The other rows are priced anew.
        sure = error << _SURE_BITS
        at_low, at_high = prices > sure, prices < -sure
        prices[~(at_low | at_high | (self._low == self._high))] = 0
        low, high = (
            np.where(at_high, self._high, self._low),
            np.where(at_low, self._low, self._high),
        )
        self._show(prices, max(0, error.bit_length() - _TYPICAL_BITS), low, high)
        if not self.solve(deadline):
            raise LimitReached("rounding errors kept HiGHS from exact prices")
        return True

    @contextmanager
    def refining(self) -> Iterator[None]:
        """Undo any refinements at the end, so that the program can be solved within other sides."""
        base, shift = self._base, self.shift
        try:
            yield
        finally:
            if self._refinements:
                self._refinements = 0
                self._show(base, shift, self._low, self._high)

    def _show(self, base: Integers, shift: int, low: Doubles, high: Doubles) -> None:
        """Give HiGHS the reduced costs under new base prices, and these sides."""
        self._base, self.shift = base, shift
        self._seen_costs = self._as_seen(self._reduced_costs(base))
        costs = self._seen_costs if self._refinements else self._seen_costs + self._nudges
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        self._highs.changeRowsBounds(len(low), np.arange(len(low), dtype=np.int32), low, high)

    def _as_seen(self, costs: Integers) -> Doubles:
        if max(map(int.bit_length, costs), default=0) > self.shift + _CLIP_BITS:
            limit = 1 << self.shift + _CLIP_BITS
            costs = np.minimum(np.maximum(costs, -limit), limit)
        return np.asarray(costs / (1 << self.shift), dtype=np.float64)


def typical_size(costs: Integers, quantile: float) -> int:
    """A quantile of the sizes of some costs, leaving out zeros. Any size will do if all are 0."""
    sizes = sorted(abs(cost) for cost in costs.tolist() if cost)
    return int(sizes[int(quantile * len(sizes))]) if sizes else 2**_RAY_BITS


def _integers(doubles: Doubles, shift: int) -> Integers:
    """Some doubles times 2^shift, rounded. The shift may be past the range of doubles."""
    integers, nonzero = np.zeros(len(doubles), dtype=object), np.flatnonzero(doubles)
    kept = min(shift, 48)
    rounded = np.rint(np.ldexp(doubles[nonzero], kept)).tolist()
    integers[nonzero] = np.array([int(value) << shift - kept for value in rounded], dtype=object)
    return integers
