"""What runs beside a user's code in its worker: `prepare`, `load`, and then `perform`.

An errand is a function of ours that is given the loaded code. It calls that code under `own_time`.
"""

import gc
import io
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Any

from fairgraph.alarms import Alarm
from fairgraph.usercode import place_of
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

_LARGEST_FILE = 16 * 2**20
# Helpers that stand among the solvers, and solve nothing.
_HARMLESS = (
    "fairgraph.solvers.common",
    "fairgraph.flow.dimacs",
    "networkx.algorithms.flow.mincost.cost_of_flow",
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
        _protect_the_machine(confinement.megabytes)


def _protect_the_machine(megabytes: int) -> None:
    """The meter sees too much memory only once it is taken. Most systems can refuse it outright."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (_LARGEST_FILE, _LARGEST_FILE))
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
def own_time(seconds: float, *, is_timed: bool = False) -> Iterator[None]:
    """Around a call of the user's code: count its time on the processor, and watch what it calls.

    To see every call makes Python several times slower. So where the speed `is_timed`, the stack is
    only looked at now and then, which finds a forbidden function that does real work.

    Raises
    ------
    Late
        If it used more than the seconds, even if it then returned.
    Delegated
        If it called a forbidden function, under whatever name.
    """
    global _spent
    borrowed: list[str] = []

    def on_call(frame: FrameType, event: str, argument: object) -> None:
        if not borrowed and (name := _forbidden_name(frame)):
            borrowed.append(name)

    def is_due() -> bool:
        if is_timed and _confinement.forbidden:
            innermost = sys._current_frames().get(threading.main_thread().ident or 0)
            for frame, _ in reversed(list(traceback.walk_stack(innermost))):
                on_call(frame, "call", None)
        return time.process_time() - began > seconds

    alarm, place = Alarm(is_due), ""
    tracer = on_call if _confinement.forbidden and not is_timed else None
    began = time.process_time()
    try:
        with alarm:
            _trace_with(tracer)
            yield
    except Alarm as error:
        if error is not alarm:
            raise
        place = place_of(error, _loaded.file or "")
    finally:
        _trace_with(None)
        spent = time.process_time() - began
        _spent += spent
        if borrowed:
            raise Delegated(borrowed[0])
        if spent > seconds:
            raise Late(late(seconds, place))


def _trace_with(tracer: Any) -> None:
    sys.settrace(tracer)
    threading.settrace(tracer)


def _forbidden_name(frame: FrameType) -> str | None:
    name = f"{frame.f_globals.get('__name__')}.{frame.f_code.co_qualname}"
    if not name.startswith(_confinement.forbidden) or name.startswith(_HARMLESS):
        return None
    callers = (outer.f_code.co_name for outer, _ in traceback.walk_stack(frame))
    return None if "_find_and_load" in callers else name  # to import a solver is not to use it
