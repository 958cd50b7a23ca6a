"""Lab 2, solved: this replaces `bundle` in the starter file."""


def bundle(instance, items, k, lower, upper):
    n = instance.positions
    # Every ranking's value lies within n times the largest weight of 0.
    big_m = 1 + 2 * n * max(abs(weight) for row in instance.weights.matrix() for weight in row)
    costs = []
    for place, item in enumerate(items[:upper]):
        one_lower = instance.weight(item, k) if k < n else 0
        costs.append(one_lower - instance.weight(item, k - 1) - big_m * (place < lower))
    return costs
