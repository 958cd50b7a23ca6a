"""Grading one solver, by an audit that goes on after a fault."""

import math
import shlex
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

from fairgraph.wording import plural
from proofs_checks.auditing.api import report_of
from proofs_checks.auditing.campaign import Campaign
from proofs_checks.auditing.flows.families import FLOW_FAMILIES
from proofs_checks.auditing.replies import Reply
from proofs_checks.auditing.runners import FunctionRunner
from proofs_checks.auditing.shrinking import GiveUp
from proofs_checks.auditing.subject import Question
from proofs_checks.grading.grades import Attachment, Grade, Status
from proofs_checks.hosting.loaders import from_file
from proofs_checks.hosting.terms import Confinement

_MOST_STALLS = 10
_RANKING_SOLVERS = "fairgraph.solvers.", "proofs_checks.oracle.", "proofs_checks.auditing.rankings."
_FLOW_SOLVERS = (
    "fairgraph.flow.",
    "proofs_checks.auditing.flows.",
    *(
        f"networkx.algorithms.flow.{name}."
        for name in ("mincost", "networksimplex", "capacityscaling")
    ),
)


@dataclass(frozen=True)
class SolverExam:
    """The same `cases` for everyone. With `allow_skips`, those that are declined drop out."""

    family: str
    campaign: Campaign
    cases: list[Any]
    allow_skips: bool

    @property
    def forbidden(self) -> tuple[str, ...]:
        """A ranking may be reduced to a flow, which a library then finds."""
        return _FLOW_SOLVERS if self.family in FLOW_FAMILIES else _RANKING_SOLVERS

    def grade(self, name: str, reference: str, confinement: Confinement, folder: str) -> Grade:
        """Raises `InputError` if the file does not load, and `Delegated` if it borrows a solver."""
        campaign = self.campaign
        seconds = campaign.seconds * (30 + len(self.cases) / 10)
        with closing(
            _Impatient(reference, partial(from_file, reference), folder, confinement)
        ) as runner:
            runner.allow(seconds)
            tally = campaign.tally(runner, self.cases)
            runner.allow(seconds / 2)
            failure = campaign.reduce(runner, tally)
        report = report_of(reference, self.family, campaign, tally, failure)
        cases = len(self.cases) - tally.skipped * self.allow_skips
        status: Status = (
            "failed" if failure else "passed" if 0 < cases == tally.passed else "incomplete"
        )
        counts = report.faults | {
            "skipped": tally.skipped,
            "not tried": len(self.cases) - tally.tried,
        }
        reason = ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count)
        lines = [f"It passed {tally.passed:,} of {plural(cases, 'case')}."]
        if counts["not tried"]:
            lines.append(f"It was too slow, so {counts['not tried']:,} were not tried.")
        if status != "incomplete":
            lines.append(str(report))
        elif tally.skipped:
            lines.append(f"It skipped {tally.skipped:,}, and a skipped case is not passed.")
        if failure is None:
            reason = " ".join(filter(None, [reason, *report.notes]))
            return Grade(name, status, reason, "\n".join(lines), tally.passed, cases)
        reason = f"{reason}; at its smallest, it {failure.message}"
        counterexample, (suffix, text) = failure.instance.to_dict(), failure.saved_as()
        attachment = Attachment(
            name + suffix, text, failure.advice(shlex.quote(f"./{name}{suffix}"))
        )
        return Grade(
            name, status, reason, "\n".join(lines), tally.passed, cases, counterexample, attachment
        )


class _Impatient(FunctionRunner):
    """Gives up on a solver whose time is spent, or that hangs or dies on ten cases in a row."""

    _stalls, _has_hung, _slowest, _left = 0, False, 0.0, math.inf

    def allow(self, seconds: float) -> None:
        self._stalls, self._left = 0, seconds

    def afresh(self, case: Question, seconds: float) -> Reply:
        self.allow(math.inf)
        self._has_hung = False
        return super().afresh(case, seconds)

    def run(self, case: Question, seconds: float, *, is_timed: bool = False) -> Reply:
        if self._stalls >= _MOST_STALLS or self._left <= 0:
            raise GiveUp
        if self._has_hung:
            seconds = min(seconds, max(0.1, 10 * self._slowest))
        reply = super().run(case, seconds)
        self._left -= seconds if reply.hangs else reply.seconds
        self._has_hung |= reply.hangs
        if not reply.hangs:
            self._slowest = max(self._slowest, reply.seconds)
        self._stalls = self._stalls + 1 if reply.hangs or not self._host.is_running else 0
        return reply
