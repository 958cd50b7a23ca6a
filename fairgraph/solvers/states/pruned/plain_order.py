"""Ties: a search that wants strictly more value keeps whichever equal ranking it met first."""

import numpy as np

from fairgraph.solvers.states.pruned.queues import Queues


def in_plain_order(queues: Queues, type_at: list[int]) -> list[int]:
    """From the top down, exchange each item for an earlier one that it ties with, if bounds allow.

    An earlier item in the order of merit never loses by moving up, so the value does not fall.
    """
    n, types = queues.n, np.array(type_at)
    counts = queues.counts(types)
    places = queues.places(types)
    # The next item of each type, at each position, which for a type that has run out is its last.
    waiting = queues.first + np.minimum(counts, queues.sizes - 1)
    at, rival = np.nonzero(queues.merit_order[waiting] < queues.merit_order[places][:, None])
    tied = queues.rows.marginal(waiting[at, rival], at) == queues.rows.marginal(places[at], at)
    if not tied.any():
        return type_at

    held, order = counts @ queues.bounds.has, queues.merit_order.tolist()
    start = int(at[tied][0])
    heads, ends = (queues.first + counts[start]).tolist(), (queues.first + queues.sizes).tolist()
    heads[types[start]] -= 1
    for k in range(start, n):
        kind = types[k]
        place, weight = heads[kind], queues.rows.marginal(heads[kind], k)
        rivals = [
            t for t, head in enumerate(heads) if head < ends[t] and order[head] < order[place]
        ]
        for other in sorted(rivals, key=lambda t: order[heads[t]]):
            if queues.rows.marginal(heads[other], k) != weight:
                continue
            is_other = types[k:] == other
            stop = k + int(is_other.argmax()) if is_other.any() else n
            after = held[k:stop] + (queues.bounds.has[other] - queues.bounds.has[kind])
            lower, upper = queues.bounds.lower[k:stop], queues.bounds.upper[k:stop]
            if ((lower <= after) & (after <= upper)).all():
                held[k:stop], types[k], types[stop : stop + 1] = after, other, kind
                break
        heads[types[k]] += 1
    return list(types.tolist())
