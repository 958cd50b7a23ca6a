"""Graphs in GraphML (``.graphml``).

Only the nodes and the edges matter here, and networkx's reader loses those of most nested graphs.
"""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, fromstring
from xml.parsers.expat import ErrorString

import networkx as nx

from fairgraph.errors import InputError
from reductions.formats.edge_list import with_integer_names
from reductions.formats.lines import Note
from reductions.problems import Graph

_NOT_READ = {
    "hyperedge": "has a hyperedge, but a graph is needed",
    "locator": "keeps a part of its graph in another file, which is not read",
}


def parse_graphml(text: str, note: Note) -> list[Graph]:
    """Read every graph of a document, flattening those nested in it. A vertex's name is its id."""
    document = text.lstrip()
    try:
        root = fromstring(document)
    except ParseError as error:
        line = error.position[0] + text[: len(text) - len(document)].count("\n")
        raise InputError(f"line {line}: not valid XML: {ErrorString(error.code)}") from None
    if _kind(root) != "graphml":
        raise InputError(f"not valid GraphML: its outermost element is <{_kind(root)}>")
    outermost = [graph for graph in root if _kind(graph) == "graph"]
    parts = [part for graph in outermost for part in _parts(graph)]
    if sum(_kind(part) == "graph" for part in parts) > len(outermost):
        note("nested graphs are flattened; a node that holds one is a vertex too")
    if any(p.get("edgedefault") == "directed" or p.get("directed") in ("true", "1") for p in parts):
        note("the edges' directions are ignored")
    return [Graph.of(with_integer_names(_flattened(graph))) for graph in outermost]


def _kind(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _parts(graph: Element) -> Iterator[Element]:
    """A graph and all that it holds at any depth, in order. A <data> element may hold anything."""
    pending = [graph]
    while pending:
        yield (part := pending.pop())
        pending += [inner for inner in reversed(part) if _kind(inner) != "data"]


def _flattened(graph: Element) -> nx.Graph:
    flat, edges = nx.Graph(), []
    for part in _parts(graph):
        if (kind := _kind(part)) in _NOT_READ:
            raise InputError(_NOT_READ[kind])
        try:
            if kind == "node":
                flat.add_node(part.attrib["id"])
            elif kind == "edge":
                edges.append((part.attrib["source"], part.attrib["target"]))
        except KeyError:
            raise InputError("a node needs an id, and an edge a source and a target") from None
    flat.add_edges_from(edges)
    return flat
