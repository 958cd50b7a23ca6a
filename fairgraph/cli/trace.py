"""``fairgraph trace``."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

import click

from fairgraph.cli.output import Exit, json_option, print_json, say
from fairgraph.cli.solve import exit_status
from fairgraph.errors import InputError

if TYPE_CHECKING:
    from fairgraph.views import NetworkTrace

_BACKEND_OF = {"auto": "networkx", "flow": "networkx", "flow-igraph": "igraph"}

_Places = dict[Hashable, tuple[float, float]]


def _places(ctx: click.Context, option: click.Parameter, given: tuple[str, ...]) -> _Places:
    places: _Places = {}
    for text in given:
        node, _, position = text.partition("=")
        x, _, y = position.partition(",")
        try:
            places[int(node)] = float(x), float(y)
        except ValueError:
            raise click.BadParameter(f"{text!r} is not NODE=X,Y, such as 3=1,0.5.") from None
    return places


@click.command(short_help="Write a page that steps through an algorithm.")
@click.argument("path", metavar="INSTANCE|NETWORK")
@click.option(
    "--method",
    default="auto",
    metavar="M",
    help="flow, flow-igraph, dp, greedy or approx; by default flow, or dp if groups overlap.",
)
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE",
    help="The page to write (.html), or pictures for slides (.svg, or .tex for TikZ).",
)
@click.option("--step", type=int, metavar="N", help="The one step to draw in a .svg or .tex file.")
@click.option(
    "--place",
    "places",
    multiple=True,
    callback=_places,
    metavar="NODE=X,Y",
    help="Where a network's node goes, with y upward. Repeat it for each node.",
)
@json_option
def trace(
    path: str, method: str, output: str, step: int | None, places: _Places, as_json: bool
) -> None:
    """Write one HTML page, which works offline, with each step of a method on a small INSTANCE, or
    of the flow through a small NETWORK in a DIMACS file (p min, p max or p asn)."""
    from fairgraph import views
    from fairgraph.files import reading_ahead, require_writable
    from fairgraph.model import load
    from fairgraph.model.solution import write_number
    from fairgraph.views.stepping.page import output_ending

    ending = output_ending(output, step)
    require_writable(output, inputs=[path])
    traced: views.Trace | views.NetworkTrace
    with reading_ahead(path):
        if _is_network(path):
            traced = _network_trace(path, method, places)
        elif places:
            raise InputError("--place is for a network in a DIMACS file, and this is an instance")
        else:
            traced = views.trace(load(path), method)
    if isinstance(traced, views.NetworkTrace):
        status = traced.status
        method = "flow" if method == "auto" else method
        if traced.value is None:
            more = write_number("cost", traced.cost)
        else:
            more = write_number("value", traced.value)
        code: int = Exit.ANSWER if status == "optimal" else Exit.REFUTED
    else:
        status, method, more = traced.solution.status, traced.method, {}
        code = exit_status(traced.solution)
    traced.save(output, step)

    steps = len(traced.steps)
    if ending == ".svg" and step is None:
        step = steps
    if as_json:
        print_json({"status": status, "method": method, "steps": steps, "output": output, **more})
    elif step is None:
        say(f"Wrote {output}: {steps} steps of {method}, ending {status}.")
    else:
        say(f"Wrote {output}: step {step} of {steps}. {traced.steps[step - 1].title}.")
    raise click.exceptions.Exit(code)


def _is_network(path: str) -> bool:
    """By its ending or else by its problem line."""
    from fairgraph.files import read_text
    from fairgraph.networks.dimacs import is_network

    return path.lower().endswith((".min", ".max", ".asn")) or is_network(read_text(path))


def _network_trace(path: str, method: str, places: _Places) -> "NetworkTrace":
    from fairgraph.files import naming, read_text
    from fairgraph.networks.dimacs import parse_network
    from fairgraph.views import trace_network
    from fairgraph.views.drawing.place_lines import read_places

    if method not in _BACKEND_OF:
        raise InputError(f"a network is traced by flow or flow-igraph, not {method!r}")
    text = read_text(path)
    with naming(path):
        graph = parse_network(text).graph()
        places = read_places(text) | places
    return trace_network(graph, _BACKEND_OF[method], positions=places)
