"""The algorithms, one a file; the choice among them; and minimal conflicts."""

from fairgraph.limits import LimitReached
from fairgraph.solvers.common.abundance import Abundance, check_abundance
from fairgraph.solvers.common.unconstrained import unconstrained_ranking
from fairgraph.solvers.dispatch import METHODS, solve
from fairgraph.solvers.states.counting import count
from fairgraph.solvers.states.sampling import sample
from fairgraph.solvers.submodular import SubmodularRanking, coverage, submodular_greedy
from fairgraph.solvers.tuned.lp import FractionalOptimum, fractional_optimum
from fairgraph.solvers.tuned.network import flow_to_ranking, ranking_network, ranking_to_flow

__all__ = [
    "METHODS",
    "Abundance",
    "FractionalOptimum",
    "LimitReached",
    "SubmodularRanking",
    "check_abundance",
    "count",
    "coverage",
    "flow_to_ranking",
    "fractional_optimum",
    "ranking_network",
    "ranking_to_flow",
    "sample",
    "solve",
    "submodular_greedy",
    "unconstrained_ranking",
]
