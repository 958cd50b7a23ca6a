"""The report's plots, as images that live inside the page."""

import base64
import io
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import matplotlib.style
from matplotlib.figure import Figure

from fairgraph.model import Bound
from fairgraph.tables import RankedList
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.ranking.grids import shown_groups
from fairgraph.views.plots import plot_moves, plot_shares

# Text stays text, so that the browser finds a font for any script; the salt makes ids repeatable.
_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "fairgraph", "font.size": 9.5}
_PAGE_INCHES = 9.0
# The page says so wherever one of these cuts something short.
MAX_BANDS = 24
MAX_RANKED_ROWS = 500


class Image(NamedTuple):
    """A data address, and words for a reader who cannot see the picture."""

    source: str
    description: str


def band_names(problem: ListProblem, troubles: Sequence[Bound]) -> list[str]:
    """The groups to draw: those with a bound in trouble first, then those with most rows."""
    ruled, in_trouble = problem.ruled_groups, {bound.property for bound in troubles}
    by_weight = sorted(ruled, key=lambda name: (name not in in_trouble, -len(ruled[name].items)))
    drawn = by_weight[: MAX_BANDS if problem.query is None else 4]
    return sorted(drawn, key=lambda name: (name not in in_trouble, name))


def band_images(plot: Callable[..., object], names: list[str]) -> list[Image]:
    """Plot a band for each of some groups: one fills the page's width, and more share it."""
    size = (_PAGE_INCHES, 3.4) if len(names) == 1 else (_PAGE_INCHES / 2, 2.9)
    return [
        Image(_draw(partial(plot, name), *size), f"{name} against its allowed band")
        for name in names
    ]


def moves_image(ranked: RankedList) -> Image:
    source = _draw(partial(plot_moves, ranked), _PAGE_INCHES, 3.2)
    return Image(source, "The places that each ranked row gained or lost")


def shares_image(ranked: RankedList) -> Image:
    height = 0.7 + 0.52 * max(len(shown_groups(ranked)), 2)
    source = _draw(partial(plot_shares, ranked), _PAGE_INCHES, height)
    return Image(source, "Each group's share before and after")


def _draw(plot: Callable[..., object], width: float, height: float) -> str:
    stream = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "Glyph .* missing from font|Matplotlib currently does not"
        )
        figure = Figure((width, height), layout="constrained")
        plot(ax=figure.add_subplot())
        figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(stream.getvalue()).decode()
