"""The ratios that the exact solver is held to. Each row is a case, two figures and a verdict."""

from fractions import Fraction

from tests.benchmarks.measuring import measure
from tests.benchmarks.problems import Problem

SLACK = Fraction(1, 5)


def _faster(case, problem, peer, target=None):
    ours, theirs = measure("prefix", problem), measure(peer, problem)
    ratio = theirs.seconds / ours.seconds
    found = f"{'' if theirs.finished else 'over '}{ratio:,.0f}× faster"
    wanted = "none" if target is None else f"{target}× faster"
    return case, ours, f"{peer}: {theirs}", found, wanted, target is None or ratio >= target


def _within(case, problem, peer, target, megabytes=None):
    ours, theirs = measure("prefix", problem), measure(peer, problem)
    ratio = ours.seconds / theirs.seconds
    found, wanted = f"{ratio:.2f}× its time", f"at most {target}×"
    met = theirs.finished and ratio <= target
    if megabytes:
        found += f", {ours.resident_bytes / 1e6:.0f} MB"
        wanted += f", under {megabytes} MB"
        met &= ours.resident_bytes < megabytes * 1e6
    return case, ours, f"{peer}: {theirs}", found, wanted, met


def _growth(name, **shape):
    small, large = (measure("prefix", Problem(n, **shape), allocations=True) for n in (2000, 20000))
    time, memory = large.seconds / small.seconds, large.allocated_bytes / small.allocated_bytes
    found, met = f"{time:.1f}× the time, {memory:.1f}× the memory", time <= 20 and memory <= 12
    case = f"n = 2,000 to 20,000, {name}"
    return case, large, f"itself: {small}", found, "at most 20× and 12×", met


def _largest(name, **shape):
    ours = measure("prefix", Problem(100_000, **shape))
    found, met = f"{ours.resident_bytes / 1e6:.0f} MB", ours.resident_bytes < 2e9
    return f"n = 100,000, {name}", ours, "", found, "under 2 GB", met


def rows():
    yield _faster("n = 5,000, slack 0", Problem(5000), "OR-Tools", 20)
    yield _faster("n = 5,000, slack 0", Problem(5000), "OR-Tools, trimmed")
    yield _faster("n = 3,000, slack 0.2", Problem(3000, slack=SLACK), "scipy assignment", 20)
    yield _growth("slack 0")
    yield _growth("slack 0.2", slack=SLACK)
    yield _growth("20 groups", groups=20)
    yield _growth("heavy ties", ties=True)
    lower_only = Problem(1000, lower_only=True)
    yield _within("n = 1,000, lower bounds only", lower_only, "reranking det_relaxed", 2)
    yield _within("m = 1,000,000, n = 100", Problem(100, items=10**6), "numpy argsort", 3, 300)
    yield _largest("slack 0")
    yield _largest("slack 0.2", slack=SLACK)
