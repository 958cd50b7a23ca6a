import copy
import json
import random
from collections import Counter
from dataclasses import replace
from itertools import islice

import pytest

from fairgraph import InputError, Instance, Property, check, solve
from fairgraph.certificates import Prices, Pruning, pruning
from tests.certificates.test_checker import assert_refused
from tests.reference import (
    best_value,
    bounds_of,
    feasible_rankings,
    matrix_of,
    random_document,
    value_of,
)
from tests.solvers.test_pruned import table

DOCUMENT = {
    "positions": 4,
    "weights": {"scores": [12, 11, 10, 9, 7, 6, 3, 2], "discount": [4, 3, 2, 1]},
    "properties": [
        {"name": "senior", "items": [0, 1, 2, 4], "upper": [1, 1, 2, 2]},
        {"name": "local", "items": [0, 2, 3, 5], "upper": [1, 1, 2, 2]},
    ],
}
INSTANCE = Instance.from_dict(DOCUMENT)


@pytest.fixture
def solution():
    document = solve(INSTANCE).to_dict()
    assert (document["certificate"]["kind"], check(INSTANCE, document).claim) == (
        "pruning",
        "optimal",
    )
    return document


def test_any_prices_prove_just_the_true_claims(monkeypatch):
    """The search is exhaustive, so random prices neither prove too much nor too little."""
    verdicts = Counter()
    for seed in range(250):
        rng, document = random.Random(seed), random_document(seed, overlap=True)
        instance, n, best = (
            Instance.from_dict(document),
            document["positions"],
            best_value(document),
        )
        monkeypatch.setattr(pruning, "_NARROW", rng.choice([1, 2, 256]))
        top, sides = rng.choice([0, 3, 200]), {"lower": {}, "upper": {}}
        for name, side, k, _ in bounds_of(document):
            sides[side].setdefault(name, {})[k] = rng.randint(0, top)
        names = [group.name for group in instance.properties]
        types = {
            frozenset(names[g] for g in kind.properties): {
                k + 1: rng.randint(0, top) for k in range(n)
            }
            for kind in instance.types
        }
        prices = Prices(rng.randint(1, 6), [rng.randint(-top, 4 * top) for _ in range(n)], **sides)
        proof = {"certificate": Pruning(prices, names, types).to_dict()}
        assert check(instance, proof | {"status": "infeasible"}).proved == (best is None), seed
        for ranking in islice(feasible_rankings(document), 4):
            is_best = value_of(matrix_of(document), ranking) == best
            claim = proof | {"status": "optimal", "ranking": ranking}
            assert check(instance, claim).proved == is_best, seed
            for bound, holds in ((best, True), (f"{1000 * best - 1}/1000", False)):
                assert (
                    check(instance, claim | {"status": "approximate", "bound": bound}).proved
                    == holds
                )
            verdicts[is_best] += 1
    assert min(verdicts.values()) > 100


@pytest.mark.parametrize(
    ("forgery", "reason"),
    [
        ({"ranking": [1, 3, 0, 7], "value": 97}, "leaves room for a ranking that is worth more"),
        ({"status": "infeasible", "ranking": None, "value": None}, "leaves room for a ranking"),
        (
            {"status": "approximate", "ranking": [6, 7, 0, 1], "value": 53, "bound": 97},
            "leaves room",
        ),
        ({"status": "unknown"}, "no claim"),
    ],
)
def test_a_forged_claim_is_refused(solution, forgery, reason):
    assert_refused(INSTANCE, solution | forgery, reason)


@pytest.mark.parametrize(
    ("forgery", "reason"),
    [
        ({"positions": [1, 1, 1]}, "prices 3 of 4 positions"),
        ({"upper": {"local": {"2": -1}}}, "0 or more"),
        ({"lower": {"local": {"2": 1}}}, "no lower bound on 'local'"),
        ({"types": [{"properties": ["local"], "prices": {"2": -1}}]}, "0 or more"),
        ({"types": [{"properties": ["local"], "prices": {"5": 1}}]}, "on no prefix"),
        ({"types": [{"properties": ["local"], "prices": {"9" * 18: 1}}]}, "on no prefix"),
        ({"types": [{"properties": ["tall"], "prices": {}}]}, "no item has"),
        ({"types": [{"properties": [], "prices": {}}] * 2}, "one type twice"),
        ({"types": [{"properties": [[]], "prices": {}}]}, "list of names"),
        ({"properties": ["senior"], "upper": {}, "types": []}, "leaves room"),
        ({"properties": ["senior", "tall"]}, "no property 'tall'"),
        ({"scale": 0}, "scale"),
        ({"scale": "1" * 3_000_000}, "past the limit"),
        ({"kind": ["pruning"]}, "expected 'prices', 'pruning' or 'branching'"),
    ],
)
def test_forged_prices_are_refused(solution, forgery, reason):
    solution["certificate"] |= forgery
    assert_refused(INSTANCE, solution, reason)


def test_a_worse_ranking_is_refuted_though_it_leaves_too_many_states(monkeypatch):
    instance = table(0, 40, (2, 2, 2))
    best = solve(instance)
    ranking, kinds = list(best.ranking), instance.type_of[best.ranking].tolist()
    last = len(kinds) - 1 - kinds[::-1].index(kinds[0])
    ranking[0], ranking[last] = ranking[last], ranking[0]
    monkeypatch.setattr(pruning, "MAX_STATES", 11_000)
    assert_refused(instance, replace(best, ranking=ranking, value=None), "leaves room")


def test_a_proof_does_not_carry_over_to_a_looser_instance(solution):
    document = copy.deepcopy(DOCUMENT)
    document["properties"][0]["upper"] = [1, 2, 3, 3]
    assert_refused(Instance.from_dict(document), solution, "leaves room")


def test_weights_that_are_not_monge_are_refused():
    """Best first, the two items are worth 7, but the other way round they are worth 9."""
    instance = Instance.from_matrix([[5, 5], [4, 2]])
    proof = Pruning(Prices(1, [0, 0], {}, {}), [], {}).to_dict()
    claim = {"status": "optimal", "ranking": [0, 1], "certificate": proof}
    assert_refused(instance, claim, "needs Monge weights")
    for weights in (instance.weights, Instance.from_scores([2, 1], discount=[1, 3]).weights):
        vars(weights)["monge_failure"] = None  # were the model's test wrong
        assert_refused(Instance(weights), claim, "a worse item has more marginal weight")


def test_prices_built_in_python_are_tested_too():
    with pytest.raises(InputError, match="scale"):
        Prices(-1, [5], {}, {})
    early = Pruning(Prices(1, [0], {}, {}), [], {frozenset(): {-1: 50}})
    with pytest.raises(InputError, match="on no prefix"):
        pruning.rules_out(Instance.from_scores([4, 9], 1), early, 4)


def test_the_certificate_must_prove_the_conflict_that_is_named():
    triangle = [Property(f"{a}{b}", [a, b], upper={2: 1}) for a, b in [(0, 1), (1, 2), (0, 2)]]
    instance = Instance.from_scores([3, 2, 1], 2, properties=triangle)
    solution = solve(instance).to_dict()
    assert check(instance, solution).claim == "infeasible"
    assert not check(instance, solution | {"conflict": solution["conflict"][:2]})


def test_past_its_limit_the_checker_is_undecided(solution, run, tmp_path, monkeypatch):
    solution["certificate"] |= {"positions": [0] * 4, "upper": {}, "types": []}
    assert check(INSTANCE, solution).proved
    monkeypatch.setattr(pruning, "MAX_STATES", 3)
    verdict = check(INSTANCE, solution)
    assert (verdict.undecided, verdict.valid, verdict.claim) == (True, False, None)
    INSTANCE.save(tmp_path / "instance.json")
    result = run("check", tmp_path / "instance.json", "-", stdin=json.dumps(solution))
    assert (result.exit_code, result.stdout.split(":")[0]) == (3, "Undecided")
