"""What every exam does: a scratch folder, and a grade even for work that cannot be run."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from tempfile import TemporaryDirectory

from fairgraph.errors import InputError, InternalError
from proofs_checks.grading.grades import Grade, PartGrade, Status
from proofs_checks.grading.submissions.entries import Submission
from proofs_checks.grading.submissions.languages import DoesNotCompile, MissingCompiler
from proofs_checks.hosting.terms import Confinement, Delegated


@dataclass(frozen=True, kw_only=True)
class Exam(ABC):
    """It travels by pickle to wherever the grading is done.

    Attributes
    ----------
    defined
        The name that a submission must define, or None if it is a program.
    seconds, confinement
        The limit on one answer, and the other limits.
    points
        The worth of each part, if there are parts.
    provided
        The teacher's files, by name.
    """

    defined: str | None
    seconds: float
    confinement: Confinement
    points: Mapping[str, float] = field(default_factory=dict)
    provided: Mapping[str, bytes] = field(default_factory=dict)

    def grade(self, submission: Submission) -> Grade:
        """The files are copied, so that a cluster need not have them, and then thrown away."""
        name = submission.name
        try:
            if not submission.sources:
                raise InputError(self._nothing_to_run(submission))
            with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                submission.write_to(folder, self.provided)
                grade = self._mark(submission, folder)
        except MissingCompiler:
            raise
        except DoesNotCompile as error:
            grade = self._zero(name, "error", f"it {error}", f"It {error}\n\n{error.output}")
        except InputError as error:
            grade = self._zero(name, "error", str(error), str(error))
        except Delegated as call:
            reason = f"it calls {call}, which does the work that was set"
            grade = self._zero(name, "delegated", reason, f"{submission.sources[0]}: {reason}.")
        except OSError as error:
            raise InternalError(f"the work of {name} could not be run: {error}") from None
        return replace(grade, id=submission.id, notes=tuple(submission.notes))

    @abstractmethod
    def _mark(self, submission: Submission, folder: str) -> Grade:
        """Raises `InputError` if the work does not load, and `Delegated` if it borrows a solver."""

    def _nothing_to_run(self, submission: Submission) -> str:
        wanted = "Python file or notebook"
        if self.defined is None:
            wanted = "program in Python, C, C++ or Java"
        return "; ".join([f"there is no {wanted} to grade", *submission.notes])

    def _zero(self, name: str, status: Status, reason: str, feedback: str) -> Grade:
        parts = tuple(PartGrade(part, worth, 0, reason) for part, worth in self.points.items())
        return Grade(name, status, reason, feedback.rstrip(), parts=parts)
