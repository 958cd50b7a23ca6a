"""A theorem of your own. Run it with: fairgraph prove my_theorem.py"""

import z3

from proofs_checks.theorems import among, given, theorem

n, k = z3.Ints("n k")
x = z3.Function("x", z3.IntSort(), z3.RealSort())


@theorem(
    scope="all n",
    hypotheses="size large",
    example={"n": 2, "x": [1, 5]},
    without={"large": {"x": [1, 0]}},
)
def sum_is_large(proof):
    """If each of n numbers is at least 1, then their sum is at least n."""
    proof.declare(n, x)
    total = proof.sum("total", [k], x(k))
    size = proof.assume("size", [], n >= 0)
    large = proof.assume("large", [k], given(among(n, k), then=x(k) >= 1))

    so_far = proof.induct("each prefix", [k], given(k >= 0, k <= n, then=total(k) >= k), large(k))
    return [proof.prove("the whole sum", [], total(n) >= n, so_far(n), size)]
