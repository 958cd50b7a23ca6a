"""Grading a solver by the parts of an assignment, each with cases that were built for one idea."""

import platform
import textwrap
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from tempfile import TemporaryDirectory
from typing import Any
from uuid import uuid4

from fairgraph.errors import InputError
from fairgraph.wording import plural
from proofs_checks.auditing.campaign import Campaign, FailedCase, Tally
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.cases.reading import StatedFlow
from proofs_checks.auditing.flows.faults import AnswerKey
from proofs_checks.auditing.flows.subject import Flows
from proofs_checks.auditing.replies import Fault, Reply
from proofs_checks.auditing.runners import FunctionRunner, Runner
from proofs_checks.grading.exams.base import Exam
from proofs_checks.grading.exams.formats import ProgramFormat, call_of
from proofs_checks.grading.exams.rationing import OwnFormatRunner, Rationed, function_runner
from proofs_checks.grading.exams.textbook import textbook_seconds
from proofs_checks.grading.grades import Grade, PartGrade, grade_of_parts
from proofs_checks.grading.submissions.entries import Submission
from proofs_checks.hosting.loaders import Loader

# For shrinking one part's failure: the solver's own time, and the time on the clock.
_SHRINKING_SECONDS = 5, 60
_REFERENCE_SECONDS = 60
# The largest totals need large cases. Slowness there is for `speed` to mark, not for `extremes`.
_EXTREMES_FACTOR = 4
# A longer case or answer is left to the file that goes with the feedback.
_LONGEST_SHOWN = 1500
_PRINTED_LINES = 5

_speed_limits: dict[tuple[str, str], float] = {}  # by exam and machine


@dataclass(frozen=True)
class SolverPart:
    """One idea's cases, each with the key by which its answers are judged in linear time."""

    name: str
    summary: str
    is_timed: bool
    keys: dict[Any, Any]


class FullFlows(Flows):
    """The subject where a statement asks for more than a flow's value or cost."""

    def fault(
        self, case: Network, answer: StatedFlow | None, key: AnswerKey | None = None
    ) -> Fault | None:
        if answer is not None and answer.flow is None and answer.cut is None:
            return Fault("malformed", "gives only a total, where the whole answer is asked for")
        return super().fault(case, answer, key)


@dataclass(frozen=True, kw_only=True)
class SolverParts(Exam):
    """An assignment's exam.

    Attributes
    ----------
    subject
        That of the audit, with the assignment's limits.
    spoken
        The format of a program's input and output, or None if the solver is a function.
    reference, slowdown
        The teacher's solution, or None for the textbook's; and the multiple of its time to allow.
    timed_on
        The limit for a timed part, on each machine where the reference has been timed.
    """

    subject: Any
    parts: list[SolverPart]
    spoken: ProgramFormat | None
    reference: Submission | Loader | None
    slowdown: float
    timed_on: dict[str, float] = field(default_factory=dict)
    identity: str = field(default_factory=lambda: uuid4().hex)

    def calibrate(self) -> None:
        """Hold the reference to every part, and time it here. Raises `InputError` if it fails."""
        self.timed_on[platform.node()] = self._speed_limit()

    def _speed_limit(self) -> float:
        """A worker of a cluster times the reference for itself, once."""
        if platform.node() in self.timed_on:
            return self.timed_on[platform.node()]
        place = self.identity, platform.node()
        if place not in _speed_limits:
            slowest = self._reference_seconds()
            _speed_limits[place] = max(self.seconds, round(self.slowdown * slowest, 1))
        return _speed_limits[place]

    def _reference_seconds(self) -> float:
        if self.reference is None:
            timed = [case for part in self.parts if part.is_timed for case in part.keys]
            return max(map(textbook_seconds, timed), default=0.0)
        replies = self.ask_reference()
        timed = [replies[case] for part in self.parts if part.is_timed for case in part.keys]
        return max((reply.seconds for reply in timed), default=0.0)

    def ask_reference(self) -> dict[Any, Reply]:
        """The reference's reply to each case. Raises `InputError` unless all are right."""
        replies = {}
        trusting = replace(self, confinement=replace(self.confinement, forbidden=()))
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            try:
                with closing(trusting._reference_runner(folder)) as runner:
                    for part in self.parts:
                        for case, key in part.keys.items():
                            reply = runner.run(case, _REFERENCE_SECONDS)
                            if words := self._fault_in(reply, case, key):
                                shown = self._shown(self.text_of(case)[1])
                                raise InputError(f"loses {part.name}: it {words}, on {shown!r}")
                            replies[case] = reply
            except InputError as error:
                raise InputError(f"the reference solution: {error}") from None
        return replies

    def _reference_runner(self, folder: str) -> Runner:
        if isinstance(self.reference, Submission):
            self.reference.write_to(folder, self.provided)
            return self._runner(self.reference, folder)
        assert self.reference is not None
        return FunctionRunner("the function", self.reference, folder, self.confinement)

    def _fault_in(self, reply: Reply, case: Any, key: Any) -> str | None:
        if reply.skipped:
            return "skips a case"
        fault = reply.fault or self.subject.fault(case, reply.answer, key)
        return None if fault is None else fault.message

    def _runner(self, submission: Submission, folder: str) -> Runner:
        if self.spoken is not None:
            return OwnFormatRunner(submission, self.spoken, folder, self.confinement)
        return function_runner(submission, str(self.defined), folder, self.confinement)

    def _mark(self, submission: Submission, folder: str) -> Grade:
        grades, passed, counterexample = [], 0, None
        with closing(Rationed(self._runner(submission, folder))) as runner:
            for part in self.parts:
                # The campaign draws nothing, so it has no seed.
                campaign = Campaign(self.subject, 0, self._seconds_for(part))
                runner.allow()
                tally = campaign.tally(runner, part.keys, part.keys)
                passed += tally.passed
                if tally.first is None:
                    grades.append(self._without_fault(part, tally))
                    continue
                runner.allow(*_SHRINKING_SECONDS)
                grade, case = self._lost(part, tally, partial(campaign.reduce, runner, tally))
                grades.append(grade)
                counterexample = counterexample or self.subject.instance(case).to_dict()
        cases = sum(len(part.keys) for part in self.parts)
        return grade_of_parts(
            submission.name, grades, passed=passed, cases=cases, counterexample=counterexample
        )

    def _seconds_for(self, part: SolverPart) -> float:
        if part.is_timed:
            return self._speed_limit()
        if part.name == "extremes":
            return _EXTREMES_FACTOR * self.seconds
        return self.seconds

    def _without_fault(self, part: SolverPart, tally: Tally) -> PartGrade:
        points, cases = self.points[part.name], plural(len(part.keys), "case")
        if unanswered := len(part.keys) - tally.passed:
            return PartGrade(part.name, points, 0, f"it skips {unanswered:,} of {cases}")
        return PartGrade(part.name, points, points, f"no fault in {cases}")

    def _lost(
        self, part: SolverPart, tally: Tally, reduce: Callable[[], Any]
    ) -> tuple[PartGrade, Any]:
        """The part's grade, and the case that it shows."""
        found: FailedCase | None = tally.first
        assert found is not None
        case, words, printed, failure = found.case, found.fault.message, found.reply.printed, None
        is_slow = part.is_timed and found.reply.hangs  # a smaller case would prove nothing
        if not is_slow:
            with suppress(InputError):  # the teacher's code may fail on a shrunk case
                failure = reduce()
        if failure is not None:
            case, words, printed = failure.case, failure.message, failure.printed
        ending, text = self.text_of(case)
        lines = [f"This part: {part.summary}"]
        if part.is_timed and not is_slow:
            lines.append("Time was not the fault: a large case went wrong, and this comes from it.")
        if is_slow and self._speed_limit() > self.seconds:
            lines.append(f"The limit is {self.slowdown:g} times what a reference solution takes.")
        if len(text) > _LONGEST_SHOWN:
            lines.append(f"The case is too long to show here ({len(text):,} characters).")
        else:
            lines += ["The input:" if self.spoken else "The call:", _indented(text)]
            lines += self._right_answer(case, found.reply)
        if last := printed.strip().splitlines()[-_PRINTED_LINES:]:
            lines += ["Its last messages:", *(_indented(line[:200]) for line in last)]
        if failure is not None and not failure.repeats:
            lines.append("It got this case right when asked again in a fresh process.")
        evidence = textwrap.indent("\n".join(lines), "  ")
        points = self.points[part.name]
        return PartGrade(part.name, points, 0, f"it {words}", evidence, (ending, text)), case

    def _right_answer(self, case: Any, given: Reply) -> list[str]:
        """In the form that the solver used: a flow's totals will do unless it gave the amounts."""
        if self.spoken is not None and (output := self.right_output(case)) is not None:
            return ["A right output:", _indented(self._shown(output))]
        key, answer = self.subject.key(case), self.subject.right_answer(case)
        totals = _totals_of(key)
        if isinstance(given.answer, StatedFlow) and given.answer.flow is None:
            for short in (tuple(totals), *totals):
                if self._fault_in(case.read_returned(short), case, key) is None:
                    answer = short
                    break
        counting = ", counting from 0" if self.spoken else ""
        return [f"A right answer{counting}:", _indented(self._shown(repr(answer)))]

    def right_output(self, case: Any, key: Any = None) -> str | None:
        """What a right program could print, if a plain spelling of the answer suits `read`."""
        assert self.spoken is not None
        key = self.subject.key(case) if key is None else key
        return self.spoken.output_of(
            case,
            self.subject.right_answer(case),
            _totals_of(key),
            lambda reply: self._fault_in(reply, case, key) is None,
        )

    def text_of(self, case: Any) -> tuple[str, str]:
        """The ending and the text of a file with a case in the assignment's own format."""
        if self.spoken is not None:
            return ".in", self.spoken.input_of(case)
        return ".py", call_of(str(self.defined), case)

    @staticmethod
    def _shown(text: str) -> str:
        return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}..."


def _totals_of(key: Any) -> list[Any]:
    """The value and the cost of a flow, as far as its problem has them. A ranking has none."""
    if not isinstance(key, AnswerKey):
        return []
    return [total for total in (key.value, key.cost) if total is not None]


def _indented(text: str) -> str:
    return textwrap.indent(text.rstrip("\n"), "    ")
