"""`rank`: a table in, the best ranking within the rules out."""

import os
from collections.abc import Callable
from contextlib import nullcontext

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import METRICS
from fairgraph.model.numbers import require_choice, shown, whole
from fairgraph.solvers import METHODS
from fairgraph.tables.frames import as_columns
from fairgraph.tables.preparing import Request, prepare
from fairgraph.tables.ranked import RankedList
from fairgraph.tables.reading import collector_paused, read_table
from fairgraph.tables.result import RankResult
from fairgraph.tables.rules import read_rules
from fairgraph.tables.slips import slip_notes
from fairgraph.tables.solving import solve_all
from fairgraph.tables.table import Table


def rank(
    table: object,
    score: object,
    *,
    top: int | None = None,
    ascending: bool = False,
    at_least: object = None,
    at_most: object = None,
    proportional: object = None,
    slack: object = None,
    binomial: object = None,
    alpha: object = None,
    adjust: bool = False,
    metric: str = "dcg",
    method: str = "auto",
    time_limit: float | None = None,
    per: object = None,
    jobs: int = 1,
    progress: Callable[[int, int], None] | None = None,
    separator: str | None = None,
    drop_missing: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> RankResult:
    """Rank a table's rows for the most value, keeping the rules in every prefix.

    Parameters
    ----------
    table
        A pandas or polars frame, a dict of columns, or the path of a CSV, TSV or xlsx file.
    score, ascending
        The column to rank by, and whether a lower score is better.
    top
        The length of the ranking; by default, every row.
    at_least, at_most
        From ``(column, value)`` to a share of every prefix (``0.4``, ``"40%"``) or to counts
        within prefixes (``{10: 3}``, ``"3@10"``). The value ``"*"`` means each value. Rules may
        also be text, as on the command line: ``["sex=female:40%"]``.
    proportional, slack
        Columns whose values keep their shares of the rows, give or take the relative `slack`.
    binomial, alpha, adjust
        FA*IR's minimum, from ``(column, value)`` to p; see `binomial_bounds`.
    metric, method, time_limit
        How a ranking is valued, and the arguments of `solve`. Each query has its own time limit.
    per, jobs, progress
        Rank the rows of each value of this column on their own, in `jobs` processes.
        `progress` is called with the number of lists done and the number in all.
    separator
        What stands between the groups of a cell that lists several.
    drop_missing
        Leave out rows with no finite score, instead of refusing them.
    decimal, sheet, encoding
        ``"point"`` or ``"comma"``, the sheet and the encoding, where the table leaves a doubt.

    Examples
    --------
    >>> people = {"name": list("abcd"), "score": [4, 9, 7, 1], "sex": list("fmmf")}
    >>> result = rank(people, "score", top=3, at_least={("sex", "f"): 0.5})
    >>> result.table["name"], result.table["old_rank"], result.solution.status
    (['b', 'a', 'c'], [1, 3, 2], 'optimal')
    """
    rules = read_rules(
        at_least=at_least,
        at_most=at_most,
        proportional=proportional,
        slack=slack,
        binomial=binomial,
        alpha=alpha,
        adjust=adjust,
    )
    require_choice("metric", metric, METRICS)
    require_choice("method", method, METHODS)
    with naming("top"):
        top = None if top is None else whole(top, least=1)
    with naming("jobs"):
        jobs = whole(jobs, least=1)
    if separator is not None and not (isinstance(separator, str) and separator):
        raise InputError(f"the separator must be one or more characters, not {shown(separator)}")
    request = Request(
        score, rules, top, ascending, metric, method, per, separator, drop_missing, decimal
    )

    path = table if isinstance(table, str | os.PathLike) else None
    with collector_paused():
        if path is not None:
            expect = [score, *(rule.column for rule in rules), *([] if per is None else [per])]
            table = read_table(path, expect=list(map(str, expect)), sheet=sheet, encoding=encoding)
        source = as_columns(table)
        with nullcontext() if path is None else naming(path):
            problems, notes = prepare(source, request)
    notes += slip_notes(rules, slack, max(problem.positions for problem in problems))

    lists = []
    for problem, answer in zip(
        problems, solve_all(problems, method, time_limit, jobs), strict=True
    ):
        lists.append(RankedList(problem, answer))
        if progress is not None:
            progress(len(lists), len(problems))
    notes = [*source.notes, *notes] if isinstance(source, Table) else notes
    return RankResult(lists, notes, source, request)
