"""The one way to call Z3: under a deadline, and so that Ctrl-C always stops it.

Left to itself, Z3 takes the signal while it searches, and loses it if the search ends just then.
Its Python bindings lose it too, when it lands in a destructor.
"""

import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from types import FrameType
from typing import Any

import z3

from fairgraph.limits import Deadline, LimitReached

__all__ = ["Undecided", "interruptible", "satisfiable"]

_WAKE_EVERY = 0.1  # seconds; on Windows, Ctrl-C does not end a wait

_interrupted = threading.Event()


class Undecided(LimitReached):
    """Z3 gave no answer, as when the time limit passed. This is never a verdict."""


def satisfiable(solver: Any, deadline: Deadline, *assumed: Any) -> bool:
    """Whether the assertions of a Z3 solver can hold, together with some assumptions.

    Raises
    ------
    Undecided
        In place of Z3's ``unknown``, which so can never pass for an answer.

    Examples
    --------
    >>> satisfiable(z3.SimpleSolver(), Deadline.after(60), z3.BoolVal(False))
    False
    """
    if _interrupted.is_set():
        raise KeyboardInterrupt
    if not deadline.remaining:
        raise Undecided("the time limit passed")
    solver.set(ctrl_c=False)
    answer = _check_aside(solver, assumed, deadline)
    if answer != z3.unknown:
        return bool(answer == z3.sat)
    if not deadline.remaining:
        raise Undecided("the time limit passed")
    raise Undecided(f"Z3 gave up: {solver.reason_unknown()}")


def _check_aside(solver: Any, assumed: tuple[Any, ...], deadline: Deadline) -> Any:
    """Search in another thread, which leaves this one free to take the signal and keep the time.

    Z3's own timer is not used, since it hangs Windows' Python under Wine.
    """
    answer: Future[Any] = Future()

    def search() -> None:
        if answer.set_running_or_notify_cancel():
            try:
                answer.set_result(solver.check(*assumed))
            except Exception as error:
                answer.set_exception(error)

    try:
        threading.Thread(target=search, daemon=True).start()
        while deadline.remaining and not answer.done():
            wait([answer], min(deadline.remaining, _WAKE_EVERY))
    finally:
        # Again and again, since Z3 does not heed an interruption that precedes the search.
        while not answer.cancel() and not answer.done():
            solver.interrupt()
            wait([answer], 0.01)
    return z3.unknown if answer.cancelled() else answer.result()


@contextmanager
def interruptible() -> Iterator[None]:
    """Around work with Z3, or as its decorator: a Ctrl-C inside ends it with KeyboardInterrupt.

    If some code swallows the first one, the next `satisfiable` or the end of the block raises it.
    """
    is_main = threading.current_thread() is threading.main_thread()
    before = signal.getsignal(signal.SIGINT)
    if not is_main or not callable(before) or before is _interrupt:
        yield
        return
    signal.signal(signal.SIGINT, _interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
        if _interrupted.is_set():
            _interrupted.clear()
            raise KeyboardInterrupt from None


def _interrupt(number: int, frame: FrameType | None) -> None:
    is_in_z3 = frame is not None and frame.f_globals.get("__package__") == "z3"
    is_put_off = is_in_z3 and not _interrupted.is_set()
    _interrupted.set()
    if not is_put_off:
        raise KeyboardInterrupt
