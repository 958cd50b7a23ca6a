"""Putting numbered cases to a solver, and shrinking the first that fails."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from random import Random
from typing import Any, NamedTuple

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.limits import LimitReached
from fairgraph.usercode import Misbehaved, guarded
from fairgraph.workers import results_in_order
from proofs_checks.auditing.accepting import MOST_REFUSALS, none_accepted
from proofs_checks.auditing.replies import Fault, Reply
from proofs_checks.auditing.report import Failure
from proofs_checks.auditing.runners import Runner
from proofs_checks.auditing.shrinking import GiveUp, shrink
from proofs_checks.auditing.subject import Subject

_MOST_HANGS = 30
_DRAWING_SECONDS = 60


class FailedCase(NamedTuple):
    """A case that failed."""

    case: Any
    reply: Reply
    fault: Fault


@dataclass
class Tally:
    """What came of some cases. `answered` is one that passed before the `first` that failed."""

    tried: int = 0
    skipped: int = 0
    faults: Counter[str] = field(default_factory=Counter)
    notes: set[str] = field(default_factory=set)
    answered: Any = None
    first: FailedCase | None = None

    @property
    def passed(self) -> int:
        """How many were answered rightly."""
        return self.tried - self.skipped - self.faults.total()

    def count(self, case: Any, reply: Reply, fault: Fault | None) -> None:
        """Count one more case."""
        self.tried += 1
        if reply.note:
            self.notes.add(reply.note)
        if reply.skipped:
            self.skipped += 1
        elif fault is not None:
            self.faults[fault.kind] += 1
            self.first = self.first or FailedCase(case, reply, fault)
        elif self.first is None:
            self.answered = case

    def extend(self, later: "Tally") -> None:
        """Count the cases that came next."""
        self.tried += later.tried
        self.skipped += later.skipped
        self.faults += later.faults
        self.notes |= later.notes
        if self.first is None:
            self.answered, self.first = later.answered or self.answered, later.first


@dataclass(frozen=True)
class Campaign:
    """All that any process needs to run some of the cases.

    Attributes
    ----------
    seconds
        The limit for each answer.
    keep_going
        Whether to go on after a fault.
    draw
        The user's function from a `random.Random` to a case, if the cases are not ours.
    may_shrink
        Whether to make the first failure smaller.
    """

    subject: Subject[Any]
    seed: int
    seconds: float
    keep_going: bool = False
    draw: Callable[[Random], object] | None = None
    may_shrink: bool = True

    def case(self, number: int) -> Any:
        """The case with some number, from 0."""
        if self.draw is None:
            return self.subject.case(self.seed, number)
        rng = Random(f"{self.seed} {number}")
        with naming(f"your case {number + 1}"):
            for _ in range(MOST_REFUSALS):
                try:
                    with guarded("the function that draws it", _DRAWING_SECONDS):
                        given = self.draw(rng)
                except (Misbehaved, LimitReached) as error:
                    raise InputError(str(error)) from None
                case = self.subject.adopt(given)
                if self.subject.admits(case):
                    return case
            raise none_accepted()

    def run(
        self,
        make_runner: Callable[[], Runner],
        cases: int,
        executor: Executor | None,
        progress: Callable[[int], None],
    ) -> tuple[Tally, Failure | None]:
        """Try some number of cases, here or in batches elsewhere, and shrink the first failure."""
        total = Tally()
        with closing(make_runner()) as runner:
            if executor is None:
                length, work = 10, partial(self._tally_here, runner)
            else:
                # Each batch pays for starting a worker, so batches are as long as balance allows.
                length = min(2000, max(250, cases // 32))
                work = partial(self._tally_elsewhere, make_runner)
            batches = (range(cases)[start : start + length] for start in range(0, cases, length))
            with closing(results_in_order(work, batches, executor)) as tallies:
                for tally in tallies:
                    total.extend(tally)
                    if total.first and not self.keep_going:
                        break
                    progress(tally.tried)
            return total, self.reduce(runner, total)

    def _tally_here(self, runner: Runner, numbers: range) -> Tally:
        return self.tally(runner, map(self.case, numbers))

    def _tally_elsewhere(self, make_runner: Callable[[], Runner], numbers: range) -> Tally:
        with closing(make_runner()) as runner:
            return self._tally_here(runner, numbers)

    def tally(
        self, runner: Runner, cases: Iterable[Any], keys: Mapping[Any, Any] | None = None
    ) -> Tally:
        """Put cases to a solver, until they end or its runner gives up.

        With `keys`, each case's answer was worked out beforehand by the subject's ``key``.
        """
        tally = Tally()
        with suppress(GiveUp):
            for case in cases:
                reply = runner.run(case, self.seconds)
                fault = self._fault(case, reply, keys.get(case) if keys else None)
                tally.count(case, reply, fault)
                if fault and not self.keep_going:
                    break
        return tally

    def _fault(self, case: Any, reply: Reply, key: Any = None) -> Fault | None:
        if reply.skipped:
            return None
        return reply.fault or self.subject.fault(case, reply.answer, key)

    def reduce(self, runner: Runner, tally: Tally) -> Failure | None:
        """Shrink the first failure, and report its smallest form that a fresh process repeats."""
        if (found := tally.first) is None:
            return None
        smallest, finished = found.case, False
        if self.may_shrink:
            smallest, finished = shrink(found.case, self.subject, self._test(runner, found, tally))
        for case in dict.fromkeys([smallest, found.case]):
            again = runner.afresh(case, self.seconds)
            if self._fault(case, again):
                failure = self.subject.failure(case, again)
                failure = replace(failure, shrunk=finished and case == smallest)
                break
        else:
            failure = replace(self.subject.failure(found.case, found.reply), repeats=False)
        original = self.subject.instance(found.case)
        return replace(failure, original=original, may_shrink=self.may_shrink)

    def _test(self, runner: Runner, found: FailedCase, tally: Tally) -> Callable[[Any], bool]:
        """Whether a case fails as the one found did. After one hang, the wait for more is cut."""
        hangs = int(found.reply.hangs)
        usual = 0.0
        if tally.answered is not None:
            usual = runner.run(tally.answered, self.seconds).seconds
        short_limit = min(self.seconds, max(0.1, 3 * usual))

        def fails(case: Any) -> bool:
            nonlocal hangs
            if hangs > _MOST_HANGS:
                raise GiveUp
            reply = runner.run(case, short_limit if hangs else self.seconds)
            if reply.hangs:
                hangs += 1
                return found.reply.hangs
            fault = self._fault(case, reply)
            if fault is None or fault.exception != found.fault.exception:
                return False
            # A solver may rely on the shape of the user's cases, so another fault may be no fault.
            return self.draw is None or fault.kind == found.fault.kind

        return fails
