"""A maximum flow from some nodes to others, for amounts of any size, by scipy's Dinic."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from fairgraph.limits import Deadline
from fairgraph.networks.arrays import Column

Indices = NDArray[np.intp]

# scipy works in signed 32 bits, and adds the capacities of two opposite arcs.
_SAFE_BITS = 30


def adjacency(nodes: int, tails: Indices, heads: Indices, data: Column) -> csr_array:
    """scipy's form of a graph whose arcs are sorted by tail. Parallel arcs stay apart."""
    starts = np.zeros(nodes + 1, dtype=np.int32)
    np.cumsum(np.bincount(tails, minlength=nodes), out=starts[1:])
    return csr_array((data, heads.astype(np.int32), starts), shape=(nodes, nodes))


def reached_from(starts: Indices, nodes: int, tails: Indices, heads: Indices) -> NDArray[np.bool_]:
    """Whether each node can be reached from one of the `starts`."""
    root = nodes  # one more node, with an arc to each start
    ends = np.append(tails, np.full(len(starts), root)), np.append(heads, starts)
    graph = csr_array((np.ones(len(ends[0])), ends), shape=(nodes + 1, nodes + 1))
    is_reached = np.zeros(nodes + 1, dtype=bool)
    is_reached[breadth_first_order(graph, root, return_predecessors=False)] = True
    return is_reached[:nodes]


def send_most(
    excess: Column, tails: Indices, heads: Indices, rooms: Column, deadline: Deadline
) -> Column:
    """The amount on each arc, in a flow that sends as much as it can from excesses to deficits.

    The arcs must be sorted by tail, and then by head.
    """
    # Late in a round few nodes lead to a deficit. scipy is given only those, numbered anew.
    is_useful = reached_from(np.flatnonzero(excess < 0), len(excess), heads, tails)
    number, useful = np.cumsum(is_useful) - 1, np.flatnonzero(is_useful[heads])
    amounts = np.zeros_like(rooms)
    if len(useful):
        ends = number[tails[useful]], number[heads[useful]]
        amounts[useful] = _with_parallel_arcs(excess[is_useful], *ends, rooms[useful], deadline)
    return amounts


def _with_parallel_arcs(
    excess: Column, tails: Indices, heads: Indices, rooms: Column, deadline: Deadline
) -> Column:
    """Merge each bundle of parallel arcs into one, then share its flow out in their order."""
    opens_bundle = np.append(True, (tails[1:] != tails[:-1]) | (heads[1:] != heads[:-1]))
    firsts = np.flatnonzero(opens_bundle)
    merged = np.add.reduceat(rooms, firsts)
    sent = _between_terminals(excess, tails[firsts], heads[firsts], merged, deadline)

    bundle = np.cumsum(opens_bundle) - 1
    room_before = np.cumsum(rooms) - rooms
    room_before_in_bundle = room_before - room_before[firsts][bundle]
    amounts: Column = np.clip(sent[bundle] - room_before_in_bundle, 0, rooms)
    return amounts


def _between_terminals(
    excess: Column, tails: Indices, heads: Indices, rooms: Column, deadline: Deadline
) -> Column:
    """The net flow from each tail to its head, which is negative if an opposite arc carries it."""
    source, sink, given = len(excess), len(excess) + 1, len(tails)
    givers, takers = np.flatnonzero(excess > 0), np.flatnonzero(excess < 0)
    tails = np.concatenate([tails, np.full(len(givers), source), takers])
    heads = np.concatenate([heads, givers, np.full(len(takers), sink)])
    rooms = np.concatenate([rooms, excess[givers], -excess[takers]])

    most = int(min(excess[givers].sum(), -excess[takers].sum()))
    if most.bit_length() <= _SAFE_BITS:
        sent = _in_32_bits(source, sink, tails, heads, np.minimum(rooms, most))
        return sent[:given].astype(rooms.dtype)
    return _by_leading_bits(source, sink, tails, heads, rooms, most, deadline)[:given]


def _by_leading_bits(
    source: int,
    sink: int,
    tails: Indices,
    heads: Indices,
    rooms: Column,
    most: int,
    deadline: Deadline,
) -> Column:
    """Send flow in large units first, and then in ever smaller ones."""
    # A later round may take flow back, so each arc needs its opposite.
    nodes = sink + 1
    both_ways = np.append(tails * nodes + heads, heads * nodes + tails)
    pairs, place = np.unique(both_ways, return_inverse=True)
    given = place[: len(tails)]
    left = np.zeros(len(pairs), dtype=rooms.dtype)
    left[given] = rooms
    while most:
        # Invariant: no more than `most` can still be sent.
        deadline.check()
        shift = max(0, most.bit_length() - _SAFE_BITS)
        units = np.minimum(left, most) >> shift
        sent = _in_32_bits(source, sink, pairs // nodes, pairs % nodes, units)
        left -= sent.astype(rooms.dtype) << shift
        # Now some cut has less than a unit of room on each of its arcs.
        most = len(pairs) * ((1 << shift) - 1)
    net: Column = rooms - left[given]
    return net


def _in_32_bits(source: int, sink: int, tails: Indices, heads: Indices, rooms: Column) -> Column:
    ends = tails.astype(np.int32), heads.astype(np.int32)
    graph = csr_array((rooms.astype(np.int32), ends), shape=(sink + 1, sink + 1))
    net: Column = maximum_flow(graph, source, sink).flow[ends]
    return net
