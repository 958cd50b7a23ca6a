"""``fairgraph mincost``, and what ``maxflow`` shares with it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

import click

from fairgraph.cli.output import (
    Exit,
    json_option,
    note,
    print_json,
    print_table,
    say,
    time_limit_option,
    working,
)
from fairgraph.limits import Deadline, LimitReached

if TYPE_CHECKING:
    from fairgraph.flow import Cut
    from fairgraph.flow.solving import SolvedNetwork
    from fairgraph.networks.arrays import Kind

backend_option = click.option(
    "--backend",
    type=click.Choice(["auto", "networkx", "igraph", "arrays"]),
    default="auto",
    help="networkx and igraph send a path at a time, and arrays many. auto, the default, takes "
    "arrays if the network is large or needs many paths.",
)


@click.command(short_help="Find a min-cost flow or an assignment for a DIMACS file.")
@click.argument("path", metavar="FILE.min|FILE.asn")
@backend_option
@time_limit_option
@json_option
def mincost(path: str, backend: str, time_limit: float | None, as_json: bool) -> None:
    """Find a cheapest flow and its potentials, or a cut that shows there is no flow."""
    from fairgraph.model.numbers import to_json
    from fairgraph.model.solution import write_number

    solved = solve_or_exit(path, ["min", "asn"], backend, time_limit, as_json)
    if solved.potentials is None:
        _show_infeasible(solved, solved.cut(), as_json)
        raise click.exceptions.Exit(Exit.REFUTED)
    potentials = {str(node): to_json(p) for node, p in solved.node_potentials().items()}
    if as_json:
        cost = write_number("cost", solved.cost())
        print_json(
            {"status": "optimal", **cost, "flow": flow_entries(solved), "potentials": potentials}
        )
    else:
        print_flow(solved)
        print_table(["node", "potential"], list(potentials.items()))
        say(f"\nOptimal, cost {to_json(solved.cost())}. The potentials prove it.")


def solve_or_exit(
    path: str, kinds: "Sequence[Kind]", backend: str, time_limit: float | None, as_json: bool
) -> "SolvedNetwork":
    """Read and solve a file. If the time runs out, say so and end the command."""
    deadline = Deadline.after(time_limit)
    from fairgraph.files import naming
    from fairgraph.flow.solving import solve_file
    from fairgraph.networks.dimacs import read_network

    network = read_network(path, kinds)
    try:
        with working("augmenting"), naming(path):
            return solve_file(network, backend, deadline)
    except LimitReached as limit:
        if as_json:
            objective = "value" if network.kind == "max" else "cost"
            print_json({"status": "unknown", objective: None, "reason": str(limit)})
        else:
            say(f"Unknown: {limit}.")
        raise click.exceptions.Exit(Exit.UNDECIDED) from None


def flow_entries(solved: "SolvedNetwork") -> list[dict[str, Any]]:
    """The member ``flow`` of the JSON: every arc, in the file's order."""
    from fairgraph.model.numbers import to_json

    tails, heads = (solved.network.tails + 1).tolist(), (solved.network.heads + 1).tolist()
    return [
        {"tail": tail, "head": head, "flow": to_json(amount) if amount else 0}
        for tail, head, amount in zip(tails, heads, solved.amounts(), strict=True)
    ]


def print_flow(solved: "SolvedNetwork") -> None:
    """Print the arcs that carry flow, and then a blank line."""
    from fairgraph.model.numbers import to_json

    tails, heads = solved.network.tails, solved.network.heads
    rows = [
        (tails[arc] + 1, heads[arc] + 1, to_json(amount))
        for arc, amount in enumerate(solved.amounts())
        if amount
    ]
    print_table(["tail", "head", "flow"], rows)
    say()


def _show_infeasible(solved: "SolvedNetwork", cut: "Cut", as_json: bool) -> None:
    from fairgraph.model.numbers import to_json

    if as_json:
        described: dict[str, Any] = {"nodes": sorted(cast("set[int]", cut.nodes))}
        for name, amount in [("supply", cut.supply), ("least", cut.least), ("most", cut.most)]:
            described[name] = None if amount is None else to_json(amount)
        print_json({"status": "infeasible", "cost": None, "cut": described})
        return
    say(f"Infeasible: {cut.in_words()}.")
    if solved.network.kind == "asn":
        left = int((solved.network.supplies > 0).sum())
        right = solved.network.nodes - left
        if left != right:
            note(f"note: an assignment matches every node, and the sides have {left} and {right}")
