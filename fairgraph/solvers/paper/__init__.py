"""The paper's algorithms, each as the paper states it.

The paper is L. E. Celis, D. Straszak and N. K. Vishnoi, "Ranking with Fairness Constraints" (ICALP
2018), in its full version. Where we depart from it, a comment names a heading of
docs/results/errata.md.

=================  =======================================  ==========================
file               in the paper                             tuned twin
=================  =======================================  ==========================
`notation`         Sections 2 and 7: W, T, Q, L and U
`network`, `flow`  Section 6, Theorem 3.2
`dp`               Theorem 7.1                              `tuned.dp`
`lp`               the program (3), Theorem 8.1
`greedy`           Theorem 8.3                              `tuned.greedy`
`approx`           Theorem 9.1                              `tuned.approx`
=================  =======================================  ==========================
"""
