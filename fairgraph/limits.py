"""The deadline, and the limits on the sizes that an input can claim.

A few bytes can claim a great deal: ``1e999999999`` is an integer of 400 MB. An input past a limit
is an `InputError`. A method that passes its deadline or its own limit answers ``unknown``.
"""

import math
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from typing import TypeVar

from fairgraph.errors import InputError

MAX_EXPONENT = 1000
# Reading a number takes time that grows with the square of its digits.
MAX_DIGITS = 50_000
# Of all the scores, or of a discount. That of 1/1, 1/2, …, 1/n stays below it up to n = 46,000.
MAX_DENOMINATOR_DIGITS = 20_000
MAX_POSITIONS = 10_000_000
# Beyond a file's items. It has no ranking then, and the certificate of that prices every position.
MAX_EXCESS_POSITIONS = 1_000_000
# Positions × bounded groups that rules may ask for; a bound takes about 100 bytes.
MAX_RULE_CELLS = 20_000_000
_STEPS_BETWEEN_CHECKS = 256

Step = TypeVar("Step")


def require_few_digits(digits: int) -> None:
    """Refuse a number that is too long to read."""
    if digits > MAX_DIGITS:
        raise InputError(f"a number of {digits:,} digits is past the limit of {MAX_DIGITS:,}")


class LimitReached(Exception):
    """A method stopped before it had an answer. The message says at which limit."""


@dataclass(frozen=True)
class Deadline:
    """A moment on the monotonic clock."""

    moment: float = math.inf

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        """The deadline some seconds from now; none for None."""
        if seconds is None:
            return cls()
        if not (isinstance(seconds, Real) and float(seconds) >= 0):
            raise InputError(f"the time limit must be a number of seconds, not {seconds!r:.40}")
        return cls(time.monotonic() + seconds)

    @property
    def remaining(self) -> float:
        """The seconds left, which may be infinite."""
        return max(0.0, self.moment - time.monotonic())

    def check(self) -> None:
        """Raise `LimitReached` if the time is up."""
        if not self.remaining:
            raise LimitReached("the time limit passed before there was an answer")

    def watching(self, steps: Iterable[Step]) -> Iterable[Step]:
        """The steps of a tight loop, with a `check` before the first and then every so often."""
        return steps if self.moment == math.inf else self._watched(iter(steps))

    def _watched(self, steps: Iterator[Step]) -> Iterator[Step]:
        while some := list(islice(steps, _STEPS_BETWEEN_CHECKS)):
            self.check()
            yield from some


NO_DEADLINE = Deadline()
