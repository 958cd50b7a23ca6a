"""Reading rules as they are typed: ``sex=female:40%`` in a shell, or a mapping in Python."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import Bounds
from fairgraph.model.numbers import listed, shown
from fairgraph.model.rules import Rounding, read_share, read_slack
from fairgraph.tables.cells import cell_text
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.binomial import read_probability
from fairgraph.tables.posing.rules import Kind, Rule

_COUNT = re.compile(r"\s*(\d{1,18})\s*@\s*(\d{1,18})\s*")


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
        shares = [
            Rule("proportional", str(c), share=leeway, written=str(slack))
            for c in one_or_more(proportional)
        ]
    tests = [replace(rule, alpha=level, adjust=adjust) for rule in _read("binomial", binomial)]
    if leeway and not shares:
        raise InputError(f"{option('slack')} needs {option('proportional')}")
    if (alpha is not None or adjust) and not tests:
        given = option("adjust", True) if adjust else option("alpha")
        raise InputError(f"{given} needs {option('binomial')}")
    rules = [*_read("at-least", at_least), *_read("at-most", at_most), *shares, *tests]
    return list(dict.fromkeys(rules))


def as_applied(rules: list[Rule], rounding: Rounding, while_available: bool) -> list[Rule]:
    """The rules, each with its own way of rounding, and each minimum told whether it may lapse."""
    opposite: dict[Rounding, Rounding] = {"down": "up", "up": "down", "nearest": "nearest"}
    applied = []
    for rule in rules:
        if rule.is_share:
            rule = replace(rule, rounding=rounding if rule.is_minimum else opposite[rounding])
        if rule.is_minimum and while_available:
            rule = replace(rule, while_available=True)
        applied.append(rule)
    return applied


def one_or_more(given: object) -> list[Any]:
    """An argument that may be left out, or given once, or given as a list."""
    if given is None:
        return []
    if isinstance(given, bool):
        raise InputError(f"takes a column's name or a rule, not {given}")
    if isinstance(given, str) or not hasattr(given, "__iter__"):
        return [given]
    return listed(given)


def _read(kind: Kind, given: object) -> Iterator[Rule]:
    if isinstance(given, Mapping):
        for key, amounts in given.items():
            with naming(f"{kind.replace('-', '_')}[{shown(key)}]"):
                column, value = read_group(key)
                if isinstance(amounts, Mapping):
                    amounts = [f"{count}@{k}" for k, count in Bounds(amounts).items()]
                elif amounts is None:
                    amounts = [None]  # to be refused as a share, and not taken for no rule
                for amount in one_or_more(amounts):
                    yield _rule(kind, column, value, amount)
        return
    for text in one_or_more(given):
        with naming(option(kind.replace("-", "_"), str(text))):
            # The value lies between the first "=" and the last ":", so it may hold either.
            group, _, amount = str(text).rpartition(":")
            if "=" not in group:
                forms = "0.5" if kind == "binomial" else "40% or sex=female:3@10"
                raise InputError(f"a rule is COLUMN=VALUE:AMOUNT, such as sex=female:{forms}")
            yield _rule(kind, *read_group(group), amount)


def read_group(key: object) -> tuple[str, str]:
    """The column and the value of ``"sex=female"`` or ``("sex", "female")``."""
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
        return Rule(
            kind, column, value, read_share(_with_point(amount)), written=str(amount).strip()
        )
    except InputError as error:
        raise InputError(f"{error}; write a share as 40%, 0.4 or 2/5, a count as 3@10") from None


def _with_point(amount: object) -> object:
    """A share has no thousands, so a comma in one is a decimal comma."""
    return amount.replace(",", ".") if isinstance(amount, str) else amount
