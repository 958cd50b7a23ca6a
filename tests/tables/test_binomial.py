"""FA*IR's bounds against published tables, scipy and the enumeration of coin flips."""

from fractions import Fraction
from itertools import accumulate, product
from math import comb

import pytest
from scipy.stats import binom

from fairgraph import InputError
from fairgraph.tables import binomial_bounds, rejection_chance
from fairgraph.tables.posing.binomial import rounded_rejection_chance


def test_the_published_tables():
    assert binomial_bounds(0.5, 12, 0.1) == [0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 3, 4]
    assert binomial_bounds(0.7, 12, 0.1) == [0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6]


@pytest.mark.parametrize(("p", "alpha"), [(0.13, 0.1), (0.5, 0.05), (0.93, 0.011)])
def test_bounds_are_scipys_quantiles(p, alpha):
    assert binomial_bounds(p, 400, alpha) == binom.ppf(alpha, range(1, 401), p).tolist()


@pytest.mark.parametrize(
    "bounds", [[0, 0, 1, 1, 2, 2, 3], [0, 2, 0, 1], [0, 0], [0, 10**12], [1, 2, 3], []]
)
def test_the_chance_of_rejection_by_enumeration(bounds):
    p = Fraction(3, 5)
    expected = sum(
        p ** sum(flips) * (1 - p) ** flips.count(0)
        for flips in product((0, 1), repeat=len(bounds))
        if any(held < least for held, least in zip(accumulate(flips), bounds, strict=True))
    )
    assert rejection_chance(bounds, p) == expected


@pytest.mark.parametrize("p", [Fraction(1, 5), Fraction(1, 2), Fraction(7, 10)])
@pytest.mark.parametrize("alpha", [Fraction(1, 10), Fraction(1, 16), Fraction(1, 2)])
@pytest.mark.parametrize("positions", [1, 4, 12, 20])
def test_adjust_picks_the_strictest_table_that_passes(p, alpha, positions):
    distributions = [
        list(accumulate(comb(k, c) * p**c * (1 - p) ** (k - c) for c in range(k + 1)))
        for k in range(1, positions + 1)
    ]
    tables = [
        [sum(chance < level for chance in distribution) for distribution in distributions]
        for level in {chance for distribution in distributions for chance in distribution}
    ]
    strictest = max((t for t in tables if rejection_chance(t, p) <= alpha), key=sum)
    assert binomial_bounds(p, positions, alpha, adjust=True) == strictest


def test_a_long_adjusted_table_keeps_alpha_where_the_plain_one_does_not():
    plain, adjusted = (binomial_bounds(0.5, 500, adjust=adjust) for adjust in (False, True))
    chance = rejection_chance(adjusted, 0.5)
    assert Fraction(99, 1000) < chance <= Fraction(1, 10) < rejection_chance(plain, 0.5)
    assert rounded_rejection_chance(adjusted, Fraction(1, 2)) == pytest.approx(chance, rel=1e-10)


def test_bad_arguments():
    with pytest.raises(InputError, match="p: must lie strictly between"):
        binomial_bounds(1, 5)
    with pytest.raises(InputError, match="limit of 10,000 positions"):
        binomial_bounds(0.5, 10_001, adjust=True)
    with pytest.raises(InputError, match="bounds: must be a whole number"):
        rejection_chance([0, -1], 0.5)
