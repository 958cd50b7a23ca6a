"""What came of putting one case to a solver."""

import reprlib
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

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
    "not-conserved",
    "not-maximum",
    "wrong-cost",
    "not-minimum",
    "wrong-value",
]


class Skip(Exception):
    """Raised by an audited solver to decline a case, which then neither passes nor fails.

    Examples
    --------
    >>> def solve(instance):
    ...     if instance.delta > 1:
    ...         raise Skip("the groups overlap")
    """


@dataclass(frozen=True)
class Fault:
    """What is wrong. The message completes a sentence that begins with the solver's name.

    For a crash, `exception` tells one from another: the type that was raised, or the exit status.
    """

    kind: Kind
    message: str
    exception: str = ""


@dataclass(frozen=True)
class Reply:
    """What a solver made of a case.

    Attributes
    ----------
    answer
        None says infeasible, unless there is a `fault` or the case was `skipped`.
    printed
        The last of its output.
    note
        A sentence for the report, on what this form of answer leaves unjudged.
    seconds
        The solver's own time.
    output
        All that a program wrote to standard output.
    """

    answer: Any = None
    fault: Fault | None = None
    printed: str = ""
    skipped: bool = False
    note: str = ""
    seconds: float = 0.0
    output: str = field(default="", repr=False)

    @property
    def hangs(self) -> bool:
        """Whether the solver ran out of time."""
        return self.fault is not None and self.fault.kind == "hang"


def failed(kind: Kind, message: str, exception: str = "") -> Reply:
    """The reply of a solver that gave no usable answer."""
    return Reply(fault=Fault(kind, message, exception))


def hang(seconds: float, place: str = "") -> Reply:
    """The reply of a solver that ran out of time."""
    return failed("hang", f"gives no answer within {seconds:g} s{place}")


def misreturn(returned: object, complaint: str) -> Reply:
    """The reply of a function that returned the wrong kind of thing."""
    try:
        shown = reprlib.repr(returned)
    except ValueError:  # an integer of thousands of digits
        shown = "something too long to show"
    return failed("malformed", f"returns {shown} ({type(returned).__name__}), which is {complaint}")


def misprint(output: str, rule: str) -> Reply:
    """The reply of a program whose output breaks a rule."""
    text = output.strip()
    if len(text) > 60:
        text = f"{text[:60]}..."
    shown = repr(text) if text else "nothing"
    return failed("malformed", f"prints {shown}, where {rule}")
