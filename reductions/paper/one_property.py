"""Three-dimensional matching to ranking with one property: without Monge weights, it is NP-hard.

With T triples there are 2T items and 2T positions, and each triple owns two positions. The *red*
items, which have the property, are one for each y and deg(x) − 1 *spares* for each x. The others
are one for each z, and *fillers*. A triple (x, y, z) marks y and the fillers at its first position,
and z and the spares of x at its second. A marked cell is worth 1.

The bound allows s red items in the first s pairs, and a red item is worth more the earlier its
pair. So the goal is reached exactly if every cell is marked and each pair holds one red item. A
pair is then (y, z), a chosen triple, or (filler, spare).

docs/results/one-property.md has the proof.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fairgraph.model import Instance, Property
from reductions.problems import ThreeDimensionalMatching
from reductions.reduction import (
    ONLY_UPPER_BOUNDS,
    Promise,
    Reduction,
    Size,
    require_room,
    require_source,
)


class _Items(NamedTuple):
    """The items' numbers, in this order. The first T are red."""

    ys: range
    spares: list[range]
    zs: range
    fillers: range


def _items(source: ThreeDimensionalMatching) -> _Items:
    side, count = source.side, len(source.triples)
    degree = Counter(x for x, _, _ in source.triples)
    spares, first = [], side
    for x in range(side):
        spares.append(range(first, first + degree[x] - 1))
        first = spares[-1].stop
    return _Items(range(side), spares, range(count, count + side), range(count + side, 2 * count))


def _plain_answer(source: ThreeDimensionalMatching) -> bool | None:
    """The answer where the construction does not apply: no element, or one in no triple."""
    if source.side == 0:
        return True
    for axis in range(3):
        if len({triple[axis] for triple in source.triples}) < source.side:
            return False
    return None


def goal(source: ThreeDimensionalMatching) -> int:
    """2T marked cells, and s red items in the first s pairs for each s."""
    if _plain_answer(source) is not None:
        return 1
    count = len(source.triples)
    return 2 * count + count * (count + 1) // 2


def size(source: ThreeDimensionalMatching) -> Size:
    """2T items, 2T positions, and one property that T items have."""
    count = len(source.triples)
    return (
        Size(2 * count, 2 * count, 1, count) if _plain_answer(source) is None else Size(1, 1, 1, 1)
    )


def encode(source: ThreeDimensionalMatching) -> Instance:
    """Always feasible. Some ranking is worth `goal` exactly if there is a perfect matching."""
    require_source(source, ThreeDimensionalMatching)
    answer = _plain_answer(source)
    if answer is not None:
        return Instance.from_matrix([[int(answer)]], properties=[Property("red", [0], upper=[1])])
    count, (ys, spares, zs, fillers) = len(source.triples), _items(source)
    require_room(4 * count**2, "weights")

    weights = [[0] * (2 * count) for _ in range(2 * count)]
    for s, (x, y, z) in enumerate(source.triples):
        first, second = 2 * s, 2 * s + 1
        for item in (ys[y], *fillers):
            weights[item][first] = 1
        for item in (zs[z], *spares[x]):
            weights[item][second] = 1
        for red in range(count):
            weights[red][first] += count - s
            weights[red][second] += count - s

    half = Property("red", range(count), upper=[(k + 1) // 2 for k in range(1, 2 * count + 1)])
    labels = [f"y{y}" for y in range(source.side)]
    labels += [f"spare {c} of x{x}" for x, own in enumerate(spares) for c in range(1, len(own) + 1)]
    labels += [f"z{z}" for z in range(source.side)]
    labels += [f"filler {c}" for c in range(1, len(fillers) + 1)]
    return Instance.from_matrix(weights, properties=[half], labels=labels)


def forward(source: ThreeDimensionalMatching, matching: Sequence[int]) -> list[int]:
    """A chosen triple's pair holds its y and z; any other pair a filler and a spare of its x."""
    if source.side == 0:
        return [0]
    items, chosen = _items(source), set(matching)
    fillers, spares = iter(items.fillers), list(map(iter, items.spares))
    ranking = []
    for s, (x, y, z) in enumerate(source.triples):
        if s in chosen:
            ranking += [items.ys[y], items.zs[z]]
        else:
            ranking += [next(fillers), next(spares[x])]
    return ranking


def backward(source: ThreeDimensionalMatching, ranking: Sequence[int]) -> list[int]:
    """The triples whose pairs begin with a y."""
    return [s for s in range(len(source.triples)) if ranking[2 * s] < source.side]


REDUCTION = Reduction(
    "3d-matching-one-property",
    ThreeDimensionalMatching,
    encode,
    forward,
    backward,
    size,
    promises=(
        Promise("there is one property", lambda source, instance: len(instance.properties) == 1),
        ONLY_UPPER_BOUNDS,
    ),
    goal=goal,
)
