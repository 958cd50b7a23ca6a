"""The steps by which a case of ranking shrinks."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import chain, product
from random import Random

from proofs_checks.auditing.rankings.cases import PrefixBound, RankingCase
from proofs_checks.auditing.rankings.families import Family
from proofs_checks.auditing.rankings.generation import sized_case
from proofs_checks.auditing.shrinking import lower_numbers, swapped, without

_FRESH_CASES_A_SIZE = 150


def variants(case: RankingCase, family: Family) -> Iterator[RankingCase]:
    """The case with a part removed or a number lowered; then fresh cases of smaller sizes."""
    case = replace(case, given=None)
    for variant in map(family.conform, chain(_parts_removed(case), _lowered(case))):
        # Too few items is a fault of its own, which should not stand in for the one found.
        if variant.items >= variant.positions or case.items < case.positions:
            yield variant
    # Steps alone can stall where a smaller failure has another shape.
    for items, positions in product(range(1, case.items + 1), range(1, case.positions + 1)):
        if positions <= items and (items, positions) < (case.items, case.positions):
            for number in range(min(_FRESH_CASES_A_SIZE, 10 * items * positions**2)):
                yield _fresh_case(family, items, positions, number)


@cache
def _fresh_case(family: Family, items: int, positions: int, number: int) -> RankingCase:
    return sized_case(family, Random(f"{items} {positions} {number}"), items, positions)


def size(case: RankingCase) -> tuple[object, ...]:
    """Every accepted step lowers this, so shrinking ends."""
    numbers = sum(map(sum, case.rows)) + sum(case.discount or ())
    return (
        case.given is not None,
        case.items,
        case.positions,
        len(case.groups),
        len(case.limits),
        sum(map(len, case.groups)),
        numbers + sum(limit.bound for limit in case.limits),
        [[-number for number in row] for row in case.rows],
    )


def _parts_removed(case: RankingCase) -> Iterator[RankingCase]:
    if case.items > 1:
        yield from (_with_items(case, _others(case, item)) for item in range(case.items))
    if case.positions > 1:
        yield from (_without_position(case, j) for j in reversed(range(case.positions)))
    for index in range(len(case.groups)):
        limits = tuple(
            limit._replace(group=limit.group - (limit.group > index))
            for limit in case.limits
            if limit.group != index
        )
        yield replace(
            case,
            groups=without(case.groups, index),
            limits=limits,
            names=without(case.names, index),
        )
    for index in range(len(case.limits)):
        yield replace(case, limits=without(case.limits, index))
    if case.items > 1 and case.positions > 1:
        for item, position in product(range(case.items), range(case.positions)):
            yield _with_items(_without_position(case, position, item), _others(case, item))
    for index, members in enumerate(case.groups):
        for item in sorted(members):
            yield replace(case, groups=swapped(case.groups, index, members - {item}))


def _others(case: RankingCase, item: int) -> list[int]:
    return [other for other in range(case.items) if other != item]


def _with_items(case: RankingCase, kept: list[int]) -> RankingCase:
    """Only some items, numbered in the order given."""
    groups = tuple(
        frozenset(new for new, old in enumerate(kept) if old in members) for members in case.groups
    )
    return replace(case, rows=tuple(case.rows[item] for item in kept), groups=groups)


def _without_position(case: RankingCase, position: int, holder: int | None = None) -> RankingCase:
    """Remove a position. Given the item that held it, later prefixes no longer count that item."""
    limits: dict[tuple[int, str, int], PrefixBound] = {}
    for limit in case.limits:
        if limit.k > position:
            bound = max(0, limit.bound - (holder in case.groups[limit.group]))
            limit = limit._replace(k=limit.k - 1, bound=bound)
        if limit.k:
            limits.setdefault((limit.group, limit.side, limit.k), limit)
    case = replace(case, positions=case.positions - 1, limits=tuple(limits.values()))
    if case.discount is None:
        return replace(case, rows=tuple(without(row, position) for row in case.rows))
    return replace(case, discount=without(case.discount, position))


def _lowered(case: RankingCase) -> Iterator[RankingCase]:
    """Smaller numbers, the boldest steps first; then the items from best to worst."""
    width = len(case.rows[0])
    for cells in lower_numbers(tuple(chain.from_iterable(case.rows)), least=0):
        rows = tuple(cells[start : start + width] for start in range(0, len(cells), width))
        yield replace(case, rows=rows)
    for discount in lower_numbers(case.discount or (), least=1):
        yield replace(case, discount=tuple(sorted(discount, reverse=True)))
    for index, limit in enumerate(case.limits):
        for bound in range(limit.bound):
            yield replace(case, limits=swapped(case.limits, index, limit._replace(bound=bound)))
    yield _with_items(case, sorted(range(case.items), key=case.rows.__getitem__, reverse=True))
