"""The gap version of independent set: even a ranking that breaks bounds by a factor C is hard.

An item is a vertex and a property is a clique of C + 1 vertices, of which the ranking may hold one.
An independent set of size K is a ranking. A ranking that holds at most C of each property holds no
whole clique of C + 1, so Ramsey's theorem finds a smaller independent set inside it.

Theorem 10.4 of Celis, Straszak and Vishnoi, "Ranking with Fairness Constraints", ICALP 2018.
"""

from collections.abc import Iterator, Sequence
from math import comb

from fairgraph.model import Instance, Property
from reductions.paper.hypergraph_matching import first_k
from reductions.paper.ramsey import ramsey_independent_set
from reductions.problems import Graph, IndependentSetGap
from reductions.reduction import (
    MAX_GADGET,
    ONLY_UPPER_BOUNDS,
    Promise,
    Reduction,
    Size,
    TooLarge,
    buildable,
    feasibility_instance,
    positions_for,
    require_source,
)

# A dense graph can have very many cliques just too small to count, so the search has a limit too.
MAX_SEARCH_STEPS = 2_000_000


def size(source: IndependentSetGap) -> Size:
    """An item per vertex, K positions and a property per clique. The cliques are only counted."""
    if not source.size:
        return Size(1, 1, 0, 0)  # nothing is asked for, but a ranking needs a position
    vertices, members, cliques = source.graph.vertices, source.violation + 1, 0
    for _, last_members in _cliques_but_one(source.graph, members):
        cliques += len(last_members)
        if cliques * (members + 1) > MAX_GADGET:
            raise TooLarge(
                f"the instance is too large to build: {cliques:,} or more cliques of {members} "
                f"vertices pass the limit of {MAX_GADGET:,} properties and memberships"
            )
    return Size(vertices, positions_for(source.size, vertices), cliques, cliques * members)


def encode(source: IndependentSetGap) -> Instance:
    """Feasible if there is an independent set of size K. The converse holds only up to the gap."""
    require_source(source, IndependentSetGap)
    shape = buildable(size(source))
    if not source.size:
        return feasibility_instance(1, 1)
    cliques = sorted(
        (*clique, last)
        for clique, last_members in _cliques_but_one(source.graph, source.violation + 1)
        for last in last_members
    )
    properties = [
        Property(f"items {', '.join(map(str, clique))}", clique, upper={shape.positions: 1})
        for clique in cliques
    ]
    return feasibility_instance(shape.items, shape.positions, properties, source.graph.labels)


def backward(source: IndependentSetGap, ranking: Sequence[int]) -> list[int]:
    """The Ramsey step, for any ranking that breaks no bound by more than the factor C."""
    return ramsey_independent_set(source.graph, ranking[: source.size])


def _cliques_but_one(graph: Graph, members: int) -> Iterator[tuple[tuple[int, ...], set[int]]]:
    """Cliques that are one member short, each with the later vertices that would complete it."""
    later: dict[int, set[int]] = {}
    for u, v in graph.edges:
        later.setdefault(u, set()).add(v)
    pending: list[tuple[tuple[int, ...], set[int]]] = [((u,), after) for u, after in later.items()]
    steps = 0
    while pending:
        clique, common = pending.pop()
        if len(clique) == members - 1:
            yield clique, common
        elif len(clique) + len(common) >= members:
            steps += len(common)
            if steps > MAX_SEARCH_STEPS:
                raise TooLarge(
                    f"the instance is too large to build: the search for cliques of {members} "
                    f"vertices passes the limit of {MAX_SEARCH_STEPS:,} steps"
                )
            pending += [((*clique, v), common & later[v]) for v in common if v in later]


def _polynomially_many(source: IndependentSetGap, instance: Instance) -> bool:
    members = source.violation + 1
    return len(instance.properties) <= comb(source.graph.vertices, members) and all(
        len(group.items) == members for group in instance.properties
    )


REDUCTION = Reduction(
    "clique-violation",
    IndependentSetGap,
    encode,
    forward=first_k,
    backward=backward,
    size=size,
    promises=(
        Promise("the properties are some of the sets of C + 1 vertices", _polynomially_many),
        ONLY_UPPER_BOUNDS,
    ),
)
