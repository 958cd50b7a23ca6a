import math
import random
from collections import Counter
from fractions import Fraction
from hashlib import sha256, shake_256
from itertools import combinations, permutations

import numpy as np
import pytest

from fairgraph import Instance, Property, check, solve
from fairgraph.limits import Deadline
from fairgraph.solvers.refine.least_violation import least_violation
from fairgraph.solvers.refine.ties import break_ties, lottery_order
from tests.reference import bounds_of, feasible_rankings, matrix_of, random_document, value_of


def violation_of(document, ranking):
    members = {entry["name"]: set(entry["items"]) for entry in document["properties"]}
    total = 0
    for name, side, k, bound in bounds_of(document):
        held = len(members[name].intersection(ranking[:k]))
        total += max(0, bound - held if side == "lower" else held - bound)
    return total


def conflicting_document(seed, overlap):
    """A quarter of the bounds are drawn afresh, with no regard for the rest."""
    document, rng = random_document(seed, overlap=overlap), random.Random(seed)
    for entry in document["properties"]:
        for bounds in (entry["lower"], entry["upper"]):
            for k in range(len(bounds)):
                bounds[k] = rng.randint(0, k + 1) if rng.random() < 0.25 else bounds[k]
    return document


def best_rankings(document):
    """Those of the least violation, and then of the most value."""
    matrix, by_key = matrix_of(document), {}
    for ranking in permutations(range(len(matrix)), document["positions"]):
        key = violation_of(document, ranking), -value_of(matrix, ranking)
        by_key.setdefault(key, []).append(list(ranking))
    return by_key[min(by_key)] if by_key else []


@pytest.mark.parametrize(("overlap", "cases"), [(False, 300), (True, 120)])
def test_the_least_violation_agrees_with_enumeration(overlap, cases):
    statuses = Counter()
    for seed in range(cases):
        document = conflicting_document(seed, overlap)
        instance = Instance.from_dict(document)
        solution = least_violation(instance)
        statuses[solution.status] += 1
        if solution.status == "infeasible":
            assert instance.items < instance.positions
            continue
        assert solution.ranking in best_rankings(document), seed
        total = violation_of(document, solution.ranking)
        assert solution.status == ("approximate" if total else "optimal")
        assert solution.details.get("total_violation", 0) == total
        assert check(instance, solution).violations == (solution.violations or [])
    assert statuses["approximate"] > cases // 3


def test_a_violation_in_the_way_of_a_later_bound_is_spread_the_cheapest_way():
    groups = [Property("a", [0, 1, 2], lower={3: 3}, upper={6: 1})]
    instance = Instance.from_scores([9, 5, 1, 8, 7, 6, 4, 3], 6, properties=groups)
    solution = least_violation(instance)
    assert (solution.ranking, solution.details) == ([0, 3, 1, 4, 5, 6], {"total_violation": 2})


def test_no_time_is_no_claim():
    pairs = [Property(str(p), p, lower={1: 1}) for p in combinations(range(3), 2)]
    solution = least_violation(Instance.from_scores([3, 2, 1], properties=pairs), Deadline.after(0))
    assert (solution.status, solution.ranking) == ("unknown", None)


def standing(ranking, order):
    """As the docs define it."""
    noise = shake_256(b"fairgraph").digest(8 * len(order))
    points = [len(order) - order.index(item) for item in ranking]
    return sum(
        (p + Fraction(int.from_bytes(noise[8 * p - 8 : 8 * p]), 2**96))
        * Fraction(1 / math.log2(1 + j))
        for j, p in enumerate(points, 1)
    )


def tied(document, seed):
    """Give a document few different scores, and return an order of preference and of merit."""
    rng, items = random.Random(seed), len(matrix_of(document))
    scores = [rng.randint(0, 2) for _ in range(items)]
    discount = sorted((rng.randint(1, 4) for _ in range(document["positions"])), reverse=True)
    document["weights"] = {"scores": scores, "discount": discount}
    preferred = rng.sample(range(items), items)
    return np.array(preferred), sorted(preferred, key=lambda item: -scores[item])


@pytest.mark.parametrize("overlap", [False, True])
def test_a_tie_break_agrees_with_enumeration_whichever_optimum_it_starts_from(overlap):
    choices = 0
    for seed in range(150):
        document = random_document(seed, overlap=overlap)
        preferred, order = tied(document, seed)
        instance = Instance.from_dict(document)
        solution = solve(instance, explain=False, certificate=True)
        if solution.ranking is None:
            continue
        best, feasible = best_rankings(document), list(feasible_rankings(document))
        chosen = break_ties(instance, solution, preferred)
        assert chosen.ranking == max(best, key=lambda ranking: standing(ranking, order)), seed
        assert len({standing(ranking, order) for ranking in best}) == len(best)
        assert check(instance, chosen).proved == check(instance, solution).proved
        scores, place = document["weights"]["scores"], {x: j for j, x in enumerate(chosen.ranking)}
        for first, second in combinations(order, 2):
            if scores[first] == scores[second] and place.get(first, 99) > place.get(second, 99):
                swap = {first: second, second: first}
                assert [swap.get(item, item) for item in chosen.ranking] not in feasible
        choices += len(best) > 1
    assert choices > 30


@pytest.mark.parametrize("overlap", [False, True])
def test_a_tie_break_among_the_rankings_of_least_violation(overlap):
    # With overlapping groups, the last three need the integer program.
    for seed in [*range(40), 1121, 1172, 1213]:
        document = conflicting_document(seed, overlap)
        preferred, order = tied(document, seed)
        instance = Instance.from_dict(document)
        if best := best_rankings(document):
            chosen = least_violation(instance, preferred=preferred)
            assert chosen.ranking == max(best, key=lambda ranking: standing(ranking, order)), seed
            assert check(instance, chosen).violations == (chosen.violations or [])


def test_a_tie_break_never_buys_standing_with_a_sliver_of_value():
    sliver = Fraction(1, 10**40)
    groups = [Property("x", [0, 1], upper={2: 1}), Property("y", [0, 2], upper={2: 1})]
    scores = [4, 3, 3 - sliver, 2, *[-100] * 3]
    instance = Instance.from_scores(scores, 2, discount=[1, 1], properties=groups)
    assert break_ties(instance, solve(instance), np.arange(7)).ranking == [0, 3]


def test_the_lottery_is_the_order_of_the_digests():
    digests = [sha256(f"seed:{ticket}".encode()).hexdigest() for ticket in range(2, 2000)]
    drawn = lottery_order("seed", range(2, 2000))
    assert [digests[index] for index in drawn] == sorted(digests)


def test_at_a_limit_the_least_violation_claims_only_what_it_has(monkeypatch):
    pairs = [Property(f"{a}{b}", [a, b], {2: 1}, {2: 1}) for a, b in [(0, 1), (1, 2), (0, 2)]]
    instance = Instance.from_scores([5, 4, 3, 2, 1], 3, properties=pairs)
    least, outcomes = least_violation(instance).details["total_violation"], set()
    for looks in [*range(0, 60, 3), 10**6]:
        left = iter(range(1000 + looks, 1000, -1))
        monkeypatch.setattr(Deadline, "remaining", property(lambda _, left=left: next(left, 0)))
        solution = least_violation(instance, Deadline.after(1000))
        if solution.ranking is None:
            assert solution.message == "the time limit passed before there was a ranking"
        elif solution.details.get("violation_minimal", True):
            assert solution.details["total_violation"] == least
        outcomes.add((solution.status, solution.details.get("value_maximal")))
    assert outcomes == {("unknown", None), ("approximate", False), ("approximate", None)}
