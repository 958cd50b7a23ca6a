"""The audit: hunt for a smallest case that a solver gets wrong.

A `subject`, which is `rankings` or `flows`, draws cases and judges answers. The `campaign` has one
of the `runners` put each case to the solver, `shrinking` reduces the first failure, and `report`
explains it. `api` reads a user's options into these.

Nothing is imported here, because each worker process loads this package and must start quickly.
"""
