"""From a source on which a reduction fails to one that has nothing more to lose."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count

from fairgraph.errors import InputError
from fairgraph.limits import Deadline, LimitReached
from proofs_checks.verification.plan import SourceCase, SourceKind, admits
from proofs_checks.verification.results import Counterexample, ReductionFault
from proofs_checks.verification.trial import Trial, try_source
from proofs_checks.verification.venue import Venue
from proofs_checks.verification.watching import trusted
from reductions import Source

# These sources are large, and every step from one may take Z3.
_LARGE_KINDS = "planted", "given"
_PLANTED_SECONDS = 10.0


def shrunk(
    venue: Venue,
    case: SourceCase,
    fault: ReductionFault,
    seconds: float,
    end: Deadline,
    *,
    same_check: bool,
) -> Counterexample:
    """A fault on a source from which no smaller one fails as gravely, unless time ran out.

    With `same_check`, a smaller source counts only if it fails the very same check.
    """
    kind: SourceKind = "drawn"
    if case.kind in _LARGE_KINDS:
        kind, end = case.kind, Deadline.after(min(_PLANTED_SECONDS, end.remaining))

    def fault_on(source: Source) -> ReductionFault | None:
        end.check()
        if not admits(venue.reduction, source, seconds):
            return None
        findings = try_source(venue, SourceCase(source, kind), seconds)
        found = findings.fault_of(fault.check)
        if not same_check:
            found = findings.grave_fault or found
        if found is None and findings.is_late and kind == "drawn":
            raise LimitReached("each further step might take as long")
        return found

    # A step that mends the fault mostly does so again, so each round resumes where the last ended.
    resume, has_shrunk = 0, True
    with suppress(LimitReached):
        while has_shrunk:
            has_shrunk = False
            for index, source in _smaller(case.source, resume):
                if found := fault_on(source):
                    case, fault, resume, has_shrunk = SourceCase(source, kind), found, index, True
                    break

    # The fault came without its target, perhaps from a process whose sets have another order. So
    # both are taken from one more trial, here.
    trial = Trial(venue.reduction, case, seconds)
    again = trial.run().fault_of(fault.check)
    if again is None and fault.raised == ModuleNotFoundError.__name__:
        raise InputError(
            f"on a worker, {fault.message}; install that module there or, if it is a "
            "neighbouring file, import it at the top of yours"
        )
    target = getattr(trial, "target", None)
    return Counterexample(**vars(again or fault), source=case.source, target=target)


def _smaller(source: Source, first: int) -> Iterator[tuple[int, Source]]:
    """Each smaller source with its index: those from `first` on, and then the earlier ones."""
    earlier, role = [], f"{type(source).__name__}.smaller"
    with trusted(role):
        every = iter(source.smaller())
    for index in count():
        with trusted(role):
            candidate = next(every, None)
        if candidate is None:
            break
        if index < first:
            earlier.append((index, candidate))
        else:
            yield index, candidate
    yield from earlier
