"""The twin of `paper.network` that the library runs, and the network for users to take away.

It adds a choice of networkx or igraph, costs in the instance's own units, a limit on the size, and
a deadline. The network and the algorithm are the paper's; `prefix` is the fast way to its optimum.
"""

import logging
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from fairgraph.errors import InputError
from fairgraph.flow import SuccessiveShortestPaths
from fairgraph.flow.results import Edge
from fairgraph.limits import NO_DEADLINE, Deadline
from fairgraph.model import Instance, Solution
from fairgraph.model.numbers import Number, ratio
from fairgraph.solvers.common.answers import infeasible, optimal
from fairgraph.solvers.common.assumptions import refusal, require_disjoint_monge
from fairgraph.solvers.paper import network as paper
from fairgraph.solvers.paper.notation import Notation

MAX_EDGES = 1_000_000

_log = logging.getLogger(__name__)


def solve_flow(
    instance: Instance, deadline: Deadline = NO_DEADLINE, backend: str = "networkx"
) -> Solution:
    """Build the network, send n units through it at least cost, and read off the ranking."""
    method = "flow" if backend == "networkx" else f"flow-{backend}"
    network = ranking_network(instance, backend, scaled=True)
    algorithm = SuccessiveShortestPaths(network, backend)
    for done in count(1):
        deadline.check()
        if not algorithm.advance():
            break
        _log.info("%s: augmentation %d of %d", method, done, instance.positions)
    flow = algorithm.result().flow
    ranking = None if flow is None else paper.feasible_ranking(instance, _chains(network), flow)
    if ranking is None:
        return infeasible(method)
    return optimal(instance, method, ranking)


def ranking_network(instance: Instance, library: str = "networkx", *, scaled: bool = False) -> Any:
    """Build the paper's flow network.

    Parameters
    ----------
    instance
        With disjoint groups and Monge weights.
    library
        ``"networkx"`` for a MultiDiGraph, or ``"igraph"`` for a Graph.
    scaled
        Multiply all costs by one factor that makes them integers. The cheapest flows are the same.

    Returns
    -------
    networkx.MultiDiGraph or igraph.Graph
        Nodes have a ``demand`` and a ``role`` (``s``, ``t``, ``gamma`` or ``rho``) and, where these
        apply, ``k``, ``chain`` and ``group``. Edges have ``capacity`` 1 and an exact ``weight``;
        those that stand for an item have ``item`` and ``forced``, and are keyed 0, 1, … from the
        best item. The graph has ``big_m``, ``forced`` (the sum of all lower bounds) and ``chains``
        (each chain's items, best first). A feasible ranking's value is −cost − big_m · forced.

    Raises
    ------
    NotApplicable
        Outside those assumptions, or past 1,000,000 edges.

    References
    ----------
    Celis, Straszak and Vishnoi, "Ranking with Fairness Constraints" (2018), Theorem 3.2.

    Examples
    --------
    >>> network = ranking_network(Instance.from_scores([4, 9], discount=[3, 1]))
    >>> [edge["weight"] for edge in network["ρ0,2"]["ρ0,1"].values()]
    [-9, -4]
    """
    if library not in ("networkx", "igraph"):
        raise InputError(f"the library is 'networkx' or 'igraph', not {library!r}")
    require_disjoint_monge(instance, "flow")
    _require_few_edges(instance)
    problem = Notation(instance)
    G = paper.build(instance, problem)
    if not scaled and problem.scale > 1:
        G.M = ratio(G.M, problem.scale)
        for _, _, attributes in G.edges:
            attributes["weight"] = ratio(attributes["weight"], problem.scale)
    forced = sum(sum(group.lower.values()) for group in instance.properties)
    about = {"big_m": G.M, "forced": forced, "chains": G.chains}
    if library == "igraph":
        return _on_igraph(G, about)
    network = G.on_networkx()
    network.graph.update(about)
    return network


def _require_few_edges(instance: Instance) -> None:
    """Count the edges before any is made."""
    n = instance.positions
    edges = n + n * instance.q  # those into t, and those into the positions
    for ell, kind in enumerate(instance.types):
        if edges > MAX_EDGES:
            break
        edges += sum(paper.widths(instance, ell)) + min(n, len(kind.items))
    if edges > MAX_EDGES:
        limit = f"a network of at most {MAX_EDGES:,} edges"
        raise refusal(instance, "flow", limit, f"this one has {edges:,} or more")


def _on_igraph(G: paper.PaperNetwork, about: dict[str, Any]) -> Any:
    import igraph

    def by_name(rows: list[dict[str, Any]]) -> dict[str, list[Any]]:
        return {name: [row.get(name) for row in rows] for name in sorted(set().union(*rows))}

    network = igraph.Graph(directed=True, graph_attrs=about)
    network.add_vertices(list(G.nodes), by_name(list(G.nodes.values())))
    network.add_edges([edge[:2] for edge in G.edges], by_name([edge[2] for edge in G.edges]))
    return network


def ranking_to_flow(instance: Instance, network: Any, ranking: Sequence[int]) -> dict[Edge, Number]:
    """The flow on each edge of the networkx network for a ranking that keeps the upper bounds.

    This is the paper's "Rankings → Flows": one path from s to t for each position.

    Parameters
    ----------
    instance, network
        An instance, and its `ranking_network`.
    ranking
        The items from the top down.

    Returns
    -------
    dict
        From (tail, head, key) to 0 or 1. A flow records only which group has each position. Its
        cost is that of the ranking with each group's best items in order: this one or a better one.

    Raises
    ------
    InputError
        If the ranking breaks an upper bound.

    Examples
    --------
    >>> instance = Instance.from_scores([4], 1)
    >>> [edge[1] for edge in ranking_to_flow(instance, ranking_network(instance), [0])]
    ['ρ0,1', 't', 'γ1', 'ρ0,0']
    """
    for violation in instance.violations(ranking):
        if violation.side == "upper":
            raise InputError(f"no flow stands for this ranking: {violation}")
    flow: dict[Edge, Number] = dict.fromkeys(network.edges(keys=True), 0)
    return flow | dict.fromkeys(paper.edges_of_ranking(instance, ranking), 1)


def flow_to_ranking(network: Any, flow: Mapping[Edge, Number]) -> list[int]:
    """The ranking for an integral flow of value n on either kind of network.

    This is the paper's "Flows → Ranking": each chain's exits go to its best items, in order.

    Parameters
    ----------
    network
        A `ranking_network`.
    flow
        The amount on each edge, as `fairgraph.flow.min_cost_flow` gives it.

    Returns
    -------
    list of int
        The items from the top down.

    Raises
    ------
    InputError
        If the flow leaves a position empty.

    Examples
    --------
    >>> from fairgraph.flow import min_cost_flow
    >>> network = ranking_network(Instance.from_scores([4, 9]))
    >>> flow_to_ranking(network, min_cost_flow(network).flow)
    [1, 0]
    """
    placed = placements(network, flow)
    if None in placed:
        empty = placed.index(None) + 1
        raise InputError(f"the flow leaves position {empty} of {len(placed)} empty")
    return [item for item in placed if item is not None]


def placements(network: Any, flow: Mapping[Edge, Number]) -> list[int | None]:
    """The item at each position under a flow of any value; None where no flow passes yet."""
    sink = network.vs.find("t") if _is_igraph(network) else network.nodes["t"]
    return paper.items_of_flow(sink["demand"], _chains(network), flow)


def _chains(network: Any) -> list[list[int]]:
    chains: list[list[int]] = network["chains"] if _is_igraph(network) else network.graph["chains"]
    return chains


def _is_igraph(network: Any) -> bool:
    return hasattr(network, "vs")
