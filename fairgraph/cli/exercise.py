"""``fairgraph exercise``."""

import os

import click

from fairgraph.cli.output import json_option, print_json, say
from fairgraph.errors import InputError


@click.command(short_help="Make a network to solve by hand, and its worked answer.")
@click.argument("family")
@click.option("--seed", required=True, metavar="TEXT", help="Any text, such as a student's id.")
@click.option(
    "-o", "--output", required=True, metavar="FILE", help="The network: DIMACS, .svg or .tex."
)
@click.option("--key", metavar="FILE", help="The worked answer: .html, .tex, .svg or .txt.")
@json_option
def exercise(family: str, seed: str, output: str, key: str | None, as_json: bool) -> None:
    """Write a small network with one optimum, in which flow must be taken back. The same seed gives
    the same network.

    FAMILY is max-flow, min-cut, matching, assignment, min-cost-flow, flow (costs may be negative)
    or flow-lower (an arc has a lower bound).
    """
    from fairgraph.exercises.networks import exercise_network
    from fairgraph.exercises.sheets import Exercise
    from fairgraph.files import require_writable

    sheet = Exercise(*exercise_network(family, seed))
    sheet.require_endings(output, key)
    require_writable(output)
    if key is not None:
        require_writable(key)
        if os.path.realpath(key) == os.path.realpath(output):
            raise InputError(f"{key}: the exercise and its key need a file each")
    sheet.save(output)
    if key is not None:
        sheet.save_key(key)

    nodes, arcs = len(sheet.graph), sheet.graph.number_of_edges()
    if as_json:
        about = {"family": family, "seed": seed, "task": sheet.task, "nodes": nodes, "arcs": arcs}
        print_json(about | {"output": output, "key": key})
        return
    say(f"Wrote {output}: {nodes} nodes and {arcs} arcs. {sheet.task}")
    if key is not None:
        say(f"Wrote {key}: the worked answer.")
