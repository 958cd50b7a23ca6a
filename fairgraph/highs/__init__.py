"""The one door to HiGHS: exact programs go in, and what it finds in doubles is made exact.

`program` builds a linear or integer program, which `refinement` and `search` solve exactly out of
the rough answers that `doubles` gets from a worker. `warm` keeps a linear program in HiGHS, to be
changed a little and solved again. No other module of the package imports HiGHS.
"""
