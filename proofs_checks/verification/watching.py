"""Running a problem's own code, and keeping count of the sources that had to be given up."""

from collections.abc import Iterator
from contextlib import contextmanager

from fairgraph.errors import InputError
from fairgraph.limits import LimitReached
from fairgraph.smt import interruptible
from fairgraph.usercode import Misbehaved, guarded

# The most that one call of Z3, a solver or a user's function may take.
STEP_SECONDS = 30.0
# Code that has run out of time so often will go on doing so, and each time costs a whole step.
MAX_TIME_OUTS = 3


class OutOfRoom(LimitReached):
    """Some code ran out of stack or of memory. Unlike a time-out, that costs no waiting."""


@contextmanager
def trusted(role: str, seconds: float | None = None) -> Iterator[None]:
    """Watch a problem's own code. It is the yardstick, so a fault there is bad input.

    Raises
    ------
    InputError
        If it raises.
    LimitReached
        If it runs out of time, of stack or of memory, which shows only that a question is large.
    """
    try:
        with interruptible(), guarded(role, seconds):
            yield
    except Misbehaved as error:
        if isinstance(error.__cause__, RecursionError | MemoryError):
            raise OutOfRoom(str(error)) from None
        raise InputError(str(error)) from None


class Skips:
    """Why each source that has no verdict was given up. The run goes on without it."""

    def __init__(self) -> None:
        self.reasons: list[str] = []
        self._time_outs = 0

    def add(self, reason: str, *, is_late: bool) -> None:
        """Note one, and raise `LimitReached` if it is a time-out too many."""
        self.reasons.append(reason)
        if is_late:
            self._time_outs += 1
        if self._time_outs >= MAX_TIME_OUTS:
            raise LimitReached(f"it stopped after {MAX_TIME_OUTS} time-outs or crashes")
