import logging
import os
import signal
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from fairgraph import METHODS, InputError, Instance, NotApplicable, Property, check, solve
from fairgraph.limits import Deadline, LimitReached
from fairgraph.solvers import fractional_optimum, unconstrained_ranking
from fairgraph.solvers.infeasible import conflicts
from fairgraph.solvers.states import lattice
from fairgraph.solvers.tuned.dp import solve_dp
from tests.reference import best_value, random_document

TRIANGLE = [Property(f"{a}{b}", [a, b], upper={2: 1}) for a, b in [(0, 1), (1, 2), (0, 2)]]


@pytest.mark.parametrize("method", ["prefix", "flow", "flow-igraph", "greedy", "lp"])
def test_a_refusal_names_the_assumption_the_place_and_a_method(method):
    overlapping = Instance.from_scores([3, 2, 1], 2, properties=TRIANGLE)
    with pytest.raises(NotApplicable, match=r"disjoint groups, but item \d is in both.*use auto"):
        solve(overlapping, method)
    with pytest.raises(NotApplicable, match=r"Monge weights, but .*W\[1\]\[0\] = 5.*use auto"):
        solve(Instance.from_matrix([[4, 1], [5, 4]]), method)


@pytest.mark.parametrize("method", METHODS)
def test_more_positions_than_items_is_an_answer(method):
    instance = Instance.from_scores([1, 2], 3)
    solution = solve(instance, method)
    assert (solution.status, solution.conflict) == ("infeasible", [])
    assert solution.message == "there are 3 positions to fill, but only 2 items"
    assert check(instance, solution).proved


def test_both_bounds_defeat_the_greedy_rule_but_not_the_solvers():
    groups = [Property("best", [0], upper={1: 0}), Property("worst", [2], lower={2: 1})]
    instance = Instance.from_scores([100, 2, 1], discount=[3, 2, 1], properties=groups)
    assert (solve(instance).ranking, solve(instance).value) == ([2, 0, 1], 205)


def test_bad_arguments():
    with pytest.raises(InputError, match="takes an Instance"):
        solve({"positions": 1})
    with pytest.raises(InputError, match="time limit"):
        solve(Instance.from_scores([1]), time_limit=float("nan"))


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        (
            {"at_least": {"a": {10: 6}, "b": {10: 6}}},
            "the top 10 needs 6 with a and 6 with b",
        ),
        ({"at_least": {"c": {4: 2}}}, "the top 4 needs 2 with c, but the table has 1"),
        (
            {"at_most": {"a": {5: 2}, "b": {5: 1}}},
            "the top 5 allows at most 2 with a and 1 with b, but the table has 1 other item",
        ),
    ],
)
def test_conflicts_in_words(rules, words):
    instance = Instance.from_scores(range(15), 10, groups="ab" * 7 + "c", **rules)
    assert solve(instance).message == words


def test_a_limit_on_minimising_is_owned_up_to(monkeypatch):
    monkeypatch.setattr(conflicts, "DEFAULT_SECONDS", 0)
    extra = Property("extra", [0, 1, 2], lower={1: 1})
    solution = solve(Instance.from_scores([3, 2, 1], 2, properties=[*TRIANGLE, extra]))
    assert (solution.status, solution.conflict_minimal) == ("infeasible", False)
    assert "a limit cut the search short" in solution.message


def test_dp_stops_at_its_limit_on_states():
    instance = Instance.from_scores(range(60), 30, groups=list(range(3)) * 20)
    with pytest.raises(LimitReached, match="size limit"):
        solve_dp(instance, max_states=1000)


def test_dp_past_its_limit_is_unknown(monkeypatch):
    monkeypatch.setattr(lattice, "_MAX_LAYER_CELLS", 100)
    solution = solve(Instance.from_scores(range(60), 30, groups=list(range(3)) * 20), "dp")
    assert (solution.status, solution.ranking) == ("unknown", None)
    assert "try auto or milp" in solution.message


def hard_packing():
    """The heaviest 25 items that are independent in a random graph, with fillers."""
    rng = np.random.default_rng(0)
    edges = np.argwhere(np.triu(rng.random((300, 300)) < 0.1, 1)).tolist()
    properties = [Property(str(edge), edge, upper={60: 1}) for edge in edges]
    scores = [*rng.integers(100, 110, 300).tolist(), *[0] * 60]
    return Instance.from_scores(scores, 60, discount=[1] * 60, properties=properties)


def test_at_the_time_limit_milp_gives_its_best_with_a_bound_or_unknown():
    instance = hard_packing()
    assert solve(instance, "milp", time_limit=0).status == "unknown"
    solution = solve(instance, "milp", time_limit=2)
    assert solution.status in ("approximate", "unknown")
    assert solution.ranking is None or solution.value < solution.bound
    assert check(instance, solution).valid


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_ends_highs(tmp_path):
    import pty

    hard_packing().save(tmp_path / "hard.json")
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "fairgraph", "solve", "--method", "milp", "hard.json"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(command, cwd=tmp_path, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        try:
            while shown.count(b"HiGHS is searching") < 3:
                shown += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=60) == 130
        finally:
            process.kill()
            os.close(screen)


def test_solvers_report_their_stages_through_logging(caplog):
    with caplog.at_level(logging.INFO, "fairgraph"):
        solve(Instance.from_scores([2, 1]), "flow")
    assert caplog.messages[-1] == "flow: augmentation 2 of 2"


def test_the_relaxation_has_a_gap_only_with_overlapping_groups():
    instance = Instance.from_scores([1, 1, 1, 0], 2, discount=[1, 1], properties=TRIANGLE)
    assert (solve(instance).value, fractional_optimum(instance).value) == (1, pytest.approx(1.5))
    for seed in range(60):
        document = random_document(seed)
        relaxed, best = fractional_optimum(Instance.from_dict(document)), best_value(document)
        assert relaxed is None if best is None else relaxed.value == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("weights", ["general", "monge"])
@pytest.mark.parametrize("offset", [0, 2**70], ids=["small", "past doubles"])
def test_the_unconstrained_optimum(weights, offset):
    for seed in range(80):
        document = random_document(seed, weights=weights) | {"properties": []}
        matrix = document["weights"]["matrix"]
        document["weights"] = {"matrix": [[cell + offset for cell in row] for row in matrix]}
        instance = Instance.from_dict(document)
        if instance.items >= instance.positions:
            assert instance.value(unconstrained_ranking(instance)) == best_value(document)


def test_highs_is_not_called_exact_and_a_certificate_mends_its_rounding():
    tiny = Fraction(1, 10**30)
    scores = [1000, 1, 1 + tiny, 1 + 2 * tiny, 0]
    instance = Instance.from_scores(scores, 3, groups="abcde", at_most={"a": {1: 0}})
    for method in ("lp", "milp"):
        assert not solve(instance, method).exact
        certified = solve(instance, method, certificate=True)
        assert certified.ranking == [3, 0, 2]
        assert check(instance, certified).proved


def test_a_wide_layer_is_built_in_batches_between_looks_at_the_clock(monkeypatch):
    instance = Instance.from_scores(range(60), 7, groups=list(range(6)) * 10)
    whole = list(lattice.layers(instance))
    monkeypatch.setattr(lattice, "_BATCH", 50)
    looks = []
    monkeypatch.setattr(Deadline, "check", lambda _: looks.append(None))
    for expected, layer in zip(whole, lattice.layers(instance), strict=True):
        assert np.array_equal(layer.counts, expected.counts)
        assert all(map(np.array_equal, layer.moves, expected.moves))
        assert len(looks) >= sum(len(sources) for sources, _ in layer.moves) / 100
        looks.clear()
