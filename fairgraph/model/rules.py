"""From rules that people state ("at least 40%") to a bound on every prefix."""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError, did_you_mean
from fairgraph.files import naming
from fairgraph.limits import MAX_RULE_CELLS
from fairgraph.model.numbers import exact, listed, shown
from fairgraph.model.properties import Bounds, Property, Side
from fairgraph.model.scores import Indices

Rounding: TypeAlias = Literal["down", "up", "nearest"]
ROUNDINGS: tuple[Rounding, ...] = ("down", "up", "nearest")


def read_share(value: object) -> Fraction:
    """Read ``"40%"``, ``"2/5"`` or ``0.4`` exactly. A float is read as it prints.

    >>> read_share(0.29) * 100
    Fraction(29, 1)
    """
    share = _read_proportion(value)
    if not 0 <= share <= 1:
        raise InputError(f"a share lies between 0 and 1 (or 0% and 100%), not {shown(value)}")
    return share


def read_slack(value: object) -> Fraction:
    """Read a slack: written like a share, but it may pass 1."""
    slack = _read_proportion(value)
    if slack < 0:
        raise InputError(f"the slack cannot be negative, as {shown(value)} is")
    return slack


def _read_proportion(value: object) -> Fraction:
    if type(value) is Fraction:
        return value
    if isinstance(value, str) and value.rstrip().endswith("%"):
        return Fraction(exact(value.rstrip()[:-1]), 100)
    return Fraction(exact(value, as_written=True))


def at_least(share: object, positions: int) -> Bounds:
    """Lower bounds floor(share · k) for every prefix length k.

    Parameters
    ----------
    share
        From 0 to 1, as ``0.4``, ``"2/5"`` or ``"40%"``. A float is read as it prints.
    positions
        The length of the ranking.

    Returns
    -------
    Bounds

    Raises
    ------
    InputError
        If the share is no number from 0 to 1.

    Examples
    --------
    >>> at_least("40%", 5)
    Bounds({1: 0, 2: 0, 3: 1, 4: 1, 5: 2})
    """
    return rounded_multiples(read_share(share), positions, "down")


def at_most(share: object, positions: int) -> Bounds:
    """Upper bounds ceil(share · k) for every prefix length k.

    Parameters
    ----------
    share
        From 0 to 1, as ``0.4``, ``"2/5"`` or ``"40%"``. A float is read as it prints.
    positions
        The length of the ranking.

    Returns
    -------
    Bounds

    Raises
    ------
    InputError
        If the share is no number from 0 to 1.

    Examples
    --------
    >>> at_most("40%", 5)
    Bounds({1: 1, 2: 1, 3: 2, 4: 2, 5: 2})
    """
    return rounded_multiples(read_share(share), positions, "up")


def proportional(share: object, positions: int, slack: object = 0) -> tuple[Bounds, Bounds]:
    """Bounds from floor((1 − slack) · share · k) to ceil((1 + slack) · share · k).

    Parameters
    ----------
    share
        From 0 to 1, as ``0.4``, ``"2/5"`` or ``"40%"``. A float is read as it prints.
    positions
        The length of the ranking.
    slack
        How far a count may stray, relative to the share.

    Returns
    -------
    lower, upper : Bounds

    Raises
    ------
    InputError
        If the share is no number from 0 to 1.

    Examples
    --------
    >>> proportional("1/2", 3)
    (Bounds({1: 0, 2: 1, 3: 1}), Bounds({1: 1, 2: 1, 3: 2}))
    """
    target, leeway = read_share(share), read_slack(slack)
    least = most = target
    if leeway:
        least, most = max(1 - leeway, Fraction(0)) * target, (1 + leeway) * target
    return rounded_multiples(least, positions, "down"), rounded_multiples(most, positions, "up")


def rounded_multiples(rate: Fraction, positions: int, direction: Rounding) -> Bounds:
    """rate · k for each prefix length k, rounded. To the nearest, a half goes up.

    >>> list(rounded_multiples(Fraction(1, 4), 6, "nearest").values())
    [0, 1, 1, 1, 1, 2]
    """
    top, bottom = rate.as_integer_ratio()
    # Adding this before the floor division rounds it the way that was asked.
    offset = {"down": 0, "up": bottom - 1, "nearest": bottom // 2}[direction]
    lengths: NDArray[Any] = np.arange(1, positions + 1)
    if top * max(positions, 1) + bottom >= 2**63:  # machine integers could overflow
        lengths = lengths.astype(object)
    counts = (lengths * top + offset) // bottom
    return Bounds(counts.astype(np.int64) if top * positions < 2**62 * bottom else counts)


def capped(bounds: Bounds, most: int) -> Bounds:
    """The same bounds, with any above `most` lowered to it."""
    prefixes, counts = bounds.arrays(cap=most)
    if bounds.listed_length == len(bounds):  # one on every prefix, which an array holds best
        return Bounds(counts)
    return Bounds(dict(zip(prefixes.tolist(), counts.tolist(), strict=True)))


def strictest(side: Side, first: Bounds, second: Bounds) -> Bounds:
    """The bounds that say what two sets of bounds on one group say together."""
    if not first or not second:
        return first or second
    stricter = max if side == "lower" else min
    merged = dict(first.items())
    for k, bound in second.items():
        merged[k] = stricter(merged.get(k, bound), bound)
    return Bounds(merged)


def require_rule_size(groups: int, positions: int) -> None:
    """Refuse rules that would make more bounds than `MAX_RULE_CELLS`, before any is made."""
    if groups * positions > MAX_RULE_CELLS:
        raise InputError(
            f"rules on {groups:,} groups at {positions:,} positions pass the limit of "
            f"{MAX_RULE_CELLS:,} for their product; rank fewer positions or merge groups"
        )


def members_by_group(groups: object) -> dict[Hashable, Indices]:
    """The items of each group, from one label per item. None and NaN are no group."""
    if isinstance(groups, np.ndarray) and groups.ndim == 1 and groups.dtype.kind in "biu":
        least, most = (int(groups.min()), int(groups.max())) if len(groups) else (0, 0)
        if most - least < 64:  # a few passes beat a sort
            found = ((code, np.flatnonzero(groups == code)) for code in range(least, most + 1))
            return {groups[items[0]].item(): items for _, items in found if len(items)}
    labels = listed(groups)
    try:
        codes = {label: code for code, label in enumerate(dict.fromkeys(labels))}
    except TypeError:
        raise InputError(
            "needs one label per item; for overlapping groups give properties"
        ) from None
    coded = np.fromiter(map(codes.__getitem__, labels), np.intp, len(labels))
    members = np.split(np.argsort(coded, kind="stable"), np.cumsum(np.bincount(coded))[:-1])
    return {label: members[code] for label, code in codes.items() if not _is_missing(label)}


def _is_missing(label: Any) -> bool:
    try:
        return label is None or bool(label != label)
    except TypeError:  # pandas' NA has no truth value
        return True


def group_properties(
    groups: Any,
    items: int,
    positions: int,
    *,
    lower: Mapping[Any, object],
    upper: Mapping[Any, object],
    slack: object | None,
) -> list[Property]:
    """A property per group label. A slack other than None adds proportional bounds to each."""
    with naming("groups"):
        labels = np.asarray(groups) if hasattr(groups, "__array__") else listed(groups)
        members = members_by_group(labels)
        if len(labels) != items:
            raise InputError(f"has {len(labels)} labels for {items} items")
    for label in (*lower, *upper):
        if label not in members:
            hint = did_you_mean(str(label), map(str, members))
            raise InputError(f"no item is in the group {shown(label)}{hint}")
    require_rule_size(len({*lower, *upper}) if slack is None else len(members), positions)
    properties = []
    for label, group in members.items():
        with naming(f"group {shown(label)}"):
            floor = _read_rule(lower.get(label), "lower", positions)
            ceiling = _read_rule(upper.get(label), "upper", positions)
        if slack is not None:
            band = proportional(Fraction(len(group), items), positions, slack)
            floor = strictest("lower", floor, band[0])
            ceiling = strictest("upper", ceiling, band[1])
        properties.append(Property(str(label), group, floor, ceiling))
    return properties


def _read_rule(rule: object, side: Side, positions: int) -> Bounds:
    """A rule is a share of every prefix, or counts in either form that `Bounds` takes."""
    if rule is not None and (isinstance(rule, str) or not hasattr(rule, "__len__")):
        return at_least(rule, positions) if side == "lower" else at_most(rule, positions)
    bounds = Bounds(rule)
    if bounds.listed_length not in (None, positions):
        raise InputError(f"has {bounds.listed_length} bounds for {positions} positions")
    return bounds
