"""What a reduction is: a construction, the two maps of its proof, and some promises."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, TypeVar

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import Instance
from fairgraph.model.numbers import Number, exact, shown
from fairgraph.usercode import Misbehaved
from reductions.problems.about_graph import OnGraph
from reductions.problems.base import Source, natural
from reductions.problems.ranking import Ranking, Size, feasibility_instance, relaxed

__all__ = [
    "MAX_GADGET",
    "ONLY_UPPER_BOUNDS",
    "Promise",
    "Reduction",
    "Size",
    "TooLarge",
    "buildable",
    "feasibility_instance",
    "positions_for",
    "read_witness",
    "relaxed",
    "require_room",
    "require_source",
    "same_numbers",
]

SourceType = TypeVar("SourceType", bound=Source)

# The most parts that a gadget may have: items, positions, properties and memberships, or edges.
MAX_GADGET = 2_000_000


class TooLarge(InputError):
    """A gadget is past the limit on its size. This is no fault of the reduction."""


@dataclass(frozen=True)
class Promise(Generic[SourceType]):
    """A claim about everything that a reduction builds, and a test of it.

    Parameters
    ----------
    statement
        The claim, as a clause.
    holds
        Takes a source and what `encode` made of it.

    Examples
    --------
    >>> sparse = Promise("Δ is at most 2", lambda source, instance: instance.delta <= 2)
    """

    statement: str
    holds: Callable[[SourceType, Any], bool]


@dataclass(frozen=True)
class Reduction(Generic[SourceType]):
    """A reduction from one problem to another, with both directions of its proof as code.

    Parameters
    ----------
    name
        What to call it in reports.
    source
        The class of the problem that it starts from, such as `IndependentSet`.
    encode
        From a source to a question of the target problem; for ranking, to an `Instance`.
    forward, backward
        From a source and its witness to a witness of the target, and from a source and the
        target's witness to its own. Each is given numbers, and may return numbers or names.
        Either may be left out.
    size
        For ranking: from a source to the `Size` of its instance, without building it.
    promises
        What else is true of everything that `encode` builds.
    target
        The class of the problem that it ends at.
    precondition
        A test of a source. The reduction claims nothing about those that fail it.
    goal
        For ranking: the least value that counts as a yes, or a function from a source to that
        value. By default any ranking does.
    up_to
        The order up to which the verifier tries every source, if the problem's own is too costly.
    flips
        True if a yes of the source becomes a no of the target, and a no becomes a yes. No source
        then has a witness on both sides, so there are no maps.

    Raises
    ------
    InputError
        If an argument is of the wrong kind.

    Examples
    --------
    >>> from reductions import Clique, IndependentSet
    >>> def encode(source):
    ...     return Clique(source.graph.complement(), source.size)
    >>> complement = Reduction("complement", IndependentSet, encode, target=Clique)
    >>> print(complement.question(IndependentSet([(0, 1), (1, 2)], 2)))
    vertices: 3; edges: 0-2; K = 2
    """

    name: str
    source: type[SourceType]
    encode: Callable[[SourceType], Any]
    forward: Callable[[SourceType, Sequence[int]], Any] | None = None
    backward: Callable[[SourceType, Sequence[int]], Any] | None = None
    size: Callable[[SourceType], Size] | None = None
    promises: Sequence[Promise[SourceType]] = ()
    _: KW_ONLY
    target: type[Source] = Ranking
    precondition: Callable[[SourceType], object] | None = None
    goal: Number | Callable[[SourceType], Number] | None = None
    up_to: int | None = None
    flips: bool = False

    def __post_init__(self) -> None:
        for role in ("source", "target"):
            if not _is_problem(getattr(self, role)):
                raise InputError(
                    f"{role} must be a problem's class, such as reductions.IndependentSet"
                )
        if not callable(self.encode):
            raise InputError("encode must be a function")
        for role in ("forward", "backward", "size", "precondition"):
            given = getattr(self, role)
            if given is not None and not callable(given):
                raise InputError(f"{role} must be a function or None")
            if _is_problem(given):
                raise InputError(f"{role} must be a function; write target={given.__name__}")
        if not isinstance(self.promises, Sequence) or not all(
            isinstance(promise, Promise) for promise in self.promises
        ):
            raise InputError("promises must be a list of Promise(statement, test)")
        object.__setattr__(self, "promises", tuple(self.promises))
        if self.up_to is not None:
            natural("up_to", self.up_to)
        if self.goal is not None and not callable(self.goal):
            with naming("goal"):
                object.__setattr__(self, "goal", exact(self.goal))
        if self.target is not Ranking and (self.size or self.goal is not None):
            raise InputError("size and goal are for a ranking; state another target's as a promise")
        if self.target is not Ranking and self.source.maximises != self.target.maximises:
            raise InputError("if one of the source and the target maximises, the other must too")
        if self.flips and self.source.maximises:
            raise InputError("flips is for a question of yes or no, and the source maximises")
        if self.flips and (self.forward or self.backward):
            raise InputError(
                "with flips=True a yes becomes a no, which has no witness; "
                "leave out forward and backward"
            )

    def admits(self, source: SourceType) -> bool:
        """Whether a source meets the precondition."""
        return self.precondition is None or bool(self.precondition(source))

    def question(self, source: SourceType) -> Source:
        """What `encode` builds, as a question of the target problem even if that is ranking."""
        built = self.encode(source)
        if self.target is Ranking and isinstance(built, Instance):
            goal = exact(self.goal(source)) if callable(self.goal) else self.goal
            return Ranking(built, goal)
        # A source's own graph may have lost loops when it was read, and the reader was told.
        is_new = isinstance(built, OnGraph) and built.graph is not getattr(source, "graph", None)
        if is_new and (loop := built.loop_fault()):
            raise Misbehaved(f"encode builds {loop}; the target's graph must have no loop")
        if isinstance(built, self.target):
            return built
        wanted = "an Instance" if self.target is Ranking else f"a {self.target.__name__}(...)"
        if isinstance(built, Source):
            given = type(built).__name__
            raise Misbehaved(f"encode must return {wanted}, or the reduction say target={given}")
        raise Misbehaved(f"encode must return {wanted}, not {shown(built)}")


def _is_problem(given: object) -> bool:
    return isinstance(given, type) and issubclass(given, Source)


def read_witness(question: Source, role: str, returned: object) -> list[int]:
    """What a map returned, as the numbers of a question. Whether it is a witness is not checked."""
    if not isinstance(returned, Iterable) or isinstance(returned, str | bytes):
        raise Misbehaved(f"{role} must return a list of integers, not {shown(returned)}")
    given = returned if isinstance(returned, dict) else list(returned)
    try:
        return question.witness_from_names(given)
    except InputError as error:
        raise Misbehaved(f"{role} {error}") from None


def positions_for(size: int, items: int) -> int:
    """A position for each member of a witness. One too many says no as well as a billion would."""
    return min(size, items + 1)


def require_source(source: object, problem: type[Source]) -> None:
    """Refuse a bare graph or list, or a question of another problem."""
    if not isinstance(source, problem):
        given = type(source).__name__
        raise InputError(f"the source must be made with {problem.__name__}(...), not be a {given}")


def require_room(parts: int, what: str) -> None:
    """Refuse a gadget that is too large, before any of it is built."""
    if parts > MAX_GADGET:
        raise TooLarge(
            f"the gadget is too large to build: {parts:,} {what}; the limit is {MAX_GADGET:,}"
        )


def buildable(size: Size) -> Size:
    """`require_room` for an instance."""
    require_room(sum(size), f"parts ({size})")
    return size


def same_numbers(source: Source, numbers: Sequence[int]) -> list[int]:
    """The map in both directions when the gadget's part i stands for the source's part i."""
    return list(numbers)


ONLY_UPPER_BOUNDS: Promise[Any] = Promise(
    "there are upper bounds only",
    lambda source, instance: not any(group.lower for group in instance.properties),
)
