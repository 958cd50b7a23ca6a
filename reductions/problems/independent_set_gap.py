"""Independent set with a gap, whose width comes from a bound on Ramsey numbers."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import comb
from random import Random
from typing import Any, Self

from reductions.problems.base import positive
from reductions.problems.independent_set import IndependentSet


@dataclass(frozen=True, init=False)
class IndependentSetGap(IndependentSet):
    """Tell graphs with an independent set of `size` from those with none of `promised_size`.

    Between the two either answer will do. `witnesses` yields the sets of the full size, and
    `witness_fault` accepts those of the promised size. With `violation` 1 the two are equal.

    Parameters
    ----------
    graph, size
        As for `IndependentSet`.
    violation
        The factor C by which a ranking may break its bounds.

    Examples
    --------
    >>> import networkx as nx
    >>> IndependentSetGap(nx.petersen_graph(), size=10, violation=2).promised_size
    4
    """

    violation: int

    problem_name = "independent-set-gap"
    family = f"{IndependentSet.family} and C = 1, 2, 3"

    def __init__(self, graph: Any, size: int, violation: int = 1) -> None:
        super().__init__(graph, size)
        object.__setattr__(self, "violation", positive("violation", violation))

    def __str__(self) -> str:
        return f"{super().__str__()}; C = {self.violation}"

    @cached_property
    def promised_size(self) -> int:
        """What Ramsey's theorem finds among `size` vertices with no clique above `violation`."""
        return ramsey_size(self.size, self.violation)

    @property
    def tolerance(self) -> int:
        return self.violation

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"violation": self.violation}

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        for source in super().of_order(order):
            yield from (replace(source, violation=factor) for factor in (1, 2, 3))

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        source = super().drawn(random, order)
        extra = random.randint(0, 2)  # the gap opens above the optimum
        return cls(source.graph, source.size + extra, random.randint(1, 3))

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        source, witness = super().planted(random, scale)
        return replace(source, violation=2), witness


def ramsey_bound(independent: int, clique: int) -> int:
    """So many vertices hold an independent set or a clique of these sizes, each 1 or more.

    This is the bound of Erdős and Szekeres. It solves B(s, t) = B(s − 1, t) + B(s, t − 1) with
    B(1, t) = B(s, 1) = 1.

    Parameters
    ----------
    independent, clique
        The sizes s and t.

    Returns
    -------
    int

    References
    ----------
    P. Erdős and G. Szekeres, "A combinatorial problem in geometry", Compositio Mathematica 2, 1935.

    Examples
    --------
    >>> ramsey_bound(3, 3), ramsey_bound(4, 3)
    (6, 10)
    """
    return comb(independent + clique - 2, independent - 1)


def ramsey_size(vertices: int, largest_clique: int) -> int:
    """The size of independent set that the bound promises, if no clique is above `largest_clique`.

    Parameters
    ----------
    vertices
        How many there are.
    largest_clique
        1 or more.

    Returns
    -------
    int

    Examples
    --------
    >>> [ramsey_size(vertices, 2) for vertices in (0, 1, 2, 3, 5, 6, 10)]
    [0, 1, 1, 2, 2, 3, 4]
    """

    def needed(independent: int) -> int:
        return ramsey_bound(independent, largest_clique + 1)

    if largest_clique == 1:  # no edges at all
        return vertices
    too_many = 1
    while needed(too_many) <= vertices:
        too_many *= 2
    return bisect_right(range(1, too_many), vertices, key=needed)
