"""What a solver promises, and whether an answer keeps that promise."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import Instance
from fairgraph.model.numbers import exact, readable
from proofs_checks.auditing.replies import Fault

PAPERS_RATIO = "delta+2"


@dataclass(frozen=True)
class Guarantee:
    """The share of the optimum that a ranking reaches, and the factor by which it may miss a bound.

    A `ratio` of None stands for the paper's 1 / (Δ + 2), which depends on the instance. A bound may
    also be missed by a `slack` of so many items.
    """

    ratio: Fraction | None = Fraction(1)
    violation: Fraction = Fraction(1)
    slack: int = 0

    @classmethod
    def read(cls, ratio: object, violation: object, feasibility_only: bool) -> "Guarantee":
        """From a user's options. A ratio of 2 and one of 1/2 say the same."""
        with naming("violation"):
            factor = Fraction(exact(violation, as_written=True))
            if factor < 1:
                raise InputError(f"must be 1 or more, not {violation}")
        if feasibility_only:
            if ratio is not None:
                raise InputError("promise a ratio or feasibility only, not both")
            return cls(Fraction(0), factor)
        if ratio == PAPERS_RATIO:
            return cls(None, factor)
        with naming("ratio"):
            share = Fraction(1 if ratio is None else exact(ratio, as_written=True))
            if share <= 0:
                raise InputError(f"must be more than 0, not {ratio}")
        return cls(min(share, 1 / share), factor)

    def __str__(self) -> str:
        if self.ratio is None:
            aim = "1/(Δ+2) of the optimum"
        elif self.ratio == 0:
            aim = "any ranking"
        elif self.ratio == 1:
            aim = "the optimum"
        else:
            aim = f"{self.ratio} of the optimum"
        if self.violation == 1:
            return f"{aim} within the bounds"
        return f"{aim} within a factor of {self.violation} of the bounds"

    def share(self, instance: Instance) -> Fraction:
        """How much of this instance's optimum is promised."""
        return Fraction(1, instance.delta + 2) if self.ratio is None else self.ratio

    def loosened(self, instance: Instance) -> Instance:
        """The instance with each bound moved outwards, by the factor and then by the slack."""
        if self.violation == 1 and not self.slack:
            return instance
        return instance.with_bounds(
            replace(bound, bound=math.floor(bound.bound * self.violation) + self.slack)
            if bound.side == "upper"
            else replace(bound, bound=max(0, math.ceil(bound.bound / self.violation) - self.slack))
            for bound in instance.bounds()
        )


def find_fault(
    instance: Instance, ranking: list[int] | None, best: list[int] | None, promise: Guarantee
) -> Fault | None:
    """Hold an answer to a promise, given an optimal ranking or None if there is no ranking."""
    if ranking is None:
        if best is None:
            return None
        return Fault("false-infeasible", "says infeasible, but the bounds can be kept")
    if flaw := instance.ranking_fault(ranking):
        message = f"returns {ranking}: {flaw}"
        if len(ranking) != instance.positions:
            return Fault("wrong-length", message)
        return Fault("repeated-item" if len(set(ranking)) < len(ranking) else "malformed", message)
    if broken := promise.loosened(instance).violations(ranking):
        allowance = "" if promise.violation == 1 else f"even with a factor of {promise.violation}, "
        if best is None:
            message = f"returns {ranking} for an infeasible instance: {allowance}{broken[0]}"
            return Fault("false-feasible", message)
        return Fault("broken-bound", f"returns {ranking}: {allowance}{broken[0]}")
    if best is None:
        return None
    value, optimum, share = instance.value(ranking), instance.value(best), promise.share(instance)
    if value >= share * optimum:
        return None
    aim = "the optimum" if share == 1 else f"{share} of the optimum"
    return Fault("suboptimal", f"returns {ranking}, of value {readable(value)}: less than {aim}")
