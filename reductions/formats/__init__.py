"""The files in which people keep graphs, hypergraphs and formulas."""

from reductions.formats.reading import read_formula, read_graph, read_hypergraph

__all__ = ["read_formula", "read_graph", "read_hypergraph"]
