"""Solvers with mistakes that were reported in public code, each written anew from its report.

They were written after the builders of cases, so that they test what those were not built around.
A docstring names the report by its repository and number on GitHub. Where a report gives only a
symptom, the solver has that symptom on the kind of input that the report describes.
"""

import math
from fractions import Fraction
from itertools import permutations

from tests.proofs_checks.auditing.cut_solvers import Augmenting, Dinic, PushRelabel
from tests.proofs_checks.auditing.flow_solvers import Cancelling, Paths, Saturating
from tests.proofs_checks.auditing.pairing_solvers import Hungarian, Kuhn


class StaleBottleneck(Dinic):
    """DennisOSRM/toolbox-rs 546: the search goes on with a bottleneck from before a push."""

    def phase(self):
        level, sent = self.levels(), 0
        stack, seen = [(self.source, math.inf, [])], {self.source}
        while stack:
            node, width, path = stack.pop()
            for edge in self.usable(node):
                head, narrowest = self.head[edge], min(width, self.room[edge])
                if level.get(head) != level[node] + 1 or head in seen:
                    continue
                if head != self.sink:
                    seen.add(head)
                    stack.append((head, narrowest, [*path, edge]))
                elif all(self.room[step] > 0 for step in path):
                    for step in [*path, edge]:
                        self.push(step, narrowest)
                    sent += narrowest
        return sent


class SinkIsNotSpecial(PushRelabel):
    """cp-algorithms/cp-algorithms 542: the code never uses the sink, and takes the last node."""

    def run(self):
        self.sink = max(set(range(self.n)) - {self.source})
        return super().run()


class SideHasANodeTwice(Augmenting):
    """JuliaGraphs/LightGraphsFlows.jl 33: a node that is waiting in the queue is added again."""

    def side(self):
        side, queue = [], [self.source]
        for node in queue:
            side.append(node)
            heads = dict.fromkeys(self.head[edge] for edge in self.usable(node))
            queue += [head for head in heads if head not in side]
        return side


class PathsShareAVertex(Kuhn):
    """justcoding121/advanced-algorithms 34: the paths of one phase may end at one free vertex."""

    @classmethod
    def pairs_list(cls, left, right, edges):
        first = dict(reversed(edges))
        is_complete = len(edges) == left * right
        return list(first.items()) if is_complete else super().pairs_list(left, right, edges)


class ReducesTheLongerSide(Hungarian):
    """vivet/HungarianAlgorithm 24: each row of a tall matrix has its least entry taken off."""

    @classmethod
    def indices_graph(cls, matrix):
        return super().indices_graph(matrix - matrix.min(axis=1, keepdims=True))


class AuctionStopsEarly(Hungarian):
    """EvanOman/AuctionAlgorithmCPP 2: the scaling of ε ends a phase before it is below 1/n."""

    @classmethod
    def columns_list(cls, rows):
        size = len(rows[0])
        square = [*rows, *[[0] * size] * (size - len(rows))]
        price, step = [0] * size, Fraction(max(abs(entry) for row in rows for entry in row) + 1)
        while True:
            owner, waiting = {}, list(range(size))
            while waiting:
                row = waiting.pop()
                offers = sorted((square[row][j] + price[j], j) for j in range(size))
                (best, column), second = offers[0], offers[min(1, size - 1)][0]
                price[column] += second - best + step
                if column in owner:
                    waiting.append(owner[column])
                owner[column] = row
            step /= 4
            if step < Fraction(1, size):
                return sorted(owner, key=owner.get)[: len(rows)]


class PicksZerosGreedily(Hungarian):
    """tdedecko/hungarian-algorithm 2: right prices, but the zeros are picked with no way back."""

    @classmethod
    def columns_list(cls, rows):
        best, size = super().columns_list(rows), len(rows)
        if size < len(rows[0]):
            return best
        price = [0] * size
        for _ in rows:
            for i, j in permutations(range(size), 2):
                swap = rows[i][best[j]] - rows[i][best[i]]
                price[best[j]] = min(price[best[j]], price[best[i]] + swap)
        zeros = {
            i: {j for j in range(size) if row[j] - price[j] == row[best[i]] - price[best[i]]}
            for i, row in enumerate(rows)
        }
        taken = {}
        while zeros:
            row = min(zeros, key=lambda i: len(zeros[i]))
            taken[row] = min(zeros.pop(row))
            zeros = {i: columns - {taken[row]} for i, columns in zeros.items()}
        return [taken[i] for i in range(size)]


class NegativePathIsNoPath(Paths):
    """stjepang/snippets 2: the code assumes that no path to the sink has a negative cost."""

    def is_worth_it(self, path):
        return sum(edge.cost for edge in path) >= 0


class CostsLookedUpByEnds(Paths):
    """code-shoily/yog_ex 30: going back along an arc costs what a map of the given arcs says."""

    def __init__(self, n, arcs):
        super().__init__(n, arcs)
        costs = {(tail, head): cost for tail, head, _, cost in arcs}
        for edge in self.edges:
            edge.twin.cost = costs.get((edge.head, edge.tail), 0)


class BigMOverflows(Paths):
    """scipy/scipy 14540: a path that costs 2³¹ or more is dearer than the artificial arcs."""

    def is_worth_it(self, path):
        return sum(edge.cost for edge in path) < 2**31


class MissesCyclesOfTwoArcs(Cancelling):
    """networkx/networkx 749: two opposite arcs of negative cost are never filled."""

    @classmethod
    def meet(cls, supplies, arcs):
        costs = {(tail, head): cost for tail, head, _, cost in arcs}
        flows = super().meet(supplies, arcs)
        for index, (tail, head, _, cost) in enumerate(arcs):
            if flows and not any(supplies) and cost < 0 and costs.get((head, tail), 0) < 0:
                flows[index] = 0
        return flows


class TakesAnything(Saturating):
    """Right with every extra: exact fractions, a wide stand-in for no limit, and a sum checked."""

    @classmethod
    def graph(cls, graph):
        graph = graph.copy()
        for _, _, data in graph.edges(data=True):
            data.setdefault("capacity", 10**9)
            data["weight"] = Fraction(data["weight"])
        if sum(demand for _, demand in graph.nodes(data="demand")):
            return None
        return super().graph(graph)


class LeavesLoopsEmpty(TakesAnything):
    """networkx/networkx 1115: a loop of negative cost is not filled."""

    @classmethod
    def graph(cls, graph):
        graph = graph.copy()
        graph.remove_edges_from([(node, node) for node in graph])
        return super().graph(graph)


class FauxInfinityTooSmall(TakesAnything):
    """networkx/networkx 7562: "unbounded" is told by a bound that has the largest demand alone."""

    @classmethod
    def graph(cls, graph):
        capacities = sum(capacity for *_, capacity in graph.edges(data="capacity", default=0))
        weights = sum(abs(weight) for *_, weight in graph.edges(data="weight"))
        demands = (abs(demand) for _, demand in graph.nodes(data="demand"))
        faux_infinity = 3 * max(capacities, weights, *demands) or 1
        flow = super().graph(graph)
        if flow and any(2 * x >= faux_infinity for row in flow.values() for x in row.values()):
            raise RuntimeError("negative cycle with infinite capacity found")
        return flow


class TrustsFloatSums(Cancelling):
    """networkx/networkx 2076: rounding makes a cycle of cost 0 seem negative, again and again."""

    def most_cycles(self):
        return 500

    def push(self, path, amount):
        self.pushes = getattr(self, "pushes", 0) + 1
        if self.pushes >= self.most_cycles():
            raise RuntimeError("it would go on for ever")
        super().push(path, amount)


REPORTED = [
    ("StaleBottleneck.value_list", "max-flow"),
    ("SinkIsNotSpecial.value_list", "max-flow"),
    ("SideHasANodeTwice.cut_list", "min-cut"),
    ("PathsShareAVertex.pairs_list", "matching"),
    ("ReducesTheLongerSide.indices_graph", "assignment"),
    ("AuctionStopsEarly.columns_list", "assignment"),
    ("PicksZerosGreedily.columns_list", "assignment"),
    ("NegativePathIsNoPath.edge_list", "flow-dag"),
    ("CostsLookedUpByEnds.graph", "flow-nonnegative"),
    ("BigMOverflows.graph", "flow-nonnegative"),
    ("MissesCyclesOfTwoArcs.graph", "flow"),
    ("LeavesLoopsEmpty.graph", "flow", None, ("loops",)),
    ("FauxInfinityTooSmall.graph", "flow", None, ("unlimited",)),
    ("TrustsFloatSums.graph", "flow", None, ("float-costs",)),
]
WRONG = [*REPORTED, ("Saturating.graph", "flow", "unbalanced", ("unbalanced",))]
RIGHT = [
    (
        "TakesAnything.graph",
        "flow-lower",
        None,
        ("loops", "unlimited", "unbalanced", "float-costs"),
    ),
    ("Dinic.flow_graph", "max-flow", None, ("loops", "unlimited")),
    ("Augmenting.cut_list", "min-cut", None, ("loops", "unlimited")),
    ("Hungarian.indices_graph", "assignment", None, ("float-costs",)),
]
