"""Every check of one reduction on one source."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any
from zlib import crc32

from fairgraph.errors import NotApplicable
from fairgraph.limits import LimitReached
from fairgraph.model.numbers import Number, readable
from fairgraph.smt import interruptible
from fairgraph.usercode import Misbehaved, Unwritten, guarded
from proofs_checks.verification import judges
from proofs_checks.verification.judges import Listing, TooHard
from proofs_checks.verification.plan import SourceCase
from proofs_checks.verification.results import (
    CONSTRUCTION_CHECKS,
    LESSER_CHECKS,
    CheckName,
    Coverage,
    Direction,
    ReductionFault,
)
from proofs_checks.verification.venue import Venue
from proofs_checks.verification.watching import OutOfRoom, trusted
from reductions import Ranking, Reduction, Size, Source, relaxed
from reductions.reduction import TooLarge, read_witness

# Up to this many witnesses of each source go through `forward`, and of each target `backward`.
MAX_WITNESSES = 256
MAX_TARGET_WITNESSES = 40
_FEW = 4  # on either side, if the source is a planted one
# Our solvers are compared with the verdict on instances of up to this many items.
_MAX_ITEMS_SOLVED = 50
# A worker is ended if one trial takes as long as so many calls may.
_STEPS_PER_TRIAL = 3
_DIRECTIONS: dict[CheckName, Direction] = {"forward": "forward", "backward": "backward"}


@dataclass
class Findings:
    """What one source showed. It holds nothing of the user's classes, so it travels by pickle.

    Attributes
    ----------
    undecided, is_late
        Why the trial was given up, if it was; and whether that was a time-out or a crash.
    """

    coverage: Coverage = field(default_factory=Coverage)
    faults: list[ReductionFault] = field(default_factory=list)
    unwritten: list[str] = field(default_factory=list)
    undecided: str | None = None
    is_late: bool = False
    target_checksum: int | None = None

    @property
    def grave_fault(self) -> ReductionFault | None:
        """The first fault that breaks the proof itself, if there is one."""
        return next((fault for fault in self.faults if fault.check not in LESSER_CHECKS), None)

    def fault_of(self, check: CheckName) -> ReductionFault | None:
        """What one check found."""
        return next((fault for fault in self.faults if fault.check == check), None)


def try_source(venue: Venue, case: SourceCase, seconds: float) -> Findings:
    """Run a trial at a venue. If it takes the worker with it, only this source is lost."""
    try:
        return venue.run(_findings, case, seconds, seconds=_STEPS_PER_TRIAL * seconds + 1)
    except LimitReached as limit:
        return Findings(undecided=f"{limit}, on the source with {case.source}", is_late=True)


def _findings(reduction: Reduction[Any], case: SourceCase, seconds: float) -> Findings:
    return Trial(reduction, case, seconds).run()


class Trial:
    """One reduction on one source. Each call of Z3, a solver or a user's map has some seconds."""

    target: Source

    def __init__(self, reduction: Reduction[Any], case: SourceCase, seconds: float) -> None:
        self._reduction, self._case, self._seconds = reduction, case, seconds
        self._source, self._at_any_cost = case.source, case.kind == "exhaustive"
        is_gap_problem = self._source.tolerance not in (None, 1)
        self._has_gap = is_gap_problem and reduction.target is Ranking and not reduction.flips
        self._findings = Findings()
        self._witnesses: list[list[int]] = []
        self._listing: Listing | None = None  # of the target, unless it is too hard
        self._best: list[int] | None = None
        self._images: list[list[int]] = []

    @interruptible()  # so that a Ctrl-C which Z3 or a user's code swallows ends this very trial
    def run(self) -> Findings:
        """Make the checks in turn, until one shows that the construction is wrong."""
        findings = self._findings
        checks: dict[CheckName, Callable[[], ReductionFault | None]] = {
            "encode": self._encode,
            "answer": self._answer,
            "value": self._value,
            "forward": self._forward,
            "backward": self._backward,
            "promise": self._promises,
            "size": self._size,
        }
        try:
            self._solve_source()
            for name, check in checks.items():
                try:
                    fault = check()
                except Misbehaved as error:
                    fault = self._blame(name, error)
                if fault is not None:
                    findings.faults.append(fault)
                    if name in CONSTRUCTION_CHECKS:
                        return findings
            self._count()
        except (LimitReached, NotApplicable) as limit:
            findings.undecided = f"{limit}, on the source with {self._source}"
            findings.is_late = not isinstance(limit, OutOfRoom | NotApplicable)
        return findings

    def _blame(self, check: CheckName, error: Misbehaved) -> ReductionFault:
        """The fault of code that raised or returned nonsense, unless the source is just large."""
        cause, direction = error.__cause__, _DIRECTIONS.get(check)
        if isinstance(error, Unwritten):
            self._findings.unwritten.append(error.role)
            return ReductionFault("unwritten", str(error), direction)
        may_be_deep = self._case.kind in ("given", "planted")
        if isinstance(cause, TooLarge | MemoryError) or (
            may_be_deep and isinstance(cause, RecursionError)
        ):
            raise OutOfRoom(str(error)) from None
        raised = None if cause is None else type(cause).__name__
        return ReductionFault(check, str(error), direction, raised=raised)

    def _solve_source(self) -> None:
        source, case = self._source, self._case
        if case.witness is not None:
            with trusted("planted", self._seconds):
                self._witnesses = [read_witness(source, "planted", case.witness)]
            if fault := self._fault(source, self._witnesses[0]):
                raise judges.misjudged(source, f"the planted witness fails: {fault}")
        elif case.kind == "planted":  # a step away from one, which has lost its witness
            self._search_source(_FEW, at_any_cost=False)
        else:
            search = judges.cheap_witnesses if case.kind == "given" else judges.own_witnesses
            try:
                found = search(source, MAX_WITNESSES + 1, self._seconds)
            except TooHard:
                self._search_source(MAX_TARGET_WITNESSES, at_any_cost=True)
            else:
                self._witnesses = found[:MAX_WITNESSES]
                self._findings.coverage.with_every_witness = int(0 < len(found) <= MAX_WITNESSES)

    def _search_source(self, most: int, *, at_any_cost: bool) -> None:
        """Decide a source that is past brute force as a target would be decided."""
        try:
            listing = judges.list_witnesses(self._source, most, self._seconds, at_any_cost)
        except TooHard:
            raise LimitReached("the source is too hard to decide") from None
        self._witnesses = listing.witnesses

    def _fault(self, question: Source, witness: list[int]) -> str | None:
        return judges.fault_in(question, witness, self._seconds)

    def _worth(self, target_witness: list[int]) -> Number:
        """In a reduction that must preserve value, that of the target's witness."""
        if isinstance(self.target, Ranking):
            return self.target.instance.value(target_witness)
        return len(target_witness)

    @property
    def _noun(self) -> str:
        return "a ranking" if self._reduction.target is Ranking else "a witness of the target"

    def _encode(self) -> None:
        with guarded("encode", self._seconds):
            self.target = self._reduction.question(self._source)
        self._findings.target_checksum = crc32(judges.content(self.target))

    def _list(self, question: Source, most: int) -> Listing | None:
        # The forward map shows a planted yes to be one, at no cost in search.
        if self._case.witness is not None and self._reduction.forward:
            return None
        try:
            return judges.list_witnesses(question, most, self._seconds, self._at_any_cost)
        except TooHard:
            return None

    def _answer(self) -> ReductionFault | None:
        """Both sides agree. Within a gap a no may have a ranking: `_backward` judges that."""
        if self._reduction.backward is None or self._has_gap:
            most = 1
        else:
            most = _FEW if self._case.kind == "planted" else MAX_TARGET_WITNESSES
        self._listing = self._list(self.target, most)
        if self._listing is None:
            return None
        witness = next(iter(self._witnesses), None)
        found, by = next(iter(self._listing.witnesses), None), self._listing.by
        answers_are_equal = (witness is None) == (found is None)
        if answers_are_equal != bool(self._reduction.flips) or (witness is None and self._has_gap):
            return None

        if found is None:
            self._require_no_image(witness, by)
        of_source = "no" if witness is None else "yes"
        of_target = "shows that the target's is no" if found is None else f"finds {self._noun}"
        message = f"the source's answer is {of_source}, but {by} {of_target}"
        direction: Direction = "backward" if witness is None else "forward"
        return ReductionFault("answer", message, direction, witness, found)

    def _require_no_image(self, witness: list[int] | None, judge: str) -> None:
        """If `forward` gives a witness of a target that was judged a no, the judge is wrong."""
        if witness is not None and self._reduction.forward:
            with suppress(Misbehaved):
                image = self._mapped("forward", witness)
                if not self._fault(self.target, image):
                    raise judges.misjudged(self.target, f"{judge} misses the witness {image}")

    def _value(self) -> ReductionFault | None:
        is_optimum_known = bool(self._witnesses) and self._case.witness is None
        if not (self._source.maximises and is_optimum_known and self._listing):
            return None
        if isinstance(self.target, Ranking):
            with suppress(TooHard):
                instance = self.target.instance
                self._best = judges.optimal_ranking(instance, self._seconds, self._at_any_cost)
        else:
            self._best = self._listing.witnesses[0]
        if self._best is None:
            return None
        witness, value = self._witnesses[0], self._worth(self._best)
        if value == len(witness):
            return None
        message = f"the source's optimum is {len(witness)}, but the target's is {readable(value)}"
        direction: Direction = "forward" if value < len(witness) else "backward"
        return ReductionFault("value", message, direction, witness, self._best)

    def _mapped(self, direction: Direction, given: list[int]) -> list[int]:
        with guarded(direction, self._seconds):
            returned = getattr(self._reduction, direction)(self._source, list(given))
            question = self.target if direction == "forward" else self._source
            return read_witness(question, direction, returned)

    def _forward(self) -> ReductionFault | None:
        if self._reduction.forward is None:
            return None
        for witness in judges.with_other_forms(self._source, self._witnesses, self._seconds):
            try:
                image = self._mapped("forward", witness)
            except Misbehaved as error:
                return replace(self._blame("forward", error), witness=witness)
            fault = self._fault(self.target, image)
            if not fault and self._source.maximises and self._worth(image) < len(witness):
                fault = f"it is worth {readable(self._worth(image))}, not {len(witness)}"
            if fault:
                message = f"what forward returns is not {self._noun} that works: {fault}"
                return ReductionFault("forward", message, "forward", witness, image)
            self._images.append(image)
            self._findings.coverage.witnesses += 1
        return None

    def _backward(self) -> ReductionFault | None:
        source, target, coverage = self._source, self.target, self._findings.coverage
        listing, within = self._listing, ""
        if self._has_gap and isinstance(target, Ranking):
            target = Ranking(relaxed(target.instance, source.tolerance or 1))
            listing = self._list(target, MAX_TARGET_WITNESSES)
            within = f" within {source.tolerance} times the bounds"
        found = [self._best] if self._best else []
        if listing is not None:
            found += listing.witnesses
        coverage.within_gap = int(self._has_gap and bool(found) and not self._witnesses)
        if self._reduction.backward is None:
            return None

        if isinstance(target, Ranking):
            found += [order for one in found for order in judges.other_orders(target, one)]
        else:
            # Where the target was not searched, all that is known is what `forward` gave.
            found = judges.with_other_forms(target, found or self._images, self._seconds)
        for given in map(list, dict.fromkeys(map(tuple, [*found, *self._images]))):
            try:
                witness = self._mapped("backward", given)
            except Misbehaved as error:
                return replace(self._blame("backward", error), target_witness=given)
            fault = self._fault(source, witness)
            if not fault and source.maximises and len(witness) < (worth := self._worth(given)):
                fault = f"its size is {len(witness)}, and the target's is worth {readable(worth)}"
            if fault:
                message = f"backward turns {self._noun}{within} into no witness of the source"
                return ReductionFault("backward", f"{message}: {fault}", "backward", witness, given)
            coverage.rankings += 1
        coverage.with_every_set = int(listing is not None and listing.complete)
        return None

    def _built(self) -> Any:
        return self.target.instance if isinstance(self.target, Ranking) else self.target

    def _promises(self) -> ReductionFault | None:
        for promise in self._reduction.promises:
            with guarded(f"the test of {promise.statement!r}", self._seconds):
                holds = bool(promise.holds(self._source, self._built()))
            if not holds:
                message = f"the target breaks the promise that {promise.statement}"
                return ReductionFault("promise", message)
        return None

    def _size(self) -> ReductionFault | None:
        if self._reduction.size is None:
            return None
        with guarded("size", self._seconds):
            stated = Size(*read_witness(self.target, "size", self._reduction.size(self._source)))
        measured = Size.of(self._built())
        if stated == measured:
            return None
        message = f"the size formula gives {stated}, but the instance has {measured}"
        return ReductionFault("size", message)

    def _count(self) -> None:
        coverage, target, listing = self._findings.coverage, self.target, self._listing
        if listing is None:
            coverage.too_hard, coverage.with_every_witness, coverage.within_gap = 1, 0, 0
            return
        coverage.yes, coverage.no = int(bool(self._witnesses)), int(not self._witnesses)
        coverage.decided_by[listing.by] = 1
        if (
            self._case.with_solvers
            and isinstance(target, Ranking)
            and target.instance.items <= _MAX_ITEMS_SOLVED
        ):
            best = None if self._best is None else tuple(self._best)
            is_yes = bool(listing.witnesses)
            coverage.methods.update(judges.agreeing_methods(target, is_yes, best, self._seconds))
