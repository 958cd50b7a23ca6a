"""Where the arcs and labels of a small network go, so that they can be read from the back row.

Graph libraries place nodes but leave no room for labels on arcs. Here each arc in turn takes the
bend, and the spot for its *tag*, that is least in the way of the others. If tags still cover each
other, the nodes move further apart. Points are complex numbers.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fairgraph.views.drawing.placing import Array
from fairgraph.views.drawing.svg import Point

RADIUS = 27
BADGE_HEIGHT = 26

_NODE = complex(2 * RADIUS, 2 * RADIUS)
_SAMPLES = 33  # the points that stand for a curve
_TAG_SPOTS = np.array([16, 14, 18, 12, 20, 10, 22, 8, 24, 6, 26])  # among those, best first
_BADGE_SIDES = np.array([-1j, 1j, -1, 1, -1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j])  # above is best
_GAP = 4 + 4j  # between two boxes
_NOWHERE = 1e9 + 0j
_MARGIN = 8 + 8j


@dataclass(frozen=True)
class TaggedArc:
    """An arc between two numbered nodes, and the size of its tag as width + height·i."""

    tail: int
    head: int
    tag: complex


@dataclass(frozen=True)
class Route:
    """An arc's curve, and the centre of its tag."""

    curve: Array
    tag: complex


@dataclass(frozen=True)
class Layout:
    """Panels of one `size`, with the nodes in the same places and routes of their own.

    A *badge* is a label beside a node, in the first panel.
    """

    size: complex
    nodes: Array
    badges: Array
    panels: list[list[Route]]


def point(at: complex) -> Point:
    """A complex number as a `Drawing` takes it."""
    return at.real, at.imag


def lay_out(
    places: Array,
    panels: Sequence[Sequence[TaggedArc]],
    badge_widths: Sequence[float],
    aspect: float | None,
) -> Layout:
    """Scale the places until the tags fit.

    An `aspect` is a ratio of width to height to stretch them toward. With none, the shape is kept.
    """
    widest = max((arc.tag.real for arcs in panels for arc in arcs), default=0)
    across = down = 92 + widest
    if aspect is not None and len(places):
        shape = (np.ptp(places.real) + 0.4) / (np.ptp(places.imag) + 0.8)
        across *= np.clip(aspect / shape, 1, 4)
        down *= np.clip(1.3 * shape / aspect, 0.8, 1.6)
    badge_sizes = np.array([complex(width, BADGE_HEIGHT) for width in badge_widths])
    for zoom in (1, 1.15, 1.35, 1.7, 2.2, 3):
        nodes = zoom * (places.real * across + 1j * places.imag * down)
        routes = [_routes(nodes, arcs) for arcs in panels]
        badges = _badges(nodes, badge_sizes, panels[0], routes[0])
        labels = [
            [(_tags(panel), _sizes(arcs))] for arcs, panel in zip(panels, routes, strict=True)
        ]
        labels[0].append((badges, badge_sizes))
        if all(_are_clear(nodes, in_panel) for in_panel in labels):
            break

    boxes = [(nodes, np.array(_NODE)), (badges, badge_sizes)]
    for arcs, panel in zip(panels, routes, strict=True):
        boxes += [(_tags(panel), _sizes(arcs)), (_lines(panel), np.array(0))]
    low, high = _corners(boxes)
    shift = _MARGIN - low
    shifted = [[Route(r.curve + shift, r.tag + shift) for r in panel] for panel in routes]
    return Layout(high - low + 2 * _MARGIN, nodes + shift, badges + shift, shifted)


def _corners(boxes: list[tuple[Array, Array]]) -> tuple[complex, complex]:
    """The top left and bottom right of some boxes, given as centres and sizes."""
    corners = np.concatenate([at + side * size / 2 for at, size in boxes for side in (1, -1)])
    if not len(corners):
        return 0j, 0j
    x, y = corners.real, corners.imag
    return complex(x.min(), y.min()), complex(x.max(), y.max())


def _sizes(arcs: Sequence[TaggedArc]) -> Array:
    return np.array([arc.tag for arc in arcs], complex)


def _tags(routes: Sequence[Route]) -> Array:
    return np.array([route.tag for route in routes], complex)


def _lines(routes: Sequence[Route]) -> Array:
    return np.array([route.curve for route in routes], complex).ravel()


def _overlaps(centres: Array, size: complex, others: Array, sizes: Array | complex) -> Array:
    """For a box of this size at each of the centres, how many of the other boxes it meets."""
    apart, reach = centres[..., None] - others, (size + sizes) / 2
    meets = (np.abs(apart.real) < np.real(reach)) & (np.abs(apart.imag) < np.imag(reach))
    counts: Array = meets.sum(axis=-1)
    return counts


def _are_clear(nodes: Array, labels: list[tuple[Array, Array]]) -> bool:
    """Whether no label, given by its centre and its size, meets another or a node."""
    centres, sizes = (np.concatenate(part) for part in zip(*labels, strict=True))
    centres, sizes = centres[sizes.real > 0], sizes[sizes.real > 0]
    return all(
        _overlaps(at, size + _GAP, centres, sizes) == 1 and not _overlaps(at, size, nodes, _NODE)
        for at, size in zip(centres, sizes, strict=True)
    )


def _routes(nodes: Array, arcs: Sequence[TaggedArc]) -> list[Route]:
    """Route the arcs one by one, and go round again now that each can see the later ones."""
    ends = [(arc.tail, arc.head) for arc in arcs]
    between = Counter(frozenset(pair) for pair in ends)
    options = [
        _curves(nodes[tail], nodes[head], between[frozenset((tail, head))]) for tail, head in ends
    ]
    curves, tags = np.full((len(arcs), _SAMPLES), _NOWHERE), np.full(len(arcs), _NOWHERE)
    for _ in range(3):
        for index, (choices, effort) in enumerate(options):
            others = np.arange(len(arcs)) != index
            lines, size = curves[others].ravel(), arcs[index].tag
            other_tags = tags[others], _sizes(arcs)[others]
            bystanders = np.delete(nodes, ends[index])

            by_curve = effort + 30 * _overlaps(choices, 0, bystanders, 80 + 80j).sum(axis=1)
            by_curve += _overlaps(choices, 0, lines, 22 + 22j).sum(axis=1) / 4
            by_curve += 2 * _overlaps(choices, 2 * _GAP, *other_tags).sum(axis=1)

            spots = choices[:, _TAG_SPOTS]
            by_spot = np.zeros(spots.shape) + np.arange(len(_TAG_SPOTS)) / 4
            if size:
                by_spot += 3 * _overlaps(spots, size + 3 * _GAP, lines, 0)
                by_spot += 60 * _overlaps(spots, size + _GAP, *other_tags)
                by_spot += 60 * _overlaps(spots, size, nodes, _NODE + 22 + 22j)  # and arrowheads

            choice, spot = divmod(int((by_curve[:, None] + by_spot).argmin()), len(_TAG_SPOTS))
            curves[index], tags[index] = choices[choice], spots[choice, spot]
    return [Route(curve, tag) for curve, tag in zip(curves, tags, strict=True)]


def _curves(tail: complex, head: complex, parallel: int) -> tuple[Array, Array]:
    """Bézier curves from rim to rim, and how much each is to be avoided for its own sake."""
    if tail == head:
        turn = np.tile(np.exp(1j * np.pi * np.arange(-2, 6) / 4), parallel)
        reach = np.repeat(130 + 75 * np.arange(parallel), 8)
        first = tail + reach * turn * np.exp(-0.55j)
        second = tail + reach * turn * np.exp(0.55j)
        effort = reach / 50
    else:
        most = 4 + parallel
        bend, along = 34 * np.arange(-most, most + 1), head - tail
        aside = 1j * bend * along / abs(along)
        first = tail + along / 3 + aside
        second = head - along / 3 + aside
        # Parallel arcs must bend. An arc on its own is easier to follow if it stays straight.
        effort = np.abs(bend) / (18 if parallel > 1 else 3)
    start = tail + RADIUS * (first - tail) / np.abs(first - tail)
    end = head + (RADIUS + 2) * (second - head) / np.abs(second - head)
    t = np.linspace(0, 1, _SAMPLES)
    basis = np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.column_stack([start, first, second, end]) @ basis, effort


def _badges(nodes: Array, sizes: Array, arcs: Sequence[TaggedArc], routes: list[Route]) -> Array:
    """For each node, the spot around it where its badge is least in the way."""
    badges = nodes.copy()
    for index in np.flatnonzero(sizes.real).tolist():
        size = sizes[index] + _GAP
        reach = (_NODE + size + _GAP) / 2
        spots = nodes[index] + _BADGE_SIDES.real * reach.real + 1j * _BADGE_SIDES.imag * reach.imag
        clashes = _overlaps(spots, size + _GAP, _lines(routes), 0)
        clashes += 30 * _overlaps(spots, size, badges[:index], sizes[:index])
        clashes += 30 * _overlaps(spots, size, np.delete(nodes, index), _NODE)
        clashes += 30 * _overlaps(spots, size, _tags(routes), _sizes(arcs))
        badges[index] = spots[clashes.argmin()]
    return badges
