"""The shipped checker divides the rankings among the leaves as `branching-is-sound` assumes."""

from collections.abc import Iterator
from itertools import permutations, product

from fairgraph.certificates import branching
from fairgraph.certificates.branching_format import Leaf, Split
from fairgraph.model import Instance
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import SMALL_CASES, Case, Ranking, cases, shapes
from proofs_checks.theorems.engine.judge import Judge

_LEAF = Leaf({})


def _trees(case: Case) -> Iterator[list[Split | Leaf]]:
    """Every tree with two splits, as its nodes in order."""
    splits = [
        Split(name, k, most)
        for name in case.groups
        for k in range(1, case.positions + 1)
        for most in range(k)
    ]
    for root, inner in product(splits, repeat=2):
        yield [root, inner, _LEAF, _LEAF, _LEAF]
        yield [root, _LEAF, inner, _LEAF, _LEAF]


def _leaf_of(case: Case, nodes: list[Split | Leaf], ranking: Ranking) -> int:
    """Where the theorem's walk ends, in a tree of two splits."""
    index = 0
    while isinstance(split := nodes[index], Split):
        held = len(case.groups[split.property].intersection(ranking[: split.k]))
        size_of_first = 3 if isinstance(nodes[index + 1], Split) else 1
        index += 1 if held <= split.at_most else 1 + size_of_first
    return index


@declare(
    "bounded",
    "branching",
    SMALL_CASES + "; every tree of two splits on those groups",
    items=(3, 4),
    positions=(2, 3),
    bounds=(1, 1),
)
def branching_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """The instance that the checker builds for a leaf allows exactly the feasible rankings whose
    counts lead to that leaf."""
    for m, n in shapes(items, positions):
        for case in cases(m, n, bounds):
            instance = Instance.from_scores([0] * m, n, properties=case.properties)
            for nodes in _trees(case):
                for index, _, path in branching.paths(instance, nodes):
                    narrowed = branching.narrowed(instance, path)
                    every = permutations(range(m), n)
                    allowed = [each for each in every if not narrowed.violations(list(each))]
                    meant = [each for each in case.feasible if _leaf_of(case, nodes, each) == index]
                    judge.expect(allowed == meant, f"node {index} of {nodes} is wrong, with {case}")
