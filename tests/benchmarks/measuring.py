"""Runs one contender in a process of its own, under a time-out, and checks what it returns."""

import math
import multiprocessing
import resource
import sys
import time
import tracemalloc
from dataclasses import dataclass, replace
from functools import cache

import fairgraph
from tests.benchmarks.contenders import CONTENDERS, EXACT
from tests.benchmarks.problems import Problem


@dataclass(frozen=True)
class Measurement:
    """If it did not finish, `seconds` is the time-out, and so a lower bound."""

    seconds: float
    finished: bool = True
    resident_bytes: float = math.inf
    allocated_bytes: float = math.inf

    def __str__(self):
        return f"{'' if self.finished else 'over '}{self.seconds:.3g} s"


def _work(name, problem, allocations, pipe):
    contender = CONTENDERS[name]
    contender(Problem(10))  # imports are not timed
    pipe.send(len(problem.data[0]))
    times = []
    while len(times) < 15 and sum(times) < 3:
        start = time.perf_counter()
        ranking = contender(problem)
        times.append(time.perf_counter() - start)
    unit = 1 if sys.platform == "darwin" else 1024
    result = Measurement(
        min(times), True, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    )
    if allocations:
        tracemalloc.start()
        contender(problem)
        result = replace(result, allocated_bytes=tracemalloc.get_traced_memory()[1])
    pipe.send((result, ranking))


def measure(name, problem, timeout=300, allocations=False):
    """The best of up to 15 runs within 3 s, or of one longer run."""
    # A child of the fork server does not inherit this process's record of peak memory.
    context = multiprocessing.get_context("forkserver")
    receiver, sender = context.Pipe(duplex=False)
    fresh = replace(problem)  # without its cached arrays
    worker = context.Process(target=_work, args=(name, fresh, allocations, sender))
    worker.start()
    sender.close()
    try:
        receiver.recv()
        if not receiver.poll(timeout):
            return Measurement(timeout, finished=False)
        result, ranking = receiver.recv()
    finally:
        worker.kill()
        worker.join()
    if name in EXACT:
        instance, optimum = proved_optimum(problem)
        assert not instance.violations(ranking), (name, problem)
        # The peers work in doubles, or in costs rounded to 64 bits.
        tolerance = 1e-9 if name.startswith(("OR-Tools", "scipy")) else 0
        assert abs(optimum - instance.value(ranking)) <= tolerance * optimum, (name, problem)
    return result


@cache
def proved_optimum(problem):
    instance = problem.instance()
    solution = fairgraph.solve(instance)
    assert solution.status == "optimal"
    assert fairgraph.check(instance, solution).proved
    return instance, solution.value
