"""A command line as text and as a list, by the rules of the system that the user types it on."""

import os
import shlex
import subprocess
from collections.abc import Sequence

IS_WINDOWS = os.name == "nt"


def split_command(command: str, on_windows: bool = IS_WINDOWS) -> list[str]:
    r"""The arguments in a command line. Raises ValueError if a quotation is not closed.

    On Windows a backslash is part of a path, and only double quotes group words.

    >>> print(*split_command(r'py "C:\My work\solver.py"', on_windows=True), sep=" | ")
    py | C:\My work\solver.py
    """
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if on_windows:
        lexer.escape, lexer.quotes = "", '"'
    return list(lexer)


def join_command(arguments: Sequence[str]) -> str:
    """The text that a user would type for some arguments."""
    return subprocess.list2cmdline(arguments) if IS_WINDOWS else shlex.join(arguments)
