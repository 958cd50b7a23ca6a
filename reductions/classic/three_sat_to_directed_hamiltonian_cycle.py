"""3SAT to directed Hamiltonian cycle: a variable is a row that the cycle crosses either way.

A row is a path with edges both ways. A hub above it leads to both its ends, and both lead to the
hub below. Left to right means true. The row has a pair of neighbours for each occurrence of its
variable, and the clause's vertex lies on a detour between the two: rightwards for x, leftwards for
¬x. So a clause can be visited only from a row whose literal is true.

On each side of a pair stands a *separator*, which has no other neighbours than the two in its row.
The cycle must pass straight through it. So each of a pair has its separator on one side, and on the
other either its partner or the clause. A cycle that leaves for a clause therefore comes back to the
partner, and cannot use the clause to jump between rows.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from reductions.problems import Digraph, DirectedHamiltonianCycle, ThreeSatisfiability
from reductions.reduction import Promise, Reduction, require_room, require_source

START = 0


class _Detour(NamedTuple):
    """The way from one vertex of a pair through a clause's vertex to the other."""

    before: int
    clause: int
    after: int


class _Parts(NamedTuple):
    """The gadget's vertices: their names, and their numbers in each role."""

    names: list[str]
    hubs: list[int]
    rows: list[list[int]]
    detours: list[_Detour]


def _parts(source: ThreeSatisfiability) -> _Parts:
    names = ["start"]

    def new_vertex(name: str) -> int:
        names.append(name)
        return len(names) - 1

    variables = range(1, source.variables + 1)
    hubs = [new_vertex(f"hub{x}") for x in range(source.variables + 1)]
    occurrences: dict[int, list[tuple[int, int]]] = {x: [] for x in variables}
    for j, clause in enumerate(source.clauses, 1):
        vertex = new_vertex(f"C{j}")
        for literal in dict.fromkeys(clause):
            occurrences[abs(literal)].append((vertex, literal))

    rows, detours = [], []
    for x in variables:
        # An end and a separator; a pair and a separator for each occurrence; and the other end.
        row = [new_vertex(f"x{x}.{place}") for place in range(3 * len(occurrences[x]) + 3)]
        for index, (vertex, literal) in enumerate(occurrences[x]):
            left, right = row[3 * index + 2], row[3 * index + 3]
            detours.append(
                _Detour(left, vertex, right) if literal > 0 else _Detour(right, vertex, left)
            )
        rows.append(row)
    return _Parts(names, hubs, rows, detours)


def encode(source: ThreeSatisfiability) -> DirectedHamiltonianCycle:
    """The last hub leads back to the first, by way of the start."""
    require_source(source, ThreeSatisfiability)
    require_room(8 * (source.variables + source.occurrences), "edges")
    names, hubs, rows, detours = _parts(source)
    edges = [(hubs[-1], START), (START, hubs[0])]
    for row, (above, below) in zip(rows, pairwise(hubs), strict=True):
        edges += [*pairwise(row), *pairwise(reversed(row))]
        edges += [(above, row[0]), (above, row[-1]), (row[0], below), (row[-1], below)]
    for before, clause, after in detours:
        edges += [(before, clause), (clause, after)]
    return DirectedHamiltonianCycle(Digraph.numbered(names, edges))


def forward(source: ThreeSatisfiability, assignment: Sequence[int]) -> list[int]:
    """Cross each row as its variable says, and visit each clause at the first chance."""
    _, hubs, rows, detours = _parts(source)
    path = [hubs[0]]
    for literal, row, below in zip(sorted(assignment, key=abs), rows, hubs[1:], strict=True):
        path += row if literal > 0 else reversed(row)
        path.append(below)

    clause_between = {(before, after): clause for before, clause, after in detours}
    cycle, visited = [START, hubs[0]], set()
    for step in pairwise(path):
        clause = clause_between.get(step)
        if clause is not None and clause not in visited:
            visited.add(clause)
            cycle.append(clause)
        cycle.append(step[1])
    return cycle


def backward(source: ThreeSatisfiability, cycle: Sequence[int]) -> list[int]:
    """A variable is true if the cycle goes from the hub above its row to the left end."""
    _, hubs, rows, _ = _parts(source)
    following = dict(pairwise([*cycle, cycle[0]]))
    return [x if following[hubs[x - 1]] == row[0] else -x for x, row in enumerate(rows, 1)]


REDUCTION = Reduction(
    "3sat-to-directed-hamiltonian-cycle",
    ThreeSatisfiability,
    encode,
    forward,
    backward,
    target=DirectedHamiltonianCycle,
    promises=[
        Promise(
            "n variables, m clauses and N literals give at most 2 + 4n + m + 3N vertices",
            lambda source, target: (
                target.graph.vertices
                <= 2 + 4 * source.variables + len(source.clauses) + 3 * source.occurrences
            ),
        )
    ],
)
