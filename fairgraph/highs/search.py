"""The optimum of an integer program whatever the spread of its gains.

HiGHS is believed only about differences far above its tolerances. Given a good solution:

1. The relaxation's duals rule out most rivals, and the large gains go with them (`refinement`).
   If those left are small whole numbers, one search settles it.
2. If not, reward every departure from the solution. What stays put even so is decided.
3. On the near-ties that remain, "worth more than this" becomes a constraint in small numbers,
   digit by digit as in long addition. The solution is optimal when that is infeasible.
"""

import math
from contextlib import suppress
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
    if not (unit := math.gcd(*model.gain)):
        return _best_of(model, deadline)
    model = replace(model, gain=model.gain // unit)
    if (relaxed := relax(model, deadline)) is None:
        return SearchResult("infeasible")
    search, bound = _Search(model, deadline), math.floor(relaxed.bound) * unit
    with suppress(LimitReached):
        search.run(relaxed, small_gap)
        return SearchResult("infeasible" if search.best is None else "optimal", search.best, bound)
    return SearchResult("stopped", search.best, bound)


class _Search:
    """Keeps the `best` solution so far and its `value`, which starts below that of any."""

    def __init__(self, model: MatrixForm, deadline: Deadline) -> None:
        self._model, self._deadline, self._n = model, deadline, len(model.gain)
        worst = np.where(model.gain > 0, model.lower[: self._n], model.upper[: self._n])
        self.best: Indices | None = None
        self.value = model.value(worst) - 1

    def run(self, relaxed: Relaxation, small_gap: bool) -> None:
        ceiling, streak, is_narrowed = math.floor(relaxed.bound), 0, False
        guesses = [ceiling - relaxed.small_regret() * 8**i for i in range(3) if small_gap]
        if self._model.admits(vertex := relaxed.values.round().astype(np.intp)):
            self._consider(vertex)
        # Invariant: no solution is worth more than `ceiling`.
        while self.value < ceiling:
            # Among gains that it cannot tell apart HiGHS may creep upwards, so ask for ever more.
            target = self.value + 2 ** max(0, streak - 2)
            if self.best is None and guesses:
                target = max(target, guesses.pop(0))
            part = relaxed.reaching(target := min(target, ceiling))
            is_small = np.abs(part.gain).max() <= _BASE
            if is_small or self.best is None:
                found = self._ask(part)
            elif is_narrowed:
                found = self._ask(_worth(part, target))
                streak += -1 if found is None else 1
            else:
                narrowed = self._near_ties(relaxed.reaching(self.value), self.best)
                relaxed, is_narrowed = relax(narrowed, self._deadline) or relaxed, True
                ceiling = min(ceiling, math.floor(relaxed.bound))
                continue
            if is_small or found is None:
                ceiling = max(target - 1, self.value)

    def _near_ties(self, part: MatrixForm, start: Indices) -> MatrixForm:
        """The model, with each variable held that no optimum within `part` moves from `start`."""
        lower, upper, n = part.lower.copy(), part.upper.copy(), self._n
        away = (start == lower[:n]).astype(int) - (start == upper[:n])
        reward = (np.abs(part.gain).max() >> _CLEAR_BITS) + 1
        while True:
            rival = self._ask(replace(part, gain=part.gain + away.astype(object) * reward))
            if rival is None:
                raise LimitReached("HiGHS called a feasible program infeasible")
            if not away[rival != start].any():
                break
            away[rival != start] = 0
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
    if reply.values is not None and model.admits(values := reply.values.round().astype(np.intp)):
        return SearchResult(reply.status, values)
    return SearchResult("infeasible" if reply.status == "infeasible" else "stopped")


def _worth(model: MatrixForm, target: int) -> MatrixForm:
    """The model, with objective ≥ `target` as a row for each digit and a variable for each carry.

    Row d says: digit d of the gains · x + carry in − `_BASE` · carry out ≥ digit d of the target.
    """
    n, gaining = len(model.gain), np.flatnonzero(model.gain)
    signs, sizes = np.sign(model.gain[gaining]), np.abs(model.gain[gaining])
    first_row, rest = len(model.lower) - n, target - model.offset
    largest = int(np.maximum(-model.lower, model.upper)[gaining].sum()) + 1
    entries = [model.entries]
    least: list[int] = []
    while True:
        row, carry = first_row + len(least), n + len(least)
        digits, sizes = signs * (sizes % _BASE), sizes // _BASE
        entries.append(np.array(np.broadcast_arrays(row, gaining, digits), np.intp)[:, digits != 0])
        if not sizes.any():
            break
        entries.append(np.array([[row, row + 1], [carry, carry], [-_BASE, 1]]))
        rest, digit = divmod(rest, _BASE)
        least.append(digit)
    carries, most = np.full(len(least), largest), 4 * _BASE * largest
    top = max(-most, min(rest, most))
    return MatrixForm(
        np.concatenate([model.gain, np.zeros(len(least), dtype=object)]),
        np.hstack(entries),
        np.concatenate([model.lower[:n], -carries, model.lower[n:], [*least, top]]),
        np.concatenate([model.upper[:n], carries, model.upper[n:], [most] * (len(least) + 1)]),
    )
