"""Min-cost flow by successive shortest paths, on networkx or igraph, for any network."""

from fairgraph.flow.dimacs import dimacs_text, read_dimacs
from fairgraph.flow.results import Augmentation, Cut, FlowResult, MaxFlowResult, PathArc, Unbounded
from fairgraph.flow.solving import max_flow
from fairgraph.flow.successive import BACKENDS, SuccessiveShortestPaths, min_cost_flow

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
