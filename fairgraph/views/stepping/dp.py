"""The steps of the dynamic program: the lattice of counts, a layer at a time."""

from collections.abc import Iterator

from fairgraph.errors import NotApplicable
from fairgraph.model import Instance
from fairgraph.model.numbers import ratio
from fairgraph.solvers.common.assumptions import require_monge
from fairgraph.solvers.paper.dp import Table, best_path, dynamic_program, last_moves
from fairgraph.solvers.paper.notation import Notation
from fairgraph.solvers.states.lattice import layers
from fairgraph.views.drawing.svg import box_sample, line_sample
from fairgraph.views.stepping.dp_picture import LatticePicture
from fairgraph.views.stepping.steps import (
    Step,
    item_name,
    joined,
    require_at_most,
    short,
    type_name,
)

MAX_TYPES = 8
MAX_LAYER = 30

LEGEND = (
    (box_sample("band"), "allowed band"),
    (line_sample("carries"), "best move into a state"),
    (line_sample("empty"), "other move"),
    (line_sample("path"), "best path"),
)


def dp_steps(instance: Instance) -> Iterator[Step]:
    """The band, each layer of the recurrence, and the walk back."""
    require_monge(instance, "dp")
    require_at_most(MAX_TYPES, instance.q, "types of item")
    for k, layer in enumerate(layers(instance), 1):  # refuses before the table grows large
        if len(layer.counts) > MAX_LAYER:
            raise NotApplicable(
                f"trace draws at most {MAX_LAYER} states for one prefix, but the top {k} "
                f"has {len(layer.counts)}; narrow the bounds, or use solve"
            )
    problem = Notation(instance)
    D = dynamic_program(problem)
    picture, reached = LatticePicture(instance, problem, D), max(map(sum, D))
    empty: list[int | None] = [None] * instance.positions
    names = joined([type_name(instance, kind) for kind in range(instance.q)])
    sentence = (
        f"A state counts the items of each type in a prefix: {names}, in that order. Each type's "
        "items are taken best first, so a ranking is a path of states that stays within the band."
    )
    yield Step("The lattice of counts", sentence, picture.draw(0, []), empty)
    for k in range(1, reached + 1):
        path = best_path(problem, D, k)
        ranking = [*(problem.item[i] for i, _ in path), *empty[k:]]
        drawn = picture.draw(k, [s for _, s in path])
        yield Step(f"The top {k}", _layer_in_words(instance, problem, D, k), drawn, ranking)
    if reached < instance.positions:
        sentence = f"No move leads to a state that keeps the bounds on the top {reached + 1}."
        yield Step("The result", sentence, picture.draw(reached, []), empty)
        return
    sentence = (
        f"The best final state has value {short(ratio(D[path[-1][1]], problem.scale))}. "
        "Following the best moves back from it gives the ranking."
    )
    yield Step("The result", sentence, drawn, ranking)


def _layer_in_words(instance: Instance, problem: Notation, D: Table, k: int) -> str:
    *path, (i, best) = best_path(problem, D, k)
    states = [s for s in D if sum(s) == k]
    moves = sum(1 for s in states for _ in last_moves(problem, D, s))
    value, last = short(ratio(D[best], problem.scale)), item_name(instance, problem.item[i])
    reach = "One move reaches" if moves == 1 else f"{moves} moves reach"
    where = "one state" if len(states) == 1 else f"{len(states)} states"
    sentence = (
        f"{reach} {where} within the band. A state keeps its best move: the value before, plus the "
        f"weight of the type's next item here. The best has value {value}, and ends with {last}."
    )
    if path != best_path(problem, D, k - 1):
        sentence += f" It does not extend the best top {k - 1}."
    return sentence
