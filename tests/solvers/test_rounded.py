"""`rounded` is worth at least the optimum, and misses a bound by no more than it promises."""

import random
from collections import Counter

import pytest

from fairgraph import Instance, NotApplicable, Property, check
from fairgraph.solvers.rounded import most_violation, solve_rounded
from tests.reference import best_value, random_document


def crowded_document(seed):
    """Many overlapping properties, each nearly forced, so that the LP is often fractional."""
    rng = random.Random(seed)
    items, n = 7, 4
    properties = []
    for g in range(rng.randint(3, 5)):
        members = sorted(rng.sample(range(items), rng.randint(2, 5)))
        shares = [len(members) * k / items for k in range(1, n + 1)]
        lower, upper = [int(share) for share in shares], [int(share) + 1 for share in shares]
        properties.append({"name": f"g{g}", "items": members, "lower": lower, "upper": upper})
    weights = {"scores": rng.choices(range(-5, 30), k=items), "discount": [7, 4, 2, 1]}
    return {"positions": n, "weights": weights, "properties": properties}


def test_the_promises_hold_against_enumeration():
    documents = [crowded_document(seed) for seed in range(120)]
    documents += [random_document(seed, overlap=True) for seed in range(80)]
    statuses = Counter()
    for document in documents:
        instance, best = Instance.from_dict(document), best_value(document)
        if instance.items < instance.positions:
            continue
        solution = solve_rounded(instance)
        statuses[solution.status] += 1
        if solution.status == "infeasible":
            assert best is None
        elif solution.status == "optimal":
            assert (solution.value, instance.violations(solution.ranking)) == (best, [])
        else:
            assert best is None or best <= solution.bound <= solution.value
            missed = max(abs(v.count - v.bound) for v in instance.violations(solution.ranking))
            assert missed == solution.details["largest_violation"]
            assert missed <= solution.details["promised_violation"]
            assert check(instance, solution).value == solution.value
    assert min(statuses[status] for status in ("optimal", "infeasible", "approximate")) >= 5


def test_the_promise_counts_the_types_on_the_smaller_side():
    def crossed(attributes):
        items = range(2**attributes)
        groups = [Property(f"g{a}", [i for i in items if i >> a & 1]) for a in range(attributes)]
        return Instance.from_scores(items, 2, properties=groups)

    assert [most_violation(crossed(attributes)) for attributes in (1, 2, 3)] == [0, 1, 3]


def test_weights_that_are_not_monge_are_refused():
    with pytest.raises(NotApplicable, match="rounded needs Monge weights"):
        solve_rounded(Instance.from_matrix([[1, 0, 1], [0, 1, 0], [1, 0, 0]]))
