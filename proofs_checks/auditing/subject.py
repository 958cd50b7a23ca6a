"""What the campaign, the runners and the shrinker need to know of a problem."""

from collections.abc import Iterator
from typing import Any, Protocol, TypeVar

from proofs_checks.auditing.replies import Fault, Reply
from proofs_checks.auditing.report import Failure

Case = TypeVar("Case")


class Question(Protocol):
    """A case as a solver meets it. It is hashable, and quick to unpickle in a worker."""

    def arguments(self) -> tuple[Any, ...]:
        """What a function is called with."""

    def read_returned(self, returned: object) -> Reply:
        """The answer in what a function returned."""

    def read_raised(self, error: BaseException) -> Reply | None:
        """The answer in what a function raised, if that is one."""

    def text(self) -> str:
        """What a program is given on standard input."""

    def read_printed(self, output: str) -> Reply:
        """The answer in what a program printed."""


class Subject(Protocol[Case]):
    """A family of cases, each a `Question`, with what a solver promises on them."""

    @property
    def promise(self) -> object:
        """It prints as what the solver is held to."""

    def adopt(self, given: Any) -> Case:
        """A case that a user has made. Raises `InputError` if it is no member of the family."""

    def admits(self, case: Case) -> bool:
        """Whether a member of the family passes the user's limits and test."""

    def case(self, seed: int, number: int) -> Case:
        """One case of a campaign. It depends on no other, so any process can draw it."""

    def fault(self, case: Case, answer: Any, key: Any = None) -> Fault | None:
        """What is wrong with an answer, if anything. A `key` spares working out the right one."""

    def size(self, case: Case) -> tuple[Any, ...]:
        """A key that can fall only finitely often."""

    def effort(self, case: Case) -> int:
        """What it takes to try a case, where a small one takes 1."""

    def variants(self, case: Case) -> Iterator[Case]:
        """Admitted cases that may be smaller and still fail, the boldest steps first."""

    def instance(self, case: Case) -> Any:
        """A case as a report gives it to the user."""

    def failure(self, case: Case, reply: Reply) -> Failure:
        """A faulty reply, with the right answer and the evidence for it."""
