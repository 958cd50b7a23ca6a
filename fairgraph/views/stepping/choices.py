"""The steps of `greedy` and `approx`: each choice, and the bound that blocked a better one."""

from collections.abc import Iterator, Mapping, Sequence

from fairgraph.model import Bound, Instance
from fairgraph.model.properties import Side
from fairgraph.solvers.common.assumptions import greedy_side, require_upper_and_nonnegative
from fairgraph.solvers.common.tightening import source_bound
from fairgraph.solvers.mirror import mirrored_greedy, selection
from fairgraph.solvers.paper.approx import Cells, full_bounds, two_phases
from fairgraph.solvers.paper.greedy import greedy
from fairgraph.solvers.paper.notation import Notation
from fairgraph.views.drawing.svg import box_sample
from fairgraph.views.stepping.board import Board
from fairgraph.views.stepping.steps import Step, item_name, short

LEGEND = (
    (box_sample("cell chosen"), "this choice"),
    (box_sample("cell placed"), "earlier choice"),
    (box_sample("cell blocked"), "blocked, and by which bound"),
)


def greedy_steps(instance: Instance) -> Iterator[Step]:
    """The greedy algorithm, from the top under upper bounds or from the bottom under lower ones."""
    side, problem, n = greedy_side(instance), Notation(instance), instance.positions
    upwards = side == "lower"
    picks = dict(mirrored_greedy(problem) if upwards else greedy(problem))
    # The items still to place, in the order that greedy would take them but for the bounds.
    waiting = selection(problem)[::-1] if upwards else list(range(problem.m))
    turns, held = [], {}
    for j in (range(n, 0, -1) if upwards else range(1, n + 1))[: len(picks) + 1]:
        i, blocked = picks.get(j), dict[int, tuple[int, Bound]]()
        for other in waiting[: None if i is None else waiting.index(i)]:
            # From the bottom, an item is held back by the prefix that ends just above the position.
            [ell] = problem.T[other]
            bound = source_bound(instance.properties[ell], side, n, j - upwards)
            blocked.setdefault(ell, (problem.item[other], bound))
        top = waiting if upwards else [picks[k] for k in picks if k <= j]
        held[j] = _counts(instance, [problem.item[each] for each in top])
        turns.append(
            (j, None if i is None else problem.item[i], dict(blocked.values()), held.copy())
        )
        waiting = [other for other in waiting if other != i]

    involved = [i for _, item, blocks, _ in turns for i in (item, *blocks) if i is not None]
    board = Board(instance, side, involved)
    ranking: list[int | None] = [None] * n
    sentence = "Each position, from the top down, takes the best item that its bounds allow."
    if upwards:
        sentence = (
            "First choose the items: those that the lower bounds force, then the best others. Then "
            "each position, from the bottom up, takes the worst item that the top can spare."
        )
    yield Step("The weights and the bounds", sentence, board.draw(ranking, {}), list(ranking))
    if upwards and not selection(problem):
        yield Step("The result", "The items do not suffice.", board.draw(ranking, {}), ranking)
        return
    for j, item, blocks, so_far in turns:
        ranking[j - 1] = item
        drawn = board.draw(ranking, so_far, j - 1, blocks)
        yield Step(
            f"Position {j}", _choice_in_words(instance, side, item, blocks), drawn, ranking[:]
        )
    sentence = "With disjoint groups and Monge weights, no exchange of items gains anything."
    if None in ranking:
        sentence = "The ranking cannot be completed."
    yield Step("The result", sentence, board.draw(ranking, held), ranking)


def _counts(instance: Instance, items: Sequence[int | None]) -> list[int]:
    """How many of some items have each property."""
    held = [ell for item in items if item is not None for ell in instance.properties_of(item)]
    return [held.count(ell) for ell in range(len(instance.properties))]


def _held(instance: Instance, ranking: Sequence[int | None]) -> dict[int, list[int]]:
    return {k: _counts(instance, ranking[:k]) for k in range(1, len(ranking) + 1)}


def _choice_in_words(
    instance: Instance, side: Side, item: int | None, blocked: Mapping[int, Bound]
) -> str:
    extreme, other = ("best", "better") if side == "upper" else ("worst", "worse")
    reasons = "; ".join(f"not {item_name(instance, i)}, as {bound}" for i, bound in blocked.items())
    if item is None:
        return f"No item can take it: {reasons or 'none is left'}."
    name = item_name(instance, item)
    if not blocked:
        return f"It goes to {name}, the {extreme} item left."
    return f"It goes to {name}. Every {other} item is blocked: {reasons}."


def _refused(
    instance: Instance, problem: Notation, x: Cells, used: set[int], j: int
) -> dict[int, Bound]:
    """The heaviest free item for position j and the bound that keeps it out of x, if one does."""
    free = [i for i in range(problem.m) if i not in used]
    for i in sorted(free, key=lambda i: -problem.W[i][j])[:1]:
        for k, ell in full_bounds(problem, x, i, j):
            return {problem.item[i]: source_bound(instance.properties[ell], "upper", problem.n, k)}
    return {}


def approx_steps(instance: Instance) -> Iterator[Step]:
    """Both phases of the approximation."""
    require_upper_and_nonnegative(instance)
    problem, turns = Notation(instance), []
    z, y = two_phases(problem)
    gap = [j for j in range(1, problem.n + 1) if j not in z | y][:1]
    for phase, cells, positions in (1, z, [*z]), (2, y, [*y, *gap]):
        for done, j in enumerate(positions):
            x = {k: cells[k] for k in positions[:done]}
            used = {*x.values(), *(z.values() if phase == 2 else ())}
            item = problem.item[cells[j]] if j in cells else None
            turns.append((phase, j, item, _refused(instance, problem, x, used, j)))
    involved = [i for *_, item, blocked in turns for i in (item, *blocked) if i is not None]
    board = Board(instance, "upper", involved)
    ranking: list[int | None] = [None] * instance.positions
    sentence = (
        "Phase 1 takes the cells from the heaviest down, each one that keeps every bound. Phase 2 "
        "fills the gaps, and counts only its own items against the bounds."
    )
    drawn = board.draw(ranking, _held(instance, ranking))
    yield Step("The weights and the bounds", sentence, drawn, list(ranking))
    for phase, j, item, blocked in turns:
        ranking[j - 1] = item
        if item is None:
            sentence = "No item can fill this gap."
        else:
            name, weight = item_name(instance, item), short(instance.weight(item, j - 1))
            sentence = (
                f"The heaviest cell that keeps every bound is {name} here, of weight {weight}."
                if phase == 1
                else f"Phase 1 left this gap. It goes to {name}, of weight {weight}."
            )
        for other, bound in blocked.items():
            among = "" if phase == 1 else ", even among the items of phase 2"
            sentence += f" The place was refused to {item_name(instance, other)}: {bound}{among}."
        drawn = board.draw(ranking, _held(instance, ranking), j - 1, blocked)
        yield Step(f"Phase {phase}: position {j}", sentence, drawn, list(ranking))
    sentence = (
        "The ranking cannot be completed."
        if None in ranking
        else f"With Δ = {instance.delta} the ranking has at least 1/{instance.delta + 2} of the "
        "optimum, and no count is past twice its bound."
    )
    yield Step("The result", sentence, board.draw(ranking, _held(instance, ranking)), ranking)
