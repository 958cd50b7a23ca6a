"""A rule on a table's groups: what it says in words, and the bounds that it sets."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Literal, TypeAlias

from fairgraph.model import Bounds, at_least, at_most, proportional
from fairgraph.model.numbers import readable
from fairgraph.tables.posing.binomial import (
    binomial_bounds,
    rounded_rejection_chance,
)
from fairgraph.tables.table import Columns

Kind: TypeAlias = Literal["at-least", "at-most", "proportional", "binomial"]

EACH = "*"
_NO_BOUNDS = Bounds()


@dataclass(frozen=True)
class Rule:
    """A rule on one value of a column, or on `EACH`.

    It has either a `share` of every prefix (for a proportional rule, the slack), or a `count`
    within the top `k`. The share is also kept as it was `written`, for notes to quote.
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

    def __str__(self) -> str:
        group = (
            f"each value of {self.column}" if self.value == EACH else f"{self.column}={self.value}"
        )
        share = f"{readable(self.share * 100, 4)}%"
        if self.kind == "proportional":
            slack = f", with slack {readable(self.share)}" if self.share else ""
            return f"{group} in proportion to its share of the rows{slack}"
        if self.kind == "binomial":
            alpha = f"alpha = {readable(self.alpha)}{', adjusted' if self.adjust else ''}"
            return f"FA*IR's minimum of {group} (p = {readable(self.share, 4)}, {alpha})"
        side = self.kind.replace("-", " ")
        if self.k is None:
            rounded = "down" if self.kind == "at-least" else "up"
            return f"{side} {share} with {group} at every cut-off, rounded {rounded}"
        return f"{side} {self.count} with {group} in the top {self.k}"

    @property
    def is_minimum(self) -> bool:
        """Whether it asks for rows of a group, however few the group has."""
        return self.kind in ("at-least", "binomial")

    def bounds(self, group_share: Fraction, positions: int) -> tuple[Bounds, Bounds]:
        """The lower and upper bounds on a group that has some share of the rows."""
        if self.kind == "proportional":
            return proportional(group_share, positions, self.share)
        bounds = _one_side(self, positions)
        return (_NO_BOUNDS, bounds) if self.kind == "at-most" else (bounds, _NO_BOUNDS)

    def one_side(self, positions: int) -> Bounds:
        """The minimums or the maximums of a rule that sets only one of the two."""
        return _one_side(self, positions)

    def rejection_chance(self, positions: int) -> float:
        """For a binomial rule, the chance that a fair ranking breaks one of its bounds."""
        return rounded_rejection_chance(list(_one_side(self, positions).values()), self.share)

    def on_columns_of(self, table: Columns) -> "Rule":
        """Move the split of ``a=b=c`` to the right if that is what names a column."""
        column, value = self.column, self.value
        while not table.matches(column) and "=" in value:
            more, _, value = value.partition("=")
            column += f"={more}"
        return replace(self, column=column, value=value) if table.matches(column) else self


@lru_cache(maxsize=8)  # a rule on each of many groups sets the same bounds on all
def _one_side(rule: Rule, positions: int) -> Bounds:
    if rule.k is not None:  # in a shorter list, the top k is the whole list
        return Bounds({min(rule.k, positions): rule.count})
    if rule.kind == "binomial":
        return Bounds(binomial_bounds(rule.share, positions, rule.alpha, adjust=rule.adjust))
    return (at_least if rule.kind == "at-least" else at_most)(rule.share, positions)
