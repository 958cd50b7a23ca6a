"""Past the paper: when the value of a prefix is submodular, greedy keeps half of it.

Let the groups be disjoint, with upper bounds, and let a set of items have a monotone submodular
value. Fill each position with the item of the largest gain that fits. Then every prefix has at
least half the value of that prefix in any feasible ranking.

- `proof`: that statement, for all sizes.
- `proof_greedy`: the algorithm, and why it finds a feasible ranking.
- `shipped`: the library's `submodular_greedy`, on every small instance.
"""
