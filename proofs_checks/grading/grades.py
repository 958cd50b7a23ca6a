"""How one submission fared, in each part and as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

Status: TypeAlias = Literal["passed", "failed", "incomplete", "error", "delegated", "undecided"]

COLUMNS = "name", "status", "score", "passed", "cases", "reason"


class Attachment(NamedTuple):
    """A counterexample as a file, with a line on what to run on it."""

    file: str
    text: str
    advice: str


@dataclass(frozen=True)
class PartGrade:
    """One part of an assignment. It earns all of its `points`, or none.

    Attributes
    ----------
    reason
        One line: why it was lost, or what it passed.
    evidence
        For the student: the failing case, in the assignment's own format.
    case
        The ending and the text of a file that holds that case.
    """

    name: str
    points: float
    earned: float
    reason: str
    evidence: str = ""
    case: tuple[str, str] | None = None

    @property
    def is_earned(self) -> bool:
        """Whether the part was passed."""
        return self.earned == self.points

    def explain(self) -> str:
        """The reason as a sentence, and then the evidence."""
        sentence = f"{self.reason[:1].upper()}{self.reason[1:].removesuffix('.')}."
        return f"{sentence}\n{self.evidence}".rstrip()

    def to_dict(self) -> dict[str, Any]:
        """A member of ``parts`` in the JSON of ``fairgraph grade``."""
        members = {name: getattr(self, name) for name in ("name", "points", "earned", "reason")}
        return members | {"case": None if self.case is None else self.case[1]}


@dataclass(frozen=True)
class Grade:
    """How one submission fared.

    Attributes
    ----------
    name, id
        The student's, as the course site gave them; or else the stem of the file, and no id.
    status
        ``passed``; ``failed``; ``incomplete`` if it has no fault but declined some cases; ``error``
        if it does not load or compile; ``delegated`` if it calls a ready-made solver; or
        ``undecided``.
    reason, feedback
        One line for the teacher, and a text for the student.
    passed, cases
        How many cases it got right, and how many there are. An assignment's part stops at its
        first failure.
    counterexample, attachment
        A smallest case that it gets wrong, as JSON and as a file.
    parts
        With an `Assignment`: each has a `name`, `points`, `earned` and `reason`.
    notes
        On the student's files: which were late, replaced or not used.

    Examples
    --------
    >>> Grade("ada", "failed", "2 suboptimal", "", passed=1, cases=3).score
    0.3333
    """

    name: str
    status: Status
    reason: str
    feedback: str
    passed: int = 0
    cases: int = 0
    counterexample: dict[str, Any] | None = None
    attachment: Attachment | None = None
    parts: tuple[PartGrade, ...] = ()
    id: str = ""
    notes: tuple[str, ...] = ()

    @property
    def points(self) -> float:
        """What all the parts are worth."""
        return round(sum(part.points for part in self.parts), 9)

    @property
    def earned(self) -> float:
        """The points earned."""
        return round(sum(part.earned for part in self.parts), 9)

    @property
    def score(self) -> float:
        """From 0 to 1: the share of points earned.

        With no assignment, it is the share of cases passed, rounded down to four places.
        """
        if self.parts:
            return self.earned / self.points
        if self.status == "passed":
            return 1.0
        return min(9999, 10_000 * self.passed // max(1, self.cases)) / 10_000

    def to_dict(self) -> dict[str, Any]:
        """A member of ``submissions`` in the JSON of ``fairgraph grade``."""
        names = *COLUMNS, "id", "counterexample", "feedback"
        members = {name: getattr(self, name) for name in names}
        parts = [part.to_dict() for part in self.parts]
        return members | {"parts": parts, "notes": list(self.notes)}

    def letter(self) -> str:
        """The feedback under the score, to be handed back with the attachment."""
        mark = f"score {self.score:g}"
        if self.parts:
            mark = f"{self.earned:g} of {self.points:g} points"
        lines = [f"{self.name}: {mark} ({self.status})", *(f"Note: {note}." for note in self.notes)]
        lines += ["", self.feedback]
        if self.attachment is not None:
            lines.append(self.attachment.advice)
        return "\n".join(lines) + "\n"


def grade_of_parts(name: str, parts: Sequence[PartGrade], **details: Any) -> Grade:
    """Put the parts together. The `details` are further fields of the `Grade`."""
    lost = [part for part in parts if not part.is_earned]
    reason = ""
    if lost:
        reason = f"lost {', '.join(part.name for part in lost)}; {lost[0].reason}"
    feedback = "\n\n".join(
        f"{part.name}: {part.earned:g} of {part.points:g}. {part.explain()}" for part in parts
    )
    status = details.pop("status", "failed" if lost else "passed")
    return Grade(name, status, reason, feedback, parts=tuple(parts), **details)
