"""Choosing the back end for a network in arrays, and checking its answer in integers."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from operator import mul
from typing import cast

import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError, InternalError
from fairgraph.flow.potentials import NegativeCycle
from fairgraph.flow.problem import FlowProblem, Terms
from fairgraph.flow.results import Cut, Edge, Unbounded
from fairgraph.flow.successive import BACKENDS, SuccessiveShortestPaths
from fairgraph.limits import Deadline
from fairgraph.model.numbers import Number, ratio, require_choice, to_integers
from fairgraph.networks.arrays import Column, NetworkArrays, column, largest, total, widened

# With no back end named, the plain algorithm gets a network of up to so many nodes and arcs. It
# keeps it while its paths, times that size, stay within a fifth of a second's work.
_MOST_PLAIN_SIZE = 1_000
_MOST_PLAIN_WORK = 200_000

# The flow, and either the potentials or whether each node is in the cut.
_Answer = tuple[Column, Column | None, NDArray[np.bool_] | None]


@dataclass(frozen=True)
class SolvedNetwork:
    """A network and its answer in integers. The methods give the caller's own nodes and units.

    It has `potentials` if the `flow` is cheapest, and `is_in_cut` if there is no flow.
    """

    network: NetworkArrays
    names: Sequence[Hashable]
    cost_scale: int
    flow_scale: int
    flow: Column
    potentials: Column | None
    is_in_cut: NDArray[np.bool_] | None

    def amounts(self) -> list[Number]:
        """The flow on each arc."""
        return _divided(self.flow, self.flow_scale)

    def cost(self) -> Number:
        """The cost of the flow."""
        used = np.flatnonzero(self.flow)
        scaled = sum(map(mul, self.flow[used].tolist(), self.network.costs[used].tolist()))
        return ratio(scaled, self.cost_scale * self.flow_scale)

    def node_potentials(self) -> dict[Hashable, Number]:
        """The potential of each node."""
        assert self.potentials is not None
        return dict(zip(self.names, _divided(self.potentials, self.cost_scale), strict=True))

    def cut(self) -> Cut:
        """Why there is no flow."""
        inside = self.is_in_cut
        assert inside is not None
        most_out, most_in = self.network.cut_capacity(inside), self.network.cut_capacity(~inside)
        return Cut(
            nodes=frozenset(self.names[node] for node in np.flatnonzero(inside).tolist()),
            supply=ratio(sum(self.network.supplies[inside].tolist()), self.flow_scale),
            least=None if most_in is None else ratio(-most_in, self.flow_scale),
            most=None if most_out is None else ratio(most_out, self.flow_scale),
        )

    def minimum_cut(self) -> tuple[Number, frozenset[Hashable]]:
        """Where a source had too much to send: the most that could go, and the cut that says so."""
        if self.is_in_cut is None:
            raise InputError(
                "a path from the source to the sink has no capacity limit: no flow is the largest"
            )
        cut = self.cut()
        source, sink = self.network.supplies.argmax(), self.network.supplies.argmin()
        outflows = self.network.outflows(widened(self.flow, total(self.flow)))
        value = ratio(int(outflows[source]), self.flow_scale)
        if value != cut.most or np.delete(outflows, [source, sink]).any():
            raise InternalError("the maximum flow failed its own check")
        return value, cut.nodes


def solve_file(network: NetworkArrays, backend: str, deadline: Deadline) -> SolvedNetwork:
    """Solve what a DIMACS file holds. Its nodes are named from 1."""
    [costs], cost_scale = _in_integers(network.costs)
    amounts, flow_scale = _in_integers(network.supplies, network.lowers, network.capacities)
    supplies, lowers, capacities = amounts
    if network.terminals is not None:  # as in `FlowProblem.between`
        too_much = 1 + total(capacities)
        supplies = widened(np.zeros_like(supplies), too_much)
        supplies[list(network.terminals)] = [too_much, -too_much]
    scaled = replace(network, supplies=supplies, lowers=lowers, capacities=capacities, costs=costs)
    names = range(1, network.nodes + 1)
    return solve_in_integers(scaled, names, cost_scale, flow_scale, backend, deadline)


def solve_in_integers(
    network: NetworkArrays,
    names: Sequence[Hashable],
    cost_scale: int,
    flow_scale: int,
    backend: str,
    deadline: Deadline,
) -> SolvedNetwork:
    """Solve a network whose costs and amounts have been multiplied by these scales."""
    require_choice("back end", backend, ("auto", *BACKENDS, "arrays"))
    try:
        flow, potentials, is_in_cut = _answer(network, backend, deadline)
    except NegativeCycle as cycle:
        raise Unbounded([names[node] for node in cycle.nodes]) from None
    if network.kind == "asn" and potentials is not None:
        potentials = _tight_on_the_matching(network, flow, potentials)
    if not _holds(network, flow, potentials, is_in_cut):
        raise InternalError("the flow failed its own check")
    return SolvedNetwork(network, names, cost_scale, flow_scale, flow, potentials, is_in_cut)


def _answer(network: NetworkArrays, backend: str, deadline: Deadline) -> _Answer:
    if sum(network.supplies.tolist()) != 0:
        return network.lowers, None, np.ones(network.nodes, dtype=bool)
    answer, size = None, network.nodes + len(network.tails)
    if backend in BACKENDS:
        answer = _plain_answer(network, backend, deadline, most_paths=math.inf)
    elif backend == "auto" and size <= _MOST_PLAIN_SIZE:
        answer = _plain_answer(network, "networkx", deadline, _MOST_PLAIN_WORK / (size + 20))
    if answer is not None:
        return answer
    from fairgraph.flow.tuned.scaling import cheapest_flow  # scipy is slow to import

    return cheapest_flow(network, deadline)


def _plain_answer(
    network: NetworkArrays, backend: str, deadline: Deadline, most_paths: float
) -> _Answer | None:
    """The answer of successive shortest paths, unless it needs more than `most_paths`."""
    supply: dict[Hashable, int] = dict(enumerate(network.supplies.tolist()))
    terms: dict[Edge, Terms] = {
        (arc.tail, arc.head, index): cast(Terms, (arc.lower, arc.capacity, arc.cost))
        for index, arc in enumerate(network.arcs())
    }
    try:
        algorithm = SuccessiveShortestPaths(FlowProblem(supply, terms, 1, 1), backend)
    except Unbounded as unbounded:
        raise NegativeCycle(unbounded.cycle) from None
    paths = 0
    while algorithm.advance():
        deadline.check()
        paths += 1
        if paths > most_paths:
            return None
    result, flow = algorithm.result(), column(list(algorithm.flow.values()))
    if result.cut is not None:
        return flow, None, np.array([node in result.cut.nodes for node in supply], dtype=bool)
    return flow, column(list(algorithm.potentials.values())), None


def _tight_on_the_matching(network: NetworkArrays, flow: Column, potentials: Column) -> Column:
    """Potentials as the Hungarian method has them: no negative reduced cost, even on a full arc."""
    matched = np.flatnonzero(flow)
    tight = widened(potentials, largest(potentials) + largest(network.costs)).copy()
    tight[network.tails[matched]] = tight[network.heads[matched]] - network.costs[matched]
    return tight


def _holds(
    network: NetworkArrays,
    flow: Column,
    potentials: Column | None,
    is_in_cut: NDArray[np.bool_] | None,
) -> bool:
    """Whether the evidence proves the answer. These are the judge's sums, on whole arrays."""
    has_room = network.is_unlimited | (flow < network.capacities)
    if (flow < network.lowers).any() or (flow != network.capacities)[~has_room].any():
        return False
    if is_in_cut is not None:
        supply, most = sum(network.supplies[is_in_cut].tolist()), network.cut_capacity(is_in_cut)
        return supply != 0 if is_in_cut.all() else most is not None and supply > most
    assert potentials is not None
    potentials = widened(potentials, largest(network.costs) + 2 * largest(potentials))
    reduced = network.costs + potentials[network.tails] - potentials[network.heads]
    is_conserved = (network.outflows(widened(flow, total(flow))) == network.supplies).all()
    can_gain = (has_room & (reduced < 0)) | ((flow > network.lowers) & (reduced > 0))
    return bool(is_conserved and not can_gain.any())


def _in_integers(*columns: Column) -> tuple[list[Column], int]:
    """The columns times their least common denominator, and that denominator."""
    if all(values.dtype != object for values in columns):
        return list(columns), 1
    integers, scale = to_integers([number for values in columns for number in values.tolist()])
    ends = np.cumsum([len(values) for values in columns])
    return np.split(column(integers), ends[:-1]), scale


def _divided(integers: Column, scale: int) -> list[Number]:
    numbers: list[Number] = integers.tolist()
    return numbers if scale == 1 else [ratio(number, scale) for number in numbers]
