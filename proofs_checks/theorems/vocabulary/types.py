"""Items sorted into types, and the ranking that takes each type's items best first."""

from functools import cached_property

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given, one_if
from proofs_checks.theorems.vocabulary.rankings import INT, AnyRanking, g, has, i, j, k, m, n, p

# More variables: h is a second item, t and u are types, and c is a count.
h, t, u, c = z3.Ints("h t u c")


class Types:
    """Each item has one of q types. A smaller number is a better item, as in the paper.

    Attributes
    ----------
    of
        of(i) is the type of item i.
    in_range
        For [i]: it is one of 1, …, q.
    upto
        upto(i, t) counts the items of type t among the best i. So upto(m, t) is the type's size.
    """

    def __init__(self, proof: Proof, of: Term, q: Term, in_range: Fact) -> None:
        self.proof, self.of, self.q, self.in_range = proof, of, q, in_range
        self.upto = proof.sum("upto", [i, t], one_if(of(i) == t))

    @cached_property
    def grows(self) -> Fact:
        """For [i, h, t]: upto is never negative, and never falls."""
        formula = z3.And(
            self.upto(i, t) >= 0, given(h <= i, then=self.upto(h, t) <= self.upto(i, t))
        )
        return self.proof.induct("a longer list has no fewer of a type", [i, h, t], formula)

    @cached_property
    def _search(self) -> Term:
        is_it = z3.And(self.of(i) == t, self.upto(i, t) == c)
        return self.proof.define("nth", [i, t, c], 0, lambda before: z3.If(is_it, i, before(t, c)))

    def nth(self, kind: Term, place: Term) -> Term:
        """The item at a place in a type's list, best first."""
        return self._search(m, kind, place)

    @cached_property
    def nth_is_right(self) -> Fact:
        """For [t, c]: the c-th of type t is an item of that type, with c − 1 better ones."""
        found = self._search(i, t, c)
        right = [among(i, found), self.of(found) == t, self.upto(found, t) == c]
        formula = given(among(self.upto(i, t), c), then=right)
        lemma = self.proof.induct("the search finds the c-th item", [i, t, c], formula)
        return self.proof.prove(
            "of all items", [t, c], z3.substitute(formula, (i, m)), lemma(m, t, c)
        )


def any_types(proof: Proof) -> tuple[Types, Term, Fact]:
    """Types for any Δ; v, where v(t, g) says that type t has g; and for [i, g] that it is so."""
    of, q = z3.Function("type", INT, INT), z3.Int("q")
    v = z3.Function("v", INT, INT, z3.BoolSort())
    proof.declare(of, q, v)
    in_range = proof.assume("types", [i], given(among(m, i), then=among(q, of(i))))
    alike = given(among(m, i), among(p, g), then=has(i, g) == v(of(i), g))
    return Types(proof, of, q, in_range), v, proof.assume("types", [i, g], alike)


class Groups(Types):
    """Δ = 1: an item's type is its property, or p + 1 if it has none.

    Attributes
    ----------
    is_property
        For [i, g]: item i has g exactly if its type is g. It rests on the hypothesis ``disjoint``.
    """

    def __init__(self, proof: Proof) -> None:
        sizes = proof.assume("sizes", [], z3.And(m >= 0, n >= 0, p >= 0))
        two = given(among(m, i), among(p, g, t), has(i, g), has(i, t), then=g == t)
        disjoint = proof.assume("disjoint", [i, g, t], two)
        last = proof.define(
            "last_property", [g, i], p + 1, lambda before: z3.If(has(i, g), g, before(i))
        )
        found = z3.And(among(g, last(g, i)), has(i, last(g, i)))
        lemma = proof.induct(
            "the search finds a property if there is one",
            [g, i, t],
            z3.Or(found, z3.And(last(g, i) == p + 1, given(among(g, t), then=z3.Not(has(i, t))))),
        )
        of = proof.define("type", [i], last(p, i))
        in_range = proof.prove(
            "a type is in range", [i], among(p + 1, of(i)), lemma(p, i, 0), sizes
        )
        super().__init__(proof, of, p + 1, in_range)
        self.sizes = sizes
        self.is_property = proof.prove(
            "a property is a type",
            [i, g],
            given(among(m, i), among(p, g), then=has(i, g) == (of(i) == g)),
            lemma(p, i, g),
            disjoint(i, g, of(i)),
        )


class BestFirst:
    """A type for each position, and the ranking that fills them with each type's items in order.

    Attributes
    ----------
    held
        held(k, t) is the number of positions of type t in the top k.
    """

    def __init__(self, types: Types, name: str, kind: Term) -> None:
        self.types, self.proof, self.kind = types, types.proof, kind
        self.held = self.proof.sum(f"{name}_held", [k, t], one_if(kind(k) == t))
        item = self.proof.define(name, [k], types.nth(kind(k), self.held(k, kind(k))))
        self.ranking = AnyRanking(self.proof, name, item)

    def is_ranking(self, enough: Fact) -> None:
        """Prove that it is a ranking, from [k]: position k's type has `enough` items.

        This sets `placed`, for [k]: the item there has the right type, and the right place in it.
        It sets `grows` too, for [k, j, t]: a count is from 0 to k, and never falls.
        """
        proof, types, held, item = self.proof, self.types, self.held, self.ranking.item
        in_range = [held(k, t) >= 0, given(k >= 0, then=held(k, t) <= k)]
        self.grows = proof.induct(
            "a longer prefix has no fewer of a type",
            [k, j, t],
            z3.And(*in_range, given(j <= k, then=held(j, t) <= held(k, t))),
        )
        kind = self.kind(k)
        right = [among(m, item(k)), types.of(item(k)) == kind]
        self.placed = proof.prove(
            "each position gets the next item of its type",
            [k],
            given(among(n, k), then=[*right, types.upto(item(k), kind) == held(k, kind)]),
            enough,
            types.nth_is_right(kind, held(k, kind)),
            self.grows(k - 1, 0, kind),
        )
        self.ranking.places_items = proof.prove(
            "each position holds an item", [k], given(among(n, k), then=right[0]), self.placed
        )
        self.ranking.never_repeats = proof.prove(
            "no item is ranked twice",
            [j, k],
            given(among(n, j, k), j != k, then=item(j) != item(k)),
            self.placed(j),
            self.placed,
            self.grows(k - 1, j, kind),
            self.grows(j - 1, k, kind),
        )
