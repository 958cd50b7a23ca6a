"""What Z3 and our solvers say of an instance. Many sources share one, so the answers are kept."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations

from fairgraph import solvers
from fairgraph.model import Instance, Solution
from proofs_checks.oracle import Enumeration, Undecided, best_ranking, feasible_rankings

# Z3 lists up to this many feasible sets of items for each source.
MAX_SETS = 40
# A ranking of up to this many positions is tried in every order.
MAX_PERMUTED = 3

_KEPT = 2048


@lru_cache(_KEPT)
def feasible_sets(instance: Instance, seconds: float) -> Enumeration:
    """One ranking for each set of items that can be ranked, up to `MAX_SETS`."""
    return feasible_rankings(instance, MAX_SETS, one_per_set=True, time_limit=seconds)


@lru_cache(_KEPT)
def optimal_ranking(instance: Instance, seconds: float) -> list[int] | None:
    """The best ranking, by Z3."""
    return best_ranking(instance, time_limit=seconds)


@lru_cache(_KEPT)
def feasible_orders(instance: Instance, seconds: float) -> list[list[int]]:
    """Z3's rankings and their feasible rearrangements, since `backward` may lean on the order."""
    rankings = []
    for found in feasible_sets(instance, seconds).rankings:
        _, *others = dict.fromkeys(_rearranged(tuple(found)))
        rankings += [found, *(list(order) for order in others if not instance.violations(order))]
    return rankings


def _rearranged(ranking: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """The ranking itself, then other orders of its items."""
    if len(ranking) <= MAX_PERMUTED:
        yield from permutations(ranking)
        return
    rising = tuple(sorted(ranking))
    yield from (ranking, ranking[::-1], rising, rising[::-1])
    # Where bounds tie items to the early positions, only the ends have any freedom.
    yield (ranking[1], ranking[0], *ranking[2:])
    yield (*ranking[:-2], ranking[-1], ranking[-2])


@lru_cache(_KEPT)
def our_solutions(instance: Instance, seconds: float) -> list[Solution]:
    """The solution of `auto`, and that of `milp`, which `auto` takes for large gadgets."""
    solutions = [solvers.solve(instance, time_limit=seconds, explain=False)]
    if solutions[0].method != "milp":
        solutions.append(solvers.solve(instance, "milp", time_limit=seconds, explain=False))
    for solution in solutions:
        if solution.status not in ("optimal", "infeasible"):
            raise Undecided(f"{solution.method}: {solution.message}")
    return solutions
