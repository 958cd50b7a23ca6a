"""Overlapping groups: `auto` with its certificate checked, beside three yardsticks.

1. Plain HiGHS on the model of prefix counts, summed over queries of two and three attributes.
2. `rank` on all of COMPAS by race and sex, beside the same command with race alone.
3. One small query, beside the first release, which is unpacked from git.

Times are CPU time; the third is on the clock, as that release ran HiGHS in another process.
`--tables FOLDER` names the folder of german_credit.csv and compas.csv.
`--hard` adds the cases in which it stops being quick. It exits 1 if a target is missed.
"""

import argparse
import csv
import math
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.optimize import milp
from scipy.sparse import coo_array

import fairgraph
from tests.benchmarks.million import least_of_turns

ROOT = Path(__file__).parent.parent.parent
RELEASE = "d69993b"
PEER_SECONDS = 10
# The table, the attributes, the top, the slack, and the number of levels to round the scores to.
QUERIES = [
    ("german_credit", "sex age_band", 150, 0),
    ("german_credit", "sex age_band", 400, 0.1),
    ("german_credit", "sex job", 400, 0),
    ("german_credit", "age_band housing", 250, 0.1),
    ("german_credit", "sex age_band housing", 150, 0),
    ("german_credit", "sex age_band housing", 300, 0),
    ("german_credit", "sex age_band housing", 300, 0.1),
    ("german_credit", "sex job housing", 200, 0.1),
    ("compas", "race sex", 400, 0),
    ("compas", "race sex", 200, 0.1),
]
# The best DCG of each, as an independent program found it.
KNOWN = {
    ("german_credit", "sex job housing", 100, 0): "13.92658197676",
    ("german_credit", "sex age_band housing", 300, 0): "29.08157345003",
    ("german_credit", "sex age_band housing job", 100, 0): "13.79699319381",
    ("german_credit", "sex age_band", 1000, 0): "63.27264522576",
    ("german_credit", "sex age_band housing", 1000, 0): "63.24677145234",
    ("compas", "race sex", 6889, 0): "334.13085084224",
}
HARD = [
    ("compas", "race sex", 3000, 0, 10),
    ("german_credit", "sex age_band housing", 500, 0, 10),
    ("german_credit", "sex age_band housing", 500, 0, 3),
    ("german_credit", "sex age_band housing job", 200, 0.1),
    ("german_credit", "sex age_band housing job", 300, 0),
]
SMALL = """
import timeit, numpy as np, fairgraph
from fairgraph.model import proportional
total = 0
for seed in range(30):
    rng = np.random.default_rng(seed)
    scores, properties = rng.random(100), []
    for attribute, values in enumerate({}):
        column = rng.integers(0, values, 100)
        scores += 0.1 * column
        for value in range(values):
            members = np.flatnonzero(column == value)
            band = proportional(f"{{len(members)}}/100", 20)
            properties.append(fairgraph.Property(f"{{attribute}}={{value}}", members, *band))
    instance = fairgraph.Instance.from_scores(scores, 20, properties=properties)
    both = lambda: fairgraph.check(instance, fairgraph.solve(instance))
    total += min(timeit.repeat(both, number=1, repeat=3))
print(total / 30)
"""


def query(tables, table, attributes, top, slack, levels=None):
    with open(tables / f"{table}.csv") as file:
        rows = list(csv.DictReader(file))
    scores = [Fraction(row["score"]) if "score" in row else -Fraction(row["risk"]) for row in rows]
    if table == "compas":
        worst = min(scores)
        scores = [score - worst for score in scores]
    scores = [math.floor(score * levels) for score in scores] if levels else scores
    properties = []
    for column in attributes.split():
        rules = {"groups": [f"{column}={row[column]}" for row in rows], "slack": slack}
        properties += fairgraph.Instance.from_scores(
            scores, top, proportional=True, **rules
        ).properties
    return fairgraph.Instance.from_scores(scores, top, properties=properties)


def ours(instance):
    start = time.process_time()
    solution = fairgraph.solve(instance)
    assert fairgraph.check(instance, solution).claim == "optimal"
    return time.process_time() - start, solution.value


def plain_highs(instance, seconds=PEER_SECONDS):
    """A whole count for each type and prefix, the sum of a fraction of each of its items."""
    start, n, q = time.process_time(), instance.positions, instance.q
    scores, k = np.array([float(s) for s in instance.weights.scores]), np.arange(n)
    drops = -np.diff(1 / np.log2(k + 2), append=0)
    lower = np.array([[g.lower.get(j + 1, 0) for j in k] for g in instance.properties])
    upper = np.array([[g.upper.get(j + 1, j + 1) for j in k] for g in instance.properties])
    # The rows: each count's sum, each count's rise, each prefix's size, and each group's bounds.
    low = np.concatenate([np.zeros(2 * q * n), k + 1, lower.ravel()])
    high = np.concatenate([np.zeros(q * n), np.ones(q * n), k + 1, upper.ravel()])
    gains, entries = [np.zeros(q * n)], []
    for t, kind in enumerate(instance.types):
        count, most = t * n + k, upper[list(kind.properties)].min(axis=0)
        at, place = np.nonzero(np.arange(len(kind.items)) < most[:, None])
        entries += [(count[at], sum(map(len, gains)) + np.arange(len(at)), -1), (count, count, 1)]
        entries += [(q * n + count, count, 1), (q * n + count[1:], count[:-1], -1)]
        entries += [((2 * q + 1 + g) * n + k, count, 1) for g in (-1, *kind.properties)]
        gains.append(np.sort(scores[kind.items])[::-1][place] * drops[at])
    rows, columns, signs = np.concatenate([np.broadcast_arrays(*e) for e in entries], axis=1)
    gain = np.concatenate(gains)
    is_count = np.arange(len(gain)) < q * n
    result = milp(
        -1e6 * gain,  # unscaled, HiGHS takes DCG's small marginal weights for ties
        integrality=is_count,
        bounds=(0, np.where(is_count, n, 1)),
        constraints=(coo_array((signs, (rows, columns)), (len(low), len(gain))), low, high),
        options={"mip_rel_gap": 0, "time_limit": seconds},
    )
    return time.process_time() - start, -result.fun / 1e6 if result.status == 0 else None


def name(table, attributes, top, slack, levels=None):
    ties = f", {levels} levels of score" if levels else ""
    return f"{table}: {attributes.replace(' ', ' × ')}, top {top:,}, slack {slack}{ties}"


def row(case, mine, theirs="", ratio=""):
    print(f"| {case} | {mine} | {theirs} | {ratio} |", flush=True)


def beside_highs(tables):
    totals = np.zeros(2)
    ours(query(tables, *QUERIES[0]))  # imports are not timed
    for case in QUERIES:
        (mine, value), (theirs, optimum) = (f(query(tables, *case)) for f in (ours, plain_highs))
        assert optimum is None or math.isclose(optimum, value, rel_tol=1e-9), case
        totals += mine, theirs
        row(name(*case), f"{mine:.2f} s", f"HiGHS: {'over ' * (not optimum)}{theirs:.2f} s")
    ratio = totals[1] / totals[0]
    row("all of those", f"{totals[0]:.2f} s", f"HiGHS: {totals[1]:.1f} s", f"over {ratio:.0f}×")
    return ratio >= 10


def beside_one_attribute(tables):
    """`pruned-dp` has the checker accept its certificate, so that is part of the command."""
    command = (
        "-m",
        "fairgraph",
        "rank",
        str(tables / "compas.csv"),
        "--score",
        "risk",
        "--ascending",
    )
    command += "--proportional", "race", "-o", "out.csv"
    with TemporaryDirectory() as folder:
        (one, _), (both, _) = least_of_turns(folder, [command, (*command, "--proportional", "sex")])
    case = "`rank` on all of compas, race × sex"
    row(case, f"{both:.2f} s", f"race alone: {one:.2f} s", f"{both / one:.1f}×")
    return both <= 20 * one


def beside_the_release():
    with TemporaryDirectory() as old:
        archive = subprocess.check_output(["git", "archive", RELEASE, "fairgraph"], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=old, check=True)
        for values in ((2, 2), (2, 3), (2, 3, 3)):
            command = [sys.executable, "-c", SMALL.format(values)]
            now, then = (1000 * float(subprocess.check_output(command, cwd=f)) for f in (ROOT, old))
            case = f"top 20 of 100, {' × '.join(map(str, values))} values"
            row(case, f"{now:.1f} ms", f"{RELEASE}: {then:.1f} ms", f"{now / then:.2f}×")
            yield now <= then


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=Path, default=ROOT.parent / "shared" / "data" / "tables")
    parser.add_argument("--hard", action="store_true")
    options = parser.parse_args()
    tables = options.tables.resolve()
    print("| case | fairgraph | beside | ratio |\n| --- | --- | --- | --- |")
    met = [beside_highs(tables), beside_one_attribute(tables), *beside_the_release()]
    for case in [*KNOWN, *HARD * options.hard]:
        seconds, value = ours(query(tables, *case))
        assert f"{value:.11f}" == KNOWN.get(case, f"{value:.11f}"), case
        row(name(*case), f"{seconds:.2f} s")
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
