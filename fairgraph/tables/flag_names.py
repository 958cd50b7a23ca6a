"""Naming an option in a message as its reader would type it: in Python, or in a shell."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

IN_SHELL = ContextVar("in_shell", default=False)


@contextmanager
def as_flags() -> Iterator[None]:
    """Within this, messages name the flags of the command."""
    token = IN_SHELL.set(True)
    try:
        yield
    finally:
        IN_SHELL.reset(token)


def option(name: str, value: object = None) -> str:
    """An argument of `rank`, with a value if one is given.

    >>> option("drop_missing", True), option("decimal", "comma")
    ('drop_missing=True', "decimal='comma'")
    >>> with as_flags():
    ...     option("drop_missing", True), option("separator", ";")
    ('--drop-missing', "--separator ';'")
    """
    if not IN_SHELL.get():
        return f"{name}={'...' if value is None else repr(value)}"
    flag = f"--{name.replace('_', '-')}"
    return flag if value is None or value is True else f"{flag} {shlex.quote(str(value))}"
