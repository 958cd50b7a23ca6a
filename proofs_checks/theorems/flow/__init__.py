"""Theorem 3.2: with disjoint groups, the best ranking is found by a minimum-cost flow.

Let each item have at most one property, and let the weights be monotone and Monge. Build the
network of the paper's Section 6, in which each arc that a lower bound forces costs M less. Then a
cheapest flow of value n fills every forced arc exactly if some ranking is feasible. In that case
the flow gives an optimal ranking, worth −cost − M · ΣL.

- `proof`: that statement, for all sizes.
- `proof_chains`: a flow on the paper's chains gives a ranking.
- `proof_potentials`: potentials prove a flow cheapest, in any network.
- `lemmas`: the algebra of the paper's own argument, one step at a time.
- `shipped`: the library's network and its method `flow`, on every small instance.
- `counterexamples`: four corrections to the paper, and why the weights must be Monge.
"""
