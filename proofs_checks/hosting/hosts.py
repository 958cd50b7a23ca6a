"""Asking something of a user's function or program, in another process and within limits."""

import math
import os
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fairgraph.errors import InputError, InternalError
from fairgraph.limits import LimitReached
from fairgraph.usercode import Misbehaved
from fairgraph.workers import Worker, WorkerDied, run_program
from fairgraph.workers.processes import ending
from proofs_checks.hosting import guest
from proofs_checks.hosting.loaders import Loader
from proofs_checks.hosting.meter import Meter
from proofs_checks.hosting.terms import (
    PRINTED_BYTES,
    UNCONFINED,
    Confinement,
    Delegated,
    Mishap,
    Response,
    late,
)

# For our own work in the worker, such as building a case and reading the answer.
_GRACE_SECONDS = 1.0
# SIGKILL and SIGTERM come from outside, as a rule. They are the code's fault only if they recur.
_KILLED = (-9, -15)
_FILE_NAME = re.compile(r"[^-\n].*\.[A-Za-z]\w*")
# How Python, shells, Node, Java, Ruby, Perl and R say that their script is missing.
_NOT_FOUND = re.compile(
    r"no such file|(can't|cannot|could not|unable to) (open|find|access)|not found", re.IGNORECASE
)


class FunctionHost:
    """Keeps a user's Python code in a worker, which is started again whenever it is lost.

    Parameters
    ----------
    name
        What to call the code in a message.
    loader
        One of the `loaders`, with its arguments.
    folder
        The working directory.

    Examples
    --------
    >>> from functools import partial
    >>> from operator import attrgetter
    >>> from proofs_checks.hosting.loaders import from_pickle, packed
    >>> host = FunctionHost("abs", partial(from_pickle, *packed(abs)))
    >>> host.ask(attrgetter("code"), seconds=60).value
    <built-in function abs>
    >>> host.close()
    """

    def __init__(
        self,
        name: str,
        loader: Loader,
        folder: str | None = None,
        confinement: Confinement = UNCONFINED,
    ) -> None:
        self._name, self._loader, self._confinement = name, loader, confinement
        self._worker = Worker(folder)

    @property
    def is_running(self) -> bool:
        """Whether the worker is there, with the code loaded."""
        return self._worker.is_running

    def ask(
        self,
        errand: Callable[..., object],
        *arguments: object,
        seconds: float,
        idle_seconds: float = math.inf,
        rehearsal: Callable[[], object] = tuple,
    ) -> Response:
        """Run ``errand(loaded, *arguments)`` in the worker.

        Parameters
        ----------
        errand, arguments
            They must pickle. An error of ours that the errand raises on purpose is raised here.
        seconds, idle_seconds
            Its own time, after which the process is ended; and how much of that it may spend idle.
        rehearsal
            Is called in a new worker before any time counts, to import what the errand will need.

        Raises
        ------
        InputError
            If the code cannot be loaded.
        Delegated
            If it calls a forbidden function.
        """
        for is_last in (False, True):
            is_loaded = self.is_running
            if not is_loaded:
                self.close()
                needed = self._loader, self._confinement, rehearsal, errand, arguments
                self._worker.call(guest.prepare, *needed)
                response = self._call(max(seconds, self._confinement.loading_seconds), guest.load)
                is_loaded = response.mishap is None
            if is_loaded:
                response = self._call(seconds, guest.perform, errand, *arguments, idle=idle_seconds)
            if is_last or not _may_be_chance(response):
                break
        if response.mishap is not None and not is_loaded:
            self.close()
            raise InputError(f"{self._name}: cannot be loaded: it {response.mishap.words}")
        return response

    def _call(
        self,
        seconds: float,
        step: Callable[..., object],
        *arguments: object,
        idle: float = math.inf,
    ) -> Response:
        meter = Meter(seconds, self._confinement.megabytes, grace=_GRACE_SECONDS, idle_seconds=idle)
        try:
            response = self._worker.call(step, *arguments, watch=meter)
        except WorkerDied as death:
            return Response(mishap=Mishap("died", ending(death.args[0]), death.args[0]))
        except (InputError, InternalError, Misbehaved, LimitReached):
            if meter.mishap is not None:
                return Response(mishap=meter.mishap, seconds=meter.busy + meter.idle)
            if step is guest.load:
                self.close()
            raise
        except Exception as error:  # from our code, which worked until the user's had run
            self.close()
            words = f"leaves its process unusable ({type(error).__name__})"
            return Response(mishap=Mishap("died", words))
        if isinstance(response, Delegated):
            raise response
        assert isinstance(response, Response)
        spent = response.seconds + meter.idle
        if spent > seconds and response.mishap is None:
            return Response(None, late(seconds), response.printed, spent)
        return replace(response, seconds=spent)

    def close(self) -> None:
        """End the worker. The next question starts another."""
        self._worker.close()


class ProgramHost:
    """Runs a command line in some folder, once for each question."""

    def __init__(
        self, arguments: Sequence[str], folder: str, confinement: Confinement = UNCONFINED
    ) -> None:
        self._arguments, self._folder, self._confinement = arguments, folder, confinement

    def ask(self, given: str, *, seconds: float) -> Response:
        """Give the program a text on standard input, and some seconds of its own.

        Raises
        ------
        InputError
            If it cannot be started.
        """
        response = self._run(given, seconds)
        return self._run(given, seconds) if _may_be_chance(response) else response

    def _run(self, given: str, seconds: float) -> Response:
        meter = Meter(seconds, self._confinement.megabytes, is_new=True)

        def watch(pid: int) -> bool:
            _limit_files(pid, self._confinement.file_bytes)
            return meter(pid)

        try:
            status, output, printed = run_program(
                self._arguments, given.encode(), folder=self._folder, watch=watch
            )
        except OSError as error:
            raise InputError(f"{self._arguments[0]}: cannot be run: {error.strerror}") from None
        mishap = meter.mishap
        if status:
            self._require_files(printed)
            mishap = Mishap("died", ending(status), status)
        return Response(output, mishap, printed[-PRINTED_BYTES:], meter.busy + meter.idle)

    def _require_files(self, printed: str) -> None:
        """An interpreter that cannot find its script has run no solver: that is bad input."""
        lines = printed[-PRINTED_BYTES:].splitlines()
        complaints = [line for line in lines if _NOT_FOUND.search(line)]
        for argument in filter(_FILE_NAME.fullmatch, self._arguments[1:]):
            path = Path(self._folder, argument)
            if any(path.name in line for line in complaints) and not os.path.exists(path):
                raise InputError(f"{argument}: there is no such file for {self._arguments[0]}")


def _limit_files(pid: int, file_bytes: int | None) -> None:
    """Only Linux lets one process set this limit for another."""
    if file_bytes is not None and sys.platform == "linux":
        import resource

        with suppress(OSError):  # it may have just ended
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (file_bytes, file_bytes))


def _may_be_chance(response: Response) -> bool:
    """Whether the process was killed from outside, or spoiled by an earlier question."""
    mishap = response.mishap
    return mishap is not None and mishap.kind == "died" and mishap.status in (None, *_KILLED)
