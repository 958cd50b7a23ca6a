"""Every small instance, and its feasible rankings straight from the definition."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations, product
from typing import NamedTuple, TypeAlias

from fairgraph.model import Instance, Property, Solution
from fairgraph.model.properties import SIDES, Side
from proofs_checks.theorems.engine.judge import Judge

Ranking: TypeAlias = tuple[int, ...]

UP_TO = "up to {items} items and {positions} positions"
SMALL_CASES = UP_TO + "; up to {bounds} plain bounds"
ANY_GROUPS = UP_TO + "; any {groups} groups, which may overlap, and all upper bounds"
TWO_MATRICES = "the matrices (m − i)(n − j) and min(m − i, n − j) − 2"


class Limit(NamedTuple):
    """A bound on how many of some items the top `k` hold."""

    members: frozenset[int]
    side: Side
    k: int
    bound: int

    def kept_by(self, ranking: Sequence[int | None]) -> bool:
        """Whether a ranking, which may have gaps, keeps this bound."""
        held = len(self.members.intersection(ranking[: self.k]))
        return held >= self.bound if self.side == "lower" else held <= self.bound

    def __str__(self) -> str:
        amount = "at least" if self.side == "lower" else "at most"
        return f"{amount} {self.bound} of {sorted(self.members)} in the top {self.k}"


@dataclass(frozen=True)
class Case:
    """An instance without its weights. Items are numbered in order of merit."""

    items: int
    positions: int
    limits: tuple[Limit, ...]

    def keeps(self, ranking: Sequence[int | None], sides: Sequence[Side] = SIDES) -> bool:
        """Whether a ranking keeps every bound on these sides."""
        return all(limit.kept_by(ranking) for limit in self.limits if limit.side in sides)

    @cached_property
    def feasible(self) -> list[Ranking]:
        """Every ranking within the bounds."""
        return list(filter(self.keeps, permutations(range(self.items), self.positions)))

    @cached_property
    def groups(self) -> dict[str, frozenset[int]]:
        """The sets of items that have a bound, by name."""
        distinct = dict.fromkeys(limit.members for limit in self.limits)
        return {f"g{index}": members for index, members in enumerate(distinct)}

    @cached_property
    def properties(self) -> list[Property]:
        """The groups and their bounds, as the library takes them."""

        def bounds(members: frozenset[int], side: Side) -> dict[int, int]:
            alike = [each for each in self.limits if (each.members, each.side) == (members, side)]
            return {each.k: each.bound for each in alike}

        return [
            Property(name, members, bounds(members, "lower"), bounds(members, "upper"))
            for name, members in self.groups.items()
        ]

    def __str__(self) -> str:
        limits = " and ".join(map(str, self.limits)) or "no bounds"
        return f"{self.items} items, {self.positions} positions, {limits}"


def shapes(items: int, positions: int) -> Iterator[tuple[int, int]]:
    """Every number of items and of positions up to these, with items enough to fill them."""
    for m in range(1, items + 1):
        for n in range(1, min(m, positions) + 1):
            yield m, n


def cases(
    items: int, positions: int, bounds: int, sides: Sequence[Side] = SIDES, *, overlap: bool = False
) -> Iterator[Case]:
    """Every case of a shape with up to `bounds` *plain* bounds.

    A plain bound is one that some ranking breaks. It is on any proper subset of the items and any
    prefix, and is at most the subset's size and the prefix's length.
    """
    subsets = [frozenset(c) for size in range(1, items) for c in combinations(range(items), size)]
    limits = []
    for members, side, k in product(subsets, sides, range(1, positions + 1)):
        most = min(k, len(members))
        binding = range(1, most + 1) if side == "lower" else range(most)
        limits += [Limit(members, side, k, bound) for bound in binding]

    def compatible(one: Limit, other: Limit) -> bool:
        if one.members == other.members:
            return (one.side, one.k) != (other.side, other.k)
        return overlap or one.members.isdisjoint(other.members)

    def extend(chosen: tuple[Limit, ...], rest: list[Limit]) -> Iterator[Case]:
        yield Case(items, positions, chosen)
        if len(chosen) == bounds:
            return
        for index, limit in enumerate(rest):
            later = [other for other in rest[index + 1 :] if compatible(limit, other)]
            yield from extend((*chosen, limit), later)

    # Some bounds rule nothing out, such as "at least 1 of two items in the top 2 of 3".
    rankings = list(permutations(range(items), positions))
    return extend((), [limit for limit in limits if not all(map(limit.kept_by, rankings))])


def feasible_rankings(instance: Instance) -> list[list[int]]:
    """Every ranking within an instance's bounds, the most valuable first."""
    every = map(list, permutations(range(instance.items), instance.positions))
    kept = [ranking for ranking in every if not instance.violations(ranking)]
    return sorted(kept, key=instance.value, reverse=True)


def monge_matrices(m: int, n: int) -> list[list[list[int]]]:
    """For code that cannot run on unknown weights: one strict, and one with ties and both signs."""
    return [
        [[(m - i) * (n - j) for j in range(n)] for i in range(m)],
        [[min(m - i, n - j) - 2 for j in range(n)] for i in range(m)],
    ]


def value_of(matrix: Sequence[Sequence[int]], ranking: Sequence[int]) -> int:
    """A ranking's value, straight from the definition."""
    return sum(matrix[item][position] for position, item in enumerate(ranking))


def expect_exact(
    judge: Judge, solve: Callable[[Instance], Solution], items: int, positions: int, bounds: int
) -> list[tuple[Instance, int | None]]:
    """Hold a method to enumeration on disjoint groups. Gives each instance, with its optimum."""
    judged = []
    for shape in shapes(items, positions):
        for case, matrix in product(cases(*shape, bounds), monge_matrices(*shape)):
            instance = Instance.from_matrix(matrix, properties=case.properties)
            best = max((value_of(matrix, ranking) for ranking in case.feasible), default=None)
            optima = [list(each) for each in case.feasible if value_of(matrix, each) == best]
            found = solve(instance)
            if optima:
                is_right = found.status == "optimal" and found.ranking in optima
            else:
                is_right = found.status == "infeasible" and found.ranking is None
            judge.expect(
                is_right and found.value == best,
                f"the answer is {found.status}, {found.ranking}, with {case}, and W = {matrix}",
            )
            judged.append((instance, best))
    return judged
