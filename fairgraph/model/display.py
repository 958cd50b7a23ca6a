"""Instances and solutions as HTML, for Jupyter. Long ones are cut, and all text is escaped."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from fairgraph.model.numbers import ratio, readable
from fairgraph.model.properties import Property

if TYPE_CHECKING:
    from fairgraph.model.instance import Instance
    from fairgraph.model.solution import Solution

_ROWS, _COLUMNS = 12, 10


def instance_html(instance: "Instance") -> str:
    """The sizes, the top left corner of the weights, and the first bounds."""
    items, positions = range(min(instance.items, _ROWS)), range(min(instance.positions, _COLUMNS))
    rows = instance.weights.scaled(np.array(items, dtype=np.intp))
    more = ["…"] * (instance.positions > _COLUMNS)
    weights = [
        [
            item if instance.labels is None else f"{item}: {instance.labels[item]}",
            _listing(instance.properties[index].name for index in instance.properties_of(item)),
            *(readable(ratio(rows.cell(item, at), rows.scale), 4) for at in positions),
            *more,
        ]
        for item in items
    ]
    bounds = [
        [group.name, len(group.items), *(_band(group, at + 1) for at in positions), *more]
        for group in instance.properties[:_ROWS]
    ]
    summary = (
        f"{instance.items:,} items for {instance.positions:,} positions; Δ = {instance.delta}, "
        f"q = {instance.q:,}; the weights are {'' if instance.is_monge else 'not '}Monge"
    )
    weights_header = ["item", "properties", *(f"at {at + 1}" for at in positions), *more]
    bounds_header = ["property", "items", *(f"top {at + 1}" for at in positions), *more]
    return (
        f"<div><p><b>Instance</b>: {summary}</p>{_table(weights_header, weights, instance.items)}"
        f"{_table(bounds_header, bounds, len(instance.properties))}</div>"
    )


def solution_html(solution: "Solution") -> str:
    """The status with its evidence, and the top of the ranking or the conflict."""
    facts = [f"method {solution.method}"]
    if solution.value is not None:
        facts.insert(0, f"value {readable(solution.value)}")
    if solution.bound is not None:
        facts.append(f"no feasible ranking is worth over {readable(solution.bound)}")
    if solution.status in ("optimal", "infeasible"):
        arithmetic = "exact" if solution.exact else "not confirmed in exact arithmetic"
        facts.append(arithmetic if solution.certificate is None else "with a certificate")
    parts = [f"<p><b>{escape(solution.status.capitalize())}</b>: {escape('; '.join(facts))}</p>"]
    if solution.message:
        parts.append(f"<p>{escape(solution.message)}</p>")
    if solution.ranking:
        top, more = solution.ranking[: 2 * _COLUMNS], ["…"] * (len(solution.ranking) > 2 * _COLUMNS)
        parts.append(_table(["position", *range(1, len(top) + 1), *more], [["item", *top, *more]]))
    for title, bounds in (("conflict", solution.conflict), ("broken", solution.violations)):
        parts.append(_table([title], [[b] for b in (bounds or [])[:_ROWS]], len(bounds or [])))
    return f"<div>{''.join(parts)}</div>"


def _band(group: Property, k: int) -> str:
    lower, upper = group.lower.get(k), group.upper.get(k)
    if upper is None:
        return "" if lower is None else f"≥ {lower}"
    return f"≤ {upper}" if lower is None else f"{lower} to {upper}"


def _listing(names: Iterable[str]) -> str:
    first = list(islice(names, 5))
    return ", ".join(first if len(first) < 5 else [*first[:4], "…"])


def _table(header: Sequence[object], rows: Sequence[Sequence[object]], total: int = 0) -> str:
    def line(cells: Sequence[object], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"

    if not rows:
        return ""
    body = "".join(line(row, "td") for row in rows)
    if total > len(rows):
        body += f'<tr><td colspan="{len(header)}">and {total - len(rows):,} more</td></tr>'
    # The classes keep MathJax away from a label with dollar signs.
    opening = '<table class="tex2jax_ignore mathjax_ignore">'
    return f"{opening}<thead>{line(header, 'th')}</thead><tbody>{body}</tbody></table>"
