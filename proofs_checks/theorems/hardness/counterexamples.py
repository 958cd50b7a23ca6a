"""Where the proofs of Theorems 10.3 and 10.4 need a correction."""

from itertools import combinations
from math import factorial

import networkx as nx

import reductions
from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import feasible_rankings
from proofs_checks.theorems.engine.judge import Judge


@declare("counterexample", "10.3", "a path of 3 vertices, n = 2", "two_positions")
def rankings_outnumber_sets(judge: Judge) -> None:
    """Each independent set of size n has n! feasible rankings, not one."""
    size = 2 if judge.assumes("two_positions") else 1
    source = reductions.IndependentSet(nx.path_graph(3), size)
    instance = reductions.get("independent-set").encode(source)
    rankings, sets = feasible_rankings(instance), list(source.witnesses())
    finding = f"the independent sets are {sets}, and the feasible rankings {rankings}"
    judge.show(instance, len(sets) < len(rankings) == factorial(size) * len(sets), finding)


@declare("counterexample", "10.4", "a cycle of 5 vertices, n = 5, c = 2", "has_edges")
def cliques_of_c_remain(judge: Judge) -> None:
    """A ranking within c times the bounds can hold cliques of c, so R(·, c) does not apply to it.
    R(·, c + 1) does."""
    graph = nx.cycle_graph(5) if judge.assumes("has_edges") else nx.empty_graph(5)
    source = reductions.IndependentSetGap(graph, size=5, violation=2)
    instance = reductions.get("clique-violation").encode(source)
    judge.expect(not instance.violations(range(5)), "ranking every vertex breaks a bound")
    subsets = (chosen for size in range(6) for chosen in combinations(graph, size))
    largest = max(len(chosen) for chosen in subsets if not graph.subgraph(chosen).edges)
    by_c = max(size for size in range(1, 6) if reductions.ramsey_bound(size, 2) <= 5)
    finding = (
        f"the largest independent set has {largest}; R(·, 2) would promise {by_c}, "
        f"and R(·, 3) promises {source.promised_size}"
    )
    judge.show(instance, source.promised_size <= largest < by_c, finding)
