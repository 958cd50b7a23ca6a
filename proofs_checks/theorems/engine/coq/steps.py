"""One step of a proof as a term of Coq: some known propositions cannot all hold."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from proofs_checks.theorems.engine.coq.arithmetic import Arithmetic
from proofs_checks.theorems.engine.coq.search import CaseSearch, Clash, Derivation, Literal, Reason
from proofs_checks.theorems.engine.coq.terms import ARGUMENT, Printer
from proofs_checks.theorems.engine.syntax import (
    COMPARISONS,
    Tree,
    equal,
    formula,
    joined,
    number,
    subtrees,
    tree,
)

# A proposition with its proof.
Known: TypeAlias = tuple[Tree, Reason]

# What each connective means: the truth values of the whole, and then of its parts, that clash.
# None leaves a part out. The n-th row is the prelude's lemma of that number, such as and'3.
_MEANINGS: dict[str, list[tuple[bool | None, ...]]] = {
    "true": [(False,)],
    "false": [(True,)],
    "not": [(True, True), (False, False)],
    "and": [(True, False, None), (True, None, False), (False, True, True)],
    "or": [(False, True, None), (False, None, True), (True, False, False)],
    "implies": [(False, False, None), (False, None, True), (True, True, False)],
    "iff": [(True, True, False), (True, False, True), (False, True, True), (False, False, False)],
}


def contradiction(known: Sequence[Known], arithmetic: Arithmetic, printer: Printer) -> str | None:
    """A proof of False from some propositions, or None if they can all hold."""
    reasons = dict(known)
    for part in subtrees(*reasons):
        reasons |= _meaning_of_value(part)
    # Most of the definitions that were unfolded play no part, and would only slow the search.
    needed = arithmetic.of_functions.core([(each, True) for each in reasons])
    if needed is None:
        return None
    cases = _Cases(arithmetic)
    clashes = cases.clashes([(each, reasons[each]) for each, _ in needed])
    refutation = CaseSearch(cases.objections).refute(clashes)
    return None if refutation is None else _Writer(printer, refutation).text()


def _meaning_of_value(part: Tree) -> dict[Tree, Reason]:
    """What is known of a value that arithmetic takes for an unknown."""
    match part.operator:
        case "if":
            condition, if_so, if_not = part.arguments
            cases = [
                formula("implies", condition, equal(part, if_so)),
                formula("implies", formula("not", condition), equal(part, if_not)),
            ]
            lemma = "meaning'if_bool" if part.sort == "bool" else "meaning'if"
            reason = Reason(lemma + " {conditions[0]} {} {}", [if_so, if_not], [condition])
            return {joined("and", cases): reason}
        case "truth":
            same = formula("iff", formula("holds", part), part.arguments[0])
            return {same: Reason("meaning'truth {conditions[0]}", conditions=part.arguments)}
        case "/":
            dividend, divisor = part.arguments
            undone = equal(tree("*", "R", divisor, part), dividend)
            return {_unless_zero(divisor, undone): Reason("meaning'ratio {} {}", part.arguments)}
        case "div" | "mod":
            divisor = part.arguments[1]
            meaning = _unless_zero(divisor, _division(*part.arguments))
            return {meaning: Reason("meaning'division {} {}", part.arguments)}
    return {}


def _unless_zero(divisor: Tree, claim: Tree) -> Tree:
    return formula("implies", formula("not", equal(divisor, number(0, divisor.sort))), claim)


def _division(a: Tree, b: Tree) -> Tree:
    quotient, remainder, zero = tree("div", "Z", a, b), tree("mod", "Z", a, b), number(0, "Z")
    adds_up = equal(a, tree("+", "Z", tree("*", "Z", b, quotient), remainder))
    is_small = [formula("<", remainder, b), formula("<", tree("+", "Z", remainder, b), zero)]
    return joined("and", [adds_up, formula("<=", zero, remainder), joined("or", is_small)])


class _Cases:
    """Gives the search its clashes: those of logic at the start, and of arithmetic on demand."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self._arithmetic = arithmetic
        self._explained: set[Tree] = set()

    def clashes(self, known: Sequence[Known]) -> list[Clash]:
        """That each proposition cannot be false, and what its connectives mean."""
        clashes = []
        for proposition, (template, trees, conditions) in known:
            reason = Reason(f"known' {{}} ({template})", [proposition, *trees], conditions)
            clashes += [Clash(((proposition, False),), reason), *self._connectives(proposition)]
        return clashes

    def _connectives(self, whole: Tree) -> Iterator[Clash]:
        if whole.operator not in _MEANINGS or whole in self._explained:
            return
        self._explained.add(whole)
        for row, values in enumerate(_MEANINGS[whole.operator], 1):
            pairs = zip((whole, *whole.arguments), values, strict=True)
            literals = tuple((part, value) for part, value in pairs if value is not None)
            template = f"{whole.operator}'{row}" + " {}" * len(whole.arguments)
            yield Clash(literals, Reason(template, whole.arguments), defines=True)
        for part in whole.arguments:
            yield from self._connectives(part)

    def objections(self, case: Sequence[Literal]) -> list[Clash]:
        """Why a case is impossible: by arithmetic alone, or else with congruence."""
        comparisons = [each for each in case if each[0].operator in COMPARISONS]
        if (core := self._arithmetic.of_unknowns.core(comparisons)) is not None:
            return [Clash(tuple(core), self._arithmetic.impossible(core))]
        atoms = [each for each in case if each[0].operator not in _MEANINGS]
        if (core := self._arithmetic.of_functions.core(atoms)) is None:
            return []
        congruences = self._arithmetic.congruences(core)
        return self.clashes([each for each in congruences if each[0] not in self._explained])


class _Writer:
    """Writes a refutation, with a name for each proposition, unknown and learned clash."""

    def __init__(self, printer: Printer, refutation: Clash) -> None:
        self._printer = printer
        self._clashes = _in_order(refutation)
        trees = []
        for clash in self._clashes:
            trees += [proposition for proposition, _ in clash.literals]
            if isinstance(clash.proof, Reason):
                trees += [*clash.proof.trees, *clash.proof.conditions]
        self._names: dict[Tree, str] = {}
        self._lines: list[str] = []
        for part in subtrees(*trees):
            is_arithmetic = part.operator in ("+", "-", "*", "negative", "real")
            if part.sort == "Prop" or (part.arguments and not is_arithmetic):
                self._name(part)
        self._numbers = {clash: at for at, clash in enumerate(self._clashes)}

    def _name(self, part: Tree) -> None:
        text = self._printer.text(part, names=self._names)
        self._names[part] = name = f"t'{len(self._names)}"
        self._lines.append(f"let {name} := {text} in")

    def text(self) -> str:
        lines = self._lines.copy()
        for clash in self._clashes:
            if isinstance(clash.proof, Derivation):
                binders = "".join(f"fun {self._binder(each)} => " for each in clash.literals)
                proof = self._derivation(clash.proof)
                lines.append(f"let c'{self._numbers[clash]} := {binders}{proof} in")
        return "\n".join([*lines, f"c'{len(self._clashes) - 1}"])

    def _derivation(self, derivation: Derivation) -> str:
        """For each forced literal, its cause refutes the opposite, and the rest may use it."""
        before, after = [], []
        for (proposition, holds), cause in derivation.forced:
            if_true = f"(fun {self._proof_name((proposition, True))} =>"
            if_false = f"(fun {self._proof_name((proposition, False))} =>"
            start = f"\n  cases' {self._names[proposition]}"
            if holds:
                before.append(f"{start} {if_true}")
                after.append(f") {if_false} {self._applied(cause)})\n ")
            else:
                before.append(f"{start} {if_true} {self._applied(cause)}) {if_false}")
                after.append(")")
        return f"{''.join(before)} {self._applied(derivation.last)}{''.join(reversed(after))}"

    def _applied(self, clash: Clash) -> str:
        """A proof of False, where each literal of a clash has a proof under its usual name."""
        if isinstance(clash.proof, Derivation):
            function = f"c'{self._numbers[clash]}"
        else:
            template, trees, conditions = clash.proof
            function = template.format(
                *(self._printer.text(each, ARGUMENT, self._names) for each in trees),
                conditions=[self._printer.condition(each, self._names) for each in conditions],
            )
        return " ".join([function, *map(self._proof_name, clash.literals)])

    def _proof_name(self, literal: Literal) -> str:
        proposition, holds = literal
        return ("yes_" if holds else "no_") + self._names[proposition]

    def _binder(self, literal: Literal) -> str:
        proposition, holds = literal
        name = self._names[proposition]
        return f"{self._proof_name(literal)} : {name if holds else f'~ {name}'}"


def _in_order(refutation: Clash) -> list[Clash]:
    """The clashes that a refutation rests on, each after those that it is derived from."""
    ordered: dict[Clash, None] = {}
    pending = [refutation]
    while pending:
        proof = pending[-1].proof
        sources = []
        if isinstance(proof, Derivation):
            sources = [proof.last, *(cause for _, cause in proof.forced)]
        if missing := [each for each in sources if each not in ordered]:
            pending += missing
        else:
            ordered[pending.pop()] = None
    return list(ordered)
