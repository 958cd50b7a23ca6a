"""Theorem 3.2: with disjoint groups, the best ranking is found by a minimum-cost flow.

Let each item have at most one property, and let the weights be monotone and Monge. Build the
network of the paper's Section 6, in which each arc that a lower bound forces costs M less. Then a
cheapest flow of value n fills every forced arc exactly if some ranking is feasible. In that case
the flow gives an optimal ranking, worth −cost − M · ΣL.

Successive shortest paths finds that flow. In any network it ends with a cheapest flow, or with a
cut that shows there is none. So a network with whole bounds has a cheapest flow in whole numbers.

- `proof`: the statement on rankings, for all sizes.
- `proof_forced_arcs`, `proof_chains`: the paper's network, and the ranking that a flow gives.
- `proof_chain_network`: the same network, with its nodes and arcs numbered.
- `proof_chain_sums`, `proof_chain_flows`: its balances and costs, and its flows.
- `proof_successive`: the statement on successive shortest paths, for all networks.
- `proof_successive_rules`, `proof_successive_steps`: the algorithm, and its invariants.
- `proof_successive_ending`: the cheapest flow or the cut at its end.
- `proof_existence`: one run that is defined outright, and so a flow in whole numbers.
- `proof_existence_history`, `proof_existence_dijkstra`: that run, and why its search is right.
- `proof_potentials`, `proof_networks`: potentials prove a flow cheapest, in any network.
- `lemmas`: the algebra of the paper's own argument, one step at a time.
- `shipped`: the library's network and its method `flow`, on every small instance.
- `shipped_successive`, `shipped_small_networks`: the invariants, on each of the library's steps.
- `shipped_runs`: the library's runs, as the theorems' examples.
- `counterexamples`: four corrections to the paper, and why the weights must be Monge.
"""
