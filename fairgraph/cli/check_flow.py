"""``fairgraph check NETWORK ANSWER``: the half of the command that is about flows."""

from collections.abc import Sequence
from typing import Any

from fairgraph.cli.output import Exit, note, print_json, print_table, say
from fairgraph.model.numbers import to_json
from fairgraph.model.solution import write_number
from fairgraph.networks.answers import read_answer
from fairgraph.networks.arcs import Move, bottleneck
from fairgraph.networks.arrays import NetworkArrays
from fairgraph.networks.checking import check_answer, claim_of, shared_ends
from fairgraph.networks.dimacs import read_network
from fairgraph.networks.judge import FlowVerdict, node_set, written

_MOST_MOVES_SHOWN = 50
_VALID = {
    "cheapest": "Valid: it is a flow, of cost {value}.",
    "maximum": "Valid: it is a flow, of value {value}.",
    "minimum-cut": "Valid: it is a cut, of capacity {value}.",
    "infeasible": "Valid: the network is infeasible.",
}
_PROVED = {
    "cheapest": "Proved: no flow costs less. No residual arc has a negative reduced cost.",
    "maximum": "Proved: no flow is larger. The cut {cut} has that capacity.",
    "minimum-cut": "Proved: no cut is smaller. A flow has that value.",
    "infeasible": "Proved: the arcs across the border of {cut} cannot balance its supply.",
}


def check_flow(network_path: str, answer_path: str, as_json: bool) -> Exit:
    """Judge an answer, print the verdict, and return the exit status."""
    network = read_network(network_path)
    answer = read_answer(answer_path, network)
    verdict, claim = check_answer(network, answer), claim_of(network, answer)
    if ends := shared_ends(network, answer):
        note(
            f"note: the parallel arcs {ends[0] + 1} → {ends[1] + 1} are not all listed, so their "
            "flow is taken to fill the cheapest first; to say otherwise, list each in order"
        )
    if answer.shows_capacities:
        note("note: a/b is read as flow/capacity; to give a fraction, use a decimal or JSON")
    if answer.entries is None and claim in ("cheapest", "maximum"):
        note("note: the answer lists no flow, so every arc is taken to carry 0")
    if as_json:
        print_json(_document(network, claim, verdict))
    else:
        _describe(claim, verdict)
    return Exit.REFUTED if verdict.flaws else Exit.ANSWER


def _describe(claim: str, verdict: FlowVerdict) -> None:
    if verdict.valid:
        say(_VALID[claim].format(value=written(verdict.value or 0)))
    if verdict.proved:
        say(_PROVED[claim].format(cut=node_set(verdict.cut or (), first=1)))
    if not verdict.flaws:
        return
    if not verdict.valid:
        say("Not valid.")
    elif not verdict.proved:
        say("Not optimal.")
    else:
        say("But not all that it states is true.")
    for flaw in verdict.flaws:
        say(f"- The answer {flaw.message}.")
    if moves := verdict.cycle or verdict.path:
        _describe_improvement(moves)


def _describe_improvement(moves: Sequence[Move]) -> None:
    amount = bottleneck(moves)
    if amount is None:
        say("\nAny amount can go that way, so no flow is optimal.")
        return
    say("\nTo improve it:")
    rows = []
    for move in moves[:_MOST_MOVES_SHOWN]:
        if move.sign > 0:
            rows.append((move.arc + 1, move.tail + 1, move.head + 1, f"+{written(amount)}"))
        else:
            rows.append((move.arc + 1, move.head + 1, move.tail + 1, f"-{written(amount)}"))
    print_table(["arc", "tail", "head", "change"], rows)
    if len(moves) > _MOST_MOVES_SHOWN:
        say(f"and {len(moves) - _MOST_MOVES_SHOWN} more; --json lists them all")


def _document(network: NetworkArrays, claim: str, verdict: FlowVerdict) -> dict[str, Any]:
    document = {
        "valid": verdict.valid,
        "proved": verdict.proved,
        "claim": claim,
        "faults": [flaw.kind for flaw in verdict.flaws],
        "reasons": [f"the answer {flaw.message}" for flaw in verdict.flaws],
        **write_number("value" if network.kind == "max" else "cost", verdict.value),
    }
    if verdict.potentials is not None:
        numbered = enumerate(verdict.potentials, 1)
        document["potentials"] = {str(node): to_json(potential) for node, potential in numbered}
    if verdict.cut is not None:
        document["cut"] = [node + 1 for node in verdict.cut]
    if verdict.cycle:
        document["cycle"] = [move.tail + 1 for move in verdict.cycle]
    if verdict.path:
        document["path"] = [verdict.path[0].tail + 1, *(move.head + 1 for move in verdict.path)]
    if moves := verdict.cycle or verdict.path:
        amount = bottleneck(moves)
        document["amount"] = None if amount is None else to_json(amount)
        document["arcs"] = [{"index": move.arc, "forward": move.sign > 0} for move in moves]
    if verdict.flow is not None:
        document["flow"] = [
            {"tail": arc.tail + 1, "head": arc.head + 1, "flow": to_json(amount)}
            for arc, amount in zip(network.arcs(), verdict.flow, strict=True)
        ]
    return document
