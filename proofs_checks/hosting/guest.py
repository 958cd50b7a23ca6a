"""What runs beside a user's code in its worker: `prepare`, `load`, and then `perform`.

An errand is a function of ours that is given the loaded code. It calls that code under `own_time`.
"""

import gc
import io
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from fairgraph.alarms import Alarm
from fairgraph.usercode import place_of
from proofs_checks.hosting.borrowing import BorrowingWatch
from proofs_checks.hosting.loaders import Loaded, Loader
from proofs_checks.hosting.terms import (
    PRINTED_BYTES,
    UNCONFINED,
    Confinement,
    Delegated,
    Late,
    Response,
    late,
)


class _Tail(io.RawIOBase):
    """A stream that keeps the last of what is written to it."""

    data = b""

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1

    def write(self, chunk: Any) -> int:
        self.data = (self.data + bytes(chunk))[-PRINTED_BYTES:]
        return len(chunk)


_tail = _Tail()
_confinement = UNCONFINED
_loader: Loader
_loaded: Loaded
_spent = 0.0  # by the user's code, in the present errand


def prepare(
    loader: Loader, confinement: Confinement, rehearsal: Callable[[], object], *needed: object
) -> None:
    """Import what we need ourselves, so that neither its time nor its failure is the user's.

    Unpickling what is `needed` does most of that, and the `rehearsal` the rest.
    """
    global _loader, _confinement
    _loader, _confinement = loader, confinement
    rehearsal()
    sys.stdout = sys.stderr = io.TextIOWrapper(_tail, "utf-8", "replace", write_through=True)
    if confinement.megabytes is not None:
        sys.dont_write_bytecode = True  # it may import from the teacher's own folder
        _protect_the_machine(confinement.megabytes, confinement.file_bytes)


def _protect_the_machine(megabytes: int, file_bytes: int | None) -> None:
    """The meter sees too much memory only once it is taken. Most systems can refuse it outright."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        if file_bytes is not None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes * 2**20, megabytes * 2**20))


def load() -> Response:
    """Run the user's file. Raises `InputError` if that fails."""
    global _loaded
    _loaded = _loader()
    gc.freeze()  # or else a collection of every library's objects could fall into the user's time
    return Response()


def perform(errand: Callable[..., object], *arguments: object) -> Response | Delegated:
    """Run ``errand(loaded, *arguments)``."""
    global _spent
    _tail.data, _spent, value, mishap = b"", 0.0, None, None
    try:
        value = errand(_loaded, *arguments)
    except Late as lateness:
        mishap = lateness.args[0]
    except Delegated as call:
        return call
    return Response(value, mishap, _tail.data.decode(errors="replace"), _spent)


@contextmanager
def own_time(seconds: float) -> Iterator[None]:
    """Around a call of the user's code: count its time on the processor, and watch what it calls.

    Raises
    ------
    Late
        If it used more than the seconds, even if it then returned.
    Delegated
        If it called a forbidden function.
    """
    global _spent
    watch = BorrowingWatch(_confinement.forbidden)

    def is_due() -> bool:
        watch.look()
        return time.process_time() - began > seconds

    alarm, place, began = Alarm(is_due), "", time.process_time()
    try:
        with alarm, watch:
            yield
    except Alarm as error:
        if error is not alarm:
            raise
        place = place_of(error, _loaded.file or "")
    finally:
        spent = time.process_time() - began
        _spent += spent
        if watch.borrowed is not None:
            raise Delegated(watch.borrowed)
        if spent > seconds:
            raise Late(late(seconds, place))
