"""One student's files, read and made ready: which of them is run, and which go with it."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from fairgraph.errors import InputError
from fairgraph.files import decode
from proofs_checks.grading.submissions.exports import Student
from proofs_checks.grading.submissions.languages import (
    CPP,
    HEADERS,
    LANGUAGES,
    PYTHON,
    C,
    Language,
    is_code,
    language_of,
)
from proofs_checks.grading.submissions.notebooks import script_of
from proofs_checks.grading.submissions.uploads import Upload, unzipped

# A notebook holds its pictures too. Other files go along only if small, in case the code reads one.
_LARGEST_CODE = 20 * 2**20
_LARGEST_OTHER = 2**18
_MAIN = re.compile(r"\b(?:int|void|signed|int32_t|auto)\s+main\s*\(|^main\s*\(", re.MULTILINE)
_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)
_READS_INPUT = re.compile(r"stdin|input\(|open\(0|__main__")
_ASIDE = re.compile(r"(?:^|[\W_])(?:tests?|starter|template|old|backup|gen)(?:[\W_]|$)", re.I)


@dataclass
class Submission:
    """All that any process needs to run one student's work.

    Attributes
    ----------
    files
        The contents, by path. Code is in UTF-8, and a notebook has become a Python file.
    sources
        The file to run, and then any that are compiled with it. Empty if there is none.
    looks_whole
        Whether that file defines what was set, and is not named like a test or a starter.
    neighbours
        A folder on the teacher's machine from which Python code may import too.
    """

    name: str
    id: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    looks_whole: bool = False
    neighbours: str | None = None

    @property
    def language(self) -> Language:
        """That of the file to run."""
        return language_of(PurePosixPath(self.sources[0])) or PYTHON

    def write_to(self, folder: str, provided: Mapping[str, bytes]) -> None:
        """Write the files out, and the teacher's over them, beside the file to run."""
        home = PurePosixPath(self.sources[0]).parent
        teachers = {str(home / name): contents for name, contents in provided.items()}
        for path, contents in (self.files | teachers).items():
            file = Path(folder, path)
            try:
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(contents)
            except (FileExistsError, IsADirectoryError, NotADirectoryError):
                raise InputError(f"{path}: is the name of both a file and a folder") from None


def submission_of(student: Student, defined: str | None, chosen: str | None = None) -> Submission:
    """Read a student's files, and choose the one to run. Each that is not used gets a note.

    Parameters
    ----------
    defined
        The name that a Python file must define, or None if the work is a program.
    chosen
        The path of the file to run, if that is known.
    """
    submission = Submission(student.name, student.id, notes=list(student.notes))
    given_as, unused = _read_into(submission, student.uploads)
    texts = {
        path: contents.decode(errors="replace")
        for path, contents in submission.files.items()
        if _is_source(PurePosixPath(path))
    }
    languages = LANGUAGES if defined is None else [PYTHON]
    fitness = {
        path: _fitness(path, given_as[path], texts, defined)
        for path in texts
        if language_of(PurePosixPath(path)) in languages and chosen in (None, given_as[path])
    }
    graded = ""
    if fitness:
        entry = max(fitness, key=fitness.__getitem__)
        submission.sources = [entry, *_compiled_with(entry, texts)]
        submission.looks_whole = fitness[entry].does_the_job and fitness[entry].is_meant
        graded = f"graded {given_as[entry]}; "
    used = _reached(submission.sources, texts)
    unused += [given for path, given in given_as.items() if path not in used]
    if unused and chosen is None:
        submission.notes.append(f"{graded}not used: {_listed(sorted(unused))}")
    return submission


def _read_into(submission: Submission, uploads: list[Upload]) -> tuple[dict[str, str], list[str]]:
    """Fill in the files. Return the student's path for each, and the paths of those left out."""
    given_as, left_out = {}, []
    for upload in _with_zips_opened(uploads, submission.notes):
        path = str(upload.path)
        try:
            if _is_source(upload.path):
                path, contents = _as_source(upload)
            elif upload.size <= _LARGEST_OTHER:
                contents = upload.read()
            else:
                left_out.append(path)
                continue
        except InputError as error:
            submission.notes.append(f"{upload.path} {error}")
            continue
        if path in given_as:  # solver.py was made from solver.ipynb, and has come first
            left_out.append(str(upload.path))
        else:
            submission.files[path], given_as[path] = contents, str(upload.path)
    return given_as, left_out


def _is_source(path: PurePosixPath) -> bool:
    return is_code(path) or path.suffix.lower() in HEADERS


def _listed(paths: list[str], most: int = 10) -> str:
    more = f" and {len(paths) - most:,} more" if len(paths) > most else ""
    return ", ".join(paths[:most]) + more


def _with_zips_opened(uploads: list[Upload], notes: list[str]) -> list[Upload]:
    """Only one level is opened, so that zips within zips cannot multiply. Notebooks come last."""
    opened = []
    for upload in uploads:
        try:
            is_zip = upload.path.suffix.lower() == ".zip"
            opened += unzipped(upload, notes.append) if is_zip else [upload]
        except InputError as error:
            notes.append(f"{upload.path} {error}")
    return sorted(opened, key=lambda upload: upload.path.suffix.lower() == ".ipynb")


def _as_source(upload: Upload) -> tuple[str, bytes]:
    """A compiler may refuse a byte order mark or UTF-16, so code is turned into plain UTF-8."""
    if upload.size > _LARGEST_CODE:
        raise InputError(f"is past the limit of {_LARGEST_CODE // 2**20} MB")
    contents, suffix = upload.read(), upload.path.suffix.lower()
    if suffix == ".ipynb":
        return str(upload.path.with_suffix(".py")), script_of(contents).encode(errors="replace")
    text = contents.decode("latin-1")  # an unknown encoding most likely spoils only comments
    with suppress(InputError):
        text = decode(contents)
    return str(upload.path.with_suffix(suffix)), text.encode(errors="replace")


class _Fitness(NamedTuple):
    """The file that the student meant to be run has the greatest. Earlier fields count for more."""

    does_the_job: bool  # it defines the name, or has main
    is_meant: bool  # it is not named like a test or a starter
    comes_close: bool  # it has the name in it, or is a compiled program beside a script
    is_on_top: bool  # no other file uses it
    is_no_notebook: bool
    shallowness: int
    numbers_in_name: list[int]  # "solver (2).py" came after "solver.py"


def _fitness(path: str, given: str, texts: dict[str, str], defined: str | None) -> _Fitness:
    text, place = texts[path], PurePosixPath(path)
    if defined is not None:
        name = re.escape(defined.partition(".")[0])
        definition = rf"^(?:(?:def|class)\s+{name}\b|{name}\s*[=:])"
        does_the_job = bool(re.search(definition, text, re.MULTILINE))
        comes_close = bool(re.search(rf"\b{name}\b", text))
    elif place.suffix == ".py":
        does_the_job, comes_close = bool(_READS_INPUT.search(text)), False
    else:
        does_the_job, comes_close = _has_main(text), True
    return _Fitness(
        does_the_job,
        is_meant=not _ASIDE.search(path),
        comes_close=comes_close,
        is_on_top=not any(_uses(texts[other], path) for other in texts if other != path),
        is_no_notebook=not given.lower().endswith(".ipynb"),
        shallowness=-len(place.parts),
        numbers_in_name=[int(digits) for digits in re.findall(r"\d{1,9}", place.stem)],
    )


def _has_main(text: str) -> bool:
    return bool(_MAIN.search(_COMMENT.sub("", text)))


def _uses(text: str, path: str) -> bool:
    """Whether some code seems to import or include a file."""
    place = PurePosixPath(path)
    if place.suffix != ".py":
        pattern = rf'#\s*include\s*["<][^">\n]*\b{re.escape(place.name)}[">]'
    else:
        module = place.parent.name if place.stem == "__init__" else place.stem
        pattern = rf"^[ \t]*(?:from|import)\b.*\b{re.escape(module)}\b"
    return bool(re.search(pattern, text, re.MULTILINE))


def _compiled_with(entry: str, texts: dict[str, str]) -> list[str]:
    """The other files of its language, but for other programs and for those that are included."""
    language = language_of(PurePosixPath(entry))
    if language == PYTHON:
        return []
    return [
        path
        for path, text in texts.items()
        if path != entry
        and language_of(PurePosixPath(path)) == language
        and not _has_main(text)
        and not _ASIDE.search(path)
        and not (language in (C, CPP) and any(_uses(other, path) for other in texts.values()))
    ]


def _reached(sources: list[str], texts: dict[str, str]) -> set[str]:
    reached, waiting = set(sources), list(sources)
    while waiting:
        text = texts[waiting.pop()]
        found = [path for path in texts if path not in reached and _uses(text, path)]
        reached.update(found)
        waiting += found
    return reached
