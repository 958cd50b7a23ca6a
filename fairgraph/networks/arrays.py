"""A network as numpy columns, one entry an arc, which is how a large one fits in memory."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fairgraph.networks.arcs import Amount, Arc

# Machine integers, or Python's own integers and fractions where those do not fit.
Column: TypeAlias = NDArray[Any]
Kind: TypeAlias = Literal["min", "max", "asn"]

# Machine integers stay below this, so that two of them can be added.
MACHINE_LIMIT = 2**62


@dataclass(frozen=True)
class NetworkArrays:
    """Nodes are numbered from 0.

    Attributes
    ----------
    supplies
        What each node must send out, less what it takes in.
    tails, heads, lowers, capacities, costs
        Of each arc. The capacity means nothing where the arc `is_unlimited`.
    kind
        The problem, in DIMACS's word: min-cost flow, max flow or assignment. In an assignment the
        left side has the supply 1, the right side −1, and every capacity is 1.
    terminals
        The source and the sink of a max flow.
    """

    supplies: Column
    tails: NDArray[np.intp]
    heads: NDArray[np.intp]
    lowers: Column
    capacities: Column
    is_unlimited: NDArray[np.bool_]
    costs: Column
    kind: Kind = "min"
    terminals: tuple[int, int] | None = None

    @classmethod
    def of(cls, supplies: Sequence[Amount], arcs: Sequence[Arc]) -> "NetworkArrays":
        """From plain lists."""
        return cls(
            supplies=column(supplies),
            tails=np.array([arc.tail for arc in arcs], dtype=np.intp),
            heads=np.array([arc.head for arc in arcs], dtype=np.intp),
            lowers=column([arc.lower for arc in arcs]),
            capacities=column(
                [arc.lower if arc.capacity is None else arc.capacity for arc in arcs]
            ),
            is_unlimited=np.array([arc.capacity is None for arc in arcs], dtype=bool),
            costs=column([arc.cost for arc in arcs]),
        )

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return len(self.supplies)

    def arcs(self) -> list[Arc]:
        """The arcs as the judge takes them."""
        capacities = self.capacities.astype(object)
        capacities[self.is_unlimited] = None
        columns = self.tails, self.heads, capacities, self.costs, self.lowers
        return list(map(Arc, *(values.tolist() for values in columns)))

    def total_amount(self) -> int:
        """In a network of integers: more flow than this on an arc is only going round a cycle."""
        return total(self.supplies) + total(self.capacities) + 3 * total(self.lowers)

    def outflows(self, flow: Column) -> Column:
        """What each node sends out, less what it takes in. The sums must fit the flow's type."""
        outflow = np.zeros(self.nodes, dtype=flow.dtype)
        np.add.at(outflow, self.tails, flow)
        np.subtract.at(outflow, self.heads, flow)
        return outflow

    def cut_capacity(self, is_inside: NDArray[np.bool_]) -> Amount | None:
        """The most that a set of nodes can send out on balance; None if there is no limit."""
        leaves = is_inside[self.tails] & ~is_inside[self.heads]
        enters = is_inside[self.heads] & ~is_inside[self.tails]
        if self.is_unlimited[leaves].any():
            return None
        most: Amount = sum(self.capacities[leaves].tolist()) - sum(self.lowers[enters].tolist())
        return most

    def graph(self) -> Any:
        """A networkx MultiDiGraph, as `fairgraph.flow.read_dimacs` describes it."""
        import networkx as nx

        graph = nx.MultiDiGraph(dimacs=self.kind)
        if self.terminals is not None:
            graph.graph.update(source=self.terminals[0] + 1, sink=self.terminals[1] + 1)
        for node, supply in enumerate(self.supplies.tolist(), 1):
            graph.add_node(node)
            if supply:
                graph.nodes[node]["demand"] = -supply
            if self.kind == "asn":
                graph.nodes[node]["bipartite"] = 0 if supply > 0 else 1
        for key, arc in enumerate(self.arcs()):
            limit = {} if arc.capacity is None else {"capacity": arc.capacity}
            graph.add_edge(
                arc.tail + 1, arc.head + 1, key, lower=arc.lower, weight=arc.cost, **limit
            )
        return graph


def column(numbers: Sequence[Amount]) -> Column:
    """An array that holds the numbers exactly."""
    if all(type(number) is int and abs(number) < MACHINE_LIMIT for number in numbers):
        return np.array(numbers, dtype=np.int64)
    return np.array(numbers, dtype=object)


def widened(integers: Column, bound: int) -> Column:
    """The integers in a type that holds any up to `bound`: the machine's if that will do."""
    return integers.astype(np.int64 if bound < MACHINE_LIMIT else object, copy=False)


def largest(integers: Column) -> int:
    """The largest absolute value."""
    return int(max(integers.max(initial=0), -integers.min(initial=0)))


def total(integers: Column) -> int:
    """The sum of the absolute values."""
    return int(np.abs(widened(integers, largest(integers) * len(integers))).sum())
