"""The paper's algorithms, each as the paper states it.

The paper is L. E. Celis, D. Straszak and N. K. Vishnoi, "Ranking with Fairness Constraints" (ICALP
2018), in its full version. Where we depart from it, a comment names a heading of
docs/results/errata.md.

==========  ===================================
file        in the paper
==========  ===================================
`notation`  Sections 2 and 7: W, T, Q, L and U
`network`   Section 6, Theorem 3.2
`dp`        Theorem 7.1
`lp`        the program (3), Theorem 8.1
`greedy`    Theorem 8.3
`approx`    Theorem 9.1
==========  ===================================

Each algorithm's file has a function ``solve``, from an instance to its ranking, or to None if the
algorithm finds none. The file of the same name in `fairgraph.solvers.tuned` is its fast twin, which
`fairgraph.solve` runs.
"""
