"""FA*IR's bounds (Zehlike and others, CIKM 2017), computed exactly.

Call a ranking *fair* if each position is protected with probability p, independently. FA*IR
rejects a ranking if some prefix holds improbably few protected items for a fair one.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import listed, shown, whole
from fairgraph.model.rules import read_share
from fairgraph.tables.flag_names import option

# The integers grow with the prefix, so time grows with the square of these.
MAX_POSITIONS = 50_000
MAX_ADJUSTED_POSITIONS = 10_000


def read_probability(value: object) -> Fraction:
    """Read a share that is neither 0 nor 1."""
    share = read_share(value)
    if share in (0, 1):
        raise InputError(f"must lie strictly between 0 and 1, not {shown(value)}")
    return share


def binomial_bounds(
    p: object, positions: int, alpha: object = 0.1, *, adjust: bool = False
) -> list[int]:
    """The fewest protected items for each prefix: the `alpha` quantile of Binomial(k, p).

    A fair ranking meets `positions` tests, so its chance to fail one of them exceeds `alpha`.
    With `adjust` the quantile is lowered, to the strictest table that keeps that chance to `alpha`.

    Parameters
    ----------
    p
        The chance that a fair ranking gives a position to the protected group.
    positions
        The length of the ranking.
    alpha
        The significance.
    adjust
        Hold the whole test to `alpha`, and not each prefix alone.

    Returns
    -------
    list of int
        A lower bound for the top 1, the top 2, and so on.

    Raises
    ------
    InputError
        If `p` or `alpha` is not strictly between 0 and 1, or `positions` is past its limit.

    References
    ----------
    Zehlike and others, "FA*IR: A Fair Top-k Ranking Algorithm", CIKM 2017.

    Examples
    --------
    >>> binomial_bounds(0.5, 12)
    [0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 3, 4]
    """
    with naming("p"):
        share = read_probability(p)
    with naming("alpha"):
        level = read_probability(alpha)
    with naming("positions"):
        positions = whole(positions, least=1)
    limit = MAX_ADJUSTED_POSITIONS if adjust else MAX_POSITIONS
    if positions > limit:
        kind = "adjusted binomial" if adjust else "binomial"
        raise InputError(
            f"{kind} bounds have a limit of {limit:,} positions; rank fewer with {option('top')}"
        )
    return list((_adjusted if adjust else _quantiles)(share, positions, level))


def rejection_chance(bounds: Sequence[int], p: object) -> Fraction:
    """The exact chance that a fair ranking falls below some of these bounds, one per prefix.

    Parameters
    ----------
    bounds
        The fewest protected items for the top 1, the top 2, and so on.
    p
        The chance that a fair ranking gives a position to the protected group.

    Returns
    -------
    Fraction
        The chance of breaking at least one bound.

    Raises
    ------
    InputError
        If a bound is no whole number, or `p` is not strictly between 0 and 1.

    References
    ----------
    Zehlike and others, "FA*IR: A Fair Top-k Ranking Algorithm", CIKM 2017.

    Examples
    --------
    >>> rejection_chance([0, 0, 0, 1], 0.5)
    Fraction(1, 16)
    """
    with naming("bounds"):
        bounds = [min(whole(bound), k + 1) for k, bound in enumerate(listed(bounds), 1)]
    with naming("p"):
        hit, total = read_probability(p).as_integer_ratio()
    return Fraction(_rejected(bounds, hit, total - hit, total), total ** len(bounds))


def rounded_rejection_chance(bounds: Sequence[int], p: Fraction) -> float:
    """The same in doubles. Only positive terms are added, so it is good to 10 digits."""
    return float(_rejected(bounds, float(p), float(1 - p), 1.0))


def _rejected(bounds: Sequence[int], hit: Any, miss: Any, total: Any) -> Any:
    """The weight of the sequences that break a bound, out of total ** len(bounds)."""
    # alive[c] weighs the sequences with c hits that have broken no bound so far. Counts from
    # the largest bound up can break none, and are not followed.
    alive = np.zeros(max(bounds, default=0) + 1, dtype=float if type(hit) is float else object)
    alive[0], fewest, rejected = 1, 0, 0
    for k, bound in enumerate(bounds, 1):
        reached = alive[fewest : k + 1]
        risen = reached[:-1] * hit
        reached *= miss
        reached[1:] += risen
        rejected = rejected * total + alive[fewest:bound].sum()
        fewest = max(fewest, bound)
    return rejected


@lru_cache(maxsize=256)
def _quantiles(p: Fraction, positions: int, level: Fraction) -> tuple[int, ...]:
    """For each k, the least count with P(Binomial(k, p) ≤ count) ≥ level."""
    hit, total = p.as_integer_ratio()
    miss = total - hit
    # All three are scaled by total**k times the level's denominator, and so are integers:
    # P(X = count), P(X ≤ count) and the level.
    at_count = up_to_count = level.denominator
    threshold, count, table = level.numerator, 0, []
    for k in range(1, positions + 1):
        up_to_count = up_to_count * total - at_count * hit
        at_count = at_count * (miss * k) // (k - count)
        threshold *= total
        if up_to_count < threshold:  # one more trial raises the quantile by at most one
            at_count = at_count * (hit * (k - count)) // (miss * (count + 1))
            up_to_count += at_count
            count += 1
        table.append(count)
    return tuple(table)


@lru_cache(maxsize=256)
def _adjusted(p: Fraction, positions: int, alpha: Fraction) -> tuple[int, ...]:
    """Bisect the level until no table lies between one that passes and one that fails."""

    def table(level: Fraction) -> tuple[int, ...]:
        return _quantiles(p, positions, level)

    def passes(level: Fraction) -> bool:
        chance = rounded_rejection_chance(table(level), p)
        if abs(chance - alpha) > 1e-9 * alpha + 1e-300:
            return chance < alpha
        return rejection_chance(table(level), p) <= alpha

    low, high = alpha / positions, Fraction(1)  # the low one passes by the union bound
    if passes(high):
        return table(high)
    while not _are_neighbours(table(low), table(high), p):
        middle = (low + high) / 2
        low, high = (middle, high) if passes(middle) else (low, middle)
    return table(low)


def _are_neighbours(lax: Sequence[int], strict: Sequence[int], p: Fraction) -> bool:
    """Whether every bound that differs between two tables rises at one and the same level."""
    levels = (
        _distribution(k, count, p)
        for k, (least, most) in enumerate(zip(lax, strict, strict=True), 1)
        for count in range(least, most)
    )
    first = next(levels)
    return all(level == first for level in levels)


def _distribution(k: int, count: int, p: Fraction) -> Fraction:
    """P(Binomial(k, p) ≤ count)."""
    hit, total = p.as_integer_ratio()
    term = below = (total - hit) ** k
    for hits in range(count):
        term = term * (hit * (k - hits)) // ((total - hit) * (hits + 1))
        below += term
    return Fraction(below, total**k)
