"""Random small instances, plain enumeration, and the one validator that every solver's tests share.

Everything here works on the JSON document, so it shares no code with the package's model.
"""

import random
from fractions import Fraction
from itertools import permutations

import fairgraph


def random_document(seed, *, sides=("lower", "upper"), overlap=False, weights=None, signed=True):
    """Ties, negative scores, unsorted and ungrouped items, empty groups, bounds that fall."""
    rng = random.Random(seed)
    items = rng.randint(1, 6)
    positions = rng.randint(1, min(items + (rng.random() < 0.05), 5))
    groups = rng.randint(2 if overlap else 0, 4)
    if overlap:
        members = [[i for i in range(items) if rng.random() < 0.5] for _ in range(groups)]
    else:
        labels = [rng.randint(-(rng.random() < 0.5), max(groups - 1, 0)) for _ in range(items)]
        members = [[i for i in range(items) if labels[i] == g] for g in range(groups)]
    # Bounds near a planted ranking make most instances tight yet feasible.
    planted = rng.sample(range(items), items)
    noise, density = rng.choice([0, 0.1, 0.3, 0.6]), rng.choice([0.3, 0.6, 1])
    properties = []
    for index, group in enumerate(members):
        entry = {"name": f"g{index}", "items": rng.sample(group, len(group))}
        for side in sides:
            entry[side] = []
            for k in range(1, positions + 1):
                held, leeway = len(set(planted[:k]) & set(group)), rng.choice([0, 0, 1])
                bound = max(0, held - leeway) if side == "lower" else held + leeway
                if rng.random() < noise:
                    bound = rng.choice([rng.randint(0, k + 1), max(0, held - 1)])
                entry[side].append(bound if rng.random() < density else None)
        properties.append(entry)
    kind = weights or rng.choice(["discount", "monge"])
    return {
        "format": "fairgraph-instance/1",
        "positions": positions,
        "weights": _random_weights(rng, kind, items, positions, signed),
        "properties": properties,
    }


def _random_weights(rng, kind, items, positions, signed):
    top = rng.choice([1, 3, 100])
    least = -top if signed and rng.random() < 0.3 else 0

    def draw(count):
        return [rng.randint(least, top) for _ in range(count)]

    if kind == "general":
        return {"matrix": [draw(positions) for _ in range(items)]}
    if kind == "monge":
        steps = list(zip(*(sorted(draw(items)) for _ in range(positions)), strict=True))
        rng.shuffle(steps)
        return {"matrix": [[sum(row[j:]) for j in range(positions)] for row in steps]}
    discount = (
        [1] * positions if kind == "flat" else sorted(map(abs, draw(positions)), reverse=True)
    )
    return {"scores": draw(items), "discount": discount}


def matrix_of(document):
    weights = document["weights"]
    if "matrix" in weights:
        return [[Fraction(cell) for cell in row] for row in weights["matrix"]]
    return [[Fraction(s) * Fraction(d) for d in weights["discount"]] for s in weights["scores"]]


def value_of(matrix, ranking):
    return sum(matrix[item][position] for position, item in enumerate(ranking))


def bounds_of(document):
    return [
        (entry["name"], side, k, bound)
        for entry in document["properties"]
        for side in ("lower", "upper")
        for k, bound in enumerate(entry.get(side, []), 1)
        if bound is not None
    ]


def feasible_rankings(document, bounds=None):
    bounds = bounds_of(document) if bounds is None else bounds
    members = {entry["name"]: set(entry["items"]) for entry in document["properties"]}
    for ranking in permutations(range(len(matrix_of(document))), document["positions"]):
        counts = (
            (len(members[name].intersection(ranking[:k])), side, bound)
            for name, side, k, bound in bounds
        )
        if all(held >= bound if side == "lower" else held <= bound for held, side, bound in counts):
            yield list(ranking)


def best_value(document):
    matrix = matrix_of(document)
    return max((value_of(matrix, r) for r in feasible_rankings(document)), default=None)


def validate(document, solution):
    """Hold an exact method's answer to enumeration: the optimum, or a minimal conflict."""
    instance, matrix = fairgraph.Instance.from_dict(document), matrix_of(document)
    feasible = list(feasible_rankings(document))
    if feasible:
        assert solution.status == "optimal", document
        assert solution.ranking in feasible, document
        best = max(value_of(matrix, ranking) for ranking in feasible)
        assert solution.value == value_of(matrix, solution.ranking) == best, document
    else:
        assert (solution.status, solution.ranking) == ("infeasible", None), document
        conflict = [(b.property, b.side, b.k, b.bound) for b in solution.conflict]
        assert set(conflict) <= set(bounds_of(document)), document
        assert next(feasible_rankings(document, conflict), None) is None, document
        assert solution.conflict_minimal, document
        for dropped in conflict:
            rest = [bound for bound in conflict if bound != dropped]
            assert next(feasible_rankings(document, rest), None), document
    verdict = fairgraph.check(instance, fairgraph.Solution.from_dict(solution.to_dict()))
    assert verdict.valid, (verdict.reasons, document)
    assert verdict.proved == (solution.certificate is not None), document
