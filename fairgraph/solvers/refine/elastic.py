"""Programs in which a bound may be broken, at a cost of 1 for each item by which it is missed."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from fairgraph.highs.program import Program
from fairgraph.highs.refinement import Relaxation
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model import Instance
from fairgraph.model.numbers import Number
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.candidates import Candidates
from fairgraph.solvers.integer.formulations import by_counts
from fairgraph.solvers.refine.optimal_bounds import bounded


class Elastic:
    """An instance's properties, each with a band of counts at every prefix that costs nothing.

    Parameters
    ----------
    lower, upper
        The band, with a row per prefix and a column per property.

    Attributes
    ----------
    is_proved
        Whether the last of the `narrowings` has its least violation from duals, not from a search.
    closest
        Of the rankings met so far, the one of least violation and then of most value.
    floor
        A violation that no ranking is below.
    """

    def __init__(self, instance: Instance, lower: Indices, upper: Indices) -> None:
        self._instance, self._lower, self._upper = instance, lower, upper
        self._lengths = np.arange(1, instance.positions + 1)[:, None]
        self._most = np.minimum(self._lengths, [len(kind.items) for kind in instance.types])
        self._has = np.zeros((instance.q, len(instance.properties)), dtype=np.intp)
        for index, kind in enumerate(instance.types):
            self._has[index, list(kind.properties)] = 1
        self.is_proved, self.floor = True, 0
        self.closest: list[int] | None = None

    def violation(self, ranking: list[int]) -> int:
        """How far a ranking's counts lie outside the band, in all."""
        held = self._has[self._instance.type_of[ranking]].cumsum(axis=0)
        return int(np.abs(held - held.clip(self._lower, self._upper)).sum())

    def offer(self, ranking: list[int]) -> None:
        """Keep a ranking if it is the `closest` so far."""

        def distance(rival: list[int]) -> tuple[int, Number]:
            return self.violation(rival), -self._instance.value(rival)

        if self.closest is None or distance(ranking) < distance(self.closest):
            self.closest = ranking

    def narrowings(self, deadline: Deadline) -> Iterator[tuple[Instance, int]]:
        """Yield a violation that no ranking is below, with bounds that any at that level keeps.

        First 0; then the least that fractional counts could have; and last the true least.
        """
        yield self._within(self._lower, self._upper, 0 * self._most, self._most), 0
        program = Program()
        counts = program.variables(0, self._most)
        program.add(program.rows(self._lengths, self._lengths), counts)
        short, inside, over = self._stretch(program, counts, gain=-1)

        def within(relaxed: Relaxation, violation: int) -> tuple[Instance, int]:
            box = relaxed.reaching(-violation)
            lower = self._lower - box.upper[short] + box.lower[inside] + box.lower[over]
            upper = self._lower - box.lower[short] + box.upper[inside] + box.upper[over]
            return self._within(lower, upper, box.lower[counts], box.upper[counts]), violation

        alone = _relaxed(program, deadline)
        rises = program.rows(np.zeros_like(counts[1:]), np.inf)
        program.add(rises, counts[1:])
        program.add(rises, counts[:-1], -1)
        together = _relaxed(program, deadline)
        # Where the prefixes do as well together, their duals alone say the same in plain bounds.
        relaxed = alone if alone.bound == together.bound else together
        self.floor = least = -math.floor(relaxed.bound)
        if least:
            yield within(relaxed, least)
        candidates = Candidates.of(self._instance)
        values = self._optimum(
            program, lambda values: candidates.ranking_from_counts(values[counts]), deadline
        )
        attained = int(values[short].sum() + values[over].sum())
        if attained > least:
            self.is_proved, self.floor = False, attained
            yield within(relaxed, attained)

    def best(self, within: Instance, violation: int, deadline: Deadline) -> list[int]:
        """The most valuable ranking of one of the `narrowings`, among those at its violation."""
        formulation, counts = by_counts(within, free_tail=False)
        program, own_type = formulation.program, self._instance.type_of
        in_our_order = np.argsort([own_type[kind.items[0]] for kind in within.types])
        short, _, over = self._stretch(program, counts[:, in_our_order], gain=0)
        program.add(program.rows(0, violation), [short, over])
        return formulation.ranking(self._optimum(program, formulation.ranking, deadline))

    def _optimum(
        self, program: Program, ranking: Callable[[Indices], list[int]], deadline: Deadline
    ) -> Indices:
        """A program's optimum. If HiGHS stops short of it, what it did find is not lost."""
        answer = program.maximise(deadline)
        if answer.values is not None:
            self.offer(ranking(answer.values))
        if answer.status != "optimal" or answer.values is None:
            raise LimitReached("HiGHS stopped before it had the least violation")
        return answer.values

    def _stretch(self, program: Program, counts: Indices, gain: int) -> tuple[Indices, ...]:
        """Write each property's count as its lower bound − short + inside + over."""
        short = program.variables(0, self._lower, gain=gain)
        inside = program.variables(0, self._upper - self._lower)
        over = program.variables(0, self._lengths - self._upper, gain=gain)
        rows, (types, groups) = program.rows(self._lower, self._lower), np.nonzero(self._has)
        program.add(rows[:, groups], counts[:, types])
        program.add(rows, short)
        program.add(rows, [inside, over], -1)
        return short, inside, over

    def _within(self, lower: Indices, upper: Indices, least: Indices, most: Indices) -> Instance:
        """The instance under other bounds on its properties, and bounds on its types."""
        instance = self._instance
        members = [g.items for g in instance.properties] + [kind.items for kind in instance.types]
        columns = zip(members, np.hstack([lower, least]).T, np.hstack([upper, most]).T, strict=True)
        properties = [bounded(str(index), *column) for index, column in enumerate(columns)]
        return Instance(instance.weights, properties)


def _relaxed(program: Program, deadline: Deadline) -> Relaxation:
    if (relaxed := program.relax(deadline)) is None:
        raise LimitReached("HiGHS called a feasible program infeasible")
    return relaxed
