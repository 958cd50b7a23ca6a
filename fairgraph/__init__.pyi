from .certificates import Verdict, check
from .errors import InputError, NotApplicable
from .model import METRICS, Bound, Instance, Property, Solution, Violation, load, load_solution
from .solvers import METHODS, solve
from .tables import RankResult, rank

__version__: str

__all__ = [
    "METHODS",
    "METRICS",
    "Bound",
    "InputError",
    "Instance",
    "NotApplicable",
    "Property",
    "RankResult",
    "Solution",
    "Verdict",
    "Violation",
    "check",
    "load",
    "load_solution",
    "rank",
    "solve",
]
