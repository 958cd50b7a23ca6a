"""Grading a class's solvers or reductions.

An `assignment` says what was set, and `setting` turns it into one of the `exams`. `api` reads the
`submissions` and puts each to that exam. `grades` holds the results, and `outputs` writes them.

Nothing is imported here, because each worker process loads this package and must start quickly.
"""
