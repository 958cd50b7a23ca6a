"""The second half of `prefix`: remove the falls from relaxed counts, by min-cost flow.

Most falls are mended within a few positions, yet a search over the whole network goes as far from
every excess as the worst one needs. So blocks of prefixes are repaired on their own first. That is
one more relaxation, in which counts may fall only between blocks, and a last repair removes those.
"""

import logging
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairgraph.model.scores import Indices
from fairgraph.solvers.count_network import Chains, CountNetwork, PricedCounts
from fairgraph.solvers.limits import Deadline

_BLOCK = 500

_log = logging.getLogger(__name__)


def repair(
    chains: Chains, counts: Indices, worth: NDArray[Any], deadline: Deadline
) -> PricedCounts | None:
    """Turn relaxed counts, and the worth of a place in each prefix, into optimal ones with prices.

    Returns None if the instance is infeasible.
    """
    blocks, price_below = [], 0
    for start in reversed(range(0, len(counts), _BLOCK)):
        _log.info("prefix: repairing from position %d", start + 1)
        stop = start + _BLOCK
        alike = np.repeat(worth[start:stop, None], counts.shape[1], axis=1)
        relaxed = PricedCounts(counts[start:stop], alike, np.cumsum(alike[::-1, 0])[::-1])
        block = _without_falls(chains.between(start, stop), relaxed, deadline)
        if block is None:
            return None
        blocks.append(block._replace(prices=block.prices + price_below))
        price_below += block.prices[0]
    joined = PricedCounts(*map(np.concatenate, zip(*reversed(blocks), strict=True)))
    return _without_falls(chains, joined, deadline)


def _without_falls(chains: Chains, start: PricedCounts, deadline: Deadline) -> PricedCounts | None:
    if (start.counts[1:] >= start.counts[:-1]).all():
        return start
    network = CountNetwork(chains, start)
    forwards = True
    while network.excesses:
        deadline.check()
        if not network.update_potentials(forwards):
            return None
        network.send_along_free_arcs()
        # Searching from the excesses serves every deficit, but many from one excess, which can
        # then meet only one. Searching from the deficits has the opposite fault, so take turns.
        forwards = not forwards
    return network.outcome()
