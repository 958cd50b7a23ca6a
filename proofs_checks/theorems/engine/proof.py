"""What proofs are written with: conveniences on top of the kernel.

Nothing here needs to be trusted. It only chooses which instances to ask the kernel for.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple, TypeAlias

import z3

from fairgraph.limits import Deadline
from proofs_checks.theorems.engine.judge import Credulous, Judge, Term
from proofs_checks.theorems.engine.kernel import Citation, Fact, Rejected, at, earlier
from proofs_checks.theorems.engine.transcript import Transcript

__all__ = ["Citation", "Fact", "Proof", "among", "earlier", "given", "one_if"]


def among(last: Term, *terms: Term) -> Term:
    """The condition that each term is one of 1, 2, …, `last`.

    Parameters
    ----------
    last, *terms
        Integer terms of Z3, or integers.

    Returns
    -------
    z3.BoolRef

    Examples
    --------
    >>> among(z3.Int("n"), z3.Int("k"))
    And(k >= 1, k <= n)
    """
    return z3.And([bound for term in terms for bound in (term >= 1, term <= last)])


def given(*conditions: Term, then: Term) -> Term:
    """The formula that some conditions together imply a conclusion.

    Parameters
    ----------
    *conditions
        Formulas.
    then
        A formula, or a list of formulas that all follow.

    Returns
    -------
    z3.BoolRef

    Examples
    --------
    >>> k = z3.Int("k")
    >>> given(k > 2, then=[k > 1, k > 0])
    Implies(And(k > 2, True), And(k > 1, k > 0))
    """
    return z3.Implies(z3.And(*conditions, True), z3.And(then) if isinstance(then, list) else then)


def one_if(condition: Term) -> Term:
    """1 if a condition holds, and 0 if not. A sum of these counts.

    Parameters
    ----------
    condition
        A formula.

    Returns
    -------
    z3.ArithRef

    Examples
    --------
    >>> one_if(z3.Int("k") > 2)
    If(k > 2, 1, 0)
    """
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


class _Meaning(NamedTuple):
    """One use of a defined function, unfolded: its equation, and the uses in that."""

    name: str
    equation: Citation
    uses: Sequence[Term]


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

    Examples
    --------
    `theorem` makes the proof, and hands it to your function.

    >>> from proofs_checks.theorems import theorem
    >>> n = z3.Int("n")
    >>> @theorem(hypotheses="large", example={"n": 3})
    ... def positive(proof):
    ...     proof.declare(n)
    ...     large = proof.assume("large", [], n > 2)
    ...     return [proof.prove("n is positive", [], n > 0, large)]
    >>> positive.run().proved
    {'n is positive': ('large',)}
    """

    def __init__(self, judge: Judge, *, unfolds: bool = True) -> None:
        self._unfolds = unfolds  # It is wasted work where only the statements are wanted.
        self._judge, self.kernel = judge, Transcript(judge.unsatisfiable)
        self.parameters: list[Term] = []
        self.definitions: dict[str, Fact] = {}
        self._plain: set[str] = set()
        self._meanings: dict[int, _Meaning] = {}  # By id. The kernel keeps each use alive.
        self.hypotheses = self.kernel.hypotheses
        self.lemmas = self.inductions = 0

    def declare(self, *symbols: Term) -> None:
        """Add parameters: constants or functions of Z3."""
        for symbol in symbols:
            function = symbol.decl() if z3.is_expr(symbol) else symbol
            self.kernel.declare(function)
            self.parameters.append(function)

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

    def function(self, name: str) -> Term:
        """The function that was defined under a name."""
        return self.kernel.symbol(name)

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
        """What a step cites, and then the definitions that this brings up."""
        citations = []
        for each in by:
            if not isinstance(each, Fact | Citation):
                raise Rejected(f"a step cites {each!r}, which is not a fact or an instance of one")
            citations.append(each(*each.variables) if isinstance(each, Fact) else each)
        if not self._plain:
            return citations
        instances = [
            at(fact.formula, fact.variables, terms) for fact, terms in citations if fact is not None
        ]
        return citations + self._unfoldings([formula, *instances])

    def _unfoldings(self, terms: Sequence[Term]) -> list[Citation]:
        # Each use waits with the names of the definitions that led to it, where a recursion stops.
        pending = [(use, set[str]()) for term in terms for use in self.kernel.uses(term)]
        unfolded: dict[int, Citation] = {}
        for use, under in pending:
            key = use.get_id()
            meaning = self._meanings.get(key) or self._meaning(use)
            if meaning is not None and meaning.name not in under and key not in unfolded:
                unfolded[key] = meaning.equation
                pending += [(each, under | {meaning.name}) for each in meaning.uses]
        return list(unfolded.values())

    def _meaning(self, use: Term) -> _Meaning | None:
        name = use.decl().name()
        if name not in self._plain:
            return None
        equation, definition = self.unfold(use), self.definitions[name]
        instance = at(definition.formula, definition.variables, equation.terms)
        meaning = _Meaning(name, equation, list(self.kernel.uses(instance)))
        self._meanings[use.get_id()] = meaning
        return meaning


Script: TypeAlias = Callable[[Proof], Sequence[Fact]]


def written(script: Script, proof: Proof) -> Proof:
    """The proof, once a script has written it and named its conclusions."""
    returned = script(proof)
    conclusions = [returned] if isinstance(returned, Fact) else list(returned or ())
    if not conclusions or not all(map(proof.kernel.made, conclusions)):
        raise Rejected("a conclusion does not come from the kernel; return a list of proved facts")
    proof.kernel.conclusions = conclusions
    return proof


@cache
def read_off(script: Script, without: tuple[str, ...]) -> Proof:
    """What a script states, with none of its steps put to Z3."""
    return written(script, Proof(Credulous(Deadline(), without), unfolds=False))
