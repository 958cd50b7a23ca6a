"""The ways for a worker to come by a user's code. A loader is one of these, with its arguments."""

import contextlib
import functools
import inspect
import pickle
import sys
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import cloudpickle

from fairgraph.errors import InputError
from fairgraph.usercode import describe_error, load_object, split_reference


class Loaded(NamedTuple):
    """A user's object, with the file whose lines a message should point to."""

    code: Any
    file: str | None


Loader: TypeAlias = Callable[[], Loaded]


def object_from_file(reference: str, neighbours: str | None = None) -> Loaded:
    """Load ``FILE.py:NAME``, whatever it is. It may import from the folder `neighbours` too."""
    file = split_reference(reference)[0].resolve()
    if neighbours is not None:
        sys.path += [str(file.parent), neighbours]
    return Loaded(load_object(reference), str(file))


def from_file(reference: str, neighbours: str | None = None) -> Loaded:
    """Load ``FILE.py:FUNCTION``."""
    loaded = object_from_file(reference, neighbours)
    if not callable(loaded.code):
        raise InputError(f"{reference} is {type(loaded.code).__name__}, not a function")
    return loaded


def from_pickle(pickled: bytes, file: str | None = None) -> Loaded:
    """Load an object that was sent whole."""
    try:
        return Loaded(pickle.loads(pickled), file)
    except Exception as error:
        raise InputError(f"the code cannot be loaded: {describe_error(error, '')}") from None


def packed(function: Callable[..., object]) -> tuple[bytes, str | None]:
    """A function's pickle and its file. The code goes along: few test files can be imported."""
    inner = function.func if isinstance(function, functools.partial) else function
    module = inspect.getmodule(inner)
    code = getattr(inspect.unwrap(inner), "__code__", None)
    file = getattr(module, "__file__", None) if code is None else code.co_filename
    if module and module.__name__ not in cloudpickle.list_registry_pickle_by_value():
        # A module that holds a lock or a connection cannot travel, but may be importable.
        with contextlib.suppress(Exception), contextlib.ExitStack() as undo:
            cloudpickle.register_pickle_by_value(module)
            undo.callback(cloudpickle.unregister_pickle_by_value, module)
            return cloudpickle.dumps(function), file
    try:
        return cloudpickle.dumps(function), file
    except Exception as error:
        raise InputError(
            f"the solver cannot be sent to a worker process ({describe_error(error, '')}); "
            "name it as 'FILE.py:FUNCTION' instead"
        ) from None
