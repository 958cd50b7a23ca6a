"""Relax, then repair: the optimum for disjoint groups in close to linear time, with its prices.

Assumes disjoint groups and Monge weights, with bounds on either side or both. Returns an optimal
ranking and a certificate, in exact arithmetic.

A ranking is its counts, the number of each group in each prefix. Its value is a sum of marginal
weights W[i][k] − W[i][k+1]: for every prefix k, those of the items that it holds. Counts must add
up to the prefix's length, keep the bounds, and never decrease. Without that last condition each
prefix is a problem of its own, which `relax` solves. `repair` then restores it by min-cost flow.
The *prices* are the dual variables of the paper's linear program, which prove the optimum.

The relaxation costs O(np log² m) and each phase of the repair about one run of Dijkstra's
algorithm on O(np) nodes. The only bound that we know on the phases is one per unit of decrease,
O(np) in all. That a few for each block of positions suffice is a measurement, not a theorem.

Bounds on one side only need no repair: `greedy` finds the ranking and `greedy_prices` its proof.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.certificates import Prices
from fairgraph.limits import NO_DEADLINE, Deadline
from fairgraph.model import Instance, ItemType, Property, Solution
from fairgraph.model.numbers import integer_to_json
from fairgraph.model.properties import SIDES, Side
from fairgraph.model.scores import Indices
from fairgraph.model.weights import BLOCK
from fairgraph.solvers.common.answers import infeasible
from fairgraph.solvers.common.assumptions import first_bound, require_disjoint_monge
from fairgraph.solvers.common.candidates import Candidates, demands_absent_items, group_of
from fairgraph.solvers.common.tightening import source_prefixes, tight_table
from fairgraph.solvers.prefix.count_network import Chains
from fairgraph.solvers.prefix.greedy_prices import greedy_prices
from fairgraph.solvers.prefix.repair import repair
from fairgraph.solvers.tuned.greedy import greedy_rows

# A side and a group's name, with the lengths of some prefixes and the price of the bound on each.
_BoundPrices = tuple[Side, str, Indices, list[int]]


def solve_prefix(instance: Instance, deadline: Deadline = NO_DEADLINE) -> Solution:
    """Solve an instance, and return the prices that prove the optimum."""
    require_disjoint_monge(instance, "prefix")
    lacks_items = instance.items < instance.positions or demands_absent_items(instance)
    if lacks_items or (found := _priced_ranking(instance, deadline)) is None:
        return infeasible("prefix")
    ranking, scale, on_positions, on_bounds = found
    value = instance.weights.total(ranking)
    certificate = Prices(scale, [], {}, {}).to_dict()
    certificate["positions"] = _written(on_positions)
    for side, name, prefixes, prices in on_bounds:
        certificate[side][name] = dict(zip(map(repr, prefixes.data), _written(prices), strict=True))
    return Solution("optimal", "prefix", True, ranking.tolist(), value, certificate)


def _written(prices: list[Any]) -> list[Any]:
    """Prices as a certificate holds them. In place, so that a million are never in memory twice."""
    for at, price in enumerate(prices):
        prices[at] = integer_to_json(price)
    return prices


def _priced_ranking(
    instance: Instance, deadline: Deadline
) -> tuple[Indices, int, list[int], list[_BoundPrices]] | None:
    """The best ranking, the scale of its prices, and those of the positions and of the bounds."""
    types = _contenders(instance)
    groups = [group_of(instance, kind) for kind in types]
    tight = {side: tight_table(groups, instance.positions, side) for side in SIDES}
    # One item more than a group can rank: the prices must show that it is rightly left out.
    limits = np.minimum(tight["upper"][-1], instance.positions) + 1
    candidates = Candidates.of(instance, types, limits.tolist())

    sides = [side for side in SIDES if first_bound(instance, side)] or [SIDES[1]]
    if len(sides) == 2 and _implies_upper(**tight):
        sides = [SIDES[0]]
    if len(sides) == 1 and len(types) == instance.q:
        tight = {sides[0]: tight[sides[0]]}
        deadline.check()
        if (rows := greedy_rows(candidates, sides[0], tight[sides[0]])) is None:
            return None
        on_positions, table = greedy_prices(candidates, rows, sides[0])
        ranking, on_bounds = candidates.items[rows], {sides[0]: table}
    else:
        chains = Chains(candidates, **tight)
        relaxed = relax(chains)
        if (repaired := relaxed and repair(chains, *relaxed, deadline)) is None:
            return None
        ranking = np.array(candidates.ranking_from_counts(repaired.counts))
        on_positions = repaired.prices.tolist()
        on_bounds = _bound_prices(chains, tight["upper"], repaired.counts, repaired.place_value)
    on_given = [
        priced
        for side, table in on_bounds.items()
        for priced in _on_given_bounds(groups, side, tight[side], table)
    ]
    return ranking, candidates.rows.scale, on_positions, on_given


def _implies_upper(lower: Indices, upper: Indices) -> bool:
    """Whether the others' lower bounds leave no group more room than its upper bounds allow.

    So it is for two groups that are held to their shares.
    """
    spare = np.arange(1, len(lower) + 1) - lower.sum(axis=1)
    return all((spare + low <= high).all() for low, high in zip(lower.T, upper.T, strict=True))


def _contenders(instance: Instance) -> list[ItemType]:
    """The types that can matter. With more groups than positions, most cannot.

    Take n + 1 types whose best item no bound keeps from any position. A ranking leaves one of them
    out, so it has no use for a type whose items are all worse, unless a lower bound asks for it.
    """
    if instance.q <= instance.positions + 1:
        return list(instance.types)
    merit = instance.weights.merit
    heads = np.array([kind.items[merit[kind.items].argmax()] for kind in instance.types])
    kept, unhindered = [], 0
    for index in instance.type_of[instance.weights.best_first(np.sort(heads))].tolist():
        group = group_of(instance, instance.types[index])
        if unhindered <= instance.positions or (group is not None and any(group.lower.values())):
            kept.append(instance.types[index])
            unhindered += group is None or all(group.upper.values())
    return kept


def relax(chains: Chains) -> tuple[Indices, NDArray[Any]] | None:
    """The best counts for each prefix alone, and the value of a place in each; None if infeasible.

    Admit the candidates best first. A group's count is the number of its items admitted, pushed
    into its bounds. One binary search finds, for all prefixes at once, when the counts fill them.
    """
    positions = len(chains.lower)
    lengths = np.arange(1, positions + 1)
    if (
        (chains.lower > chains.upper).any()
        or (chains.lower.sum(axis=1) > lengths).any()
        or (chains.upper.sum(axis=1) < lengths).any()
    ):
        return None

    found = [_admit(chains.between(start, start + BLOCK)) for start in range(0, positions, BLOCK)]
    counts, admitted = map(np.concatenate, zip(*found, strict=True))
    # The value of a place is the marginal weight of the last item admitted.
    return counts, chains.candidates.rows.marginal(np.maximum(admitted - 1, 0), lengths - 1)


def _admit(chains: Chains) -> tuple[Indices, Indices]:
    """For a block of prefixes, the counts that fill each, and how many candidates that admits."""
    lower, upper = chains.lower.T.copy(), chains.upper.T.copy()
    lengths = chains.first + np.arange(1, len(chains.lower) + 1)

    def counts(admitted: Indices) -> Indices:
        members = np.array([queue.searchsorted(admitted) for queue in chains.candidates.queues])
        clipped: Indices = np.minimum(np.maximum(members, lower), upper)
        return clipped

    # Invariant: admitting `enough` fills the prefix, and admitting fewer than `least` does not.
    least, enough = np.zeros_like(lengths), np.full_like(lengths, len(chains.candidates.items))
    while (least < enough).any():
        middle = (least + enough) // 2
        fills = counts(middle).sum(axis=0) >= lengths
        least, enough = np.where(fills, least, middle + 1), np.where(fills, middle, enough)
    return counts(enough).T, enough


def _bound_prices(
    chains: Chains, upper: Indices, counts: Indices, place_value: NDArray[Any]
) -> dict[Side, NDArray[Any]]:
    """The prices of the tightened bounds, where 0 stands for none.

    `place_value` is the value to each group of a place in each prefix. Where the group's last item
    there has a smaller marginal weight, a lower bound is holding it in; where its next item has a
    larger one, an upper bound is keeping it out. The difference is that bound's price.
    """
    sizes = np.array([len(queue) for queue in chains.candidates.queues])
    at_lower = (counts == chains.lower) & (counts > 0)
    at_upper = (counts == upper) & (counts < sizes)
    holding_in, keeping_out = np.zeros((2, *counts.shape), dtype=object)
    for start in range(0, len(counts), BLOCK):  # so that few large integers are alive at once
        rows = slice(start, start + BLOCK)
        block, held, value = chains.between(start, rows.stop), counts[rows], place_value[rows]
        low, high = at_lower[rows], at_upper[rows]
        holding_in[rows][low] = np.maximum(value[low] - block.marginals(held - 1, low), 0)
        keeping_out[rows][high] = np.maximum(block.marginals(held, high) - value[high], 0)
    return {"lower": holding_in, "upper": keeping_out}


def _on_given_bounds(
    groups: list[Property | None], side: Side, tight: Indices, prices: NDArray[Any]
) -> Iterator[_BoundPrices]:
    """Hand each tightened bound's price to the given bound that it repeats.

    The count is the same at both, so no ranked item's charge changes and no other one's drops.
    """
    is_priced = prices > 0
    for column, group in enumerate(groups):
        priced = is_priced[:, column]
        if group is not None and priced.any():
            sources = source_prefixes(tight[:, column], side)[priced]
            prefixes, starts = np.unique(sources, return_index=True)
            totals = np.add.reduceat(prices[priced, column], starts)
            yield side, group.name, prefixes, totals.tolist()
