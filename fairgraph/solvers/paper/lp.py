"""The linear program (3), which Theorem 8.1 shows to be exact.

    maximise    Σ_i Σ_j W[i][j] · x[i][j]    over x in Ω, that is 0 ≤ x[i][j] ≤ 1 and
                Σ_j x[i][j] ≤ 1              for each item i
                Σ_i x[i][j] = 1              for each position j
    subject to  L[k][ℓ] ≤ Σ_{i in P_ℓ} Σ_{j ≤ k} x[i][j] ≤ U[k][ℓ]    for each ℓ and k

With disjoint groups (Δ = 1) and Monge weights, some optimum is integral. The paper proves that for
upper bounds; it holds with lower bounds too (the theorem ``lp-exact-with-both-bounds``). There are
O(n²p) variables.
"""

import numpy as np

from fairgraph.highs.program import Program
from fairgraph.limits import NO_DEADLINE
from fairgraph.model import Instance
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.assumptions import require_disjoint_monge
from fairgraph.solvers.paper.notation import Notation


def solve(instance: Instance) -> list[int] | None:
    """The best ranking, or None if no ranking keeps the bounds.

    Examples
    --------
    >>> solve(Instance.from_scores([4, 9, 7, 1], 3, groups="fmmf", at_least={"f": "50%"}))
    [1, 0, 2]
    """
    require_disjoint_monge(instance, "lp")
    problem = Notation(instance)
    if problem.m < problem.n:
        return None
    problem.W = strictly_monge(problem)
    program, x = linear_program(problem, list(range(problem.m)))
    optimum = program.relax(NO_DEADLINE)
    if optimum is None:
        return None
    # The optimal vertex is integral, so each column of x holds a single 1.
    pi = optimum.values[x].argmax(axis=0).tolist()
    return problem.ranking(enumerate(pi, 1))


def strictly_monge(problem: Notation) -> dict[int, list[int]]:
    """The proof's perturbation, which leaves no ties (errata: "Fractional optima under ties").

    It adds the strictly Monge matrix (m − i)(n + 1 − j). A ranking gains less than K from that, so
    with the weights multiplied by K the best ranking is still one of the best.
    """
    m, n, W = problem.m, problem.n, problem.W
    K = m * n * n + 1
    return {i: [K * W[i][j] + (m - i) * (n + 1 - j) for j in range(n + 2)] for i in range(m)}


def linear_program(problem: Notation, items: list[int]) -> tuple[Program, Indices]:
    """The program over some of the items, and its variables x, a row for each of those."""
    n, T = problem.n, problem.T
    program = Program()
    program.reserve(len(items) * n)
    L, U = np.array(problem.L[1:]), np.array(problem.U[1:])
    W = np.array([problem.W[i][1 : n + 1] for i in items], dtype=object)
    x = program.variables(0, 1, gain=W)
    program.add(program.rows(np.zeros((len(items), 1)), 1), x)  # Σ_j x[i][j] ≤ 1
    program.add(program.rows(np.ones(n), 1), x)  # Σ_i x[i][j] = 1
    for ell in range(problem.p):
        # The double sum gets a variable, count[k] = count[k − 1] + Σ_{i in P_ℓ} x[i][k], which
        # keeps the rows short.
        count = program.variables(L[:, ell], U[:, ell])
        running = program.rows(np.zeros(n), 0)
        program.add(running, count, -1)
        program.add(running[1:], count[:-1])
        program.add(running, x[[ell in T[i] for i in items]])
    return program, x
