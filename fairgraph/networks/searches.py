"""The searches that find evidence: a cycle or potentials, a path or a cut, and a flow.

None shares a line with `fairgraph.flow`, and each takes polynomial time.

References
----------
Ahuja, Magnanti and Orlin, *Network Flows*, Prentice Hall, 1993, chapters 5 to 7 and 10.
"""

import math
from collections import deque
from collections.abc import Sequence

from fairgraph.networks.arcs import Amount, Arc, Move, excesses, residual


def potentials_or_cycle(nodes: int, moves: Sequence[Move]) -> tuple[list[Amount], list[Move]]:
    """Potentials that leave no move a negative reduced cost, or else a cycle of negative cost.

    This is Bellman–Ford from all nodes at once. When a node's distance falls, those below it in
    the tree of shortest paths are out of date, and wait until the fall reaches them.

    Returns
    -------
    potentials, cycle
        The potentials hold only if the cycle is empty.
    """
    leaving = _by_tail(nodes, moves)
    distance: list[Amount] = [0] * nodes
    via: dict[int, Move] = {}
    children: list[set[int]] = [set() for _ in range(nodes)]
    queue, is_due = deque(range(nodes)), [True] * nodes
    while queue:
        tail = queue.popleft()
        if not is_due[tail]:
            continue
        is_due[tail] = False
        for move in leaving[tail]:
            head = move.head
            if distance[tail] + move.cost >= distance[head]:
                continue
            subtree = [head]
            for node in subtree:
                subtree.extend(children[node])
                children[node].clear()
                is_due[node] = False
            if tail in subtree:  # the head was reached more cheaply by way of itself
                cycle = [*_path(via, head, tail), move]
                start = cycle.index(min(cycle, key=lambda step: step.tail))
                return distance, cycle[start:] + cycle[:start]
            if head in via:
                children[via[head].tail].discard(head)
            children[tail].add(head)
            distance[head], via[head], is_due[head] = distance[tail] + move.cost, move, True
            queue.append(head)
    return distance, []


def cut_or_path(
    nodes: int, moves: Sequence[Move], source: int, sink: int
) -> tuple[list[int], list[Move]]:
    """The nodes that the source reaches, and a path of fewest moves to the sink if it is one."""
    leaving = _by_tail(nodes, moves)
    via: dict[int, Move] = {}
    reached = [source]
    for node in reached:
        for move in leaving[node]:
            if move.head != source and move.head not in via:
                via[move.head] = move
                reached.append(move.head)
    return sorted(reached), _path(via, source, sink) if sink in via else []


def route(supplies: Sequence[Amount], arcs: Sequence[Arc]) -> tuple[list[Amount], list[int]]:
    """Send as much of the supplies as can go, at any cost, by Dinic's algorithm.

    Returns
    -------
    flow, cut
        The cut holds the nodes that leftover supply can reach. If the supplies add up to 0, it is
        empty exactly when the flow meets them all.
    """
    rooms = _Rooms(supplies, arcs)
    while True:
        level = rooms.levels()
        if not any(rooms.excess[node] < 0 for node in level):
            return rooms.flow(), sorted(level)
        rooms.block(level)


def most_flow(nodes: int, arcs: Sequence[Arc], source: int, sink: int) -> list[Amount] | None:
    """A maximum flow on arcs with no lower bounds; None if some path has no limit."""
    too_much = 1 + sum(arc.capacity or 0 for arc in arcs)
    supplies: list[Amount] = [0] * nodes
    supplies[source], supplies[sink] = too_much, -too_much
    flow, cut = route(supplies, arcs)
    return flow if cut else None


def cheapest(supplies: Sequence[Amount], arcs: Sequence[Arc]) -> list[Amount] | None:
    """A cheapest flow, or None if there is no flow. It is for judging a cost stated alone.

    This is Goldberg and Tarjan's cost scaling. Its answer is not trusted: it must have potentials.

    Raises
    ------
    ValueError
        If a negative cycle has no limit, so that no flow is cheapest.
    """
    nodes = len(supplies)
    if sum(supplies) != 0 or route(supplies, arcs)[1]:
        return None
    # With whole costs times `nodes` + 1, a cycle whose moves each lose at most 1 is not negative.
    factor = (nodes + 1) * math.lcm(*(arc.cost.denominator for arc in arcs))
    costs = [int(sign * arc.cost * factor) for arc in arcs for sign in (1, -1)]
    rooms, potentials = _Rooms(supplies, arcs), [0] * nodes
    slack = max(costs, default=0)
    while True:
        slack = max(1, slack // 8)
        rooms.refine(costs, potentials, slack)
        if slack == 1:
            break
    flow = rooms.flow()
    if potentials_or_cycle(nodes, residual(arcs, flow))[1]:
        raise ValueError("a negative cycle has no capacity limit, so no flow is cheapest")
    return flow


def _by_tail(nodes: int, moves: Sequence[Move]) -> list[list[Move]]:
    leaving: list[list[Move]] = [[] for _ in range(nodes)]
    for move in moves:
        leaving[move.tail].append(move)
    return leaving


def _path(via: dict[int, Move], start: int, end: int) -> list[Move]:
    backwards = []
    while end != start:
        backwards.append(via[end])
        end = via[end].tail
    return backwards[::-1]


class _Rooms:
    """A residual graph that changes. Move 2i runs along arc i, and move 2i + 1 against it."""

    def __init__(self, supplies: Sequence[Amount], arcs: Sequence[Arc]) -> None:
        self.lowers = [arc.lower for arc in arcs]
        self.excess = excesses(supplies, arcs, self.lowers)
        limited = sum(arc.capacity - arc.lower for arc in arcs if arc.capacity is not None)
        to_send = sum(excess for excess in self.excess if excess > 0)
        ample = 1 + limited + to_send  # more than any arc needs to carry
        self.head: list[int] = []
        self.room: list[Amount] = []
        self.leaving: list[list[int]] = [[] for _ in supplies]
        for index, arc in enumerate(arcs):
            self.head += arc.head, arc.tail
            self.room += ample if arc.capacity is None else arc.capacity - arc.lower, 0
            self.leaving[arc.tail].append(2 * index)
            self.leaving[arc.head].append(2 * index + 1)

    def flow(self) -> list[Amount]:
        return [lower + above for lower, above in zip(self.lowers, self.room[1::2], strict=True)]

    def push(self, move: int, amount: Amount) -> None:
        self.room[move] -= amount
        self.room[move ^ 1] += amount
        self.excess[self.head[move ^ 1]] -= amount
        self.excess[self.head[move]] += amount

    def levels(self) -> dict[int, int]:
        """The fewest moves from an excess to each node that one reaches."""
        reached = [node for node, excess in enumerate(self.excess) if excess > 0]
        level = dict.fromkeys(reached, 0)
        for node in reached:
            for move in self.leaving[node]:
                if self.room[move] and self.head[move] not in level:
                    level[self.head[move]] = level[node] + 1
                    reached.append(self.head[move])
        return level

    def block(self, level: dict[int, int]) -> None:
        """Send excesses to deficits along paths that go up a level a move, until none is left."""
        head, room, excess = self.head, self.room, self.excess
        untried = {
            node: [move for move in self.leaving[node] if level.get(head[move]) == height + 1]
            for node, height in level.items()
        }
        for source in level:
            path: list[int] = []
            while excess[source] > 0 and untried[source]:
                node = head[path[-1]] if path else source
                if excess[node] < 0:
                    amount = min(excess[source], -excess[node], *(room[move] for move in path))
                    for move in path:
                        self.push(move, amount)
                    path = []
                elif not untried[node]:  # a dead end: step back, and forget the way in
                    untried[head[path.pop() ^ 1]].pop()
                elif room[untried[node][-1]]:
                    path.append(untried[node][-1])
                else:
                    untried[node].pop()

    def refine(self, costs: list[int], potentials: list[int], slack: int) -> None:
        """Clear every excess, and leave no move with room a reduced cost below −`slack`."""
        head, room, excess = self.head, self.room, self.excess
        for move, cost in enumerate(costs):
            if room[move] and cost + potentials[head[move ^ 1]] < potentials[head[move]]:
                self.push(move, room[move])
        active = deque(node for node, left in enumerate(excess) if left > 0)
        while active:
            node = active.popleft()
            while excess[node] > 0:
                # A move's reduced cost is the node's potential less the move's gain.
                gain, move = max(
                    (potentials[head[move]] - costs[move], move)
                    for move in self.leaving[node]
                    if room[move] and head[move] != node
                )
                potentials[node] = min(potentials[node], gain - slack)
                was_active = excess[head[move]] > 0
                self.push(move, min(excess[node], room[move]))
                if excess[head[move]] > 0 and not was_active:
                    active.append(head[move])
