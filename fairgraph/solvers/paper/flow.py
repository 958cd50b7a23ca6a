"""Moved to `tuned.network`, until its importers follow."""

from fairgraph.solvers.tuned.network import flow_to_ranking as flow_to_ranking
from fairgraph.solvers.tuned.network import solve_flow as solve_flow
