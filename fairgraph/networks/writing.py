"""Writing DIMACS files. Nodes are numbered from 0 here, and from 1 in the file.

The arcs keep their order, and their numbers must be integers.
"""

from collections.abc import Collection, Iterable, Sequence

from fairgraph.errors import InputError
from fairgraph.networks.arcs import Amount, Arc, residual
from fairgraph.networks.judge import written
from fairgraph.networks.searches import cut_or_path, potentials_or_cycle

_NO_LIMIT = "c a capacity of -1 is unlimited"


def min_cost_text(supplies: Sequence[Amount], arcs: Sequence[Arc]) -> str:
    """A ``p min`` file.

    The format has no word for an unlimited capacity, so one that no cheapest flow fills stands in.
    Where a negative cycle has no limit, no number can stand in, and −1 is written.

    >>> print(min_cost_text([3, -3], [Arc(0, 1, capacity=4, cost=7)]), end="")
    p min 2 1
    n 1 3
    n 2 -3
    a 1 2 0 4 7
    """
    unlimited = [arc for arc in arcs if arc.capacity is None]
    at_lower_bounds = [arc.lower for arc in unlimited]
    _, cycle = potentials_or_cycle(len(supplies), residual(unlimited, at_lower_bounds))
    if any(unlimited[move.arc].lower < 0 for move in cycle):
        raise InputError(
            "a negative cycle has no capacity limit, and DIMACS cannot say so of an arc whose "
            "lower bound is negative"
        )
    bounds = sum(2 * abs(int(arc.lower)) + abs(int(arc.capacity or 0)) for arc in arcs)
    ample = 1 + sum(abs(int(supply)) for supply in supplies) + 2 * bounds

    lines = [_NO_LIMIT] if cycle else []
    lines.append(f"p min {len(supplies)} {len(arcs)}")
    lines += [f"n {node} {written(supply)}" for node, supply in enumerate(supplies, 1) if supply]
    for arc in arcs:
        if arc.capacity is not None:
            capacity = arc.capacity
        elif cycle and arc.lower >= 0:
            capacity = -1
        else:
            capacity = ample
        lines.append(_arc_line(arc, arc.lower, capacity, arc.cost))
    return _text(lines)


def max_flow_text(nodes: int, arcs: Sequence[Arc], source: int, sink: int) -> str:
    """A ``p max`` file. An unlimited capacity is written as in `min_cost_text`."""
    if any(arc.lower for arc in arcs):
        raise InputError("a file of max flow has no lower bounds")
    unlimited = [arc for arc in arcs if arc.capacity is None]
    _, path = cut_or_path(nodes, residual(unlimited, [0] * len(unlimited)), source, sink)
    stand_in = -1 if path else 1 + sum(arc.capacity or 0 for arc in arcs)
    lines = [_NO_LIMIT] if path else []
    lines += [f"p max {nodes} {len(arcs)}", f"n {source + 1} s", f"n {sink + 1} t"]
    lines += [_arc_line(arc, stand_in if arc.capacity is None else arc.capacity) for arc in arcs]
    return _text(lines)


def assignment_text(nodes: int, arcs: Sequence[Arc], left: Collection[int]) -> str:
    """A ``p asn`` file. Each arc goes from the `left` side to the other; only its cost counts."""
    side = set(left)
    if any(arc.tail not in side or arc.head in side for arc in arcs):
        raise InputError("in an assignment, every arc goes from the left side to the right")
    lines = [f"p asn {nodes} {len(arcs)}"]
    lines += [f"n {node + 1}" for node in sorted(side)]
    lines += [_arc_line(arc, arc.cost) for arc in arcs]
    return _text(lines)


def _arc_line(arc: Arc, *numbers: Amount) -> str:
    return f"a {arc.tail + 1} {arc.head + 1} {' '.join(map(written, numbers))}"


def _text(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
