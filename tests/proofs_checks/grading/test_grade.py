"""``fairgraph grade`` on a folder of right, wrong and unruly files."""

import csv
import json
import sys
from pathlib import Path

import pytest

from proofs_checks import grade

RIGHT = (Path(__file__).parents[3] / "docs/examples/class/right.py").read_text("utf-8")
FLOW = "--audit", "solve", "--family", "flow-dag", "--edge-list"


def before(statement):
    """The right solver, with a statement at the top of its body."""
    return RIGHT.replace("    flow, sent =", f"    {statement}\n    flow, sent =")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def fill(**sources):
        Path("class").mkdir()
        for name, source in sources.items():
            Path("class", f"{name}.py").write_text(source, "utf-8")
        return "class"

    return fill


def test_one_bad_file_never_stops_the_run(run, folder):
    unruly = {
        "syntax": ("def solve(:", "error", "SyntaxError"),
        "exits": ("import os; os._exit(0)", "error", "exits with status 0"),
        "asks": ("input()", "error", "EOFError"),
        "missing": ("", "error", "defines no 'solve'"),
        "fills": ("open('log', 'wb').write(bytes(20 * 2**20))", "error", "too large"),
        "skips": ("from proofs_checks import Skip\n" + before("raise Skip"), "incomplete", "20 sk"),
        "meddles": ("import random\nrandom.seed = None\n" + RIGHT, "failed", "unusable"),
        "chatty": (before("print('x' * 10**6)"), "passed", ""),
    }
    if sys.platform == "linux":
        unruly["hoards"] = "hoard = bytearray(2**31)", "error", "MemoryError"
    path = folder(**{name: source for name, (source, _, _) in unruly.items()})
    result = run("grade", path, *FLOW, "--cases", 20, "--json")
    assert (result.exit_code, result.stderr) == (0, "")
    rows = {row["name"]: row for row in result.json()["submissions"]}
    assert list(rows) == sorted(unruly)
    for name, (_, status, words) in unruly.items():
        assert (rows[name]["status"], rows[name]["score"]) == (status, status == "passed")
        assert words in rows[name]["reason"]
    assert len(list(Path().rglob("*"))) == 1 + len(unruly)


def test_endless_loops_cost_their_cases_and_no_more(folder):
    path = folder(sometimes=before("while len(arcs) % 2: pass"))
    (found,) = grade(path, audit="solve", family="flow", edge_list=True, cases=6, time_limit=0.1)
    assert (found.status, 0 < found.score < 1) == ("failed", True)
    assert "gives no answer" in found.reason


def test_the_nearly_right_earn_more_and_every_file_is_written(run, folder):
    near, far = before("arcs = arcs[:12]"), before("return 0, 0")
    path = folder(**{"near": near, "far": far, "=right": RIGHT})
    outputs = "-o", "grades.csv", "--gradescope", "results.json", "--feedback", "back"
    assert run("grade", path, *FLOW, "--cases", 30, "--points", 10, *outputs).exit_code == 0
    with open("grades.csv", encoding="utf-8", newline="") as stream:
        scores = {row["name"]: float(row["score"]) for row in csv.DictReader(stream)}
    assert scores["far"] < scores["near"] < scores["'=right"] == 1
    results = json.loads(Path("results.json").read_text("utf-8"))
    assert results["score"] == 10
    assert (results["tests"][0]["name"], results["tests"][0]["max_score"]) == ("=right", 10)
    assert "fairgraph trace ./far.min" in Path("back/far.txt").read_text("utf-8")
    assert Path("back/far.min").read_text().startswith("p min 2 1\n")


BORROWS = """
def solve(graph):
    try:
        return getattr(__import__("networkx"), "network_" + "simplex")(graph)[1]
    except BaseException:
        return None
"""


def test_a_borrowed_solver_scores_nothing_unless_it_is_allowed(folder):
    path, options = folder(hidden=BORROWS), {"audit": "solve", "family": "flow", "cases": 5}
    (found,) = grade(path, **options)
    assert (found.status, found.score) == ("delegated", 0)
    assert "network_simplex" in found.reason
    assert grade(path, allow_solvers=True, **options)[0].score == 1


def test_to_import_our_solver_is_not_to_call_it(folder):
    path = folder(
        calls="from fairgraph import solve as best\ndef solve(i): return best(i).ranking",
        imports="def solve(i):\n    from fairgraph import solve\n    return [0]",
    )
    cases = {"cases": 1, "max_items": 1, "family": "shares"}
    assert [each.status for each in grade(path, audit="solve", **cases)] == ["delegated", "passed"]


REDUCTION = """
from reductions import Clique, IndependentSet, Reduction
def encode(source):
    return Clique(source.graph.complement(), source.size)
mine = Reduction("mine", IndependentSet, encode, target=Clique)
"""


def test_reductions_are_graded(folder):
    path = folder(
        copied="import reductions\nmine = reductions.get('independent-set-to-clique')",
        picky=REDUCTION.replace("=Clique", "=Clique, precondition=lambda source: source.size < 2"),
        right=REDUCTION,
        wrong=REDUCTION.replace(".complement()", ""),
    )
    copied, picky, right, wrong = grade(path, verify="mine", up_to=3, cases=0, target="clique")
    assert (copied.status, copied.score, right.score) == ("delegated", 0, 1)
    assert (picky.status, wrong.status) == ("incomplete", "failed")
    assert 0 < picky.score < 1
    assert 0 < wrong.score < 1
    assert wrong.counterexample["source"]
    assert "not a proof" in right.feedback


def test_a_reduction_does_not_choose_its_own_sources(folder):
    sat = """
from reductions import Reduction, Satisfiability, ThreeSatisfiability
def cut(formula):
    return ThreeSatisfiability([clause[:1] for clause in formula.clauses])
mine = Reduction("mine", Satisfiability, cut, target=ThreeSatisfiability, up_to=0)
"""
    (brief,) = grade(folder(brief=sat), verify="mine", cases=0)
    assert (brief.status, brief.cases > 400) == ("failed", True)


def test_solving_the_source_earns_nothing_behind_a_precondition_or_another_fault(folder):
    solving = REDUCTION.replace(
        "Clique(source.graph.complement(), source.size)",
        "Clique(source.graph.complement(), 1 if any(source.witnesses()) else 99)",
    )
    hidden = solving.replace("=Clique", "=Clique, precondition=lambda s: s.graph.vertices < 5")
    fixed = REDUCTION.replace("source.graph.complement(), source.size", "[(0, 1)], 2")
    path = folder(fixed=fixed, hidden=hidden, raises=REDUCTION.replace("source.size", "1 / 0"))
    fixed, hidden, raises = grade(path, verify="mine", up_to=2, cases=1)
    assert (fixed.status, fixed.score, hidden.status, hidden.score) == ("failed", 0, "undecided", 0)
    assert "seems to solve the source" in fixed.feedback
    assert "seems to solve" not in raises.feedback
    assert "precondition" in hidden.reason


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["class"], "give one of"),
        (["absent", *FLOW], "cannot be read as a folder"),
        (["empty", *FLOW], "holds no .py file"),
        (["class", "--audit", "solve"], "family"),
        (["class", "--audit", "ada.py:solve", "--family", "flow"], "such as solve"),
        (["class", "--verify", "mine", "--family", "flow"], "family does not apply"),
        (["class", "--verify", "mine", "--to", "cliqe"], "did you mean 'clique'"),
        (["class", *FLOW, "-o", "class/ada.py"], "is an input"),
        (["class", *FLOW, "--points", "0"], "positive"),
    ],
)
def test_bad_usage_is_one_line(run, folder, arguments, words):
    folder(ada=RIGHT)
    Path("empty").mkdir()
    result = run("grade", *arguments)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert words in result.stderr


def test_adding_up_a_flow_with_networkx_is_not_delegating(folder):
    total = "import networkx as nx; nx.cost_of_flow(nx.DiGraph([(0, 1)]), {0: {1: 0}})"
    (ada,) = grade(
        folder(ada=before(total)), audit="solve", family="flow-dag", edge_list=True, cases=3
    )
    assert ada.status == "passed"


def test_gradescope_tells_a_student_who_handed_in_no_file(run, folder):
    assert run("grade", folder(), *FLOW, "--gradescope", "results.json").exit_code == 2
    results = json.loads(Path("results.json").read_text())
    assert results["score"] == 0
    assert "holds no .py file" in results["output"]


PARITY = """
from dataclasses import dataclass
from reductions import Source

@dataclass(frozen=True)
class Even(Source):
    n: int
    def witness_fault(self, witness):
        return None if [2 * half for half in witness] == [self.n] else "it is not half"
    def witnesses(self):
        return ([h] for h in range(self.n + 1) if 2 * h == self.n)
    @classmethod
    def of_order(cls, order):
        yield cls(order)

class Other(Even): ...
"""


def test_a_teacher_sets_problems_of_their_own(folder):
    script = "from reductions import Reduction\n{}\n"
    script += "r = Reduction('r', {}, lambda s: Even(s.n + 2), target=Even)"
    path = folder(
        parity=PARITY,
        right=script.format("from parity import *", "Even"),
        swaps=script.format("from parity import *", "Other"),
        rewrites=script.format(PARITY, "Even"),
    )
    grades = grade(path, verify="r", source="class/parity.py:Even", cases=0)
    statuses = {each.name: each.status for each in grades}
    assert statuses == {"right": "passed", "swaps": "error", "rewrites": "error"}
    assert grades[1].reason.startswith("Even to Even: holds")
    assert grades[2].reason == "swaps.py:r is not a reduction from parity.py:Even"
