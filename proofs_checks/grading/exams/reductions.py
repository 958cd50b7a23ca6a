"""Grading a reduction: by the parts of an assignment, or by the share of sources that it passes.

The verifier runs in the submission's worker, since it calls the three functions so many times.
Each of those calls is held to the submission's own time.
"""

import sys
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from random import Random
from typing import Any, NamedTuple, Self

import cloudpickle

from fairgraph.errors import InputError, InternalError
from fairgraph.usercode import Misbehaved, describe_error
from fairgraph.wording import plural
from proofs_checks.grading.exams.base import Exam
from proofs_checks.grading.grades import Grade, PartGrade, Status, grade_of_parts
from proofs_checks.grading.submissions.entries import Submission
from proofs_checks.hosting.guest import own_time
from proofs_checks.hosting.hosts import FunctionHost
from proofs_checks.hosting.loaders import Loaded, object_from_file
from proofs_checks.hosting.terms import Late
from proofs_checks.verification import Verification, verify_reduction
from proofs_checks.verification.growth import SCALES
from proofs_checks.verification.report import counterexample_text
from proofs_checks.verification.results import Counterexample
from reductions import Promise, Reduction, Source
from reductions.problems.base import is_built_in, title_of
from reductions.registry import PROBLEMS

MAPS = "forward", "backward"
# The verifier's largest sources are chosen to take a couple of seconds, so a call gets more.
_LIMITS_PER_CALL = 5
# The whole verification, with the work of Z3 on what the submission builds.
_LIMITS_IN_ALL, _LEAST_SECONDS = 150, 300
_STATUSES: dict[str, Status] = {"holds": "passed", "unknown": "undecided"}


class ProblemName(NamedTuple):
    """A built-in problem's name, or the name of a teacher's class and of its file.

    A submission imports a teacher's class for itself, so it is not the same object as ours.
    """

    name: str
    file: str | None = None

    @classmethod
    def of(cls, problem: type[Source]) -> Self:
        """The name of a class."""
        if is_built_in(problem):
            return cls(problem.problem_name)
        return cls(problem.__qualname__, file_of(problem).name)

    def __str__(self) -> str:
        return self.name if self.file is None else f"{self.file}:{self.name}"


def file_of(problem: type[Source]) -> Path:
    """The file in which a user's problem is defined."""
    return Path(getattr(sys.modules.get(problem.__module__), "__file__", None) or "").resolve()


class _Overtime(BaseException):
    """One of a reduction's functions ran out of time. It ends the verification."""

    def __init__(self, role: str, words: str, source: Source) -> None:
        self.role, self.reason, self.source = role, f"{role} {words}", source


@dataclass(frozen=True, kw_only=True)
class ReductionExam(Exam):
    """What the two exams share.

    Attributes
    ----------
    settings
        Keywords of `verify_reduction`.
    source, target
        The problems that were set. None leaves the choice to the submission.
    """

    settings: Mapping[str, int]
    source: ProblemName | None
    target: ProblemName | None

    def _mark(self, submission: Submission, folder: str) -> Grade:
        reference = f"{submission.sources[0]}:{self.defined}"
        loader = partial(object_from_file, reference, submission.neighbours)
        with closing(FunctionHost(reference, loader, folder, self.confinement)) as host:
            response = host.ask(
                _mark_in_worker,
                cloudpickle.dumps(self),  # it may hold a teacher's lambda
                submission.name,
                reference,
                seconds=max(_LEAST_SECONDS, _LIMITS_IN_ALL * self.seconds),
                idle_seconds=_LIMITS_PER_CALL * self.seconds,
            )
        if response.mishap is not None:
            raise InputError(f"{reference}: {response.mishap.words}")
        grade: Grade = response.value
        return grade

    def mark_here(self, loaded: Loaded, name: str, reference: str) -> Grade:
        """The errand."""
        reduction = self._as_set(loaded, reference)
        try:
            return self._judge(reduction, name)
        except (InputError, InternalError):
            raise
        except Exception as error:  # whose fault this is, only a reader can tell
            reason = f"the verification ended with {describe_error(error, '')}"
            return self._zero(name, "undecided", reason, f"No verdict: {reason}.")

    @abstractmethod
    def _judge(self, reduction: Reduction[Any], name: str) -> Grade:
        """Grade a reduction between the right problems, whose functions are watched."""

    def _as_set(self, loaded: Loaded, reference: str) -> Reduction[Any]:
        reduction = loaded.code
        if not isinstance(reduction, Reduction):
            raise InputError(f"{reference} is {type(reduction).__name__}, not a Reduction")
        source = reduction.source
        # A reduction from all of SAT serves for 3SAT.
        narrower = PROBLEMS.get(self.source.name) if self.source and not self.source.file else None
        if narrower is not None and source is not Source and issubclass(narrower, source):
            source = narrower
        for word, wanted, problem in (
            ("from", self.source, source),
            ("to", self.target, reduction.target),
        ):
            if wanted is not None and not _is_problem(problem, wanted, self.provided):
                raise InputError(f"{reference} is not a reduction {word} {wanted}")
        watched: dict[str, Any] = {
            role: partial(self._call, role, function, reduction.target)
            for role in ("encode", *MAPS)
            if (function := getattr(reduction, role)) is not None
        }
        # The teacher chooses the sources, so a submission's own `up_to` does not count.
        return replace(reduction, source=source, up_to=None, **watched)

    def _call(
        self,
        role: str,
        function: Callable[..., object],
        target: type[Source],
        source: Source,
        *witness: object,
    ) -> object:
        try:
            with own_time(_LIMITS_PER_CALL * self.seconds):
                result = function(source, *witness)
        except Late as late:
            raise _Overtime(role, late.args[0].words, source) from None
        # A subclass could say for itself what counts as a witness.
        is_subclass = isinstance(result, target) and type(result) is not target
        if is_subclass and not is_built_in(type(result)):
            raise Misbehaved(f"{role} must return a {target.__name__} itself, not a subclass")
        return result

    def _verify(self, reduction: Reduction[Any], keep_going: bool = False) -> Verification:
        settings: dict[str, Any] = dict(self.settings)
        return verify_reduction(reduction, keep_going=keep_going, isolated=False, **settings)


def _mark_in_worker(loaded: Loaded, pickled_exam: bytes, name: str, reference: str) -> Grade:
    exam: ReductionExam = cloudpickle.loads(pickled_exam)
    return exam.mark_here(loaded, name, reference)


def _is_problem(problem: type[Source], wanted: ProblemName, provided: Mapping[str, bytes]) -> bool:
    """A teacher's class is known by its name, and by what is in its file."""
    if wanted.file is None:
        return problem is PROBLEMS[wanted.name]
    file = file_of(problem)
    is_teachers = file.is_file() and file.read_bytes() == provided[wanted.file]
    return is_teachers and problem.__qualname__ == wanted.name


class _Loss(NamedTuple):
    """Why a part is lost."""

    reason: str
    evidence: str = ""
    counterexample: dict[str, Any] | None = None


@dataclass(frozen=True, kw_only=True)
class ReductionParts(ReductionExam):
    """An assignment's exam. The teacher's precondition and promises replace the submission's."""

    precondition: Callable[[Any], object] | None
    promises: Sequence[Promise[Any]]
    flips: bool

    def _judge(self, reduction: Reduction[Any], name: str) -> Grade:
        losses: dict[str, _Loss] = {}
        for role in MAPS:
            if role in self.points and getattr(reduction, role) is None:
                losses[role] = _Loss(f"the reduction has no {role} map")
        # A verification ends at its first fault. So the part at fault is taken out, and it is run
        # again for the others, until one holds or the answer itself is lost.
        verdict, status = None, {}
        while not verdict and "answer" not in losses:
            tried = [part for part in self.points if part not in losses and part != "answer"]
            try:
                verdict = self._verify(self._with_only(tried, reduction))
            except _Overtime as overtime:
                part = overtime.role if overtime.role in MAPS else "answer"
                losses[part] = _Loss(overtime.reason, f"  Source: {str(overtime.source)[:600]}")
                continue
            if verdict.counterexample is not None:
                losses[_part_of(verdict.counterexample)] = _loss_of(verdict, verdict.counterexample)
            elif not verdict:
                # A map may be what left a source with no verdict, so the maps go first.
                is_the_maps = bool(tried) and verdict.growth_doubt is None
                for part in tried if is_the_maps else ["answer"]:
                    losses[part] = _Loss(f"undecided: {verdict.message}")
                status = {"status": "undecided"}
        parts = [self._part(part, losses, verdict) for part in self.points]
        if "answer" in losses and losses["answer"].counterexample is not None:
            status = {}
        found = [loss.counterexample for loss in losses.values() if loss.counterexample]
        return grade_of_parts(
            name,
            parts,
            passed=0 if verdict is None else verdict.passed,
            cases=0 if verdict is None else verdict.planned,
            counterexample=found[-1] if found else None,
            **status,
        )

    def _with_only(self, parts: list[str], reduction: Reduction[Any]) -> Reduction[Any]:
        return replace(
            reduction,
            forward=reduction.forward if "forward" in parts else None,
            backward=reduction.backward if "backward" in parts else None,
            promises=self.promises if "promises" in parts else (),
            size=None,
            precondition=self.precondition,
            flips=self.flips,
        )

    def _part(self, part: str, losses: dict[str, _Loss], verdict: Verification | None) -> PartGrade:
        points, loss = self.points[part], losses.get(part)
        if "answer" in losses and part != "answer":
            loss = _Loss("it earns points only where the answer does")
            if "answer" not in self.points:
                loss = losses["answer"]
        if loss is not None:
            return PartGrade(part, points, 0, loss.reason, loss.evidence)
        assert verdict is not None
        reason = f"no fault on {plural(verdict.passed, 'source')}; this is a test, not a proof"
        if part == "answer" and verdict.growth_scale is None:
            reason += ", and whether encode takes polynomial time could not be measured"
        return PartGrade(part, points, points, reason)


def _part_of(found: Counterexample) -> str:
    if found.check in MAPS or (found.check == "unwritten" and found.direction is not None):
        return str(found.direction)
    return "promises" if found.check == "promise" else "answer"


def _loss_of(verdict: Verification, found: Counterexample) -> _Loss:
    if found.check == "unwritten":
        return _Loss(f"it is not written yet: {found.message}")
    return _Loss(f"it is {verdict.headline}", counterexample_text(found), found.to_dict())


@dataclass(frozen=True, kw_only=True)
class ReductionShares(ReductionExam):
    """With `allow_skips`, the sources that a submission's precondition turns away drop out."""

    allow_skips: bool

    def _judge(self, reduction: Reduction[Any], name: str) -> Grade:
        try:
            verdict = self._verify(reduction, keep_going=True)
        except _Overtime as overtime:
            raise InputError(f"{overtime.reason}, on {str(overtime.source)[:200]}") from None
        status, passed, cases = (
            _STATUSES.get(verdict.status, "failed"),
            verdict.passed,
            verdict.planned,
        )
        if not self.allow_skips:
            cases += verdict.excluded
        problems = f"{title_of(reduction.source)} to {title_of(reduction.target)}"
        reason, lines = f"{problems}: {verdict.headline}", [verdict.headline.capitalize()]
        if verdict.counterexample is not None:
            lines.append(counterexample_text(verdict.counterexample))
        # An encode that solves the source gets every small one right, so those earn it nothing.
        if doubt := self._doubt(reduction, verdict):
            passed = 0
            lines.append(f"No trial counts: {doubt}.")
            if status == "passed":
                status, reason = "undecided", f"{problems}: undecided: {doubt}."
        elif status == "passed" and passed < cases:
            status = "incomplete"
            reason = f"{problems}: its precondition turns {verdict.excluded:,} away"
            lines.append(f"Its precondition turns {plural(verdict.excluded, 'source')} away.")
        elif status == "passed":
            if verdict.not_tested:
                lines.append(f"Not tested: {'; '.join(verdict.not_tested)}.")
                reason += f" {lines[-1]}"
            lines.append("This is a bounded check, not a proof.")
        feedback = "\n".join([f"It passed {passed:,} of {cases:,} trials.", *lines])
        found = None if verdict.counterexample is None else verdict.counterexample.to_dict()
        return Grade(name, status, reason, feedback, passed, cases, found)

    def _doubt(self, reduction: Reduction[Any], verdict: Verification) -> str | None:
        """Why `encode` may not be polynomial, whatever other faults it has."""
        is_untimed = self.settings.get("cases") != 0 and verdict.growth_scale is None
        is_hidden = is_untimed and reduction.precondition is not None and not self.allow_skips
        if verdict and is_hidden and reduction.source.planted(Random(0), SCALES[0]):
            return "its precondition turns away the large sources on which encode is timed"
        return verdict.growth_doubt
