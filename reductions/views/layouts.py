"""Where the vertices of a graph stand. A place is a complex number, in pixels; down is +j."""

import cmath
import math
from collections.abc import Hashable, Sequence
from itertools import combinations, groupby
from typing import Any, TypeAlias

import networkx as nx

from reductions.views.roles import Roles, roles_of

Places: TypeAlias = dict[int, complex]
Edges: TypeAlias = Sequence[tuple[int, int]]

# A larger group would be a heap; and a drawing that grew more would have text too small to read.
_MAX_GROUP, _MAX_GROWTH = 5, 2
# From one row of vertices to the next.
_ROW = 58
# Between the rows of two variables, where edges to the clauses must find room.
_BETWEEN_VARIABLES = 4 * _ROW


def places_by_names(labels: Sequence[Hashable], edges: Edges, radii: Sequence[int]) -> Places:
    """As a textbook would draw the graph, if its names show a gadget. Else by its edges alone."""
    roles, step = roles_of(labels), 2 * max(radii, default=0) + 20
    in_clauses = {vertex for clause in roles.clauses for vertex in clause}
    are_clauses_apart = not any(
        u in in_clauses and v in in_clauses and not any({u, v} <= set(c) for c in roles.clauses)
        for u, v in edges
    )
    if roles.variables and roles.clauses and are_clauses_apart:
        if max(map(len, roles.variables)) <= 2:
            return _clauses_below(roles, step)
        if min(map(len, roles.variables)) > 2:
            return _clauses_beside(roles, edges, step)
    return _spread(_around_a_circle(labels) or _by_edges(len(labels), edges), radii)


def _clauses_below(roles: Roles, step: int) -> Places:
    """The variables in a row, the clauses below them, and any other vertices on top."""
    width = step * max(3.8 * len(roles.variables), 3.8 * len(roles.clauses), len(roles.others))
    places: Places = {}
    for index, vertices in enumerate(roles.variables):
        places |= _in_a_row(vertices, width * (index + 0.5) / len(roles.variables), step)
    gap = max(2.2 * _ROW, width / 6)
    for index, vertices in enumerate(roles.clauses):
        places |= _triangles(vertices, width * (index + 0.5) / len(roles.clauses) + gap * 1j, step)
    if len(roles.others) <= 3:
        return places | _triangles(roles.others, width / 2 - (_ROW + 0.7 * gap) * 1j, 1.5 * step)
    return places | _in_a_row(roles.others, width / 2 - 0.7 * gap * 1j, step)


def _in_a_row(vertices: Sequence[int], middle: complex, step: float) -> Places:
    first = middle - step * (len(vertices) - 1) / 2
    return {vertex: first + step * index for index, vertex in enumerate(vertices)}


def _triangles(vertices: Sequence[int], top: complex, step: float) -> Places:
    """Two vertices above a third, as a gate's inputs are above its output; and so on downwards."""
    places: Places = {}
    for first in range(0, len(vertices), 3):
        places |= _in_a_row(vertices[first : first + 2], top, step)
        places |= _in_a_row(vertices[first + 2 : first + 3], top + _ROW * 1j, step)
        top += 2 * _ROW * 1j + step / 2  # so that the next gate's first input is below this output
    return places


def _clauses_beside(roles: Roles, edges: Edges, step: int) -> Places:
    """A row for each variable, with the vertices that link two rows between them."""
    places: Places = {}
    for index, vertices in enumerate(roles.variables):
        places |= _in_a_row(vertices, _BETWEEN_VARIABLES * index * 1j, step)
    height = _BETWEEN_VARIABLES * (len(roles.variables) - 1)
    half_width = step * (max(map(len, roles.variables)) - 1) / 2

    in_rows, loose = dict(places), []
    for vertex in roles.others:
        ends = [v if u == vertex else u for u, v in edges if vertex in (u, v)]
        heights = {in_rows[end].imag for end in ends if end in in_rows}
        if len(heights) == 1:  # above the first row, or else below the last
            is_above = heights == {0} and -0.5j * _BETWEEN_VARIABLES not in places.values()
            heights.add(-_BETWEEN_VARIABLES if is_above else height + _BETWEEN_VARIABLES)
        place = 1j * sum(heights) / max(len(heights), 1)
        if heights and place not in places.values():
            places[vertex] = place
        else:
            loose.append(vertex)
    places |= _in_a_column(loose, -half_width - 1.5 * step - 0.5j * _BETWEEN_VARIABLES, _ROW)
    clauses = [vertex for clause in roles.clauses for vertex in clause]
    spacing = max(_ROW, (height + 2 * _ROW) / len(clauses))
    return places | _in_a_column(clauses, half_width + 2 * step + (height / 2 - _ROW) * 1j, spacing)


def _in_a_column(vertices: Sequence[int], middle: complex, step: float) -> Places:
    return {vertex: middle + 1j * place for vertex, place in _in_a_row(vertices, 0, step).items()}


def in_columns(columns: Sequence[Sequence[int]], radii: Sequence[int]) -> Places:
    """Some columns of vertices, from left to right."""
    step = max(2 * max(radii, default=0) + 110, 35 * max(map(len, columns)))
    places: Places = {}
    for index, column in enumerate(columns):
        places |= _in_a_column(column, step * index, 1.3 * _ROW)
    return places


def layers(vertices: int, edges: Edges, source: int, sink: int) -> list[list[int]]:
    """A network's vertices by their distance from the source, with the sink last."""
    graph = nx.empty_graph(vertices, nx.DiGraph)
    graph.add_edges_from(edge for edge in edges if sink not in edge)
    depth = nx.single_source_shortest_path_length(graph, source)
    last = max(1, *depth.values())
    feeds_the_sink = {u for u, v in edges if v == sink}
    columns: list[list[int]] = [[] for _ in range(last + 1)]
    for vertex in range(vertices):
        if vertex != sink:
            columns[depth.get(vertex, last if vertex in feeds_the_sink else 1)].append(vertex)
    return [*filter(None, columns), [sink]]


def _around_a_circle(labels: Sequence[Hashable]) -> Places | None:
    """Vertices named by pairs, such as (clause, literal), stand in small groups around a circle."""
    firsts = [name[0] if isinstance(name, tuple) and name else None for name in labels]
    groups = [list(run) for _, run in groupby(range(len(labels)), firsts.__getitem__)]
    is_grouped = None not in firsts and 1 < len(groups) == len(set(firsts)) < len(labels)
    if not is_grouped or max(map(len, groups)) > _MAX_GROUP:
        return None
    places, radius = {}, min(0.65, 2.1 / len(groups))
    for index, group in enumerate(groups):
        angle = math.tau * index / len(groups) - math.pi / 2
        for member, vertex in enumerate(group):
            turn = angle + 0.6 * math.tau * (member + 0.5 - len(group) / 2) / len(group)
            places[vertex] = cmath.rect(1, angle) + cmath.rect(radius, turn)
    return places


def _by_edges(vertices: int, edges: Edges) -> Places:
    graph = nx.empty_graph(vertices)
    graph.add_edges_from((u, v) for u, v in edges if u != v)
    found: dict[int, Any]
    if not graph.edges or nx.density(graph) > 0.45:
        found = nx.circular_layout(graph)
    else:
        # Unseen edges keep the components apart, and near enough to share the page.
        nx.add_path(graph, map(min, list(nx.connected_components(graph))))
        # Edges at a hub are long, so that what hangs on it has room.
        for u, v in graph.edges:
            graph[u][v]["weight"] = math.sqrt(graph.degree[u] + graph.degree[v])
        found = nx.kamada_kawai_layout(graph)
    return {vertex: complex(x, y) for vertex, (x, y) in found.items()}


def _spread(places: Places, radii: Sequence[int]) -> Places:
    """Grow a drawing from about the unit circle until no two ovals meet, within reason."""
    reach = max((max(abs(p.real), abs(p.imag)) for p in places.values()), default=0) or 1
    least = (70 + 32 * math.sqrt(len(places))) / reach
    scale = least
    for u, v in combinations(places, 2):
        apart = places[u] - places[v]
        gap = math.hypot(apart.real / (radii[u] + radii[v] + 8), apart.imag / 42)
        scale = max(scale, 1 / max(gap, 1 / (_MAX_GROWTH * least)))
    return {vertex: scale * place for vertex, place in places.items()}
