"""The paper's network, with a column per position and a row per group."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from itertools import accumulate
from typing import Any

from fairgraph.flow.results import Edge, PathArc
from fairgraph.model import Instance
from fairgraph.model.numbers import Number
from fairgraph.solvers.paper.network import rho
from fairgraph.views.drawing.styles import tint
from fairgraph.views.drawing.svg import Drawing, Point
from fairgraph.views.stepping.steps import clipped, short, type_name

_ASPECT = 2.7  # of the room that a slide has for its picture
_RADIUS = 19
_BACK_TO_FRONT = ("empty", "carries", "path", "reverse")


def in_terms_of_m(number: Number, big_m: Number) -> str:
    """A number as so many M and the rest."""
    times = (2 * number + big_m) // (2 * big_m)
    rest = number - times * big_m
    if not times:
        return short(rest)
    multiple = {1: "M", -1: "−M"}.get(int(times), f"{short(times)}M")
    return multiple + ("" if not rest else f"+{short(rest)}" if rest > 0 else short(rest))


class FlowPicture:
    """Fixes the layout once, then draws any state of the algorithm on it."""

    def __init__(self, instance: Instance, network: Any) -> None:
        self._instance, self._network = instance, network
        n, chains = instance.positions, range(instance.q)
        self._names = [clipped(type_name(instance, chain), 22) for chain in chains]
        left = 70 + 8 * instance.q + 11 * max(map(len, self._names), default=0)
        lanes = [
            max(1, *(network.number_of_edges(rho(g, k), rho(g, k - 1)) for k in range(1, n + 1)))
            for g in chains
        ]
        # Use the height that a wide screen leaves over, or failing that its width.
        self._column: float = 185 + 10 * instance.q
        spare = (self._column * n + left + 150) / _ASPECT - 130 - 6 * n
        self._lane = min(42, max(25, (spare - 40 * instance.q) / max(1, sum(lanes))))
        least = min(150, max(116, spare / max(1, instance.q)))
        heights = [max(count * self._lane + 40, least) for count in lanes]
        bottoms = list(accumulate(heights, initial=0))
        self._rows = [(bottoms[g] + heights[g] / 2, heights[g]) for g in chains]
        self._floor = bottoms[-1]
        self._column = max(self._column, min(300, _ASPECT * self._floor / n))
        self._at: dict[Hashable, Point] = {
            "s": (left + self._column * n + 150, self._floor / 2),
            "t": (left + self._column * n + 150, self._floor + 100 + 3 * n),
        }
        for node, data in network.nodes(data=True):
            if data["role"] == "rho":
                self._at[node] = left + self._column * data["k"], self._rows[data["chain"]][0]
            elif data["role"] == "gamma":
                self._at[node] = left + self._column * (data["k"] - 0.5), self._floor + 50

    def draw(
        self,
        potentials: Mapping[Hashable, Number],
        flow: Mapping[Edge, Number] | None = None,
        path: Sequence[PathArc] = (),
        lit: Collection[Hashable] = (),
    ) -> str:
        """Edges show their costs, or once there is a `flow`, their residual arcs' reduced costs."""
        drawing = Drawing(
            self._at["s"][0] + 60,
            self._at["t"][1] + 10 + max(_RADIUS, 3 * self._instance.positions),
        )
        width = self._at["s"][0] - 110
        for chain, (y, height) in enumerate(self._rows):
            drawing.box((width / 2, y), width, height - 8, f"wash {tint(chain)}", 10)
            drawing.text((12, y), self._names[chain], "name start")
        styles = {edge: "carries" for edge, amount in (flow or {}).items() if amount}
        styles |= {arc.edge: "path" if arc.forward else "reverse" for arc in path}
        labels = []
        edges = self._network.edges(keys=True, data=True)
        for tail, head, key, data in sorted(
            edges, key=lambda e: _BACK_TO_FRONT.index(styles.get(e[:3], "empty"))
        ):
            edge, cost = (tail, head, key), data["weight"]
            carries = bool(flow and flow[edge])
            if flow is not None:
                cost = (cost + potentials[tail] - potentials[head]) * (-1 if carries else 1)
            points, label_at = self._route(tail, head, key)
            style = styles.get(edge, "empty")
            drawing.arrow(points[::-1] if style == "reverse" else points, style)
            if cost or (head != "t" and tail != "s" and "item" in data):
                labels.append((label_at, self._number(cost), data.get("forced", False)))
        for at, words, forced in dict.fromkeys(labels):  # edges from s repeat theirs
            drawing.text(at, words, "cost forced" if forced else "cost")
        for node in self._at:
            self._draw_node(drawing, node, potentials.get(node), node in lit)
        return drawing.svg()

    def _number(self, number: Number) -> str:
        return in_terms_of_m(number, self._network.graph["big_m"])

    def _route(self, tail: Hashable, head: Hashable, key: int) -> tuple[list[Point], Point]:
        """An edge's corners, and the place for its label."""
        (x0, y0), (x1, y1), nodes = self._at[tail], self._at[head], self._network.nodes
        offset = key - (self._network.number_of_edges(tail, head) - 1) / 2
        if head == "t":
            low = y1 + 6 * ((self._instance.positions + 1) / 2 - nodes[tail]["k"])
            points = [(x0, y0 + _RADIUS), (x0, low), (x1 - 70, low), (x1 - _RADIUS, y1)]
            return points, (x0 + 36, y0 + 33)
        if tail == "s":
            bend = x1 + 70, y1 + 7 * offset
            points = [(x0 - _RADIUS, y0), bend, (x1 + _RADIUS + 14, y1 + 3 * offset)]
            return [*points, (x1 + _RADIUS, y1 + 3 * offset)], (x1 + 88, (y0 + 3 * y1) / 4 - 16)
        if nodes[head]["role"] == "gamma":
            # Each chain's exit runs down a lane of its own, left of the nodes of the chains below.
            lane = x0 - _RADIUS - 8 - 8 * (self._instance.q - 1 - nodes[tail]["chain"])
            low = self._floor + 2 + 7 * (self._instance.q - nodes[tail]["chain"])
            points = [(x0, y0 + _RADIUS), (x0, y0 + 32), (lane, y0 + 32), (lane, low)]
            return [*points, (x1 - 70, low), (x1 - _RADIUS, y1 - 6)], (x0 - 6, y0 + 43)
        y = y0 + self._lane * offset
        points = [(x0 - _RADIUS, y0), (x0 - 58, y), (x1 + 58, y), (x1 + _RADIUS, y1 + 4 * offset)]
        return points, ((x0 + x1) / 2, y - 10)

    def _draw_node(
        self, drawing: Drawing, node: Hashable, potential: Number | None, lit: bool
    ) -> None:
        data, (x, y) = self._network.nodes[node], self._at[node]
        drawing.box((x, y), 2 * _RADIUS, 2 * _RADIUS, "node lit" if lit else "node", _RADIUS)
        letter = {"rho": "ρ", "gamma": "γ"}.get(data["role"], data["role"])
        drawing.text((x, y - 2), letter, "letter", below=str(data.get("k", "")))
        if potential is not None and data["role"] == "gamma":
            drawing.text((x + _RADIUS + 6, y), self._number(potential), "potential start")
        elif potential is not None:
            words = self._number(potential)
            # A long one takes two lines, or it would run into the labels of the edges.
            lines = words.replace("M", "M ").split() if len(words) > 7 else [words]
            for above, line in enumerate(reversed(lines)):
                drawing.text((x, y - _RADIUS - 12 - 18 * above), line, "potential")
