"""Past the paper: an answer that the checker accepts is right.

Put a price on each position, and a price of 0 or more on each bound. Whatever they are, they give
a limit on the value of every feasible ranking. So a ranking that reaches the limit is optimal. With
all weights set to 0, a negative limit shows that no ranking is feasible.

- `proof_prices`: that statement, for all sizes.
- `proof_pruning`: the same for the certificate `pruning`, whose prices rule out states.
- `proof_branching`: the same for the certificate `branching`, a tree with prices at its leaves.
- `lemmas`: the steps of the argument for prices.
- `shipped`: the library's checker, on every small instance with true and false claims.
- `shipped_forgeries`: the same checker, on answers and prices that no solver would give.
- `shipped_branching`: the bounds that the checker gives each leaf of a tree.
- `counterexamples`: why a bound's price may not be negative.
"""
