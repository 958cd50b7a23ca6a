"""Reading DIMACS files of min-cost flow (``p min``), max flow (``p max``), assignment (``p asn``).

`_Reader` takes a line at a time, and says what the format is. Most files end in a long run of arcs
in machine integers, which numpy reads at once. If anything is odd there, `_Reader` reads it.
"""

import io
import math
import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, read_text
from fairgraph.model.numbers import exact, shown, whole
from fairgraph.networks.arcs import Amount, Arc
from fairgraph.networks.arrays import MACHINE_LIMIT, Column, Kind, NetworkArrays, column

# Any network that `fairgraph network` writes is within these. Solving one needs up to 2 GB.
MAX_NODES = 500_000
MAX_ARCS = 1_000_000
# Of a number, and of the common denominator of all: every cost is brought to that many digits.
MAX_DIGITS = 5_000

KINDS: tuple[Kind, ...] = ("min", "max", "asn")
COMMENT_MARKS = ("c", "#", "%")

_FORMS = {
    "min": {"n": "n NODE SUPPLY", "a": "a TAIL HEAD LOWER CAPACITY COST"},
    "max": {"n": "n NODE s|t", "a": "a TAIL HEAD CAPACITY"},
    "asn": {"n": "n NODE", "a": "a LEFT RIGHT COST"},
}
# What a problem line says that a file is, and the command that takes it.
_PROBLEMS = {
    "min": ("a min-cost flow problem", "mincost"),
    "max": ("a max flow problem", "maxflow"),
    "asn": ("an assignment problem", "mincost"),
    "cnf": ("a formula", "reduce"),
    "edge": ("an undirected graph", "reduce"),
    "col": ("an undirected graph", "reduce"),
}


def read_network(path: FilePath, kinds: Collection[Kind] = KINDS) -> NetworkArrays:
    """Read a file, or standard input for ``-``. An error names the line.

    A file that is not of one of the `kinds` is refused, with the command that does take it.
    """
    text = read_text(path)
    with naming(path):
        return parse_network(text, kinds)


def parse_network(text: str, kinds: Collection[Kind] = KINDS) -> NetworkArrays:
    """`read_network` for text.

    >>> network = parse_network("p max 2 1\\nn 1 s\\nn 2 t\\na 1 2 7\\n")
    >>> network.kind, network.terminals, network.arcs()
    ('max', (0, 1), [Arc(tail=0, head=1, capacity=7, cost=0, lower=0)])
    """
    if text.lstrip().startswith(("{", "[")):
        raise InputError("is JSON, not a DIMACS network; 'fairgraph solve' takes an instance")
    reader = _Reader(kinds)
    first_arc = re.search(r"(?m)^a[ \t]", text)
    start = first_arc.start() if first_arc else len(text)
    reader.read(text[:start], 1)
    if network := reader.with_regular_arcs(text[start:]):
        return network
    reader.read(text[start:], 1 + text.count("\n", 0, start))
    return reader.network()


def is_network(text: str) -> bool:
    """Whether a text has the problem line of a flow network."""
    return re.search(r"(?im)^[^\S\n]*p[^\S\n]+(min|max|asn)\b", text) is not None


def fields_by_line(text: str, first_line: int = 1) -> Iterator[tuple[int, list[str]]]:
    """The number and the words, in lower case, of each line that is not blank."""
    for number, line in enumerate(text.lower().split("\n"), first_line):
        if fields := line.split():
            yield number, fields


class NumberReader:
    """Reads the numbers of one file exactly, within the limits on their digits."""

    def __init__(self) -> None:
        self._denominator = 1

    def __call__(self, text: str) -> Amount:
        if len(text) < 19 and text.isascii() and text.removeprefix("-").isdigit():
            return int(text)
        if len(text) > MAX_DIGITS:
            raise InputError(f"a number is past the limit of {MAX_DIGITS:,} digits")
        number = exact(text.replace("−", "-"))
        if self._denominator % number.denominator:
            self._denominator = math.lcm(self._denominator, number.denominator)
            if math.log10(self._denominator) > MAX_DIGITS:
                raise InputError(
                    f"the common denominator is past the limit of {MAX_DIGITS:,} digits"
                )
        return number

    def node(self, text: str, nodes: int) -> int:
        """A node's number in the file, less 1."""
        node = self(text)
        if not isinstance(node, int) or not 1 <= node <= nodes:
            raise InputError(f"there is no node {shown(text)}; they are 1 to {nodes}")
        return node - 1


class _Reader:
    def __init__(self, kinds: Collection[Kind]) -> None:
        self._kinds, self._number = kinds, NumberReader()
        self._problem_form = " or ".join(f"'p {kind} NODES ARCS'" for kind in kinds)
        self._kind: Kind | None = None
        self._nodes = self._promised_arcs = 0
        self._supplies: dict[int, Amount] = {}
        self._terminals: dict[str, int] = {}
        self._arcs: list[Arc] = []

    def read(self, text: str, first_line: int) -> None:
        for number, fields in fields_by_line(text, first_line):
            if fields[0].startswith(COMMENT_MARKS):
                continue
            try:
                self._line(fields[0], fields[1:])
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None

    def network(self) -> NetworkArrays:
        """What the lines have said, once all are read."""
        if len(self._arcs) != self._promised_arcs:
            raise InputError(f"promises {self._promised_arcs} arcs but lists {len(self._arcs)}")
        return self._network_so_far()

    def with_regular_arcs(self, text: str) -> NetworkArrays | None:
        """The network, if the rest of the file is just the promised arcs, each plainly right."""
        if self._kind is None or self._arcs or (self._kind == "max" and len(self._terminals) < 2):
            return None
        table = _table_of_arcs(text, width=len(_FORMS[self._kind]["a"].split()) - 1)
        if table is None or len(table) != self._promised_arcs:
            return None
        network = self._network_so_far()
        tails, heads = (table[:, :2].T - 1).astype(np.intp, order="C")
        if min(tails.min(), heads.min()) < 0 or max(tails.max(), heads.max()) >= self._nodes:
            return None
        zeros = np.zeros(len(table), dtype=np.int64)
        if self._kind == "min":
            lowers, capacities, costs = table[:, 2:].T.copy()
        elif self._kind == "max":
            lowers, capacities, costs = zeros, table[:, 2].copy(), zeros
        else:
            lowers, capacities, costs = zeros, zeros + 1, table[:, 2].copy()
            if (network.supplies[tails] < 0).any() or (network.supplies[heads] > 0).any():
                return None
        is_unlimited = (capacities == -1) & (lowers >= 0)
        capacities = np.where(is_unlimited, lowers, capacities)
        if (capacities < lowers).any():
            return None
        return replace(
            network,
            tails=tails,
            heads=heads,
            lowers=lowers,
            capacities=capacities,
            is_unlimited=is_unlimited,
            costs=costs,
        )

    def _network_so_far(self) -> NetworkArrays:
        if self._kind is None:
            raise InputError(f"has no line {self._problem_form}")
        terminals = None
        if self._kind == "max":
            for letter, name in (("s", "source"), ("t", "sink")):
                if letter not in self._terminals:
                    raise InputError(f"names no {name}: it needs a line 'n NODE {letter}'")
            terminals = self._terminals["s"], self._terminals["t"]
        listed = column(list(self._supplies.values()))
        supplies = np.full(self._nodes, -1 if self._kind == "asn" else 0, dtype=listed.dtype)
        supplies[list(self._supplies)] = listed
        network = NetworkArrays.of([], self._arcs)
        return replace(network, supplies=supplies, kind=self._kind, terminals=terminals)

    def _line(self, letter: str, values: list[str]) -> None:
        if letter in ("s", "f") and self._kind is None:
            raise InputError("this is an answer, not a network; 'check' takes the network first")
        if letter not in ("p", "n", "a"):
            raise InputError(f"a line starts with c, p, n or a, not {shown(letter)}")
        if letter == "p" and self._kind is None:
            self._problem(values)
        elif letter == "p" or self._kind is None:
            raise InputError(f"one line {self._problem_form} must come before the nodes and arcs")
        elif len(values) != _FORMS[self._kind][letter].count(" "):
            raise InputError(f"expected '{_FORMS[self._kind][letter]}'")
        elif letter == "n":
            self._node(values)
        else:
            self._arc(values)

    def _problem(self, values: list[str]) -> None:
        if values and values[0] not in self._kinds and values[0] in _PROBLEMS:
            problem, command = _PROBLEMS[values[0]]
            raise InputError(f"'p {values[0]}' is {problem}, which 'fairgraph {command}' takes")
        if len(values) != 3 or values[0] not in self._kinds:
            raise InputError(f"expected {self._problem_form}")
        self._kind = cast(Kind, values[0])
        self._nodes, self._promised_arcs = (whole(self._number(value)) for value in values[1:])
        if self._nodes > MAX_NODES:
            raise InputError(f"the number of nodes is past the limit of {MAX_NODES:,}")
        if self._promised_arcs > MAX_ARCS:
            raise InputError(f"the number of arcs is past the limit of {MAX_ARCS:,}")

    def _node(self, values: list[str]) -> None:
        node = self._number.node(values[0], self._nodes)
        if self._kind == "max":
            self._terminal(node, values[1])
        elif node in self._supplies:
            raise InputError(f"node {values[0]} already has a supply")
        elif self._kind == "min":
            self._supplies[node] = self._number(values[1])
        elif self._arcs:
            raise InputError("the lines 'n NODE' of the left side must come before the arcs")
        else:
            self._supplies[node] = 1

    def _terminal(self, node: int, letter: str) -> None:
        if letter not in ("s", "t"):
            raise InputError(f"a node is the source s or the sink t, not {shown(letter)}")
        if letter in self._terminals:
            raise InputError(f"there is already a {'source' if letter == 's' else 'sink'}")
        if node in self._terminals.values():
            raise InputError(f"node {node + 1} cannot be both the source and the sink")
        self._terminals[letter] = node

    def _arc(self, values: list[str]) -> None:
        if len(self._arcs) == self._promised_arcs:
            raise InputError(f"the file promises {self._promised_arcs} arcs but lists more")
        tail, head = (self._number.node(value, self._nodes) for value in values[:2])
        if self._kind == "asn":
            if tail not in self._supplies or head in self._supplies:
                raise InputError(
                    f"the arc {tail + 1} → {head + 1} must go from the left side, whose nodes have "
                    "a line 'n NODE', to the right"
                )
            self._arcs.append(Arc(tail, head, 1, self._number(values[2])))
            return
        terms = values[2:] if self._kind == "min" else ["0", values[2], "0"]
        lower, capacity, cost = map(self._number, terms)
        if capacity == -1 and lower >= 0:
            self._arcs.append(Arc(tail, head, None, cost, lower))
        elif capacity < lower:
            raise InputError(f"the capacity {terms[1]} is below the lower bound {terms[0]}")
        else:
            self._arcs.append(Arc(tail, head, capacity, cost, lower))


def _table_of_arcs(text: str, width: int) -> Column | None:
    """The numbers of lines that each hold an ``a`` and `width` machine integers, or else None."""
    data = text.encode()
    if b"\nc" in data:
        data = re.sub(rb"\nc.*", b"", data)
    if not data or data.translate(None, b"a0123456789- \t\n"):
        return None
    line = np.dtype([("letter", "S2"), ("numbers", np.int64, (width,))])
    try:
        lines = np.loadtxt(io.BytesIO(data), dtype=line, comments=None, ndmin=1, encoding="ascii")
    except (ValueError, OverflowError):
        return None
    table = lines["numbers"]
    # An older numpy reads a number that overflows by way of a double, and does not refuse it.
    fits = table.min() > -MACHINE_LIMIT and table.max() < MACHINE_LIMIT
    return table if fits and (lines["letter"] == b"a").all() else None
