"""The steps of min-cost flow on any small network."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

from fairgraph.flow import FlowResult, PathArc, SuccessiveShortestPaths, Unbounded
from fairgraph.flow.problem import FlowProblem
from fairgraph.model.numbers import Number
from fairgraph.views.drawing.placing import Positions
from fairgraph.views.drawing.svg import text_sample
from fairgraph.views.stepping.network_labels import DrawnNetwork, Flow, Potentials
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
    (text_sample("$3", "price"), "cost"),
    (text_sample("+4", "excess"), "still to send"),
    (text_sample("3", "room"), "room"),
    (text_sample("$0", "reduced"), "reduced cost"),
    (text_sample("12", "potential"), "potential"),
    *LINES,
)


def min_cost_steps(
    problem: FlowProblem, backend: str, positions: Positions | None
) -> tuple[str, Number | None, list[Step]]:
    """The status, the least cost, and the steps that lead there."""
    require_small(problem, "mincost")
    network = DrawnNetwork(problem, None)
    try:
        algorithm = SuccessiveShortestPaths(problem, backend)
        cycle = algorithm.cycle
    except Unbounded as unbounded:
        cycle = unbounded.cycle

    slides = list(_introduction(network))
    ring = _around(network, cycle or [])
    if ring:
        algorithm = SuccessiveShortestPaths(problem, backend, costless=True)
        slides.append(_negative_cycle(network, ring, algorithm.flow))
    else:
        is_acyclic = algorithm.order is not None
        slides.append(_first_potentials(network, algorithm.flow, algorithm.potentials, is_acyclic))
    taken = all_turns(algorithm, "mincost")
    for turn in taken:
        slides += _augmentation(network, turn, len(taken), costless=bool(ring))

    result, flow = algorithm.result(), algorithm.flow
    if ring and result.cut is None:
        slides.append(_unbounded(network, ring, flow))
        return "unbounded", None, drawn(network, slides, positions)
    slides.append(_conclusion(network, result, flow))
    return result.status, result.cost, drawn(network, slides, positions)


def _around(network: DrawnNetwork, cycle: list[Hashable]) -> list[PathArc]:
    """The cheapest unlimited arc from each node of a cycle to the next."""
    unlimited = [edge for edge in network.cost if edge not in network.capacity]
    ring = []
    for pair in pairwise([*cycle, *cycle[:1]]):
        parallel = [edge for edge in unlimited if edge[:2] == pair]
        ring.append(PathArc(min(parallel, key=lambda edge: network.cost[edge]), True))
    return ring


def _cost(network: DrawnNetwork, ring: Sequence[PathArc]) -> Number:
    return sum(network.cost[arc.edge] for arc in ring)


def _introduction(network: DrawnNetwork) -> Iterator[Slide]:
    if network.is_unit:
        arcs = "Each arc can carry one unit, at the cost shown."
    else:
        arcs = "Each arc shows its capacity, above its cost for a unit."
    nodes = "A node marked + has that much to send, and one marked − must receive it."
    yield Slide("The network", f"{arcs} {nodes}")
    if bounded := [edge for edge, lower in network.lower.items() if lower]:
        sentence = (
            f"There is a lower bound on {some(bounded)}, shown as flow/lower…capacity. The flow "
            "starts there and never goes below, which changes what the nodes have still to send."
        )
        yield Slide("The lower bounds", sentence, Scene(network.lower))


def _negative_cycle(network: DrawnNetwork, ring: list[PathArc], flow: Flow) -> Slide:
    sentence = (
        f"The cycle {route(ring)} costs {in_full(_cost(network, ring))} and has no capacity "
        "limit, so no potentials exist. What remains is whether there is a flow at all: the "
        "search goes on with every cost taken as 0."
    )
    return Slide("A negative cycle", sentence, Scene(flow, path=ring))


def _first_potentials(
    network: DrawnNetwork, flow: Flow, potentials: Potentials, is_acyclic: bool
) -> Slide:
    if filled := [edge for edge in flow if flow[edge] != network.lower[edge]]:
        sentence = (
            "Bellman-Ford finds a negative cycle, so no potentials suit every arc. Take those that "
            f"suit the unlimited arcs, and fill the arcs of negative reduced cost: {some(filled)}."
        )
    elif not any(potentials.values()):
        sentence = "No arc with room has a negative cost, so every potential can start at 0."
    else:
        how = "one pass in topological order" if is_acyclic else "Bellman-Ford, as there are cycles"
        sentence = f"Each is the cost of the cheapest path that ends at its node, by {how}."
    sentence += " An arc's reduced cost is its cost + its tail's potential − its head's."
    lit = [node for node, potential in potentials.items() if potential]
    scene = Scene(flow, potentials, [PathArc(edge, True) for edge in filled], lit)
    return Slide("The first potentials", sentence, scene)


def _augmentation(network: DrawnNetwork, turn: Turn, total: int, *, costless: bool) -> list[Slide]:
    """Two slides: the path with its bottleneck, and the new flow."""
    step, title = turn.step, f"Augmentation {turn.number} of {total}"
    source, sink, amount = step.path[0], step.path[-1], in_full(step.amount)
    excess = network.excess(turn.flow)
    needs = {source: f"all that {source} has", sink: f"all that {sink} needs"}
    ends = {end: words for end, words in needs.items() if abs(excess[end]) == step.amount}
    tight = bottlenecks(network, turn)
    reasons = [*ends.values(), *tight.values()]
    bottleneck = f"The bottleneck is {amount}: {joined(reasons[:3])}."
    undone = [arc.edge for arc in step.arcs if not arc.forward]
    send = f"Send {amount} along the path."

    if costless:
        found = f"There is room along {route(step.arcs)}."
        if undone:
            found += f" It runs against {some(undone)}."
        before = Scene(turn.flow, None, step.arcs, tight=tight, tight_ends=ends)
        return [
            Slide(f"{title}: the path", f"{found} {bottleneck}", before),
            Slide(f"{title}: new flow", send, Scene(turn.new_flow)),
        ]

    found = f"By reduced costs, Dijkstra finds {route(step.arcs)}, at {in_full(step.cost)} a unit."
    if undone:
        found += f" It runs against {some(undone)}, at minus the cost."
    cost = in_full(sum(network.cost[edge] * x for edge, x in turn.new_flow.items()))
    update = f"{send} The flow now costs {cost}. {turn.update_in_words()}"
    before = Scene(turn.flow, turn.potentials, step.arcs, tight=tight, tight_ends=ends)
    after = Scene(turn.new_flow, step.potentials, lit=turn.raised)
    return [
        Slide(f"{title}: the shortest path", f"{found} {bottleneck}", before),
        Slide(f"{title}: new flow, new potentials", update, after),
    ]


def _unbounded(network: DrawnNetwork, ring: list[PathArc], flow: Flow) -> Slide:
    sentence = (
        f"This flow meets every supply. Each unit more around {route(ring)} keeps it so, and "
        f"saves {in_full(-_cost(network, ring))}. No flow is the cheapest."
    )
    return Slide("The result: unbounded", sentence, Scene(flow, path=ring))


def _conclusion(network: DrawnNetwork, result: FlowResult, flow: Flow) -> Slide:
    if cut := result.cut:
        border = [edge for edge in flow if (edge[0] in cut.nodes) != (edge[1] in cut.nodes)]
        why = "No path leads from the yellow nodes to a node in need"
        if sum(network.excess(flow).values()):
            why = "The supplies and the demands do not balance"
        sentence = f"{why}: {cut.in_words().replace(' -', ' −')}."
        return Slide("The result: infeasible", sentence, Scene(flow, lit=cut.nodes, tight=border))
    sentence = (
        "Nothing is left to send. No arc of the residual graph has a negative reduced cost, so no "
        "cycle there has a negative cost, and no flow is cheaper."
    )
    title = f"The result: optimal, with cost {in_full(result.cost or 0)}"
    return Slide(title, sentence, Scene(flow, result.potentials))
