"""Theorems 3.1 and 7.1: with few types of item, a dynamic program is exact.

An item's *type* is its set of properties. Let the weights be monotone and Monge. Then some optimal
ranking takes the items of each type best first. So a table with one entry for each tuple of counts
of the types finds the optimum, under lower and upper bounds.

- `proof`: that statement, for all sizes.
- `proof_states`: the tuples of counts, and the path that a ranking takes through them.
- `lemmas`: the recurrence against every ranking, on small shapes.
- `shipped`: the library's plain and tuned programs, on every small instance.
"""
