"""What no deterministic online algorithm can do. Each check answers every move that it can make."""

from fairgraph.model import Instance, Property
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import feasible_rankings
from proofs_checks.theorems.engine.judge import Judge


@declare("counterexample", "positions-arrive", "3 items, 2 positions, three groups", "both_others")
def online_three_groups(judge: Judge) -> None:
    """Leave the first position free, and then demand both other groups in the top 2. The instance
    is feasible, but whatever item went first, the ranking cannot be finished."""
    demanded = 2 if judge.assumes("both_others") else 1
    for first in range(3):
        others = [item for item in range(3) if item != first][:demanded]
        groups = [Property(f"g{item}", [item], lower=[0, int(item in others)]) for item in range(3)]
        instance = Instance.from_scores([3, 2, 1], 2, discount=[2, 1], properties=groups)
        rankings = feasible_rankings(instance)
        judge.show(
            instance,
            rankings and all(ranking[0] != first for ranking in rankings),
            f"if item {first} goes first, the feasible rankings are {rankings}",
        )


@declare("counterexample", "items-arrive", "4 items, 2 positions, three properties", "overlap")
def online_overlap(judge: Judge) -> None:
    """Three items arrive, each with a property of its own that allows one item. Keeping n = 2 drops
    one. Then a far better item arrives with the other two properties. It can stand only beside the
    item that was dropped."""
    shared = 2 if judge.assumes("overlap") else 1
    for dropped in range(3):
        blocked = [item for item in range(3) if item != dropped][:shared]
        groups = [
            Property(f"g{item}", [item, 3] if item in blocked else [item], upper=[1, 1])
            for item in range(3)
        ]
        instance = Instance.from_scores([1, 1, 1, 100], 2, discount=[1, 1], properties=groups)
        rankings = feasible_rankings(instance)
        best = instance.value(rankings[0])
        kept = max(instance.value(ranking) for ranking in rankings if dropped not in ranking)
        judge.show(instance, kept < best, f"the kept items give {kept}, and the optimum is {best}")
