"""Formulas as plain trees, from which a statement is printed and a proof is written for Coq.

A tree has fewer operators than Z3's term, and a long sum or conjunction becomes a chain of pairs.
It also keeps a *proposition*, such as a < b, apart from a *value* that is true or false, as Coq
does. ``holds`` turns such a value into a proposition, and ``truth`` turns it back.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations
from typing import Literal, TypeAlias

import z3

from proofs_checks.theorems.engine.judge import Term

# The sorts have Coq's names: integers, reals, truth values and propositions.
Sort: TypeAlias = Literal["Z", "R", "bool", "Prop"]

COMPARISONS = ("=", "<=", "<")
DIVISIONS = ("/", "div", "mod")

_SORTS: dict[int, Sort] = {z3.Z3_INT_SORT: "Z", z3.Z3_REAL_SORT: "R", z3.Z3_BOOL_SORT: "bool"}
_FROM_THE_LEFT = {
    z3.Z3_OP_ADD: "+",
    z3.Z3_OP_SUB: "-",
    z3.Z3_OP_MUL: "*",
    z3.Z3_OP_DIV: "/",
    z3.Z3_OP_IDIV: "div",
    z3.Z3_OP_MOD: "mod",
}


@dataclass(frozen=True, eq=False)
class Tree:
    """An operator and its arguments. Equal trees are one object, so make them with `tree`.

    The `label` is the name of a ``symbol``, or the digits of a ``number``.
    """

    operator: str
    sort: Sort
    arguments: tuple["Tree", ...]
    label: str


@cache
def _only_tree(operator: str, sort: Sort, arguments: tuple[Tree, ...], label: str) -> Tree:
    return Tree(operator, sort, arguments, label)


def tree(operator: str, sort: Sort, *arguments: Tree, label: str = "") -> Tree:
    """The one tree with these parts."""
    return _only_tree(operator, sort, arguments, label)


def formula(operator: str, *arguments: Tree) -> Tree:
    """A proposition."""
    return tree(operator, "Prop", *arguments)


def number(value: int | Fraction, sort: Sort) -> Tree:
    """An integer or a real number."""
    return tree("number", sort, label=str(value))


TRUE, FALSE = formula("true"), formula("false")


def equal(left: Tree, right: Tree) -> Tree:
    """The proposition that two values are the same."""
    if left.sort == "bool":
        return formula("iff", formula("holds", left), formula("holds", right))
    return formula("=", left, right)


def joined(operator: str, parts: Iterable[Tree]) -> Tree:
    """The ``and``, or the ``or``, of any number of propositions."""
    neutral = TRUE if operator == "and" else FALSE
    flat = [each for part in parts for each in operands(operator, part) if each is not neutral]
    if not flat:
        return neutral
    return reduce(lambda rest, first: formula(operator, first, rest), reversed(flat))


def operands(operator: str, whole: Tree) -> list[Tree]:
    """The parts that a chain of one operator joins. Any other tree is its own only part."""
    if whole.operator != operator:
        return [whole]
    return [each for part in whole.arguments for each in operands(operator, part)]


def subtrees(*roots: Tree) -> Iterator[Tree]:
    """Each part of some trees once, after its own parts."""
    seen: set[Tree] = set()

    def visit(part: Tree) -> Iterator[Tree]:
        seen.add(part)
        for argument in part.arguments:
            if argument not in seen:
                yield from visit(argument)
        yield part

    for root in roots:
        if root not in seen:
            yield from visit(root)


def replaced(root: Tree, replacements: Mapping[Tree, Tree]) -> Tree:
    """A tree with some of its parts replaced, all at once. Nothing is simplified."""
    done = dict(replacements)

    def visit(part: Tree) -> Tree:
        if part not in done:
            arguments = tuple(map(visit, part.arguments))
            done[part] = _only_tree(part.operator, part.sort, arguments, part.label)
        return done[part]

    return visit(root)


def sort_of(sort: Term) -> Sort:
    """Our name for a sort of Z3."""
    return _SORTS[sort.kind()]


class Reader:
    """Turns the terms that the kernel accepts into trees."""

    def __init__(self) -> None:
        self._read: dict[int, tuple[Term, Tree]] = {}

    def values(self, terms: Sequence[Term]) -> tuple[Tree, ...]:
        """Each term as a value."""
        return tuple(map(self.value, terms))

    def value(self, term: Term) -> Tree:
        """A term as a number or a truth value."""
        read = self._tree(term)
        return tree("truth", "bool", read) if read.sort == "Prop" else read

    def proposition(self, term: Term) -> Tree:
        """A Boolean term as a proposition."""
        read = self._tree(term)
        return read if read.sort == "Prop" else formula("holds", read)

    def _tree(self, term: Term) -> Tree:
        key = term.get_id()
        if key not in self._read:
            self._read[key] = term, self._translate(term)  # Holding the term keeps its id taken.
        return self._read[key][1]

    def _translate(self, term: Term) -> Tree:
        kind, sort, parts = term.decl().kind(), sort_of(term.sort()), term.children()
        if kind == z3.Z3_OP_UNINTERPRETED:
            return tree("symbol", sort, *self.values(parts), label=term.decl().name())
        if sort == "bool":
            return self._translate_formula(kind, parts)
        match kind:
            case z3.Z3_OP_ANUM:
                return number(Fraction(term.as_string()), sort)
            case z3.Z3_OP_ITE:
                return tree("if", sort, self.proposition(parts[0]), *self.values(parts[1:]))
            case z3.Z3_OP_UMINUS:
                return tree("negative", sort, self.value(parts[0]))
            case z3.Z3_OP_TO_REAL:
                return tree("real", sort, self.value(parts[0]))
        operator = _FROM_THE_LEFT[kind]
        return reduce(lambda left, right: tree(operator, sort, left, right), self.values(parts))

    def _translate_formula(self, kind: int, parts: Sequence[Term]) -> Tree:
        match kind:
            case z3.Z3_OP_EQ:
                return self._same(*parts)
            case z3.Z3_OP_DISTINCT:
                pairs = combinations(parts, 2)
                return joined("and", (formula("not", self._same(*pair)) for pair in pairs))
            case z3.Z3_OP_LE | z3.Z3_OP_LT:
                return formula("<=" if kind == z3.Z3_OP_LE else "<", *self.values(parts))
            case z3.Z3_OP_GE | z3.Z3_OP_GT:
                return formula("<=" if kind == z3.Z3_OP_GE else "<", *self.values(parts[::-1]))
        inside = [self.proposition(part) for part in parts]
        match kind:
            case z3.Z3_OP_TRUE | z3.Z3_OP_AND:
                return joined("and", inside)
            case z3.Z3_OP_FALSE | z3.Z3_OP_OR:
                return joined("or", inside)
            case z3.Z3_OP_NOT:
                return formula("not", *inside)
            case z3.Z3_OP_IMPLIES:
                return inside[1] if inside[0] is TRUE else formula("implies", *inside)
        condition, if_so, if_not = inside  # Only "if" is left.
        cases = [(condition, if_so), (formula("not", condition), if_not)]
        return joined("and", (formula("implies", *case) for case in cases))

    def _same(self, left: Term, right: Term) -> Tree:
        if z3.is_bool(left):
            return formula("iff", self.proposition(left), self.proposition(right))
        return formula("=", self.value(left), self.value(right))
