"""Cases keep a family's promises and a user's limits and test, as drawn and as shrunk."""

import pickle

import pytest

from fairgraph import InputError
from proofs_checks import audit
from proofs_checks.auditing.api import read_subject
from proofs_checks.auditing.campaign import Campaign
from proofs_checks.auditing.flows.families import oddities
from tests.proofs_checks.auditing import flow_solvers, solvers
from tests.proofs_checks.auditing.collection import Specimen
from tests.proofs_checks.auditing.cut_solvers import Augmenting


def all_cases(subject, seed=0):
    return [case for idea in subject.ideas for case in subject.cases_for(idea, seed)]


@pytest.mark.parametrize("family", ["flow-nonnegative", "flow-dag", "flow", "flow-lower"])
def test_min_cost_flow_keeps_its_promises(family):
    subject = read_subject(family, "dimacs")
    for case in (subject.case(5, number) for number in range(150)):
        measures = case.measures()
        assert measures["arcs"] >= 1
        assert measures["nodes"] <= 10
        assert measures["capacity"] <= 257
        assert measures["cost"] <= 10**11
        assert sum(abs(arc.cost) * arc.capacity for arc in case.arcs) < 2**53
        assert not oddities(case) & {"loop", "unlimited", "unbalanced", "float cost"}


@pytest.mark.parametrize(
    ("family", "limits"),
    [
        ("flow-nonnegative", {"nodes": 40, "arcs": 300, "capacity": 10_000, "cost": 1000}),
        ("flow", {"nodes": 6, "arcs": 9, "capacity": 1, "cost": 3}),
        ("min-cut", {"nodes": 2, "arcs": 1, "capacity": 2**31 - 1}),
        ("max-flow", {"nodes": 12, "arcs": 60, "capacity": 7}),
        ("matching", {"left": 12, "right": 30, "edges": 100}),
        ("assignment", {"rows": 3, "columns": 8, "cost": 5}),
    ],
)
def test_limits_are_reached_and_never_passed(family, limits):
    cases = all_cases(read_subject(family, "edge-list", limits=limits))
    assert {name: max(case.measures()[name] for case in cases) for name in limits} == limits


def test_a_statements_promises_leave_every_idea_its_cases():
    def promised(n, arcs, source, sink):
        is_simple = len({arc[:2] for arc in arcs}) == len(arcs)
        is_forward = all(tail < head and capacity and cost for tail, head, capacity, cost in arcs)
        return is_simple and is_forward and (source, sink) == (0, n - 1)

    subject = read_subject("flow-dag", "edge-list", limits={"nodes": 30}, accept=promised)
    assert all(subject.cases_for(idea, 1) for idea in subject.ideas)
    assert all(promised(*case.arguments()) for case in all_cases(subject))


def test_the_ideas_before_degenerate_have_nothing_odd():
    subject = read_subject("flow-nonnegative", "edge-list")
    for idea in "basics", "undo", "negative-residual":
        assert not any(map(oddities, subject.cases_for(idea, 2)))


def test_a_key_travels_and_is_not_in_the_case():
    subject = read_subject("flow-nonnegative", "edge-list", limits={"nodes": 20})
    case = subject.cases_for("speed", 0)[0]
    key = pickle.loads(pickle.dumps(subject.key(case)))
    assert not any(case.supplies)
    assert subject.fault(case, case.read_returned((list(key.flow), key.cost)).answer, key) is None
    assert subject.fault(case, case.read_returned((key.value, key.cost + 1)).answer, key)


@pytest.mark.parametrize("is_given", [False, True])
def test_the_largest_case_shrinks_within_the_test(is_given):
    def has_no_free_arc(case):
        return all(cost for *_, cost in case[1])

    limits = {"nodes": 40, "arcs": 200}
    subject = read_subject("flow-nonnegative", "edge-list", limits=limits, accept=has_no_free_arc)
    case = subject.cases_for("speed", 0)[0]
    if is_given:
        case = subject.adopt(case.arguments())
    solver = Specimen(flow_solvers, "CostForgetsTheAmount.edge_list", "flow-nonnegative")
    campaign = Campaign(subject, 0, 5)
    failure = campaign.reduce(solver, campaign.tally(solver, [case]))
    assert (len(failure.original.arcs), len(failure.instance.arcs) <= 6) == (200, True)
    assert has_no_free_arc(failure.case.arguments())


def bipartite(rng):
    """From node 0 through four and four nodes to node 9."""
    middle = [(one, other) for one in range(1, 5) for other in range(5, 9) if rng.random() < 0.5]
    ends = [(0, one) for one in range(1, 5)] + [(other, 9) for other in range(5, 9)]
    return 10, [(*pair, 1) for pair in ends + middle], 0, 9


def test_a_users_bipartite_case_stays_bipartite():
    def first_fit(n, arcs, source, sink):
        taken = set()
        for tail, head, _ in arcs:
            if not {tail, head} & {source, sink, *taken}:
                taken |= {tail, head}
        return len(taken) // 2

    case = audit(first_fit, "max-flow", edge_list=True, cases_from=bipartite).counterexample
    assert (case.nodes, len(case.arcs), case.terminals) == (6, 7, (0, 5))
    assert {arc.capacity for arc in case.arcs} == {1}


def test_shrinking_keeps_the_exception():
    def solve(n, arcs, source, sink):
        if len(arcs) < 3:
            raise ValueError
        return [][0] if len(arcs) > 4 else Augmenting.value_list(n, arcs, source, sink)

    failure = audit(solve, "max-flow", edge_list=True, cases_from=bipartite).failure
    assert "IndexError" in failure.message
    assert 5 <= len(failure.instance.arcs) < len(failure.original.arcs)


def test_a_test_binds_rankings_too():
    def has_three(instance):
        return instance.items >= 3

    report = audit(solvers.counts_from_one, "disjoint", accept=has_three, max_items=4)
    assert report.counterexample.items == 3


@pytest.mark.parametrize(
    ("accept", "words"),
    [(lambda case: False, "turned away"), (lambda case: 1 / 0, "ZeroDivisionError"), (3, "not 3")],
)
def test_a_bad_test_is_no_fault_of_the_solver(accept, words):
    with pytest.raises(InputError, match=words):
        audit("unread.py:solve", "matching", edge_list=True, accept=accept, max_nodes=2)
