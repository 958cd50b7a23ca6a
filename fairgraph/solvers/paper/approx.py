"""The (Δ + 2)-approximation of Theorem 9.1, for overlapping groups.

Assumes upper bounds only, and W ≥ 0 (errata: "Signs of scores"); the weights need not be Monge. The
ranking has at least 1 / (Δ + 2) of the optimum's value, and no count passes twice its bound.
Abundance, condition (4), promises that phase 2 fills every position.

Sorting the cells costs O(mn log mn), and each test here O(nΔ). The paper's linear time is out of
reach (errata: "The approximation's running time").
"""

from collections.abc import Iterator
from itertools import product
from typing import TypeAlias

from fairgraph.model import Instance
from fairgraph.solvers.common.assumptions import require_upper_and_nonnegative
from fairgraph.solvers.paper.notation import Notation

# A 0/1 matrix with at most one 1 in each column, as the item i at each position j that has one.
Cells: TypeAlias = dict[int, int]


def solve(instance: Instance) -> list[int] | None:
    """The ranking x = z + y, or None if phase 2 leaves a position empty.

    Examples
    --------
    >>> solve(Instance.from_scores([4, 9, 7, 1], 3, groups="fmmf", at_most={"m": "50%"}))
    [1, 0, 2]
    """
    require_upper_and_nonnegative(instance)
    problem = Notation(instance)
    z, y = two_phases(problem)
    return problem.ranking((z | y).items())


def two_phases(problem: Notation) -> tuple[Cells, Cells]:
    """z and y, each in the order that its cells were chosen. The ranking is x = z + y.

    Without abundance phase 2 may find no item, and then it stops.
    """
    m, n, W = problem.m, problem.n, problem.W

    # Phase 1: go through the cells from the heaviest down, and take each that breaks no constraint.
    # Invariant: OPT ≤ the best completion of z + (Δ + 1) · the weight of z.
    cells = sorted(product(range(1, n + 1), range(m)), key=lambda cell: -W[cell[1]][cell[0]])
    z: Cells = {}
    for j, i in cells:
        if j not in z and i not in z.values() and not any(full_bounds(problem, z, i, j)):
            z[j] = i

    # Phase 2: fill the empty positions J, in increasing order, from the unranked items I. Only y
    # itself counts against the bounds, which is why z + y can reach 2U.
    y: Cells = {}
    J = [j for j in range(1, n + 1) if j not in z]
    for j in J:
        unranked = [i for i in range(m) if i not in z.values() and i not in y.values()]
        allowed = [i for i in unranked if not any(full_bounds(problem, y, i, j))]
        if not allowed:
            break
        y[j] = max(allowed, key=lambda i: W[i][j])  # the paper takes any
    return z, y


def full_bounds(problem: Notation, x: Cells, i: int, j: int) -> Iterator[tuple[int, int]]:
    """Each (k, ℓ) whose bound U[k][ℓ] would break if the cell (i, j) were added to x."""
    n, T, U = problem.n, problem.T, problem.U
    for ell in T[i]:
        count = 0
        for k in range(1, n + 1):
            if k in x and ell in T[x[k]]:
                count += 1
            if k >= j and count + 1 > U[k][ell]:
                yield k, ell
