"""What came of putting one case to a solver."""

import reprlib
from dataclasses import dataclass
from numbers import Integral
from typing import Literal, Protocol, TypeAlias

from proofs_checks.auditing.cases import Case

Kind: TypeAlias = Literal[
    "suboptimal",
    "broken-bound",
    "false-infeasible",
    "false-feasible",
    "repeated-item",
    "wrong-length",
    "malformed",
    "crash",
    "hang",
    "unimplemented",
    "false-evidence",
]

_LONGEST_ANSWER = 100


@dataclass(frozen=True)
class Fault:
    """What is wrong. The message completes a sentence that begins with the solver's name."""

    kind: Kind
    message: str


@dataclass(frozen=True)
class Outcome:
    """The solver's answer or, if there is a `fault`, why it gave none; and its last output."""

    ranking: list[int] | None = None
    fault: Fault | None = None
    printed: str = ""


class Runner(Protocol):
    """Puts cases to a solver that lives in another process."""

    def run(self, case: Case, seconds: float) -> Outcome:
        """Ask for one answer, and wait about so long."""

    def close(self) -> None:
        """End any process. A later `run` starts afresh."""


def read_answer(answer: object) -> Outcome:
    """Take None, or whole numbers in a list, tuple, range or array."""
    if answer is None:
        return Outcome()
    entries = answer.tolist() if hasattr(answer, "tolist") else answer
    if not isinstance(entries, list | tuple | range) or not all(
        isinstance(entry, Integral) and not isinstance(entry, bool) and abs(int(entry)) < 2**63
        for entry in entries[:_LONGEST_ANSWER]
    ):
        shown = f"{reprlib.repr(answer)} ({type(answer).__name__})"
        message = f"returns {shown}, which is neither a list of item indices nor None"
        return Outcome(fault=Fault("malformed", message))
    if len(entries) > _LONGEST_ANSWER:
        return Outcome(fault=Fault("wrong-length", f"returns {len(entries):,} items"))
    return Outcome([int(entry) for entry in entries])


def hang(seconds: float, place: str = "") -> Fault:
    """The fault of a solver that ran out of time."""
    return Fault("hang", f"gives no answer within {seconds:g} s{place}")
