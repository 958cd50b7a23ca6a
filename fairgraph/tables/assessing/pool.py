"""What a published list leaves out: the other candidates, and so the groups' true shares."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from fairgraph.errors import InputError
from fairgraph.model import Instance
from fairgraph.model.scores import Indices
from fairgraph.tables.cells import fold, percent, some_of
from fairgraph.tables.columns.groups import Grouping
from fairgraph.tables.flag_names import option
from fairgraph.tables.io.reading import opened
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.pipeline import pose
from fairgraph.tables.posing.request import Request
from fairgraph.tables.table import Columns

Lists: TypeAlias = list[tuple[ListProblem, Indices]]

# A range of shares is open. This far inside, it gives the bounds that it gives at its very end.
_HAIR = Fraction(1, 10**30)


def is_from_rank(table: Columns) -> bool:
    """Whether `rank` wrote a table, which may then be only the top of a larger one."""
    return bool(table.matches("old_rank"))


def find_or_miss(
    grouping: Grouping, value: str, *, exact_case: bool, absent: list[str], is_excerpt: bool
) -> str:
    """A column's spelling of a value. A list may hold none of a group, but a typo is an error."""
    try:
        return grouping.find(value, exact_case=exact_case)
    except InputError:
        key, known = fold(value), list(map(fold, grouping.values[:10_000]))
        is_short = any(key.startswith(other) or other.startswith(key) for other in known)
        if not is_excerpt and (is_short or not known or get_close_matches(key, known, cutoff=0.85)):
            raise
    values = f"; its values are {some_of(grouping.values)}" if grouping.values else ""
    absent.append(f"No row has {grouping.name(value)}, so that group counts 0 everywhere{values}.")
    return value


def in_pool(
    lists: Lists, source: Columns, pool: object, request: Request, notes: list[str]
) -> Lists:
    """The same lists as rankings of a pool's rows. Rows alike in score and groups are as one."""
    with opened(pool, request) as candidates:
        _, problems, remarks = pose(candidates, request)
    notes += [f"In the pool: {remark}" for remark in remarks if remark not in notes]
    queries = {_key(p.query): p for p in problems} | {p.query: p for p in problems}
    matched = []
    for problem, listed in lists:
        if not (whole := queries.get(problem.query) or queries.get(_key(problem.query))):
            raise InputError(f"the pool has no query {problem.query!r}")
        waiting = defaultdict(list)
        for item, traits in reversed(list(_traits(whole, whole.scored))):
            waiting[traits].append(item)
        items = []
        for item, traits in _traits(problem, listed):
            if not waiting[traits]:
                place = source.place(int(problem.rows[item]))
                raise InputError(f"the pool has no row left with the score and groups of {place}")
            items.append(waiting[traits].pop())
        matched.append((replace(whole, request=problem.request), np.array(items)))
    return matched


def _key(text: str | None) -> str | None:
    return text and fold(text)


def _traits(problem: ListProblem, items: Indices) -> Iterator[tuple[int, tuple[object, ...]]]:
    """Each of some items, with all that the rules and the value can see of it."""
    scores = problem.scores.values[items].tolist()
    columns: list[list[object]] = [
        [0.0 if problem.request.score is None else float(s) for s in scores]
    ]
    for grouping in problem.groupings.values():
        cells = [frozenset(map(_key, values)) for values in grouping.values_of]
        codes = grouping.codes[problem.scored.searchsorted(items)]
        columns.append([cells[code] for code in codes.tolist()])
    return zip(items.tolist(), zip(*columns, strict=True), strict=True)


def with_possible_shares(lists: Lists, source: Columns, notes: list[str]) -> Lists:
    """Judge proportions in what `rank` wrote, whose own shares need not be those of its pool.

    Where its own shares will not do, a list is held to the shares that it could have come from.
    """
    changed, ranges = [], []
    for problem, listed in lists:
        shares = _possible_shares(problem, listed) if len(listed) == problem.size else {}
        changed.append((replace(problem, shares=shares), listed))
        ranges += [
            f"{name} from {percent(low)} to {percent(high)}" for name, (low, high) in shares.items()
        ]
    if ranges:
        notes.append(
            "The list is not in proportion to its own rows, but rank wrote it, perhaps as the top "
            f"of a larger table. It is in proportion to one with {', '.join(ranges[:6])}"
            f"{', and so on' if ranges[6:] else ''}. To hold it to the true shares, give that "
            f"table as {option('pool')}."
        )
    return changed


def _possible_shares(problem: ListProblem, listed: Indices) -> dict[str, tuple[Fraction, Fraction]]:
    """Each proportional group's range of shares, if the list fits some and not its own."""
    rules = [rule for rule in problem.rules if rule.kind == "proportional"]
    by_rule, weights = problem.properties_by_rule, problem.instance.weights
    if not any(Instance(weights, by_rule[rule]).violations(listed.tolist()) for rule in rules):
        return {}
    shares, lengths = {}, np.arange(1, len(listed) + 1)
    for rule in rules:
        floors = Fraction(0)
        for group in by_rule[rule]:
            # floor((1 − slack)·s·k) ≤ count ≤ ceil((1 + slack)·s·k), solved for the share s.
            counts = np.isin(listed, group.items).cumsum()
            fewest, most = (counts - 1) / lengths, (counts + 1) / lengths
            low = Fraction(int(counts[fewest.argmax()]) - 1, int(fewest.argmax()) + 1)
            high = Fraction(int(counts[most.argmin()]) + 1, int(most.argmin()) + 1)
            low = max(low, Fraction(0)) / (1 + rule.share)
            high = min(high / (1 - rule.share), Fraction(1)) if rule.share < 1 else Fraction(1)
            if low >= high:
                return {}
            shares[group.name], floors = (low + _HAIR, high - _HAIR), floors + low
        overlaps = any(values[1:] for values in problem.groupings[rule.column].values_of)
        if floors >= 1 and not overlaps:
            return {}
    return shares
