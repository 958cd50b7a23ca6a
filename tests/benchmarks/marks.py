"""The marks of known solutions, on many seeds: ``python -m tests.benchmarks.marks [SEEDS]``.

Each must lose exactly the parts that are listed for it, whatever the seed. No figure here rests on
the clock, but for those who lose the part ``speed`` by being slow.
"""

import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from proofs_checks import Assignment, grade
from reductions import IndependentSet, ThreeSatisfiability

EXAMPLES = Path(__file__).parents[2] / "docs/examples/assignments"
# The limits of a well-known contest problem.
MIN_COST_FLOW = Assignment.for_solver(
    "flow-nonnegative",
    edge_list=True,
    limits={"nodes": 250, "arcs": 5000, "capacity": 10_000, "cost": 1000},
)
REDUCTION = Assignment.for_reduction(
    ThreeSatisfiability,
    IndependentSet,
    precondition=lambda formula: all(len(clause) == 3 for clause in formula.clauses),
    points={"answer": 6, "forward": 2, "backward": 2},
)
ALL_THREE = "answer forward backward"


def example(path, *changes):
    """The text of an example, with each old text replaced by the new one after it."""
    text = (EXAMPLES / path).read_text("utf-8")
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new)
    return text


def conflicts_only_if(condition):
    opposite = "literals[u] == -literals[v]"
    return example("reduction/reference.py", opposite, f"({opposite} and {condition})")


FLOW_SOLUTIONS = {
    "right, with 10^9 + 7 as infinity": (example("min_cost_flow/samples/large_prime.py"), ""),
    "Dijkstra that settles nodes, with no potentials": (
        example("min_cost_flow/samples/no_potentials.py"),
        "negative-residual speed",
    ),
    "never takes flow back": (
        example("min_cost_flow/samples/one_way.py"),
        "undo negative-residual speed",
    ),
}
REDUCTIONS = {
    "the textbook's, for exactly three literals": (example("reduction/reference.py"), ""),
    "the same, with both maps deleted": (
        example("reduction/samples/no_maps.py"),
        "forward backward",
    ),
    "backward makes every variable true": (example("reduction/samples/all_true.py"), "backward"),
    "always answers no": (example("reduction/samples/always_no.py"), ALL_THREE),
    "no conflict edges": (example("reduction/samples/no_conflicts.py"), ALL_THREE),
    "conflict edges only between neighbouring clauses": (
        conflicts_only_if("v // 3 - u // 3 == 1"),
        ALL_THREE,
    ),
    "conflict edges only where the positive literal comes first": (
        conflicts_only_if("literals[u] > 0"),
        ALL_THREE,
    ),
    "conflict edges only between literals in the same place": (
        conflicts_only_if("u % 3 == v % 3"),
        ALL_THREE,
    ),
}


def rows(assignment, solutions, seeds):
    marks = [Counter() for _ in solutions]
    with TemporaryDirectory() as folder:
        for number, (source, _) in enumerate(solutions.values()):
            Path(folder, f"{number:02}.py").write_text(source, "utf-8")
        for seed in range(seeds):
            grades = grade(folder, assignment=assignment, seed=seed)
            for counts, each in zip(marks, grades, strict=True):
                lost = " ".join(part.name for part in each.parts if not part.is_earned)
                counts[round(each.score, 2), lost] += 1
    for (name, (_, expected)), counts in zip(solutions.items(), marks, strict=True):
        for (score, lost), times in counts.items():
            surprise = "" if lost == expected else " (NOT AS EXPECTED)"
            yield f"| {name} | {score:g} | {lost or 'none'}{surprise} | {times} of {seeds} |"


def main(seeds=10):
    print("| solution | score | parts lost | seeds |\n| --- | --- | --- | --- |")
    for assignment, solutions in (REDUCTION, REDUCTIONS), (MIN_COST_FLOW, FLOW_SOLUTIONS):
        print(*rows(assignment, solutions, int(seeds)), sep="\n", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
