"""Z3 as the judge of small instances. Nothing here knows how the solvers work."""

from proofs_checks.oracle.search import (
    Enumeration,
    Undecided,
    best_ranking,
    feasible_rankings,
    find_ranking,
)

__all__ = ["Enumeration", "Undecided", "best_ranking", "feasible_rankings", "find_ranking"]
