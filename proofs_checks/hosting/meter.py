"""Measuring a process from outside: its own time, and its memory.

A process's own time is what it and its children use of the processor, plus what it spends idle.
Time spent queueing for the processor is not its own, so a busy machine changes no verdict.
"""

import ctypes
import math
import os
import sys
import time
from contextlib import suppress
from functools import cache

import psutil

from proofs_checks.hosting.terms import Mishap, late

# A shorter stretch with no progress may be the scheduler's doing, or that of a coarse clock.
_IDLE_SECONDS = 0.25
# Listing the children is slow, so it is done only once in so many looks.
_LOOKS_PER_LISTING = 10
# A process that keeps dozing and waking may never look idle. The clock ends it at last.
_CLOCK_FACTOR, _CLOCK_SECONDS = 30, 30
_QUEUEING = psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP


@cache
def _is_wine() -> bool:
    if sys.platform == "win32":
        return hasattr(ctypes.WinDLL("ntdll"), "wine_get_version")
    return False


class Meter:
    """A `Watch` for one question, which says to end the process once it passes a limit.

    Parameters
    ----------
    seconds, megabytes
        The limits.
    grace
        How much more of the processor it may use. A worker stops the user's code itself, and needs
        a moment to say where that was.
    idle_seconds
        A tighter limit on the time that it spends idle.
    is_new
        Whether the process was started for this question. If not, its past is not counted.

    Attributes
    ----------
    busy, idle
        The seconds so far of each kind.
    mishap
        The limit that was passed, if any.
    """

    def __init__(
        self,
        seconds: float,
        megabytes: int | None,
        *,
        grace: float = 0,
        idle_seconds: float = math.inf,
        is_new: bool = False,
    ) -> None:
        self._seconds, self._megabytes, self._grace = seconds, megabytes, grace
        self._idle_seconds, self._counts_past = min(seconds, idle_seconds), is_new
        self._processes: list[psutil.Process] = []
        self._readings: dict[int, float] = {}  # of each process's time on the processor
        # Most programs end at once, and their past is counted whenever their children are found.
        self._looks = _LOOKS_PER_LISTING // 2 if is_new else 0
        self._began = self._last_progress = time.monotonic()
        self._earlier_idle = self.idle = self.busy = 0.0
        self.mishap: Mishap | None = None

    def __call__(self, pid: int) -> bool:
        with suppress(psutil.Error, OSError):
            self._processes = self._processes or [psutil.Process(pid)]
            if self._looks % _LOOKS_PER_LISTING == 0:
                self._processes[1:] = self._processes[0].children(recursive=True)
        self._looks += 1
        has_progressed, held = self._look()
        now = time.monotonic()
        if has_progressed:
            self._earlier_idle, self._last_progress = self.idle, now
        elif now - self._last_progress >= _IDLE_SECONDS:
            self.idle = self._earlier_idle + now - self._last_progress
        if self._megabytes is not None and held > self._megabytes * 2**20:
            self.mishap = Mishap("memory", f"uses more than {self._megabytes:,} MB of memory")
        elif self.idle > self._idle_seconds:
            self.mishap = late(self._idle_seconds)
        elif (
            self.busy + self.idle > self._seconds + self._grace
            or now - self._began > _CLOCK_FACTOR * self._seconds + _CLOCK_SECONDS
        ):
            self.mishap = late(self._seconds)
        return self.mishap is not None

    def _seconds_used_by(self, process: psutil.Process) -> float:
        if _is_wine():  # it gives our own times for any process, so the clock must stand in
            return time.monotonic() - self._began
        times = process.cpu_times()
        return float(times.user + times.system)

    def _look(self) -> tuple[bool, int]:
        """Add to `busy`. Say whether any process ran or wants to, and how many bytes all hold."""
        has_progressed, held = False, 0
        for process in self._processes:
            with suppress(psutil.Error, OSError), process.oneshot():  # it may have just ended
                reading = self._seconds_used_by(process)
                before = self._readings.get(process.pid, 0.0 if self._counts_past else reading)
                self._readings[process.pid] = reading
                self.busy += reading - before
                # Windows calls every process running.
                is_queueing = os.name != "nt" and process.status() in _QUEUEING
                has_progressed |= reading > before or is_queueing
                held += process.memory_info().rss
        self._counts_past = True  # a process that is found later was started since
        return has_progressed, held
