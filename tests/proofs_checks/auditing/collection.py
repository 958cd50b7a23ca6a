"""Every solver of flows that the audit is tried on, and a quick way to try one: in this process."""

from dataclasses import dataclass
from functools import cache, cached_property
from operator import attrgetter

from fairgraph.limits import LimitReached
from fairgraph.usercode import Misbehaved, guarded
from proofs_checks.auditing.api import read_subject
from proofs_checks.auditing.campaign import Campaign
from proofs_checks.auditing.replies import failed, hang
from proofs_checks.auditing.runners import Runner
from tests.proofs_checks.auditing import (
    cut_solvers,
    flow_solvers,
    pairing_solvers,
    reported_solvers,
)

# No solver here hangs, and this limit is by the clock, so it must outlast a busy machine.
_SECONDS = 60
# Many solvers meet the same cases, so each is drawn and solved once.
_KEYS = {}


@dataclass(frozen=True)
class Specimen(Runner):
    """A solver with its family, the first `idea` that it is to fail, and the extras it needs."""

    module: object
    name: str
    family: str
    idea: str | None = None
    extras: tuple[str, ...] = ()

    def __str__(self):
        return f"{self.name} ({', '.join([self.family, *self.extras])})"

    @cached_property
    def subject(self):
        signature = "edge-list" if self.name.endswith("list") else "graph"
        return read_subject(self.family, signature, extras=self.extras)

    def run(self, case, seconds, *, is_timed=False):
        solver, arguments = attrgetter(self.name)(self.module), case.arguments()
        try:
            with guarded("it", seconds):
                returned = solver(*arguments)
        except LimitReached:
            return hang(seconds)
        except Misbehaved as error:
            cause = error.__cause__
            return case.read_raised(cause) or failed("crash", str(error), type(cause).__name__)
        return case.read_returned(returned)

    def tally(self, cases):
        return Campaign(self.subject, 0, seconds=_SECONDS).tally(self, cases, _KEYS)

    def audited(self, seed, cases):
        """What a default audit counts, up to the first failure."""
        return self.tally(_case(self.subject, seed, number) for number in range(cases))

    def shrunk(self, tally):
        return Campaign(self.subject, 0, seconds=_SECONDS).reduce(self, tally)

    def first_idea_failed(self, seed):
        subject = self.subject
        for idea in subject.ideas.values():
            if not idea.is_timed and self.tally(_cases_for(subject, idea.name, seed)).first:
                return idea.name
        return None


@cache
def _case(subject, seed, number):
    case = subject.case(seed, number)
    _KEYS[case] = subject.key(case)
    return case


@cache
def _cases_for(subject, idea, seed):
    return subject.cases_for(idea, seed)


_MODULES = flow_solvers, cut_solvers, pairing_solvers, reported_solvers
WRONG = [Specimen(module, *row) for module in _MODULES for row in module.WRONG]
RIGHT = [Specimen(module, *row) for module in _MODULES for row in module.RIGHT]
