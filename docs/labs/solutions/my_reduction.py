"""Lab 3, solved: these replace the three maps in the starter file."""

from fairgraph import Property
from reductions import feasibility_instance


def encode(source):
    n = source.size
    edges = [Property(f"{u}-{v}", [u, v], upper={n: 1}) for u, v in source.graph.edges]
    return feasibility_instance(source.graph.vertices, n, edges)


def forward(source, witness):
    return list(witness)


def backward(source, ranking):
    return list(ranking)
