"""A record of all that one proof put to the kernel, from which it is printed and exported."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import Citation, Fact, Kernel


class Definition(NamedTuple):
    """The arguments of `Kernel.define`, with the function and the equation that it made."""

    function: Term
    equation: Fact
    body: Term
    step: Term | None


class Lemma(NamedTuple):
    """A fact that was proved from citations, by induction if there is a measure."""

    fact: Fact
    by: Sequence[Citation]
    measure: Term | None


class Transcript(Kernel):
    """A kernel that also writes down each step that it accepts. It decides nothing itself.

    Attributes
    ----------
    conclusions
        The facts that the proof returned, once it has.
    """

    def __init__(self, unsatisfiable: Callable[[str, list[Term]], bool]) -> None:
        super().__init__(unsatisfiable)
        self.definitions: list[Definition] = []
        self.lemmas: list[Lemma] = []
        self.conclusions: Sequence[Fact] = ()

    @property
    def parameters(self) -> list[Term]:
        """The symbols that were declared, and not defined."""
        defined = {each.equation.name for each in self.definitions}
        return [symbol for name, symbol in self._symbols.items() if name not in defined]

    def symbol(self, name: str) -> Term:
        """The parameter or the defined function of this name."""
        return self._symbols[name]

    def define(
        self, name: str, variables: Sequence[Term], body: Term, step: Term | None = None
    ) -> Fact:
        equation = super().define(name, variables, body, step)
        self.definitions.append(Definition(self._symbols[name], equation, body, step))
        return equation

    def prove(
        self, name: str, variables: Sequence[Term], formula: Term, by: Sequence[Citation]
    ) -> Fact:
        fact = super().prove(name, variables, formula, by)
        self.lemmas.append(Lemma(fact, by, None))
        return fact

    def induct(
        self,
        name: str,
        variables: Sequence[Term],
        formula: Term,
        by: Sequence[Citation],
        measure: Term,
    ) -> Fact:
        fact = super().induct(name, variables, formula, by, measure)
        self.lemmas.append(Lemma(fact, by, measure))
        return fact
