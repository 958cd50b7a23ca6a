"""Exit status 1 is a finding about the input. Nothing that goes wrong on our side may give it."""

import os
import subprocess
import sys

import click
import pytest

from fairgraph import Instance
from fairgraph.cli import main as cli
from fairgraph.cli.main import _own_up
from fairgraph.errors import InternalError
from fairgraph.highs import doubles
from fairgraph.limits import LimitReached
from fairgraph.workers import call_in_worker


@pytest.fixture
def failing(run, monkeypatch):
    """Make `fairgraph solve` raise an exception."""
    monkeypatch.delenv("FAIRGRAPH_TRACEBACK", raising=False)
    monkeypatch.setattr(cli, "_own_up", _own_up)  # as users have it

    def fail_with(error):
        def solve():
            raise error

        monkeypatch.setattr(cli._Commands, "get_command", lambda *_: click.command()(solve))

    return fail_with


@pytest.mark.parametrize(
    "error",
    [InternalError("a worker\nwas lost"), KeyError("x"), EOFError(), OSError(), SystemExit(1)],
    ids=repr,
)
def test_a_failure_of_ours_is_one_line_and_status_3(run, failing, error):
    failing(error)
    result = run("solve")
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (3, "", 1)
    assert "says nothing about your input" in result.stderr


@pytest.mark.parametrize(
    ("error", "status"),
    [
        (click.Abort(), 130),
        (KeyboardInterrupt(), 130),
        (click.FileError("x"), 2),
        (LimitReached("too long"), 3),
    ],
    ids=repr,
)
@pytest.mark.parametrize("argument", ["solve", "--help"])
def test_no_path_of_click_exits_1(run, failing, monkeypatch, error, status, argument):
    def fail(*_):
        raise error

    failing(error)
    monkeypatch.setattr(cli._Commands, "list_commands", fail)
    assert run(argument).exit_code == status


def test_the_traceback_on_request(run, failing, monkeypatch):
    failing(ZeroDivisionError("oops"))
    monkeypatch.setenv("FAIRGRAPH_TRACEBACK", "1")
    result = run("solve")
    assert (result.exit_code, "in solve\n" in result.stderr) == (3, True)


def test_a_dead_highs_worker_is_our_failure(run, tmp_path, monkeypatch):
    monkeypatch.setattr(doubles, "call_in_worker", lambda *_, **__: call_in_worker(os._exit, 1))
    Instance.from_matrix([[4, 1], [5, 4]]).save(tmp_path / "i.json")
    result = run("solve", tmp_path / "i.json", "--method", "milp", "--json")
    assert (result.exit_code, result.stdout) == (3, "")
    assert "internal error: HiGHS gave no answer" in result.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_output_that_cannot_be_written_is_no_finding():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "fairgraph", "--version"]
        assert subprocess.run(command, stdout=full, stderr=full).returncode == 3


INTERRUPTED_IMPORT = """
import signal, sys
from fairgraph.__main__ import run

class Library:
    "Like a compiled library, it turns a Ctrl-C during its loading into another error."

    def find_spec(self, name, *_):
        if name == {library!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError("failed to load") from None

assert not {{"click", "lazy_loader"}} & set(sys.modules)
sys.meta_path.insert(0, Library())
sys.argv[1:] = ["solve", "-"]
run()
"""


@pytest.mark.parametrize("library", ["click", "numpy"])
def test_ctrl_c_during_the_imports_is_one_line(library):
    script = INTERRUPTED_IMPORT.format(library=library)
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}  # so that it waits for its input
    with subprocess.Popen([sys.executable, "-c", script], text=True, **pipes) as process:
        assert (process.stderr.read().strip(), process.wait()) == ("interrupted", 130)
