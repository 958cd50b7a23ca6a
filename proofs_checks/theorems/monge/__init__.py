"""Condition (1) and Appendix A: the weights and the bounds that every exact method starts from.

Weights are *Monge* if W[i][j] + W[i'][j'] ≥ W[i][j'] + W[i'][j] whenever i < i' and j < j'. So a
better item gains more from an earlier position. The usual ranking metrics are Monge, and they are
*monotone*: no worse item or later position weighs more. Upper bounds may be taken never to fall.

- `proof_suffix_minima`: the claim on bounds, for all sizes. Read this proof first: it is short.
- `lemmas`: the exchange of two items, on which the paper's exact methods rest.
- `lemmas_metrics`: each metric is monotone and Monge.
- `shipped`: the library's metrics are those of the lemmas.
- `counterexamples`: a misprint in condition (1), and metrics that do not meet it.
"""
