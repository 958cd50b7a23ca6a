"""Graphs to and from DIMACS files: min-cost flow, max flow and assignment."""

from collections.abc import Iterable
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import FilePath
from fairgraph.flow.problem import FlowProblem
from fairgraph.model.numbers import require_choice
from fairgraph.networks.dimacs import KINDS, read_network
from fairgraph.networks.judge import written
from fairgraph.networks.writing import assignment_text, max_flow_text, min_cost_text


def read_dimacs(path: FilePath) -> Any:
    """Read a DIMACS file as a networkx MultiDiGraph, for `min_cost_flow` or `max_flow`.

    Nodes keep the file's numbers, and an edge's key is its place among the arcs, from 0. A supply
    becomes a negative ``demand``. A capacity of −1 is unlimited, unless the lower bound is
    negative too.

    ``graph.graph["dimacs"]`` is the kind of file: ``"min"``, ``"max"`` or ``"asn"``. For max flow,
    ``graph.graph`` also has the ``source`` and the ``sink``. In an assignment each node has
    ``bipartite``, which is 0 on the left and 1 on the right, and a demand of −1 or 1 to match.

    Parameters
    ----------
    path
        The file, or ``-`` for standard input.

    Returns
    -------
    networkx.MultiDiGraph
        Its edges have ``lower``, ``weight`` and, unless unlimited, ``capacity``.

    Raises
    ------
    InputError
        If the file is malformed or past a limit. The message names the line.

    Examples
    --------
    >>> graph = read_dimacs("docs/examples/depots.min")
    >>> len(graph), graph.nodes[1], graph.edges[1, 3, 0]
    (6, {'demand': -4}, {'lower': 0, 'weight': 1, 'capacity': 4})
    """
    return read_network(path).graph()


def dimacs_text(graph: Any, comments: Iterable[str] = (), *, name_factors: bool = False) -> str:
    """A network as the text of a DIMACS file.

    Nodes are numbered from 1 in the graph's order, and comments name those that differ. The format
    has only integers, so comments also give any factor by which costs or amounts were multiplied.
    It has no word for an unlimited capacity: one that no cheapest flow fills is written instead.
    If the network is unbounded no number would do, and −1 is written, as `read_dimacs` reads it.

    Parameters
    ----------
    graph
        What `min_cost_flow` takes. It is written as ``p min``, unless it has the attributes that
        `read_dimacs` gives a max flow or an assignment.
    comments
        Lines of text for the top of the file.
    name_factors
        Give the factors even if both are 1.

    Returns
    -------
    str
        What `read_dimacs` reads.

    Examples
    --------
    >>> import networkx as nx
    >>> print(dimacs_text(nx.DiGraph([(1, 2, {"capacity": 4, "weight": 7})])), end="")
    p min 2 1
    a 1 2 0 4 7
    """
    problem = FlowProblem.of(graph)
    lines = [line for comment in comments for line in comment.splitlines()]
    if problem.cost_scale > 1 or problem.flow_scale > 1 or name_factors:
        lines.append(f"costs are multiplied by {written(problem.cost_scale)}")
        lines.append(f"supplies and capacities are multiplied by {written(problem.flow_scale)}")
    for number, node in enumerate(problem.supply, 1):
        if node != number:
            lines.append(f"node {number} is {node!r}")
    return "".join(f"c {line}\n" for line in lines) + _problem_text(graph, problem)


def _problem_text(graph: Any, problem: FlowProblem) -> str:
    attributes = getattr(graph, "graph", {})  # igraph has no such dictionary
    kind = attributes.get("dimacs", "min")
    require_choice("kind of DIMACS file", kind, KINDS)
    nodes, arcs = list(problem.supply), problem.arcs()
    if kind == "max":
        source, sink = attributes.get("source"), attributes.get("sink")
        problem.require_terminals(source, sink)
        return max_flow_text(len(nodes), arcs, nodes.index(source), nodes.index(sink))
    if kind == "asn":
        sides = [graph.nodes[node].get("bipartite") for node in nodes]
        if not set(sides) <= {0, 1}:
            raise InputError("in an assignment each node has 'bipartite', which is 0 or 1")
        left = [number for number, side in enumerate(sides) if side == 0]
        return assignment_text(len(nodes), arcs, left)
    return min_cost_text(list(problem.supply.values()), arcs)
