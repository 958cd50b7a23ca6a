"""The one place where files are opened: decoding on the way in, atomic writes on the way out."""

import json
import logging
import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeAlias

from fairgraph.decoding import decode, is_windows_1252, likely_encoding
from fairgraph.errors import InputError
from fairgraph.limits import MAX_EXPONENT, require_few_digits

__all__ = [
    "FilePath",
    "decode",
    "naming",
    "read_bytes",
    "read_json",
    "read_text",
    "require_writable",
    "write_file",
    "write_json",
]

FilePath: TypeAlias = str | os.PathLike[str]

_read_ahead: dict[str, bytes] = {}


@contextmanager
def naming(place: FilePath) -> Iterator[None]:
    """Put the name of a file or field in front of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{'standard input' if place == '-' else place}: {error}") from None


@contextmanager
def reading_ahead(path: FilePath) -> Iterator[bytes]:
    """A file's bytes, to see what it is. Inside, it can be read again, even if it is a pipe."""
    name = os.fspath(path)
    _read_ahead[name] = read_bytes(path)
    try:
        yield _read_ahead[name]
    finally:
        _read_ahead.pop(name, None)


def read_bytes(path: FilePath) -> bytes:
    """Read a file, or standard input for ``-``."""
    if os.fspath(path) in _read_ahead:
        return _read_ahead[os.fspath(path)]
    try:
        return sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from None


def read_text(path: FilePath, *, holds_names: bool = False) -> str:
    """Read a text file in any ordinary encoding, with every line end turned into ``\\n``.

    Where the file `holds_names`, and not just numbers and comments, a doubtful one is refused.
    """
    data = read_bytes(path)
    with naming(path):
        if holds_names:
            is_windows_1252(data)
        return _with_plain_line_ends(decode(data))


def read_json(path: FilePath) -> Any:
    """Read a JSON file. Numbers with a point or an exponent come back as `Decimal`, as written."""
    data = read_bytes(path)
    with naming(path):
        is_guessed = is_windows_1252(data)
        text = _with_plain_line_ends(decode(data))
        if not text.strip():
            raise InputError("is empty")
        try:
            document = json.loads(text, parse_float=_decimal, object_pairs_hook=_without_repeats)
        except json.JSONDecodeError as error:
            if problem := re.search(r"(?im)^[ \t]*p[ \t]+(min|max|asn)\b", text):
                command = "maxflow" if problem[1].lower() == "max" else "mincost"
                raise InputError(
                    f"is a DIMACS network, which 'fairgraph {command}' takes"
                ) from None
            # In Shift JIS, GBK and Big5 the second byte of a letter can be a backslash.
            doubt = f"; it is not UTF-8 either ({likely_encoding(data)})" if is_guessed else ""
            place = f"line {error.lineno}, column {error.colno}"
            raise InputError(f"{place}: not valid JSON: {error.msg}{doubt}") from None
        except RecursionError:
            raise InputError("the JSON is nested too deeply") from None
        except InputError:
            raise
        except ArithmeticError:
            raise InputError(f"has an exponent past the limit of ±{MAX_EXPONENT}") from None
        except ValueError:
            most = sys.get_int_max_str_digits()
            raise InputError(f"an integer past {most:,} digits must be in quotes") from None
    if is_guessed:
        logging.getLogger(__name__).warning(
            "note: %s is read as Windows-1252; if its names look wrong, save it as UTF-8", path
        )
    return document


def _with_plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decimal(text: str) -> Decimal:
    require_few_digits(len(text))
    return Decimal(text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {key!r} appears twice in one object")
        members[key] = value
    return members


def require_writable(path: FilePath, inputs: Iterable[FilePath] = ()) -> None:
    """Refuse, before any long work, an output with no folder or one that would replace an input."""
    target = Path(path)
    if path == "-":
        raise InputError("this output needs the name of a file, not -")
    if os.path.isdir(target):
        raise InputError(f"{path}: cannot be written: it is a folder")
    if not os.path.isdir(target.parent):
        raise InputError(f"{path}: cannot be written: there is no folder {target.parent}")
    if os.path.isfile(target) and any(_reads_from(source, target) for source in inputs):
        raise InputError(f"{path}: is an input too, and writing there would lose it")
    if os.path.isfile(target):
        try:
            target.open("r+b").close()  # Windows refuses this while another program has the file
        except PermissionError as error:
            raise _unwritable(path, error) from None


def _unwritable(path: FilePath, error: OSError) -> InputError:
    cause = error.strerror or str(error)
    if isinstance(error, PermissionError) and os.path.isfile(path):
        cause += (
            "; if it is open in a program such as Excel, close it or choose another name. "
            "It is unchanged"
        )
    return InputError(f"{path}: cannot be written: {cause}")


def _reads_from(source: FilePath, target: Path) -> bool:
    try:
        status = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
    except (OSError, ValueError):
        return False
    return os.path.samestat(status, target.stat())


def write_file(path: FilePath, content: str | bytes | Iterable[bytes]) -> None:
    """Write a file whole or not at all: a failure leaves any earlier file as it was.

    The content may come in parts, so that a long file is never all in memory.
    """
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    parts = [data] if isinstance(data, bytes) else data
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(b"".join(parts))  # a device or a pipe cannot be replaced
            return
        target = Path(path).resolve()
        draft = target.with_name(f".fairgraph-{os.urandom(6).hex()}.part")
        try:
            with draft.open("wb") as stream:
                stream.writelines(parts)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def write_json(path: FilePath, document: object) -> None:
    """Write one JSON document atomically."""
    write_file(path, json.dumps(document, ensure_ascii=False, allow_nan=False) + "\n")
