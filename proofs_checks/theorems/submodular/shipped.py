"""The submodular greedy algorithm, as shipped, on every small case and judged by enumeration."""

from collections.abc import Sequence
from itertools import product

from fairgraph import solvers
from fairgraph.model import Instance
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import SMALL_CASES, Case, cases, shapes
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.vocabulary.sets import members


def _expect_half(judge: Judge, case: Case, instance: Instance, topics: Sequence[set[int]]) -> None:
    def covered(items: Sequence[int]) -> int:
        return len({topic for item in items for topic in topics[item]})

    found = solvers.submodular_greedy(instance, solvers.coverage(topics))
    where = f"with {case} and the topics {topics}"
    is_right = not case.feasible if found is None else tuple(found.ranking) in case.feasible
    judge.expect(is_right, lambda: f"the answer is {found}, {where}")
    if found is None:
        return
    for k in range(1, case.positions + 1):
        ours = covered(found.ranking[:k])
        best = max(covered(each[:k]) for each in case.feasible)
        is_half = best <= found.bounds[k - 1] <= 2 * found.values[k - 1] == 2 * ours
        judge.expect(is_half, f"the top {k} can cover {best}, but the answer is {found}, {where}")


@declare(
    "bounded",
    "submodular",
    SMALL_CASES + ", all upper, on disjoint groups; every coverage of {topics} topics",
    items=(3, 3),
    positions=(3, 3),
    bounds=(1, 2),
    topics=(2, 3),
)
def submodular_code(judge: Judge, items: int, positions: int, bounds: int, topics: int) -> None:
    """`submodular_greedy` finds a feasible ranking if there is one, and each prefix covers at least
    half as many topics as the best feasible one."""
    subsets = [set(members(number)) for number in range(1, 2**topics + 1)]
    for shape in shapes(items, positions):
        for case in cases(*shape, bounds, ["upper"]):
            instance = Instance.from_scores([0] * shape[0], shape[1], properties=case.properties)
            for covering in product(subsets, repeat=case.items):
                _expect_half(judge, case, instance, covering)
