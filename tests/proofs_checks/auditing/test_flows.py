"""The audit of min-cost flow: its judge, its cases, and the three kinds of solver."""

import shlex
import sys
from importlib.util import find_spec
from itertools import product
from pathlib import Path

import networkx as nx
import pytest

from fairgraph.flow import min_cost_flow, read_dimacs
from fairgraph.networks.arcs import Arc, cost_of, excesses
from proofs_checks import audit
from proofs_checks.auditing.api import read_subject
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.cases.reading import StatedFlow
from proofs_checks.auditing.flows.faults import find_fault
from tests.proofs_checks.auditing import flow_solvers

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


def subject_of(family, signature="graph"):
    return read_subject(family, signature)


@pytest.mark.parametrize("family", ["flow-nonnegative", "flow-dag", "flow", "flow-lower"])
def test_cases_are_members_and_our_solver_finds_the_judges_optimum(family):
    subject = subject_of(family, "dimacs")
    for number in range(40):
        case = subject.case(1, number)
        assert subject.family.objection(case) is None
        assert max(abs(arc.cost) for arc in case.arcs) <= 10**11
        case.save("case.min")
        result = min_cost_flow(read_dimacs("case.min"))
        key = subject.key(case)
        assert result.cost == (None if key.flow is None else key.cost)


def test_of_all_assignments_to_the_arcs_just_the_cheapest_flows_pass():
    arcs = Arc(0, 1, 2, 1), Arc(0, 1, 1, 2), Arc(1, 2, 3, -1, 1), Arc(2, 0, 1, -1), Arc(0, 2, 1, 1)
    network = Network((2, 0, -2), arcs, has_lower=True)
    flows = list(product(range(-1, 4), repeat=len(arcs)))
    feasible = [
        flow
        for flow in flows
        if all(arc.lower <= x <= arc.capacity for arc, x in zip(arcs, flow, strict=True))
        and not any(excesses(network.supplies, arcs, flow))
    ]
    least = min(cost_of(arcs, flow) for flow in feasible)
    passing = [flow for flow in flows if find_fault(network, StatedFlow(flow)) is None]
    assert passing == [flow for flow in feasible if cost_of(arcs, flow) == least]
    assert len(passing) < len(feasible)


PAIR = Network((3, -3), (Arc(0, 1, 2, 5), Arc(0, 1, 2, 1)))


@pytest.mark.parametrize(
    ("output", "kind"),
    [
        ("s 7\nf 1 2 1\nf 1 2 2\n", None),
        ("\ufeffc hello\r\n\r\nf 1 2 2\r\nf 1 2 1\r\nS 7.0\r\n", None),
        ("f 1 2 3", None),
        ("s 7", None),
        ("s 11\nf 1 2 2\nf 1 2 1", "suboptimal"),
        ("s 11", "suboptimal"),
        ("s 6", "wrong-cost"),
        ("s 6\nf 1 2 1\nf 1 2 2", "wrong-cost"),
        ("s 2\nf 1 2 2", "not-conserved"),
        ("s 7\nf 1 2 5", "broken-bound"),
        ("s 7\nf 1 2 3\nf 2 1 1", "malformed"),
        ("s infeasible", "false-infeasible"),
        ("", "false-infeasible"),
        ("cost 7", "malformed"),
        ("s 7\ns 7", "malformed"),
        ("s nan", "malformed"),
    ],
)
def test_what_a_program_prints_is_read(output, kind):
    reply = PAIR.read_printed(output)
    fault = reply.fault or find_fault(PAIR, reply.answer)
    assert (fault and fault.kind) == kind
    assert bool(reply.note) == (output in ("s 7", "s 11", "s 6"))


@pytest.mark.parametrize(
    ("returned", "kind"),
    [
        ({0: {1: 2.0}, 1: {0: 0}}, None),
        (10, None),
        ({0: {1: 1.9999999}}, "not-conserved"),
        ({0: {1: float("nan")}}, "malformed"),
        ({0: {1: True}}, "malformed"),
        ({0: {1: 2}, "s": {0: 2}}, "malformed"),
        ({(0, 1): 2}, "malformed"),
        ({0: {1: 10**5000}}, "malformed"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_a_function_returns_is_read_exactly(returned, kind):
    network = Network((2, -2), (Arc(0, 1, 2, 5),))
    reply = network.read_returned(returned)
    fault = reply.fault or find_fault(network, reply.answer)
    assert (fault and fault.kind) == kind


def test_networkx_passes_flow_and_ignores_lower_bounds():
    assert audit(nx.min_cost_flow, "flow", cases=60)
    report = audit(nx.min_cost_flow, "flow-lower")
    assert "whose lower bound is 1" in str(report)
    assert len(report.counterexample.arcs) <= 3


@pytest.mark.parametrize("name", ["NoReverseArcs.graph", "BottleneckFromTheEnds.edge_list"])
def test_the_counterexample_is_small_saved_and_traced(run, name):
    signature = ["--edge-list"] * name.endswith("list")
    solver = f"{flow_solvers.__file__}:{name}"
    result = run("audit", solver, "--family", "flow-nonnegative", "--cases", 300, *signature)
    assert result.exit_code == 1
    assert read_dimacs("counterexample.min").number_of_edges() <= 6
    assert run(*shlex.split(result.stdout.rpartition(": fairgraph ")[2])).exit_code == 0


def test_a_suboptimal_flow_is_shown_by_its_negative_cycle():
    subject, network = (
        subject_of("flow"),
        Network((1, 0, -1), (Arc(0, 2, 1, 5), Arc(0, 1, 1, 1), Arc(1, 2, 1, 1))),
    )
    failure = subject.failure(network, network.read_returned({0: {2: 1}}))
    assert "negative cycle 0 → 1 → 2 → 0, of cost 1 + 1 - 5 = -3" in failure.message
    assert (failure.cycle, failure.optimum) == ([0, 1, 2], [0, 1, 1])


PROGRAM = f"""
import sys
sys.path.append({str(Path(flow_solvers.__file__).parent)!r})
import flow_solvers
lines = [line.split() for line in sys.stdin]
supplies = [0] * int(lines[0][2])
for _, node, supply in (line for line in lines if line[0] == "n"):
    supplies[int(node) - 1] = int(supply)
rows = [list(map(int, line[1:])) for line in lines if line[0] == "a"]
arcs = [(u - 1, v - 1, capacity, cost) for u, v, _, capacity, cost in rows]
flow = flow_solvers.Cancelling.with_lower(supplies, arcs, [row[2] for row in rows])
print("s", "infeasible" if flow is None else sum(x * row[4] for x, row in zip(flow, rows)))
for x, row in zip(flow or (), rows):
    if x:
        print("f", row[0], row[1], x)
"""


def test_a_program_that_reads_dimacs(run):
    Path("solver.py").write_text(PROGRAM)
    report = audit([sys.executable, "-S", "solver.py"], "flow-lower", cases=20)
    assert (report.status, report.notes) == ("passed", ())
    found = run("audit", "--command", "echo s 0", "--family", "flow-dag", "--json").json()
    assert found["counterexample"]["dimacs"] == Path(found["saved"]).read_text()
    assert "only the cost was judged" in found["notes"][0]


@pytest.mark.parametrize(
    ("adapter", "library", "family"),
    [("linprog", "scipy", "flow-lower"), ("ortools", "ortools", "flow")],
)
def test_published_solvers_pass(adapter, library, family):
    if find_spec(library) is None:
        pytest.skip(f"{library} is not installed")
    solver = f"{EXAMPLES / adapter}_adapter.py:solve"
    assert audit(solver, family, cases=40, edge_list=adapter == "ortools")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--family", "flow-lower", "--edge-list"], "no place for the lower bounds"),
        (["--family", "disjoint", "--edge-list"], "for the flow families"),
        (["--family", "flow", "--ratio", 2], "does not apply"),
    ],
)
def test_options_that_do_not_fit_are_refused(run, options, words):
    result = run("audit", "unread.py:solve", *options)
    assert result.exit_code == 2
    assert words in result.stderr
