"""``fairgraph verify``, on the files that users write."""

import sys
from pathlib import Path

import pytest

import fairgraph
import reductions

LITERALS = Path(__file__).parents[3] / "docs" / "examples" / "reductions" / "literals.py"
QUICK = "--up-to", 3, "--cases", 2, "--in-process"  # a worker takes a second to start

USERS_FILE = """\
from dataclasses import replace
import reductions
good = reductions.get("independent-set")
def mine(*arguments):
    {body}
reduction = replace(good, **dict.fromkeys({roles!r}, mine))
"""

OWN_PROBLEM = """\
from dataclasses import dataclass
from reductions import Reduction, Source, feasibility_instance
@dataclass(frozen=True)
class Positive(Source):
    n: int
    def witnesses(self):
        return ([i] for i in range(self.n))
    def witness_fault(self, witness):
        return {fault}
    @classmethod
    def of_order(cls, order):
        yield cls(order)
same = lambda source, numbers: numbers
reduction = Reduction("own", Positive, lambda s: feasibility_instance({items}, 1), same, same)
"""


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "mine.py").write_text(text)
        return f"{tmp_path / 'mine.py'}:reduction"

    return save


@pytest.fixture
def replacing(saved):
    return lambda body, *roles: saved(USERS_FILE.format(body=body, roles=roles))


def test_with_no_name_all_are_verified(run):
    result = run("verify", "--up-to", 2, "--cases", 0, "--json")
    document = result.json()
    assert (result.exit_code, document["status"], document["counterexample"]) == (0, "holds", None)
    assert tuple(each["reduction"] for each in document["reductions"]) == reductions.NAMES


def test_the_example_holds_and_the_report_says_how_far(run):
    result = run("verify", f"{LITERALS}:reduction", *QUICK)
    assert result.exit_code == 0
    assert "every formula of up to 3 literals" in result.stdout
    assert "not a proof" in result.stdout


def test_a_counterexample_can_be_checked_by_anyone(run, saved):
    hasty = saved(LITERALS.read_text().replace("one_value + satisfied", "satisfied"))
    result = run("verify", hasty, "--json", "--in-process")
    found = result.json()["counterexample"]
    assert (result.exit_code, found["direction"]) == (1, "backward")
    assert found["source"] == {"variables": 1, "clauses": [[-1]]}
    assert fairgraph.check(fairgraph.Instance.from_dict(found["instance"]), found["ranking"])
    assert "the backward direction breaks" in run("verify", hasty, "--in-process").stdout


@pytest.mark.parametrize(
    ("roles", "verdict", "so_far"),
    [
        (("encode", "forward", "backward"), "encode is not written yet", None),
        (("forward", "backward"), "forward and backward are not written yet", "in encode on 28"),
        (("backward",), "backward is not written yet", "in encode or forward on 28"),
    ],
)
def test_a_starter_file_is_unfinished(run, replacing, roles, verdict, so_far):
    reference = replacing("raise NotImplementedError", *roles)
    result = run("verify", reference, *QUICK)
    assert (result.exit_code, result.stderr) == (1, "")
    assert f"unfinished; {verdict}." in result.stdout
    assert "NotImplementedError (mine.py, line 5)" in result.stdout
    assert so_far in result.stdout if so_far else "So far" not in result.stdout
    assert run("verify", reference, *QUICK, "--json").json()["status"] == "unfinished"


@pytest.mark.parametrize(
    ("role", "body", "message"),
    [
        ("encode", "pass", "encode must return an Instance, not "),
        ("encode", "return reductions.feasibility_instance(1, 0)", "(mine.py, line 5)"),
        ("forward", "return 1 / 0", "forward raised ZeroDivisionError"),
        ("forward", "return ['0']", "forward must return a list of integers"),
        ("backward", "pass", "backward must return a list of integers"),
        ("backward", "raise SystemExit(0)", "backward raised SystemExit"),
        ("backward", "print('debugging'); return []", "its size is 0, and 1 is needed"),
        ("size", "return 1, 2", "size raised TypeError"),
    ],
)
def test_a_map_that_misbehaves_is_refuted(run, replacing, role, body, message):
    result = run("verify", replacing(body, role), *QUICK, "--json")
    assert result.exit_code == 1
    assert message in result.json()["counterexample"]["message"]
    assert run("verify", replacing(body, role), *QUICK).stdout.count("refuted") == 1


def test_a_map_may_change_its_argument_or_yield_its_result(run, replacing):
    reference = replacing("while arguments[1]: yield arguments[1].pop()", "forward", "backward")
    assert run("verify", reference, *QUICK).exit_code == 0


def test_a_map_that_never_returns_is_undecided(run, replacing):
    endless = replacing("while True: pass", "encode")
    result = run("verify", endless, "--time-limit", 0.2, "--in-process")
    assert result.exit_code == 3
    assert "undecided: encode did not return within 0.2 s" in result.stdout


def test_a_run_cut_short_claims_no_more_than_it_did(run):
    result = run("verify", "independent-set", "--time-limit", 1e-6, "--json")
    (verdict,) = result.json()["reductions"]
    assert (result.exit_code, verdict["status"]) == (3, "unknown")
    assert verdict["up_to"] in (None, 0)


def test_a_problem_of_the_users_own(run, saved):
    def verified(items, fault="None if witness[0] < self.n else 'too large'"):
        reference = saved(OWN_PROBLEM.format(items=items, fault=fault))
        return run("verify", reference, "--json", "--in-process")

    assert verified("s.n").json()["reductions"][0]["exhaustive"] == 7
    found = verified("min(s.n, 3)").json()["counterexample"]
    assert (found["source"], found["witness"]) == ({"description": "Positive(n=4)"}, [3])
    for fault, message in (("'never'", "witness_fault says: never"), ("oops", "NameError")):
        result = verified("s.n", fault)
        assert (result.exit_code, result.stdout) == (2, "")
        assert message in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["independent"], "did you mean 'independent-set'"),
        (["independent-set", "--up-to", 8], "up to order 7, not 8"),
        (["--up-to", 8], "up to order 7, not 8"),
        ([LITERALS], "expected FILE.py:NAME"),
        ([f"{LITERALS}:encode"], "is a function, not a reductions.Reduction"),
        (["absent.py:reduction"], "cannot be read"),
    ],
)
def test_bad_input(run, arguments, message):
    result = run("verify", *arguments)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


def test_processes_and_a_dask_cluster_give_the_serial_result(run, saved, tmp_path):
    from distributed import LocalCluster

    (tmp_path / "next_door.py").write_text("def cut(ranking): return ranking[:3]")
    (tmp_path / "imported_late.py").write_text("")
    text = USERS_FILE.format(body="return cut(arguments[1])", roles=["backward"])
    reference = saved(f"from next_door import cut\n{text}")
    arguments = "verify", reference, "--up-to", 4, "--json"
    serial = run(*arguments).json()
    assert serial["counterexample"]["source"] == {"vertices": 4, "edges": [], "size": 4}
    assert run(*arguments, "--jobs", 2).json() == serial
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    # Workers start with this process's path, and those of a real cluster do not have that folder.
    sys.path.remove(str(tmp_path.resolve()))
    with LocalCluster(n_workers=1, threads_per_worker=2, **loopback) as cluster:
        del sys.modules["next_door"]
        assert run(*arguments, "--scheduler", cluster.scheduler_address).json() == serial
        saved(
            USERS_FILE.format(body="import imported_late; return arguments[1]", roles=["forward"])
        )
        result = run(*arguments, "--scheduler", cluster.scheduler_address)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert "import it at the top" in result.stderr
