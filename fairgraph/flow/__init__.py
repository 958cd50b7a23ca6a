"""Min-cost flow and max flow by successive shortest paths, for any network."""

from fairgraph.flow.dimacs import dimacs_text, read_dimacs
from fairgraph.flow.graphs import max_flow, min_cost_flow
from fairgraph.flow.results import Augmentation, Cut, FlowResult, MaxFlowResult, PathArc, Unbounded
from fairgraph.flow.successive import BACKENDS, SuccessiveShortestPaths

__all__ = [
    "BACKENDS",
    "Augmentation",
    "Cut",
    "FlowResult",
    "MaxFlowResult",
    "PathArc",
    "SuccessiveShortestPaths",
    "Unbounded",
    "dimacs_text",
    "max_flow",
    "min_cost_flow",
    "read_dimacs",
]
