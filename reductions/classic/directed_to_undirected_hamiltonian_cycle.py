"""Directed to undirected Hamiltonian cycle: a vertex becomes a path of three, in, middle and out.

An edge from u to v joins the out of u to the in of v. A middle has only two neighbours, so a cycle
passes each path in one piece. If it enters one at its in, it leaves at its out, and so enters the
next at its in too. Read in that direction, it follows the edges of the directed graph.
"""

from collections.abc import Sequence

from reductions.problems import DirectedHamiltonianCycle, Graph, HamiltonianCycle
from reductions.reduction import Promise, Reduction, require_room, require_source

# Vertex v becomes 3v + IN, 3v + MIDDLE and 3v + OUT.
IN, MIDDLE, OUT = range(3)


def encode(source: DirectedHamiltonianCycle) -> HamiltonianCycle:
    """Three times as many vertices."""
    require_source(source, DirectedHamiltonianCycle)
    graph = source.graph
    require_room(2 * graph.vertices + len(graph.edges), "edges")
    names = [(label, part) for label in graph.labels for part in ("in", "mid", "out")]
    edges = [(3 * u + OUT, 3 * v + IN) for u, v in graph.edges]
    for v in range(graph.vertices):
        edges += [(3 * v + IN, 3 * v + MIDDLE), (3 * v + MIDDLE, 3 * v + OUT)]
    return HamiltonianCycle(Graph.numbered(names, edges))


def forward(source: DirectedHamiltonianCycle, cycle: Sequence[int]) -> list[int]:
    """Each vertex's path, from its in to its out."""
    return [3 * v + part for v in cycle for part in (IN, MIDDLE, OUT)]


def backward(source: DirectedHamiltonianCycle, cycle: Sequence[int]) -> list[int]:
    """The middles in order. The cycle may be given against the direction of the edges."""
    middles = [vertex // 3 for vertex in cycle if vertex % 3 == MIDDLE]
    before_a_middle = cycle[cycle.index(MIDDLE) - 1]
    return middles if before_a_middle == IN else middles[::-1]


REDUCTION = Reduction(
    "directed-hamiltonian-cycle-to-hamiltonian-cycle",
    DirectedHamiltonianCycle,
    encode,
    forward,
    backward,
    target=HamiltonianCycle,
    promises=[
        Promise(
            "V vertices and E edges give 3V vertices and 2V + E edges",
            lambda source, target: (
                target.graph.vertices == 3 * source.graph.vertices
                and len(target.graph.edges) == 2 * source.graph.vertices + len(source.graph.edges)
            ),
        )
    ],
)
