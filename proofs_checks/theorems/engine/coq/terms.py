"""Trees in Coq's syntax.

Each name that we make up has a prime in it, and no name from a proof does, so they cannot clash.
"""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from proofs_checks.theorems.engine.syntax import Sort, Tree, tree

# Coq's keywords, and the names without a prime that a file uses after its prelude.
_RESERVED = """
    as at by cofix else end exists exists2 fix for forall fun if If in let match mod return struct
    then using where with Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp
    Set Theorem Type Variable _ bool bool_of eq_refl false False IZR nat O quotient R Rdiv remainder
    Ropp true True well_founded_ind Z Zwf_well_founded
"""
_DIVISIONS = {"/": "Rdiv", "div": "quotient", "mod": "remainder"}
# Each infix operator's sign, its level in Coq's grammar, and the levels of its two sides.
_INFIX = {
    "*": ("*", 40, 40, 39),
    "+": ("+", 50, 50, 49),
    "-": ("-", 50, 50, 49),
    "=": ("=", 70, 69, 69),
    "<=": ("<=", 70, 69, 69),
    "<": ("<", 70, 69, 69),
    "and": ("/\\", 80, 79, 80),
    "or": ("\\/", 85, 79, 85),
    "iff": ("<->", 95, 94, 94),
    "implies": ("->", 99, 94, 99),
}
ARGUMENT, _APPLICATION, _NOT, PREMISE, ANYWHERE = 0, 10, 75, 94, 200


def local(name: str, sort: Sort, *arguments: Tree) -> Tree:
    """A name that we made up, applied to some arguments."""
    return tree("local", sort, *arguments, label=name)


def comment(text: str) -> str:
    """A comment, without the marks that would end it early or open a string."""
    safe = text.replace("(*", "( *").replace("*)", "* )").replace('"', "''")
    return f"(* {safe} *)"


def identifier(words: str) -> str:
    """Some words as a name that Coq allows. A letter outside ASCII is spelled by its number."""
    name = re.sub(r"\W+", "_", words).strip("_")
    name = "".join(each if each.isascii() else f"u{ord(each):x}" for each in name)
    return name if name[:1].isalpha() else f"x{name}"


class Printer:
    """Writes the trees of one file, and gives each symbol and fact a name of its own."""

    def __init__(self) -> None:
        self._taken = set(_RESERVED.split())
        self._symbols: dict[tuple[str, ...], str] = {}

    def new_name(self, words: str) -> str:
        """A name that nothing in the file has yet."""
        stem = name = identifier(words)
        count = 1
        while name in self._taken:
            count += 1
            name = f"{stem}_{count}"
        self._taken.add(name)
        return name

    def function(self, use: Tree) -> str:
        """The name of the function or constant that a tree applies."""
        if use.operator == "local":
            return use.label
        if use.operator in _DIVISIONS:
            return _DIVISIONS[use.operator]
        if signature(use) not in self._symbols:
            self._symbols[signature(use)] = self.new_name(use.label)
        return self._symbols[signature(use)]

    def binders(self, variables: Sequence[Tree]) -> str:
        """Variables with their sorts, each after a space."""
        return "".join(f" ({self.function(each)} : {each.sort})" for each in variables)

    def for_all(self, variables: Sequence[Tree], body: Tree) -> str:
        """A proposition, for all values of some variables."""
        if not variables:
            return self.text(body)
        return f"forall{self.binders(variables)}, {self.text(body)}"

    def text(
        self,
        part: Tree,
        level: int = ANYWHERE,
        names: Mapping[Tree, str] | None = None,
        scope: Sort = "Z",
    ) -> str:
        """A tree, in brackets if it needs them at this level of Coq's grammar.

        Its parts that have `names` are written by name. `scope` is the sort that Coq would give to
        a digit or a plus sign here.
        """
        names = names or {}
        if part in names:
            return names[part]
        needed = _scope_of(part) or scope
        text, own_level = self._written(part, names, needed)
        if needed != scope:
            return f"({text})%{needed}"
        return f"({text})" if own_level > level else text

    def _written(self, part: Tree, names: Mapping[Tree, str], scope: Sort) -> tuple[str, int]:
        def inner(argument: Tree, level: int = ARGUMENT) -> str:
            return self.text(argument, level, names, scope)

        def applied(function: str) -> tuple[str, int]:
            words = [function, *map(inner, part.arguments)]
            return " ".join(words), _APPLICATION if part.arguments else ARGUMENT

        if part.operator in _INFIX:
            sign, level, left, right = _INFIX[part.operator]
            first, second = part.arguments
            return f"{inner(first, left)} {sign} {inner(second, right)}", level
        match part.operator:
            case "true" | "false":
                return part.operator.title(), ARGUMENT
            case "number":
                value = Fraction(part.label)
                is_plain = value >= 0 and value.denominator == 1
                return part.label.replace("/", " / "), ARGUMENT if is_plain else 50
            case "not":
                return f"~ {inner(part.arguments[0], _NOT)}", _NOT
            case "holds":
                return f"{inner(part.arguments[0], 69)} = true", 70
            case "negative":
                return applied("Z.opp" if part.sort == "Z" else "Ropp")
            case "real":
                return applied("IZR")
            case "truth":
                return f"bool_of {self.condition(part.arguments[0], names, scope)}", _APPLICATION
            case "if":
                condition = self.condition(part.arguments[0], names, scope)
                if_so, if_not = (inner(each, PREMISE) for each in part.arguments[1:])
                return f"If {condition} then {if_so} else {if_not}", ANYWHERE
        return applied(self.function(part))

    def condition(self, part: Tree, names: Mapping[Tree, str], scope: Sort = "Z") -> str:
        """A proposition that Coq must decide. It goes by the shape, so no name may hide that."""
        of_values = {each: name for each, name in names.items() if each.sort != "Prop"}
        return self.text(part, ARGUMENT, of_values, scope)


def signature(use: Tree) -> tuple[str, ...]:
    """What tells one function from another: its name and its sorts."""
    return use.operator, use.label, *(each.sort for each in use.arguments), use.sort


def type_of(use: Tree) -> str:
    """The type of the function that a tree applies."""
    return " -> ".join([*(each.sort for each in use.arguments), use.sort])


def _scope_of(part: Tree) -> Sort | None:
    if part.operator in ("number", "+", "-", "*"):
        return part.sort
    if part.operator in ("=", "<=", "<"):
        return part.arguments[0].sort
    return None
