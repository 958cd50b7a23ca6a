"""``fairgraph trace``."""

import click

from fairgraph.cli.output import json_option, print_json, say
from fairgraph.cli.solve import exit_status


@click.command(short_help="Write a page that steps through an algorithm.")
@click.argument("path", metavar="INSTANCE")
@click.option(
    "--method",
    default="auto",
    metavar="M",
    help="flow, flow-igraph, dp, greedy or approx; by default flow, or dp if groups overlap.",
)
@click.option("-o", "--output", required=True, metavar="FILE.html", help="The page to write.")
@json_option
def trace(path: str, method: str, output: str, as_json: bool) -> None:
    """Write one HTML page, which works offline, with each step of a method on a small INSTANCE."""
    from fairgraph import views
    from fairgraph.files import require_writable
    from fairgraph.model import load

    instance = load(path)
    require_writable(output, inputs=[path])
    traced = views.trace(instance, method)
    traced.save(output)
    status, steps = traced.solution.status, len(traced.steps)
    if as_json:
        print_json({"status": status, "method": traced.method, "steps": steps, "output": output})
    else:
        say(f"Wrote {output}: {steps} steps of {traced.method}, ending {status}.")
    raise click.exceptions.Exit(exit_status(traced.solution))
