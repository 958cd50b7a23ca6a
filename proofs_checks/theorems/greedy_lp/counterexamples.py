"""Where greedy and the LP stop being exact, and the fractional vertex of Fact 8.2."""

from fractions import Fraction

import fairgraph
from fairgraph.model import Instance, Property
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import feasible_rankings
from proofs_checks.theorems.engine.judge import Judge
from proofs_checks.theorems.engine.polytope import is_inside, tight_rank, worth


@declare("counterexample", "8.3 3.3", "3 items, 2 positions, two groups", "falling")
def greedy_falling_bound(judge: Judge) -> None:
    """Greedy's constant-time test, which reads the current prefix's bound only, can lead it to
    break a later and smaller bound."""
    first = [1, 0] if judge.assumes("falling") else [0, 0]
    groups = [Property("a", [0], upper=first), Property("b", [1, 2], upper=[1, 2])]
    instance = Instance.from_scores([3, 2, 1], 2, discount=[2, 1], properties=groups)
    ranking: list[int] = []
    for k in (1, 2):
        with_room = [g for g in groups if sum(item in g.items for item in ranking) < g.upper[k]]
        ranking.append(min({item for g in with_room for item in g.items.tolist()} - set(ranking)))
    best, broken = feasible_rankings(instance)[0], instance.violations(ranking)
    judge.expect(fairgraph.solve(instance, "greedy").ranking == best, "tightening does not mend it")
    verdict = f", where {broken[0]}" if broken else ""
    judge.show(instance, broken, f"the test gives {ranking}{verdict}; the optimum is {best}")


@declare("counterexample", "8.3 both", "3 items, 3 positions, two bounds", "lower upper")
def greedy_both_bounds(judge: Judge) -> None:
    """With bounds on both sides, taking the best item that leaves the rest feasible can miss the
    optimum."""
    groups = [
        Property("not first", [0], upper={1: 0} if judge.assumes("upper") else None),
        Property("in the top 2", [2], lower={2: 1} if judge.assumes("lower") else None),
    ]
    instance = Instance.from_scores([100, 2, 1], discount=[3, 2, 1], properties=groups)
    rankings = feasible_rankings(instance)
    # Items are in order of merit, so that rule gives the first ranking in dictionary order.
    greedy, best = min(rankings), rankings[0]
    got, most = instance.value(greedy), instance.value(best)
    finding = f"greedy ranks {greedy}, worth {got}; the optimum {best} is worth {most}"
    judge.show(instance, got < most, finding)


_HALVES = [
    [Fraction(halves, 2) for halves in row]
    for row in ((1, 0, 0, 1), (0, 1, 1, 0), (1, 0, 1, 0), (0, 1, 0, 1))
]


def _four_by_four(scores: list[int], *, bounded: bool = True) -> Instance:
    pair = Property("pair", [0, 1], upper={2: 1} if bounded else None)
    return Instance.from_scores(scores, discount=[4, 3, 2, 1], properties=[pair])


@declare("counterexample", "8.2", "4 items, 4 positions, one bound", "bound")
def fractional_vertex(judge: Judge) -> None:
    """The paper's point of halves is a vertex: it is feasible, and its tight constraints have full
    rank."""
    instance = _four_by_four([4, 3, 2, 1], bounded=judge.assumes("bound"))
    judge.expect(is_inside(instance, _HALVES), "the point is not feasible")
    rank = tight_rank(instance, _HALVES)
    judge.show(instance, rank == 16, f"the tight constraints have rank {rank}, in 16 variables")


@declare("counterexample", "8.1 3.3", "4 items, 4 positions, one bound", "ties")
def fractional_optimum(judge: Judge) -> None:
    """With ties, a fractional vertex can be optimal. Only some optimum is sure to be integral."""
    instance = _four_by_four([1, 1, 1, 1] if judge.assumes("ties") else [4, 3, 2, 1])
    is_vertex = is_inside(instance, _HALVES) and tight_rank(instance, _HALVES) == 16
    judge.expect(instance.is_monge and is_vertex, "the point is not a vertex of a Monge instance")
    # A square fractional assignment is a mixture of rankings, so none beats the best of those.
    most = instance.value(feasible_rankings(instance.with_bounds([]))[0])
    value = worth(instance, _HALVES)
    finding = f"the vertex is worth {value}, and the best assignment {most}"
    judge.show(instance, value == most, finding)


@declare("counterexample", "8.1", "4 items, 2 positions, three groups with Δ = 2", "overlap")
def lp_gap(judge: Judge) -> None:
    """With overlapping groups, a fractional ranking can be worth more than every ranking."""
    groups = [[0, 1], [1, 2], [0, 2]] if judge.assumes("overlap") else [[0, 1]]
    properties = [Property(f"{u} and {v}", [u, v], upper={2: 1}) for u, v in groups]
    instance = Instance.from_scores([1, 1, 1, 0], 2, discount=[1, 1], properties=properties)
    quarters = [[Fraction(1, 4)] * 2] * 4
    judge.expect(instance.is_monge and is_inside(instance, quarters), "the point is not feasible")
    value = worth(instance, quarters)
    best = instance.value(feasible_rankings(instance)[0])
    finding = f"a quarter of each item at each position is worth {value}, the best ranking {best}"
    judge.show(instance, value > best, finding)
