"""Reading, ordering and checking the lists that questions and witnesses are made of."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, combinations
from numbers import Integral
from typing import Any, TypeAlias

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown, whole

# A few bytes can claim many vertices or elements, and no gadget for more could be built.
MAX_THINGS = 2_000_000

# Gives the orders in which to try some things: all of them, or one at random.
Orders: TypeAlias = Callable[[Sequence[Any]], Iterable[Sequence[Any]]]


def members(what: str, collection: Any) -> list[Any]:
    """The members of a collection that is not text. A set's are sorted, for a repeatable result."""
    if isinstance(collection, str | bytes) or not isinstance(collection, Iterable):
        raise InputError(f"{what} must be a list or a set, not {shown(collection)}")
    return in_order(collection) if isinstance(collection, set | frozenset) else list(collection)


def in_order(names: Iterable[Any]) -> list[Any]:
    """Numbers by value, then anything else by its text."""
    return sorted(
        names, key=lambda n: (0, int(n), "") if isinstance(n, Integral) else (1, 0, str(n))
    )


def is_integer(value: object) -> bool:
    """Whether a value is an integer of Python's or numpy's, and not a truth value."""
    return type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))


def subsets(count: int, sizes: Iterable[int] | None = None) -> Iterator[list[int]]:
    """Every choice among the numbers below `count`, for a problem's `possible_witnesses`.

    Parameters
    ----------
    count
        How many things there are to choose from.
    sizes
        How many may be chosen. By default, any number.

    Returns
    -------
    Iterator of list of int
        Each list is in increasing order.

    Examples
    --------
    >>> list(subsets(2)), list(subsets(3, sizes=[2]))
    ([[], [0], [1], [0, 1]], [[0, 1], [0, 2], [1, 2]])
    """
    for size in range(count + 1) if sizes is None else sizes:
        if size <= count:
            yield from map(list, combinations(range(count), size))


def after_removing(gone: int, number: int) -> int:
    """What a thing's number becomes when another thing is taken out of their list."""
    return number - 1 if number > gone else number


def selection_fault(
    chosen: Sequence[int], what: str, available: int, least: int = 0, most: int | None = None
) -> str | None:
    """Why a list is not `least` to `most` different numbers below `available`; None if it is."""
    seen = set()
    for number in chosen:
        if not 0 <= number < available:
            return f"there is no {what} {number}"
        if number in seen:
            return f"{what} {number} is there twice"
        seen.add(number)
    if most is not None and len(chosen) > most:
        return f"its size is {len(chosen)}, and {most} is the most allowed"
    return f"its size is {len(chosen)}, and {least} is needed" if len(chosen) < least else None


def numbered_sets(count: object, sets: object, what: str) -> tuple[int, list[list[int]]]:
    """Read how many things there are, and some lists of their numbers, which count from 0."""
    with naming(what):
        if (total := whole(count)) > MAX_THINGS:
            raise InputError(f"{total:,} are too many: the limit is {MAX_THINGS:,}")
        lists = [list(map(whole, members("each entry", one))) for one in members("the list", sets)]
        if (last := max(chain(*lists), default=-1)) >= total:
            raise InputError(f"there are {total:,}, counted from 0, and so no {shown(last)}")
    return total, lists
