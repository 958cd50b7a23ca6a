"""The two graph searches that successive shortest paths needs, by networkx."""

from collections.abc import Sequence

import networkx as nx

from fairgraph.flow.potentials import Arc


class NetworkxSearch:
    """Works on Python integers throughout, so it is exact at any size."""

    def __init__(self, nodes: int, ends: Sequence[tuple[int, int]]) -> None:
        self._nodes = nodes
        self._graph = nx.empty_graph(nodes, create_using=nx.DiGraph)
        self._graph.add_edges_from(dict.fromkeys(ends))

    def topological_order(self, arcs: Sequence[Arc]) -> list[int] | None:
        graph = nx.empty_graph(self._nodes, create_using=nx.DiGraph)
        graph.add_weighted_edges_from(arcs)
        try:
            return list(nx.topological_sort(graph))
        except nx.NetworkXUnfeasible:
            return None

    def dijkstra(self, arcs: Sequence[Arc], source: int) -> tuple[dict[int, int], dict[int, int]]:
        length = {(tail, head): cost for tail, head, cost in arcs}
        # The graph holds every pair that can ever have an arc; a length of None hides one.
        parents, distance = nx.dijkstra_predecessor_and_distance(
            self._graph, source, weight=lambda tail, head, _: length.get((tail, head))
        )
        return distance, {node: found[0] for node, found in parents.items() if node != source}
