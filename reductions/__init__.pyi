from .chains import compose
from .formats import read_formula, read_graph, read_hypergraph, read_question, write_question
from .paper.ramsey import ramsey_independent_set
from .problems import (
    Clique,
    Colouring,
    Graph,
    Hypergraph,
    IndependentSet,
    IndependentSetGap,
    LargestMatching,
    Matching,
    Ranking,
    Satisfiability,
    SetCover,
    Source,
    ThreeDimensionalMatching,
    ThreeSatisfiability,
    VertexCover,
)
from .problems.independent_set_gap import ramsey_bound, ramsey_size
from .reduction import Promise, Reduction, Size, feasibility_instance, relaxed
from .registry import NAMES, find_chain, get
from .solving import Answer, solve
from .structures.lists import subsets

__all__ = [
    "NAMES",
    "Answer",
    "Clique",
    "Colouring",
    "Graph",
    "Hypergraph",
    "IndependentSet",
    "IndependentSetGap",
    "LargestMatching",
    "Matching",
    "Promise",
    "Ranking",
    "Reduction",
    "Satisfiability",
    "SetCover",
    "Size",
    "Source",
    "ThreeDimensionalMatching",
    "ThreeSatisfiability",
    "VertexCover",
    "compose",
    "feasibility_instance",
    "find_chain",
    "get",
    "ramsey_bound",
    "ramsey_independent_set",
    "ramsey_size",
    "read_formula",
    "read_graph",
    "read_hypergraph",
    "read_question",
    "relaxed",
    "solve",
    "subsets",
    "write_question",
]
