"""The commands that this package adds to ``fairgraph``, and the options that they share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from fairgraph.errors import InputError

jobs_option = click.option(
    "--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Work in N processes."
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Work on the Dask cluster at this address."
)
family_option = click.option(
    "--family", metavar="F", help="The cases that the solver claims to handle."
)
edge_list_option = click.option(
    "--edge-list",
    is_flag=True,
    help="Call a flow solver as f(n, arcs, source, sink), for (flow, cost).",
)
assignment_option = click.option(
    "--assignment", metavar="FILE.py", help="Grade by the ASSIGNMENT in this file, part by part."
)
seed_option = click.option(
    "--seed", type=int, default=0, metavar="S", help="Another seed draws other cases."
)
_CASE_OPTIONS = (
    seed_option,
    click.option("--max-items", type=int, metavar="M", help="Draw up to M items: 7, at most 14."),
    click.option("--max-nodes", type=int, metavar="M", help="Draw up to M nodes: 10, at most 30."),
    click.option(
        "--cases-from",
        metavar="FILE.py:FUNCTION",
        help="Take the cases from your function of a random.Random.",
    ),
    click.option(
        "--ratio", metavar="R", help="Promise this share of the optimum: 1/2, or delta+2."
    ),
    click.option("--violation", metavar="C", help="Promise the bounds only up to a factor of C."),
    click.option("--feasibility-only", is_flag=True, help="Promise nothing about the value."),
)


def case_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The options of ``audit`` and ``grade`` that say which cases to draw, and what is promised."""
    for option in reversed(_CASE_OPTIONS):
        command = option(command)
    return command


def make_folder(folder: str) -> None:
    """Make a folder for output, unless it is there."""
    try:
        Path(folder).mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from None
