"""Where condition (1) and Appendix A need a correction or an added assumption."""

from fractions import Fraction
from itertools import combinations, permutations

from fairgraph.model import Instance
from fairgraph.model.weighted_metrics import WeightedFootrule
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge


@declare("counterexample", "1", "2 items, 2 positions", "as_printed")
def monge_as_printed(judge: Judge) -> None:
    """Condition (1) has W[j1][i2] for W[i2][j1]. As printed, it fails for a score times a
    discount."""
    instance = Instance.from_scores([10, 1], discount=[3, 2])
    w = instance.weights.matrix()
    i1, i2 = 0, 1
    j1, j2 = 0, 1
    last = w[j1][i2] if judge.assumes("as_printed") else w[i2][j1]
    holds = w[i1][j1] + w[i2][j2] >= w[i1][j2] + last
    finding = f"it asks that {w[i1][j1]} + {w[i2][j2]} ≥ {w[i1][j2]} + {last}"
    judge.show(instance, instance.is_monge and not holds, finding)


@declare("counterexample", "A", "the scores 0.9, 0.5 and 0.1; logarithms as doubles", "below_one")
def bradley_terry_rises(judge: Judge) -> None:
    """With scores below 1, Bradley-Terry weights are negative and rise down the ranking. They are
    still Monge."""
    unit = Fraction(1, 10) if judge.assumes("below_one") else 1
    instance = Instance.from_scores([9 * unit, 5 * unit, unit], metric="bradley-terry")
    matrix = instance.weights.matrix()
    judge.expect(Instance.from_matrix(matrix).is_monge, "the weights are not Monge")
    rise = all(top < middle < bottom <= 0 for top, middle, bottom in matrix)
    weights = ", ".join(f"{float(weight):.3f}" for weight in matrix[0])
    judge.show(instance, rise, f"the best item's weights are about {weights}")


@declare("counterexample", "A", "3 items, 3 positions; every order of the items", "heavier_later")
def weighted_footrule_not_monge(judge: Judge) -> None:
    """If an item weighs more than a better one, the weighted footrule can break condition (1) in
    every order of the items."""
    by_item = [1, 3, 1] if judge.assumes("heavier_later") else [3, 1, 1]
    instance = Instance(WeightedFootrule([3, 2, 1], item_weights=by_item))
    matrix = instance.weights.matrix()
    orders = sum(
        all(
            better[early] - worse[early] >= better[late] - worse[late] >= 0
            for better, worse in combinations(rows, 2)
            for early, late in combinations(range(3), 2)
        )
        for rows in permutations(matrix)
    )
    finding = f"W is {matrix}, and {orders} of the 6 orders meet (1)"
    judge.show(instance, not orders and not instance.is_monge, finding)


@declare("counterexample", "A", "3 items, 3 positions; every real matrix", "unequal")
def displacement_is_no_matrix(judge: Judge) -> None:
    """If an item's displacement is the change in the total weight above it, the weighted footrule
    is the value of no matrix W."""
    w = [3, 2, 1] if judge.assumes("unequal") else [1, 1, 1]

    def footrule(ranking: tuple[int, ...]) -> int:
        above = {i: sum(w[other] for other in ranking[:j]) for j, i in enumerate(ranking)}
        return sum(w[i] * abs(above[i] - sum(w[:i])) for i in ranking)

    even = [(0, 1, 2), (1, 2, 0), (2, 0, 1)]
    odd = [ranking[::-1] for ranking in even]
    cells = [sorted(cell for each in half for cell in enumerate(each)) for half in (even, odd)]
    judge.expect(cells[0] == cells[1], "the two halves do not use the same cells")
    on_even, on_odd = sum(map(footrule, even)), sum(map(footrule, odd))
    finding = f"the even permutations add up to {on_even}, and the odd ones to {on_odd}"
    judge.show(Instance(WeightedFootrule([3, 2, 1], item_weights=w)), on_even != on_odd, finding)
