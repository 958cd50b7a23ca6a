"""From a table and its rules to the lists that are to be ranked."""

from dataclasses import dataclass, replace

import numpy as np

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from fairgraph.model.scores import Indices
from fairgraph.tables.cells import cell_text, counted, name_key, some_of
from fairgraph.tables.groups import Grouping, read_groups
from fairgraph.tables.options import option
from fairgraph.tables.problem import Problem
from fairgraph.tables.rules import EACH, Rule
from fairgraph.tables.score_column import ScoreColumn, read_scores
from fairgraph.tables.table import Columns, require_row_count

# The query of the rows whose `per` cell is empty.
NO_QUERY = ""


@dataclass(frozen=True)
class Request:
    """What `rank` was asked for, apart from the table. The fields are its arguments."""

    score: object
    rules: list[Rule]
    top: int | None
    ascending: bool
    metric: str
    method: str
    per: object
    separator: str | None
    drop_missing: bool
    decimal: str | None


def prepare(table: Columns, request: Request) -> tuple[list[Problem], list[str]]:
    """A problem per query, or just one, and notes on how the table was read."""
    require_row_count(len(table))
    table.find(request.score)
    if not len(table):
        raise InputError("the table has no rows")
    scores = read_scores(
        table, request.score, drop_missing=request.drop_missing, decimal=request.decimal
    )
    if request.metric == "bradley-terry":
        _require_positive(table, request, scores)
    rules, groupings, notes = _read_ruled_columns(table, request)
    queries: dict[str | None, Indices] = {None: np.arange(len(table))}
    if request.per is not None:
        queries = _read_queries(table, request.per, notes)

    # Rows with no score stay in the instance, barred from the ranking, so that its items are the
    # data rows. But the other metrics count the items, and greedy takes one kind of bound only.
    holds_places = request.per is None and request.metric == "dcg" and request.method != "greedy"
    problems = []
    for query, rows in queries.items():
        scored = rows[~scores.missing[rows]]
        if not len(scored):
            notes.append(f"Left out the query {query!r}, which has no scores.")
            continue
        is_whole = len(scored) == len(table)
        rows = rows if holds_places else scored
        problems.append(
            Problem(
                query=query,
                rows=rows,
                values=scores.values[rows],
                as_written=scores.as_written,
                unscored=np.flatnonzero(scores.missing[rows]),
                groupings={n: g if is_whole else g.take(scored) for n, g in groupings.items()},
                rules=rules,
                top=request.top,
                ascending=request.ascending,
                metric=request.metric,
            )
        )
    return problems, [
        *_twin_notes(table, request),
        *scores.notes,
        *notes,
        *_length_notes(problems, request),
    ]


def _twin_notes(table: Columns, request: Request) -> list[str]:
    """Say which column was taken where none has the very name, and several nearly do."""
    ruled = [rule.on_columns_of(table).column for rule in request.rules]
    names = [request.score, *ruled, *([] if request.per is None else [request.per])]
    notes = []
    for name in dict.fromkeys(map(str, names)):
        taken = table.header[table.find(name)]
        twins = [t for t in table.header if t != taken and name_key(t) == name_key(name)]
        if twins and taken != name:
            notes.append(f"Took {name!r} for the column {taken!r}, not {some_of(twins)}.")
    return notes


def _require_positive(table: Columns, request: Request, scores: ScoreColumn) -> None:
    if request.ascending:
        raise InputError(
            f"bradley-terry needs positive scores, but {option('ascending', True)} "
            "gives the last row a gain of 0"
        )
    for row in np.flatnonzero((scores.values <= 0) & ~scores.missing)[:1].tolist():
        cell = cell_text(table.cells([row])[0][table.find(request.score)])
        raise InputError(
            f"{table.place(row)}: bradley-terry needs positive scores, not {shown(cell)}"
        )


def _read_ruled_columns(
    table: Columns, request: Request
) -> tuple[tuple[Rule, ...], dict[str, Grouping], list[str]]:
    """The rules in the table's own spelling, the columns that they name, and notes on those."""
    given = [rule.on_columns_of(table) for rule in request.rules]
    indices = [table.find(rule.column) for rule in given]
    on_each = {index for index, rule in zip(indices, given, strict=True) if rule.value == EACH}
    by_index, notes = {}, []
    for index in dict.fromkeys(indices):
        limited = index in on_each and request.per is None
        by_index[index], remarks = read_groups(table, index, request.separator, limited=limited)
        notes += remarks
    groupings = {grouping.column: grouping for grouping in by_index.values()}
    if len(groupings) < len(by_index):
        raise InputError("two columns with rules have names that differ only in spaces")
    rules = []
    for index, rule in zip(indices, given, strict=True):
        grouping = by_index[index]
        value = EACH if rule.value == EACH else grouping.find(rule.value)
        rules.append(replace(rule, column=grouping.column, value=value))
    return tuple(dict.fromkeys(rules)), groupings, notes


def _read_queries(table: Columns, per: object, notes: list[str]) -> dict[str | None, Indices]:
    grouping, remarks = read_groups(table, table.find(per), None)
    queries: dict[str | None, Indices] = dict(grouping.members.items())
    if len(empty := grouping.ungrouped):
        queries[NO_QUERY] = empty
        remarks[0] = (
            f"{grouping.column} is empty in {counted(len(empty), 'row')}, ranked as one more query."
        )
    notes += remarks
    return queries


def _length_notes(problems: list[Problem], request: Request) -> list[str]:
    notes = []
    if short := [problem for problem in problems if problem.size < (request.top or 0)]:
        rows = counted(short[0].size, "row")
        if request.per is not None:
            rows = f"rows of {len(short):,} of the queries"
        notes.append(
            f"{option('top', request.top)} is more than the {rows}, so all of them are ranked."
        )
    shortest = min(problem.positions for problem in problems)
    for rule in problems[0].rules:
        if rule.k is not None and rule.k > shortest:
            notes.append(
                f"A ranking of {counted(shortest, 'row')} has no top {rule.k}, "
                f"so the rule '{rule}' applies to the whole of it."
            )
    return notes
