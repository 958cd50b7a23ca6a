"""What a host and the code in it agree on: the limits, and the ways in which a question can end."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

# How much is kept of what the code prints.
PRINTED_BYTES = 2000


@dataclass(frozen=True)
class Confinement:
    """The limits that hold for every question. The time for an answer comes with each.

    Attributes
    ----------
    megabytes
        The most memory, if there is a limit.
    loading_seconds
        The time for running the user's file, with its imports.
    forbidden
        The beginnings of the full names of the Python functions that the code may not call.
    file_bytes
        The largest file that it may write, on systems that have such a limit.
    """

    megabytes: int | None = None
    loading_seconds: float = 30
    forbidden: tuple[str, ...] = ()
    file_bytes: int | None = None


UNCONFINED = Confinement()


class Mishap(NamedTuple):
    """Why there is no value. The words complete a sentence that begins with the code's name."""

    kind: Literal["late", "memory", "died"]
    words: str
    status: int | None = None


def late(seconds: float, place: str = "") -> Mishap:
    """The mishap of code that ran out of time, perhaps at a known place."""
    return Mishap("late", f"gives no answer within {seconds:g} s{place}")


@dataclass(frozen=True)
class Response:
    """What came of one question.

    Attributes
    ----------
    value
        What the errand returned, or what the program wrote to standard output.
    printed
        The last of its other output.
    seconds
        The code's own time: what it used of the processor, and what it spent idle.
    """

    value: Any = None
    mishap: Mishap | None = None
    printed: str = ""
    seconds: float = 0.0


class Late(BaseException):
    """The user's code ran out of time. Its one argument is the `Mishap`.

    Like `Delegated`, this is no `Exception`, so that a watch for the user's errors lets it pass.
    """


class Delegated(BaseException):
    """The user's code called a forbidden function. Its one argument is that function's name."""
