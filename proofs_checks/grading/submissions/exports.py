"""Sorting uploads by student, by the names that Canvas, Moodle and Gradescope give to files."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from fairgraph.errors import InputError
from fairgraph.files import decode, naming
from proofs_checks.grading.submissions.languages import is_code
from proofs_checks.grading.submissions.uploads import Upload

# lastfirst_LATE_12345_67890_solver-1.py. What was typed into the page has no second number.
_CANVAS = re.compile(
    r"(?P<name>[^/]+?)_(?P<late>(?i:late)_)?(?P<id>\d+)_"
    r"(?:(?P<upload>\d+)_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
# First Last_123_assignsubmission_file_/solver.py, or the same with no folder.
_MOODLE = re.compile(
    r"(?P<name>[^/]+)_(?P<id>\d+)_assignsubmission_(?:file|onlinetext)(?:_?/|_)(?P<file>.+)"
)
_GRADESCOPE = re.compile(r"(?P<name>submission_(?P<id>\d+))/(?P<file>.+)")
_SITES = {"Moodle": _MOODLE, "Gradescope": _GRADESCOPE, "Canvas": _CANVAS}
_METADATA = PurePosixPath("submission_metadata.yml")
# How Canvas marks a file that was handed in again.
_AGAIN = re.compile(r"(?P<stem>.+?)(?:-(?P<number>\d+))?")


@dataclass
class Student:
    """One row of the table of grades, with the files under the names that the student gave them.

    Attributes
    ----------
    notes
        What the teacher and the student should know of those files.
    is_loose
        Whether the files lay directly in a plain folder, among those of the others.
    """

    name: str
    id: str = ""
    uploads: list[Upload] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_loose: bool = False


class _Version(NamedTuple):
    """One of the copies of a file. The latest has the greatest `age`."""

    age: tuple[int, int]
    given_name: str
    upload: Upload


def students_of(
    uploads: list[Upload], note: Callable[[str], None], *, is_plain: bool, is_zip: bool
) -> list[Student]:
    """The students, by name. Each upload goes to one of them, or gets a note.

    If the layout `is_plain`, no name is taken for a course site's.
    """
    uploads = _unwrapped(uploads, is_zip)
    by_site: dict[str, list[tuple[re.Match[str], Upload]]] = {site: [] for site in _SITES}
    others = []
    for upload in uploads:
        if not is_plain and (found := _site_of(upload)):
            by_site[found[0]].append((found[1], upload))
        else:
            others.append(upload)
    submitters: dict[str, Any] = {}
    if not is_plain:
        for upload in others:
            if upload.path == _METADATA:
                submitters = _read_metadata(upload)
        others = [upload for upload in others if upload.path != _METADATA]
    if by_site["Canvas"]:  # an ordinary name can look like one of Canvas's
        note("the files are read as an export from Canvas; if they are none, give --layout plain")
    students = [
        *_from_canvas(by_site["Canvas"]),
        *_by_id(by_site["Moodle"]),
        *_from_gradescope(_by_id(by_site["Gradescope"]), submitters, note),
        *_from_plain(others, note),
    ]
    for student in students:
        student.name = unicodedata.normalize("NFC", student.name)  # macOS splits off the accents
    return sorted(students, key=lambda each: (each.name.casefold(), each.name, each.id))


def _site_of(upload: Upload) -> tuple[str, re.Match[str]] | None:
    for site, pattern in _SITES.items():
        if match := pattern.fullmatch(str(upload.path)):
            return site, match
    return None


def _unwrapped(uploads: list[Upload], is_zip: bool) -> list[Upload]:
    """Drop the folders around everything, unless that could be the folder of a lone student."""
    inner = uploads
    while not any(map(_site_of, inner)):
        tops = {upload.path.parts[0] for upload in inner}
        if len(tops) != 1 or any(len(upload.path.parts) == 1 for upload in inner):
            return inner if is_zip else uploads
        inner = [_below_top(upload) for upload in inner]
    return inner


def _below_top(upload: Upload) -> Upload:
    return upload._replace(path=PurePosixPath(*upload.path.parts[1:]))


def _by_id(found: Iterable[tuple[re.Match[str], Upload]]) -> list[Student]:
    students: dict[str, Student] = {}
    for match, upload in found:
        student = students.setdefault(match["id"], Student(match["name"], match["id"]))
        student.uploads.append(upload._replace(path=_own_path(match)))
    return list(students.values())


def _own_path(match: re.Match[str]) -> PurePosixPath:
    """What follows the site's prefix. Cutting that off must not make a path that leads up."""
    parts = [part for part in match["file"].split("/") if part.strip(". ")]
    return PurePosixPath(*parts or ["unnamed"])


def _from_canvas(found: Iterable[tuple[re.Match[str], Upload]]) -> list[Student]:
    """Of the copies of a file the last is kept, and gets back the name that other files import."""
    students: dict[str, Student] = {}
    copies: dict[tuple[str, PurePosixPath], list[_Version]] = {}
    for match, upload in found:
        student = students.setdefault(match["id"], Student(match["name"], match["id"]))
        if match["late"] and "late" not in student.notes:
            student.notes.append("late")
        given = _own_path(match)
        again = _AGAIN.fullmatch(given.stem)
        assert again is not None
        age = int(again["number"] or 0), int(match["upload"] or 0)
        path = given.with_name(again["stem"] + given.suffix)
        copies.setdefault((student.id, path), []).append(_Version(age, given.name, upload))
    for (student_id, path), versions in copies.items():
        *earlier, last = sorted(versions, key=lambda version: version.age)
        student = students[student_id]
        student.uploads.append(last.upload._replace(path=path))
        student.notes += [f"{old.given_name} is replaced by {last.given_name}" for old in earlier]
    return list(students.values())


def _read_metadata(upload: Upload) -> dict[str, list[tuple[str, str]]]:
    """For each of Gradescope's folders, the names and ids of those who handed it in."""
    import yaml

    # This loader makes only lists, dicts and texts, so an id keeps its leading zeros.
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    with naming(_METADATA):
        text = decode(upload.read())
        try:
            document = yaml.load(text, loader) or {}
            return {
                folder: list(map(_name_and_id, _plain_keys(entry).get("submitters") or ()))
                for folder, entry in document.items()
            }
        except (yaml.YAMLError, AttributeError, TypeError):
            raise InputError("is not as Gradescope writes it; download the export again") from None


def _plain_keys(entry: dict[str, Any]) -> dict[str, Any]:
    """Ruby writes the key ``name`` as ``:name``."""
    return {key.lstrip(":"): value for key, value in entry.items()}


def _name_and_id(submitter: dict[str, Any]) -> tuple[str, str]:
    fields = {key: str(value) for key, value in _plain_keys(submitter).items()}
    known = {key: value for key, value in fields.items() if value not in ("", "~", "null")}
    email = known.get("email", "")
    return known.get("name", email), known.get("sid", email)


def _from_gradescope(
    folders: list[Student],
    submitters: dict[str, list[tuple[str, str]]],
    note: Callable[[str], None],
) -> list[Student]:
    """Each member of a group gets a row. A later submission has a higher number."""
    present = {folder.name for folder in folders}
    empty = [Student(name) for name in submitters if name not in present]
    latest: dict[tuple[str, str], tuple[str, Student]] = {}
    for folder in [*empty, *sorted(folders, key=lambda folder: int(folder.id))]:
        if not submitters.get(folder.name):
            note(f"no {_METADATA} says who handed in {folder.name}")
        for name, student_id in submitters.get(folder.name) or [(folder.name, folder.id)]:
            student = Student(name or folder.name, student_id, folder.uploads)
            if (student.name, student_id) in latest:
                earlier, before = latest[student.name, student_id]
                student.notes = [*before.notes, f"{earlier} is replaced by {folder.name}"]
            latest[student.name, student_id] = folder.name, student
    return [student for _, student in latest.values()]


def _from_plain(uploads: list[Upload], note: Callable[[str], None]) -> list[Student]:
    """A student is a folder, or the files with one stem. What holds no code is nobody's."""
    students: dict[str, Student] = {}
    given: dict[str, list[str]] = {}
    for upload in uploads:
        is_loose = len(upload.path.parts) == 1
        name = upload.path.stem if is_loose else upload.path.parts[0]
        student = students.setdefault(name, Student(name, is_loose=is_loose))
        student.uploads.append(upload if is_loose else _below_top(upload))
        given.setdefault(name, []).append(upload.path.parts[0])
    kept = []
    for student in students.values():
        paths = [upload.path for upload in student.uploads]
        if any(is_code(path) or path.suffix.lower() == ".zip" for path in paths):
            kept.append(student)
        else:
            for top in dict.fromkeys(given[student.name]):
                note(f"{top} is left out: it has no code in a language that can be graded")
    return kept
