"""Lab 1, solved. `upper_only` is optimal; `both_bounds` is feasible, but not always optimal."""

from functools import cache


def best_first(instance):
    return sorted(range(instance.items), key=lambda item: -instance.weight(item, 0))


def held(group, items):
    return sum(item in group.items for item in items)


def upper_only(instance):
    ranking = []

    def allowed(item):
        # An item also counts in every longer prefix, whose bound may be smaller.
        return item not in ranking and all(
            held(group, [*ranking, item]) <= bound
            for group in instance.properties
            for k, bound in group.upper.items()
            if k > len(ranking)
        )

    for _ in range(instance.positions):
        item = next(filter(allowed, best_first(instance)), None)
        if item is None:
            return None
        ranking.append(item)
    return ranking


def both_bounds(instance):
    order = best_first(instance)

    @cache
    def completion(top):
        k = len(top)
        if any(
            not g.lower.get(k, 0) <= held(g, top) <= g.upper.get(k, k) for g in instance.properties
        ):
            return None
        if k == instance.positions:
            return []
        for item in order:
            if item not in top and (rest := completion(top | {item})) is not None:
                return [item, *rest]
        return None

    return completion(frozenset())
