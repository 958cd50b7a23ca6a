"""The lattice of counts, with a column per prefix, and the band that the bounds allow.

With one or two types a state's height is its count of the first type, and the band lies behind the
lattice. With more, the states are stacked, and each property gets a band of its own below them.
"""

from collections.abc import Sequence

import numpy as np

from fairgraph.model import Instance
from fairgraph.model.numbers import ratio
from fairgraph.solvers.paper.dp import State, Table, last_moves
from fairgraph.solvers.paper.notation import Notation
from fairgraph.views.drawing.svg import Drawing, Point
from fairgraph.views.stepping.steps import clipped, require_at_most, short, type_name

MAX_PROPERTIES = 8

_LEFT, _TOP, _BAND_HEIGHT = 190, 64, 88


class LatticePicture:
    """Fixes the layout once, then draws the first few layers on it."""

    def __init__(self, instance: Instance, problem: Notation, D: Table) -> None:
        require_at_most(MAX_PROPERTIES, len(instance.properties), "properties")
        self._instance, self._problem, self._table = instance, problem, D
        self._layers = [[s for s in D if sum(s) == k] for k in range(problem.n + 1)]
        self._lower, self._upper = np.array(problem.L[1:]), np.array(problem.U[1:])
        self._has = np.array(
            [[g in t.properties for g in range(len(instance.properties))] for t in instance.types],
            dtype=int,
        ).reshape(instance.q, len(instance.properties))
        self._is_flat = 1 <= instance.q <= 2
        if self._is_flat:
            self._levels = min(max(s[0] for s in D) + 1, instance.positions) + 1
        else:
            self._levels = max(3, *map(len, self._layers))
        # In a tall lattice a state takes one line, not two, which leaves the text larger.
        self._is_tall = self._levels > max(6, instance.positions)
        self._row = 31 if self._is_tall else 60
        self._floor = _TOP + self._row * (self._levels - 0.5)
        self._height = self._floor + (0 if self._is_flat else _BAND_HEIGHT * self._has.shape[1])
        self._box = 18 * instance.q + 66 if self._is_tall else max(68, 18 * instance.q)
        self._column = max(self._box + 52, 2.4 * self._height / (instance.positions + 1))

    def _x(self, k: int) -> float:
        return _LEFT + self._column * k

    def _at(self, s: State) -> Point:
        layer = self._layers[sum(s)]
        stacked = layer.index(s) + (self._levels - len(layer)) / 2
        level = self._levels - 1 - s[0] if self._is_flat else stacked
        return self._x(sum(s)), _TOP + self._row * level

    def draw(self, shown: int, path: Sequence[State]) -> str:
        """The layers up to the top `shown`, with a path of states from the top 1."""
        n, path = self._instance.positions, [*self._layers[0], *path]
        drawing = Drawing(self._x(n) + self._column / 2 + 4, self._height + 8)
        for k in range(n + 1):
            drawing.text((self._x(k), 16), f"top {k}", "name" if k == shown else "quiet")
        if self._is_flat:
            self._draw_band_behind(drawing)
        else:
            self._draw_bands_below(drawing, path)
            drawing.text((4, 16), "a state counts", "quiet start")
            for kind in range(self._instance.q):
                name = clipped(type_name(self._instance, kind), 17)
                drawing.text((4, 40 + 18 * kind), name, "counts start")
        states = [s for s in self._table if sum(s) <= shown]
        for s in states:
            moves = list(last_moves(self._problem, self._table, s))
            for *_, before in moves:
                style = "carries" if before == max(moves)[-1] else "empty"
                style = "path" if before in path and s in path else style
                (x0, y0), (x1, y1) = self._at(before), self._at(s)
                drawing.arrow([(x0 + self._box / 2, y0), (x1 - self._box / 2, y1)], style)
        for s in states:
            x, y = self._at(s)
            if self._is_tall:
                height, counts_at, value_at = 26, (x - 28, y), (x + self._box / 2 - 30, y)
            else:
                height, counts_at, value_at = 44, (x, y - 10), (x, y + 10)
            drawing.box((x, y), self._box, height, "node lit" if s in path else "node", 8)
            drawing.text(counts_at, ", ".join(map(str, s)), "counts")
            value = ratio(self._table[s], self._problem.scale)
            drawing.text(value_at, short(value), "potential bare")
        return drawing.svg()

    def _draw_band_behind(self, drawing: Drawing) -> None:
        name = clipped(type_name(self._instance, 0), 10)
        for count in range(self._levels):
            y = _TOP + self._row * (self._levels - 1 - count)
            drawing.text((4, y), f"{count} with {name}", "quiet start")
            for k in range(max(count, 1), self._instance.positions + 1):
                held = np.array([count, k - count][: self._instance.q]) @ self._has
                if ((self._lower[k - 1] <= held) & (held <= self._upper[k - 1])).all():
                    drawing.box((self._x(k), y), self._column + 0.5, self._row + 0.5, "band", 0)

    def _draw_bands_below(self, drawing: Drawing, path: Sequence[State]) -> None:
        n = self._instance.positions
        for index, group in enumerate(self._instance.properties):
            upper = np.minimum(self._upper[:, index], np.arange(1, n + 1))
            base, unit = self._floor + _BAND_HEIGHT * (index + 1) - 18, 60 / (int(upper.max()) + 1)
            drawing.text((4, base - 28), clipped(group.name, 14), "name start")
            drawing.line([(self._x(0), base), (self._x(n) + self._column / 2, base)], "empty")
            for k, (least, most) in enumerate(zip(self._lower[:, index], upper, strict=True), 1):
                centre = self._x(k), base - unit * (least + most + 1) / 2
                drawing.box(centre, self._column + 0.5, unit * max(0, most - least + 1), "band", 0)
                drawing.text((self._x(k), base + 15), f"{least} to {most}", "counts quiet")
            held = [int(np.dot(s, self._has[:, index])) for s in path]
            points = [(self._x(k), base - unit * (count + 0.5)) for k, count in enumerate(held)]
            drawing.line(points, "path")
            for point, count in zip(points, held, strict=True):
                drawing.box(point, 22, 22, "node lit", 11)
                drawing.text(point, str(count), "counts")
