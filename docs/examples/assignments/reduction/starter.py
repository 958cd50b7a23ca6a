"""Check your work with: fairgraph verify starter.py --assignment hw.py"""

from reductions import IndependentSet, Reduction, ThreeSatisfiability


def encode(formula):
    """From formula.clauses, build IndependentSet(reductions.Graph.from_lists(vertices, edges), size)."""
    raise NotImplementedError


def forward(formula, assignment):
    """Return the vertices of an independent set."""
    raise NotImplementedError


def backward(formula, chosen):
    """Return the true literal of each variable, from 1 to formula.variables."""
    raise NotImplementedError


reduction = Reduction("mine", ThreeSatisfiability, encode, forward, backward, target=IndependentSet)
