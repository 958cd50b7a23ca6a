"""Any small network: its flow on the left, and its residual graph on the right."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field

from fairgraph.flow.results import Edge, PathArc
from fairgraph.views.drawing.placing import Array, Positions, given_places, place
from fairgraph.views.drawing.routing import BADGE_HEIGHT, RADIUS, Route, TaggedArc, lay_out, point
from fairgraph.views.drawing.svg import Drawing
from fairgraph.views.stepping.network_labels import DrawnNetwork, Flow, Potentials, Tag
from fairgraph.views.stepping.steps import clipped, short

_BACK_TO_FRONT = ("empty", "plain", "back", "carries", "path", "reverse")
_LINE_HEIGHT = 19
_CAPTION_HEIGHT = 36
_BETWEEN_PANELS = 36
_LEAST_PANEL = 420 + 380j  # so that a tiny network is not blown up to fill the screen


@dataclass(frozen=True)
class Scene:
    """What one step shows.

    Attributes
    ----------
    flow, potentials
        With no potentials, a reduced cost is the cost itself.
    path
        Arcs of the residual graph to highlight.
    lit
        The nodes to colour yellow.
    tight, tight_ends
        The edges, and the ends of the path, that allow no more flow.
    """

    flow: Flow
    potentials: Potentials | None = None
    path: Sequence[PathArc] = ()
    lit: Collection[Hashable] = ()
    tight: Collection[Edge] = ()
    tight_ends: Collection[Hashable] = ()


@dataclass(frozen=True)
class _Arrow:
    curve: Array
    style: str
    tag_at: complex
    tag: Tag = field(default_factory=list)
    is_tight: bool = False


class NetworkPicture:
    """Fixes the layout once, with room for the labels of all the `scenes`, then draws any of them.

    Parameters
    ----------
    positions
        Where the user wants each node, with y upward. By default they are placed for few crossings.
    """

    def __init__(
        self, network: DrawnNetwork, scenes: Sequence[Scene], positions: Positions | None
    ) -> None:
        self._network, self._edges = network, list(network.cost)
        self._number = {node: number for number, node in enumerate(network.supply)}
        self._stretch = not positions
        if positions:
            self._places = given_places(list(network.supply), positions)
        else:
            signs = [(supply > 0) - (supply < 0) for supply in network.supply.values()]
            self._places = place(signs, [self._ends(edge) for edge in self._edges])

        flow_arcs = [
            TaggedArc(*self._ends(edge), _size([network.flow_tag(edge, s.flow) for s in scenes]))
            for edge in self._edges
        ]
        # An edge whose two directions never have room at once needs only one lane for them.
        self._lanes: dict[PathArc, int] = {}
        lanes: list[TaggedArc] = []
        for edge in self._edges:
            by_scene = [(network.residual_arcs(edge, scene.flow), scene) for scene in scenes]
            tags = [
                network.residual_tag(arc, scene.flow, scene.potentials)
                for arcs, scene in by_scene
                for arc in arcs
            ]
            lane = TaggedArc(*self._ends(edge), _size(tags))
            self._lanes[PathArc(edge, True)] = len(lanes)
            lanes.append(lane)
            if any(len(arcs) == 2 for arcs, _ in by_scene):
                lanes.append(lane)
            self._lanes[PathArc(edge, False)] = len(lanes) - 1
        badge_widths = self._badge_widths([scene.flow for scene in scenes])
        aspect = 1.45 if self._stretch else None
        self._layout = lay_out(self._places, [flow_arcs, lanes], badge_widths, aspect)

    def _ends(self, edge: Edge) -> tuple[int, int]:
        return self._number[edge[0]], self._number[edge[1]]

    def _badge_widths(self, flows: Sequence[Flow | None]) -> list[float]:
        badges = [self._network.badges(flow) for flow in flows]
        return [max(_badge_width(each.get(node, "")) for each in badges) for node in self._number]

    def statement(self) -> str:
        """The network alone, before there is any flow."""
        tags = [self._network.flow_tag(edge, None) for edge in self._edges]
        arcs = [
            TaggedArc(*self._ends(edge), _size([tag]))
            for edge, tag in zip(self._edges, tags, strict=True)
        ]
        aspect = 1.9 if self._stretch else None
        layout = lay_out(self._places, [arcs], self._badge_widths([None]), aspect)
        size = _at_least(layout.size, _LEAST_PANEL)
        drawing, corner = Drawing(*point(size)), (size - layout.size) / 2
        arrows = [
            _Arrow(route.curve, "plain", route.tag, tag)
            for route, tag in zip(layout.panels[0], tags, strict=True)
        ]
        _draw_arrows(drawing, corner, arrows)
        self._draw_nodes(drawing, corner + layout.nodes, (), None)
        self._draw_badges(drawing, corner + layout.badges, None, ())
        return drawing.svg()

    def draw(self, scene: Scene) -> str:
        """The flow beside its residual graph."""
        layout = self._layout
        panel = _at_least(layout.size, _LEAST_PANEL)
        drawing = Drawing(2 * panel.real + _BETWEEN_PANELS, panel.imag + _CAPTION_HEIGHT)
        left = (panel - layout.size) / 2 + 1j * _CAPTION_HEIGHT
        right = left + panel.real + _BETWEEN_PANELS
        for corner, caption in ((left, "The flow"), (right, "The residual graph")):
            drawing.text((corner.real + layout.size.real / 2, 14), caption, "caption")
        divide = panel.real + _BETWEEN_PANELS / 2
        drawing.line([(divide, 0), (divide, panel.imag + _CAPTION_HEIGHT)], "empty")

        _draw_arrows(drawing, left, self._flow_arrows(scene, layout.panels[0]))
        self._draw_nodes(drawing, left + layout.nodes, scene.lit, None)
        self._draw_badges(drawing, left + layout.badges, scene.flow, scene.tight_ends)
        _draw_arrows(drawing, right, self._residual_arrows(scene, layout.panels[1]))
        self._draw_nodes(drawing, right + layout.nodes, scene.lit, scene.potentials)
        return drawing.svg()

    def _flow_arrows(self, scene: Scene, routes: list[Route]) -> list[_Arrow]:
        on_path = {arc.edge: _path_style(arc) for arc in scene.path}
        arrows = []
        for edge, route in zip(self._edges, routes, strict=True):
            style = on_path.get(edge, "carries" if scene.flow[edge] else "empty")
            tag = self._network.flow_tag(edge, scene.flow)
            arrows.append(_Arrow(route.curve, style, route.tag, tag, edge in scene.tight))
        return arrows

    def _residual_arrows(self, scene: Scene, routes: list[Route]) -> list[_Arrow]:
        arrows = []
        for edge in self._edges:
            for arc in self._network.residual_arcs(edge, scene.flow):
                route = routes[self._lanes[arc]]
                curve = route.curve if arc.forward else route.curve[::-1]
                if arc in scene.path:
                    style, is_tight = _path_style(arc), edge in scene.tight
                else:
                    style, is_tight = "plain" if arc.forward else "back", False
                tag = self._network.residual_tag(arc, scene.flow, scene.potentials)
                arrows.append(_Arrow(curve, style, route.tag, tag, is_tight))
        return arrows

    def _draw_nodes(
        self, drawing: Drawing, at: Array, lit: Collection[Hashable], potentials: Potentials | None
    ) -> None:
        for node, centre in zip(self._number, at, strict=True):
            style = "node lit" if node in lit else "node"
            drawing.box(point(centre), 2 * RADIUS, 2 * RADIUS, style, RADIUS)
            name = clipped(str(node), 6)
            if potentials is None:
                drawing.text(point(centre), name, "name")
            else:
                drawing.text(point(centre - 11j), name, "name")
                drawing.text(point(centre + 10j), short(potentials[node]), "potential bare")

    def _draw_badges(
        self, drawing: Drawing, at: Array, flow: Flow | None, tight: Collection[Hashable]
    ) -> None:
        for node, words in self._network.badges(flow).items():
            centre = point(at[self._number[node]])
            style = "tag bottleneck" if node in tight else "tag empty"
            drawing.box(centre, _badge_width(words), BADGE_HEIGHT, style, BADGE_HEIGHT // 2)
            drawing.text(centre, words, "excess")


def _draw_arrows(drawing: Drawing, corner: complex, arrows: list[_Arrow]) -> None:
    """All the lines first, so that none runs over a tag."""
    arrows = sorted(arrows, key=lambda arrow: _BACK_TO_FRONT.index(arrow.style))
    for arrow in arrows:
        drawing.arrow([point(at) for at in (corner + arrow.curve).tolist()], arrow.style, 13)
    for arrow in arrows:
        if not arrow.tag:
            continue
        centre = corner + arrow.tag_at
        style = "tag bottleneck" if arrow.is_tight else f"tag {arrow.style}"
        drawing.box(point(centre), *point(_size([arrow.tag])), style, 7)
        for line, (words, look) in enumerate(arrow.tag):
            down = (line - (len(arrow.tag) - 1) / 2) * _LINE_HEIGHT
            drawing.text(point(centre + 1j * down), words, look)


def _path_style(arc: PathArc) -> str:
    return "path" if arc.forward else "reverse"


def _size(tags: list[Tag]) -> complex:
    """The width and height of a box that can hold any of these."""
    widths = [_width(words) for tag in tags for words, _ in tag]
    if not widths:
        return 0j
    return complex(max(widths), 4 + _LINE_HEIGHT * max(map(len, tags)))


def _width(text: str) -> float:
    """An estimate, since the reader's fonts are not known."""
    return 12 + sum(6 if letter == "/" else 10.5 if letter.isascii() else 14 for letter in text)


def _badge_width(words: str) -> float:
    return 8 + _width(words) if words else 0


def _at_least(size: complex, least: complex) -> complex:
    return complex(max(size.real, least.real), max(size.imag, least.imag))
