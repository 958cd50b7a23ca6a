"""Grading a solver with no assignment: by the share of drawn cases that it passes."""

import shlex
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from fairgraph.wording import plural
from proofs_checks.auditing.campaign import Campaign
from proofs_checks.grading.exams.base import Exam
from proofs_checks.grading.exams.rationing import Rationed, function_runner
from proofs_checks.grading.grades import Attachment, Grade, Status
from proofs_checks.grading.submissions.entries import Submission


@dataclass(frozen=True, kw_only=True)
class SolverShares(Exam):
    """The same `cases` for everyone. With `allow_skips`, those that are declined drop out."""

    campaign: Campaign
    cases: list[Any]
    allow_skips: bool

    def _mark(self, submission: Submission, folder: str) -> Grade:
        name, ration = submission.name, self.seconds * (30 + len(self.cases) / 10)
        solver = function_runner(submission, str(self.defined), folder, self.confinement)
        with closing(Rationed(solver, shortens=True)) as runner:
            runner.allow(ration)
            tally = self.campaign.tally(runner, self.cases)
            runner.allow(ration / 2)
            failure = self.campaign.reduce(runner, tally)
        cases = len(self.cases) - tally.skipped if self.allow_skips else len(self.cases)
        untried = len(self.cases) - tally.tried
        counts = dict(tally.faults.most_common()) | {"skipped": tally.skipped, "not tried": untried}
        reason = ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count)
        lines = [f"It passed {tally.passed:,} of {plural(cases, 'case')}."]
        if reason:
            lines.append(f"The others: {reason}.")
        if untried:
            lines.append("It was too slow for all of them to be tried.")
        if tally.skipped and not self.allow_skips:
            lines.append("A skipped case is not passed.")
        if failure is None:
            status: Status = "passed" if 0 < cases == tally.passed else "incomplete"
            if status == "passed":
                promise = self.campaign.subject.promise
                lines.append(f"It was held to {promise}. This is a test, not a proof.")
            reason = " ".join(filter(None, [reason, *sorted(tally.notes)]))
            feedback = "\n".join([*lines, *sorted(tally.notes)])
            return Grade(name, status, reason, feedback, tally.passed, cases)
        lines.append(failure.explain(f"{submission.sources[0]}:{self.defined}"))
        suffix, text = failure.saved_as()
        advice = failure.advice(shlex.quote(f"./{name}{suffix}"))
        return Grade(
            name,
            "failed",
            f"{reason}; at its smallest, it {failure.message}",
            "\n".join(lines),
            tally.passed,
            cases,
            failure.instance.to_dict(),
            Attachment(name + suffix, text, advice),
        )
