"""What an audit found, for people and as JSON."""

from dataclasses import dataclass
from typing import Any, Literal

from fairgraph.model import Bound, Instance
from fairgraph.model.numbers import readable
from proofs_checks.auditing.cases import Case
from proofs_checks.auditing.faults import Promise, find_fault
from proofs_checks.auditing.outcomes import Kind, Outcome
from proofs_checks.oracle import best_ranking, certify

_PRINTED_LINES = 5


@dataclass(frozen=True)
class Failure:
    """An instance that a solver gets wrong, with the right answer as Z3 proved it.

    Attributes
    ----------
    kind, message
        The fault, as a keyword and in words.
    answer, printed
        The list that the solver returned, if any, and the last of what it printed meanwhile.
    optimum, conflict
        A best ranking or, if there is no ranking, a minimal set of bounds that cannot all hold.
    shrunk
        Whether shrinking ran to its end.
    repeats
        Whether a fresh process failed on this instance too.
    """

    instance: Instance
    kind: Kind
    message: str
    answer: list[int] | None
    printed: str
    optimum: list[int] | None
    conflict: list[Bound] | None
    shrunk: bool
    repeats: bool

    def to_dict(self) -> dict[str, Any]:
        """Everything but the instance."""
        return {
            "kind": self.kind,
            "message": self.message,
            "answer": self.answer,
            "printed": self.printed,
            "optimum": self.optimum,
            "conflict": None if self.conflict is None else [b.to_dict() for b in self.conflict],
            "shrunk": self.shrunk,
            "repeats": self.repeats,
        }

    def explain(self, solver: str) -> str:
        """A few lines: the fault, the instance and the right answer."""
        lines = [f"{solver} {self.message}.", *_describe(self.instance)]
        if self.optimum is not None:
            value = readable(self.instance.value(self.optimum))
            lines.append(f"Z3 proves that {self.optimum} is optimal, worth {value}.")
        else:
            cause = "; ".join(map(str, self.conflict or ())) or "there are too few items"
            lines.append(f"Z3 proves that there is no ranking: {cause}.")
        if printed := self.printed.strip().splitlines()[-_PRINTED_LINES:]:
            lines += ["Its last output:", *(f"  {line[:200]}" for line in printed)]
        if not self.repeats:
            lines.append(
                "A fresh process got this instance right: the fault depends on earlier calls, "
                "on timing or on chance."
            )
        elif not self.shrunk:
            lines.append("Shrinking stopped early, so a smaller instance may fail too.")
        return "\n".join(lines)


def confirmed(
    case: Case, outcome: Outcome, promise: Promise, *, shrunk: bool, repeats: bool
) -> Failure:
    """Judge a faulty outcome again, this time by Z3's answer."""
    instance = case.instance()
    optimum = best_ranking(instance)
    fault = find_fault(instance, outcome, optimum, promise)
    if fault is None:
        raise RuntimeError(f"a bug in the audit: Z3 finds no fault on {case.to_dict()}")
    conflict = certify(instance).conflict if optimum is None else None
    answer, printed = outcome.ranking, outcome.printed
    return Failure(
        instance, fault.kind, fault.message, answer, printed, optimum, conflict, shrunk, repeats
    )


def _describe(instance: Instance) -> list[str]:
    facts = {"positions": instance.positions, **instance.weights.to_dict()}
    lines = [f"  {name:<10} {value}" for name, value in facts.items()]
    for group in instance.properties:
        bounds = "".join(f"; {b}" for b in instance.bounds() if b.property == group.name)
        lines.append(f"  group {group.name:<4} items {group.items.tolist()}{bounds}")
    return lines


@dataclass(frozen=True)
class AuditReport:
    """The result of `audit`. It is true if no fault was found, and prints as an explanation.

    `cases` counts those tried, up to and including the first that failed.
    """

    solver: str
    family: str
    promise: str
    seed: int
    cases: int
    failure: Failure | None

    @property
    def status(self) -> Literal["passed", "failed"]:
        """The verdict, as ``--json`` gives it."""
        return "passed" if self else "failed"

    @property
    def counterexample(self) -> Instance | None:
        """The shrunk instance that the solver gets wrong, if there is one."""
        return None if self.failure is None else self.failure.instance

    def __bool__(self) -> bool:
        return self.failure is None

    def __str__(self) -> str:
        run = f"family {self.family}, seed {self.seed}"
        if self.failure is None:
            return (
                f"Passed: no fault in {self.cases:,} case{'s' * (self.cases != 1)} ({run}).\n"
                f"{self.solver} was held to {self.promise}. This is a test, not a proof."
            )
        heading = f"Failed at case {self.cases:,} ({run}): {self.failure.kind}."
        return f"{heading}\n{self.failure.explain(self.solver)}"

    def to_dict(self) -> dict[str, Any]:
        """The document that ``fairgraph audit --json`` prints."""
        return {
            "status": self.status,
            "solver": self.solver,
            "family": self.family,
            "promise": self.promise,
            "seed": self.seed,
            "cases": self.cases,
            "counterexample": None if self.failure is None else self.failure.instance.to_dict(),
            "failure": None if self.failure is None else self.failure.to_dict(),
        }
