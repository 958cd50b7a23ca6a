"""The greedy algorithm of Theorem 8.3.

Assumes disjoint groups (Δ = 1), Monge weights, and upper bounds only. With lower bounds as well,
choosing one position at a time can miss the optimum. Costs O(m + np).
"""

from collections import deque
from collections.abc import Iterator

from fairgraph.model import Instance
from fairgraph.solvers.common.assumptions import require_disjoint_monge, require_upper_only
from fairgraph.solvers.paper.notation import Notation


def solve(instance: Instance) -> list[int] | None:
    """The best ranking, or None if no ranking keeps the bounds.

    Examples
    --------
    >>> solve(Instance.from_scores([4, 9, 7, 1], 3, groups="fmmf", at_most={"m": "50%"}))
    [1, 0, 2]
    """
    require_disjoint_monge(instance, "greedy")
    require_upper_only(instance, "greedy")
    problem = Notation(instance)
    return problem.ranking(greedy(problem))


def greedy(problem: Notation) -> Iterator[tuple[int, int]]:
    """Yield (j, π(j)) for j = 1, …, n. Stops short if there is no ranking."""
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
