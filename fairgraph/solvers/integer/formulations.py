"""The ranking problem as a program for HiGHS, in three shapes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.highs.program import Program
from fairgraph.limits import Deadline
from fairgraph.model import Instance
from fairgraph.model.properties import SIDES
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.assumptions import binding_bounds
from fairgraph.solvers.common.candidates import Candidates
from fairgraph.solvers.common.tightening import tight_table
from fairgraph.solvers.paper.lp import linear_program
from fairgraph.solvers.paper.notation import Notation


@dataclass(frozen=True)
class Formulation:
    """A program, and how to read its answer. A value is (objective + `offset`) / `scale`."""

    name: str
    program: Program
    ranking: Callable[[Indices], list[int]]
    offset: int
    scale: int


def by_cells(instance: Instance) -> Formulation:
    """The paper's program, with a variable x[i][j] for each item and position: any weights."""
    problem = Notation(instance)
    program, x = linear_program(problem, list(range(problem.m)))

    def ranking(values: Indices) -> list[int]:
        return [problem.item[i] for i in values[x].argmax(axis=0).tolist()]

    return Formulation("items × positions", program, ranking, 0, problem.scale)


def feasible_counts(
    instance: Instance, lengths: Indices, candidates: Candidates | None = None
) -> tuple[Program, Indices, Indices, Indices]:
    """Integer variables for each type's count in the prefixes of some lengths, within the bounds.

    Returns the program, the variables (a row per prefix), and the least and most that each can be.
    Given `candidates`, and every length, it leaves out counts that an optimum has no need of.
    """
    program, n = Program(), instance.positions
    program.reserve(len(lengths) * instance.q)
    lower, upper = (tight_table(instance.properties, n, side)[lengths - 1] for side in SIDES)
    members: list[list[int]] = [[] for _ in instance.properties]
    for index, kind in enumerate(instance.types):
        for group in kind.properties:
            members[group].append(index)
    most = np.minimum(lengths[:, None], [len(kind.items) for kind in instance.types])
    least = np.zeros_like(most)
    for group, types in enumerate(members):
        most[:, types] = np.minimum(most[:, types], upper[:, [group]])
    for group, types in enumerate(members):
        others = most[:, types].sum(axis=1, keepdims=True) - most[:, types]
        least[:, types] = np.maximum(least[:, types], lower[:, [group]] - others)
    if candidates is not None:
        _narrow_the_tail(instance, candidates, least, most)
    # Counts never fall. Where the least passes the most, the rows below are infeasible anyway.
    least = np.minimum(np.maximum.accumulate(least), most)

    counts = program.variables(least, most)
    program.add(program.rows(lengths, lengths)[:, None], counts)
    rises = program.rows(np.zeros_like(counts[1:]), n)
    program.add(rises, counts[1:])
    program.add(rises, counts[:-1], -1)
    for group, types in enumerate(members):
        program.add(program.rows(lower[:, group], np.inf)[:, None], counts[:, types])
        program.add(program.rows(0, upper[:, group])[:, None], counts[:, types])
    return program, counts, least, most


def _narrow_the_tail(
    instance: Instance, candidates: Candidates, least: Indices, most: Indices
) -> None:
    """Below the last bound an optimum goes by merit, so a prefix there is nearly the best items.

    It holds the bounded top, and the best j items, where k − j is the number of items of that top
    that are not among them.
    """
    bounds = (bound for group in instance.properties for bound in binding_bounds(group))
    last = max((bound.k for bound in bounds), default=1)
    lengths, in_top = np.arange(last + 1, instance.positions + 1), most[last - 1]

    def among_best(count: Indices) -> Indices:
        return np.column_stack([queue.searchsorted(count) for queue in candidates.queues])

    outsiders = (in_top - among_best(lengths - last)).clip(min=0).sum(axis=1).clip(max=last)
    least[last:] = np.maximum(least[last:], among_best(lengths - outsiders))
    most[last:] = np.minimum(most[last:], np.maximum(among_best(lengths), in_top))


def by_counts(instance: Instance, *, free_tail: bool = True) -> tuple[Formulation, Indices]:
    """Integer counts per type and prefix. Needs Monge weights.

    A count is the sum of a variable between 0 and 1 for each of the type's items, which gains that
    item's marginal weight. Better items have larger ones, so the maximum takes them first.
    Also returns the counts' variables. Unset `free_tail` to add rows on any prefix.
    """
    n, candidates = instance.positions, Candidates.of(instance)
    program, counts, least, most = feasible_counts(
        instance, np.arange(1, n + 1), candidates if free_tail else None
    )
    program.reserve(int((most - least).sum()))
    program.small_gap = True
    marginal, everywhere = candidates.rows.marginal, np.arange(n)
    floor = marginal(len(candidates.items) - 1, everywhere)
    offset = (floor * (everywhere + 1 - least.sum(axis=1)).astype(object)).sum()
    for kind, queue in enumerate(candidates.queues):
        # An item that is sure to be in from some prefix on gains its weight there.
        sure = np.arange(least[-1, kind])
        offset += candidates.rows.cell(queue[sure], least[:, kind].searchsorted(sure + 1)).sum()
        widths = most[:, kind] - least[:, kind]
        at = np.repeat(everywhere, widths)
        place = np.arange(len(at)) - (widths.cumsum() - most[:, kind])[at]
        gains = marginal(queue[place], at) - floor[at]
        sums = program.rows(least[:, kind], least[:, kind])
        program.add(sums, counts[:, kind])
        program.add(sums[at], program.variables(0, 1, gain=gains), -1)

    def ranking(values: Indices) -> list[int]:
        return candidates.ranking_from_counts(values[counts])

    return Formulation("counts per type", program, ranking, offset, candidates.rows.scale), counts


def by_selection(
    instance: Instance, deadline: Deadline, *, feasibility_only: bool = False
) -> Formulation | None:
    """A variable per item, if only the set of ranked items matters; otherwise None.

    That is so when weights do not depend on position and every property has only a *release*, the
    first position that its items may take, and a *cap* on the whole ranking. Then n items within
    the caps, at least k of them released by position k, make a ranking in order of release.
    """
    n, items = instance.positions, np.arange(instance.items)
    if not feasibility_only and depends_on_position(instance):
        return None
    release, caps = np.ones(instance.items, dtype=np.intp), []
    for group in instance.properties:
        deadline.check()  # a reduction may bring hundreds of thousands
        bounds = list(binding_bounds(group))
        cap = min(group.upper.get(n, n), n)
        if any(bound.side == "lower" or 0 < bound.bound < cap for bound in bounds):
            return None
        closed = max((bound.k for bound in bounds if bound.bound == 0), default=0)
        release[group.items] = np.maximum(release[group.items], closed + 1)
        if cap < min(n, len(group.items)):
            caps.append((group.items, cap))

    rows, program = instance.weights.scaled(items), Program()
    gains: NDArray[Any] = (
        np.zeros(len(items), dtype=object) if feasibility_only else rows.cell(items, 0)
    )
    chosen = program.variables(0, release <= n, gain=gains - gains.min())
    program.add(program.rows(n, n), chosen)
    for members, cap in caps:
        deadline.check()
        program.add(program.rows(0, cap), chosen[members])
    for position in np.unique(release[(release > 1) & (release <= n)]).tolist():
        program.add(program.rows(position - 1, n), chosen[release < position])

    def ranking(values: Indices) -> list[int]:
        taken = instance.weights.best_first(np.flatnonzero(values[chosen]))
        return list(taken[np.argsort(release[taken], kind="stable")].tolist())

    return Formulation("a selection", program, ranking, n * gains.min(), rows.scale)


def depends_on_position(instance: Instance) -> bool:
    """False if the weights are Monge and only the set of ranked items gives the value."""
    if not instance.is_monge:
        return True
    # Every item's marginal weights lie between those of the best and the worst.
    merit = instance.weights.merit
    extremes = instance.weights.scaled(np.array([merit.argmax(), merit.argmin()]))
    return bool(extremes.marginal(np.arange(2)[:, None], np.arange(instance.positions - 1)).any())
