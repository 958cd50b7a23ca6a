"""Putting cases to a solver in a host: a Python function, or a program."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from proofs_checks.auditing.answering import answer
from proofs_checks.auditing.replies import Reply, failed
from proofs_checks.auditing.subject import Question
from proofs_checks.hosting.hosts import FunctionHost, ProgramHost
from proofs_checks.hosting.loaders import Loader
from proofs_checks.hosting.terms import UNCONFINED, Confinement, Response

_SKIPPED = 77  # the exit status by which a test declines in Automake and Meson


class Runner(ABC):
    """Puts cases to a solver that lives in another process."""

    @abstractmethod
    def run(self, case: Question, seconds: float) -> Reply:
        """Ask for one answer, in so much of the solver's own time."""

    @property
    def is_lost(self) -> bool:
        """Whether the next case must wait for the solver to be loaded again."""
        return False

    def afresh(self, case: Question, seconds: float) -> Reply:
        """Ask a process that has seen no other case."""
        self.close()
        return self.run(case, seconds)

    def close(self) -> None:  # noqa: B027  (a runner may have nothing to end)
        """End any process that outlives its case."""


class FunctionRunner(Runner):
    """Runs the function that a loader gives, in a worker that serves many cases."""

    def __init__(
        self, name: str, loader: Loader, folder: str, confinement: Confinement = UNCONFINED
    ) -> None:
        self._host = FunctionHost(name, loader, folder, confinement)

    def run(self, case: Question, seconds: float) -> Reply:
        response = self._host.ask(answer, case, seconds, seconds=seconds, rehearsal=case.arguments)
        return _completed(_mishap_reply(response) or response.value, response)

    @property
    def is_lost(self) -> bool:
        return not self._host.is_running

    def close(self) -> None:
        self._host.close()


class ProgramRunner(Runner):
    """Runs a command line, once for each case."""

    def __init__(
        self, arguments: Sequence[str], folder: str, confinement: Confinement = UNCONFINED
    ) -> None:
        self._host = ProgramHost(arguments, folder, confinement)

    def run(self, case: Question, seconds: float) -> Reply:
        response = self._host.ask(self._input(case), seconds=seconds)
        if response.mishap is not None and response.mishap.status == _SKIPPED:
            return _completed(Reply(skipped=True), response)
        reply = _mishap_reply(response) or self._read(case, response.value)
        return replace(_completed(reply, response), output=response.value)

    def _input(self, case: Question) -> str:
        return case.text()

    def _read(self, case: Question, output: str) -> Reply:
        return case.read_printed(output)


def _mishap_reply(response: Response) -> Reply | None:
    mishap = response.mishap
    if mishap is None:
        return None
    if mishap.kind == "late":
        return failed("hang", mishap.words)
    return failed("crash", mishap.words, str(mishap.status or mishap.kind))


def _completed(reply: Reply, response: Response) -> Reply:
    return replace(reply, printed=response.printed, seconds=response.seconds)
