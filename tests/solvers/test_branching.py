import logging
import re
from collections import Counter

import numpy as np
import pytest

from fairgraph import Instance, Property, check, solve
from fairgraph.certificates import pruning
from fairgraph.limits import Deadline
from fairgraph.solvers.branching import tree
from fairgraph.solvers.refine.ties import break_ties
from fairgraph.solvers.states.pruned import search
from tests.benchmarks.branching import leaves
from tests.benchmarks.branching_cases import random_matrix, small_document, ten_levels
from tests.reference import random_document, validate
from tests.solvers.test_pruned import table

TRIANGLE = [Property(f"{a}{b}", [a, b], upper={2: 1}) for a, b in [(0, 1), (1, 2), (0, 2)]]


@pytest.fixture
def only_trees(monkeypatch):
    """Leave `pruned-dp` no states, so that prices alone must close every leaf."""
    monkeypatch.setattr(pruning, "MAX_STATES", 0)
    monkeypatch.setattr(search, "_SMALL", 0)


@pytest.fixture
def looks_at_the_clock(monkeypatch):
    """Call it with a number, and the time is up after that many looks."""

    def allow(looks):
        left = iter(range(looks, 0, -1))
        monkeypatch.setattr(
            Deadline,
            "remaining",
            property(lambda d: d.moment if d == Deadline() else next(left, 0)),
        )

    return allow


def test_auto_proves_what_enumeration_finds_for_any_weights():
    tally = Counter()
    for seed in range(80):
        document = small_document(seed)
        solution = solve(Instance.from_dict(document))
        validate(document, solution)
        assert solution.certificate is not None
        tally[solution.status] += 1
        tally["split"] += leaves(solution) > 1
    assert min(tally.values()) >= 4


def test_an_infeasible_instance_with_a_feasible_lp_takes_a_tree():
    halves = [Property(g.name, g.items, lower={2: 1}, upper={2: 1}) for g in TRIANGLE]
    instance = Instance.from_matrix([[4, 1], [5, 4], [0, 9], [1, 1]], properties=halves)
    solution = solve(instance, explain=False)
    assert (solution.method, check(instance, solution).claim) == ("branching", "infeasible")
    assert leaves(solution) > 1


def test_milp_agrees_and_can_borrow_the_certificate():
    instance = random_matrix(2, 4, items=40, top=10)
    borrowed = solve(instance, "milp", certificate=True)
    assert (borrowed.method, borrowed.value) == ("milp", solve(instance).value)
    assert check(instance, borrowed).claim == "optimal"


@pytest.mark.usefixtures("only_trees")
def test_trees_on_counts_agree_with_enumeration():
    for seed in range(80):
        document = random_document(seed, overlap=True)
        solution = solve(Instance.from_dict(document), "pruned-dp")
        if solution.status != "infeasible":  # a small conflict's own proof takes states
            validate(document, solution)
            assert solution.certificate is not None


@pytest.mark.parametrize(
    "shape", [{}, {"levels": 3}, {"matrix": True}, {"outlier": 10**24}], ids=str
)
def test_trees_on_counts_agree_with_the_unpruned_program(shape, request):
    instances = [table(seed, 12, (2, 2, 2), **shape) for seed in range(8)]
    values = [solve(instance, "dp").value for instance in instances]
    request.getfixturevalue("only_trees")
    solutions = [solve(instance, "pruned-dp") for instance in instances]
    assert [solution.value for solution in solutions] == values
    assert all(check(*pair).proved for pair in zip(instances, solutions, strict=True))
    assert max(map(leaves, solutions)) > 1


def test_a_gap_on_heavy_ties_is_closed_by_a_small_tree():
    instance = ten_levels(4)
    solution = solve(instance)
    assert (f"{solution.value:.9f}", check(instance, solution).claim) == (
        "493.821707723",
        "optimal",
    )
    assert 1 < leaves(solution) < 20


def test_ties_are_broken_alike_from_a_tree(request):
    instance = table(6, 30, (2, 2, 3))
    preferred = np.arange(instance.items)[::-1]
    expected = break_ties(instance, solve(instance), preferred).ranking
    request.getfixturevalue("only_trees")
    by_tree = solve(instance)
    assert by_tree.certificate["kind"] == "branching"
    assert break_ties(instance, by_tree, preferred).ranking == expected


def test_at_its_size_limit_it_proves_a_bound(monkeypatch):
    instance = random_matrix(0, 5, items=40, top=10)
    best = solve(instance).value
    monkeypatch.setattr(tree, "MAX_PRICES", 2 * 10 * 6)
    cut = solve(instance)
    assert (cut.status, leaves(cut), check(instance, cut).claim) == ("approximate", 2, "bound")
    assert cut.value <= best <= cut.bound
    assert "size limit" in cut.message


def test_wherever_the_time_runs_out_the_answer_is_true(looks_at_the_clock):
    instance, statuses = random_matrix(0, 5, items=40, top=10), set()
    best = solve(instance).value
    for looks in (0, 3, 10, 30, 60, 100, 10**6):
        looks_at_the_clock(looks)
        solution = solve(instance, time_limit=1)
        statuses.add(solution.status)
        claim = {"approximate": "bound", "optimal": "optimal"}.get(solution.status)
        assert check(instance, solution).claim == claim
        assert claim != "bound" or solution.value <= best <= solution.bound
    assert statuses == {"unknown", "approximate", "optimal"}


def test_auto_uses_all_its_time_on_one_method_and_then_names_rounded(monkeypatch):
    instance, ticks = table(6, 30, (2, 2, 3)), iter(range(10**9))
    monkeypatch.setattr("fairgraph.limits.time.monotonic", lambda: next(ticks))
    started = next(ticks)
    assert solve(instance, time_limit=10**8).status == "optimal"
    needed = next(ticks) - started
    assert check(instance, solve(instance, time_limit=needed + 5)).claim == "optimal"
    cut = solve(instance, time_limit=needed * 2 // 3)
    assert (cut.method, cut.violations) == ("pruned-dp", [])
    assert "the method rounded" in cut.message


def test_progress_has_the_best_value_the_bound_and_the_gap(caplog):
    instance = random_matrix(0, 5, items=40, top=10)
    with caplog.at_level(logging.INFO, "fairgraph"):
        optimum = solve(instance).value
    shown = re.findall(r"best (\d+), bound (\d+), gap [\d.]+%", caplog.text)
    assert len(shown) > 2
    assert all(int(best) <= optimum for best, _ in shown)
    assert int(shown[0][1]) > optimum == int(shown[-1][0])
