"""Flow networks as plain data, their files, and the one judge of flows. It imports no solver.

Read `arcs` first, then `judge`. The judge finds evidence that an answer lacks by `searches`.
`dimacs` reads a network's file into `arrays`, and `writing` writes one. `answers` reads someone's
answer from a file, and `checking` puts it to the judge.
"""
