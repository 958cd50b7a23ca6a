"""``fairgraph network``."""

import click

from fairgraph.cli.output import json_option, print_json, say


@click.command(short_help="Write the paper's flow network for other tools.")
@click.argument("path", metavar="INSTANCE")
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FILE",
    help="Its ending picks the format: .graphml, .dot or .gv, or .min for DIMACS.",
)
@json_option
def network(path: str, output: str, as_json: bool) -> None:
    """Write the flow network of INSTANCE, which needs disjoint groups and Monge weights."""
    from fairgraph import views
    from fairgraph.files import require_writable
    from fairgraph.model import load
    from fairgraph.solvers import ranking_network

    instance = load(path)
    require_writable(output, inputs=[path])
    graph = ranking_network(instance)
    views.write_network(graph, output)
    nodes, edges = graph.number_of_nodes(), graph.number_of_edges()
    if as_json:
        print_json({"nodes": nodes, "edges": edges, "output": output})
    else:
        say(f"Wrote {output}: {nodes:,} nodes and {edges:,} edges.")
