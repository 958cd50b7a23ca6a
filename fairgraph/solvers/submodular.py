"""Greedy ranking when the value of a prefix is a set function with diminishing returns.

Assumes disjoint groups, upper bounds only, and a function f that is monotone and submodular. Each
position gets the allowed item of largest marginal gain. Then every prefix gains at least half as
much as the same prefix of any feasible ranking; docs/guides/submodular.md has the proof. It
calls f at most mn + 1 times, and usually far fewer, since an old gain is a limit on the new one.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from heapq import heapify, heappop, heapreplace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fairgraph.errors import InputError, NotApplicable
from fairgraph.files import naming
from fairgraph.limits import Deadline
from fairgraph.model import Instance
from fairgraph.model.numbers import Number, exact, listed, readable, shown
from fairgraph.solvers.common.assumptions import (
    first_bound,
    require_instance,
    without_idle_properties,
)
from fairgraph.solvers.common.candidates import group_of
from fairgraph.solvers.common.tightening import tight_table

SetFunction: TypeAlias = Callable[[frozenset[int]], Any]

# A function in floating point may miss monotone or submodular by this many units in the last place.
_ROUNDING = 1024


@dataclass(frozen=True)
class SubmodularRanking:
    """What `submodular_greedy` returns. Entry k − 1 of each list is about the top k.

    Attributes
    ----------
    ranking
        The items, from the top. It keeps every bound.
    values
        The set function on each prefix.
    bounds
        For a monotone submodular function, no feasible ranking's prefix is worth more.

    Examples
    --------
    >>> submodular_greedy(Instance.from_scores([1, 2, 3], 2), len)
    SubmodularRanking(ranking=[2, 1], values=[1, 2], bounds=[2, 4])
    """

    ranking: list[int]
    values: list[Number]
    bounds: list[Number]


class _Offer(NamedTuple):
    """An item's gain on top of the first `placed` items. The best offer sorts first."""

    minus_gain: Number
    merit_rank: int
    item: int
    placed: int


def submodular_greedy(
    instance: Instance, function: SetFunction, *, time_limit: float | None = None
) -> SubmodularRanking | None:
    """Rank so that every prefix has at least half the value of the best feasible one.

    Parameters
    ----------
    instance
        The items, positions, groups and upper bounds. Its weights only break ties in gain.
    function
        From a frozenset of items to a number, such as a `coverage`. It must be monotone, submodular
        and not negative: adding an item never lowers it, and adds no more to a larger set.
    time_limit
        Seconds. A call of `function` is not interrupted.

    Returns
    -------
    SubmodularRanking or None
        None if no ranking keeps the bounds.

    Raises
    ------
    NotApplicable
        If groups overlap, there is a lower bound, or the values asked for show that `function` is
        not as assumed. Other sets are not tried, so a run does not prove that it is.
    InputError
        If `function` does not return a finite number.
    LimitReached
        Past `time_limit`.

    References
    ----------
    Celis, Straszak and Vishnoi, "Ranking with Fairness Constraints", ICALP 2018, ask for such
    values in Section 11. The proof of the ratio rests on their Theorem 8.3.

    Examples
    --------
    >>> topics = [{"tax", "rent"}, {"tax"}, {"rent", "rail"}, {"arts"}]
    >>> stories = Instance.from_scores([4, 3, 2, 1], 3, groups="aaab", at_most={"a": {2: 1}})
    >>> found = submodular_greedy(stories, coverage(topics))
    >>> found.ranking, found.values
    ([0, 3, 2], [2, 3, 4])
    """
    deadline = Deadline.after(time_limit)
    instance = without_idle_properties(require_instance(instance))
    _require_assumptions(instance, function)
    groups = [group_of(instance, kind) for kind in instance.types]
    # Tightened bounds never fall, so an item that fits this prefix fits every longer one.
    uppers = tight_table(groups, instance.positions, "upper").tolist()
    merit_rank = instance.weights.best_first().argsort().tolist()
    prefix = _Prefix(function, deadline)
    queues = [
        [_Offer(-prefix.gain(item), merit_rank[item], item, 0) for item in kind.items.tolist()]
        for kind in instance.types
    ]
    for queue in queues:
        heapify(queue)
    counts = [0] * len(queues)
    for position, upper in enumerate(uppers):
        allowed = [g for g, queue in enumerate(queues) if queue and counts[g] < upper[g]]
        if not allowed:
            return None  # every group is at its bound or used up, so no prefix is this long
        # Invariant: no item gains more than its offer. So the best offer wins if it is up to date.
        while True:
            group = min(allowed, key=lambda g: queues[g][0])
            offer = queues[group][0]
            if offer.placed == position:
                break
            gain = prefix.gain(offer.item, earlier=offer)
            heapreplace(queues[group], offer._replace(minus_gain=-gain, placed=position))
        heappop(queues[group])
        counts[group] += 1
        prefix.append(offer.item, -offer.minus_gain)
    empty, *values = prefix.values
    return SubmodularRanking(prefix.items, values, [2 * value - empty for value in values])


class _Prefix:
    """The ranking so far and the user's function, which is held to its assumptions when called."""

    def __init__(self, function: SetFunction, deadline: Deadline) -> None:
        self._function, self._deadline = function, deadline
        self._members: frozenset[int] = frozenset()
        self._precision: Number = 0
        self.items: list[int] = []
        self.values = [self._value(self._members)]
        if self.values[0] < 0:
            raise _refusal("values that are not negative", f"f(∅) is {readable(self.values[0])}")

    def append(self, item: int, gain: Number) -> None:
        self._members |= {item}
        self.items.append(item)
        self.values.append(exact(self.values[-1] + gain))

    def gain(self, item: int, earlier: _Offer | None = None) -> Number:
        """What an item would add now."""
        value = self._value(self._members | {item})
        gain, slack = value - self.values[-1], _ROUNDING * self._precision * max(value, -value)
        if gain < -slack:
            raise _refusal("a monotone function", f"item {item} {self._adds(gain)}")
        if earlier is not None and gain > slack - earlier.minus_gain:
            before = self._adds(-earlier.minus_gain, earlier.placed)
            raise _refusal("a submodular function", f"item {item} {before} and {self._adds(gain)}")
        return gain

    def _adds(self, gain: Number, placed: int | None = None) -> str:
        return f"adds {readable(gain)} to the items {shown(self.items[:placed])}"

    def _value(self, members: frozenset[int]) -> Number:
        self._deadline.check()
        value = self._function(members)
        if isinstance(value, float | np.floating):
            self._precision = exact(np.finfo(type(value)).eps)
        try:
            return exact(value)
        except InputError as error:
            raise InputError(f"the function's value on {shown(sorted(members))}: {error}") from None


def _require_assumptions(instance: Instance, function: object) -> None:
    if not callable(function):
        raise InputError(f"the value must be a function of a set of items, not {shown(function)}")
    if lower := first_bound(instance, "lower"):
        raise _refusal("upper bounds only", str(lower))
    for kind in instance.types:
        if len(kind.properties) > 1:
            first, second = (instance.properties[index].name for index in kind.properties[:2])
            failure = f"item {kind.items[0]} is in both {first!r} and {second!r}"
            raise _refusal("disjoint groups", failure)


def _refusal(assumption: str, failure: str) -> NotApplicable:
    return NotApplicable(f"submodular_greedy needs {assumption}, but {failure}")


def coverage(
    topics: Iterable[Iterable[Hashable]], weights: Mapping[Any, object] | None = None
) -> SetFunction:
    """The set function that counts the topics which some items cover. It is submodular.

    Parameters
    ----------
    topics
        For each item, a set or list of its topics.
    weights
        What a topic counts for, 0 or more. One that is not listed counts 1.

    Returns
    -------
    callable
        From a set of items to an exact number.

    Raises
    ------
    InputError
        If an item's topics are not a set or list, or a weight is negative or is for no topic. The
        function raises it for an item that `topics` does not reach.

    Examples
    --------
    >>> covered = coverage([{"tax", "rent"}, {"tax"}, {"arts"}], weights={"tax": 5})
    >>> covered({0}), covered({0, 1}), covered({0, 2})
    (6, 6, 7)
    """
    with naming("topics"):
        topics_of = [_topic_set(item, given) for item, given in enumerate(listed(topics))]
    weight: dict[Hashable, Number] = dict.fromkeys(frozenset().union(*topics_of), 1)
    if not (weights is None or hasattr(weights, "items")):
        raise InputError(f"weights: must map topics to numbers, not be {shown(weights)}")
    for topic, given in () if weights is None else weights.items():
        with naming(f"the weight of {shown(topic)}"):
            if topic not in weight:
                raise InputError("no item has that topic")
            weight[topic] = exact(given)
            if weight[topic] < 0:
                raise InputError(f"must be 0 or more, not {shown(given)}")

    def covered(items: frozenset[int]) -> Number:
        if (last := max(items, default=-1)) >= len(topics_of):
            raise InputError(f"topics: has {len(topics_of)} entries, so none for item {last}")
        return sum(map(weight.__getitem__, frozenset().union(*(topics_of[i] for i in items))))

    return covered


def _topic_set(item: int, topics: Any) -> frozenset[Hashable]:
    if not isinstance(topics, str | bytes):  # text would pass for a set of letters
        try:
            return frozenset(topics)
        except TypeError:
            pass
    raise InputError(f"entry {item}: must be a set or a list of topics, not {shown(topics)}")
