"""Check your work with: fairgraph verify starter.py --assignment hw.py"""

from reductions import IndependentSet, Reduction, ThreeSatisfiability


def encode(formula):
    """From formula.clauses, build IndependentSet(graph, size).

    reductions.Graph.from_lists(number_of_vertices, edges) makes a graph.
    """
    raise NotImplementedError


def forward(formula, assignment):
    """Return the vertices of an independent set."""
    raise NotImplementedError


def backward(formula, chosen):
    """Return the true literal of each variable, from 1 to formula.variables."""
    raise NotImplementedError


reduction = Reduction("mine", ThreeSatisfiability, encode, forward, backward, target=IndependentSet)
