"""Asks Z3 why a case is impossible, and states each answer as a small lemma for Coq.

Arithmetic takes every use of a function, and every "if", as an *unknown* of its own. That equal
arguments give equal values, which is called congruence, is added only where a case needs it.
"""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations
from typing import Literal as Choice

import z3

from fairgraph.limits import Deadline
from fairgraph.smt import satisfiable
from proofs_checks.theorems.engine.coq.search import Literal, Reason
from proofs_checks.theorems.engine.coq.terms import PREMISE, Printer, local, signature, type_of
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.syntax import (
    DIVISIONS,
    FALSE,
    Tree,
    equal,
    formula,
    number,
    replaced,
    subtrees,
    tree,
)

_FUNCTIONS = ("symbol", *DIVISIONS)
_UNKNOWNS = (*_FUNCTIONS, "if", "truth", "local")
_OPERATORS: dict[str, Callable[..., Term]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "negative": operator.neg,
    "=": operator.eq,
    "<=": operator.le,
    "<": operator.lt,
    "not": z3.Not,
    "and": z3.And,
    "or": z3.Or,
    "implies": z3.Implies,
    "iff": operator.eq,
    "holds": lambda value: value,
}
# How deep a lemma on both integers and reals may be split, before it is left to Coq as it is.
_MOST_SPLITS = 8


class Theory:
    """Z3, with one way of reading trees.

    Parameters
    ----------
    reading
        ``unknowns`` is plain arithmetic. ``functions`` knows congruence too. ``relaxed`` is
        arithmetic in which integers may take any real value.
    """

    def __init__(
        self, reading: Choice["unknowns", "functions", "relaxed"], deadline: Deadline
    ) -> None:
        self._reading, self._deadline, self._context = reading, deadline, z3.Context()
        integers = z3.RealSort if reading == "relaxed" else z3.IntSort
        makers = {"Z": integers, "R": z3.RealSort, "bool": z3.BoolSort}
        self._sorts = {name: make(self._context) for name, make in makers.items()}
        self._terms: dict[Tree, Term] = {}
        self._literals: dict[Literal, tuple[Term, int]] = {}
        self._solver = z3.SimpleSolver(ctx=self._context)

    def core(self, literals: Sequence[Literal]) -> list[Literal] | None:
        """A few of some literals that cannot hold together, or None if they all can."""
        by_id = {self._literal(each)[1]: each for each in literals}
        terms = [self._literal(each)[0] for each in by_id.values()]
        self._solver.reset()
        if satisfiable(self._solver, self._deadline, *terms):
            return None
        found = {term.get_id() for term in self._solver.unsat_core()}
        return [each for key, each in by_id.items() if key in found]

    def value(self, part: Tree) -> Fraction | None:
        """A number's value in the case that was last found possible, if that is rational."""
        value = self._solver.model().eval(self._term(part), model_completion=True)
        return Fraction(value.as_string()) if z3.is_rational_value(value) else None

    def _literal(self, literal: Literal) -> tuple[Term, int]:
        if literal not in self._literals:
            proposition, holds = literal
            term = self._term(proposition) if holds else z3.Not(self._term(proposition))
            self._literals[literal] = term, term.get_id()
        return self._literals[literal]

    def _term(self, part: Tree) -> Term:
        if part not in self._terms:
            self._terms[part] = self._translate(part)
        return self._terms[part]

    def _translate(self, part: Tree) -> Term:
        is_function = part.operator in _FUNCTIONS and self._reading == "functions"
        if part.operator in _UNKNOWNS and not is_function:
            return z3.FreshConst(self._sorts[part.sort])
        arguments = [self._term(each) for each in part.arguments]
        if is_function:
            sorts = [self._sorts[each.sort] for each in (*part.arguments, part)]
            return z3.Function(" ".join(signature(part)), *sorts)(*arguments)
        match part.operator:
            case "true" | "false":
                return z3.BoolVal(part.operator == "true", self._context)
            case "number":
                return self._sorts[part.sort].cast(part.label)
            case "real":
                return self._sorts["R"].cast(arguments[0])
        return _OPERATORS[part.operator](*arguments)


class Arithmetic:
    """The theories and the small lemmas of one file. A lemma that is needed twice is stated once.

    Attributes
    ----------
    lemmas
        Their text, in Coq.
    """

    def __init__(self, printer: Printer, deadline: Deadline) -> None:
        self._printer = printer
        self.of_unknowns = Theory("unknowns", deadline)
        self.of_functions = Theory("functions", deadline)
        self._relaxed = Theory("relaxed", deadline)
        self.lemmas: list[str] = []
        self._names: dict[str, str] = {}

    def impossible(self, literals: Sequence[Literal]) -> Reason:
        """The lemma that takes a proof of each of some comparisons, and gives False."""
        unknowns = list(dict.fromkeys(_unknowns_in(*(each for each, _ in literals))))
        renamed = {each: local(f"x'{at}", each.sort) for at, each in enumerate(unknowns)}
        general = [(replaced(each, renamed), holds) for each, holds in literals]
        premises = [each if holds else formula("not", each) for each, holds in general]
        binders = self._printer.binders(list(renamed.values()))
        name = self._lemma(binders, premises, FALSE, lambda: self._tactic(general, _MOST_SPLITS))
        return Reason(name + " {}" * len(unknowns), unknowns)

    def congruences(self, literals: Sequence[Literal]) -> list[tuple[Tree, Reason]]:
        """Instances of congruence, with proofs, by which arithmetic rules some literals out."""
        parts = subtrees(*(each for each, _ in literals))
        uses = [part for part in parts if part.operator in _FUNCTIONS and part.arguments]
        pairs = {
            _congruence(one, other): (one, other)
            for one, other in combinations(uses, 2)
            if signature(one) == signature(other)
        }
        needed = self.of_unknowns.core([*literals, *((each, True) for each in pairs)]) or []
        return [(each, self._congruent(*pairs[each])) for each, _ in needed if each in pairs]

    def _congruent(self, one: Tree, other: Tree) -> Reason:
        """The lemma that two uses of a function are equal, if the arguments that differ are."""
        left, right = [], []
        renamed: dict[Tree, Tree] = {}
        for at, (mine, theirs) in enumerate(zip(one.arguments, other.arguments, strict=True)):
            left.append(local(f"x'{at}", mine.sort))
            right.append(left[-1] if mine is theirs else local(f"y'{at}", mine.sort))
            renamed |= {left[-1]: mine, right[-1]: theirs}
        general = _congruence(local("f'", one.sort, *left), local("f'", one.sort, *right))
        binders = f" (f' : {type_of(one)}){self._printer.binders(list(renamed))}"
        name = self._lemma(binders, [], general, lambda: "congruent'")
        function = self._printer.function(one)
        return Reason(f"{name} {function}" + " {}" * len(renamed), list(renamed.values()))

    def _lemma(
        self, binders: str, premises: Sequence[Tree], conclusion: Tree, tactic: Callable[[], str]
    ) -> str:
        parts = [self._printer.text(each, PREMISE) for each in premises]
        statement = f"{binders} : {' -> '.join([*parts, self._printer.text(conclusion)])}"
        if statement not in self._names:
            self._names[statement] = name = f"fact'{len(self._names) + 1}"
            self.lemmas.append(f"Lemma {name}{statement}.\nProof. intros; {tactic()}. Qed.")
        return self._names[statement]

    def _tactic(self, literals: Sequence[Literal], splits: int) -> str:
        """How Coq can refute some comparisons. It has one tactic for integers, and one for reals.

        Where both are needed, we branch on an integer until one of them suffices.
        """
        on_integers = [each for each in literals if each[0].arguments[0].sort == "Z"]
        if len(on_integers) == len(literals):
            return "integers'"
        parts = list(subtrees(*(each for each, _ in literals)))
        integers = [part.arguments[0] for part in parts if part.operator == "real"]
        integers += [part for part in parts if part.operator == "local" and part.sort == "Z"]
        if all(each.operator == "number" for each in integers):
            return "reals'"
        if on_integers and self.of_unknowns.core(on_integers) is not None:
            return "integers'"
        if splits and self._relaxed.core([_with_gaps(each) for each in literals]) is None:
            for integer in integers:
                value = self._relaxed.value(integer)
                if value is not None and value.denominator != 1:
                    return self._split(literals, integer, math.floor(value), splits - 1)
        return "reals'"

    def _split(self, literals: Sequence[Literal], integer: Tree, below: int, splits: int) -> str:
        split = formula("<=", integer, number(below, "Z"))
        sides = [self._tactic([*literals, (split, holds)], splits) for holds in (True, False)]
        return f"(destruct (decide (P := {self._printer.text(split)})); [{' | '.join(sides)}])"


def _unknowns_in(*parts: Tree) -> Iterator[Tree]:
    for part in parts:
        if part.operator in _UNKNOWNS:
            yield part
        else:
            yield from _unknowns_in(*part.arguments)


def _congruence(one: Tree, other: Tree) -> Tree:
    """The proposition that two uses of a function are equal, if the arguments that differ are."""
    pairs = zip(one.arguments, other.arguments, strict=True)
    premises = [equal(mine, theirs) for mine, theirs in pairs if mine is not theirs]
    return reduce(
        lambda rest, first: formula("implies", first, rest), reversed(premises), equal(one, other)
    )


def _with_gaps(literal: Literal) -> Literal:
    """A literal on integers in the form that says the most of reals: a < b as a + 1 ≤ b."""

    def below(small: Tree, large: Tree) -> Tree:
        return formula("<=", tree("+", "Z", small, number(1, "Z")), large)

    comparison, holds = literal
    left, right = comparison.arguments
    if left.sort == "Z":
        match comparison.operator, holds:
            case "<", True:
                return below(left, right), True
            case "<=", False:
                return below(right, left), True
            case "=", False:
                return formula("or", below(left, right), below(right, left)), True
    return literal
