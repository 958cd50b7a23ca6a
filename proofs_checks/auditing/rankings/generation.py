"""Drawing cases that are hard on a solver.

Under bounds drawn at random, an instance is nearly always infeasible or no constraint at all. So
the bounds here are drawn around a planted ranking, and a case is usually the hardest of several.
"""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import whole
from proofs_checks.auditing.rankings.cases import PrefixBound, RankingCase
from proofs_checks.auditing.rankings.families import Family
from proofs_checks.auditing.rankings.subsets import best_by_subsets

DEFAULT_ITEMS = 7
# Doubles are exact up to 9,000 times this: room for a ranking's value, and for a solver's big M.
LARGEST_WEIGHT = 10**12
MOST_ITEMS = 14
_TRIES_FOR_A_TRAP = 12
_TRIES_FOR_A_TRADE_OFF = 40


def read_max_items(value: object) -> int:
    """Read a limit on the items of a case. Each further item doubles the cost of its optimum."""
    with naming("the most items"):
        if (most := whole(value, least=1)) > MOST_ITEMS:
            raise InputError(f"must be {MOST_ITEMS} or fewer, not {most}")
    return most


def numbered_case(family: Family, seed: int, number: int, max_items: int) -> RankingCase:
    """One case of a campaign. It depends on no other, so any process can draw it."""
    rng = Random(f"{family.name} {seed} {number}")
    # Sizes grow over the first cases, so that a gross fault is met on a tiny instance.
    most = min(max_items, 2 + number // 3)
    items = max(rng.randint(1, most), rng.randint(1, most))
    longest = (items + 1) // 2 if family.spare_items else min(items, max(5, max_items - 2))
    positions = max(rng.randint(1, longest), rng.randint(1, longest))
    if rng.random() < 0.01 and items < most:
        positions = items + 1
    case = sized_case(family, rng, items, positions)
    roll = rng.random()
    if roll < 0.25:
        return _magnified(case, rng)
    if roll < 0.35:
        return _raised(case, rng)
    return case


def _magnified(case: RankingCase, rng: Random) -> RankingCase:
    """The same problem with huge weights, which overrun a fixed "infinity" or 32-bit integers."""
    ceiling = rng.choice([10**7, 10**10, LARGEST_WEIGHT, LARGEST_WEIGHT])
    most = max(1, ceiling // max(1, *map(max, case.matrix())))
    factor = rng.randint((most + 1) // 2, most)
    return replace(case, rows=tuple(tuple(factor * cell for cell in row) for row in case.rows))


def _raised(case: RankingCase, rng: Random) -> RankingCase:
    """The same problem with near ties among large weights, which single precision cannot see.

    Every ranking gains as much as any other, so a hard case stays hard.
    """
    base = rng.randint(10**8, 10**9)
    return replace(case, rows=tuple(tuple(base + cell for cell in row) for row in case.rows))


def sized_case(family: Family, rng: Random, items: int, positions: int) -> RankingCase:
    """A case of some size. Two times in three, several are drawn in search of a hard one."""
    searches = [(is_trap, 0), (is_trap, _TRIES_FOR_A_TRAP), (is_trap, _TRIES_FOR_A_TRAP)]
    if positions > 1 and (family.overlap or len(family.sides) > 1):
        searches[-1] = is_trade_off, _TRIES_FOR_A_TRADE_OFF
    is_hard, tries = rng.choice(searches)
    for _ in range(tries):
        if is_hard(case := _draw(family, rng, items, positions)):
            return case
    return _draw(family, rng, items, positions)


def is_trap(case: RankingCase) -> bool:
    """Whether taking the best item that fits at each position gets stuck or misses the optimum."""
    best = best_by_subsets(case)
    if best is None:
        return False
    taken: list[int] = []
    for column in zip(*case.matrix(), strict=True):
        fitting = [i for i in range(case.items) if i not in taken and _keeps(case, [*taken, i])]
        if not fitting:
            return True
        taken.append(max(fitting, key=column.__getitem__))
    return _value(case, taken) < _value(case, best)


def is_trade_off(case: RankingCase) -> bool:
    """Whether the optimum gives something up at one position to gain more at a later one.

    Then no amount of looking ahead for feasibility will do: a solver has to weigh the two.
    """
    best, matrix = best_by_subsets(case), case.matrix()
    if best is None:
        return False
    # With each position outweighing all later ones together, the best ranking gives up nothing.
    base = 1 + max(map(max, matrix))
    steep = tuple(
        tuple(cell * base ** (case.positions - j) for j, cell in enumerate(row)) for row in matrix
    )
    eager = best_by_subsets(replace(case, rows=steep, discount=None))
    return eager is not None and _value(case, eager) < _value(case, best)


def _value(case: RankingCase, ranking: list[int]) -> int:
    matrix = case.matrix()
    return sum(matrix[item][position] for position, item in enumerate(ranking))


def _keeps(case: RankingCase, prefix: list[int]) -> bool:
    for limit in case.limits:
        if limit.k == len(prefix):
            held = len(case.groups[limit.group].intersection(prefix))
            if limit.side == "lower" and held < limit.bound:
                return False
            if limit.side == "upper" and held > limit.bound:
                return False
    return True


def _draw(family: Family, rng: Random, items: int, positions: int) -> RankingCase:
    groups = _overlapping_groups(rng, items) if family.overlap else _disjoint_groups(rng, items)
    limits = tuple(_limits(family, rng, groups, items, positions))
    if family.monge:
        rows = tuple((score,) for score in _scores(rng, items))
        return family.conform(
            RankingCase(positions, rows, _discount(rng, positions), groups, limits)
        )
    columns = [_scores(rng, items) for _ in range(positions)]
    return family.conform(
        RankingCase(positions, tuple(zip(*columns, strict=True)), None, groups, limits)
    )


def _disjoint_groups(rng: Random, items: int) -> tuple[frozenset[int], ...]:
    count = rng.choice([0, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 5])
    # The label `count` means no group. Dealing the labels out in turn leaves few groups empty.
    kinds = max(1, count + (rng.random() < 0.6))
    labels = [item % kinds if rng.random() < 0.7 else rng.randrange(kinds) for item in range(items)]
    rng.shuffle(labels)
    return tuple(
        frozenset(item for item, label in enumerate(labels) if label == group)
        for group in range(count)
    )


def _overlapping_groups(rng: Random, items: int) -> tuple[frozenset[int], ...]:
    density = rng.choice([0.3, 0.5, 0.6])
    return tuple(
        frozenset(item for item in range(items) if rng.random() < density)
        for _ in range(rng.randint(1, 4))
    )


def _scores(rng: Random, items: int) -> list[int]:
    """Many ties, an even spread, a steep fall, or a few stars above a crowd of near equals."""
    style = rng.choice(["ties", "even", "steep", "steep", "stars"])
    if style == "ties":
        return [rng.randint(0, 3) for _ in range(items)]
    if style == "even":
        return [rng.randint(0, 30) for _ in range(items)]
    if style == "steep":
        return [3**power for power in rng.sample(range(items), items)]
    return [rng.choice([0, 0, 100]) + rng.randint(0, 4) for _ in range(items)]


def _discount(rng: Random, positions: int) -> tuple[int, ...]:
    """Positive and never rising, which makes the weights Monge. Plateaus and cliffs are common."""
    steps = rng.choice([[1], [1, 2, 3], [0, 1], [0, 1, 10], [1, 1, 20]])
    factors = [rng.choice([1, 1, 10])]
    while len(factors) < positions:
        factors.append(factors[-1] + rng.choice(steps))
    return tuple(reversed(factors))


def _limits(
    family: Family, rng: Random, groups: tuple[frozenset[int], ...], items: int, positions: int
) -> Iterator[PrefixBound]:
    """Bounds that a planted ranking keeps with little or nothing to spare, and a few strays."""
    planted = rng.sample(range(items), items)
    density, strays = rng.choice([0.25, 0.4, 0.6, 1]), rng.choice([0, 0, 0.1, 0.3])
    slack = rng.choice([[0], [0, 0, 1], [0, 1]])
    for index, members in enumerate(groups):
        # One side alone makes a deadline or a release date; these pull against each other.
        sides = family.sides if rng.random() < 0.5 else [rng.choice(family.sides)]
        for side in sides:
            outwards = 1 if side == "upper" else -1
            for k in range(1, positions + 1):
                if rng.random() < density:
                    held = len(members.intersection(planted[:k]))
                    bound = held + outwards * rng.choice(slack)
                    if rng.random() < strays:
                        bound = rng.choice([held - outwards, rng.randint(0, k + 1)])
                    yield PrefixBound(index, side, k, max(0, bound))
