"""A published ranking's way to its verdict: `rank`'s stages, then the list, then the best one."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from fairgraph.errors import InputError
from fairgraph.limits import Deadline
from fairgraph.model.scores import Indices
from fairgraph.tables.assessing.assessed_list import AssessedList
from fairgraph.tables.assessing.pool import (
    find_or_miss,
    in_pool,
    is_from_rank,
    with_possible_shares,
)
from fairgraph.tables.assessing.result import Assessment
from fairgraph.tables.cells import tidy
from fairgraph.tables.columns.orders import Order, SortColumn
from fairgraph.tables.flag_names import option
from fairgraph.tables.io.reading import opened
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.pipeline import pose
from fairgraph.tables.posing.request import Request, read_request
from fairgraph.tables.ranking.solver_calls import solve_problem
from fairgraph.tables.table import Columns, RowNumbers, skipped_rows
from fairgraph.wording import plural

# The arguments of `rank` that `assess` takes too.
_OPTIONS = {
    *("at_least", "at_most", "proportional", "slack", "binomial", "alpha", "adjust", "cross"),
    *("top", "per", "ascending", "metric"),
    *("separator", "drop_missing", "decimal", "sheet", "encoding"),
    *("skip_rows", "keep_rows", "exact_case"),
}
_NAMES_OF_RANKS = "new_rank", "rank", "ranking", "place", "position"


def assess(
    table: object,
    score: object = None,
    *,
    order: object = None,
    pool: object = None,
    time_limit: float | None = None,
    **options: object,
) -> Assessment:
    """Judge a ranking as it stands: which rules it breaks, where, and what it gives up.

    Parameters
    ----------
    table
        A frame, a dict of columns or a file's path, as for `rank`.
    score
        A column of scores. With it, the list is compared with the best one within the rules.
    order
        The column of ranks, the least first; or ``"points:desc"``. A row whose cell is empty is a
        candidate that was not listed. By default the rows stand in order.
    pool
        A table of all the candidates, if `table` holds only those that were listed. The shares
        for `proportional`, the measures and the best ranking then come from it.
    time_limit
        Seconds for finding the best ranking of each query. The verdict does not wait on it.
    **options
        These arguments of `rank`: the rules (`at_least`, `at_most`, `proportional`, `slack`,
        `binomial`, `alpha`, `adjust`, `cross`); `top`, `per`, `ascending` and `metric`; and those
        on reading (`separator`, `drop_missing`, `decimal`, `sheet`, `encoding`, `skip_rows`,
        `keep_rows`, `exact_case`).

    Returns
    -------
    Assessment
        The verdict, each broken bound, the measures and the notes.

    Raises
    ------
    InputError
        If the table or a rule cannot be read, or there is neither a rule nor a score.

    Examples
    --------
    >>> published = {"score": [9, 7, 4, 1], "sex": list("mmff")}
    >>> verdict = assess(published, "score", at_least="sex=f:50%")
    >>> verdict.valid, str(verdict.violations[0])
    (False, 'the top 2 needs 1 with sex=f, but holds 0')
    """
    for name in options:
        if name not in _OPTIONS:
            raise TypeError(f"assess() got an unexpected keyword argument {name!r}")
    keywords: dict[str, Any] = options
    request = read_request(score, **keywords)
    by = None if order is None else SortColumn.of(order, ascending=True)
    if score is None and (request.ascending or not request.rules):
        wish = option("ascending", True) if request.ascending else "with no rule, an assessment"
        raise InputError(f"{wish} needs {option('score')}")
    Deadline.after(time_limit)  # refuses a bad limit before any work

    pool_request = replace(
        request, top=None, sheet=None, skip_rows=RowNumbers(), keep_rows=RowNumbers()
    )
    if by is not None:
        # The first name expected is that of a column of numbers: the score, or else the ranks.
        expect = list(request.expect)
        expect.insert(0 if score is None else 1, by.name)
        request = replace(request, expect=expect)
    with opened(table, request) as source:
        absent: list[str] = []
        is_excerpt = pool is not None or is_from_rank(source)
        find = partial(find_or_miss, absent=absent, is_excerpt=is_excerpt)
        marks = _data_marks(source, by, request)
        reading = replace(request, data_marks=marks, may_be_empty=[by.name] if by else [])
        source, problems, notes = pose(source, reading, find)
        lists = _listed(source, problems, by, request, notes)
    published = [problem.rows[listed] for problem, listed in lists]
    if pool is not None:
        lists = in_pool(lists, source, pool, pool_request, notes)
    else:
        notes += dict.fromkeys(absent)
        lists = with_possible_shares(lists, source, notes) if is_excerpt else lists
    notes += _metric_notes(lists, request)
    assessed = []
    for (problem, listed), rows in zip(lists, published, strict=True):
        deadline = Deadline.after(time_limit)
        best = None if score is None else solve_problem(problem, deadline, explain=False)
        assessed.append(AssessedList(problem, listed, rows, best))
    return Assessment(assessed, notes, source, request)


def _data_marks(source: Columns, by: SortColumn | None, request: Request) -> list[str]:
    """What shows a row to be listed. Rank 3 is the sum of ranks 1 and 2, and yet no total."""
    if is_from_rank(source):
        return ["old_rank"]
    if by is not None and by.ascending:
        return [by.name]
    has_scores = by is not None or request.score is not None
    return [] if has_scores else [rule.column for rule in request.rules]


def _listed(
    source: Columns,
    problems: list[ListProblem],
    by: SortColumn | None,
    request: Request,
    notes: list[str],
) -> list[tuple[ListProblem, Indices]]:
    """Each query's items as they were published, and its problem at that length."""
    lists = [(problem, problem.scored) for problem in problems]
    if sum(problem.size for problem in problems) < (~skipped_rows(source, request)).sum():
        notes.append(
            "Any listed row with no score was taken out of the list, which can change the "
            f"verdict. Without {option('score')}, the list is judged whole."
        )
    if by is None:
        notes += _unused_ranks(source, problems, request)
    else:
        order, name = by.read(source, request, notes), tidy(source.header[source.find(by.name)])
        if empty := sum(int(order.is_empty[p.rows[items]].sum()) for p, items in lists):
            notes.append(f"{name} is empty in {plural(empty, 'row')}: candidates, but not listed.")
        lists = [(p, _in_order(items, order, p.rows)) for p, items in lists]
        if not (lists := [(problem, items) for problem, items in lists if len(items)]):
            raise InputError(f"column {name!r} gives no row a place")
        if unlisted := len(problems) - len(lists):
            notes.append(f"Left out {plural(unlisted, 'query', 'queries')} with no row listed.")
        published = [problem.rows[items[: request.top]] for problem, items in lists]
        notes += _order_notes(published, order, name, source, counts_up=by.ascending)
    return [
        (replace(problem, request=replace(request, top=len(listed))), listed)
        for problem, items in lists
        for listed in [items[: request.top]]
    ]


def _unused_ranks(source: Columns, problems: list[ListProblem], request: Request) -> list[str]:
    """A note if row order is taken for the ranking, though a column of ranks says otherwise."""
    for name in list(filter(source.matches, _NAMES_OF_RANKS))[:1]:
        with suppress(InputError):
            order = SortColumn(name, ascending=True).read(source, request, remarks := list[str]())
            is_rising = all((np.diff(order.levels[p.rows[p.scored]]) >= 0).all() for p in problems)
            if not is_rising and not remarks:  # a column of words gets a remark
                title = tidy(source.header[source.find(name)])
                return [
                    f"Took row order for the ranking, though the column {title!r} has another "
                    f"order; to judge that one, give {option('order', title)}."
                ]
    return []


def _metric_notes(lists: list[tuple[ListProblem, Indices]], request: Request) -> list[str]:
    """A note if the value of a list hangs on how equal scores were ordered."""
    if request.score is None or request.metric not in ("footrule", "rho"):
        return []
    keys = (problem.gains.keys[problem.scored] for problem, _ in lists)
    if all(len(np.unique(scores)) == len(scores) for scores in keys):
        return []
    return [
        f"{request.metric} measures closeness to the order by score, with equal scores in "
        "row order. A list that broke those ties another way loses value by it."
    ]


def _in_order(items: Indices, order: Order, rows: Indices) -> Indices:
    items = items[~order.is_empty[rows[items]]]
    return items[np.argsort(order.levels[rows[items]], kind="stable")]


def _order_notes(
    published: list[Indices], order: Order, name: str, source: Columns, *, counts_up: bool
) -> list[str]:
    """Notes on ties and gaps among the ranks of some lists of rows."""
    tied: list[tuple[int, int]] = []
    skips: list[tuple[int, float]] = []
    for rows in published:
        is_tied = np.diff(order.levels[rows]) == 0
        tied += zip(rows[:-1][is_tied].tolist(), rows[1:][is_tied].tolist(), strict=True)
        ranks = order.values[rows]
        if counts_up and not isinstance(ranks[0], str) and not (ranks % 1).any():
            # Neither 1, 2, 2, 3 nor 1, 2, 2, 4 has a gap, and ranks may start from 0.
            start, before = min(1, ranks[0]), np.concatenate([[0], ranks[:-1]])
            is_gap = (ranks > before + 1) & (ranks != start + np.arange(len(rows)))
            skips += zip(rows[is_gap].tolist(), ranks[is_gap].tolist(), strict=True)
    notes = []
    if tied:
        first, second = map(source.place, tied[0])
        notes.append(
            f"{name} has {plural(len(tied), 'tie')}, first between {first} and {second}. Row "
            "order decided, and another order could give another verdict."
        )
    if skips:
        row, rank = skips[0]
        notes.append(
            f"{name} has {plural(len(skips), 'gap')}, first before {int(rank)} in "
            f"{source.place(row)}. The list was closed up, so any missing rows are not counted."
        )
    return notes
