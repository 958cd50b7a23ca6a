"""The reference solution where a teacher gives none: a textbook algorithm, in plain Python.

It is only timed, never believed. It is written as a good student would write it, since our own
solvers are tuned far past what an assignment may ask.
"""

import math
import time
from collections import deque
from heapq import heappop, heappush
from typing import Any

from fairgraph.errors import InputError
from fairgraph.solvers import solve
from proofs_checks.auditing.rankings.cases import RankingCase

_LONGEST_SECONDS = 60
_TOO_SLOW = (
    f"a textbook solution takes over {_LONGEST_SECONDS} s at these limits; lower them, give a "
    "reference solution, or leave speed out of the points"
)


def textbook_seconds(case: Any) -> float:
    """The processor's time for one case, of a ranking or of a flow."""
    began = time.process_time()
    if isinstance(case, RankingCase):
        _rank(case)
    else:
        _Residual(case).saturate(began + _LONGEST_SECONDS)
    return time.process_time() - began


def _rank(case: RankingCase) -> None:
    """The paper's algorithm for the case, if it has an exact one."""
    instance, method = case.instance(), "auto"
    if instance.is_monge:
        method = "flow" if instance.delta <= 1 else "dp"
    solve(instance, method, explain=False, time_limit=_LONGEST_SECONDS)


class _Residual:
    """Successive shortest paths, by Dijkstra with potentials; with no costs, Edmonds and Karp.

    Move ``i`` and move ``i ^ 1`` are the two directions of one arc.
    """

    def __init__(self, network: Any) -> None:
        self.source, self.sink = network.nodes, network.nodes + 1
        self.leaving: list[list[int]] = [[] for _ in range(network.nodes + 2)]
        self.head: list[int] = []
        self.room: list[float] = []
        self.cost: list[float] = []
        self.potential: list[float] = [0] * len(self.leaving)
        supplies: list[float] = list(network.supplies)
        for tail, head, capacity, cost, lower in network.arcs:
            # An arc of negative cost starts full, so that no move costs less than nothing.
            start = capacity if cost < 0 and capacity is not None else lower
            room = math.inf if capacity is None else capacity - start
            self._add(tail, head, room, start - lower, max(cost, 0) if capacity is None else cost)
            supplies[tail] -= start
            supplies[head] += start
        if network.terminals is not None:
            self._add(self.source, network.terminals[0], math.inf, 0, 0)
            self._add(network.terminals[1], self.sink, math.inf, 0, 0)
        for node, supply in enumerate(supplies):
            if supply > 0:
                self._add(self.source, node, supply, 0, 0)
            elif supply < 0:
                self._add(node, self.sink, -supply, 0, 0)

    def _add(self, tail: int, head: int, room: float, room_back: float, cost: float) -> None:
        self.leaving[tail].append(len(self.head))
        self.leaving[head].append(len(self.head) + 1)
        self.head += [head, tail]
        self.room += [room, room_back]
        self.cost += [cost, -cost]

    def saturate(self, latest: float) -> None:
        """Augment until the sink is out of reach."""
        search = self._cheapest_paths if any(self.cost) else self._shortest_paths
        while self.sink in (reached_by := search()):
            path, node = [], self.sink
            while node != self.source:
                path.append(reached_by[node])
                node = self.head[reached_by[node] ^ 1]
            amount = min(self.room[move] for move in path)
            for move in path:
                self.room[move] -= amount
                self.room[move ^ 1] += amount
            if time.process_time() > latest:
                raise InputError(_TOO_SLOW)

    def _shortest_paths(self) -> dict[int, int]:
        reached_by, queue = {self.source: -1}, deque([self.source])
        while queue and self.sink not in reached_by:
            for move in self.leaving[queue.popleft()]:
                if self.room[move] and self.head[move] not in reached_by:
                    reached_by[self.head[move]] = move
                    queue.append(self.head[move])
        return reached_by

    def _cheapest_paths(self) -> dict[int, int]:
        head, room, cost, potential = self.head, self.room, self.cost, self.potential
        distance, reached_by = [math.inf] * len(potential), {}
        distance[self.source] = 0
        heap: list[tuple[float, int]] = [(0, self.source)]
        while heap:
            length, node = heappop(heap)
            if length > distance[node]:
                continue
            for move in self.leaving[node]:
                if room[move]:
                    longer = length + cost[move] + potential[node] - potential[head[move]]
                    if longer < distance[head[move]]:
                        distance[head[move]], reached_by[head[move]] = longer, move
                        heappush(heap, (longer, head[move]))
        for node in reached_by:
            potential[node] += distance[node]
        return reached_by
