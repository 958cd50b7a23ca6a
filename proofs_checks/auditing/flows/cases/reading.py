"""Taking the numbers of an answer from a solver, with none rounded."""

import re
import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from fairgraph.networks.arcs import Amount, Arc, Entry, cost_of, spread
from proofs_checks.auditing.replies import Reply, failed, misprint

ONLY_THE_COST = "It gives no flow on the arcs, so only the cost was judged"
ONLY_THE_VALUE = "It gives a number alone, so only that number was judged."

_NUMBER = r"([-+]?\d{1,60}(?:\.\d{0,60})?(?:e[-+]?\d\d?)?)"
_SOLUTION_LINE = re.compile(rf"s {_NUMBER}")
_FLOW_LINE = re.compile(rf"f (\d{{1,9}}) (\d{{1,9}}) {_NUMBER}")
_NODE_LINE = re.compile(r"n (\d{1,9})")
_NO_FLOW_LINE = re.compile(r"(s )?(infeasible|unfeasible|none|null)")


class Unreadable(Exception):
    """What a solver returned does not have the form that was asked for."""


@dataclass(frozen=True)
class StatedFlow:
    """What a solver states. Whatever it leaves unsaid is None.

    Attributes
    ----------
    flow, cost
        The amount on each arc, and the total cost.
    sent
        The amount that goes from the source to the sink, which is also a minimum cut's capacity.
    cut
        The nodes on the source's side.
    """

    flow: tuple[Amount, ...] | None = None
    cost: Amount | None = None
    sent: Amount | None = None
    cut: tuple[int, ...] | None = None


@dataclass
class PrintedLines:
    """A program's ``s``, ``f`` and ``n`` lines, with nodes from 0."""

    total: Amount | None = None
    entries: list[Entry] = field(default_factory=list)
    nodes: list[int] = field(default_factory=list)
    says_infeasible: bool = False


def read_lines(output: str, letter: str, rule: str) -> PrintedLines | Reply:
    """A program's output, or the fault in it. Beside ``s`` it may have lines of one `letter`."""
    lines = PrintedLines()
    for printed in output.removeprefix("\ufeff").splitlines():
        line = " ".join(printed.lower().split())
        if (match := _SOLUTION_LINE.fullmatch(line)) and lines.total is None:
            lines.total = exact_number(Fraction(match[1]))
        elif letter == "f" and (match := _FLOW_LINE.fullmatch(line)):
            amount = exact_number(Fraction(match[3]))
            lines.entries.append((int(match[1]) - 1, int(match[2]) - 1, amount))
        elif letter == "n" and (match := _NODE_LINE.fullmatch(line)):
            lines.nodes.append(int(match[1]) - 1)
        elif _NO_FLOW_LINE.fullmatch(line):
            lines.says_infeasible = True
        elif line.partition(" ")[0] not in ("", "c"):
            return misprint(printed, rule)
    return lines


def on_arcs(arcs: Sequence[Arc], entries: list[Entry], stated: StatedFlow, first: int = 0) -> Reply:
    """Complete an answer with amounts that are named by their ends. Words count from `first`."""
    ends = {(arc.tail, arc.head) for arc in arcs}
    for tail, head, amount in entries:
        if amount and (tail, head) not in ends:
            if first:
                tail, head = tail + first, head + first
            along = f"{reprlib.repr(tail)} → {reprlib.repr(head)}"
            return failed(
                "malformed", f"sends {plain_number(amount)} along {along}, which is no arc"
            )
    # Two ends do not tell parallel arcs apart. The arcs' own order is the natural reading. The
    # kindest, which fills the cheapest arc first, serves where that one does not fit.
    flow = spread(arcs, entries)
    if cost_of(arcs, flow) != stated.cost or not all(map(_fits, arcs, flow)):
        flow = spread(arcs, entries, in_order=False)
    return Reply(replace(stated, flow=tuple(flow)))


def _fits(arc: Arc, amount: Amount) -> bool:
    return arc.lower <= amount and (arc.capacity is None or amount <= arc.capacity)


def entries_of(flow: object) -> list[Entry]:
    """From networkx's form, ``flow[tail][head]``."""
    if not isinstance(flow, Mapping) or not all(isinstance(row, Mapping) for row in flow.values()):
        raise Unreadable
    return [
        (tail, head, exact_number(amount))
        for tail, row in flow.items()
        for head, amount in row.items()
    ]


def amounts_of(flow: object, arcs: Sequence[Arc]) -> tuple[Amount, ...]:
    """From a list or an array with an amount for each arc."""
    return tuple(map(exact_number, members_of(flow, len(arcs))))


def members_of(collection: Any, length: int | None = None) -> list[Any]:
    """What a sequence or an array holds, which must be of some `length` if one is given."""
    if hasattr(collection, "tolist"):
        collection = collection.tolist()
    if not isinstance(collection, Sequence) or isinstance(collection, str | bytes):
        raise Unreadable
    if length is not None and len(collection) != length:
        raise Unreadable
    return list(collection)


def is_number(value: object) -> bool:
    """Whether it is a number of Python's or numpy's. True and False are not."""
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def index_of(value: object) -> int:
    """The number of a node, row or column."""
    if isinstance(value, bool) or not isinstance(value, Integral) or abs(int(value)) >= 2**63:
        raise Unreadable
    return int(value)


def exact_number(number: Any) -> Amount:
    """A finite number, of a size that a message can show."""
    if not is_number(number):
        raise Unreadable
    if isinstance(number, Rational):
        exact = Fraction(int(number.numerator), int(number.denominator))
    elif abs(float(number)) < 1e200:
        exact = Fraction(number if isinstance(number, Decimal) else float(number))
    else:
        raise Unreadable
    if max(abs(exact.numerator), exact.denominator) > 10**400:
        raise Unreadable
    return exact.numerator if exact.denominator == 1 else exact


def magnitude(amount: Amount) -> Amount:
    """The absolute value, in a form that a type checker can follow."""
    return -amount if amount < 0 else amount


def plain_number(amount: Amount) -> int | float:
    """An amount as a solver would write it: an integer if it is one, and otherwise a float."""
    if amount.denominator > 1 and magnitude(amount) < 1e300:
        return float(amount)
    return int(amount)
