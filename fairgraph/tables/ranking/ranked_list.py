"""One ranked list: its solution, beside the order by score alone."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from fairgraph.certificates import Verdict, check
from fairgraph.model import Instance, Solution
from fairgraph.model.numbers import Number, exact
from fairgraph.model.scores import Indices
from fairgraph.model.solution import write_number
from fairgraph.tables.measures import Placed, broken_bounds, ndcg
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.rules import Rule
from fairgraph.tables.ranking.solver_calls import SolvedList

# The search for a tie that decided a seat checks at most this many exchanges.
_MOST_TRIALS = 50


@dataclass(frozen=True)
class GroupCount:
    """How many of a group are among all the rows, and in the ranking before and after.

    Attributes
    ----------
    column, value
        The group. The value is None for the rows whose cell is empty.
    rows, before, after
        The three counts. `after` is None if there is no ranking.

    Examples
    --------
    >>> from fairgraph import rank
    >>> people = {"score": [4, 9, 7, 1], "sex": list("fmmf")}
    >>> result = rank(people, "score", top=2, at_least="sex=f:50%")
    >>> result.only.groups[0]
    GroupCount(column='sex', value='f', rows=2, before=0, after=1)
    """

    column: str
    value: str | None
    rows: int
    before: int
    after: int | None

    @property
    def name(self) -> str:
        return f"{self.column} is empty" if self.value is None else f"{self.column}={self.value}"


@dataclass(frozen=True, eq=False, repr=False)
class RankedList:
    """The ranking of a table, or of one of its queries. *Before* is the order by score alone.

    Attributes
    ----------
    problem, answer
        The list as it went to the solver, and what came back.

    Examples
    --------
    >>> from fairgraph import rank
    >>> people = {"score": [4, 9, 7, 1], "sex": list("fmmf")}
    >>> result = rank(people, "score", top=2, at_least="sex=f:50%")
    >>> result.only.old_ranks, result.only.check().proved
    ([1, 3], True)
    """

    problem: ListProblem
    answer: SolvedList

    def __repr__(self) -> str:
        query = "" if self.query is None else f" {self.query!r}"
        return f"<RankedList{query}: {self.solution.status}, top {self.problem.positions}>"

    @property
    def query(self) -> str | None:
        """The list's value in the `per` column, if there is one."""
        return self.problem.query

    @cached_property
    def instance(self) -> Instance:
        """The instance that was solved. If its items are not the data rows, its labels are."""
        instance = self.problem.instance
        if self.problem.items_are_rows:
            return instance
        return Instance(instance.weights, instance.properties, self.problem.rows)

    @cached_property
    def solution(self) -> Solution:
        """The solution, whose ranking holds data rows, counted from 0."""
        solution = self.answer.solution
        if self.after is None or self.problem.items_are_rows:
            return solution
        rows = self.problem.rows[self.after].tolist()
        return replace(solution, ranking=rows, details={**solution.details, "ranking_of": "labels"})

    @property
    def before(self) -> Indices:
        """The top items of `instance` by score alone."""
        return self.problem.plain_order[: self.problem.positions]

    @cached_property
    def after(self) -> Indices | None:
        """The ranking as items of `instance`, if there is one."""
        ranking = self.answer.solution.ranking
        return None if ranking is None else np.array(ranking, dtype=np.intp)

    @property
    def old_ranks(self) -> list[int]:
        """Where each ranked row stood by score alone, from 1."""
        return [] if self.after is None else list(self.problem.plain_ranks[self.after].tolist())

    @property
    def is_unchanged(self) -> bool:
        """Whether the ranking is the order by score alone."""
        return self.after is not None and np.array_equal(self.after, self.before)

    @property
    def is_relaxed(self) -> bool:
        """Whether the rules conflict, and this is the ranking that breaks them least."""
        return "total_violation" in self.answer.solution.details

    @cached_property
    def already_fair(self) -> bool:
        """Whether the order by score alone keeps every rule."""
        return self.problem.is_fair

    @cached_property
    def unconstrained_value(self) -> Number:
        """The value of the order by score alone, which no ranking exceeds."""
        if self.is_unchanged:
            return exact(self.solution.value)
        return self.problem.instance.weights.total(self.before)

    @cached_property
    def value_kept(self) -> Fraction | None:
        """The value as a share of `unconstrained_value`. The rest is the price of fairness.

        None if there is no ranking, or if negative values make a share meaningless.
        """
        value, best = self.solution.value, self.unconstrained_value
        if value is None:
            return None
        if value == best:
            return Fraction(1)
        return Fraction(value) / best if value >= 0 else None

    @cached_property
    def tie(self) -> tuple[int, int] | None:
        """A ranked item, and one left out with the same score that the rules allow in its place."""
        problem, after = self.problem, self.after
        if after is None or len(after) == problem.size:
            return None
        keys, instance = problem.gains.keys, problem.instance
        left = problem.plain_order[~np.isin(problem.plain_order, after)]
        left = left[np.isin(keys[left], keys[after])]
        trials = 0
        tied_places = np.flatnonzero(np.isin(keys[after], keys[left]))
        for at in tied_places[::-1][:_MOST_TRIALS].tolist():
            item = int(after[at])
            rivals = left[keys[left] == keys[item]]
            # Rivals of one type are all alike, and one of the item's own type changes no count.
            kinds, firsts = np.unique(instance.type_of[rivals], return_index=True)
            twins = rivals[firsts[kinds == instance.type_of[item]]]
            if len(twins):
                return item, int(twins[0])
            for rival in rivals[np.sort(firsts)][: _MOST_TRIALS - trials].tolist():
                trials += 1
                exchanged = after.tolist()
                exchanged[at] = rival
                if not instance.violations(exchanged):
                    return item, rival
        return None

    @cached_property
    def conflict_rows(self) -> dict[str, list[int]]:
        """By bounds file, the rows whose bounds are in the conflict."""
        if not any(rule.filed for rule in self.problem.rules):
            return {}
        rows = defaultdict(set)
        for bound in self.answer.solution.conflict or []:
            rule = next(self.problem.rules_behind(bound), None)
            if rule is not None and rule.filed:
                stricter = max if rule.is_minimum else min
                counts = [count for count in rule.filed if count.k == bound.k]
                rows[rule.file].add(stricter(counts, key=lambda count: count.members).row)
        return {file: sorted(numbers) for file, numbers in rows.items()}

    @property
    def smallest_slack(self) -> Fraction | None:
        """If proportional rules conflict: the least slack that works, in steps of 0.001."""
        slack = self.answer.slack
        return slack.works if slack and slack.settled else None

    @cached_property
    def groups(self) -> list[GroupCount]:
        """The counts of every value in the columns that have rules, and of any ``A|B``."""
        problem = self.problem
        in_before, in_after = np.zeros((2, len(problem.rows)), dtype=bool)
        in_before[self.before] = True
        if self.after is not None:
            in_after[self.after] = True
        counts = []
        for column, grouping in problem.groupings.items():
            members: list[tuple[str | None, Indices]] = sorted(problem.groups(column).items())
            members += problem.joined_groups(column).items()
            if len(empty := grouping.ungrouped):
                members.append((None, problem.scored[empty]))
            for value, items in members:
                before = int(in_before[items].sum())
                after = None if self.after is None else int(in_after[items].sum())
                counts.append(GroupCount(column, value, len(items), before, after))
        return counts

    @cached_property
    def measures(self) -> dict[str, dict[str, Any] | None]:
        """The measures of quality and fairness, under ``"before"`` and ``"after"``."""
        after = None if self.after is None else compare(self.problem, self.after)
        return {"before": compare(self.problem, self.before), "after": after}

    def check(self) -> Verdict:
        """Check the answer and its certificate against `instance`, with no solver."""
        return check(self.problem.instance, self.answer.solution)

    def to_dict(self) -> dict[str, Any]:
        """The solution format, with the comparison as further members."""
        kept, slack = self.value_kept, self.smallest_slack
        details = {
            **({} if self.query is None else {"query": self.query}),
            **write_number("unconstrained_value", self.unconstrained_value),
            "value_kept": None if kept is None else float(kept),
            "price_of_fairness": None if kept is None else float(1 - kept),
            "already_fair": self.already_fair,
            "smallest_slack": None if slack is None else float(slack),
            "rules": list(map(self._rule_to_dict, self.problem.rules)),
            "groups": [dict(vars(group)) for group in self.groups],
            "measures": self.measures,
        }
        if self.conflict_rows:
            details["conflict_rows"] = self.conflict_rows
        return replace(self.solution, details={**self.solution.details, **details}).to_dict()

    def _rule_to_dict(self, rule: Rule) -> dict[str, Any]:
        problem = self.problem
        facts: dict[str, Any] = {
            "rule": str(rule),
            "binds": problem.binds(rule),
            "first_broken_before": problem.first_break(rule),
        }
        if rule.kind == "binomial":
            facts["rejection_chance"] = rule.rejection_chance(problem.positions)
        if rule.while_available:
            facts["lapses"] = [lapse._asdict() for lapse in problem.lapses(rule)]
        return facts


def compare(problem: ListProblem, ranking: Indices) -> dict[str, Any]:
    """NDCG, broken bounds, NDKL by column, and the rest by group. None stands for undefined."""
    measures: dict[str, Any] = {
        "ndcg": _finite(ndcg(ranking, problem.gains)),
        "broken_bounds": broken_bounds(ranking, problem.instance),
        **{name: {} for name in ("ndkl", "share", "exposure", "skew", "rnd")},
    }
    for column, grouping in problem.groupings.items():
        members = {grouping.name(value): items for value, items in problem.groups(column).items()}
        placed = Placed(ranking, members, problem.size)
        # Where a row is in several groups, their shares are no distribution.
        measures["ndkl"][column] = None if grouping.overlaps else _finite(placed.ndkl())
        if joined := problem.joined_groups(column):
            members |= {grouping.name(value): items for value, items in joined.items()}
            placed = Placed(ranking, members, problem.size)
        measures["exposure"] |= placed.exposure()
        for name, skew in placed.skew(placed.length).items():
            measures["share"][name] = len(placed.ranks[name]) / placed.length
            measures["skew"][name] = _finite(skew)
            measures["rnd"][name] = placed.rnd(name)
    return measures


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None
