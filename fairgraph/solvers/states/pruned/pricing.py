"""Prices for the whole ranking, from the LP on counts, solved a block at a time.

A block looks some way past its own prefixes, so that the price which it hands to the next block is
one that the whole LP could have had. Its guess of the counts comes from the same LP on every eighth
prefix, whose guess comes from every sixty-fourth, and so on.
"""

import logging
from collections.abc import Iterator

import numpy as np

from fairgraph.limits import Deadline
from fairgraph.model.properties import SIDES
from fairgraph.model.scores import Indices
from fairgraph.solvers.common.tightening import tight_table
from fairgraph.solvers.states.pruned.block import Block
from fairgraph.solvers.states.pruned.queues import Duals, Infeasible, Queues

BLOCK = 128
_STRIDE = 8
_MAX_COUNTS = 40_000
_LOOKAHEAD = 24

_log = logging.getLogger(__name__)


def block_size(queues: Queues) -> int:
    """Smaller where there are many types, as pivots cost more. Larger where bounds are sparse,
    as a block must see those that press on it."""
    size = min(BLOCK, max(BLOCK // 3, 18 * BLOCK // queues.q))
    has_bound = (queues.bounds.lower > 0) | (queues.bounds.upper <= queues.n)
    bounded = np.flatnonzero(has_bound.any(axis=1))
    if len(bounded) == 0:
        return size
    return size * int(bounded[-1] + 1) // len(bounded)


def is_within_reach(queues: Queues, size: int) -> bool:
    """Whether the LP for a block of this many prefixes is small enough to solve."""
    return min(size, queues.n) * queues.q <= _MAX_COUNTS


def larger_sizes(queues: Queues, size: int) -> Iterator[int]:
    """The sizes to try next, up to the whole LP if that is within reach."""
    while True:
        size *= 4
        if 2 * size >= queues.n and is_within_reach(queues, queues.n):
            yield queues.n  # two or three blocks would cost as much
            return
        if not is_within_reach(queues, size):
            return
        yield size


def guessed_counts(queues: Queues, deadline: Deadline) -> Indices:
    """Counts for every prefix, on straight lines between the LP's counts for a few of them."""
    n, groups = queues.n, queues.instance.properties
    strides = [_STRIDE**power for power in range(8, 0, -1) if 4 * _STRIDE**power <= n]
    guess = queues.plain_counts.copy()
    for stride in strides:
        # Bounds on the skipped prefixes still hold on the others, once they are tightened.
        lower, upper = (tight_table(groups, n, side) for side in SIDES)
        prefixes = np.append(np.arange(stride - 1, n - 1, stride), n - 1)
        duals = Duals.unconstrained(queues)
        duals.guide[:] = guess
        try:
            for block in _blocks(prefixes, block_size(queues)):
                program = Block(queues, duals, block, lower[block], upper[block])
                program.write(duals, deadline, exactly=False)
        except Infeasible:  # `prices` will find that too, on the bounds as given
            break
        for kind, counts in enumerate(duals.guide[prefixes].T):
            line = np.interp(np.arange(n), np.append(-1, prefixes), np.append(0, counts))
            guess[:, kind] = line.round()
    return guess


def prices(queues: Queues, guess: Indices, size: int, deadline: Deadline, exactly: bool) -> Duals:
    """Solve blocks of about `size` prefixes from the top down.

    Raises `Infeasible` if one of them has no solution.
    """
    duals = Duals.unconstrained(queues)
    duals.guide[:] = guess
    for block in _blocks(np.arange(queues.n), size):
        _log.info("pruned-dp: pricing position %d of %d", block[0] + 1, queues.n)
        lower, upper = queues.bounds.lower[block], queues.bounds.upper[block]
        Block(queues, duals, block, lower, upper).write(duals, deadline, exactly)
    return duals


def _blocks(prefixes: Indices, size: int) -> list[Indices]:
    """Blocks that overlap by a quarter of `size` or more. The last takes all that is left."""
    starts = range(0, max(1, len(prefixes) - max(_LOOKAHEAD, size // 2)), size)
    length = size + max(_LOOKAHEAD, size // 4)
    return [*(prefixes[start : start + length] for start in starts[:-1]), prefixes[starts[-1] :]]
