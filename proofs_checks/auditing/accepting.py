"""A user's test of a case, which every case must pass, drawn or shrunk."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

from fairgraph.errors import InputError
from fairgraph.limits import LimitReached
from fairgraph.model.numbers import shown
from fairgraph.usercode import Misbehaved, guarded, load_object

# How many cases in a row may be turned away before we give up.
MOST_REFUSALS = 2000
_TESTING_SECONDS = 60


@dataclass(frozen=True)
class Acceptance:
    """Calls the user's `test` with what a solver would be given.

    A lone argument is passed as it is. Several are passed as one tuple, unless the test `spreads`,
    that is, takes several itself.
    """

    test: Callable[..., object] | None = field(default=None, hash=False)
    spreads: bool = False

    @classmethod
    def read(cls, accept: object) -> Self:
        """From a function, ``"FILE.py:FUNCTION"`` or None."""
        if accept is None:
            return cls()
        test = load_object(accept) if isinstance(accept, str) else accept
        if not callable(test):
            raise InputError(f"accept is a function of a case, not {shown(test)}")
        try:
            inspect.signature(test).bind(None)
        except TypeError:
            return cls(test, spreads=True)
        except ValueError:  # a built-in function may not tell
            pass
        return cls(test)

    def __call__(self, case: Any) -> bool:
        if self.test is None:
            return True
        arguments = case.arguments()
        if len(arguments) > 1 and not self.spreads:
            arguments = (arguments,)
        try:
            with guarded("the function that accepts a case", _TESTING_SECONDS):
                return bool(self.test(*arguments))
        except (Misbehaved, LimitReached) as error:
            raise InputError(str(error)) from None


ACCEPT_ALL = Acceptance()


def none_accepted() -> InputError:
    """The error for a test or limits that no drawn case passes."""
    return InputError(
        f"{MOST_REFUSALS:,} cases in a row were turned away by the limits or by the function that "
        "accepts a case; loosen those, or draw cases that pass them with --cases-from"
    )
