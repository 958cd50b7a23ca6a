"""One list to rank: its scores, groups and rules, and the instance that they make."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from fairgraph.errors import InputError
from fairgraph.model import Bound, Instance, Property
from fairgraph.model.metrics import score_weights
from fairgraph.model.rules import capped, require_rule_size, strictest
from fairgraph.model.scores import Indices, Scores, reversed_keys
from fairgraph.tables.columns.groups import MAX_GROUPS, Grouping
from fairgraph.tables.columns.scores import ScoreColumn
from fairgraph.tables.posing.request import Request
from fairgraph.tables.posing.rules import EACH, Rule

# The property that bars rows with no score from the ranking.
UNSCORED = "no score"


class Lapse(NamedTuple):
    """From the top `k` on, a minimum would ask for more than the `rows` that a `group` has."""

    group: str
    k: int
    rows: int


@dataclass(frozen=True, eq=False)
class ListProblem:
    """The rows of one list, as *items* that count from 0.

    Attributes
    ----------
    query
        The list's value in the `per` column, if there is one.
    rows
        Each item's data row in the table.
    scores
        Each item's score. An item with none only holds its row's place, and is in no group.
    groupings
        The columns that the rules name, by name.
    tie_levels
        What decides between equal scores before row order does: a level per item, the least first.
    shares
        For a group whose share is known only to lie in a range, the least and the most.
    each
        By column, the values that ``*`` stands for, if not just those that these rows have.
    """

    query: str | None
    rows: Indices
    scores: ScoreColumn
    groupings: dict[str, Grouping]
    rules: tuple[Rule, ...]
    request: Request
    tie_levels: Mapping[str, Indices] = field(default_factory=dict)
    shares: Mapping[str, tuple[Fraction, Fraction]] = field(default_factory=dict)
    each: Mapping[str, list[str]] = field(default_factory=dict)

    def with_top(self, top: int) -> "ListProblem":
        """The same rows and rules, for a ranking of another length."""
        return replace(self, request=replace(self.request, top=top))

    @property
    def size(self) -> int:
        """The number of rows that may be ranked."""
        return len(self.scored)

    @property
    def positions(self) -> int:
        return min(self.request.top or self.size, self.size)

    @cached_property
    def scored(self) -> Indices:
        """The items that may be ranked."""
        return np.flatnonzero(~self.scores.missing)

    @cached_property
    def gains(self) -> Scores:
        real = self.scores.values[self.scored]
        worst = real.max() if self.request.ascending else real.min()  # it changes neither extreme
        values = np.where(self.scores.missing, worst, self.scores.values)
        scores = Scores.of(values, as_written=self.scores.as_written)
        return scores.reflected() if self.request.ascending else scores

    @cached_property
    def plain_order(self) -> Indices:
        """The items by score alone; on a tie by the `tie_levels`, and then the earlier row."""
        keys = reversed_keys(self.gains.keys[self.scored])
        levels = [by_item[self.scored] for by_item in reversed(list(self.tie_levels.values()))]
        return self.scored[np.lexsort([*levels, keys])]

    def groups(self, column: str) -> dict[str, Indices]:
        """The items of each value of a column."""
        members = self.groupings[column].members
        if self.size == len(self.rows):
            return members
        return {value: self.scored[items] for value, items in members.items()}

    def joined_groups(self, column: str) -> dict[str, Indices]:
        """The items of each group such as ``A|B`` that a rule makes of a column's values."""
        joined = {}
        for rule in self.rules:
            if rule.either and rule.column == column:
                groups = self.groups(column)
                parts = [groups[value] for value in rule.either if value in groups]
                if parts:
                    joined[rule.value] = np.unique(np.concatenate(parts))
        return joined

    @cached_property
    def plain_ranks(self) -> Indices:
        """Each item's place in `plain_order`, from 1."""
        ranks = np.zeros(len(self.rows), dtype=np.intp)
        ranks[self.plain_order] = np.arange(1, self.size + 1)
        return ranks

    @cached_property
    def items_are_rows(self) -> bool:
        return self.query is None and int(self.rows[-1]) == len(self.rows) - 1

    @cached_property
    def ruled_groups(self) -> dict[str, Property]:
        """The groups with rules, by name. Rules on one merge into their strictest bounds."""
        merged: dict[str, Property] = {}
        for group in chain.from_iterable(self.properties_by_rule.values()):
            if earlier := merged.get(group.name):
                lower = strictest("lower", earlier.lower, group.lower)
                upper = strictest("upper", earlier.upper, group.upper)
                group = Property(group.name, group.items, lower, upper)
            merged[group.name] = group
        return merged

    @property
    def properties(self) -> list[Property]:
        """The groups with rules, and one that bars any rows with no score."""
        barred = Property(UNSCORED, np.flatnonzero(self.scores.missing), upper={self.positions: 0})
        properties = list(self.ruled_groups.values())
        if len(barred.items):
            properties.append(barred)
        return properties

    @cached_property
    def instance(self) -> Instance:
        gains = self.gains
        if self.tie_levels and self.request.metric in ("footrule", "rho"):
            gains = Scores.of(-self.plain_ranks)  # these measure closeness to the plain order
        weights = score_weights(gains, self.positions, metric=self.request.metric)
        return Instance(weights, self.properties)

    @cached_property
    def properties_by_rule(self) -> dict[Rule, list[Property]]:
        """For each rule, its groups with the bounds that it alone sets."""
        count = len({(rule.column, value) for rule in self.rules for value in self._values(rule)})
        if count > MAX_GROUPS:
            raise InputError(f"rules on {count:,} groups pass the limit of {MAX_GROUPS:,}")
        require_rule_size(count, self.positions)
        return {rule: list(self._properties(rule)) for rule in self.rules}

    def first_break(self, rule: Rule) -> int | None:
        """The shortest prefix in which the plain order breaks a rule."""
        return min(self._breaks(rule), default=None)

    def _breaks(self, rule: Rule) -> Iterator[int]:
        """Some prefix lengths at which the plain order breaks a rule, the shortest among them."""
        for group in self.properties_by_rule[rule]:
            held = self.plain_ranks[group.items]
            held.sort()
            for side, is_past in (group.lower, np.less), (group.upper, np.greater):
                for prefixes, bounds in side.blocks(cap=self.positions + 1):
                    counts = held.searchsorted(prefixes, side="right")
                    is_broken = is_past(counts, bounds)
                    if is_broken.any():
                        yield int(prefixes[is_broken.argmax()])

    @cached_property
    def is_fair(self) -> bool:
        """Whether the order by score alone keeps every rule."""
        return not any(k for rule in self.rules for k in self._breaks(rule))

    def binds(self, rule: Rule) -> bool:
        """Whether any ranking of these rows breaks a rule."""
        for group in self.properties_by_rule[rule]:
            members = len(group.items)
            for prefixes, bounds in group.lower.blocks(cap=self.positions + 1):
                if (bounds > np.maximum(prefixes - (self.size - members), 0)).any():
                    return True
            for prefixes, bounds in group.upper.blocks(cap=self.positions + 1):
                if (bounds < np.minimum(prefixes, members)).any():
                    return True
        return False

    def lapses(self, rule: Rule) -> list[Lapse]:
        """The groups that have too few rows for a minimum that holds only while any is left."""
        if not rule.while_available:
            return []
        prefixes, wanted = rule.one_side(self.positions).arrays(cap=self.size + 1)
        lapses = []
        for group in self.properties_by_rule[rule]:
            is_past = wanted > len(group.items)
            if is_past.any():
                lapses.append(Lapse(group.name, int(prefixes[is_past.argmax()]), len(group.items)))
        return lapses

    def rules_behind(self, bound: Bound) -> Iterator[Rule]:
        """The rules that set just this bound."""
        for rule, groups in self.properties_by_rule.items():
            for group in groups:
                if (
                    group.name == bound.property
                    and group.side(bound.side).get(bound.k) == bound.bound
                ):
                    yield rule

    def _values(self, rule: Rule) -> list[str]:
        if rule.value != EACH:
            return [rule.value]
        # A group with no row can break nothing but a minimum.
        if rule.is_minimum and rule.column in self.each:
            return self.each[rule.column]
        return self.groupings[rule.column].values

    def _properties(self, rule: Rule) -> Iterator[Property]:
        groups = self.joined_groups(rule.column) if rule.either else self.groups(rule.column)
        for value in self._values(rule):
            items = groups.get(value, np.empty(0, np.intp))
            name = self.groupings[rule.column].name(value)
            if name in self.shares:  # then keep the rule for every share in the range
                least_share, most_share = self.shares[name]
                lower, _ = rule.bounds(most_share, self.positions)
                _, upper = rule.bounds(least_share, self.positions)
            else:
                lower, upper = rule.bounds(Fraction(len(items), self.size), self.positions)
            if rule.while_available:
                lower = capped(lower, len(items))
            yield Property(name, items, lower, upper)


def values_in_any(problems: list[ListProblem]) -> dict[str, list[str]]:
    """By column, the values that any of a table's queries has."""
    return {
        column: list(dict.fromkeys(v for p in problems for v in p.groupings[column].values))
        for column in problems[0].groupings
    }
