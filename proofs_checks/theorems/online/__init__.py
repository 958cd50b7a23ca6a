"""Past the paper: ranking online, as the positions or the items arrive.

If the positions arrive, each shows its bounds and must be filled at once. With two groups and Monge
weights, the best item that keeps those bounds is always right. With three groups no algorithm even
stays feasible. If the items arrive, the question is how many must be kept. With disjoint groups and
upper bounds, n are enough. With groups that overlap they are not.

- `proof`: positions arrive, and there are two groups; for all sizes.
- `lemmas`: items arrive, in every order, on every small instance.
- `counterexamples`: three groups, and groups that overlap.
"""
