"""Trying a reduction on every small source, on larger ones, and on hard ones of growing scale."""

from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from itertools import chain
from typing import Any

import reductions
from fairgraph.errors import InputError
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model.numbers import exact, shown
from fairgraph.wording import plural
from fairgraph.workers import abandoned, results_in_order
from proofs_checks.verification.growth import Growth, measure_growth, planted_case
from proofs_checks.verification.plan import CasesFrom, Plan, SourceCase, extent
from proofs_checks.verification.report import Status, Verification
from proofs_checks.verification.results import (
    CONSTRUCTION_CHECKS,
    LESSER_CHECKS,
    CheckName,
    Counterexample,
    Coverage,
    ReductionFault,
)
from proofs_checks.verification.shrinking import shrunk
from proofs_checks.verification.trial import Findings, try_source
from proofs_checks.verification.venue import Venue
from proofs_checks.verification.watching import MAX_TIME_OUTS, STEP_SECONDS, Skips
from reductions import Reduction
from reductions.problems.base import title_of

DEFAULT_CASES = 30
_SOURCES_PER_TASK = 16
# The scales at which a planted source is put through the checks, while its target has few bytes.
_PLANTED_SCALES = 6, 16, 32, 128
_PLANTED_SIZE = 60_000
_PLANTED_SECONDS = 5.0
# So many sources with only a yes and a no for their targets are more than chance.
_MANY_SOURCES = 10


def verify_reduction(
    reduction: Reduction[Any] | str,
    *,
    up_to: int | None = None,
    cases: int = DEFAULT_CASES,
    seed: int = 0,
    time_limit: float | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
    keep_going: bool = False,
    cases_from: CasesFrom | None = None,
    isolated: bool | None = None,
) -> Verification:
    """Run both directions of a reduction's proof on every small source, then on larger ones.

    Parameters
    ----------
    reduction
        A `reductions.Reduction`, or the name of a built-in one; names with commas are a chain.
    up_to
        The largest order of the sources that are all tried: for graphs, the number of vertices.
    cases, seed
        How many larger sources to draw; and the seed of those, and of the numberings drawn. With
        no cases there are no degenerate or planted sources either, and no test of growth.
    time_limit
        Seconds. Past them the status is ``unknown``.
    executor
        Any `concurrent.futures.Executor`, to share out the work. The verdict is the same.
    progress
        Is told how many sources are done, and how many there are.
    keep_going
        Go on after a fault, so that `Verification.passed` counts all the sources that pass, and
        `Verification.faults` has a counterexample for each check that fails.
    cases_from
        A function from a `random.Random` to a source, which then draws the larger sources.
    isolated
        True runs the trials in another process, so that a crash costs one source and not the run.
        False runs all in this one. By default only the test of growth has a process of its own.

    Returns
    -------
    Verification

    Raises
    ------
    InputError
        If an argument is wrong, or a problem's own code fails or contradicts itself.
    InternalError
        If a worker or the scheduler is lost, or one of our solvers is wrong. Nothing is claimed.

    Examples
    --------
    >>> from dataclasses import replace
    >>> verify_reduction("independent-set-to-clique", up_to=3, cases=2).status
    'holds'
    >>> lazy = replace(reductions.get("independent-set"), backward=lambda source, ranking: [0])
    >>> found = verify_reduction(lazy, up_to=3).counterexample
    >>> print(found.direction, found.source, sep=" / ")
    backward / vertices: 2; edges: none; K = 2
    """
    if isinstance(reduction, str):
        reduction = reductions.compose(*map(reductions.get, reduction.split(",")))
    if not isinstance(reduction, Reduction):
        raise InputError(f"expected a reductions.Reduction, not a {type(reduction).__name__}")
    if time_limit is not None and not exact(time_limit) > 0:
        raise InputError(f"the time limit must be above 0 seconds, not {shown(time_limit)}")
    plan = Plan(reduction, up_to, cases, seed, cases_from)
    seconds, end = _step_seconds(time_limit), Deadline.after(time_limit)
    with closing(Venue(reduction, isolated=isolated is not False)) as for_growth:
        for_trials = for_growth if isolated else Venue(reduction, isolated=False)
        campaign = _Campaign(plan, for_trials, for_growth, seconds, end, keep_going)
        return campaign.run(executor, progress)


def _step_seconds(time_limit: float | None) -> float:
    """How long one call may take. One that hangs must leave time for the other sources."""
    if time_limit is None:
        return STEP_SECONDS
    if time_limit <= 1:
        return time_limit
    return min(STEP_SECONDS, max(1, time_limit / (MAX_TIME_OUTS + 1)))


def _try(
    venue: Venue, seconds: float, keep_going: bool, cases: Sequence[SourceCase]
) -> list[Findings]:
    """One task's findings. It stops early only where the whole campaign will."""
    results, time_outs = [], 0
    for case in cases:
        findings = try_source(venue, case, seconds)
        results.append(findings)
        if findings.is_late:
            time_outs += 1
        if _ends_the_search(findings, keep_going) or time_outs == MAX_TIME_OUTS or abandoned():
            break
    return results


def _ends_the_search(findings: Findings, keep_going: bool) -> bool:
    is_refuted = findings.grave_fault is not None and not keep_going
    return is_refuted or "encode" in findings.unwritten


class _Campaign:
    """Adds up the findings, which come in the order of their sources."""

    def __init__(
        self,
        plan: Plan,
        for_trials: Venue,
        for_growth: Venue,
        seconds: float,
        end: Deadline,
        keep_going: bool,
    ) -> None:
        self._reduction, self._plan = for_trials.reduction, plan
        self._venue, self._growth_venue = for_trials, for_growth
        self._seconds, self._end, self._keep_going = seconds, end, keep_going
        self._coverage = Coverage()
        self._done: list[SourceCase] = []  # the sources that got a verdict, and did not end it all
        self._tried = self._passed = 0
        self._first_skipped: int | None = None  # its index in the plan
        self._skips = Skips()
        self._first_to_fail: dict[CheckName, tuple[SourceCase, ReductionFault]] = {}
        self._unwritten: dict[str, None] = {}
        self._targets: set[int | None] = set()
        self._growth: Growth | None = None
        self._growth_doubt: str | None = None
        self._stopped: str | None = None

    def run(
        self, executor: Executor | None, progress: Callable[[int, int], None] | None
    ) -> Verification:
        """Try the small sources, then the large ones if nothing is refuted yet."""
        try:
            self._plan.choose(self._seconds, self._skips)
            goes_on = self._try_small(executor, progress)
            if goes_on and self._plan.wanted:
                self._try_large()
        except LimitReached as limit:
            self._stopped = str(limit)
        return self._verdict()

    def _try_small(
        self, executor: Executor | None, progress: Callable[[int, int], None] | None
    ) -> bool:
        """Try the sources of the plan, and say whether to go on."""
        cases = self._plan.cases
        if not cases:
            if not self._skips.reasons:
                self._stopped = "the precondition admits none of the sources"
            return False
        if executor is None:
            step, venue = 1, self._venue
        else:  # the executor has processes of its own
            step, venue = _SOURCES_PER_TASK, Venue(self._reduction, isolated=False)
        tasks = (cases[start : start + step] for start in range(0, len(cases), step))
        work = partial(_try, venue, self._seconds, self._keep_going)
        with closing(results_in_order(work, tasks, executor)) as results:
            for index, findings in enumerate(chain.from_iterable(results)):
                self._note_faults(cases[index], findings)
                if findings.undecided is None:
                    self._tried += 1
                if _ends_the_search(findings, self._keep_going):
                    return False
                if findings.undecided is None:
                    self._count(cases[index], findings)
                else:
                    if self._first_skipped is None:
                        self._first_skipped = index
                    self._skips.add(findings.undecided, is_late=findings.is_late)
                if progress is not None:
                    progress(index + 1, len(cases))
                if index + 1 < len(cases) and not self._end.remaining:
                    raise LimitReached("the time limit passed")
        return True

    def _count(self, case: SourceCase, findings: Findings) -> None:
        self._done.append(case)
        if not findings.faults:
            self._passed += 1
        self._coverage.add(findings.coverage)
        self._targets.add(findings.target_checksum)

    def _try_large(self) -> None:
        """Measure growth, and check a few planted sources. Together they count as one trial."""
        growth = measure_growth(self._growth_venue, self._plan.seed, self._seconds, self._end)
        self._growth, self._growth_doubt = growth, growth.doubt
        is_fixed = len(self._targets) <= 2 and None not in self._targets  # None: encode raised
        if is_fixed and self._tried >= _MANY_SOURCES and not (growth.doubt or growth.is_measured):
            self._growth_doubt = (
                f"encode seems to solve the source: {self._tried:,} sources give no more than two "
                "different targets"
            )
        if self._growth_doubt is None and self._planted_sources_pass(growth):
            self._passed += 1
        self._tried += 1

    def _planted_sources_pass(self, growth: Growth) -> bool:
        for scale in _planted_scales(growth):
            self._end.check()
            planted = planted_case(self._reduction, scale, f"{self._plan.seed}")
            if planted is None:
                continue
            case, _ = planted
            findings = try_source(self._venue, case, min(self._seconds, _PLANTED_SECONDS))
            self._note_faults(case, findings)
            if findings.faults:
                return False
            if findings.undecided:  # only `encode` has to be quick, so a slow map is no finding
                break
            if findings.coverage.yes or findings.coverage.witnesses:
                self._done.append(case)
        return True

    def _note_faults(self, case: SourceCase, findings: Findings) -> None:
        for fault in findings.faults:
            self._first_to_fail.setdefault(fault.check, (case, fault))
        self._unwritten |= dict.fromkeys(findings.unwritten)

    def _counterexamples(self) -> dict[CheckName, Counterexample]:
        """The gravest fault, shrunk. With `keep_going`, one of each other check follows it."""
        failed = [check for check in self._first_to_fail if check not in LESSER_CHECKS]
        failed += [check for check in LESSER_CHECKS if check in self._first_to_fail]
        counterexamples = {}
        for check in failed:
            case, fault = self._first_to_fail[check]
            found = shrunk(
                self._venue, case, fault, self._seconds, self._end, same_check=self._keep_going
            )
            counterexamples[found.check] = found
            if not self._keep_going:
                break
        return counterexamples

    def _why_undecided(self) -> str | None:
        """What keeps the verdict from being "holds", apart from any fault."""
        skipped = self._skips.reasons
        if skipped:
            reasons = [skipped[0]]
            if len(skipped) > 1:
                reasons.append(f"{plural(len(skipped), 'source')} in all got no verdict")
            if self._stopped:
                reasons.append(self._stopped)
            return "; ".join(reasons)
        if self._stopped or self._growth_doubt:
            return self._stopped or self._growth_doubt
        is_cut_short = self._tried < len(self._plan.cases)
        if is_cut_short or self._first_to_fail.keys() & set(CONSTRUCTION_CHECKS):
            return None
        # A construction that always says yes is right on every yes source.
        if untried := self._untried_answers():
            return f"no source with the answer {' or '.join(untried)} was tried"
        return None

    def _untried_answers(self) -> list[str]:
        untried = []
        if not self._coverage.yes:
            untried.append("yes")
        if not self._coverage.no and not self._reduction.source.maximises:
            untried.append("no")
        return untried

    def _verdict(self) -> Verification:
        """The gravest fault; or else what was covered."""
        reduction, plan, growth = self._reduction, self._plan, self._growth
        faults, message = self._counterexamples(), self._why_undecided()
        found = next(iter(faults.values()), None)
        status: Status
        if found is not None:
            status = "unfinished" if found.check == "unwritten" else "refuted"
        else:
            status = "unknown" if message else "holds"

        done = Counter(case.kind for case in self._done)
        unbroken = done["exhaustive"]
        if self._first_skipped is not None:
            unbroken = min(unbroken, self._first_skipped)
        order = plan.finished_order(unbroken) if plan.cases else None
        drawn = [case.source for case in self._done if case.kind in ("drawn", "given")]
        promises = [promise.statement for promise in reduction.promises]
        if reduction.size is not None:
            promises.append("the size formula is right")
        return Verification(
            reduction=reduction.name,
            status=status,
            counterexample=found,
            up_to=order,
            family=None if order is None else reduction.source.family.replace("{}", str(order)),
            exhaustive=done["exhaustive"],
            drawn=len(drawn),
            seed=plan.seed,
            coverage=self._coverage,
            promises=promises,
            unwritten=list(self._unwritten),
            message=message,
            numbering=plan.numbering(order),
            drawn_extent=extent(drawn),
            target=title_of(reduction.target),
            degenerate=done["degenerate"],
            planted=done["planted"],
            excluded=plan.excluded,
            planned=len(plan.cases) + 1 if plan.wanted else len(plan.cases),
            tried=self._tried,
            passed=self._passed,
            growth_scale=growth.reach if growth and growth.is_measured else None,
            not_tested=self._not_tested(),
            flips=bool(reduction.flips),
            faults=faults,
            skipped=self._skips.reasons,
            growth_doubt=self._growth_doubt,
        )

    def _not_tested(self) -> list[str]:
        gaps = []
        for role in ("forward", "backward"):
            if getattr(self._reduction, role) is None and not self._reduction.flips:
                gaps.append(f"the {role} map, which was not given")
        gaps += [f"any source whose answer is {answer}" for answer in self._untried_answers()]
        polynomial = "whether encode takes polynomial time"
        if self._growth is None:
            gaps.append(f"{polynomial}, in this run")
        elif not self._growth.is_measured:
            gaps.append(f"{polynomial}, for lack of hard sources (planted) that it takes")
        return gaps


def _planted_scales(growth: Growth) -> list[int]:
    """A few scales at which the target is small enough to check, and any at which encode raised."""
    scales = [
        rung.scale
        for rung in growth.rungs
        if rung.scale in _PLANTED_SCALES and rung.size <= _PLANTED_SIZE
    ]
    if growth.rungs and not scales:
        scales.append(growth.rungs[0].scale)
    if growth.raises_at is not None:
        scales.append(growth.raises_at)
    return scales
