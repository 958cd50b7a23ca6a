import copy
import json
import random

import pytest

from fairgraph import Instance, Property, check, solve
from fairgraph.certificates import Prices, Pruning, branching, branching_format
from tests.benchmarks.branching_cases import small_document
from tests.certificates.test_checker import assert_refused
from tests.reference import best_value, feasible_rankings, matrix_of, value_of

MATRIX = [[1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0], [0, 1, 0, 1]]
GROUP = Property("g", [0, 1], lower={2: 1}, upper={2: 1})
# The LP is worth 4, and the best ranking 3.
GAP = Instance.from_matrix(MATRIX, properties=[GROUP])
FREE = Prices(1, [0] * 4, {}, {}).to_dict()


def split(name, k, at_most):
    return {"split": {"property": name, "k": k, "at_most": at_most}}


def with_nodes(solution, nodes, **members):
    return solution | {"certificate": {"kind": "branching", "nodes": nodes, **members}}


@pytest.fixture
def solution():
    document = json.loads(json.dumps(solve(GAP).to_dict()))
    assert (document["value"], check(GAP, document).claim) == (3, "optimal")
    assert [next(iter(node)) for node in document["certificate"]["nodes"]] == [
        "split",
        "bound",
        "bound",
    ]
    return document


def test_the_nodes_must_be_one_whole_tree(solution):
    root, first, second = solution["certificate"]["nodes"]
    for nodes in ([], [root], [root, first], [root, second], [root, root, first, second]):
        assert_refused(GAP, with_nodes(solution, nodes), "every split needs two children")
    assert_refused(GAP, with_nodes(solution, [root, first, second, first]), "no child of any split")


def test_a_leaf_holds_only_under_its_own_path(solution):
    root, first, second = solution["certificate"]["nodes"]
    for nodes in ([first], [second], [root, first, first], [root, second, first]):
        assert not check(GAP, with_nodes(solution, nodes)).valid


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"at_most": 0.5}, "whole number"),
        ({"at_most": -1}, "whole number"),
        ({"at_least": 2}, "unknown field"),  # the second child's bound is never the file's to give
        ({"k": 0}, "whole number"),
        ({"k": 5}, "no top 5"),
        ({"property": "h"}, "no top"),
        ({"property": ["g"]}, "must be text"),
    ],
    ids=str,
)
def test_a_split_cannot_leave_a_gap(solution, change, reason):
    solution["certificate"]["nodes"][0]["split"].update(change)
    assert_refused(GAP, solution, reason)


def test_a_split_never_loosens_a_given_bound(solution):

    on_upper = Prices(1, [0] * 4, {"g": {2: 1}}, {"g": {2: 1}}).to_dict()
    crossed = [split("g", 2, 0), {"empty": on_upper}, *solution["certificate"]["nodes"]]
    assert check(GAP, with_nodes(solution, crossed)).claim == "optimal"
    wider = [split("g", 2, 3), *solution["certificate"]["nodes"], {"empty": on_upper}]
    assert check(GAP, with_nodes(solution, wider)).claim == "optimal"
    crossed[0] = split("g", 2, 1)
    assert_refused(GAP, with_nodes(solution, crossed), "node 1 of the certificate leaves room")


def test_a_tree_from_another_instance_is_refused(solution):
    better = copy.deepcopy(MATRIX)
    ranked = set(enumerate(solution["ranking"]))
    for position in range(4):
        for item in range(4):
            better[item][position] += 0 if (position, item) in ranked else 1
    assert_refused(Instance.from_matrix(better, properties=[GROUP]), solution, "leaves room")
    looser = Property("g", [0, 1], lower={2: 0}, upper={2: 2})
    assert_refused(Instance.from_matrix(MATRIX, properties=[looser]), solution, "leaves room")


def test_a_bound_is_rounded_down_only_to_a_step_of_all_the_weights():
    def claim(matrix, price):
        tree = [{"bound": Prices(2, [price], {}, {}).to_dict()}]
        best = with_nodes({"status": "optimal", "ranking": [0]}, tree)
        return check(Instance.from_matrix(matrix), best).claim

    assert claim([[3], [1]], price=7) == "optimal"
    assert claim([[3], [1]], price=8) is None
    assert claim([[3], ["7/2"]], price=7) is None


@pytest.mark.parametrize(
    "leaf",
    [
        {"empty": FREE},  # the sum is 0, and only a negative one proves anything
        {"empty": Pruning(Prices(1, [0] * 4, {}, {}), ["g"], {}).to_dict()},
        {"bound": Prices(1, [-9] * 4, {}, {}).to_dict()},
        {"bound": {"kind": "branching", "nodes": []}},
        {"bound": FREE, "empty": FREE},
        {},
        None,
    ],
)
def test_a_feasible_instance_is_never_proved_infeasible(leaf):
    assert not check(GAP, with_nodes({"status": "infeasible"}, [leaf])).valid


def test_prices_whose_sum_is_0_do_not_prove_infeasibility():
    tight = Prices(1, [0] * 4, {"g": {2: 1}}, {"g": {2: 1}}).to_dict()
    for prices in (FREE, tight):
        assert_refused(GAP, {"status": "infeasible", "certificate": prices}, "do not rule out")


def test_a_pruning_cannot_bound_weights_that_are_not_monge(solution):
    leaf = {"bound": Pruning(Prices(1, [0] * 4, {}, {}), ["g"], {}).to_dict()}
    assert_refused(GAP, with_nodes(solution, [leaf]), "needs Monge weights")


def test_a_set_is_one_more_property(solution):
    root, first, second = solution["certificate"]["nodes"]
    k, at_most = root["split"]["k"], root["split"]["at_most"]
    renamed = copy.deepcopy([split("same", k, at_most), first, second])
    for leaf, side in zip(renamed[1:], ("upper", "lower"), strict=True):
        prices = leaf["bound"][side]
        prices["same"] = {str(k): prices["g"].pop(str(k))}
    same, rest = {"with": ["g"], "without": []}, {"with": [], "without": ["g"]}
    assert check(GAP, with_nodes(solution, renamed, sets={"same": same})).claim == "optimal"
    assert not check(GAP, with_nodes(solution, renamed, sets={"same": rest})).valid
    assert_refused(GAP, with_nodes(solution, renamed, sets={"g": rest}), "are named 'g'")
    unknown = {"same": {"with": ["h"], "without": []}}
    assert_refused(GAP, with_nodes(solution, renamed, sets=unknown), "no property 'h'")


@pytest.mark.parametrize(
    ("splits", "cells", "words"),
    [
        (branching.MAX_DEPTH + 1, branching.MAX_CELLS, "deeper than 1,000"),
        (branching_format.MAX_NODES // 2, branching.MAX_CELLS, "more than 50,000 nodes"),
        (10, 100, "11 leaves are too many"),
    ],
)
def test_a_tree_past_a_limit_is_undecided_with_no_leaf_read(
    solution, monkeypatch, splits, cells, words
):
    monkeypatch.setattr(branching, "MAX_CELLS", cells)
    nodes = [split("g", 1, 0)] * splits + [{"bound": "never read"}] * (splits + 1)
    verdict = check(GAP, with_nodes(solution, nodes))
    assert (verdict.valid, verdict.undecided) == (False, True)
    assert words in verdict.reasons[0]


def damaged(nodes, rng):
    nodes = copy.deepcopy(nodes)
    node = rng.choice(nodes)
    if "split" in node:
        node["split"][rng.choice(["k", "at_most"])] += rng.choice([-1, 1])
    elif rng.random() < 0.3:
        node["empty" if "bound" in node else "bound"] = node.popitem()[1]
    else:
        [prices] = node.values()
        prices["positions"] = [int(price) - rng.randint(0, 3) for price in prices["positions"]]
    return nodes


def test_no_tree_proves_a_false_claim():
    refused = 0
    for seed in range(60):
        document, rng = small_document(seed), random.Random(seed)
        instance, matrix = Instance.from_dict(document), matrix_of(document)
        true = solve(instance, "branching", explain=False).to_dict()
        if true["status"] == "infeasible":
            continue
        best, nodes = best_value(document), true["certificate"]["nodes"]
        claims = [{"status": "infeasible"}]
        worse = [r for r in feasible_rankings(document) if value_of(matrix, r) < best]
        if worse:
            runner_up = max(worse, key=lambda ranking: value_of(matrix, ranking))
            claims.append({"status": "optimal", "ranking": runner_up})
        for claim in claims:
            for tree in (nodes, *(damaged(nodes, rng) for _ in range(5))):
                assert not check(instance, with_nodes(claim, tree)).valid, seed
                refused += 1
    assert refused > 400
