"""An instance's bounds as tables, which a path down the tree can narrow."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.certificates import Prices
from fairgraph.highs.warm import Doubles
from fairgraph.model import Bound, Instance
from fairgraph.model.scores import Indices

# Prices are integers in which the least step of the weights is this long, which leaves room for
# fractions of it, and for their rounding errors added up over every prefix.
UNIT = 2**40


@dataclass(frozen=True)
class BoundTables:
    """Each table has a column for each of `names`.

    Attributes
    ----------
    has
        A row per type, with 1 where the type has the property.
    lower, upper
        Row k is for the top k + 1. Where there is no bound they hold 0, and n + 1.
    """

    names: list[str]
    has: Indices
    lower: Indices
    upper: Indices

    @classmethod
    def of(cls, instance: Instance) -> "BoundTables":
        """The bounds as given."""
        n, groups = instance.positions, instance.properties
        has = np.zeros((instance.q, len(groups)), dtype=np.intp)
        for index, kind in enumerate(instance.types):
            has[index, list(kind.properties)] = 1
        lower = np.zeros((n, len(groups)), dtype=np.intp)
        upper = np.full((n, len(groups)), n + 1)
        for index, group in enumerate(groups):
            for table, given in ((lower, group.lower), (upper, group.upper)):
                prefixes, bounds = given.arrays(cap=n + 1)
                table[prefixes - 1, index] = bounds
        return cls([group.name for group in groups], has, lower, upper)

    def with_types(self, names: list[str]) -> "BoundTables":
        """One more column for each type, with these names and no bounds."""
        n, q = len(self.lower), len(self.has)
        return BoundTables(
            self.names + names,
            np.hstack([self.has, np.eye(q, dtype=np.intp)]),
            np.hstack([self.lower, np.zeros((n, q), dtype=np.intp)]),
            np.hstack([self.upper, np.full((n, q), n + 1)]),
        )

    def columns(self, kept: list[int]) -> "BoundTables":
        """Only these columns."""
        names = [self.names[column] for column in kept]
        return BoundTables(names, self.has[:, kept], self.lower[:, kept], self.upper[:, kept])

    def narrowed(self, path: Iterable[Bound]) -> "BoundTables":
        """The tables with more bounds. Of two on the same count and side, the stricter holds."""
        lower, upper = self.lower.copy(), self.upper.copy()
        for bound in path:
            cell = bound.k - 1, self.names.index(bound.property)
            if bound.side == "lower":
                lower[cell] = max(lower[cell], bound.bound)
            else:
                upper[cell] = min(upper[cell], bound.bound)
        return replace(self, lower=lower, upper=upper)

    def sides(self) -> tuple[Doubles, Doubles]:
        """The bounds as the sides of rows. One that says nothing is open, and so gets no price."""
        lengths = np.arange(1, len(self.lower) + 1)[:, None]
        low = np.where(self.lower > 0, self.lower, -np.inf)
        high = np.where(self.upper < lengths, self.upper, np.inf)
        return low, high

    def allow(self, type_at: Any) -> bool:
        """Whether a ranking with this type at each position keeps the bounds."""
        held = self.has[type_at].cumsum(axis=0)
        return bool(((self.lower <= held) & (held <= self.upper)).all())

    def crossing(self) -> Prices | None:
        """If some lower bound is above the upper, the Farkas certificate of that.

        It takes a price on each of the two, where an LP has one price for both.
        """
        crossed = np.argwhere(self.lower > self.upper)
        if len(crossed) == 0:
            return None
        k, column = crossed[0].tolist()
        both = {self.names[column]: {k + 1: 1}}
        return Prices(1, [0] * len(self.lower), both, both)


def positive_prices(table: NDArray[Any], names: list[Any]) -> dict[Any, dict[int, int]]:
    """The positive entries of a table with a row per prefix, by column name and prefix length."""
    found: dict[Any, dict[int, int]] = {}
    columns, prefixes = np.nonzero(table.T > 0)
    prices = table[prefixes, columns]
    for column, k, price in zip(columns.tolist(), prefixes.tolist(), prices, strict=True):
        found.setdefault(names[column], {})[k + 1] = price
    return found
