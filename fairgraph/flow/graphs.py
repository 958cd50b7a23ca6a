"""Min-cost flow and max flow on a networkx or igraph graph."""

from collections.abc import Hashable
from typing import Any

from fairgraph.errors import InputError
from fairgraph.flow.problem import FlowProblem
from fairgraph.flow.results import FlowResult, MaxFlowResult
from fairgraph.flow.solving import SolvedNetwork, solve_in_integers
from fairgraph.limits import Deadline
from fairgraph.networks.arrays import NetworkArrays


def min_cost_flow(
    graph: Any, backend: str = "auto", *, time_limit: float | None = None
) -> FlowResult:
    """Find a cheapest flow and its potentials, or a cut that shows there is no flow.

    Parameters
    ----------
    graph
        A networkx DiGraph or MultiDiGraph, or a directed igraph Graph. As in networkx, a node's
        ``demand`` is negative for a supply, and an edge has a ``weight`` (default 0) and a
        ``capacity`` (default unlimited). An edge may also have a ``lower`` bound, of either sign.
        Numbers may be ints, fractions or floats; a float stands for its exact binary value.
    backend
        ``"networkx"`` or ``"igraph"`` runs the plain algorithm, a path at a time, on that library.
        ``"arrays"`` is its tuned twin, which takes polynomial time. ``"auto"`` takes networkx for
        a small network, and arrays for one that is large or turns out to need many paths.
    time_limit
        In seconds.

    Returns
    -------
    FlowResult
        Exact, with the caller's own nodes and edges.

    Raises
    ------
    Unbounded
        If there is a flow, and a negative cycle has no capacity limit. Other negative cycles are
        solved.
    InputError
        If the graph is not directed, or an attribute is not a number or out of range.
    fairgraph.limits.LimitReached
        If the time limit passes.

    References
    ----------
    Ahuja, Magnanti and Orlin, *Network Flows* (1993), section 9.7.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.DiGraph()
    >>> graph.add_nodes_from([("a", {"demand": -3}), ("c", {"demand": 3})])
    >>> graph.add_edge("a", "c", weight=5)
    >>> nx.add_path(graph, "abc", weight=1, capacity=2)
    >>> result = min_cost_flow(graph)
    >>> result.cost, result.potentials
    (9, {'a': 0, 'c': 5, 'b': 4})
    """
    deadline, problem = Deadline.after(time_limit), FlowProblem.of(graph)
    if getattr(graph, "graph", {}).get("dimacs") == "max" and not any(problem.supply.values()):
        raise InputError("this graph is a max flow problem, with no demands; max_flow solves it")
    solved = _solve(problem, backend, deadline)
    if solved.potentials is None:
        return FlowResult("infeasible", cut=solved.cut())
    flow = dict(zip(problem.edges, solved.amounts(), strict=True))
    return FlowResult("optimal", solved.cost(), flow, solved.node_potentials())


def max_flow(
    graph: Any,
    source: Hashable,
    sink: Hashable,
    backend: str = "auto",
    *,
    time_limit: float | None = None,
) -> MaxFlowResult:
    """Find a maximum flow from a source to a sink, and a minimum cut that proves it so.

    It is min-cost flow in which nothing costs anything, and the source has too much to send. Each
    shortest path is then one of fewest arcs, as in the algorithm of Edmonds and Karp.

    Parameters
    ----------
    graph
        As for `min_cost_flow`. Only each edge's ``capacity`` counts.
    source, sink
        Two of its nodes.
    backend, time_limit
        As for `min_cost_flow`.

    Returns
    -------
    MaxFlowResult
        Exact. Every back end gives the same cut: the one with the fewest nodes.

    Raises
    ------
    InputError
        If a path from the source to the sink has no capacity limit, or an edge has a lower bound.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.DiGraph([("s", "a", {"capacity": 5}), ("a", "t", {"capacity": 3})])
    >>> result = max_flow(graph, "s", "t")
    >>> result.value, sorted(result.cut)
    (3, ['a', 's'])
    """
    deadline, problem = Deadline.after(time_limit), FlowProblem.of(graph).between(source, sink)
    solved = _solve(problem, backend, deadline)
    value, cut = solved.minimum_cut()
    return MaxFlowResult(value, dict(zip(problem.edges, solved.amounts(), strict=True)), cut)


def _solve(problem: FlowProblem, backend: str, deadline: Deadline) -> SolvedNetwork:
    network = NetworkArrays.of(list(problem.supply.values()), problem.arcs())
    scales = problem.cost_scale, problem.flow_scale
    return solve_in_integers(network, list(problem.supply), *scales, backend, deadline)
