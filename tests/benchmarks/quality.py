"""How often the heuristics break a lower bound, or keep them all and miss the optimum."""

from itertools import product

from tests.benchmarks.contenders import HEURISTICS
from tests.benchmarks.measuring import proved_optimum
from tests.benchmarks.problems import Problem

# Lower bounds only: floor(share · k) is what all of these heuristics aim to keep.
PROBLEMS = [
    Problem(100, groups, lower_only=True, ties=ties, seed=seed)
    for groups, ties, seed in product((5, 20), (False, True), range(25))
]


def rows():
    for name, heuristic in HEURISTICS.items():
        broken, losses = 0, []
        for problem in PROBLEMS:
            (instance, optimum), ranking = proved_optimum(problem), heuristic(problem)
            if instance.violations(ranking):
                broken += 1
            else:
                losses.append(float(1 - instance.value(ranking) / optimum))
        missed = [loss for loss in losses if loss]
        worst = f"{max(missed):.2%}" if missed else ""
        yield name, broken, len(missed), len(losses) - len(missed), worst
