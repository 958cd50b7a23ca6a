"""The one way in, for `rank` and `assess`: open a table, then `pose` a problem for each list.

Each step adds to `notes` what it assumed.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fairgraph.model.scores import Indices
from fairgraph.solvers.refine.ties import lottery_order
from fairgraph.tables.cells import tidy
from fairgraph.tables.columns.added import Widened, crossed_column
from fairgraph.tables.columns.groups import Grouping, crossed, read_groups
from fairgraph.tables.columns.scores import ScoreColumn
from fairgraph.tables.posing.data_rows import scored_rows
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.request import Request
from fairgraph.tables.posing.rule_notes import rule_notes
from fairgraph.tables.posing.ruled_groups import FindValue, ruled_groups
from fairgraph.tables.posing.rules import Rule
from fairgraph.tables.table import Columns, Table, skipped_rows
from fairgraph.wording import plural

# The query of the rows whose `per` cell is empty.
NO_QUERY = ""


class PosedTable(NamedTuple):
    """The data rows with any added columns, a problem for each query, and the notes."""

    source: Columns
    problems: list[ListProblem]
    notes: list[str]


def pose(source: Columns, request: Request, find: FindValue = Grouping.find) -> PosedTable:
    """All that lies between an opened table and the solver."""
    notes = list(request.notes)
    if isinstance(source, Table):
        notes += source.notes
    source, scores = scored_rows(source, request, notes)
    source, tie_levels = _with_added_columns(source, request, notes)
    rules, groupings = ruled_groups(source, request, notes, find)
    queries = _queries(source, request, notes)
    problems = _problems(queries, scores, rules, groupings, tie_levels, request, notes)
    notes += rule_notes(problems, request)
    return PosedTable(source, problems, list(dict.fromkeys(notes)))


def _with_added_columns(
    table: Columns, request: Request, notes: list[str]
) -> tuple[Columns, dict[str, Indices]]:
    """The table with the columns of `cross` and a lottery's draw; and what decides ties.

    That is each row's level, the least first, under words such as "the higher age".
    """
    added, hidden = {}, []
    for names in request.cross:
        title, cells = crossed_column(table, names, request, notes)
        added[title] = cells
        if any(table.find(name) in table.hidden for name in names):
            hidden.append(title)

    tie_levels = {}
    for column in request.tie_break:
        order = column.read(table, request, notes)
        name = tidy(table.header[table.find(column.name)])
        tie_levels[f"the {'lower' if column.ascending else 'higher'} {name}"] = order.levels
        if empty := int((order.is_empty & ~skipped_rows(table, request)).sum()):
            notes.append(
                f"{name} is empty in {plural(empty, 'row')}; in a tie, an empty cell comes last."
            )
    if (seed := request.lottery) is not None:
        title = f"draw (seed {seed})"
        while table.matches(title):  # from an earlier run, on rows in another order
            title = f"new {title}"
        draw = np.argsort(lottery_order(str(seed), range(1, len(table) + 1))) + 1
        added[title] = draw
        tie_levels[f"the lottery with seed {seed}"] = draw

    if added:
        table = Widened(table, added, hidden)
    return table, tie_levels


def _queries(table: Columns, request: Request, notes: list[str]) -> dict[str | None, Indices]:
    """The rows of each query. Without `per` there is one, which has no name."""
    if request.per is None:
        return {None: np.arange(len(table))}
    # In pandas, one column may have a tuple for its name.
    names = [request.per] if table.matches(request.per) else request.per_columns
    groupings = []
    for index in dict.fromkeys(map(table.find, names)):
        grouping = read_groups(table, index, request, notes, may_list=False)
        groupings.append(grouping)
        if empty := len(grouping.ungrouped):
            rows = plural(empty, "row")
            notes.append(f"{grouping.column} is empty in {rows}, ranked as one more query.")
    grouping = groupings[0] if len(groupings) == 1 else crossed(groupings, empty="(empty)")
    queries: dict[str | None, Indices] = dict(grouping.members.items())
    if len(grouping.ungrouped):
        queries[NO_QUERY] = grouping.ungrouped
    return queries


def _problems(
    queries: dict[str | None, Indices],
    scores: ScoreColumn,
    rules: tuple[Rule, ...],
    groupings: dict[str, Grouping],
    tie_levels: Mapping[str, Indices],
    request: Request,
    notes: list[str],
) -> list[ListProblem]:
    """A problem for each query that has a score."""
    # Rows with no score stay in the instance, barred from the ranking, so that its items are the
    # data rows. But the other metrics count the items, greedy takes one kind of bound only,
    # and to `relax` the bar would be one more bound that may be broken.
    holds_places = (
        request.per is None
        and request.metric == "dcg"
        and request.method != "greedy"
        and not request.relax
    )
    problems = []
    for query, rows in queries.items():
        scored = rows[~scores.missing[rows]]
        if not len(scored):
            notes.append(f"Left out the query {query!r}, which has no scores.")
            continue
        own = groupings
        if len(scored) < len(scores.values):
            own = {name: grouping.take(scored) for name, grouping in groupings.items()}
        rows = rows if holds_places else scored
        levels = {name: by_row[rows] for name, by_row in tie_levels.items()}
        problems.append(ListProblem(query, rows, scores.take(rows), own, rules, request, levels))
    return problems
