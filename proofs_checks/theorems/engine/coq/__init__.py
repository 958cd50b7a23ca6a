"""Writes a proof as a file for Coq, which then checks it with no help from our kernel or from Z3.

Nothing here needs to be trusted: if it goes wrong, Coq refuses the file.

Coq has no tactic that joins logic, equality and arithmetic as Z3 does. So each step of the proof is
taken apart into cases, until each is a small fact of arithmetic that ``lia`` or ``lra`` proves.

- `export`: the file, with its definitions, hypotheses, inductions and theorems.
- `steps`: one step, as a proof by contradiction.
- `search`: finds the cases, by conflict-driven clause learning.
- `arithmetic`: asks Z3 why a case is impossible, and states that as a lemma.
- `terms`: formulas in Coq's syntax.
- ``prelude.v``: the few lemmas and tactics with which every file opens.
"""
