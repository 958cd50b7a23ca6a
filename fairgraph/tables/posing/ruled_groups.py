"""Finding the groups that the rules name among a table's columns and values."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import TypeAlias

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.tables.columns.groups import Grouping, read_groups
from fairgraph.tables.posing.request import Request
from fairgraph.tables.posing.rules import EACH, EITHER, Rule
from fairgraph.tables.table import Columns
from fairgraph.wording import plural

# `Grouping.find`, or a function like it: a column's own spelling of a value that a rule names.
FindValue: TypeAlias = Callable[..., str]


def ruled_groups(
    table: Columns, request: Request, notes: list[str], find: FindValue
) -> tuple[tuple[Rule, ...], dict[str, Grouping]]:
    """The rules in the table's own spelling, and the columns that they name."""
    given = [rule.on_columns_of(table) for rule in request.rules]
    indices = []
    for rule in given:
        with _naming_row(rule):
            indices.append(table.find(rule.column))
    on_each = {index for index, rule in zip(indices, given, strict=True) if rule.value == EACH}
    by_index = {}
    for index in dict.fromkeys(indices):
        is_limited = index in on_each and request.per is None
        remarks: list[str] = []
        grouping = read_groups(table, index, request, remarks, limited=is_limited)
        if empty := len(grouping.ungrouped):
            rows = plural(empty, "row")
            notes.append(f"{grouping.column} is empty in {rows}, counted in no group.")
        notes += remarks
        by_index[index] = grouping
    groupings = {grouping.column: grouping for grouping in by_index.values()}
    if len(groupings) < len(by_index):
        raise InputError("two columns with rules have names that differ only in spaces")

    rules = []
    for index, rule in zip(indices, given, strict=True):
        with _naming_row(rule):
            rules.append(_as_spelt(rule, by_index[index], request.exact_case, find))
    return tuple(dict.fromkeys(rules)), groupings


def _as_spelt(rule: Rule, grouping: Grouping, exact_case: bool, find: FindValue) -> Rule:
    """A rule with its column and its value spelt as the table spells them."""
    rule = replace(rule, column=grouping.column)
    if rule.value == EACH:
        return rule
    if EITHER not in rule.value or grouping.spelling(rule.value, exact_case=exact_case):
        return replace(rule, value=find(grouping, rule.value, exact_case=exact_case))
    parts = [part.strip() for part in rule.value.split(EITHER)]
    if "" in parts or EACH in parts:
        raise InputError(f"{grouping.name(rule.value)} needs a value on each side of each {EITHER}")
    values = tuple(dict.fromkeys(find(grouping, part, exact_case=exact_case) for part in parts))
    return replace(rule, value=EITHER.join(values), either=values if len(values) > 1 else ())


def _naming_row(rule: Rule) -> AbstractContextManager[None]:
    """An error in a rule from a bounds file names the first row with its group."""
    if not rule.filed:
        return nullcontext()
    return naming(f"row {min(count.row for count in rule.filed)} of {rule.file}")
