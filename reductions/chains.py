"""Reductions one after another."""

from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any

from fairgraph.errors import InputError
from fairgraph.usercode import Misbehaved
from reductions.problems.base import Source, title_of
from reductions.reduction import Promise, Reduction, read_witness


def compose(*reductions: Reduction[Any]) -> Reduction[Any]:
    """The reduction that applies several in turn.

    It has a witness map if they all have it, the size formula and promises of the last, and it
    admits the sources on which each one's precondition is met. It flips if an odd number of them
    do.

    Parameters
    ----------
    *reductions
        One or more. Each starts from the problem at which the one before ends, or from one that
        includes it, as SAT includes 3SAT.

    Returns
    -------
    Reduction
        Its name is theirs, joined by commas.

    Raises
    ------
    InputError
        If two ends do not meet.

    Examples
    --------
    >>> from reductions import get
    >>> compose(get("sat-to-3sat"), get("3sat-to-colouring")).name
    'sat-to-3sat,3sat-to-colouring'
    """
    if not reductions or not all(isinstance(each, Reduction) for each in reductions):
        raise InputError("compose takes Reductions; reductions.get(name) gives a built-in one")
    for first, second in pairwise(reductions):
        if not issubclass(first.target, second.source):
            raise InputError(
                f"the ends do not meet: {first.name} ends at {_both_names(first.target)}, "
                f"but {second.name} starts from {_both_names(second.source)}"
            )
    *others, last = reductions
    if not others:
        return last
    chain, most = _Chain(reductions), others[0].source.default_order
    orders = [min(each.up_to, most) for each in reductions if each.up_to is not None]
    return Reduction(
        ",".join(each.name for each in reductions),
        others[0].source,
        partial(chain.at_the_last, last.encode),
        chain.forward if all(each.forward for each in reductions) else None,
        chain.backward if all(each.backward for each in reductions) else None,
        last.size and partial(chain.at_the_last, last.size),
        [
            Promise(f"in {last.name}, {each.statement}", partial(chain.at_the_last, each.holds))
            for each in last.promises
        ],
        target=last.target,
        precondition=chain.admits if any(each.precondition for each in reductions) else None,
        goal=partial(chain.at_the_last, last.goal) if callable(last.goal) else last.goal,
        up_to=min(orders, default=None),
        flips=sum(bool(each.flips) for each in reductions) % 2 == 1,
    )


def _both_names(problem: type[Source]) -> str:
    return f"{title_of(problem)} ({problem.__name__})" if problem.problem_name else problem.__name__


class _Chain:
    def __init__(self, steps: Sequence[Any]) -> None:
        self._steps = steps
        self._latest: list[Source] = []

    def _sources(self, source: Source) -> list[Source]:
        """What each step is given. The maps are called often on one source, so these are kept."""
        sources = self._latest
        if not sources or sources[0] is not source:
            sources = [source]
            for step in self._steps[:-1]:
                sources.append(step.question(sources[-1]))
            self._latest = sources
        return sources

    def admits(self, source: Source) -> bool:
        with suppress(Exception):  # a step that fails here fails again in `encode`, and is blamed
            for step in self._steps[:-1]:
                if not step.admits(source):
                    return False
                source = step.question(source)
            return bool(self._steps[-1].admits(source))
        return True

    def at_the_last(self, function: Any, source: Source, *arguments: Any) -> Any:
        return function(self._sources(source)[-1], *arguments)

    def forward(self, source: Source, witness: Sequence[int]) -> Any:
        sources = self._sources(source)
        for step, (before, after) in zip(self._steps, pairwise(sources), strict=False):
            witness = _checked(after, f"forward of {step.name}", step.forward(before, witness))
        return self._steps[-1].forward(sources[-1], witness)

    def backward(self, source: Source, witness: Sequence[int]) -> list[int]:
        for step, before in reversed(list(zip(self._steps, self._sources(source), strict=True))):
            witness = _checked(before, f"backward of {step.name}", step.backward(before, witness))
        return list(witness)


def _checked(question: Source, role: str, returned: object) -> list[int]:
    """A fault is laid to the step that made it, before a later one can hide it or trip on it."""
    witness = read_witness(question, role, returned)
    if fault := question.witness_fault(witness):
        raise Misbehaved(f"{role} gives {witness}, which is no witness: {fault}")
    return witness


def shortest_chain(
    start: type[Source], end: type[Source], reductions: Iterable[Reduction[Any]]
) -> list[Reduction[Any]]:
    """The fewest of some reductions that lead from one problem to another, by breadth first."""
    every, seen = list(reductions), set()
    pending: deque[tuple[type[Source], list[Reduction[Any]]]] = deque([(start, [])])
    while pending:
        problem, chain = pending.popleft()
        for step in every:
            if issubclass(problem, step.source) and step.target not in seen:
                if issubclass(step.target, end):
                    return [*chain, step]
                seen.add(step.target)
                pending.append((step.target, [*chain, step]))
    reached = ", ".join(sorted(map(title_of, seen))) or "nothing"
    raise InputError(
        f"no chain leads from {title_of(start)} to {title_of(end)}; it reaches {reached}"
    )
