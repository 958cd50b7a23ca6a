"""Wrong in one direction: backward makes every variable true."""

from itertools import combinations

from reductions import Graph, IndependentSet, Reduction, ThreeSatisfiability


def literal_at(formula, vertex):
    return formula.clauses[vertex // 3][vertex % 3]


def encode(formula):
    vertices = 3 * len(formula.clauses)
    literals = [literal_at(formula, vertex) for vertex in range(vertices)]
    edges = [
        (u, v)
        for u, v in combinations(range(vertices), 2)
        if u // 3 == v // 3 or literals[u] == -literals[v]
    ]
    return IndependentSet(Graph.from_lists(vertices, edges), len(formula.clauses))


def forward(formula, assignment):
    return [
        next(3 * j + i for i in range(3) if clause[i] in assignment)
        for j, clause in enumerate(formula.clauses)
    ]


def backward(formula, chosen):
    return list(range(1, formula.variables + 1))


reduction = Reduction("mine", ThreeSatisfiability, encode, forward, backward, target=IndependentSet)
