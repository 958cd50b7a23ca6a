"""Theorem 10.4: the Ramsey bound B(s, t) = C(s + t − 2, s − 1), and how slowly it grows."""

from typing import Any

import z3

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge


def binomial_bound(independent: Any, clique: Any) -> Any:
    """B(s, t), as an expression of sympy."""
    import sympy

    factorial = sympy.factorial
    return factorial(independent + clique - 2) / (
        factorial(independent - 1) * factorial(clique - 1)
    )


@declare(
    "symbolic",
    "10.4",
    "all s and t; the base and step of an induction on s + t",
    "enough_vertices",
)
def ramsey_recurrence(judge: Judge) -> None:
    """B(s, t) = B(s − 1, t) + B(s, t − 1), and B(1, t) = B(s, 1) = 1. So among B(s, t) vertices,
    any one has B(s − 1, t) non-neighbours or B(s, t − 1) neighbours."""
    import sympy

    s, t = sympy.symbols("s t", integer=True, positive=True)
    judge.identity(binomial_bound(1, t), 1)
    judge.identity(binomial_bound(s, 1), 1)
    judge.identity(
        (binomial_bound(s, t + 1) + binomial_bound(s + 1, t)) / binomial_bound(s + 1, t + 1), 1
    )
    strangers, neighbours, for_set, for_clique = z3.Ints("non_neighbours neighbours B_set B_clique")
    judge.implies(
        enough_vertices=1 + strangers + neighbours >= for_set + for_clique,
        then=z3.Or(strangers >= for_set, neighbours >= for_clique),
    )


@declare("symbolic", "10.4", "all s and c; the base and step of an induction on c", "positive")
def ramsey_growth(judge: Judge) -> None:
    """B(s, c + 1) ≤ s^c. Given Ramsey's theorem, n vertices with no clique of c + 1 then hold an
    independent set of ⌊n^(1/c)⌋, which is more than the paper needs."""
    import sympy

    s, c = sympy.symbols("s c", integer=True, positive=True)
    judge.identity(binomial_bound(s, 2), s)
    judge.identity(binomial_bound(s, c + 2) / binomial_bound(s, c + 1), (s + c) / (c + 1))
    size, factor, bound, larger, power = z3.Reals("s c B B_next s_to_the_c")
    judge.implies(
        [factor >= 1, bound >= 0, bound <= power, larger * (factor + 1) == bound * (size + factor)],
        positive=size >= 1,
        then=larger <= power * size,
    )
