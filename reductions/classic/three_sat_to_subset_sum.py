"""3SAT to subset sum: a number has a decimal digit for each variable and one for each clause.

A literal's number has a 1 for its variable, and a 1 for each clause that holds it. Each clause also
has two spare numbers, with a 1 for that clause alone. The total has a 1 for each variable and a 3
for each clause. No column adds up to more than 5, so nothing carries. The total thus takes one
literal of each variable, and a true literal in each clause, since the spares give only 2.
"""

from collections.abc import Sequence

from reductions.problems import SubsetSum, ThreeSatisfiability
from reductions.reduction import Promise, Reduction, require_room, require_source


def _index(literal: int) -> int:
    """The numbers of x1, ¬x1, x2, ¬x2 and so on come first, and then each clause's two spares."""
    return 2 * abs(literal) - (2 if literal > 0 else 1)


def encode(source: ThreeSatisfiability) -> SubsetSum:
    """The variables' digits stand on the left, and the clauses' on the right."""
    require_source(source, ThreeSatisfiability)
    columns = source.variables + len(source.clauses)
    require_room(2 * columns**2, "digits")
    places = [10**power for power in reversed(range(columns))]
    of_variables, of_clauses = places[: source.variables], places[source.variables :]
    numbers = [place for place in places for _ in range(2)]
    for clause, place in zip(source.clauses, of_clauses, strict=True):
        for literal in set(clause):
            numbers[_index(literal)] += place
    return SubsetSum(numbers, sum(of_variables) + 3 * sum(of_clauses))


def forward(source: ThreeSatisfiability, assignment: Sequence[int]) -> list[int]:
    """The true literals, and as many spares as bring each clause up to 3."""
    true, chosen = set(assignment), list(map(_index, assignment))
    for j, clause in enumerate(source.clauses):
        first_spare = 2 * (source.variables + j)
        lacking = 3 - len(true.intersection(clause))
        chosen += range(first_spare, first_spare + lacking)
    return chosen


def backward(source: ThreeSatisfiability, chosen: Sequence[int]) -> list[int]:
    """A literal is true if its number is taken."""
    taken = set(chosen)
    return [x if _index(x) in taken else -x for x in range(1, source.variables + 1)]


REDUCTION = Reduction(
    "3sat-to-subset-sum",
    ThreeSatisfiability,
    encode,
    forward,
    backward,
    target=SubsetSum,
    promises=[
        Promise(
            "n variables and m clauses give 2(n + m) numbers of at most n + m digits",
            lambda source, target: (
                len(target.numbers) == 2 * (source.variables + len(source.clauses))
                and max(target.numbers, default=0) < 10 ** (len(target.numbers) // 2)
            ),
        )
    ],
)
