"""The files of a folder or a zip, each under a path that cannot leave it."""

import io
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming

# What a class's zip may unpack to, and a zip that one student hands in.
CLASS_MEGABYTES = 500
STUDENT_MEGABYTES = 50
MOST_FILES = 50_000
# What operating systems, editors and Python leave behind. Any hidden name is junk too.
_JUNK = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini", "node_modules", "site-packages"}
_DRIVE = re.compile(r"[A-Za-z]:")
_NOT_ON_WINDOWS = re.compile(r'[<>:"|?*\x00-\x1f]')
_UTF_8_FLAG = 0x800


class Upload(NamedTuple):
    """A file that is not read until it is needed. `read` raises `InputError` if it cannot be."""

    path: PurePosixPath
    size: int
    read: Callable[[], bytes]


@contextmanager
def open_uploads(place: FilePath, note: Callable[[str], None]) -> Iterator[list[Upload]]:
    """The files of a folder or a zip, less junk. Any other that is left out gets a note.

    Raises
    ------
    InputError
        If it cannot be read, or is a zip that is too large.
    """
    if not os.path.isfile(place):
        yield list(_in_folder(Path(place), note))
        return
    with naming(place):
        archive = _open_zip(place)
    with archive:
        with naming(place):
            uploads = _in_zip(archive, CLASS_MEGABYTES, note)
        yield uploads


def unzipped(upload: Upload, note: Callable[[str], None]) -> list[Upload]:
    """The files of a student's own zip, in a folder of its name. Raises `InputError`."""
    if upload.size > STUDENT_MEGABYTES * 2**20:
        raise InputError(f"is past the limit of {STUDENT_MEGABYTES} MB")
    inner = _in_zip(_open_zip(io.BytesIO(upload.read())), STUDENT_MEGABYTES, note)
    return [each._replace(path=upload.path.with_suffix("") / each.path) for each in inner]


def upload_of(file: Path, path: str) -> Upload:
    """A file on disk. A link to nowhere, or a pipe, fails only when it is read."""
    size = file.stat().st_size if os.path.isfile(file) else 0
    return Upload(PurePosixPath(path), size, partial(_read_file, file))


def _is_junk(name: str) -> bool:
    return name.startswith(".") or name.lower() in _JUNK


def _in_folder(folder: Path, note: Callable[[str], None]) -> Iterator[Upload]:
    def complain(error: OSError) -> None:
        if Path(error.filename) == folder:
            raise InputError(f"{folder}: cannot be read as a folder: {error.strerror}")
        note(f"{error.filename} is left out: {error.strerror}")

    seen = set()  # a link may lead back to a folder above it
    for parent, folders, files in os.walk(folder, onerror=complain, followlinks=True):
        is_new = os.path.realpath(parent) not in seen
        seen.add(os.path.realpath(parent))
        if not is_new or "pyvenv.cfg" in files:
            folders.clear()
            continue
        folders[:] = sorted(name for name in folders if not _is_junk(name))
        for name in sorted(files):
            if not _is_junk(name):
                file = Path(parent, name)
                yield upload_of(file, file.relative_to(folder).as_posix())


def _read_file(file: Path) -> bytes:
    try:
        if not file.is_file():
            raise InputError("is not a file")
        return file.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def _open_zip(file: FilePath | io.BytesIO) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError("is neither a folder nor a whole zip file") from None


def _in_zip(archive: zipfile.ZipFile, megabytes: int, note: Callable[[str], None]) -> list[Upload]:
    # The sizes are the zip's own claim. No more than the claim is ever unpacked.
    members = archive.infolist()
    claimed = sum(member.file_size for member in members)
    if claimed > megabytes * 2**20:
        raise InputError(f"unpacks to {claimed / 2**20:,.0f} MB, past the limit of {megabytes} MB")
    if len(members) > MOST_FILES:
        raise InputError(f"holds {len(members):,} files, past the limit of {MOST_FILES:,}")
    uploads = []
    for member in members:
        name = _name_of(member).replace("\\", "/")
        parts = PurePosixPath(name).parts
        if name.startswith("/") or _DRIVE.match(name) or ".." in parts:
            note(f"{name} is left out: its path leaves the zip's folder")
        elif parts and not name.endswith("/") and not any(map(_is_junk, parts)):
            path = PurePosixPath(*(_NOT_ON_WINDOWS.sub("_", part) for part in parts))
            uploads.append(Upload(path, member.file_size, partial(_unpack, archive, member)))
    return uploads


def _name_of(member: zipfile.ZipInfo) -> str:
    """Many programs write a name in UTF-8 and do not say so."""
    if not member.flag_bits & _UTF_8_FLAG:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode("utf-8")
    return member.filename


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)  # the last byte asked for checks the sum
    except Exception:  # each method of compression has errors of its own
        raise InputError("cannot be unpacked: it is damaged, or needs a password") from None
