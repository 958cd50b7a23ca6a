"""Max flow, min cut, matching and assignment: how each is put to a solver, and read back."""

import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from fairgraph import InputError
from fairgraph.networks.dimacs import parse_network
from proofs_checks import audit
from proofs_checks.auditing.api import read_subject
from proofs_checks.auditing.command_lines import split_command
from proofs_checks.auditing.flows.families import FLOW_FAMILIES

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
PIPES = 4, [(0, 1, 3), (1, 2, 1), (1, 2, 1), (2, 3, 5)], 0, 3
DIAMOND = nx.DiGraph([(0, 1, {"capacity": 3}), (1, 2, {"capacity": 2})]), 0, 2
SIDES = 2, 3, [(0, 0), (0, 2), (1, 0)]
BIPARTITE = nx.Graph([("a", "x"), ("a", "y"), ("b", "x")]), {"a", "b"}
MATRIX = [[1, 2, 9], [1, 7, 8]]


def kind_of(subject, case, reply):
    fault = reply.fault or subject.fault(case, reply.answer)
    return fault and fault.kind


@pytest.mark.parametrize(
    ("family", "signature", "given", "returned", "kind"),
    [
        ("max-flow", "edge-list", PIPES, 2.0, None),
        ("max-flow", "edge-list", PIPES, np.array([2, 1, 1, 2]), None),
        ("max-flow", "edge-list", PIPES, (2, [2, 1, 1, 2]), None),
        ("max-flow", "edge-list", PIPES, 3, "not-maximum"),
        ("max-flow", "edge-list", PIPES, [1, 1, 0, 1], "not-maximum"),
        ("max-flow", "edge-list", PIPES, [3, 1, 1, 2], "not-conserved"),
        ("max-flow", "edge-list", PIPES, [2, 2, 0, 2], "broken-bound"),
        ("max-flow", "edge-list", PIPES, (3, [2, 1, 1, 2]), "wrong-value"),
        ("max-flow", "edge-list", PIPES, [2, 1, 1], "malformed"),
        ("max-flow", "edge-list", PIPES, None, "malformed"),
        ("max-flow", "graph", DIAMOND, (2, {0: {1: 2}, 1: {2: 2}}), None),
        ("max-flow", "graph", DIAMOND, (2, {0: {2: 2}}), "malformed"),
        ("min-cut", "edge-list", PIPES, {1, 0}, None),
        ("min-cut", "edge-list", PIPES, [0], "not-minimum"),
        ("min-cut", "edge-list", PIPES, [2, 3], "wrong-cut"),
        ("min-cut", "edge-list", PIPES, [], "wrong-cut"),
        ("min-cut", "edge-list", PIPES, [0, 1, 1], "repeated-item"),
        ("min-cut", "edge-list", PIPES, [0, 1, 4], "malformed"),
        ("min-cut", "edge-list", PIPES, 2, "malformed"),
        ("min-cut", "graph", DIAMOND, (2, ({0, 1}, {2})), None),
        ("min-cut", "graph", DIAMOND, (3, ({0, 1}, {2})), "wrong-value"),
        ("min-cut", "graph", DIAMOND, (2, ({0, 1}, {1, 2})), "malformed"),
        ("min-cut", "graph", DIAMOND, 3, "not-minimum"),
        ("matching", "edge-list", SIDES, 2, None),
        ("matching", "edge-list", SIDES, {0: 2, 1: 0}, None),
        ("matching", "edge-list", SIDES, {(1, 0), (0, 2)}, None),
        ("matching", "edge-list", SIDES, [(0, 0)], "not-maximum"),
        ("matching", "edge-list", SIDES, [(0, 0), (1, 0)], "repeated-item"),
        ("matching", "edge-list", SIDES, [(0, 0), (1, 1)], "malformed"),
        ("matching", "graph", BIPARTITE, {0: 3, 3: 0, 1: 2, 2: 1}, None),
        ("matching", "graph", BIPARTITE, {0: 3, 1: 2, 2: 0}, "repeated-item"),
        ("matching", "graph", BIPARTITE, {0: 1}, "malformed"),
        ("assignment", "edge-list", MATRIX, [1, 0], None),
        ("assignment", "edge-list", MATRIX, [0, 1], "suboptimal"),
        ("assignment", "edge-list", MATRIX, [0, 0], "repeated-item"),
        ("assignment", "edge-list", MATRIX, [1], "wrong-length"),
        ("assignment", "edge-list", MATRIX, [-2, 0], "malformed"),
        ("assignment", "graph", np.array(MATRIX).T, ([1, 0], np.array([0, 1])), None),
        ("assignment", "graph", np.array(MATRIX).T, ([0], [0]), "wrong-length"),
        ("flow-dag", "edge-list", (2, [(0, 1, 2, 1)], 0, 1), ([0], 0), "not-maximum"),
        ("flow-lower", "supplies", (2, [(0, 1, 1, 2, 5)], [1, -1]), ([1], 5), None),
        ("flow-lower", "supplies", (2, [(0, 1, 1, 2, 5)], [0, 0]), 0, "false-feasible"),
    ],
)
def test_what_a_function_returns_is_judged(family, signature, given, returned, kind):
    subject = read_subject(family, signature)
    case = subject.adopt(given)
    assert kind_of(subject, case, case.read_returned(returned)) == kind


@pytest.mark.parametrize(
    ("family", "given", "output", "kind"),
    [
        ("max-flow", DIAMOND, "s 2", None),
        ("max-flow", DIAMOND, "c found\ns 2\nf 1 2 2\nf 2 3 2", None),
        ("max-flow", DIAMOND, "s 0", "not-maximum"),
        ("max-flow", DIAMOND, "", "malformed"),
        ("min-cut", DIAMOND, "s 2\nn 2\nn 1", None),
        ("min-cut", DIAMOND, "n 1", "not-minimum"),
        ("matching", BIPARTITE, "s 2\nf 1 4 1\nf 2 3 1\nf 1 3 0", None),
        ("matching", BIPARTITE, "s 3\nf 1 4 1\nf 2 3 1", "wrong-value"),
        ("matching", BIPARTITE, "f 1 4 2", "malformed"),
        ("assignment", MATRIX, "s 3\nf 1 4 1\nf 2 3 1", None),
        ("assignment", MATRIX, "s 4\nf 1 4 1\nf 2 3 1", "wrong-cost"),
        ("assignment", MATRIX, "s 8", "suboptimal"),
    ],
)
def test_what_a_program_prints_is_judged(family, given, output, kind):
    subject = read_subject(family, "dimacs")
    case = subject.adopt(given)
    assert parse_network(case.text()).kind == ("max" if given is DIAMOND else "asn")
    assert kind_of(subject, case, case.read_printed(output)) == kind


@pytest.mark.parametrize("family", FLOW_FAMILIES)
def test_a_right_answer_is_read_back_and_a_case_is_taken_back(family):
    for signature in "graph", "supplies" if family == "flow-lower" else "edge-list":
        subject = read_subject(family, signature)
        for number in range(12):
            case = subject.case(3, number)
            assert kind_of(subject, case, case.read_returned(subject.right_answer(case))) is None
            arguments = case.arguments()
            again = subject.adopt(arguments if len(arguments) > 1 else arguments[0])
            assert sorted(again.arcs) == sorted(case.arcs)


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("networkx:maximum_flow", "max-flow"),
        ("networkx.bipartite:maximum_matching", "matching"),
        ("scipy.optimize:linear_sum_assignment", "assignment"),
    ],
)
def test_an_installed_function_passes_by_name(name, family):
    assert audit(name, family, cases=40)


def test_igraph_is_exact_as_far_as_doubles_go(run):
    command = "audit", f"{EXAMPLES / 'igraph_adapter.py'}:max_flow", "--family", "max-flow"
    found = run(*command, "--edge-list", "--no-shrink", "--json").json()
    assert max(arc["capacity"] for arc in found["counterexample"]["arcs"]) > 2**50
    assert found["counterexample"] == found["original"]
    assert Path(found["saved"]).read_text().startswith("p max")
    assert run(*command, "--edge-list", "--limit", "capacity=2^32+1", "--cases", 80).exit_code == 0


def test_a_program_is_given_a_max_flow_file():
    reads = "import sys; print('s', sum(int(l.split()[3]) for l in sys.stdin if l[0] == 'a'))"
    report = audit([sys.executable, "-S", "-c", reads], "max-flow", shrink=False)
    assert report.failure.kind == "not-maximum"


@pytest.mark.parametrize(
    ("cost", "tolerance", "kind"),
    [
        (0.1 + 0.2, None, None),
        (0.1 + 0.2, 0, "suboptimal"),
        (0.3001, None, "suboptimal"),
        (0.2999, None, "wrong-cost"),
        (0.2999, 1e-3, None),
    ],
)
def test_a_total_of_floats_has_a_tolerance(cost, tolerance, kind):
    subject = read_subject("flow", "edge-list", extras=["float-costs"], tolerance=tolerance)
    case = subject.adopt((3, [(0, 1, 1, 0.1), (1, 2, 1, 0.2)], 0, 2))
    assert subject.key(case).cost == Fraction(3, 10)
    assert kind_of(subject, case, case.read_returned((1, cost))) == kind


def test_whole_costs_have_no_tolerance_beside_floats():
    subject = read_subject("flow", "edge-list", extras=["float-costs"])
    case = subject.adopt((2, [(0, 1, 1, 10**11)], 0, 1))
    assert kind_of(subject, case, case.read_returned((1, 10**11 + 1))) == "suboptimal"


@pytest.mark.parametrize(
    ("family", "extras", "given", "words"),
    [
        ("max-flow", [], (2, [(0, 1, None)], 0, 1), "or --unlimited"),
        ("max-flow", ["unlimited"], (2, [(0, 1, None)], 0, 1), "no optimum"),
        ("flow", [], (2, [(0, 1, 1, 0.5)], 0, 1), "needs --float-costs"),
        ("max-flow", [], (2, [(0, 1, 1, 1)], 0, 1), r"expected \(tail, head, capacity\)"),
        ("max-flow", [], (2, [(0, 2, 1)], 0, 1), "no node 2"),
        ("max-flow", [], (2, [(0, 1, -1)], 0, 1), "0 ≤ lower ≤ capacity"),
        ("matching", [], (1, 1, [(0, 1)]), "no node 1"),
        ("assignment", [], [[1], [2]], "more rows than columns"),
        ("assignment", [], [[1, 2], [3]], "expected a matrix"),
    ],
)
def test_a_users_case_outside_the_family_is_refused(family, extras, given, words):
    with pytest.raises(InputError, match=words):
        read_subject(family, "edge-list", extras=extras).adopt(given)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("flow-dag --loops", "a loop is a cycle"),
        ("max-flow --float-costs", "it has no costs"),
        ("flow --edge-list --unbalanced", "not supplies"),
        ("disjoint --loops", "for the flow families"),
        ("flow --tolerance 0.1", "needs --float-costs"),
        ("flow --float-costs --tolerance nan", "the tolerance"),
        ("max-flow --limit cost=3", "it has nodes, arcs, capacity"),
        ("max-flow --limit capacity", "expected NAME=N"),
        ("max-flow --limit capacity=0", "the limit on capacity"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(run, options, words):
    result = run("audit", "unread.py:solve", "--family", *options.split())
    assert result.exit_code == 2
    assert words in result.stderr


def test_a_command_keeps_its_backslashes_on_windows():
    command = r'C:\Python\python.exe "C:\My work\solve.py" \\host\O' + "'Neil #1"
    arguments = [r"C:\Python\python.exe", r"C:\My work\solve.py", "\\\\host\\O'Neil", "#1"]
    assert split_command(command, on_windows=True) == arguments
    assert split_command(r"run a\ b 'c d'", on_windows=False) == ["run", "a b", "c d"]
