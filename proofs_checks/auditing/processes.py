"""Starting and ending the processes in which audited code runs."""

import contextlib
import os
import signal
import subprocess
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from proofs_checks.auditing.outcomes import Fault

Process: TypeAlias = "subprocess.Popen[bytes]"


def start(
    arguments: Sequence[str], folder: str, environment: Mapping[str, str], errors: int
) -> Process:
    """Start a process with pipes, in a group of its own so that `stop` reaches its children too."""
    return subprocess.Popen(
        arguments,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=errors,
        cwd=folder if os.path.isdir(folder) else None,  # a cluster's machines may lack it
        env={**os.environ, "PYTHONHASHSEED": "0", **environment},
        start_new_session=True,
    )


def stop(process: Process) -> int:
    """End a process that `start` began, with all that it started, and return its exit status."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
    if process.stdin is not None:
        with contextlib.suppress(OSError):
            process.stdin.close()
    return process.wait()


def death(status: int) -> Fault:
    """The fault of a solver whose process ended with some exit status."""
    if status < 0:
        return Fault("crash", f"is ended by signal {-status} ({signal.strsignal(-status)})")
    return Fault("crash", f"exits with status {status}")
