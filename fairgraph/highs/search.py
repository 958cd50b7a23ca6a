"""The optimum of an integer program whatever the spread of its gains.

HiGHS is believed only about differences far above its tolerances. Given a good solution:

1. The relaxation's duals rule out most rivals, and the large gains go with them (`refinement`).
   If those left are small whole numbers, one search settles it.
2. If not, reward every departure from the solution. What stays put even so is decided.
3. On the near-ties that remain, "worth more than this" becomes a constraint in small numbers,
   digit by digit as in long addition. The solution is optimal when that is infeasible.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fairgraph.highs.doubles import MatrixForm, ask_highs
from fairgraph.highs.refinement import Relaxation, relax
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model.scores import Indices

# HiGHS takes a value within 1e-6 of a whole number for that number. Times this, that is no unit.
_BASE = 2**12
# HiGHS is sure to notice a gain that is no more than this many bits below the largest.
_CLEAR_BITS = 17


@dataclass(frozen=True)
class SearchResult:
    """The best whole `values` that were found, and a `bound` on the objective that is proved."""

    status: Literal["optimal", "infeasible", "stopped"]
    values: Indices | None = None
    bound: int | None = None


def maximise(model: MatrixForm, deadline: Deadline, *, small_gap: bool = False) -> SearchResult:
    """The best whole solution of a model.

    Parameters
    ----------
    small_gap
        Whether to look first near the relaxation's optimum, which pays if that is nearly exact.

    Raises
    ------
    LimitReached
        If the relaxation is not solved in time. Later, the status is ``stopped``.
    """
    unit = math.gcd(*model.gain)
    if unit == 0:  # nothing gains, so any solution is the best
        return _best_of(model, deadline)
    model = replace(model, gain=model.gain // unit)
    relaxed = relax(model, deadline)
    if relaxed is None:
        return SearchResult("infeasible")
    search, bound = _Search(model, deadline), math.floor(relaxed.bound) * unit
    try:
        search.run(relaxed, small_gap)
    except LimitReached:
        return SearchResult("stopped", search.best, bound)
    if search.best is None:
        return SearchResult("infeasible", None, bound)
    return SearchResult("optimal", search.best, bound)


class _Search:
    """Keeps the `best` solution so far and its `value`, which starts below that of any."""

    def __init__(self, model: MatrixForm, deadline: Deadline) -> None:
        self._model, self._deadline, self._n = model, deadline, len(model.gain)
        worst = np.where(model.gain > 0, model.lower[: self._n], model.upper[: self._n])
        self.best: Indices | None = None
        self.value = model.value(worst) - 1

    def run(self, relaxed: Relaxation, small_gap: bool) -> None:
        """Ask for a solution worth some target, again and again, until none can beat the best."""
        vertex = relaxed.values.round().astype(np.intp)
        if self._model.admits(vertex):
            self._consider(vertex)
        # Invariant: no solution is worth more than `ceiling`.
        ceiling = math.floor(relaxed.bound)
        # A high target leaves a small model, so it is cheap to try a few for a first solution.
        hopeful_targets = []
        if small_gap:
            hopeful_targets = [ceiling - relaxed.small_regret() * times for times in (1, 8, 64)]
        streak, has_only_near_ties = 0, False

        while self.value < ceiling:
            # Among gains that it cannot tell apart HiGHS may creep upwards, so ask for ever more.
            target = self.value + 2 ** max(0, streak - 2)
            if self.best is None and hopeful_targets:
                target = max(target, hopeful_targets.pop(0))
            target = min(target, ceiling)
            part = relaxed.reaching(target)

            if np.abs(part.gain).max() <= _BASE:
                # Step 1. HiGHS finds the best of the part, and all else is below the target.
                self._ask(part)
                ceiling = max(target - 1, self.value)
            elif self.best is None:
                # The later steps need some solution to start from.
                if self._ask(part) is None:
                    ceiling = max(target - 1, self.value)
            elif not has_only_near_ties:
                # Step 2.
                narrowed = self._near_ties(relaxed.reaching(self.value), self.best)
                relaxed = relax(narrowed, self._deadline) or relaxed
                ceiling = min(ceiling, math.floor(relaxed.bound))
                has_only_near_ties = True
            elif self._ask(_worth(part, target)) is None:
                # Step 3, where the target was too high.
                ceiling = max(target - 1, self.value)
                streak -= 1
            else:
                streak += 1

    def _near_ties(self, part: MatrixForm, start: Indices) -> MatrixForm:
        """The model, with each variable held that no optimum within `part` moves from `start`."""
        lower, upper, n = part.lower.copy(), part.upper.copy(), self._n
        # The one way in which a variable can leave `start`, if it is at a limit: 1 up, or −1 down.
        away = (start == lower[:n]).astype(int) - (start == upper[:n])
        reward = (np.abs(part.gain).max() >> _CLEAR_BITS) + 1
        while True:
            rival = self._ask(replace(part, gain=part.gain + away.astype(object) * reward))
            if rival is None:
                raise LimitReached("HiGHS called a feasible program infeasible")
            has_moved = rival != start
            if not away[has_moved].any():
                break
            away[has_moved] = 0
        # The last rival got no reward and beat all that did: they are clearly worse than it is.
        held = np.flatnonzero(away)
        lower[held] = upper[held] = start[held]
        return replace(self._model, lower=lower, upper=upper)

    def _ask(self, part: MatrixForm) -> Indices | None:
        """HiGHS's best solution of a part, or None if it has none."""
        answer = _best_of(part, self._deadline)
        if answer.values is not None:
            self._consider(answer.values[: self._n])
        if answer.status == "stopped":
            raise LimitReached("HiGHS stopped")
        return answer.values

    def _consider(self, solution: Indices) -> None:
        if (value := self._model.value(solution)) > self.value:
            self.best, self.value = solution, value


def _best_of(model: MatrixForm, deadline: Deadline) -> SearchResult:
    """One search by HiGHS. A solution that fails in integers counts as no answer."""
    reply = ask_highs(model, deadline, whole=True)
    if reply.values is not None:
        values = reply.values.round().astype(np.intp)
        if model.admits(values):
            return SearchResult(reply.status, values)
    return SearchResult("infeasible" if reply.status == "infeasible" else "stopped")


def _worth(model: MatrixForm, target: int) -> MatrixForm:
    """The model, with objective ≥ `target` as a row for each digit and a variable for each carry.

    Row d says: digit d of the gains · x + carry in − `_BASE` · carry out ≥ digit d of the target.
    """
    n, gaining = len(model.gain), np.flatnonzero(model.gain)
    signs, sizes = np.sign(model.gain[gaining]), np.abs(model.gain[gaining])
    largest_carry = int(np.maximum(-model.lower, model.upper)[gaining].sum()) + 1
    largest_row = 4 * _BASE * largest_carry

    entries = [model.entries]
    target_digits: list[int] = []
    rest = target - model.offset  # what the digits so far leave of the target
    row, carry = len(model.lower) - n, n  # the next new row and the next new variable
    while True:
        digits = (signs * (sizes % _BASE)).astype(np.intp)
        sizes = sizes // _BASE
        digit_entries = np.array([np.full(len(gaining), row), gaining, digits])
        entries.append(digit_entries[:, digits != 0])
        if not sizes.any():
            break
        # The carry goes out of this row, and into the next.
        entries.append(np.array([[row, row + 1], [carry, carry], [-_BASE, 1]]))
        rest, digit = divmod(rest, _BASE)
        target_digits.append(digit)
        row, carry = row + 1, carry + 1
    # The last row takes all the rest, which need not be one digit.
    target_digits.append(max(-largest_row, min(rest, largest_row)))

    carries = np.full(carry - n, largest_carry)
    row_tops = np.full(len(target_digits), largest_row)
    return MatrixForm(
        gain=np.concatenate([model.gain, np.zeros(len(carries), dtype=object)]),
        entries=np.hstack(entries),
        lower=np.concatenate([model.lower[:n], -carries, model.lower[n:], target_digits]),
        upper=np.concatenate([model.upper[:n], carries, model.upper[n:], row_tops]),
    )
