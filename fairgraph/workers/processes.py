"""One call, or one program, in a process that can be ended whatever it is doing.

This contains accidents: output, exits, crashes and endless loops. It is no sandbox.
"""

import atexit
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from io import BufferedReader
from subprocess import DEVNULL, PIPE, Popen, TimeoutExpired
from typing import Any, TypeAlias, TypeVar

from fairgraph.errors import InternalError
from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached

if sys.platform == "win32":
    from fairgraph.workers import windows

    _CREATION_FLAGS = windows.CREATION_FLAGS
else:
    _CREATION_FLAGS = 0

Result = TypeVar("Result")
# Is given a process's id again and again while it works, and says whether to end it.
Watch: TypeAlias = Callable[[int], bool]

WATCH_SECONDS = 0.025
_KEPT_BYTES = 16 * 2**20

# Each process, with the function that ends it and all that it started.
_running: dict["Popen[bytes]", Callable[[], object]] = {}
_idle: list["Worker"] = []


def ending(status: int) -> str:
    """How a process ended, to follow its name in a sentence."""
    if status < 0:
        return f"is ended by signal {-status} ({signal.strsignal(-status)})"
    return f"exits with status {status}"


class WorkerDied(InternalError):
    """A worker ended in the middle of a call. Its one argument is the exit status."""

    def __str__(self) -> str:
        return f"a worker process {ending(self.args[0])}"


class Worker:
    """A Python process that serves one call after another. It starts at the first.

    Parameters
    ----------
    folder
        Its working directory; by default, that of this process.

    Examples
    --------
    >>> worker = Worker()
    >>> worker.call(pow, 2, 10, deadline=Deadline.after(60))
    1024
    >>> worker.close()
    """

    def __init__(self, folder: str | None = None) -> None:
        self._folder = folder
        self._process: Popen[bytes] | None = None

    @property
    def is_running(self) -> bool:
        """Whether the process is there, with whatever earlier calls left in it."""
        return self._process is not None and self._process.poll() is None

    def call(
        self,
        function: Callable[..., Result],
        *arguments: Any,
        deadline: Deadline = NO_DEADLINE,
        watch: Watch | None = None,
    ) -> Result:
        """Return ``function(*arguments)``, or raise what it raises. What it prints is dropped.

        Parameters
        ----------
        function, arguments
            They must pickle, so the function stands at the top level of a module.
        deadline, watch
            When to end the process. The next call then starts another.

        Raises
        ------
        LimitReached
            If the deadline passed, or the watch said to end it.
        WorkerDied
            If the process ended of itself, or was killed.
        """
        messages: list[object] = [pickle.dumps((function, arguments))]
        if self._process is None:
            # It sees the packages that this process sees, and none that lie beside its script.
            script = os.path.join(os.path.dirname(__file__), "child.py")
            self._process = _start([sys.executable, "-P", script], self._folder, DEVNULL)
            messages.insert(0, list(map(os.path.abspath, sys.path)))
        process: Any = self._process
        try:
            with _watchdog(process, deadline, watch):
                try:
                    process.stdin.writelines(map(pickle.dumps, messages))
                    process.stdin.flush()
                    result, error = pickle.load(process.stdout)
                except (EOFError, OSError, pickle.UnpicklingError):
                    with suppress(TimeoutExpired):  # its pipes close before it has a status
                        process.wait(1)
                    raise WorkerDied(_stop(process)) from None
        except BaseException:  # Ctrl-C included
            self.close()
            raise
        if error is not None:
            raise error
        return result  # type: ignore[no-any-return]

    def close(self) -> None:
        """End the process, and all that it started."""
        if (process := self._process) is not None:
            self._process = None
            with suppress(OSError), process:
                _stop(process)


def call_in_worker(
    function: Callable[..., Result], *arguments: Any, deadline: Deadline = NO_DEADLINE
) -> Result:
    """`Worker.call` on a worker that is kept for the next caller. Any thread may call this."""
    try:
        while not (worker := _idle.pop()).is_running:
            worker.close()
    except IndexError:
        worker = Worker()
    try:
        return worker.call(function, *arguments, deadline=deadline)
    finally:
        _idle.append(worker)


def run_program(
    arguments: Sequence[str],
    given: bytes,
    deadline: Deadline = NO_DEADLINE,
    folder: str | None = None,
    watch: Watch | None = None,
) -> tuple[int | None, str, str]:
    """Run a command line, with no shell.

    Parameters
    ----------
    given
        Its standard input.
    deadline, watch
        When to end it.
    folder
        Its working directory.

    Returns
    -------
    status, output, errors
        The status is None if it had to be ended. Only the last of each stream is kept, so that
        endless output fills no memory.

    Raises
    ------
    OSError
        If it cannot be started.
    """
    process: Any = _start(arguments, folder, PIPE)
    tails, status = [_Tail(process.stdout), _Tail(process.stderr)], None
    try:
        with suppress(LimitReached):
            with _watchdog(process, deadline, watch):
                with suppress(OSError), process.stdin:
                    process.stdin.write(given)
                process.wait()
            status = process.returncode
    finally:
        _stop(process)
    return status, tails[0].text(), tails[1].text()


class _Tail(threading.Thread):
    """Reads a pipe to its end, and keeps the last of it."""

    def __init__(self, pipe: BufferedReader) -> None:
        super().__init__(daemon=True)
        self._pipe, self._data = pipe, bytearray()
        self.start()

    def run(self) -> None:
        with self._pipe:
            while chunk := self._pipe.read1():
                self._data += chunk
                del self._data[:-_KEPT_BYTES]

    def text(self) -> str:
        self.join(5)  # a grandchild that left the process group may hold the pipe open
        return self._data.decode(errors="replace")


def _start(arguments: Sequence[str], folder: str | None, errors: int) -> "Popen[bytes]":
    process = Popen(
        arguments,
        stdin=PIPE,
        stdout=PIPE,
        stderr=errors,
        cwd=folder if folder and os.path.isdir(folder) else None,  # a cluster may lack it
        env=os.environ | {"PYTHONHASHSEED": "0"},
        start_new_session=True,  # a group of its own, on every system but Windows
        creationflags=_CREATION_FLAGS,
    )
    if sys.platform == "win32":
        _running[process] = windows.start_in_a_job(process.pid)
    else:
        _running[process] = partial(os.killpg, process.pid, signal.SIGKILL)
    return process


def _stop(process: "Popen[bytes]") -> int:
    # Only once: afterwards the number of its group may be another's.
    with suppress(KeyError, ProcessLookupError, PermissionError):
        end_its_group = _running.pop(process)
        end_its_group()
        process.kill()
    return process.wait()


@contextmanager
def _watchdog(process: "Popen[bytes]", deadline: Deadline, watch: Watch | None) -> Iterator[None]:
    """End a process when it is time to, and raise `LimitReached`, whatever the block made of it."""
    is_over, is_ended = threading.Event(), threading.Event()
    longest_wait = WATCH_SECONDS if watch else threading.TIMEOUT_MAX / 2

    def keep_watch() -> None:
        while not is_over.wait(min(deadline.remaining, longest_wait)):
            if not deadline.remaining or (watch is not None and watch(process.pid)):
                is_ended.set()
                _stop(process)
                return

    keeper = threading.Thread(target=keep_watch, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        is_over.set()
        keeper.join()  # or it could still end a worker that has gone on to its next call
        if is_ended.is_set():
            raise LimitReached("the time limit passed before there was an answer") from None


@atexit.register
def stop_all() -> None:
    """End every process that this one has started."""
    for process in list(_running):
        _stop(process)


if sys.platform == "win32":  # there Ctrl-C ends no wait for a process, unless the process ends
    windows.on_ctrl_c(stop_all)
else:  # a forked child must leave its parent's workers alone
    os.register_at_fork(after_in_child=_idle.clear)
    os.register_at_fork(after_in_child=_running.clear)
