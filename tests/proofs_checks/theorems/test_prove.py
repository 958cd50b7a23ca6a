"""The command, the registry, and the pages that describe them."""

import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from fairgraph.errors import InternalError
from fairgraph.model import Instance
from proofs_checks.theorems import CHECKS, markdown, registry
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.paper import IN_THE_PAPER
from proofs_checks.theorems.registry import RESULTS

ROOT = Path(__file__).parents[3]


def test_json_has_each_check(run):
    kinds = "symbolic", "counterexample"
    result = run("prove", *kinds, "--json")
    document = result.json()
    assert (result.exit_code, result.stderr, document["holds"]) == (0, "", True)
    assert [(c["name"], c["kind"], c["scope"], c["holds"]) for c in document["checks"]] == [
        (c.name, c.kind, c.scope(), True) for c in CHECKS.values() if c.kind in kinds
    ]
    gap = next(check for check in document["checks"] if check["name"] == "lp-gap")
    assert Instance.from_dict(gap["instance"]).delta == 2


@pytest.mark.parametrize("columns", [80, 120])
def test_the_table_fits_and_cuts_no_scope(run, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    result = run("prove", "10.4")
    assert result.exit_code == 0
    assert max(map(len, result.stdout.splitlines())) <= columns
    assert CHECKS["clique-violation-code"].scope() in " ".join(result.stdout.split())
    assert "not a proof" in result.stdout


def test_a_failure_exits_1_with_its_witness(run):
    result = run("prove", "greedy-code", "--without", "monge")
    assert result.exit_code == 1
    assert "fails without monge" in result.stdout
    assert "W = [[" in " ".join(result.stdout.split())


def test_a_time_out_exits_3_and_holds_nothing(run):
    result = run("prove", "--time-limit", "1e-9", "--json")
    assert (result.exit_code, result.json()["holds"]) == (3, False)
    assert [check["status"] for check in result.json()["checks"]] == ["unknown"] * len(CHECKS)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["greedy-optimall"], "did you mean 'greedy-optimal'"),
        ([""], "there is no check ''"),
        (["tightening", "--without", "monge"], "no hypothesis 'monge' to drop; it has rising"),
        (["--without", "monge"], "needs the name of a check"),
        (["--list", "--smt2", "steps"], "cannot go with --list"),
        (["--list", "--coq", "replay"], "cannot go with --list"),
        (["tightening", "--coq", "replay"], "--coq needs a theorem"),
        (["tightening", "--statement"], "--statement needs a theorem"),
        (["--time-limit", "0"], "positive number"),
    ],
)
def test_bad_input(run, arguments, message):
    result = run("prove", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_failure_of_ours_exits_3(run, monkeypatch):
    def lost(*_):
        raise InternalError("Z3 was lost")

    monkeypatch.setattr(Judge, "satisfiable", lost)
    result = run("prove", "suffix-minima")
    assert (result.exit_code, result.stdout) == (3, "")
    assert "The failure is ours" in result.stderr


def test_ctrl_c_stops_it(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-m", "fairgraph", "prove", "--smt2", tmp_path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(tmp_path.iterdir()):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert (*process.communicate(), process.returncode) == (b"", b"interrupted\n", 130)


def test_a_renamed_check_keeps_its_old_name(monkeypatch):
    def new_name(judge): ...

    check = declare("symbolic", "1", "", formerly="old-name")(new_name)
    monkeypatch.setattr(registry, "CHECKS", checks := registry._Checks([check]))
    assert (list(checks), checks["old-name"]) == (["new-name"], check)
    assert registry.select_checks(["old-name"]) == [check]
    with pytest.raises(InternalError, match="called new-name"):
        registry._Checks([check, declare("bounded", "1", "")(new_name)])


def test_list_describes_every_check(run):
    assert [check["name"] for check in run("prove", "--list", "--json").json()["checks"]] == [
        *CHECKS
    ]
    assert "Hypotheses: rising." in run("prove", "--list", "tightening").stdout


def test_deep_raises_every_bounded_check(run):
    for check in CHECKS.values():
        default, deep = check.sizes(), check.sizes(deep=True)
        assert all(deep[name] >= default[name] for name in default), check.name
        assert (check.scope(deep=True) != check.scope()) == (check.kind == "bounded"), check.name
    default, deep = (
        run("prove", "ramsey-code", "--json", *flag).json()["checks"][0]
        for flag in ([], ["--deep"])
    )
    assert deep["claims"] > default["claims"]


def test_every_result_has_a_check_and_its_code_exists():
    assert {key for check in CHECKS.values() for key in check.results} == set(RESULTS)
    for result in RESULTS.values():
        assert all((ROOT / path).exists() for path in result.code), result


def test_every_theorem_and_fact_of_the_paper_is_a_result(public_data):
    source = (public_data.parent / "paper.tex").read_text(encoding="utf-8")
    titles, section, number = [], 0, 0
    for kind in re.findall(r"^\\(?:section\{|begin\{(theorem|fact)\})", source, re.M):
        section, number = (section, number + 1) if kind else (section + 1, 0)
        titles += [f"{kind.title()} {section}.{number}"] if kind else []
    assert titles == [result.title for key, result in IN_THE_PAPER.items() if "." in key]


def test_the_pages_are_up_to_date_and_state_each_check_once():
    written = markdown.pages(ROOT)
    assert set((ROOT / markdown.FOLDER).glob("*.md")) <= set(written)
    for path, text in written.items():
        assert path.read_text(encoding="utf-8") == text, f"run: python -m {markdown.__name__}"
    names = re.findall(r"^(?:## |\| `)([a-z][\w-]*)(?:$|` \|)", "".join(written.values()), re.M)
    assert sorted(name for name in names if name in CHECKS) == sorted(CHECKS)
