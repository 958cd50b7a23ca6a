"""Each algorithm as the paper states it gives the very ranking that its tuned twin gives."""

import random
from collections import Counter

import pytest

from fairgraph import Instance, Property, solve
from fairgraph.solvers.mirror import mirrored_greedy
from fairgraph.solvers.paper import approx, dp, greedy, lp, network
from fairgraph.solvers.paper.notation import Notation
from tests.reference import best_value, matrix_of, random_document, value_of

by_approx, by_dp, by_greedy = approx.solve, dp.solve, greedy.solve
by_lp, by_network = lp.solve, network.solve


def by_mirrored_greedy(instance):
    problem = Notation(instance)
    return problem.ranking(mirrored_greedy(problem))


def larger_instance(seed, sides, overlap=False, **_):
    """Too large to enumerate, with many ties, and bounds near those of a planted ranking."""
    rng = random.Random(seed)
    items, n = rng.randint(14, 30), rng.randint(6, 14)
    planted, labels = rng.sample(range(items), n), rng.choices(range(4), k=items)
    properties = []
    for g in range(3):
        members = {i for i in range(items) if (rng.random() < 0.4 if overlap else labels[i] == g)}
        held = {k: len(members & set(planted[:k])) for k in range(1, n + 1) if rng.random() < 0.5}
        properties.append(Property(f"g{g}", sorted(members), **dict.fromkeys(sides, held)))
    scores, discount = rng.choices(range(6), k=items), sorted(rng.choices(range(9), k=n))
    return Instance.from_scores(scores, n, discount=discount[::-1], properties=properties)


CAPS = {"sides": ["upper"], "overlap": True, "signed": False}


@pytest.mark.parametrize(
    ("plain", "method", "family"),
    [
        (by_greedy, "greedy", {"sides": ["upper"]}),
        (by_mirrored_greedy, "greedy", {"sides": ["lower"]}),
        (by_dp, "dp", {"sides": ["lower", "upper"]}),
        (by_dp, "dp", {"sides": ["lower", "upper"], "overlap": True}),
        (by_network, "flow", {"sides": ["lower", "upper"]}),
        (by_approx, "approx", CAPS),
        (by_approx, "approx", CAPS | {"weights": "general"}),
    ],
)
def test_the_twins_agree(plain, method, family):
    small = [Instance.from_dict(random_document(seed, **family)) for seed in range(200)]
    complete = Counter()
    for instance in small + [larger_instance(seed, **family) for seed in range(15)]:
        expected = plain(instance)
        complete[expected is not None] += 1
        assert solve(instance, method, explain=False).ranking == expected, instance.to_dict()
    assert min(complete[True], complete[False]) > 10


def test_the_perturbed_lp_is_integral_and_worth_as_much_as_its_twin():
    """The two may break ties differently, so only their values are compared."""
    sides = ["lower", "upper"]
    small = [Instance.from_dict(random_document(seed, sides=sides)) for seed in range(60)]
    for instance in small + [larger_instance(seed, sides) for seed in range(15)]:
        ranking, twin = by_lp(instance), solve(instance, "lp", explain=False)
        assert (ranking is None) == (twin.ranking is None)
        if ranking is not None:
            assert (instance.value(ranking), instance.violations(ranking)) == (twin.value, [])


@pytest.mark.parametrize("plain", [by_approx, by_dp, by_greedy, by_lp, by_network])
def test_too_few_items_give_no_ranking(plain):
    assert plain(Instance.from_scores([2, 1], 3)) is None


@pytest.mark.parametrize(
    ("plain", "family"),
    [
        (by_greedy, {"sides": ["upper"]}),
        (by_mirrored_greedy, {"sides": ["lower"]}),
        (by_dp, {"overlap": True}),
        (by_lp, {}),
    ],
)
def test_one_extreme_weight_hides_no_other(plain, family):
    for seed in range(60):
        document = random_document(seed, weights="discount", **family)
        document["weights"]["scores"][0] = (-1) ** seed * 10 ** (11 + seed % 8)
        ranking = plain(Instance.from_dict(document))
        value = None if ranking is None else value_of(matrix_of(document), ranking)
        assert value == best_value(document), seed
