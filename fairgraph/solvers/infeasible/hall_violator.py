"""Why disjoint groups are infeasible: a Hall violator, and its Farkas certificate.

The bounds give the c-th item of a group a window of positions: upper bounds release it, and lower
bounds make it due. Unit jobs with windows can fill a schedule if and only if

1. no group is due more items than it has,
2. for every stretch of positions, the items released and due within it fit in it, and
3. every prefix has enough items released to fill it.

So an infeasible instance fails one of these counts, whatever its weights. That is Hall's
condition for matching items to positions, and the bounds behind a failed count are its violator.
"""

from dataclasses import dataclass
from heapq import heappop, heappush

import numpy as np

from fairgraph.certificates import Prices
from fairgraph.model import Bound, Instance
from fairgraph.model.properties import SIDES, Side
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.tightening import source_bound, tight_table


@dataclass(frozen=True)
class HallViolator:
    """Bounds that cannot hold together, because of the positions in `stretch` (from 0).

    `crowded` says that the stretch has too many items to hold, rather than too few to fill it.
    """

    bounds: list[Bound]
    stretch: range
    crowded: bool

    def prices(self, positions: int) -> Prices:
        """The Farkas certificate: 1 on each bound, and ±1 on each position of the stretch."""
        on_bounds: dict[str, dict[str, dict[int, int]]] = {side: {} for side in SIDES}
        for bound in self.bounds:
            on_bounds[bound.side][bound.property] = {bound.k: 1}
        price = 1 if self.crowded else -1
        on_positions = [price if at in self.stretch else 0 for at in range(positions)]
        return Prices(1, on_positions, on_bounds["lower"], on_bounds["upper"])


def find_hall_violator(instance: Instance) -> HallViolator | None:
    """The Hall violator at the shortest prefix, or None if the instance is feasible.

    The groups must be disjoint.
    """
    n, groups = instance.positions, instance.properties
    if instance.items < n:
        return HallViolator([], range(n), crowded=False)
    # Row k is for the top k. The top 0 holds nothing, so its bounds are 0 without being given.
    lower, upper = (np.pad(tight_table(groups, n, side), ((1, 0), (0, 0))) for side in SIDES)
    sizes = np.array([len(group.items) for group in groups], dtype=np.intp)
    released = instance.items - np.maximum(sizes - upper, 0).sum(axis=1)
    overdue = lower > np.minimum(upper, sizes)
    plain = np.flatnonzero(overdue.any(axis=1) | (released < np.arange(n + 1)))
    k = int(plain[0]) if len(plain) else n + 1

    def given(side: Side, group: int, k: int) -> Bound:
        return source_bound(groups[group], side, n, k)

    if stretch := _crowded_stretch(lower[:k], upper[:k]):
        start, stop = stretch.start, stretch.stop
        pressing = np.flatnonzero(lower[stop] > upper[start]).tolist()
        bounds = [given("lower", group, stop) for group in pressing]
        bounds += [given("upper", group, start) for group in pressing if start]
        return HallViolator(bounds, stretch, crowded=True)
    if k > n:
        return None
    if overdue[k].any():
        group = int(overdue[k].argmax())
        due = given("lower", group, k)
        if due.bound > sizes[group]:  # too few items
            return HallViolator([due], range(0), crowded=True)
        if due.bound > k:  # too few positions
            return HallViolator([due], range(k), crowded=True)
        return HallViolator([due, given("upper", group, k)], range(0), crowded=True)
    capped = np.flatnonzero(upper[k] < sizes).tolist()
    return HallViolator([given("upper", group, k) for group in capped], range(k), crowded=False)


def _crowded_stretch(lower: Indices, upper: Indices) -> range | None:
    """Schedule the items that are due, earliest deadline first, and look back from a miss.

    Every item's window must be non-empty.
    """
    windows: list[tuple[int, int]] = []
    for least, most in zip(lower.T, upper.T, strict=True):
        places = np.arange(1, least[-1] + 1)
        windows += zip(
            most.searchsorted(places).tolist(), least.searchsorted(places).tolist(), strict=True
        )
    windows.sort(reverse=True)
    waiting: list[int] = []
    k = 0
    while windows or waiting:
        k = k + 1 if waiting else windows[-1][0]
        while windows and windows[-1][0] <= k:
            heappush(waiting, windows.pop()[1])
        if (due := heappop(waiting)) < k:
            # This rule meets every deadline if any does, so a stretch that ends here is too full.
            inside = np.maximum(lower[due] - upper[:due], 0).sum(axis=1)
            return range(int(np.argmax(inside > due - np.arange(due))), due)
    return None
