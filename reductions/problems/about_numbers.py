"""What the questions about a list of numbers share."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement
from random import Random
from typing import Any, Self

from fairgraph.model.numbers import shown
from fairgraph.networks.judge import written
from reductions.problems.base import Selection, integer
from reductions.structures.lists import Orders, members, selection_fault
from reductions.structures.program import CountProgram, Row
from reductions.structures.sums import choices, sum_program, sums_kept

_MAX_SUMS_KEPT = 300_000


@dataclass(frozen=True, init=False)
class AboutNumbers(Selection):
    """A question whose witnesses are the indices of some numbers with the right sum."""

    numbers: tuple[int, ...]

    def __init__(self, numbers: Any) -> None:
        read = tuple(integer("numbers", number) for number in members("the numbers", numbers))
        object.__setattr__(self, "numbers", read)

    def __str__(self) -> str:
        return f"numbers: {', '.join(map(written, self.numbers)) or 'none'}"

    @property
    @abstractmethod
    def _wanted(self) -> int | None:
        """What a witness adds up to. None if no whole number will do."""

    @property
    def _names(self) -> Sequence[Hashable]:
        return range(len(self.numbers))

    def quick_method(self) -> str | None:
        return "meeting in the middle" if sums_kept(self.numbers) <= _MAX_SUMS_KEPT else None

    def witnesses(self) -> Iterator[list[int]]:
        return iter(()) if self._wanted is None else choices(self.numbers, self._wanted)

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "index", len(self.numbers)):
            return fault
        if self._wanted is None:
            return "the numbers have an odd sum"
        found = sum(self.numbers[index] for index in witness)
        if found != self._wanted:
            return f"its numbers add up to {shown(found)}, not {shown(self._wanted)}"
        return None

    def as_program(self) -> CountProgram:
        if self._wanted is None:
            return CountProgram(0, [Row([])], [])
        return sum_program(self.numbers, self._wanted)

    def size_measures(self) -> dict[str, int]:
        largest = max(map(abs, self.numbers), default=0)
        return {"numbers": len(self.numbers), "digits in a number": len(written(largest))}

    def to_dict(self) -> dict[str, Any]:
        return {"numbers": list(self.numbers)}

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        return (replace(self, numbers=tuple(numbers)) for numbers in orders(self.numbers))


def lists_of_order(order: int) -> Iterator[tuple[int, ...]]:
    """The lists of up to `order` numbers from 1 to `order` that no lower order has.

    >>> list(lists_of_order(2))
    [(2,), (1, 1), (1, 2), (2, 2)]
    """
    for length in range(order + 1):
        for numbers in combinations_with_replacement(range(1, order + 1), length):
            if length == order or order in numbers:
                yield numbers


def random_numbers(random: Random, count: int) -> list[int]:
    """Numbers so large that about one choice has any given sum, which is where search is hard."""
    return [random.randint(1, 2**count) for _ in range(count)]


def smaller_lists(numbers: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], int]]:
    """The lists with one number gone, halved or less by 1, each with how much it has lost."""
    for index, number in enumerate(numbers):
        yield numbers[:index] + numbers[index + 1 :], number
    for index, number in enumerate(numbers):
        for lower in dict.fromkeys([number // 2, number - 1]):
            if lower > 0:
                yield (*numbers[:index], lower, *numbers[index + 1 :]), number - lower
