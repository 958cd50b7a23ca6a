"""Past the paper: the method `rounded`, on small instances whose linear program is fractional."""

from collections.abc import Iterator
from itertools import combinations, product

import fairgraph
from fairgraph.model import Instance
from fairgraph.model.properties import SIDES
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import (
    TWO_MATRICES,
    Case,
    Limit,
    monge_matrices,
    value_of,
)
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.paper import Result

RESULTS = {
    "rounded": Result(
        "Rounding",
        "the optimum's value, for a small additive violation",
        ("fairgraph/solvers/rounded.py",),
    )
}

# Each group of a triangle is held by h = 2 of the q = 4 types, so min(h, q − h) − 1 is 1.
_MOST_VIOLATION = 1


def _triangles(copies: int) -> Iterator[Case]:
    """Four types of item. Each two of a, b and c are a group, and the type x is in none.

    Half an item of each of the three meets a bound of 1 exactly, so the LP is often fractional.
    """
    for types, side in product(("xabc", "axbc", "abxc", "abcx"), SIDES):
        in_blocks, in_turns = "".join(each * copies for each in types), types * copies
        for by_merit in (in_blocks, in_turns):
            groups = [
                frozenset(item for item, each in enumerate(by_merit) if each in pair)
                for pair in combinations("abc", 2)
            ]
            yield Case(len(by_merit), 3, tuple(Limit(group, side, 3, 1) for group in groups))


@declare(
    "bounded",
    "rounded",
    "3 positions, and {copies} items of each of four types, in eight orders of merit; each two of "
    "three types are a group, with at most 1 item in the ranking, or at least 1; " + TWO_MATRICES,
    copies=(2, 4),
)
def rounded_code(judge: Judge, copies: int) -> None:
    """The ranking of `rounded` is worth at least as much as any feasible one, and misses no bound
    by more than its theorem allows. Some of these instances do make it miss one."""
    broken = 0
    for case in _triangles(copies):
        for matrix in monge_matrices(case.items, case.positions):
            instance = Instance.from_matrix(matrix, properties=case.properties)
            ranking = fairgraph.solve(instance, "rounded").ranking or []
            fault = f"it gives {ranking}, with {case}, and W = {matrix}"
            best = max(value_of(matrix, each) for each in case.feasible)
            is_ranking = len(set(ranking)) == len(ranking) == case.positions
            judge.expect(is_ranking and value_of(matrix, ranking) >= best, fault)
            for limit in case.limits:
                slack = _MOST_VIOLATION if limit.side == "upper" else -_MOST_VIOLATION
                judge.expect(limit._replace(bound=limit.bound + slack).kept_by(ranking), fault)
            if not case.keeps(ranking):
                broken += 1
    judge.expect(broken, "no instance made it round, so this says nothing of the rounding")
