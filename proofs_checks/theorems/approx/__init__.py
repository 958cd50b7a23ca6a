"""Theorems 3.4 and 9.1: an approximation for groups that overlap, under upper bounds.

Let no item have more than Δ properties. Let the bounds be *abundant*, which is condition (4): at
each position, at least n items have only properties whose bound rises there. Then a feasible
ranking exists. The paper's two phases find a ranking that keeps within twice each bound, and is
worth at least 1 / (Δ + 2) of the optimum.

- `proof`: those statements, for all sizes.
- `proof_abundance`, `proof_phases`: condition (4), and the two phases with the bounds they keep.
- `proof_charging`: the ratio.
- `lemmas`, `lemmas_matroids`: the steps of the paper's own argument.
- `lemmas_ratio`: past the paper, the ratio Δ + 1 on Monge weights, and a family that meets it.
- `shipped`: the library's method `approx`, on every small instance.
- `shipped_rounded`: past the paper, the method `rounded`, where the linear program is fractional.
- `counterexamples`: bounds that fall, how rare abundance is, and the running time.
"""
