"""SAT to 3SAT: a long clause becomes a chain of short ones, linked by fresh variables.

(a ∨ b ∨ c ∨ d ∨ e) becomes (a ∨ b ∨ y) (¬y ∨ c ∨ z) (¬z ∨ d ∨ e). A link says that a true literal
is still to come. If none of the five is true, y and then z must be, and the last clause fails.

R. M. Karp, "Reducibility among combinatorial problems", 1972.
"""

from collections.abc import Sequence

from reductions.problems import Satisfiability, ThreeSatisfiability
from reductions.reduction import Promise, Reduction, require_source


def encode(source: Satisfiability) -> ThreeSatisfiability:
    """A clause of k > 3 literals takes k − 3 links, which no other clause shares."""
    require_source(source, Satisfiability)
    clauses, link = list[Sequence[int]](), source.variables
    for clause in source.clauses:
        if len(clause) <= 3:
            clauses.append(clause)
            continue
        head = clause[:2]
        for literal in clause[2:-1]:
            link += 1
            clauses.append((*head, link))
            head = (-link, literal)
        clauses.append((*head, clause[-1]))
    return ThreeSatisfiability(clauses, link)


def forward(source: Satisfiability, assignment: Sequence[int]) -> list[int]:
    """A link is true while no literal before it is."""
    true, extended = set(assignment), list(assignment)
    for clause in source.clauses:
        first_true = next(index for index, literal in enumerate(clause) if literal in true)
        for before in range(2, len(clause) - 1):
            link = len(extended) + 1
            extended.append(link if first_true >= before else -link)
    return extended


def backward(source: Satisfiability, assignment: Sequence[int]) -> list[int]:
    """Forget the links."""
    return [literal for literal in assignment if abs(literal) <= source.variables]


REDUCTION = Reduction(
    "sat-to-3sat",
    Satisfiability,
    encode,
    forward,
    backward,
    target=ThreeSatisfiability,
    promises=[
        Promise(
            "N literals become at most 3N",
            lambda source, target: target.occurrences <= 3 * source.occurrences,
        )
    ],
)
