"""An answer with its evidence, and its JSON form, ``fairgraph-solution/1``."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any, Literal, TypeAlias, get_args

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, read_json, write_json
from fairgraph.model.display import answer_html
from fairgraph.model.documents import read_object, require_format
from fairgraph.model.numbers import (
    Number,
    exact,
    listed,
    nearest_float,
    readable,
    shown,
    to_json,
    whole,
)
from fairgraph.model.properties import SIDES, Bound, Violation

FORMAT = "fairgraph-solution/1"

Status: TypeAlias = Literal["optimal", "infeasible", "approximate", "unknown"]


@dataclass(frozen=True)
class Solution:
    """What a method found.

    Attributes
    ----------
    status
        ``optimal``, ``infeasible``, ``approximate`` or ``unknown``.
    method, reason
        The method that answered, and why it was the one used.
    exact
        False if the status rests on an engine that works in doubles.
    ranking, value
        Item indices from the top down, and their exact value; None if there is no ranking.
        The value is a float only when it was read from a file that gave it rounded.
    certificate
        The dual variables that prove the status, as JSON; see `fairgraph.certificates`.
    conflict, conflict_minimal
        If infeasible: bounds that cannot hold together, and whether each is known to be needed.
    bound, violations
        If approximate: an upper bound on the optimum, and the bounds that this one breaks.
    message
        The conflict in words, or why the answer is no better than it is.
    details
        Further JSON members, such as ``abundant``. Unknown members of a file are kept here.

    Examples
    --------
    >>> solution = Solution.from_dict({"status": "optimal", "ranking": [2, 0], "value": "41/3"})
    >>> solution.headline()
    'Optimal, value 13.66666666667.'
    """

    status: Status
    method: str = "unstated"
    exact: bool = False
    ranking: list[int] | None = None
    value: Number | float | None = None
    certificate: Mapping[str, Any] | None = field(default=None, repr=False)
    conflict: list[Bound] | None = None
    conflict_minimal: bool | None = None
    bound: Number | float | None = None
    violations: list[Violation] | None = None
    reason: str | None = None
    message: str | None = None
    details: Mapping[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """Write the solution format."""
        optional = {
            "conflict": _write_bounds(self.conflict),
            "conflict_minimal": self.conflict_minimal,
            "violations": _write_bounds(self.violations),
            "reason": self.reason,
            "message": self.message,
        }
        return {
            "format": FORMAT,
            "status": self.status,
            "method": self.method,
            "exact": self.exact,
            "ranking": None if self.ranking is None else list(self.ranking),
            **write_number("value", self.value),
            **({} if self.bound is None else write_number("bound", self.bound, upwards=True)),
            **{key: member for key, member in optional.items() if member is not None},
            **self.details,
            "certificate": _plain(self.certificate),
        }

    @classmethod
    def from_dict(cls, document: object) -> "Solution":
        """Read the solution format. Whether what it says is true is for `check` to find."""
        require_format(document, FORMAT)
        rest = dict(read_object(document))
        rest.pop("format", None)
        if "status" not in rest and "ranking" not in rest:
            raise InputError("a solution needs a 'status' or a 'ranking'")
        status = rest.pop("status", "unknown")
        if status not in get_args(Status):
            raise InputError(f"status: {shown(status)} is not one of {', '.join(get_args(Status))}")
        return cls(
            status=status,
            method=_take(rest, "method", str) or "unstated",
            exact=_take(rest, "exact", bool) or False,
            ranking=_take_ranking(rest),
            value=_take_value(rest),
            certificate=_plain(rest.pop("certificate", None)),
            conflict=_take_bounds(rest, "conflict", Bound),
            conflict_minimal=_take(rest, "conflict_minimal", bool),
            bound=_take_number(rest, "bound"),
            violations=_take_bounds(rest, "violations", Violation),
            reason=_take(rest, "reason", str),
            message=_take(rest, "message", str),
            details=_plain(rest),
        )

    def save(self, path: FilePath) -> None:
        """Write the solution to a JSON file that `load_solution` reads."""
        write_json(path, self.to_dict())

    def headline(self) -> str:
        """The status, with the value or the conflict, as a sentence."""
        value = "" if self.value is None else f", value {readable(self.value)}"
        return f"{self.status.capitalize()}{value}{f': {self.message}' if self.message else ''}."

    def evidence(self, bounds: str = "bounds") -> str:
        """What the solution claims, and how far that is proved.

        Parameters
        ----------
        bounds
            What the reader calls the bounds, such as ``"rules"``.

        Returns
        -------
        str
            One or two sentences.

        Examples
        --------
        >>> Solution("infeasible", "dp", exact=True).evidence("rules")
        'No ranking keeps the rules. The method dp shows it in exact arithmetic.'
        """
        if self.status == "optimal":
            claim = f"This is the optimum: no ranking within the {bounds} is worth more."
        elif self.status == "infeasible":
            claim = f"No ranking keeps the {bounds}."
        elif self.bound is None:
            return "Nothing is proved either way."
        else:
            limit = f"no ranking within the {bounds} is worth over {readable_bound(self.bound)}"
            if self.violations:
                claim = f"This ranking breaks some of the {bounds}; {limit}."
            else:
                claim = f"This may not be the optimum; {limit}."
            if self.certificate is None:
                return claim
            return f"{claim} A certificate proves that bound."
        return f"{claim} {self.basis()}"

    def basis(self) -> str:
        """What the status ``optimal`` or ``infeasible`` rests on.

        Returns
        -------
        str
            One sentence.

        Examples
        --------
        >>> Solution("infeasible", "dp", exact=True).basis()
        'The method dp shows it in exact arithmetic.'
        """
        if self.certificate is not None:
            return "A certificate proves it."
        if self.exact:
            return f"The method {self.method} shows it in exact arithmetic."
        return "HiGHS shows it in floating point, with no exact proof."

    def _repr_html_(self) -> str:
        text = self.headline(), f"{self.evidence()} Method: {self.method}."
        return answer_html(text, self.ranking or [], conflict=self.conflict, broken=self.violations)


def load_solution(path: FilePath) -> Solution:
    """Read a solution from a JSON file.

    Parameters
    ----------
    path
        A file in the solution format, or a bare list of items: a ranking with no claim made.

    Returns
    -------
    Solution
        What the file says. Whether that is true is for `check` to find.

    Raises
    ------
    InputError
        If the file cannot be read, or is not a solution.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     Solution("unknown", ranking=[2, 0]).save(f"{folder}/solution.json")
    ...     load_solution(f"{folder}/solution.json").ranking
    [2, 0]
    """
    document = read_json(path)
    with naming(path):
        return Solution.from_dict({"ranking": document} if isinstance(document, list) else document)


def by_items(solution: Solution, labels: Sequence[str] | None) -> Solution:
    """The solution with items in its ranking, if it gave labels. An unknown one is an error."""
    if solution.details.get("ranking_of") != "labels" or not solution.ranking or labels is None:
        return solution
    item_of = {label: item for item, label in enumerate(labels)}
    if strays := [label for label in solution.ranking if str(label) not in item_of]:
        raise InputError(f"no item has the label {shown(strays[0])}")
    items = [item_of[str(label)] for label in solution.ranking]
    return replace(solution, ranking=items, details={**solution.details, "ranking_of": "items"})


def readable_bound(bound: Number | float) -> str:
    """An upper bound for people. It is rounded up, so that it stays true.

    >>> readable_bound(exact("1/3")), readable_bound(exact("0.1"))
    ('0.3333333333334', '0.1')
    """
    number = exact(bound, as_written=True)
    if number.denominator > 1:
        number = exact(Context(13, ROUND_CEILING).divide(*map(Decimal, number.as_integer_ratio())))
    return readable(number)


def write_number(key: str, number: Number | float | None, upwards: bool = False) -> dict[str, Any]:
    """A plain number that any reader can use and, unless it is whole, the exact one beside it."""
    if number is None or isinstance(number, float):
        return {key: number}
    if not math.isfinite(rounded := nearest_float(number)):
        return {key: to_json(number)}
    if number.denominator == 1:
        return {key: number.numerator}
    if upwards and exact(rounded, as_written=True) < number:
        rounded = math.nextafter(rounded, math.inf)
    return {key: rounded, f"exact_{key}": str(to_json(number))}


def _take_number(fields: dict[str, Any], key: str) -> Number | None:
    """The number as it is written, to the last digit."""
    stated, unrounded = fields.pop(key, None), fields.pop(f"exact_{key}", None)
    with naming(f"exact_{key}"):
        precise = None if unrounded is None else exact(unrounded, as_written=True)
    with naming(key):
        number = None if stated is None else exact(stated, as_written=True)
    if number is None or precise is None:
        return precise if number is None else number
    # If the two disagree, the plain one was edited; it is then held to be exact, and checked so.
    double = nearest_float(precise)
    return (
        precise if nearest_float(number) in (double, math.nextafter(double, math.inf)) else number
    )


def _take_value(fields: dict[str, Any]) -> Number | float | None:
    """A bare double stays one, as another program's rounded sum. Anything else is exact."""
    stated = None if "exact_value" in fields else fields.get("value")
    value = _take_number(fields, "value")
    return float(stated) if isinstance(stated, float | Decimal) and _is_double(stated) else value


def _is_double(number: float | Decimal) -> bool:
    """Whether it is how a double prints, in the fewest digits or in 17."""
    double = float(number)
    return Decimal(str(number)) in (Decimal(repr(double)), Decimal(f"{double:.17g}"))


def _write_bounds(bounds: list[Bound] | list[Violation] | None) -> list[dict[str, Any]] | None:
    return None if bounds is None else [bound.to_dict() for bound in bounds]


def _take(fields: dict[str, Any], key: str, kind: type) -> Any:
    member = fields.pop(key, None)
    if member is not None and not isinstance(member, kind):
        expected = "text" if kind is str else "true or false"
        raise InputError(f"{key}: must be {expected}, not {shown(member)}")
    return member


def _take_ranking(fields: dict[str, Any]) -> list[int] | None:
    if (ranking := fields.pop("ranking", None)) is None:
        return None
    with naming("ranking"):
        items = [item if type(item) is int else exact(item) for item in listed(ranking)]
        if not all(isinstance(item, int) for item in items):
            raise InputError("must hold whole numbers, the items' indices")
    return [int(item) for item in items]


def _take_bounds(fields: dict[str, Any], key: str, kind: type[Bound]) -> list[Any] | None:
    if (entries := fields.pop(key, None)) is None:
        return None
    counts = ("k", "bound", "count") if kind is Violation else ("k", "bound")
    bounds = []
    with naming(key):
        for entry in listed(entries):
            members = read_object(entry, required=("property", "side", *counts))
            if members["side"] not in SIDES:
                raise InputError(f"a side is 'lower' or 'upper', not {shown(members['side'])}")
            numbers = [whole(members[name]) for name in counts]
            bounds.append(kind(str(members["property"]), members["side"], *numbers))
    return bounds


def _plain(document: Any, depth: int = 0) -> Any:
    """A copy that `json.dumps` takes: a file's decimal becomes a float, or text if that rounds."""
    if depth > 100:
        raise InputError("the JSON is nested too deeply")
    if isinstance(document, str | int):
        return document
    if isinstance(document, Mapping):
        return {key: _plain(member, depth + 1) for key, member in document.items()}
    if isinstance(document, list):
        return [_plain(member, depth + 1) for member in document]
    if isinstance(document, Decimal):
        return float(document) if Decimal(repr(float(document))) == document else str(document)
    return document
