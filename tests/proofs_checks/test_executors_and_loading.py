import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import count, islice
from pathlib import Path
from types import SimpleNamespace

import pytest

from fairgraph import InputError
from fairgraph.errors import InternalError
from fairgraph.limits import Deadline, LimitReached
from fairgraph.usercode import load_object
from fairgraph.workers import Worker, WorkerDied, abandoned, open_executor, results_in_order


def test_results_come_in_order_from_an_endless_supply_of_tasks():
    with ThreadPoolExecutor(3) as executor:
        results = results_in_order(lambda number: -number, count(), executor, ahead=4)
        assert list(islice(results, 20)) == [-number for number in range(20)]


def test_leaving_the_pool_tells_running_tasks_to_stop(tmp_path):
    def task(is_long):
        if is_long:
            (tmp_path / "began").touch()
            while not abandoned():
                time.sleep(0.01)
            (tmp_path / "stopped").touch()
        return abandoned()

    with open_executor(jobs=2) as executor:
        results = results_in_order(task, [False, True], executor)
        assert next(results) is False
        while not (tmp_path / "began").exists():
            time.sleep(0.01)
    assert (tmp_path / "stopped").exists()


def test_a_killed_worker_is_our_failure_and_a_tasks_error_is_its_own():
    with open_executor(jobs=2) as executor:
        with pytest.raises(ZeroDivisionError):
            list(results_in_order(lambda number: 1 / number, [0], executor))
        with pytest.raises(InternalError, match="was lost"):
            list(results_in_order(lambda number: os.kill(os.getpid(), number), [9], executor))


def test_a_worker_is_ended_at_its_deadline_and_starts_again():
    with closing(Worker()) as worker:
        with pytest.raises(LimitReached):
            worker.call(time.sleep, 600, deadline=Deadline.after(0.05))
        with pytest.raises(WorkerDied, match="status 7"):
            worker.call(os._exit, 7)
        with pytest.raises(ValueError, match="invalid literal"):
            worker.call(int, "x")
        assert worker.call(print, "unseen") is None


def test_a_scheduler_that_stops_in_mid_run_gives_no_verdict(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("slow.py").write_text(
        "import os, signal, time\n"
        "def solve(*case):\n"
        "    os.kill(int(os.environ['SCHEDULER']), signal.SIGKILL)\n"
        "    time.sleep(600)\n"
    )
    cluster = """
import distributed, os, time
os.environ["SCHEDULER"] = str(os.getpid())
loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
cluster = distributed.LocalCluster(n_workers=1, processes=False, scheduler_port=0, **loopback)
print(cluster.scheduler_address, flush=True)
time.sleep(600)
"""
    with subprocess.Popen([sys.executable, "-c", cluster], stdout=subprocess.PIPE) as process:
        try:
            address = process.stdout.readline().decode().strip()
            options = "--family", "flow", "--edge-list", "--scheduler", address
            result = run("audit", "slow.py:solve", *options, "--json")
        finally:
            process.kill()
    assert (result.exit_code, result.stdout) == (3, "")
    assert "ours" in result.stderr


def test_a_cluster_with_no_worker_is_not_waited_for_in_silence(monkeypatch, caplog):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr("fairgraph.workers.pool._WORKERLESS_SECONDS", 0.3)
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with distributed.LocalCluster(n_workers=0, processes=False, **loopback) as cluster:
        address = cluster.scheduler_address
        with pytest.raises(InputError, match="has no worker"), open_executor(scheduler=address):
            pass
        assert "waiting 0.3 s" in caplog.text
        cluster.scale(1)
        cluster.wait_for_workers(1)
        with open_executor(scheduler=address) as executor:
            cluster.scale(0)
            while cluster.scheduler.workers:
                time.sleep(0.01)
            with pytest.raises(InternalError, match="was lost"):
                list(results_in_order(abs, [1], executor))


def refuse(address, **options):
    raise OSError("timed out")


@pytest.mark.parametrize(
    ("dask", "words"), [(None, "needs Dask"), (SimpleNamespace(Client=refuse), "no Dask scheduler")]
)
def test_a_missing_dask_or_scheduler_is_bad_input(monkeypatch, dask, words):
    monkeypatch.setitem(sys.modules, "distributed", dask)
    with pytest.raises(InputError, match=words), open_executor(scheduler="unused"):
        pass


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_loads_however_it_was_saved(tmp_path, monkeypatch, capsys, encoding):
    monkeypatch.setattr(sys, "path", [*sys.path])
    path = tmp_path / "random.py"
    path.write_bytes("print(1)\r\nclass Names:\r\n    first = 'Zoë'\r\n".encode(encoding))
    assert load_object(f"{path}:Names.first") == "Zoë"
    assert capsys.readouterr().out == ""
    assert hasattr(sys.modules["random"], "shuffle")
