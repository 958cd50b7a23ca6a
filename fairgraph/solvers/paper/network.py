"""The network G of Section 6 (Theorem 3.2), and the maps between its flows and rankings.

Assumes disjoint groups (Δ = 1) and Monge weights. Each property ℓ has a chain
ρ[ℓ,n] → ρ[ℓ,n−1] → … → ρ[ℓ,0]. A unit of flow enters a chain at ρ[ℓ,n], runs down to ρ[ℓ,k−1], and
leaves through γ[k]: that ranks one of the group's items k-th, and costs −W[i][k].

Invariant: the flow from ρ[ℓ,k] to ρ[ℓ,k−1] is the group's count in the top k. G is acyclic, with
O(np) nodes and O(nm) edges.

A cheapest flow of value n is the best ranking. One pass in topological order gives the first
potentials, and each of the n augmentations is then one run of Dijkstra's algorithm: O(n²m log m) in
all. `fairgraph.flow.successive` has that loop.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fairgraph.flow import min_cost_flow
from fairgraph.flow.results import Edge
from fairgraph.model import Instance
from fairgraph.model.numbers import Number
from fairgraph.solvers.common.assumptions import require_disjoint_monge
from fairgraph.solvers.common.candidates import group_of
from fairgraph.solvers.paper.notation import Notation


def solve(instance: Instance) -> list[int] | None:
    """The best ranking, or None if no ranking keeps the bounds.

    Examples
    --------
    >>> solve(Instance.from_scores([4, 9, 7, 1], 3, groups="fmmf", at_least={"f": "50%"}))
    [1, 0, 2]
    """
    require_disjoint_monge(instance, "flow")
    G = build(instance, Notation(instance))
    flow = min_cost_flow(G.on_networkx(), "networkx").flow
    return None if flow is None else feasible_ranking(instance, G.chains, flow)


def gamma(k: int) -> str:
    """The node of position k, from 1."""
    return f"γ{k}"


def rho(chain: int, k: int) -> str:
    """Node k, from 0, of the chain for ``instance.types[chain]``."""
    return f"ρ{chain},{k}"


@dataclass
class PaperNetwork:
    """G, as lists of its nodes and edges with their attributes.

    Attributes
    ----------
    chains
        The items of each chain, best first.
    M
        How much less a forced edge costs.
    """

    chains: list[list[int]]
    M: Number
    nodes: dict[str, dict[str, Any]] = field(default_factory=dict)
    edges: list[tuple[str, str, dict[str, Any]]] = field(default_factory=list)

    def add_edge(self, tail: str, head: str, cost: int = 0, **about: Any) -> None:
        """Every edge of G has capacity 1."""
        self.edges.append((tail, head, {"capacity": 1, "weight": cost, **about}))

    def on_networkx(self) -> Any:
        """G as a MultiDiGraph. Parallel edges are keyed 0, 1, … in the order they were added."""
        import networkx as nx

        graph = nx.MultiDiGraph()
        graph.add_nodes_from(self.nodes.items())
        for tail, head, attributes in self.edges:
            graph.add_edge(tail, head, **attributes)
        return graph


def widths(instance: Instance, ell: int) -> list[int]:
    """U[k][ℓ] for each k, cut down to k and to the group's size (errata: "Small groups")."""
    kind = instance.types[ell]
    group = group_of(instance, kind)
    upper = {} if group is None else group.upper
    return [min(k, len(kind.items), upper.get(k, k)) for k in range(instance.positions + 1)]


def build(instance: Instance, problem: Notation) -> PaperNetwork:
    """The network for an instance. Its costs are the integers of ``problem.W``."""
    n, W, Q, item = problem.n, problem.W, problem.Q, problem.item

    # U[k][ℓ] edges go from ρ[ℓ,k] to ρ[ℓ,k−1], one for each of the group's best items.
    costs = {}
    for ell in range(problem.q):
        U = widths(instance, ell)
        for k in range(1, n + 1):
            costs[ell, k] = [W[i][k + 1] - W[i][k] for i in Q[ell][: U[k]]]
    # No two flows differ by this much otherwise (errata: "The size of M").
    M = problem.scale + sum(abs(cost) for bundle in costs.values() for cost in bundle)

    G = PaperNetwork([[item[i] for i in items] for items in Q], M)
    G.nodes["s"] = {"role": "s", "demand": -n}
    G.nodes["t"] = {"role": "t", "demand": n}
    for k in range(1, n + 1):
        G.nodes[gamma(k)] = {"role": "gamma", "demand": 0, "k": k}
        G.add_edge(gamma(k), "t")
    # Items in no group get a chain too (errata: "Small groups, and items in no group").
    for ell, kind in enumerate(instance.types):
        group = group_of(instance, kind)
        name, L = (None, {}) if group is None else (group.name, group.lower)
        for k in range(n + 1):
            G.nodes[rho(ell, k)] = {"role": "rho", "demand": 0, "k": k, "chain": ell, "group": name}
        for i in Q[ell]:
            G.add_edge("s", rho(ell, n), item=item[i], forced=False)
        for k in range(1, n + 1):
            tail, head, least = rho(ell, k), rho(ell, k - 1), L.get(k, 0)
            G.add_edge(head, gamma(k))
            for c, cost in enumerate(costs[ell, k]):
                # The L[k][ℓ] cheapest edges cost M less, which forces flow through them.
                forced = c < least
                G.add_edge(
                    tail, head, cost - M if forced else cost, item=item[Q[ell][c]], forced=forced
                )
    return G


def edges_of_ranking(instance: Instance, ranking: Sequence[int]) -> list[Edge]:
    """The paper's "Rankings → Flows": the edges of one path from s to t for each position."""
    n = instance.positions
    count = [0] * instance.q
    edges: list[Edge] = []
    for k, item in enumerate(ranking, 1):
        ell = int(instance.type_of[item])
        c = count[ell]  # the group's c-th item takes the c-th of any parallel edges
        count[ell] += 1
        edges.append(("s", rho(ell, n), c))
        edges += [(rho(ell, above), rho(ell, above - 1), c) for above in range(n, k - 1, -1)]
        edges += [(rho(ell, k - 1), gamma(k), 0), (gamma(k), "t", 0)]
    return edges


def items_of_flow(n: int, chains: list[list[int]], flow: Mapping[Edge, Number]) -> list[int | None]:
    """The paper's "Flows → Ranking": a chain's exits go to its best items, in order.

    A position is None if no flow passes its node.
    """
    used = {edge[:2] for edge, amount in flow.items() if amount}
    items: list[int | None] = [None] * n
    for ell, chain in enumerate(chains):
        exits = [k for k in range(1, n + 1) if (rho(ell, k - 1), gamma(k)) in used]
        for k, item in zip(exits, chain, strict=False):
            items[k - 1] = item
    return items


def feasible_ranking(
    instance: Instance, chains: list[list[int]], flow: Mapping[Edge, Number]
) -> list[int] | None:
    """The ranking of a cheapest flow of value n, or None if it misses a lower bound.

    M makes a cheapest flow fill as many forced edges as any flow can. So if its ranking misses a
    lower bound, all do (errata: "The size of M, and infeasible lower bounds").
    """
    items = items_of_flow(instance.positions, chains, flow)
    ranking = [item for item in items if item is not None]
    return None if instance.violations(ranking) else ranking
