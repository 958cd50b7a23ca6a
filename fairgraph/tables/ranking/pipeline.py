"""A table's way to its ranking: pose a problem for each list, solve them, and gather the result."""

from collections.abc import Callable

from fairgraph.files import naming
from fairgraph.model.numbers import whole
from fairgraph.tables.io.reading import opened
from fairgraph.tables.posing.pipeline import pose
from fairgraph.tables.posing.request import read_request
from fairgraph.tables.posing.rule_notes import each_value_notes, filed_place_notes
from fairgraph.tables.ranking.ranked_list import RankedList
from fairgraph.tables.ranking.result import RankResult
from fairgraph.tables.ranking.solver_calls import solve_all
from fairgraph.tables.ranking.text import tie_notes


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
    skip_rows: object = None,
    keep_rows: object = None,
    exact_case: bool = False,
    cross: object = None,
    tie_break: object = None,
    lottery: int | str | None = None,
    relax: bool = False,
    round: str = "down",
    while_available: bool = False,
    bounds: object = None,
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
        within prefixes (``{10: 3}``, ``"3@10"``). The value ``"*"`` means each value, and
        ``"A|B"`` one group of the rows with either. Rules may also be text, as on the command
        line: ``["sex=female:40%"]``.
    round
        How a share in `at_least` becomes a count: ``"down"``, ``"up"`` or ``"nearest"``, where a
        half goes up. A share in `at_most` goes the other way, or to the nearest.
    while_available
        A minimum never asks for more rows than its group has.
    bounds
        A table, or a list of tables, with the columns ``group``, ``top``, ``at_least`` and
        ``at_most``. The row ``sex=f,5,2,`` asks for at least 2 with sex=f in the top 5.
    proportional, slack
        Columns whose values keep their shares of the rows, give or take the relative `slack`.
    binomial, alpha, adjust
        FA*IR's minimum, from ``(column, value)`` to p; see `binomial_bounds`.
    metric, method, time_limit
        How a ranking is valued, and the arguments of `solve`. Each query has its own time limit.
    per, jobs, progress
        Rank the rows of each value of this column on their own, in `jobs` processes. Given a list
        of columns, there is a query for each combination.
        `progress` is called with the number of lists done and the number in all.
    separator
        What stands between the groups of a cell that lists several. A cell may also be a list.
    drop_missing
        Leave out rows with no finite score, instead of refusing them.
    decimal, sheet, encoding
        ``"point"`` or ``"comma"``, the sheet and the encoding, where the table leaves a doubt.
    skip_rows, keep_rows
        Rows to leave out, and rows to take as data whatever they look like: ``"2,7-9"`` or a list,
        numbered as the messages number them.
    exact_case
        Values that differ in letter case are different.
    cross
        Columns to combine, as ``"sex,age"`` or a list, or several such. That adds the column
        ``sex+age``, with values such as ``female+young``, for rules to name.
    tie_break, lottery
        Among equal scores, the higher value in this column comes first, or with ``"age:asc"`` the
        lower; a list gives several. Then comes a draw with the seed `lottery`, and then row order.
        They cost no value and break no rule.
    relax
        If the rules conflict, give the ranking that misses them by the fewest places in all, and
        of those the most valuable. Its status is ``approximate``.

    Returns
    -------
    RankResult
        The ranked table, its evidence and the notes. Rules that conflict are an answer too.

    Raises
    ------
    InputError
        If the table or a rule cannot be read. The message names the row or the rule.
    NotApplicable
        If the rules are outside the assumptions of the `method` that was asked for.

    Examples
    --------
    >>> people = {"name": list("abcd"), "score": [4, 9, 7, 1], "sex": list("fmmf")}
    >>> result = rank(people, "score", top=3, at_least={("sex", "f"): 0.5})
    >>> result.table["name"], result.table["old_rank"], result.solution.status
    (['b', 'a', 'c'], [1, 3, 2], 'optimal')
    """
    request = read_request(
        score,
        at_least=at_least,
        at_most=at_most,
        proportional=proportional,
        slack=slack,
        binomial=binomial,
        alpha=alpha,
        adjust=adjust,
        round=round,
        while_available=while_available,
        bounds=bounds,
        cross=cross,
        top=top,
        per=per,
        ascending=ascending,
        metric=metric,
        method=method,
        tie_break=tie_break,
        lottery=lottery,
        relax=relax,
        separator=separator,
        drop_missing=drop_missing,
        decimal=decimal,
        sheet=sheet,
        encoding=encoding,
        skip_rows=skip_rows,
        keep_rows=keep_rows,
        exact_case=exact_case,
    )
    with naming("jobs"):
        jobs = whole(jobs, least=1)
    with opened(table, request) as source:
        source, problems, notes = pose(source, request)
    notes += [*filed_place_notes(problems), *each_value_notes(problems)]
    lists = []
    for problem, answer in zip(problems, solve_all(problems, time_limit, jobs), strict=True):
        lists.append(RankedList(problem, answer))
        if progress is not None:
            progress(len(lists), len(problems))
    return RankResult(lists, notes + tie_notes(lists, source), source, request)
