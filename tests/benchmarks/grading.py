"""Grades a class of 100 on two cores: ``python -m tests.benchmarks.grading [STUDENTS]``.

The assignment is min-cost flow on up to 250 nodes and 5,000 arcs, and the class is a zip as Canvas
exports it. Each kind of submission has a known score, and any other is reported.
"""

import os
import sys
import time
import zipfile
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from fairgraph.workers import open_executor
from proofs_checks import grade
from tests.benchmarks.marks import MIN_COST_FLOW, example

BORROWS = (Path(__file__).parents[2] / "docs/examples/class/borrowed.py").read_text("utf-8")


def solver(*body):
    return "\n    ".join(["import os, time\nhoard = []\ndef solve(*case):", *body])


# How many hand in each, its text, and the parts that it earns of the six.
CLASS = [
    (25, example("min_cost_flow/reference.py"), 6),
    (20, example("min_cost_flow/samples/large_prime.py"), 6),
    (22, example("min_cost_flow/samples/no_potentials.py"), 4),
    (18, example("min_cost_flow/samples/one_way.py"), 3),
    (2, solver("while True: pass"), 0),
    (1, solver("time.sleep(3600)"), 0),
    (2, solver("return 1 / 0"), 0),
    (1, solver("os._exit(0)"), 0),
    (1, solver("__import__('ctypes').string_at(0)"), 0),
    (1, solver("while True: hoard.append(b'x' * 10**7)"), 0),
    (2, example("min_cost_flow/starter.py"), 0),
    (1, BORROWS, 0),
    (1, "def solve(:", 0),
    (1, "while True: pass", 0),
    (1, "name = input()", 0),
    (1, "def solver(n, arcs, source, sink): pass", 0),
]


def main(students=100):
    everyone = [(source, parts) for count, source, parts in CLASS for _ in range(count)]
    everyone = Random(0).sample(everyone, int(students))
    with TemporaryDirectory() as folder:
        export = Path(folder, "submissions.zip")
        with zipfile.ZipFile(export, "w") as archive:
            for number, (source, _) in enumerate(everyone):
                archive.writestr(f"student{number:03}_{1000 + number}_1_solver.py", source)
        began, before = time.monotonic(), sum(os.times()[:4])
        with open_executor(jobs=2) as executor:
            grades = grade(export, assignment=MIN_COST_FLOW, executor=executor, note=len)
        seconds, cpu = time.monotonic() - began, sum(os.times()[:4]) - before
    surprises = [
        each for each, (_, parts) in zip(grades, everyone, strict=True) if each.earned != parts
    ]
    print("| students | marks as expected | on the clock | of the processor |")
    print("| --- | --- | --- | --- |")
    print(f"| {len(grades)} | {len(grades) - len(surprises)} | {seconds:.0f} s | {cpu:.0f} s |")
    for each in surprises:
        print(f"{each.name}: {each.score:.2f}, {each.reason}")


if __name__ == "__main__":
    main(*sys.argv[1:])
