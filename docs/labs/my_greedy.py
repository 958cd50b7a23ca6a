"""Lab 1. Each function returns a list of item indices, or None if no ranking keeps the bounds."""


def upper_only(instance):
    """Disjoint groups, upper bounds: give each position the best item that is allowed there."""
    raise NotImplementedError("write upper_only in my_greedy.py")


def both_bounds(instance):
    """Give each position the best item after which the ranking can still be completed."""
    raise NotImplementedError("write both_bounds in my_greedy.py")
