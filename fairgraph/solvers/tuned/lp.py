"""The tuned twin of `paper.lp`: the same program on fewer items, and with its answer checked.

HiGHS solves the program in doubles, and `highs.refinement` mends what rounding hid. The weights are
not perturbed, so ties can leave the optimum fractional; its counts are then rounded with no loss.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import NotApplicable
from fairgraph.highs.program import Program
from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance, Solution
from fairgraph.model.numbers import nearest_float
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.answers import infeasible, optimal
from fairgraph.solvers.common.assumptions import require_disjoint_monge
from fairgraph.solvers.paper.lp import linear_program
from fairgraph.solvers.paper.notation import Notation

# A count this near a whole number is that number; HiGHS keeps its rows to 1e-7.
_ROUNDING = 1e-5


def solve_lp(instance: Instance, deadline: Deadline = NO_DEADLINE) -> Solution:
    """Solve the program, and read a ranking of the same value from its optimum."""
    require_disjoint_monge(instance, "lp")
    problem = Notation(instance)
    kept = _needed(problem)
    if sum(map(len, kept)) < problem.n:
        return infeasible("lp")
    program, x = linear_program(problem, [i for Q in kept for i in Q])
    if (optimum := program.relax(deadline)) is None:
        return infeasible("lp", exact=False)
    by_group = np.split(optimum.values[x], np.cumsum([len(Q) for Q in kept])[:-1])
    fractional = np.column_stack([shares.sum(axis=0).cumsum() for shares in by_group])
    counts = _whole_counts(problem, fractional, deadline)
    # Each position goes to the next best item of the group whose count rises there.
    rises = np.diff(counts, axis=0, prepend=0).argmax(axis=1).tolist()
    pi = [problem.Q[ell][counts[j, ell] - 1] for j, ell in enumerate(rises)]
    ranking = [problem.item[i] for i in pi]
    value = sum(problem.W[i][j] for j, i in enumerate(pi, 1))
    # Values are integers here, and the dual variables prove that none passes the bound.
    if (
        instance.ranking_fault(ranking)
        or instance.violations(ranking)
        or value + 1 <= optimum.bound
    ):
        raise LimitReached("rounding errors kept HiGHS from an optimal ranking")
    return optimal(instance, "lp", ranking, exact=False)


def _needed(problem: Notation) -> list[list[int]]:
    """The items of each group that an optimum can need. Leaving out the others only saves time.

    A group ranks its best, at most U[n] of them. Past the first L[n], an item is also needless if n
    better ones have no upper bound: one of those is unranked, and could take its place.
    """
    n, T, L, U = problem.n, problem.T, problem.L, problem.U
    is_capped = [any(U[k][ell] < k for k in range(n + 1)) for ell in range(problem.p)]
    uncapped = [i for i in range(problem.m) if not any(is_capped[ell] for ell in T[i])]
    last = uncapped[n - 1] if len(uncapped) >= n else problem.m
    kept = []
    for Q in problem.Q:
        if T[Q[0]]:
            (ell,) = T[Q[0]]
            least, most = L[n][ell], U[n][ell]
        else:  # the items of no group
            least, most = 0, n
        kept.append([i for c, i in enumerate(Q[:most]) if c < least or i <= last])
    return kept


def _whole_counts(problem: Notation, counts: NDArray[np.float64], deadline: Deadline) -> Indices:
    """Round the counts by prefix and group with no loss (errata: "Fractional optima under ties").

    Between a count's floor and its ceiling the value is linear. The counts there that add up and
    never decrease are the flows of a network, so the best vertex is integral, and at least as good
    as the fractional counts.
    """
    floor: Indices = np.floor(counts + _ROUNDING).astype(np.intp)
    if not (is_split := counts - floor > _ROUNDING).any():
        return floor
    gains = np.zeros(counts.shape, dtype=object)
    for position, ell in np.argwhere(is_split).tolist():
        gains[position, ell] = problem.rows.marginal(problem.Q[ell][floor[position, ell]], position)
    program, lengths = Program(), np.arange(1, problem.n + 1)
    rounded = program.variables(floor, floor + is_split, gain=gains)
    program.add(program.rows(lengths, lengths)[:, None], rounded)
    rises = program.rows(np.zeros_like(floor[1:]), np.inf)
    program.add(rises, rounded[1:])
    program.add(rises, rounded[:-1], -1)
    best = program.relax(deadline)
    return floor if best is None else best.values[rounded].round().astype(np.intp)


@dataclass(frozen=True)
class FractionalOptimum:
    """An optimum of the relaxation, in doubles.

    Attributes
    ----------
    value
        Its objective.
    items, shares
        ``shares[r][j]`` is how much of ``items[r]`` lies at position j. Other items have none.

    Examples
    --------
    >>> optimum = fractional_optimum(Instance.from_scores([4, 9], discount=[3, 1]))
    >>> optimum.items, optimum.shares.argmax(axis=1).tolist()
    ([1, 0], [0, 1])
    """

    value: float
    items: list[int]
    shares: NDArray[np.float64]


def fractional_optimum(instance: Instance) -> FractionalOptimum | None:
    """Solve the linear programming relaxation of any instance.

    Parameters
    ----------
    instance
        Any groups and any weights.

    Returns
    -------
    FractionalOptimum or None
        None if not even a fractional ranking is feasible. The value is at least the best
        ranking's; with overlapping groups it can be more.

    Raises
    ------
    NotApplicable
        If the program is too large.

    References
    ----------
    Celis, Straszak and Vishnoi, "Ranking with Fairness Constraints" (2018), Theorem 8.1.

    Examples
    --------
    >>> fractional_optimum(Instance.from_scores([4, 9], discount=[3, 1])).value
    31.0
    """
    if instance.items < instance.positions:
        return None
    problem = Notation(instance)
    try:
        program, x = linear_program(problem, list(range(problem.m)))
        if (optimum := program.relax(NO_DEADLINE)) is None:
            return None
    except LimitReached as limit:
        raise NotApplicable(f"the relaxation was not solved: {limit}") from None
    value = nearest_float(optimum.bound / problem.scale)
    return FractionalOptimum(value, problem.item, optimum.values[x])
