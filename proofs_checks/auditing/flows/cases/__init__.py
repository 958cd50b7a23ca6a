"""A case as a solver meets it: what the solver is given, and how its answer is read.

`networks` has the case of min-cost flow. Those of `cuts` and `pairings` are networks too, shown in
other ways. A worker process loads these modules beside the solver, so no case holds its answer.
"""
