"""Max flow and min cut solvers for the audit to judge: textbook ones, and each with one mistake.

`Augmenting` is Edmonds and Karp's. A subclass changes one step. The class has networkx's signatures
as `.flow_graph` and `.cut_graph`, and plain ones as `.flow_list`, `.value_list` and `.cut_list`.
"""

import heapq
import math


class Augmenting:
    """Edge 2i runs along arc i, and edge 2i + 1 against it."""

    def __init__(self, n, arcs, source, sink):
        self.n, self.source, self.sink = n, source, sink
        self.head, self.room, self.out = [], [], [[] for _ in range(n)]
        for arc in arcs:
            self.add(*arc)
        self.value = self.run()

    def add(self, tail, head, capacity):
        self.out[tail].append(len(self.head))
        self.out[head].append(len(self.head) + 1)
        self.head += [head, tail]
        self.room += [capacity, 0]

    def usable(self, node):
        return [edge for edge in self.out[node] if self.room[edge] > 0]

    def search(self):
        via, queue = {self.source: None}, [self.source]
        for node in queue:
            for edge in self.usable(node):
                if self.head[edge] not in via:
                    via[self.head[edge]] = edge
                    queue.append(self.head[edge])
        return via

    def bottleneck(self, path):
        return min(self.room[edge] for edge in path)

    def push(self, edge, amount):
        self.room[edge] -= amount
        self.room[edge ^ 1] += amount

    def run(self):
        value = 0
        while self.sink in (via := self.search()):
            path = [via[self.sink]]
            while (edge := via[self.head[path[-1] ^ 1]]) is not None:
                path.append(edge)
            amount = self.bottleneck(path)
            for edge in path:
                self.push(edge, amount)
            value += amount
        return value

    def side(self):
        return set(self.search())

    @classmethod
    def value_list(cls, n, arcs, source, sink):
        return cls(n, arcs, source, sink).value

    @classmethod
    def flow_list(cls, n, arcs, source, sink):
        return cls(n, arcs, source, sink).room[1::2]

    @classmethod
    def cut_list(cls, n, arcs, source, sink):
        return sorted(cls(n, arcs, source, sink).side())

    @classmethod
    def on(cls, graph, source, sink):
        return cls(len(graph), graph.edges(data="capacity", default=math.inf), source, sink)

    @classmethod
    def flow_graph(cls, graph, source, sink):
        solver, flow = cls.on(graph, source, sink), {node: {} for node in graph}
        for (tail, head), amount in zip(graph.edges, solver.room[1::2], strict=True):
            flow[tail][head] = amount
        return solver.value, flow

    @classmethod
    def cut_graph(cls, graph, source, sink):
        solver = cls.on(graph, source, sink)
        return solver.value, (solver.side(), set(graph) - solver.side())


class DepthFirst(Augmenting):
    def search(self):
        via = {self.source: None}

        def visit(node):
            for edge in self.usable(node):
                if self.head[edge] not in via:
                    via[self.head[edge]] = edge
                    visit(self.head[edge])

        visit(self.source)
        return via


class Widest(Augmenting):
    def search(self):
        via, heap = {}, [(-math.inf, self.source, None)]
        while heap:
            width, node, arrival = heapq.heappop(heap)
            if node not in via:
                via[node] = arrival
                for edge in self.usable(node):
                    heapq.heappush(heap, (max(width, -self.room[edge]), self.head[edge], edge))
        return via


class Dinic(Augmenting):
    def levels(self):
        level = {}
        for node, edge in self.search().items():
            level[node] = 0 if edge is None else level[self.head[edge ^ 1]] + 1
        return level

    def send(self, node, most):
        if node == self.sink:
            return most
        while self.next[node] < len(self.out[node]):
            edge = self.out[node][self.next[node]]
            is_level = self.level.get(self.head[edge]) == self.level[node] + 1
            is_open = is_level and edge in self.usable(node)
            if is_open and (amount := self.send(self.head[edge], min(most, self.room[edge]))):
                self.push(edge, amount)
                return amount
            self.next[node] += 1
        return 0

    def phase(self):
        self.level, self.next, sent = self.levels(), [0] * self.n, 0
        while amount := self.send(self.source, math.inf):
            sent += amount
        return sent

    def run(self):
        return sum(iter(self.phase, 0))


class PushRelabel(Augmenting):
    def is_active(self, node):
        return node not in (self.source, self.sink) and self.excess[node] > 0

    def move(self, node, edge, amount):
        self.push(edge, amount)
        self.excess[node] -= amount
        self.excess[self.head[edge]] += amount

    def first_height(self):
        return self.n

    def run(self):
        self.height, self.excess = [0] * self.n, [0] * self.n
        self.height[self.source] = self.first_height()
        for edge in self.usable(self.source):
            self.move(self.source, edge, self.room[edge])
        while (node := next(filter(self.is_active, range(self.n)), None)) is not None:
            edge = min(self.usable(node), key=lambda edge: self.height[self.head[edge]])
            self.height[node] = self.height[self.head[edge]] + 1
            if self.is_active(node):
                self.move(node, edge, min(self.excess[node], self.room[edge]))
        return self.excess[self.sink]


class SideFromTheSink(Dinic):
    """The largest minimum cut, which is as right as the smallest."""

    def side(self):
        far = [self.sink]
        for node in far:
            reaching = (self.head[edge] for edge in self.out[node] if self.room[edge ^ 1] > 0)
            far += set(reaching).difference(far)
        return set(range(self.n)).difference(far)


class NeverBack:
    def usable(self, node):
        return [edge for edge in super().usable(node) if edge % 2 == 0]


class ShortestNeverBack(NeverBack, Augmenting):
    pass


class DepthFirstNeverBack(NeverBack, DepthFirst):
    pass


class WidestNeverBack(NeverBack, Widest):
    pass


class DinicNeverBack(NeverBack, Dinic):
    pass


class OnePhase(Dinic):
    def run(self):
        return self.phase()


class BottleneckAtTheSink(Augmenting):
    def bottleneck(self, path):
        return self.room[path[0]]


class BottleneckOfForwardEdges(Augmenting):
    def bottleneck(self, path):
        return min(self.room[edge] for edge in path if edge % 2 == 0)


class Undirected(Augmenting):
    def add(self, tail, head, capacity):
        super().add(tail, head, capacity)
        self.room[-1] = capacity


class ReverseOverwrites(Augmenting):
    """``room[head][tail] = 0`` in a matrix wipes out the arc that runs the other way."""

    def add(self, tail, head, capacity):
        for edge in self.out[head]:
            if self.head[edge] == tail:
                self.room[edge] = 0
        super().add(tail, head, capacity)


class ParallelOverwrites(Augmenting):
    def add(self, tail, head, capacity):
        for edge in self.out[tail]:
            if self.head[edge] == head:
                self.room[edge] = 0
        super().add(tail, head, capacity)


class ZeroIsUnlimited(Augmenting):
    def add(self, tail, head, capacity):
        super().add(tail, head, capacity or 10**18)


class Modulo256(Augmenting):
    def add(self, tail, head, capacity):
        super().add(tail, head, capacity % 256)


class CapacitiesIn32Bits(Augmenting):
    def add(self, tail, head, capacity):
        super().add(tail, head, (capacity + 2**31) % 2**32 - 2**31)


class TotalIn32Bits(Augmenting):
    def run(self):
        return (super().run() + 2**31) % 2**32 - 2**31


class InDoubles(Augmenting):
    def add(self, tail, head, capacity):
        super().add(tail, head, float(capacity))


class KeepsItsPreflow(PushRelabel):
    """The value is right, but what cannot reach the sink is never sent back."""

    def is_active(self, node):
        return super().is_active(node) and self.height[node] <= self.n


class SideForwardsOnly(Augmenting):
    def side(self):
        self.room[1::2] = [0] * (len(self.room) // 2)
        return super().side()


class SideOfFullArcs(Augmenting):
    """Takes the tail of every full arc to be on the source's side."""

    def side(self):
        full = [
            edge
            for edge in range(0, len(self.room), 2)
            if self.room[edge + 1] > self.room[edge] == 0
        ]
        return super().side() | {self.head[edge + 1] for edge in full} - {self.sink}


class SideIsTheSource(Augmenting):
    def side(self):
        return {self.source}


class SideOfTheSink(Augmenting):
    def side(self):
        return set(range(self.n)) - super().side()


# Each with its family, and the first idea that is to show its mistake, if one must.
WRONG = [
    ("BottleneckAtTheSink.value_list", "max-flow", "basics"),
    ("OnePhase.value_list", "max-flow", "basics"),
    ("KeepsItsPreflow.flow_graph", "max-flow", "basics"),
    ("ShortestNeverBack.value_list", "max-flow", "undo"),
    ("ShortestNeverBack.flow_graph", "max-flow", "undo"),
    ("DepthFirstNeverBack.flow_list", "max-flow", "undo"),
    ("WidestNeverBack.flow_graph", "max-flow", "undo"),
    ("DinicNeverBack.value_list", "max-flow", "undo"),
    ("BottleneckOfForwardEdges.value_list", "max-flow", "undo"),
    ("Undirected.value_list", "max-flow", "undo"),
    ("ReverseOverwrites.flow_graph", "max-flow", "degenerate"),
    ("ParallelOverwrites.value_list", "max-flow", "degenerate"),
    ("ZeroIsUnlimited.value_list", "max-flow", "degenerate"),
    ("Modulo256.flow_graph", "max-flow", "extremes"),
    ("CapacitiesIn32Bits.flow_list", "max-flow", "extremes"),
    ("TotalIn32Bits.value_list", "max-flow", "extremes"),
    ("InDoubles.value_list", "max-flow", "extremes"),
    ("SideIsTheSource.cut_list", "min-cut", "basics"),
    ("SideOfTheSink.cut_list", "min-cut", "basics"),
    ("ShortestNeverBack.cut_list", "min-cut", "undo"),
    ("ShortestNeverBack.cut_graph", "min-cut", "undo"),
    ("SideForwardsOnly.cut_list", "min-cut", "residual-reach"),
    ("SideForwardsOnly.cut_graph", "min-cut", "residual-reach"),
    ("SideOfFullArcs.cut_list", "min-cut", None),
    ("ReverseOverwrites.cut_list", "min-cut", "degenerate"),
    ("ParallelOverwrites.cut_list", "min-cut", "degenerate"),
    ("Modulo256.cut_list", "min-cut", "extremes"),
    ("CapacitiesIn32Bits.cut_list", "min-cut", "extremes"),
    ("InDoubles.cut_list", "min-cut", "extremes"),
    ("InDoubles.cut_graph", "min-cut", "extremes"),
]
RIGHT = [
    ("Augmenting.flow_graph", "max-flow"),
    ("DepthFirst.value_list", "max-flow"),
    ("Widest.flow_list", "max-flow"),
    ("Dinic.value_list", "max-flow"),
    ("PushRelabel.flow_list", "max-flow"),
    ("KeepsItsPreflow.value_list", "max-flow"),
    ("Augmenting.cut_graph", "min-cut"),
    ("PushRelabel.cut_list", "min-cut"),
    ("SideFromTheSink.cut_list", "min-cut"),
]
