"""CNF-SAT to feasibility with upper bounds and Δ = 2. docs/results/sat.md has the proof.

Items are the edges of a graph and properties are its vertices. A vertex is closed until its
*release* and then allows one edge, and there is a position for every two vertices, so a ranking
is a perfect matching. Each variable is an even cycle, whose two perfect matchings are its two
values. Each clause has a *slot*: a position that only an edge of a true literal can fill in time.
"""

from collections.abc import Sequence

import networkx as nx

from fairgraph.model import Instance, Property
from reductions.problems import Satisfiability
from reductions.reduction import (
    ONLY_UPPER_BOUNDS,
    Promise,
    Reduction,
    Size,
    buildable,
    feasibility_instance,
    require_source,
)


def size(source: Satisfiability) -> Size:
    """6N items, 3N positions and 6N properties for N occurrences of literals."""
    occurrences = source.occurrences
    if not all(source.clauses):
        return Size(0, 1, 0, 0)  # an empty clause: a position that nothing can fill
    if not occurrences:
        return Size(1, 1, 0, 0)  # no clause: one item for one position
    return Size(6 * occurrences, 3 * occurrences, 6 * occurrences, 12 * occurrences)


def cycles(source: Satisfiability) -> dict[int, list[int]]:
    """For each variable that occurs, in order, the releases of the vertices around its cycle."""
    late, slot = source.occurrences + 1, 1
    releases: dict[int, list[int]] = {}
    for clause in source.clauses:
        for literal in clause:
            if_true, if_false = (slot, slot + 1) if literal > 0 else (slot + 1, slot)
            stretch = [if_true, if_true, late, if_false, if_false, late]
            releases.setdefault(abs(literal), []).extend(stretch)
        slot += len(clause)
    return dict(sorted(releases.items()))


def encode(source: Satisfiability) -> Instance:
    """Feasible exactly if the formula is satisfiable."""
    require_source(source, Satisfiability)
    shape = buildable(size(source))
    if not shape.properties:
        return feasibility_instance(shape.items, shape.positions)
    properties: list[Property] = []
    labels: list[str] = []
    for variable, releases in cycles(source).items():
        first = len(labels)
        for i, release in enumerate(releases):
            # Edge i of a cycle joins its vertices i and i + 1.
            edges = [first + (i - 1) % len(releases), first + i]
            upper = {release - 1: 0, shape.positions: 1} if release > 1 else {shape.positions: 1}
            properties.append(Property(f"x{variable} vertex {i}", edges, upper=upper))
            labels.append(f"x{variable} edge {i} ({'false' if i % 2 else 'true'})")
    return feasibility_instance(shape.items, shape.positions, properties, labels)


def forward(source: Satisfiability, assignment: Sequence[int]) -> list[int]:
    """The even edges of each true variable and the odd ones of each false, in order of release."""
    if not source.clauses:
        return [0]
    true_literals, first = set(assignment), 0
    release_of: dict[int, int] = {}
    for variable, releases in cycles(source).items():
        for i in range(0 if variable in true_literals else 1, len(releases), 2):
            release_of[first + i] = max(releases[i], releases[(i + 1) % len(releases)])
        first += len(releases)
    return sorted(release_of, key=release_of.__getitem__)


def backward(source: Satisfiability, ranking: Sequence[int]) -> list[int]:
    """A variable is true if its cycle's edge 0 is ranked. One that never occurs is false."""
    ranked, first, true_variables = set(ranking), 0, set()
    for variable, releases in cycles(source).items():
        if first in ranked:
            true_variables.add(variable)
        first += len(releases)
    return [x if x in true_variables else -x for x in range(1, source.variables + 1)]


def _two_attributes(source: Satisfiability, instance: Instance) -> bool:
    """Whether the properties fall into two families, each of disjoint groups."""
    held = [kind.properties for kind in instance.types if len(kind.properties) > 1]
    return instance.delta <= 2 and bool(nx.is_bipartite(nx.Graph(held)))


REDUCTION = Reduction(
    "sat",
    Satisfiability,
    encode,
    forward,
    backward,
    size,
    promises=(
        Promise("Δ is at most 2", lambda source, instance: instance.delta <= 2),
        Promise("the properties are the values of two attributes", _two_attributes),
        ONLY_UPPER_BOUNDS,
    ),
)
