from collections import Counter

import pytest

from fairgraph import Instance, solve
from tests.reference import random_document, validate

BOTH, UPPER, LOWER = ("lower", "upper"), ("upper",), ("lower",)
PROVING = "auto", "prefix", "pruned-dp", "branching"


@pytest.mark.parametrize(
    ("method", "cases", "family"),
    [
        ("prefix", 1200, {}),
        ("prefix", 200, {"sides": UPPER}),
        ("prefix", 200, {"sides": LOWER}),
        ("flow", 300, {}),
        ("flow-igraph", 300, {}),
        ("greedy", 400, {"sides": UPPER}),
        ("greedy", 400, {"sides": LOWER}),
        ("dp", 200, {}),
        ("dp", 200, {"overlap": True}),
        ("pruned-dp", 100, {}),
        ("pruned-dp", 300, {"overlap": True}),
        ("branching", 60, {}),
        ("branching", 100, {"overlap": True, "weights": "general"}),
        ("lp", 200, {}),
        ("milp", 100, {}),
        ("milp", 150, {"overlap": True}),
        ("milp", 150, {"overlap": True, "weights": "general"}),
        ("milp", 200, {"overlap": True, "weights": "flat", "sides": UPPER}),
        ("auto", 100, {"overlap": True}),
        ("auto", 100, {"weights": "general"}),
    ],
    ids=str,
)
def test_exact_methods_agree_with_enumeration(method, cases, family):
    statuses = Counter()
    for seed in range(cases):
        document = random_document(seed, **family)
        solution = solve(Instance.from_dict(document), method)
        validate(document, solution)
        assert solution.certificate is not None or method not in PROVING
        statuses[solution.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) > cases // 20


@pytest.mark.parametrize("method", ["flow", "flow-igraph", "dp", "lp", "milp"])
def test_any_exact_method_gives_a_certificate_on_request(method):
    for seed in range(25):
        document = random_document(seed)
        solution = solve(Instance.from_dict(document), method, certificate=True)
        assert (solution.method, solution.exact) == (method, True)
        assert solution.certificate is not None
        validate(document, solution)
