"""Code that a user wrote: loading it from ``FILE.py:NAME``, and calling it under a watch.

The watch is kept in this process. Code that may exit, crash or never leave a library's loop belongs
in another process, which `proofs_checks.hosting` gives it.
"""

import pkgutil
import sys
import sysconfig
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

from fairgraph.alarms import Alarm
from fairgraph.errors import InputError, did_you_mean
from fairgraph.files import decode, naming, read_bytes
from fairgraph.limits import Deadline, LimitReached

__all__ = [
    "Misbehaved",
    "Unwritten",
    "describe_error",
    "guarded",
    "load_object",
    "place_of",
    "split_reference",
]

# What cloudpickle calls the file of any function that it sent whole.
_PICKLED_CODE = "<dynamic-code>"
_OUR_PACKAGES = ("fairgraph", "proofs_checks", "reductions")
_LIBRARY_FOLDERS = (
    *(Path(__file__).parent.with_name(package) for package in _OUR_PACKAGES),
    *(Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")),
)


class Misbehaved(Exception):
    """A user's function raised, or returned the wrong kind of thing. The message is one line."""


class Unwritten(Misbehaved):
    """A user's function raised NotImplementedError, as those of a starter file do."""

    role = ""


def split_reference(reference: str) -> tuple[Path, str]:
    """The file and the name in ``FILE.py:NAME``. The file is not run.

    >>> path, name = split_reference("answers/ada.py:Solver.rank")
    >>> path.name, name
    ('ada.py', 'Solver.rank')
    """
    file, _, name = reference.rpartition(":")
    if not file or not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"expected FILE.py:NAME, not {reference!r}")
    return Path(file), name


def load_object(reference: str, loaded: dict[Path, ModuleType] | None = None) -> Any:
    """Run a Python file and return one of its objects. What it prints goes to standard error.

    The file can import its neighbours, and its ``if __name__ == "__main__"`` part is not run.

    Parameters
    ----------
    reference
        ``FILE.py:NAME``, where the name may have dots. An installed module may stand for the file,
        as in ``networkx:maximum_flow``.
    loaded
        The files that were run already, to which this one is added. Objects that come from one
        run share its classes.

    Raises
    ------
    InputError
        If the file cannot be read or run, or lacks the name.
    """
    path, name = split_reference(reference)
    loaded = {} if loaded is None else loaded
    found: Any = _installed(path) or loaded.get(path.resolve())
    if found is None:
        found = loaded[path.resolve()] = _run_file(path)
    for part in name.split("."):
        if not hasattr(found, part):
            raise InputError(f"{path}: defines no {name!r}{did_you_mean(part, dir(found))}")
        found = getattr(found, part)
    return found


def _installed(path: Path) -> object:
    """The installed module that a path spells, unless it is a file or is written like one."""
    name = str(path)
    if name.endswith(".py") or path.is_file() or not all(map(str.isidentifier, name.split("."))):
        return None
    try:
        with redirect_stdout(sys.stderr):
            return pkgutil.resolve_name(name)
    except Exception as error:
        cause = describe_error(error, "")
        raise InputError(f"{name}: is no file, and cannot be imported: {cause}") from None


def _run_file(path: Path) -> ModuleType:
    data, location = read_bytes(path), path.resolve()
    with naming(path):
        source = decode(data)
    # The prefix keeps a file called random.py from replacing the module of that name.
    module = ModuleType(f"_loaded_{path.stem.replace('.', '_')}")
    module.__file__ = str(location)
    sys.modules[module.__name__] = module
    if str(location.parent) not in sys.path:
        sys.path.append(str(location.parent))
    imported_before = set(sys.modules)
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(source, location, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[module.__name__]
        raise InputError(
            f"{path}: cannot be loaded: {describe_error(error, str(location))}"
        ) from None
    # A cluster cannot import this module or its neighbours, so their functions must travel whole.
    cloudpickle.register_pickle_by_value(module)
    for name in set(sys.modules) - imported_before:
        if _is_neighbour(name, location.parent):
            cloudpickle.register_pickle_by_value(sys.modules[name])
    return module


def _is_neighbour(name: str, folder: Path) -> bool:
    """Whether a module is the user's, found in this folder and not in an environment below it."""
    file, package = getattr(sys.modules[name], "__file__", None), name.partition(".")[0]
    if not isinstance(file, str) or not file.endswith(".py") or package in _OUR_PACKAGES:
        return False
    path = Path(file).parent.resolve() / Path(file).name
    return path == folder / f"{package}.py" or path.is_relative_to(folder / package)


@contextmanager
def guarded(role: str, seconds: float | None = None) -> Iterator[None]:
    """Watch a block that calls a user's function. What it prints goes to standard error.

    Parameters
    ----------
    role
        What to call the function in a message.
    seconds
        How long it may take on the clock. Only the main thread can be interrupted.

    Raises
    ------
    Misbehaved
        If it raises or exits; `Unwritten` if it raises NotImplementedError.
    LimitReached
        If it takes too long. The ``__cause__`` of each is what stopped the user's code.

    Examples
    --------
    >>> with guarded("encode", 5):
    ...     raise KeyError(3)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    fairgraph.usercode.Misbehaved: encode raised KeyError: 3 ...
    """
    deadline = Deadline.after(seconds or None)
    alarm = Alarm(lambda: not deadline.remaining)
    try:
        if threading.current_thread() is threading.main_thread():
            with redirect_stdout(sys.stderr), alarm if seconds else nullcontext():
                yield
        else:
            yield
    except Alarm as error:
        if error is not alarm:
            raise
        raise LimitReached(f"{role} did not return within {seconds:.3g} s") from error
    except Misbehaved:
        raise
    except NotImplementedError as error:
        unwritten = Unwritten(f"{role} raises {describe_error(error, _own_file(error))}")
        unwritten.role = role
        raise unwritten from error
    except (Exception, SystemExit) as error:
        raise Misbehaved(f"{role} raised {describe_error(error, _own_file(error))}") from error


def _own_file(error: BaseException) -> str:
    """The last file that an error passed and that is the user's own, not a library's."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        is_library = any(map(Path(frame.filename).is_relative_to, _LIBRARY_FOLDERS))
        if not is_library and not frame.filename.startswith("<frozen"):
            return frame.filename
    return ""


def describe_error(error: BaseException, file: str | None = None) -> str:
    """One line for an exception in a user's code, with the last line of `file` that it passed."""
    text = " ".join(str(error).split())
    summary = f"{type(error).__name__}: {text[:300]}" if text else type(error).__name__
    return summary + place_of(error, file)


def place_of(error: BaseException, file: str | None = None) -> str:
    """Say ``" (ada.py, line 7)"`` for the last line of `file` that an error passed, or nothing."""
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if file in (None, frame.filename) or (file and frame.filename == _PICKLED_CODE)
    ]
    if not frames:
        return ""
    name, line = Path(file or frames[-1].filename).name, frames[-1].lineno
    # The jump back to the top of a loop, where an alarm often rings, may be on no line.
    return f" ({name}, in {frames[-1].name})" if line is None else f" ({name}, line {line})"
