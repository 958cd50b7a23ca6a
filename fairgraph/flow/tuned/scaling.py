"""Cost scaling: solve with the leading bits of each cost, and then bring in a few more at a time.

After a round, a flow is cheapest for the rounded costs. With three more bits, and the potentials
times 8, no reduced cost is wrong by more than 7. So the paths that mend the flow are short, each
phase lengthens them, and a round has a number of phases that is polynomial in the nodes alone.

Doubles only steer. A round ends when reduced costs that are computed in integers say so.
"""

import math
from itertools import chain, repeat

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InternalError
from fairgraph.flow.potentials import bellman_ford
from fairgraph.flow.tuned.maximum import Indices, reached_from
from fairgraph.flow.tuned.phases import Phases
from fairgraph.limits import Deadline
from fairgraph.networks.arrays import Column, NetworkArrays, largest, widened

_BITS_A_ROUND = 3
# An arc whose reduced cost is far from 0 seldom changes its flow. So a round first tries the arcs
# within each of these distances of 0, which are often few, and only then takes them all.
_REACHES = (32, 256)
# No shortest path in a round is nearly this long, and a double holds it exactly.
_LONGEST = 2**52


def cheapest_flow(
    network: NetworkArrays, deadline: Deadline
) -> tuple[Column, Column | None, NDArray[np.bool_] | None]:
    """Solve a network of integers whose supplies add up to 0.

    Returns
    -------
    flow, potentials, cut
        A cheapest flow with its potentials, and no cut. Or as much flow as can be sent, with no
        potentials, and whether each node is in a set that cannot send out its supply.

    Raises
    ------
    NegativeCycle
        If there is a flow, and a negative cycle has no capacity limit.
    """
    state = _Rounds(network, deadline)
    shift = max(0, largest(network.costs).bit_length() - _BITS_A_ROUND)
    if not state.solve_with(_rounded(network.costs, shift)):
        return network.lowers + state.flow, None, state.reached_from_excesses()
    while shift:
        bits = min(shift, _BITS_A_ROUND)
        shift -= bits
        state.potential = widened(state.potential, largest(state.potential) << bits) << bits
        if not state.solve_with(_rounded(network.costs, shift)):
            raise InternalError("cost scaling lost a flow that it had found")
    if network.is_unlimited.any():
        state.lift_limits(network)
    return network.lowers + state.flow, state.potential, None


def _rounded(costs: Column, shift: int) -> Column:
    """Each cost in units of 2^shift, to the nearest.

    Rounding down would err the same way on every arc. Along a long path those errors add up, and
    mending them takes several times as many phases.
    """
    half = (1 << shift) >> 1
    rounded = (costs + half) >> shift
    return widened(rounded, largest(rounded))


class _Rounds:
    """The flow above the lower bounds, and the potentials, as they pass from round to round."""

    def __init__(self, network: NetworkArrays, deadline: Deadline) -> None:
        self._tails, self._heads, self._deadline = network.tails, network.heads, deadline
        # In place of no limit: more than any arc carries in some cheapest flow, if there is one.
        ample = network.total_amount() + 1
        # No excess, and no sum of rooms, passes this.
        most = ample * (2 + int(network.is_unlimited.sum()))
        lowers = widened(network.lowers, most)
        self._capacities = widened(network.capacities, most) - lowers
        self._capacities[network.is_unlimited] = ample

        self._excess = widened(network.supplies, most) - network.outflows(lowers)
        self.flow = np.zeros_like(lowers)
        self.potential: Column = np.zeros(network.nodes, dtype=np.int64)

    def solve_with(self, costs: Column) -> bool:
        """Make the flow a cheapest one for these costs. False if there is no flow."""
        for reach in chain(_REACHES, repeat(math.inf)):
            self._deadline.check()
            reduced = self._reduced(costs)
            self._set_flow(np.flatnonzero(reduced < 0), self._capacities)
            self._set_flow(np.flatnonzero(reduced > 0), np.zeros_like(self.flow))
            if not self._excess.any():
                break
            is_near = np.abs(reduced) <= reach
            self._run_phases(np.flatnonzero(is_near), reduced)
            if self._excess.any() and is_near.all():
                return False
        return True

    def reached_from_excesses(self) -> NDArray[np.bool_]:
        """Whether each node can be reached, in the residual graph, from one with an excess."""
        along, against = self.flow < self._capacities, self.flow > 0
        starts = np.append(self._tails[along], self._heads[against])
        ends = np.append(self._heads[along], self._tails[against])
        return reached_from(np.flatnonzero(self._excess > 0), len(self._excess), starts, ends)

    def lift_limits(self, network: NetworkArrays) -> None:
        """Make sure that the answer owes nothing to the capacities that stood in for no limit."""
        reduced = self._reduced(network.costs)
        if (reduced[network.is_unlimited] < 0).any():
            columns = self._tails, self._heads, network.costs
            unlimited = zip(*(c[network.is_unlimited].tolist() for c in columns), strict=True)
            bellman_ford(range(network.nodes), list(unlimited))  # raises the cycle that filled it
            raise InternalError("an unlimited arc is full, but no negative cycle is found")
        # A round may have left such a capacity's worth going round a cycle that costs nothing.
        free = np.flatnonzero(reduced == 0)
        self._set_flow(free, np.zeros_like(self.flow))
        self._run_phases(free, reduced)

    def _reduced(self, costs: Column) -> NDArray[np.float64]:
        """The reduced costs: exact, but for those beyond `_LONGEST`, which keep their signs."""
        potential = widened(self.potential, largest(costs) + 2 * largest(self.potential))
        reduced = costs + potential[self._tails] - potential[self._heads]
        return np.asarray(np.clip(reduced, -_LONGEST, _LONGEST), dtype=np.float64)

    def _set_flow(self, arcs: Indices, amounts: Column) -> None:
        change = amounts[arcs] - self.flow[arcs]
        self.flow[arcs] += change
        np.subtract.at(self._excess, self._tails[arcs], change)
        np.add.at(self._excess, self._heads[arcs], change)

    def _run_phases(self, arcs: Indices, reduced: NDArray[np.float64]) -> None:
        arcs = arcs[self._tails[arcs] != self._heads[arcs]]  # a loop is on no path
        ends = self._tails[arcs], self._heads[arcs]
        phases = Phases(self._excess, *ends, reduced[arcs], self.flow[arcs], self._capacities[arcs])
        phases.run(self._deadline)
        self.flow[arcs] = phases.flow
        self.potential = self.potential + phases.potential.astype(np.int64)
