"""Where Theorem 3.2 needs a correction, and why it assumes Monge weights."""

import fairgraph
from fairgraph.flow import min_cost_flow
from fairgraph.model import Instance, Property
from fairgraph.model.weights import MatrixWeights
from fairgraph.solvers import flow_to_ranking, ranking_network
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import feasible_rankings
from proofs_checks.theorems.engine.judge import Judge


def _two_items(*properties: Property) -> Instance:
    return Instance.from_scores([2, 1], discount=[2, 1], properties=properties)


@declare("counterexample", "3.2", "2 items, 2 positions, one lower bound", "lower_bound")
def value_formula_sign(judge: Judge) -> None:
    """The optimum is −cost − M · ΣL, where the paper has M · ΣL − cost."""
    instance = _two_items(Property("second", [1], lower={1: int(judge.assumes("lower_bound"))}))
    network = ranking_network(instance)
    cost = min_cost_flow(network).cost
    rebate = network.graph["big_m"] * network.graph["forced"]
    best = instance.value(feasible_rankings(instance)[0])
    assert cost is not None
    right, printed = -cost - rebate, rebate - cost
    finding = f"the optimum is {best}; −cost − M · ΣL is {right}; M · ΣL − cost is {printed}"
    judge.show(instance, right == best != printed, finding)


@declare("counterexample", "3.2", "2 items, 2 positions, two lower bounds", "clash")
def forced_edge_empty(judge: Judge) -> None:
    """An infeasible instance can have a flow of value n. Only an empty forced edge betrays it."""
    due = 1 if judge.assumes("clash") else 2
    instance = _two_items(Property("a", [0], lower={1: 1}), Property("b", [1], lower={due: 1}))
    network = ranking_network(instance)
    flow = min_cost_flow(network).flow
    judge.expect(flow, "the network has no flow")
    assert flow is not None
    forced = [edge[:3] for edge in network.edges(keys=True, data="forced") if edge[3]]
    filled = sum(flow[edge] for edge in forced)
    rankings = len(feasible_rankings(instance))
    finding = (
        f"the cheapest flow ranks {flow_to_ranking(network, flow)} and fills {filled} of "
        f"{len(forced)} forced edges; feasible rankings: {rankings}"
    )
    judge.show(instance, filled < len(forced) and not rankings, finding)


@declare("counterexample", "3.2", "2 items, 2 positions, one upper bound", "loose_bound")
def bound_above_size(judge: Judge) -> None:
    """A chain cannot have exactly U edges, one for each of its best U items, if it has fewer items
    than that. An edge for each item is enough."""
    upper = 2 if judge.assumes("loose_bound") else 1
    instance = _two_items(Property("first", [0], upper={2: upper}))
    network = ranking_network(instance)
    edges, cost = network.number_of_edges("ρ0,2", "ρ0,1"), min_cost_flow(network).cost
    best = instance.value(feasible_rankings(instance)[0])
    finding = f"U is {upper} but the group has {edges}; the cost is {cost}, the optimum {best}"
    judge.show(instance, edges < upper and cost == -best, finding)


@declare("counterexample", "3.2", "2 items, 2 positions, one item with no property", "ungrouped")
def ungrouped_items(judge: Judge) -> None:
    """With a chain for each property only, a feasible instance can have no flow."""
    instance = _two_items(Property("some", [1] if judge.assumes("ungrouped") else [0, 1]))
    network = ranking_network(instance)
    nodes = network.nodes(data=True)
    added = [node for node, data in nodes if data["role"] == "rho" and data["group"] is None]
    network.remove_nodes_from(added)
    status, rankings = min_cost_flow(network).status, len(feasible_rankings(instance))
    finding = f"the flow problem is {status}; feasible rankings: {rankings}"
    judge.show(instance, status == "infeasible" and rankings, finding)


class _Unchecked(MatrixWeights):
    """A matrix that gets past the solvers' test for the Monge condition."""

    monge_failure = None


@declare("counterexample", "3.2", "2 items, 2 positions, no bounds", "not_monge")
def flow_needs_monge(judge: Judge) -> None:
    """On weights that are monotone but not Monge, the cheapest flow is not the best ranking."""
    matrix = [[3, 3 if judge.assumes("not_monge") else 1], [2, 0]]
    instance = Instance.from_matrix(matrix)
    by_flow = fairgraph.solve(Instance(_Unchecked(matrix)), "flow")
    best = feasible_rankings(instance)[0]
    got, most = by_flow.value, instance.value(best)
    finding = f"the flow ranks {by_flow.ranking}, worth {got}; the optimum {best} is worth {most}"
    judge.show(instance, by_flow.status == "optimal" and got != most, finding)
