"""Graphs in the DIMACS format (``.col``, ``.clq``) and PACE's (``.gr``), which drops the ``e``."""

from typing import TypeVar

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown
from reductions.formats.lines import (
    MAX_VERTICES,
    Note,
    compare_counts,
    count,
    records,
    require_weights,
    vertex,
)
from reductions.problems import Digraph, Graph

AnyGraph = TypeVar("AnyGraph", Graph, Digraph)

_HEADER = "'p edge VERTICES EDGES'"
_EDGE_MARKS = ("e", "a")
# A vertex's weight, and three kinds of line that say how a geometric graph was drawn.
_IGNORED_MARKS = ("n", "d", "v", "x")


def parse_dimacs(text: str, note: Note) -> Graph:
    """Read a graph whose vertices are numbered from 1.

    >>> parse_dimacs("p col 4 2\\ne 1 2\\ne 2 1", print)
    Graph(vertices=4, edges=((0, 1),))
    """
    return _parse(text, note, Graph)


def parse_directed_dimacs(text: str, note: Note) -> Digraph:
    """The same, with each edge leading from its first vertex to its second."""
    return _parse(text, note, Digraph)


def _parse(text: str, note: Note, kind: type[AnyGraph]) -> AnyGraph:
    lines = records(text)
    header_line, header = next(lines, (1, []))
    with naming(f"line {header_line}"):
        if len(header) != 4 or header[0] != "p":
            raise InputError(f"expected {_HEADER}")
        vertices, promised = count(header[2], "vertices", MAX_VERTICES), count(header[3], "edges")

    pairs, weighted = [], False
    for number, fields in lines:
        if fields[0] in _IGNORED_MARKS:
            weighted |= fields[0] == "n"
            continue
        with naming(f"line {number}"):
            u, v, *weights = _edge_fields(fields)
            pairs.append((vertex(u, vertices), vertex(v, vertices)))
            require_weights(weights)
            weighted |= bool(weights)

    graph = kind.numbered(range(1, vertices + 1), pairs)
    if isinstance(graph, Digraph):
        compare_counts(header_line, "edges", promised, len(pairs), note)
    elif pairs and promised == 2 * len(pairs):
        note(f"line {header_line}: promises {promised:,} edges, taken to count each one twice")
    elif promised not in (len(graph.edges), len(graph.edges) + len(graph.loops)):
        compare_counts(header_line, "edges", promised, len(pairs), note)
    if weighted:
        note("weights are ignored")
    return graph


def _edge_fields(fields: list[str]) -> list[str]:
    if fields[0] == "p":
        raise InputError(f"there is a line {_HEADER} already")
    if fields[0] in _EDGE_MARKS:
        fields = fields[1:]
    elif fields[0].isalpha():
        raise InputError(f"expected an edge, as in 'e 1 2', not {shown(' '.join(fields))}")
    if len(fields) not in (2, 3):
        raise InputError("an edge has two vertices, and at most one weight")
    return fields
