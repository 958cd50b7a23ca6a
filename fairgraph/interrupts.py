"""Ctrl-C during an import waits until the import is over.

A library that is interrupted as it loads may print a traceback, raise ImportError instead, or lose
the interruption altogether.
"""

import _thread
import signal
import time
from types import FrameType

_PAUSE = 0.02
_LONGEST_WAIT = 3  # seconds; a user's module may never finish loading


def put_off_during_imports() -> None:
    """Take over Ctrl-C, unless the process was started with it ignored."""
    waiting_since: float | None = None

    def handle(number: int, frame: FrameType | None) -> None:
        nonlocal waiting_since
        waiting_since = waiting_since or time.monotonic()
        if _is_importing(frame) and time.monotonic() - waiting_since < _LONGEST_WAIT:
            _thread.start_new_thread(_try_again, (_thread.get_ident(),))
            return
        waiting_since = None
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, handle)


def _is_importing(frame: FrameType | None) -> bool:
    while frame is not None:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False


def _try_again(main_thread: int) -> None:
    time.sleep(_PAUSE)
    if hasattr(signal, "pthread_kill"):  # a real signal also wakes a call that is waiting
        signal.pthread_kill(main_thread, signal.SIGINT)
    else:
        signal.raise_signal(signal.SIGINT)
