"""Min-cost flow, max flow, min cut, matching and assignment as the `subject` of an audit.

All five are one network to the judge, `fairgraph.networks.judge`. What differs is how a case is
drawn (`ideas`), and how it is shown to a solver and the answer read back (`cases`).

A `scope` says which cases may be put: one of the `families`, within a user's limits. `adopting`
takes a user's own case, `faults` puts an answer to the judge, `steps` makes a case smaller, and
`failure` shows it. Nothing here comes from `fairgraph.flow`, our own solver.
"""
