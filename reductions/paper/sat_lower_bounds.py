"""CNF-SAT to feasibility with lower bounds alone and Δ = 2. docs/results/sat.md has the proof.

It is the gadget of `sat` with time reversed. A vertex with release r has no upper bound, and needs
one of its edges in the top 3N + 1 − r. To cover 6N vertices, 3N edges must be a perfect matching,
and read from the bottom up they meet the releases.
"""

from collections.abc import Sequence
from itertools import chain

from fairgraph.model import Instance, Property
from reductions.paper import sat
from reductions.problems import Satisfiability
from reductions.reduction import ONLY_UPPER_BOUNDS, Promise, Reduction


def encode(source: Satisfiability) -> Instance:
    """Feasible exactly if the formula is satisfiable."""
    with_releases = sat.encode(source)
    if not with_releases.properties:  # an empty clause, or none: there is no bound to reverse
        return with_releases
    releases = chain.from_iterable(sat.cycles(source).values())
    properties = [
        Property(vertex.name, vertex.items, lower={with_releases.positions + 1 - release: 1})
        for vertex, release in zip(with_releases.properties, releases, strict=True)
    ]
    return Instance(with_releases.weights, properties, with_releases.labels)


def forward(source: Satisfiability, assignment: Sequence[int]) -> list[int]:
    """The assignment's perfect matching, the latest release first."""
    return sat.forward(source, assignment)[::-1]


def backward(source: Satisfiability, ranking: Sequence[int]) -> list[int]:
    """The assignment that `sat` reads from the reversed ranking."""
    return sat.backward(source, ranking[::-1])


def _only_lower_bounds_of_one(source: Satisfiability, instance: Instance) -> bool:
    return all((bound.side, bound.bound) == ("lower", 1) for bound in instance.bounds())


REDUCTION = Reduction(
    "sat-lower-bounds",
    Satisfiability,
    encode,
    forward,
    backward,
    sat.size,
    promises=(
        *(promise for promise in sat.REDUCTION.promises if promise is not ONLY_UPPER_BOUNDS),
        Promise("there are lower bounds only, each of 1", _only_lower_bounds_of_one),
    ),
    up_to=3,
)
