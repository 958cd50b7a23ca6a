"""``fairgraph maxflow``."""

from typing import cast

import click

from fairgraph.cli.mincost import backend_option, flow_entries, print_flow, solve_or_exit
from fairgraph.cli.output import json_option, print_json, say, time_limit_option


@click.command(short_help="Find a maximum flow and a minimum cut for a DIMACS file.")
@click.argument("path", metavar="FILE.max")
@backend_option
@time_limit_option
@json_option
def maxflow(path: str, backend: str, time_limit: float | None, as_json: bool) -> None:
    """Find a maximum flow from the source to the sink, and the minimum cut that proves it."""
    from fairgraph.files import naming
    from fairgraph.model.numbers import to_json
    from fairgraph.model.solution import write_number

    solved = solve_or_exit(path, ["max"], backend, time_limit, as_json)
    with naming(path):
        value, side = solved.minimum_cut()
    cut = sorted(cast("frozenset[int]", side))
    if as_json:
        stated = write_number("value", value)
        print_json({"status": "optimal", **stated, "flow": flow_entries(solved), "cut": cut})
    else:
        print_flow(solved)
        say(f"Cut: {{{', '.join(map(str, cut))}}}")
        say(f"Maximum, value {to_json(value)}. The arcs that leave the cut can carry no more.")
