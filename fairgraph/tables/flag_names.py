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
    if value is None or value is True:
        return option_name(name)
    return f"{option_name(name)} {shlex.quote(str(value))}"


def option_name(name: str) -> str:
    """The bare name of an argument: ``tie_break`` in Python, and ``--tie-break`` in a shell."""
    return f"--{name.replace('_', '-')}" if IN_SHELL.get() else name
