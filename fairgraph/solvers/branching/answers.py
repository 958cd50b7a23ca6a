"""The solution of a search that proves whatever it claims, whether or not it finished."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fairgraph.model import Instance, Solution
from fairgraph.model.numbers import ratio
from fairgraph.solvers.branching.bound_tables import UNIT
from fairgraph.solvers.common.answers import infeasible, optimal


def answer(
    instance: Instance,
    method: str,
    ranking: list[int] | None,
    certificate: Mapping[str, Any] | None,
    stopped: str | None,
    bound: int | None,
    scale: int,
) -> Solution:
    """If it `stopped` at a limit, the certificate proves `bound`, in the units of prices."""
    if stopped is None:
        found = infeasible(method) if ranking is None else optimal(instance, method, ranking)
        return replace(found, certificate=certificate)
    if ranking is None or bound is None:
        return Solution("unknown", method, message=f"{stopped} before there was a ranking")
    value = instance.value(ranking)
    return Solution(
        "approximate",
        method,
        exact=True,
        ranking=ranking,
        value=value,
        certificate=certificate,
        bound=max(value, ratio(bound // UNIT, scale)),
        violations=[],
        message=f"{stopped}; this is the best ranking found so far",
    )
