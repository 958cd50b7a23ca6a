"""Grading one reduction, by a verification that goes on after a fault."""

import sys
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path
from random import Random
from typing import Any

from fairgraph.errors import InputError, InternalError
from fairgraph.limits import LimitReached
from fairgraph.usercode import Misbehaved, describe_error, guarded
from proofs_checks.grading.grades import Grade, Status
from proofs_checks.hosting.guest import own_time
from proofs_checks.hosting.hosts import FunctionHost
from proofs_checks.hosting.loaders import Loaded, object_from_file
from proofs_checks.hosting.terms import Confinement
from proofs_checks.verification import Verification, verify_reduction
from proofs_checks.verification.growth import SCALES
from reductions import Reduction, Source
from reductions.problems.base import title_of
from reductions.registry import PROBLEMS

_LEAST_SECONDS = 120
_WATCHED_SOURCES = 50
_STATUSES: dict[str, Status] = {"holds": "passed", "unknown": "undecided"}


@dataclass(frozen=True)
class ReductionExam:
    """What to ask of `verify_reduction`, and of which problems.

    Attributes
    ----------
    settings
        Its keywords.
    problems
        The source and the target, each a name or ``FILE.py:CLASS`` with the file's full path. None
        leaves the choice to the submission.
    allow_skips
        Whether the sources that a precondition turns away drop out.
    """

    settings: dict[str, int]
    problems: tuple[str | None, str | None]
    allow_skips: bool
    seconds: float

    forbidden = "reductions.paper.", "reductions.classic.", "fairgraph.solvers."

    def grade(self, name: str, reference: str, confinement: Confinement, folder: str) -> Grade:
        """Raises `InputError` if the file does not load, and `Delegated` if it borrows a gadget."""
        seconds = max(_LEAST_SECONDS, 60 * self.seconds)
        loader = partial(object_from_file, reference)
        with closing(FunctionHost(reference, loader, folder, confinement)) as host:
            response = host.ask(self._verify, name, reference, seconds, seconds=seconds + 30)
        if response.mishap is not None:
            raise InputError(f"{reference}: {response.mishap.words}")
        grade: Grade = response.value
        return grade

    def _admit(self, reduction: Any, reference: str) -> None:
        if not isinstance(reduction, Reduction):
            raise InputError(f"{reference} is {type(reduction).__name__}, not a Reduction")
        ends = reduction.source, reduction.target
        for word, wanted, problem in zip(("from", "to"), self.problems, ends, strict=True):
            if wanted is not None and not _is_problem(problem, wanted):
                raise InputError(f"{reference} is not a reduction {word} {Path(wanted).name}")
        # Watching would slow the whole verification, and the first sources tell as much.
        tiny = chain.from_iterable(map(reduction.source.of_order, range(4)))
        try:
            with guarded("the source problem", 30):
                sources = list(islice(tiny, _WATCHED_SOURCES))
        except (Misbehaved, LimitReached) as error:
            raise InputError(f"{reference}: {error}") from None
        for source in sources:
            with suppress(Exception), own_time(self.seconds):  # the verification will say more
                reduction.encode(source)

    def _verify(self, loaded: Loaded, name: str, reference: str, seconds: float) -> Grade:
        reduction = loaded.code
        self._admit(reduction, reference)
        # The teacher chooses the sources, so a submission's own `up_to` does not count.
        settings: dict[str, Any] = {"up_to": reduction.source.default_order} | self.settings
        try:
            verdict = verify_reduction(reduction, keep_going=True, time_limit=seconds, **settings)
            found, feedback = verdict.to_dict()["counterexample"], str(verdict)
        except (InputError, InternalError):
            raise
        except Exception as error:  # whose fault this is, only a reader can tell
            reason = f"the verification ended with {describe_error(error, '')}"
            return Grade(name, "undecided", reason, f"No verdict: {reason}.")
        status, passed = _STATUSES.get(verdict.status, "failed"), verdict.passed
        cases = verdict.planned + verdict.excluded * (not self.allow_skips)
        problems = f"{title_of(reduction.source)} to {title_of(reduction.target)}"
        reason = f"{problems}: {feedback.splitlines()[0].removeprefix(f'{verdict.reduction}: ')}"
        # An encode that solves the source gets every small one right, so those earn it nothing.
        if doubt := self._doubt(reduction, verdict):
            passed = 0
            if status == "passed":
                status, reason = "undecided", f"{problems}: undecided: {doubt}."
            if doubt not in feedback:
                feedback += f"\nNo trial counts: {doubt}."
        elif status == "passed" and passed < cases:
            status, reason = (
                "incomplete",
                f"{problems}: its precondition turns {verdict.excluded:,} away",
            )
        elif status == "passed" and verdict.not_tested:
            reason += f" Not tested: {'; '.join(verdict.not_tested)}."
        feedback += "\nThis is a bounded check, not a proof." * (status == "passed")
        feedback = f"It passed {passed:,} of {cases:,} trials.\n{feedback}"
        return Grade(name, status, reason, feedback, passed, cases, found)

    def _doubt(self, reduction: Reduction[Any], verdict: Verification) -> str | None:
        """Why `encode` may not be polynomial, whatever other faults it has."""
        if verdict.tried < verdict.planned:
            return None
        is_untimed = self.settings.get("cases") != 0 and verdict.growth_scale is None
        is_hidden = is_untimed and reduction.precondition is not None and not self.allow_skips
        if verdict and is_hidden and reduction.source.planted(Random(0), SCALES[0]):
            return "its precondition turns away the large sources on which encode is timed"
        return verdict.message


def _is_problem(problem: type[Source], wanted: str) -> bool:
    """The submission imports a teacher's class for itself, so that is known by file and name."""
    if wanted in PROBLEMS:
        return problem is PROBLEMS[wanted]
    file = getattr(sys.modules.get(problem.__module__), "__file__", None)
    return file is not None and wanted == f"{Path(file).resolve()}:{problem.__qualname__}"
