"""A verification in words."""

from collections.abc import Iterator

from fairgraph.model import Instance
from proofs_checks.verification.results import LESSER_CHECKS, Counterexample, Verification

_MAX_BOUNDS_SHOWN = 12
_DIRECTIONS = {
    "forward": "the forward direction breaks: a witness must give a ranking",
    "backward": "the backward direction breaks: a ranking must give a witness",
}
_CHECKS = {
    "encode": "encode fails",
    "promise": "a promise is broken",
    "size": "the size formula is wrong",
    "solvers": "a solver of fairgraph disagrees with Z3, which is no fault of the reduction",
}


def in_words(verification: Verification) -> Iterator[str]:
    """The lines that ``fairgraph verify`` prints for one reduction."""
    found, name = verification.counterexample, verification.reduction
    if found is None:
        verdict = f"undecided: {verification.message}" if verification.message else "holds"
        yield f"{name}: {verdict}{' on every source tried' * bool(verification)}."
        rows = [*_sources(verification), *_checks(verification)]
    elif found.check == "unwritten":
        *others, last = verification.unwritten
        maps = f"{', '.join(others)} and {last} are" if others else f"{last} is"
        yield f"{name}: unfinished; {maps} not written yet."
        rows = [("Fault", found.message), *_what_stands(verification)]
    else:
        yield f"{name}: refuted; {_DIRECTIONS.get(found.direction or '') or _CHECKS[found.check]}."
        rows = [*_counterexample(found)]
        if found.check in LESSER_CHECKS:
            rows += _what_stands(verification)
    for title, text in rows:
        yield f"  {title + ':' if title else '':<12}{text}"


def _sources(verification: Verification) -> Iterator[tuple[str, str]]:
    family = verification.family or "no order is complete"
    yield "Exhaustive", f"{family} ({_counted(verification.exhaustive, 'source')} tried)"
    if verification.numbering:
        yield "Numbering", verification.numbering
    if verification.drawn:
        drawn = f"{_counted(verification.drawn, 'larger source')}, seed {verification.seed}"
        yield "Drawn", ": ".join(filter(None, [drawn, verification.drawn_extent]))


def _checks(verification: Verification) -> Iterator[tuple[str, str]]:
    covered = verification.coverage
    if not covered.sources:
        return
    agreed = f"{covered.yes:,} yes and {covered.no - covered.within_gap:,} no"
    gap = f"; {covered.within_gap:,} more lie within the gap" if covered.within_gap else ""
    yield "Answers", f"Z3 agrees with brute force on {agreed}{gap}"
    yield (
        "Forward",
        f"{_counted(covered.witnesses, 'witness', 'witnesses')}; "
        f"all that there are for {covered.with_every_witness:,} of the {covered.yes:,} with any",
    )
    yield (
        "Backward",
        f"{_counted(covered.rankings, 'ranking')}; every feasible set of items for "
        f"{covered.with_every_set:,} of the {_counted(covered.sources, 'source')}",
    )
    for index, promise in enumerate(verification.promises):
        yield "" if index else "Promises", promise
    methods = ", ".join(f"{name} on {n:,}" for name, n in sorted(covered.methods.items()))
    yield "Solvers", f"agree with Z3: {methods}"


def _what_stands(verification: Verification) -> Iterator[tuple[str, str]]:
    if sources := verification.coverage.sources:
        missing = set(verification.unwritten)
        maps = [name for name in ("encode", "forward", "backward") if name not in missing]
        yield "So far", f"no fault in {' or '.join(maps)} on {_counted(sources, 'source')}"
    if verification.message:
        yield "Stopped", verification.message


def _counterexample(found: Counterexample) -> Iterator[tuple[str, str]]:
    yield "Source", str(found.source)
    yield "Fault", found.message
    shown = [("Witness", found.witness), ("Ranking", found.ranking)]
    for title, numbers in reversed(shown) if found.direction == "backward" else shown:
        if numbers is not None:
            yield title, str(numbers)
    if found.instance is not None:
        yield from _instance(found.instance)


def _instance(instance: Instance) -> Iterator[tuple[str, str]]:
    members = {group.name: group.items.tolist() for group in instance.properties}
    bounds = instance.bounds()
    shape = _counted(instance.items, "item"), _counted(instance.positions, "position")
    yield "Instance", f"{', '.join(shape)}, {_counted(len(bounds), 'bound')}"
    for bound in bounds[:_MAX_BOUNDS_SHOWN]:
        yield "", f"{bound} = {members[bound.property]}"
    if hidden := bounds[_MAX_BOUNDS_SHOWN:]:
        yield "", f"and {len(hidden):,} more, which --json gives"


def _counted(number: int, one: str, several: str | None = None) -> str:
    return f"{number:,} {one if number == 1 else several or one + 's'}"
