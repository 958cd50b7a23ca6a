"""First potentials: a number per node with cost + potential[tail] ≥ potential[head] on every arc.

Both functions find the cheapest path that ends at each node, starting anywhere.
"""

from collections.abc import Sequence
from typing import TypeAlias

Arc: TypeAlias = tuple[int, int, int]  # tail, head, cost


class NegativeCycle(Exception):
    """No potentials exist. `nodes` are the cycle's, in the direction of its arcs."""

    def __init__(self, nodes: list[int]) -> None:
        super().__init__(nodes)
        self.nodes = nodes


def in_topological_order(order: Sequence[int], arcs: Sequence[Arc]) -> list[int]:
    """Potentials for an acyclic network, in one pass."""
    leaving: list[list[Arc]] = [[] for _ in order]
    for arc in arcs:
        leaving[arc[0]].append(arc)
    potential = [0] * len(order)
    for node in order:
        # Every arc into this node has been seen, so its potential is final.
        for _, head, cost in leaving[node]:
            potential[head] = min(potential[head], potential[node] + cost)
    return potential


def bellman_ford(nodes: int, arcs: Sequence[Arc]) -> list[int]:
    """Potentials for any network, in O(nodes · arcs). Raises `NegativeCycle` if there are none."""
    potential = [0] * nodes
    parent: dict[int, int] = {}
    improved = True
    while improved:
        improved = False
        for tail, head, cost in arcs:
            if potential[tail] + cost < potential[head]:
                potential[head], parent[head], improved = potential[tail] + cost, tail, True
        # A cycle of parents is negative, and one appears if the potentials never settle.
        if cycle := _cycle_of(parent):
            raise NegativeCycle(cycle)
    return potential


def _cycle_of(parent: dict[int, int]) -> list[int]:
    reached_from: dict[int, int] = {}
    for start in parent:
        node, walk = start, []
        while node in parent and node not in reached_from:
            reached_from[node] = start
            walk.append(node)
            node = parent[node]
        if walk and reached_from.get(node) == start:
            return walk[walk.index(node) :][::-1]
    return []
