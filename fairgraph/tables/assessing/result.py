"""What `assess` returns."""

from dataclasses import dataclass
from typing import Any

from fairgraph.errors import InputError
from fairgraph.model import Violation
from fairgraph.model.numbers import Number
from fairgraph.model.solution import write_number
from fairgraph.tables.assessing.assessed_list import AssessedList
from fairgraph.tables.assessing.text import sentences
from fairgraph.tables.posing.request import Request
from fairgraph.tables.table import Columns

ASSESSMENT_FORMAT = "fairgraph-assessment/1"


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """The verdict on a published ranking.

    Attributes
    ----------
    lists
        An `AssessedList` for each query in order of first appearance, or just one without `per`.
    notes
        What was left out or assumed in reading the table.

    Examples
    --------
    >>> from fairgraph import assess
    >>> verdict = assess({"sex": list("mfmf")}, at_least="sex=f:50%")
    >>> verdict.valid, verdict.violations, verdict.value
    (True, [], None)
    """

    lists: list[AssessedList]
    notes: list[str]
    source: Columns
    request: Request

    def __repr__(self) -> str:
        return f"<Assessment: {'keeps' if self.valid else 'breaks'} the rules>"

    @property
    def only(self) -> AssessedList:
        """The one list of a table that was assessed without `per`."""
        if self.request.per is not None:
            raise InputError("with per, each query has its own verdict: see .lists")
        return self.lists[0]

    @property
    def valid(self) -> bool:
        """Whether every list keeps every rule."""
        return all(assessed.valid for assessed in self.lists)

    @property
    def violations(self) -> list[Violation]:
        """The broken bounds, list by list."""
        return [broken for assessed in self.lists for broken in assessed.violations]

    @property
    def value(self) -> Number | None:
        """What the lists are worth, added up; None without a score."""
        return _total([assessed.value for assessed in self.lists])

    @property
    def optimum(self) -> Number | None:
        """The same for the best lists within the rules; None unless each has one."""
        return _total([assessed.optimum for assessed in self.lists])

    def summary(self) -> str:
        """Which rules are broken, where and by how much, and what is given up, in plain words."""
        return "\n".join(sentences(self.lists))

    def to_dict(self) -> dict[str, Any]:
        """The document that ``fairgraph assess --json`` prints."""
        queries = [assessed.to_dict() for assessed in self.lists]
        document = queries[0]
        if self.request.per is not None:
            broken = [
                b | {"query": query["query"]} for query in queries for b in query["violations"]
            ]
            document = {"valid": self.valid, "violations": broken, "queries": queries}
            if self.request.score is not None:
                document |= write_number("value", self.value)
                document |= write_number("optimum", self.optimum)
        words = {"summary": sentences(self.lists), "notes": list(self.notes)}
        return {"format": ASSESSMENT_FORMAT, **document, **words}


def _total(numbers: list[Number | None]) -> Number | None:
    return None if None in numbers else sum(filter(None, numbers))
