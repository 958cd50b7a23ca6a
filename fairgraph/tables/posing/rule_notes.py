"""Notes on rules that were applied as written, but may not do what was meant."""

from collections.abc import Iterator

from fairgraph.model.numbers import readable
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.request import Request
from fairgraph.tables.posing.rules import Rule
from fairgraph.wording import plural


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


def length_notes(problems: list[ListProblem], request: Request) -> list[str]:
    notes = []
    if short := [problem for problem in problems if problem.size < (request.top or 0)]:
        rows = plural(short[0].size, "row")
        if request.per is not None:
            rows = f"rows of {len(short):,} of the queries"
        notes.append(
            f"{option('top', request.top)} is more than the {rows}, so all of them are ranked."
        )
    shortest = min(problem.positions for problem in problems)
    for rule in problems[0].rules:
        if rule.k is not None and rule.k > shortest:
            notes.append(
                f"A ranking of {plural(shortest, 'row')} has no top {rule.k}, "
                f"so the rule '{rule}' applies to the whole of it."
            )
    return notes
