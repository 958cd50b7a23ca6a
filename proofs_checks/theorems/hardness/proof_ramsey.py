"""Graphs on the vertices 1 to m, and Ramsey's theorem for them."""

from collections.abc import Callable
from typing import Any

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import Citation
from proofs_checks.theorems.engine.proof import Fact, among, earlier, given, one_if
from proofs_checks.theorems.engine.tactics import Products
from proofs_checks.theorems.hardness.proof_common import different
from proofs_checks.theorems.vocabulary.counting import Last
from proofs_checks.theorems.vocabulary.rankings import BOOL, INT, i, j, k, m, n
from proofs_checks.theorems.vocabulary.sets import EMPTY, Sets, add, member, s, sets
from reductions import Graph

edge = z3.Function("edge", INT, INT, BOOL)  # edge(u, v) is read for u < v only.
u, v = z3.Ints("u v")
# Ramsey's theorem looks for a independent vertices, or a clique of r − a.
a, r = z3.Ints("a r")


def graph_parameters(graph: Graph) -> dict[str, Any]:
    """The parameter `edge` for an example."""
    return {"edge": lambda u, v: (u - 1, v - 1) in graph.edges}


def adjacent(u: Term, v: Term) -> Term:
    """There is an edge between u and v."""
    return z3.Or(z3.And(u < v, edge(u, v)), z3.And(v < u, edge(v, u)))


def is_independent(vertex: Callable[[Term], Term]) -> Term:
    """In j and k: vertex(1) to vertex(n) are different vertices with no edge between them."""
    no_edge = given(among(n, j, k), then=~adjacent(vertex(j), vertex(k)))
    return z3.And(different(vertex, n, m), no_edge)


class Ramsey:
    """Among B(a, b) vertices, a are independent or b are a clique (Erdős and Szekeres).

    Take one vertex as the pivot. It has B(a − 1, b) strangers or B(a, b − 1) neighbours, so go on
    among those. The pivot extends an independent set of strangers, and a clique of neighbours.

    Attributes
    ----------
    bound
        bound(a + b, a) is B(a, b).
    found, independent
        found(a + b, a, s) is a subset of s, and independent(a + b, a, s) says of which kind.
    """

    def __init__(self, laws: Sets) -> None:
        self.proof = proof = laws.proof
        self.laws = laws
        self._ends = ends = z3.Or(a <= 1, r - a <= 1)
        self.bound = proof.define(
            "B", [r, a], 1, lambda before: z3.If(ends, 1, before(a - 1) + before(a))
        )
        self._last = Last(proof, "pivot", [i, s], member(i, s))
        self._pivot = pivot = self._last(m, s)
        self._neighbours, self._are_neighbours = laws.of(
            "neighbours", [s], lambda i: z3.And(member(i, s), adjacent(i, pivot))
        )
        self._strangers, self._are_strangers = laws.of(
            "strangers", [s], lambda i: z3.And(member(i, s), i != pivot, ~adjacent(i, pivot))
        )
        self._apart = apart = self._size(self._strangers) >= self.bound(r - 1, a - 1)
        self._next = on = z3.If(apart, a - 1, a), z3.If(apart, self._strangers, self._neighbours)
        self.independent = proof.define(
            "independent",
            [r, a, s],
            z3.BoolVal(True),
            lambda before: z3.If(ends, a <= 1, before(*on)),
            opaque=True,
        )

        def step(before: Callable[..., Term]) -> Term:
            extends = self.independent(r, a, s) == apart
            inner = z3.If(extends, add(before(*on), pivot), before(*on))
            return z3.If(ends, add(EMPTY, pivot), inner)

        self.found = proof.define("found", [r, a, s], EMPTY, step, opaque=True)

    def _size(self, subset: Term) -> Term:
        return self.laws.size(m, subset)

    def _enough(self, r: Term, a: Term, subset: Term) -> Term:
        return z3.And(among(r - 1, a), among(sets, subset), self._size(subset) >= self.bound(r, a))

    def _one_side_has_enough(self) -> Fact:
        """For [r, a, s]: there is a pivot, and unless that ends it, the chosen side has enough."""
        proof, size, pivot = self.proof, self.laws.size, self._pivot
        positive = proof.induct(
            "B is positive", [r, a], self.bound(r, a) >= 1, earlier(r - 1, a), earlier(r - 1, a - 1)
        )
        has_pivot = proof.induct(
            "a set that is not empty has a pivot",
            [i, s],
            given(size(i, s) >= 1, then=self._last(i, s) != 0),
            proof.unfold(self._last(i, s)),
        )
        parts = size(i, self._neighbours) + size(i, self._strangers) + one_if(among(i, pivot))
        splits = proof.induct(
            "the pivot, its neighbours and its strangers make up the set",
            [i, s],
            given(i <= m, then=size(i, s) == parts),
            self._are_neighbours(i, s),
            self._are_strangers(i, s),
            self._last.found(m, s),
        )
        goes_on = z3.Or(self._ends, self._enough(r - 1, *self._next))
        return proof.prove(
            "one side has enough vertices",
            [r, a, s],
            given(self._enough(r, a, s), then=[among(m, pivot), member(pivot, s), goes_on]),
            positive,
            has_pivot(m, s),
            splits(m, s),
            self._last.found(m, s),
            self._are_neighbours(0, s),
            self._are_strangers(0, s),
        )

    def theorem(self) -> tuple[Fact, Fact]:
        """If s has B(a, r − a) members: for [r, a, s], `found` has a or r − a; for [r, a, s, u, v],
        its members are in s, and no two are adjacent or any two are."""
        proof, laws, pivot = self.proof, self.laws, self._pivot
        found, independent = self.found(r, a, s), self.independent(r, a, s)
        inner, enough = self.found(r - 1, *self._next), self._enough(r, a, s)
        step = [self._one_side_has_enough()(r, a, s), laws.has_empty()]
        step += [proof.unfold(found), proof.unfold(independent)]

        def sides(vertex: Term) -> list[Citation]:
            added = [laws.adds(each, pivot, vertex) for each in (inner, EMPTY)]
            return [self._are_neighbours(vertex, s), self._are_strangers(vertex, s), *added]

        within = given(among(m, u), member(u, found), then=member(u, s))
        subset = proof.induct(
            "what is found is a subset",
            [r, a, s, u],
            given(enough, then=[among(sets, found), within]),
            *step,
            *sides(u),
            earlier(r - 1, *self._next, u),
            *(laws.closed(each, pivot) for each in (inner, EMPTY)),
        )
        size = proof.induct(
            "it has the size asked for",
            [r, a, s],
            given(
                enough, then=[among(sets, found), self._size(found) == z3.If(independent, a, r - a)]
            ),
            *step,
            *sides(pivot),
            earlier(r - 1, *self._next),
            subset(r - 1, *self._next, pivot),
            subset(r, a, s, 0),
            *(laws.grows(m, each, pivot) for each in (inner, EMPTY)),
        )
        other = given(among(m, v), member(v, found), u != v, then=adjacent(u, v) != independent)
        return size, proof.induct(
            "it is an independent set or a clique",
            [r, a, s, u, v],
            given(enough, among(m, u), member(u, found), then=[member(u, s), other]),
            *step,
            *sides(u),
            *sides(v),
            earlier(r - 1, *self._next, u, v),
            *(subset(r - 1, *self._next, each) for each in (u, v)),
        )

    def growth(self) -> tuple[Term, Fact]:
        """The function power(k, a), which is a^k; and for [a, k], that B(a, k + 1) ≤ a^k."""
        proof, law = self.proof, Products(self.proof)
        one = z3.RealVal(1)
        power = proof.define("power", [k, a], one, lambda before: law.times(a, before(a)))
        lower, same = power(k - 1, a - 1), power(k - 1, a)
        at_least_one = proof.induct(
            "a power is 1 or more",
            [k, a],
            given(a >= 1, then=power(k, a) >= 1),
            law.order(a, 1, same),
            law.unit(a, 1),
        )
        rises = proof.induct(
            "a power rises with its base",
            [k, a],
            given(a >= 2, then=power(k, a - 1) <= power(k, a)),
            law.order(a - 1, lower, same),
            law.order(same, a - 1, a),
            at_least_one(k - 1, a),
        )
        return power, proof.induct(
            "B(a, c + 1) is at most a to the power c",
            [a, k],
            given(a >= 1, k >= 0, then=self.bound(a + k + 1, a) <= power(k, a)),
            earlier(a - 1, k),
            earlier(a, k - 1),
            at_least_one(k, a),
            rises(k - 1, a),
            proof.unfold(power(k, a - 1)),
            law.order(a - 1, lower, same),
            law.left(same, a - 1, 1),
            proof.unfold(law.times(1, same)),
            on=a + k,
        )
