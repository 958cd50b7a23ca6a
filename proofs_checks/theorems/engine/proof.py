"""What proofs are written with: conveniences on top of the kernel.

Nothing here needs to be trusted. It only chooses which instances to ask the kernel for.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction

import z3

from proofs_checks.theorems.engine.judge import Judge, Term
from proofs_checks.theorems.engine.kernel import Citation, Fact, at, earlier
from proofs_checks.theorems.engine.transcript import Transcript

__all__ = ["Citation", "Fact", "Proof", "among", "earlier", "given", "one_if"]


def among(last: Term, *terms: Term) -> Term:
    """The condition that each term is one of 1, 2, …, `last`."""
    return z3.And([bound for term in terms for bound in (term >= 1, term <= last)])


def given(*conditions: Term, then: Term) -> Term:
    """The formula that conditions imply a conclusion, or each of a list of them."""
    return z3.Implies(z3.And(*conditions, True), z3.And(then) if isinstance(then, list) else then)


def one_if(condition: Term) -> Term:
    """1 if a condition holds, and 0 if not."""
    return z3.If(condition, 1, 0)


def _as_term(value: Term) -> Term:
    """A term as it is, and a truth value or an exact number of Python as a term."""
    if isinstance(value, bool):
        return z3.BoolVal(value)
    if isinstance(value, int):
        return z3.IntVal(value)
    if isinstance(value, Fraction):
        return z3.RealVal(value)
    return value


class Proof:
    """One proof under way.

    A step cites facts: ``fact(k - 1, g)`` is one instance, and ``fact`` alone is the instance at
    the fact's own variables. Definitions need no citing. Each use of a defined function in the
    statement or the citations is unfolded, and so is what that brings up. A recursion is unfolded
    by one step only; cite `unfold` for more.

    Attributes
    ----------
    parameters, definitions, hypotheses
        All that was declared, defined and assumed, for checking an example against.
    """

    def __init__(self, judge: Judge, *, unfolds: bool = True) -> None:
        self._unfolds = unfolds  # It is wasted work where only the statements are wanted.
        self._judge, self.kernel = judge, Transcript(judge.unsatisfiable)
        self.parameters: list[Term] = []
        self.definitions: dict[str, Fact] = {}
        self._plain: set[str] = set()
        self.hypotheses = self.kernel.hypotheses
        self.lemmas = self.inductions = 0

    def declare(self, *symbols: Term) -> None:
        """Add parameters: constants or functions of Z3."""
        for symbol in symbols:
            self.parameters.append(symbol.decl() if z3.is_expr(symbol) else symbol)
            self.kernel.declare(self.parameters[-1])

    def assume(self, name: str, variables: Sequence[Term], formula: Term) -> Fact:
        """A hypothesis, or one part of it. If it has been dropped, it says nothing."""
        kept = formula if self._judge.assumes(name) else z3.BoolVal(True)
        return self.kernel.assume(name, variables, kept)

    def define(
        self,
        name: str,
        variables: Sequence[Term],
        body: Term,
        step: Callable[[Callable[..., Term]], Term] | None = None,
        *,
        opaque: bool = False,
    ) -> Term:
        """A new function: `body`, or by recursion on its first variable k if there is a `step`.

        Then `body` is its value for k ≤ 0. The step is handed ``before``, the function at k − 1,
        which takes the other arguments. An `opaque` function is unfolded only where that is cited.
        """
        body = _as_term(body)
        function = z3.Function(name, *(each.sort() for each in variables), body.sort())
        later = None
        if step is not None:
            later = _as_term(step(lambda *others: function(variables[0] - 1, *others)))
        self.definitions[name] = self.kernel.define(name, variables, body, later)
        if self._unfolds and not opaque:
            self._plain.add(name)
        return function

    def sum(self, name: str, variables: Sequence[Term], term: Term) -> Term:
        """The function f(k, …) that adds up a term as its first variable runs from 1 to k."""
        term = _as_term(term)
        zero = term.sort().cast(0)
        return self.define(name, variables, zero, lambda before: before(*variables[1:]) + term)

    def unfold(self, use: Term) -> Citation:
        """Cite a definition at one use, such as ``count(k - 1, g)``."""
        return self.definitions[use.decl().name()](*use.children())

    def prove(
        self, name: str, variables: Sequence[Term], formula: Term, *by: Fact | Citation
    ) -> Fact:
        """A lemma that follows from the cited facts, for all values of its variables."""
        self.lemmas += 1
        return self.kernel.prove(name, variables, formula, self._citations(formula, by))

    def induct(
        self,
        name: str,
        variables: Sequence[Term],
        formula: Term,
        *by: Fact | Citation,
        on: Term | None = None,
    ) -> Fact:
        """A lemma by induction on its first variable k, or `on` another term, such as ``n - k``.

        Cite the induction hypothesis as ``earlier(...)``. By default it is taken at k − 1.
        """
        self.lemmas, self.inductions = self.lemmas + 1, self.inductions + 1
        first, *others = variables
        citations = self._citations(formula, by)
        if all(each.fact is not None for each in citations):
            citations.append(earlier(first - 1, *others))
        return self.kernel.induct(name, variables, formula, citations, first if on is None else on)

    def _citations(self, formula: Term, by: Sequence[Fact | Citation]) -> list[Citation]:
        citations = [each(*each.variables) if isinstance(each, Fact) else each for each in by]
        if not self._plain:
            return citations
        terms = [formula, *(at(f.formula, f.variables, t) for f, t in citations if f is not None)]
        pending = [(use, set[str]()) for term in terms for use in self.kernel.uses(term)]
        unfolded: set[int] = set()
        for use, under in pending:
            name = use.decl().name()
            if name in self._plain and name not in under and use.get_id() not in unfolded:
                unfolded.add(use.get_id())
                citations.append(self.unfold(use))
                equation = self.definitions[name]
                inside = self.kernel.uses(at(equation.formula, equation.variables, use.children()))
                pending += [(each, under | {name}) for each in inside]
        return citations
