"""Random feasible rankings, drawn with exactly the stated probabilities.

A *uniform* draw walks back through the lattice, choosing each step in proportion to the paths that
lead to it, and then deals each type's items into that type's places at random.

A draw *by value* picks a ranking together with one marked position, in proportion to the weight
at that position. Summed over the positions, that is in proportion to the ranking's value. The walk
back is steered by the value sums of the paths until it passes the mark, and is uniform from there.

Every choice is a random integer below an exact total, so nothing is rounded. After the tables of
`counting`, a uniform draw costs O(nq). The law by value also reads each weight once, and O(m) of
them again for each draw.
"""

import math
import random
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError, NotApplicable
from fairgraph.files import naming
from fairgraph.limits import NO_DEADLINE, Deadline
from fairgraph.model import Instance
from fairgraph.model.numbers import readable, shown, whole
from fairgraph.solvers.common.assumptions import require_instance, without_idle_properties
from fairgraph.solvers.states.counting import fillings, path_counts
from fairgraph.solvers.states.lattice import MAX_STATES

LAWS = ("uniform", "value")
MAX_DRAWN_ITEMS = 50_000_000
_MAX_TABLE_BYTES = 1_500_000_000


def sample(
    instance: Instance,
    law: str = "uniform",
    draws: int = 1,
    seed: int = 0,
    *,
    time_limit: float | None = None,
) -> list[list[int]]:
    """Draw independent rankings from all that keep the bounds; none if there are none.

    Parameters
    ----------
    instance
        Any groups and any weights.
    law
        ``"uniform"``, or ``"value"`` for a probability proportional to the ranking's value.
    draws
        How many rankings.
    seed
        Equal seeds give equal draws.
    time_limit
        Seconds.

    Returns
    -------
    list of list of int
        The rankings, each from the top down.

    Raises
    ------
    NotApplicable
        For the law by value, if a weight is negative or every feasible ranking has value 0.
    LimitReached
        Past `time_limit` seconds, or the dynamic program's limit on states.

    Examples
    --------
    >>> instance = Instance.from_scores([4, 9, 7, 1], 3, groups="fmmf", at_least={"f": "50%"})
    >>> [instance.violations(ranking) for ranking in sample(instance, "value", draws=2, seed=1)]
    [[], []]
    """
    if law not in LAWS:
        raise InputError(f"the law is 'uniform' or 'value', not {shown(law)}")
    with naming("draws"):
        draws = whole(draws, least=1)
        if draws * require_instance(instance).positions > MAX_DRAWN_ITEMS:
            raise InputError(f"draws × positions is past the limit of {MAX_DRAWN_ITEMS:,}")
    with naming("seed"):
        chance = Chance(whole(seed))
    deadline = Deadline.after(time_limit)
    sampler = Sampler(without_idle_properties(instance), law == "value", deadline)
    rankings = []
    for _ in range(draws if sampler.feasible else 0):
        deadline.check()
        rankings.append(sampler.draw(chance))
    return rankings


class Chance:
    """The only two random choices that a draw makes."""

    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed)

    def weighted(self, running_totals: Sequence[int]) -> int:
        """An index, with probability proportional to what it adds to the total."""
        return bisect_right(running_totals, self._random.randrange(running_totals[-1]))

    def distinct(self, size: int, count: int) -> list[int]:
        """`count` different numbers below `size`, every such list being equally likely."""
        return self._random.sample(range(size), count)


@dataclass(frozen=True)
class _Table:
    """For each state of a layer: its paths, their value sum, and its parent by each type or −1.

    The value of a path is the mean over its fillings, times a constant that keeps it whole.
    """

    paths: NDArray[Any]
    values: NDArray[Any]
    parents: NDArray[np.int32]


class Sampler:
    """The tables for one instance and law."""

    def __init__(
        self, instance: Instance, by_value: bool, deadline: Deadline = NO_DEADLINE
    ) -> None:
        self._instance, self._by_value = instance, by_value
        self._weights = instance.weights.scaled(np.arange(instance.items)) if by_value else None
        self._means: list[list[int]] = []
        self._tables = [_Table(np.ones(1, object), np.zeros(1, object), np.empty(0, np.int32))]
        for layer, paths in path_counts(instance, deadline, _affordable_states(instance)):
            before = self._tables[-1]
            self._means.append(self._mean_weights(len(self._means)))
            values = np.zeros(len(paths), dtype=object)
            parents = np.full((len(paths), instance.q), -1, dtype=np.int32)
            for kind, (sources, targets) in enumerate(layer.moves):
                deadline.check()
                parents[targets, kind] = sources
                if by_value:
                    added = before.paths[sources] * self._means[-1][kind]
                    values[targets] += before.values[sources] + added
            self._tables.append(_Table(paths, values, parents))
        self.feasible = len(self._tables) > instance.positions
        if self.feasible:
            masses = (values if by_value else paths) * fillings(instance, layer, deadline)
            self._final_totals = list(accumulate(masses))
            if not self._final_totals[-1]:
                raise NotApplicable(
                    "the law by value needs a ranking of some value, but every feasible one is "
                    "worth 0; use the uniform law"
                )

    def _column(self, kind: int, position: int) -> NDArray[Any]:
        """The weights of a type's items at a position; all 0 under the uniform law."""
        if self._weights is None:
            return np.zeros(1, dtype=object)
        items = self._instance.types[kind].items
        column: NDArray[Any] = self._weights.cell(items, position)
        if column.min() < 0:
            item = int(items[column.argmin()])
            weight = readable(self._instance.weight(item, position))
            raise NotApplicable(
                "the law by value needs weights that are not negative, "
                f"but W[{item}][{position}] = {weight}; use the uniform law"
            )
        return column

    def _mean_weights(self, position: int) -> list[int]:
        sizes = [len(kind.items) for kind in self._instance.types]
        common = math.lcm(*sizes)
        return [self._column(t, position).sum() * (common // size) for t, size in enumerate(sizes)]

    def draw(self, chance: Chance) -> list[int]:
        """One ranking."""
        type_at, mark = self._walk_back(chance)
        ranking = [0] * len(type_at)
        for index, kind in enumerate(self._instance.types):
            places = [at for at, held in enumerate(type_at) if held == index and at != mark]
            if mark is not None and type_at[mark] == index:
                marked = chance.weighted(list(accumulate(self._column(index, mark))))
                others = chance.distinct(len(kind.items) - 1, len(places))
                places, picks = [mark, *places], [marked, *(o + (o >= marked) for o in others)]
            else:
                picks = chance.distinct(len(kind.items), len(places))
            for position, item in zip(places, kind.items[picks].tolist(), strict=True):
                ranking[position] = item
        return ranking

    def _walk_back(self, chance: Chance) -> tuple[list[int], int | None]:
        """The type at each position, and the marked position if the law is by value."""
        state, mark, type_at = chance.weighted(self._final_totals), None, []
        for position in reversed(range(self._instance.positions)):
            before = self._tables[position]
            parents = self._tables[position + 1].parents[state].tolist()
            moves = [(kind, parent) for kind, parent in enumerate(parents) if parent >= 0]
            if self._by_value and mark is None:
                # Each move comes twice: with the mark higher up, then with the mark here.
                masses = [before.values[parent] for _, parent in moves]
                masses += [before.paths[parent] * self._means[position][t] for t, parent in moves]
            else:
                masses = [before.paths[parent] for _, parent in moves]
            marked_here, move = divmod(chance.weighted(list(accumulate(masses))), len(moves))
            mark = position if marked_here else mark
            kind, state = moves[move]
            type_at.append(kind)
        return type_at[::-1], mark


def _affordable_states(instance: Instance) -> int:
    """Unlike counting, sampling keeps every layer, with two integers of up to n log q bits each."""
    integer_bytes = 50 + instance.positions * math.log2(max(instance.q, 1)) / 8
    return min(MAX_STATES, int(_MAX_TABLE_BYTES / (2 * integer_bytes + 4 * instance.q)))
