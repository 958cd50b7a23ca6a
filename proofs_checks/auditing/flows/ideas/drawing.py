"""From a builder's sketch to a case that the scope admits."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import cycle, islice
from random import Random
from typing import TypeAlias

from proofs_checks.auditing.flows.adopting import as_case
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.cases.pairings import Pairing
from proofs_checks.auditing.flows.families import topological_order
from proofs_checks.auditing.flows.ideas.shapes import with_most_flow
from proofs_checks.auditing.flows.scope import Scope

# It returns None for a draw that missed its point. A sketch may have a source and a sink where
# the solver wants supplies, and its nodes may be numbered in a way that gives the answer away.
Builder: TypeAlias = Callable[[Random, Scope], Network | None]

_LEAST_CASES = 16
_TRIES = 60
_TRIES_AT_FULL_SIZE = 3


@dataclass(frozen=True)
class Idea:
    """One thing that a solver must get right, with the builders of cases that test it.

    Attributes
    ----------
    summary
        A sentence for the solver's author.
    is_timed
        Whether its cases are of the largest size, and test how long the solver takes.
    """

    name: str
    summary: str
    builders: tuple[Builder, ...]
    is_timed: bool = False

    def cases(self, scope: Scope, seed: object) -> list[Network]:
        """A case or more from each builder that the scope leaves room for, the smallest first."""
        wanted, tries = max(_LEAST_CASES, len(self.builders)), _TRIES
        if self.is_timed:
            scope, wanted, tries = scope.at_full_size(), len(self.builders), _TRIES_AT_FULL_SIZE
        rng = Random(f"{scope.family.name} {self.name} {seed}")
        firsts = {builder: draw(builder, rng, scope, tries) for builder in self.builders}
        cases = [case for case in firsts.values() if case is not None]
        usable = [builder for builder in self.builders if firsts[builder] is not None]
        for builder in islice(cycle(usable), wanted - len(cases)):
            if (case := draw(builder, rng, scope, tries)) is not None:
                cases.append(case)
        return sorted(dict.fromkeys(cases), key=lambda case: len(case.arcs))


def draw(builder: Builder, rng: Random, scope: Scope, tries: int) -> Network | None:
    """One case from a builder, unless the scope turns away so many."""
    for _ in range(tries):
        sketch = builder(rng, scope)
        if sketch is None:
            continue
        case = _posed(sketch, scope)
        is_too_large = case.nodes > scope.limit("nodes", scope.max_nodes)
        if is_too_large and not isinstance(case, Pairing):
            continue
        if scope.excess(case) or scope.family.objection(case):
            continue
        for disguised in _disguises(case, sketch.terminals, rng):
            if scope.accepts(disguised):
                return disguised
    return None


def _posed(sketch: Network, scope: Scope) -> Network:
    """A sketch in the form that the solver is given."""
    if isinstance(sketch, Pairing):
        return sketch
    if scope.family.has_supplies and sketch.terminals is not None:
        amount = scope.within("supply", max(with_most_flow(sketch).supplies))
        sketch = replace(sketch.sending(amount), terminals=None)
    return as_case(sketch, scope.family)


def _disguises(case: Network, ends: tuple[int, int] | None, rng: Random) -> Iterator[Network]:
    """The case in an order that gives no hint; then in orders that a statement may promise.

    Those have the source first and the sink last, and then also every arc going forwards.
    """
    if isinstance(case, Pairing):
        case = case.among(_shuffled(case.left, rng), _shuffled(case.right, rng))
        links = case.links()
        yield case.with_links(case.left, case.right, rng.sample(links, len(links)))
        yield case.with_links(case.left, case.right, sorted(links))
        return
    case = replace(case, arcs=tuple(rng.sample(case.arcs, len(case.arcs))))
    order = _shuffled(case.nodes, rng)
    yield _in_order(case, order)
    yield _in_order(case, _between(order, ends))
    if forwards := topological_order(case):
        case = _in_order(case, _between(forwards, ends))
        yield replace(case, arcs=tuple(sorted(case.arcs, key=lambda arc: arc[:2])))


def _shuffled(count: int, rng: Random) -> list[int]:
    return rng.sample(range(count), count)


def _between(order: list[int], ends: tuple[int, int] | None) -> list[int]:
    if ends is None:
        return order
    return [ends[0], *(node for node in order if node not in ends), ends[1]]


def _in_order(network: Network, order: list[int]) -> Network:
    place = {node: index for index, node in enumerate(order)}
    return network.renumbered([place[node] for node in range(network.nodes)])
