"""Theorem 3.2, step by step: the algebra of the network, of M, and of successive shortest paths."""

import z3

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.judge import Judge, Term
from proofs_checks.theorems.monge.lemmas import unknown_matrix


@declare(
    "symbolic",
    "3.2",
    "all real weights and all positions; the base and step of an induction on the path's length",
    "zero_past_end",
)
def path_telescopes(judge: Judge) -> None:
    """The edges of item i, from the top of its chain down to position k, cost −W[i][k] in all."""
    w = unknown_matrix()
    item, k, n = z3.Ints("i k n")
    so_far = z3.Real("cost_to_k_plus_1")

    def edge(position: Term) -> Term:
        return w(item, position + 1) - w(item, position)

    judge.implies(zero_past_end=w(item, n + 1) == 0, then=edge(n) == -w(item, n))
    judge.implies([k < n, so_far == -w(item, k + 1)], then=so_far + edge(k) == -w(item, k))


@declare(
    "symbolic",
    "3.2",
    "all real weights, any two items of a chain, all positions and lower bounds, any M ≥ 0",
    "monge monotone",
)
def cheapest_edges(judge: Judge) -> None:
    """Of two parallel edges the better item's is never the dearer, with or without the rebate M."""
    w, big_m = unknown_matrix(), z3.Real("M")
    better, worse, k, n, lower = z3.Ints("i1 i2 k n L")

    def cost(item: Term) -> Term:
        return z3.If(k < n, w(item, k + 1), 0) - w(item, k) - z3.If(item <= lower, big_m, 0)

    # Items are numbered within their chain, from 1.
    judge.implies(
        [better < worse, k <= n, big_m >= 0],
        monge=w(better, k) + w(worse, k + 1) >= w(better, k + 1) + w(worse, k),
        monotone=w(better, n) >= w(worse, n),
        then=cost(better) <= cost(worse),
    )


@declare(
    "symbolic",
    "3.2",
    "any arc of any network, with real costs, whether or not the search reaches its ends",
    "invariant shortest farthest",
)
def reduced_costs(judge: Judge) -> None:
    """Adding Dijkstra's distances to the potentials leaves no reduced cost negative, even on the
    reverse arcs that the augmentation opens. A node out of reach gets the largest distance."""
    cost, farthest = z3.Reals("cost farthest")
    potential = z3.Reals("potential_u potential_v")
    distance = z3.Reals("distance_u distance_v")
    reached, on_path = z3.Bools("reached_u reached_v"), z3.Bool("on_path")
    before = cost + potential[0] - potential[1]
    tail, head = (potential[end] + z3.If(reached[end], distance[end], farthest) for end in (0, 1))
    judge.implies(
        z3.Implies(on_path, z3.And(*reached, distance[1] == distance[0] + before)),
        invariant=before >= 0,
        shortest=z3.Implies(reached[0], z3.And(reached[1], distance[1] <= distance[0] + before)),
        farthest=[z3.Implies(reached[end], distance[end] <= farthest) for end in (0, 1)],
        then=[cost + tail - head >= 0, z3.Implies(on_path, -cost + head - tail >= 0)],
    )


@declare(
    "symbolic",
    "3.2",
    "all real costs and M, all bounds; the steps of inductions on a bundle's edges and on bundles",
    "forced_full",
)
def big_m_value(judge: Judge) -> None:
    """If a flow fills every forced edge, its ranking is worth −cost − M · ΣL."""
    big_m, plain, edge, value = z3.Reals("M plain_cost edge_cost value")
    used, lower, total = z3.Ints("edges_used L sum_of_L")

    def bundle(plain_cost: Term, edges: Term) -> Term:
        return plain_cost - big_m * z3.If(edges < lower, edges, lower)

    judge.implies(
        [used >= 0, lower >= 0],
        then=[
            bundle(0, 0) == 0,
            bundle(plain, used) + edge - z3.If(used < lower, big_m, 0)
            == bundle(plain + edge, used + 1),
        ],
    )
    # A bundle adds the opposite of its plain cost to the value, by `path_telescopes`.
    cost = z3.Real("cost")
    judge.implies(
        value == -cost - big_m * total,
        forced_full=used >= lower,
        then=value - plain == -(cost + bundle(plain, used)) - big_m * (total + lower),
    )


@declare(
    "symbolic",
    "3.2",
    "any two flows, with real costs of either sign; an induction on the edges, then the comparison",
    "large",
)
def big_m_dominates(judge: Judge) -> None:
    """If M is more than the sum of the sizes of all costs, then of two flows the one that fills
    more forced edges is the cheaper."""
    big_m, sizes, edge, one, other = z3.Reals("M sum_of_sizes edge_cost plain_cost_1 plain_cost_2")
    in_one, in_other = z3.Bools("edge_in_1 edge_in_2")
    judge.implies(
        one - other <= sizes,
        then=one + z3.If(in_one, edge, 0) - other - z3.If(in_other, edge, 0)
        <= sizes + z3.Abs(edge),
    )
    more, fewer = z3.Reals("forced_filled_1 forced_filled_2")
    judge.implies(
        [one - other <= sizes, sizes >= 0, more >= fewer + 1],
        large=big_m > sizes,
        then=one - big_m * more < other - big_m * fewer,
    )
