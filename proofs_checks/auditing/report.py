"""What an audit found, for people and as JSON."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from fairgraph.wording import plural
from proofs_checks.auditing.replies import Kind

_PRINTED_LINES = 5


@dataclass(frozen=True)
class Failure(ABC):
    """A case that a solver gets wrong, with the right answer and the evidence for it.

    Attributes
    ----------
    instance
        The case.
    kind, message
        The fault, as a keyword and in words.
    answer, printed
        What the solver returned, if anything, and the last of what it printed meanwhile.
    optimum
        A best answer, or None if the case is infeasible.
    shrunk
        Whether shrinking ran to its end.
    repeats
        Whether a fresh process failed on this case too.
    original
        The case as it was drawn, before any shrinking.
    case
        The instance in the form that is put to a solver.
    may_shrink
        False if the user wanted the case as it was drawn.
    """

    instance: Any
    kind: Kind
    message: str
    answer: Any
    printed: str
    optimum: list[int] | None
    shrunk: bool = field(default=False, kw_only=True)
    repeats: bool = field(default=True, kw_only=True)
    original: Any = field(default=None, kw_only=True, repr=False)
    case: Any = field(default=None, kw_only=True, repr=False)
    may_shrink: bool = field(default=True, kw_only=True, repr=False)

    @abstractmethod
    def _evidence(self) -> Iterator[str]:
        """Lines that show the case and its right answer."""

    @abstractmethod
    def saved_as(self) -> tuple[str, str]:
        """The suffix and the text of a file that holds the case."""

    @abstractmethod
    def advice(self, file: str) -> str:
        """What to run on that file, whose name is quoted for the shell."""

    def to_dict(self) -> dict[str, Any]:
        """The fault and the answers, but not the case."""
        names = "kind", "message", "answer", "printed", "optimum", "shrunk", "repeats"
        return {name: getattr(self, name) for name in names}

    def explain(self, solver: str) -> str:
        """A few lines: the fault, the instance and the right answer."""
        lines = [f"{solver} {self.message}.", *self._evidence()]
        if printed := self.printed.strip().splitlines()[-_PRINTED_LINES:]:
            lines += ["Its last output:", *(f"  {line[:200]}" for line in printed)]
        if not self.repeats:
            lines.append(
                "A fresh process got this instance right: the fault depends on earlier calls, "
                "on timing or on chance."
            )
        elif self.may_shrink and not self.shrunk:
            lines.append("Shrinking stopped early, so a smaller instance may fail too.")
        return "\n".join(lines)


@dataclass(frozen=True)
class AuditReport:
    """The result of `audit`. It is true for a pass, and prints as an explanation.

    Attributes
    ----------
    cases, skipped
        How many were tried, and how many of those the solver declined.
    failure
        The first failure, shrunk, or None.
    faults
        How many cases failed with each kind of fault. Without `keep_going`, one at most.
    notes
        What the form of the solver's answers left unjudged.
    """

    solver: str
    family: str
    promise: str
    seed: int
    cases: int
    failure: Failure | None
    faults: dict[str, int] = field(default_factory=dict, hash=False)
    skipped: int = 0
    notes: tuple[str, ...] = ()
    keep_going: bool = False

    @property
    def status(self) -> Literal["passed", "failed", "skipped"]:
        """The verdict, as ``--json`` gives it. To skip every case is not to pass."""
        if self.failure is not None:
            return "failed"
        return "skipped" if self.skipped == self.cases else "passed"

    @property
    def counterexample(self) -> Any:
        """The shrunk `Instance` or network that the solver gets wrong, if there is one."""
        return None if self.failure is None else self.failure.instance

    @property
    def original(self) -> Any:
        """The counterexample as it was drawn, before any shrinking."""
        return None if self.failure is None else self.failure.original

    def __bool__(self) -> bool:
        return self.status == "passed"

    def __str__(self) -> str:
        run = f"(family {self.family}, seed {self.seed})"
        judged = self.cases - self.skipped
        if self.failure is not None:
            heading = f"Failed at case {self.cases:,} {run}: {self.failure.kind}."
            if self.keep_going:
                counts = ", ".join(f"{count:,} {kind}" for kind, count in self.faults.items())
                failed = f"{sum(self.faults.values()):,} of {plural(self.cases, 'case')}"
                heading = f"Failed on {failed} {run}: {counts}."
            lines = [heading, self.failure.explain(self.solver)]
        elif judged:
            lines = [
                f"Passed: no fault in {plural(judged, 'case')} {run}.",
                f"{self.solver} was held to {self.promise}. This is a test, not a proof.",
            ]
        else:
            return f"Not passed: {self.solver} skipped every case {run}, so nothing was judged."
        if self.skipped:
            lines.append(f"It skipped {self.skipped:,} of {plural(self.cases, 'case')}.")
        return "\n".join([*lines, *self.notes])

    def to_dict(self) -> dict[str, Any]:
        """The document that ``fairgraph audit --json`` prints."""
        return {
            "status": self.status,
            "solver": self.solver,
            "family": self.family,
            "promise": self.promise,
            "seed": self.seed,
            "cases": self.cases,
            "skipped": self.skipped,
            "faults": self.faults,
            "notes": list(self.notes),
            "counterexample": None if self.failure is None else self.failure.instance.to_dict(),
            "original": None if self.original is None else self.original.to_dict(),
            "failure": None if self.failure is None else self.failure.to_dict(),
        }
