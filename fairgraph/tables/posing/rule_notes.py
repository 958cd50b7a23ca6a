"""Notes on rules that were applied as written, but may not do what was meant."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from fairgraph.errors import InputError
from fairgraph.model.numbers import readable
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.list_problem import ListProblem, values_in_any
from fairgraph.tables.posing.request import Request
from fairgraph.tables.posing.rules import EACH, Rule
from fairgraph.wording import plural


def rule_notes(problems: list[ListProblem], request: Request) -> Iterator[str]:
    """All the notes on the rules of a table's queries."""
    longest = max(problem.positions for problem in problems)
    shortest = min(problem.positions for problem in problems)
    if short := [problem for problem in problems if problem.size < (request.top or 0)]:
        rows = plural(short[0].size, "row")
        if request.per is not None:
            rows = f"rows of {len(short):,} of the queries"
        yield f"{option('top', request.top)} is more than the {rows}, so all of them are ranked."
    for rule in problems[0].rules:
        if rule.k is not None and rule.k > shortest:
            yield (
                f"A ranking of {plural(shortest, 'row')} has no top {rule.k}, "
                f"so the rule '{rule}' applies to the whole of it."
            )
        elif rule.kind == "proportional":
            yield from _slack_notes(rule)
        elif rule.is_share:
            yield from _share_notes(rule, longest)


def filed_place_notes(problems: list[ListProblem]) -> list[str]:
    """Refuse a place in a bounds file that no list reaches, and note one that only some do."""
    lengths = [problem.positions for problem in problems]
    longest, notes = max(lengths), []
    for rule in problems[0].rules:
        for k, _, row in rule.filed:
            if k > longest:
                ranking = "longest ranking" if len(problems) > 1 else "ranking"
                raise InputError(
                    f"row {row} of {rule.file}: the top {k:,} is past the end of the {ranking}, "
                    f"which has {plural(longest, 'place')}"
                )
        if rule.filed and rule.filed[-1].k > min(lengths):
            notes.append(f"Some queries end before a place in {rule.file}, and are not held to it.")
    return list(dict.fromkeys(notes))


def each_value_notes(problems: list[ListProblem]) -> Iterator[str]:
    """For `rank`: a minimum on ``*`` asks nothing of a query for a value that the query lacks."""
    columns = [rule.column for rule in problems[0].rules if rule.value == EACH and rule.is_minimum]
    if not columns:
        return
    every_value = values_in_any(problems)
    for column in dict.fromkeys(columns):
        values = every_value[column]
        lacking = [p for p in problems if len(p.groupings[column].values) < len(values)]
        if lacking:
            own = lacking[0].groupings[column]
            group = own.name(next(value for value in values if value not in own.members))
            others = len(lacking) - 1
            more = f", and likewise in {plural(others, 'more query', 'more queries')}"
            yield (
                f"The query {lacking[0].query!r} has no row with {group}, so the minimum on "
                f"{column}=* asks for none there{more if others else ''}. To require it of every "
                f"query, name {group} in a rule."
            )


def _slack_notes(rule: Rule) -> Iterator[str]:
    slack = rule.share
    if slack >= 1 and "%" not in rule.written:
        yield (
            f"A slack of {readable(slack)} is {readable(100 * slack)}%, which leaves no group "
            f"a minimum; for {readable(slack)}%, give {option('slack', f'{readable(slack)}%')}."
        )
    meant = _fraction_meant(slack)
    if meant is not None and abs(meant - slack) < 1e-7:
        yield (
            f"The slack {rule.written} is not quite {meant}, so it can move a bound by one place; "
            f'for the exact fraction, write "{meant}".'
        )


def _share_notes(rule: Rule, positions: int) -> Iterator[str]:
    if rule.written == "1":
        yield (
            f"Took the 1 in {rule.column}={rule.value}:1 for a share, which is 100%; "
            f"for one row in the top {positions}, write 1@{positions}."
        )
    meant = _fraction_meant(rule.share)
    if meant is None:
        return
    # The bounds of the exact fraction repeat with its denominator, so look no further.
    length = min(positions, meant.denominator)
    given = rule.one_side(length)
    exact = replace(rule, share=meant).one_side(length)
    k = next((k for k in given if given[k] != exact[k]), None)
    if k is not None:
        verb = "asks for" if rule.is_minimum else "allows"
        yield (
            f"The share {rule.written} is not quite {meant}, so it {verb} one place "
            f"{'fewer' if given[k] < exact[k] else 'more'} in the top {k}; "
            f'for the exact fraction, write "{meant}".'
        )


def _fraction_meant(share: Fraction) -> Fraction | None:
    """The simple fraction that a decimal was probably cut from.

    A whole percentage is taken as meant. Past that, more decimals can point to a larger
    denominator.

    >>> _fraction_meant(Fraction("0.333")), _fraction_meant(Fraction("0.1429"))
    (Fraction(1, 3), Fraction(1, 7))
    >>> _fraction_meant(Fraction("0.33")), _fraction_meant(Fraction("0.175"))
    (None, None)
    """
    decimals = next((d for d in range(25) if 10**d % share.denominator == 0), None)
    if decimals is None or decimals <= 2:
        return None
    meant = share.limit_denominator(min(math.isqrt(10 ** (decimals - 1)), 1000))
    # A double that was worked out, such as 1 - 2 / 3, can be off in its last digits too.
    is_near = abs(meant - share) < Fraction(1, 10 ** min(decimals, 7))
    return meant if is_near and meant not in (0, share) else None
