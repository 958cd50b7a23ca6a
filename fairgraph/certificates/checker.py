"""Check a solution against the instance as given, in exact arithmetic, with no solver."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from fairgraph.certificates.prices import Prices, price_bound
from fairgraph.errors import InputError
from fairgraph.model import Instance, Solution, Violation
from fairgraph.model.numbers import Number, listed, nearest_float, readable
from fairgraph.model.solution import write_number


@dataclass(frozen=True)
class Verdict:
    """What `check` found.

    Attributes
    ----------
    valid
        The ranking keeps the bounds and has the stated value, and any certificate supports the
        status.
    proved
        It is valid, and a certificate establishes the status.
    reasons
        Every fault, in words. Empty if valid.
    value, violations
        The ranking's exact value and the bounds that it breaks, if it is a ranking at all.
    """

    valid: bool
    proved: bool
    reasons: list[str]
    value: Number | None = None
    violations: list[Violation] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        """The document that ``fairgraph check --json`` prints."""
        return {
            "valid": self.valid,
            "proved": self.proved,
            "reasons": self.reasons,
            **write_number("value", self.value),
            "violations": [violation.to_dict() for violation in self.violations],
        }


def check(instance: Instance, solution: Solution | Mapping[str, Any] | Iterable[int]) -> Verdict:
    """Check a solution, its JSON form, or a bare ranking from anywhere.

    >>> instance = Instance.from_scores([4, 9, 7], 2, discount=[2, 1], groups="fmm",
    ...                                 at_least={"f": "50%"})
    >>> verdict = check(instance, [1, 2])
    >>> verdict.valid, verdict.value, verdict.reasons
    (False, 25, ['the top 2 needs 1 with f, but holds 0'])
    """
    if isinstance(solution, Mapping):
        solution = Solution.from_dict(solution)
    elif not isinstance(solution, Solution):
        solution = Solution("unknown", ranking=listed(solution))

    value, violations, reasons = None, [], []
    if solution.ranking is None:
        if solution.status in ("optimal", "approximate") or solution.value is not None:
            reasons.append("the solution has no ranking to bear out its status or value")
    elif solution.status == "infeasible":
        reasons.append("the solution says infeasible, yet gives a ranking")
    elif fault := instance.ranking_fault(solution.ranking):
        reasons.append(fault)
    else:
        value, violations = instance.value(solution.ranking), instance.violations(solution.ranking)
        reasons += map(str, violations)
        reasons += _stated_number_faults(solution, value, keeps_bounds=not violations)
    reasons += _conflict_faults(instance, solution)
    if solution.certificate is not None:
        try:
            reasons += _certificate_faults(instance, solution, value)
        except InputError as error:
            reasons.append(f"the certificate does not fit: {error}")
    proved = not reasons and solution.certificate is not None
    return Verdict(not reasons, proved, reasons, value, violations)


def _stated_number_faults(solution: Solution, value: Number, keeps_bounds: bool) -> Iterator[str]:
    if (stated := solution.value) is not None and not _states(stated, value):
        found, claimed = readable(value, 16), readable(stated, 16)
        yield f"the ranking is worth {found}, not {'exactly ' * (found == claimed)}{claimed}"
    bound = solution.bound
    if keeps_bounds and bound is not None and bound < value and not _states(bound, value):
        yield f"the ranking is worth more than the stated bound of {readable(bound)}"


def _states(stated: Number | float, value: Number) -> bool:
    """An exact number must be the value. A float, which other programs write, may be rounded.

    It may carry the error of a sum in doubles, or be cut to six significant digits or more.
    Proofs never use it: they use the value computed here.
    """
    if not isinstance(stated, float):
        return stated == value
    digits = max(6, len(Decimal(repr(stated)).as_tuple().digits))
    rounded = nearest_float(value)
    return math.isclose(stated, rounded, rel_tol=1e-14) or stated == float(f"{rounded:.{digits}g}")


def _conflict_faults(instance: Instance, solution: Solution) -> Iterator[str]:
    by_name = {group.name: group for group in instance.properties}
    for bound in solution.conflict or ():
        group = by_name.get(bound.property)
        if group is None or group.side(bound.side).get(bound.k) != bound.bound:
            yield f"the conflict says that {bound}, and the instance does not"
    if solution.conflict == [] and instance.positions <= instance.items:
        yield "the conflict is empty, but there are items enough for every position"


def _certificate_faults(
    instance: Instance, solution: Solution, value: Number | None
) -> Iterator[str]:
    prices = Prices.from_dict(solution.certificate)
    if solution.status == "infeasible":
        if price_bound(instance, prices, weightless=True) >= 0:
            yield "the certificate's prices do not rule out a feasible ranking"
        if solution.conflict is not None:
            used = {bound for bound, price in prices.priced_bounds(instance) if price}
            if not used <= set(solution.conflict):
                yield "the certificate rests on bounds that the conflict leaves out"
        return
    claimed = {"optimal": value, "approximate": solution.bound}.get(solution.status)
    if claimed is None:
        yield "there is a certificate, but no claim that it could prove"
    elif (limit := price_bound(instance, prices)) > claimed:
        yield (
            f"the certificate leaves room for a ranking worth {readable(limit)}, "
            f"which is more than {readable(claimed)}"
        )
