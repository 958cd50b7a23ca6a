"""The rules of `rank`: reading them from flags or from Python, and the bounds that each sets."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal, TypeAlias

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import Bounds, at_least, at_most, proportional
from fairgraph.model.numbers import listed, readable, shown
from fairgraph.model.rules import read_share, read_slack
from fairgraph.tables.cells import cell_text
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.binomial import (
    binomial_bounds,
    read_probability,
    rounded_rejection_chance,
)
from fairgraph.tables.table import Columns

Kind: TypeAlias = Literal["at-least", "at-most", "proportional", "binomial"]

EACH = "*"
_COUNT = re.compile(r"\s*(\d{1,18})\s*@\s*(\d{1,18})\s*")
_NO_BOUNDS = Bounds()


@dataclass(frozen=True)
class Rule:
    """A rule on one value of a column, or on `EACH`.

    It has either a `share` of every prefix (for a proportional rule, the slack), or a `count`
    within the top `k`.
    """

    kind: Kind
    column: str
    value: str = EACH
    share: Fraction = Fraction(0)
    count: int = 0
    k: int | None = None
    alpha: Fraction = Fraction(1, 10)
    adjust: bool = False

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

    def bounds(self, group_share: Fraction, positions: int) -> tuple[Bounds, Bounds]:
        """The lower and upper bounds on a group that has some share of the rows."""
        if self.kind == "proportional":
            return proportional(group_share, positions, self.share)
        bounds = _one_side(self, positions)
        return (_NO_BOUNDS, bounds) if self.kind == "at-most" else (bounds, _NO_BOUNDS)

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


def read_rules(
    *,
    at_least: object = None,
    at_most: object = None,
    proportional: object = None,
    slack: object = None,
    binomial: object = None,
    alpha: object = None,
    adjust: bool = False,
) -> list[Rule]:
    """Read the rules in any of the forms that `rank` takes."""
    with naming("slack"):
        leeway = read_slack(_with_point(0 if slack is None else slack))
    with naming("alpha"):
        level = read_probability(_with_point("0.1" if alpha is None else alpha))
    with naming("proportional"):
        shares = [Rule("proportional", str(c), share=leeway) for c in one_or_more(proportional)]
    tests = [replace(rule, alpha=level, adjust=adjust) for rule in _read("binomial", binomial)]
    if leeway and not shares:
        raise InputError(f"{option('slack')} needs {option('proportional')}")
    if (alpha is not None or adjust) and not tests:
        given = option("adjust", True) if adjust else option("alpha")
        raise InputError(f"{given} needs {option('binomial')}")
    rules = [*_read("at-least", at_least), *_read("at-most", at_most), *shares, *tests]
    return list(dict.fromkeys(rules))


def one_or_more(given: object) -> list[Any]:
    """An argument that may be left out, or given once, or given as a list."""
    if given is None:
        return []
    if isinstance(given, bool):
        raise InputError(f"takes a column's name or a rule, not {given}")
    return [given] if isinstance(given, str) or not hasattr(given, "__iter__") else listed(given)


def _read(kind: Kind, given: object) -> Iterator[Rule]:
    if isinstance(given, Mapping):
        for key, amounts in given.items():
            with naming(f"{kind.replace('-', '_')}[{shown(key)}]"):
                column, value = _read_key(key)
                if isinstance(amounts, Mapping):
                    amounts = [f"{count}@{k}" for k, count in Bounds(amounts).items()]
                for amount in [amounts] if amounts is None else one_or_more(amounts):
                    yield _rule(kind, column, value, amount)
        return
    for text in one_or_more(given):
        with naming(option(kind.replace("-", "_"), str(text))):
            # The value lies between the first "=" and the last ":", so it may hold either.
            group, _, amount = str(text).rpartition(":")
            if "=" not in group:
                forms = "0.5" if kind == "binomial" else "40% or sex=female:3@10"
                raise InputError(f"a rule is COLUMN=VALUE:AMOUNT, such as sex=female:{forms}")
            yield _rule(kind, *_read_key(group), amount)


def _read_key(key: object) -> tuple[str, str]:
    if isinstance(key, str) and "=" in key:
        key = tuple(key.split("=", 1))
    if not isinstance(key, tuple) or len(key) != 2:
        raise InputError("a group is a pair of a column and a value, such as ('sex', 'female')")
    column, value = str(key[0]), cell_text(key[1]).strip()
    if not value:
        raise InputError("names no value; an empty cell belongs to no group")
    return column, value


def _rule(kind: Kind, column: str, value: str, amount: object) -> Rule:
    if kind == "binomial":
        return Rule(kind, column, value, read_probability(_with_point(amount)))
    if isinstance(amount, str) and "@" in amount:
        if not (match := _COUNT.fullmatch(amount)) or not int(match[2]):
            raise InputError("a count within a prefix is two whole numbers, such as 3@10")
        return Rule(kind, column, value, count=int(match[1]), k=int(match[2]))
    try:
        return Rule(kind, column, value, read_share(_with_point(amount)))
    except InputError as error:
        raise InputError(f"{error}; write a share as 40%, 0.4 or 2/5, a count as 3@10") from None


def _with_point(amount: object) -> object:
    """A share has no thousands, so a comma in one is a decimal comma."""
    return amount.replace(",", ".") if isinstance(amount, str) else amount


def amount_notes(rules: list[Rule], slack: object, positions: int) -> Iterator[str]:
    """Notes on amounts that were read as written, but are probably not what was meant."""
    for rule in rules:
        is_slack, share = rule.kind == "proportional", rule.share
        if is_slack and share >= 1 and "%" not in str(slack):
            yield (
                f"A slack of {readable(share)} is {readable(100 * share)}%, which leaves no group "
                f"a minimum; for {readable(share)}%, give {option('slack', f'{readable(share)}%')}."
            )
        # The float 2/3 is a little under two thirds, so its floor is one short at every third k.
        meant = share.limit_denominator(1000)
        k, is_under = meant.denominator, share < meant
        moves = k <= positions and rule.kind == ("at-least" if is_under else "at-most")
        if meant and 0 < abs(meant - share) < 1e-7 and (is_slack or moves):
            effect = "asks for one place fewer" if is_under else "allows one place more"
            effect = "can move a bound by one place" if is_slack else f"{effect} in the top {k}"
            yield (
                f"The {'slack' if is_slack else 'share'} {float(share)} is not quite {meant}, "
                f'so it {effect}; for the exact fraction, write "{meant}".'
            )
