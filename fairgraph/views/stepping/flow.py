"""The steps of min-cost flow on the paper's network."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from fairgraph.flow import Augmentation, SuccessiveShortestPaths
from fairgraph.model import Instance
from fairgraph.model.numbers import Number
from fairgraph.solvers.tuned.network import placements, ranking_network
from fairgraph.views.drawing.svg import line_sample, text_sample
from fairgraph.views.stepping.flow_picture import FlowPicture, in_terms_of_m
from fairgraph.views.stepping.steps import (
    Step,
    item_name,
    joined,
    require_at_most,
    short,
    type_name,
)
from fairgraph.views.stepping.turns import turns

MAX_CHAINS = 5

LEGEND = (
    (line_sample("carries"), "carries flow"),
    (line_sample("path"), "shortest path"),
    (line_sample("reverse"), "reverse arc"),
    (text_sample("12", "potential"), "potential"),
    (text_sample("12", "cost forced"), "forced edge"),
)


def flow_steps(instance: Instance, backend: str = "networkx") -> Iterator[Step]:
    """The network, the topological pass, and then a search and an update for each augmentation."""
    network = _with_m_apart(ranking_network(instance))
    require_at_most(MAX_CHAINS, instance.q, "groups (the ungrouped items count as one)")
    picture, big_m = FlowPicture(instance, network), network.graph["big_m"]
    algorithm = SuccessiveShortestPaths(network, backend)
    flow, potentials = algorithm.flow, algorithm.potentials
    ranking = placements(network, flow)
    yield Step("The network", _introduction(network), picture.draw({}), ranking)

    known: dict[Hashable, Number] = {}
    for wave in _waves(network, algorithm.order or []):
        known |= {node: potentials[node] for node in wave}
        sentence = (
            f"Every edge into {_names(network, wave)} has been seen, so the cheapest path that "
            "ends there is known. Its cost is the first potential."
        )
        if wave == ["s"]:
            sentence = (
                "Costs are negative, so Dijkstra cannot start yet. But there is no cycle: one pass "
                "in topological order gives each node a potential. It begins with 0 at s."
            )
        yield Step("The topological pass", sentence, picture.draw(known, lit=wave), ranking)

    for turn in turns(algorithm):
        title, step = f"Augmentation {turn.number} of {instance.positions}", turn.step
        drawn = picture.draw(turn.potentials, turn.flow, step.arcs)
        sentence = _search_in_words(instance, network, step, in_terms_of_m(step.cost, big_m))
        yield Step(f"{title}: the shortest path", sentence, drawn, ranking)
        flow, potentials, before = turn.new_flow, step.potentials, ranking
        ranking = placements(network, flow)
        drawn = picture.draw(potentials, flow, lit=turn.raised)
        sentence = f"{_moves_in_words(instance, before, ranking)} {turn.update_in_words()}"
        yield Step(f"{title}: new flow, new potentials", sentence, drawn, ranking)
    sentence = _conclusion(network, algorithm)
    yield Step("The result", sentence, picture.draw(potentials, flow), ranking)


def _with_m_apart(network: Any) -> Any:
    """Any larger M gives the same answers. A far larger one can be told from the rest of a sum."""
    extra = 9999 * network.graph["big_m"]
    network.graph["big_m"] += extra
    for _, _, data in network.edges(data=True):
        data["weight"] -= extra * data.get("forced", False)
    return network


def _introduction(network: Any) -> str:
    sentence = (
        "A unit that runs down a group's chain and out through γₖ gives that group position k. "
        "Parallel edges are its best items, as many as its upper bound. Labels are costs."
    )
    if network.graph["forced"]:
        sentence += " Forced edges cost a huge M less."
    return sentence


def _waves(network: Any, order: Sequence[Hashable]) -> Iterator[list[Hashable]]:
    """The order, cut into runs of nodes that do not depend on each other."""
    wave: list[Hashable] = []
    for node in order:
        if any(earlier in wave for earlier in network.predecessors(node)):
            yield wave
            wave = []
        wave.append(node)
    yield wave


def _names(network: Any, nodes: Sequence[Hashable]) -> str:
    subscripts = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    names = [
        f"ρ{network.nodes[node]['k']}" if network.nodes[node]["role"] == "rho" else str(node)
        for node in nodes
    ]
    return joined([name.translate(subscripts) for name in dict.fromkeys(names)])


def _search_in_words(instance: Instance, network: Any, step: Augmentation, cost: str) -> str:
    nodes, moves = network.nodes, []
    for arc in step.arcs:
        tail, head = (nodes[node] for node in arc.edge[:2])
        if head["role"] == "gamma":
            verb = "gives position {} to {}" if arc.forward else "takes position {} back from {}"
            moves.append(verb.format(head["k"], type_name(instance, tail["chain"])))
    return (
        "Labels are reduced costs, of the reverse arc where an edge carries flow. None is "
        f"negative, so Dijkstra finds the shortest path. It costs {cost}, and {joined(moves)}."
    )


def _moves_in_words(
    instance: Instance, before: Sequence[int | None], after: Sequence[int | None]
) -> str:
    changes = [
        f"{item_name(instance, item)} {'moves to' if item in before else 'enters at'} position {k}"
        for k, (item, earlier) in enumerate(zip(after, before, strict=True), 1)
        if item is not None and item != earlier
    ]
    return f"One unit follows the path: {joined(changes)}."


def _conclusion(network: Any, algorithm: SuccessiveShortestPaths) -> str:
    result, forced, big_m = algorithm.result(), network.graph["forced"], network.graph["big_m"]
    if result.flow is None or result.cost is None:
        return "No path is left from s to t, so a position stays empty."
    filled = sum(x for edge, x in result.flow.items() if network.edges[edge].get("forced"))
    if filled < forced:
        return f"The cheapest flow fills {filled} forced edges, but the lower bounds need {forced}."
    cost, value = in_terms_of_m(result.cost, big_m), short(-result.cost - big_m * forced)
    fills = " and fills every forced edge" if forced else ""
    return (
        f"The flow costs {cost}{fills}, so its ranking has value {value}. No reduced cost is "
        "negative, so no flow is cheaper."
    )
