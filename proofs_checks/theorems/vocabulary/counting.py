"""Tools for counting: searches for a number that meets a condition, pigeonholes, and holders."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import Citation, at
from proofs_checks.theorems.engine.proof import Fact, Proof, among, earlier, given, one_if
from proofs_checks.theorems.vocabulary.rankings import AnyRanking, g, has, j, k

_x, _y, _z = z3.Ints("x_ y_ z_")  # Variables that no caller's formula uses.


class Last:
    """last(k, …) is the last of 1 to k that meets a condition, or 0 if none does.

    So ``last(k, …) != 0`` says "there is one", and names a witness.
    """

    def __init__(self, proof: Proof, name: str, variables: list[Term], condition: Term) -> None:
        first, *others = variables
        self._proof, self._name, self._variables = proof, name, variables
        self._meets: Callable[[Term], Term] = lambda number: at(condition, [first], [number])
        self._function = proof.define(
            name, variables, 0, lambda before: z3.If(condition, first, before(*others)), opaque=True
        )

    def __call__(self, *terms: Term) -> Term:
        return self._function(*terms)

    @cached_property
    def found(self) -> Fact:
        """For [k, …]: it is 0, or one of 1 to k that meets the condition."""
        last = self(*self._variables)
        formula = given(last != 0, then=[among(self._variables[0], last), self._meets(last)])
        name = f"{self._name} finds a witness"
        return self._proof.induct(name, self._variables, formula, self._proof.unfold(last))

    @cached_property
    def at_least(self) -> Fact:
        """For [k, …, x]: if x is one of 1 to k and meets the condition, it is at least x."""
        last = self(*self._variables)
        formula = given(among(self._variables[0], _x), self._meets(_x), then=last >= _x)
        name = f"{self._name} misses no witness"
        return self._proof.induct(name, [*self._variables, _x], formula, self._proof.unfold(last))


class Least:
    """least(k, …) is, of those of 1 to k that meet a condition, the one with the least key, or 0.

    Attributes
    ----------
    found
        For [k, …]: it is 0, or one of 1 to k that meets the condition.
    at_most
        For [k, …, x]: if x is one of 1 to k and meets the condition, it is not 0, and its key is at
        most that of x.
    """

    def __init__(
        self, proof: Proof, name: str, variables: list[Term], condition: Term, key: Term
    ) -> None:
        first, *others = variables

        def step(before: Callable[..., Term]) -> Term:
            so_far = before(*others)
            is_better = z3.Or(so_far == 0, key < at(key, [first], [so_far]))
            return z3.If(z3.And(condition, is_better), first, so_far)

        self._function = proof.define(name, variables, 0, step, opaque=True)
        least = self(*variables)
        is_witness = [among(first, least), at(condition, [first], [least])]
        self.found = proof.induct(
            f"{name} finds a witness",
            variables,
            given(least != 0, then=is_witness),
            proof.unfold(least),
        )
        is_no_worse = [least != 0, at(key, [first], [least]) <= at(key, [first], [_x])]
        self.at_most = proof.induct(
            f"{name} misses no better witness",
            [*variables, _x],
            given(among(first, _x), at(condition, [first], [_x]), then=is_no_worse),
            proof.unfold(least),
        )

    def __call__(self, *terms: Term) -> Term:
        return self._function(*terms)


def streak(
    proof: Proof, name: str, variable: Term, condition: Term, limit: Term
) -> tuple[Term, Fact]:
    """How many of 1, 2, 3 and so on meet a condition before one fails it, up to a limit.

    Also, for [variable], the fact that says so.
    """

    def one_more(before: Callable[..., Term]) -> Term:
        return z3.If(z3.And(before() == variable - 1, condition), variable, before())

    length = proof.define(name, [variable], 0, one_more, opaque=True)
    facts = z3.And(
        length(_x) >= 0,
        given(_x >= 0, then=length(_x) <= _x),
        given(among(length(_x), variable), then=condition),
        given(length(_x) < _x, then=z3.Not(at(condition, [variable], [length(_x) + 1]))),
    )
    so_far = proof.induct(
        f"{name} stops at the first failure", [_x, variable], facts, proof.unfold(length(_x))
    )
    formula = at(facts, [_x], [limit])
    return length(limit), proof.prove(
        f"{name}, at the limit", [variable], formula, so_far(limit, variable)
    )


class Counted(NamedTuple):
    """The numbers from 1 to `last` of which `holds` is true. `up_to(x)` counts those up to x."""

    last: Term
    holds: Callable[[Term], Term]
    up_to: Callable[[Term], Term]

    @classmethod
    def all(cls, last: Term) -> "Counted":
        """All the numbers from 1 to `last`."""
        return cls(last, lambda x: z3.BoolVal(True), lambda x: z3.If(x > 0, x, 0))


def pigeonhole(
    proof: Proof,
    name: str,
    variables: list[Term],
    *when: Term,
    pigeons: Counted,
    holes: Counted,
    hole: Callable[[Term], Term],
    by: Callable[[Term, Term], Sequence[Fact | Citation]],
) -> Fact:
    """For `variables`: there are no more pigeons than holes, `when` some conditions hold.

    ``by(x, y)`` cites why ``hole(x)`` is a hole, and is not that of another pigeon y.
    """

    def is_pigeon(x: Term) -> Term:
        return z3.And(among(pigeons.last, x), pigeons.holds(x))

    is_hole = z3.And(among(holes.last, hole(_x)), holes.holds(hole(_x)))
    alone = given(is_pigeon(_y), _y != _x, then=hole(_y) != hole(_x))
    own_hole = proof.prove(
        f"{name}: each has a hole of its own",
        [_x, _y, *variables],
        given(*when, is_pigeon(_x), then=[is_hole, alone]),
        *by(_x, _y),
    )
    # Of the pigeons up to x, those whose holes are y or less.
    symbol = "_".join(["pigeons", *name.replace(",", "").replace("'", "").split()])
    housed = proof.sum(symbol, [_x, _y, *variables], one_if(z3.And(is_pigeon(_x), hole(_x) <= _y)))
    inside = housed(_x, _y, *variables) - housed(_x, _y - 1, *variables)
    so_far = [
        inside <= one_if(holes.holds(_y)),
        given(_z > _x, is_pigeon(_z), hole(_z) == _y, then=inside == 0),
        given(_y <= 0, then=housed(_x, _y, *variables) == 0),
        given(_y == holes.last, then=housed(_x, _y, *variables) == pigeons.up_to(_x)),
    ]
    one_each = proof.induct(
        f"{name}: a hole takes one at most",
        [_x, _y, _z, *variables],
        given(*when, _x <= pigeons.last, then=so_far),
        own_hole(_x, _z, *variables),
        *(earlier(_x - 1, _y, later, *variables) for later in (_x, _z)),
    )
    added = proof.induct(
        f"{name}: add up the holes",
        [_y, *variables],
        given(*when, then=housed(pigeons.last, _y, *variables) <= holes.up_to(_y)),
        one_each(pigeons.last, _y, 0, *variables),
    )
    return proof.prove(
        name,
        variables,
        given(*when, then=pigeons.up_to(pigeons.last) <= holes.up_to(holes.last)),
        added(holes.last, *variables),
        one_each(pigeons.last, holes.last, 0, *variables),
    )


class Holders:
    """The positions behind a ranking's count of a property, where that count is 0, 1 or more.

    Attributes
    ----------
    last, second_last
        As terms in k and g, the last two positions in the top k whose items have property g.
    """

    def __init__(self, ranking: AnyRanking) -> None:
        self._proof, self._ranking = ranking.proof, ranking
        self._find = Last(self._proof, f"{ranking.name}_holder", [k, g], self._holds(k))
        self.last = self._find(k, g)
        self.second_last = self._find(self.last - 1, g)

    def _holds(self, position: Term) -> Term:
        return has(self._ranking.item(position), g)

    @cached_property
    def counted(self) -> Fact:
        """For [k, g, j, j']: a holder j in the top k counts 1, and another holder j' 1 more."""
        count, other = self._ranking.count(k, g), _x
        one, two = (z3.And(among(k, each), self._holds(each)) for each in (j, other))
        least = one_if(one) + one_if(z3.And(two, other != j))
        return self._proof.induct("holders are counted", [k, g, j, other], count >= least)

    @cached_property
    def witnessed(self) -> Fact:
        """For [k, g]: a count of 1 has the holder `last`, and one of 2 `second_last` too."""
        count = self._ranking.count(k, g)
        last = self.last
        second = self.second_last
        one = given(count >= 1, then=[among(k, last), self._holds(last)])
        two = given(count >= 2, then=[among(last - 1, second), self._holds(second)])
        formula = z3.And(one, two)
        return self._proof.induct("a count has holders", [k, g], formula, self._proof.unfold(last))
