"""The primal-dual method: one run of Dijkstra, then a maximum flow along all its shortest paths."""

import math
from itertools import cycle

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra

from fairgraph.flow.tuned.maximum import Indices, adjacency, send_most
from fairgraph.limits import Deadline
from fairgraph.networks.arrays import Column

_FORWARDS, _BACKWARDS = 1, -1


class Phases:
    """A residual graph in arrays, with an entry for each move: along an arc, or against it.

    Lengths and potentials are whole numbers in doubles, as scipy needs. Amounts are integers.

    Parameters
    ----------
    excess
        What each node has yet to send. It is changed in place.
    tails, heads, reduced_costs, flow, capacities
        Of each arc. No move with room may have a negative reduced cost.
    """

    def __init__(
        self,
        excess: Column,
        tails: Indices,
        heads: Indices,
        reduced_costs: NDArray[np.float64],
        flow: Column,
        capacities: Column,
    ) -> None:
        nodes, arcs = len(excess), len(tails)
        self.excess, self.potential = excess, np.zeros(nodes)
        starts, ends = np.append(tails, heads), np.append(heads, tails)
        order = np.argsort(starts * nodes + ends, kind="stable")
        place = np.empty_like(order)
        place[order] = np.arange(2 * arcs)

        self._against = place[arcs:]
        self._reverse = np.roll(place, arcs)[order]
        self._tail, self._head = starts[order], ends[order]
        self._cost = np.append(reduced_costs, -reduced_costs)[order]
        self._room = np.append(capacities - flow, flow)[order]
        # A move with no room is infinitely long. A search backwards sees each move's reverse.
        length = np.where(self._room > 0, self._cost, np.inf)
        self._length = {_FORWARDS: length, _BACKWARDS: length[self._reverse]}
        self._graph = adjacency(nodes, self._tail, self._head, length)

    @property
    def flow(self) -> Column:
        """The amount on each arc: what can be taken back from it."""
        return self._room[self._against]

    def run(self, deadline: Deadline) -> None:
        """Clear the excesses, or stop when none of them has a path to a deficit.

        A search from the excesses finds a path for each deficit, but perhaps all from one excess.
        So every other search runs backwards, from the deficits, and finds one for each excess.
        """
        horizon = math.inf
        for direction in cycle([_FORWARDS, _BACKWARDS]):
            if not self.excess.any():
                return
            deadline.check()
            farthest = self._phase(direction, horizon, deadline)
            if farthest is not None:
                horizon = 2 * farthest + 1  # the next paths are seldom much longer
            elif horizon < math.inf:
                horizon = math.inf
            else:
                return

    def _phase(self, direction: int, horizon: float, deadline: Deadline) -> float | None:
        """Serve the deficits within the `horizon`. Returns the farthest's distance, if any is."""
        # Invariant: every move with room has cost + potential[tail] − potential[head] ≥ 0.
        # Backwards is forwards in the mirror image, where excesses and potentials change sign.
        tail, head = self._tail, self._head
        excess, potential = direction * self.excess, direction * self.potential
        reduced = self._length[direction] + potential[tail]
        reduced -= potential[head]
        self._graph.data = reduced
        sources = np.flatnonzero(excess > 0)
        distance = dijkstra(self._graph, indices=sources, min_only=True, limit=horizon)
        to_deficits = distance[(excess < 0) & np.isfinite(distance)]
        if not len(to_deficits):
            return None
        farthest = float(to_deficits.max())

        # Adding distances keeps the invariant, and brings each shortest path to reduced cost 0.
        self.potential += direction * np.minimum(distance, farthest)
        distance[distance > farthest] = np.nan  # which equals nothing
        reduced += distance[tail]
        shortest = np.flatnonzero(reduced == distance[head])

        moves = shortest if direction == _FORWARDS else self._reverse[shortest]
        amounts = send_most(excess, tail[shortest], head[shortest], self._room[moves], deadline)
        is_used = amounts > 0
        self._push(moves[is_used], amounts[is_used])
        return farthest

    def _push(self, moves: Indices, amounts: Column) -> None:
        reverses = self._reverse[moves]
        self._room[moves] -= amounts
        self._room[reverses] += amounts
        np.subtract.at(self.excess, self._tail[moves], amounts)
        np.add.at(self.excess, self._head[moves], amounts)

        changed = np.append(moves, reverses)
        length = np.where(self._room[changed] > 0, self._cost[changed], np.inf)
        self._length[_FORWARDS][changed] = length
        self._length[_BACKWARDS][self._reverse[changed]] = length
