"""Subset sum to partition: one more number makes up the difference between a subset and the rest.

Let all the numbers add up to S. A subset with the total t leaves S − t, so add the number |S − 2t|.
If t is the smaller of the two, each half must come to S − t, and the new number's half has t beside
it. Otherwise each half must come to t, and the other half is the subset.
"""

from collections.abc import Sequence

from reductions.problems import Partition, SubsetSum
from reductions.reduction import Promise, Reduction, require_source


def _lacking(source: SubsetSum) -> int:
    """By how much a subset with the total falls short of the rest."""
    return sum(source.numbers) - 2 * source.total


def encode(source: SubsetSum) -> Partition:
    """The new number comes last."""
    require_source(source, SubsetSum)
    return Partition([*source.numbers, abs(_lacking(source))])


def forward(source: SubsetSum, chosen: Sequence[int]) -> list[int]:
    """The subset, with the new number if it is the lighter part."""
    return [*chosen, len(source.numbers)] if _lacking(source) >= 0 else list(chosen)


def backward(source: SubsetSum, half: Sequence[int]) -> list[int]:
    """Either half may be given, so first see which holds the subset."""
    given, new = set(half), len(source.numbers)
    is_with_the_new = _lacking(source) >= 0
    if (new in given) == is_with_the_new:
        return sorted(given - {new})
    return [index for index in range(new) if index not in given]


REDUCTION = Reduction(
    "subset-sum-to-partition",
    SubsetSum,
    encode,
    forward,
    backward,
    target=Partition,
    promises=[
        Promise(
            "the numbers stay as they are, and one is added",
            lambda source, target: target.numbers[:-1] == source.numbers,
        )
    ],
)
