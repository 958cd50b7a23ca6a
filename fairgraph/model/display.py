"""Instances and solutions as HTML, for Jupyter. Long ones are cut, and all text is escaped."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

from fairgraph.model.numbers import readable
from fairgraph.model.properties import Bound, Property
from fairgraph.model.weights import Weights

_ROWS, _COLUMNS = 12, 10


def instance_html(
    shape: str, weights: Weights, properties: Sequence[Property], labels: Sequence[str] | None
) -> str:
    """The sizes, the top left corner of the weights, and the first bounds."""
    items, positions = range(min(weights.items, _ROWS)), range(min(weights.positions, _COLUMNS))
    more = ["…"] if weights.positions > _COLUMNS else []
    corner = [
        [
            item if labels is None else f"{item}: {labels[item]}",
            _listing(group.name for group in properties if item in group.items[:_ROWS]),
            *(readable(weights.weight(item, at), 4) for at in positions),
            *more,
        ]
        for item in items
    ]
    bounds = [
        [group.name, len(group.items), *(_band(group, at + 1) for at in positions), *more]
        for group in properties[:_ROWS]
    ]
    summary = (
        f"{weights.items:,} items for {weights.positions:,} positions; {shape}; "
        f"the weights are {'not ' if weights.monge_failure else ''}Monge"
    )
    corner_header = ["item", "properties", *(f"at {at + 1}" for at in positions), *more]
    bounds_header = ["property", "items", *(f"top {at + 1}" for at in positions), *more]
    return (
        f"<div><p><b>Instance</b>: {summary}</p>{_table(corner_header, corner, weights.items)}"
        f"{_table(bounds_header, bounds, len(properties))}</div>"
    )


def answer_html(
    paragraphs: Iterable[str], ranking: Sequence[int], **bounds: Sequence[Bound] | None
) -> str:
    """Some paragraphs, the top of a ranking, and a table for each list of bounds."""
    parts = [f"<p>{escape(paragraph)}</p>" for paragraph in paragraphs]
    if ranking:
        top = ranking[: 2 * _COLUMNS]
        more = ["…"] if len(ranking) > 2 * _COLUMNS else []
        parts.append(_table(["position", *range(1, len(top) + 1), *more], [["item", *top, *more]]))
    for title, listed in bounds.items():
        if listed:
            parts.append(_table([title], [[bound] for bound in listed[:_ROWS]], len(listed)))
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
