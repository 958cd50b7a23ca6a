"""The verdict on a reduction, and its words."""

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, TypeAlias

from fairgraph.wording import plural
from proofs_checks.verification.results import LESSER_CHECKS, CheckName, Counterexample, Coverage
from reductions import Ranking, Source
from reductions.problems.base import is_built_in

Status: TypeAlias = Literal["holds", "refuted", "unfinished", "unknown"]

_MAX_BOUNDS_SHOWN = 12
_MAX_SKIPS_SHOWN = 3
_MAX_LINE = 600
_DIRECTIONS = {
    "forward": "the forward direction breaks: a yes of the source must give a yes of the target",
    "backward": "the backward direction breaks: a yes of the target must give a yes of the source",
}
_FLIPPED_DIRECTIONS = {
    "forward": "the forward direction breaks: a yes of the source must give a no of the target",
    "backward": "the backward direction breaks: a no of the target must give a yes of the source",
}
_CHECKS = {
    "encode": "encode fails",
    "promise": "a promise is broken",
    "size": "the size formula is wrong",
}


@dataclass(frozen=True)
class Verification:
    """The verdict on one reduction. A bounded check: ``holds`` is not a proof.

    Attributes
    ----------
    status
        ``holds``, ``refuted``, ``unfinished`` (a map raises NotImplementedError) or ``unknown``.
    up_to, family
        The order up to which every source was tried, and those sources in words; None for none.
    exhaustive, drawn, seed
        How many sources were tried in order, and how many larger ones were drawn from the seed.
    promises
        The reduction's promises, and its size formula, which were tested on every source.
    unwritten
        The maps that raised NotImplementedError.
    message
        Why it is undecided: a limit passed, `encode` does not look polynomial, or no source had
        one of the two answers.
    numbering, drawn_extent
        In words, the numberings in which the `family` was tried, and how large the drawn sources
        were. None if there are no such sources, and for a problem of the user's own.
    target
        The name of the problem at which the reduction ends.
    degenerate, planted, excluded
        How many sources of these kinds were tried, and how many the precondition turned away.
    planned, tried, passed
        How many trials there are, how many were made, and how many found no fault. Each is one
        source, but for the last, which is growth and the planted sources together.
    growth_scale
        The scale up to which the time and the size of `encode` were measured, if they were.
    not_tested
        In words, what a pass does not cover.
    flips
        Whether the reduction says that a yes becomes a no.
    faults
        The `counterexample` under the name of its check; with ``keep_going``, one for each check
        that failed.
    skipped
        For each source that got no verdict, why: some code ran out of time, stack or memory.
    growth_doubt
        Why `encode` does not look polynomial, if it does not.

    Examples
    --------
    >>> from proofs_checks import verify_reduction
    >>> verdict = verify_reduction("sat-to-3sat", up_to=1, cases=0)
    >>> bool(verdict), verdict.passed, verdict.not_tested
    (True, 6, ['whether encode takes polynomial time, in this run'])
    """

    reduction: str
    status: Status
    counterexample: Counterexample | None
    up_to: int | None
    family: str | None
    exhaustive: int
    drawn: int
    seed: int
    coverage: Coverage
    promises: list[str]
    unwritten: list[str]
    message: str | None = None
    numbering: str | None = None
    drawn_extent: str | None = None
    _: KW_ONLY
    target: str = "ranking"
    degenerate: int = 0
    planted: int = 0
    excluded: int = 0
    planned: int = 0
    tried: int = 0
    passed: int = 0
    growth_scale: int | None = None
    not_tested: list[str] = field(default_factory=list)
    flips: bool = False
    faults: dict[CheckName, Counterexample] = field(default_factory=dict)
    skipped: list[str] = field(default_factory=list)
    growth_doubt: str | None = None

    def __bool__(self) -> bool:
        return self.status == "holds"

    @property
    def headline(self) -> str:
        """The verdict in one line."""
        found = self.counterexample
        if found is None:
            return f"undecided: {self.message}." if self.message else "holds on every source tried."
        if found.check == "unwritten":
            *others, last = self.unwritten
            maps = f"{', '.join(others)} and {last} are" if others else f"{last} is"
            return f"unfinished; {maps} not written yet."
        if found.direction is None:
            return f"refuted; {_CHECKS[found.check]}."
        directions = _FLIPPED_DIRECTIONS if self.flips else _DIRECTIONS
        return f"refuted; {directions[found.direction]}."

    def __str__(self) -> str:
        found = self.counterexample
        if found is None:
            rows = [*_sources(self), *_checks(self)]
        elif found.check == "unwritten":
            rows = [("Fault", found.message), *_what_stands(self)]
        elif found.check in LESSER_CHECKS:
            rows = [*_counterexample(found), *_what_stands(self)]
        else:
            rows = list(_counterexample(found))
        return "\n".join([f"{self.reduction}: {self.headline}", *_aligned(rows)])

    def to_dict(self) -> dict[str, Any]:
        """The verdict as JSON."""
        found = self.counterexample
        coverage = vars(self.coverage) | {
            name: dict(getattr(self.coverage, name)) for name in ("methods", "decided_by")
        }
        return vars(self) | {
            "counterexample": None if found is None else found.to_dict(),
            "faults": {check: each.to_dict() for check, each in self.faults.items()},
            "coverage": coverage,
        }


def counterexample_text(found: Counterexample) -> str:
    """The source, its target, the fault and the witnesses that show it, a line each."""
    return "\n".join(_aligned(_counterexample(found)))


def _aligned(rows: Iterable[tuple[str, str]]) -> Iterator[str]:
    for title, text in rows:
        yield f"  {title + ':' if title else '':<12}{text}"


def _under(title: str, texts: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Rows that share a title, which only the first shows."""
    for text in texts:
        yield title, text
        title = ""


def _sources(verification: Verification) -> Iterator[tuple[str, str]]:
    if verification.family or verification.exhaustive:
        family = verification.family or "no order is complete"
        yield "Exhaustive", f"{family} ({plural(verification.exhaustive, 'source')} tried)"
    if verification.numbering:
        yield "Numbering", verification.numbering
    if verification.degenerate:
        yield "Degenerate", f"{plural(verification.degenerate, 'more source')}"
    if verification.drawn:
        noun = "larger source" if verification.exhaustive else "source"
        drawn = f"{plural(verification.drawn, noun)}, seed {verification.seed}"
        if verification.drawn_extent:
            drawn += f": {verification.drawn_extent}"
        yield "Drawn", drawn
    if verification.planted:
        yield "Planted", f"{plural(verification.planted, 'large source')} built around a witness"
    if verification.excluded:
        yield "Left out", f"{plural(verification.excluded, 'source')}, by the precondition"
    if len(verification.skipped) > 1:  # the headline has the first
        yield from _under("Skipped", map(_cut, verification.skipped[:_MAX_SKIPS_SHOWN]))


def _checks(verification: Verification) -> Iterator[tuple[str, str]]:
    covered = verification.coverage
    if not covered.sources:
        return
    yield "Answers", _answers(verification)
    if covered.witnesses:
        mapped = plural(covered.witnesses, "witness", "witnesses")
        yield "Forward", f"{mapped}: all those of {covered.with_every_witness:,} yes sources"
    if covered.rankings:
        if verification.target == "ranking":
            mapped = f"{plural(covered.rankings, 'ranking')}: one for each feasible set of items"
        else:
            mapped = f"{plural(covered.rankings, 'witness', 'witnesses')}: all that there are"
        targets = plural(covered.sources, "target")
        yield "Backward", f"{mapped} in {covered.with_every_set:,} of the {targets}"
    yield from _under("Promises", verification.promises)
    if verification.growth_scale and verification.status == "holds":
        scale = verification.growth_scale
        yield "Growth", f"encode looks polynomial on hard sources up to scale {scale}"
    if covered.methods:
        methods = ", ".join(f"{name} on {n:,}" for name, n in sorted(covered.methods.items()))
        yield "Solvers", f"fairgraph's own give the same answers: {methods}"
    gaps = list(verification.not_tested)
    if covered.too_hard:
        gaps.insert(0, f"the answers of {plural(covered.too_hard, 'target')}, too costly to decide")
    yield from _under("Not tested", gaps)


def _answers(verification: Verification) -> str:
    covered = verification.coverage
    relation = (
        "the target has the other answer" if verification.flips else "source and target agree"
    )
    text = f"{relation} on {covered.yes:,} yes and {covered.no - covered.within_gap:,} no"
    if covered.within_gap:
        text += f"; {covered.within_gap:,} more lie within the gap"
    judges = ", ".join(f"{n:,} by {name}" for name, n in sorted(covered.decided_by.items()))
    return f"{text} (targets decided: {judges})"


def _what_stands(verification: Verification) -> Iterator[tuple[str, str]]:
    covered = verification.coverage
    if sources := covered.sources:
        ran = {"encode": True, "forward": covered.witnesses, "backward": covered.rankings}
        maps = [name for name in ran if ran[name] and name not in verification.unwritten]
        yield "So far", f"no fault in {' or '.join(maps)} on {plural(sources, 'source')}"
    if verification.message:
        yield "Stopped", verification.message


def _counterexample(found: Counterexample) -> Iterator[tuple[str, str]]:
    yield "Source", _cut(found.source)
    if isinstance(found.target, Ranking):
        shape, *bounds = found.target.lines()
        yield from _under("Instance", [shape, *bounds[:_MAX_BOUNDS_SHOWN]])
        if hidden := bounds[_MAX_BOUNDS_SHOWN:]:
            yield "", f"and {len(hidden):,} more, which --json gives"
    elif found.target is not None:
        yield "Target", _cut(found.target)
    yield "Fault", _cut(found.message)

    of_source = "the source", found.source, found.witness
    of_target = "the target", found.target, found.target_witness
    if found.check == "forward":
        yield from _witness("Given", *of_source)
        yield from _witness("Returned", *of_target)
    elif found.check == "backward":
        yield from _witness("Given", *of_target)
        yield from _witness("Returned", *of_source)
    else:
        yield from _witness("Witness", *of_source)
        yield from _witness("Witness", *of_target)


def _witness(
    title: str, side: str, question: Source | None, numbers: list[int] | None
) -> Iterator[tuple[str, str]]:
    if question is None or numbers is None:
        return
    kind = "a ranking" if isinstance(question, Ranking) else f"for {side}"
    yield title, f"{_cut(numbers)}, {kind}"
    if named := _by_name(question, numbers):
        yield "", f"by name, {_cut(named)}"


def _by_name(question: Source, numbers: list[int]) -> object:
    """A witness in the names that a gadget gave its vertices, if it gave any and they fit."""
    graph = getattr(question, "graph", None)
    if graph is None or not is_built_in(type(question)):
        return None
    if graph.labels == tuple(range(graph.vertices)) or any(number < 0 for number in numbers):
        return None
    try:
        return question.named(numbers)
    except (IndexError, ValueError):  # what a faulty map returns may be too long or out of range
        return None


def _cut(thing: object) -> str:
    text = str(thing)
    return text if len(text) <= _MAX_LINE else f"{text[:_MAX_LINE]} ... (--json gives the rest)"
