"""Builders of cost matrices."""

from collections.abc import Sequence
from math import ceil
from random import Random

from proofs_checks.auditing.flows.cases.pairings import AssignmentCase
from proofs_checks.auditing.flows.ideas.shapes import NEAR_TIE
from proofs_checks.auditing.flows.scope import Scope


def plain_choice(rng: Random, scope: Scope) -> AssignmentCase:
    """The cheapest entries of all are in different rows and columns."""
    size = _some_side(rng, scope)
    return _matrix(scope, _cheap_diagonal(rng, scope, size, size))


def cheapest_entry_misleads(rng: Random, scope: Scope) -> AssignmentCase:
    """Each row but the last is cheapest on the diagonal, yet all must move one column on.

    No exchange among fewer than all the rows makes the diagonal cheaper.
    """
    size = _some_side(rng, scope)
    low = scope.some_cost(rng, 5)
    last = low + size + scope.some_cost(rng, 3)
    rows = [[last + scope.some_cost(rng, 9) for _ in range(size)] for _ in range(size)]
    for row in range(size):
        rows[row][row] = low
        rows[row][(row + 1) % size] = low + 1
    rows[-1][-1] = last
    return _matrix(scope, rows)


def one_favourite(rng: Random, scope: Scope) -> AssignmentCase:
    """A table of products, in which every row likes the same columns best."""
    size = _some_side(rng, scope)
    ones, others = (rng.sample(range(1, size + 2), size) for _ in range(2))
    return _matrix(scope, [[one * other for other in others] for one in ones])


def random_square(rng: Random, scope: Scope) -> AssignmentCase:
    """Entries at random."""
    size = _side(scope)
    return _matrix(scope, [[scope.some_cost(rng, 30) for _ in range(size)] for _ in range(size)])


def more_columns(rng: Random, scope: Scope) -> AssignmentCase:
    """Some columns stay free."""
    columns = _some_side(rng, scope)
    rows = rng.randint(1, max(1, columns - 1))
    return _matrix(scope, _cheap_diagonal(rng, scope, rows, columns))


def more_rows(rng: Random, scope: Scope) -> AssignmentCase:
    """Some rows stay free."""
    return _matrix(scope, list(zip(*more_columns(rng, scope).rows(), strict=True)))


def contested_columns(rng: Random, scope: Scope) -> AssignmentCase:
    """Some columns stay free, and the rows vie for the others."""
    rows = one_favourite(rng, scope).rows()
    return _matrix(scope, rows[: max(1, len(rows) - rng.randint(1, 2))])


def few_values(values: Sequence[int], rng: Random, scope: Scope) -> AssignmentCase:
    """Every entry is one of a few `values`, so that many assignments tie."""
    size = _some_side(rng, scope)
    return _matrix(scope, [rng.choices(values, k=size) for _ in range(size)])


def tempting_zero(rng: Random, scope: Scope) -> AssignmentCase:
    """The row with the fewest zeros has a useless one, in a block that needs all its own."""
    size = _side(scope)
    small = (size - 1) // 2
    rows = [[int((i < small) != (j < small)) for j in range(size)] for i in range(size)]
    rows[small] = [0 if column in (0, small) else 1 for column in range(size)]
    return _matrix(scope, rows)


def one_entry(rng: Random, scope: Scope) -> AssignmentCase:
    """The smallest matrix."""
    return _matrix(scope, [[scope.some_cost(rng)]])


def negative_entries(rng: Random, scope: Scope) -> AssignmentCase:
    """Every entry is below 0."""
    rows = _cheap_diagonal(rng, scope, _side(scope), _side(scope))
    shift = max(map(max, rows)) + 1
    return _matrix(scope, [[entry - shift for entry in row] for row in rows])


def at_cost(cost: int, rng: Random, scope: Scope) -> AssignmentCase:
    """The entries that are not to be taken have a large `cost`, and the others about half that."""
    size = _side(scope)
    rows = [[cost] * size for _ in range(size)]
    for row in range(size):
        rows[row][row] = max(0, cost // 2 - rng.randint(1, 9))
    return _matrix(scope, rows)


def near_ties(ceiling: int, rng: Random, scope: Scope) -> AssignmentCase:
    """Every entry is close to a `ceiling`."""
    size = _side(scope)
    rows = _cheap_diagonal(rng, scope, size, size)
    shift = max(0, ceiling - max(map(max, rows)))
    return _matrix(scope, [[entry + shift for entry in row] for row in rows])


def mixed_matrix(rng: Random, scope: Scope) -> AssignmentCase:
    """Any shape, with entries from a narrow or a wide range."""
    rows, columns = _some_side(rng, scope), _some_side(rng, scope)
    if rng.random() < 0.6:
        rows = columns = max(rows, columns)
    if scope.family.signature != "graph":
        rows, columns = sorted([rows, columns])
    high = min(scope.cost, rng.choice([2, 4, 4, 9, 9, 30, 100, NEAR_TIE, scope.cost]))
    low = rng.choice([0, 0, 0, -high])
    return _matrix(scope, [[rng.randint(low, high) for _ in range(columns)] for _ in range(rows)])


def full_size(bias: float, rng: Random, scope: Scope) -> AssignmentCase:
    """As large as the limits allow. The more `bias`, the more the rows like the same columns."""
    rows, columns = scope.limit("rows", 1), scope.limit("columns", 1)
    if scope.family.signature != "graph":
        rows = min(rows, columns)

    def entry(row: int, column: int) -> int:
        shared = (row + 1) / rows * (column + 1) / columns
        return min(scope.cost, ceil(scope.cost * (bias * shared + (1 - bias) * rng.random())))

    return _matrix(scope, [[entry(i, j) for j in range(columns)] for i in range(rows)])


def _side(scope: Scope) -> int:
    """The most rows of an ordinary case: by default 7, so that every order can be tried."""
    most = scope.within("nodes", 2 * ceil(0.7 * scope.max_nodes)) // 2
    return scope.within("rows", scope.within("columns", most))


def _some_side(rng: Random, scope: Scope) -> int:
    return rng.randint(min(2, _side(scope)), _side(scope))


def _cheap_diagonal(rng: Random, scope: Scope, rows: int, columns: int) -> list[list[int]]:
    middle = min(9, max(1, scope.cost // 2))
    matrix = [[middle + rng.randint(1, middle) for _ in range(columns)] for _ in range(rows)]
    for row in range(rows):
        matrix[row][row] = rng.randint(1, middle)
    return matrix


def _matrix(scope: Scope, rows: Sequence[Sequence[float]]) -> AssignmentCase:
    return AssignmentCase.of_rows([list(map(int, row)) for row in rows], scope.family.signature)
