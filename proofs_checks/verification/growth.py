"""Whether `encode` looks polynomial: its time and its output on hard sources of growing scale.

A construction that solves its source gives right answers on every small one, and shows only here.
Measurements prove nothing, so a doubt makes the verdict undecided and never refutes.
"""

import gc
import math
import os
import time
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from random import Random
from typing import Any, Literal

from fairgraph.limits import Deadline, LimitReached
from fairgraph.smt import interruptible
from fairgraph.usercode import Misbehaved, guarded
from proofs_checks.verification.judges import content
from proofs_checks.verification.plan import DRAWS_PER_CASE, SourceCase
from proofs_checks.verification.venue import ProcessLost, Venue
from proofs_checks.verification.watching import OutOfRoom, trusted
from reductions import Reduction

SCALES = (4, 6, 8, 11, 16, 23, 32, 45, 64, 90, 128, 181, 256, 362)
# The climb ends at a target of so many bytes, or at so many seconds of the processor's time.
_ENOUGH_BYTES, _ENOUGH_SECONDS = 100_000, 0.5
# If the time grows faster than the size, it goes on this far, where an exponential shows.
_MOST_BYTES, _MOST_SECONDS = 400_000, 2.5
# Shorter times are mostly noise.
_LEAST_SECONDS = 0.05
# Some clocks tick only every few milliseconds.
_TICK = 1e-3
# What is taken for polynomial, as a power of the scale. Time may also keep pace with size.
_SIZE_DEGREE = 6.0
_TIME_DEGREE = 5.0
_TIME_ABOVE_SIZE = 1.5
# The last rung is compared with that at about half its scale, and with the one just before it.
# That second comparison is noisier, so it is allowed a higher degree.
_HALF_THE_SCALE, _ONE_RUNG = 1.8, 1.3
_ONE_RUNG_ALLOWANCE = 2
# How many times longer than the last rung the next may take, at the least.
_PATIENCE = 8
_TOO_SLOW = "the time of encode does not look polynomial"


@dataclass(frozen=True)
class Rung:
    """At one scale, the bytes of the target, and the processor's seconds to build it."""

    scale: int
    size: int
    seconds: float


@dataclass(frozen=True)
class Growth:
    """The scales at which `encode` was measured, and why it does not look polynomial, if so."""

    rungs: list[Rung]
    doubt: str | None = None
    raises_at: int | None = None

    @property
    def is_measured(self) -> bool:
        """Whether there are rungs enough to say anything."""
        return bool(self.rungs) and self.rungs[-1].scale >= 4 * self.rungs[0].scale

    @property
    def reach(self) -> int:
        """How far it was measured, short of the rungs that only the noise of a run may add."""
        for rung in self.rungs:
            if rung.size >= _ENOUGH_BYTES and rung.scale >= 4 * SCALES[0]:
                return rung.scale
        return self.rungs[-1].scale

    @property
    def is_steep(self) -> bool:
        """Whether the time has lately outgrown any likely polynomial, and the size too."""
        if self.rungs[-1].seconds < _LEAST_SECONDS:
            return False
        return self._excess(_HALF_THE_SCALE) > 0 or self._excess(_ONE_RUNG) > _ONE_RUNG_ALLOWANCE

    def _excess(self, span: float) -> float:
        """By how much the degree of the time passes what is taken for polynomial."""
        allowed = max(_TIME_DEGREE, self.degree("size", span) + _TIME_ABOVE_SIZE)
        return self.degree("seconds", span) - allowed

    @property
    def is_high_enough(self) -> bool:
        """Whether the climb can end. Time that the output does not explain is followed further."""
        last = self.rungs[-1]
        if not self.is_measured:
            return last.seconds >= _MOST_SECONDS
        if self.degree("seconds") <= self.degree("size") + 1:
            return last.seconds >= _ENOUGH_SECONDS or last.size >= _ENOUGH_BYTES
        return last.seconds >= _MOST_SECONDS or last.size >= _MOST_BYTES

    def degree(self, of: Literal["size", "seconds"], span: float = _HALF_THE_SCALE) -> float:
        """The power of the scale that `size` or `seconds` followed, over a last factor of it."""
        last = self.rungs[-1]
        far_enough = [rung for rung in self.rungs if span * rung.scale <= last.scale]
        if not far_enough:
            return 0.0
        earlier = far_enough[-1]
        ratio = max(getattr(last, of), _TICK) / max(getattr(earlier, of), _TICK)
        return math.log(ratio, last.scale / earlier.scale)


def measure_growth(venue: Venue, seed: int, seconds: float, end: Deadline) -> Growth:
    """Climb the scales until the target is large or slow to build, or there is a doubt.

    Only the processor's time is compared, so other work on the machine does not count.

    Raises
    ------
    LimitReached
        If the `end` comes first.
    """
    problem = venue.reduction.source
    with trusted(f"{problem.__name__}.planted"):
        if problem.planted(Random(seed), SCALES[0]) is None:
            return Growth([])
    rungs: list[Rung] = []
    for scale in SCALES:
        measure = partial(_rung, venue, scale, seconds, end)
        started = time.monotonic()
        try:
            rung = measure(f"{seed}")
            waited = time.monotonic() - started
            if rung is None:  # the precondition admits no source of this scale
                continue
            # A short time may be steep by chance, so take the middle of three.
            if rung.seconds < _ENOUGH_SECONDS and Growth([*rungs, rung]).is_steep:
                second = measure(f"{seed} again 1") or rung
                third = measure(f"{seed} again 2") or rung
                rung = sorted([rung, second, third], key=attrgetter("seconds"))[1]
        except Misbehaved:
            return Growth(rungs, raises_at=scale)
        except (OutOfRoom, ProcessLost):  # the code can go no higher
            break
        except LimitReached:
            end.check()
            late = f"on a hard source of scale {scale} it did not return within {seconds:.3g} s"
            return Growth(rungs, f"{_TOO_SLOW}: {late}")

        rungs.append(rung)
        if doubt := _doubt(Growth(rungs)):
            return Growth(rungs, doubt)
        if Growth(rungs).is_high_enough:
            break
        # The wait follows the clock on the wall, so that it allows for a busy machine.
        if rung.seconds >= _ENOUGH_SECONDS:
            seconds = max(seconds, _PATIENCE * waited)
    return Growth(rungs)


def _doubt(growth: Growth) -> str | None:
    first, last = growth.rungs[0], growth.rungs[-1]
    grows = f"up to scale {last.scale} it grows like the scale to the power"
    if last.size >= _ENOUGH_BYTES and growth.degree("size") > _SIZE_DEGREE:
        return f"the target's size does not look polynomial: {grows} {growth.degree('size'):.0f}"
    if growth.is_steep:
        degree = max(growth.degree("seconds"), growth.degree("seconds", _ONE_RUNG))
        return f"{_TOO_SLOW}: {grows} {degree:.0f}"
    least_size = min(rung.size for rung in growth.rungs)
    if last.scale >= 8 * first.scale and last.size <= 1.25 * least_size:
        return (
            "encode seems to solve the source: its target takes hardly more bytes at scale "
            f"{last.scale} than at scale {first.scale}"
        )
    return None


def planted_case(
    reduction: Reduction[Any], scale: int, seed: str
) -> tuple[SourceCase, float] | None:
    """A planted source that the precondition admits, and the processor's seconds for that test."""
    random = Random(f"{seed} {scale}")
    for _ in range(DRAWS_PER_CASE):
        with trusted(f"{reduction.source.__name__}.planted"):
            planted = reduction.source.planted(random, scale)
            if planted is None:
                return None
            source, witness = planted
        started = _processor_time()
        with trusted("the precondition"):
            if reduction.admits(source):
                return SourceCase(source, "planted", witness), _processor_time() - started
    return None


def _rung(venue: Venue, scale: int, seconds: float, end: Deadline, seed: str) -> Rung | None:
    end.check()
    seconds = min(seconds, end.remaining)
    return venue.run(_measured, scale, seed, seconds, seconds=seconds)


@interruptible()
def _measured(reduction: Reduction[Any], scale: int, seed: str, seconds: float) -> Rung | None:
    planted = planted_case(reduction, scale, seed)
    if planted is None:
        return None
    case, testing = planted
    was_enabled, started = gc.isenabled(), _processor_time()
    gc.disable()  # a collection takes a time of its own, by how much else the process holds
    try:
        with guarded("encode", seconds):
            target = reduction.question(case.source)
        spent = _processor_time() - started
    finally:
        if was_enabled:
            gc.enable()
    return Rung(scale, len(content(target)), testing + spent)


def _processor_time() -> float:
    """That of this process, and of the programs that it has run."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system
