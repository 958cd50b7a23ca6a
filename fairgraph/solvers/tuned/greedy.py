"""The tuned twin of `paper.greedy` and its `mirror`: the same rankings, in far fewer steps.

A bound on one side gives each item a *release*: an upper bound says from which position on the c-th
best item of a group may be ranked. Each position then takes the best released item, from a heap.
Lower bounds do the same from the bottom up, with the worst item.
"""

from array import array
from heapq import heappop, heappush

import numpy as np

from fairgraph.limits import NO_DEADLINE, Deadline
from fairgraph.model import Instance, Solution
from fairgraph.model.properties import Side
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.answers import infeasible, optimal
from fairgraph.solvers.common.assumptions import greedy_side
from fairgraph.solvers.common.candidates import Candidates, demands_absent_items, group_of
from fairgraph.solvers.common.tightening import tight_table


def solve_greedy(instance: Instance, deadline: Deadline = NO_DEADLINE) -> Solution:
    """Solve an instance with disjoint groups, Monge weights, and bounds on one side only."""
    side, candidates = greedy_side(instance), Candidates.of(instance)
    groups = [group_of(instance, kind) for kind in instance.types]
    rows = greedy_rows(candidates, side, tight_table(groups, instance.positions, side))
    deadline.check()
    if rows is None or demands_absent_items(instance):
        return infeasible("greedy")
    return optimal(instance, "greedy", candidates.items[rows].tolist())


def greedy_rows(candidates: Candidates, side: Side, bounds: Indices) -> Indices | None:
    """The candidate at each position, or None if one side's tightened bounds cannot be kept."""
    n = len(bounds)
    # For the c-th best item of each group: the first position whose bound reaches c, or n.
    reached = np.empty(len(candidates.items), dtype=np.intp)
    for queue, column in zip(candidates.queues, bounds.T, strict=True):
        reached[queue] = column.searchsorted(np.arange(1, len(queue) + 1))
    if side == "upper":
        rows = _least_released(np.arange(len(reached)), reached, n)
    else:
        forced = np.flatnonzero(reached < n)
        if len(forced) != bounds[-1].sum() or len(forced) > n:
            return None
        is_chosen = reached < n
        is_chosen[np.flatnonzero(reached == n)[: n - len(forced)]] = True
        chosen = np.flatnonzero(is_chosen)[::-1]
        rows = -_least_released(-chosen, (n - 1 - reached[chosen]).clip(0), n)[::-1]
    return rows if len(rows) == n else None


def _least_released(keys: Indices, release: Indices, turns: int) -> Indices:
    """At each turn, the least of the sorted keys that is released and not taken, while any is."""
    held = np.flatnonzero(release)
    if (np.diff(release[held]) >= 0).all():
        return _merged(keys, held, release[held])[:turns]
    order = np.argsort(release, kind="stable")
    # A memoryview gives plain integers, and keeps no Python object for each.
    arrivals, heap, taken, start = keys[order].data, list[int](), array("q"), 0
    for stop in np.bincount(release, minlength=turns)[:turns].cumsum().data:
        while start < stop:
            heappush(heap, arrivals[start])
            start += 1
        if not heap:
            break
        taken.append(heappop(heap))
    return np.array(taken, dtype=np.intp)


def _merged(keys: Indices, held: Indices, release: Indices) -> Indices:
    """With no heap, if the sorted keys at `held` are released in order and others at once.

    That is the case of one bounded group. Each held key waits for its release, for the keys that
    are less, and for one turn after the held key before it. The other keys fill the turns between.
    """
    count = np.arange(len(held))
    turn = np.maximum.accumulate(np.maximum(held, release) - count) + count
    # A held key is never reached if the others run out before its turn.
    turn = turn[turn - count <= len(keys) - len(held)]
    return np.insert(np.delete(keys, held), turn - count[: len(turn)], keys[held[: len(turn)]])
