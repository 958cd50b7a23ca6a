"""The tuned twin of `paper.dp`: the same recurrence and rankings, a whole layer at a time.

Assumes Monge weights; groups may overlap, with bounds on both sides. Each reachable state costs
O(pq); there are at most O(n^q) of them, and far fewer under narrow bounds. Past
`lattice.MAX_STATES` states it stops with the status ``unknown``.
"""

import logging

import numpy as np

from fairgraph.limits import NO_DEADLINE, Deadline
from fairgraph.model import Instance, Solution
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.answers import infeasible, optimal
from fairgraph.solvers.common.assumptions import require_monge
from fairgraph.solvers.common.candidates import Candidates
from fairgraph.solvers.states.lattice import MAX_STATES, layers

_log = logging.getLogger(__name__)


def solve_dp(
    instance: Instance, deadline: Deadline = NO_DEADLINE, max_states: int = MAX_STATES
) -> Solution:
    """Run the recurrence, then follow the parents back from the best final state."""
    require_monge(instance, "dp")
    candidates, value, trail = Candidates.of(instance), np.zeros(1, dtype=object), []
    for position, layer in enumerate(layers(instance, deadline, max_states)):
        _log.info("dp: position %d of %d", position + 1, instance.positions)
        before, value = value, np.zeros(len(layer.counts), dtype=object)
        last_row, parent = np.full((2, len(value)), -1, dtype=np.int32)
        for kind, (sources, targets) in enumerate(layer.moves):
            deadline.check()
            # The c-th item of a type to be ranked is that type's c-th best.
            rows = candidates.queues[kind][layer.counts[targets, kind] - 1]
            offer = before[sources] + candidates.rows.cell(rows, position)
            # On a tie the worse item goes last, which keeps the plain order where bounds allow.
            standing, standing_row = value[targets], last_row[targets]
            wins = np.where(rows > standing_row, offer >= standing, offer > standing)
            wins |= standing_row < 0
            won = targets[wins]
            value[won], last_row[won], parent[won] = offer[wins], rows[wins], sources[wins]
        trail.append((last_row, parent))
    if len(trail) < instance.positions:
        return infeasible("dp")
    best = np.flatnonzero(value == value.max())
    state, ranking = best[_row_sums(candidates, layer.counts[best]).argmin()], []
    for last_row, parent in reversed(trail):
        ranking.append(int(candidates.items[last_row[state]]))
        state = parent[state]
    return optimal(instance, "dp", ranking[::-1])


def _row_sums(candidates: Candidates, counts: Indices) -> Indices:
    """Among equally good states, the least of these sums marks the one with the earliest items."""
    totals = [np.concatenate([[0], queue.cumsum()]) for queue in candidates.queues]
    by_type = [total[column] for total, column in zip(totals, counts.T, strict=True)]
    return np.array(np.sum(by_type, axis=0))
