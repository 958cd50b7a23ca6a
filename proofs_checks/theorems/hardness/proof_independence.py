"""Theorems 10.3 and 10.4. Item i is vertex i of a graph."""

from itertools import combinations
from typing import Any

import z3

import reductions
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.hardness.proof_common import (
    CAP_OF_ONE,
    fits_in,
    is_feasible,
    one_holder,
    parameters,
)
from proofs_checks.theorems.hardness.proof_ramsey import (
    Ramsey,
    adjacent,
    edge,
    graph_parameters,
    is_independent,
    u,
    v,
)
from proofs_checks.theorems.vocabulary.counting import Counted, Holders, Last, pigeonhole
from proofs_checks.theorems.vocabulary.rankings import INT, AnyRanking, U, g, has, i, j, k, m, n, p
from proofs_checks.theorems.vocabulary.sets import Sets, all_subsets, member, members, s, sets

low, high = z3.Function("low", INT, INT), z3.Function("high", INT, INT)  # A property's two items.
pair = z3.Function("pair", INT, INT, INT)  # For u < v, the property that is these two items.

c, promised = z3.Ints("c promised")
clique_property = z3.Function("clique_property", INT, INT)  # The property that is a given set.

_PATH = [(0, 1), (1, 2)]


def pairs_gadget(source: reductions.IndependentSet) -> dict[str, Any]:
    """The parameters of the shipped gadget for Theorem 10.3."""
    pairs = list(combinations(range(1, source.graph.vertices + 1), 2))
    return {
        **parameters(reductions.get("independent-set").encode(source)),
        **graph_parameters(source.graph),
        "low": [each[0] for each in pairs],
        "high": [each[1] for each in pairs],
        "pair": lambda *each: pairs.index(each) + 1 if each in pairs else 0,
    }


@theorem(
    "10.3 3.5",
    "every graph and every n; that independent set is NP-hard is cited",
    "pairs edges_capped others_free independent ranking upper",
    example=pairs_gadget(reductions.IndependentSet(_PATH, 2)) | {"I": [3, 1], "pi": [1, 3]},
    without={
        "pairs": {"p": 0, "pi": [1, 2]},
        "edges_capped": {"U": [[2] * 3] * 2, "pi": [1, 2]},
        "others_free": {"U": [[1, 0, 1], [1, 2, 1]], "pi": [2, 4]},
        "independent": {"I": [1, 2]},
        "ranking": {"pi": [1, 4]},
        "upper": {"pi": [1, 2]},
    },
)
def independent_iff_feasible(proof: Proof) -> list[Fact]:
    """Make each vertex an item and each pair of items a property, whatever the graph. Cap a pair at
    1 if it is an edge, and leave the others free. Then n independent vertices, in any order, are a
    feasible ranking, and every feasible ranking is n independent vertices."""
    proof.declare(m, n, p, has, U, edge, low, high, pair)
    two_items = [low(g) < high(g), has(i, g) == z3.Or(i == low(g), i == high(g))]
    is_pair = proof.assume("pairs", [i, g], given(among(m, i), among(p, g), then=two_items))
    its_own = [among(p, pair(u, v)), low(pair(u, v)) == u, high(pair(u, v)) == v]
    every_pair = proof.assume("pairs", [u, v], given(among(m, u, v), u < v, then=its_own))
    inside, is_edge = [among(n, k), among(p, g)], edge(low(g), high(g))
    capped = proof.assume("edges_capped", [k, g], given(*inside, is_edge, then=CAP_OF_ONE))
    free = proof.assume("others_free", [k, g], given(*inside, ~is_edge, then=U(k, g) >= k))

    chosen = AnyRanking(proof, "I")
    independent = proof.assume("independent", [j, k], is_independent(chosen.item))
    one_end = one_holder(
        chosen,
        is_edge,
        by=lambda x, y: [
            independent(x, y),
            independent(y, x),
            is_pair(chosen.item(x), g),
            is_pair(chosen.item(y), g),
        ],
    )
    at_most_k = proof.induct(
        "the top k holds k at most", [k, g], given(k >= 0, then=chosen.count(k, g) <= k)
    )
    forward = proof.prove(
        "an independent set of size n is a feasible ranking",
        [j, k, g],
        is_feasible(chosen),
        independent,
        one_end,
        at_most_k,
        capped,
        free,
    )

    pi = AnyRanking(proof, "pi")
    ends = pi.item(j), pi.item(k)
    both = pair(*ends)
    no_edge = proof.prove(
        "both ends of an edge would pass its cap",
        [j, k],
        given(among(n, j, k), pi.item(j) < pi.item(k), then=~edge(*ends)),
        every_pair(*ends),
        *(is_pair(end, both) for end in ends),
        capped(n, both),
        Holders(pi).counted(n, both, j, k),
        pi.keeps_upper(n, both),
        pi.places_items(j),
        pi.places_items(k),
    )
    backward = proof.prove(
        "a feasible ranking is an independent set of size n",
        [j, k],
        is_independent(pi.item),
        no_edge,
        no_edge(k, j),
        pi.places_items,
        pi.never_repeats,
    )
    # The shipped gadget asks for one more than there are, in place of any larger n.
    name = "no independent set is larger than the graph"
    return [forward, backward, fits_in(proof, name, independent, chosen.item, n, m)]


def cliques_gadget(source: reductions.IndependentSetGap) -> dict[str, Any]:
    """The parameters of the shipped gadget for Theorem 10.4."""
    instance = reductions.get("clique-violation").encode(source)
    number = {frozenset(each.items + 1): g for g, each in enumerate(instance.properties, 1)}
    return {
        **parameters(instance),
        **graph_parameters(source.graph),
        **all_subsets(instance.items),
        "c": source.violation,
        "promised": source.promised_size,
        "clique_property": lambda subset: number.get(members(subset), 0),
    }


# With c = 1 the cliques are the edges, and the promise is all of n.
_SMALL = cliques_gadget(reductions.IndependentSetGap(_PATH, 2, 1)) | {"I": [3, 1], "pi": [1, 2]}


@theorem(
    "10.4 3.5",
    "every graph, every n, and every whole c from 1; Ramsey's bound is proved too; that "
    "independent set is hard to approximate is cited",
    "sets only_cliques every_clique caps_of_one independent ranking within_factor ramsey_size",
    example=cliques_gadget(reductions.IndependentSetGap([*_PATH, (0, 2), (2, 3)], 2, 2))
    | {"I": [4, 1], "pi": [1, 2]},
    without={
        "only_cliques": _SMALL
        | {"p": 3, "has": [[1, 0, 1], [1, 1, 0], [0, 1, 1]]}
        | {"U": [[1] * 3] * 2, "c": 2, "promised": 1},
        "every_clique": _SMALL | {"p": 0},
        "caps_of_one": _SMALL | {"U": [[2] * 2] * 2},
        "independent": _SMALL | {"I": [1, 2], "pi": [1, 3]},
        "ranking": _SMALL | {"pi": [1, 4]},
        "within_factor": _SMALL,
        "ramsey_size": {"promised": 2},
    },
)
def violation_leaves_independent_set(proof: Proof) -> list[Fact]:
    """Make each vertex an item, and each clique of c + 1 vertices a property with a cap of 1. Then
    n independent vertices are a feasible ranking. A ranking within c times the bounds holds an
    independent set of size s wherever n is at least B(s, c + 1), the bound of Erdős and Szekeres on
    the Ramsey number, or at least s^c."""
    proof.declare(m, n, p, has, U, edge, c, promised, clique_property)
    laws = Sets(proof)
    joined = given(member(u, s), member(v, s), u != v, then=adjacent(u, v))
    clique = Every(proof, "is_clique", [(u, m), (v, m)], joined, [s])
    both_in = [among(p, g), among(m, u, v), has(u, g), has(v, g), u != v]
    only_cliques = proof.assume("only_cliques", [u, v, g], given(*both_in, then=adjacent(u, v)))
    same = has(i, clique_property(s)) == member(i, s)
    is_large_clique = [among(sets, s), clique.holds(s), laws.size(m, s) == c + 1]
    is_property = given(*is_large_clique, among(m, i), then=[among(p, clique_property(s)), same])
    every_clique = proof.assume("every_clique", [s, i], is_property)
    inside = [among(n, k), among(p, g)]
    caps = proof.assume("caps_of_one", [k, g], given(*inside, then=CAP_OF_ONE))

    chosen = AnyRanking(proof, "I")
    independent = proof.assume("independent", [j, k], is_independent(chosen.item))
    one_member = one_holder(
        chosen,
        by=lambda x, y: [
            independent(x, y),
            independent(y, x),
            only_cliques(chosen.item(x), chosen.item(y), g),
        ],
    )
    name = "an independent set of size n is a feasible ranking"
    forward = proof.prove(name, [j, k, g], is_feasible(chosen), independent, one_member, caps)

    pi, ramsey = AnyRanking(proof, "pi"), Ramsey(laws)
    within = given(*inside, then=pi.count(k, g) <= c * U(k, g))
    within_factor = proof.assume("within_factor", [k, g], within)
    place = Last(proof, "place", [k, i], pi.item(k) == i)
    ranked, is_ranked = laws.of("ranked", [], lambda i: place(n, i) != 0)
    search = promised + c + 1, promised, ranked
    power, grows_slowly = ramsey.growth()
    reaches_bound = n >= ramsey.bound(*search[:2])
    reaches_power = n >= power(c, promised)
    is_large = z3.And(c >= 1, promised >= 1, z3.Or(reaches_bound, reaches_power))
    enough = proof.prove(
        "either way, n is at least the Ramsey bound",
        [],
        z3.And(c >= 1, promised >= 1, reaches_bound),
        proof.assume("ramsey_size", [], is_large),
        grows_slowly(promised, c),
    )

    def members_of(subset: z3.ExprRef) -> Counted:
        return Counted(m, lambda i: member(i, subset), lambda i: laws.size(i, subset))

    n_vertices = pigeonhole(
        proof,
        "the ranked set has n vertices",
        [],
        pigeons=Counted.all(n),
        holes=members_of(ranked),
        hole=pi.item,
        by=lambda x, y: [
            pi.places_items(x),
            pi.never_repeats(x, y),
            is_ranked(pi.item(x)),
            place.at_least(n, pi.item(x), x),
        ],
    )
    has_size, has_kind = ramsey.theorem()
    found, is_independent_set = ramsey.found(*search), ramsey.independent(*search)
    in_ranking = z3.And(among(n, place(n, u)), pi.item(place(n, u)) == u)
    other = given(among(m, v), member(v, found), u != v, then=adjacent(u, v) != is_independent_set)
    size = laws.size(m, found) == z3.If(is_independent_set, promised, c + 1)
    one_or_other = proof.prove(
        "the ranked set holds the independent set, or a clique of c + 1",
        [u, v],
        z3.And(
            among(sets, found), size, given(among(m, u), member(u, found), then=[in_ranking, other])
        ),
        has_size(*search),
        has_kind(*search, u, v),
        n_vertices,
        enough,
        is_ranked(u),
        place.found(n, u),
    )
    a_clique = z3.And(s == found, ~is_independent_set)
    is_clique = clique.show("in the second case it is a clique", a_clique, one_or_other)(found)
    its = clique_property(found)
    all_counted = pigeonhole(
        proof,
        "the ranking would hold all of that clique's property",
        [],
        ~is_independent_set,
        pigeons=members_of(found),
        holes=Counted(n, lambda j: has(pi.item(j), its), lambda j: pi.count(j, its)),
        hole=lambda i: place(n, i),
        by=lambda x, y: [one_or_other(x, x), one_or_other(y, y), every_clique(found, x), is_clique],
    )
    no_edge = given(among(m, v), member(v, found), then=~adjacent(u, v))
    backward = proof.prove(
        "a ranking within c times the bounds holds an independent set of the promised size",
        [u, v],
        z3.And(
            laws.size(m, found) == promised,
            given(among(m, u), member(u, found), then=[in_ranking, no_edge]),
        ),
        one_or_other,
        is_clique,
        every_clique(found, 1),
        all_counted,
        proof.unfold(laws.size(m, found)),
        within_factor(n, its),
        caps(n, its),
        enough,
    )
    return [forward, backward, grows_slowly]
