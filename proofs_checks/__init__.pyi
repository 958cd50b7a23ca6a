from .auditing.api import assert_passes_audit, audit
from .auditing.replies import Skip
from .auditing.report import AuditReport
from .grading.api import grade
from .grading.assignment import Assignment
from .grading.grades import Grade
from .oracle import (
    Judgement,
    Undecided,
    best_ranking,
    certify,
    feasible_rankings,
    find_ranking,
    to_smt2,
)
from .verification import Verification, verify_reduction

__all__ = [
    "Assignment",
    "AuditReport",
    "Grade",
    "Judgement",
    "Skip",
    "Undecided",
    "Verification",
    "assert_passes_audit",
    "audit",
    "best_ranking",
    "certify",
    "feasible_rankings",
    "find_ranking",
    "grade",
    "to_smt2",
    "verify_reduction",
]
