import copy
import random
from fractions import Fraction

import pytest

from fairgraph import Instance, check, solve
from fairgraph.certificates import Prices, price_bound
from tests.reference import (
    best_value,
    bounds_of,
    feasible_rankings,
    matrix_of,
    random_document,
    value_of,
)

DOCUMENT = {
    "positions": 3,
    "weights": {"scores": [4, 9, 7, 1, 8], "discount": [5, 3, 2]},
    "properties": [
        {"name": "f", "items": [0, 3], "lower": [0, 1, 1]},
        {"name": "m", "items": [1, 4], "upper": {"3": 1}},
    ],
}
INSTANCE = Instance.from_dict(DOCUMENT)


@pytest.fixture
def solution():
    document = solve(INSTANCE).to_dict()
    assert (document["ranking"], document["value"]) == ([1, 0, 2], 71)
    assert check(INSTANCE, document).proved
    return document


def assert_refused(instance, solution, reason):
    verdict = check(instance, solution)
    assert (verdict.valid, verdict.proved) == (False, False)
    assert reason in " ".join(verdict.reasons)


@pytest.mark.parametrize(
    ("forgery", "reason"),
    [
        ({"ranking": [1, 4, 2], "value": 83}, "the top 2 needs 1 with f"),
        ({"ranking": [1, 3, 2], "value": 62}, "leaves room for a ranking worth 71"),
        ({"ranking": [1, 3, 2]}, "worth 62, not 71"),
        ({"ranking": [1, 0, 0]}, "item 0 twice"),
        ({"ranking": [1, 0]}, "2 items for 3 positions"),
        ({"ranking": [1, 0, -3]}, "count from 0"),
        ({"ranking": None}, "has no ranking"),
        ({"value": 72}, "worth 71, not 72"),
        ({"value": 71.000000001}, "worth 71, not 71.000000001"),
        ({"value": 71.0, "exact_value": f"{71 * 10**30 + 1}/{10**30}"}, "the ranking is worth 71"),
        ({"status": "infeasible", "ranking": None, "value": None}, "do not rule out"),
        ({"status": "infeasible"}, "yet gives a ranking"),
        ({"status": "approximate", "bound": 70}, "more than the stated bound"),
        ({"certificate": {}}, "does not fit"),
        ({"certificate": "trust me"}, "does not fit"),
    ],
)
def test_a_forged_claim_is_refused(solution, forgery, reason):
    assert_refused(INSTANCE, solution | forgery, reason)


@pytest.mark.parametrize(
    ("forgery", "reason"),
    [
        ({"positions": [0, 0, 0]}, "leaves room"),
        ({"positions": [1, 1]}, "prices 2 of 3 positions"),
        ({"positions": [0.5, 1, 1]}, "not an integer"),
        ({"lower": {}}, "leaves room"),
        ({"upper": {}}, "leaves room"),
        ({"upper": {"m": {"3": -5}}}, "does not fit"),
        ({"upper": {"f": {"1": 5}}}, "no upper bound on 'f' at 1"),
        ({"lower": {"nobody": {"1": 5}}}, "no lower bound on 'nobody'"),
        ({"scale": 0}, "scale"),
        ({"scale": -1}, "scale"),
        ({"scale": 1000}, "leaves room"),
    ],
)
def test_forged_prices_are_refused(solution, forgery, reason):
    solution["certificate"] |= forgery
    assert_refused(INSTANCE, solution, reason)


@pytest.mark.parametrize(
    ("group", "change", "reason"),
    [
        (0, {"lower": [0, 0, 1]}, "leaves room"),
        (0, {"lower": [1, 1, 1]}, "the top 1 needs 1 with f"),
        (0, {"lower": None}, "no lower bound on 'f'"),
        (0, {"items": [0, 2, 3]}, "leaves room"),
        (1, {"upper": {"3": 2}}, "leaves room"),
    ],
)
def test_a_proof_does_not_carry_over_to_other_bounds(solution, group, change, reason):
    document = copy.deepcopy(DOCUMENT)
    document["properties"][group] |= change
    assert_refused(Instance.from_dict(document), solution, reason)


def test_a_forged_conflict_is_refused():
    instance = Instance.from_scores([2, 1], groups="ab", at_least={"a": {1: 1}, "b": {1: 1}})
    solution = solve(instance).to_dict()
    assert check(instance, solution).proved
    first, second = solution["conflict"]
    assert_refused(instance, solution | {"conflict": [first]}, "the conflict leaves out")
    assert_refused(instance, solution | {"conflict": [first, second | {"bound": 2}]}, "does not")
    assert_refused(instance, solution | {"conflict": [], "certificate": None}, "is empty")


def test_a_claim_with_no_certificate_is_valid_but_not_proved():
    verdict = check(INSTANCE, {"status": "optimal", "ranking": [1, 3, 2], "value": 62})
    assert (verdict.valid, verdict.proved) == (True, False)


def test_no_worse_ranking_can_borrow_the_certificate():
    refused = 0
    for seed in range(80):
        document = random_document(seed)
        instance, matrix = Instance.from_dict(document), matrix_of(document)
        solution = solve(instance)
        for ranking in list(feasible_rankings(document))[:6]:
            value = value_of(matrix, ranking)
            borrowed = solution.to_dict() | {"ranking": ranking, "value": int(value)}
            assert check(instance, borrowed).proved == (value == solution.value)
            refused += value < solution.value
    assert refused > 50


@pytest.mark.parametrize("weights", ["monge", "discount", "general"])
def test_any_prices_give_the_plain_sum_and_it_bounds_the_optimum(weights):
    for seed in range(100):
        rng, document = random.Random(seed), random_document(seed, overlap=True, weights=weights)
        members = {entry["name"]: entry["items"] for entry in document["properties"]}
        at = [rng.randint(-9, 60) for _ in range(document["positions"])]
        priced, sides = [], {"lower": {}, "upper": {}}
        for name, side, k, bound in bounds_of(document):
            price = sides[side].setdefault(name, {})[k] = rng.randint(0, 9)
            priced.append(
                (members[name], k, bound, Fraction(price if side == "upper" else -price, 2))
            )
        expected = Fraction(sum(at), 2) + sum(bound * y for _, _, bound, y in priced)
        for item, row in enumerate(matrix_of(document)):
            surpluses = [
                weight - Fraction(at[j], 2) - sum(y for g, k, _, y in priced if item in g and j < k)
                for j, weight in enumerate(row)
            ]
            expected += max(0, *surpluses)
        assert price_bound(Instance.from_dict(document), Prices(2, at, **sides)) == expected
        best = best_value(document)
        assert best is None or best <= expected


def test_the_search_for_each_surplus_finds_what_reading_every_cell_does():
    """On Monge weights the checker skips most cells, and only a long ranking shows a wrong skip."""
    for seed in range(20):
        rng = random.Random(seed)
        steps = list(zip(*(sorted(rng.sample(range(100), 14)) for _ in range(12)), strict=True))
        matrix = [[sum(row[j:]) for j in range(12)] for row in steps]
        # Near these prices each item does best at a position of its own.
        prices = [sum(steps[-1 - k][k] for k in range(j, 12)) for j in range(12)]
        prices = [price - rng.randint(0, 30) for price in prices]
        surpluses = [max(0, *(w - v for w, v in zip(row, prices, strict=True))) for row in matrix]
        instance = Instance.from_matrix(matrix)
        assert instance.is_monge
        assert price_bound(instance, Prices(1, prices, {}, {})) == sum(prices) + sum(surpluses)
