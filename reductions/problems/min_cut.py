"""Minimum cut, as a question of yes or no."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, Self

from fairgraph.networks.arcs import cut_capacity
from reductions.problems.about_network import AboutNetwork
from reductions.structures.flows import arcs_of, cuts
from reductions.structures.lists import selection_fault, subsets

# Up to this many vertices, trying every other cut is quicker than a max flow for each.
_FEW_VERTICES = 10


@dataclass(frozen=True, init=False)
class MinCut(AboutNetwork):
    """Does a cut of at most `capacity` part a network's source from its sink?

    A witness lists the vertices on the source's side, the source among them. The edges that leave
    that side make up the cut.

    Parameters
    ----------
    graph, source, sink
        As for `MaxFlow`.
    capacity
        A whole number.

    Examples
    --------
    >>> pipes = MinCut([("s", "a", 3), ("a", "t", 2)], "s", "t", capacity=2)
    >>> [pipes.named(side) for side in pipes.witnesses()]
    [['a', 's']]
    """

    capacity: int

    problem_name = "min-cut"
    _sought = "a cut of capacity {0.capacity} or less"
    _number = "capacity"
    _towards_no = -1

    def __init__(self, graph: Any, source: Hashable, sink: Hashable, capacity: int) -> None:
        super().__init__(graph, source, sink, capacity)

    def witnesses(self) -> Iterator[list[int]]:
        by_flows = cuts(self.graph, self.source, self.sink, self.capacity)
        if (least := next(by_flows, None)) is None:
            return
        yield least
        if self.graph.vertices > _FEW_VERTICES:
            yield from by_flows
        else:
            yield from (side for side in super().witnesses() if side != least)

    def possible_witnesses(self) -> Iterator[list[int]]:
        every = subsets(self.graph.vertices)
        return (side for side in every if self.source in side and self.sink not in side)

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if fault := selection_fault(witness, "vertex", self.graph.vertices):
            return fault
        if self.source not in witness or self.sink in witness:
            return f"it must hold the source, {self.source}, and not the sink, {self.sink}"
        capacity = cut_capacity(arcs_of(self.graph), witness)
        if capacity is None:
            return "an edge of unlimited capacity leaves it"
        if capacity > self.capacity:
            return f"its capacity is {capacity}, and {self.capacity} is the most allowed"
        return None

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        question, best = cls._around_a_maximum(random, scale)
        return question, best.cut
