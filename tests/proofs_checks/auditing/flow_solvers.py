"""Min-cost flow solvers for the audit to judge: textbook ones, and each with one likely mistake.

`Paths` is successive shortest paths. A subclass changes one step. The class itself has networkx's
signature as `.graph`, and the textbook one as `.edge_list`.
"""

import heapq
import math
import struct
from dataclasses import dataclass


@dataclass(eq=False)
class Edge:
    tail: int
    head: int
    room: int
    cost: int
    is_forward: bool
    twin: "Edge" = None


class Paths:
    """With Bellman-Ford: right wherever no cycle is negative."""

    infinity = math.inf

    def __init__(self, n, arcs):
        self.n, self.out = n, [[] for _ in range(n)]
        self.edges = [self.add(*arc) for arc in arcs]

    def add(self, tail, head, capacity, cost):
        edge, twin = Edge(tail, head, capacity, cost, True), Edge(head, tail, 0, -cost, False)
        edge.twin, twin.twin = twin, edge
        self.out[tail].append(edge)
        self.out[head].append(twin)
        return edge

    def usable(self, node):
        return [edge for edge in self.out[node] if edge.room > 0]

    def rounds(self):
        return self.n

    def search(self, source):
        distance, parent = [self.infinity] * self.n, {}
        distance[source] = 0
        for _ in range(self.rounds()):
            for node in range(self.n):
                for edge in self.usable(node) if distance[node] < self.infinity else ():
                    if distance[node] + edge.cost < distance[edge.head]:
                        distance[edge.head], parent[edge.head] = distance[node] + edge.cost, edge
        return parent

    def bottleneck(self, path):
        return min(edge.room for edge in path)

    def push(self, path, amount):
        for edge in path:
            edge.room -= amount
            edge.twin.room += amount

    def is_worth_it(self, path):
        return True

    def run(self, source, sink, wanted=math.inf):
        sent = 0
        while sent < wanted and sink in (parent := self.search(source)):
            path = [parent[sink]]
            while path[-1].tail != source:
                path.append(parent[path[-1].tail])
                if len(path) > self.n:
                    raise RuntimeError("the path runs in a circle")
            if not self.is_worth_it(path):
                break
            self.push(path, amount := min(wanted - sent, self.bottleneck(path)))
            sent += amount
        return sent

    @classmethod
    def meet(cls, supplies, arcs):
        """A flow on each arc, or None; through a super source and a super sink."""
        n = len(supplies)
        ends = [(n, v, b, 0) if b > 0 else (v, n + 1, -b, 0) for v, b in enumerate(supplies) if b]
        solver = cls(n + 2, [*arcs, *ends])
        if not cls.is_met(solver.run(n, n + 1), sum(b for b in supplies if b > 0)):
            return None
        return [edge.twin.room for edge in solver.edges[: len(arcs)]]

    @staticmethod
    def is_met(sent, wanted):
        return sent == wanted

    @classmethod
    def graph(cls, graph):
        index = {node: number for number, node in enumerate(graph)}
        supplies = [-demand for _, demand in graph.nodes(data="demand")]
        edges = graph.edges(data=True)
        arcs = [(index[u], index[v], data["capacity"], data["weight"]) for u, v, data in edges]
        flows = cls.with_lower(supplies, arcs, [data.get("lower", 0) for *_, data in edges])
        if flows is None:
            return None
        answer = {node: {} for node in graph}
        for (tail, head), flow in zip(graph.edges, flows, strict=True):
            answer[tail][head] = flow
        return answer

    @classmethod
    def with_lower(cls, supplies, arcs, lowers):
        rest = []
        for (tail, head, capacity, cost), lower in zip(arcs, lowers, strict=True):
            supplies[tail] -= lower
            supplies[head] += lower
            rest.append((tail, head, cls.room_above(capacity, lower), cost))
        flows = cls.meet(supplies, rest)
        return None if flows is None else [sum(pair) for pair in zip(flows, lowers, strict=True)]

    @staticmethod
    def room_above(capacity, lower):
        return capacity - lower

    @classmethod
    def edge_list(cls, n, arcs, source, sink):
        solver = cls(n, arcs)
        return solver.run(source, sink), solver.total()

    def total(self):
        return sum(edge.twin.room * edge.cost for edge in self.edges)


class Dijkstra(Paths):
    """On reduced costs, from zero potentials: right where no cost is negative."""

    potential = None

    def search(self, source):
        self.potential = potential = self.potential or self.first_potentials(source)
        distance, parent, heap = {}, {}, [(0, 0, source, None)]
        while heap:
            length, _, node, via = heapq.heappop(heap)
            if node not in distance:
                distance[node], parent[node] = length, via
                for edge in self.usable(node):
                    reduced = edge.cost + potential[node] - potential[edge.head]
                    order = len(distance) * 1000 + self.out[node].index(edge)
                    heapq.heappush(heap, (length + reduced, order, edge.head, edge))
        self.update(distance)
        return parent

    def first_potentials(self, source):
        return [0] * self.n

    def update(self, distance):
        for node in range(self.n):
            self.potential[node] += distance.get(node, max(distance.values()))


class Saturating(Dijkstra):
    """Fills every arc of negative cost first: right in every family, with networkx's signature."""

    @classmethod
    def meet(cls, supplies, arcs):
        turned = []
        for tail, head, capacity, cost in arcs:
            if cost < 0:
                supplies[tail] -= capacity
                supplies[head] += capacity
                tail, head = head, tail
            turned.append((tail, head, capacity, abs(cost)))
        if (flows := super().meet(supplies, turned)) is None:
            return None
        return [arc[2] - f if arc[3] < 0 else f for arc, f in zip(arcs, flows, strict=True)]


class Cancelling(Paths):
    """Any maximum flow, then Klein's cycle cancelling: right in every family."""

    def search(self, source):
        parent, queue = {source: None}, [source]
        for node in queue:
            for edge in self.usable(node):
                if edge.head not in parent:
                    parent[edge.head] = edge
                    queue.append(edge.head)
        return parent

    def starts(self, source):
        return range(self.n)

    def most_cycles(self):
        return 10**9

    def run(self, source, sink, wanted=math.inf):
        sent = super().run(source, sink, wanted)
        for _ in range(self.most_cycles()):
            distance, parent = dict.fromkeys(self.starts(source), 0), {}
            for _ in range(self.n + 1):
                last = None
                for edge in [edge for node in distance for edge in self.usable(node)]:
                    if distance[edge.tail] + edge.cost < distance.get(edge.head, math.inf):
                        distance[last := edge.head] = distance[edge.tail] + edge.cost
                        parent[last] = edge
            if last is None:
                break
            for _ in range(self.n):
                last = parent[last].tail
            cycle = [parent[last]]
            while cycle[-1].tail != last:
                cycle.append(parent[cycle[-1].tail])
            self.push(cycle, self.bottleneck(cycle))
        return sent


class OneAtATime(Paths):
    """Slow, but right wherever `Paths` is."""

    def bottleneck(self, path):
        return 1


class NoReverseArcs(Paths):
    def usable(self, node):
        return [edge for edge in super().usable(node) if edge.is_forward]


class BottleneckFromTheEnds(Paths):
    def bottleneck(self, path):
        return min(path[0].room, path[-1].room)


class BottleneckOfForwardArcs(Paths):
    def bottleneck(self, path):
        return min(edge.room for edge in path if edge.is_forward)


class FreeReverseArcs(Paths):
    def add(self, *arc):
        edge = super().add(*arc)
        edge.twin.cost = 0
        return edge


class ReverseCostNotNegated(Paths):
    def add(self, *arc):
        edge = super().add(*arc)
        edge.twin.cost = edge.cost
        return edge


class OneCostForEachPair(Paths):
    """A matrix of costs, in which an arc's reverse overwrites the arc that runs the other way."""

    def add(self, tail, head, capacity, cost):
        for edge in self.out[head]:
            if edge.head == tail and edge.is_forward:
                edge.cost, edge.twin.cost = -cost, cost
        return super().add(tail, head, capacity, cost)


class LastParallelArcWins(Paths):
    def add(self, tail, head, capacity, cost):
        for edge in self.out[tail]:
            if edge.head == head and edge.is_forward:
                edge.room = 0
        return super().add(tail, head, capacity, cost)


class ZeroCapacityIsUnlimited(Paths):
    def add(self, tail, head, capacity, cost):
        return super().add(tail, head, capacity or 10**6, cost)


class ZeroCostIsNoArc(Paths):
    def add(self, tail, head, capacity, cost):
        is_inner = max(tail, head) < self.n - 2
        return super().add(tail, head, 0 if is_inner and not cost else capacity, cost)


class BillionIsInfinite(Paths):
    infinity = 10**9


class CostWrapsAt32Bits(Paths):
    def total(self):
        return (super().total() + 2**31) % 2**32 - 2**31


class SinglePrecision(Paths):
    def add(self, tail, head, capacity, cost):
        return super().add(tail, head, capacity, struct.unpack("f", struct.pack("f", cost))[0])


class TwoRoundsOfBellmanFord(Paths):
    def rounds(self):
        return 2


class RelaxesOnTies(Paths):
    """``<=`` for ``<``, which lets the parents close a cycle of cost zero."""

    def search(self, source):
        distance, parent = {source: 0}, {}
        for _ in range(self.n):
            for edge in [edge for node in distance for edge in self.usable(node)]:
                if distance[edge.tail] + edge.cost <= distance.get(edge.head, math.inf):
                    distance[edge.head], parent[edge.head] = distance[edge.tail] + edge.cost, edge
        return parent


class NeverSaysInfeasible(Paths):
    @staticmethod
    def is_met(sent, wanted):
        return True


class StopsAtADearPath(Paths):
    def is_worth_it(self, path):
        return sum(edge.cost for edge in path) <= 0


class CostForgetsTheAmount(Paths):
    spent = 0

    def push(self, path, amount):
        super().push(path, amount)
        self.spent += sum(edge.cost for edge in path)

    def total(self):
        return self.spent


class NoPotentials(Dijkstra):
    def update(self, distance):
        pass


class CorrectsSettledNodes(Paths):
    """With no potentials. It lowers the label of a settled node, but does not go on from it."""

    last = None

    def search(self, source):
        distance, parent, settled = {source: 0}, {}, set()
        while self.last not in settled and (waiting := distance.keys() - settled):
            settled.add(node := min(waiting, key=distance.get))
            for edge in self.usable(node):
                if distance[node] + edge.cost < distance.get(edge.head, math.inf):
                    distance[edge.head], parent[edge.head] = distance[node] + edge.cost, edge
        return parent


class StopsAtTheSink(CorrectsSettledNodes):
    def run(self, source, sink, wanted=math.inf):
        self.last = sink
        return super().run(source, sink, wanted)


class IgnoresCosts(Cancelling):
    def most_cycles(self):
        return 0


class Modulo256(Paths):
    def add(self, tail, head, capacity, cost):
        return super().add(tail, head, capacity % 256, cost)


class PotentialsReplaced(Dijkstra):
    """``=`` for ``+=``."""

    def update(self, distance):
        for node, length in distance.items():
            self.potential[node] = length


class SupplyBySupply(Paths):
    """A shortest path from any supply to any demand keeps the flow cheapest, so this is right."""

    @classmethod
    def meet(cls, supplies, arcs):
        solver = cls(len(supplies), arcs)
        for source in range(solver.n):
            for sink in range(solver.n):
                if supplies[source] > 0 > supplies[sink]:
                    sent = solver.run(source, sink, min(supplies[source], -supplies[sink]))
                    supplies[source] -= sent
                    supplies[sink] += sent
        return None if any(supplies) else [edge.twin.room for edge in solver.edges]


class StalePotentials(SupplyBySupply, Dijkstra):
    """Leaves the potential of a node alone when this supply does not reach it."""

    def update(self, distance):
        for node, length in distance.items():
            self.potential[node] += length


class FirstSupplyOnly(Paths):
    @classmethod
    def meet(cls, supplies, arcs):
        solver, most = cls(len(supplies), arcs), max(supplies)
        sent = solver.run(supplies.index(most), supplies.index(min(supplies)), most)
        return [edge.twin.room for edge in solver.edges] if sent == most else None


class NodesTakenAsSorted(Dijkstra):
    """The one pass for the first potentials goes by number, not in topological order."""

    def first_potentials(self, source):
        potential = [0] * self.n
        for edge in [edge for node in range(self.n) for edge in self.usable(node)]:
            potential[edge.head] = min(potential[edge.head], potential[edge.tail] + edge.cost)
        return potential


class CyclesNearTheSourceOnly(Cancelling):
    def starts(self, source):
        return [source]


class CancelsThreeCycles(Cancelling):
    def most_cycles(self):
        return 3


class NothingToSendNothingToDo(Cancelling):
    """With no supply, a negative cycle should still be filled."""

    @classmethod
    def meet(cls, supplies, arcs):
        return super().meet(supplies, arcs) if any(supplies) else [0] * len(arcs)


class LowerBoundKeepsItsRoom(Cancelling):
    @staticmethod
    def room_above(capacity, lower):
        return capacity


class LowerBoundNotAddedBack(Cancelling):
    @classmethod
    def with_lower(cls, supplies, arcs, lowers):
        flows = super().with_lower(supplies, arcs, lowers)
        return flows and [flow - lower for flow, lower in zip(flows, lowers, strict=True)]


# Each with the narrowest family that shows its mistake, and the first idea that is to, if one must.
WRONG = [
    ("NoReverseArcs.graph", "flow-nonnegative", "undo"),
    ("NoReverseArcs.edge_list", "flow-nonnegative", "undo"),
    ("NoReverseArcs.graph", "flow-dag", "undo"),
    ("BottleneckFromTheEnds.graph", "flow-nonnegative", "basics"),
    ("BottleneckFromTheEnds.edge_list", "flow-nonnegative", "basics"),
    ("BottleneckOfForwardArcs.graph", "flow-nonnegative", "undo"),
    ("BottleneckOfForwardArcs.edge_list", "flow-nonnegative", "undo"),
    ("FreeReverseArcs.graph", "flow-nonnegative", "undo"),
    ("FreeReverseArcs.edge_list", "flow-nonnegative", "undo"),
    ("ReverseCostNotNegated.graph", "flow-nonnegative", "undo"),
    ("OneCostForEachPair.graph", "flow-nonnegative", "degenerate"),
    ("LastParallelArcWins.edge_list", "flow-nonnegative", "degenerate"),
    ("ZeroCapacityIsUnlimited.graph", "flow-nonnegative", "degenerate"),
    ("ZeroCostIsNoArc.graph", "flow-nonnegative", "degenerate"),
    ("BillionIsInfinite.graph", "flow-nonnegative", "extremes"),
    ("CostWrapsAt32Bits.edge_list", "flow-nonnegative", "extremes"),
    ("SinglePrecision.graph", "flow-nonnegative", "extremes"),
    ("TwoRoundsOfBellmanFord.edge_list", "flow-nonnegative", "basics"),
    ("RelaxesOnTies.graph", "flow-nonnegative", None),
    ("NeverSaysInfeasible.graph", "flow-nonnegative", "degenerate"),
    ("StopsAtADearPath.edge_list", "flow-dag", "basics"),
    ("CostForgetsTheAmount.edge_list", "flow-nonnegative", "basics"),
    ("NoPotentials.graph", "flow-nonnegative", "negative-residual"),
    ("NoPotentials.edge_list", "flow-nonnegative", "negative-residual"),
    ("CorrectsSettledNodes.edge_list", "flow-nonnegative", "negative-residual"),
    ("CorrectsSettledNodes.graph", "flow-nonnegative", "negative-residual"),
    ("StopsAtTheSink.edge_list", "flow-nonnegative", "negative-residual"),
    ("IgnoresCosts.edge_list", "flow-nonnegative", "basics"),
    ("Modulo256.graph", "flow-nonnegative", "extremes"),
    ("Modulo256.edge_list", "flow-dag", "extremes"),
    ("PotentialsReplaced.graph", "flow-nonnegative", "negative-residual"),
    ("PotentialsReplaced.edge_list", "flow-nonnegative", "negative-residual"),
    ("StalePotentials.graph", "flow-nonnegative", None),
    ("FirstSupplyOnly.graph", "flow-nonnegative", "basics"),
    ("Dijkstra.graph", "flow-dag", "negative-residual"),
    ("Dijkstra.edge_list", "flow-dag", "negative-residual"),
    ("NodesTakenAsSorted.graph", "flow-dag", None),
    ("Paths.graph", "flow", "negative-residual"),
    ("Paths.edge_list", "flow", "negative-residual"),
    ("CyclesNearTheSourceOnly.edge_list", "flow", None),
    ("NothingToSendNothingToDo.graph", "flow", "negative-residual"),
    ("CancelsThreeCycles.graph", "flow", None),
    ("LowerBoundKeepsItsRoom.graph", "flow-lower", "basics"),
    ("LowerBoundNotAddedBack.graph", "flow-lower", "basics"),
]
RIGHT = [
    ("Dijkstra.graph", "flow-nonnegative"),
    ("Dijkstra.edge_list", "flow-nonnegative"),
    ("OneAtATime.edge_list", "flow-nonnegative"),
    ("SupplyBySupply.graph", "flow-nonnegative"),
    ("Paths.graph", "flow-dag"),
    ("Paths.edge_list", "flow-dag"),
    ("Cancelling.edge_list", "flow"),
    ("Cancelling.graph", "flow-lower"),
    ("Saturating.graph", "flow"),
    ("Saturating.graph", "flow-lower"),
]
