"""The definitions that the proofs share, with their first lemmas. No check is declared here.

- `rankings`: the paper's problem, and any ranking with its counts and its value.
- `types`: items sorted into types, and the ranking that takes each type's items best first.
- `shares`: how much of each item a prefix holds, which is how the Monge condition is used.
- `points`: points of the linear program, and rankings as its integral points.
- `counting`: searches and the pigeonhole principle.
- `grids`: the cells of a table, numbered row by row.
- `sets`: sets of items.
- `picks`: a ranking that is defined one pick at a time.
- `lists`: lists of numbers, with which a proof can define the whole run of an algorithm.
"""
