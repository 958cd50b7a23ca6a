"""Two devices that keep every query small and decidable. Neither needs to be trusted."""

from collections.abc import Sequence

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.kernel import Citation, Fact
from proofs_checks.theorems.engine.proof import Proof, among, given


class Products:
    """times(a, x) is a · x, kept folded. Its few laws are proved here, and all else is linear.

    Attributes
    ----------
    right, left
        For [a, x, y]: a(x + y) = ax + ay, and (x + y)a = xa + ya.
    order
        For [a, x, y]: if a ≥ 0 and x ≤ y, then ax ≤ ay and xa ≤ ya.
    unit
        For [a, x]: the product where a factor is 0, or x is 1.
    """

    def __init__(self, proof: Proof) -> None:
        a, x, y = z3.Reals("a x y")
        self.times = times = proof.define("times", [a, x], a * x, opaque=True)

        def law(name: str, variables: list[Term], formula: Term) -> Fact:
            uses = [use for use in proof.kernel.uses(formula) if use.decl().eq(times)]
            return proof.prove(name, variables, formula, *map(proof.unfold, uses))

        self.right = law("right sum", [a, x, y], times(a, x + y) == times(a, x) + times(a, y))
        self.left = law("left sum", [a, x, y], times(x + y, a) == times(x, a) + times(y, a))
        in_order = [times(a, x) <= times(a, y), times(x, a) <= times(y, a)]
        self.order = law("order", [a, x, y], given(a >= 0, x <= y, then=in_order))
        zero = given(z3.Or(a == 0, x == 0), then=times(a, x) == 0)
        self.unit = law("0 and 1", [a, x], z3.And(zero, given(x == 1, then=times(a, x) == a)))


class Every:
    """The formula "for all values of some variables, each from 1 to its last", by recursion.

    Parameters
    ----------
    ranges
        Pairs of a variable and its last value.
    others
        The formula's other variables, which are the arguments of `holds`.

    Attributes
    ----------
    each
        For the ranged variables and then the others: if it holds, so does the formula there.
    """

    def __init__(
        self,
        proof: Proof,
        name: str,
        ranges: Sequence[tuple[Term, Term]],
        formula: Term,
        others: Sequence[Term] = (),
    ) -> None:
        self._proof, self._name = proof, name
        self._variables = [*(variable for variable, _ in ranges), *others]
        self._inside = [among(last, variable) for variable, last in ranges]
        self._folds: list[tuple[list[Term], Term, Term]] = []
        stop, instances = z3.Int("stop"), []
        whole = formula  # With one more "for all" around it after each turn of the loop.
        for depth, (variable, last) in enumerate(ranges):
            rest = self._variables[depth + 1 :]
            here = whole
            fold = proof.define(
                f"{name}_{variable}",
                [variable, *rest],
                z3.BoolVal(True),
                lambda before: z3.And(before(*rest), here),  # noqa: B023, as it is called at once
            )
            covers = given(fold(stop, *rest), among(stop, variable), then=here)
            lemma = proof.induct(f"{name}, at each {variable}", [stop, variable, *rest], covers)
            instances.append(lemma(last, variable, *rest))
            self._folds.append(([variable, *rest], fold, last))
            whole = fold(last, *rest)
        self.holds = proof.define(name, others, whole)
        each = given(self.holds(*others), *self._inside, then=formula)
        self.each = proof.prove(f"{name}, at each place", self._variables, each, *instances)
        self._others = others

    def show(self, name: str, condition: Term, *by: Fact | Citation) -> Fact:
        """For the other variables: it holds under a condition, as `by` gives the formula."""
        for depth, (variables, fold, last) in enumerate(self._folds):
            guards = [condition, variables[0] <= last, *self._inside[depth + 1 :]]
            so_far = given(*guards, then=fold(*variables))
            lemma = self._proof.induct(f"{name}, up to {variables[0]}", variables, so_far, *by)
            by = (lemma(last, *variables[1:]),)
        whole = given(condition, then=self.holds(*self._others))
        return self._proof.prove(name, self._others, whole, *by)
