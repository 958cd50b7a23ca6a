"""What a theorem states, as the kernel saw it: all that a reader must read to know what was proved.

That is its conclusions, the hypotheses that they rest on, and the symbols that those mention. The
lemmas in between, and the definitions that only they use, are left out.
"""

import textwrap
from collections.abc import Iterator, Sequence

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import Fact
from proofs_checks.theorems.engine.notation import SETS, Binding, Typesetter, name_of
from proofs_checks.theorems.engine.syntax import (
    FALSE,
    TRUE,
    Reader,
    Tree,
    formula,
    joined,
    number,
    operands,
    replaced,
    sort_of,
    subtrees,
    tree,
)
from proofs_checks.theorems.engine.transcript import Definition, Transcript

_WIDTH = 96


def formal_statement(transcript: Transcript) -> str:
    """A finished proof's parameters, definitions, hypotheses and conclusions, as text."""
    return "\n".join(_Statement(transcript).lines())


class _Statement:
    def __init__(self, transcript: Transcript) -> None:
        self._transcript, self._read = transcript, Reader()
        assumed = {name for fact in transcript.conclusions for name in fact.rests_on}
        self._hypotheses = [
            fact
            for fact in transcript.hypotheses
            if fact.name in assumed and self._read.proposition(fact.formula) is not TRUE
        ]
        names = [fact.name for fact in self._hypotheses]
        self._hypotheses.sort(key=lambda fact: names.index(fact.name))  # The parts of one together.
        self._mentioned = self._symbols_in([*self._hypotheses, *transcript.conclusions])
        definitions = [each for each in transcript.definitions if self._is_mentioned(each.function)]
        products = [each.equation.name for each in definitions if self._is_product(each)]
        self._definitions = [each for each in definitions if each.equation.name not in products]
        self._notation = Typesetter([each.name() for each in transcript.parameters], products)

    def lines(self) -> Iterator[str]:
        parameters = list(filter(self._is_mentioned, self._transcript.parameters))
        if parameters:
            yield "For any"
            yield from _indented(_declarations(parameters))
        if self._definitions:
            yield "Define"
        for definition in self._definitions:
            yield from _indented(self._definition(definition))
        if self._hypotheses:
            yield "Assume"
        for fact in self._hypotheses:
            yield from _indented(self._fact(fact, f"({fact.name})"))
        yield "Then"
        for fact in self._transcript.conclusions:
            heading = f"{fact.name} (from {', '.join(sorted(fact.rests_on)) or 'no hypothesis'}):"
            yield from _indented(textwrap.wrap(heading, _WIDTH, subsequent_indent="    "))
            yield from _indented(_indented(self._fact(fact, "")))

    def _symbols_in(self, facts: Sequence[Fact]) -> set[str]:
        """The names of the symbols in some facts, and in the definitions of those."""
        equations = {each.equation.name: each.equation for each in self._transcript.definitions}
        names: set[str] = set()
        pending = list(facts)
        while pending:
            fact = pending.pop()
            found = {use.decl().name() for use in self._transcript.uses(fact.formula)}
            found -= {variable.decl().name() for variable in fact.variables}
            pending += [equations[name] for name in found - names if name in equations]
            names |= found
        return names

    def _is_mentioned(self, symbol: Term) -> bool:
        return symbol.name() in self._mentioned

    def _is_product(self, definition: Definition) -> bool:
        body = self._read.value(definition.body)
        variables = self._read.values(definition.equation.variables)
        return definition.step is None and body.operator == "*" and body.arguments == variables

    def _fact(self, fact: Fact, label: str) -> list[str]:
        variables = self._read.values(fact.variables)
        whole = self._read.proposition(fact.formula)
        quantifier, conditions, body = self._notation.for_all(variables, whole)
        if conditions:
            body = formula("implies", joined("and", conditions), body)
        return self._after(f"{label} {quantifier}".strip(), body)

    def _definition(self, definition: Definition) -> list[str]:
        variables = self._read.values(definition.equation.variables)
        body = self._read.value(definition.body)
        head = tree("symbol", body.sort, *variables, label=definition.equation.name)
        if definition.step is None:
            return self._after(f"{self._notation.text(head)} :=", body)
        index, step = variables[0], self._read.value(definition.step)
        before = replaced(head, {index: tree("-", "Z", index, number(1, "Z"))})
        fold = _fold(body, step, before)
        if fold is None:
            cases = tree("if", body.sort, formula("<=", index, number(0, "Z")), body, step)
            return self._after(f"{self._notation.text(head)} :=", cases)
        sign, term = fold
        # The index keeps its name inside, so the head needs another for its last value.
        taken = self._mentioned | {each.label for each in variables}
        name = index.label.upper() if index.label.upper() not in taken else f"{index.label}′"
        written = self._notation.text(replaced(head, {index: tree("symbol", "Z", label=name)}))
        if sign == "Σ":
            start = f"{written} := Σ({index.label} ∈ 1..{name})"
            return self._after(start, term, Binding.PRODUCT)
        return self._after(f"{written} := {sign} {index.label} ∈ 1..{name}:", term)

    def _after(self, start: str, body: Tree, place: Binding = Binding.ANY) -> list[str]:
        """A tree after some words: on their line if it fits, and else below."""
        if not start:
            return self._notation.lines(body, _WIDTH - 2, place)
        line = f"{start} {self._notation.text(body, place)}"
        if len(line) <= _WIDTH:
            return [line]
        return [start, *_indented(_indented(self._notation.lines(body, _WIDTH - 4, place)))]


def _fold(base: Tree, step: Tree, before: Tree) -> tuple[str, Tree] | None:
    """The sign Σ, ∀ or ∃ and its term, if that is all that a recursion says."""
    if base.operator == "number" and base.label == "0" and step.operator == "+":
        sign, (first, term) = "Σ", step.arguments
    elif base.operator == step.operator == "truth" and base.arguments[0] in (TRUE, FALSE):
        sign, operator = ("∀", "and") if base.arguments[0] is TRUE else ("∃", "or")
        first, *rest = operands(operator, step.arguments[0])
        before, term = formula("holds", before), joined(operator, rest)
    else:
        return None
    name = next(part.label for part in reversed([*subtrees(before)]) if part.operator == "symbol")
    recurs_again = any(part.operator == "symbol" and part.label == name for part in subtrees(term))
    return (sign, term) if first is before and not recurs_again else None


def _declarations(parameters: Sequence[Term]) -> list[str]:
    """A line for each sort of parameter, such as "L, U : ℤ × ℤ → ℤ"."""
    names: dict[str, list[str]] = {}
    for symbol in parameters:
        domain = " × ".join(SETS[sort_of(symbol.domain(i))] for i in range(symbol.arity()))
        values = SETS[sort_of(symbol.range())]
        kind = f": {domain} → {values}" if domain else f"∈ {values}"
        names.setdefault(kind, []).append(name_of(symbol.name()))
    return [f"{', '.join(alike)} {kind}" for kind, alike in names.items()]


def _indented(lines: Sequence[str]) -> list[str]:
    return [f"  {line}" for line in lines]
