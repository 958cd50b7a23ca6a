"""Project selection to min cut, and to max flow: can some projects earn `goal` or more?

A project has a profit, which may be negative, and may need other projects. The chosen ones are the
source's side of a cut. The cut pays for each gain that is left out and for each loss that is taken,
so its capacity is all the gains less the profit. No cut can afford the edge of a need.
"""

from dataclasses import dataclass
from itertools import permutations

import networkx as nx

from reductions import MaxFlow, MinCut, Reduction, Source, subsets


@dataclass(frozen=True)
class Projects(Source):
    """A witness lists the chosen projects."""

    profits: tuple
    needs: tuple  # (p, q) says that p needs q
    goal: int

    def possible_witnesses(self):
        return subsets(len(self.profits))

    def witness_fault(self, chosen):
        if any(p in chosen and q not in chosen for p, q in self.needs):
            return "a chosen project needs one that is left out"
        profit = sum(self.profits[p] for p in set(chosen))
        return f"it earns only {profit}" if profit < self.goal else None

    @classmethod
    def drawn(cls, random, order):
        profits = tuple(random.randint(-4, 4) for _ in range(order))
        needs = tuple(pair for pair in permutations(range(order), 2) if random.random() < 0.25)
        return cls(profits, needs, random.randint(1, 4))


def network_of(projects):
    network = nx.DiGraph()
    network.add_nodes_from([*range(len(projects.profits)), "s", "t"])
    for p, profit in enumerate(projects.profits):
        if profit > 0:
            network.add_edge("s", p, capacity=profit)
        else:
            network.add_edge(p, "t", capacity=-profit)
    network.add_edges_from(projects.needs)  # with no capacity, an edge has no limit
    return network


def budget(projects):
    """What a cut may cost."""
    return sum(profit for profit in projects.profits if profit > 0) - projects.goal


def as_cut(projects):
    return MinCut(network_of(projects), "s", "t", capacity=budget(projects))


def forward(projects, chosen):
    return ["s", *chosen]


def backward(projects, side):
    return [vertex for vertex in as_cut(projects).named(side) if vertex != "s"]


def as_flow(projects):
    """A cut is within the budget exactly if no flow is larger than the budget."""
    return MaxFlow(network_of(projects), "s", "t", value=budget(projects) + 1)


to_cut = Reduction("projects-to-cut", Projects, as_cut, forward, backward, target=MinCut)
to_flow = Reduction("projects-to-flow", Projects, as_flow, target=MaxFlow, flips=True)
