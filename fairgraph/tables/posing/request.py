"""What `rank` or `assess` was asked for, checked before the table is read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, product
from numbers import Integral
from typing import cast

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import METRICS
from fairgraph.model.numbers import require_choice, shown, whole
from fairgraph.model.rules import ROUNDINGS, Rounding
from fairgraph.solvers import METHODS
from fairgraph.tables.cells import name_key
from fairgraph.tables.columns.numerals import DECIMAL_MARKS
from fairgraph.tables.columns.orders import SortColumn
from fairgraph.tables.flag_names import option, option_name
from fairgraph.tables.posing.bounds_file import read_bounds
from fairgraph.tables.posing.rule_syntax import as_applied, one_or_more, read_rules
from fairgraph.tables.posing.rules import Rule
from fairgraph.tables.table import Reading, RowNumbers


@dataclass(frozen=True, kw_only=True)
class Request(Reading):
    """The arguments of `rank`, apart from the table. With no `score`, row order stands for it.

    The `notes` say what was assumed in reading the arguments, such as a bounds file.
    """

    rules: list[Rule]
    notes: Sequence[str] = ()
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

    @property
    def breaks_ties(self) -> bool:
        """Whether anything but row order is to decide between equal scores."""
        return bool(self.tie_break) or self.lottery is not None


def read_request(
    score: object,
    *,
    at_least: object = None,
    at_most: object = None,
    proportional: object = None,
    slack: object = None,
    binomial: object = None,
    alpha: object = None,
    adjust: bool = False,
    round: str = "down",
    while_available: bool = False,
    bounds: object = None,
    cross: object = None,
    top: int | None = None,
    per: object = None,
    ascending: bool = False,
    metric: str = "dcg",
    method: str = "auto",
    tie_break: object = None,
    lottery: int | str | None = None,
    relax: bool = False,
    separator: str | None = None,
    drop_missing: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    skip_rows: object = None,
    keep_rows: object = None,
    exact_case: bool = False,
) -> Request:
    """Check the arguments that `rank` describes, and bring each into one form."""
    rules = read_rules(
        at_least=at_least,
        at_most=at_most,
        proportional=proportional,
        slack=slack,
        binomial=binomial,
        alpha=alpha,
        adjust=adjust,
    )
    require_choice("metric", metric, METRICS)
    require_choice("method", method, METHODS)
    if top is not None:
        with naming("top"):
            top = whole(top, least=1)
    if decimal not in (None, *DECIMAL_MARKS):
        raise InputError(f"decimal: must be 'point' or 'comma', not {shown(decimal)}")
    if separator is not None and not (isinstance(separator, str) and separator):
        raise InputError(f"the separator must be one or more characters, not {shown(separator)}")
    skipped, kept = _read_row_numbers(skip_rows, keep_rows)
    with naming("per"):
        per_columns = one_or_more(per)
    with naming(option_name("cross")):
        crossings = _read_cross(cross)
    with naming(option_name("tie_break")):
        tie_columns = tuple(SortColumn.of(c, ascending=False) for c in one_or_more(tie_break))
    seed = None if lottery is None else _read_seed(lottery)

    exact_only = {"tie_break": bool(tie_columns), "lottery": seed is not None, "relax": relax}
    for name, is_asked in exact_only.items():
        if is_asked and method in ("approx", "rounded"):
            raise InputError(f"{option(name)} needs an exact method, which {method} is not")

    typed_columns = [rule.column for rule in rules]
    notes: list[str] = []
    for table in _tables(bounds):
        rules += read_bounds(table, notes, encoding=encoding, decimal=decimal)
    rule_columns = [rule.column for rule in rules]
    require_choice(option_name("round"), round, ROUNDINGS)
    rules = as_applied(rules, cast(Rounding, round), while_available)
    has_share = any(rule.is_share for rule in rules)
    if round != "down" and (not has_share or any(rule.kind == "proportional" for rule in rules)):
        notes.append(
            f"{option('round', round)} applies only to the shares in {option_name('at_least')} "
            f"and {option_name('at_most')}; any other rule is as it would be without it."
        )

    tie_names = [column.name for column in tie_columns]
    named = [score, *typed_columns, *per_columns, *tie_names, *chain(*crossings)]
    return Request(
        score=score,
        expect=_own_columns(named, crossings),
        hints=_own_columns(rule_columns, crossings),
        group_columns=_own_columns([*rule_columns, *chain(*crossings)], crossings),
        rules=rules,
        notes=notes,
        slack=slack,
        cross=crossings,
        top=top,
        per=per if per_columns else None,
        ascending=ascending,
        metric=metric,
        method=method,
        tie_break=tie_columns,
        lottery=seed,
        relax=relax,
        separator=separator,
        drop_missing=drop_missing,
        decimal=decimal,
        sheet=sheet,
        encoding=encoding,
        skip_rows=skipped,
        keep_rows=kept,
        exact_case=exact_case,
    )


def _tables(given: object) -> list[object]:
    """No table, one, or a list of several."""
    if given is None:
        return []
    return list(given) if isinstance(given, list | tuple) else [given]


def _own_columns(names: Sequence[object], crossings: tuple[tuple[str, ...], ...]) -> list[str]:
    """Those of some names that the table must have itself, since `cross` does not make them."""
    made = {name_key("+".join(parts)) for parts in crossings}
    return [str(name) for name in names if name is not None and name_key(str(name)) not in made]


def _read_row_numbers(skip_rows: object, keep_rows: object) -> tuple[RowNumbers, RowNumbers]:
    with naming(option_name("skip_rows")):
        skipped = RowNumbers.of(skip_rows)
    with naming(option_name("keep_rows")):
        kept = RowNumbers.of(keep_rows)
    for skipped_span, kept_span in product(skipped.spans, kept.spans):
        row = max(skipped_span.start, kept_span.start)
        if row in skipped_span and row in kept_span:
            raise InputError(f"row {row} cannot be both skipped and kept")
    return skipped, kept


def _read_cross(given: object) -> tuple[tuple[str, ...], ...]:
    """The columns of each crossing, from ``"sex,age"``, ``["sex", "age"]`` or a list of those."""
    entries = one_or_more(given)
    if entries and all(isinstance(entry, str) and "," not in entry for entry in entries):
        entries = [entries]  # one list of columns
    crossings = []
    for entry in entries:
        parts = entry.split(",") if isinstance(entry, str) else one_or_more(entry)
        names = tuple(str(part).strip() for part in parts)
        if len(names) < 2 or len(set(map(name_key, names))) < len(names):
            raise InputError("takes two or more different columns, such as sex,age_band")
        crossings.append(names)
    return tuple(crossings)


def _read_seed(seed: object) -> int | str:
    """A lottery's seed. One that is typed as a number is recorded as a number."""
    text = str(seed)
    if isinstance(seed, bool) or not isinstance(seed, Integral | str) or not text.strip():
        raise InputError(
            f"{option_name('lottery')}: the seed is a whole number or text, not {shown(seed)}"
        )
    return int(text) if re.fullmatch("0|-?[1-9][0-9]{0,14}", text) else text
