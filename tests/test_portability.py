"""What Windows does otherwise. These run everywhere, and matter most there."""

import os
import signal
import subprocess
import sys
import threading
import time

import psutil
import pytest
import z3

from fairgraph.limits import NO_DEADLINE
from fairgraph.smt import interruptible, satisfiable
from fairgraph.workers import open_executor, results_in_order, run_program

FAIRGRAPH = [sys.executable, "-m", "fairgraph"]


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("afterwards", ["time.sleep(600)", "pass"], ids=["hangs", "exits"])
def test_the_children_of_a_program_end_with_it(tmp_path, afterwards):
    program = f"""
import os, subprocess, sys, time
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
print(child.pid, flush=True)
os.mkdir("started")
{afterwards}"""

    def watch(pid):
        return afterwards != "pass" and (tmp_path / "started").exists()

    _, pid, _ = run_program([sys.executable, "-c", program], b"", folder=str(tmp_path), watch=watch)
    for _ in range(500):
        if has_ended(int(pid)):
            break
        time.sleep(0.01)
    assert has_ended(int(pid))


def test_more_jobs_than_windows_has_room_for():
    with open_executor(jobs=64) as executor:
        assert list(results_in_order(abs, [-1], executor)) == [1]


def test_ctrl_c_stops_z3():
    holes = 14  # one pigeon too many, which takes Z3 hours
    sits = [[z3.Bool(f"p{pigeon}h{hole}") for hole in range(holes)] for pigeon in range(holes + 1)]
    solver = z3.SimpleSolver()
    solver.add([z3.Or(row) for row in sits])
    for column in zip(*sits, strict=True):
        solver.add([z3.Not(z3.And(a, b)) for i, a in enumerate(column) for b in column[:i]])
    with pytest.raises(KeyboardInterrupt), interruptible():  # noqa: PT012
        threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
        satisfiable(solver, NO_DEADLINE)


def test_redirected_output_keeps_every_letter_and_a_closed_pipe_is_quiet(tmp_path):
    rows = "".join(f"Łucja 李 {row},{row},{'fm'[row % 2]}\n" for row in range(9))
    (table := tmp_path / "people.csv").write_text("name,score,sex\n" + rows, encoding="utf-8")
    command = [*FAIRGRAPH, "rank", table, "--score", "score", "--at-least", "sex=f:40%"]
    assert "Łucja 李 8" in subprocess.check_output(command).decode()

    reader, writer = os.pipe()
    os.close(reader)
    closed = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (closed.returncode, closed.stderr) == (141, b"")
