"""A few SVG shapes. Each has a style, which is some words that `styles` gives a look."""

import math
import re
from typing import TypeAlias
from xml.etree import ElementTree

from fairgraph.views.drawing.styles import FONT_SIZE, INK, Look, look_of

Point: TypeAlias = tuple[float, float]

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Drawing:
    """An SVG element, drawn back to front. ElementTree escapes all text."""

    def __init__(self, width: float, height: float) -> None:
        defaults = {
            "viewBox": f"0 0 {width:.0f} {height:.0f}",
            "role": "img",
            "fill": INK,
            "font-family": "'Helvetica Neue', Arial, sans-serif",
            "font-size": str(FONT_SIZE),
            "text-anchor": "middle",
            "stroke-linejoin": "round",
        }
        self._root = ElementTree.Element("svg", defaults)

    def _add(self, tag: str, style: str, look: Look, **place: float | str) -> ElementTree.Element:
        attributes = {"class": style}
        for name, value in (place | look).items():
            attributes[name] = value if isinstance(value, str) else _written(value)
        return ElementTree.SubElement(self._root, tag, attributes)

    def text(self, at: Point, words: str, style: str = "", below: str = "") -> None:
        """Words centred on a point, with an optional subscript."""
        element = self._add("text", style, look_of("text", style), x=at[0], y=at[1], dy=".35em")
        element.text = _NOT_IN_XML.sub("?", words)
        if below:
            look = {"class": "subscript", "dy": "4", "font-size": "13", "font-style": "normal"}
            ElementTree.SubElement(element, "tspan", look).text = below

    def box(
        self, centre: Point, width: float, height: float, style: str, round_by: int = 5
    ) -> None:
        """A rectangle."""
        x, y = centre[0] - width / 2, centre[1] - height / 2
        look = look_of("box", style)
        self._add("rect", style, look, x=x, y=y, width=width, height=height, rx=round_by)

    def line(self, points: list[Point], style: str) -> None:
        """A line through some points."""
        look = look_of("line", style) | {"fill": "none"}
        self._add("polyline", f"line {style}", look, points=_listed(points))

    def arrow(self, points: list[Point], style: str, head: float = 9) -> None:
        """A line with a head on its last point."""
        x, y = points[-1]
        while len(points) > 2 and math.dist(points[-2], (x, y)) < head:  # the head hides these
            points = [*points[:-2], (x, y)]
        x0, y0 = points[-2]
        length = math.hypot(x - x0, y - y0)
        dx, dy = head * (x - x0) / length, head * (y - y0) / length
        self.line([*points[:-1], (x - dx, y - dy)], style)

        corners = [(x, y), (x - dx - dy / 2, y - dy + dx / 2), (x - dx + dy / 2, y - dy - dx / 2)]
        line = look_of("line", style)
        rim = float(line["stroke-width"]) - 1
        look: Look = {"fill": line["stroke"], "stroke": line["stroke"], "stroke-width": rim}
        self._add("polygon", f"head {style}", look, points=_listed(corners))

    def svg(self) -> str:
        """The element, as text for a page."""
        return ElementTree.tostring(self._root, encoding="unicode")


def svg_file(picture: str) -> str:
    """A picture as a file of its own, on white."""
    root = ElementTree.fromstring(picture)
    *_, width, height = root.attrib["viewBox"].split()
    root.attrib |= {"xmlns": "http://www.w3.org/2000/svg", "width": width, "height": height}
    root.insert(0, ElementTree.Element("rect", width=width, height=height, fill="#ffffff"))
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def line_sample(style: str) -> str:
    """A piece of a line, for a legend."""
    drawing = Drawing(34, 22)
    drawing.line([(0, 11), (34, 11)], style)
    return drawing.svg()


def box_sample(style: str) -> str:
    """A small box, for a legend."""
    drawing = Drawing(34, 22)
    drawing.box((17, 11), 30, 17, style)
    return drawing.svg()


def text_sample(words: str, style: str) -> str:
    """A short label, for a legend."""
    drawing = Drawing(34, 22)
    drawing.text((32, 11), words, f"{style} end")
    return drawing.svg()


def _written(number: float) -> str:
    return f"{round(number, 1):g}"


def _listed(points: list[Point]) -> str:
    return " ".join(f"{_written(x)},{_written(y)}" for x, y in points)
