"""From a case that a user has made, in the form that the solver is called with, to a network."""

import math
from dataclasses import replace
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import exact, listed, shown
from fairgraph.networks.arcs import Amount, Arc
from proofs_checks.auditing.flows.cases.cuts import MaxFlowCase, MinCutCase
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.cases.pairings import AssignmentCase, MatchingCase
from proofs_checks.auditing.flows.families import FlowFamily


def adopted(given: Any, family: FlowFamily) -> Network:
    """Raises `InputError` if it has the wrong form. Whether it is a member is not looked at."""
    case: Network
    if family.problem == "assignment":
        case = AssignmentCase.of_rows(_rows(given), family.signature)
    elif family.problem == "matching":
        is_list = family.signature == "edge-list"
        left, right, edges = _listed_sides(given) if is_list else _sides_of_graph(given)
        case = MatchingCase.of(left, right, [(*edge, 0) for edge in edges], family.signature)
    elif family.signature == "edge-list":
        case = as_case(_from_edge_list(given, family), family)
    elif family.signature == "supplies":
        case = as_case(_from_supplies(given), family)
    elif family.problem == "min-cost":
        case = as_case(_from_graph(given), family)
    else:
        case = as_case(_from_graph_and_ends(given), family)
    return replace(case, is_given=True)


def as_case(network: Network, family: FlowFamily) -> Network:
    """A network as a solver of min-cost flow, max flow or min cut is to meet it."""
    if family.problem == "min-cost":
        return replace(network, has_lower=family.lower, signature=family.signature)
    assert network.terminals is not None
    kind = MaxFlowCase if family.problem == "max-flow" else MinCutCase
    arcs = tuple(arc._replace(cost=0) for arc in network.arcs)
    return kind((0,) * network.nodes, arcs, network.terminals, signature=family.signature)


def _parts(given: object, form: str) -> list[Any]:
    """The parts of a tuple of some form, such as ``(graph, source, sink)``."""
    if not isinstance(given, tuple | list) or len(given) != form.count(",") + 1:
        raise InputError(f"expected {form}, not {shown(given)}")
    return list(given)


def _from_graph(graph: Any) -> Network:
    import networkx as nx

    if not isinstance(graph, nx.DiGraph):
        raise InputError(f"expected a networkx DiGraph, not {shown(graph)}")
    number = {node: index for index, node in enumerate(graph)}
    arcs = []
    for tail, head, data in graph.edges(data=True):
        with naming(f"the edge {shown(tail)} → {shown(head)}"):
            capacity, cost = _capacity(data.get("capacity")), _cost(data.get("weight", 0))
            lower = _integer(data.get("lower", 0))
        arcs.append(Arc(number[tail], number[head], capacity, cost, lower))
    with naming("a demand"):
        supplies = tuple(-_integer(demand) for _, demand in graph.nodes(data="demand", default=0))
    if not supplies:
        raise InputError("has no node")
    return Network(supplies, tuple(arcs))


def _from_graph_and_ends(given: object) -> Network:
    graph, source, sink = _parts(given, "(graph, source, sink)")
    network = _from_graph(graph)
    if source not in graph or sink not in graph or source == sink:
        raise InputError("the source and the sink must be two nodes of the graph")
    nodes = list(graph)
    return replace(network, terminals=(nodes.index(source), nodes.index(sink)))


def _from_edge_list(given: object, family: FlowFamily) -> Network:
    count, rows, *ends = _parts(given, "(n, arcs, source, sink)")
    nodes, arcs = _integer(count), []
    form = "(tail, head, capacity, cost)" if family.has_costs else "(tail, head, capacity)"
    for row in listed(rows):
        with naming("an arc"):
            tail, head, capacity, *cost = _parts(listed(row), form)
        tail, head = _node(tail, nodes), _node(head, nodes)
        arcs.append(Arc(tail, head, _capacity(capacity), *map(_cost, cost)))
    source, sink = (_node(end, nodes) for end in ends)
    if source == sink:
        raise InputError("the source must not be the sink")
    return Network((0,) * nodes, tuple(arcs), (source, sink))


def _from_supplies(given: object) -> Network:
    count, rows, amounts = _parts(given, "(n, arcs, supplies)")
    nodes, supplies, arcs = _integer(count), tuple(map(_integer, listed(amounts))), []
    if not 0 < nodes == len(supplies):
        raise InputError("needs a supply for each of its nodes")
    for row in listed(rows):
        with naming("an arc"):
            tail, head, lower, limit, cost = _parts(row, "(tail, head, lower, capacity, cost)")
        tail, head = _node(tail, nodes), _node(head, nodes)
        arcs.append(Arc(tail, head, _capacity(limit), _cost(cost), _integer(lower)))
    return Network(supplies, tuple(arcs))


def _listed_sides(given: object) -> tuple[int, int, list[tuple[int, int]]]:
    *sizes, rows = _parts(given, "(left, right, edges)")
    left, right = map(_integer, sizes)
    if min(left, right) < 0:
        raise InputError("a side cannot have fewer than 0 vertices")
    pairs = [_parts(listed(row), "(left, right)") for row in listed(rows)]
    return left, right, [(_node(one, left), _node(other, right)) for one, other in pairs]


def _sides_of_graph(given: object) -> tuple[int, int, list[tuple[int, int]]]:
    import networkx as nx

    graph, top_nodes = _parts(given, "(graph, top_nodes)")
    if not isinstance(graph, nx.Graph) or graph.is_directed():
        raise InputError(f"expected an undirected networkx Graph, not {shown(graph)}")
    if not hasattr(top_nodes, "__contains__"):
        raise InputError(f"expected a list or set of the top nodes, not {shown(top_nodes)}")
    left = {node: index for index, node in enumerate(v for v in graph if v in top_nodes)}
    right = {node: index for index, node in enumerate(v for v in graph if v not in left)}
    edges = []
    for one, other in graph.edges():
        if (one in left) == (other in left):
            raise InputError(f"the edge {shown(one)} – {shown(other)} lies within one side")
        edges.append((left[one], right[other]) if one in left else (left[other], right[one]))
    return len(left), len(right), edges


def _rows(given: Any) -> list[list[Amount]]:
    """From a matrix, or the one tuple of arguments that holds it."""
    if isinstance(given, tuple) and len(given) == 1:
        inner = listed(given[0])
        if inner and hasattr(inner[0], "__len__"):
            given = inner
    rows = [list(map(_cost, listed(row))) for row in listed(given)]
    if len(set(map(len, rows))) != 1 or not rows[0]:
        raise InputError("expected a matrix: one row or more, all of one length, and not empty")
    return rows


def _node(value: object, nodes: int) -> int:
    node = _integer(value)
    if not 0 <= node < nodes:
        raise InputError(f"there is no node {node}: they run from 0 to {nodes - 1}")
    return node


def _capacity(value: Any) -> int | None:
    return None if value is None or value == math.inf else _integer(value)


def _cost(value: object) -> Amount:
    number = exact(value, as_written=True)
    return int(number) if number.denominator == 1 else number


def _integer(value: object) -> int:
    number = exact(value)
    if number.denominator != 1:
        raise InputError(f"{shown(value)} is not an integer")
    return int(number)
