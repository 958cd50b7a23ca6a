import numpy as np
import pytest

import fairgraph
from tests.reference import random_document, validate


@pytest.mark.parametrize("side", ["lower", "upper"])
def test_one_sided_answers_equal_enumeration_and_are_proved(side):
    for seed in range(150):
        document = random_document(seed, sides=[side])
        solution = fairgraph.solve(fairgraph.Instance.from_dict(document))
        validate(document, solution)
        assert solution.certificate is not None


@pytest.mark.parametrize(("rule", "factors"), [("at_least", (0.5, 1)), ("at_most", (1, 1.6))])
@pytest.mark.parametrize("metric", ["dcg", "footrule", "rho"])
def test_longer_rankings_are_proved(rule, factors, metric):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        groups = rng.integers(0, 4, 60)
        shares = {g: np.mean(groups == g) * rng.uniform(*factors) for g in range(4)}
        instance = fairgraph.Instance.from_scores(
            rng.integers(-9, 9, 60) + 4 * groups,
            60 if seed % 3 == 0 else 25,
            metric=metric,
            groups=groups,
            **{rule: shares},
        )
        solution = fairgraph.solve(instance)
        assert solution.status == "optimal"
        assert fairgraph.check(instance, solution).proved
