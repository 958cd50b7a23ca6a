"""The few ways in which a check can establish something. Each raises `Refuted` if it is false."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import z3

from fairgraph.limits import Deadline
from fairgraph.model import Instance
from fairgraph.smt import satisfiable

Term: TypeAlias = Any  # an expression of Z3 or sympy, neither of which has type annotations

# Z3's own count of work, so the limit is the same on a busy machine. It is a few seconds' worth.
_MOST_WORK = 20_000_000


class Refuted(Exception):
    """A claim is false. The message gives the values or the instance that show it."""


class Gap(NamedTuple):
    """A step that does not follow, and values under which all it cites is true and it is false."""

    step: str
    counter_model: dict[str, str]


class Judge:
    """Decides the claims of one check, and counts them.

    Attributes
    ----------
    claims
        How many were established. A check that ends with none has shown nothing, and fails.
    consulted
        The names of the hypotheses that the check asked about.
    finding, instance
        What a counterexample shows, and on which instance.
    proved
        A theorem's conclusions, each with the hypotheses that it rests on.
    formal
        A theorem's statement, as the kernel saw it.
    gap
        The last step of a proof that did not follow.
    export
        If set, it is handed the name and the SMT-LIB text of each obligation.
    """

    def __init__(self, deadline: Deadline, without: Collection[str] = ()) -> None:
        self.deadline, self._without = deadline, without
        self.claims = 0
        self.consulted: set[str] = set()
        self.finding: str | None = None
        self.instance: Instance | None = None
        self.proved: dict[str, tuple[str, ...]] = {}
        self.formal: str | None = None
        self.gap: Gap | None = None
        self.export: Callable[[str, str], None] | None = None

    def assumes(self, hypothesis: str) -> bool:
        """Whether a named hypothesis is in force, or has been dropped for this run."""
        self.consulted.add(hypothesis)
        return hypothesis not in self._without

    def implies(self, *given: Term, then: Term, **named: Term) -> None:
        """Prove by Z3 that hypotheses can hold, and that they force a conclusion.

        Each is a formula or a list of formulas. Those given by keyword can be dropped.
        """
        kept = [formula for name, formula in named.items() if self.assumes(name)]
        hypotheses = [_conjunction(formula) for formula in (*given, *kept)]
        if self.model(*hypotheses) is None:
            raise Refuted("the hypotheses contradict each other, so they would imply anything")
        negation = [*hypotheses, z3.Not(_conjunction(then))]
        if self.export:
            self.export("implication", self._apart(negation).sexpr())
        if (model := self.model(*negation)) is not None:
            raise Refuted(f"Z3 refutes it with {_assignment(model)}")
        self.claims += 1

    def unsatisfiable(self, step: str, formulas: Sequence[Term]) -> bool:
        """Decide one of the kernel's obligations."""
        solver = self._apart(formulas)
        if self.export:
            self.export(step, solver.sexpr())
        solver.set(rlimit=_MOST_WORK)
        if self.satisfiable(solver):
            self.gap = Gap(step, _counter_model(solver))
            return False
        self.claims += 1
        return True

    def _apart(self, formulas: Sequence[Term]) -> Term:
        """A new solver, in this judge's own context, so that no other check can sway it."""
        solver = z3.SimpleSolver(ctx=self._context)
        solver.add(z3.And(*formulas).translate(self._context).children())
        return solver

    @cached_property
    def _context(self) -> Term:
        return z3.Context()

    def model(self, *formulas: Term) -> Term | None:
        """Values that satisfy some formulas, or None if Z3 proves that there are none."""
        solver = z3.SimpleSolver()
        solver.add(*formulas)
        return solver.model() if self.satisfiable(solver) else None

    def satisfiable(self, solver: Term, assumed: Sequence[Term] = ()) -> bool:
        """Ask a solver. Its ``unknown`` raises `Undecided`, and so can never pass for an answer."""
        return satisfiable(solver, self.deadline, *assumed)

    def identity(self, left: Term, right: Term) -> None:
        """Prove by sympy that two expressions are equal for all values."""
        import sympy

        difference = sympy.expand(left - right)
        if difference != 0:
            difference = sympy.simplify(difference)
        self.expect(difference == 0, lambda: f"{left} and {right} differ by {difference}")

    def expect(self, fact: object, otherwise: str | Callable[[], str]) -> None:
        """Require something computed in exact arithmetic."""
        self.deadline.check()
        if not fact:
            raise Refuted(otherwise if isinstance(otherwise, str) else otherwise())
        self.claims += 1

    def show(self, instance: Instance, fact: object, finding: str) -> None:
        """Require the fact that makes an instance a counterexample. `finding` has its numbers."""
        self.expect(fact, finding)
        self.instance, self.finding = instance, finding


class Credulous(Judge):
    """Lets every step pass, to read off what a proof states. Nothing holds on its word."""

    def unsatisfiable(self, step: str, formulas: Sequence[Term]) -> bool:
        self.deadline.check()
        if self.export:
            self.export(step, self._apart(formulas).sexpr())
        return True


def _conjunction(formula: Term) -> Term:
    return z3.And(formula) if isinstance(formula, list) else formula


def _counter_model(solver: Term) -> dict[str, str]:
    """The value of each constant in a satisfied query, and of each function where it is used."""
    model, values, seen = solver.model(), {}, set()

    def value(term: Term) -> str:
        return str(model.eval(term, model_completion=True))

    pending = list(solver.assertions())
    while pending:
        term = pending.pop()
        if term.get_id() in seen:
            continue
        seen.add(term.get_id())
        pending += term.children()
        if term.decl().kind() == z3.Z3_OP_UNINTERPRETED:
            name, arguments = term.decl().name(), ", ".join(map(value, term.children()))
            values[f"{name}({arguments})" if arguments else name] = value(term)
    constants_first = sorted(values, key=lambda use: (use.endswith(")"), use))
    return {use: values[use] for use in constants_first}


def _assignment(model: Term) -> str:
    """A model in words. Of its Booleans, only the true ones are named."""
    values = {symbol.name(): model[symbol] for symbol in model if "!" not in symbol.name()}
    words = []
    for name, value in sorted(values.items()):
        if z3.is_true(value):
            words.append(name)
        elif not z3.is_false(value):
            words.append(f"{name} = {' '.join(str(value).split())}")
    return ", ".join(words)
