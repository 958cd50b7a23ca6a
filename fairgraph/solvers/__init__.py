"""The algorithms, one a file; the choice among them; and minimal conflicts."""

from fairgraph.solvers.abundance import Abundance, check_abundance
from fairgraph.solvers.choice import METHODS, solve
from fairgraph.solvers.counting import count
from fairgraph.solvers.limits import LimitReached
from fairgraph.solvers.lp import FractionalOptimum, fractional_optimum
from fairgraph.solvers.network import flow_to_ranking, ranking_network, ranking_to_flow
from fairgraph.solvers.sampling import sample
from fairgraph.solvers.unconstrained import unconstrained_ranking

__all__ = [
    "METHODS",
    "Abundance",
    "FractionalOptimum",
    "LimitReached",
    "check_abundance",
    "count",
    "flow_to_ranking",
    "fractional_optimum",
    "ranking_network",
    "ranking_to_flow",
    "sample",
    "solve",
    "unconstrained_ranking",
]
