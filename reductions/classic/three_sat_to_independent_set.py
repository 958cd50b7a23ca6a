"""3SAT to independent set: choose one literal in each clause, and never both x and ¬x.

A vertex is an occurrence of a literal. Those of a clause are all adjacent, so a set with as many
vertices as there are clauses has one in each. Opposite literals are adjacent too, so the chosen
ones can all be true.

R. M. Karp, "Reducibility among combinatorial problems", 1972, who states it for cliques.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

from reductions.problems import Graph, IndependentSet, ThreeSatisfiability
from reductions.reduction import Promise, Reduction, require_room, require_source


class Occurrence(NamedTuple):
    """A vertex: a clause, from 1, and a literal of it."""

    clause: int
    literal: int

    def __str__(self) -> str:
        sign = "¬" if self.literal < 0 else ""
        return f"{self.clause}:{sign}x{abs(self.literal)}"


def _occurrences(source: ThreeSatisfiability) -> list[Occurrence]:
    """A literal that a clause repeats counts once."""
    clauses = enumerate(source.clauses, 1)
    return [Occurrence(j, x) for j, clause in clauses for x in dict.fromkeys(clause)]


def encode(source: ThreeSatisfiability) -> IndependentSet:
    """K is the number of clauses."""
    require_source(source, ThreeSatisfiability)
    names, of_clause, of_literal = _occurrences(source), defaultdict(list), defaultdict(list)
    for vertex, (clause, literal) in enumerate(names):
        of_clause[clause].append(vertex)
        of_literal[literal].append(vertex)
    opposed = [(these, of_literal.get(-x, [])) for x, these in of_literal.items() if x > 0]
    require_room(sum(len(these) * len(those) for these, those in opposed), "edges")
    edges = [pair for vertices in of_clause.values() for pair in combinations(vertices, 2)]
    edges += [pair for these, those in opposed for pair in product(these, those)]
    return IndependentSet(Graph.numbered(names, edges), len(source.clauses))


def forward(source: ThreeSatisfiability, assignment: Sequence[int]) -> list[int]:
    """One true literal of each clause."""
    true = set(assignment)
    vertex_of_clause = {}
    for vertex, (clause, literal) in enumerate(_occurrences(source)):
        if literal in true:
            vertex_of_clause[clause] = vertex
    return list(vertex_of_clause.values())


def backward(source: ThreeSatisfiability, chosen: Sequence[int]) -> list[int]:
    """Make the chosen literals true, and any other variable false."""
    names = _occurrences(source)
    true = {names[vertex].literal for vertex in chosen}
    return [x if x in true else -x for x in range(1, source.variables + 1)]


REDUCTION = Reduction(
    "3sat-to-independent-set",
    ThreeSatisfiability,
    encode,
    forward,
    backward,
    target=IndependentSet,
    promises=[
        Promise(
            "N literals give at most N vertices",
            lambda source, target: target.graph.vertices <= source.occurrences,
        )
    ],
)
