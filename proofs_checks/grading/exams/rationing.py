"""Runners for a submission, and a limit on how long we go on asking one."""

import math
import os
from functools import partial

from fairgraph.limits import Deadline
from proofs_checks.auditing.replies import Reply
from proofs_checks.auditing.runners import FunctionRunner, ProgramRunner, Runner
from proofs_checks.auditing.shrinking import GiveUp
from proofs_checks.auditing.subject import Question
from proofs_checks.grading.exams.formats import ProgramFormat
from proofs_checks.grading.submissions.entries import Submission
from proofs_checks.grading.submissions.languages import PYTHON, build
from proofs_checks.hosting.loaders import from_file
from proofs_checks.hosting.scripts import may_borrow, raise_if_borrowed, watched_command
from proofs_checks.hosting.terms import Confinement

# What it costs us, beyond the solver's own time, to ask a function, to start a program, and to
# start a function's worker again.
_QUESTION_SECONDS, _PROGRAM_SECONDS, _RESTART_SECONDS = 0.002, 0.01, 0.4
_MOST_STALLS = 10
_SHORTEST_SECONDS = 0.1


def function_runner(
    submission: Submission, function: str, folder: str, confinement: Confinement
) -> Runner:
    """For a submission that has been written to a folder."""
    reference = f"{submission.sources[0]}:{function}"
    loader = partial(from_file, reference, submission.neighbours)
    return FunctionRunner(reference, loader, folder, confinement)


class OwnFormatRunner(ProgramRunner):
    """Compiles a submission once, and talks to it in an assignment's format."""

    def __init__(
        self, submission: Submission, spoken: ProgramFormat, folder: str, confinement: Confinement
    ) -> None:
        assert confinement.megabytes is not None
        command = build(submission.language, submission.sources, folder, confinement.megabytes)
        if submission.language == PYTHON and may_borrow(submission.files, confinement):
            command = watched_command(os.path.join(os.curdir, submission.sources[0]), confinement)
        super().__init__(command, folder, confinement)
        self._format, self._folder = spoken, folder

    def run(self, case: Question, seconds: float) -> Reply:
        reply = super().run(case, seconds)
        raise_if_borrowed(self._folder)
        return reply

    def _input(self, case: Question) -> str:
        return self._format.input_of(case)

    def _read(self, case: Question, output: str) -> Reply:
        return self._format.reply_in(output, case)


class Rationed(Runner):
    """Raises `GiveUp` once a solver's ration of time is spent, or it stalls ten times in a row.

    The ration is of its own time, so a busy or a different system gives up at the same case.

    Parameters
    ----------
    shortens
        Whether, once it has hung, it gets only ten times its slowest answer.
    """

    def __init__(self, runner: Runner, *, shortens: bool = False) -> None:
        self._runner, self._shortens = runner, shortens
        is_program = isinstance(runner, ProgramRunner)
        self._overhead = _PROGRAM_SECONDS if is_program else _QUESTION_SECONDS
        self._has_hung, self._slowest = False, 0.0
        self.allow()

    def allow(self, seconds: float = math.inf, on_the_clock: float | None = None) -> None:
        """Start a new ration. Give a limit `on_the_clock` only where no grade depends on it."""
        self._left, self._deadline, self._stalls = seconds, Deadline.after(on_the_clock), 0

    def run(self, case: Question, seconds: float) -> Reply:
        if self._left <= 0 or self._stalls >= _MOST_STALLS or not self._deadline.remaining:
            raise GiveUp
        if self._shortens and self._has_hung:
            seconds = min(seconds, max(_SHORTEST_SECONDS, 10 * self._slowest))
        reply = self._runner.run(case, seconds)
        if reply.hangs:
            self._has_hung = True
            self._left -= seconds
            self._stalls += 1
        elif self._runner.is_lost:
            self._left -= reply.seconds + _RESTART_SECONDS
            self._stalls += 1
        else:
            self._slowest = max(self._slowest, reply.seconds)
            self._left -= reply.seconds + self._overhead
            self._stalls = 0
        return reply

    def afresh(self, case: Question, seconds: float) -> Reply:
        """This confirms what is to be reported, so it is always asked, and with the full limit."""
        self._runner.close()
        return self._runner.run(case, seconds)

    def close(self) -> None:
        self._runner.close()
