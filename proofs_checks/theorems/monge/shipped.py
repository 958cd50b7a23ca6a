"""Appendix A on the shipped metrics: their weights are those of the lemmas."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, product

from fairgraph.model import Instance
from fairgraph.model.weighted_metrics import WeightedFootrule, WeightedRho
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import shapes
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.monge.lemmas_metrics import footrule_weight, rho_weight


@declare(
    "bounded",
    "A",
    "every shape up to {items} items; item weights 1/2 or 3, and steps 0 or 2/3",
    items=(3, 5),
)
def weighted_metrics_code(judge: Judge, items: int) -> None:
    """The library's weighted metrics are the paper's formulas on places that are δ apart, times
    the item's weight, and it calls them Monge exactly if their matrices are."""
    for (m, n), (kind, formula) in product(
        shapes(items, items), [(WeightedFootrule, footrule_weight), (WeightedRho, rho_weight)]
    ):
        by_item = product((Fraction(1, 2), 3), repeat=m)
        for w, steps in product(by_item, product((0, Fraction(2, 3)), repeat=m - 1)):
            at = list(accumulate(steps, initial=0))
            # The scores rise, so item i has the place m − i.
            weights = kind(range(m), n, item_weights=w, position_weights=steps)
            stated = [[w[i] * formula(at[-1], at[m - 1 - i], j) for j in at[:n]] for i in range(m)]
            where = f"{kind.metric} at {m} × {n}, with weights {w} and steps {steps}"
            judge.expect(weights.matrix() == stated, f"the cells differ for {where}")
            agree = Instance(weights).is_monge == Instance.from_matrix(stated).is_monge
            judge.expect(agree, f"the test for Monge is wrong for {where}")


@declare(
    "bounded",
    "A",
    "every shape up to {items} items, with the scores 2, 3, …, m + 1; logarithms as doubles",
    items=(8, 24),
)
def metrics_code(judge: Judge, items: int) -> None:
    """The library's four metrics are the paper's formulas, cell for cell."""
    formulas: dict[str, Callable[[int, int, int], Fraction | int]] = {
        "dcg": lambda m, i, j: (m + 2 - i) * Fraction(1 / math.log2(1 + j)),
        "bradley-terry": lambda m, i, j: (m - j) * Fraction(math.log(m + 2 - i)),
        "footrule": footrule_weight,
        "rho": rho_weight,
    }
    for m, n in shapes(items, items):
        for metric, formula in formulas.items():
            instance = Instance.from_scores(range(2, m + 2), n, metric=metric)
            stated = [[formula(m, m - i, j + 1) for j in range(n)] for i in range(m)]
            judge.expect(instance.weights.matrix() == stated, f"{metric} differs at {m} × {n}")
