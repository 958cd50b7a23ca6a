"""Branching: weights that are not Monge, and overlapping groups on heavy ties.

    python -m tests.benchmarks.branching               both tables of times
    python -m tests.benchmarks.branching --enumerate   5,000 small instances against enumeration

Times are CPU time, for `solve` and then `check`. The peer on the ties is plain HiGHS on the model
of prefix counts, which is stopped after `--peer-seconds`; by default it takes only the first six
tables, and with `--peer-tables 40` all of them. `--inputs FOLDER` adds any ten_levels_*.csv there.
It exits 1 if a target is missed.
"""

import argparse
import csv
import math
import sys
import time
from collections import Counter
from pathlib import Path
from statistics import median

import numpy as np

import fairgraph
from tests.benchmarks import branching_cases as cases
from tests.benchmarks.overlapping import ROOT, plain_highs
from tests.reference import validate


def timed(instance, limit):
    """The seconds, the solution, and whether its certificate proves it optimal."""
    start = time.process_time()
    solution = fairgraph.solve(instance, time_limit=limit)
    verdict = fairgraph.check(instance, solution)
    assert verdict.valid, verdict.reasons
    return time.process_time() - start, solution, verdict.claim == "optimal"


def leaves(solution):
    return (len((solution.certificate or {}).get("nodes", [None])) + 1) // 2


def summary(name, runs, target):
    """Print a row, and return how many were proved within the target."""
    seconds = [run[0] for run in runs]
    in_time = sum(is_proved and taken <= target for taken, _, is_proved in runs)
    most = max(leaves(solution) for _, solution, _ in runs)
    cells = f"{in_time} of {len(runs)} in {target} s", f"{median(seconds):.2f} s"
    print(f"| {name} | {' | '.join(cells)} | {max(seconds):.2f} s | {most:,} |", flush=True)
    return in_time


def matrices(limit):
    is_met = True
    for properties in (1, 2, 3, 4):
        runs = [timed(cases.random_matrix(seed, properties), limit) for seed in range(20)]
        is_met &= summary(f"200 × 30 matrix, properties: {properties}", runs, 2) == len(runs)
    runs = [timed(cases.random_matrix(seed, 6), limit) for seed in range(4)]
    summary("200 × 30 matrix, properties: 6", runs, 10)
    return is_met


def stored_tables(folder):
    for path in sorted(folder.glob("ten_levels_*.csv")):
        with open(path) as file:
            rows = list(csv.DictReader(file))
        columns = {name: np.array([row[name] for row in rows]) for name in cases.ATTRIBUTES}
        yield path.name, cases.table([int(row["score"]) for row in rows], columns, 400)


def ties(options):
    is_met = True
    for name, instance in stored_tables(options.inputs):
        is_met &= summary(name, [timed(instance, options.limit)], 10) == 1
    tables = [cases.ten_levels(seed, jitter=seed % 2 == 1) for seed in range(40)]
    runs = [timed(instance, options.limit) for instance in tables]
    in_time = summary("ten levels of score, top 400", runs[::2], 10)
    in_time += summary("the same with a jitter of 10<sup>−5</sup>", runs[1::2], 10)

    mine = theirs = stopped = 0
    for instance, (seconds, solution, _) in zip(tables[: options.peer_tables], runs, strict=False):
        taken, optimum = plain_highs(instance, options.peer_seconds)
        assert optimum is None or math.isclose(optimum, solution.value, rel_tol=1e-8)
        mine, theirs, stopped = mine + seconds, theirs + taken, stopped + (optimum is None)
    if not mine:
        return is_met and in_time >= 38
    print(
        f"\nOn the first {options.peer_tables} of the 40 tables fairgraph took {mine:.1f} s. HiGHS "
        f"took {theirs:.1f} s, and was stopped unfinished on {stopped} of them, after "
        f"{options.peer_seconds:g} s. The ratio is at least {theirs / mine:.1f}."
    )
    return is_met and in_time >= 38 and theirs >= 10 * mine


def against_enumeration(count):
    tally = Counter()
    for seed in range(count):
        document = cases.small_document(seed)
        solution = fairgraph.solve(fairgraph.Instance.from_dict(document))
        validate(document, solution)  # which runs the checker too
        assert solution.certificate is not None, seed
        tally[solution.status] += 1
        tally["with a split"] += leaves(solution) > 1
    print(f"{count:,} instances agree with enumeration, and all are proved: {dict(tally)}")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--enumerate", type=int, nargs="?", const=5000, metavar="COUNT")
    parser.add_argument("--inputs", type=Path, default=ROOT.parent / "shared" / "inputs")
    parser.add_argument("--limit", type=float, default=20, help="seconds on the clock, for each")
    parser.add_argument("--peer-tables", type=int, default=6)
    parser.add_argument("--peer-seconds", type=float, default=20)
    options = parser.parse_args()
    if options.enumerate:
        against_enumeration(options.enumerate)
        return
    timed(cases.random_matrix(0, 1), None)  # imports are not timed
    print("| case | proved | median | slowest | most leaves |\n| --- | --- | --- | --- | --- |")
    met = [matrices(options.limit), ties(options)]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
