from .certificates import Verdict, check
from .errors import InputError, NotApplicable
from .model import Bound, Instance, Property, Solution, Violation, load, load_solution
from .solvers import METHODS, solve

__version__: str

__all__ = [
    "METHODS",
    "Bound",
    "InputError",
    "Instance",
    "NotApplicable",
    "Property",
    "Solution",
    "Verdict",
    "Violation",
    "check",
    "load",
    "load_solution",
    "solve",
]
