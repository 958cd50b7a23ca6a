"""The ideas of each family, in the order in which a solver's author meets them."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from proofs_checks.auditing.accepting import MOST_REFUSALS, none_accepted
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.ideas import (
    assignment,
    degenerate,
    extras,
    extremes,
    matching,
    paths,
)
from proofs_checks.auditing.flows.ideas.drawing import Builder, Idea, draw
from proofs_checks.auditing.flows.ideas.extremes import EDGES
from proofs_checks.auditing.flows.ideas.mixed import mixed_network, plain_network
from proofs_checks.auditing.flows.ideas.shapes import NEAR_TIE, easy_network
from proofs_checks.auditing.flows.scope import Scope

_Change = Callable[[Random, Scope, Network], Network]

_EXTRAS: dict[str, tuple[str, _Change]] = {
    "loops": ("An arc leads from a node to itself.", extras.with_loops),
    "unlimited": ("Some arcs have no capacity limit.", extras.with_unlimited_arcs),
    "unbalanced": ("The supplies do not add up to 0.", extras.with_unbalanced_supplies),
    "float-costs": ("The costs are not whole numbers.", extras.with_float_costs),
}
_LARGEST_NUMBERS = "The numbers are as large as is allowed."
_TRIES_A_BUILDER = 20


def ideas_of(scope: Scope) -> list[Idea]:
    """The family's own ideas, then any extras, and last of all speed."""
    *ideas, speed = _BY_PROBLEM[scope.family.problem](scope)
    easy = assignment.plain_choice if scope.family.has_sides else easy_network
    busy = assignment.random_square if scope.family.has_sides else plain_network
    for name, (summary, change) in _EXTRAS.items():
        if name in scope.family.extras:
            builders: list[Builder] = [partial(_changed, change, base) for base in (easy, busy)]
            if name == "unlimited" and scope.family.has_supplies:
                builders.append(extras.unlimited_funnel)
            if name == "unbalanced":  # or else always to say that there is no flow would do
                builders.append(easy)
            ideas.append(Idea(name, summary, tuple(builders)))
    return [*ideas, speed]


def mixed_builder(scope: Scope) -> Builder:
    """The builder of the cases that belong to no idea."""
    if scope.family.problem == "matching":
        return matching.mixed_graph
    if scope.family.problem == "assignment":
        return assignment.mixed_matrix
    return mixed_network


def numbered_case(scope: Scope, seed: int, number: int) -> Network:
    """One case of an audit. It depends on no other, so any process can draw it.

    Every other case is mixed. The rest go round the ideas, and round each idea's builders.
    """
    rng = Random(f"{scope.family.name} {seed} {number}")
    ideas = [idea for idea in ideas_of(scope) if not idea.is_timed]
    # Where the scope leaves no room for a case, the next in turn stands in.
    for turn in range(number, number + MOST_REFUSALS // _TRIES_A_BUILDER):
        builder = mixed_builder(scope)
        if turn % 2 == 0:
            lap, place = divmod(turn // 2, len(ideas))
            builders = ideas[place].builders
            builder = builders[lap % len(builders)]
        if (case := draw(builder, rng, scope, _TRIES_A_BUILDER)) is not None:
            return case
    raise none_accepted()


def _min_cost(scope: Scope) -> Iterator[Idea]:
    family = scope.family
    basics: list[Builder] = [easy_network, paths.long_path]
    basics += [partial(paths.choice_of_routes, cheaper) for cheaper in ("long", "short")]
    if family.has_supplies:
        basics.append(paths.several_supplies)
    if family.lower:
        basics += [partial(paths.forced_route, is_cheap) for is_cheap in (False, True)]
    yield Idea("basics", "The cheapest paths are filled, one after another.", tuple(basics))
    yield Idea(
        "undo",
        "Flow that was sent must be taken back, and its cost refunded.",
        (paths.refund_beats_bypass, paths.blocking_cheap_path, paths.narrow_refund),
    )
    negative: list[Builder] = [
        partial(paths.settled_too_soon, False),
        partial(paths.settled_too_soon, True),
        paths.many_routes_to_choose,
        plain_network,
    ]
    if family.negative:
        negative += [paths.negative_arc, paths.costs_of_any_sign]
    if family.negative and family.cycles:
        negative.append(paths.negative_cycle)
    if family.negative and family.cycles and family.has_supplies:
        negative.append(paths.circulation)
    yield Idea(
        "negative-residual",
        "The shortest path needs an arc of negative cost, into a node that was settled before.",
        tuple(negative),
    )
    yield _degenerate_networks(scope)
    costly: list[Builder] = [extremes.dear_arcs, extremes.near_ties]
    if family.negative:
        costly.append(partial(extremes.longest_path, -1))
    yield Idea("extremes", _LARGEST_NUMBERS, (*costly, *_wide_networks(scope)))
    yield _speed(extremes.full_size, 1, 0.25, 0)


def _max_flow(scope: Scope) -> Iterator[Idea]:
    yield Idea(
        "basics",
        "Paths are filled, one after another, until none is left.",
        (easy_network, paths.long_path),
    )
    undo: list[Builder] = [paths.blocking_short_path, paths.narrow_way_back]
    hard: list[Builder] = [paths.blocking_long_path, plain_network]
    summary = "Flow that was sent must be taken back."
    if scope.family.problem == "max-flow":
        yield Idea("undo", summary, (*undo, *hard))
    else:
        yield Idea("undo", summary, (paths.blocking_short_path,))
        yield Idea(
            "residual-reach",
            "The source's side is all that the residual graph reaches, also against the flow.",
            (paths.reached_backwards, paths.full_arcs_in_a_row, paths.narrow_way_back, *hard),
        )
    yield _degenerate_networks(scope)
    yield Idea("extremes", _LARGEST_NUMBERS, _wide_networks(scope))
    yield _speed(extremes.full_size, 1, 0.25, 0)


def _degenerate_networks(scope: Scope) -> Idea:
    family = scope.family
    doubled: list[Builder] = []
    if family.has_parallel_arcs:
        doubled += [degenerate.parallel_arcs, degenerate.equal_arcs]
    if family.cycles:
        doubled.append(degenerate.opposite_arcs)
    closed: Builder = degenerate.zero_capacity
    if family.problem == "min-cut":  # a slip loses capacity on the former, and gains on the latter
        doubled = [_with_rival_cut(-1, builder) for builder in doubled]
        closed = _with_rival_cut(1, closed)
    builders = [*doubled, closed, degenerate.sink_out_of_reach, degenerate.lone_terminal]
    builders += [degenerate.useless_nodes, degenerate.one_arc]
    if family.cycles:
        builders.append(degenerate.back_to_the_source)
    if family.has_costs:
        builders.append(degenerate.zero_costs)
    if family.has_costs and family.cycles:
        builders.append(degenerate.free_cycles)
    if family.negative and family.cycles:
        builders.append(degenerate.negative_both_ways)
    if family.has_supplies:
        builders += [degenerate.too_much_supply, degenerate.no_supply]
    if family.lower:
        builders.append(degenerate.fixed_route)
    summary = "The network is odd: parallel or opposite arcs, zeros, or a sink out of reach."
    return Idea("degenerate", summary, tuple(builders))


def _wide_networks(scope: Scope) -> tuple[Builder, ...]:
    edges = [edge for edge in EDGES if edge <= scope.capacity]
    at_edge = (
        extremes.close_capacities if scope.family.problem == "min-cut" else extremes.at_capacity
    )
    # Each of these capacities fits in 32 bits, and their sum does not.
    fitting = {min(scope.capacity, 2**31 - 1), scope.capacity}
    return (
        partial(extremes.longest_path, 1),
        *(partial(at_edge, edge) for edge in edges),
        *(partial(extremes.many_routes, capacity) for capacity in sorted(fitting)),
        extremes.wide_beside_narrow,
    )


def _matching(scope: Scope) -> Iterator[Idea]:
    yield Idea("basics", "Pairs are added until none can be.", (matching.complete_blocks,))
    yield Idea(
        "undo",
        "Pairs that were made must be parted, along an augmenting path.",
        (
            matching.short_paths,
            partial(matching.least_degree_misleads, "left"),
            matching.long_path,
            partial(matching.least_degree_misleads, "right"),
            matching.staircase,
            matching.planted,
        ),
    )
    yield Idea(
        "degenerate",
        "The graph is odd: sides of different lengths, vertices with no edge, or no edge at all.",
        (
            partial(matching.uneven_sides, "left"),
            partial(matching.uneven_sides, "right"),
            matching.lone_vertices,
            matching.no_edges,
        ),
    )
    yield _speed(matching.full_size, 1, 0.05, 0)


def _assignment(scope: Scope) -> Iterator[Idea]:
    yield Idea("basics", "Each row can have its cheapest column.", (assignment.plain_choice,))
    yield Idea(
        "undo",
        "Rows must give up their cheapest columns, at times many rows at once.",
        (assignment.cheapest_entry_misleads, assignment.one_favourite, assignment.random_square),
    )
    oblong: list[Builder] = [assignment.more_columns, assignment.contested_columns]
    if scope.family.signature == "graph":
        oblong.append(assignment.more_rows)
    yield Idea("rectangular", "The matrix is not square.", tuple(oblong))
    ties = (partial(assignment.few_values, values) for values in [(0, 1), (1, 2, 3), (0,), (1,)])
    yield Idea(
        "degenerate",
        "The matrix is odd: ties, zeros, negative entries, or a single entry.",
        (assignment.negative_entries, assignment.tempting_zero, *ties, assignment.one_entry),
    )
    costs = [*(edge for edge in EDGES if edge < scope.cost), scope.cost]
    yield Idea(
        "extremes",
        _LARGEST_NUMBERS,
        (
            partial(assignment.near_ties, min(scope.cost, NEAR_TIE)),
            partial(assignment.near_ties, scope.cost),
            *(partial(assignment.at_cost, cost) for cost in costs),
        ),
    )
    yield _speed(assignment.full_size, 0, 0.5, 0.9)


def _speed(full_size: Callable[[float, Random, Scope], Network], *settings: float) -> Idea:
    builders = tuple(partial(full_size, setting) for setting in settings)
    return Idea("speed", "The largest size is solved in time.", builders, is_timed=True)


def _with_rival_cut(margin: int, builder: Builder) -> Builder:
    return partial(_changed, partial(paths.with_rival_cut, margin), builder)


def _changed(change: _Change, builder: Builder, rng: Random, scope: Scope) -> Network | None:
    network = builder(rng, scope)
    return None if network is None else change(rng, scope, network)


_BY_PROBLEM = {
    "min-cost": _min_cost,
    "max-flow": _max_flow,
    "min-cut": _max_flow,
    "matching": _matching,
    "assignment": _assignment,
}
