"""Planar formulas, for ``fairgraph verify --cases-from``."""

from reductions import ThreeSatisfiability


def ring(random):
    """Clauses between neighbours on a ring of variables, which can be drawn with no crossing.

    Each variable equals the next or its negation. The ring can close only if an even number of
    those links negate, so half of the formulas are unsatisfiable.
    """
    variables, clauses = random.randint(3, 8), []
    for x in range(1, variables + 1):
        following = random.choice((1, -1)) * (x % variables + 1)
        clauses += [[x, -following], [-x, following]]
    return ThreeSatisfiability(clauses)
