"""`trace`: run a method, and put its steps on one page that needs no network."""

import html
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fairgraph.errors import InputError, NotApplicable, did_you_mean
from fairgraph.files import FilePath, write_file
from fairgraph.flow.problem import FlowProblem
from fairgraph.model import Instance, Solution
from fairgraph.model.numbers import Number, exact, shown
from fairgraph.solvers import solve
from fairgraph.solvers.common.assumptions import first_bound, require_instance
from fairgraph.views.drawing.placing import Positions
from fairgraph.views.drawing.styles import TINTS
from fairgraph.views.drawing.svg import svg_file
from fairgraph.views.drawing.tikz import latex_handout, tikz_file
from fairgraph.views.stepping import choices, dp, flow, max_flow, min_cost
from fairgraph.views.stepping.steps import MAX_POSITIONS, Step, item_name, require_at_most, short

# A page saved under one of these endings would not open.
_NOT_WRITTEN = {
    *(".pdf", ".ps", ".eps", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff"),
    *(".doc", ".docx", ".odt", ".ppt", ".pptx", ".odp", ".xlsx", ".csv", ".json", ".ipynb"),
    *(".dot", ".graphml", ".tikz", ".min", ".max", ".asn"),
}


@dataclass(frozen=True)
class _Method:
    heading: str
    steps: Callable[[Instance], Iterator[Step]]
    legend: tuple[tuple[str, str], ...]


_METHODS = {
    "flow": _Method("Min-cost flow", flow.flow_steps, flow.LEGEND),
    "flow-igraph": _Method(
        "Min-cost flow", partial(flow.flow_steps, backend="igraph"), flow.LEGEND
    ),
    "dp": _Method("The dynamic program", dp.dp_steps, dp.LEGEND),
    "greedy": _Method("The greedy algorithm", choices.greedy_steps, choices.LEGEND),
    "approx": _Method("The approximation", choices.approx_steps, choices.LEGEND),
}


class _Page(ABC):
    steps: list[Step]

    @abstractmethod
    def html(self) -> str:
        """The whole page."""

    def save(self, path: FilePath, step: int | None = None) -> None:
        """Write the page, or a picture if the name ends in ``.svg`` or ``.tex``.

        Parameters
        ----------
        path
            The file.
        step
            The one step to draw, counted from 1. By default an SVG file has the last step, and a
            LaTeX file has them all, with their sentences.
        """
        ending = output_ending(path, step)
        if step is not None and not 1 <= step <= len(self.steps):
            raise InputError(f"there is no step {step}; the steps are 1 to {len(self.steps)}")
        picture = self.steps[-1 if step is None else step - 1].picture
        if ending == ".html":
            text = self.html()
        elif ending == ".svg":
            text = svg_file(picture)
        elif step is None:
            text = latex_handout((each.title, each.sentence, each.picture) for each in self.steps)
        else:
            text = tikz_file(picture)
        write_file(path, text)

    def _repr_html_(self) -> str:
        frame = "width: 100%; aspect-ratio: 16 / 10; border: 0"
        return f'<iframe style="{frame}" srcdoc="{html.escape(self.html())}"></iframe>'


def output_ending(path: FilePath, step: int | None = None) -> str:
    """What a file's name asks for: ``.svg``, ``.tex``, or by default ``.html``."""
    ending = Path(path).suffix.lower()
    if ending in _NOT_WRITTEN:
        raise InputError(
            f"{path}: steps are written as .html, .svg or .tex, not {ending}. For a PDF, print the "
            "page from a browser, or give the .tex file to pdflatex"
        )
    if ending in (".svg", ".tex"):
        return ending
    if step is not None:
        raise InputError(f"{path}: one step is written as .svg or .tex; a page has them all")
    return ".html"


def _render(**context: object) -> str:
    loader = PackageLoader(__package__, "template")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    return environment.get_template("page.html").render(context)


@dataclass(frozen=True)
class Trace(_Page):
    """A method's steps on an instance. In Jupyter it shows as the page itself.

    Attributes
    ----------
    instance, method, solution
        What was solved, by which method, and with what answer.
    steps
        Each has a ``title``, a ``sentence``, an SVG ``picture`` and the ``ranking`` so far.

    Examples
    --------
    >>> trace(Instance.from_scores([4, 9]), "dp").html().startswith("<!doctype html>")
    True
    """

    instance: Instance
    method: str
    solution: Solution
    steps: list[Step] = field(repr=False)

    def html(self) -> str:
        """The whole page."""
        return _render(
            heading=_METHODS[self.method].heading,
            legend=_METHODS[self.method].legend,
            steps=self.steps,
            name=partial(item_name, self.instance),
            tint=lambda item: TINTS[self.instance.type_of[item] % len(TINTS)],
        )


@dataclass(frozen=True)
class NetworkTrace(_Page):
    """The steps of min-cost flow or max flow on any network. In Jupyter it shows as the page.

    Attributes
    ----------
    status
        ``optimal``, ``infeasible`` or ``unbounded``.
    cost
        That of the cheapest flow, if there is one.
    steps
        Each has a ``title``, a ``sentence`` and an SVG ``picture``.
    value
        That of the maximum flow, if there is a source and a sink. There is then no `cost`.

    Examples
    --------
    >>> import networkx as nx
    >>> trace_network(nx.DiGraph([(1, 1, {"weight": -1})]))
    NetworkTrace(status='unbounded', cost=None)
    """

    status: str
    cost: Number | None
    steps: list[Step] = field(repr=False)
    value: Number | None = field(default=None, repr=False)

    def html(self) -> str:
        """The whole page."""
        if self.value is not None:
            return _render(heading="Max flow", legend=max_flow.LEGEND, steps=self.steps)
        return _render(heading="Min-cost flow", legend=min_cost.LEGEND, steps=self.steps)


def trace_network(
    graph: Any,
    backend: str = "networkx",
    *,
    source: Hashable = None,
    sink: Hashable = None,
    positions: Positions | None = None,
) -> NetworkTrace:
    """Step through successive shortest paths on a small network of your own.

    Parameters
    ----------
    graph, backend
        As for `fairgraph.flow.min_cost_flow`, with the back end ``"networkx"`` or ``"igraph"``.
    source, sink
        Give these for a max flow. A graph that was read from a ``p max`` file has its own.
    positions
        For each node its x and y, with y upward, as networkx's layouts give them. By default the
        supplies go on the left, with few crossings.

    Returns
    -------
    NetworkTrace
        The steps, whether the network has a cheapest flow, no flow, or ever cheaper ones.

    Raises
    ------
    NotApplicable
        If there are too many nodes, arcs or augmentations to draw.

    Examples
    --------
    >>> from fairgraph.flow import read_dimacs
    >>> trace_network(read_dimacs("docs/examples/depots.min")).steps[-1].title
    'The result: optimal, with cost 23'
    """
    problem = FlowProblem.of(graph)
    from_file = getattr(graph, "graph", {})  # igraph has no such dictionary
    if source is None and sink is None and from_file.get("dimacs") == "max":
        source, sink = from_file["source"], from_file["sink"]
    if source is None and sink is None:
        return NetworkTrace(*min_cost.min_cost_steps(problem, backend, positions))
    value, steps = max_flow.max_flow_steps(problem, source, sink, backend, positions)
    return NetworkTrace("optimal", None, steps, value)


def trace(instance: Instance, method: str = "auto") -> Trace:
    """Step through one of the paper's algorithms.

    Parameters
    ----------
    instance
        With at most 12 positions.
    method
        ``flow``, ``flow-igraph``, ``dp``, ``greedy`` or ``approx``. ``"auto"`` is the first of
        flow, dp and approx that the groups and weights allow.

    Returns
    -------
    Trace
        The steps, which its `save` writes as one page.

    Raises
    ------
    NotApplicable
        If the instance is outside the method's assumptions, or too large to draw.

    Examples
    --------
    >>> steps = trace(Instance.from_scores([4, 9], discount=[3, 1]), "greedy").steps
    >>> steps[1].sentence, steps[1].ranking
    ('It goes to item 1, the best item left.', [1, None])
    """
    require_at_most(MAX_POSITIONS, require_instance(instance).positions, "positions")
    if method == "auto":
        method = _first_that_applies(instance)
    if method not in _METHODS:
        hint = did_you_mean(str(method), _METHODS)
        raise InputError(f"trace shows {', '.join(_METHODS)}, not {shown(method)}{hint}")
    *steps, last = _METHODS[method].steps(instance)
    solution = solve(instance, method)
    last = replace(last, title=_result_title(solution), sentence=last.sentence + _remarks(solution))
    return Trace(instance, method, solution, [*steps, last])


def _first_that_applies(instance: Instance) -> str:
    if instance.is_monge:
        return "flow" if instance.delta <= 1 else "dp"
    if first_bound(instance, "lower"):
        raise NotApplicable(
            "none of the paper's algorithms takes lower bounds with weights that are not Monge, "
            "so there is nothing to trace; 'fairgraph solve' solves it"
        )
    return "approx"


def _result_title(solution: Solution) -> str:
    value = "" if solution.value is None else f", with value {short(exact(solution.value))}"
    return f"The result: {solution.status}{value}"


def _remarks(solution: Solution) -> str:
    remarks = [solution.message] if solution.message else []
    if broken := solution.violations:
        others = "; red marks the other broken bounds" if len(broken) > 1 else ""
        remarks.append(f"{broken[0]}{others}")
    return "".join(f" {remark[0].upper()}{remark[1:]}." for remark in remarks)
