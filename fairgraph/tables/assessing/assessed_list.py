"""One published list, beside the rules and the best list that keeps them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from fairgraph.model import Instance, Solution, Violation
from fairgraph.model.numbers import Number, exact
from fairgraph.model.scores import Indices
from fairgraph.model.solution import write_number
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.rules import Rule
from fairgraph.tables.ranking.ranked_list import RankedList, compare
from fairgraph.tables.ranking.solver_calls import SolvedList
from fairgraph.tables.ranking.text import total_violation


@dataclass(frozen=True, eq=False, repr=False)
class AssessedList:
    """The verdict on a table, or on one of its queries.

    Attributes
    ----------
    problem, listed
        The candidates and rules, and the items that were listed, from the top down.
    rows
        The listed items as data rows of the table, counted from 0.
    best
        The best ranking of that length within the rules; None without a score.

    Examples
    --------
    >>> from fairgraph import assess
    >>> published = {"score": [4, 9, 7], "sex": list("fmm")}
    >>> only = assess(published, "score", at_least="sex=f:50%").only
    >>> only.valid, f"{float(only.value_kept):.1%}"
    (True, '87.7%')
    """

    problem: ListProblem
    listed: Indices
    rows: Indices
    best: Solution | None

    def __repr__(self) -> str:
        query = "" if self.query is None else f" {self.query!r}"
        return f"<AssessedList{query}: {'keeps' if self.valid else 'breaks'} the rules>"

    @property
    def query(self) -> str | None:
        """The list's value in the `per` column, if there is one."""
        return self.problem.query

    @cached_property
    def violations(self) -> list[Violation]:
        """The broken bounds, shortest prefix first. Of two rules on one count, the stricter."""
        return self.problem.instance.violations(self.listed.tolist())

    @cached_property
    def violations_by_rule(self) -> dict[Rule, list[Violation]]:
        """For each rule, those of its own bounds that are broken."""
        weights, listed = self.problem.instance.weights, self.listed.tolist()
        return {
            rule: Instance(weights, groups).violations(listed) if self.violations else []
            for rule, groups in self.problem.properties_by_rule.items()
        }

    @property
    def valid(self) -> bool:
        """Whether the list keeps every rule at every cut-off."""
        return not self.violations

    @cached_property
    def value(self) -> Number | None:
        """What the list is worth; None without a score."""
        return None if self.best is None else self.problem.instance.value(self.listed.tolist())

    @property
    def optimum(self) -> Number | None:
        """The most that a list within the rules is worth; None if there is none, or none known."""
        is_known = self.best is not None and self.best.status == "optimal"
        return exact(self.best.value) if self.best and is_known else None

    @property
    def value_kept(self) -> Fraction | None:
        """`value` as a share of `optimum`, if that has a meaning. Past 1, a rule is broken."""
        value, optimum = self.value, self.optimum
        if value is None or optimum is None:
            return None
        if value == optimum:
            return Fraction(1)
        return Fraction(value) / optimum if value >= 0 and optimum > 0 else None

    @cached_property
    def as_ranked(self) -> RankedList:
        """The list in the form of one from `rank`, to count and draw it. It claims nothing."""
        solution = Solution("unknown", ranking=self.listed.tolist(), value=self.value)
        return RankedList(self.problem, SolvedList(solution, None))

    @cached_property
    def measures(self) -> dict[str, dict[str, Any] | None]:
        """The measures of quality and fairness, under ``"list"`` and ``"best"``."""
        own = compare(self.problem, self.listed)
        if self.best is None:
            return {"list": own | {"ndcg": None}, "best": None}
        best = RankedList(self.problem, SolvedList(self.best, None)).after
        return {"list": own, "best": None if best is None else compare(self.problem, best)}

    def to_dict(self) -> dict[str, Any]:
        """The verdict, as JSON."""
        document = {
            **({} if self.query is None else {"query": self.query}),
            "valid": self.valid,
            "listed": len(self.listed),
            "candidates": self.problem.size,
            "violations": [broken.to_dict() for broken in self.violations],
            "total_violation": total_violation(self.violations),
            "rules": list(map(self._rule_to_dict, self.problem.rules)),
            "groups": [
                {"column": g.column, "value": g.value, "rows": g.rows, "listed": g.after}
                for g in self.as_ranked.groups
            ],
            "measures": self.measures,
        }
        if self.best is None:
            return document
        kept = self.value_kept
        return document | {
            **write_number("value", self.value),
            **write_number("optimum", self.optimum),
            "optimum_status": self.best.status,
            "value_kept": None if kept is None else float(kept),
        }

    def _rule_to_dict(self, rule: Rule) -> dict[str, Any]:
        cut_offs = sorted({broken.k for broken in self.violations_by_rule[rule]})
        facts = {"rule": str(rule), "kept": not cut_offs, "cut_offs": cut_offs}
        if rule.while_available:
            facts["lapses"] = [lapse._asdict() for lapse in self.problem.lapses(rule)]
        return facts
