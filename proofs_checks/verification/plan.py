"""Which sources to try. They depend on the problem, the options and the precondition alone."""

import inspect
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, permutations
from random import Random
from typing import Any, Literal, TypeAlias

from fairgraph.errors import InputError
from fairgraph.limits import LimitReached
from fairgraph.model.numbers import shown
from proofs_checks.verification.watching import STEP_SECONDS, OutOfRoom, Skips, trusted
from reductions import Reduction, Source
from reductions.problems.base import natural

# Numberings multiply so fast that all of them cost about as much as this many further orders.
_ORDERS_IN_ONE_NUMBERING = 2
# How many sources may be drawn for each that is wanted, if the precondition turns them away.
DRAWS_PER_CASE = 20
# About how many sources make the sample for our solvers.
_SOLVED = 50

# A "given" source is drawn by the user's own function. It may be too large for brute force, and a
# "planted" one is.
SourceKind: TypeAlias = Literal["exhaustive", "degenerate", "drawn", "given", "planted"]
CasesFrom: TypeAlias = Callable[[Random], Source | None]


@dataclass(frozen=True)
class SourceCase:
    """A source to try, where it comes from, and the witness that it was built around, if any.

    On a sample of the cases, our solvers are held to the verdict too.
    """

    source: Source
    kind: SourceKind
    witness: list[int] | None = None
    with_solvers: bool = False


def admits(reduction: Reduction[Any], source: Source, seconds: float = STEP_SECONDS) -> bool:
    """Whether a source meets the precondition."""
    if reduction.precondition is None:
        return True
    with trusted(f"on the source with {source}, the precondition", seconds):
        return reduction.admits(source)


class Plan:
    """All the sources of each order from 0, then the degenerate ones, and then the drawn ones.

    Attributes
    ----------
    cases
        The sources to try, once `choose` has run.
    excluded
        How many sources the precondition turned away, of those tried where there is none.
    """

    def __init__(
        self,
        reduction: Reduction[Any],
        up_to: int | None,
        cases: int,
        seed: int,
        cases_from: CasesFrom | None = None,
    ) -> None:
        problem = reduction.source
        up_to = reduction.up_to if up_to is None else up_to
        order = problem.default_order if up_to is None else natural("up_to", up_to)
        self.wanted, self.seed = natural("cases", cases), natural("seed", seed)
        if order > max(problem.largest_order, problem.default_order):
            raise InputError(
                f"the sources of {problem.__name__} can be listed up to order "
                f"{problem.largest_order}, not {order}; larger ones are drawn at random"
            )
        if cases_from is not None and not callable(cases_from):
            raise InputError(f"cases_from must be a function, not {shown(cases_from)}")
        self._reduction, self._problem, self._order = reduction, problem, order
        self._cases_from = cases_from
        # Up to this order each source is there in every numbering; above it, in one.
        self._fully_numbered = max(order - _ORDERS_IN_ONE_NUMBERING, 0)
        self._is_renumbered = _defines(problem, "renumberings")
        can_draw = cases_from is not None or _defines(problem, "drawn")
        self._is_listed = _defines(problem, "of_order") or not can_draw
        self._by_order: list[list[Source]] = []
        self.cases: list[SourceCase] = []
        self.excluded = 0

    def choose(self, seconds: float, skips: Skips) -> None:
        """List and draw the sources, and keep in `cases` those that the precondition admits.

        Raises
        ------
        LimitReached
            If the problem's own code, or the precondition, runs out of time too often.
        """
        self._seconds, self._skips = seconds, skips
        name = self._problem.__name__
        if self._is_listed:
            for order in range(self._order + 1):
                self._list(order)
        if self.wanted:
            with trusted(f"{name}.corner_cases"):
                sources = list(map(self._checked, self._problem.corner_cases()))
            self.cases += [SourceCase(source, "degenerate") for source in self._admitted(sources)]

        random = Random(self.seed)
        if self._cases_from is not None:
            self.cases += [SourceCase(source, "given") for source in self._draw(random, 0)]
        else:
            orders = [self._order] if self._is_listed else range(1, self._order + 1)
            drawn = chain.from_iterable(self._draw(random, order) for order in orders)
            self.cases += [SourceCase(source, "drawn") for source in drawn]

        for index in range(0, len(self.cases), 1 + len(self.cases) // _SOLVED):
            self.cases[index] = replace(self.cases[index], with_solvers=True)
        if not (self.cases or self.excluded or skips.reasons):
            raise InputError(f"{name} has no source up to order {self._order} to try")

    def _list(self, order: int) -> None:
        sources: list[Source] = []
        with self._skipping(), trusted(f"{self._problem.__name__}.of_order"):
            sources = list(self._numbered(order))
        admitted = self._admitted(sources)
        self.cases += [SourceCase(source, "exhaustive") for source in admitted]
        if not self._skips.reasons:  # otherwise this order is not complete
            self._by_order.append(admitted)

    @contextmanager
    def _skipping(self) -> Iterator[None]:
        """Give up on a block that runs out of time or of stack, and go on after it."""
        try:
            yield
        except LimitReached as limit:
            self._skips.add(str(limit), is_late=not isinstance(limit, OutOfRoom))

    def _admitted(self, sources: Iterable[Source]) -> list[Source]:
        admitted = []
        for source in sources:
            with self._skipping():
                if admits(self._reduction, source, self._seconds):
                    admitted.append(source)
                else:
                    self.excluded += 1
        return admitted

    def _draw(self, random: Random, order: int) -> list[Source]:
        """The wanted number of admitted sources, or as many as turn up.

        A precondition may favour one answer. So a third of the places wait for the other one, and
        go to spare sources only if it does not come.
        """
        is_narrowed = self._reduction.precondition is not None and self._cases_from is None
        most_of_one_answer = self.wanted - math.ceil(self.wanted / 3)
        kept: list[Source] = []
        spare: list[Source] = []
        answers = Counter[bool]()
        for draw in range(DRAWS_PER_CASE * self.wanted):
            with self._skipping():
                if (source := self._draw_one(random, order)) is None:
                    continue
                if not admits(self._reduction, source, self._seconds):
                    if draw < self.wanted:
                        self.excluded += 1
                    continue
                if is_narrowed and not source.maximises:
                    answer = self._answer(source)
                    answers[answer] += 1
                    if answers[answer] > most_of_one_answer:
                        spare.append(source)
                        continue
                kept.append(source)
            if len(kept) == self.wanted:
                break
        return [*kept, *spare][: self.wanted]

    def _draw_one(self, random: Random, order: int) -> Source | None:
        name = self._problem.__name__
        if self._cases_from is None:
            with trusted(f"{name}.drawn", self._seconds):
                source = self._problem.drawn(random, order)
            return None if source is None else self._checked(source)
        with trusted("the function that draws the cases", self._seconds):
            source = self._cases_from(random)
        if source is not None and not isinstance(source, self._problem):
            raise InputError(
                f"the function that draws the cases must return a {name}(...), "
                f"not a {type(source).__name__}"
            )
        return source

    def _answer(self, source: Source) -> bool:
        with trusted(f"{self._problem.__name__}.witnesses", self._seconds):
            return next(iter(source.witnesses()), None) is not None

    def _checked(self, source: object) -> Source:
        if not isinstance(source, Source):
            raise InputError(f"{self._problem.__name__} lists {shown(source)}, which is no Source")
        return source

    def _numbered(self, order: int) -> Iterator[Source]:
        """A reduction sees numbers, so it can be right on a source and wrong on a renamed copy."""
        random = Random(f"{self.seed} {order}")
        for source in map(self._checked, self._problem.of_order(order)):
            if not self._is_renumbered:
                yield source
            elif order <= self._fully_numbered:
                yield from {str(same): same for same in source.renumberings(permutations)}.values()
            else:
                yield next(source.renumberings(lambda some: [random.sample(some, len(some))]))

    def finished_order(self, done: int) -> int | None:
        """The largest order of which every source is among the first `done`."""
        finished = None
        for order, sources in enumerate(self._by_order):
            done -= len(sources)
            if done < 0:
                break
            finished = order
        return finished

    def numbering(self, order: int | None) -> str | None:
        """In words, the numberings of the sources up to some order."""
        if order is None or not self._is_renumbered:
            return None
        if order <= self._fully_numbered:
            return "every numbering"
        return (
            f"every numbering up to size {self._fully_numbered}; "
            f"above that one for each source, drawn from seed {self.seed}"
        )


def _defines(problem: type[Source], method: str) -> bool:
    """Whether a problem has a method of its own, and not the default of `Source`."""
    return inspect.getattr_static(problem, method) is not vars(Source)[method]


def extent(sources: Sequence[Source]) -> str | None:
    """How far some sources of one problem reach, in words.

    >>> from reductions import Clique
    >>> extent([Clique([(0, 1), (2, 3)], 1), Clique([(0, 1), (1, 2), (0, 2)], 1)])
    'at most 4 vertices, and 3 edges'
    """
    measures = [source.size_measures() for source in sources]
    if not measures or not measures[0]:
        return None
    most = [f"{max(each[name] for each in measures):,} {name}" for name in measures[0]]
    if len(most) > 1:
        most[-1] = f"and {most[-1]}"
    return f"at most {', '.join(most)}"
