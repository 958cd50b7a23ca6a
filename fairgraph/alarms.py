"""Interrupting Python code in the main thread, in the same way on every system.

Windows has no timer that sends a signal. So a thread of ours looks at each alarm many times a
second, and sends the signal itself. Code that keeps Python's lock, as one huge multiplication does,
keeps that thread out too: only another process can end it.
"""

import _thread
import signal
import threading
import time
from collections.abc import Callable

_TICK_SECONDS = 0.02
# A signal that does no harm if it comes late, and that nothing else sends. Windows lacks SIGURG,
# and never sends SIGTERM.
_SIGNAL: int = getattr(signal, "SIGURG", signal.SIGTERM)

_alarms: list["Alarm"] = []  # those that are set, the outermost first
_is_needed = threading.Event()
_ticker: threading.Thread | None = None


class Alarm(BaseException):
    """Around a block in the main thread: raises itself there, soon after `is_due` says so.

    It is not an `Exception`, so that a user's ``except Exception`` lets it pass. Alarms may be
    nested, so whoever catches one should check that it is their own.

    Examples
    --------
    >>> try:
    ...     with Alarm(lambda: True):
    ...         while True:
    ...             pass
    ... except Alarm:
    ...     print("stopped")
    stopped
    """

    def __init__(self, is_due: Callable[[], bool]) -> None:
        self.is_due = is_due
        self.should_ring = self.has_rung = False

    def __reduce__(self) -> tuple[type["Alarm"], tuple[object]]:
        """As the cause of an error it may go to another process, and its test need not."""
        return Alarm, (bool,)

    def __enter__(self) -> None:
        global _ticker
        if _ticker is None or not _ticker.is_alive():  # a forked process has lost the thread
            signal.signal(_SIGNAL, _ring)
            _ticker = threading.Thread(target=_tick, daemon=True)
            _ticker.start()
        _alarms.append(self)
        if not _is_needed.is_set():
            _is_needed.set()

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        if self in _alarms:
            _alarms.remove(self)
        if self.has_rung and kind is None:  # a bare `except:` swallowed it
            raise self


def _tick() -> None:
    while _is_needed.wait():
        time.sleep(_TICK_SECONDS)
        for alarm in list(_alarms):
            if not alarm.should_ring and alarm.is_due():
                alarm.should_ring = True
                _send_signal()
        _is_needed.clear()
        if _alarms:
            _is_needed.set()


def _send_signal() -> None:
    if hasattr(signal, "pthread_kill"):  # a real signal also wakes code that sleeps
        signal.pthread_kill(threading.main_thread().ident or 0, _SIGNAL)
    else:
        _thread.interrupt_main(signal.Signals(_SIGNAL))


def _ring(number: int, frame: object) -> None:
    for alarm in _alarms:
        if alarm.should_ring:
            _alarms.remove(alarm)
            alarm.has_rung = True
            raise alarm
