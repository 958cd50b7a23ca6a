"""Check your work with: fairgraph audit starter.py --assignment hw.py"""


def solve(n, arcs, source, sink):
    """Return (flow, cost): the most that can go from source to sink, and its least cost."""
    raise NotImplementedError
