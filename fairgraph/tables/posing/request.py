"""What `rank` was asked for, checked before any table is read."""

import re
from dataclasses import dataclass, fields
from itertools import chain, product
from numbers import Integral
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import METRICS
from fairgraph.model.numbers import require_choice, shown, whole
from fairgraph.solvers import METHODS
from fairgraph.tables.cells import name_key
from fairgraph.tables.columns.numerals import DECIMAL_MARKS
from fairgraph.tables.columns.orders import SortColumn
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.rules import Rule, one_or_more, read_rules
from fairgraph.tables.table import Reading, RowNumbers


@dataclass(frozen=True, kw_only=True)
class Request(Reading):
    """The arguments of `rank`, apart from the table. With no `score`, row order stands for it."""

    rules: list[Rule]
    slack: object = None
    top: int | None = None
    ascending: bool = False
    metric: str = "dcg"
    method: str = "auto"
    per: object = None
    cross: tuple[tuple[str, ...], ...] = ()
    tie_break: tuple[SortColumn, ...] = ()
    lottery: int | str | None = None
    relax: bool = False

    @property
    def per_columns(self) -> list[object]:
        """The columns whose combinations are the queries."""
        return one_or_more(self.per)

    @classmethod
    def of(cls, **arguments: Any) -> "Request":
        """Check keyword arguments of `rank`. Those that are no field state the rules."""
        given = {f.name: arguments.pop(f.name) for f in fields(cls) if f.name in arguments}
        rules = read_rules(slack=given.get("slack"), **arguments)
        require_choice("metric", given.get("metric", "dcg"), METRICS)
        require_choice("method", given.get("method", "auto"), METHODS)
        if given.get("top") is not None:
            with naming("top"):
                given["top"] = whole(given["top"], least=1)
        if (decimal := given.get("decimal")) not in (None, *DECIMAL_MARKS):
            raise InputError(f"decimal: must be 'point' or 'comma', not {shown(decimal)}")
        if (mark := given.get("separator")) is not None and not (isinstance(mark, str) and mark):
            raise InputError(f"the separator must be one or more characters, not {shown(mark)}")
        for name in "skip_rows", "keep_rows":
            with naming(_name(name)):
                given[name] = RowNumbers.of(given.get(name))
        for out, kept in product(given["skip_rows"].spans, given["keep_rows"].spans):
            if (row := max(out.start, kept.start)) < min(out.stop, kept.stop):
                raise InputError(f"row {row} cannot be both skipped and kept")
        with naming("per"):
            if not (per := one_or_more(given.get("per"))):
                given["per"] = None
        names = [given.get("score"), *given.pop("expect", ()), *(rule.column for rule in rules)]
        given |= _read_choices(given)
        names += [*per, *(column.name for column in given["tie_break"]), *chain(*given["cross"])]
        made = {name_key("+".join(parts)) for parts in given["cross"]}
        expect = [str(n) for n in names if n is not None and name_key(str(n)) not in made]
        return cls(rules=rules, expect=expect, **given)

    @property
    def breaks_ties(self) -> bool:
        """Whether anything but row order is to decide between equal scores."""
        return bool(self.tie_break) or self.lottery is not None


def _name(keyword: str) -> str:
    return option(keyword).removesuffix("=...")


def _read_choices(given: dict[str, Any]) -> dict[str, Any]:
    """`cross`, `tie_break` and `lottery`, in the forms that `Request` holds."""
    with naming(_name("cross")):
        entries = one_or_more(given.get("cross"))
        if entries and all(isinstance(entry, str) and "," not in entry for entry in entries):
            entries = [entries]  # one list of columns
        cross = [e.split(",") if isinstance(e, str) else one_or_more(e) for e in entries]
        cross = [[str(name).strip() for name in names] for names in cross]
        if any(len(set(map(name_key, names))) < max(len(names), 2) for names in cross):
            raise InputError("takes two or more different columns, such as sex,age_band")
    with naming(_name("tie_break")):
        columns = [SortColumn.of(c, ascending=False) for c in one_or_more(given.get("tie_break"))]
    if (seed := given.get("lottery")) is not None:
        if isinstance(seed, bool) or not isinstance(seed, Integral | str) or not str(seed).strip():
            raise InputError(
                f"{_name('lottery')}: the seed is a whole number or text, not {shown(seed)}"
            )
        seed = int(seed) if re.fullmatch("0|-?[1-9][0-9]{0,14}", str(seed)) else str(seed)
    for name in "tie_break", "lottery", "relax":
        is_asked = seed is not None if name == "lottery" else given.get(name)
        if is_asked and given.get("method") == "approx":
            raise InputError(f"{option(name)} needs an exact method, which approx is not")
    return {"cross": tuple(map(tuple, cross)), "tie_break": tuple(columns), "lottery": seed}
