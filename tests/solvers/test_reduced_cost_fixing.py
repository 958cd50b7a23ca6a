import numpy as np

import fairgraph
from fairgraph import Instance, Property
from fairgraph.model import proportional
from fairgraph.solvers import fractional_optimum


def three_attributes(seed, items=60, positions=14):
    rng = np.random.default_rng(seed)
    scores, properties = rng.integers(0, 100, items), []
    for attribute in range(3):
        labels = rng.integers(0, 2 + (attribute == 0), items)
        scores = scores + 30 * labels
        for value in np.unique(labels):
            members = np.flatnonzero(labels == value)
            band = proportional(f"{len(members)}/{items}", positions)
            properties.append(Property(f"{attribute}={value}", members, *band))
    return Instance.from_scores(scores, positions, properties=properties)


def test_milp_equals_dp_where_the_relaxation_has_a_gap():
    gaps = 0
    for seed in range(40):
        instance = three_attributes(seed)
        found, best = (fairgraph.solve(instance, m, explain=False) for m in ("milp", "dp"))
        assert (found.status, found.value) == (best.status, best.value), seed
        gaps += best.value is not None and fractional_optimum(instance).value > best.value + 1e-6
    assert gaps >= 5
