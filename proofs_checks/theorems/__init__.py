"""The paper's results, its errata and the claims that go past it, checked by machine.

>>> from proofs_checks.theorems import CHECKS
>>> CHECKS["exchange-step"].run().status
'holds'
>>> CHECKS["exchange-step"].run(without=["monge"]).status
'fails'

To prove a theorem of your own, see `theorem` and `Proof`.
"""

from proofs_checks.theorems.engine.check import Check, Outcome
from proofs_checks.theorems.engine.proof import Proof, among, earlier, given, one_if
from proofs_checks.theorems.engine.strict import strict_terms
from proofs_checks.theorems.engine.theorem import theorem

with strict_terms():  # The files of checks write some formulas as they are imported.
    from proofs_checks.theorems.registry import CHECKS, select_checks

__all__ = [
    "CHECKS",
    "Check",
    "Outcome",
    "Proof",
    "among",
    "earlier",
    "given",
    "one_if",
    "select_checks",
    "theorem",
]
