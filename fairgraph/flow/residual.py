"""The residual network: where more flow can go, and where flow can be taken back."""

import math
from heapq import heappop, heappush

from fairgraph.flow.problem import FlowProblem


class Residual:
    """Edge e gives arc 2e along it and arc 2e + 1 against it; ``arc ^ 1`` is an arc's twin.

    The flow starts at the lower bounds, and `excess` is what each node has yet to send.

    Attributes
    ----------
    cheapest
        For each (tail, head) with an arc that has room, a heap of (cost, arc) of all such arcs.
        A shortest path only ever uses the first, so parallel edges cost a search nothing.
    """

    def __init__(self, problem: FlowProblem) -> None:
        self.excess = list(problem.supply)
        self.ends: list[tuple[int, int]] = []
        self.cost: list[int] = []
        self.room: list[int | None] = []  # None is unlimited
        for (tail, head), lower, capacity, cost in zip(
            problem.ends, problem.lower, problem.capacity, problem.cost, strict=True
        ):
            self.ends += [(tail, head), (head, tail)]
            self.cost += [cost, -cost]
            self.room += [None if capacity is None else capacity - lower, 0]
            self.excess[tail] -= lower
            self.excess[head] += lower
        self.cheapest: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for arc, room in enumerate(self.room):
            if room != 0:
                self._open(arc)

    def _open(self, arc: int) -> None:
        heappush(self.cheapest.setdefault(self.ends[arc], []), (self.cost[arc], arc))

    def arcs(self) -> list[tuple[int, int, int]]:
        """(tail, head, cost) of the cheapest arc with room between each pair of nodes."""
        return [(tail, head, heap[0][0]) for (tail, head), heap in self.cheapest.items()]

    def best_arc(self, tail: int, head: int) -> int:
        """The cheapest arc with room from one node to another."""
        return self.cheapest[tail, head][0][1]

    def limit(self, arc: int) -> float:
        """An arc's room, with infinity for unlimited."""
        room = self.room[arc]
        return math.inf if room is None else room

    def push(self, arc: int, amount: int) -> None:
        """Send flow along an arc, which must be the cheapest between its ends."""
        tail, head = self.ends[arc]
        self.excess[tail] -= amount
        self.excess[head] += amount
        if (room := self.room[arc]) is not None:
            self.room[arc] = room - amount
            if room == amount:
                heappop(self.cheapest[tail, head])
                if not self.cheapest[tail, head]:
                    del self.cheapest[tail, head]
        if (room := self.room[arc ^ 1]) is not None:
            self.room[arc ^ 1] = room + amount
            if room == 0:
                self._open(arc ^ 1)
