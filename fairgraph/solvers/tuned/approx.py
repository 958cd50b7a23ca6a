"""The tuned twin of `paper.approx`: the same cells in the same order, without sorting them all."""

from collections.abc import Iterable, Iterator
from heapq import merge

import numpy as np

from fairgraph.limits import NO_DEADLINE, Deadline
from fairgraph.model import Instance, Solution
from fairgraph.model.numbers import exact, ratio
from fairgraph.solvers.common.abundance import check_abundance
from fairgraph.solvers.common.assumptions import require_upper_and_nonnegative
from fairgraph.solvers.common.tightening import tight_table
from fairgraph.solvers.common.unconstrained import unconstrained_ranking
from fairgraph.solvers.paper.notation import Notation

_Cells = dict[int, int]  # from a position, counted from 0, to its item


def solve_approx(instance: Instance, deadline: Deadline = NO_DEADLINE) -> Solution:
    """Run both phases, and report the bound, the violations and whether abundance holds."""
    require_upper_and_nonnegative(instance)
    problem, abundance, n = Notation(instance), check_abundance(instance), instance.positions
    details = {"abundant": abundance.holds, "abundance_fails_at": abundance.k}
    z = _phase(instance, problem, {}, deadline, heaviest_first=True)
    x = z | _phase(instance, problem, z, deadline, heaviest_first=False)
    if len(x) < n:
        message = (
            f"no item can fill position {min(set(range(n)) - set(x)) + 1}; abundance fails at the "
            f"top {abundance.k}, where {abundance.available} items have room and {n} are needed. "
            "The instance may still be feasible"
        )
        return Solution("unknown", "approx", message=message, details=details)
    ranking = [problem.item[x[position]] for position in range(n)]
    of_z = ratio(sum(problem.rows.cell(row, at) for at, row in z.items()), problem.scale)
    unconstrained = instance.value(unconstrained_ranking(instance))
    return Solution(
        "approximate",
        "approx",
        exact=True,
        ranking=ranking,
        value=instance.value(ranking),
        bound=exact(min((instance.delta + 2) * of_z, unconstrained)),
        violations=instance.violations(ranking),
        details=details,
    )


def _phase(
    instance: Instance, problem: Notation, before: _Cells, deadline: Deadline, heaviest_first: bool
) -> _Cells:
    """Fill the open positions, heaviest cell first or from the top down, by merging the columns.

    Room only shrinks, so a cell that does not fit now never will, and its column can skip it.
    """
    cell, T, used, x = problem.rows.cell, problem.T, set(before.values()), {}
    # How many more items of each property each prefix can take, and the longest that is full.
    room = tight_table(instance.properties, problem.n, "upper").T.copy()
    full = (room == 0).sum(axis=1).tolist()

    def fits(i: int, j: int) -> bool:
        return all(j >= full[ell] for ell in T[i])

    def column(j: int) -> Iterator[tuple[int, int, int]]:
        order: Iterable[int] = range(problem.m)
        if not instance.is_monge:
            order = np.argsort(-cell(np.arange(problem.m), j), kind="stable").tolist()
        for i in order:
            if i not in used and fits(i, j):
                yield -cell(i, j) if heaviest_first else 0, j, i
                if j in x:
                    return

    for _, j, i in merge(*(column(j) for j in range(problem.n) if j not in before)):
        if i not in used and fits(i, j):
            deadline.check()
            x[j] = i
            used.add(i)
            for ell in T[i]:
                room[ell, j:] -= 1
                full[ell] = int(np.flatnonzero(room[ell] == 0).max(initial=-1)) + 1
    return x
