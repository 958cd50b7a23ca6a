"""A minimal set of the user's own bounds that cannot hold together, and what it says in words."""

import logging
from bisect import bisect_left
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from fairgraph.errors import InternalError
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model import Bound, Instance, Property, Solution
from fairgraph.solvers.common.assumptions import binding_bounds
from fairgraph.solvers.infeasible.hall_violator import find_hall_violator
from fairgraph.solvers.integer.milp import is_feasible
from fairgraph.solvers.states.pruned.search import solve_pruned
from fairgraph.wording import plural

# With no time limit given, how long the search for a smaller conflict may take.
DEFAULT_SECONDS = 20.0
_MAX_BOUNDS_IN_WORDS = 24

_log = logging.getLogger(__name__)


def explained(
    instance: Instance,
    solution: Solution,
    deadline: Deadline,
    minimise: bool,
    certify: bool | None = None,
) -> Solution:
    """Add to an infeasible solution its conflict, the words for it and, where we can, a proof.

    Overlapping bounds take a search to prove, which is made if `certify` asks for it, or by default
    if the solution came with a certificate.
    """
    _log.info("infeasible: looking for the bounds that conflict")
    if deadline == Deadline():
        deadline = Deadline.after(DEFAULT_SECONDS)
    search = _ConflictSearch(instance, deadline)
    if instance.delta <= 1 or instance.items < instance.positions:
        violator = find_hall_violator(instance)
        if violator is None:
            raise InternalError(f"{solution.method} found no ranking, though one exists")
        every = bounds = violator.bounds
    else:
        every = [bound for group in instance.properties for bound in binding_bounds(group)]
        bounds = search.shortest_prefix(every) if minimise else every
    if minimise and bounds:
        bounds = search.needed([], bounds, check_kept=False)
    bounds.sort(key=lambda bound: (bound.k, bound.side, bound.property))

    is_minimal = not bounds or (minimise and not search.gave_up)
    message = _in_words(instance, bounds)
    if minimise and not is_minimal:
        message += " (a limit cut the search short, so some of these bounds may not be needed)"
    # A certificate must rest on the conflict alone, so that of the whole may not do.
    core, certificate = instance.with_bounds(bounds), solution.certificate
    if certificate is None:
        needs_new_proof = certify is True
    else:
        needs_new_proof = certify is not False and len(bounds) < len(every)
    if core.delta <= 1 and (violator := find_hall_violator(core)):
        certificate = violator.prices(instance.positions).to_dict()
    elif needs_new_proof:
        certificate = _refutation(core, deadline)
        if certificate is None and solution.certificate is not None:
            certificate, bounds, is_minimal = solution.certificate, every, False
            message += " (the certificate rests on all the bounds; HiGHS singled out these)"
    return replace(
        solution,
        conflict=bounds,
        conflict_minimal=is_minimal,
        message=message,
        certificate=certificate,
        exact=solution.exact or certificate is not None,
    )


def _refutation(core: Instance, deadline: Deadline) -> Mapping[str, Any] | None:
    """A certificate that some bounds conflict, whatever the weights; None past a limit."""
    level = Instance.from_scores(np.zeros(core.items), core.positions, properties=core.properties)
    with suppress(LimitReached):
        if (solution := solve_pruned(level, deadline)).status == "infeasible":
            return solution.certificate
    return None


class _ConflictSearch:
    """Decides sets of bounds. Past the deadline it calls each feasible, so no bound is dropped."""

    def __init__(self, instance: Instance, deadline: Deadline) -> None:
        self._instance, self._deadline = instance, deadline
        self._compact: Instance | None = None
        self.gave_up = False

    def conflicts(self, bounds: list[Bound]) -> bool:
        if self.gave_up or not bounds:
            return False
        self._compact = self._compact or _compacted(self._instance)
        try:
            self._deadline.check()
            trial = self._compact.with_bounds(bounds)
            if trial.delta <= 1:
                return find_hall_violator(trial) is not None
            return not is_feasible(trial, self._deadline)
        except LimitReached:
            self.gave_up = True
            return False

    def shortest_prefix(self, bounds: list[Bound]) -> list[Bound]:
        """The bounds up to the shortest prefix at which they conflict, longest prefix first."""
        lengths = sorted({bound.k for bound in bounds})

        def conflict_by(k: int) -> bool:
            return self.conflicts([bound for bound in bounds if bound.k <= k])

        # Conflicts tend to come early, and short prefixes are cheap to decide, so gallop.
        low, high = 0, 1
        while high < len(lengths) and not conflict_by(lengths[high - 1]):
            low, high = high, 2 * high
        high = min(high, len(lengths)) - 1
        last = lengths[bisect_left(lengths, True, low, high, key=conflict_by)]
        return sorted((bound for bound in bounds if bound.k <= last), key=lambda bound: -bound.k)

    def needed(self, kept: list[Bound], trial: list[Bound], check_kept: bool) -> list[Bound]:
        """A minimal part of `trial` that conflicts with `kept`, given that all of it does.

        This is QuickXplain (Junker, AAAI 2004). It favours the bounds that come first.
        """
        if check_kept and self.conflicts(kept):
            return []
        if len(trial) == 1 or self.gave_up:
            return trial
        first, second = trial[: len(trial) // 2], trial[len(trial) // 2 :]
        from_second = self.needed(kept + first, second, check_kept=True)
        return self.needed(kept + from_second, first, check_kept=bool(from_second)) + from_second


def _compacted(instance: Instance) -> Instance:
    """The properties on n items of each type at most, which is all that feasibility can use."""
    kept = np.sort(np.concatenate([kind.items[: instance.positions] for kind in instance.types]))
    is_kept = np.zeros(instance.items, dtype=bool)
    is_kept[kept] = True
    properties = [
        Property(group.name, kept.searchsorted(group.items[is_kept[group.items]]))
        for group in instance.properties
    ]
    return Instance.from_scores(np.zeros(len(kept)), instance.positions, properties=properties)


def _in_words(instance: Instance, bounds: list[Bound]) -> str:
    if not bounds:
        return f"there are {instance.positions} positions to fill, but only {instance.items} items"
    clauses = []
    told = bounds[:_MAX_BOUNDS_IN_WORDS]
    for _, alike in groupby(told, key=lambda bound: (bound.k, bound.side)):
        first, *others = alike
        *most, last = [str(first), *(f"{bound.bound} with {bound.property}" for bound in others)]
        clauses.append(f"{', '.join(most)} and {last}" if most else last)
    if len(told) < len(bounds):
        return "; ".join([*clauses, f"and {len(bounds) - len(told):,} more bounds"])

    words = "; ".join(clauses)
    names = {bound.property for bound in bounds}
    members = [group.items for group in instance.properties if group.name in names]
    covered = len(np.unique(np.concatenate(members)))
    if len(bounds) == 1 and bounds[0].side == "lower" and covered < bounds[0].bound:
        return f"{words}, but the table has {covered}"
    if all(bound.side == "upper" for bound in bounds):
        left = instance.items - covered
        rest = plural(left, "other item") if left else "no other items"
        return f"{words}, but the table has {rest}"
    if covered < sum(map(len, members)):
        return f"{words}; no choice of the table's items meets all of these"
    return words
