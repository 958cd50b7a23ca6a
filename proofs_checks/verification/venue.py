"""Where a reduction's code runs: in this process, or in a worker that it can crash or hang."""

import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import cloudpickle

from fairgraph.errors import InputError
from fairgraph.limits import LimitReached
from proofs_checks.hosting.hosts import FunctionHost
from proofs_checks.hosting.loaders import Loaded, from_pickle
from reductions import NAMES, Reduction, get

Result = TypeVar("Result")


class ProcessLost(LimitReached):
    """The worker ended in the middle of a call, as it does when the stack of C overflows."""


class Venue:
    """Runs errands on one reduction. A worker starts at the first, and again if it is lost.

    Parameters
    ----------
    isolated
        Whether to use a worker. A built-in reduction needs none, and code that cannot be sent to
        one runs here.
    """

    def __init__(self, reduction: Reduction[Any], *, isolated: bool) -> None:
        self.reduction = reduction
        self._host: FunctionHost | None = None
        is_built_in = any(reduction is get(name) for name in NAMES)
        if isolated and not is_built_in and (pickled := _pickled(reduction)):
            self._host = FunctionHost(reduction.name, partial(from_pickle, pickled))

    def run(self, errand: Callable[..., Result], *arguments: object, seconds: float) -> Result:
        """Return ``errand(reduction, *arguments)``. What the code prints goes to standard error.

        The errand keeps its own limits. The `seconds` end a worker that is deaf to those.

        Raises
        ------
        LimitReached
            If the worker had to be ended; `ProcessLost` if it ended of itself.
        """
        call = None if self._host is None else _pickled((errand, arguments))
        if self._host is None or call is None:
            return errand(self.reduction, *arguments)
        try:
            response = self._host.ask(_run_there, call, seconds=seconds)
        except InputError:
            # Some code pickles and yet cannot be loaded, as under `functools.cache`. If the error
            # was the errand's own, it comes again.
            self.close()
            return errand(self.reduction, *arguments)
        sys.stderr.write(response.printed)
        if response.mishap is None:
            result: Result = response.value
            return result
        if response.mishap.kind == "late":
            raise LimitReached(f"the code {response.mishap.words}")
        raise ProcessLost(f"the process that runs the code {response.mishap.words}")

    def close(self) -> None:
        """End the worker, if there is one. Later errands run here."""
        if self._host is not None:
            self._host.close()
            self._host = None


def _pickled(thing: object) -> bytes | None:
    """With the user's classes and functions sent whole, since a worker cannot import them."""
    with suppress(pickle.PicklingError, TypeError, RecursionError):
        return bytes(cloudpickle.dumps(thing))
    return None


def _run_there(loaded: Loaded, call: bytes) -> object:
    errand, arguments = from_pickle(call).code
    return errand(loaded.code, *arguments)
