"""An instance as a queue of items for each type, and prices on it.

Row k of every table here is for the top k + 1.
"""

import math
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from itertools import compress
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.certificates import Prices, Pruning
from fairgraph.certificates.pruning import MAX_CELLS
from fairgraph.limits import LimitReached
from fairgraph.model import Instance, Property
from fairgraph.model.scores import Indices
from fairgraph.solvers.branching.bound_tables import UNIT, BoundTables, positive_prices
from fairgraph.solvers.common.candidates import Candidates

# Weights that are no product are summed for each prefix. This many sums are kept between passes.
_MAX_KEPT = 2_000_000

Totals: TypeAlias = tuple[int, list[list[int]], list[list[int]]]


class Queues:
    """Each type's best items, best first, laid end to end; and the bounds as given.

    Its `instance` leaves out the properties that no ranking could break.

    Attributes
    ----------
    first, sizes
        The *place* at which each type's queue starts, and its length.
    merit_order
        For each place, its item's rank among all. A smaller one is better, or tied and earlier.
    plain, plain_counts
        The places of the ranking by merit alone, and its counts.
    run_start, run_end
        For each place, the stretch of its queue that is tied with it.
    bounds
        The bounds, as tables.
    """

    def __init__(self, instance: Instance) -> None:
        groups = list(filter(_can_bind, instance.properties))
        if len(groups) < len(instance.properties):
            instance = Instance(instance.weights, groups)
        n, q = instance.positions, instance.q
        if max(n, q) * (q + len(groups)) > MAX_CELLS:
            raise LimitReached(f"{q:,} types and {len(groups):,} properties are too many to price")
        self.instance, self.n, self.q = instance, n, q
        self.candidates = Candidates.of(instance)
        self.merit_order = np.concatenate(self.candidates.queues)
        self.sizes = np.array([len(queue) for queue in self.candidates.queues])
        self.first = self.sizes.cumsum() - self.sizes
        items = self.candidates.items[self.merit_order]
        self.rows = instance.weights.scaled(items)
        self._kept: list[Totals] = []

        self.plain = np.argsort(self.merit_order)[:n]
        self.plain_counts = self.counts(self.first.searchsorted(self.plain, side="right") - 1)

        merit = instance.weights.merit[items]
        is_start = np.append(True, merit[1:] != merit[:-1])
        is_start[self.first] = True
        starts = np.flatnonzero(is_start)
        lengths = np.diff(starts, append=len(items))
        self.run_start, self.run_end = starts.repeat(lengths), (starts + lengths).repeat(lengths)

        self.bounds = BoundTables.of(instance)

    def under(self, bounds: BoundTables) -> "Queues":
        """The same queues under other bounds, which tell no more types apart."""
        other = copy(self)
        other.bounds = bounds
        return other

    def marginal(self, places: Any, prefixes: Any) -> NDArray[Any]:
        """The marginal weights of the items at some places, in the units of prices."""
        weights: NDArray[Any] = self.rows.marginal(places, prefixes) * UNIT
        return weights

    def running_totals(self) -> Iterator[Totals]:
        """For each prefix, each queue's marginal weights and their sums, up to a common factor."""
        if self.rows.factors is not None:
            gains = self._split(self.rows.factors[0], self.sizes)
            yield from ((drop * UNIT, *gains) for drop in self.rows.factors[1])
            return
        yield from self._kept
        within = np.arange(len(self.merit_order)) - self.first.repeat(self.sizes)
        for k in range(len(self._kept), self.n):
            weights = self.rows.marginal(np.flatnonzero(within <= k), k)
            totals = UNIT, *self._split(weights, np.minimum(self.sizes, k + 1))
            if k * len(weights) < _MAX_KEPT:
                self._kept.append(totals)
            yield totals

    @staticmethod
    def _split(gains: NDArray[Any], sizes: Indices) -> tuple[list[list[int]], list[list[int]]]:
        parts = np.split(gains, sizes.cumsum()[:-1])
        return [part.tolist() for part in parts], [[0, *part.cumsum()] for part in parts]

    def worth(self, counts: Indices) -> NDArray[Any]:
        """For each prefix, the marginal weight of the best items in these counts."""
        by_prefix = zip(self.running_totals(), counts.tolist(), strict=True)
        totals = [
            factor * sum(map(list.__getitem__, sums, row)) for (factor, _, sums), row in by_prefix
        ]
        return np.array(totals, dtype=object)

    def most(self, prefixes: Indices) -> Indices:
        """How many of each type some prefixes could hold, bounds aside."""
        return np.asarray(np.minimum(prefixes[:, None] + 1, self.sizes))

    def counts(self, type_at: Any) -> Indices:
        """The count of each type in each prefix of a ranking."""
        return np.cumsum(np.asarray(type_at)[:, None] == np.arange(self.q), axis=0, dtype=np.intp)

    def places(self, type_at: Indices) -> Indices:
        """The place of the item at each position of a ranking that takes each type best first."""
        held = self.counts(type_at)[np.arange(self.n), type_at]
        return np.asarray(self.first[type_at] + held - 1)


def _can_bind(group: Property) -> bool:
    size = len(group.items)
    return any(group.lower.values()) or any(u < k and u < size for k, u in group.upper.items())


@dataclass(frozen=True)
class Duals:
    """Dual variables of the LP on counts, as Python integers, with the LP's own counts.

    Attributes
    ----------
    size
        The price v of each prefix's size.
    net
        By prefix and property: the upper bound's price if positive, and else minus the lower's.
    rise
        By prefix and type, the price μ of holding no fewer than the prefix before. It ends with
        one more row, of zeros.
    guide
        Counts near which the best ranking is likely to stay.
    noise
        For each prefix, the number of low bits of its prices that rounding may have spoilt.
    """

    size: NDArray[Any]
    net: NDArray[Any]
    rise: NDArray[Any]
    guide: Indices
    noise: Indices

    @classmethod
    def zero(cls, queues: Queues) -> "Duals":
        """No prices, and the counts of the order by merit as the guide."""
        n, q = queues.n, queues.q
        size = np.zeros(n, dtype=object)
        net = np.zeros(queues.bounds.lower.shape, dtype=object)
        rise = np.zeros((n + 1, q), dtype=object)
        return cls(size, net, rise, queues.plain_counts.copy(), np.zeros(n, dtype=np.intp))

    @classmethod
    def unconstrained(cls, queues: Queues) -> "Duals":
        """The best prices if no bound binds: the top k costs the k-th best marginal weight."""
        duals = cls.zero(queues)
        duals.size[:] = queues.marginal(queues.plain, np.arange(queues.n))
        return duals

    def charges(self, queues: Queues, prefixes: Indices) -> NDArray[Any]:
        """What an item of each type pays for being in each of some prefixes."""
        charges: NDArray[Any] = self.size[prefixes, None] - self.rise[prefixes]
        charges += self.rise[prefixes + 1]
        net = self.net[prefixes]
        for group in np.flatnonzero(net.any(axis=0)):
            charges[:, queues.bounds.has[:, group] == 1] += net[:, [group]]
        return charges

    def certificate(self, queues: Queues) -> Pruning:
        """The same prices in lowest terms, on the instance's own bounds and types."""
        scale, names = queues.rows.scale * UNIT, queues.bounds.names
        common = math.gcd(scale, *self.size.tolist(), *self.net.flat, *self.rise.flat)
        positions = (self.size[::-1].cumsum()[::-1] // common).tolist()
        net = self.net // common
        lower, upper = positive_prices(-net, names), positive_prices(net, names)
        types = [frozenset(compress(names, has)) for has in queues.bounds.has.tolist()]
        rises = positive_prices(self.rise // common, types)
        return Pruning(Prices(scale // common, positions, lower, upper), names, rises)


class Infeasible(Exception):
    """Not even fractional counts keep the bounds. `farkas` are the prices that should show it."""

    def __init__(self, farkas: Duals) -> None:
        self.farkas = farkas
