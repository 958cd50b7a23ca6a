"""What min-cost flow returns. Nodes and edges are the caller's own, and every number is exact."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from fairgraph.errors import InputError
from fairgraph.model.numbers import Number

# (tail, head) in a DiGraph, (tail, head, key) in a MultiDiGraph, (tail, head, index) in igraph.
Edge: TypeAlias = tuple[Hashable, ...]


class Unbounded(InputError):
    """A cycle has negative cost and no capacity limit, so no flow is the cheapest."""

    def __init__(self, cycle: list[Hashable]) -> None:
        super().__init__(cycle)
        self.cycle = cycle

    def __str__(self) -> str:
        route = " → ".join(map(str, [*self.cycle, self.cycle[0]]))
        return f"the cycle {route} has negative cost and no capacity limit: no flow is cheapest"


@dataclass(frozen=True)
class PathArc:
    """An edge on an augmenting path. A path that runs against an edge takes flow back from it."""

    edge: Edge
    forward: bool


@dataclass(frozen=True)
class Augmentation:
    """One step: `amount` units sent along a cheapest path, at `cost` for each.

    `potentials` are those after the step's update.
    """

    path: list[Hashable]
    arcs: list[PathArc]
    amount: Number
    cost: Number
    potentials: dict[Hashable, Number]


@dataclass(frozen=True)
class Cut:
    """Nodes whose net `supply` lies outside what the edges across their border can carry away.

    The net outflow is at least `least` and at most `most`; None is no limit.
    """

    nodes: frozenset[Hashable]
    supply: Number
    least: Number | None
    most: Number | None


@dataclass(frozen=True)
class FlowResult:
    """A cheapest flow with the potentials that prove it so, or a cut that shows there is no flow.

    With reduced cost ``weight + potentials[tail] − potentials[head]``, an edge of positive reduced
    cost carries its lower bound and one of negative reduced cost is full.
    """

    status: Literal["optimal", "infeasible"]
    cost: Number | None = None
    flow: dict[Edge, Number] | None = None
    potentials: dict[Hashable, Number] | None = None
    cut: Cut | None = None
