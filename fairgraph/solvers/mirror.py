"""The mirror image of the paper's greedy algorithm, for lower bounds. It is not in the paper.

Assumes disjoint groups (Δ = 1), Monge weights, and lower bounds only. It chooses the n items first,
and then fills the positions from the bottom up. Costs O(m + np). The fast twin is in
`tuned.greedy`.
"""

from collections.abc import Iterator

from fairgraph.solvers.paper.notation import Notation


def selection(problem: Notation) -> list[int]:
    """The items that an optimum ranks: those that the bounds force, then the best of the others.

    Empty if no n items meet the bounds on the top n.
    """
    m, n, T, L = problem.m, problem.n, problem.T, problem.L
    forced = {i for items in problem.Q for ell in T[items[0]] for i in items[: L[n][ell]]}
    if len(forced) != sum(L[n]) or not len(forced) <= n <= m:
        return []
    others = [i for i in range(m) if i not in forced]
    return sorted([*forced, *others[: n - len(forced)]])


def mirrored_greedy(problem: Notation) -> Iterator[tuple[int, int]]:
    """Yield (j, π(j)) for j = n, …, 1. Stops short if there is no ranking.

    Each position takes the worst item that the positions above it can spare.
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
