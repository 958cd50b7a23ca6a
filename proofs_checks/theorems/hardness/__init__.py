"""Theorems 3.5 and 10.1 to 10.4: with groups that overlap, the problem is hard.

Feasibility is NP-hard once an item can have three properties, and the best value is hard to
approximate. Feasibility stays hard with fixed properties, and if bounds may be broken by a constant
factor. Past the paper: two properties an item are enough, and Theorem 9.1's factor 2 is needed.
Each reduction is proved in both directions. That its source problem is hard is taken as known.

- `proof_matching`: Theorems 10.1 and 10.2.
- `proof_independence`, `proof_ramsey`: Theorems 10.3 and 10.4.
- `proof_sat`, `proof_sat_gadget`, `proof_lower_bounds`: two properties an item.
- `proof_violation_gap`: the factor 2.
- `proof_common`: what those proofs share.
- `lemmas_gadgets`, `lemmas_ramsey`: each gadget on every small graph, and Ramsey's bound.
- `shipped`, `shipped_past_the_paper`, `shipped_ramsey`: the library's code, on small sources.
- `shipped_one_property`: past the paper, one property is hard if the weights are not Monge.
- `counterexamples`: two corrections to the paper's proofs.
"""
