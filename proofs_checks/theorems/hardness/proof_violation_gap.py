"""The factor 2 in the violation cannot be improved. The steps follow docs/results/violation-gap.md.

Item 1 is the prize. Any other item i is made for position stage(i), and is a copy of the hyperedge
edge_of(i), or a filler if that is 0. The properties are R_1 to R_n, F_1 to F_n, and the vertices.
"""

from fractions import Fraction
from itertools import product
from typing import Any

import z3

import reductions
from proofs_checks.theorems.approx.proof_abundance import NEVER_FALL, Qualified
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given, one_if
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.hardness.proof_common import (
    assume_matching,
    edges,
    is_feasible,
    is_matching,
    is_monge,
    one_holder,
    parameters,
)
from proofs_checks.theorems.vocabulary.counting import Holders, Last
from proofs_checks.theorems.vocabulary.rankings import (
    BOOL,
    INT,
    AnyRanking,
    U,
    W,
    g,
    has,
    i,
    j,
    k,
    m,
    n,
    p,
)

PRIZE = 1
vertices, e = z3.Ints("vertices e")
contains = z3.Function("contains", INT, INT, BOOL)  # contains(e, v): hyperedge e has vertex v.
stage, edge_of = z3.Function("stage", INT, INT), z3.Function("edge_of", INT, INT)
copy = z3.Function("copy", INT, INT, INT)  # copy(e, k) is the item for hyperedge e at position k.
filler = z3.Function("filler", INT, INT, INT)  # filler(j, k) is the j-th filler for position k.


def is_filler(i: Term) -> Term:
    """Item i is neither the prize nor a hyperedge."""
    return z3.And(i != PRIZE, edge_of(i) == 0)


def f_index(i: Term) -> Term:
    """Item i has F_k for this k. There is no F_0."""
    return z3.If(is_filler(i), stage(i), stage(i) - 1)


class _Gadget:
    """The hypothesis ``gadget``, for K = n − 1."""

    def __init__(self, proof: Proof) -> None:
        proof.declare(m, n, p, W, has, U, edges, vertices, contains, stage, edge_of, copy, filler)
        self.proof = proof

        def part(variables: list[Term], *inside: Term, then: Term) -> Fact:
            return proof.assume("gadget", variables, given(*inside, then=then))

        shape = [m >= 1, n >= 1, vertices >= 0, p == 2 * n + vertices]
        self.shape = part([], then=[*shape, stage(PRIZE) == n, edge_of(PRIZE) == 0])
        is_copy = given(edge_of(i) != 0, then=[among(edges, edge_of(i)), stage(i) < n])
        self.kinds = part([i], among(m, i), then=[among(n, stage(i)), is_copy])
        item = copy(e, k)
        its_own = [among(m, item), stage(item) == k, edge_of(item) == e]
        self.copies = part([e, k], among(edges, e), among(n - 1, k), then=its_own)
        item, differs = filler(j, k), given(i != j, then=filler(i, k) != filler(j, k))
        its_own = [among(m, item), stage(item) == k, is_filler(item), differs]
        self.fillers = part([i, j, k], among(n, i, j, k), then=its_own)

        vertex = z3.And(edge_of(i) != 0, contains(edge_of(i), g - 2 * n))
        held = z3.If(g <= n, g == stage(i), z3.If(g <= 2 * n, g - n == f_index(i), vertex))
        self.properties = part([i, g], among(m, i), among(p, g), then=has(i, g) == held)
        opens_at = z3.If(g <= n, g, z3.If(g <= 2 * n, g - n, 1))
        self.bounds = part([k, g], among(n, k), among(p, g), then=U(k, g) == one_if(k >= opens_at))
        self.weights = part([i, j], among(m, i), among(n, j), then=W(i, j) == one_if(i == PRIZE))

    def promises(self) -> list[Fact]:
        """The instance meets every assumption of Theorem 9.1, with Monge weights and a small Δ."""
        proof, abundance = self.proof, Qualified(self.proof)

        def stalled(x: Term) -> Term:
            return abundance.stalled(p, k, filler(x, k))

        abundant = abundance.shown_by(
            lambda x: filler(x, k),
            by=lambda x, y: [
                self.fillers(x, x, k),
                self.fillers(y, x, k),
                self.properties(filler(x, k), stalled(x)),
                self.shape,
                *(self.bounds(each, stalled(x)) for each in (k - 1, k)),
            ],
        )
        rising = proof.prove(
            "no bound falls", [k, g], NEVER_FALL, self.bounds, self.bounds(k - 1, g)
        )
        cells = [self.weights(*cell) for cell in product((i, i + 1), (j, j + 1))]
        monge = proof.prove("the weights are Monge", [i, j], is_monge(), *cells)
        held = proof.sum("properties", [g, i], one_if(has(i, g)))
        width = proof.sum("width", [g, e], one_if(contains(e, g)))
        of_edge = z3.If(edge_of(i) == 0, 0, width(g - 2 * n, edge_of(i)))
        most = one_if(g >= stage(i)) + one_if(g >= n + f_index(i)) + of_edge
        so_far = proof.induct(
            "an item has one R, one F at most, and its vertices",
            [g, i],
            given(among(m, i), g <= p, then=held(g, i) <= most),
            self.properties,
            self.kinds,
            proof.unfold(width(g - 1 - 2 * n, edge_of(i))),
        )
        limit = 2 + z3.If(edge_of(i) == 0, 0, width(vertices, edge_of(i)))
        delta = given(among(m, i), then=held(p, i) <= limit)
        name = "Δ is at most 2 more than the largest hyperedge"
        return [abundant, rising, monge, proof.prove(name, [i], delta, so_far(p, i), self.shape)]

    def ranks_the_prize(self) -> Fact:
        """Forward: the hyperedges of a matching, each at its position, and then the prize."""
        proof, matching = self.proof, z3.Function("M", INT, INT)
        proof.declare(matching)
        differ, disjoint = assume_matching(proof, matching, n - 1, contains, vertices)
        item = proof.define("sigma", [k], z3.If(k < n, copy(matching(k), k), PRIZE))
        sigma = AnyRanking(proof, "sigma", item)
        what = [among(m, item(k)), stage(item(k)) == k, ~is_filler(item(k))]
        stands = proof.prove(
            "position k holds no filler, and is its item's stage",
            [k],
            given(among(n, k), then=[*what, edge_of(item(k)) == z3.If(k < n, matching(k), 0)]),
            self.copies(matching(k), k),
            differ(k, k),
            self.shape,
        )
        at_most_one = one_holder(
            sigma,
            by=lambda x, y: [
                stands(x),
                stands(y),
                self.properties(item(x), g),
                self.properties(item(y), g),
                disjoint(x, y, g - 2 * n),
                self.shape(),
            ],
        )
        not_early = proof.induct(
            "no property appears before it opens",
            [k, g],
            given(among(n, k), among(p, g), U(k, g) == 0, then=sigma.count(k, g) == 0),
            stands,
            self.properties(item(k), g),
            self.bounds,
            self.bounds(k - 1, g),
            proof.unfold(sigma.count(k - 1, g)),
        )
        worth = proof.induct(
            "only the last position has any value",
            [k],
            given(k <= n, then=sigma.value(k) == one_if(k == n)),
            stands,
            self.weights(item(k), k),
            self.shape,
        )
        return proof.prove(
            "a matching of size K gives a feasible ranking that is worth 1",
            [j, k, g],
            z3.And(is_feasible(sigma), sigma.value(n) == 1),
            stands(j),
            stands(k),
            at_most_one,
            not_early,
            self.bounds,
            worth(n),
        )

    def reads_a_matching(self) -> Fact:
        """Backward: from a ranking of some value that breaks no bound by a factor of 2."""
        proof, factor = self.proof, z3.Real("factor")
        proof.declare(factor)
        pi, inside = AnyRanking(proof, "pi"), [among(n, k), among(p, g)]
        item, holders = pi.item, Holders(pi)
        within = given(*inside, then=pi.count(k, g) <= factor * U(k, g))
        keeps_bounds = proof.prove(
            "a factor below 2 allows nothing more",
            [k, g],
            given(*inside, then=pi.count(k, g) <= U(k, g)),
            proof.assume("within_factor", [k, g], within),
            proof.assume("below_two", [], factor < 2),
            self.bounds,
        )
        unshared = proof.prove(
            "no two ranked items share a property",
            [j, k, g],
            given(among(n, j, k), j != k, among(p, g), has(item(j), g), then=~has(item(k), g)),
            holders.counted(n, g, j, k),
            keeps_bounds(n, g),
            self.bounds(n, g),
        )

        def about(position: Term, g: Term) -> list[Any]:
            """What the item at a position is, and whether it has the property g."""
            its = item(position)
            return [pi.places_items(position), self.kinds(its), self.properties(its, g), self.shape]

        r = stage(item(k))
        in_place = proof.induct(
            "position k holds an item with R_k",
            [k],
            given(among(n, k), then=r == k),
            *about(k, r),
            holders.counted(k, r, k, k),
            keeps_bounds(k, r),
            self.bounds(k, r),
            earlier(r),
            *about(r, r),
            unshared(r, k, r),
        )
        has_prize = proof.induct(
            "a ranking of any value ends with the prize",
            [k],
            given(k <= n, pi.value(k) > 0, then=[k == n, item(n) == PRIZE]),
            self.weights(item(k), k),
            in_place,
            pi.places_items,
            self.shape,
        )
        no_filler = proof.induct(
            "the item below has F_k, and bars the filler from position k",
            [k],
            given(among(n, k), item(n) == PRIZE, then=~is_filler(item(k))),
            earlier(k + 1),
            in_place,
            in_place(k + 1),
            unshared(k, k + 1, n + k),
            *about(k, n + k),
            *about(k + 1, n + k),
            on=n - k,
        )
        corner = Last(proof, "corner", [g, e], contains(e, g))
        has_vertex = proof.assume(
            "nonempty", [e], given(among(edges, e), then=corner(vertices, e) != 0)
        )
        chosen = proof.define("chosen", [k], edge_of(item(k)))
        above = [pi.value(n) > 0, among(n - 1, j, k)]
        shared = z3.And(j != k, among(vertices, g), contains(chosen(j), g), contains(chosen(k), g))
        disjoint = proof.prove(
            "above the prize stand disjoint hyperedges",
            [j, k, g],
            given(*above, then=[among(edges, chosen(k)), ~shared]),
            has_prize(n),
            unshared(j, k, 2 * n + g),
            *(fact for each in (j, k) for fact in about(each, 2 * n + g)),
            *(fact(each) for each in (j, k) for fact in (no_filler, in_place)),
        )
        return proof.prove(
            "within a factor below 2, a ranking of any value gives a matching of size K",
            [j, k, g],
            given(pi.value(n) > 0, then=is_matching(chosen, n - 1, contains, vertices)),
            disjoint,
            disjoint(j, k, corner(vertices, chosen(k))),
            has_vertex(chosen(k)),
            corner.found(vertices, chosen(k)),
        )


def gap_gadget(source: reductions.Matching) -> dict[str, Any]:
    """The parameters of the shipped gadget, for a hypergraph with no empty hyperedge."""
    instance = reductions.get("violation-gap").encode(source)
    hypergraph = source.hypergraph
    count, positions = len(hypergraph.edges), instance.positions
    copies = list(product(range(1, positions), range(1, count + 1)))
    fillers = list(product(range(1, positions + 1), [0] * positions))
    stages, edges_of = zip((positions, 0), *copies, *fillers, strict=True)
    return {
        **parameters(instance, weights=True),
        "edges": count,
        "vertices": hypergraph.vertices,
        "stage": stages,
        "edge_of": edges_of,
        "contains": [[v in each for v in range(hypergraph.vertices)] for each in hypergraph.edges],
        "copy": lambda e, k: 1 + (k - 1) * count + e,
        "filler": lambda j, k: 1 + len(copies) + (k - 1) * positions + j,
    }


_EXAMPLE = gap_gadget(reductions.Matching([{1}, {2}], 2))
# The first hyperedge at both positions, above the prize.
_TWICE = {"pi": [2, 4, 1]}


@theorem(
    "gap",
    "every hypergraph with no empty hyperedge, every K, and every factor below 2; that hypergraph "
    "matching is NP-hard is cited",
    "gadget nonempty matching ranking within_factor below_two",
    example=_EXAMPLE | {"M": [2, 1], "pi": [2, 5, 1], "factor": Fraction(199, 100)},
    without={
        "gadget": _TWICE | {"has": []},
        "nonempty": _TWICE
        | {"contains": [], "has": [[*row[:6], False, False] for row in _EXAMPLE["has"]]},
        "matching": {"M": [1, 1]},
        "ranking": {"pi": [99, 98, 1]},
        "within_factor": _TWICE,
        "below_two": _TWICE | {"factor": 2},
    },
)
def factor_two_is_needed(proof: Proof) -> list[Fact]:
    """The instance of `violation-gap` is abundant and Monge, its bounds never fall, and Δ is at
    most 2 more than the largest hyperedge. If K hyperedges are disjoint, a feasible ranking is
    worth 1. If not, no ranking within any factor below 2 of the bounds is worth more than 0."""
    gadget = _Gadget(proof)
    return [*gadget.promises(), gadget.ranks_the_prize(), gadget.reads_a_matching()]
