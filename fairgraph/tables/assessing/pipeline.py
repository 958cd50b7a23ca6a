"""A published ranking's way to its verdict: pose the problems, read the lists, find the best."""

from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fairgraph.errors import InputError
from fairgraph.limits import Deadline
from fairgraph.model.scores import Indices
from fairgraph.tables.assessing.assessed_list import AssessedList
from fairgraph.tables.assessing.pool import guess_id_column, matched_by_id, matched_by_traits
from fairgraph.tables.assessing.possible_shares import is_from_rank, with_possible_shares
from fairgraph.tables.assessing.published_order import Lists, published_lists
from fairgraph.tables.assessing.result import Assessment
from fairgraph.tables.cells import fold, some_of
from fairgraph.tables.columns.groups import Grouping
from fairgraph.tables.columns.orders import SortColumn
from fairgraph.tables.flag_names import option
from fairgraph.tables.io.reading import opened
from fairgraph.tables.posing.list_problem import values_in_any
from fairgraph.tables.posing.pipeline import PosedTable, pose
from fairgraph.tables.posing.request import Request, read_request
from fairgraph.tables.posing.rule_notes import filed_place_notes
from fairgraph.tables.ranking.solver_calls import solve_problem
from fairgraph.tables.table import Columns, RowNumbers

# The arguments of `rank` that `assess` takes too.
_OPTIONS = {
    *("at_least", "at_most", "proportional", "slack", "binomial", "alpha", "adjust", "cross"),
    *("round", "while_available", "bounds"),
    *("top", "per", "ascending", "metric"),
    *("separator", "drop_missing", "decimal", "sheet", "encoding"),
    *("skip_rows", "keep_rows", "exact_case"),
}


def assess(
    table: object,
    score: object = None,
    *,
    order: object = None,
    pool: object = None,
    id: object = None,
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
    id
        The column by which to find the listed rows in the pool, which then gives their scores and
        groups. By default they are found by their scores and groups or, failing that, by a column
        of ids that both tables have.
    time_limit
        Seconds for finding the best ranking of each query. The verdict does not wait on it.
    **options
        These arguments of `rank`: the rules (`at_least`, `at_most`, `proportional`, `slack`,
        `binomial`, `alpha`, `adjust`, `round`, `while_available`, `bounds`, `cross`); `top`, `per`,
        `ascending` and `metric`; and those on reading (`separator`, `drop_missing`, `decimal`,
        `sheet`, `encoding`, `skip_rows`, `keep_rows`, `exact_case`).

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

    if pool is None:
        if id is not None:
            raise InputError(f"{option('id')} needs {option('pool')}")
        judged = _alone(table, request, by)
    else:
        judged = _in_pool(table, pool, id, request, by)

    notes = judged.notes + filed_place_notes([problem for problem, _ in judged.lists])
    notes += _metric_notes(judged.lists, request)
    assessed = []
    for (problem, listed), rows in zip(judged.lists, judged.rows, strict=True):
        best = None
        if score is not None:
            best = solve_problem(problem, Deadline.after(time_limit), explain=False)
        assessed.append(AssessedList(problem, listed, rows, best))
    return Assessment(assessed, list(dict.fromkeys(notes)), judged.source, request)


class _Published(NamedTuple):
    """The lists to judge, and for each of them its data rows in the table `source`."""

    source: Columns
    lists: Lists
    rows: list[Indices]
    notes: list[str]


def _alone(table: object, request: Request, by: SortColumn | None) -> _Published:
    """The lists of a table whose own rows are all the candidates."""
    reading = _expecting_ranks(request, by)
    absent: list[str] = []
    with opened(table, reading) as source:
        is_excerpt = is_from_rank(source)
        find = partial(_find_or_miss, absent=absent, is_excerpt=is_excerpt)
        posed = _with_each_value(pose(source, _marking_data(reading, source, by), find))
        lists = published_lists(posed, by, request)
    notes = posed.notes + absent
    notes += _lapse_notes(lists)
    if is_excerpt:
        lists = with_possible_shares(lists, notes)
    rows = [problem.rows[listed] for problem, listed in lists]
    return _Published(posed.source, lists, rows, notes)


def _in_pool(
    table: object, pool: object, id_column: object, request: Request, by: SortColumn | None
) -> _Published:
    """The lists of a table, as rankings of the rows of a pool."""
    whole = replace(request, top=None, sheet=None, skip_rows=RowNumbers(), keep_rows=RowNumbers())
    whole = replace(whole, is_companion=True)
    with opened(pool, whole) as source:
        candidates = _with_each_value(pose(source, whole))
        if id_column is not None:
            candidates.source.find(id_column)

    # The list may have nothing but ids, so none of the pool's columns is required of it.
    bare = replace(request, score=None, rules=[], cross=(), metric="dcg", ascending=False)
    bare = replace(bare, expect=[], hints=[*request.header_names, *candidates.source.header])
    with opened(table, _expecting_ranks(bare, by)) as source:

        def read(reading: Request) -> tuple[PosedTable, Lists]:
            find = partial(_find_or_miss, absent=[], is_excerpt=True)
            posed = pose(source, _marking_data(reading, source, by), find)
            return posed, published_lists(posed, by, request)

        has_every_column = all(map(source.matches, request.header_names))
        matched, failure = None, None
        if id_column is None and has_every_column:
            posed, lists = read(request)
            try:
                matched = matched_by_traits(posed, lists, candidates)
            except InputError as error:
                failure = error
        if matched is None:
            posed, lists = read(bare)
            if id_column is None:
                id_column = guess_id_column(posed, candidates, request, by)
            if id_column is None:
                raise _unmatched(source, request, failure)
            matched = matched_by_id(posed, lists, candidates, id_column, request)

    remarks = [f"In the pool: {note}" for note in candidates.notes if note not in posed.notes]
    rows = [problem.rows[listed] for problem, listed in lists]
    return _Published(posed.source, matched, rows, posed.notes + remarks)


def _unmatched(source: Columns, request: Request, failure: InputError | None) -> InputError:
    """Why a list cannot be found in its pool, by either means."""
    cause = str(failure)
    if failure is None:
        lacking = [name for name in dict.fromkeys(request.header_names) if not source.matches(name)]
        cause = f"has no column {some_of(lacking)}"
    return InputError(f"{cause}; to match the rows by a column of ids, give {option('id')}")


def _with_each_value(posed: PosedTable) -> PosedTable:
    """Let ``*`` stand for each value of the whole table, so that a list may not just omit one."""
    each = values_in_any(posed.problems)
    return posed._replace(problems=[replace(problem, each=each) for problem in posed.problems])


def _expecting_ranks(request: Request, by: SortColumn | None) -> Request:
    """The first name to expect is that of a column of numbers: the score, or else the ranks."""
    if by is None:
        return request
    expect = list(request.expect)
    expect.insert(0 if request.score is None else 1, by.name)
    return replace(request, expect=expect)


def _marking_data(request: Request, source: Columns, by: SortColumn | None) -> Request:
    """Say what shows a row to be listed. Rank 3 is the sum of ranks 1 and 2, and yet no total."""
    if is_from_rank(source):
        marks = ["old_rank"]
    elif by is not None and by.ascending:
        marks = [by.name]
    elif by is None and request.score is None:
        marks = [rule.column for rule in request.rules]
    else:
        marks = []
    return replace(request, data_marks=marks, may_be_empty=[by.name] if by else [])


def _find_or_miss(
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


def _lapse_notes(lists: Lists) -> list[str]:
    """A list that is its own pool always seems to have used up a group that it passed over."""
    for problem, listed in lists:
        if len(listed) == problem.size and any(map(problem.lapses, problem.rules)):
            return [
                "A minimum lapsed because the table has no more rows of its group. If there were "
                f"candidates who are not listed, give them all as {option('pool')}."
            ]
    return []


def _metric_notes(lists: Lists, request: Request) -> list[str]:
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
