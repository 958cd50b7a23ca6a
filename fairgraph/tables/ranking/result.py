"""What `rank` returns."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count
from typing import Any, cast

import numpy as np

from fairgraph.errors import InputError
from fairgraph.files import FilePath
from fairgraph.model import Instance, Solution
from fairgraph.model.solution import Status
from fairgraph.tables.cells import name_key
from fairgraph.tables.io.writing import Arrangement, write_table
from fairgraph.tables.posing.request import Request
from fairgraph.tables.ranking.ranked_list import RankedList
from fairgraph.tables.ranking.text import sentences
from fairgraph.tables.table import Columns, Table

QUERIES_FORMAT = "fairgraph-queries/1"
_WORST_FIRST: tuple[Status, ...] = ("infeasible", "unknown", "approximate", "optimal")


@dataclass(frozen=True, eq=False, repr=False)
class RankResult:
    """A ranked table with its evidence.

    Attributes
    ----------
    lists
        A `RankedList` for each query in order of first appearance, or just one without `per`.
    notes
        What was left out or assumed in reading the table.

    Examples
    --------
    >>> from fairgraph import rank
    >>> people = {"score": [4, 9, 7, 1], "sex": list("fmmf")}
    >>> result = rank(people, "score", top=2, at_least="sex=f:50%")
    >>> result.status, result.table["score"]
    ('optimal', [9, 4])
    """

    lists: list[RankedList]
    notes: list[str]
    source: Columns
    request: Request

    def __repr__(self) -> str:
        return f"<RankResult: {self.status}, {len(self.listing.rows):,} rows ranked>"

    @property
    def status(self) -> Status:
        """The solution's status. Of several queries', the worst."""
        return min((ranked.solution.status for ranked in self.lists), key=_WORST_FIRST.index)

    @property
    def only(self) -> RankedList:
        """The one list of a table that was ranked without `per`."""
        if self.request.per is not None:
            raise InputError("with per, each query has its own answer: see .solutions and .lists")
        return self.lists[0]

    @property
    def solution(self) -> Solution:
        """The solution. Its ranking holds the table's rows, counted from 0."""
        return self.only.solution

    @property
    def solutions(self) -> dict[str | None, Solution]:
        """The solution of each query."""
        return {ranked.query: ranked.solution for ranked in self.lists}

    @property
    def instance(self) -> Instance:
        """The instance that was solved."""
        return self.only.instance

    @cached_property
    def table(self) -> Any:
        """The ranked rows as the kind of table that was given, or None if there is no ranking.

        The new rank and the rank by score alone come first, as ``rank`` and ``old_rank``.
        """
        source, rows, leading = self.listing
        ranks = {name: cells.tolist() for name, cells in leading.items()}
        return source.arranged(rows.tolist(), ranks) if len(rows) else None

    @cached_property
    def listing(self) -> Arrangement:
        """The ranked rows of every list, for the writer."""
        lists = [(each.problem, each.after) for each in self.lists if each.after is not None]
        columns: Any = np.empty((3, sum(len(items) for _, items in lists)), np.int32)
        rows, new, old = columns
        stop = 0
        for problem, items in lists:
            part = slice(stop, stop + len(items))
            stop = part.stop
            rows[part] = problem.rows[items]
            new[part] = np.arange(1, len(items) + 1)
            old[part] = problem.plain_ranks[items]
        leading = {self._unused("rank", "new_rank"): new, self._unused("old_rank"): old}
        return Arrangement(self.source, rows, leading)

    def as_table(self) -> Table:
        """The ranked rows as a plain `Table`, whatever kind was given."""
        if isinstance(self.source, Table) and self.table is not None:
            return cast(Table, self.table)
        header, *rows = map(list, self.listing.lines())
        return Table(header, rows, range(2, len(rows) + 2))

    def save(self, path: FilePath) -> list[str]:
        """Write the ranked rows as CSV, TSV or xlsx. Returns notes on any cell that was guarded."""
        if not len(self.listing.rows):
            raise InputError(f"{path}: there is no ranking to write; the status is {self.status}")
        return write_table(path, self.listing)

    def summary(self) -> str:
        """The rules, what they cost and how far the answer is proved, in plain words."""
        return "\n".join(sentences(self.lists))

    def to_dict(self) -> dict[str, Any]:
        """The document that ``fairgraph rank --json`` prints."""
        words: dict[str, Any] = {
            "summary": sentences(self.lists),
            "notes": list(self.notes),
        } | self._tie_rules()
        if self.request.per is None:
            return self.only.to_dict() | words
        queries = [ranked.to_dict() for ranked in self.lists]
        return {"format": QUERIES_FORMAT, "status": self.status, "queries": queries, **words}

    def _tie_rules(self) -> dict[str, Any]:
        request = self.request
        columns = [f"{c.name}:{'asc' if c.ascending else 'desc'}" for c in request.tie_break]
        return {"tie_break": columns, "lottery": request.lottery} if request.breaks_ties else {}

    def _unused(self, *names: str) -> str:
        """The first of some names that the table does not have; failing that, a numbered one."""
        numbered = (f"{names[-1]}_{number}" for number in count(2))
        taken = set(map(name_key, self.source.full_header))
        return next(name for name in chain(names, numbered) if name_key(name) not in taken)
