"""Section 10: the reductions' gadgets as formulas, with the graph itself unknown."""

from collections.abc import Sequence
from itertools import combinations

import z3

import reductions
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import shapes
from proofs_checks.theorems.engine.formulas import Unknowns, count, is_ranking, table
from proofs_checks.theorems.engine.judge import Judge, Term


@declare(
    "bounded",
    "10.1 10.2 3.5",
    "every hypergraph of up to {vertices} vertices and {edges} hyperedges, some of which may be "
    "empty, as improper items are; every ranking",
    "caps_of_one",
    vertices=(5, 7),
    edges=(5, 6),
)
def matching_gadget(judge: Judge, vertices: int, edges: int) -> None:
    """With a hyperedge for each item and a cap of 1 on each vertex, a ranking is feasible exactly
    if its hyperedges are disjoint."""
    for shape in shapes(edges, edges):
        unknowns = Unknowns(*shape, vertices)
        placed, covers = unknowns.placement("placed"), unknowns.member
        clashes = [
            z3.And(z3.Or(placed[e]), z3.Or(placed[f]), z3.Or(*map(z3.And, covers[e], covers[f])))
            for e, f in combinations(unknowns.items, 2)
        ]
        judge.implies(
            is_ranking(placed),
            caps_of_one=[cap == 1 for row in unknowns.upper for cap in row],
            then=z3.And(unknowns.within_upper(unknowns.counts(placed))) != z3.Or(clashes),
        )


class _Graph:
    """An unknown graph and an unknown set of its vertices. Only the set matters to a ranking."""

    def __init__(self, vertices: int) -> None:
        self.vertices = range(vertices)
        self.edge = {(u, v): z3.Bool(f"edge[{u}][{v}]") for u, v in combinations(self.vertices, 2)}
        [self.ranked] = table("ranked", 1, vertices)

    def held(self, members: Sequence[int]) -> Term:
        return count(self.ranked[vertex] for vertex in members)

    def ranks_no_edge(self) -> Term:
        ends = (z3.And(edge, self.ranked[u], self.ranked[v]) for (u, v), edge in self.edge.items())
        return z3.Not(z3.Or(*ends))

    def ranks_independent(self, size: int) -> Term:
        """Some `size` of the ranked vertices have no edge between them."""
        return z3.Or(
            [
                z3.And(
                    *(self.ranked[vertex] for vertex in chosen),
                    *(z3.Not(self.edge[pair]) for pair in combinations(chosen, 2)),
                )
                for chosen in combinations(self.vertices, size)
            ]
        )

    def cliques_hold(self, members: int, at_most: int) -> Term:
        """The ranking holds at most so many vertices of every clique of one size."""
        return z3.And(
            [
                z3.Implies(
                    z3.And([self.edge[pair] for pair in combinations(clique, 2)]),
                    self.held(clique) <= at_most,
                )
                for clique in combinations(self.vertices, members)
            ]
        )


@declare(
    "bounded",
    "10.3 3.5",
    "every graph of up to {vertices} vertices, and every set of ranked vertices",
    "edges_capped others_free",
    vertices=(8, 20),
)
def independent_set_gadget(judge: Judge, vertices: int) -> None:
    """With every pair of vertices a property, capped at 1 if it is an edge, a ranking is feasible
    exactly if its vertices are independent."""
    graph = _Graph(vertices)  # a smaller graph is one whose other vertices are not ranked
    cap = {(u, v): z3.Int(f"U[{u}][{v}]") for u, v in graph.edge}
    judge.implies(
        edges_capped=[z3.Implies(edge, cap[pair] == 1) for pair, edge in graph.edge.items()],
        others_free=[z3.Or(edge, cap[pair] >= 2) for pair, edge in graph.edge.items()],
        then=z3.And([graph.held(pair) <= cap[pair] for pair in cap]) == graph.ranks_no_edge(),
    )


@declare(
    "bounded",
    "10.4 3.5",
    "every graph of up to {vertices} vertices, every set of ranked vertices, c up to {factor}",
    "independent within_factor",
    vertices=(6, 8),
    factor=(3, 4),
)
def clique_gadget(judge: Judge, vertices: int, factor: int) -> None:
    """With a cap of 1 on each clique of c + 1, an independent set is feasible, and a ranking within
    c times the caps holds an independent set of the size that the Ramsey bound promises."""
    graph = _Graph(vertices)
    for c in range(1, factor + 1):
        judge.implies(independent=graph.ranks_no_edge(), then=graph.cliques_hold(c + 1, 1))
        within_factor = graph.cliques_hold(c + 1, c)
        for n in range(1, vertices + 1):
            judge.implies(
                graph.held(graph.vertices) == n,
                within_factor=within_factor,
                then=graph.ranks_independent(reductions.ramsey_size(n, c)),
            )


@declare("symbolic", "two", "a clause of any length at any slot", "earlier_exact")
def sat_slot(judge: Judge) -> None:
    """If a true literal's edge is released at its clause's slot and a false one's just after, then
    there are enough for the slot exactly if a literal is true, and always enough for the clause's
    other positions."""
    slot, length, true, earlier, k = z3.Ints("slot literals true_literals earlier_edges k")

    def released_by(position: Term) -> Term:
        return earlier + true + z3.If(position > slot, length - true, 0)

    judge.implies(
        [slot >= 1, length >= 1, true >= 0, true <= length],
        earlier_exact=earlier == slot - 1,
        then=[
            (released_by(slot) >= slot) == (true >= 1),
            z3.Implies(z3.And(slot < k, k < slot + length), released_by(k) >= k),
            # The next clause finds all of this one's edges released, which keeps the count exact.
            released_by(slot + length) == slot + length - 1,
        ],
    )
