"""Lab 3. From independent set to the question whether any ranking keeps the bounds."""

from reductions import IndependentSet, Reduction


def encode(source):
    """An Instance that has a feasible ranking exactly if the graph has the independent set."""
    raise NotImplementedError("write encode in my_reduction.py")


def forward(source, witness):
    """From a list of independent vertices to a feasible ranking."""
    raise NotImplementedError("write forward in my_reduction.py")


def backward(source, ranking):
    """From any feasible ranking to a list of independent vertices."""
    raise NotImplementedError("write backward in my_reduction.py")


reduction = Reduction("mine", IndependentSet, encode, forward, backward)
