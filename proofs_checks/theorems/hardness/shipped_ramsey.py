"""Theorem 10.4: the shipped Ramsey bound is the lemmas' bound."""

from itertools import product

import reductions
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.hardness.lemmas_ramsey import binomial_bound


@declare("bounded", "10.4", "all s, c and numbers of vertices up to {up_to}", up_to=(12, 40))
def ramsey_code(judge: Judge, up_to: int) -> None:
    """The library's bound is B, and the size that it promises is the largest that B allows."""
    for number, factor in product(range(1, up_to + 1), repeat=2):
        same = reductions.ramsey_bound(number, factor) == binomial_bound(number, factor)
        judge.expect(same, f"the bound differs at s = {number}, t = {factor}")
        size = reductions.ramsey_size(number, factor)
        is_largest = (
            binomial_bound(size, factor + 1) <= number < binomial_bound(size + 1, factor + 1)
        )
        judge.expect(is_largest, f"{size} is promised for {number} vertices and c = {factor}")
