"""Theorem 3.2 on the shipped network, built with unknown weights and searched flow by flow."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import Any, TypeAlias

import networkx as nx

from fairgraph.flow.results import Edge
from fairgraph.model import Instance
from fairgraph.solvers.tuned import network as shipped
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.execution import Matrices, substituting
from proofs_checks.theorems.engine.families import (
    SMALL_CASES,
    TWO_MATRICES,
    Case,
    cases,
    expect_exact,
    shapes,
)
from proofs_checks.theorems.engine.formulas import Table, monge
from proofs_checks.theorems.engine.judge import Judge, Term
from proofs_checks.theorems.engine.linear import Linear

# Every edge has capacity 1, so an integral flow is a set of edges.
Flow: TypeAlias = tuple[Edge, ...]

_AND_FLOWS = " on disjoint groups; every monotone Monge matrix ≥ 0; every integral flow"


def _monotone(weights: Table) -> list[Term]:
    """With the Monge condition, this makes every row fall and stay at 0 or more."""
    worst = [*weights[-1], 0]
    return [worst[j] >= worst[j + 1] for j in range(len(worst) - 1)]


def _network(instance: Instance) -> tuple[Instance, Any]:
    build = substituting(shipped.ranking_network, ratio=lambda number, scale: number)
    return instance, build(instance)


def _integral_flows(network: Any) -> Iterator[Flow]:
    """Every way to meet the demands of an acyclic network of unit edges."""
    nodes = [
        (node, network.nodes[node]["demand"], list(network.out_edges(node, keys=True)))
        for node in nx.topological_sort(network)
    ]

    def extend(done: int, flow: Flow) -> Iterator[Flow]:
        if done == len(nodes):
            yield flow
            return
        node, demand, leaving = nodes[done]
        amount = sum(edge[1] == node for edge in flow) - demand
        if amount >= 0:
            for chosen in combinations(leaving, amount):
                yield from extend(done + 1, flow + chosen)

    return extend(0, ())


def _cost(matrices: Matrices, network: Any, flow: Flow) -> Linear:
    return sum((network.edges[edge]["weight"] for edge in flow), matrices.zero)


def _is_flow(network: Any, flow: Flow) -> bool:
    arriving = Counter(edge[1] for edge in flow)
    arriving.subtract(edge[0] for edge in flow)
    return all(network.has_edge(*edge) for edge in flow) and all(
        arriving[node] == demand for node, demand in network.nodes(data="demand")
    )


def _correspond(matrices: Matrices, case: Case, instance: Instance, network: Any) -> None:
    for flow in _integral_flows(network):
        ranking = shipped.flow_to_ranking(network, dict.fromkeys(flow, 1))
        fault = f"a flow gives {ranking}, which"
        matrices.expect(tuple(ranking) in case.feasible, case, f"{fault} is not feasible")
        minus_cost = -_cost(matrices, network, flow)
        matrices.expect_at_least(matrices.worth(ranking), minus_cost, case, f"{fault} falls short")
    for kept in case.feasible:
        amounts = shipped.ranking_to_flow(instance, network, kept)
        flow = tuple(edge for edge, amount in amounts.items() if amount)
        is_flow = _is_flow(network, flow) and set(amounts.values()) <= {0, 1}
        matrices.expect(is_flow, case, f"{list(kept)} gives no flow")
        minus_cost = -_cost(matrices, network, flow)
        fault = f"the flow of {list(kept)} is too dear"
        matrices.expect_at_least(minus_cost, matrices.worth(kept), case, fault)


@declare(
    "bounded",
    "3.2",
    SMALL_CASES + ", all upper," + _AND_FLOWS,
    "monge",
    items=(4, 4),
    positions=(3, 4),
    bounds=(2, 2),
)
def flows_and_rankings(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """Each flow of value n gives a feasible ranking worth at least minus its cost, and each
    feasible ranking gives a flow that costs at most minus its value."""
    for shape in shapes(items, positions):
        matrices = Matrices(judge, shape, _monotone, monge=monge)
        for case in cases(*shape, bounds, ["upper"]):
            for instance, network in matrices.runs(_network, case):
                _correspond(matrices, case, instance, network)


def _forced_edges_win(judge: Judge, matrices: Matrices, case: Case, network: Any) -> None:
    big_m, forced = network.graph["big_m"], network.graph["forced"]
    shortfall = 0 if judge.assumes("large") else big_m - 1
    full, lacking = {}, {}
    for flow in _integral_flows(network):
        filled = sum(network.edges[edge].get("forced", False) for edge in flow)
        cost = _cost(matrices, network, flow) + shortfall * filled
        ranking = tuple(shipped.flow_to_ranking(network, dict.fromkeys(flow, 1)))
        if filled < forced:
            lacking[cost.coefficients] = cost
            continue
        matrices.expect(ranking in case.feasible, case, f"{list(ranking)} is not feasible")
        full[cost.coefficients] = cost
        recovered = -cost - (big_m - shortfall) * forced
        fault = f"{list(ranking)} is worth less than its flow says"
        matrices.expect_at_least(matrices.worth(ranking), recovered, case, fault)
    matrices.expect(bool(full) == bool(case.feasible), case, "no flow fills the forced edges")
    for cheaper in full.values():
        for dearer in lacking.values():
            fault = "a flow that leaves a forced edge empty costs too little"
            matrices.expect_at_least(dearer, cheaper + 1, case, fault)


@declare(
    "bounded",
    "3.2",
    SMALL_CASES + _AND_FLOWS,
    "large",
    items=(3, 4),
    positions=(3, 3),
    bounds=(2, 2),
)
def big_m_suffices(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """With the library's M, a flow that fills every forced edge is cheaper than any that does not.
    There is one exactly when the instance is feasible, and its ranking keeps both bounds."""
    for shape in shapes(items, positions):
        matrices = Matrices(judge, shape, _monotone, monge)
        for case in cases(*shape, bounds):
            for _, network in matrices.runs(_network, case):
                _forced_edges_win(judge, matrices, case, network)


@declare(
    "bounded",
    "3.2",
    SMALL_CASES + " on disjoint groups; " + TWO_MATRICES,
    items=(3, 4),
    positions=(2, 3),
    bounds=(2, 2),
)
def flow_code(judge: Judge, items: int, positions: int, bounds: int) -> None:
    """The method `flow`, from the network to the ranking, is optimal or rightly finds none."""
    expect_exact(judge, shipped.solve_flow, items, positions, bounds)
