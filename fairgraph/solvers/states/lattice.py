"""The states of the paper's dynamic program: how many items of each type a prefix holds.

Only states that some feasible prefix reaches are built, one prefix length at a time.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.tightening import tight_table

MAX_STATES = 5_000_000
# Bounds the memory of one layer, which has a count per state for each type and each property.
_MAX_LAYER_CELLS = 50_000_000
# One layer can take many seconds, so it is built about this many moves at a time, between looks at
# the clock and at the limits.
_BATCH = 100_000


@dataclass(frozen=True)
class Layer:
    """The states for one prefix length, and the moves into them from the layer before.

    Attributes
    ----------
    counts
        A row per state and a column per type.
    moves
        For each type, two arrays: adding an item of that type to state ``sources[i]`` of the layer
        before gives state ``targets[i]``. No target appears twice for one type.
    """

    counts: Indices
    moves: Sequence[tuple[Indices, Indices]]


def layers(
    instance: Instance, deadline: Deadline = NO_DEADLINE, max_states: int = MAX_STATES
) -> Iterator[Layer]:
    """The layers for the top 1, 2, and so on. They end early, with no empty one, if infeasible.

    Raises `LimitReached` rather than build more than `max_states` states in all.
    """
    positions, types = instance.positions, instance.types
    lowers = tight_table(instance.properties, positions, "lower")
    uppers = tight_table(instance.properties, positions, "upper")
    # A layer can hold tens of millions of counts, so they are kept short.
    short = np.int16 if positions < 2**15 - 1 else np.int32
    has = np.zeros((len(types), len(instance.properties)), dtype=short)
    for index, kind in enumerate(types):
        has[index, list(kind.properties)] = 1
    sizes = [min(len(kind.items), positions) for kind in types]
    # A state's key has its counts as digits, so equal states can be found by sorting numbers.
    *digits, span = accumulate((size + 1 for size in sizes), mul, initial=1)

    keys = np.zeros(1, dtype=np.int64 if span < 2**63 else object)
    counts = np.zeros((1, len(types)), dtype=short)
    held = np.zeros((1, len(instance.properties)), dtype=short)
    built, widest = 0, _MAX_LAYER_CELLS // max(1, sum(has.shape))
    for lower, upper in zip(lowers, uppers, strict=True):
        sources: list[NDArray[Any]] = []
        for index, size in enumerate(sizes):
            deadline.check()
            after = held + has[index]
            allowed = (counts[:, index] < size) & ((lower <= after) & (after <= upper)).all(axis=1)
            sources.append(np.flatnonzero(allowed).astype(np.int32))
        if not any(len(states) for states in sources):
            return
        room = min(max_states - built, widest)
        reached = _reached(keys, sources, digits, room, deadline)
        if reached is None:
            raise LimitReached(
                f"the dynamic program stopped at its size limit, after {built + room:,} states "
                f"of {len(types):,} types"
            )
        keys, targets = reached
        built += len(keys)
        # Any one move into a state gives its counts.
        parent, added = np.empty((2, len(keys)), dtype=np.int32)
        for index, (moved, into) in enumerate(zip(sources, targets, strict=True)):
            parent[into], added[into] = moved, index
        counts, held = counts[parent], held[parent] + has[added]
        counts[np.arange(len(keys)), added] += 1
        yield Layer(counts, list(zip(sources, targets, strict=True)))


def _reached(
    keys: NDArray[Any], sources: Sequence[Indices], digits: list[int], room: int, deadline: Deadline
) -> tuple[NDArray[Any], list[Indices]] | None:
    """The next layer's keys in order, and by type the state that each move reaches.

    None if there are more than `room` states.
    """
    # The keys are in order, so each type's moves are too. A batch takes those moves of each type
    # that end in one range of keys, and so no two batches reach the same state.
    step = max(1, _BATCH // len(digits))
    samples = [
        keys[moved[step::step]] + digit for moved, digit in zip(sources, digits, strict=True)
    ]
    edges = np.sort(np.concatenate(samples))[len(digits) :: len(digits)]
    cuts = [
        [0, *moved.searchsorted(keys.searchsorted(edges - digit)).tolist(), len(moved)]
        for moved, digit in zip(sources, digits, strict=True)
    ]
    found: list[NDArray[Any]] = []
    targets, states = [np.empty_like(moved) for moved in sources], 0
    for stretches in zip(*map(pairwise, cuts), strict=True):
        deadline.check()
        parts = [slice(*stretch) for stretch in stretches]
        ends = [keys[sources[kind][part]] + digits[kind] for kind, part in enumerate(parts)]
        # Asking for the index makes numpy merge the sorted runs, which is quicker than its default.
        batch, _, places = np.unique(np.concatenate(ends), return_index=True, return_inverse=True)
        by_type = np.split(states + places, np.cumsum([len(end) for end in ends])[:-1])
        for kind, part in enumerate(parts):
            targets[kind][part] = by_type[kind]
        found.append(batch)
        states += len(batch)
        if states > room:
            return None
    return np.concatenate(found), targets
