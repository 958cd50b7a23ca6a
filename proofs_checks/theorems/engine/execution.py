"""Run the shipped solvers on every weight matrix at once, by symbolic execution.

A weight is a `Linear` form in the unknown cells, so the solvers can add and subtract weights as
usual. When they compare two, Z3 says which answers are possible, and the run is repeated for each.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from types import FunctionType
from typing import Any, TypeAlias, TypeVar

import numpy as np
import z3
from numpy.typing import NDArray

from fairgraph.model import Instance, Weights
from fairgraph.model.scores import Indices
from fairgraph.model.weights import ScaledRows
from proofs_checks.theorems.engine.families import Case
from proofs_checks.theorems.engine.formulas import Table, table
from proofs_checks.theorems.engine.judge import Judge, Term
from proofs_checks.theorems.engine.linear import Coefficients, Linear

T = TypeVar("T")
# That a form is positive (True), or that it is not (False).
Condition: TypeAlias = tuple[Coefficients, bool]


class Matrices(Weights):
    """All the real matrices of one shape that meet some hypotheses, as one set of weights.

    The solvers are told that the items are in order of merit and, unless `is_monge` is false,
    that the weights are Monge. Hypotheses given by keyword can be dropped.
    """

    def __init__(
        self,
        judge: Judge,
        shape: tuple[int, int],
        *given: Callable[[Table], list[Term]],
        is_monge: bool = True,
        **hypotheses: Callable[[Table], list[Term]],
    ) -> None:
        self.items, self.positions = shape
        self.is_monge, self._judge = is_monge, judge
        self.unknowns = table("W", self.items, self.positions, z3.Real)
        self._solver = z3.SimpleSolver()
        for formulas in given:
            self._solver.add(formulas(self.unknowns))
        for name, formulas in hypotheses.items():
            if judge.assumes(name):
                self._solver.add(formulas(self.unknowns))
        judge.expect(judge.satisfiable(self._solver), "no matrix meets the hypotheses")

        width = self.items * self.positions + 1
        self.zero = Linear(self.is_positive, (0,) * width)
        self.cells = np.full((self.items, self.positions + 1), self.zero, dtype=object)
        for index, unit in enumerate(np.eye(width, dtype=int)[:-1].tolist()):
            self.cells[divmod(index, self.positions)] = Linear(self.is_positive, tuple(unit))
        self._values: dict[tuple[int | None, ...], Linear] = {}
        self._switches: dict[Condition, Term] = {}
        # Z3's answers so far: conditions that can hold together, and cores of those that cannot.
        self._possible: set[frozenset[Condition]] = set()
        self._clashes: dict[Condition, list[frozenset[Condition]]] = defaultdict(list)
        self._path: tuple[Condition, ...] = ()
        self._replay: list[bool] = []
        self._untried: list[list[bool]] = []

    def scaled(self, items: Indices) -> ScaledRows:
        cells = self.cells[items]
        return ScaledRows(
            1,
            cell=lambda row, position: cells[row, position],
            step=lambda row, position: cells[row, position] - cells[row, position + 1],
        )

    @property
    def merit(self) -> NDArray[Any]:
        return -np.arange(self.items)

    @property
    def monge_failure(self) -> None:
        return None

    def to_dict(self) -> dict[str, Any]:
        raise TypeError("unknown weights cannot be written")

    def total(self, ranking: Indices) -> Any:
        return self.worth(ranking.tolist())

    def worth(self, ranking: Sequence[int | None]) -> Linear:
        """The value of a ranking, which may have gaps."""
        if (key := tuple(ranking)) not in self._values:
            cells = (self.cells[item, at] for at, item in enumerate(key) if item is not None)
            self._values[key] = sum(cells, self.zero)
        return self._values[key]

    def runs(self, function: Callable[[Instance], T], case: Case) -> Iterator[T]:
        """A function's result on each of its paths. Every matrix takes exactly one of them.

        Until the next result is drawn, `expect` speaks of the matrices that give this one.
        """
        instance = _UnknownInstance(self, case.properties)
        self._untried = [[]]
        while self._untried:
            self._replay, self._path = self._untried.pop(), ()
            yield function(instance)
        self._replay, self._path = [], ()

    def is_positive(self, form: Coefficients) -> bool:
        """Answer a comparison. If either answer is possible, the other is left for a later run."""
        if not self._allows((form, True)):
            return False
        if not self._allows((form, False)):
            return True
        if len(self._path) == len(self._replay):
            self._untried.append([*self._replay, False])
            self._replay.append(True)
        answer = self._replay[len(self._path)]
        self._path += ((form, answer),)
        return answer

    def expect_at_least(self, more: Linear, less: Linear | int, case: Case, fault: str) -> None:
        """Require an inequality of every matrix on this path."""
        breach = (less - more).coefficients, True
        self._judge.expect(not self._allows(breach), lambda: self._report(case, fault, breach))

    def expect(self, fact: object, case: Case, fault: str) -> None:
        """Require something of this path's result."""
        self._judge.expect(fact, lambda: self._report(case, fault))

    def expect_optimal(self, case: Case, ranking: Sequence[int] | None) -> None:
        """Require a best ranking for every matrix on this path, or None if there is no ranking."""
        if ranking is None:
            self.expect(not case.feasible, case, "a feasible instance is called infeasible")
            return
        self.expect(tuple(ranking) in case.feasible, case, f"{ranking} is not feasible")
        value = self.worth(ranking)
        for other in case.feasible:
            self.expect_at_least(value, self.worth(other), case, f"{list(other)} beats {ranking}")

    def _allows(self, condition: Condition) -> bool:
        form, positive = condition
        if not any(form[:-1]):
            return (form[-1] > 0) == positive
        conditions = frozenset((*self._path, condition))
        if conditions in self._possible:
            return True
        # The path alone is possible, so whatever rules this out involves the new condition.
        if any(clash <= conditions for clash in self._clashes[condition]):
            return False
        if self._satisfiable([*self._path, condition]):
            self._possible.add(conditions)
            return True
        core = {switch.get_id() for switch in self._solver.unsat_core()}
        clash = frozenset(each for each in conditions if self._switch(each).get_id() in core)
        self._clashes[condition].append(clash)
        return False

    def _satisfiable(self, conditions: Sequence[Condition]) -> bool:
        return self._judge.satisfiable(self._solver, [self._switch(each) for each in conditions])

    def _switch(self, condition: Condition) -> Term:
        """A Boolean that, when assumed, imposes a condition."""
        if condition not in self._switches:
            (*factors, constant), positive = condition
            cells = [cell for row in self.unknowns for cell in row]
            form = z3.Sum([f * cell for f, cell in zip(factors, cells, strict=True) if f])
            self._switches[condition] = switch = z3.FreshBool()
            holds = form > -constant if positive else form <= -constant
            self._solver.add(z3.Implies(switch, holds))
        return self._switches[condition]

    def _report(self, case: Case, fault: str, *conditions: Condition) -> str:
        on_weights = [(form, positive) for form, positive in conditions if any(form[:-1])]
        self._satisfiable([*self._path, *on_weights])
        model = self._solver.model()
        matrix = [[model.eval(w, model_completion=True) for w in row] for row in self.unknowns]
        return f"{fault}, with {case}, and W = {matrix}"


def substituting(function: Callable[..., T], **helpers: object) -> Callable[..., T]:
    """A copy of a function that sees other values for some of its module's names.

    It is for helpers that only change how a number is written, which a form cannot pass through.
    """
    assert isinstance(function, FunctionType)
    names = function.__globals__ | helpers
    copy = FunctionType(function.__code__, names, argdefs=function.__defaults__)
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


class _UnknownInstance(Instance):
    """An instance whose values stay linear forms, where the library's would be fractions."""

    weights: Matrices

    @property
    def is_monge(self) -> bool:
        return self.weights.is_monge

    def value(self, ranking: Sequence[int]) -> Any:
        return self.weights.worth(ranking)
