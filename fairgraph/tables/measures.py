"""Measures of a ranking's quality and fairness. They work on any ranking, from anywhere.

A `ranking` lists item indices from the top down, and may leave items out. `groups` is a label per
item, None for no group; the labels of a population that is larger than the ranking are welcome.
"""

import math
from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError, did_you_mean
from fairgraph.files import naming
from fairgraph.model import Instance
from fairgraph.model.numbers import listed, shown, whole
from fairgraph.model.rules import members_by_group, read_share
from fairgraph.model.scores import Indices, Scores

__all__ = ["broken_bounds", "exposure", "ndcg", "ndkl", "prefix_shares", "rnd", "skew"]

Floats: TypeAlias = NDArray[np.float64]
Target: TypeAlias = Mapping[Any, object] | None


def ndcg(ranking: object, scores: object) -> float:
    """The ranking's DCG over that of the best ranking of its length. The gain is the score.

    Parameters
    ----------
    ranking
        Item indices from the top down. Items may be left out.
    scores
        A number for each item.

    Returns
    -------
    float
        At most 1. NaN if a ranked score is negative, since the quotient then has no meaning.

    Raises
    ------
    InputError
        If the ranking repeats an item, or holds one that does not exist.

    Examples
    --------
    >>> round(ndcg([1, 0], [3, 2, 1]), 4)
    0.9134
    """
    with naming("scores"):
        gains = Scores.of(scores)
    items = _read_ranking(ranking, len(gains))
    if gains[int(items[gains.keys[items].argmin()])] < 0:
        return math.nan
    best = np.argsort(gains.keys)[::-1][: len(items)]
    integers, _ = gains.integers(np.concatenate([best, items]))
    if not (top := integers[0]):
        return 1.0
    # As shares of the best score, gains of any size fit in doubles.
    shares = np.array([integer / top for integer in integers]).reshape(2, -1)
    ideal, reached = (shares * _attention(len(items))).sum(axis=1)
    return float(reached / ideal)


def prefix_shares(ranking: object, groups: object) -> dict[Hashable, Floats]:
    """Each group's share of the top 1, the top 2, and so on.

    Parameters
    ----------
    ranking
        Item indices from the top down. Items may be left out.
    groups
        A label for each item, or None for no group.

    Returns
    -------
    dict
        From label to an array with a share for each prefix.

    Raises
    ------
    InputError
        If the ranking repeats an item, or holds one that does not exist.

    Examples
    --------
    >>> prefix_shares([1, 0], ["f", "m"])["f"].tolist()
    [0.0, 0.5]
    """
    placed = _placed(ranking, groups)
    prefixes = np.arange(1, placed.length + 1)
    return {label: placed.counts(label, prefixes) / prefixes for label in placed.sizes}


def exposure(ranking: object, groups: object) -> dict[Hashable, float]:
    """The mean of 1 / log2(1 + rank) over each group's members, the unranked counting 0.

    Parameters
    ----------
    ranking
        Item indices from the top down. Items may be left out.
    groups
        A label for each item, or None for no group.

    Returns
    -------
    dict
        From label to exposure.

    Raises
    ------
    InputError
        If the ranking repeats an item, or holds one that does not exist.

    References
    ----------
    Singh and Joachims, "Fairness of Exposure in Rankings", KDD 2018.

    Examples
    --------
    >>> exposure([0, 1, 2], ["f", "m", "f"])["f"]
    0.75
    """
    return _placed(ranking, groups).exposure()


def skew(
    ranking: object, groups: object, k: int | None = None, *, target: Target = None
) -> dict[Hashable, float]:
    """The natural log of each group's share of the top `k` over its `target` share.

    Parameters
    ----------
    ranking
        Item indices from the top down. Items may be left out.
    groups
        A label for each item, or None for no group.
    k
        The length of the prefix. By default, the whole ranking.
    target
        From label to share. By default, each group's share of all the items.

    Returns
    -------
    dict
        From label to skew. A group that is absent has −infinity.

    Raises
    ------
    InputError
        If `k` is past the end of the ranking, or the target lacks a group.

    References
    ----------
    Geyik, Ambler and Kenthapadi, "Fairness-Aware Ranking in Search & Recommendation Systems with
    Application to LinkedIn Talent Search", KDD 2019.

    Examples
    --------
    >>> skew([0, 1], ["f", "m", "m", "m"])["f"] == math.log(2)
    True
    """
    placed = _placed(ranking, groups)
    with naming("k"):
        length = placed.length if k is None else whole(k, least=1)
        if length > placed.length:
            raise InputError(f"the ranking has only {placed.length} items")
    return placed.skew(length, target)


def ndkl(ranking: object, groups: object, *, target: Target = None) -> float:
    """The mean, weighted by 1 / log2(1 + k), of each prefix's KL divergence from the `target`.

    Parameters
    ----------
    ranking
        Item indices from the top down. Items may be left out.
    groups
        A label for each item, or None for no group.
    target
        From label to share. By default, each group's share of all the items.

    Returns
    -------
    float
        0 is the fairest. Items in no group count as one more group.

    Raises
    ------
    InputError
        If the target lacks a group, or its shares add up to more than 1.

    References
    ----------
    Geyik, Ambler and Kenthapadi, "Fairness-Aware Ranking in Search & Recommendation Systems with
    Application to LinkedIn Talent Search", KDD 2019.

    Examples
    --------
    >>> round(ndkl([0, 1], ["f", "m"]), 4)
    0.425
    """
    return _placed(ranking, groups).ndkl(target)


def rnd(ranking: object, groups: object, protected: Hashable, *, step: int = 10) -> float:
    """The normalised discounted difference, rND.

    At k = step, 2·step, ... take the gap between the protected share of the top k and of all the
    items, over log2(k). The sum is divided by that of the worse of two rankings: the protected all
    first, or all last. A ranking shorter than `step` is measured at its end.

    Parameters
    ----------
    ranking
        Item indices from the top down. Items may be left out.
    groups
        A label for each item, or None for no group.
    protected
        The label of the group to measure.
    step
        The distance between the cut-offs.

    Returns
    -------
    float
        0 is the fairest.

    Raises
    ------
    InputError
        If no item is in the protected group.

    References
    ----------
    Yang and Stoyanovich, "Measuring Fairness in Ranked Outputs", SSDBM 2017.

    Examples
    --------
    >>> rnd([0, 1, 2, 3], ["m", "m", "f", "f"], "f", step=2)
    1.0
    """
    placed = _placed(ranking, groups)
    placed.require(protected)
    with naming("step"):
        return placed.rnd(protected, whole(step, least=2))


def broken_bounds(ranking: object, instance: Instance) -> int:
    """The number of an instance's bounds that a ranking breaks.

    Parameters
    ----------
    ranking
        An item for each position of the instance.
    instance
        The bounds to count against.

    Returns
    -------
    int
        0 if the ranking is feasible.

    Raises
    ------
    InputError
        If the ranking repeats an item, or holds one that does not exist.

    Examples
    --------
    >>> instance = Instance.from_scores([4, 9, 7], groups="fmm", at_least={"f": "50%"})
    >>> broken_bounds([1, 2, 0], instance)
    1
    """
    return len(instance.violations(_read_ranking(ranking, instance.items).tolist()))


class Placed:
    """Where the members of some groups stand in a ranking drawn from `population` items."""

    def __init__(self, ranking: Indices, members: Mapping[Any, Indices], population: int) -> None:
        self.length, self.population = len(ranking), population
        self.sizes = {label: len(items) for label, items in members.items()}
        last = max([int(items.max(initial=0)) for items in (ranking, *members.values())])
        rank_of = np.zeros(last + 1, dtype=np.intp)
        rank_of[ranking] = np.arange(1, self.length + 1)
        held = {label: rank_of[items] for label, items in members.items()}
        self.ranks = {label: np.sort(ranks[ranks > 0]) for label, ranks in held.items()}

    def require(self, label: object) -> None:
        if label not in self.sizes:
            hint = did_you_mean(str(label), map(str, self.sizes))
            raise InputError(f"no item is in the group {shown(label)}{hint}")

    def counts(self, label: Hashable, prefixes: Any) -> Any:
        return np.searchsorted(self.ranks[label], prefixes, side="right")

    def exposure(self) -> dict[Hashable, float]:
        return {
            label: float((1 / np.log2(1 + ranks)).sum()) / self.sizes[label]
            for label, ranks in self.ranks.items()
        }

    def skew(self, k: int, target: Target = None) -> dict[Hashable, float]:
        skews = {}
        for label, wanted in self._shares(target).items():
            share = int(self.counts(label, k)) / k
            skews[label] = 0.0 if share == wanted else _log(share) - _log(wanted)
        return skews

    def ndkl(self, target: Target = None) -> float:
        """In linear time: k·KL is Σ c·log(c / share) − k·log k, and each rank changes one c."""
        shares = self._shares(target)
        prefixes = np.arange(1, self.length + 1)
        others = np.setdiff1d(prefixes, np.concatenate([prefixes[:0], *self.ranks.values()]))
        classes = [(self.ranks[label], share) for label, share in shares.items()]
        rises = np.zeros(self.length)
        for ranks, share in [*classes, (others, 1 - math.fsum(shares.values()))]:
            counts = np.arange(1, len(ranks) + 1)
            rises[ranks - 1] = np.diff(counts * np.log(counts), prepend=0) - _log(share)
        divergences = np.maximum(np.cumsum(rises) / prefixes - np.log(prefixes), 0)
        return float(np.average(divergences, weights=_attention(self.length)))

    def rnd(self, label: Hashable, step: int = 10) -> float:
        cuts = np.arange(min(step, self.length), self.length + 1, step)
        members = self.sizes[label]

        def unfairness(counts: Any) -> float:
            gaps = np.abs(counts / cuts - members / self.population)
            return float((gaps / np.log2(np.maximum(cuts, 2))).sum())

        first, last = np.minimum(cuts, members), np.maximum(cuts - self.population + members, 0)
        worst = max(unfairness(first), unfairness(last))
        return unfairness(self.counts(label, cuts)) / worst if worst else 0.0

    def _shares(self, target: Target) -> dict[Hashable, float]:
        if target is None:
            return {label: size / self.population for label, size in self.sizes.items()}
        with naming("target"):
            for label in self.sizes:
                if label not in target:
                    raise InputError(f"has no share for the group {shown(label)}")
            shares = {label: float(read_share(share)) for label, share in target.items()}
            if math.fsum(shares.values()) > 1 + 1e-9:
                raise InputError("the shares add up to more than 1")
        return {label: shares[label] for label in self.sizes}


def _log(share: float) -> float:
    return math.log(share) if share > 0 else -math.inf


def _attention(length: int) -> Floats:
    return np.asarray(1 / np.log2(np.arange(2, length + 2)))


def _placed(ranking: object, groups: object) -> Placed:
    with naming("groups"):
        labels = list(groups) if isinstance(groups, str) else listed(groups)
        members = members_by_group(labels)
    return Placed(_read_ranking(ranking, len(labels)), members, len(labels))


def _read_ranking(ranking: object, items: int) -> Indices:
    with naming("ranking"):
        array = np.array(listed(ranking))
        if not len(array) or array.ndim != 1 or array.dtype.kind not in "iu":
            raise InputError("must list one or more item indices")
        outside = array[(array < 0) | (array >= items)]
        if len(outside):
            raise InputError(f"holds {outside[0]}, but the {items} items count from 0")
        ranked = array.astype(np.intp)
        if (uses := np.bincount(ranked)).max() > 1:
            raise InputError(f"holds item {uses.argmax()} twice")
    return ranked
