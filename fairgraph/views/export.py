"""Flow networks as files for other tools: GraphML, DOT and DIMACS."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import networkx as nx

from fairgraph.errors import InputError
from fairgraph.files import FilePath, write_file
from fairgraph.flow.problem import FlowProblem
from fairgraph.model.numbers import exact, integer_to_json, nearest_float, readable, to_json

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_network(network: Any, path: FilePath) -> None:
    """Write a networkx or igraph network in the format that the file's ending names.

    ``.graphml`` keeps the attributes. A number that a double would round has its exact value
    beside it, as ``exact_weight`` beside ``weight``. ``.dot`` and ``.gv`` are for Graphviz to draw.
    ``.min`` is DIMACS, which has only integers: costs and amounts are multiplied by the factors
    that its first lines give.
    """
    writer = _WRITERS.get(Path(path).suffix.lower())
    if writer is None:
        raise InputError(f"{path}: the name must end in one of {', '.join(_WRITERS)}")
    if hasattr(network, "vs"):  # igraph
        named = "name" if "name" in network.vs.attributes() else "_nx_name"
        network = network.to_networkx(vertex_attr_hashable=named)
    write_file(path, writer(network, FlowProblem.of(network)))


def _graphml(network: Any, problem: FlowProblem) -> str:
    plain = nx.MultiDiGraph()
    plain.graph.update(_plain(network.graph))
    plain.add_nodes_from((node, _plain(data)) for node, data in network.nodes(data=True))
    # GraphML wants an id that no other edge has; a networkx key is unique only among parallels.
    for index, (tail, head, data) in enumerate(network.edges(data=True)):
        plain.add_edge(tail, head, index)
        plain.edges[tail, head, index].update(_plain(data))
    return "\n".join(['<?xml version="1.0" encoding="utf-8"?>', *nx.generate_graphml(plain), ""])


def _plain(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """Attributes in GraphML's types. Costs are always doubles, so that each has one type."""
    plain: dict[str, Any] = {}
    for name, value in attributes.items():
        if value is not None and (name in ("weight", "big_m") or isinstance(value, Fraction)):
            plain[name] = nearest_float(value)
            if plain[name] != value:
                plain[f"exact_{name}"] = str(to_json(exact(value)))
        elif isinstance(value, int | float):
            plain[name] = value
        elif value is not None:
            plain[name] = _NOT_IN_XML.sub("\ufffd", str(value))
    return plain


def _dot(network: Any, problem: FlowProblem) -> bytes:
    import igraph

    graph = igraph.Graph(len(problem.nodes), problem.ends, directed=True)
    graph["rankdir"] = "LR"
    graph.vs["label"] = [
        _NOT_IN_XML.sub("\ufffd", f"{node}\n{group}" if group else str(node))
        for node, group in network.nodes(data="group")
    ]
    # Not "weight", which in DOT tells the layout how short to keep an edge.
    graph.es["label"] = [readable(Fraction(c, problem.cost_scale), 4) for c in problem.cost]
    graph.es["style"] = [
        "bold" if forced else "solid" for *_, forced in network.edges(data="forced")
    ]
    with TemporaryDirectory() as folder:  # igraph writes only to a real file
        graph.write_dot(str(file := Path(folder, "network.dot")))
        return file.read_bytes()


def _dimacs(network: Any, problem: FlowProblem) -> str:
    def line(*fields: str | int) -> str:
        return " ".join(f if isinstance(f, str) else str(integer_to_json(f)) for f in fields)

    lines = [
        line("c costs are multiplied by", problem.cost_scale),
        line("c supplies and capacities are multiplied by", problem.flow_scale),
    ]
    if "big_m" in network.graph:
        offset = to_json(network.graph["big_m"] * network.graph["forced"])
        lines.append(f"c a feasible ranking's value is -(cost before multiplying) - {offset}")
    lines += [line("c node", i, "is", repr(node)) for i, node in enumerate(problem.nodes, 1)]
    lines.append(line("p min", len(problem.nodes), len(problem.ends)))
    lines += [line("n", i, supply) for i, supply in enumerate(problem.supply, 1) if supply]
    # The format has no word for an unlimited capacity. No cheapest flow needs more than this.
    amounts = [*problem.supply, *problem.lower, *problem.capacity]
    ample = sum(abs(amount or 0) for amount in amounts)
    arcs = zip(problem.ends, problem.lower, problem.capacity, problem.cost, strict=True)
    for (tail, head), lower, capacity, cost in arcs:
        limit = ample if capacity is None else capacity
        lines.append(line("a", tail + 1, head + 1, lower, limit, cost))
    return "\n".join([*lines, ""])


_WRITERS: dict[str, Callable[[Any, FlowProblem], str | bytes]] = {
    ".graphml": _graphml,
    ".dot": _dot,
    ".gv": _dot,
    ".min": _dimacs,
}
