"""A rule on a table's groups: what it says in words, and the bounds that it sets."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from fairgraph.model import Bounds, proportional
from fairgraph.model.numbers import readable
from fairgraph.model.rules import Rounding, rounded_multiples
from fairgraph.tables.posing.binomial import binomial_bounds, rounded_rejection_chance
from fairgraph.tables.table import Columns

Kind: TypeAlias = Literal["at-least", "at-most", "proportional", "binomial"]

EACH = "*"
EITHER = "|"
_MOST_COUNTS_TOLD = 4
_NO_BOUNDS = Bounds()


class FiledCount(NamedTuple):
    """A number of rows within the top `k`, and the `row` of a bounds file that states it."""

    k: int
    members: int
    row: int


@dataclass(frozen=True)
class Rule:
    """A rule on one value of a column, on `EACH`, or on several values as one group.

    Its amount is one of three: a `share` of every prefix, a `count` within the top `k`, or the
    counts that are `filed` in the bounds file named `file`.

    Attributes
    ----------
    share, written
        The share, and how it was typed. For a proportional rule, it is the slack.
    rounding
        The way in which this rule's share is rounded to a count.
    while_available
        A minimum never asks for more rows than the group has.
    either
        The values that a `value` such as ``A|B`` joins, once they are found in the table.
    """

    kind: Kind
    column: str
    value: str = EACH
    share: Fraction = Fraction(0)
    count: int = 0
    k: int | None = None
    alpha: Fraction = Fraction(1, 10)
    adjust: bool = False
    written: str = field(default="", compare=False)
    rounding: Rounding = "down"
    while_available: bool = False
    either: tuple[str, ...] = ()
    file: str = ""
    filed: tuple[FiledCount, ...] = ()

    def __str__(self) -> str:
        if self.while_available:
            return f"{self._demand()}, while any is left"
        return self._demand()

    def _demand(self) -> str:
        group = f"{self.column}={' or '.join(self.either) or self.value}"
        if self.value == EACH:
            group = f"each value of {self.column}"
        if self.kind == "proportional":
            slack = f", with slack {readable(self.share)}" if self.share else ""
            return f"{group} in proportion to its share of the rows{slack}"
        if self.kind == "binomial":
            alpha = f"alpha = {readable(self.alpha)}{', adjusted' if self.adjust else ''}"
            return f"FA*IR's minimum of {group} (p = {readable(self.share, 4)}, {alpha})"
        side = self.kind.replace("-", " ")
        if self.filed:
            told = [f"{c.members:,} in the top {c.k:,}" for c in self.filed[:_MOST_COUNTS_TOLD]]
            if len(self.filed) > len(told):
                told.append(f"and {len(self.filed) - len(told):,} more")
            return f"with {group}, {side} {', '.join(told)} (from {self.file})"
        if self.k is not None:
            return f"{side} {self.count} with {group} in the top {self.k}"
        rounded = "to the nearest" if self.rounding == "nearest" else self.rounding
        share = f"{readable(self.share * 100, 4)}%"
        return f"{side} {share} with {group} at every cut-off, rounded {rounded}"

    @property
    def is_minimum(self) -> bool:
        """Whether it asks for rows of a group, whatever the group's share of the table."""
        return self.kind in ("at-least", "binomial")

    @property
    def is_share(self) -> bool:
        """Whether it is "at least" or "at most" a share of every prefix."""
        return self.kind in ("at-least", "at-most") and self.k is None and not self.filed

    def bounds(self, group_share: Fraction, positions: int) -> tuple[Bounds, Bounds]:
        """The lower and upper bounds on a group that has some share of the rows."""
        if self.kind == "proportional":
            return proportional(group_share, positions, self.share)
        bounds = self.one_side(positions)
        return (bounds, _NO_BOUNDS) if self.is_minimum else (_NO_BOUNDS, bounds)

    def one_side(self, positions: int) -> Bounds:
        """The minimums or the maximums of a rule that sets only one of the two."""
        return _one_side(self, positions)

    def rejection_chance(self, positions: int) -> float:
        """For a binomial rule, the chance that a fair ranking breaks one of its bounds."""
        return rounded_rejection_chance(list(self.one_side(positions).values()), self.share)

    def on_columns_of(self, table: Columns) -> "Rule":
        """Move the split of ``a=b=c`` to the right if that is what names a column."""
        column, value = self.column, self.value
        while not table.matches(column) and "=" in value:
            more, _, value = value.partition("=")
            column += f"={more}"
        return replace(self, column=column, value=value) if table.matches(column) else self


@lru_cache(maxsize=8)  # a rule on each of many groups sets the same bounds on all
def _one_side(rule: Rule, positions: int) -> Bounds:
    if rule.filed:
        stricter = max if rule.is_minimum else min
        counts: dict[int, int] = {}
        for k, members, _ in rule.filed:
            if k <= positions:  # a short query has no such place
                counts[k] = stricter(counts.get(k, members), members)
        return Bounds(counts)
    if rule.k is not None:  # in a shorter list, the top k is the whole list
        return Bounds({min(rule.k, positions): rule.count})
    if rule.kind == "binomial":
        return Bounds(binomial_bounds(rule.share, positions, rule.alpha, adjust=rule.adjust))
    return rounded_multiples(rule.share, positions, rule.rounding)
