"""The flows and cuts of a network. Our solver finds the best, and the judge of flows checks it."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import networkx as nx

from fairgraph.errors import InternalError
from fairgraph.flow import max_flow
from fairgraph.networks.arcs import Arc, Move, residual
from fairgraph.networks.judge import judge_max_flow
from reductions.structures.digraph import Digraph


class Maximum(NamedTuple):
    """A maximum flow's value, its amount on each arc, and the source's side of a minimum cut."""

    value: int
    amounts: list[int]
    cut: list[int]


def arcs_of(network: Digraph) -> list[Arc]:
    """The edges as the judge of flows takes them."""
    return [
        Arc(u, v, None if capacity == math.inf else int(capacity))
        for (u, v), capacity in zip(network.edges, network.capacities, strict=True)
    ]


def maximum(vertices: int, arcs: Sequence[Arc], source: int, sink: int, enough: int) -> Maximum:
    """A checked maximum flow, where `enough` stands in for each unlimited capacity.

    If its value is below `enough`, then its cut has no such arc, and both are truly optimal.
    """
    enough = max(enough, 0)
    limited = [arc._replace(capacity=enough) if arc.capacity is None else arc for arc in arcs]
    graph = nx.empty_graph(vertices, nx.MultiDiGraph)
    for index, arc in enumerate(limited):
        graph.add_edge(arc.tail, arc.head, index, capacity=arc.capacity)
    found = max_flow(graph, source, sink)
    amounts = [int(found.flow[arc.tail, arc.head, index]) for index, arc in enumerate(arcs)]
    cut = [vertex for vertex in range(vertices) if vertex in found.cut]
    verdict = judge_max_flow(vertices, limited, source, sink, amounts, value=found.value, cut=cut)
    if verdict.flaws:
        raise InternalError(f"max_flow {verdict.flaws[0].message}")
    return Maximum(int(found.value), amounts, cut)


def flows(network: Digraph, source: int, sink: int, least: int) -> Iterator[list[int]]:
    """Every flow in whole numbers that sends `least` or more, a maximum one first.

    An arc from the sink back to the source makes a flow a circulation. Any circulation leads to any
    other by sending one unit at a time round a cycle of the residual graph.
    """
    arcs = arcs_of(network)
    best = maximum(network.vertices, arcs, source, sink, least)
    if best.value < least:
        return
    yield best.amounts
    arcs.append(Arc(sink, source, None, lower=least))
    first = (*best.amounts, best.value)
    pending, seen = deque([first]), {first}
    while pending:
        circulation = pending.popleft()
        for cycle in _cycles(residual(arcs, circulation)):
            amounts = list(circulation)
            for move in cycle:
                amounts[move.arc] += move.sign
            if (other := tuple(amounts)) not in seen:
                seen.add(other)
                pending.append(other)
                yield amounts[:-1]


def _cycles(moves: Sequence[Move]) -> Iterator[Sequence[Move]]:
    between = defaultdict(list)
    for move in moves:
        between[move.tail, move.head].append(move)
    for vertices in nx.simple_cycles(nx.DiGraph(list(between))):
        steps = zip(vertices, [*vertices[1:], vertices[0]], strict=True)
        yield from product(*(between[step] for step in steps))


def cuts(network: Digraph, source: int, sink: int, most: int) -> Iterator[list[int]]:
    """The source's side of every cut whose capacity is `most` or less, a minimum one first.

    Any other cut has a first vertex that it puts on the other side. So each vertex in turn is moved
    over, with the earlier ones held where they are by arcs of unlimited capacity.
    """
    free = [vertex for vertex in range(network.vertices) if vertex not in (source, sink)]
    pending = deque([(arcs_of(network), free)])
    while pending:
        arcs, free = pending.popleft()
        best = maximum(network.vertices, arcs, source, sink, most + 1)
        if best.value > most:
            continue
        yield best.cut
        for index, vertex in enumerate(free):
            with_source, with_sink = Arc(source, vertex, None), Arc(vertex, sink, None)
            held, moved = (
                (with_source, with_sink) if vertex in best.cut else (with_sink, with_source)
            )
            pending.append(([*arcs, moved], free[index + 1 :]))
            arcs = [*arcs, held]
