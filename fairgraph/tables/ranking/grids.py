"""Ranked lists in small grids, for the terminal and the report alike."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from fairgraph.tables.cells import percent
from fairgraph.tables.ranking.ranked_list import GroupCount, RankedList
from fairgraph.tables.ranking.text import MAX_GROUPS_SHOWN, query_name, status_word


class Grid(NamedTuple):
    """A small table of text."""

    header: list[str]
    rows: list[list[str]]


def shown_groups(ranked: RankedList) -> list[GroupCount]:
    """Every group or, of a column with very many, those that matter most to the ranking."""
    named = {(rule.column, rule.value) for rule in ranked.problem.rules}

    def weight(group: GroupCount) -> tuple[bool, int, int]:
        is_special = group.value is None or (group.column, group.value) in named
        return is_special, max(group.before, group.after or 0), group.rows

    shown = []
    for column in ranked.problem.groupings:
        groups = [group for group in ranked.groups if group.column == column]
        kept = set(sorted(groups, key=weight, reverse=True)[:MAX_GROUPS_SHOWN])
        shown += [group for group in groups if group in kept]
    return shown


def shares_grid(ranked: RankedList) -> Grid:
    """Each group's share of all the rows, and of the ranking before and after."""
    top, groups = ranked.problem.positions, shown_groups(ranked)
    header = ["group", "all rows", f"top {top} before", f"top {top} after"]
    rows = [
        [
            group.name,
            percent(Fraction(group.rows, ranked.problem.size)),
            *(percent(Fraction(count or 0, top)) for count in (group.before, group.after)),
        ]
        for group in groups
    ]
    if hidden := len(ranked.groups) - len(groups):
        rows.append([f"and {hidden:,} more", "", "", ""])
    width = 3 if ranked.after is None else 4
    return Grid(header[:width], [row[:width] for row in rows])


def measure_grids(ranked: RankedList, measures: dict[str, Any] | None = None) -> list[Grid]:
    """The measures, by default before and after: the whole ranking's, then each group's."""
    sides = {side: values for side, values in (measures or ranked.measures).items() if values}
    overall = [
        ["NDCG", *(_figure(side["ndcg"]) for side in sides.values())],
        ["broken bounds", *(f"{side['broken_bounds']:,}" for side in sides.values())],
    ]
    for column in ranked.problem.groupings:
        overall.append([f"NDKL of {column}", *(_figure(s["ndkl"][column]) for s in sides.values())])
    columns = [(title, side) for title in ("exposure", "skew", "rND") for side in sides]
    by_group = [
        [group.name, *(_figure(sides[side][title.lower()][group.name]) for title, side in columns)]
        for group in shown_groups(ranked)
        if group.value is not None
    ]
    grids = [Grid(["measure", *sides], overall), Grid(["group", *map(" ".join, columns)], by_group)]
    return [grid for grid in grids if grid.rows]


def of_query(grid: Grid, ranked: RankedList) -> Grid:
    """A grid with the list's query in a first column, if it has one."""
    if ranked.query is None:
        return grid
    return Grid(["query", *grid.header], [[query_name(ranked), *row] for row in grid.rows])


def _figure(number: float | None) -> str:
    return "-" if number is None else f"{number:.4f}"


def queries_grid(lists: list[RankedList]) -> Grid:
    """A line for each query."""
    rows = []
    for ranked in lists:
        kept, status = ranked.value_kept, status_word(ranked)
        outcome = "already fair" if status == "optimal" and ranked.already_fair else status
        size = f"{ranked.problem.size:,}"
        rows.append([query_name(ranked), size, "-" if kept is None else percent(kept), outcome])
    return Grid(["query", "rows", "value kept", "outcome"], rows)


def terminal_grids(lists: list[RankedList], *, with_measures: bool) -> Iterator[Grid]:
    """All the grids for a terminal."""
    has_queries = lists[0].query is not None
    if not has_queries and lists[0].groups:
        yield shares_grid(lists[0])
    if with_measures:
        for ranked in lists:
            for grid in measure_grids(ranked):
                yield of_query(grid, ranked)
    if has_queries:
        yield queries_grid(lists)
