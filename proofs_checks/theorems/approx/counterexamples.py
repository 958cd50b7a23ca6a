"""Where condition (4) and Theorem 9.1 need a correction or an added assumption."""

from fractions import Fraction
from itertools import product

import z3

import fairgraph
import reductions
from fairgraph.model import Instance, Property
from fairgraph.solvers import check_abundance
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import feasible_rankings
from proofs_checks.theorems.engine.judge import Judge


@declare("counterexample", "4 9.1 3.4", "4 items, 2 positions, two groups", "falling")
def abundance_falling_bound(judge: Judge) -> None:
    """If a bound may fall, an abundant instance can have no ranking, even within twice the
    bounds."""
    second = [1, 0] if judge.assumes("falling") else [1, 1]
    groups = [Property("a", [0, 3], upper=[0, 1]), Property("b", [1, 2], upper=second)]
    instance = Instance.from_scores([4, 3, 2, 1], 2, discount=[2, 1], properties=groups)
    judge.expect(check_abundance(instance, as_given=True), "the instance is not abundant")
    rankings = len(feasible_rankings(reductions.relaxed(instance, 2)))
    judge.show(instance, not rankings, f"it is abundant; rankings within 2U: {rankings}")


@declare(
    "counterexample",
    "4 9.1",
    "all shares between 0 and 1; then 8 items, 4 positions, two groups",
    "halves",
)
def abundance_is_rare(judge: Judge) -> None:
    """A cap of a share of every prefix does not rise where that share is a whole number of items,
    and no item of its group qualifies there. So two groups, each capped at half, are not abundant,
    though the approximation fills every position."""
    any_share = z3.Real("share")
    whole = z3.Int("share_times_k")
    before = z3.Int("U_before")
    is_ceiling = [before - 1 < whole - any_share, whole - any_share <= before]
    judge.implies([any_share > 0, any_share < 1], is_ceiling, then=before == whole)
    share = Fraction(1, 2) if judge.assumes("halves") else 1
    instance = Instance.from_scores(
        range(8, 0, -1),
        4,
        discount=[4, 3, 2, 1],
        groups="aaaabbbb",
        at_most=dict.fromkeys("ab", share),
    )
    abundance = check_abundance(instance, as_given=True)
    ranking = fairgraph.solve(instance, "approx").ranking
    judge.expect(not abundance, "the instance is abundant")
    finding = (
        f"{abundance.available} items qualify at k = {abundance.k}, where 4 are needed; "
        f"the approximation ranks {ranking}"
    )
    judge.show(instance, ranking in feasible_rankings(instance), finding)


@declare("counterexample", "9.1 3.4", "the 12 matrices of 4 × 3 with a single 1", "any_matrix")
def every_cell_matters(judge: Judge) -> None:
    """If one cell is 1 and the rest are 0, only a ranking that uses that cell is within any factor
    of the optimum. So a deterministic method may have to read all but n of the mn cells."""
    needed = 0
    for item, position in product(range(4), range(3)):
        matrix = [[int((i, j) == (item, position)) for j in range(3)] for i in range(4)]
        instance = Instance.from_matrix(matrix)
        judge.expect(check_abundance(instance, as_given=True), "the instance is not abundant")
        if judge.assumes("any_matrix") or instance.is_monge:
            good = [ranking for ranking in feasible_rankings(instance) if instance.value(ranking)]
            needed += {ranking[position] for ranking in good} == {item}
    judge.show(instance, needed == 12, f"{needed} of the 12 cells can each decide the answer")
