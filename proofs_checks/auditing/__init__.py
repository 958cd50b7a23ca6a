"""The audit: hunt for a smallest instance that a solver gets wrong.

`generation` draws cases from one of the `families`, a runner (`functions`, `programs`) puts each to
the solver, and `faults` judges the answer. `shrinking` reduces the first failure, Z3 confirms it,
and `report` explains it. `campaign` ties these together; `builtin` does so for our own methods.

Nothing is imported here, because each worker process loads this package and must start quickly.
"""
