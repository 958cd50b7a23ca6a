"""The problems that reductions start from."""

from reductions.sources.base import Source
from reductions.sources.formulas import Satisfiability
from reductions.sources.graphs import Graph, IndependentSet, IndependentSetGap
from reductions.sources.hypergraphs import Hypergraph, LargestMatching, Matching

__all__ = [
    "Graph",
    "Hypergraph",
    "IndependentSet",
    "IndependentSetGap",
    "LargestMatching",
    "Matching",
    "Satisfiability",
    "Source",
]
