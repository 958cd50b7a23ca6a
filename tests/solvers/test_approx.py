import random

import pytest

from fairgraph import Instance, NotApplicable, Property, Violation, solve
from fairgraph.solvers import check_abundance
from tests.reference import best_value, random_document


def crowded_abundant_instance(seed):
    """Heavy items share tight properties; a few light ones, with none, make it abundant."""
    rng = random.Random(seed)
    n, heavy = rng.randint(2, 5), rng.randint(3, 7)
    matrix = [[rng.randint(0, 30) for _ in range(n)] for _ in range(heavy)]
    matrix += [[rng.randint(0, 2) for _ in range(n)] for _ in range(n)]
    groups = [
        Property(
            f"g{index}",
            [item for item in range(heavy) if rng.random() < 0.6],
            upper=sorted(rng.randint(0, 2) for _ in range(n)),
        )
        for index in range(rng.randint(1, 4))
    ]
    # These bounds rise at every prefix, so even the light items can be held back by one.
    groups.append(Property("light", range(heavy, heavy + n), upper=list(range(1, n + 1))))
    return Instance.from_matrix(matrix, properties=groups)


def assert_guarantees(instance, solution, optimum):
    assert solution.status == "approximate"
    assert solution.value == instance.value(solution.ranking)
    assert solution.violations == instance.violations(solution.ranking)
    assert all(broken.count <= 2 * broken.bound for broken in solution.violations)
    assert optimum <= solution.bound <= (instance.delta + 2) * solution.value


def test_both_guarantees_hold_on_abundant_instances():
    short_of_optimum = 0
    for seed in range(150):
        instance = crowded_abundant_instance(seed)
        solution, optimum = solve(instance, "approx"), solve(instance, "milp").value
        assert solution.details["abundant"]
        assert_guarantees(instance, solution, optimum)
        short_of_optimum += solution.value < optimum
    assert short_of_optimum > 10


@pytest.mark.parametrize("weights", ["general", "monge"])
def test_without_abundance_it_keeps_the_guarantees_or_says_unknown(weights):
    unknown = 0
    for seed in range(300):
        document = random_document(
            seed, sides=("upper",), overlap=True, weights=weights, signed=False
        )
        instance, optimum = Instance.from_dict(document), best_value(document)
        solution = solve(instance, "approx")
        if check_abundance(instance):
            assert optimum is not None
            assert solution.status == "approximate"
        if solution.status == "unknown":
            assert "abundance fails at the top" in solution.message
            unknown += 1
        elif instance.items >= instance.positions:
            assert_guarantees(instance, solution, optimum or 0)
    assert unknown > 10


def test_a_count_can_reach_twice_its_bound_under_abundance():
    # Item 0 takes the second position and all of a's room. Phase 2 must put item 1 first.
    groups = [Property("a", [0, 1], upper=[1, 1]), Property("b", [2, 3], upper=[0, 1])]
    instance = Instance.from_matrix([[0, 9], [5, 0], [1, 1], [1, 1]], properties=groups)
    solution = solve(instance, "approx")
    assert (solution.details["abundant"], solution.ranking) == (True, [1, 0])
    assert solution.violations == [Violation("a", "upper", k=2, bound=1, count=2)]


def test_the_papers_abundance_needs_bounds_that_never_fall():
    groups = [Property("a", [0, 3], upper=[0, 1]), Property("b", [1, 2], upper=[1, 0])]
    instance = Instance.from_scores([4, 3, 2, 1], 2, properties=groups)
    assert solve(instance).status == "infeasible"
    assert check_abundance(instance, as_given=True)
    assert check_abundance(instance).k == 1


def test_what_approx_refuses():
    with pytest.raises(NotApplicable, match=r"upper bounds only, but the top 2 needs 1 with a"):
        solve(Instance.from_scores([1, 2], groups="ab", at_least={"a": 0.5}), "approx")
    with pytest.raises(NotApplicable, match=r"not negative, but W\[0\]\[0\] = -1; use prefix"):
        solve(Instance.from_scores([-1, 2]), "approx")
