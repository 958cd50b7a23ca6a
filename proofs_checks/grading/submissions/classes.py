"""The two ways in: a whole class's folder or zip, and one student's own file."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from fairgraph.errors import InputError
from fairgraph.files import FilePath, read_bytes
from fairgraph.model.numbers import require_choice
from proofs_checks.grading.submissions.entries import Submission, submission_of
from proofs_checks.grading.submissions.exports import Student, students_of
from proofs_checks.grading.submissions.languages import HEADERS, language_of
from proofs_checks.grading.submissions.uploads import Upload, open_uploads, upload_of

LAYOUTS = "auto", "plain", "single", "upload"


class NoSubmission(InputError):
    """A folder or a zip has nobody's work in it."""


def read_class(
    place: FilePath,
    defined: str | None,
    layout: str,
    note: Callable[[str], None],
    teachers: Iterable[Path] = (),
    *,
    shares_folder: bool = False,
) -> list[Submission]:
    """One submission for each student, by name.

    Parameters
    ----------
    defined
        The name that a Python file must define, or None if the work is a program.
    layout
        ``auto``; ``plain``, to take no name for a course site's; ``single``, for one student's
        files; or ``upload``, which is ``single`` unless they look like those of a class.
    note
        Is told of each file that belongs to nobody.
    teachers
        Files that are no submission, though they may lie in the folder.
    shares_folder
        Whether a file that lies directly in the folder may import the others there. Beside such
        files, a subfolder is then taken for a package and not for a student.

    Raises
    ------
    InputError
        If there is no submission, or the folder or zip cannot be read.
    """
    require_choice("layout", layout, LAYOUTS)
    is_zip, ours = os.path.isfile(place), {file.resolve() for file in teachers}
    with open_uploads(place, note) as found:
        uploads = []
        for upload in found:
            if not is_zip and Path(os.path.realpath(Path(place, upload.path))) in ours:
                note(f"{upload.path} is left out: it is the teacher's")
            else:
                uploads.append(upload)
        submissions, notes = [], list[str]()
        if layout != "single":
            students = students_of(uploads, notes.append, is_plain=layout == "plain", is_zip=is_zip)
            if shares_folder:
                students = _less_packages(students, notes.append)
            submissions = [submission_of(student, defined) for student in students]
            for student, submission in zip(students, submissions, strict=True):
                if student.is_loose and not is_zip and (shares_folder or layout == "upload"):
                    submission.neighbours = os.path.abspath(place)
        if layout == "single" or (layout == "upload" and not _look_like_a_class(submissions)):
            return [_single(uploads, defined)]
    for text in notes:
        note(text)
    if not submissions:
        wanted = "program" if defined is None else ".py file or notebook"
        raise NoSubmission(f"{place}: holds no {wanted} to grade")
    return submissions


def _less_packages(students: list[Student], note: Callable[[str], None]) -> list[Student]:
    if not any(student.is_loose for student in students):
        return students
    kept = []
    for student in students:
        if student.is_loose or student.id:
            kept.append(student)
        else:
            note(f"{student.name} is left out: it is a folder among single files")
    return kept


def _look_like_a_class(submissions: list[Submission]) -> bool:
    whole = [submission for submission in submissions if submission.looks_whole]
    return len(whole) > 1 or any(submission.id for submission in submissions)


def _single(uploads: list[Upload], defined: str | None) -> Submission:
    """It is named for the file to run, or for the folder that holds that."""
    submission = submission_of(Student("submission", uploads=uploads), defined)
    if submission.sources:
        submission.name = Path(Path(submission.sources[0]).parts[0]).stem
    return submission


def lone_submission(path: Path, defined: str | None) -> Submission:
    """A file, with those beside it that it may need; or a folder or zip of one student's files.

    Raises
    ------
    InputError
        If there is nothing in it to run.
    """
    if path.is_dir() or path.suffix.lower() == ".zip":
        (submission,) = read_class(path, defined, "single", lambda text: None)
    else:
        read_bytes(path)  # it says why a file cannot be read
        language = language_of(path)
        beside = [
            file
            for file in sorted(path.parent.iterdir())
            if file.suffix.lower() in HEADERS
            or (language_of(file) == language and file.suffix.lower() != ".ipynb")
        ]
        # Of solver.ipynb and solver.py, the one that was named is run.
        files = [
            path,
            *(file for file in beside if file.stem != path.stem or file.suffix in HEADERS),
        ]
        student = Student(path.stem, uploads=[upload_of(file, file.name) for file in files])
        submission = submission_of(student, defined, chosen=path.name)
        submission.neighbours = str(path.parent.resolve())
    if not submission.sources:
        wanted = (
            "program in Python, C, C++ or Java" if defined is None else "Python file or notebook"
        )
        raise InputError("; ".join([f"{path}: expected a {wanted}", *submission.notes]))
    return submission
