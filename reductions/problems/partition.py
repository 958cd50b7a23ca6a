"""Partition."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from random import Random
from typing import Self

from reductions.problems.about_numbers import (
    AboutNumbers,
    lists_of_order,
    random_numbers,
    smaller_lists,
)


@dataclass(frozen=True, init=False)
class Partition(AboutNumbers):
    """Can some numbers be split into two halves of equal sum? A witness lists one half's indices.

    Parameters
    ----------
    numbers
        Whole numbers. They may repeat, and may be negative.

    Examples
    --------
    >>> list(Partition([1, 5, 4]).witnesses())
    [[1], [0, 2]]
    """

    problem_name = "partition"
    family = "every list of up to {} numbers from 1 to {}"
    default_order = 5
    _sought = "a split into two halves of equal sum"

    @property
    def _wanted(self) -> int | None:
        half, odd = divmod(sum(self.numbers), 2)
        return None if odd else half

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        return map(cls, lists_of_order(order))

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        return [cls([0]), cls([3, 0, 3]), cls([0, 2]), cls([1, 20, 1])]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        yes, _ = cls.planted(random, order + random.randint(2, 6))
        first, *others = yes.numbers
        # Two more keeps the sum even, so that a no is not plain to see.
        return cls([first + random.choice((0, 0, 1, 2)), *others])

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        numbers = random_numbers(random, scale - 1)
        half = [index for index in range(scale - 1) if random.randint(0, 1)]
        lacking = sum(numbers) - 2 * sum(numbers[index] for index in half)
        if lacking > 0:
            half.append(len(numbers))
        return cls([*numbers, abs(lacking)]), half

    def smaller(self) -> Iterator[Self]:
        yield from (type(self)(numbers) for numbers, _ in smaller_lists(self.numbers))
        # Taking as much from two numbers keeps a split that parts them.
        for (numbers, lost), index in product(
            smaller_lists(self.numbers), range(len(self.numbers))
        ):
            if index < len(numbers) and numbers[index] > lost > 0:
                yield type(self)([*numbers[:index], numbers[index] - lost, *numbers[index + 1 :]])
