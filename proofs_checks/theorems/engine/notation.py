"""Trees in a mathematician's notation.

A parameter takes its arguments as subscripts, as in Wᵢ,ⱼ. Where Unicode has no such subscript, they
stand in square brackets: W[σₖ, k]. A defined function takes round ones. ⟦P⟧ is 1 if P, else 0.
"""

from collections.abc import Collection, Sequence
from enum import IntEnum
from itertools import pairwise

from proofs_checks.theorems.engine.syntax import Tree, number, operands, subtrees

SETS = {"Z": "ℤ", "R": "ℝ", "bool": "𝔹"}

_GREEK = {"alpha": "α", "beta": "β", "mu": "μ", "pi": "π", "sigma": "σ", "tau": "τ"}
_SUBSCRIPTS = dict(
    zip("0123456789+−aehijklmnoprstuvx,", "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ,", strict=True)
)
_SIGNS = {"=": "=", "<=": "≤", "<": "<", "+": "+", "-": "−", "*": "·", "/": "/", "mod": "mod"}
_SIGNS |= {"and": "∧", "or": "∨", "implies": "⟹", "iff": "⟺"}
_ONE = number(1, "Z")


class Binding(IntEnum):
    """How tightly an operator binds. A part that binds less than its place needs has brackets."""

    ANY = 0
    IMPLIES = 1
    LOGIC = 2  # ∧ and ∨ are never mixed without brackets.
    COMPARISON = 3
    SUM = 4
    PRODUCT = 5
    ATOM = 6


class Typesetter:
    """Writes the trees of one proof.

    Parameters
    ----------
    parameters
        The names of the symbols that take subscripts.
    products
        The names of the functions that only multiply their two arguments.
    """

    def __init__(self, parameters: Collection[str], products: Collection[str]) -> None:
        self._parameters, self._products = parameters, products

    def text(self, part: Tree, place: Binding = Binding.ANY) -> str:
        """A tree on one line."""
        text, binding = self._written(part)
        return f"({text})" if binding < place else text

    def lines(self, part: Tree, width: int, place: Binding = Binding.ANY) -> list[str]:
        """A tree on as many lines as it needs, broken at its outermost operators."""
        text, binding = self._written(part)
        pieces = self._pieces(part)
        if len(text) <= width:
            return [self.text(part, place)]
        if len(pieces) < 2:
            return self._inner_lines(part, width) or [self.text(part, place)]
        lines: list[str] = []
        is_line_open = False
        for sign, piece, inner in pieces:
            start = f"{sign} " if sign else ""
            if isinstance(piece, str):
                first, more = piece, []
            else:
                first, *more = self.lines(piece, width - len(start), inner)
            fits = is_line_open and not more and len(f"{lines[-1]} {start}{first}") <= width
            if fits and part.operator in ("and", "or", "+", "-"):
                lines[-1] += f" {start}{first}"
            else:
                lines += [start + first, *(" " * len(start) + line for line in more)]
            is_line_open = not more
        return _enclosed("(", lines, ")") if binding < place else lines

    def _inner_lines(self, part: Tree, width: int) -> list[str] | None:
        """A tree with no operator to break at, broken inside its own brackets if it has some."""
        if part.operator == "symbol" and part.arguments:
            return self._argument_lines(part, width)
        if part.operator == "if":
            return _enclosed("⟦", self.lines(part.arguments[0], width - 2), "⟧")
        if part.operator in ("holds", "truth", "real") and not self._pieces(part):
            return self._inner_lines(part.arguments[0], width)
        return None

    def _argument_lines(self, use: Tree, width: int) -> list[str]:
        """A function whose arguments each start a line."""
        opening, closing = "[]" if use.label in self._parameters else "()"
        lines = [name_of(use.label) + opening]
        for argument in use.arguments:
            lines += [f"  {line}" for line in self.lines(argument, width - 2)]
            lines[-1] += ","
        return [*lines[:-1], lines[-1].removesuffix(",") + closing]

    def for_all(self, variables: Sequence[Tree], body: Tree) -> tuple[str, list[Tree], Tree]:
        """The ∀ that binds some variables, the conditions that it leaves over, and the conclusion.

        A condition 1 ≤ k ≤ n goes into the quantifier, as k ∈ 1..n.
        """
        conditions, conclusion = [], body
        if body.operator == "implies":
            conditions, conclusion = operands("and", body.arguments[0]), body.arguments[1]
        used = set(subtrees(body))
        bound = [variable for variable in variables if variable in used]
        domains = []
        for index, variable in enumerate(bound):
            domain = SETS[variable.sort]
            for low, high in pairwise(conditions):
                is_range = _is_range(low, high) and low.arguments[1] is variable
                if is_range and set(subtrees(high.arguments[1])).isdisjoint(bound[index:]):
                    domain = f"1..{self.text(high.arguments[1], Binding.ATOM)}"
                    conditions = [each for each in conditions if each not in (low, high)]
                    break
            domains.append(f"{self.text(variable)} ∈ {domain}")
        return (f"∀ {', '.join(domains)}:" if domains else ""), conditions, conclusion

    def _written(self, part: Tree) -> tuple[str, Binding]:
        """The text of a tree with no brackets around it, and how tightly it binds."""
        if pieces := self._pieces(part):
            words = []
            for sign, piece, place in pieces:
                words += [sign, piece if isinstance(piece, str) else self.text(piece, place)]
            return " ".join(filter(None, words)), self._binding(part, len(pieces))
        first = part.arguments[0] if part.arguments else part
        match part.operator:
            case "true" | "false":
                return part.operator, Binding.ATOM
            case "number":
                binding = Binding.ATOM if part.label.isdigit() else Binding.SUM
                return part.label.replace("-", "−"), binding
            case "holds" | "truth" | "real":
                return self._written(first)
            case "negative":
                return f"−{self.text(first, Binding.PRODUCT)}", Binding.SUM
            case "not" if first.operator == "=":
                sides = (self.text(side, Binding.SUM) for side in first.arguments)
                return " ≠ ".join(sides), Binding.COMPARISON
            case "not":
                return f"¬{self.text(first, Binding.ATOM)}", Binding.ATOM
            case "if":
                return f"⟦{self.text(first)}⟧", Binding.ATOM
            case "div":
                return self._quotient(*part.arguments), Binding.ATOM
        return self._symbol(part), Binding.ATOM

    def _pieces(self, part: Tree) -> list[tuple[str, Tree | str, Binding]]:
        """Each operand of an infix operator, with the sign before it and the binding it needs."""
        operator = self._operator(part)
        if operator in ("holds", "truth", "real"):
            return self._pieces(part.arguments[0])
        if operator == "if" and not _is_indicator(part):
            condition, if_so, if_not = part.arguments
            return [
                ("if", condition, Binding.LOGIC),
                ("then", if_so, Binding.LOGIC),
                ("else", if_not, Binding.ANY),
            ]
        if operator not in _SIGNS:
            return []
        sign, (left, right) = _SIGNS[operator], part.arguments
        if operator in ("and", "or"):
            first, *rest = self._chained(operands(operator, part), operator)
            later = [(sign, each, Binding.COMPARISON) for each in rest]
            return [("", first, Binding.COMPARISON), *later]
        if operator in ("+", "-"):
            if left.operator in ("+", "-"):
                return [*self._pieces(left), (sign, right, Binding.PRODUCT)]
            return [("", left, Binding.SUM), (sign, right, Binding.PRODUCT)]
        if operator in ("<=", "<") and left.operator == "number":
            sign, left, right = ("≥" if operator == "<=" else ">"), right, left
        binding = self._binding(part, 2)
        tighter = Binding(binding + 1)
        return [("", left, binding if operator == "*" else tighter), (sign, right, tighter)]

    def _chained(self, parts: list[Tree], operator: str) -> list[Tree | str]:
        """The operands, where each a ≤ b ∧ b ≤ c has become a ≤ b ≤ c."""
        chained: list[Tree | str] = []
        for part in parts:
            before = chained[-1] if chained else None
            if operator == "and" and isinstance(before, Tree) and _continues(before, part):
                low, middle = (self.text(each, Binding.SUM) for each in before.arguments)
                high = self.text(part.arguments[1], Binding.SUM)
                signs = _SIGNS[before.operator], _SIGNS[part.operator]
                chained[-1] = f"{low} {signs[0]} {middle} {signs[1]} {high}"
            else:
                chained.append(part)
        return chained

    def _operator(self, part: Tree) -> str:
        is_product = part.operator == "symbol" and part.label in self._products
        return "*" if is_product and len(part.arguments) == 2 else part.operator

    def _binding(self, part: Tree, pieces: int) -> Binding:
        match self._operator(part):
            case "holds" | "truth" | "real":
                return self._binding(part.arguments[0], pieces)
            case "if":
                return Binding.ANY
            case "implies" | "iff":
                return Binding.IMPLIES
            case "and" | "or":
                return Binding.LOGIC if pieces > 1 else Binding.COMPARISON
            case "=" | "<=" | "<":
                return Binding.COMPARISON
            case "+" | "-":
                return Binding.SUM
        return Binding.PRODUCT

    def _quotient(self, dividend: Tree, divisor: Tree) -> str:
        """Z3 leaves a remainder of 0 or more, which rounds down only if the divisor is positive."""
        if divisor.operator == "number" and int(divisor.label) > 0:
            return f"⌊{self.text(dividend, Binding.PRODUCT)} / {divisor.label}⌋"
        return f"div({self.text(dividend)}, {self.text(divisor)})"

    def _symbol(self, part: Tree) -> str:
        arguments = [self.text(each) for each in part.arguments]
        if not arguments:
            return name_of(part.label)
        if part.label not in self._parameters:
            return f"{name_of(part.label)}({', '.join(arguments)})"
        packed = ",".join(arguments).replace(" ", "")
        names = [each.label for each in subtrees(*part.arguments) if each.operator == "symbol"]
        if set(packed) <= set(_SUBSCRIPTS) and all(len(name) == 1 for name in names):
            return name_of(part.label) + "".join(_SUBSCRIPTS[letter] for letter in packed)
        return f"{name_of(part.label)}[{', '.join(arguments)}]"


def name_of(label: str) -> str:
    """A symbol's name, as a Greek letter if it spells one."""
    return _GREEK.get(label, label)


def _enclosed(opening: str, lines: Sequence[str], closing: str) -> list[str]:
    enclosed = [opening + lines[0], *(f" {line}" for line in lines[1:])]
    enclosed[-1] += closing
    return enclosed


def _is_indicator(choice: Tree) -> bool:
    """Whether an "if" gives 1 or else 0."""
    _, if_so, if_not = choice.arguments
    return if_so is number(1, choice.sort) and if_not is number(0, choice.sort)


def _continues(first: Tree, second: Tree) -> bool:
    """Whether two propositions are a ≤ b and b ≤ c, either of which may be strict."""
    are_orders = {first.operator, second.operator} <= {"<=", "<"}
    return are_orders and first.arguments[1] is second.arguments[0]


def _is_range(low: Tree, high: Tree) -> bool:
    """Whether two propositions are 1 ≤ k and k ≤ n."""
    is_weak = low.operator == high.operator == "<="
    return is_weak and _continues(low, high) and low.arguments[0] is _ONE
