"""The stages between a table and the lists to be ranked. Each adds to `notes` what it assumed."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from textwrap import shorten

import numpy as np

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown
from fairgraph.model.scores import Indices
from fairgraph.solvers.refine.ties import lottery_order
from fairgraph.tables.cells import cell_text, name_key, some_of, tidy
from fairgraph.tables.columns.added import Widened, crossed_column
from fairgraph.tables.columns.groups import Grouping, crossed, read_groups
from fairgraph.tables.columns.numerals import AmbiguousMark
from fairgraph.tables.columns.scores import ScoreColumn, read_scores, require_scores
from fairgraph.tables.columns.summary_rows import summary_rows
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.request import Request
from fairgraph.tables.posing.rules import EACH, Rule, amount_notes
from fairgraph.tables.table import Columns, Reading, Sheet, pick, require_row_count, skipped_rows
from fairgraph.wording import plural

# The query of the rows whose `per` cell is empty.
NO_QUERY = ""


def scored_rows(table: Columns, request: Request, notes: list[str]) -> tuple[Columns, ScoreColumn]:
    """The table less a file's summary rows, and its scores. With no score, they fall by row."""
    require_row_count(len(table))
    index = None if request.score is None else table.find(request.score)
    if not len(table):
        raise InputError("the table has no rows")
    if not isinstance(table, Sheet):
        request.require_rows(int(table.numbers[0]), int(table.numbers[-1]))
    if spans := request.skip_rows.spans:
        named = (f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans)
        rows = "rows" if spans[1:] or spans[0][1:] else "row"
        notes.append(f"Skipped {rows} {shorten(', '.join(named), 200)}, as asked.")
    for name in dict.fromkeys(filter(table.matches, request.expect)):
        taken = table.header[table.find(name)]
        twins = [t for t in table.header if t != taken and name_key(t) == name_key(name)]
        if twins and taken != name:
            notes.append(f"Took {name!r} for the column {taken!r}, not {some_of(twins)}.")
    if index is None:
        table = data_rows(table, request, notes) if isinstance(table, Sheet) else table
        return table, ScoreColumn(np.arange(len(table), 0, -1), skipped_rows(table, request), False)
    with naming(f"column {tidy(table.header[index])!r}"):
        if isinstance(table, Sheet):
            table, scores = _without_summaries(table, index, request, notes)
        else:
            scores = read_scores(table, index, request, notes)
        require_scores(table, scores, request, notes)
    if request.metric == "bradley-terry":
        _require_positive(table, request, scores)
    return table, scores


def _without_summaries(
    sheet: Sheet, index: int, reading: Reading, notes: list[str]
) -> tuple[Sheet, ScoreColumn]:
    try:
        scores = read_scores(sheet, index, reading, notes)
    except AmbiguousMark as doubt:
        # A total of 1.234 under whole numbers leaves no doubt, since only one reading adds up.
        for mark in ".,":
            with suppress(InputError):
                remarks: list[str] = []
                rest, scores = _without_summaries(
                    sheet, index, replace(reading, decimal=mark), remarks
                )
                if not np.isin(pick(sheet.numbers, doubt.rows), rest.numbers).any():
                    notes += remarks
                    return rest, scores
        raise
    if not (summaries := summary_rows(sheet, scores, reading, notes)):
        return sheet, scores
    return sheet.without(summaries), scores.take(np.delete(np.arange(len(sheet)), summaries))


def data_rows(sheet: Sheet, reading: Reading, notes: list[str]) -> Sheet:
    """A sheet less its summary rows, as the score shows them or else any column of numbers."""
    remarks: list[str] = []
    for index in range(len(sheet.header)) if reading.score is None else [sheet.find(reading.score)]:
        with suppress(InputError):
            sheet, _ = _without_summaries(
                sheet, index, replace(reading, drop_missing=True), remarks
            )
    notes += [note for note in dict.fromkeys(remarks) if not note.startswith("Took the mark")]
    return sheet


def _require_positive(table: Columns, request: Request, scores: ScoreColumn) -> None:
    if request.ascending:
        raise InputError(
            f"bradley-terry needs positive scores, but {option('ascending', True)} "
            "gives the last row a gain of 0"
        )
    for row in np.flatnonzero((scores.values <= 0) & ~scores.missing)[:1].tolist():
        cell = cell_text(table.column(table.find(request.score))[row])
        raise InputError(
            f"{table.place(row)}: bradley-terry needs positive scores, not {shown(cell)}"
        )


def with_added_columns(
    table: Columns, request: Request, notes: list[str]
) -> tuple[Columns, dict[str, Indices]]:
    """The table with the columns of `cross` and a lottery's draw; and what decides ties.

    That is each row's level, the least first, under words such as "the higher age".
    """
    added, hidden = {}, []
    for names in request.cross:
        title, added[title] = crossed_column(table, names, request, notes)
        hidden += [title for name in names if table.find(name) in table.hidden]
    tie_levels = {}
    for column in request.tie_break:
        order, name = (
            column.read(table, request, notes),
            tidy(table.header[table.find(column.name)]),
        )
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
        tie_levels[f"the lottery with seed {seed}"] = added[title] = draw
    return Widened(table, added, hidden) if added else table, tie_levels


def ruled_groups(
    table: Columns,
    request: Request,
    notes: list[str],
    find: Callable[..., str],
) -> tuple[tuple[Rule, ...], dict[str, Grouping]]:
    """The rules in the table's own spelling, and the columns that they name."""
    given = [rule.on_columns_of(table) for rule in request.rules]
    indices = [table.find(rule.column) for rule in given]
    on_each = {index for index, rule in zip(indices, given, strict=True) if rule.value == EACH}
    by_index = {}
    for index in dict.fromkeys(indices):
        limited, first = index in on_each and request.per is None, len(notes)
        by_index[index] = grouping = read_groups(table, index, request, notes, limited=limited)
        if empty := len(grouping.ungrouped):
            rows = plural(empty, "row")
            notes.insert(first, f"{grouping.column} is empty in {rows}, counted in no group.")
    groupings = {grouping.column: grouping for grouping in by_index.values()}
    if len(groupings) < len(by_index):
        raise InputError("two columns with rules have names that differ only in spaces")
    rules = []
    for index, rule in zip(indices, given, strict=True):
        grouping = by_index[index]
        value = (
            EACH
            if rule.value == EACH
            else find(grouping, rule.value, exact_case=request.exact_case)
        )
        rules.append(replace(rule, column=grouping.column, value=value))
    return tuple(dict.fromkeys(rules)), groupings


def queries_of(table: Columns, request: Request, notes: list[str]) -> dict[str | None, Indices]:
    """The rows of each query. Without `per` there is one, which has no name."""
    if request.per is None:
        return {None: np.arange(len(table))}
    # In pandas, one column may have a tuple for its name.
    names = [request.per] if table.matches(request.per) else request.per_columns
    groupings = []
    for index in dict.fromkeys(map(table.find, names)):
        groupings.append(grouping := read_groups(table, index, request, notes, may_list=False))
        if empty := len(grouping.ungrouped):
            rows = plural(empty, "row")
            notes.append(f"{grouping.column} is empty in {rows}, ranked as one more query.")
    if groupings[1:]:
        grouping, empty = crossed(groupings, empty="(empty)"), 0
    queries: dict[str | None, Indices] = dict(grouping.members.items())
    return queries | ({NO_QUERY: grouping.ungrouped} if empty else {})


def problems_of(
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
    holds_places = request.per is None and request.metric == "dcg" and request.method != "greedy"
    holds_places &= not request.relax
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
    longest = max(problem.positions for problem in problems)
    notes += _length_notes(problems, request)
    notes += dict.fromkeys(amount_notes(request.rules, request.slack, longest))
    return problems


def _length_notes(problems: list[ListProblem], request: Request) -> list[str]:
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
