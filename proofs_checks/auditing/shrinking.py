"""Reducing a failing case until nothing can be taken from it.

Cases are drawn by number, so that any process can draw any of them, and a shrinker that replays a
generator's choices does not apply. This one works on the case itself, where a step can remove an
item together with a position, or a node together with its supply, and mend the rest to match.
"""

from collections.abc import Callable, Iterator
from math import gcd
from typing import TypeVar

from proofs_checks.auditing.subject import Case, Subject

Entry = TypeVar("Entry")

# The effort that may go into cases that turn out to pass: this many small ones.
_MOST_EFFORT = 5000


class GiveUp(Exception):
    """Raised by a test that has become too costly to go on with."""


def shrink(case: Case, subject: Subject[Case], fails: Callable[[Case], bool]) -> tuple[Case, bool]:
    """A smaller failing member of the family, and whether the search ran to its end.

    If it did, no variant is a smaller failure. That is a local minimum, not a proof that there is
    no smaller one.
    """
    passed: set[Case] = set()
    spent = 0

    def smaller_failure() -> Case | None:
        nonlocal spent
        size = subject.size(case)
        for variant in subject.variants(case):
            if variant not in passed and subject.size(variant) < size:
                if spent >= _MOST_EFFORT:
                    raise GiveUp
                if fails(variant):
                    return variant
                passed.add(variant)
                spent += subject.effort(variant)
        return None

    try:
        while (smaller := smaller_failure()) is not None:
            case = smaller
    except GiveUp:
        return case, False
    return case, True


def without(entries: tuple[Entry, ...], index: int) -> tuple[Entry, ...]:
    """A tuple less one entry."""
    return entries[:index] + entries[index + 1 :]


def swapped(entries: tuple[Entry, ...], index: int, entry: Entry) -> tuple[Entry, ...]:
    """A tuple with one entry replaced."""
    return (*entries[:index], entry, *entries[index + 1 :])


def lower_numbers(numbers: tuple[int, ...], least: int) -> Iterator[tuple[int, ...]]:
    """Ways to lower some numbers, none below `least`, the boldest first."""
    if not numbers:
        return
    distinct = sorted(set(numbers))
    yield (least,) * len(numbers)
    yield tuple(least + distinct.index(number) for number in numbers)
    yield tuple(number // (gcd(*numbers) or 1) for number in numbers)
    yield tuple(max(least, number // 2) for number in numbers)
    yield tuple(number - distinct[0] + least for number in numbers)
    for index, number in enumerate(numbers):
        for step in _halves(number - least):
            yield swapped(numbers, index, number - step)
    # Numbers whose order matters can only come down together.
    for floor in distinct:
        for step in _halves(floor - least):
            yield tuple(number - step if number >= floor else number for number in numbers)


def _halves(number: int) -> Iterator[int]:
    """A number, half of it, and so on down to 1."""
    while number > 0:
        yield number
        number //= 2
