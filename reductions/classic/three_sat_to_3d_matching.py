"""3SAT to three-dimensional matching: a variable is a ring of triples, matched in one of two ways.

Each occurrence of a variable adds two triples to its ring, each with a *tip*: one for the literal
and one for its negation. The ring's inner points force a matching to take every other triple, which
leaves free the tips of the true literals. A clause has two points, and needs a free tip with them.

That is Theorem 3.2 of M. R. Garey and D. S. Johnson, "Computers and Intractability", 1979.
They gather the unused tips with quadratically many triples. Here the whole gadget is made three
times, with its coordinates rotated, and one triple gathers the three copies of a tip.
"""

from collections import defaultdict
from collections.abc import Sequence

from reductions.problems import ThreeDimensionalMatching, ThreeSatisfiability
from reductions.reduction import Promise, Reduction, require_room, require_source

# With N occurrences, numbered o from 0, the triples of one copy are: 2o, which takes the tip 2o and
# so makes the literal false; 2o + 1, which makes it true; and 2N + o, which serves its clause.


def _literals(source: ThreeSatisfiability) -> list[int]:
    return [literal for clause in source.clauses for literal in clause]


def encode(source: ThreeSatisfiability) -> ThreeDimensionalMatching:
    """11N triples, on a side of 4N + 2m for m clauses."""
    require_source(source, ThreeSatisfiability)
    literals, n = _literals(source), source.occurrences
    require_room(11 * n, "triples")
    rings = defaultdict(list)
    for o, literal in enumerate(literals):
        rings[abs(literal)].append(o)
    after = {o: ring[(i + 1) % len(ring)] for ring in rings.values() for i, o in enumerate(ring)}

    # A side has the 2N tips of one copy, and N + m inner points of each other copy.
    inner = n + len(source.clauses)
    first, second, one_copy = 2 * n, 2 * n + inner, []
    for o, literal in enumerate(literals):
        # Whichever of the two makes the *variable* true stays in its place on the ring.
        if_false, if_true = (after[o], o) if literal > 0 else (o, after[o])
        one_copy += [
            (2 * o, first + if_false, second + o),
            (2 * o + 1, first + if_true, second + o),
        ]
    clause_of = [j for j, clause in enumerate(source.clauses) for _ in clause]
    one_copy += [(2 * o, first + n + j, second + n + j) for o, j in enumerate(clause_of)]
    triples = [triple[turn:] + triple[:turn] for turn in range(3) for triple in one_copy]
    triples += [(tip, tip, tip) for tip in range(2 * n)]
    return ThreeDimensionalMatching(2 * n + 2 * inner, triples)


def forward(source: ThreeSatisfiability, assignment: Sequence[int]) -> list[int]:
    """The same choice in each copy, where a clause takes the tip of one true literal."""
    literals, n, true = _literals(source), source.occurrences, set(assignment)
    clause_of = [j for j, clause in enumerate(source.clauses) for _ in clause]
    serving = {clause_of[o]: o for o in range(n) if literals[o] in true}.values()
    rings = [2 * o + 1 if literal in true else 2 * o for o, literal in enumerate(literals)]
    unused = set(range(2 * n)) - set(rings) - {2 * o for o in serving}
    one_copy = rings + [2 * n + o for o in serving]
    copies = [3 * n * turn + index for turn in range(3) for index in one_copy]
    return sorted(copies + [9 * n + tip for tip in unused])


def backward(source: ThreeSatisfiability, matching: Sequence[int]) -> list[int]:
    """Read the rings of the first copy. A variable that never occurs is false."""
    chosen = set(matching)
    true = {x if 2 * o + 1 in chosen else -x for o, x in enumerate(_literals(source))}
    return [x if x in true else -x for x in range(1, source.variables + 1)]


REDUCTION = Reduction(
    "3sat-to-3d-matching",
    ThreeSatisfiability,
    encode,
    forward,
    backward,
    target=ThreeDimensionalMatching,
    promises=[
        Promise(
            "N literals give 11N triples",
            lambda source, target: len(target.triples) == 11 * source.occurrences,
        )
    ],
)
