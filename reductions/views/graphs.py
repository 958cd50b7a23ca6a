"""A question about a graph or a network, and its witness, as SVG."""

import cmath
import math
from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import TypeAlias

from reductions.problems import BipartiteMatching, Colouring, Digraph, MaxCut, MaxFlow, Source
from reductions.problems.about_graph import OnGraph
from reductions.problems.about_network import AboutNetwork
from reductions.problems.about_tours import AboutTours
from reductions.views.layouts import Edges, Places, in_columns, layers, places_by_names
from reductions.views.roles import roles_of
from reductions.views.svg import Drawing, short_name, svg, tag

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
_COLOURS = "#56B4E9", "#E69F00", "#009E73", "#F0E442", "#CC79A7", "#D55E00", "#0072B2"
# Past these, nothing could be read on a slide.
_MAX_VERTICES, _MAX_EDGES = 130, 9000
# A vertex is an oval of this half height, and as wide as its name needs.
_HALF_HEIGHT = 17
# How far the middle of an edge may swerve round other vertices; and up to how many edges any does.
_SWERVES = 0, 26, -26, 42, -42, 60, -60, 80, -80, 110, -110, 150, -150
_MAX_SWERVING = 200

# An edge is a quadratic Bézier curve: its start, its control point and its end.
_Curve: TypeAlias = tuple[complex, complex, complex]


@dataclass
class _Figure:
    """What to draw. Marked vertices and edges are blue; `fills` are CSS, and `notes` on edges."""

    labels: Sequence[Hashable]
    edges: Edges
    is_directed: bool = False
    columns: Sequence[Sequence[int]] | None = None
    marked_vertices: Collection[int] = ()
    marked_edges: Collection[int] = ()
    fills: dict[int, str] = field(default_factory=dict)
    notes: Sequence[str] = ()
    legend: str = ""


def graph_drawing(question: Source, witness: Sequence[int] | None) -> Drawing | None:
    """The SVG and its legend. None if the question is too large, or is about no graph of ours."""
    if not isinstance(question, OnGraph | AboutTours | AboutNetwork | BipartiteMatching):
        return None
    measures = question.size_measures()
    if measures["vertices"] > _MAX_VERTICES or measures["edges"] > _MAX_EDGES:
        return None
    if isinstance(question, BipartiteMatching):
        figure = _matching(question, witness)
    elif isinstance(question, AboutNetwork):
        figure = _network(question, witness)
    elif isinstance(question, AboutTours):
        figure = _tour(question, witness)
    else:
        figure = _graph(question, witness)
    return _Canvas(figure).svg(), figure.legend


def _graph(question: OnGraph, witness: Sequence[int] | None) -> _Figure:
    figure = _Figure(question.graph.labels, question.graph.edges)
    if isinstance(question, MaxCut) and question.weights:
        figure.notes = list(map(str, question.weights))
    if not witness:
        return figure
    if isinstance(question, Colouring):
        for vertex, colour in enumerate(witness):
            is_listed = colour < len(_COLOURS)
            figure.fills[vertex] = _COLOURS[colour] if is_listed else f"hsl({colour * 137} 60% 75%)"
        figure.legend = "No edge joins two of one colour."
    elif isinstance(question, MaxCut):
        across = [(u in witness) != (v in witness) for u, v in figure.edges]
        figure.marked_vertices, figure.marked_edges = witness, _indices(across)
        figure.legend = "Blue vertices are one side, and blue edges are in the cut."
    else:
        figure.marked_vertices, figure.legend = witness, "Blue vertices are chosen."
    return figure


def _tour(question: AboutTours, cycle: Sequence[int] | None) -> _Figure:
    graph = question.graph
    figure = _Figure(graph.labels, graph.edges, is_directed=isinstance(graph, Digraph))
    if cycle:
        steps = set(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
        if not figure.is_directed:
            steps |= {(v, u) for u, v in steps}
        figure.marked_edges = _indices([edge in steps for edge in graph.edges])
        figure.legend = "Blue edges are the cycle."
    return figure


def _matching(question: BipartiteMatching, matching: Sequence[int] | None) -> _Figure:
    left, right = range(question.left), range(question.left, question.left + question.right)
    labels = [*(f"L{u}" for u in left), *(f"R{v}" for v in range(question.right))]
    figure = _Figure(labels, [(u, right[v]) for u, v in question.edges], columns=[left, right])
    if matching:
        figure.marked_edges, figure.legend = matching, "Blue edges are matched."
    return figure


def _network(question: AboutNetwork, witness: Sequence[int] | None) -> _Figure:
    graph = question.graph
    columns = layers(graph.vertices, graph.edges, question.source, question.sink)
    figure = _Figure(graph.labels, graph.edges, is_directed=True, columns=columns)
    figure.notes = ["∞" if capacity == math.inf else str(capacity) for capacity in graph.capacities]
    figure.legend = "An edge shows its capacity."
    if witness and isinstance(question, MaxFlow):
        figure.notes = [f"{amount}/{of}" for amount, of in zip(witness, figure.notes, strict=True)]
        figure.marked_edges = _indices([amount > 0 for amount in witness])
        figure.legend = "An edge shows its flow and its capacity. Blue edges carry flow."
    elif witness:
        leaving = [u in witness and v not in witness for u, v in graph.edges]
        figure.marked_vertices, figure.marked_edges = witness, _indices(leaving)
        figure.legend += " Blue vertices are the source's side, and blue edges are the cut."
    return figure


def _indices(flags: Sequence[bool]) -> set[int]:
    return {index for index, flag in enumerate(flags) if flag}


class _Canvas:
    """A figure whose vertices have their places."""

    def __init__(self, figure: _Figure) -> None:
        self._figure, self._names = figure, list(map(short_name, figure.labels))
        self._radii = [max(_HALF_HEIGHT, 4 * len(name) + 4) for name in self._names]
        self._places: Places
        if figure.columns is None:
            self._places = places_by_names(figure.labels, figure.edges, self._radii)
        else:
            self._places = in_columns(figure.columns, self._radii)
        # Edges that pass the variables by, as from the colours to each clause, are drawn lightly.
        self._passing: set[int] = set()
        roles = roles_of(figure.labels)
        if roles.variables and not figure.is_directed:
            others, in_clauses = set(roles.others), set(chain(*roles.clauses))
            self._passing = _indices(
                [bool(others & {*edge} and in_clauses & {*edge}) for edge in figure.edges]
            )

    def svg(self) -> str:
        """The edges, their notes, and the vertices on top."""
        figure, curves = self._figure, self._curves()
        by_marks = sorted(range(len(curves)), key=figure.marked_edges.__contains__)
        parts = [self._edge(index, curves[index]) for index in by_marks]
        for note, curve in zip(figure.notes, curves, strict=False):
            at = _along(curve, 0.36)  # not halfway, where two edges of a network often cross
            parts.append(tag("text", note, "note", x=at.real, y=at.imag))
        parts += map(self._vertex, range(len(self._names)))

        points = [*self._places.values(), *(_along(curve, 0.5) for curve in curves)] or [0j]
        margin = complex(max(self._radii, default=0) + 5, _HALF_HEIGHT + 5)
        corner = complex(min(p.real for p in points), min(p.imag for p in points)) - margin
        size = complex(max(p.real for p in points), max(p.imag for p in points)) + margin - corner
        shift = f'<g transform="translate({-corner.real:.1f} {-corner.imag:.1f})">'
        return svg(size.real, size.imag, [shift, *parts, "</g>"])

    def _curves(self) -> list[_Curve]:
        """Edges with the same ends lie side by side. Any other swerves only to miss a vertex."""
        edges, curves = self._figure.edges, []
        alike, drawn = Counter(map(frozenset, edges)), Counter[tuple[int, int]]()
        for u, v in edges:
            start, end = self._places[u], self._places[v]
            drawn[u, v] += 1
            if u == v:
                curves.append((start - 12, start - 75j, start + 12))
                continue
            if alike[frozenset((u, v))] > 1:
                swerves = [(14 if self._figure.notes else 9) * drawn[u, v]]
            else:
                swerves = list(_SWERVES) if len(edges) <= _MAX_SWERVING else [0]
            sideways = 1j * _direction(end - start)
            options = [(start, (start + end) / 2 + 2 * by * sideways, end) for by in swerves]
            curves.append(min(options, key=lambda curve: self._vertices_met(curve, (u, v))))
        return curves

    def _vertices_met(self, curve: _Curve, ends: tuple[int, int]) -> int:
        steps = 2 + int(abs(curve[2] - curve[0]) / 12)
        points = [_along(curve, step / steps) for step in range(steps)]
        others = (vertex for vertex in self._places if vertex not in ends)
        return sum(any(self._is_on(vertex, point, 4) for point in points) for vertex in others)

    def _is_on(self, vertex: int, point: complex, margin: int) -> bool:
        off = point - self._places[vertex]
        across, down = self._radii[vertex] + margin, _HALF_HEIGHT + margin
        return math.hypot(off.real / across, off.imag / down) < 1

    def _edge(self, index: int, curve: _Curve) -> str:
        kind = ""
        if index in self._figure.marked_edges:
            kind = "marked"
        elif index in self._passing:
            kind = "passing"
        start, control, end = map(_written, curve)
        line = tag("path", "", kind, d=f"M{start} Q{control} {end}")
        if not self._figure.is_directed:
            return line
        # The arrow's tip is where the curve meets the oval of its head.
        head, share = self._figure.edges[index][1], 1.0
        while share > 0.5 and self._is_on(head, _along(curve, share), 0):
            share -= 0.002
        tip = _along(curve, share)
        back = 9 * _direction(_along(curve, share - 0.02) - tip)
        corners = tip, tip + back * cmath.rect(1, 0.4), tip + back * cmath.rect(1, -0.4)
        return line + tag("polygon", "", kind, points=" ".join(map(_written, corners)))

    def _vertex(self, vertex: int) -> str:
        figure, x, y = self._figure, self._places[vertex].real, self._places[vertex].imag
        kind = "chosen" if vertex in figure.marked_vertices else "plain"
        style = f"fill:{figure.fills[vertex]}" if vertex in figure.fills else ""
        radius = self._radii[vertex]
        oval = tag("ellipse", "", kind, cx=x, cy=y, rx=radius, ry=_HALF_HEIGHT, style=style)
        return oval + tag("text", self._names[vertex], x=x, y=y)


def _along(curve: _Curve, share: float) -> complex:
    start, control, end = curve
    return (1 - share) ** 2 * start + 2 * share * (1 - share) * control + share**2 * end


def _direction(step: complex) -> complex:
    return step / abs(step) if step else 1


def _written(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
