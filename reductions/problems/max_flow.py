"""Max flow, as a question of yes or no."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, Self

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from fairgraph.networks.arcs import outflows
from fairgraph.networks.judge import broken_rule
from reductions.problems.about_network import AboutNetwork
from reductions.problems.base import integer
from reductions.structures.flows import arcs_of, flows


@dataclass(frozen=True, init=False)
class MaxFlow(AboutNetwork):
    """Can a network carry `value` or more from its source to its sink?

    A witness lists a whole amount for each of ``graph.edges``. With names it is a dict from
    (tail, head) to the amount, and a map may also return networkx's dict of dicts.

    Parameters
    ----------
    graph
        A directed graph of networkx or igraph whose edges have a whole ``capacity``, or a list of
        (tail, head, capacity). An edge with no capacity, or with ``math.inf``, has no limit.
    source, sink
        Two of its vertices. The attributes of these names hold their numbers.
    value
        A whole number.

    Examples
    --------
    >>> pipes = MaxFlow([("s", "a", 3), ("a", "t", 2)], "s", "t", value=2)
    >>> [pipes.named(flow) for flow in pipes.witnesses()]
    [{('s', 'a'): 2, ('a', 't'): 2}]
    """

    value: int

    problem_name = "max-flow"
    _sought = "a flow of value {0.value}"
    _number = "value"
    _towards_no = 1

    def __init__(self, graph: Any, source: Hashable, sink: Hashable, value: int) -> None:
        super().__init__(graph, source, sink, value)

    def witnesses(self) -> Iterator[list[int]]:
        return flows(self.graph, self.source, self.sink, self.value)

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        vertices, arcs = self.graph.vertices, arcs_of(self.graph)
        if len(witness) != len(arcs):
            return f"its length is {len(witness)}, not one for each edge, {len(arcs)}"
        supplies = [None if v in (self.source, self.sink) else 0 for v in range(vertices)]
        if flaw := broken_rule(supplies, arcs, witness):
            return f"it {flaw.message}"
        sent = outflows(vertices, arcs, witness)[self.source]
        return f"it sends {sent}, and {self.value} is needed" if sent < self.value else None

    def _edge_names(self) -> list[tuple[Hashable, ...]]:
        """(tail, head); and for a parallel edge (tail, head, 1), (tail, head, 2) and so on."""
        labels, earlier = self.graph.labels, Counter[tuple[int, int]]()
        names: list[tuple[Hashable, ...]] = []
        for u, v in self.graph.edges:
            ends = labels[u], labels[v]
            names.append((*ends, earlier[u, v]) if earlier[u, v] else ends)
            earlier[u, v] += 1
        return names

    def named(self, witness: Sequence[int]) -> dict[tuple[Hashable, ...], int]:
        return dict(zip(self._edge_names(), witness, strict=True))

    def witness_from_names(self, given: Any) -> list[int]:
        if not isinstance(given, Mapping):
            return [integer("gives an amount", amount) for amount in given]
        amounts = dict.fromkeys(self._edge_names(), 0)
        for name, amount in _by_edge(given):
            if name in amounts:
                amounts[name] = integer(f"gives {name} an amount", amount)
            elif amount != 0:
                raise InputError(f"sends flow along {shown(name)}, which is no edge")
        return list(amounts.values())

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        question, best = cls._around_a_maximum(random, scale)
        return question, best.amounts


def _by_edge(given: Mapping[Any, Any]) -> Iterator[tuple[Any, Any]]:
    """The entries of ``{(tail, head): amount}``, or of ``{tail: {head: amount}}``."""
    for key, value in given.items():
        if isinstance(value, Mapping):
            yield from (((key, head), amount) for head, amount in value.items())
        else:
            yield key, value
