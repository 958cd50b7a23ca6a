"""The random instances on which branching is measured and tested."""

import random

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
    """Small enough to enumerate, with tight overlapping bounds so that the LP often has a gap.

    The weights are few whole numbers, or wide ones, or fractions, or have an offset or an outlier
    that hides the rest from doubles.
    """
    rng = random.Random(seed)
    items = rng.randint(4, 7)
    positions = rng.randint(2, 4)
    draw = rng.choice(
        [
            lambda: rng.randint(0, 1),
            lambda: rng.randint(-5, 20),
            lambda: f"{rng.randint(-99, 99)}/{rng.randint(1, 7)}",
            lambda: 2**70 + rng.randint(0, 5),
            lambda: rng.randint(0, 9) + rng.choice([0, 0, 0, 10**20, -(10**30)]),
        ]
    )
    matrix = [[draw() for _ in range(positions)] for _ in range(items)]
    planted, properties = rng.sample(range(items), positions), []
    for index in range(rng.randint(1, 5)):
        members = rng.sample(range(items), rng.randint(2, items - 2))
        lower, upper = [None] * positions, [None] * positions
        for k in range(1, positions + 1):
            if rng.random() < 0.5:
                held = len(set(planted[:k]) & set(members))
                lower[k - 1] = upper[k - 1] = k // 2 if rng.random() < 0.2 else held
        properties.append({"name": f"g{index}", "items": members, "lower": lower, "upper": upper})
    return {"positions": positions, "weights": {"matrix": matrix}, "properties": properties}
