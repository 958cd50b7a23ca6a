"""The steps of max flow on any small network, down to the minimum cut."""

from collections.abc import Hashable

from fairgraph.errors import InputError
from fairgraph.flow import Cut, SuccessiveShortestPaths
from fairgraph.flow.problem import FlowProblem
from fairgraph.model.numbers import Number
from fairgraph.views.drawing.placing import Positions
from fairgraph.views.drawing.svg import text_sample
from fairgraph.views.stepping.network_labels import DrawnNetwork, Flow
from fairgraph.views.stepping.network_picture import Scene
from fairgraph.views.stepping.network_slides import (
    LINES,
    Slide,
    all_turns,
    bottlenecks,
    drawn,
    require_small,
    route,
    some,
)
from fairgraph.views.stepping.steps import Step, in_full, joined
from fairgraph.views.stepping.turns import Turn

LEGEND = (
    (text_sample("2/5", "amount"), "flow/capacity"),
    (text_sample("3", "room"), "room"),
    *LINES,
)


def max_flow_steps(
    problem: FlowProblem,
    source: Hashable,
    sink: Hashable,
    backend: str,
    positions: Positions | None,
) -> tuple[Number, list[Step]]:
    """The value of the maximum flow, and the steps that lead there."""
    require_small(problem, "maxflow")
    problem = problem.between(source, sink)
    network = DrawnNetwork(problem, (source, sink))
    algorithm = SuccessiveShortestPaths(problem, backend)
    taken = all_turns(algorithm, "maxflow")
    cut = algorithm.result().cut
    if cut is None:
        raise InputError("a path from the source to the sink has no capacity limit")

    arcs = "Each arc can carry one unit." if network.is_unit else "Each arc shows its capacity."
    slides = [Slide("The network", f"{arcs} Send as much as can go from {source} to {sink}.")]
    value: Number = 0
    for turn in taken:
        value += turn.step.amount
        slides += _augmentation(network, turn, len(taken), value)
    slides.append(_minimum_cut(network, cut, algorithm.flow, value))
    return value, drawn(network, slides, positions)


def _augmentation(network: DrawnNetwork, turn: Turn, total: int, value: Number) -> list[Slide]:
    """Two slides: the path with its bottleneck, and the new flow."""
    step, title = turn.step, f"Augmentation {turn.number} of {total}"
    amount, tight = in_full(step.amount), bottlenecks(network, turn)
    found = f"The residual graph has the path {route(step.arcs)}."
    if undone := [arc.edge for arc in step.arcs if not arc.forward]:
        found += f" It takes flow back from {some(undone)}."
    found += f" The bottleneck is {amount}: {joined(list(tight.values())[:3])}."
    sent = f"Send {amount} along the path. The flow now has the value {in_full(value)}."
    return [
        Slide(f"{title}: the path", found, Scene(turn.flow, path=step.arcs, tight=tight)),
        Slide(f"{title}: new flow", sent, Scene(turn.new_flow)),
    ]


def _minimum_cut(network: DrawnNetwork, cut: Cut, flow: Flow, value: Number) -> Slide:
    side = ", ".join(str(node) for node in network.supply if node in cut.nodes)
    leaving = [edge for edge in flow if edge[0] in cut.nodes and edge[1] not in cut.nodes]
    sentence = f"In the residual graph the source reaches only the yellow nodes, {{{side}}}. "
    if leaving:
        capacity = in_full(sum(network.capacity[edge] for edge in leaving))
        sentence += (
            f"All flow must leave them by {some(leaving)}, with a capacity of {capacity} in all. "
            "So this cut is a minimum, and the flow a maximum."
        )
    else:
        sentence += "No arc leaves them, so nothing can reach the sink."
    title = f"The result: a maximum flow of {in_full(value)}, and its cut"
    return Slide(title, sentence, Scene(flow, lit=cut.nodes, tight=leaving))
