import logging
import random
from collections import Counter

import numpy as np
import pytest

from fairgraph import Instance, NotApplicable, Property, check, solve
from fairgraph.certificates import pruning
from fairgraph.highs import warm
from fairgraph.limits import Deadline
from fairgraph.model import proportional
from fairgraph.solvers.infeasible import conflicts
from fairgraph.solvers.states.pruned import pricing, search
from fairgraph.solvers.states.pruned.queues import Duals, Queues
from fairgraph.solvers.states.pruned.sweep import Beam, Sweeper, better_of
from tests.benchmarks.overlapping import KNOWN, query
from tests.reference import random_document, validate


def table(seed, positions, values=(2, 3), *, levels=10**6, every=1, outlier=None, matrix=False):
    """Each value of each attribute is held to its share of every `every`-th prefix."""
    rng, items, properties = np.random.default_rng(seed), 3 * positions, []
    scores = rng.random(items)
    for attribute, count in enumerate(values):
        column = rng.integers(0, count, items)
        scores += 0.2 * column
        for value in range(count):
            members = np.flatnonzero(column == value)
            band = proportional(f"{len(members)}/{items}", positions)
            sparse = [{k: b for k, b in side.items() if k % every == 0} for side in band]
            properties.append(Property(f"{attribute}={value}", members, *sparse))
    whole = [int(score * levels) for score in scores]
    if outlier:
        whole[seed] = outlier
    if matrix:
        marginals = np.sort(rng.integers(0, 1000, (items, positions)), axis=0)
        rows = marginals[:, ::-1].cumsum(axis=1)[np.argsort(np.argsort(whole)), ::-1]
        return Instance.from_matrix(rows, properties=properties)
    return Instance.from_scores(whole, positions, properties=properties)


@pytest.fixture
def short_blocks(monkeypatch):
    """Send even the smallest instance through the LP, in several blocks."""
    monkeypatch.setattr(search, "_SMALL", 0)
    monkeypatch.setattr(pricing, "BLOCK", 3)
    monkeypatch.setattr(pricing, "_LOOKAHEAD", 1)


@pytest.mark.usefixtures("short_blocks")
def test_the_prices_prove_what_enumeration_finds_beside_one_extreme_weight():
    statuses = Counter()
    for seed in range(150):
        rng, document = random.Random(seed), random_document(seed, overlap=True, weights="discount")
        scores = document["weights"]["scores"]
        scores[rng.randrange(len(scores))] = rng.choice([1, -1]) * 10 ** rng.randint(11, 18)
        solution = solve(Instance.from_dict(document), "pruned-dp")
        validate(document, solution)
        assert solution.certificate is not None
        statuses[solution.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) > 20


@pytest.mark.parametrize(
    "shape",
    [
        {},
        {"levels": 3},
        {"levels": 0},
        {"every": 6},
        {"matrix": True},
        {"outlier": 10**18},
        {"outlier": -(10**24)},
        {"values": (2, 2, 2), "positions": 14},
    ],
    ids=str,
)
def test_it_agrees_with_the_unpruned_program(shape):
    for seed in range(3):
        instance = table(seed, **{"positions": 24} | shape)
        solution = solve(instance)
        assert (solution.method, solution.value) == ("pruned-dp", solve(instance, "dp").value)
        assert check(instance, solution).claim == solution.status


@pytest.mark.parametrize(
    "shape", [{}, {"levels": 4}, {"every": 50}, {"outlier": -(10**24)}], ids=str
)
def test_prices_leave_few_states_in_a_ranking_of_several_blocks(shape, monkeypatch):
    monkeypatch.setattr(pruning, "MAX_STATES", 10_000)
    instance = table(1, 250, **shape)
    assert check(instance, solve(instance, "pruned-dp")).claim == "optimal"


@pytest.mark.parametrize("case", [case for case in KNOWN if case[2] == 100], ids=str)
def test_known_optima(case, public_data):
    instance = query(public_data / "tables", *case)
    solution = solve(instance)
    assert (f"{solution.value:.11f}", check(instance, solution).claim) == (KNOWN[case], "optimal")


def test_other_weights_are_refused():
    with pytest.raises(NotApplicable, match="pruned-dp needs Monge weights"):
        solve(Instance.from_matrix([[4, 1], [5, 4]]), "pruned-dp")


def test_ties_keep_the_order_of_the_rows_where_the_bounds_allow():
    groups = [Property("a", [0, 1, 2], upper={2: 1}), Property("b", [2, 4, 5], lower={5: 1})]
    assert solve(Instance.from_scores([1] * 7, 5, properties=groups)).ranking == [0, 3, 1, 2, 4]


def test_a_fractional_conflict_takes_a_farkas_certificate_and_no_states(monkeypatch):
    monkeypatch.setattr(pruning, "MAX_STATES", 0)
    pairs = [np.flatnonzero(np.arange(300) % 3 != left_out) for left_out in range(3)]
    groups = [Property(str(i), members, lower={90: 61}) for i, members in enumerate(pairs)]
    instance = Instance.from_scores(range(300), 100, properties=groups)
    solution = solve(instance, "pruned-dp")
    assert (len(solution.conflict), solution.conflict_minimal) == (3, True)
    assert check(instance, solution).claim == "infeasible"


def test_a_conflict_that_cannot_be_proved_alone_widens_to_keep_its_certificate(monkeypatch):
    monkeypatch.setattr(conflicts, "_refutation", lambda *_: None)
    triangle = [Property(f"{a}{b}", [a, b], upper={2: 1}) for a, b in [(0, 1), (1, 2), (0, 2)]]
    extra = Property("extra", [0, 1, 2], lower={1: 1})
    instance = Instance.from_scores([3, 2, 1], 2, properties=[*triangle, extra])
    solution = solve(instance)
    assert (len(solution.conflict), solution.conflict_minimal) == (4, False)
    assert "extra" not in solution.message
    assert check(instance, solution).claim == "infeasible"


def test_past_the_limit_on_states_it_branches(monkeypatch):
    instance = table(6, 30, (2, 2, 3))
    best = solve(instance).value
    monkeypatch.setattr(pruning, "MAX_STATES", 10)
    solution = solve(instance)
    assert (solution.method, solution.value) == ("pruned-dp", best)
    assert (solution.certificate["kind"], check(instance, solution).claim) == (
        "branching",
        "optimal",
    )


def test_with_no_room_to_branch_it_proves_a_bound_and_auto_goes_on(monkeypatch):
    instance = table(6, 30, (2, 2, 3))
    best = solve(instance).value
    monkeypatch.setattr(pruning, "MAX_STATES", 150)
    monkeypatch.setattr(pricing, "_MAX_COUNTS", 0)
    cut = solve(instance, "pruned-dp")
    assert (cut.status, check(instance, cut).claim) == ("approximate", "bound")
    assert cut.value <= best <= cut.bound
    assert "limit on states" in cut.message
    settled = solve(instance)
    assert (settled.method, settled.value, settled.certificate) == ("milp", best, None)
    assert "no exact proof" in settled.evidence()


def test_wherever_the_time_runs_out_the_answer_is_true(monkeypatch):
    instance, statuses = table(2, 20), set()
    best = solve(instance).value
    for allowed in (0, 10, 25, 30, 40, 50, 1000):
        left = iter(range(allowed, 0, -1))
        with monkeypatch.context() as patch:
            patch.setattr(Deadline, "remaining", property(lambda _, left=left: next(left, 0)))
            solution = solve(instance, "pruned-dp", time_limit=1)
        statuses.add(solution.status)
        claim = {"approximate": "bound", "optimal": "optimal"}.get(solution.status)
        assert check(instance, solution).claim == claim
        assert claim != "bound" or solution.value <= best <= solution.bound
    assert statuses == {"unknown", "approximate", "optimal"}


def test_it_does_without_prices_if_the_lp_fails(monkeypatch):
    instance = table(0, 16)
    best = solve(instance).value
    monkeypatch.setattr(warm, "MAX_COLUMNS", 0)
    solution = solve(instance, "pruned-dp")
    assert (solution.value, check(instance, solution).claim) == (best, "optimal")


@pytest.mark.parametrize("method", ["dp", "milp"])
def test_other_methods_get_a_certificate_on_request(method):
    for seed in range(25):
        document = random_document(seed, overlap=True)
        solution = solve(Instance.from_dict(document), method, certificate=True)
        assert (solution.method, solution.certificate is None) == (method, False)
        validate(document, solution)


def test_it_reports_its_progress(caplog):
    with caplog.at_level(logging.INFO, "fairgraph"):
        solve(table(0, 70))
    assert "pruned-dp: pricing position 1 of 70" in caplog.messages
    assert caplog.messages[-1] == "pruned-dp: checking the certificate"


def test_rank_with_two_attributes_ends_with_its_certificate(run):
    rows = "score,a,b\n" + "".join(f"{i},{'xy'[i < 12]},{'pq'[i % 5 < 2]}\n" for i in range(24))
    rules = "--proportional", "a", "--proportional", "b"
    result = run("rank", "-", "--score", "score", "--top", 10, *rules, stdin=rows)
    assert result.stdout.endswith("A certificate proves it.\n")


def test_a_pass_that_follows_the_guide_mends_counts_that_make_no_ranking():
    instance = table(0, 40, levels=3)
    queues = Queues(instance)
    optimum = queues.counts(instance.type_of[solve(instance).ranking])
    duals = Duals.unconstrained(queues)  # these prices know nothing of the bounds
    duals.guide[:] = optimum
    duals.guide[20, 0] += 3
    assert better_of(queues, None, duals.guide) is None
    beam = Beam(4, 10**6, 10**6, follows_guide=True)
    followed = Sweeper(queues, duals).sweep(None, beam, Deadline()).best
    by_promise = Sweeper(queues, duals).sweep(None, beam._replace(follows_guide=False), Deadline())
    assert followed.value == better_of(queues, None, optimum).value
    assert by_promise.best is None or by_promise.best.value < followed.value
