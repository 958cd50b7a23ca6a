"""The DIMACS format for min-cost flow (``.min``)."""

from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, read_text
from fairgraph.model.numbers import exact, shown, whole

MAX_NODES = 5_000_000

_FORMS = {"p": "p min NODES ARCS", "n": "n NODE SUPPLY", "a": "a TAIL HEAD LOWER CAPACITY COST"}


def read_dimacs(path: FilePath) -> Any:
    """Read a ``.min`` file as a networkx MultiDiGraph for `min_cost_flow`.

    Nodes keep the file's numbers, and an edge's key is its place among the arcs, from 0. A supply
    becomes a negative ``demand``. A capacity of −1 is unlimited, unless the lower bound is
    negative too.
    """
    text = read_text(path)
    reader = _Reader()
    with naming(path):
        for number, line in enumerate(text.split("\n"), 1):
            fields = line.lower().split()
            if fields and not fields[0].startswith(("c", "#", "%")):
                with naming(f"line {number}"):
                    reader.read(fields)
        if reader.promised_arcs is None:
            raise InputError(f"has no line '{_FORMS['p']}'")
        if reader.arcs != reader.promised_arcs:
            raise InputError(f"promises {reader.promised_arcs} arcs but lists {reader.arcs}")
    return reader.graph


class _Reader:
    def __init__(self) -> None:
        import networkx as nx

        self.graph = nx.MultiDiGraph()
        self.promised_arcs: int | None = None
        self.arcs = 0

    def read(self, fields: list[str]) -> None:
        kind, *values = fields
        if kind not in _FORMS:
            raise InputError(f"a line starts with c, p, n or a, not {shown(kind)}")
        if len(fields) != len(_FORMS[kind].split()) or (kind == "p" and values[0] != "min"):
            raise InputError(f"expected '{_FORMS[kind]}'")
        if (kind == "p") != (self.promised_arcs is None):
            raise InputError(f"one line '{_FORMS['p']}' must come before the nodes and arcs")
        {"p": self._problem, "n": self._supply, "a": self._arc}[kind](*values)

    def _problem(self, *values: str) -> None:
        nodes, self.promised_arcs = (whole(exact(value)) for value in values[1:])
        if nodes > MAX_NODES:
            raise InputError(f"the number of nodes is past the limit of {MAX_NODES:,}")
        self.graph.add_nodes_from(range(1, nodes + 1))

    def _supply(self, *values: str) -> None:
        attributes = self.graph.nodes[self._node(values[0])]
        if "demand" in attributes:
            raise InputError(f"node {values[0]} already has a supply")
        attributes["demand"] = -exact(values[1])

    def _arc(self, *values: str) -> None:
        tail, head = map(self._node, values[:2])
        lower, capacity, cost = map(exact, values[2:])
        limit = {} if capacity == -1 and lower >= 0 else {"capacity": capacity}
        if limit and capacity < lower:
            raise InputError(f"the capacity {values[3]} is below the lower bound {values[2]}")
        self.graph.add_edge(tail, head, self.arcs, lower=lower, weight=cost, **limit)
        self.arcs += 1

    def _node(self, text: str) -> int:
        node = exact(text)
        if node not in self.graph:
            raise InputError(f"there is no node {shown(text)}; they are 1 to {len(self.graph)}")
        return int(node)
