"""The two graph searches that successive shortest paths needs, by igraph."""

from collections.abc import Sequence

import igraph
import numpy as np

from fairgraph.flow.potentials import Arc

# Lengths are shifted down to this many bits, so that no sum of them overflows a double.
_DOUBLE_RANGE_BITS = 900


class IgraphSearch:
    """igraph measures in doubles, so each of its trees is measured again and mended in integers."""

    def __init__(self, nodes: int, ends: Sequence[tuple[int, int]]) -> None:
        self._nodes = nodes

    def _graph(self, ends: Sequence[Sequence[int]]) -> igraph.Graph:
        return igraph.Graph(self._nodes, ends, directed=True)

    def topological_order(self, arcs: Sequence[Arc]) -> list[int] | None:
        graph = self._graph([arc[:2] for arc in arcs])
        # igraph's sort overlooks self-loops.
        return graph.topological_sorting() if graph.is_dag() and not any(graph.is_loop()) else None

    def dijkstra(self, arcs: Sequence[Arc], source: int) -> tuple[dict[int, int], dict[int, int]]:
        distance, parent = {source: 0}, {}
        length = {(tail, head): cost for tail, head, cost in arcs}
        for tail, head in self._tree_in_doubles(length, source) if arcs else ():
            distance[head], parent[head] = distance[tail] + length[tail, head], tail
        # Below 2**53 the first pass finds nothing. Above, it finds what rounding hid.
        improved = True
        while improved:
            improved = False
            for tail, head, cost in arcs:
                if tail in distance and (
                    head not in distance or distance[tail] + cost < distance[head]
                ):
                    distance[head], parent[head], improved = distance[tail] + cost, tail, True
        return distance, parent

    def _tree_in_doubles(
        self, length: dict[tuple[int, int], int], source: int
    ) -> list[tuple[int, int]]:
        """The arcs of a shortest-path tree, each after the one that reaches its tail."""
        shift = max(0, max(length.values()).bit_length() - _DOUBLE_RANGE_BITS)
        rounded = [float(cost >> shift) for cost in length.values()]
        ends = list(length)
        reach = np.array(self._graph(ends).distances(source, weights=rounded)[0])
        tails, heads = np.array(ends).T
        tight = np.flatnonzero(reach[tails] + rounded <= reach[heads])
        order, _, parents = self._graph([ends[arc] for arc in tight.tolist()]).bfs(source)
        return [(parents[node], node) for node in order[1:]]
