"""The steps by which a case shrinks.

A user's own case may have a shape that the solver relies on, such as that of a bipartite graph
between a source and a sink. So it only loses parts and has its numbers lowered: no nodes are merged
or numbered anew, and a node keeps its arcs from the source and to the sink for as long as it stays.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import permutations
from math import lcm
from random import Random
from typing import TypeVar

from fairgraph.model.numbers import ratio
from fairgraph.networks.arcs import Amount, residual
from fairgraph.networks.searches import cut_or_path, route
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.cases.pairings import AssignmentCase, Pairing
from proofs_checks.auditing.flows.cases.reading import magnitude
from proofs_checks.auditing.flows.families import oddities
from proofs_checks.auditing.flows.faults import key_of
from proofs_checks.auditing.flows.ideas.catalogue import ideas_of, mixed_builder
from proofs_checks.auditing.flows.ideas.drawing import draw
from proofs_checks.auditing.flows.ideas.shapes import (
    carrying_most_of,
    with_capacities,
    with_costs,
    without_lone_nodes,
)
from proofs_checks.auditing.flows.scope import MOST_NODES, Scope
from proofs_checks.auditing.shrinking import lower_numbers, swapped, without

_Part = TypeVar("_Part")

_FRESH_CASES_A_SIZE = 100
# With more arcs, a case is too large to be worth shrinking while a small one fails too.
_MANY_ARCS = 60


def size(case: Network) -> tuple[object, ...]:
    """Every accepted step lowers this, so shrinking ends."""
    return (
        len(case.arcs),
        case.nodes,
        sum(map(abs, case.supplies)),
        sum(arc.capacity is None for arc in case.arcs),
        sum((arc.capacity or 0) + arc.lower for arc in case.arcs),
        sum(arc.cost.denominator for arc in case.arcs),
        sum(magnitude(arc.cost) for arc in case.arcs),
        sum(arc.tail > arc.head for arc in case.arcs),
        [arc[:2] for arc in case.arcs],
    )


def variants(case: Network, scope: Scope) -> Iterator[Network]:
    """Smaller cases in the scope. None has an oddity that this one lacks, to be failed instead."""
    bound, allowed = size(case), _all_oddities(case)
    for variant in _candidates(case, scope):
        is_smaller = variant.arcs and size(variant) < bound
        if is_smaller and scope.admits(variant) and _all_oddities(variant) <= allowed:
            yield variant


def _all_oddities(case: Network) -> set[str]:
    """With those that take a search, or that concern the sides."""
    found = oddities(case)
    if isinstance(case, Pairing) and case.left != case.right:
        found.add("uneven sides")
    if case.terminals is not None:
        moves = residual(case.arcs, [0] * len(case.arcs))
        if not cut_or_path(case.nodes, moves, *case.terminals)[1]:
            found.add("sink out of reach")
    elif route(case.supplies, case.arcs)[1]:
        found.add("no flow")
    return found


def _candidates(case: Network, scope: Scope) -> Iterator[Network]:
    if not case.is_given and len(case.arcs) > _MANY_ARCS:
        yield from _fresh_cases(scope)
    if isinstance(case, Pairing):
        yield from _smaller_sides(case)
        yield from _lower_costs(case)
    else:
        yield from _parts_removed(case)
        yield from _lower_capacities(case)
        yield from _lower_supplies(case)
        yield from _lower_costs(case)
        if not case.is_given and case.nodes <= MOST_NODES:
            yield from _renumbered(case)
    # Steps alone can stall where a smaller failure has another shape.
    if not case.is_given:
        yield from _fresh_cases(scope)


@lru_cache(maxsize=16)
def _fresh_cases(scope: Scope) -> list[Network]:
    """Some small mixed cases, and those of the ideas, the smallest first."""
    cases = []
    for nodes in range(2, min(scope.nodes, 5) + 1):
        rng, small = Random(nodes), replace(scope, max_nodes=nodes)
        for _ in range(_FRESH_CASES_A_SIZE):
            if (case := draw(mixed_builder(scope), rng, small, tries=1)) is not None:
                cases.append(case)
    small = replace(scope, max_nodes=min(scope.max_nodes, 5))
    for idea in ideas_of(scope):
        if not idea.is_timed:
            for seed, bounds in enumerate([scope, small, small, small]):
                cases += idea.cases(bounds, f"fresh {seed}")
    return sorted(cases, key=size)


def _less_a_run(parts: Sequence[_Part]) -> Iterator[list[_Part]]:
    """Some parts less a half of them, then less a quarter, and so on down to one."""
    length = len(parts)
    while length > 1:
        length //= 2
        for start in range(0, len(parts), length):
            yield [*parts[:start], *parts[start + length :]]
    if len(parts) == 1:
        yield []


def _smaller_sides(case: Pairing) -> Iterator[Network]:
    lefts, rights = range(case.left), range(case.right)
    # A best pair goes as one, which leaves the rest of the best answer as it was.
    pairs = case.pairs_in(key_of(case).flow or ())
    for kept in _less_a_run(pairs):
        gone_left, gone_right = map(set, zip(*set(pairs).difference(kept), strict=True))
        if len(gone_left) < min(case.left, case.right):
            yield case.among(sorted(set(lefts) - gone_left), sorted(set(rights) - gone_right))
    yield from (case.among(kept, rights) for kept in _less_a_run(lefts) if kept)
    yield from (case.among(lefts, kept) for kept in _less_a_run(rights) if kept)
    if 1 < min(case.left, case.right) <= MOST_NODES:
        for one in lefts:
            for other in rights:
                yield case.among(without(tuple(lefts), one), without(tuple(rights), other))
    if not isinstance(case, AssignmentCase):
        for links in _less_a_run(case.links()):
            yield case.with_links(case.left, case.right, links)
        yield case.with_links(case.left, case.right, sorted(case.links()))


def _parts_removed(case: Network) -> Iterator[Network]:
    terminals = set(case.terminals or ())
    flow = key_of(case).flow or [arc.capacity or 0 for arc in case.arcs]

    def keeping(indices: Sequence[int]) -> Iterator[Network]:
        """The case on some arcs. The others go as they are, or with the flow that they carried."""
        rest = replace(case, arcs=tuple(case.arcs[index] for index in indices))
        yield without_lone_nodes(rest) if rest.arcs else rest
        if case.terminals is None and rest.arcs:
            for index in set(range(len(flow))).difference(indices):
                rest = _sent(rest, *case.arcs[index][:2], flow[index])
            yield without_lone_nodes(rest)

    everything = range(len(case.arcs))
    yield from keeping(everything)
    for nodes in _less_a_run([node for node in range(case.nodes) if node not in terminals]):
        inside = terminals.union(nodes)
        yield from keeping([i for i in everything if inside.issuperset(case.arcs[i][:2])])
    fixed = [i for i in everything if case.is_given and len(terminals & set(case.arcs[i][:2])) == 1]
    loose = sorted(set(everything).difference(fixed))
    yield from keeping(sorted(fixed + [index for index in loose if flow[index]]))
    for indices in _less_a_run(loose):
        yield from keeping(sorted(fixed + indices))
    if not case.is_given and 2 < case.nodes <= MOST_NODES:
        for gone, kept in permutations(range(case.nodes), 2):
            if {gone, kept} != terminals:
                numbers = [node - (node > gone) for node in range(case.nodes)]
                numbers[gone] = numbers[kept]
                yield case.renumbered(numbers)


def _sent(case: Network, tail: int, head: int, amount: Amount) -> Network:
    """The supplies that are left once an amount has gone from one node to another."""
    supplies = list(case.supplies)
    supplies[tail] -= int(amount)
    supplies[head] += int(amount)
    return replace(case, supplies=tuple(supplies))


def _lower_capacities(case: Network) -> Iterator[Network]:
    arcs = case.arcs
    given = tuple(int(arc.capacity or 0) for arc in arcs)
    for numbers in lower_numbers(given, least=0):
        narrower = with_capacities(
            case,
            [
                arc.capacity and max(1, arc.lower, number)
                for arc, number in zip(arcs, numbers, strict=True)
            ],
        )
        yield narrower
        if case.terminals is None:
            yield carrying_most_of(narrower, case.supplies)
    for index, arc in enumerate(arcs):
        if arc.capacity is None:
            yield replace(case, arcs=swapped(arcs, index, arc._replace(capacity=max(1, *given))))
        elif arc.capacity and case.terminals is None:
            less = arc._replace(capacity=arc.capacity - 1, lower=max(0, arc.lower - 1))
            yield _sent(replace(case, arcs=swapped(arcs, index, less)), arc.tail, arc.head, 1)
        for (lower,) in lower_numbers((int(arc.lower),), least=0):
            if lower < arc.lower:
                yield replace(case, arcs=swapped(arcs, index, arc._replace(lower=lower)))


def _lower_supplies(case: Network) -> Iterator[Network]:
    busy = [node for node, supply in enumerate(case.supplies) if supply]
    for source, sink in permutations(busy, 2):
        most = min(case.supplies[source], -case.supplies[sink])
        if most > 0:
            for (left,) in lower_numbers((most,), least=0):
                yield _sent(case, source, sink, most - left)


def _lower_costs(case: Network) -> Iterator[Network]:
    """Each cost keeps its sign. A fraction is rounded, or comes down in steps of its last digit."""
    costs = [arc.cost for arc in case.arcs]
    scale = lcm(*(cost.denominator for cost in costs))
    if scale > 1:
        for digits in range(3):
            yield with_costs(case, [round(Fraction(cost), digits) for cost in costs])
    least = 1 if case.is_given and not isinstance(case, Pairing) else 0
    for numbers in lower_numbers(tuple(int(magnitude(cost) * scale) for cost in costs), least=0):
        lowered: list[Amount] = []
        for cost, number in zip(costs, numbers, strict=True):
            less = min(magnitude(cost), ratio(max(least, number), scale))
            lowered.append(-less if cost < 0 else less)
        yield with_costs(case, lowered)


def _renumbered(case: Network) -> Iterator[Network]:
    """For the reader: the arcs in order, and the nodes numbered as the flow meets them."""
    yield _with_arcs_in_order(case)
    for one, other in permutations(range(case.nodes), 2):
        numbers = list(range(case.nodes))
        numbers[one], numbers[other] = other, one
        yield _with_arcs_in_order(case.renumbered(numbers))


def _with_arcs_in_order(case: Network) -> Network:
    return replace(case, arcs=tuple(sorted(case.arcs, key=lambda arc: arc[:2])))
