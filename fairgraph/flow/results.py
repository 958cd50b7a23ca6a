"""What the solvers return. Nodes and edges are the caller's own, and every number is exact."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from fairgraph.errors import InputError
from fairgraph.model.numbers import Number, to_json

# (tail, head) in a DiGraph, (tail, head, key) in a MultiDiGraph, (tail, head, index) in igraph.
Edge: TypeAlias = tuple[Hashable, ...]


class Unbounded(InputError):
    """A cycle has negative cost and no capacity limit, so no flow is the cheapest.

    Attributes
    ----------
    cycle
        Its nodes, in the direction of its edges.

    Examples
    --------
    >>> print(Unbounded(["a", "b"]))
    the cycle a → b → a has negative cost and no capacity limit: no flow is cheapest
    """

    def __init__(self, cycle: list[Hashable]) -> None:
        super().__init__(cycle)
        self.cycle = cycle

    def __str__(self) -> str:
        route = " → ".join(map(str, [*self.cycle, self.cycle[0]]))
        return f"the cycle {route} has negative cost and no capacity limit: no flow is cheapest"


@dataclass(frozen=True)
class PathArc:
    """An edge on an augmenting path.

    Attributes
    ----------
    edge
        As the keys of `FlowResult.flow` name it.
    forward
        False if the path runs against the edge, and so takes flow back from it.

    Examples
    --------
    >>> PathArc(("a", "b"), forward=False).edge
    ('a', 'b')
    """

    edge: Edge
    forward: bool


@dataclass(frozen=True)
class Augmentation:
    """One step: some units sent along a cheapest path. `SuccessiveShortestPaths` yields these.

    Attributes
    ----------
    path, arcs
        The nodes from an excess to a deficit, and the edges between them.
    amount
        The bottleneck: the least of the excess, the deficit, and the room on each arc.
    cost
        Of one unit.
    potentials
        Those after the step's update.

    Examples
    --------
    >>> step = Augmentation(["a", "b"], [PathArc(("a", "b"), True)], 3, 2, {"a": 0, "b": 2})
    >>> step.amount * step.cost
    6
    """

    path: list[Hashable]
    arcs: list[PathArc]
    amount: Number
    cost: Number
    potentials: dict[Hashable, Number]


@dataclass(frozen=True)
class Cut:
    """Nodes whose net `supply` lies outside what the edges across their border can carry away.

    Attributes
    ----------
    nodes, supply
        The nodes, and what they must send out on balance.
    least, most
        The bounds that the edges put on the net outflow; None is no limit.

    Examples
    --------
    >>> Cut(frozenset("a"), supply=3, least=0, most=2).in_words()
    'the nodes {a} must send out 3 on balance, but their arcs allow at most 2'
    """

    nodes: frozenset[Hashable]
    supply: Number
    least: Number | None
    most: Number | None

    def in_words(self) -> str:
        """Why there is no flow."""
        names = sorted(map(str, self.nodes), key=lambda name: (len(name), name))
        limit = "only" if self.least == self.most else "at most"
        return (
            f"the nodes {{{', '.join(names)}}} must send out {to_json(self.supply)} on balance, "
            f"but their arcs allow {limit} {to_json(self.most or 0)}"
        )


@dataclass(frozen=True)
class FlowResult:
    """A cheapest flow with the potentials that prove it so, or a cut that shows there is no flow.

    With reduced cost ``weight + potentials[tail] − potentials[head]``, an edge of positive reduced
    cost carries its lower bound and one of negative reduced cost is full.

    Attributes
    ----------
    status
        ``optimal`` or ``infeasible``.
    cost, flow, potentials
        If optimal: the total cost, the amount on each edge, and each node's dual variable.
    cut
        If infeasible: why.

    Examples
    --------
    >>> FlowResult("optimal", 6, {("a", "b"): 3}, {"a": 0, "b": 2}).flow["a", "b"]
    3
    """

    status: Literal["optimal", "infeasible"]
    cost: Number | None = None
    flow: dict[Edge, Number] | None = None
    potentials: dict[Hashable, Number] | None = None
    cut: Cut | None = None


@dataclass(frozen=True)
class MaxFlowResult:
    """A maximum flow, with the cut that proves it so.

    Attributes
    ----------
    value
        What the source sends to the sink.
    flow
        The amount on each edge.
    cut
        The source's side of a minimum cut: the nodes that it can still reach. The capacities of the
        edges that leave them add up to `value`.

    Examples
    --------
    >>> MaxFlowResult(3, {("s", "t"): 3}, frozenset("s")).value
    3
    """

    value: Number
    flow: dict[Edge, Number]
    cut: frozenset[Hashable]
