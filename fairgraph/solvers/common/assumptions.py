"""What the methods assume of an instance, and what they say when it does not hold."""

from collections.abc import Iterator

import numpy as np

from fairgraph.errors import InputError, NotApplicable
from fairgraph.model import Bound, Instance, Property
from fairgraph.model.numbers import readable
from fairgraph.model.properties import SIDES, Side


def require_instance(instance: object) -> Instance:
    """Refuse a path or a dictionary given in an instance's place."""
    if not isinstance(instance, Instance):
        raise InputError(
            "this function takes an Instance; make one with load or Instance.from_dict"
        )
    return instance


def binding_bounds(group: Property, sides: tuple[Side, ...] = SIDES) -> Iterator[Bound]:
    """A property's bounds, less those that say nothing: at least 0, or at most k of the top k."""
    for side in sides:
        for k, bound in group.side(side).items():
            if bound > 0 if side == "lower" else bound < k:
                yield Bound(group.name, side, k, bound)


def first_bound(instance: Instance, side: Side) -> Bound | None:
    """Some binding bound on one side, or None if the instance has none."""
    return next((b for group in instance.properties for b in binding_bounds(group, (side,))), None)


def without_idle_properties(instance: Instance) -> Instance:
    """The same problem, less the properties that no bound constrains."""
    bounded = [group for group in instance.properties if any(binding_bounds(group))]
    if len(bounded) == len(instance.properties):
        return instance
    return Instance(instance.weights, bounded, instance.labels)


def refusal(instance: Instance, method: str, assumption: str, failure: str) -> NotApplicable:
    """The error for a method whose assumption fails, with a method that fits."""
    fits = "prefix" if instance.delta <= 1 and instance.is_monge else "auto"
    return NotApplicable(f"{method} needs {assumption}, but {failure}; use {fits} to solve it")


def require_monge(instance: Instance, method: str) -> None:
    """Refuse weights that no order of the items makes Monge."""
    if failure := instance.weights.monge_failure:
        raise refusal(instance, method, "Monge weights", str(failure))


def require_disjoint_monge(instance: Instance, method: str) -> None:
    """Refuse overlapping groups, and weights that are not Monge."""
    if instance.delta > 1:
        kind = next(kind for kind in instance.types if len(kind.properties) > 1)
        first, second = (instance.properties[index].name for index in kind.properties[:2])
        failure = f"item {kind.items[0]} is in both {first!r} and {second!r}"
        raise refusal(instance, method, "disjoint groups", failure)
    require_monge(instance, method)


def greedy_side(instance: Instance) -> Side:
    """The one side that has bounds. Refuses an instance on which greedy can miss the optimum."""
    require_disjoint_monge(instance, "greedy")
    lower, upper = first_bound(instance, "lower"), first_bound(instance, "upper")
    if lower and upper:
        raise refusal(instance, "greedy", "bounds on one side only", f"{lower} and {upper}")
    return "lower" if lower else "upper"


def require_upper_only(instance: Instance, method: str) -> None:
    """Refuse lower bounds."""
    if lower := first_bound(instance, "lower"):
        raise refusal(instance, method, "upper bounds only", str(lower))


def require_upper_and_nonnegative(instance: Instance) -> None:
    """Refuse lower bounds and negative weights, under which the approximation promises nothing."""
    require_upper_only(instance, "approx")
    worst_only = instance.is_monge and instance.items
    items = np.array([instance.weights.merit.argmin()]) if worst_only else np.arange(instance.items)
    rows = np.arange(len(items))[:, None]
    cells = instance.weights.scaled(items).cell(rows, np.arange(instance.positions))
    if (cells < 0).any():
        row, position = np.argwhere(cells < 0)[0].tolist()
        item = int(items[row])
        failure = f"W[{item}][{position}] = {readable(instance.weight(item, position))}"
        raise refusal(instance, "approx", "weights that are not negative", failure)
