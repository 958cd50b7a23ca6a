"""What a check is, and the ways in which one establishes something.

A theorem for all sizes:

- `kernel`: the only code that makes a fact. Read this first.
- `proof`, `tactics`, `reuse`: what proofs are written with. None of it needs to be trusted.
- `theorem`, `examples`: a proof as a check, with an example that meets its hypotheses.
- `strict`: keeps Python from changing a formula in silence.
- `transcript`, `syntax`, `notation`, `statement`: a proof's record, and its statement for people.
- `coq`: the same proof for Coq.

Any check:

- `check`, `judge`: how one is declared and run, and what it may ask of Z3 and sympy.
- `own`: the checks in a user's file.

A check on small instances:

- `families`, `formulas`, `polytope`: every small instance, as values, as unknowns, and as an LP.
- `execution`, `linear`: runs the shipped solvers on all weights at once.
"""
