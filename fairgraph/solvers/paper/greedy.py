"""The greedy algorithm of Theorem 8.3, and its mirror image for lower bounds.

Assumes disjoint groups (Δ = 1), Monge weights, and bounds on one side only. With both sides,
choosing one position at a time can miss the optimum. Costs O(m + np). The tuned twin is
`tuned.greedy`.
"""

from collections import deque
from collections.abc import Iterator

from fairgraph.solvers.paper.notation import Notation


def greedy(problem: Notation) -> Iterator[tuple[int, int]]:
    """Under upper bounds, yield (j, π(j)) for j = 1, …, n. Stops short if there is no ranking."""
    n, T, U = problem.n, problem.T, problem.U
    # For each property, its items not yet picked, and a count of those that were.
    lists = [deque(items) for items in problem.Q]
    C = [0] * problem.p
    for j in range(1, n + 1):
        # Invariant: if there is a ranking, an optimal one begins with π(1), …, π(j − 1).
        # Testing the top j alone is enough only because U never decreases (errata: "So does
        # greedy's constant-time test").
        allowed = [
            items for items in lists if items and all(C[ell] < U[j][ell] for ell in T[items[0]])
        ]
        if not allowed:
            return  # INFEASIBLE
        i = min(allowed, key=lambda items: items[0]).popleft()
        for ell in T[i]:
            C[ell] += 1
        yield j, i


def selection(problem: Notation) -> list[int]:
    """The items that an optimum ranks under lower bounds: those forced, then the best others.

    Not in the paper. Empty if no n items meet the bounds on the top n.
    """
    m, n, T, L = problem.m, problem.n, problem.T, problem.L
    forced = {i for items in problem.Q for ell in T[items[0]] for i in items[: L[n][ell]]}
    if not sum(L[n]) == len(forced) <= n <= m:
        return []
    return sorted([*forced, *[i for i in range(m) if i not in forced][: n - len(forced)]])


def mirrored_greedy(problem: Notation) -> Iterator[tuple[int, int]]:
    """Under lower bounds, yield (j, π(j)) for j = n, …, 1. Stops short if there is no ranking.

    Not in the paper. Each position takes the worst item that the positions above it can spare.
    """
    n, T, L, ranked = problem.n, problem.T, problem.L, set(selection(problem))
    lists = [[i for i in items if i in ranked] for items in problem.Q]
    for j in range(n, 0, -1):
        # Invariant: the lists hold the top j, and keep the bounds on it.
        spare = [
            items
            for items in lists
            if items and all(len(items) > L[j - 1][ell] for ell in T[items[-1]])
        ]
        if not spare:
            return  # INFEASIBLE
        yield j, max(spare, key=lambda items: items[-1]).pop()
