"""The decision problems, one a file."""

from reductions.problems.base import Source
from reductions.problems.bipartite_matching import BipartiteMatching
from reductions.problems.clique import Clique
from reductions.problems.colouring import Colouring
from reductions.problems.directed_hamiltonian_cycle import DirectedHamiltonianCycle
from reductions.problems.dominating_set import DominatingSet
from reductions.problems.hamiltonian_cycle import HamiltonianCycle
from reductions.problems.independent_set import IndependentSet
from reductions.problems.independent_set_gap import IndependentSetGap
from reductions.problems.largest_matching import LargestMatching
from reductions.problems.matching import Matching
from reductions.problems.max_cut import MaxCut
from reductions.problems.max_flow import MaxFlow
from reductions.problems.min_cut import MinCut
from reductions.problems.partition import Partition
from reductions.problems.ranking import Ranking
from reductions.problems.satisfiability import Satisfiability
from reductions.problems.set_cover import SetCover
from reductions.problems.subset_sum import SubsetSum
from reductions.problems.three_dimensional_matching import ThreeDimensionalMatching
from reductions.problems.three_satisfiability import ThreeSatisfiability
from reductions.problems.vertex_cover import VertexCover
from reductions.structures.digraph import Digraph
from reductions.structures.graph import Graph
from reductions.structures.hypergraph import Hypergraph

__all__ = [
    "BipartiteMatching",
    "Clique",
    "Colouring",
    "Digraph",
    "DirectedHamiltonianCycle",
    "DominatingSet",
    "Graph",
    "HamiltonianCycle",
    "Hypergraph",
    "IndependentSet",
    "IndependentSetGap",
    "LargestMatching",
    "Matching",
    "MaxCut",
    "MaxFlow",
    "MinCut",
    "Partition",
    "Ranking",
    "Satisfiability",
    "SetCover",
    "Source",
    "SubsetSum",
    "ThreeDimensionalMatching",
    "ThreeSatisfiability",
    "VertexCover",
]
