"""Running a solver that is a program: one process a case, JSON in and JSON out."""

import contextlib
import json
import os
import re
import subprocess
import threading
from collections.abc import Sequence
from dataclasses import replace
from io import BufferedReader
from pathlib import Path
from typing import cast

from fairgraph.errors import InputError
from proofs_checks.auditing import processes
from proofs_checks.auditing.cases import Case
from proofs_checks.auditing.outcomes import Fault, Outcome, hang, read_answer

_KEPT_BYTES = 16_384
_DRAIN_SECONDS = 5
_FILE_NAME = re.compile(r"[^-\n].*\.[A-Za-z]\w*")
# How Python, shells, Node, Java, Ruby, Perl and R say that their script is missing.
_NOT_FOUND = re.compile(
    r"no such file|(can't|cannot|could not|unable to) (open|find|access)|not found", re.IGNORECASE
)


class ProgramRunner:
    """A `Runner` for a command line."""

    def __init__(self, arguments: Sequence[str], folder: str) -> None:
        self._arguments, self._folder = arguments, folder

    def run(self, case: Case, seconds: float) -> Outcome:
        try:
            process = processes.start(self._arguments, self._folder, {}, subprocess.PIPE)
        except OSError as error:
            raise InputError(f"{self._arguments[0]}: cannot be run: {error.strerror}") from None
        timed_out = threading.Event()

        def interrupt() -> None:
            timed_out.set()
            process.kill()

        watchdog = threading.Timer(seconds, interrupt)
        try:
            watchdog.start()
            output, errors = _Tail(process.stdout), _Tail(process.stderr)
            assert process.stdin is not None
            # A case is smaller than a pipe's buffer, so this returns even if nobody reads.
            with contextlib.suppress(OSError), process.stdin:
                process.stdin.write(json.dumps(case.to_dict()).encode() + b"\n")
            process.wait()
        finally:
            watchdog.cancel()
            status = processes.stop(process)
        printed = errors.data().decode(errors="replace")
        if timed_out.is_set():
            outcome = Outcome(fault=hang(seconds))
        elif status:
            self._require_files(printed)
            outcome = Outcome(fault=processes.death(status))
        else:
            outcome = _read_output(output.data())
        return replace(outcome, printed=printed)

    def _require_files(self, printed: str) -> None:
        """An interpreter that cannot find its script has run no solver: that is bad input."""
        complaints = [line for line in printed.splitlines() if _NOT_FOUND.search(line)]
        for argument in filter(_FILE_NAME.fullmatch, self._arguments[1:]):
            path = Path(self._folder, argument)
            if any(path.name in line for line in complaints) and not os.path.exists(path):
                raise InputError(f"{argument}: there is no such file for {self._arguments[0]}")

    def close(self) -> None:
        """No process outlives its case."""


class _Tail:
    """Reads a pipe to its end and keeps the last of it, so endless output fills no memory."""

    def __init__(self, pipe: object) -> None:
        self._pipe, self._data = cast(BufferedReader, pipe), b""
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self) -> None:
        with self._pipe:
            while chunk := self._pipe.read1():
                self._data = (self._data + chunk)[-_KEPT_BYTES:]

    def data(self) -> bytes:
        self._reader.join(_DRAIN_SECONDS)
        return self._data


def _read_output(data: bytes) -> Outcome:
    with contextlib.suppress(ValueError, RecursionError):
        answer = json.loads(data)
        if answer is None or isinstance(answer, list):
            return read_answer(answer)
    text = data.decode(errors="replace").strip()
    shown = repr(text[:60] + "..." * (len(text) > 60)) if text else "nothing"
    message = f"prints {shown}, where standard output must hold one JSON list or null and no more"
    return Outcome(fault=Fault("malformed", message))
