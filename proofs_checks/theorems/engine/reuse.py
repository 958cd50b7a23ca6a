"""Use a theorem inside another proof, at one member of a family of instances.

A tree of cases has an instance and a certificate at each leaf, and one theorem serves them all. The
kernel knows no such rule. So the theorem's own script runs again, and each step is checked again.
Nothing here needs to be trusted.
"""

from collections.abc import Callable, Mapping, Sequence

import z3

from proofs_checks.theorems.engine.check import Check
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Citation, Fact, Proof


class AtMember(Proof):
    """A view of a proof, through which a theorem's script speaks of one member of a family.

    Whatever the script defines is defined for every member, with the member as its last argument.
    So the outer proof can state its hypotheses of all members, with the theorem's own functions. A
    function that the outer proof has defined already, under the same name, is shared.

    Parameters
    ----------
    variable, member
        A variable for any member, and the term for the one that the theorem is used at.
    parameters
        For a function that the theorem declares, by name, what stands for it. The others are the
        outer proof's own.
    hypotheses
        For a hypothesis of the theorem, by name, the facts that prove it. The others are assumed.
    """

    def __init__(
        self,
        outer: Proof,
        variable: Term,
        member: Term,
        parameters: Mapping[str, Callable[..., Term]],
        hypotheses: Mapping[str, Sequence[Fact | Citation]],
    ) -> None:
        self._outer, self._variable, self._member = outer, variable, member
        self._stand_ins, self._proofs = parameters, hypotheses
        self._replacements: list[tuple[Term, Term]] = []
        self.kernel, self.definitions = outer.kernel, outer.definitions

    def conclusions(self, theorem: Check) -> Sequence[Fact]:
        """The theorem's conclusions, at the member."""
        return theorem.script(self)

    def declare(self, *symbols: Term) -> None:
        for symbol in filter(z3.is_func_decl, symbols):
            if symbol.name() in self._stand_ins:
                places = [z3.Var(at, symbol.domain(at)) for at in range(symbol.arity())]
                self._replacements.append((symbol, self._stand_ins[symbol.name()](*places)))

    def assume(self, name: str, variables: Sequence[Term], formula: Term) -> Fact:
        if name in self._proofs:
            return self.prove(f"{name}, at the member", variables, formula, *self._proofs[name])
        return self._outer.assume(name, variables, self._moved(formula))

    def define(
        self,
        name: str,
        variables: Sequence[Term],
        body: Term,
        step: Callable[[Callable[..., Term]], Term] | None = None,
        *,
        opaque: bool = False,
    ) -> Term:
        if name in self.definitions:
            return self._outer.function(name)
        if step is None and self._general(body).eq(body):  # It is the same for every member.
            return self._outer.define(name, variables, body, opaque=opaque)

        def general_step(before: Callable[..., Term]) -> Term:
            assert step is not None
            return self._general(step(lambda *others: before(*others, self._variable)))

        function = self._outer.define(
            name,
            [*variables, self._variable],
            self._general(body),
            None if step is None else general_step,
            opaque=opaque,
        )
        return lambda *arguments: function(*arguments, self._member)

    def prove(
        self, name: str, variables: Sequence[Term], formula: Term, *by: Fact | Citation
    ) -> Fact:
        return self._outer.prove(name, variables, self._moved(formula), *map(self._cited, by))

    def induct(
        self,
        name: str,
        variables: Sequence[Term],
        formula: Term,
        *by: Fact | Citation,
        on: Term | None = None,
    ) -> Fact:
        cited = map(self._cited, by)
        return self._outer.induct(name, variables, self._moved(formula), *cited, on=self._moved(on))

    def _moved(self, term: Term) -> Term:
        """A term of the theorem, with the stand-ins for its parameters."""
        return z3.substitute_funs(term, *self._replacements) if z3.is_expr(term) else term

    def _general(self, term: Term) -> Term:
        """The same, for any member."""
        if not z3.is_expr(term):
            return term
        return z3.substitute(self._moved(term), (self._member, self._variable))

    def _cited(self, citation: Fact | Citation) -> Fact | Citation:
        if isinstance(citation, Fact):
            return citation
        return Citation(citation.fact, tuple(map(self._moved, citation.terms)))
