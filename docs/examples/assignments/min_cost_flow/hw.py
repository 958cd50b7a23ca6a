"""Min-cost flow, as the function of statement.md."""

from proofs_checks import Assignment

ASSIGNMENT = Assignment.for_solver(
    "flow-nonnegative",
    function="solve",
    edge_list=True,
    limits={"nodes": 100, "arcs": 1000, "capacity": 10_000, "cost": 1000},
    reference="reference.py",
    points={
        "basics": 2,
        "undo": 2,
        "negative-residual": 2,
        "degenerate": 1,
        "extremes": 1,
        "speed": 2,
    },
)
