"""Relax, then repair, for disjoint groups; `tuned.greedy` is its fast path."""
