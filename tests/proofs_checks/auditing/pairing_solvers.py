"""Matching and assignment solvers for the audit to judge: right ones, and each with one mistake.

A name that ends in ``_list`` takes plain lists, and one that ends in ``_graph`` is called as
networkx's or scipy's function is.
"""

import math
import struct
from itertools import combinations, permutations


class Kuhn:
    """One augmenting path from each left vertex."""

    deepest = math.inf

    def __init__(self, left, right, edges):
        self.left, self.right, self.mate = left, right, {}
        self.neighbours = [[v for u, v in edges if u == node] for node in range(left)]
        self.run()

    def augment(self, node, depth=0):
        for other in self.neighbours[node]:
            if other not in self.seen:
                self.seen.add(other)
                is_free = other not in self.mate
                if is_free or (depth < self.deepest and self.augment(self.mate[other], depth + 1)):
                    self.mate[other] = node
                    return True
        return False

    def starts(self):
        return range(self.left)

    def run(self):
        for node in self.starts():
            self.seen = set()
            self.augment(node)

    @classmethod
    def pairs_list(cls, left, right, edges):
        return [(node, other) for other, node in cls(left, right, edges).mate.items()]

    @classmethod
    def size_list(cls, left, right, edges):
        return len(cls(left, right, edges).mate)

    @classmethod
    def pairs_graph(cls, graph, top_nodes):
        left = len(top_nodes)
        edges = [(node, other - left) for node in top_nodes for other in graph[node]]
        return {
            node: left + other for node, other in cls.pairs_list(left, len(graph) - left, edges)
        }


class FirstFit(Kuhn):
    deepest = 0


class OneExchange(Kuhn):
    deepest = 1


class ThreeExchanges(Kuhn):
    deepest = 3


class SeenIsNeverCleared(Kuhn):
    def run(self):
        self.seen = set()
        for node in self.starts():
            self.augment(node)


class SidesTakenAsEqual(Kuhn):
    def starts(self):
        return range(min(self.left, self.right))


class StopsAtTheFirstFailure(Kuhn):
    def run(self):
        for node in self.starts():
            self.seen = set()
            if not self.augment(node):
                break


class LeastDegreeFirst(Kuhn):
    """The left vertex with the fewest free neighbours takes the least wanted of them."""

    def choose(self, edges):
        lefts, rights = zip(*edges, strict=True)
        return min(edges, key=lambda edge: (lefts.count(edge[0]), rights.count(edge[1])))

    def run(self):
        edges = [(node, other) for node in range(self.left) for other in self.neighbours[node]]
        while edges:
            node, other = self.choose(edges)
            self.mate[other] = node
            edges = [edge for edge in edges if edge[0] != node and edge[1] != other]


class LeastDegreeOfEitherSide(LeastDegreeFirst):
    def choose(self, edges):
        lefts, rights = zip(*edges, strict=True)
        return min(edges, key=lambda edge: sorted([lefts.count(edge[0]), rights.count(edge[1])]))


def busy_vertices_list(left, right, edges):
    return min(len({edge[side] for edge in edges}) for side in (0, 1))


def subsets_list(left, right, edges):
    """Right: the sets of right vertices that the first left vertices can take."""
    taken = {0}
    for node in range(left):
        taken |= {used | 1 << v for used in taken for u, v in edges if u == node}
    return max(used.bit_count() for used in taken)


class Hungarian:
    """Shortest augmenting paths with a price on each row and column."""

    infinity = math.inf

    @classmethod
    def entry(cls, cost):
        return cost

    @classmethod
    def columns_list(cls, rows):
        rows = [list(map(cls.entry, row)) for row in rows]
        columns = range(len(rows[0]))
        row_price, column_price, owner = [0] * len(rows), [0] * len(columns), {}
        for start in range(len(rows)):
            slack, before = dict.fromkeys(columns, cls.infinity), {}
            tree, row, column = [], start, None
            while row is not None:
                for other in slack:
                    reduced = rows[row][other] - row_price[row] - column_price[other]
                    if reduced < slack[other]:
                        slack[other], before[other] = reduced, column
                column = min(slack, key=slack.get)
                step = slack.pop(column)
                row_price[start] += step
                for reached in tree:
                    cls.reprice(row_price, column_price, owner[reached], reached, step)
                slack = {other: value - step for other, value in slack.items()}
                tree.append(column)
                row = owner.get(column)
            while column is not None:
                owner[column] = owner.get(before[column], start)
                column = before[column]
        return sorted(owner, key=owner.get)

    @staticmethod
    def reprice(row_price, column_price, row, column, step):
        row_price[row] += step
        column_price[column] -= step

    @classmethod
    def indices_graph(cls, matrix):
        if len(matrix) > len(matrix[0]):
            return cls.indices_graph(matrix.T)[::-1]
        return range(len(matrix)), cls.columns_list(matrix.tolist())


class EveryOrder(Hungarian):
    @classmethod
    def columns_list(cls, rows):
        orders = permutations(range(len(rows[0])), len(rows))
        return min(orders, key=lambda order: sum(map(list.__getitem__, rows, order)))


class Dearest(Hungarian):
    @classmethod
    def entry(cls, cost):
        return -cost


class RowByRow(Hungarian):
    @classmethod
    def columns_list(cls, rows):
        taken = []
        for row in rows:
            taken.append(min(set(range(len(row))).difference(taken), key=row.__getitem__))
        return taken


class CheapestEntryFirst(Hungarian):
    @classmethod
    def columns_list(cls, rows):
        taken = {}
        for _, i, j in sorted((x, i, j) for i, row in enumerate(rows) for j, x in enumerate(row)):
            if i not in taken and j not in taken.values():
                taken[i] = j
        return [taken[i] for i in range(len(rows))]


class SwapsUntilNoneHelps(CheapestEntryFirst):
    @classmethod
    def columns_list(cls, rows):
        taken = super().columns_list(rows)
        for _ in rows * len(rows):
            for i, k in combinations(range(len(rows)), 2):
                if rows[i][taken[k]] + rows[k][taken[i]] < rows[i][taken[i]] + rows[k][taken[k]]:
                    taken[i], taken[k] = taken[k], taken[i]
        return taken


class ColumnsNotRepriced(Hungarian):
    @staticmethod
    def reprice(row_price, column_price, row, column, step):
        row_price[row] += step


class SquareOnly(Hungarian):
    @classmethod
    def columns_list(cls, rows):
        return super().columns_list([row[: len(rows)] for row in rows])


class NotTurnedBack(Hungarian):
    """A tall matrix is transposed, and the answer is not."""

    @classmethod
    def indices_graph(cls, matrix):
        return super().indices_graph(matrix.T if len(matrix) > len(matrix[0]) else matrix)


class NegativeIsZero(Hungarian):
    @classmethod
    def entry(cls, cost):
        return max(0, cost)


class ZeroIsForbidden(Hungarian):
    @classmethod
    def entry(cls, cost):
        return cost or 10**15


class BillionIsInfinite(Hungarian):
    infinity = 10**9


class EntriesIn32Bits(Hungarian):
    @classmethod
    def entry(cls, cost):
        return (cost + 2**31) % 2**32 - 2**31


class SinglePrecision(Hungarian):
    @classmethod
    def entry(cls, cost):
        return struct.unpack("f", struct.pack("f", cost))[0]


# Each with its family, and the first idea that is to show its mistake, if one must.
WRONG = [
    ("busy_vertices_list", "matching", "basics"),
    ("StopsAtTheFirstFailure.size_list", "matching", "basics"),
    ("SeenIsNeverCleared.size_list", "matching", None),
    ("FirstFit.pairs_graph", "matching", "undo"),
    ("OneExchange.pairs_list", "matching", "undo"),
    ("ThreeExchanges.size_list", "matching", None),
    ("LeastDegreeFirst.pairs_list", "matching", "undo"),
    ("LeastDegreeOfEitherSide.pairs_graph", "matching", "undo"),
    ("SidesTakenAsEqual.size_list", "matching", "degenerate"),
    ("Dearest.columns_list", "assignment", "basics"),
    ("RowByRow.columns_list", "assignment", "undo"),
    ("CheapestEntryFirst.indices_graph", "assignment", "undo"),
    ("SwapsUntilNoneHelps.columns_list", "assignment", "undo"),
    ("ColumnsNotRepriced.columns_list", "assignment", "undo"),
    ("SquareOnly.columns_list", "assignment", "rectangular"),
    ("NotTurnedBack.indices_graph", "assignment", "rectangular"),
    ("NegativeIsZero.columns_list", "assignment", "degenerate"),
    ("ZeroIsForbidden.indices_graph", "assignment", "degenerate"),
    ("BillionIsInfinite.columns_list", "assignment", "extremes"),
    ("EntriesIn32Bits.columns_list", "assignment", "extremes"),
    ("SinglePrecision.indices_graph", "assignment", "extremes"),
]
RIGHT = [
    ("Kuhn.pairs_graph", "matching"),
    ("Kuhn.pairs_list", "matching"),
    ("subsets_list", "matching"),
    ("Hungarian.columns_list", "assignment"),
    ("Hungarian.indices_graph", "assignment"),
    ("EveryOrder.columns_list", "assignment"),
]
