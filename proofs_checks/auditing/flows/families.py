"""The kinds of network that a solver can claim to handle, and the oddities of a network."""

from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from typing import Literal, Self

from fairgraph.errors import InputError
from fairgraph.model.numbers import require_choice
from fairgraph.networks.arcs import residual
from fairgraph.networks.searches import cut_or_path, potentials_or_cycle
from proofs_checks.auditing.flows.cases.networks import Network, Signature
from proofs_checks.auditing.flows.cases.pairings import AssignmentCase

# What no case has unless a user asks for it.
EXTRAS = ("loops", "unlimited", "unbalanced", "float-costs")


@dataclass(frozen=True)
class FlowFamily:
    """What a solver may assume, and how it is called.

    Attributes
    ----------
    negative, cycles, lower
        Whether there may be negative costs, cycles and lower bounds.
    extras
        Those of `EXTRAS` that were asked for.
    """

    name: str
    problem: Literal["min-cost", "max-flow", "min-cut", "matching", "assignment"] = "min-cost"
    negative: bool = True
    cycles: bool = True
    lower: bool = False
    signature: Signature = "graph"
    extras: frozenset[str] = frozenset()

    @property
    def has_costs(self) -> bool:
        """Whether arcs have costs."""
        return self.problem in ("min-cost", "assignment")

    @property
    def has_sides(self) -> bool:
        """Whether a case pairs the members of two sides."""
        return self.problem in ("matching", "assignment")

    @property
    def has_supplies(self) -> bool:
        """Whether a case has supplies, and not a source and a sink."""
        return self.problem == "min-cost" and self.signature != "edge-list"

    @property
    def has_parallel_arcs(self) -> bool:
        """A DiGraph cannot hold them."""
        return self.signature != "graph" and not self.has_sides

    def called(self, signature: Signature, extras: frozenset[str] = frozenset()) -> Self:
        """The family for one kind of solver. Raises `InputError` if the two do not go together."""
        if signature == "edge-list" and self.lower:
            raise InputError(f"an edge list has no place for the lower bounds of {self.name}")
        if signature == "supplies" and self.problem != "min-cost":
            raise InputError(f"a case of {self.name} has no supplies")
        family = replace(self, signature=signature, extras=extras)
        for extra in sorted(extras):
            require_choice("extra", extra, EXTRAS)
            if reason := family._reason_against(extra):
                raise InputError(f"--{extra} does not apply to {self.name}: {reason}")
        return family

    def _reason_against(self, extra: str) -> str | None:
        if extra == "float-costs":
            return None if self.has_costs else "it has no costs"
        if self.has_sides:
            return "the solver is not given a network"
        if extra == "loops" and not self.cycles:
            return "a loop is a cycle"
        if extra == "unlimited" and self.signature == "dimacs":
            return "DIMACS has no word for an unlimited capacity"
        if extra == "unbalanced" and not self.has_supplies:
            return "the solver is given a source and a sink, not supplies"
        return None

    def objection(self, case: Network) -> str | None:
        """Why a case is no member, if it is none. A user's own case may have loops unasked."""
        for arc in case.arcs:
            if arc.lower < 0 or (arc.capacity is not None and arc.capacity < arc.lower):
                return "an arc does not have 0 ≤ lower ≤ capacity"
        needs_columns = isinstance(case, AssignmentCase) and case.left > case.right
        if needs_columns and self.signature != "graph":
            return "it has more rows than columns"
        found = oddities(case)
        for oddity, is_allowed, words in [
            ("negative cost", self.negative, "it has a negative cost"),
            ("lower bound", self.lower, "it has a lower bound"),
            ("parallel arcs", self.has_parallel_arcs, "it has parallel arcs"),
            ("unlimited", "unlimited" in self.extras, "an arc needs a capacity, or --unlimited"),
            (
                "unbalanced",
                "unbalanced" in self.extras,
                "its supplies and demands do not add up to 0, which needs --unbalanced",
            ),
            (
                "float cost",
                "float-costs" in self.extras,
                "a cost is not an integer, which needs --float-costs",
            ),
        ]:
            if oddity in found and not is_allowed:
                return words
        if not self.cycles and topological_order(case) is None:
            return "it has a cycle"
        if "unlimited" in found and _is_unbounded(case):
            return "arcs of unlimited capacity leave it with no optimum"
        return None


def oddities(case: Network) -> set[str]:
    """What a network has that a solver may trip on, whatever else it gets right."""
    ends = {(arc.tail, arc.head) for arc in case.arcs}
    tests = {
        "loop": any(tail == head for tail, head in ends),
        "parallel arcs": len(ends) < len(case.arcs),
        "opposite arcs": any((head, tail) in ends for tail, head in ends if tail != head),
        "zero capacity": any(arc.capacity == 0 for arc in case.arcs),
        "unlimited": any(arc.capacity is None for arc in case.arcs),
        "lower bound": any(arc.lower for arc in case.arcs),
        "negative cost": any(arc.cost < 0 for arc in case.arcs),
        "float cost": any(arc.cost.denominator > 1 for arc in case.arcs),
        "unbalanced": sum(case.supplies) != 0,
    }
    return {oddity for oddity, is_there in tests.items() if is_there}


def topological_order(network: Network) -> list[int] | None:
    """The nodes in an order that every arc follows, unless there is a cycle."""
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(network.nodes), ()))
    for arc in network.arcs:
        sorter.add(arc.head, arc.tail)
    try:
        return list(sorter.static_order())
    except CycleError:
        return None


def _is_unbounded(network: Network) -> bool:
    """Whether unlimited arcs make a negative cycle, or a path from the source to the sink."""
    unlimited = [arc for arc in network.arcs if arc.capacity is None]
    moves = residual(unlimited, [arc.lower for arc in unlimited])
    if network.terminals is not None and cut_or_path(network.nodes, moves, *network.terminals)[1]:
        return True
    return bool(potentials_or_cycle(network.nodes, moves)[1])


FLOW_FAMILIES = {
    family.name: family
    for family in (
        FlowFamily("flow-nonnegative", negative=False),
        FlowFamily("flow-dag", cycles=False),
        FlowFamily("flow"),
        FlowFamily("flow-lower", lower=True),
        FlowFamily("max-flow", "max-flow", negative=False),
        FlowFamily("min-cut", "min-cut", negative=False),
        FlowFamily("matching", "matching", negative=False),
        FlowFamily("assignment", "assignment"),
    )
}
