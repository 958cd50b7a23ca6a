"""Reading someone's answer to a network: our JSON, DIMACS ``s`` and ``f`` lines, or typed lines.

The files number nodes from 1, and a `StatedAnswer` from 0. Whether it is true is for the judge.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, read_json, read_text, reading_ahead
from fairgraph.model.numbers import exact, listed, nearest_float, shown
from fairgraph.networks.arcs import Amount, Entry
from fairgraph.networks.arrays import NetworkArrays
from fairgraph.networks.dimacs import NumberReader

_FORMS = (
    "'f TAIL HEAD FLOW', 's TOTAL', 's infeasible', 'cut NODE NODE ...', 'potential NODE VALUE' "
    "or 'c COMMENT'"
)
# What people put between the words and numbers of a line, as in "f(1, 2) = 3" or "1 -> 2: 3".
_PUNCTUATION = re.compile(r"-+>|[→,;:=(){}\[\]\"]|\.(?=\s|$)")
_SLASH = re.compile(r"\s*/\s*")
_ARCS_AS_A_CUT = re.compile(r"\bcut\b.*(->|→|\d\s*\)[\s,;]*\(\s*\d)")
_INFEASIBLE = ("infeasible", "unfeasible")


@dataclass
class StatedAnswer:
    """All that an answer states. What it is silent on is None, or empty.

    Attributes
    ----------
    total
        The cost, or the value of a max flow.
    cut_figures
        What it says of an infeasible network's cut: the ``supply``, ``least`` and ``most``.
    shows_capacities
        Whether amounts such as ``3/4`` were read as flow/capacity, and not as fractions.
    """

    entries: list[Entry] | None = None
    total: Amount | None = None
    is_infeasible: bool = False
    potentials: dict[int, Amount] = field(default_factory=dict)
    cut: set[int] | None = None
    cut_figures: dict[str, Amount | None] = field(default_factory=dict)
    shows_capacities: bool = False


def read_answer(path: FilePath, network: NetworkArrays) -> StatedAnswer:
    """Read a file, or standard input for ``-``. An error names the line, or the JSON's member."""
    reader = _AnswerReader(network)
    with reading_ahead(path):
        text = read_text(path)
        is_json = text.lstrip().startswith(("{", "["))
        document = read_json(path) if is_json else None
    with naming(path):
        if is_json:
            reader.read_document(document)
        else:
            reader.read_lines(text)
        return reader.answer()


class _AnswerReader:
    def __init__(self, network: NetworkArrays) -> None:
        self._network, self._number, self._answer = network, NumberReader(), StatedAnswer()
        self._ends = list(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
        self._unlisted = Counter(self._ends)
        self._is_our_table = self._in_table_of_potentials = self._has_fraction = False

    def answer(self) -> StatedAnswer:
        """What has been read, if it is one whole answer to this kind of network."""
        answer, is_max_flow = self._answer, self._network.kind == "max"
        has_flow = answer.entries is not None or answer.total is not None
        if answer.is_infeasible and (answer.entries or answer.total is not None):
            raise InputError("says infeasible, and gives a flow or its total too")
        if answer.potentials and (is_max_flow or answer.is_infeasible):
            raise InputError("gives potentials, but what proves such an answer is a cut")
        if answer.cut is not None and not is_max_flow and not answer.is_infeasible:
            raise InputError("gives a cut, which proves that there is no flow, but does not say so")
        if not has_flow and not answer.is_infeasible and answer.cut is None:
            raise InputError(f"holds no answer; its lines may be {_FORMS}")
        if answer.potentials and len(answer.potentials) < self._network.nodes:
            missing = min(set(range(self._network.nodes)) - set(answer.potentials))
            raise InputError(f"gives potentials, but none for node {missing + 1}")
        return answer

    def read_lines(self, text: str) -> None:
        for number, line in enumerate(text.lower().split("\n"), 1):
            line = _SLASH.sub("/", line.partition("#")[0])
            words = _PUNCTUATION.sub(" ", line).split()
            if not words or words[0] == "c" or words[0].startswith("%"):
                continue
            try:
                if _ARCS_AS_A_CUT.search(line):
                    raise InputError("give a cut as the nodes on the source's side, not as arcs")
                self._line(words)
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None

    def _line(self, words: list[str]) -> None:
        match words:
            case ["p", "min" | "max" | "asn", *_]:
                raise InputError("this is a network, and its answer must come second")
            case ["tail", "head", "flow"] | ["node", "potential"]:  # the tables that we print
                self._is_our_table = True
                self._in_table_of_potentials = words[0] == "node"
            case ["s", word] | [word] if word in _INFEASIBLE:
                self._answer.is_infeasible = True
            case ["infeasible", "the", "nodes", *rest] if "must" in rest:
                self._answer.is_infeasible = True
                self._cut(rest[: rest.index("must")])
            case ["s" | "cost" | "value", total]:
                self._total(self._number(total))
            case ["max" | "maximum", "flow", total] | ["min" | "minimum" | "total", "cost", total]:
                self._total(self._number(total))
            case ["optimal", "cost", total, *_] | ["maximum", "value", total, *_]:
                self._total(self._number(total))
            case ["cut", *nodes] | ["min" | "minimum", "cut", *nodes]:
                self._cut(nodes)
            case ["potential" | "p", node, potential]:
                self._potential(node, potential)
            case ["f", tail, head, amount]:
                self._typed_entry(tail, head, amount)
            case [tail, head, amount] if tail.isdigit():
                self._typed_entry(tail, head, amount)
            case [node, potential] if self._in_table_of_potentials:
                self._potential(node, potential)
            case [left, right] if left.isdigit() and self._network.kind == "asn":
                self._entry(left, right, "1")
            case _:
                raise InputError(f"expected {_FORMS}, not {shown(' '.join(words))}")

    def read_document(self, document: Any) -> None:
        members = {"flow": document} if isinstance(document, list) else document
        status = str(members.get("status", "optimal")).strip().lower()
        if status not in ("optimal", "infeasible"):
            raise InputError(f"holds no answer: its status is {shown(status)}")
        self._answer.is_infeasible = status == "infeasible"
        for name in ("cost", "value"):
            with naming(name):
                self._read_total(members.get(name), members.get(f"exact_{name}"))
        readers = {"flow": self._read_flow, "potentials": self._read_potentials}
        for name, read in (readers | {"cut": self._read_cut}).items():
            if members.get(name) is not None:
                with naming(name):
                    read(members[name])

    def _read_total(self, rounded: Any, unrounded: Any) -> None:
        """We write a total that is not whole twice. If the two differ, the plain one was edited."""
        totals = [exact(total) for total in (rounded, unrounded) if total is not None]
        if totals:
            agree = nearest_float(totals[0]) == nearest_float(totals[-1])
            self._total(totals[-1] if agree else totals[0])

    def _read_flow(self, flow: Any) -> None:
        self._answer.entries = []
        if isinstance(flow, dict):  # networkx's flow[tail][head]
            if not all(isinstance(row, dict) for row in flow.values()):
                raise InputError("must be a list, or hold an object of heads for each tail")
            flow = [[tail, head, row[head]] for tail, row in flow.items() for head in row]
        entries = listed(flow)
        if entries and not any(isinstance(entry, dict | list) for entry in entries):
            if len(entries) != len(self._ends):
                raise InputError(f"has {len(entries)} amounts for {len(self._ends)} arcs")
            pairs = zip(self._ends, entries, strict=True)
            entries = [[tail + 1, head + 1, amount] for (tail, head), amount in pairs]
        for index, entry in enumerate(entries):
            try:
                match entry:
                    case {"tail": tail, "head": head, "flow": amount} | [tail, head, amount]:
                        self._entry(_text(tail), _text(head), _text(amount))
                    case _:
                        raise InputError("must have a tail, a head and a flow")
            except InputError as error:
                raise InputError(f"entry {index}: {error}") from None

    def _read_potentials(self, potentials: Any) -> None:
        is_named = isinstance(potentials, dict)
        for node, potential in potentials.items() if is_named else enumerate(listed(potentials), 1):
            self._potential(_text(node), _text(potential))

    def _read_cut(self, cut: Any) -> None:
        if isinstance(cut, dict):
            for name in ("supply", "least", "most"):
                if name in cut:
                    self._answer.cut_figures[name] = None if cut[name] is None else exact(cut[name])
            cut = cut.get("nodes")
        self._cut(map(_text, listed(cut)))

    def _typed_entry(self, tail: str, head: str, amount: str) -> None:
        """Textbooks, and our slides, write ``3/4`` for a flow of 3 on an arc of capacity 4."""
        flow, slash, below = amount.partition("/")
        if slash and not self._is_our_table:
            arc = self._node(tail), self._node(head), self._number(below)
            if arc in self._ends_and_capacities:
                self._answer.shows_capacities, amount = True, flow
            else:
                self._has_fraction = True
            if self._answer.shows_capacities and self._has_fraction:
                raise InputError(
                    "some amounts fit flow/capacity, and others do not. Mend the capacity, or "
                    "write fractions as decimals or in JSON"
                )
        self._entry(tail, head, amount)

    @cached_property
    def _ends_and_capacities(self) -> set[tuple[int, int, Amount | None]]:
        return {(arc.tail, arc.head, arc.capacity) for arc in self._network.arcs()}

    def _entry(self, tail: str, head: str, amount: str) -> None:
        ends = self._node(tail), self._node(head)
        if ends in self._unlisted:
            if self._unlisted[ends] == 0:
                raise InputError(f"the arc {tail} → {head} already has its flow")
            self._unlisted[ends] -= 1
        if self._answer.entries is None:
            self._answer.entries = []
        self._answer.entries.append((*ends, self._number(amount)))

    def _total(self, total: Amount) -> None:
        if self._answer.total not in (None, total):
            raise InputError("another total has already been stated")
        self._answer.total = total

    def _potential(self, node: str, potential: str) -> None:
        if self._node(node) in self._answer.potentials:
            raise InputError(f"node {node} already has a potential")
        self._answer.potentials[self._node(node)] = self._number(potential)

    def _cut(self, nodes: Iterable[str]) -> None:
        if self._answer.cut is not None:
            raise InputError("a cut has already been given")
        self._answer.cut = set(map(self._node, nodes))

    def _node(self, text: str) -> int:
        return self._number.node(text, self._network.nodes)


def _text(member: Any) -> str:
    """A number from JSON, as a line would have it."""
    if isinstance(member, bool) or not isinstance(member, int | Decimal | str):
        raise InputError(f"{shown(member)} is not a number")
    return str(member)
