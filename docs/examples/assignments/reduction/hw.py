"""The reduction of statement.md."""

from proofs_checks import Assignment
from reductions import IndependentSet, ThreeSatisfiability


def has_three_variables_a_clause(formula):
    return all(len({abs(literal) for literal in clause}) == 3 for clause in formula.clauses)


ASSIGNMENT = Assignment.for_reduction(
    ThreeSatisfiability,
    IndependentSet,
    object="reduction",
    precondition=has_three_variables_a_clause,
    points={"answer": 6, "forward": 2, "backward": 2},
)
