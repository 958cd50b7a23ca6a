"""Theorems 3.3, 8.1 and 8.3: with disjoint groups, greedy and the linear program are exact.

Let each item have at most one property, and let the weights be monotone and Monge. Under upper
bounds, filling each position with the best item that fits is optimal, and no fractional ranking is
worth more. Past the paper: the linear program stays exact with lower bounds as well.

- `proof`: the statement under upper bounds, for all sizes.
- `proof_greedy`: the algorithm, and why it beats every fractional ranking.
- `proof_both_bounds`: the statement with both bounds, by way of flows.
- `lemmas_greedy`, `lemmas_lp`: the paper's own exchange arguments.
- `shipped_greedy`, `shipped_lp`: the library's methods, on every small instance.
- `counterexamples`: Fact 8.2's fractional vertex, and where each assumption is needed.
"""
