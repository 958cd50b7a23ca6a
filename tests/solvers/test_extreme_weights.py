"""Weights far apart, or close together and large, which doubles cannot tell apart."""

import random
from fractions import Fraction

import numpy as np
import pytest

from fairgraph import METHODS, Instance, NotApplicable, Property, solve
from fairgraph.highs import search
from fairgraph.highs.doubles import HighsReply
from fairgraph.highs.program import Program
from fairgraph.limits import NO_DEADLINE
from fairgraph.solvers import fractional_optimum, unconstrained_ranking
from tests.reference import best_value, random_document


def extreme_document(seed, outliers, **family):
    """Some scores or cells gain ±10^11 to 10^18, each its own or all the same."""
    document, rng = random_document(seed, **family), random.Random(-seed)
    shared = rng.random() < 0.5 and 10 ** rng.randint(11, 18)
    weights = document["weights"]
    for _ in range(outliers):
        row = weights.get("scores") or rng.choice(weights["matrix"])
        huge = shared or 10 ** rng.randint(11, 18)
        row[rng.randrange(len(row))] += rng.choice([-huge, huge, huge])
    return document


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"approx"}))
def test_one_extreme_weight_fools_no_method(method):
    solved = 0
    for seed in range(60):
        family = {"weights": "discount", "sides": [("upper",), ("lower", "upper")][seed % 2]}
        document = extreme_document(seed, 1, overlap=seed % 3 == 0, **family)
        try:
            solution = solve(Instance.from_dict(document), method, explain=False)
        except NotApplicable:
            continue
        best = best_value(document)
        assert (solution.status, solution.value) == (
            "infeasible" if best is None else "optimal",
            best,
        )
        solved += best is not None
    assert solved >= 15


@pytest.mark.parametrize("weights", ["discount", "general", "flat"])
@pytest.mark.parametrize("outliers", [1, 5])
def test_highs_and_the_unconstrained_ranking_at_any_spread(weights, outliers):
    for seed in range(40):
        document = extreme_document(seed, outliers, overlap=True, weights=weights)
        instance, best = Instance.from_dict(document), best_value(document)
        assert solve(instance, "milp", explain=False).value == best, seed
        if best is not None:
            assert fractional_optimum(instance).value >= float(best), seed
            free = best_value(document | {"properties": []})
            assert instance.value(unconstrained_ranking(instance)) == free, seed


def test_the_relaxation_of_disjoint_groups_is_the_optimum_at_any_spread():
    for seed in range(60):
        document = extreme_document(seed, 1 + seed % 3, weights="discount")
        relaxed, best = fractional_optimum(Instance.from_dict(document)), best_value(document)
        assert relaxed is None if best is None else relaxed.value == float(best), seed


def odd_cycles(seed, huge):
    """Two 5-cycles of near-equal huge scores, whose relaxation takes half of each item."""
    rng = random.Random(seed)
    edges = [(first + i, first + (i + 1) % 5) for first in (0, 5) for i in range(5)]
    properties = [Property(str(edge), edge, upper={5: 1}) for edge in edges]
    scores = [huge + rng.randrange(50) for _ in range(10)] + [rng.randrange(50) for _ in range(4)]
    return Instance.from_scores(scores, 5, discount=[9, 7, 4, 2, 1], properties=properties)


@pytest.mark.parametrize("huge", [10**11, 10**18, 10**60])
def test_near_ties_that_the_relaxation_cannot_settle(huge):
    for seed in range(2):
        instance = odd_cycles(seed, huge)
        found, best = solve(instance, "milp"), solve(instance, "dp")
        assert (found.status, found.value) == ("optimal", best.value)
        assert fractional_optimum(instance).value > best.value + huge // 10


def test_a_search_cut_short_claims_only_what_is_proved(monkeypatch):
    instance, ask, replies = odd_cycles(0, 10**18), search.ask_highs, []

    def stop_once_there_is_a_ranking(model, deadline, *, whole):
        if any(reply.values is not None for reply in replies):
            return HighsReply("stopped")
        replies.append(ask(model, deadline, whole=whole))
        return replies[-1]

    monkeypatch.setattr(search, "ask_highs", stop_once_there_is_a_ranking)
    solution = solve(instance, "milp")
    assert solution.status == "approximate"
    assert solution.value <= solve(instance, "dp").value < solution.bound


def test_the_relaxation_keeps_a_small_part_beside_a_huge_one():
    program = Program()
    x = program.variables(0, 1, gain=np.array([-(10**40), 7, 8], dtype=object))
    program.add(program.rows(3, 3), x, 2)
    relaxed = program.relax(NO_DEADLINE)
    assert (relaxed.values.tolist(), relaxed.bound) == ([0, 0.5, 1], Fraction(23, 2))
