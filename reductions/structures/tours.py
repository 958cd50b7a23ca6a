"""Finding tours: cycles that pass every vertex of a graph once."""

from collections.abc import Collection, Iterator, Sequence

import networkx as nx

from reductions.structures.program import CountProgram, Row


def tours(successors: Sequence[Collection[int]]) -> Iterator[list[int]]:
    """Every tour from vertex 0, by backtracking.

    How a path can go on depends only on the vertices that it holds and on its last. So a dead end
    is remembered, and at most n·2ⁿ paths are tried in vain.
    """
    path, held, found = [0], 1, 0  # `held` has a bit for each vertex of the path
    dead_ends = set[tuple[int, int]]()
    # For each vertex of the path: its untried successors, and how many tours were found before it.
    stack = [(iter(sorted(successors[0])), found)]
    while stack:
        untried, found_before = stack[-1]
        for vertex in untried:
            if vertex == 0 and len(path) == len(successors):
                found += 1
                yield list(path)
            bit = 1 << vertex
            if not held & bit and (held | bit, vertex) not in dead_ends:
                path.append(vertex)
                held |= bit
                stack.append((iter(sorted(successors[vertex])), found))
                break
        else:
            if found == found_before:
                dead_ends.add((held, path[-1]))
            held ^= 1 << path.pop()
            stack.pop()


def tour_program(
    vertices: int, edges: Sequence[tuple[int, int]], *, is_directed: bool
) -> CountProgram:
    """Choose edges that pass each vertex once, and that leave every proper subset of the vertices.

    There are too many subsets to list. A choice of the first kind is some disjoint cycles, and the
    rows for their vertices are added only when a search returns it.
    """
    leaving: list[list[int]] = [[] for _ in range(vertices)]
    entering: list[list[int]] = [[] for _ in range(vertices)]
    for variable, (u, v) in enumerate(edges, 1):
        leaving[u].append(variable)
        entering[v].append(variable)
    if is_directed:
        rows = [Row(some, 1, 1) for some in (*leaving, *entering)]
        variable_of = {edge: variable for variable, edge in enumerate(edges, 1)}
        for (u, v), variable in variable_of.items():
            if u <= v and (v, u) in variable_of and vertices > 2:  # no loop, no there and back
                rows.append(Row({-variable, -variable_of[v, u]}))
    else:
        rows = [Row([*out, *into], 2, 2) for out, into in zip(leaving, entering, strict=True)]

    def broken_rows(chosen: list[int]) -> list[Row]:
        cycles = list(nx.connected_components(nx.Graph([edges[index] for index in chosen])))
        if len(cycles) == 1:
            return []
        broken = []
        for cycle in cycles:
            out = [x for u in cycle for x in leaving[u] if edges[x - 1][1] not in cycle]
            into = [x for v in cycle for x in entering[v] if edges[x - 1][0] not in cycle]
            broken += [Row(out), Row(into)] if is_directed else [Row([*out, *into], 2)]
        return broken

    def in_order(chosen: list[int]) -> list[int]:
        kind = nx.DiGraph if is_directed else nx.Graph
        return list(nx.dfs_preorder_nodes(kind([edges[index] for index in chosen]), 0))

    entries = [(index, index + 1) for index in range(len(edges))]
    return CountProgram(len(edges), rows, entries, broken_rows, in_order)
