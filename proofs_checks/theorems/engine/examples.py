"""A theorem's formulas, evaluated exactly on one concrete instance.

Hypotheses that contradict each other prove anything, so each theorem has an example that meets
them. An instance that meets all but one, and breaks the conclusion, shows that this one is needed.
"""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any, TypeAlias

import z3

from fairgraph.limits import Deadline
from proofs_checks.theorems.engine.judge import Judge, Term
from proofs_checks.theorems.engine.kernel import Fact, Rejected
from proofs_checks.theorems.engine.proof import Proof

# For each parameter's name: a number, a Python function, or nested lists that are indexed from 1.
Values: TypeAlias = Mapping[str, Any]
Compiled: TypeAlias = Callable[[tuple[Any, ...]], Any]

_OPERATORS: dict[int, Callable[..., Any]] = {
    z3.Z3_OP_TRUE: lambda: True,
    z3.Z3_OP_FALSE: lambda: False,
    z3.Z3_OP_NOT: operator.not_,
    z3.Z3_OP_EQ: operator.eq,
    z3.Z3_OP_DISTINCT: lambda *values: len(set(values)) == len(values),
    z3.Z3_OP_LE: operator.le,
    z3.Z3_OP_LT: operator.lt,
    z3.Z3_OP_GE: operator.ge,
    z3.Z3_OP_GT: operator.gt,
    z3.Z3_OP_ADD: lambda *values: sum(values),
    z3.Z3_OP_SUB: lambda first, *others: first - sum(others),
    z3.Z3_OP_UMINUS: operator.neg,
    z3.Z3_OP_MUL: lambda *values: math.prod(values),
    z3.Z3_OP_DIV: lambda a, b: Fraction(a) / b,
    z3.Z3_OP_IDIV: lambda a, b: (a - a % abs(b)) // b,
    z3.Z3_OP_MOD: lambda a, b: a % abs(b),
    z3.Z3_OP_TO_REAL: lambda value: value,
}


class Example:
    """Values for the parameters of a proof. They fix every defined function too.

    Attributes
    ----------
    functions
        Each parameter and each defined function, by name, as a Python function.
    """

    def __init__(self, proof: Proof, values: Values, deadline: Deadline | None = None) -> None:
        self._deadline = deadline or Deadline()
        if wrong := set(values) ^ {symbol.name() for symbol in proof.parameters}:
            raise Rejected(f"the example and the parameters differ in {', '.join(sorted(wrong))}")
        self.functions = {s.name(): _function(s, values[s.name()]) for s in proof.parameters}
        integers = [s for s in proof.parameters if not s.arity() and z3.is_int(s())]
        self._sizes = [(s(), int(self.functions[s.name()]())) for s in integers]
        self._range = range(max([0, *(value for _, value in self._sizes)]) + 2)
        for name, equation in proof.definitions.items():
            # Z3 keeps the two sides of an equation in order, unless one is a numeral.
            left, right = equation.formula.children()
            body = left if right.decl().name() == name else right
            self.functions[name] = _remembering(self._compile(body, equation.variables))

    def breach(self, fact: Fact) -> tuple[int, ...] | None:
        """Values of the variables, from 0 to just past the largest size, where a fact is false."""
        holds = self._compile(fact.formula, fact.variables)
        for point in product(self._range, repeat=len(fact.variables)):
            self._deadline.check()
            if not holds(point):
                return point
        return None

    def require(self, hypothesis: Fact, judge: Judge) -> None:
        """Show that a hypothesis holds for all integers: by Z3 out of range, and exactly within."""
        if not all(map(z3.is_int, hypothesis.variables)):
            raise Rejected(f"the variables of {hypothesis.name} must be integers")
        outside = [z3.Or(each < 0, each > self._range[-1]) for each in hypothesis.variables]
        # A variable may share its name with a later parameter. That must not pin it to one value.
        sizes = [
            size == value
            for size, value in self._sizes
            if not any(size.eq(variable) for variable in hypothesis.variables)
        ]
        if outside and judge.model(*sizes, z3.Or(outside), z3.Not(hypothesis.formula)) is not None:
            raise Rejected(f"{hypothesis.name} must bound each of its variables by a size")
        if (point := self.breach(hypothesis)) is not None:
            raise Rejected(f"the example breaks {hypothesis.name} at {point}")

    def _compile(self, term: Term, variables: tuple[Term, ...]) -> Compiled:
        """A term as a Python function of its variables' values."""
        for index, variable in enumerate(variables):
            if term.eq(variable):
                return operator.itemgetter(index)
        kind, name = term.decl().kind(), term.decl().name()
        if kind == z3.Z3_OP_ANUM:
            number = Fraction(term.as_string())
            value = number.numerator if number.denominator == 1 else number
            return lambda at: value
        parts = [self._compile(child, variables) for child in term.children()]
        match kind:
            case z3.Z3_OP_AND:
                return lambda at: all(part(at) for part in parts)
            case z3.Z3_OP_OR:
                return lambda at: any(part(at) for part in parts)
            case z3.Z3_OP_IMPLIES:
                return lambda at: not parts[0](at) or parts[1](at)
            case z3.Z3_OP_ITE:
                return lambda at: parts[1](at) if parts[0](at) else parts[2](at)
            case z3.Z3_OP_UNINTERPRETED:
                return lambda at: self.functions[name](*[part(at) for part in parts])
        return lambda at: _OPERATORS[kind](*[part(at) for part in parts])


def _remembering(body: Compiled) -> Callable[..., Any]:
    return cache(lambda *arguments: body(arguments))


def _entry(lists: Any, indices: tuple[int, ...]) -> Any:
    """An entry of nested lists that are indexed from 1. Past the end of a list it is 0."""
    entry = lists
    for index in indices:
        if not entry or not 1 <= index <= len(entry):
            return 0
        entry = entry[index - 1]
    return entry


def _function(symbol: Term, given: Any) -> Callable[..., Any]:
    """A parameter as a function of the right sort."""
    sort = symbol.range()
    kinds = int if sort == z3.IntSort() else (int, Fraction)
    is_truth = sort == z3.BoolSort()

    @cache
    def function(*arguments: int) -> Any:
        value = given(*arguments) if callable(given) else _entry(given, arguments)
        if not isinstance(value, kinds):
            raise Rejected(f"the example gives {symbol.name()} the value {value!r}, not {sort}")
        return bool(value) if is_truth else value

    return function
