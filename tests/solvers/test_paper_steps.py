"""Steps of the paper's methods that a right final answer does not show to be right."""

import logging
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from fairgraph import Instance, NotApplicable, Property
from fairgraph.limits import NO_DEADLINE, LimitReached
from fairgraph.solvers import ranking_network
from fairgraph.solvers.mirror import selection
from fairgraph.solvers.paper.notation import Notation
from fairgraph.solvers.tuned import lp, network

SCORES = Instance.from_scores([9, 7, 4, 1], 3, discount=[5, 3, 2], groups="aabb")


def test_fractional_counts_are_rounded_to_the_best_counts_around_them():
    for seed in range(40):
        rng = random.Random(seed)
        scores, discount = rng.sample(range(30), 12), sorted(rng.sample(range(20), 4))[::-1]
        problem = Notation(Instance.from_scores(scores, 4, discount=discount, groups="abc" * 4))
        # A row for each prefix, and a column for each group: the mean of two rankings' counts.
        one, other = (np.eye(3, dtype=int)[rng.choices(range(3), k=4)].cumsum(0) for _ in "12")
        mean = (one + other) / 2
        values = {}
        for groups in product(range(3), repeat=4):
            counts = np.eye(3, dtype=int)[list(groups)].cumsum(0)
            if (abs(counts - mean) < 1).all():
                items = (problem.Q[g][counts[j, g] - 1] for j, g in enumerate(groups))
                values[counts.tobytes()] = sum(problem.W[i][j] for j, i in enumerate(items, 1))
        noise = rng.choice([-1e-7, 0, 1e-7]) * (mean > 0)
        rounded = lp._whole_counts(problem, mean + noise, NO_DEADLINE)
        assert values[rounded.tobytes()] == max(values.values()), seed


@pytest.mark.parametrize(
    ("rules", "kept"),
    [
        ({}, [[9, 7], []]),
        ({"at_least": {"b": {2: 1}}}, [[9, 7], [4]]),
        ({"at_most": {"a": {2: 1}}}, [[9], [4, 2]]),
        ({"at_most": {"a": {1: 0}, "b": {1: 0}}}, [[9, 7], [4, 2]]),
    ],
)
def test_the_lp_keeps_only_the_items_that_an_optimum_can_need(rules, kept):
    scores = [9, 7, 5, 4, 2, 1]
    problem = Notation(Instance.from_scores(scores, 2, groups="aaabbb", **rules))
    needed = [[scores[problem.item[i]] for i in items] for items in lp._needed(problem)]
    assert sorted(needed, reverse=True) == kept


def test_the_lp_is_called_exact_only_where_no_double_decided():
    too_few = Instance.from_scores([2, 1], groups="ab", at_most={"a": {2: 0}})
    clash = Instance.from_scores([2, 1], groups="ab", at_least={"a": {1: 1}, "b": {1: 1}})
    answers = [(each.status, each.exact) for each in map(lp.solve_lp, (SCORES, too_few, clash))]
    assert answers == [("optimal", False), ("infeasible", True), ("infeasible", False)]


@pytest.mark.parametrize(
    ("scores", "bounds"),
    [([2, 1], {}), ([9, 1], {}), ([1, 1], {"at_most": {"b": {1: 0}}})],
    ids=["one short of the bound", "far short of it", "not feasible"],
)
def test_the_lp_passes_on_no_ranking_that_rounding_spoilt(scores, bounds, monkeypatch):
    instance = Instance.from_scores(scores, discount=[2, 1], groups="ab", **bounds)
    b_first = [int(1 in kind.items) for kind in instance.types]
    monkeypatch.setattr(lp, "_whole_counts", lambda *_: np.array([b_first, [1, 1]]))
    with pytest.raises(LimitReached, match="rounding errors"):
        lp.solve_lp(instance)


def test_the_relaxation_is_in_the_instances_units():
    instance = Instance.from_scores([Fraction(5, 2), 1], discount=[3, 1])
    assert lp.fractional_optimum(instance).value == 8.5


def test_the_network_says_which_edges_are_forced_and_what_m_is():
    group = Property("a", [0, 1], lower=[0, 1])
    instance = Instance.from_scores(["1/2", "3/2"], discount=[3, 1], properties=[group])
    graph, scaled = ranking_network(instance), ranking_network(instance, scaled=True)
    edges = graph.edges(keys=True, data=True)
    assert [(*edge, data["item"]) for *edge, data in edges if data.get("forced")] == [
        ("ρ0,2", "ρ0,1", 0, 1)
    ]
    assert (graph.graph["big_m"], scaled.graph["big_m"]) == (1 + 3 + 2, 12)
    assert [(data["item"], data["weight"]) for data in graph["s"]["ρ0,2"].values()] == [
        (1, 0),
        (0, 0),
    ]
    assert dict(graph.nodes(data="group"))["ρ0,1"] == "a"
    assert [weight for *_, weight in scaled.edges(data="weight")] == [
        2 * data["weight"] for *_, data in edges
    ]


def test_the_limit_on_edges_is_exact(monkeypatch):
    edges = ranking_network(SCORES).number_of_edges()
    monkeypatch.setattr(network, "MAX_EDGES", edges)
    assert ranking_network(SCORES).number_of_edges() == edges
    for limit in range(1, edges):
        monkeypatch.setattr(network, "MAX_EDGES", limit)
        with pytest.raises(NotApplicable, match=f"at most {limit} edges"):
            ranking_network(SCORES)


def test_the_flow_counts_its_augmentations(caplog):
    with caplog.at_level(logging.INFO, "fairgraph.solvers.tuned.network"):
        assert network.solve_flow(SCORES).method == "flow"
    assert caplog.messages == [f"flow: augmentation {k} of 3" for k in (1, 2, 3)]


def test_the_notation_has_the_papers_conventions():
    group = Property("a", [1], lower={1: 1})
    problem = Notation(Instance.from_scores([1, 4], discount=[3, 2], properties=[group]))
    assert (problem.item, problem.W[0]) == ([1, 0], [0, 12, 8, 0])
    assert (problem.L, problem.U[0]) == ([[0], [1], [1]], [0])


def test_nothing_is_selected_if_the_lower_bounds_cannot_be_met():
    def selected(positions, counts):
        at_least = {name: {positions: count} for name, count in counts.items()}
        return selection(
            Notation(Instance.from_scores([3, 2, 1], positions, groups="aab", at_least=at_least))
        )

    assert selected(2, {"b": 1}) == [0, 2]
    assert selected(2, {"b": 2}) == selected(2, {"a": 2, "b": 1}) == selected(4, {}) == []


def test_too_large_an_lp_is_refused_before_any_weight_is_worked_out(monkeypatch):
    monkeypatch.setattr("fairgraph.highs.program.MAX_VARIABLES", 11)
    problem = Notation(SCORES)
    with pytest.raises(LimitReached, match="11 variables"):
        lp.linear_program(problem, [0, 1, 2, 3])
    assert not problem.W
