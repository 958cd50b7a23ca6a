"""The dynamic program of Theorem 7.1.

Assumes Monge weights. Groups may overlap, and have bounds on both sides. A *state* is a tuple
s = (s₁, …, s_q): the top k = Σ s_ℓ holds s_ℓ items of type ℓ. By the Monge property these are the
type's best, in order. There are O(n^q) states and each costs O(pq).
"""

from collections.abc import Iterator
from typing import TypeAlias

from fairgraph.model import Instance
from fairgraph.solvers.common.assumptions import require_monge
from fairgraph.solvers.paper.notation import Notation

State: TypeAlias = tuple[int, ...]
Table: TypeAlias = dict[State, int]


def solve(instance: Instance) -> list[int] | None:
    """The best ranking, or None if no ranking keeps the bounds.

    Examples
    --------
    >>> solve(Instance.from_scores([4, 9, 7, 1], 3, groups="fmmf", at_least={"f": "50%"}))
    [1, 0, 2]
    """
    require_monge(instance, "dp")
    problem = Notation(instance)
    D = dynamic_program(problem)
    path = best_path(problem, D, problem.n)
    return problem.ranking((j, i) for j, (i, _) in enumerate(path, 1))


def dynamic_program(problem: Notation) -> Table:
    """D[s], the most value of a feasible top k in state s. A state with D = −∞ is left out."""
    n, p, q = problem.n, problem.p, problem.q
    Q, T, L, U = problem.Q, problem.T, problem.L, problem.U
    states = [(0,) * q]
    D = {states[0]: 0}
    for k in range(1, n + 1):
        # Invariant: D is final for every state of fewer than k items. The paper goes through all
        # tuples that add up to k; those that extend none of `states` would stay at −∞.
        tuples = {plus(s, ell, 1) for s in states for ell in range(q) if s[ell] < len(Q[ell])}
        states = []
        for s in sorted(tuples, key=lambda s: s[::-1]):
            # v = Σ s_ℓ v_ℓ counts the items with each property.
            v = [sum(s[ell] for ell in range(q) if g in T[Q[ell][0]]) for g in range(p)]
            if all(L[k][g] <= v[g] <= U[k][g] for g in range(p)):
                D[s] = max(value for value, _, _ in last_moves(problem, D, s))
                states.append(s)
    return D


def last_moves(problem: Notation, D: Table, s: State) -> Iterator[tuple[int, int, State]]:
    """The recurrence. For each type ℓ at position k: the value, the item, and the state before."""
    k, W, Q = sum(s), problem.W, problem.Q
    for ell in range(problem.q):
        if (before := plus(s, ell, -1)) in D:
            i = Q[ell][s[ell] - 1]
            yield D[before] + W[i][k], i, before


def best_path(problem: Notation, D: Table, k: int) -> list[tuple[int, State]]:
    """The best feasible top k: each item with the state that it leads to. Empty if there is none.

    Among equal values it prefers the better items, and puts the worse one last.
    """

    def sum_of_items(s: State) -> int:
        return sum(sum(items[:count]) for items, count in zip(problem.Q, s, strict=True))

    final = sorted((s for s in D if sum(s) == k), key=sum_of_items)
    s = max(final, key=lambda s: D[s], default=())
    path = []
    while any(s):
        _, i, before = max(last_moves(problem, D, s))
        path.append((i, s))
        s = before
    return path[::-1]


def plus(s: State, ell: int, change: int) -> State:
    """The state with more or fewer items of type ℓ."""
    return (*s[:ell], s[ell] + change, *s[ell + 1 :])
