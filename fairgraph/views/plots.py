"""Plots of a ranked table. Each draws on the axes that it is given, or on new ones."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from fairgraph.errors import InputError, did_you_mean
from fairgraph.model import Bound, Property, Violation
from fairgraph.model.scores import Indices
from fairgraph.tables import RankedList, RankResult
from fairgraph.tables.cells import fold, percent, some_of
from fairgraph.tables.ranking.grids import shown_groups

__all__ = ["plot_band", "plot_moves", "plot_shares"]

_AFTER, _BEFORE, _BAND, _CONFLICT, _OTHER = "#1b5fa8", "#c9691b", "#cfe8d5", "#b3261e", "#9aa0a6"
# Mostly from Paul Tol's muted and vibrant schemes, which colour-blind readers can tell apart.
_GROUP_COLOURS = (
    *("#0077bb", "#ee7733", "#117733", "#aa4499", "#88ccee", "#882255"),
    *("#ddcc77", "#332288", "#44aa99", "#cc6677", "#999933", "#000000"),
)
# More points than this cannot be told apart, and would only swell the picture.
_MAX_POINTS = 1500
_MAX_MARKS = 100
_LONGEST_LABEL = 40
_COMPACT_LEGEND = {"borderpad": 0, "handlelength": 1.3, "handletextpad": 0.5, "columnspacing": 1.2}


def plot_band(
    result: RankResult | RankedList, group: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """A group's count in each prefix, before and after, against the band that its rules allow.

    If the rules conflict, the group's bounds in the conflict are marked.

    Parameters
    ----------
    result
        What `rank` returned, or one of its `lists`.
    group
        A name such as ``"sex=female"``. By default, the first group with a rule.
    ax
        The axes to draw on. By default, those of a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If there is no rule on the group.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from fairgraph import rank
    >>> people = {"score": [4, 9, 7, 1], "sex": list("fmmf")}
    >>> result = rank(people, "score", top=2, at_least="sex=f:50%")
    >>> plot_band(result, "sex=f", ax=Figure().add_subplot()).get_xlabel()
    'cut-off k'
    """
    ranked = _one_list(result)
    bounded = _find_group(ranked, group)
    after = "within the rules"
    marks: dict[str, Sequence[Bound]] = {"in conflict": ranked.solution.conflict or []}
    if ranked.solution.violations:
        after = "relaxed" if ranked.is_relaxed else "found"
        marks = {"broken": ranked.solution.violations}
    lines = {"by score alone": ranked.before, after: ranked.after}
    return draw_band(bounded, ranked.problem.positions, lines, marks, ax=ax)


def draw_band(
    bounded: Property,
    top: int,
    lines: Mapping[str, Indices | None],
    marks: Mapping[str, Sequence[Bound]],
    *,
    ax: Axes | None,
) -> Axes:
    """A group's band, with two rankings, the second in bold, and some bounds marked, by label."""
    ax = _axes(ax)
    drawn = np.unique(np.linspace(0, top - 1, min(top, _MAX_POINTS)).round().astype(np.intp))
    edges = np.append(drawn, top) + 0.5
    lower, upper = (
        side[drawn] for side in allowed_band(bounded, top, implied="broken" not in marks)
    )
    # Counts are whole, so a margin shows even a band of one count without admitting another.
    is_open = lower <= upper
    ceiling, floor = np.where(is_open, upper + 0.3, 0), np.where(is_open, lower - 0.3, 0)
    ax.stairs(ceiling, edges, baseline=floor, fill=True, color=_BAND, label="allowed")

    highest = [1, int(lower.max()), int(upper.max()) if bounded.upper.last == top else 0]
    for (label, ranking), colour, width in zip(
        lines.items(), (_BEFORE, _AFTER), (1.3, 2.0), strict=True
    ):
        if ranking is not None:
            counts = np.cumsum(np.isin(ranking, bounded.items))[drawn]
            ax.stairs(counts, edges, baseline=None, color=colour, linewidth=width, label=label)
            highest.append(int(counts[-1]))
    for label, bounds in marks.items():
        if not (own := [bound for bound in bounds if bound.property == bounded.name]):
            continue
        own = own[:: 1 + len(own) // _MAX_MARKS]
        # A broken bound is marked where the count is, and one in a conflict where it should be.
        heights = [b.count if isinstance(b, Violation) else min(b.bound, top + 1) for b in own]
        size = 9 if len(own) < 15 and top < 40 else 5
        ax.plot([b.k for b in own], heights, "X", color=_CONFLICT, markersize=size, label=label)
        highest += heights
    ax.set(xlim=(0.5, top + 0.5), ylim=(-0.4, 1.05 * max(highest) + 0.6))
    ax.set(xlabel="cut-off k", ylabel="how many in the top k")
    ax.set_title(_label(bounded.name), loc="left", fontweight="bold", pad=24, parse_math=False)
    _count_on_both_axes(ax)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, frameon=False, **_COMPACT_LEGEND)
    return ax


def allowed_band(
    group: Property, positions: int, *, implied: bool = True
) -> tuple[Indices, Indices]:
    """The least and the most of a group in each prefix, as its own bounds imply, or just say.

    From one prefix to the next a count never falls, and rises by one at most.
    """
    lengths = np.arange(1, positions + 1)
    lower, upper = np.zeros(positions, np.intp), lengths.copy()
    for band, bounds in (lower, group.lower), (upper, group.upper):
        prefixes, counts = bounds.arrays(cap=positions + 1)
        band[prefixes - 1] = counts
    if not implied:
        return lower, np.minimum(upper, lengths)
    lower = np.maximum.accumulate(lower)
    lower = np.maximum.accumulate((lower - lengths)[::-1])[::-1] + lengths
    upper = np.minimum.accumulate(np.minimum(upper, lengths)[::-1])[::-1]
    return lower, np.minimum.accumulate(upper - lengths) + lengths


def plot_moves(
    result: RankResult | RankedList, column: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """How many places each ranked row rose or fell, coloured by a column that has a rule.

    Of a ranking with more than 1,500 rows, that many are drawn, evenly spaced.

    Parameters
    ----------
    result
        What `rank` returned, or one of its `lists`.
    column
        The column that gives the colours. By default, the first with a rule.
    ax
        The axes to draw on. By default, those of a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If there is no ranking, or no rule on the column.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from fairgraph import rank
    >>> people = {"score": [4, 9, 7, 1], "sex": list("fmmf")}
    >>> result = rank(people, "score", top=2, at_least="sex=f:50%")
    >>> plot_moves(result, ax=Figure().add_subplot()).get_ylabel()
    'places gained'
    """
    ranked = _one_list(result)
    if ranked.after is None:
        raise InputError(f"there is no ranking to plot; the status is {ranked.solution.status}")
    top = len(ranked.after)
    ranks = np.unique(np.linspace(1, top, min(top, _MAX_POINTS)).round().astype(np.intp))
    items = ranked.after[ranks - 1]
    gained = ranked.problem.plain_ranks[items] - ranks
    classes = _colour_classes(ranked, column, items)
    ax = _axes(ax)
    ax.axhline(0, color=_OTHER, linewidth=0.8)
    marks = []
    for label, colour, held in classes:
        if top <= 200:
            ax.vlines(ranks[held], 0, gained[held], color=colour, linewidth=1.2)
        size = 6 if top <= 40 else 3.5
        marks += ax.plot(ranks[held], gained[held], "o", color=colour, markersize=size, label=label)
    ax.set(xlabel="new rank", ylabel="places gained")
    _count_on_both_axes(ax)
    # Labels are passed by hand, since matplotlib would skip one that begins with an underscore.
    labels = [label for label, _, _ in classes]
    legend = ax.legend(marks, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return ax


def plot_shares(result: RankResult | RankedList, *, ax: Axes | None = None) -> Axes:
    """Each group's share of the ranking before and after, beside its share of all the rows.

    Parameters
    ----------
    result
        What `rank` returned, or one of its `lists`.
    ax
        The axes to draw on. By default, those of a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If no rule was given.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from fairgraph import rank
    >>> people = {"score": [4, 9, 7, 1], "sex": list("fmmf")}
    >>> result = rank(people, "score", top=2, at_least="sex=f:50%")
    >>> plot_shares(result, ax=Figure().add_subplot()).get_xlabel()
    'share'
    """
    ranked = _one_list(result)
    groups, top = shown_groups(ranked), ranked.problem.positions
    if not groups:
        raise InputError("no rule was given, so there are no groups to plot")
    ax = _axes(ax)
    rows = np.arange(len(groups))
    sides = [
        ("all rows", _OTHER, [Fraction(group.rows, ranked.problem.size) for group in groups]),
        (f"top {top:,} before", _BEFORE, [Fraction(group.before, top) for group in groups]),
    ]
    if ranked.after is not None:
        shares = [Fraction(group.after or 0, top) for group in groups]
        sides.append((f"top {top:,} after", _AFTER, shares))
    for index, (label, colour, shares) in enumerate(sides):
        offset = 0.28 * (index - (len(sides) - 1) / 2)
        bars = ax.barh(rows + offset, list(map(float, shares)), 0.26, color=colour, label=label)
        ax.bar_label(bars, list(map(percent, shares)), padding=4, fontsize="small")
    ax.set_yticks(rows, [_label(group.name) for group in groups], parse_math=False)
    ax.set(ylim=(len(groups) - 0.4, -0.6), xlabel="share")
    ax.margins(x=0.12)
    ax.xaxis.set_major_formatter(lambda share, _: f"{100 * share:g}%")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def _one_list(result: RankResult | RankedList) -> RankedList:
    if not isinstance(result, RankResult | RankedList):
        raise InputError(f"a plot takes what rank returns, not {type(result).__name__}")
    return result.only if isinstance(result, RankResult) else result


def _find_name(name: str | None, names: list[str], kind: str) -> str:
    if not names:
        raise InputError(f"no rule was given, so there is no {kind} to plot")
    if name is None or name in names:
        return name or names[0]
    for known in names:
        if fold(known) == fold(str(name)):
            return known
    hint = did_you_mean(str(name), names) or f"; there are rules on {some_of(names)}"
    raise InputError(f"there is no rule on the {kind} {name!r}{hint}")


def _find_group(ranked: RankedList, name: str | None) -> Property:
    groups = ranked.problem.ruled_groups
    return groups[_find_name(name, list(groups), "group")]


def _colour_classes(
    ranked: RankedList, column: str | None, items: Indices
) -> list[tuple[str, str, Indices]]:
    """A label, a colour and some places in `items` for each of a column's largest groups."""
    groupings = ranked.problem.groupings
    if column is None and not groupings:
        return [("all rows", _AFTER, np.arange(len(items)))]
    column = _find_name(column, list(groupings), "column")
    members, is_left = ranked.problem.groups(column), np.ones(len(items), dtype=bool)
    counts = [g for g in ranked.groups if g.column == column and g.value in members and g.after]
    largest = sorted(counts, key=lambda group: -(group.after or 0))[: len(_GROUP_COLOURS)]
    classes = []
    for group, colour in zip(sorted(largest, key=counts.index), _GROUP_COLOURS, strict=False):
        held = np.flatnonzero(is_left & np.isin(items, members[str(group.value)]))
        is_left[held] = False
        classes.append((_label(group.name), colour, held))
    return classes + ([("others", _OTHER, np.flatnonzero(is_left))] if is_left.any() else [])


def _axes(ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _count_on_both_axes(ax: Axes) -> None:
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1, steps=[1, 2, 5]))
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _label(text: str) -> str:
    """A user's text, short enough for a plot and free of what XML cannot hold."""
    text = "".join(letter if letter.isprintable() else "\ufffd" for letter in text)
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
