"""The method `rounded`: at least the optimum's value, for a small additive violation.

Assumes Monge weights. Groups may overlap, and have bounds on both sides. It takes polynomial time,
though keeping the bounds exactly is NP-hard. It is not in the paper; docs/results/rounded.md has
the proof.

1. Solve the linear program on the count of each type in each prefix.
2. Take the types as disjoint groups, each count between its floor and its ceiling, and solve that.

The LP's optimum is a fractional flow in the network of step 2, so some ranking there is worth as
much. Each type's count moves by less than 1, and the moves add up to 0; see `most_violation`.
"""

import math

import numpy as np
from numpy.typing import NDArray

from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance, Property, Solution
from fairgraph.model.numbers import ratio
from fairgraph.solvers.common.answers import infeasible, optimal
from fairgraph.solvers.common.assumptions import require_monge, without_idle_properties
from fairgraph.solvers.integer.formulations import by_counts
from fairgraph.solvers.prefix.relax_and_repair import solve_prefix
from fairgraph.wording import plural

# A count this near a whole number is that number; HiGHS keeps its rows to 1e-7.
_ROUNDING = 1e-6


def solve_rounded(instance: Instance, deadline: Deadline = NO_DEADLINE) -> Solution:
    """A ranking worth at least the optimum. If it breaks no bound, it is the optimum."""
    require_monge(instance, "rounded")
    instance = without_idle_properties(instance)  # fewer types, so a smaller violation
    formulation, counts = by_counts(instance)
    relaxed = formulation.program.relax(deadline)
    if relaxed is None:
        return infeasible("rounded", exact=False)
    ranking = solve_prefix(_around(instance, relaxed.values[counts]), deadline).ranking

    # Doubles only steered. The LP's duals prove this bound in integers, and the rest is counted.
    bound = ratio(math.floor(relaxed.bound) + formulation.offset, formulation.scale)
    if ranking is None or instance.value(ranking) < bound:
        raise LimitReached("rounding errors kept HiGHS from the optimum of the linear program")
    violations = instance.violations(ranking)
    if not violations:
        return optimal(instance, "rounded", ranking)
    worst = max(abs(violation.count - violation.bound) for violation in violations)
    return Solution(
        "approximate",
        "rounded",
        exact=True,
        ranking=ranking,
        value=instance.value(ranking),
        bound=bound,
        violations=violations,
        message=(
            "it is worth at least as much as any ranking within the bounds, and misses no bound "
            f"by more than {plural(worst, 'item')}"
        ),
        details={"largest_violation": worst, "promised_violation": most_violation(instance)},
    )


def most_violation(instance: Instance) -> int:
    """The most items by which `rounded` can miss a bound.

    Say that a property is held by h of the q types. Its count moves by less than h. It also moves
    by less than q − h, since the other types make the opposite move.
    """
    holders = [0] * len(instance.properties)
    for kind in instance.types:
        for group in kind.properties:
            holders[group] += 1
    return max([0, *(min(h, instance.q - h) - 1 for h in holders)])


def _around(instance: Instance, counts: NDArray[np.float64]) -> Instance:
    """The instance whose groups are the types, each held next to its fractional counts."""
    floors = np.floor(counts + _ROUNDING).astype(int).T.tolist()
    ceilings = np.ceil(counts - _ROUNDING).astype(int).T.tolist()
    groups = [
        Property(f"type {index}", kind.items, lower=floors[index], upper=ceilings[index])
        for index, kind in enumerate(instance.types)
    ]
    return Instance(instance.weights, groups)
