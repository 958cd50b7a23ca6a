"""The audit's errand: in the solver's worker, put one case to it and read what comes back."""

import random
import sys

from fairgraph.usercode import describe_error
from proofs_checks.auditing.replies import Reply, Skip, failed
from proofs_checks.auditing.subject import Question
from proofs_checks.hosting.guest import own_time
from proofs_checks.hosting.loaders import Loaded
from proofs_checks.hosting.terms import Delegated, Late


def answer(solver: Loaded, case: Question, seconds: float) -> Reply:
    """Only the call itself counts as the solver's time."""
    arguments = case.arguments()
    # A solver that tosses coins then gives one answer to one case, in any process.
    random.seed(0)
    if "numpy" in sys.modules:
        sys.modules["numpy"].random.seed(0)
    try:
        with own_time(seconds):
            returned = solver.code(*arguments)
        return case.read_returned(returned)
    except (Late, Delegated):
        raise
    except BaseException as error:
        return case.read_raised(error) or _stopped(error, solver.file)


def _stopped(error: BaseException, file: str | None) -> Reply:
    if isinstance(error, Skip):
        return Reply(skipped=True)
    raises = f"raises {describe_error(error, file)}"
    if isinstance(error, NotImplementedError):
        return failed("unimplemented", f"is not written yet: it {raises}")
    return failed("crash", raises, type(error).__name__)
