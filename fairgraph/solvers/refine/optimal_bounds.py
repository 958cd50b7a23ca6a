"""The bounds that every optimal ranking keeps, read off a certificate by complementary slackness.

Prices put a limit on the value, and a ranking falls short of it by a sum of *regrets* that are
never negative (see `fairgraph.certificates.pruning`). In an optimum, none of them passes the gap
between that limit and the optimal value. So a priced bound is nearly tight, an item that gains
clearly more than its charge is in, and one that gains clearly less is out.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.certificates import Prices, Pruning
from fairgraph.model import Bounds, Instance, Property, Solution
from fairgraph.model.numbers import exact
from fairgraph.model.rules import strictest
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.candidates import Candidates


def narrowed_to_optima(instance: Instance, solution: Solution) -> Instance:
    """An instance with the same optimal rankings and few others, given one with its certificate."""
    certificate = solution.certificate
    # The prices in a tree hold each for its own leaf, and so say nothing of all the optima.
    if certificate is None or certificate["kind"] == "branching":
        return instance
    if certificate["kind"] == "prices":
        prices = Prices.from_dict(certificate)
        pruning = Pruning(prices, list({*prices.lower, *prices.upper}), {})
    else:
        pruning = Pruning.from_dict(certificate)
    part, n, scale = pruning.relaxation(instance), instance.positions, pruning.prices.scale
    candidates = Candidates.of(part)
    rows, lengths = candidates.rows, np.arange(1, n + 1)
    payments, by_prefix, _ = pruning.tables(part, times=rows.scale)
    charges = np.array(by_prefix[1:], dtype=object)

    def gaining(kind: int, amount: int) -> Indices:
        """For each prefix, how many of a type gain over `amount` more than they are charged."""
        queue = candidates.queues[kind]
        low, high = np.zeros(n, np.intp), lengths.clip(max=len(queue))
        while len(at := np.flatnonzero(low < high)):
            middle = (low[at] + high[at]) // 2
            gains = rows.marginal(queue[middle], at) * scale - charges[at, kind] > amount
            low[at], high[at] = np.where(gains, (middle + 1, high[at]), (low[at], middle))
        return low

    gap = sum(payments) - int(exact(solution.value) * rows.scale) * scale
    for kind, queue in enumerate(candidates.queues):
        best = gaining(kind, 0)
        # A count that rises at a position collects that item's weight there; one that falls repays.
        steps = np.diff(best, prepend=0)
        at = np.repeat(np.arange(n), np.abs(steps))
        places = (
            np.arange(len(at)) - np.abs(steps).cumsum()[at] + np.maximum(best, best - steps)[at]
        )
        gap += (rows.cell(queue[places], at) * np.sign(steps[at]).astype(object)).sum() * scale
        gap -= charges[:, kind].dot(best.astype(object))

    nearly: dict[tuple[str, str], dict[int, int]] = {}
    for bound, price in pruning.prices.priced_bounds(part):
        if price:
            slack = gap // (price * rows.scale)
            limit = bound.bound + slack if bound.side == "lower" else max(0, bound.bound - slack)
            nearly.setdefault((bound.property, bound.side), {})[bound.k] = limit
    groups = [
        Property(
            f"group {group.name}",
            group.items,
            strictest("lower", group.lower, Bounds(nearly.get((group.name, "upper")))),
            strictest("upper", group.upper, Bounds(nearly.get((group.name, "lower")))),
        )
        for group in instance.properties
    ]
    types = [
        bounded(f"type {index}", kind.items, gaining(index, gap), gaining(index, -gap - 1))
        for index, kind in enumerate(part.types)
    ]
    return Instance(instance.weights, groups + types)


def bounded(name: str, items: Indices, least: Indices, most: Indices) -> Property:
    """A property with a least and a most for every prefix, less those that say nothing."""

    def where(bounds: Indices, binds: NDArray[Any]) -> dict[int, int]:
        return dict(zip((np.flatnonzero(binds) + 1).tolist(), bounds[binds].tolist(), strict=True))

    room = np.arange(1, len(most) + 1).clip(max=len(items))
    return Property(name, items, where(least, least > 0), where(most, most < room))
