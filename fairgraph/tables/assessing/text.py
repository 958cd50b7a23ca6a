"""Assessed lists in plain words and in small grids, for the terminal and the report alike."""

from collections.abc import Iterator
from fractions import Fraction

from fairgraph.model.numbers import readable
from fairgraph.tables.assessing.assessed_list import AssessedList
from fairgraph.tables.cells import percent
from fairgraph.tables.ranking.grids import Grid, measure_grids, of_query, shown_groups
from fairgraph.tables.ranking.text import (
    METRIC_NAMES,
    in_numbers,
    lapse_sentences,
    query_name,
    shortfall_sentences,
    total_violation,
)
from fairgraph.wording import plural

_MAX_QUERIES_TOLD = 20


def rule_verdicts(lists: list[AssessedList]) -> list[tuple[str, list[str]]]:
    """Each rule with whether it is kept and, for a single list, where it is not."""
    verdicts, problems = [], [assessed.problem for assessed in lists]
    for rule in problems[0].rules:
        broken = [b for assessed in lists if (b := assessed.violations_by_rule[rule])]
        if not broken:
            is_idle = not any(problem.binds(rule) for problem in problems)
            verdict = "Kept, as it is by every order of these rows" if is_idle else "Kept"
        elif len(lists) > 1:
            verdict = f"Broken in {len(broken):,} of the {len(lists):,} queries"
        else:
            verdict = f"Broken at {plural(len({b.k for b in broken[0]}), 'cut-off')}"
        details = lapse_sentences(rule, problems)
        if broken and len(lists) == 1:
            details += shortfall_sentences(broken[0])
        verdicts.append((f"Rule: {rule}{in_numbers(rule, problems)}. {verdict}.", details))
    return verdicts


def value_sentences(assessed: AssessedList) -> list[str]:
    """How far the list is from the best one within the rules, and how that is known."""
    best, value, optimum = assessed.best, assessed.value, assessed.optimum
    if best is None or value is None:
        return []
    metric, rows = assessed.problem.request.metric, plural(assessed.problem.size, "row")
    stated = f"Value: {METRIC_NAMES.get(metric, metric)} {readable(value)}."
    rival = f"ranking of these {rows}{' within the rules' if assessed.problem.rules else ''}"
    if optimum is None:
        if best.status == "infeasible":
            return [f"{stated} There is no {rival} to compare it with. {best.basis()}"]
        return [f"{stated} The best {rival} is not known: {best.message}."]
    if value == optimum:
        return [f"{stated} No {rival} is worth more. {best.basis()}"]
    kept = assessed.value_kept
    share = "" if kept is None else f" ({percent(abs(1 - kept))})"
    side = "less" if value < optimum else "more, by breaking them"
    return [
        f"{stated} The best {rival} has {readable(optimum)}. {best.basis()}",
        f"This list is worth {readable(abs(Fraction(optimum - value)), 6)}{share} {side}.",
    ]


def verdict(lists: list[AssessedList]) -> str:
    """The last word."""
    broken = [assessed for assessed in lists if not assessed.valid]
    if not lists[0].problem.rules:
        return "No rule was given, so only the value was judged."
    if lists[0].query is not None:
        queries = plural(len(lists), "query", "queries")
        return f"{queries}: {len(lists) - len(broken):,} within the rules, {len(broken):,} not."
    top = f"The list of {len(lists[0].listed):,}"
    if not broken:
        return f"{top} keeps every rule at every cut-off."
    missed = plural(total_violation(broken[0].violations), "place")
    first = broken[0].violations[0].k
    return f"{top} breaks the rules, first in the top {first:,}, and by {missed} in all."


def sentences(lists: list[AssessedList]) -> list[str]:
    """The whole summary: of one list in full, or of many queries in brief."""
    lines = []
    for sentence, details in rule_verdicts(lists):
        lines.append(sentence)
        lines += [f"  {detail}" for detail in details]
    if len(lists) == 1:
        return [*lines, *value_sentences(lists[0]), verdict(lists)]
    broken = [assessed for assessed in lists if not assessed.valid]
    for assessed in broken[:_MAX_QUERIES_TOLD]:
        name = query_name(assessed.as_ranked)
        lines += [f"{name}: {sentence}" for sentence in shortfall_sentences(assessed.violations)]
    if more := len(broken[_MAX_QUERIES_TOLD:]):
        lines.append(f"Likewise in {plural(more, 'more query', 'more queries')}; the JSON has all.")
    return [*lines, verdict(lists)]


def shares_grid(assessed: AssessedList) -> Grid:
    """Each group's share of the candidates, and of the list."""
    size, top = assessed.problem.size, len(assessed.listed)
    rows = [
        [g.name, percent(Fraction(g.rows, size)), percent(Fraction(g.after or 0, top))]
        for g in shown_groups(assessed.as_ranked)
    ]
    if hidden := len(assessed.as_ranked.groups) - len(rows):
        rows.append([f"and {hidden:,} more", "", ""])
    header = ["group", f"all {size:,} rows", f"the {top:,} listed"]
    width = 3 if top < size else 2
    return Grid(header[:width], [row[:width] for row in rows])


def queries_grid(lists: list[AssessedList]) -> Grid:
    """A line for each query."""
    header = ["query", "listed", "rules", "places missed", "of the best value"]
    rows = [
        [
            query_name(assessed.as_ranked),
            f"{len(assessed.listed):,}",
            "kept" if assessed.valid else f"broken from the top {assessed.violations[0].k:,}",
            f"{total_violation(assessed.violations):,}",
            "-" if assessed.value_kept is None else percent(assessed.value_kept),
        ]
        for assessed in lists
    ]
    width = 4 if lists[0].best is None else 5
    return Grid(header[:width], [row[:width] for row in rows])


def terminal_grids(lists: list[AssessedList], *, with_measures: bool) -> Iterator[Grid]:
    """All the grids for a terminal."""
    has_queries = lists[0].query is not None
    if not has_queries and lists[0].as_ranked.groups:
        yield shares_grid(lists[0])
    if with_measures:
        for assessed in lists:
            for grid in measure_grids(assessed.as_ranked, assessed.measures):
                yield of_query(grid, assessed.as_ranked)
    if has_queries:
        yield queries_grid(lists)
