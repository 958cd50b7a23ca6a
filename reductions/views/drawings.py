"""A question and its witness as SVG: a formula, a graph, a sum, or a table of who has what."""

import math
from collections.abc import Sequence

from fairgraph.model.numbers import readable
from reductions.problems import Ranking, Satisfiability, SetCover, Source, SubsetSum
from reductions.problems.about_numbers import AboutNumbers
from reductions.problems.matching import AboutHypergraph
from reductions.problems.three_dimensional_matching import ThreeDimensionalMatching
from reductions.views.graphs import graph_drawing
from reductions.views.svg import Drawing, short_name, svg, tag

# Past these, nothing could be read on a slide.
_MAX_LITERALS, _MAX_ROWS, _MAX_COLUMNS = 300, 100, 130
_MAX_NUMBERS, _MAX_DIGITS = 50, 60
_CELL = 26
_DIGIT = 18


def drawing(question: Source, witness: Sequence[int] | None) -> Drawing | None:
    """The SVG, and a sentence that explains it. None if the question is too large, or a user's."""
    if isinstance(question, Satisfiability):
        return _formula(question, set(witness or ()))
    if isinstance(question, Ranking):
        return _ranking(question, witness or ())
    if isinstance(question, AboutNumbers):
        return _sum(question, witness or ())
    if isinstance(question, AboutHypergraph | SetCover | ThreeDimensionalMatching):
        return _sets(question, witness or ())
    return graph_drawing(question, witness)


def _sets(
    question: AboutHypergraph | SetCover | ThreeDimensionalMatching, chosen: Sequence[int]
) -> Drawing | None:
    hypergraph = question.hypergraph
    rows = list(map(short_name, hypergraph.edge_labels))
    columns = list(map(short_name, hypergraph.labels))
    if isinstance(question, SetCover):
        legend = "A row is a set, and a column an element."
    elif isinstance(question, ThreeDimensionalMatching):
        legend = "A row is a triple, and a column a number of the side x, y or z."
        columns = [f"{axis}{number}" for axis in "xyz" for number in range(question.side)]
    else:
        legend = "A row is a hyperedge, and a column a vertex."
    if chosen:
        legend += " Blue rows are chosen."
    return _table(rows, columns, hypergraph.incidence(), dict.fromkeys(chosen, ""), legend)


def _sum(question: AboutNumbers, chosen: Sequence[int]) -> Drawing | None:
    """The numbers as an addition on paper, since a gadget is read by its columns of digits."""
    if len(question.numbers) > _MAX_NUMBERS:
        return None
    if isinstance(question, SubsetSum):
        title, total = "total", question.total
    else:
        title, total = "all", sum(question.numbers)
    if max(map(abs, [*question.numbers, total])) >= 10**_MAX_DIGITS:
        return None
    rows = [
        *((str(index), str(n)) for index, n in enumerate(question.numbers)),
        (title, str(total)),
    ]
    right, parts = 60 + _DIGIT * max(len(digits) for _, digits in rows), []
    for row, (name, digits) in enumerate(rows):
        top = _CELL * row
        if row in chosen:
            parts.append(tag("rect", "", "band", x=0, y=top + 2, width=right, height=22, rx=6))
        parts.append(tag("text", name, "faint end", x=40, y=top + _CELL // 2))
        for place, digit in enumerate(reversed(digits), 1):
            kind = "faint" if digit == "0" else ""
            parts.append(tag("text", digit, kind, x=right - _DIGIT * place + 4, y=top + _CELL // 2))
    rule = _CELL * len(question.numbers)
    parts.append(tag("line", x1=0, y1=rule, x2=right, y2=rule))
    legend = "A row is a number, after its index."
    if chosen:
        legend += " Blue rows are chosen."
    return svg(right, _CELL * len(rows), parts), legend


def _formula(formula: Satisfiability, true: set[int]) -> Drawing | None:
    if formula.occurrences + len(formula.clauses) > _MAX_LITERALS:
        return None
    across = 60 * max([1, *map(len, formula.clauses)]) + 50
    columns = max(1, round(math.sqrt(len(formula.clauses) * 34 / across)))
    down, parts = max(1, math.ceil(len(formula.clauses) / columns)), []
    for j, clause in enumerate(formula.clauses):
        left, y = across * (j // down) + 30, 34 * (j % down) + 17
        parts.append(tag("text", str(j + 1), "faint end", x=left - 8, y=y))
        if not clause:
            parts.append(tag("text", "empty", "faint", x=left + 22, y=y))
        for place, literal in enumerate(clause):
            x, kind = left + 60 * place, "chosen" if literal in true else "plain"
            if place:
                parts.append(tag("text", "∨", "faint", x=x - 7, y=y))
            parts.append(tag("rect", "", kind, x=x, y=y - 13, width=46, height=26, rx=6))
            name = f"x{literal}" if literal > 0 else f"¬x{-literal}"
            parts.append(tag("text", name, x=x + 23, y=y))
    legend = "A row is a clause."
    if true:
        legend += " Blue literals are true."
    return svg(across * columns - 20, 34 * down, parts), legend


def _ranking(question: Ranking, ranking: Sequence[int]) -> Drawing | None:
    instance = question.instance
    groups = [group for group in instance.properties if group.lower or group.upper]
    if instance.items > _MAX_ROWS or len(groups) > _MAX_COLUMNS:
        return None
    if question.goal is not None and len(groups) == 1:
        return _weights(question, ranking)
    rows = [short_name(instance.label(item)) for item in range(instance.items)]
    held = [group.items.tolist() for group in groups]
    places = {item: f"#{k}" for k, item in enumerate(ranking, 1)}
    names, footers = [], []
    for group, items in zip(groups, held, strict=True):
        # A gadget may name a property by its items' numbers, where the rows show their labels.
        is_by_items = group.name == f"items {', '.join(map(str, items))}"
        names.append(short_name(",".join(rows[i] for i in items) if is_by_items else group.name))
        bounds = []
        for sign, side in (("≥", group.lower), ("≤", group.upper)):
            for k, bound in side.items():
                where = f" in top {k}" if k < instance.positions else ""
                bounds.append(f"{sign}{bound}{where}")
        footers.append(short_name(", ".join(bounds)))
    legend = "A row is an item, and a column a property with its bound."
    if ranking:
        legend += " Blue rows are ranked."
    return _table(rows, names, held, places, legend, footers)


def _weights(question: Ranking, ranking: Sequence[int]) -> Drawing | None:
    """With a goal and only one property, it is the weights that make the gadget."""
    instance = question.instance
    if max(instance.items, instance.positions) > _MAX_NUMBERS:
        return None
    (group,) = (group for group in instance.properties if group.lower or group.upper)
    names = [short_name(instance.label(item)) for item in range(instance.items)]
    cells = [list(map(readable, row)) for row in instance.weights.matrix()]
    width = 14 + 8 * max((len(cell) for row in cells for cell in row), default=1)
    left, parts = 30 + 8 * max(map(len, names), default=0), []
    for k in range(instance.positions):
        parts.append(tag("text", str(k + 1), "faint", x=left + width * (k + 0.5), y=_CELL // 2))
    for item, row in enumerate(cells):
        top = _CELL * (item + 1)
        name = f"{names[item]} •" if item in group.items else names[item]
        parts.append(tag("text", name, "end", x=left - 6, y=top + _CELL // 2))
        if item in ranking:
            x = left + width * ranking.index(item)
            parts.append(tag("rect", "", "chosen", x=x, y=top + 2, width=width, height=22, rx=6))
        for k, cell in enumerate(row):
            kind = "faint" if cell == "0" else ""
            parts.append(tag("text", cell, kind, x=left + width * (k + 0.5), y=top + _CELL // 2))
    legend = f"What each item is worth at each position. A dot marks the property {group.name}."
    if ranking:
        legend += " Blue cells are the ranking."
    return svg(left + width * instance.positions, _CELL * (instance.items + 1), parts), legend


def _table(
    rows: Sequence[str],
    columns: Sequence[str],
    held: Sequence[Sequence[int]],
    chosen: dict[int, str],
    legend: str,
    footers: Sequence[str] = (),
) -> Drawing | None:
    """A dot for each row that a column holds. A chosen row is blue, and may have a remark."""
    if len(rows) > _MAX_ROWS or len(columns) > _MAX_COLUMNS:
        return None

    def room(texts: Sequence[str]) -> int:
        return 8 * max(map(len, texts), default=0) + 12

    def caption(text: str, x: int, y: int, side: str, is_upright: bool) -> str:
        if is_upright:
            return tag("text", text, x=x, y=y + (8 if side == "end" else -8))
        return tag("text", text, side, x=x, y=y, transform=f"rotate(-90 {x} {y})")

    are_heads_upright, are_footers_upright = room(columns) <= 28, room(footers) <= 28
    left, top = room(rows), 26 if are_heads_upright else room(columns)
    right, bottom, parts = left + _CELL * len(columns), top + _CELL * len(rows), []
    for row, name in enumerate(rows):
        y = top + _CELL * row
        if row in chosen:
            parts.append(tag("rect", "", "band", x=0, y=y + 2, width=right, height=_CELL - 4, rx=6))
            parts.append(tag("text", chosen[row], "start", x=right + 6, y=y + _CELL // 2))
        parts.append(tag("text", name, "end", x=left - 6, y=y + _CELL // 2))
    for column, members in enumerate(held):
        x, ys = left + _CELL * column + _CELL // 2, [top + _CELL * r + _CELL // 2 for r in members]
        parts.append(caption(columns[column], x, top - 4, "start", are_heads_upright))
        if footers:
            parts.append(caption(footers[column], x, bottom + 4, "end", are_footers_upright))
        if ys:
            parts.append(tag("line", x1=x, y1=min(ys), x2=x, y2=max(ys)))
        for row, y in zip(members, ys, strict=True):
            parts.append(tag("circle", "", "chosen" if row in chosen else "plain", cx=x, cy=y, r=8))
    below = 4
    if footers:
        below = 26 if are_footers_upright else room(footers)
    return svg(right + room(list(chosen.values())), bottom + below, parts), legend
