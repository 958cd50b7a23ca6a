"""The number of feasible rankings, by the dynamic program over type counts.

Assumes nothing of the weights or the groups. Whether a ranking is feasible depends only on which
type has each position, and that sequence of types is a path through the lattice. So the program
counts paths, and multiplies by the ways to put items in the places of their type. All numbers are
exact integers. The cost is that of `dp`: O(pq) for each of at most O(n^q) states.
"""

import logging
from collections.abc import Iterator
from itertools import accumulate
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.limits import Deadline
from fairgraph.model import Instance
from fairgraph.solvers.common.assumptions import require_instance, without_idle_properties
from fairgraph.solvers.states.lattice import MAX_STATES, Layer, layers

_log = logging.getLogger(__name__)


def count(instance: Instance, *, time_limit: float | None = None) -> int:
    """How many rankings keep every bound. Rankings that differ in any item count as different.

    Parameters
    ----------
    instance
        Any groups and any weights.
    time_limit
        Seconds.

    Returns
    -------
    int
        The exact number; 0 if the instance is infeasible.

    Raises
    ------
    LimitReached
        Past `time_limit` seconds, or the dynamic program's limit on states.

    Examples
    --------
    >>> count(Instance.from_scores([4, 9, 7, 1], 3, groups="fmmf", at_least={"f": "50%"}))
    20
    """
    instance = without_idle_properties(require_instance(instance))
    deadline = Deadline.after(time_limit)
    for k, (layer, paths) in enumerate(path_counts(instance, deadline), 1):
        if k == instance.positions:
            return int((paths * fillings(instance, layer, deadline)).sum())
    return 0


def path_counts(
    instance: Instance, deadline: Deadline, max_states: int = MAX_STATES
) -> Iterator[tuple[Layer, NDArray[Any]]]:
    """Each layer, with the number of feasible sequences of types that end in each of its states."""
    before = np.ones(1, dtype=object)
    for k, layer in enumerate(layers(instance, deadline, max_states), 1):
        _log.info("counting: position %d of %d", k, instance.positions)
        paths = np.zeros(len(layer.counts), dtype=object)
        for sources, targets in layer.moves:
            deadline.check()
            paths[targets] += before[sources]
        yield layer, paths
        before = paths


def fillings(instance: Instance, layer: Layer, deadline: Deadline) -> NDArray[Any]:
    """For each state, the ways to put items into any one sequence of types that ends there."""
    ways = np.ones(len(layer.counts), dtype=object)
    for kind, used in zip(instance.types, layer.counts.T, strict=True):
        deadline.check()
        size = len(kind.items)
        falling_factorials = accumulate(range(size, size - int(used.max()), -1), mul, initial=1)
        ways *= np.array(list(falling_factorials), dtype=object)[used]
    return ways
