"""Maximum flow, as a program with the input and the output of statement.md."""

from proofs_checks import Assignment


def write(case):
    n, pipes, reservoir, town = case
    lines = [f"{n} {len(pipes)} {reservoir + 1} {town + 1}"]
    lines += [f"{tail + 1} {head + 1} {capacity}" for tail, head, capacity in pipes]
    return "\n".join(lines)


ASSIGNMENT = Assignment.for_solver(
    "max-flow",
    limits={"nodes": 300, "arcs": 3000, "capacity": 10**9},
    write=write,
    read=int,
    reference="reference.py",
    points={"basics": 3, "undo": 3, "degenerate": 1, "extremes": 1, "speed": 2},
)
