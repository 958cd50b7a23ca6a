"""Functions and programs are held to the same limits, and only to their own time."""

import signal
import sys
import time
from contextlib import closing
from functools import partial
from itertools import count

import pytest

from fairgraph.limits import LimitReached
from fairgraph.usercode import guarded
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.runners import FunctionRunner, ProgramRunner
from proofs_checks.hosting.loaders import from_file
from proofs_checks.hosting.terms import Confinement

CASE = Network((0, 0), (), (0, 1), signature="edge-list")
CHILD = "__import__('subprocess').run([__import__('sys').executable, '-c', 'while True: pass'])"


@pytest.fixture(params=["function", "program"])
def ask(request, tmp_path):
    def run(statement, seconds, megabytes=None):
        confinement = Confinement(megabytes, file_bytes=2**20)
        if request.param == "program":
            runner = ProgramRunner([sys.executable, "-c", statement], tmp_path, confinement)
        else:
            (tmp_path / "a.py").write_text(f"def solve(*case):\n    {statement}")
            runner = FunctionRunner("a", partial(from_file, "a.py:solve"), tmp_path, confinement)
        with closing(runner):
            return runner.run(CASE, seconds)

    return run


@pytest.mark.parametrize("statement", ["3 ** 10**10", "__import__('time').sleep(600)", CHILD])
def test_time_runs_out_in_c_asleep_and_in_a_child(ask, statement):
    assert ask(statement, 0.1).fault.message == "gives no answer within 0.1 s"


def test_memory_runs_out(ask):
    fault = ask("x = b'x' * 2**28; __import__('time').sleep(600)", 60, megabytes=200).fault
    assert (fault.kind, "memory" in fault.message.lower()) == ("crash", True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits a program's files")
def test_a_file_cannot_fill_the_disk(ask, tmp_path):
    statement = "f = open('log', 'ab', 0); [f.write(bytes(50)) for _ in iter(int, 1)]"
    reply = ask(statement, 60, megabytes=500)
    assert "too large" in reply.fault.message + reply.printed
    assert (tmp_path / "log").stat().st_size < 2**25


class SlowToBuild(Network):
    def arguments(self):
        began = time.process_time()
        while time.process_time() - began < 0.15:
            pass
        return super().arguments()


def test_our_own_work_is_not_the_solvers_time(tmp_path):
    (tmp_path / "a.py").write_text("def solve(*case): return 0, 0")
    case = SlowToBuild((0, 0), (), (0, 1), signature="edge-list")
    with closing(FunctionRunner("a", partial(from_file, "a.py:solve"), tmp_path)) as runner:
        reply = runner.run(case, 0.1)
    assert (reply.fault, reply.seconds < 0.1) == (None, True)


def test_the_alarm_needs_no_timer_and_no_real_signal(monkeypatch):
    for name in ("setitimer", "pthread_kill"):
        monkeypatch.delattr(signal, name, raising=False)
    with pytest.raises(LimitReached, match="outer"), guarded("outer", 0.05), guarded("inner", 600):
        any(number < 0 for number in count())
