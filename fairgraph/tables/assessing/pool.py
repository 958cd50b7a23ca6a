"""Finding a published list's rows in the pool of all the candidates: by their traits, or by ids."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from fairgraph.model.scores import Indices
from fairgraph.tables.assessing.published_order import NAMES_OF_RANKS, Lists
from fairgraph.tables.cells import cell_text, fold, name_key, tidy
from fairgraph.tables.columns.groups import read_groups
from fairgraph.tables.columns.orders import SortColumn
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.pipeline import PosedTable
from fairgraph.tables.posing.request import Request
from fairgraph.tables.table import Columns


def matched_by_traits(posed: PosedTable, lists: Lists, pool: PosedTable) -> Lists:
    """The same lists as rankings of a pool's rows. Rows alike in score and groups are as one."""
    matched = []
    for problem, listed, whole in _with_pool_query(lists, pool):
        waiting = defaultdict(list)
        for item, traits in reversed(list(_traits(whole, whole.scored))):
            waiting[traits].append(item)
        items = []
        for item, traits in _traits(problem, listed):
            if not waiting[traits]:
                place = posed.source.place(int(problem.rows[item]))
                raise InputError(f"the pool has no row left with the score and groups of {place}")
            items.append(waiting[traits].pop())
        matched.append((whole.with_top(len(items)), np.array(items)))
    return matched


def matched_by_id(
    posed: PosedTable, lists: Lists, pool: PosedTable, column: object, request: Request
) -> Lists:
    """The same lists as rankings of a pool's rows, which give the scores and the groups."""
    source = posed.source
    own_cells = source.column(source.find(column))
    own_ids, pool_ids = _ids(source, pool.source, column, request)
    matched, row_pairs = [], []
    for problem, listed, whole in _with_pool_query(lists, pool):
        items_with = defaultdict(list)
        for item in whole.scored.tolist():
            items_with[pool_ids[whole.rows[item]]].append(item)
        row_of: dict[int, int] = {}
        for row in problem.rows[listed].tolist():
            if not own_ids[row]:
                raise InputError(f"{source.place(row)} has no {column}")
            found = items_with[own_ids[row]]
            named = f"{source.place(row)}: {column} {shown(cell_text(own_cells[row]))}"
            if not found:
                raise InputError(f"{named} is not among the pool's candidates")
            if len(found) > 1:
                raise InputError(f"{named} is in {len(found)} rows of the pool")
            if found[0] in row_of:
                raise InputError(f"{named} is listed in {source.place(row_of[found[0]])} too")
            row_of[found[0]] = row
        matched.append((whole.with_top(len(row_of)), np.array(list(row_of))))
        row_pairs += [(row, int(whole.rows[item])) for item, row in row_of.items()]
    _require_same_groups(source, pool.source, row_pairs, request)
    return matched


def guess_id_column(
    posed: PosedTable, pool: PosedTable, request: Request, by: SortColumn | None
) -> str | None:
    """A column of both tables that tells the pool's rows apart and has the list's values.

    Of several, it is the one that finds most of the list. The guess gets a note.
    """
    others = [*request.header_names, *NAMES_OF_RANKS, "old_rank", by.name if by else ""]
    not_ids = set(map(name_key, others))
    counting = [str(number) for number in range(1, len(posed.source) + 1)]
    found_by = {}
    for name in map(tidy, posed.source.header):
        is_shared = len(posed.source.matches(name)) == len(pool.source.matches(name)) == 1
        if name_key(name) in not_ids or not is_shared:
            continue
        own_ids, pool_ids = _ids(posed.source, pool.source, name, request)
        is_unique = all(
            len({pool_ids[row] for row in p.rows}) == len(p.rows) for p in pool.problems
        )
        found = sum(map(set(pool_ids).__contains__, own_ids))
        if is_unique and 2 * found > len(own_ids) and own_ids != counting:
            found_by[name] = found
    if not found_by:
        return None
    best = max(found_by, key=found_by.__getitem__)
    posed.notes.append(
        f"Found the listed rows in the pool by the column {best!r}, and took their scores and "
        f"groups from there; {option('id')} chooses another column."
    )
    return best


def _ids(
    source: Columns, pool: Columns, column: object, request: Request
) -> tuple[list[str], list[str]]:
    """The ids of the list's rows and of the pool's. Letter case counts if it tells two apart."""
    own = list(map(cell_text, source.column(source.find(column))))
    theirs = list(map(cell_text, pool.column(pool.find(column))))
    exact = {fold(text, exact_case=True) for text in theirs}
    exact_case = request.exact_case or len(set(map(str.casefold, exact))) < len(exact)

    def keys(texts: list[str]) -> list[str]:
        return [fold(text.removeprefix("'"), exact_case=exact_case) for text in texts]

    return keys(own), keys(theirs)


def _require_same_groups(
    source: Columns, pool: Columns, row_pairs: list[tuple[int, int]], request: Request
) -> None:
    """Where the list states a row's group, the pool must agree, or the verdict is in doubt."""
    for name in dict.fromkeys(request.group_columns):
        if not (source.matches(name) and pool.matches(name)):
            continue
        own = read_groups(source, source.find(name), request, [])
        theirs = read_groups(pool, pool.find(name), request, [])
        for row, pool_row in row_pairs:
            stated = own.values_of[own.codes[row]]
            known = theirs.values_of[theirs.codes[pool_row]]
            if stated and set(map(fold, stated)) != set(map(fold, known)):
                raise InputError(
                    f"{source.place(row)} has {own.name(';'.join(stated))}, but the pool's "
                    f"{pool.place(pool_row)} with the same id has {';'.join(known) or 'none'}"
                )


def _with_pool_query(
    lists: Lists, pool: PosedTable
) -> Iterator[tuple[ListProblem, Indices, ListProblem]]:
    """Each list, with the problem of its query in the pool."""
    queries = {_key(whole.query): whole for whole in pool.problems}
    queries |= {whole.query: whole for whole in pool.problems}
    for problem, listed in lists:
        whole = queries.get(problem.query) or queries.get(_key(problem.query))
        if whole is None:
            raise InputError(f"the pool has no query {problem.query!r}")
        yield problem, listed, whole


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
