"""``fairgraph mincost``."""

from typing import TYPE_CHECKING, Any, cast

import click

from fairgraph.cli.output import Exit, json_option, print_json, print_table, say, working

if TYPE_CHECKING:
    from fairgraph.flow import FlowResult


@click.command(short_help="Find a min-cost flow for a DIMACS file.")
@click.argument("path", metavar="FILE.min")
@click.option(
    "--backend",
    type=click.Choice(["networkx", "igraph"]),
    default="networkx",
    show_default=True,
    help="Whose topological sort and Dijkstra to use.",
)
@json_option
def mincost(path: str, backend: str, as_json: bool) -> None:
    """Find a cheapest flow and its potentials, or a cut that shows there is no flow."""
    from fairgraph.files import naming
    from fairgraph.flow import min_cost_flow
    from fairgraph.networks.dimacs import read_network

    graph = read_network(path, ["min", "asn"]).graph()
    with working("augmenting"), naming(path):
        result = min_cost_flow(graph, backend)
    document = _document(result)
    if as_json:
        print_json(document)
    elif result.cut:
        say(f"Infeasible: {result.cut.in_words()}.")
    else:
        used = [list(arc.values()) for arc in document["flow"] if arc["flow"]]
        print_table(["tail", "head", "flow"], used)
        say()
        print_table(["node", "potential"], list(document["potentials"].items()))
        say(f"\nOptimal, cost {document['cost']}. The potentials prove it.")
    raise click.exceptions.Exit(Exit.REFUTED if "cut" in document else Exit.ANSWER)


def _document(result: "FlowResult") -> dict[str, Any]:
    from fairgraph.model.numbers import to_json
    from fairgraph.model.solution import write_number

    document = {"status": result.status, **write_number("cost", result.cost)}
    if cut := result.cut:
        limits = {"supply": cut.supply, "least": cut.least, "most": cut.most}
        document["cut"] = {"nodes": sorted(cast("set[int]", cut.nodes))} | {
            name: None if limit is None else to_json(limit) for name, limit in limits.items()
        }
    if result.flow is not None and result.potentials is not None:
        in_file_order = sorted(result.flow.items(), key=lambda entry: cast(int, entry[0][2]))
        document["flow"] = [
            {"tail": tail, "head": head, "flow": to_json(amount)}
            for (tail, head, _), amount in in_file_order
        ]
        document["potentials"] = {str(node): to_json(p) for node, p in result.potentials.items()}
    return document
