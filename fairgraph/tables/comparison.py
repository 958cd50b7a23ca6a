"""All the measures of one ranking of a problem's rows, in a form that JSON can hold."""

import math
from typing import Any

from fairgraph.model.scores import Indices
from fairgraph.tables.measures import Placed, broken_bounds, ndcg
from fairgraph.tables.problem import Problem


def compare(problem: Problem, ranking: Indices) -> dict[str, Any]:
    """NDCG, broken bounds, NDKL by column, and the rest by group. None stands for undefined."""
    measures: dict[str, Any] = {
        "ndcg": _finite(ndcg(ranking, problem.gains)),
        "broken_bounds": broken_bounds(ranking, problem.instance),
        **{name: {} for name in ("ndkl", "share", "exposure", "skew", "rnd")},
    }
    for column, grouping in problem.groupings.items():
        members = {grouping.name(value): items for value, items in problem.groups(column).items()}
        placed = Placed(ranking, members, problem.size)
        # Where a row is in several groups, their shares are no distribution.
        overlaps = any(len(values) > 1 for values in grouping.values_of)
        measures["ndkl"][column] = None if overlaps else _finite(placed.ndkl())
        measures["exposure"] |= placed.exposure()
        for name, skew in placed.skew(placed.length).items():
            measures["share"][name] = len(placed.ranks[name]) / placed.length
            measures["skew"][name] = _finite(skew)
            measures["rnd"][name] = placed.rnd(name)
    return measures


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None
