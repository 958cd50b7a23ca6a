"""A solver with a slip: each position takes the best item that its own prefix has room for."""


def solve(instance):
    waiting = sorted(range(instance.items), key=lambda item: -instance.weight(item, 0))
    ranking = []
    for k in range(1, instance.positions + 1):
        item = next((item for item in waiting if fits(instance, [*ranking, item], k)), None)
        if item is None:
            return None
        waiting.remove(item)
        ranking.append(item)
    return ranking


def fits(instance, prefix, k):
    return all(
        sum(item in group.items for item in prefix) <= group.upper.get(k, k)
        for group in instance.properties
    )
