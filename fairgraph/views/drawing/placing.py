"""Where the nodes of a small network go: supplies on the left, and few crossings.

Nodes are numbered from 0. A place is a complex number, whose real part runs to the right and whose
imaginary part runs down. Neighbouring places are about 1 apart.
"""

import math
import random
from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown

Array: TypeAlias = NDArray[Any]
Ends: TypeAlias = Sequence[tuple[int, int]]
# Where a user wants each node: x and y, with y upward.
Positions: TypeAlias = Mapping[Hashable, Sequence[float]]

_MOST_COLUMNS = 5


def place(signs: Sequence[int], ends: Ends) -> Array:
    """A place for each node. Its sign is 1 for a supply, −1 for a demand, and otherwise 0."""
    if not signs:
        return np.zeros(0, complex)
    ends = [(tail, head) for tail, head in ends if tail != head]
    levels = _levels(signs, ends)
    if levels is not None:
        return _in_columns(levels, ends)
    return _on_a_grid(np.array(signs), ends)


def given_places(nodes: list[Hashable], positions: Positions) -> Array:
    """The user's positions, scaled so that the two nearest nodes are 1 apart."""
    for node in positions:
        if node not in nodes:
            raise InputError(f"a place is given for {shown(node)}, which is no node")
    places = np.zeros(len(nodes), complex)
    for number, node in enumerate(nodes):
        if node not in positions:
            raise InputError(f"node {node} has no place; give one for every node, or for none")
        try:
            x, y = positions[node]
            places[number] = complex(float(x), -float(y))
        except (TypeError, ValueError, OverflowError):
            places[number] = np.nan
        if not np.isfinite(places[number]):
            raise InputError(f"the place of node {node} is not two numbers, x and y")
    if len(nodes) < 2:
        return places
    apart = np.abs(places[:, None] - places)
    widest = apart.max()
    np.fill_diagonal(apart, np.inf)
    if apart.min() <= widest / 100:
        one, other = divmod(int(apart.argmin()), len(nodes))
        raise InputError(f"nodes {nodes[one]} and {nodes[other]} are placed on top of each other")
    scaled: Array = (places - places[0]) / apart.min()
    return scaled


def crossings(places: Array, ends: Ends) -> int:
    """How many pairs of straight arcs cross."""
    tails, heads = np.array(ends, dtype=int).reshape(-1, 2).T
    return _crossings(_seen_from_arcs(places, tails, heads), tails, heads)


def _seen_from_arcs(places: Array, tails: Array, heads: Array) -> Array:
    """A row for each arc, with every node's place in the frame where that arc runs from 0 to 1."""
    seen: Array = (places - places[tails, None]) / (places[heads] - places[tails])[:, None]
    return seen


def _crossings(seen: Array, tails: Array, heads: Array) -> int:
    """Two arcs cross if each has the other's ends on opposite sides."""
    straddles = seen.imag[:, tails] * seen.imag[:, heads] < -1e-9
    return int(np.count_nonzero(straddles & straddles.T)) // 2


def _levels(signs: Sequence[int], ends: Ends) -> list[int] | None:
    """A column for each node such that every arc goes one column to the right, if there is one.

    A bipartite network has two such columns, or four with a source and a sink.
    """
    graph = nx.DiGraph(ends)
    level: dict[int, int] = {}
    for component in nx.weakly_connected_components(graph):
        root = min(component)
        relative = {root: 0}
        for near, far in nx.bfs_edges(graph.to_undirected(as_view=True), root):
            relative[far] = relative[near] + (1 if graph.has_edge(near, far) else -1)
        leftmost = min(relative.values())
        level |= {node: column - leftmost for node, column in relative.items()}
    last = max(level.values(), default=0)
    if not 0 < last < _MOST_COLUMNS or any(level[head] != level[tail] + 1 for tail, head in ends):
        return None
    return [level.get(node, last if sign < 0 else 0) for node, sign in enumerate(signs)]


def _in_columns(levels: list[int], ends: Ends) -> Array:
    """Keep each column in the nodes' own order, but swap two wherever that saves a crossing."""
    places = np.zeros(len(levels), complex)
    columns = [np.flatnonzero(np.array(levels) == level) for level in range(max(levels) + 1)]
    for level, nodes in enumerate(columns):
        places[nodes] = level + 1j * (np.arange(len(nodes)) - (len(nodes) - 1) / 2)
    pairs = [list(pair) for nodes in columns for pair in combinations(nodes, 2)]
    fewest, improved = crossings(places, ends), True
    while improved:
        improved = False
        for pair in pairs:
            swapped = places.copy()
            swapped[pair] = places[pair[::-1]]
            if (count := crossings(swapped, ends)) < fewest:
                places, fewest, improved = swapped, count, True
    return places


def _on_a_grid(signs: Array, ends: Ends) -> Array:
    """Give each node a cell of a grid, by simulated annealing on `_mess`."""
    count, rng = len(signs), random.Random(0)
    rows = 3 if count <= 8 else 4 if count <= 14 else 5
    columns = max(3, math.ceil(1.9 * count / rows))
    pairs = sorted({(min(pair), max(pair)) for pair in ends})
    tails, heads = np.array(pairs, dtype=int).reshape(-1, 2).T

    # The first `count` cells are those of the nodes, and the others are free.
    cells = np.array([complex(x, y) for x in range(columns) for y in range(rows)])
    best = cells[:count].copy()
    now = least = _mess(best, signs, tails, heads)
    rounds = min(40 * count**2, 9000)
    for done in range(rounds):
        swap = [rng.randrange(count), rng.randrange(len(cells))]
        cells[swap] = cells[swap[::-1]]
        new = _mess(cells[:count], signs, tails, heads)
        temperature = 3 * (1.02 - done / rounds)
        if new > now + temperature * rng.expovariate(1):
            cells[swap] = cells[swap[::-1]]
            continue
        now = new
        if now < least:
            best, least = cells[:count].copy(), now

    # Columns and rows that stayed empty are closed up, unless that makes a mess.
    x, y = (np.unique(part, return_inverse=True)[1] for part in (best.real, best.imag))
    closed: Array = x + 1j * y
    return closed if _mess(closed, signs, tails, heads) <= least + 4 else best


def _mess(places: Array, signs: Array, tails: Array, heads: Array) -> float:
    """A penalty for arcs through nodes, crossings, long arcs, and flow that runs to the left."""
    along = places[heads] - places[tails]
    seen = _seen_from_arcs(places, tails, heads)
    is_near = np.abs(seen.imag * np.abs(along)[:, None]) < 0.33
    is_between = (seen.real > 0.01) & (seen.real < 0.99)
    through_nodes = np.count_nonzero(is_near & is_between)
    lengths = ((np.abs(along.real) - 0.5) ** 2 + 0.6 * along.imag**2).sum()
    should_be_left = signs[:, None] > signs
    out_of_order = np.count_nonzero(should_be_left & (places.real[:, None] >= places.real))
    return float(
        6 * through_nodes + 4 * _crossings(seen, tails, heads) + lengths / 2 + 3 * out_of_order
    )
