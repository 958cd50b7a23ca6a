"""3SAT to 3-colouring: the colours mean true, false and neither, and a clause is a row of OR gates.

The triangle T, F, N names the colours. Each variable's x, ¬x and N are a triangle too, so one
literal is true and the other false. A gate is a triangle with two corners joined to its inputs. If
both are false, the third corner must be; if either is true, it can be. A clause's last output is
joined to F and N, and so must be true.

M. R. Garey, D. S. Johnson and L. Stockmeyer, "Some simplified NP-complete graph problems", 1976.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations

from reductions.problems import Colouring, Graph, ThreeSatisfiability
from reductions.reduction import Promise, Reduction, require_room, require_source

TRUE, FALSE, NEITHER = range(3)


def _vertex(literal: int) -> int:
    """After T, F and N come x1, ¬x1, x2, ¬x2, and so on; and then the gates."""
    return 2 * literal + 1 if literal > 0 else 2 * abs(literal) + 2


def _rows(source: ThreeSatisfiability) -> Iterator[tuple[list[tuple[int, int, int]], int]]:
    """Each clause's gates, as two inputs and the first of three corners; and its last output."""
    corner = _vertex(source.variables + 1)
    for clause in source.clauses:
        inputs = list(map(_vertex, clause)) or [FALSE, FALSE]  # an empty clause is false OR false
        output, gates = inputs[0], []
        for other in inputs[1:]:
            gates.append((output, other, corner))
            output, corner = corner + 2, corner + 3
        yield gates, output


def encode(source: ThreeSatisfiability) -> Colouring:
    """3-colourable exactly if the formula is satisfiable."""
    require_source(source, ThreeSatisfiability)
    require_room(2 * source.variables + 6 * len(source.clauses), "vertices")
    names: list[Hashable] = ["T", "F", "N"]
    edges = [(TRUE, FALSE), (TRUE, NEITHER), (FALSE, NEITHER)]
    for x in range(1, source.variables + 1):
        names += [f"x{x}", f"¬x{x}"]
        edges += combinations((_vertex(x), _vertex(-x), NEITHER), 2)
    for j, (gates, output) in enumerate(_rows(source), 1):
        for place, (left, right, corner) in enumerate(gates):
            names += [f"{j}{letter}" for letter in ("abc", "def")[place]]
            edges += [
                *combinations(range(corner, corner + 3), 2),
                (left, corner),
                (right, corner + 1),
            ]
        edges += [(output, FALSE), (output, NEITHER)]
    return Colouring(Graph.numbered(names, edges), 3)


def forward(source: ThreeSatisfiability, assignment: Sequence[int]) -> list[int]:
    """Each gate's output takes the OR of its inputs."""
    colours = [TRUE, FALSE, NEITHER]
    for literal in sorted(assignment, key=abs):
        colours += [TRUE, FALSE] if literal > 0 else [FALSE, TRUE]
    for gates, _ in _rows(source):
        for left, right, _ in gates:
            if colours[left] == TRUE:
                colours += [FALSE, NEITHER, TRUE]
            elif colours[right] == TRUE:
                colours += [NEITHER, FALSE, TRUE]
            else:
                colours += [NEITHER, TRUE, FALSE]
    return colours


def backward(source: ThreeSatisfiability, colours: Sequence[int]) -> list[int]:
    """A literal is true if it has the colour of T, whichever that is."""
    variables = range(1, source.variables + 1)
    return [x if colours[_vertex(x)] == colours[TRUE] else -x for x in variables]


REDUCTION = Reduction(
    "3sat-to-colouring",
    ThreeSatisfiability,
    encode,
    forward,
    backward,
    target=Colouring,
    promises=[
        Promise(
            "n variables and m clauses give at most 3 + 2n + 6m vertices",
            lambda source, target: (
                target.graph.vertices <= 3 + 2 * source.variables + 6 * len(source.clauses)
            ),
        )
    ],
)
