"""Which rows a published table lists, and in what order: by a column of ranks, or as they stand."""

from typing import TypeAlias

import numpy as np

from fairgraph.errors import InputError
from fairgraph.model.scores import Indices
from fairgraph.tables.cells import tidy
from fairgraph.tables.columns.orders import Order, SortColumn
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.pipeline import PosedTable
from fairgraph.tables.posing.request import Request
from fairgraph.tables.table import Columns, skipped_rows
from fairgraph.wording import plural

# For each query: its problem at the length of its list, and the listed items from the top down.
Lists: TypeAlias = list[tuple[ListProblem, Indices]]

NAMES_OF_RANKS = "new_rank", "rank", "ranking", "place", "position"


def published_lists(posed: PosedTable, by: SortColumn | None, request: Request) -> Lists:
    """Each query's list as it was published. What was assumed is added to the table's notes."""
    source, problems, notes = posed
    if sum(problem.size for problem in problems) < (~skipped_rows(source, request)).sum():
        notes.append(
            "Any listed row with no score was taken out of the list, which can change the "
            f"verdict. Without {option('score')}, the list is judged whole."
        )
    if by is None:
        notes += _unused_ranks(source, problems, request)
        lists = [(problem, problem.scored[: request.top]) for problem in problems]
    else:
        lists = _by_column(posed, by, request)
    return [(problem.with_top(len(listed)), listed) for problem, listed in lists]


def _by_column(posed: PosedTable, by: SortColumn, request: Request) -> Lists:
    source, problems, notes = posed
    order = by.read(source, request, notes, holds_places=True)
    name = tidy(source.header[source.find(by.name)])
    lists, empty = [], 0
    for problem in problems:
        items = _in_order(problem.scored, order, problem.rows)
        empty += problem.size - len(items)
        if len(items):
            lists.append((problem, items[: request.top]))
    if not lists:
        raise InputError(f"column {name!r} gives no row a place")
    if empty:
        notes.append(f"{name} is empty in {plural(empty, 'row')}: candidates, but not listed.")
    if unlisted := len(problems) - len(lists):
        notes.append(f"Left out {plural(unlisted, 'query', 'queries')} with no row listed.")
    published = [problem.rows[items] for problem, items in lists]
    notes += _order_notes(published, order, name, source, counts_up=by.ascending)
    return lists


def _unused_ranks(source: Columns, problems: list[ListProblem], request: Request) -> list[str]:
    """A note if row order is taken for the ranking, though a column of ranks says otherwise."""
    name = next(filter(source.matches, NAMES_OF_RANKS), None)
    if name is None:
        return []
    try:
        order = SortColumn(name, ascending=True).read(source, request, [])
    except InputError:
        return []
    is_rising = all((np.diff(order.levels[p.rows[p.scored]]) >= 0).all() for p in problems)
    if is_rising or order.numbers is None:  # a place may also be a town
        return []
    title = tidy(source.header[source.find(name)])
    return [
        f"Took row order for the ranking, though the column {title!r} has another "
        f"order; to judge that one, give {option('order', title)}."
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
        if order.numbers is None or not counts_up:
            continue
        ranks = order.numbers[rows]
        if all(rank == int(rank) for rank in ranks.tolist()):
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
