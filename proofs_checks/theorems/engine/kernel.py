"""The kernel: the only code that makes a fact, and all that a sceptic needs to read besides Z3.

A *fact* is a formula with no quantifier that holds for all values of its *variables*. Its other
symbols are *parameters*, which are arbitrary but fixed, and functions defined from them. There are
four ways to get one: `Kernel.assume`, `Kernel.define`, `Kernel.prove` and `Kernel.induct`.

The invariant: however the parameters are read, each definition has exactly one solution, and each
fact is true if the hypotheses that it rests on are. A proof cites earlier facts at terms of its
choice, and the kernel does the substitution. So Z3 never has to guess an instance.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import z3

from proofs_checks.theorems.engine.judge import Term

# Logic and arithmetic. Anything else, such as Z3's own recursive functions, could hide an axiom.
_ALLOWED = {
    getattr(z3, f"Z3_OP_{name}")
    for group in (
        ("UNINTERPRETED", "TRUE", "FALSE", "NOT", "AND", "OR", "IMPLIES", "ITE", "EQ", "DISTINCT"),
        ("ANUM", "LE", "LT", "GE", "GT"),
        ("ADD", "SUB", "UMINUS", "MUL", "DIV", "IDIV", "MOD", "TO_REAL"),
    )
    for name in group
}
# A finite sort, too, would hide an axiom: that there are only so many values.
_SORTS = {z3.Z3_BOOL_SORT, z3.Z3_INT_SORT, z3.Z3_REAL_SORT}


class Rejected(Exception):
    """A step breaks a rule of the kernel, or does not follow. The claim may still be true."""


class Fact(NamedTuple):
    """For all values of `variables`, `formula` holds, given the hypotheses in `rests_on`."""

    name: str
    variables: tuple[Term, ...]
    formula: Term
    rests_on: frozenset[str]

    def __call__(self, *terms: Term) -> "Citation":
        """Cite the fact with these terms for its variables."""
        return Citation(self, terms)


class Citation(NamedTuple):
    """A request for one instance of a fact, or with None of the induction hypothesis."""

    fact: Fact | None
    terms: tuple[Term, ...]


def earlier(*terms: Term) -> Citation:
    """Cite the induction hypothesis: the statement being proved, at other values.

    Parameters
    ----------
    *terms
        One for each variable of the statement. They count only where their measure is smaller.

    Returns
    -------
    Citation

    Examples
    --------
    >>> earlier(z3.Int("k") - 2).terms
    (k - 2,)
    """
    return Citation(None, terms)


class Kernel:
    """The symbols and the facts of one proof.

    Parameters
    ----------
    unsatisfiable
        Given a step's name and formulas, whether Z3 proves that they cannot hold together.
    """

    def __init__(self, unsatisfiable: Callable[[str, list[Term]], bool]) -> None:
        self._unsatisfiable = unsatisfiable
        self.hypotheses: list[Fact] = []
        self._symbols: dict[str, Term] = {}
        self._facts: dict[int, Fact] = {}
        self._uses: dict[int, tuple[Term, dict[int, Term]]] = {}

    def declare(self, symbol: Term) -> None:
        """Add a parameter: a function, or a constant, about which nothing is known yet."""
        _require_ours(symbol)
        if symbol.kind() != z3.Z3_OP_UNINTERPRETED or symbol.name() in self._symbols:
            raise Rejected(f"the name {symbol.name()} is taken")
        self._symbols[symbol.name()] = symbol

    def assume(self, name: str, variables: Sequence[Term], formula: Term) -> Fact:
        """A hypothesis. Every fact that is drawn from it carries its name."""
        self._require_formula(name, variables, formula)
        self.hypotheses.append(self._record(name, variables, formula, {name}))
        return self.hypotheses[-1]

    def define(
        self, name: str, variables: Sequence[Term], body: Term, step: Term | None = None
    ) -> Fact:
        """The equation of a new function f of `variables`, which is `body`.

        With a `step`, f is `body` where its first variable k is 0 or less, and `step` elsewhere.
        Only the step may mention f, and only at k − 1, so the recursion ends.
        """
        self._require_closed(name, variables, body)
        function = z3.Function(name, *(each.sort() for each in variables), body.sort())
        if step is not None:
            self._require_closed(name, variables, step, but=function)
            if not (variables and z3.is_int(variables[0]) and step.sort() == body.sort()):
                raise Rejected(f"{name} must recur on an integer, and keep one sort")
            for use in self.uses(step):
                if use.decl().eq(function) and not use.arg(0).eq(variables[0] - 1):
                    raise Rejected(f"{name} is circular: {use} is not at {variables[0]} - 1")
            body = z3.If(variables[0] <= 0, body, step)
        self.declare(function)
        return self._record(name, variables, function(*variables) == body, ())

    def prove(
        self, name: str, variables: Sequence[Term], formula: Term, by: Sequence[Citation]
    ) -> Fact:
        """A formula that follows from the cited instances."""
        self._require_formula(name, variables, formula)
        known, rests_on = self._instances(by)
        self._require_follows(name, known, formula)
        return self._record(name, variables, formula, rests_on)

    def induct(
        self,
        name: str,
        variables: Sequence[Term],
        formula: Term,
        by: Sequence[Citation],
        measure: Term,
    ) -> Fact:
        """A formula proved by induction on `measure`, an integer term in the variables.

        The base is where the measure is 0 or less. Elsewhere the step may use the formula itself
        at any terms whose measure is smaller. A counterexample would thus lead to smaller and
        smaller ones, down to the base.
        """
        self._require_formula(name, variables, formula)
        self._require_closed(name, variables, measure)
        if not z3.is_int(measure):
            raise Rejected(f"{name}: an induction needs an integer, not {measure}")
        known, rests_on = self._instances([each for each in by if each.fact is not None])
        smaller = []
        for fact, terms in by:
            if fact is None:
                is_smaller = at(measure, variables, terms) < measure
                smaller.append(z3.Implies(is_smaller, at(formula, variables, terms)))
        self._require_follows(f"{name}, base", [*known, measure <= 0], formula)
        self._require_follows(f"{name}, step", [*known, measure > 0, *smaller], formula)
        return self._record(name, variables, formula, rests_on)

    def made(self, fact: object) -> bool:
        """Whether this very object came from this kernel. A copy or a look-alike did not."""
        return id(fact) in self._facts

    def uses(self, term: Term) -> Iterable[Term]:
        """The parts of a term that are a variable, a parameter or a defined function, applied."""
        _require_ours(term)
        if not z3.is_app(term):
            raise Rejected(f"{term} has a quantifier; list its variables with the fact instead")
        if (key := term.get_id()) not in self._uses:
            kind = term.decl().kind()
            if kind not in _ALLOWED:
                raise Rejected(f"{term.decl()} is not an operator that the kernel allows")
            if term.sort_kind() not in _SORTS:
                raise Rejected(f"{term} is not a truth value, an integer or a real number")
            found = {key: term} if kind == z3.Z3_OP_UNINTERPRETED else {}
            for child in term.children():
                self.uses(child)
                found |= self._uses[child.get_id()][1]
            self._uses[key] = term, found  # Holding the term keeps Z3 from reusing its id.
        return self._uses[key][1].values()

    def _require_formula(self, name: str, variables: Sequence[Term], formula: Term) -> None:
        if not z3.is_bool(formula):
            raise Rejected(f"{name} states {formula!r}, which is not a formula of Z3")
        self._require_closed(name, variables, formula)

    def _require_closed(
        self, name: str, variables: Sequence[Term], term: Term, but: Term | None = None
    ) -> None:
        """Every symbol is known or is a listed variable, and no variable is a known symbol.

        So no hypothesis or definition says anything of a variable, and what is proved of one holds
        for all its values.
        """
        for each in variables:
            self.uses(each)  # A variable, too, must be of our context and of an allowed sort.
            is_symbol = z3.is_const(each) and each.decl().kind() == z3.Z3_OP_UNINTERPRETED
            if not is_symbol or each.decl().name() in self._symbols:
                raise Rejected(f"{name}: {each} is fixed, and cannot be a variable")
        listed = {each.get_id() for each in variables}
        if len(listed) < len(variables):
            raise Rejected(f"{name} lists a variable twice")
        for use in self.uses(term):
            known = self._symbols.get(use.decl().name(), but)
            is_known = known is not None and known.eq(use.decl())
            if not is_known and use.get_id() not in listed:
                raise Rejected(f"{name}: {use.decl()} is neither known nor one of its variables")

    def _instances(self, by: Sequence[Citation]) -> tuple[list[Term], set[str]]:
        formulas, rests_on = [], set[str]()
        for fact, terms in by:
            if fact is None or not self.made(fact):
                raise Rejected("a step cites something that this kernel has not proved")
            formulas.append(at(fact.formula, fact.variables, terms))
            rests_on |= fact.rests_on
        return formulas, rests_on

    def _require_follows(self, step: str, known: list[Term], formula: Term) -> None:
        query = [*known, z3.Not(formula)]
        for each in query:
            self.uses(each)  # The cited terms, too, must keep to the allowed operators.
        if not self._unsatisfiable(step, query):
            raise Rejected(f"the step '{step}' does not follow from what it cites")

    def _record(
        self, name: str, variables: Sequence[Term], formula: Term, rests_on: Iterable[str]
    ) -> Fact:
        fact = Fact(name, tuple(variables), formula, frozenset(rests_on))
        self._facts[id(fact)] = fact
        return fact


def _require_ours(term: Term) -> None:
    """Terms are told apart by their ids, and another context of Z3 gives out the same ids again."""
    if not z3.is_ast(term):
        raise Rejected(f"{term!r} is a value of Python, not a term of Z3")
    if term.ctx is not z3.main_ctx():
        raise Rejected(f"{term} belongs to another context of Z3")


def at(term: Term, variables: Sequence[Term], values: Sequence[Term]) -> Term:
    """A term with values in place of variables, all at once."""
    if len(values) != len(variables):
        raise Rejected(f"{list(values)} cannot stand for {list(variables)}")
    return z3.substitute(term, *_typed(variables, values))


def _typed(variables: Sequence[Term], values: Sequence[Term]) -> Iterator[tuple[Term, Term]]:
    for variable, value in zip(variables, values, strict=True):
        if z3.is_ast(value):
            _require_ours(value)
        try:
            typed = variable.sort().cast(value)
        except z3.Z3Exception:
            typed = None
        if typed is None or not typed.sort().eq(variable.sort()):
            raise Rejected(f"{value} cannot stand for {variable}, of another sort")
        yield variable, typed
