"""Solvers for the audit to judge: a right one, and wrong ones that somebody might well write."""

from dataclasses import replace
from itertools import permutations

import fairgraph


def right(instance):
    return fairgraph.solve(instance, explain=False).ranking


def _by_merit(instance):
    return sorted(range(instance.items), key=lambda item: -instance.weight(item, 0))


def _members(instance):
    return {group.name: set(group.items.tolist()) for group in instance.properties}


def _keeps(members, bounds, prefix):
    """Whether the bounds on this very prefix hold."""
    counts = ((b, len(members[b.property] & set(prefix))) for b in bounds if b.k == len(prefix))
    return all(held >= b.bound if b.side == "lower" else held <= b.bound for b, held in counts)


def _fill(instance, fits):
    ranking, order = [], _by_merit(instance)
    for _ in range(instance.positions):
        item = next((i for i in order if i not in ranking and fits([*ranking, i])), None)
        if item is None:
            return None
        ranking.append(item)
    return ranking


def best_that_keeps_the_rest_feasible(instance):
    """Right under upper bounds, and never infeasible by mistake; rarely, short of the optimum."""
    members, bounds = _members(instance), instance.bounds()

    def extends(prefix):
        return _keeps(members, bounds, prefix) and (
            len(prefix) == instance.positions
            or any(extends([*prefix, i]) for i in range(instance.items) if i not in prefix)
        )

    return _fill(instance, extends)


def looks_at_this_prefix_only(instance):
    """The paper's greedy as printed, which needs upper bounds that never fall."""
    members, bounds = _members(instance), instance.bounds()
    return _fill(instance, lambda prefix: _keeps(members, bounds, prefix))


def ignores_lower_bounds(instance):
    return right(instance.with_bounds(b for b in instance.bounds() if b.side == "upper"))


def skips_the_last_prefix(instance):
    return right(instance.with_bounds(b for b in instance.bounds() if b.k < instance.positions))


def takes_zero_for_no_bound(instance):
    return right(instance.with_bounds(b for b in instance.bounds() if b.bound))


def reads_at_most_as_fewer_than(instance):
    bounds = (replace(b, bound=max(0, b.bound - 1)) for b in instance.bounds())
    return right(instance.with_bounds(bounds))


def assumes_sorted_items(instance):
    document = instance.to_dict()
    document["weights"]["scores"].sort(reverse=True)
    return right(fairgraph.Instance.from_dict(document))


def forgets_ungrouped_items(instance):
    ungrouped = set(range(instance.items)).difference(*_members(instance).values())
    barred = fairgraph.Property("barred", ungrouped, upper={instance.positions: 0})
    return right(fairgraph.Instance(instance.weights, [*instance.properties, barred]))


def finds_items_by_their_score(instance):
    scores, ranking = instance.to_dict()["weights"]["scores"], right(instance)
    if ranking is None or instance.properties:
        return ranking
    return [scores.index(scores[item]) for item in ranking]


def appends_the_unranked(instance):
    ranking = right(instance)
    return ranking and ranking + [i for i in range(instance.items) if i not in ranking]


def counts_from_one(instance):
    ranking = right(instance)
    return ranking and [item + 1 for item in ranking]


def never_gives_up(instance):
    return right(instance) or _by_merit(instance)[: instance.positions]


def sees_one_property_an_item(instance):
    seen, properties = set(), []
    for group in instance.properties:
        items = set(group.items.tolist()) - seen
        properties.append(fairgraph.Property(group.name, items, group.lower, group.upper))
        seen |= items
    return right(fairgraph.Instance(instance.weights, properties))


def assumes_monge(instance):
    scores = [instance.weight(item, 0) for item in range(instance.items)]
    ranked = fairgraph.Instance.from_scores(
        scores, instance.positions, properties=instance.properties
    )
    return right(ranked) if instance.delta <= 1 else enumerates(instance)


def starts_from_a_best_of_zero(instance):
    ranking = right(instance)
    return ranking if ranking and instance.value(ranking) > 0 else None


def divides_by_a_group_size(instance):
    sorted(instance.properties, key=lambda group: instance.positions / len(group.items))
    return right(instance)


def waits_for_an_item_that_fits(instance):
    while (ranking := enumerates(instance)) is None:
        pass
    return ranking


def enumerates(instance):
    members, bounds = _members(instance), instance.bounds()
    feasible = (
        order
        for order in permutations(range(instance.items), instance.positions)
        if all(_keeps(members, bounds, order[:k]) for k in range(1, instance.positions + 1))
    )
    return max(feasible, key=instance.value, default=None)


def approximates(instance):
    return fairgraph.solve(instance, "approx").ranking
