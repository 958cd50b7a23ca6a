"""A whole proof as one file of Coq.

Parameters and hypotheses belong to a section, so each theorem ends up with those that it uses as
its premises. A recursion becomes a ``Fixpoint``, and an induction is Coq's own well-founded one.
"""

import textwrap
from collections.abc import Iterator, Sequence
from importlib.resources import files

from fairgraph.limits import Deadline
from proofs_checks.theorems.engine.coq.arithmetic import Arithmetic
from proofs_checks.theorems.engine.coq.search import Reason
from proofs_checks.theorems.engine.coq.steps import Known, contradiction
from proofs_checks.theorems.engine.coq.terms import Printer, comment, local, signature, type_of
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import Fact
from proofs_checks.theorems.engine.syntax import (
    FALSE,
    Reader,
    Tree,
    equal,
    formula,
    number,
    replaced,
    sort_of,
    subtrees,
    tree,
)
from proofs_checks.theorems.engine.transcript import Definition, Lemma, Transcript

_ZERO = number(0, "Z")


def coq_file(transcript: Transcript, heading: str, deadline: Deadline) -> str:
    """The text of a file that proves a transcript's conclusions.

    The transcript need not have been checked. If a step does not follow, Coq stops there.
    """
    return _File(transcript, deadline).text(heading)


class _File:
    def __init__(self, transcript: Transcript, deadline: Deadline) -> None:
        self._transcript, self._read, self._printer = transcript, Reader(), Printer()
        self._arithmetic = Arithmetic(self._printer, deadline)
        # For each fact, by its id: its name in Coq, and its proposition.
        self._facts: dict[int, tuple[str, Tree]] = {}
        functions = [*transcript.parameters, *(each.function for each in transcript.definitions)]
        self._symbols = {signature(_any_use(each)) for each in functions}
        for each in functions:  # These get their names first, so that they keep their own.
            self._printer.function(_any_use(each))

    def text(self, heading: str) -> str:
        transcript = self._transcript
        statement = [
            *map(self._parameter, transcript.parameters),
            *map(self._definition, transcript.definitions),
            *map(self._hypothesis, transcript.hypotheses),
        ]
        proofs = [*map(self._equation, transcript.definitions), *map(self._lemma, self._lemmas())]
        names = [self._printer.new_name(fact.name) for fact in transcript.conclusions]
        guide = "To see what is proved, read the parts 'The statement' and 'The conclusions'."
        parts = [
            comment(textwrap.fill(f"{heading} {guide}", 96, subsequent_indent="   ")),
            files(__package__).joinpath("prelude.v").read_text(encoding="utf-8").strip(),
            "\n".join(self._arithmetic.lemmas),
            comment("==== The statement: parameters, definitions and hypotheses ===="),
            "Section Statement'.",
            "\n".join(statement),
            comment("==== The lemmas ===="),
            *proofs,
            comment("==== The conclusions ===="),
            *map(self._theorem, names, transcript.conclusions),
            "End Statement'.",
            "\n".join(f"Print Assumptions {name}." for name in names),
        ]
        return "\n\n".join(parts) + "\n"

    def _lemmas(self) -> list[Lemma]:
        """The lemmas on which a conclusion rests, in the order in which they were proved."""
        needed = {id(fact) for fact in self._transcript.conclusions}
        for lemma in reversed(self._transcript.lemmas):
            if id(lemma.fact) in needed:
                needed |= {id(citation.fact) for citation in lemma.by}
        return [lemma for lemma in self._transcript.lemmas if id(lemma.fact) in needed]

    def _parameter(self, symbol: Term) -> str:
        use = _any_use(symbol)
        return f"Variable {self._printer.function(use)} : {type_of(use)}."

    def _hypothesis(self, fact: Fact) -> str:
        name = self._printer.new_name(fact.name)
        return f"Hypothesis {name} : {self._stated(name, fact)}."

    def _theorem(self, name: str, fact: Fact) -> str:
        proof, proposition = self._facts[id(fact)]
        statement = self._printer.for_all(self._read.values(fact.variables), proposition)
        return f"{comment(fact.name)}\nTheorem {name} : {statement}.\nProof. exact {proof}. Qed."

    def _stated(self, name: str, fact: Fact, proposition: Tree | None = None) -> str:
        """A fact's statement. From now on it can be cited by this name."""
        proposition = proposition or self._read.proposition(fact.formula)
        self._facts[id(fact)] = name, proposition
        return self._printer.for_all(self._read.values(fact.variables), proposition)

    def _head(self, definition: Definition) -> Tree:
        """The function, applied to its own variables."""
        equation, sort = definition.equation, sort_of(definition.function.range())
        return tree("symbol", sort, *self._read.values(equation.variables), label=equation.name)

    def _definition(self, definition: Definition) -> str:
        printer, head = self._printer, self._head(definition)
        name, body = printer.function(head), printer.text(self._read.value(definition.body))
        binders = f"{printer.binders(head.arguments)} : {head.sort}"
        if definition.step is None:
            return f"Definition {name}{binders} := {body}."
        # Coq wants to see an argument shrink, so the recursion counts down a natural number.
        step = self._read.value(definition.step)
        calls: dict[Tree, Tree] = {}
        for part in subtrees(step):
            if signature(part) == signature(head):
                arguments = [replaced(each, calls) for each in part.arguments]
                calls[part] = local(f"{name}'steps fewer'", head.sort, *arguments)
        variables = " ".join(map(printer.function, head.arguments))
        return (
            f"Fixpoint {name}'steps (steps' : nat){binders} :=\n"
            f"  match steps' with\n"
            f"  | O => {body}\n"
            f"  | Datatypes.S fewer' => {printer.text(replaced(step, calls))}\n"
            f"  end.\n"
            f"Definition {name}{binders} := "
            f"{name}'steps (Z.to_nat {printer.function(head.arguments[0])}) {variables}."
        )

    def _equation(self, definition: Definition) -> str:
        """The lemma by which a definition is unfolded."""
        head, body = self._head(definition), self._read.value(definition.body)
        function, proof = self._printer.function(head), "eq_refl"
        variables = [self._printer.function(each) for each in head.arguments]
        if definition.step is not None:
            is_base = formula("<=", head.arguments[0], _ZERO)
            body = tree("if", head.sort, is_base, body, self._read.value(definition.step))
            in_steps = f"(fun steps' => {function}'steps steps' {' '.join(variables)})"
            proof = f"recursion' {in_steps} {variables[0]}"
        if head.sort == "bool":
            proof = f"same'truth _ _ ({proof})"
        name = f"{function}'equation"
        statement = self._stated(name, definition.equation, equal(head, body))
        return f"Lemma {name} : {statement}.\nProof. {_intros(variables)}exact ({proof}). Qed."

    def _lemma(self, lemma: Lemma) -> str:
        variables = self._read.values(lemma.fact.variables)
        names = [self._printer.function(each) for each in variables]
        goal = self._read.proposition(lemma.fact.formula)
        start = _intros(names)
        if lemma.measure is not None:
            measured = formula("=", self._read.value(lemma.measure), local("size'", "Z"))
            of_size = self._printer.for_all(variables, formula("implies", measured, goal))
            start = (
                f"enough (all' : forall size' : Z, {of_size})\n"
                f"  by ({start}exact (all' _ {' '.join(names)} eq_refl)).\n"
                "induction size' as [size' earlier']\n"
                "  using (well_founded_ind (Zwf_well_founded 0)).\n"
                f"intros {' '.join(names)} <-; "
            )
        known = [*self._instances(lemma), (formula("not", goal), Reason("denied'"))]
        proof = contradiction(known, self._arithmetic, self._printer)
        end = f"exact_no_check (\n{proof})."
        if proof is None:
            end = f"{comment('Z3 finds that this step does not follow.')} contradiction."
        name = f"lemma'{len(self._facts)}"
        return (
            f"{comment(lemma.fact.name)}\nLemma {name} : {self._stated(name, lemma.fact)}.\n"
            f"Proof.\n{start}refine (by'contradiction _ _); intro denied'.\n{end}\nQed."
        )

    def _instances(self, lemma: Lemma) -> Iterator[Known]:
        """What a lemma cites, each with its proof."""
        own = self._read.values(lemma.fact.variables)
        for fact, terms in lemma.by:
            variables = (lemma.fact if fact is None else fact).variables
            typed = [each.sort().cast(term) for each, term in zip(variables, terms, strict=True)]
            values = [self._closed(each, own) for each in self._read.values(typed)]
            instance = dict(zip(self._read.values(variables), values, strict=True))
            places = " {}" * len(values)
            if fact is not None:
                name, proposition = self._facts[id(fact)]
                yield replaced(proposition, instance), Reason(name + places, values)
                continue
            size = self._read.value(lemma.measure)
            smaller = replaced(size, instance)
            falls = formula("and", formula("<=", _ZERO, size), formula("<", smaller, size))
            claim = replaced(self._read.proposition(lemma.fact.formula), instance)
            template = f"fun falls' => earlier' {{}} falls'{places} eq_refl"
            yield formula("implies", falls, claim), Reason(template, [smaller, *values])

    def _closed(self, value: Tree, variables: Sequence[Tree]) -> Tree:
        """A step may cite a fact at symbols that it never binds. Any value serves, so we take 0."""
        unbound = {
            part: tree("truth", "bool", FALSE) if part.sort == "bool" else number(0, part.sort)
            for part in subtrees(value)
            if part.operator == "symbol"
            and part not in variables
            and signature(part) not in self._symbols
        }
        return replaced(value, unbound)


def _intros(names: Sequence[str]) -> str:
    return f"intros {' '.join(names)}; " if names else ""


def _any_use(function: Term) -> Tree:
    """A function of Z3, applied to arguments of the right sorts."""
    arguments = [local("_", sort_of(function.domain(at))) for at in range(function.arity())]
    return tree("symbol", sort_of(function.range()), *arguments, label=function.name())
