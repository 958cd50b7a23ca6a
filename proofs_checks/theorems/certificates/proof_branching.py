"""A tree of splits, with a certificate at each leaf, bounds the value of every feasible ranking.

At each split, a ranking keeps the bound of one child. Follow those children down to a leaf. The
ranking is feasible for that leaf's instance, so the theorem on prices applies there.

The nodes are numbered from the root, 1, and a child comes after its parent, as in the file format.
"""

from fractions import Fraction
from typing import Any

import z3

from proofs_checks.theorems.certificates.proof_prices import prices_are_sound
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Citation, Fact, Proof, among, earlier, given
from proofs_checks.theorems.engine.reuse import AtMember
from proofs_checks.theorems.engine.tactics import Every
from proofs_checks.theorems.engine.theorem import theorem
from proofs_checks.theorems.paper import Result
from proofs_checks.theorems.vocabulary.rankings import (
    BOOL,
    INT,
    REAL,
    AnyRanking,
    L,
    U,
    g,
    has,
    k,
    m,
    n,
    p,
)

RESULTS = {
    "branching": Result(
        "Branching",
        "a tree of splits proves optimality and infeasibility, for any weights",
        ("fairgraph/certificates/branching.py",),
    )
}

nodes, V = z3.Ints("nodes V")  # The size of the tree, and the claimed value.
W = z3.Function("W", INT, INT, INT)  # The weights, scaled to whole numbers.
is_split, is_empty, is_pruned = (
    z3.Function(name, INT, BOOL) for name in ("is_split", "is_empty", "is_pruned")
)
# The top prefix(v) holds at most cut(v) items with group(v) in first(v), and more in second(v).
group, prefix, cut, first, second = (
    z3.Function(name, INT, INT) for name in ("group", "prefix", "cut", "first", "second")
)
# Each node has bounds and prices of its own, with the node as their first argument.
low, high = (z3.Function(name, INT, INT, INT, INT) for name in ("low", "high"))
price = z3.Function("price", INT, INT, REAL)
on_lower, on_upper = (z3.Function(name, INT, INT, INT, REAL) for name in ("on_lower", "on_upper"))

v, d = z3.Ints("v d")  # Variables: a node, and a depth.
_HALF = Fraction(1, 2)
_IS_BOUND = z3.And(among(n, k), among(p, g))


def _within(count: Term, node: Term) -> Term:
    return z3.And(low(node, k, g) <= count, count <= high(node, k, g))


def _reaches_a_leaf(proof: Proof, sigma: AnyRanking) -> tuple[Term, Fact, Fact]:
    """The ranking's leaf; that it is a leaf; and for [k, g] that the ranking keeps its bounds."""
    has_root = proof.assume("tree", [], nodes >= 1)
    splits = z3.And(among(nodes, v), is_split(v))
    later = [v < first(v), v < second(v), among(nodes, first(v), second(v))]
    children = proof.assume("tree", [v], given(splits, then=later))
    as_given = [low(1, k, g) == L(k, g), high(1, k, g) == U(k, g)]
    at_root = proof.assume("paths", [k, g], given(_IS_BOUND, then=as_given))
    here = z3.And(k == prefix(v), g == group(v))
    least, most = low(v, k, g), high(v, k, g)
    narrowed = [
        low(first(v), k, g) == least,
        high(first(v), k, g) == z3.If(z3.And(here, cut(v) < most), cut(v), most),
        low(second(v), k, g) == z3.If(z3.And(here, cut(v) + 1 > least), cut(v) + 1, least),
        high(second(v), k, g) == most,
    ]
    at_children = proof.assume("paths", [v, k, g], given(splits, _IS_BOUND, then=narrowed))

    child = z3.If(sigma.count(prefix(v), group(v)) <= cut(v), first(v), second(v))
    follow = proof.define("follow", [v], z3.If(is_split(v), child, v))
    walk = proof.define("walk", [d], 1, lambda before: follow(before()))
    descends = proof.induct(
        "the walk goes to a later node until it meets a leaf",
        [d],
        z3.And(among(nodes, walk(d)), given(is_split(walk(d)), then=walk(d) > d)),
        has_root,
        children(walk(d - 1)),
    )
    keeps = proof.induct(
        "the ranking keeps the bounds of each node on its walk",
        [d, k, g],
        given(_IS_BOUND, then=_within(sigma.count(k, g), walk(d))),
        at_root,
        sigma.keeps_lower,
        sigma.keeps_upper,
        descends(d - 1),
        at_children(walk(d - 1), k, g),
        earlier(d - 1, k, g),
    )
    leaf = proof.define("leaf", [], walk(nodes), opaque=True)()
    is_leaf = proof.prove(
        "the walk ends at a leaf",
        [],
        z3.And(among(nodes, leaf), z3.Not(is_split(leaf))),
        descends(nodes),
        proof.unfold(leaf),
    )
    keeps_its_bounds = proof.prove(
        "the ranking keeps its leaf's bounds",
        [k, g],
        given(_IS_BOUND, then=_within(sigma.count(k, g), leaf)),
        keeps(nodes, k, g),
        proof.unfold(leaf),
    )
    return leaf, is_leaf, keeps_its_bounds


def _example() -> dict[str, Any]:
    """The LP is worth 4 and the best ranking 3. Splitting on the first position closes the gap."""
    return {
        "m": 4,
        "n": 4,
        "p": 1,
        "W": [[1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0], [0, 1, 0, 1]],
        "has": [[1], [1], [0], [0]],
        "L": [[0], [1], [0], [0]],
        "U": [[1], [1], [3], [4]],
        "sigma": [1, 4, 2, 3],
        "V": 3,
        "nodes": 3,
        "is_split": [True],
        "is_empty": [],
        "is_pruned": [],
        "group": [1],
        "prefix": [1],
        "cut": [0],
        "first": [2],
        "second": [3],
        "low": [[[0], [1], [0], [0]], [[0], [1], [0], [0]], [[1], [1], [0], [0]]],
        "high": [[[1], [1], [3], [4]], [[0], [1], [3], [4]], [[1], [1], [3], [4]]],
        "price": [[], [0, _HALF, 0, _HALF], [0, -_HALF, 0, -_HALF]],
        "on_lower": [[], [[0], [_HALF]], [[1]]],
        "on_upper": [[], [[1]], [[0], [_HALF]]],
    }


_BEATS_V = {"sigma": [1, 2, 3, 4]}  # It is worth 4, and has both items of the group in the top 2.


@theorem(
    "branching",
    "all m, n and p, any properties, whole weights of any kind, both bounds, and every tree; "
    "of a leaf that holds a pruning, it assumes what pruning-is-sound concludes",
    "tree paths signs priced pruned ranking lower upper",
    example=_example(),
    without={"priced": {"V": 0}, "pruned": {"V": 0, "is_pruned": [0, 1, 1]}, "upper": _BEATS_V},
)
def branching_is_sound(proof: Proof) -> list[Fact]:
    """Let each split of a tree add a bound to each of its two children: at most c, and at least
    c + 1. Let each leaf's prices have a sum below V + 1, or show that the leaf is empty. Then no
    feasible ranking is worth more than V. If every leaf is empty, no ranking is feasible."""
    proof.declare(m, n, p, W, has, L, U, V, nodes, is_split, is_empty, is_pruned)
    proof.declare(group, prefix, cut, first, second, low, high, price, on_lower, on_upper)
    sigma = AnyRanking(proof, "sigma")
    worth = proof.sum("worth", [k], W(sigma.item(k), k))
    leaf, is_leaf, keeps = _reaches_a_leaf(proof, sigma)

    not_negative = [on_lower(v, k, g) >= 0, on_upper(v, k, g) >= 0]
    signs = proof.assume("signs", [v, k, g], given(among(nodes, v), _IS_BOUND, then=not_negative))
    at_leaf = AtMember(
        proof,
        v,
        leaf,
        parameters={
            "W": lambda i, j: z3.ToReal(W(i, j)),
            "L": lambda k, g: low(leaf, k, g),
            "U": lambda k, g: high(leaf, k, g),
            "price": lambda k: price(leaf, k),
            "on_lower": lambda k, g: on_lower(leaf, k, g),
            "on_upper": lambda k, g: on_upper(leaf, k, g),
        },
        hypotheses={"signs": [signs(leaf, k, g), is_leaf], "lower": [keeps], "upper": [keeps]},
    )
    by_prices = at_leaf.conclusions(prices_are_sound)
    limit, surplus, weightless, value = map(
        proof.function, ("limit", "surplus_total", "farkas_total", "sigma_value")
    )
    is_whole = proof.induct("the value is a whole number", [k], value(k, leaf) == worth(k))

    a_leaf = z3.And(among(nodes, v), z3.Not(is_split(v)))
    closes = z3.If(
        is_empty(v), limit(n, v) + weightless(m, v) < 0, limit(n, v) + surplus(m, v) < V + 1
    )
    priced = proof.assume("priced", [v], given(a_leaf, z3.Not(is_pruned(v)), then=closes))
    feasible = Every(proof, "feasible", [(k, n), (g, p)], _within(sigma.count(k, g), v), [v])
    no_better = [z3.Not(is_empty(v)), worth(n) <= V]
    pruned = proof.assume(
        "pruned", [v], given(a_leaf, is_pruned(v), feasible.holds(v), then=no_better)
    )
    is_feasible = feasible.show("the ranking is feasible at its leaf", v == leaf, keeps)
    by: list[Fact | Citation] = [is_leaf, *by_prices, is_whole(n)]
    by += [priced(leaf), pruned(leaf), is_feasible(leaf)]
    return [
        proof.prove("no feasible ranking is worth more than V", [], worth(n) <= V, *by),
        proof.prove(
            "a feasible ranking leads to a leaf that is not empty",
            [],
            z3.And(among(nodes, leaf), z3.Not(is_split(leaf)), z3.Not(is_empty(leaf))),
            *by,
        ),
    ]
