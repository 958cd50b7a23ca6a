"""Subset sum."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from random import Random
from typing import Any, Self

from fairgraph.networks.judge import written
from reductions.problems.about_numbers import (
    AboutNumbers,
    lists_of_order,
    random_numbers,
    smaller_lists,
)
from reductions.problems.base import integer


@dataclass(frozen=True, init=False)
class SubsetSum(AboutNumbers):
    """Do some of the numbers add up to `total`? A witness lists their indices.

    Parameters
    ----------
    numbers
        Whole numbers. They may repeat, and may be negative.
    total
        A whole number.

    Examples
    --------
    >>> list(SubsetSum([3, 5, 7, 9], total=12).witnesses())
    [[0, 3], [1, 2]]
    """

    total: int

    problem_name = "subset-sum"
    family = "every list of up to {} numbers from 1 to {}, with every total from 0 to one too many"
    default_order = 4
    largest_order = 6
    _sought = "a subset with that total"

    def __init__(self, numbers: Any, total: int) -> None:
        super().__init__(numbers)
        object.__setattr__(self, "total", integer("total", total))

    def __str__(self) -> str:
        return f"{super().__str__()}; total: {written(self.total)}"

    @property
    def _wanted(self) -> int:
        return self.total

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"total": self.total}

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        for numbers in lists_of_order(order):
            yield from (cls(numbers, total) for total in range(sum(numbers) + 2))

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        return [cls([0], 0), cls([2, 0, 2], 2), cls([0, 3], 1), cls([1, 2], 20)]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        yes, _ = cls.planted(random, order + random.randint(1, 6))
        if random.randint(0, 1):
            return yes
        nearby = (cls(yes.numbers, total) for total in count(yes.total))
        return next(no for no in nearby if next(no.witnesses(), None) is None)

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        numbers = random_numbers(random, scale)
        hidden = [index for index in range(scale) if random.randint(0, 1)]
        return cls(numbers, sum(numbers[index] for index in hidden)), hidden

    def smaller(self) -> Iterator[Self]:
        for numbers, lost in smaller_lists(self.numbers):
            if lost <= self.total:
                yield type(self)(numbers, self.total - lost)
            yield type(self)(numbers, self.total)
        for total in dict.fromkeys([self.total // 2, self.total - 1]):
            if 0 <= total < self.total:
                yield type(self)(self.numbers, total)
