"""``reduce --picture``: one page with the source, the gadget, and a witness in both."""

from collections.abc import Sequence
from importlib.resources import files
from textwrap import shorten
from typing import Any

from jinja2 import Template

from reductions.problems import Source
from reductions.problems.base import is_built_in, title_of
from reductions.views.answers import Finding, shape_of
from reductions.views.drawings import drawing


def picture_page(finding: Finding) -> str:
    """The HTML, which needs no other file and runs no script."""
    template = files(__package__).joinpath("page.html.jinja").read_text(encoding="utf-8")
    found = finding.found
    target_is_no = found.answer is not None and found.target_witness is None
    panels = [
        _panel("Source", finding.source, found.numbers, found.answer is False),
        _panel("Target", finding.target, found.target_witness, target_is_no),
    ]
    steps = finding.reduction.name.split(",")
    page: Any = Template(template, autoescape=True)
    return str(page.render(steps=steps, headline=finding.headline(), panels=panels))


def _panel(
    role: str, question: Source, witness: Sequence[int] | None, is_no: bool
) -> dict[str, Any]:
    svg, legend = drawing(question, witness) or (None, "")
    text = "Too large to draw." if is_built_in(type(question)) else shorten(str(question), 1200)
    if svg is None and witness is not None:
        legend = shorten(f"Witness: {question.named(witness)}", 400)
    return {
        "title": f"{role}: {title_of(type(question))}",
        "shape": shape_of(question),
        "svg": svg,
        "text": text,
        "legend": f"{legend} There is no witness." if is_no else legend,
    }
