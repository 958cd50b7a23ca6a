"""The random instances on which branching is measured and tested."""

import random
from fractions import Fraction

import numpy as np

from fairgraph import Instance, Property
from fairgraph.model import proportional

# For each attribute, the share of each value and how much it shifts the score.
ATTRIBUTES = {
    "sex": ([0.2, 0.8], [0.4, 0]),
    "age": ([0.2, 0.6, 0.2], [-1.3, 0, 1.3]),
    "region": ([0.35, 0.65], [0.65, -0.35]),
}


def held_to_its_share(name, members, items, top):
    return Property(name, members, *proportional(f"{len(members)}/{items}", top))


def table(scores, columns, top):
    """Each value of each column is held to its share of every prefix."""
    properties = [
        held_to_its_share(f"{name}={value}", np.flatnonzero(column == value), len(column), top)
        for name, column in columns.items()
        for value in np.unique(column)
    ]
    return Instance.from_scores(scores, top, properties=properties)


def ten_levels(seed, *, jitter=False, items=3000, top=400):
    """Scores from 0 to 9 and three attributes. The jitter adds up to 10^-5 to each score."""
    rng = np.random.default_rng(seed)
    columns = {name: rng.choice(len(p), items, p=p) for name, (p, _) in ATTRIBUTES.items()}
    scores = rng.normal(5.2, 2.4, items)
    for name, (_, shifts) in ATTRIBUTES.items():
        scores += np.array(shifts)[columns[name]]
    scores = np.floor(scores).clip(0, 9)
    if jitter:
        scores += 1e-5 * rng.random(items)
    return table(scores, columns, top)


def random_matrix(seed, properties, *, items=200, top=30):
    """Whole weights below 1,000 for an even seed, and doubles below 1 for an odd one."""
    rng = np.random.default_rng(seed)
    matrix = rng.random((items, top)) if seed % 2 else rng.integers(0, 1000, (items, top))
    groups = []
    for index in range(properties):
        members = np.flatnonzero(rng.random(items) < rng.uniform(0.25, 0.6))
        groups.append(held_to_its_share(f"g{index}", members, items, top))
    return Instance.from_matrix(matrix, properties=groups)


def small_document(seed):
    """Small enough to enumerate, and made so that the LP often has a gap.

    Two rankings get a bonus on their cells, and most bounds are kept by their average but by
    neither of them. The rest of a weight is a small whole number or a fraction, or has an offset or
    an outlier that hides all else from doubles.
    """
    rng = random.Random(seed)
    items = rng.randint(4, 6)
    positions = rng.randint(4, min(items, 5))
    draw = rng.choice(
        [
            lambda: 0,
            lambda: rng.randint(-5, 5),
            lambda: Fraction(rng.randint(-20, 20), rng.randint(1, 7)),
            lambda: 2**70 + rng.randint(0, 5),
            lambda: rng.randint(0, 5) + rng.choice([10**20, -(10**30), *[0] * 12]),
        ]
    )
    matrix = [[draw() for _ in range(positions)] for _ in range(items)]
    order, bonus = rng.sample(range(items), items), rng.choice([1, 30])
    others = rng.sample(order[2:], 2)
    others += rng.sample([item for item in order if item not in others], items - 2)
    favoured = order[:positions], others[:positions]  # with no item in the top 2 of both
    for ranking in favoured:
        for position, item in enumerate(ranking):
            matrix[item][position] += bonus
    properties = []
    for index in range(rng.randint(1, 5)):
        members = rng.sample(range(items), rng.randint(2, items - 2)) if index else order[:2]
        lower, upper = [None] * positions, [None] * positions
        for k in range(1, positions + 1):
            first, second = (len(set(ranking[:k]) & set(members)) for ranking in favoured)
            if abs(first - second) == 2:
                lower[k - 1] = upper[k - 1] = (first + second) // 2
            elif rng.random() < 0.1:
                rng.choice([lower, upper])[k - 1] = rng.randint(0, min(k, len(members)))
        properties.append({"name": f"g{index}", "items": members, "lower": lower, "upper": upper})
    weights = {"matrix": [[str(cell) for cell in row] for row in matrix]}
    return {"positions": positions, "weights": weights, "properties": properties}
