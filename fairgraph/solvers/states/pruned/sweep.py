"""One pass of the dynamic program, in integers, that keeps only the states with most promise.

A state's *promise* is the most that prices allow any ranking through it to be worth; see
`fairgraph.certificates.pruning`. A state whose promise does not pass the best value so far is
dropped for good reason. Of the rest, a beam keeps a fixed number in each layer. If it cut none that
promised more than the final value, the pass was exhaustive.
"""

import logging
import math
from functools import cached_property
from itertools import accumulate
from operator import getitem, mul
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.limits import Deadline
from fairgraph.model.scores import Indices
from fairgraph.solvers.branching.bound_tables import UNIT, BoundTables
from fairgraph.solvers.states.pruned.queues import Duals, Queues

# The types of a prefix, from the last back to the first, as nested pairs.
Trail: TypeAlias = "tuple[int, Trail] | None"
# These two are plain tuples, since millions are made. A state has its key, the value gathered, the
# count of each type, the groups' counts as `_Bounds` packs them, and its trail.
State: TypeAlias = tuple[int, int, list[int], int, Trail]
# A move has its promise and the value gathered with it; then the counts, packed counts and trail of
# the state that it leaves; and the type that it adds.
Move: TypeAlias = tuple[int, int, list[int], int, Trail, int]

_log = logging.getLogger(__name__)


class Incumbent(NamedTuple):
    """The best ranking so far: the type at each position, and its value in the units of prices.

    With no types, it is only a value to beat.
    """

    type_at: list[int]
    value: int


def better_of(queues: Queues, best: Incumbent | None, counts: Indices) -> Incumbent | None:
    """The ranking with these counts, if they make a feasible one that beats `best`; else `best`."""
    rises = np.diff(counts, axis=0, prepend=0)
    if (rises < 0).any() or (rises.sum(axis=1) != 1).any() or (counts[-1] > queues.sizes).any():
        return best
    type_at = rises.argmax(axis=1)
    if not queues.bounds.allow(type_at):
        return best
    value = queues.rows.cell(queues.places(type_at), np.arange(queues.n)).sum() * UNIT
    if best is not None and value <= best.value:
        return best
    return Incumbent(type_at.tolist(), value)


class Beam(NamedTuple):
    """A pass keeps `width` states a layer and `states` in all. It ends at a layer `too_wide`.

    If it `follows_guide`, it keeps the states nearest to the LP's rounded counts, whatever they
    promise. That mends those counts where they make no ranking.
    """

    width: int
    too_wide: int
    states: int
    follows_guide: bool = False


class Swept(NamedTuple):
    """The best ranking known, and the most that any other can be worth; None if none is better."""

    best: Incumbent | None
    ceiling: int | None


class Sweeper:
    """Passes over one instance under one set of prices. No ranking is worth more than `bound`."""

    def __init__(self, queues: Queues, duals: Duals) -> None:
        self._queues, self.duals = queues, duals
        every = np.arange(queues.n)
        charges = duals.charges(queues, every)
        # Each count by itself, as if it could be chosen freely: one bisection for them all.
        low, high = np.zeros_like(duals.guide), queues.most(every)
        probes = [duals.guide, duals.guide - 1]
        while (unsettled := low < high).any():
            at, kind = np.nonzero(unsettled)
            middle = probes.pop() if probes else (low + high) // 2
            middle = middle[unsettled].clip(low[unsettled], high[unsettled] - 1)
            gain = queues.marginal(queues.first[kind] + middle, at) - charges[unsettled]
            low[unsettled] = np.where(gain >= 0, middle + (gain > 0), low[unsettled])
            high[unsettled] = np.where(gain <= 0, middle, high[unsettled])
        paid = duals.net * np.where(duals.net > 0, queues.bounds.upper, queues.bounds.lower)
        most = duals.size * (every + 1) + paid.sum(axis=1)
        most += queues.worth(low) - (charges * low).sum(axis=1)
        # The most that the prefixes after each one can add, and that all of them can.
        *self._tails, self.bound = accumulate(most[::-1].tolist(), initial=0)
        self._tails.reverse()

    @cached_property
    def _bounds(self) -> "_Bounds":
        return _Bounds(self._queues.bounds)

    def sweep(
        self, best: Incumbent | None, beam: Beam, deadline: Deadline, standing: str = ""
    ) -> Swept:
        """Look for a ranking that is better than `best`. `standing` is shown as the progress."""
        queues, duals = self._queues, self.duals
        if best is not None and self.bound < best.value + UNIT:
            return Swept(best, None)
        bounds, sizes = self._bounds, queues.sizes.tolist()
        # A state's key has its counts as digits.
        digits = list(accumulate((size + 1 for size in sizes), mul, initial=1))
        rises, ceiling, built = duals.rise.tolist(), None, 0
        states: list[State] = [(0, 0, [0] * queues.q, 0, None)]
        # The best ranking walks beside the states. One that reaches its state with more value
        # improves it at once, and so raises the bar for the rest of the pass.
        value = None if best is None else best.value
        walked, walked_key, walked_sum = [0] * queues.q, 0, 0
        better: Trail = None

        for k, (factor, gains, sums) in enumerate(queues.running_totals()):
            if standing and k % 64 == 0:
                _log.info("pruned-dp: %s, position %d of %d", standing, k + 1, queues.n)
            rise, tail = rises[k + 1], self._tails[k]
            bar = -math.inf if value is None else value + UNIT
            allowed: dict[int, list[int]] = {}
            reached: dict[int, Move] = {}
            for key, gathered, counts, held, trail in deadline.watching(states):
                if (kinds := allowed.get(held)) is None:
                    kinds = allowed[held] = bounds.allowed(held, k)
                gathered += factor * sum(map(getitem, sums, counts))
                base = gathered + tail - sum(map(mul, rise, counts))
                for kind in kinds:
                    if (count := counts[kind]) == sizes[kind]:
                        continue
                    gain = factor * gains[kind][count]
                    if (promise := base + gain - rise[kind]) >= bar:
                        rival = reached.get(after := key + digits[kind])
                        if rival is None or rival[0] < promise:
                            reached[after] = promise, gathered + gain, counts, held, trail, kind
                if len(reached) > beam.too_wide:
                    return Swept(best, self.bound)

            if best is not None and best.type_at and value is not None:
                walked[best.type_at[k]] += 1
                walked_key += digits[best.type_at[k]]
                walked_sum += factor * sum(map(getitem, sums, walked))
                if walked_key in reached:
                    _, gathered, _, _, trail, kind = reached[walked_key]
                    if gathered > walked_sum:
                        value += gathered - walked_sum
                        walked_sum, better = gathered, (kind, trail)

            moves = list(reached.items())
            if len(moves) > (room := min(beam.width, beam.states - built)):
                noise = None if beam.follows_guide else int(duals.noise[k])
                _best_first(moves, duals.guide[k].tolist(), noise)
                cut = max(move[0] for _, move in moves[room:])
                ceiling = cut if ceiling is None else max(ceiling, cut)
                del moves[room:]
            built += len(moves)
            states = []
            for key, (_, gathered, counts, held, trail, kind) in deadline.watching(moves):
                counts = counts.copy()
                counts[kind] += 1
                states.append((key, gathered, counts, held + bounds.member[kind], (kind, trail)))
            if not states:
                break

        for _, gathered, _, _, trail in states:
            if value is None or gathered > value:
                value, better = gathered, trail
        if value is None:
            return Swept(None, ceiling)
        type_at = _unwound(better)
        if best is not None:  # a better top goes on as the best ranking did
            type_at += best.type_at[len(type_at) :]
        if ceiling is not None and ceiling < value + UNIT:
            ceiling = None
        return Swept(Incumbent(type_at, value), ceiling)


def _unwound(trail: Trail) -> list[int]:
    """The types of a trail, from the top down."""
    kinds = []
    while trail is not None:
        kind, trail = trail
        kinds.append(kind)
    return kinds[::-1]


def _best_first(moves: list[tuple[int, Move]], guide: list[int], noise: int | None) -> None:
    """Sort by promise. On a plateau of ties that is no help, so then by distance to the guide.

    Promises count as tied if they differ only in the last `noise` bits; with None, all do.
    """
    top = max(move[0] for _, move in moves)

    def order(entry: tuple[int, Move]) -> tuple[int, float]:
        promise, _, counts, _, _, kind = entry[1]
        # The square of the distance once the move is made, less 1.
        distance = math.dist(counts, guide) ** 2 + 2 * (counts[kind] - guide[kind])
        shortfall = 0 if noise is None else (top - promise) >> noise
        return shortfall, distance

    moves.sort(key=order)


class _Bounds:
    """Tests every bound of a prefix at once, on one integer with a field for each group's count.

    Each field has a spare top bit. Subtracting a bound clears it just if the count is smaller.
    """

    def __init__(self, bounds: BoundTables) -> None:
        n = len(bounds.lower)
        field = np.dtype(np.min_scalar_type(2 * n + 4)).newbyteorder("<")

        def packed(table: NDArray[Any]) -> list[int]:
            return [int.from_bytes(row.tobytes(), "little") for row in table.astype(field)]

        self.member = packed(bounds.has)
        # A later bound binds now too, if the positions up to it are too few to mend the count.
        lower, upper, ahead = bounds.lower[::-1], bounds.upper[::-1], np.arange(n)[:, None]
        self._lower = packed(np.maximum.accumulate(lower + ahead) - ahead)[::-1]
        self._upper = packed(np.minimum.accumulate(upper))[::-1]
        [self._spare] = packed(np.full((1, len(bounds.names)), 1 << 8 * field.itemsize - 1))

    def allowed(self, held: int, k: int) -> list[int]:
        """The types of which one more item keeps the bounds on the top k + 1."""
        spare = self._spare
        over, under = spare + held - self._lower[k], spare + self._upper[k] - held
        return [
            t for t, one in enumerate(self.member) if (over + one) & (under - one) & spare == spare
        ]
