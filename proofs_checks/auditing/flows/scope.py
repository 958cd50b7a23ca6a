"""Which cases may be put to a solver: its family, a user's limits, and a user's test."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from random import Random
from typing import Self

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown, whole
from proofs_checks.auditing.accepting import ACCEPT_ALL, Acceptance
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.families import FlowFamily

DEFAULT_NODES = 10
MOST_NODES = 30
# Past 32 bits, while doubles and 64-bit integers still hold the cost of every flow exactly.
LARGEST_COST = 10**11
# Min-cost flow promises small capacities, so that a solver may send a unit at a time.
_SMALL_CAPACITY = 2**8 + 1
_LARGEST_CAPACITY = 2**53 + 1

_LIMIT_NAMES = {
    "min-cost": ("nodes", "arcs", "capacity", "cost", "supply"),
    "max-flow": ("nodes", "arcs", "capacity"),
    "min-cut": ("nodes", "arcs", "capacity"),
    "matching": ("left", "right", "nodes", "edges"),
    "assignment": ("rows", "columns", "nodes", "cost"),
}
# The largest case, where the limits do not say. A textbook solver in Python takes under a second.
_FULL_SIZE = {
    "min-cost": {"nodes": 200, "capacity": 1000, "cost": 1000},
    "max-flow": {"nodes": 500, "capacity": 10**6},
    "min-cut": {"nodes": 500, "capacity": 10**6},
    "matching": {"left": 500, "right": 500},
    "assignment": {"rows": 100, "columns": 100, "cost": 10**6},
}


@dataclass(frozen=True)
class Scope:
    """What bounds the cases of an audit or an assignment.

    Attributes
    ----------
    max_nodes
        The size of an ordinary case. Only a case that is built to reach a limit is larger.
    limits
        The largest sizes and absolute values that a user allows, each with its name.
    """

    family: FlowFamily
    max_nodes: int = DEFAULT_NODES
    limits: tuple[tuple[str, int], ...] = ()
    accepts: Acceptance = ACCEPT_ALL

    @classmethod
    def read(cls, family: FlowFamily, max_nodes: object, limits: object, accept: object) -> Self:
        """From a user's options."""
        with naming("the most nodes"):
            most = whole(max_nodes, least=2)
            if most > MOST_NODES:
                raise InputError(f"must be {MOST_NODES} or fewer, not {most}")
        return cls(family, most, _read_limits(family, limits), Acceptance.read(accept))

    def limit(self, name: str, default: int) -> int:
        """The user's limit of some name, if there is one."""
        return dict(self.limits).get(name, default)

    def within(self, name: str, wish: int) -> int:
        """A number, or the user's limit of some name if that is less."""
        return min(wish, self.limit(name, wish))

    @property
    def nodes(self) -> int:
        """The most nodes of an ordinary network."""
        return self.within("nodes", self.max_nodes)

    @property
    def capacity(self) -> int:
        """The largest capacity to draw."""
        default = _SMALL_CAPACITY if self.family.has_costs else _LARGEST_CAPACITY
        return self.limit("capacity", default)

    @property
    def cost(self) -> int:
        """The largest cost to draw. Unless it is given, large capacities make room for totals."""
        room = 2**53 // (4 * MOST_NODES * self.capacity)
        return self.limit("cost", max(20, min(LARGEST_COST, room)))

    def some_capacity(self, rng: Random, most: int = 9) -> int:
        """A small capacity."""
        return rng.randint(1, min(most, self.capacity))

    def some_cost(self, rng: Random, most: int = 20) -> int:
        """A small cost, which is not 0 if it can be more."""
        if not self.family.has_costs or self.cost == 0:
            return 0
        return rng.randint(1, min(most, self.cost))

    def at_full_size(self) -> Self:
        """The same, with a limit on each size and number."""
        limits = _FULL_SIZE[self.family.problem] | dict(self.limits)
        if self.family.has_sides and "nodes" in limits:
            for side in _LIMIT_NAMES[self.family.problem][:2]:
                limits[side] = self.limit(side, limits["nodes"] // 2)
        return replace(self, limits=tuple(limits.items()))

    def excess(self, case: Network) -> str | None:
        """Which of the user's limits a case passes, if any."""
        if not self.limits:
            return None
        measures = case.measures()
        for name, limit in self.limits:
            if measures[name] > limit:
                return f"it passes the limit of {limit:,} on {name}"
        return None

    def admits(self, case: Network) -> bool:
        """Whether a case may be put to the solver."""
        return not self.excess(case) and not self.family.objection(case) and self.accepts(case)


def _read_limits(family: FlowFamily, limits: object) -> tuple[tuple[str, int], ...]:
    if limits is None:
        return ()
    if not isinstance(limits, Mapping):
        raise InputError(f"limits are a dict such as {{'nodes': 250}}, not {shown(limits)}")
    names, read = _LIMIT_NAMES[family.problem], {}
    for given, value in limits.items():
        # Either word will do for the lines of a graph.
        name = given if given in names else {"arcs": "edges", "edges": "arcs"}.get(given)
        if name not in names:
            raise InputError(
                f"{family.name} has no limit on {shown(given)}; it has {', '.join(names)}"
            )
        with naming(f"the limit on {given}"):
            read[name] = whole(value, least={"nodes": 2, "cost": 0}.get(name, 1))
    return tuple(read.items())
