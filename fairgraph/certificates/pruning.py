"""The certificate for overlapping groups: prices that leave the dynamic program no way through.

A *state* of Theorem 7.1's program says how many items of each type the top k holds. Let F[k][t](c)
be the marginal weight at k of type t's best c items. With Monge weights some optimal ranking takes
each type best first, and its value is Σ F[k][t](c[k][t]) over its states c[1], …, c[n].

Price the size of the top k at v[k], each bound at 0 or more, and c[k][t] ≥ c[k−1][t] at
μ[k][t] ≥ 0. An item of type t in the top k is then charged

    p[k][t] = v[k] + Σ upper prices − Σ lower prices − μ[k][t] + μ[k+1][t],

and no feasible state adds more to the value than  b[k] − μ[k]·c[k−1] + μ[k+1]·c[k],  where

    b[k] = k·v[k] + Σ price · upper bound − Σ price · lower bound + Σ_t max_c (F[k][t](c) − p·c).

The μ telescope, so all that follows state c[k] adds at most b[k+1] + … + b[n] − μ[k+1]·c[k]. The
checker runs the program, and drops each state that even so cannot pass the claimed value. If none
reaches position n, no ranking does. Any prices are sound: poor ones only leave more states.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, compress, count, pairwise
from operator import add, eq, getitem, gt, lt, mul, sub
from typing import TypeAlias

import numpy as np

from fairgraph.certificates.pruning_format import Pruning
from fairgraph.errors import InputError
from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance
from fairgraph.model.numbers import Number
from fairgraph.model.scores import Indices

MAX_STATES = 2_000_000
# For positions × (types + properties), the size of the tables of prices and bounds.
MAX_CELLS = 10_000_000
_NARROW = 256

Counts: TypeAlias = tuple[int, ...]
# For one prefix: a factor, and by type the gains of its items, best first, and their running sums.
Marginals: TypeAlias = tuple[int, list[list[int]], list[list[int]]]


def state_limit(instance: Instance) -> int:
    """`MAX_STATES`, or fewer in proportion where a state has over 20 types and properties."""
    return MAX_STATES * 20 // max(20, instance.q + len(instance.properties))


def rules_out(
    instance: Instance, pruning: Pruning, value: Number | None, deadline: Deadline = NO_DEADLINE
) -> bool:
    """Whether no feasible ranking is worth more than `value`; or, for None, whether there is none.

    Raises `LimitReached` past the limit on states, and `InputError` if the prices do not fit.
    """
    # A false claim leaves a flood of states, but a narrow search soon finds its counterexample.
    widths = [len(layer) for layer in surviving_states(instance, pruning, value, deadline, _NARROW)]
    if widths[-1] or max(widths) < _NARROW:
        return not widths[-1]
    return not all(surviving_states(instance, pruning, value, deadline))


def surviving_states(
    instance: Instance,
    pruning: Pruning,
    value: Number | None,
    deadline: Deadline = NO_DEADLINE,
    width: int | None = None,
) -> Iterator[list[Counts]]:
    """The states that may lead to more than `value`, for the top 0 to n or until none is left.

    With a `width`, only that many go on from each prefix, so a full layer voids the proof.
    """
    instance = pruning.relaxation(instance)
    if value is not None and (failure := instance.weights.monge_failure):
        raise InputError(f"it needs Monge weights, but {failure}")
    n, groups, types = instance.positions, instance.properties, instance.types
    if max(n, len(types)) * (len(types) + len(groups)) > MAX_CELLS:
        raise LimitReached(f"{len(types):,} types and {len(groups):,} properties are too many")
    sizes = [min(len(kind.items), n) for kind in types]
    has = [set(kind.properties) for kind in types]

    # Weights are whole multiples of `unit`, so to be worth more is to gain a unit at least.
    scale, marginals = _marginals(instance, weightless=value is None)
    common = math.gcd(scale, pruning.prices.scale)
    unit = pruning.prices.scale // common
    target = 0 if value is None else (math.floor(value * scale) + 1) * unit
    payments, charges, mu = pruning.tables(instance, times=scale // common)

    tail = [0] * (n + 1)  # tail[k] is b[k+1] + … + b[n]
    for k in range(n, 0, -1):
        factor, gains, sums = marginals(k)
        factor, tail[k - 1] = factor * unit, tail[k] + payments[k]
        for t, charge in enumerate(charges[k]):
            # F is concave, so it pays to take items while they gain more than the charge.
            c = bisect_left(gains[t], -charge, 0, min(k, sizes[t]), key=(-factor).__mul__)
            tail[k - 1] += factor * sums[t][c] - charge * c

    # Long numbers are slow, so they lower the limit too.
    room = state_limit(instance) // (1 + pruning.bits() // 2048)
    start = (0,) * len(types)
    # From a state to the most value that a feasible prefix has gathered there, and its groups.
    states = {start: (0, (0,) * len(groups))} if tail[0] >= target else {}
    members = [[int(g in held) for g in range(len(groups))] for held in has]
    lowers, uppers = _implied_bounds(instance)
    for k in range(1, n + 1):
        yield list(states)
        if not states:
            return
        factor, gains, sums = marginals(k)
        factor *= unit
        lower, upper = lowers[k].tolist(), uppers[k].tolist()
        allowed: dict[Counts, list[int]] = {}
        reached: dict[Counts, tuple[int, Counts]] = {}
        for counts, (gathered, held) in deadline.watching(states.items()):
            if held not in allowed:
                allowed[held] = _within_bounds(held, lower, upper, has)
            gathered += factor * sum(map(getitem, sums, counts))
            needed = target - tail[k] - gathered + sum(map(mul, mu[k + 1], counts))
            for t in allowed[held]:
                c = counts[t]
                if c < sizes[t] and (gain := factor * gains[t][c]) - mu[k + 1][t] >= needed:
                    after = (*counts[:t], c + 1, *counts[t + 1 :])
                    if after not in reached or reached[after][0] < gathered + gain:
                        reached[after] = gathered + gain, tuple(map(add, held, members[t]))
            if len(reached) > room:
                raise LimitReached(f"the prices leave too many states, by the top {k:,}")
        if width and len(reached) > width:
            order = sorted(reached, key=lambda c: sum(map(mul, mu[k + 1], c)) - reached[c][0])
            reached = {counts: reached[counts] for counts in order[:width]}
        states, room = reached, room - len(reached)
    yield list(states)


def _implied_bounds(instance: Instance) -> tuple[Indices, Indices]:
    """By prefix and group, with what later bounds imply: each position adds 0 or 1 to a count."""
    k = np.arange(instance.positions + 1)[:, None]
    lower = np.zeros((len(k), len(instance.properties)), dtype=np.intp)
    upper = lower + k
    for g, group in enumerate(instance.properties):
        for table, given in ((lower, group.lower), (upper, group.upper)):
            prefixes, bounds = given.arrays(cap=len(k))
            table[prefixes, g] = bounds
    lower = np.maximum.accumulate((lower - k)[::-1])[::-1] + k
    return lower, np.minimum.accumulate(upper[::-1])[::-1]


def _within_bounds(
    held: Counts, lower: list[int], upper: list[int], has: list[set[int]]
) -> list[int]:
    """The types of which one more item leaves every group within its bounds."""
    if any(map(gt, held, upper)) or max(map(sub, lower, held), default=0) > 1:
        return []
    short = set(compress(count(), map(lt, held, lower)))
    full = set(compress(count(), map(eq, held, upper)))
    return [t for t, groups in enumerate(has) if short <= groups and full.isdisjoint(groups)]


def _marginals(instance: Instance, weightless: bool) -> tuple[int, Callable[[int], Marginals]]:
    """The weights' denominator, and the marginal weights of each prefix in integers."""
    queues = [instance.weights.best_first(t.items, instance.positions) for t in instance.types]
    rows = instance.weights.scaled(np.concatenate([np.empty(0, np.intp), *queues]))
    ends = list(accumulate(map(len, queues), initial=0))

    def by_type(
        gains: list[int], factors: Iterable[int]
    ) -> tuple[list[list[int]], list[list[int]]]:
        parts = [gains[start:end] for start, end in pairwise(ends)]
        # The bisection and "best first" both rest on this, so it is not taken on trust.
        for falls in {factor > 0 for factor in factors if factor}:
            if any(part != sorted(part, reverse=falls) for part in parts):
                raise InputError(
                    "it needs Monge weights, but a worse item has more marginal weight"
                )
        return parts, [list(accumulate(part, initial=0)) for part in parts]

    if weightless:
        nothing = by_type([0] * ends[-1], [])
        return 1, lambda k: (0, *nothing)
    if (factors := rows.factors) is not None:  # a gain per item times a drop per position
        gains, drops = by_type(factors[0].tolist(), factors[1]), factors[1]
        return rows.scale, lambda k: (drops[k - 1], *gains)
    every = np.arange(ends[-1])
    return rows.scale, lambda k: (1, *by_type(rows.marginal(every, k - 1).tolist(), [1]))
