"""When the bounds conflict: the ranking that breaks them least, and of those the most valuable.

A bound's violation is the number of items by which its prefix misses it, and a ranking's is the
sum over the bounds as given. It is a convex function of each count. So with disjoint groups it is
one more cost in `prefix`'s min-cost flow, large enough to come before any value.

With overlapping groups the problem is NP-hard. A linear program puts a floor under the violation,
and its duals say, as bounds, which counts could attain it. If the best ranking within those bounds
does attain it, that is the answer. If not, integer programs settle it.
"""

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance, Property, Solution
from fairgraph.model.properties import SIDES
from fairgraph.model.scores import Indices
from fairgraph.model.weights import ScaledRows
from fairgraph.solvers.common.assumptions import require_monge, without_idle_properties
from fairgraph.solvers.common.candidates import Candidates
from fairgraph.solvers.common.tightening import MAX_TABLE_CELLS
from fairgraph.solvers.dispatch import solve
from fairgraph.solvers.prefix.count_network import Chains
from fairgraph.solvers.prefix.relax_and_repair import relax
from fairgraph.solvers.prefix.repair import repair
from fairgraph.solvers.refine.elastic import Elastic
from fairgraph.solvers.refine.ties import Unsettled, break_ties, settle
from fairgraph.wording import plural

_log = logging.getLogger(__name__)


def least_violation(
    instance: Instance, deadline: Deadline = NO_DEADLINE, preferred: Indices | None = None
) -> Solution:
    """The ranking of least total violation and, among those, of the most value.

    Parameters
    ----------
    instance
        With Monge weights. Groups may overlap.
    deadline
        Past it the status is ``unknown``, unless there is a ranking by then.
    preferred
        An order of the items, by which `break_ties` chooses among equally good rankings.

    Returns
    -------
    Solution
        Its status is ``approximate``, with each broken bound in `violations` and their total in
        ``details["total_violation"]``; or ``optimal`` if none need be broken. With fewer items
        than positions it is ``infeasible``. If a limit cut the search short, ``details`` has
        ``value_maximal`` false, and ``violation_minimal`` false too unless that much is known.

    Raises
    ------
    NotApplicable
        If the weights are not Monge.

    Examples
    --------
    >>> instance = Instance.from_scores([9, 8, 1], 2, groups="mmf", at_least={"f": {2: 2}})
    >>> solution = least_violation(instance)
    >>> solution.status, solution.ranking, solution.details["total_violation"]
    ('approximate', [0, 2], 1)
    """
    require_monge(instance, "the least violation")
    if instance.items < instance.positions:
        return solve(instance)
    lean = without_idle_properties(instance)
    _log.info("looking for the least violation")
    try:
        if lean.delta <= 1:
            found = _chosen(lean, preferred, deadline, partial(_by_flow, deadline=deadline))
        else:
            found = _by_programs(lean, preferred, deadline)
    except LimitReached:
        message = f"{Unsettled(deadline)} before there was a ranking"
        return Solution("unknown", "milp" if lean.delta > 1 else "prefix", message=message)
    ranking = found.ranking or []
    violations = instance.violations(ranking)
    best = replace(found, value=instance.value(ranking), certificate=None, reason=None)
    if not violations and found.status == "optimal":
        return best
    total = sum(abs(broken.count - broken.bound) for broken in violations)
    misses = f"misses {plural(len(violations), 'bound')} by {total:,} in all"
    if found.status == "optimal":
        message = f"no ranking keeps the bounds; this one {misses}, which is the least possible"
    elif found.details.get("violation_minimal", True):
        message = (
            f"{found.message}; this ranking {misses}, which is the least possible, but another "
            "that does so may be worth more"
        )
    else:
        message = f"{found.message}; this ranking {misses}, and another may miss by less"
    return replace(
        best,
        status="approximate",
        violations=violations,
        reason="the bounds conflict, and the least violation was asked for",
        message=message,
        details={"total_violation": total, **found.details},
    )


def _chosen(
    instance: Instance,
    preferred: Indices | None,
    deadline: Deadline,
    solver: Callable[[Instance], Solution],
) -> Solution:
    """What a solver finds, with any ties broken."""
    found = solver(instance)
    if preferred is None or found.ranking is None:
        return found
    return break_ties(instance, found, preferred, deadline, solver)


def _limits(instance: Instance, members: list[Property]) -> tuple[Indices, Indices]:
    """The lower and upper bounds as given, by prefix and group, each moved within reach.

    What a bound asks beyond the possible counts is missed by every ranking alike.
    """
    n = instance.positions
    if len(members) * n > MAX_TABLE_CELLS:
        raise LimitReached(f"{len(members):,} groups at {n:,} positions are too many to relax")
    tables = np.zeros((2, n, len(members)), dtype=np.intp)
    tables[1] = n
    for column, group in enumerate(members):
        for table, side in zip(tables, SIDES, strict=True):
            prefixes, bounds = group.side(side).arrays(cap=n)
            table[prefixes - 1, column] = bounds
    lengths, sizes = np.arange(1, n + 1)[:, None], np.array([len(g.items) for g in members], int)
    lower, upper = tables.clip(
        (lengths - instance.items + sizes).clip(0), np.minimum(lengths, sizes)
    )
    return lower, upper


@dataclass(frozen=True)
class _Penalised(Candidates):
    """Candidates whose marginal weight includes a `penalty` for each unit of violation."""

    lower: Indices
    upper: Indices

    @cached_property
    def _plain(self) -> ScaledRows:
        return self.weights.scaled(self.items)

    @cached_property
    def penalty(self) -> int:
        """More than two rankings can differ in value, as items differ most at the top."""
        spread = self._plain.cell(0, 0) - self._plain.cell(len(self.items) - 1, 0)
        return int(spread) * self.weights.positions + 1

    @cached_property
    def rows(self) -> ScaledRows:
        group, place = np.zeros((2, len(self.items)), dtype=np.intp)
        for index, queue in enumerate(self.queues):
            group[queue], place[queue] = index, np.arange(len(queue))
        # An item mends a lower bound that its betters leave unmet, and breaks a full upper one.
        changes = np.array([0, self.penalty, -self.penalty], dtype=object)

        def marginal(row: Any, at: Any) -> Any:
            mends = 1 * (place[row] < self.lower[at, group[row]])
            breaks = place[row] >= self.upper[at, group[row]]
            return self._plain.marginal(row, at) + changes[mends - breaks]

        return replace(self._plain, step=marginal)


def _by_flow(instance: Instance, deadline: Deadline) -> Solution:
    """Relax, then repair, with the bounds as costs."""
    plain, n = Candidates.of(instance), instance.positions
    groups = [
        instance.properties[kind.properties[0]] if kind.properties else Property("", kind.items)
        for kind in instance.types
    ]
    lower, upper = _limits(instance, groups)
    soft = _Penalised(plain.weights, plain.items, plain.queues, lower, upper)
    # Alone, a prefix takes first the items that mend a bound, then those that change nothing, and
    # last those that break one. It fills up within one of these three tiers, and there by merit.
    sizes = np.broadcast_to([len(queue) for queue in plain.queues], lower.shape)
    edges = np.array([0 * sizes, np.minimum(lower, upper), np.maximum(lower, upper), sizes])
    prefixes = np.arange(n)
    tier = (edges[1:].sum(axis=2) <= prefixes).sum(axis=0)
    relaxed = relax(Chains(plain, edges[tier, prefixes], edges[tier + 1, prefixes]))
    assert relaxed is not None
    counts, place_value = relaxed[0], relaxed[1] + (1 - tier).astype(object) * soft.penalty
    repaired = repair(Chains(soft, edges[0], edges[3]), counts, place_value, deadline)
    assert repaired is not None  # nothing is forbidden
    return Solution("optimal", "prefix", True, plain.ranking_from_counts(repaired.counts))


def _by_programs(instance: Instance, preferred: Indices | None, deadline: Deadline) -> Solution:
    """Solve within bounds that every ranking of least violation keeps, until one of those comes."""
    lower, upper = _limits(instance, list(instance.properties))
    elastic = Elastic(instance, np.minimum(lower, upper), np.maximum(lower, upper))
    try:
        return _least_of(elastic, preferred, deadline)
    except LimitReached as limit:
        if isinstance(limit, Unsettled) and limit.ranking is not None:
            elastic.offer(limit.ranking)
        if elastic.closest is None:
            raise
    details = {"value_maximal": False}
    if elastic.violation(elastic.closest) > elastic.floor:
        details["violation_minimal"] = False
    message = str(Unsettled(deadline))
    return Solution("approximate", "milp", False, elastic.closest, message=message, details=details)


def _least_of(elastic: Elastic, preferred: Indices | None, deadline: Deadline) -> Solution:
    for within, least in elastic.narrowings(deadline):
        found = settle(within, deadline)
        if found.ranking is None:
            continue
        elastic.offer(found.ranking)
        if preferred is not None:
            found = break_ties(within, found, preferred, deadline)
        if elastic.violation(found.ranking or []) == least:
            return replace(found, exact=found.exact and elastic.is_proved)

    def by_highs(part: Instance) -> Solution:
        return Solution("optimal", "milp", False, elastic.best(part, least, deadline))

    return _chosen(within, preferred, deadline, by_highs)
