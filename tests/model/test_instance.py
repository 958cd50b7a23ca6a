import json
import math
import pickle
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairgraph import InputError, Instance, Property, Solution, solve
from fairgraph.model import at_least, at_most, proportional
from tests.reference import random_document


def through_json(document):
    return json.loads(json.dumps(document))


@pytest.mark.parametrize("overlap", [False, True])
def test_instances_and_solutions_survive_json(overlap):
    for seed in range(60):
        instance = Instance.from_dict(random_document(seed, overlap=overlap))
        assert Instance.from_dict(through_json(instance.to_dict())) == instance
        assert pickle.loads(pickle.dumps(instance)) == instance
        solution = solve(instance)
        assert Solution.from_dict(through_json(solution.to_dict())) == solution


@pytest.mark.parametrize("score", [0.1, 2**70 + 1, Fraction(41, 3), 1e-320, -(2**63)])
def test_no_score_is_rounded_on_the_way_through_json(score):
    instance = Instance.from_scores([score, 0], discount=[1, 0])
    assert Instance.from_dict(through_json(instance.to_dict())).weight(0, 0) == Fraction(score)


def test_a_decimal_in_a_document_is_read_as_written():
    document = {"positions": 1, "weights": {"scores": [0.29], "discount": [100]}}
    assert Instance.from_dict(document).weight(0, 0) == 29


def test_shares_are_read_as_written():
    assert [at_least(share, 100)[100] for share in (0.29, "29%", "29/100")] == [29] * 3
    assert list(at_most("25%", 5).values()) == [1, 1, 1, 1, 2]
    assert [bounds[10] for bounds in proportional("1/2", 10, slack=0.2)] == [4, 6]


@pytest.mark.parametrize(
    "scores",
    [
        [2**53, 2**53 + 1],
        ["0.1", "0.10000000000000000001"],
        np.array([2**63, 2**63 + 1], np.uint64),
    ],
)
def test_scores_that_doubles_cannot_tell_apart_keep_their_order(scores):
    assert solve(Instance.from_scores(scores)).ranking == [1, 0]


def test_an_instance_is_not_changed_by_changing_the_array_it_came_from():
    scores = np.array([1.0, 2.0])
    instance = Instance.from_scores(scores)
    scores[0] = 9
    assert solve(instance).ranking == [1, 0]


def test_types_delta_and_q():
    groups = [Property("a", [0, 1, 4]), Property("b", [1, 2, 4]), Property("empty", [])]
    instance = Instance.from_scores(range(5), properties=groups)
    found = {kind.properties: kind.items.tolist() for kind in instance.types}
    assert found == {(): [3], (0,): [0], (0, 1): [1, 4], (1,): [2]}
    assert (instance.delta, instance.q) == (2, 4)


@pytest.mark.parametrize(
    ("metric", "formula"),
    [
        ("dcg", lambda a, i, j, m: a * Fraction(1 / math.log2(1 + j))),
        ("bradley-terry", lambda a, i, j, m: Fraction(math.log(a)) * (m - j)),
        ("footrule", lambda a, i, j, m: (2 * m - i - j) - abs(j - i)),
        ("rho", lambda a, i, j, m: (2 * m - i - j) ** 2 - (j - i) ** 2),
    ],
)
def test_metrics_follow_their_formulas_and_are_monge(metric, formula):
    scores, places = [3, 9, Fraction(1, 2), 7, 7], [4, 1, 5, 2, 3]
    instance = Instance.from_scores(scores, 4, metric=metric)
    expected = [
        [formula(score, place, j, 5) for j in range(1, 5)]
        for score, place in zip(scores, places, strict=True)
    ]
    assert instance.weights.matrix() == expected
    assert Instance.from_dict(through_json(instance.to_dict())).weights.matrix() == expected
    assert Instance.from_matrix(expected).is_monge


@given(st.lists(st.lists(st.integers(-2, 4), min_size=3, max_size=3), min_size=1, max_size=3))
def test_monge_is_detected_up_to_the_order_of_rows(matrix):
    def in_order(rows):
        padded = np.array([[*row, 0] for row in rows])
        return (np.diff(np.diff(padded, axis=1), axis=0) >= 0).all()

    assert Instance.from_matrix(matrix).is_monge == any(map(in_order, permutations(matrix)))


def test_a_monge_failure_names_the_four_cells():
    failure = str(Instance.from_matrix([[4, 1], [5, 4]]).weights.monge_failure)
    assert "W[1][0] = 5, W[1][1] = 4, W[0][0] = 4, W[0][1] = 1" in failure


def test_a_rising_discount_is_not_monge():
    assert not Instance.from_scores([2, 1], discount=[1, 2]).is_monge


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "fairgraph-instance/9"}, "a newer fairgraph may read it"),
        ({"positions": 1.5}, "positions: must be a whole number"),
        ({"positions": True}, "positions: True is not a number"),
        ({"positions": 10**12}, "positions: is past the limit"),
        ({"labels": ["a"]}, "labels: has 1 entries for 2 items"),
        ({"weights": {"scores": [1, None]}}, "scores: entry 1: null is not a number"),
        ({"weights": {"scores": [1.0, math.nan]}}, "entry 1: nan is not a finite number"),
        ({"weights": {"scores": [1, "1e999999999"]}}, "exponent past the limit"),
        ({"weights": {"scores": [1, 2], "discount": [1]}}, "has 1 entries for 2 positions"),
        ({"weights": {"scores": [1, 0], "metric": "bradley-terry"}}, "item 1 has 0"),
        ({"weights": {"scores": [1, 2], "metric": "roh"}}, "did you mean 'rho'"),
        ({"weights": {"matrix": [[1, 2], [3]]}}, "row 1: has 1 entries for 2 positions"),
        ({"properties": [{"name": "a", "items": [2]}]}, "there is no item 2"),
        ({"properties": [{"name": "a", "items": [0, 0]}]}, "item 0 is listed twice"),
        ({"properties": [{"name": "a", "items": []}] * 2}, "2 properties are named 'a'"),
        ({"properties": [{"name": "a", "items": [], "lower": [1]}]}, "lower: has 1 entries"),
        ({"properties": [{"name": "a", "items": [], "upper": {"3": 1}}]}, "bounds the top 3"),
        ({"properties": [{"name": "a", "items": [], "upper": [0, -1]}]}, "the top 2: must be"),
    ],
)
def test_a_bad_document_names_its_field(change, message):
    with pytest.raises(InputError, match=message):
        Instance.from_dict({"positions": 2, "weights": {"scores": [1, 2]}} | change)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"groups": "ab", "at_least": {"c": 0.5}}, "no item is in the group 'c'"),
        ({"groups": "ab", "at_least": {"a": 40}}, "a share lies between 0 and 1"),
        ({"groups": "abc"}, "has 3 labels for 2 items"),
        ({"at_least": {"a": 0.5}}, "need groups"),
        ({"groups": "ab", "slack": 0.1}, "slack needs proportional"),
    ],
)
def test_bad_rules_are_named(options, message):
    with pytest.raises(InputError, match=message):
        Instance.from_scores([1, 2], **options)
