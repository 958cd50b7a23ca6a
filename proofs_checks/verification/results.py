"""The parts of a verdict: a fault, the smallest source that shows it, and what was covered."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from fairgraph.model import Instance
from fairgraph.model.numbers import to_json
from reductions import Ranking, Source

CheckName: TypeAlias = Literal[
    "encode", "answer", "value", "forward", "backward", "unwritten", "promise", "size"
]
Direction: TypeAlias = Literal["forward", "backward"]

# These leave the proof standing, so the search goes on for a fault that does not. Gravest first.
LESSER_CHECKS: tuple[CheckName, ...] = ("unwritten", "promise", "size")
# After a fault in one of these, the construction is wrong and its maps mean nothing.
CONSTRUCTION_CHECKS: tuple[CheckName, ...] = ("encode", "answer", "value")


@dataclass(frozen=True)
class ReductionFault:
    """One check that failed on one source.

    Attributes
    ----------
    direction
        ``forward`` if the proof fails to get from a yes of the source to one of the target,
        ``backward`` if it fails the other way, and None if the fault is in neither.
    witness, target_witness
        Those that show the fault, where there are any.
    raised
        The name of the exception's class, if the fault is that the reduction's code raised one.
    """

    check: CheckName
    message: str
    direction: Direction | None = None
    witness: list[int] | None = None
    target_witness: list[int] | None = None
    raised: str | None = None


@dataclass(frozen=True)
class Counterexample(ReductionFault):
    """A fault with its source, and with its target unless `encode` gave none."""

    source: Source = field(kw_only=True)
    target: Source | None = field(kw_only=True)

    @property
    def instance(self) -> Instance | None:
        """The target's instance, if it is a ranking."""
        return self.target.instance if isinstance(self.target, Ranking) else None

    @property
    def ranking(self) -> list[int] | None:
        """The target's witness, if it is a ranking."""
        return self.target_witness if isinstance(self.target, Ranking) else None

    def to_dict(self) -> dict[str, Any]:
        target = None if self.target is None else self.target.to_dict()
        goal = self.target.goal if isinstance(self.target, Ranking) else None
        return vars(self) | {
            "source": self.source.to_dict(),
            "target": target,
            "ranking": self.ranking,
            "instance": None if self.instance is None else target,
            "goal": None if goal is None else to_json(goal),
        }


@dataclass
class Coverage:
    """How much was checked.

    Attributes
    ----------
    yes, no
        The sources with a witness, and those with none.
    within_gap
        Of those with none, the ones of a gap problem that have a ranking all the same.
    too_hard
        The sources whose targets were too costly to decide. Only the maps were tried on them.
    witnesses, rankings
        How many of the source's witnesses went through `forward`, and of the target's `backward`.
    with_every_witness, with_every_set
        The sources on which that was all of them; for ranking, one of each feasible set.
    decided_by, methods
        How many targets each judge decided; and on how many each of our methods agreed.
    """

    yes: int = 0
    no: int = 0
    within_gap: int = 0
    witnesses: int = 0
    rankings: int = 0
    with_every_witness: int = 0
    with_every_set: int = 0
    methods: Counter[str] = field(default_factory=Counter)
    too_hard: int = 0
    decided_by: Counter[str] = field(default_factory=Counter)

    @property
    def sources(self) -> int:
        return self.yes + self.no + self.too_hard

    def add(self, other: "Coverage") -> None:
        for name, amount in vars(other).items():
            setattr(self, name, getattr(self, name) + amount)
