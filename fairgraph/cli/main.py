"""The ``fairgraph`` command: finds the subcommands, and turns errors into one line and a status."""

import errno
import io
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any

import click

from fairgraph import __version__
from fairgraph.cli.output import Exit, note
from fairgraph.errors import InputError, InternalError, NotApplicable, did_you_mean
from fairgraph.limits import LimitReached

_PLUGIN_GROUP = "fairgraph.commands"
_TRACEBACK = "FAIRGRAPH_TRACEBACK"
_BUILT_IN = (
    "rank",
    "assess",
    "solve",
    "check",
    "mincost",
    "maxflow",
    "network",
    "trace",
    "exercise",
    "count",
    "sample",
)


@cache
def _commands() -> dict[str, EntryPoint]:
    built_in = [EntryPoint(name, f"fairgraph.cli.{name}:{name}", "") for name in _BUILT_IN]
    plugins = [entry for entry in entry_points(group=_PLUGIN_GROUP) if entry.name not in _BUILT_IN]
    return {entry.name: entry for entry in [*built_in, *sorted(plugins, key=lambda e: e.name)]}


class _Commands(click.Group):
    """Loads a command only when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_commands())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _commands():
            hint = did_you_mean(cmd_name, _commands())
            raise click.UsageError(f"there is no command {cmd_name!r}{hint}", ctx)
        command: click.Command = _commands()[cmd_name].load()
        return command

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        _prepare_streams()
        with _statuses():  # `--help` loads every command while the context is made
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _statuses():
            return super().invoke(ctx)


@contextmanager
def _statuses() -> Iterator[None]:
    """Turn an exception into a line and a status. Left alone, click and Python would exit 1."""
    try:
        yield
    except (click.exceptions.Exit, click.exceptions.NoArgsIsHelpError):
        raise
    except BaseException as error:
        status, line = _ending(error)
        with suppress(OSError):
            if line:
                note(line)
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except OSError:  # a closed pipe or a full disk: Python must not try again as it ends
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise click.exceptions.Exit(status) from None


def _ending(error: BaseException) -> tuple[Exit, str]:
    match error:
        case click.UsageError():
            command = error.ctx.command_path if error.ctx else "fairgraph"
            return Exit.BAD_INPUT, f"error: {error.format_message()} See '{command} --help'."
        case click.ClickException():
            return Exit.BAD_INPUT, f"error: {error.format_message()}"
        case InputError() | NotApplicable():
            return Exit.BAD_INPUT, f"error: {error}"
        case MemoryError():
            return Exit.BAD_INPUT, "error: out of memory; the input is too large for this machine"
        case LimitReached():
            return Exit.UNDECIDED, f"undecided: {error}"
        case KeyboardInterrupt() | click.Abort():
            return Exit.INTERRUPTED, "interrupted"
        case BrokenPipeError():  # the reader, say `head`, has had enough
            return Exit.BROKEN_PIPE, ""
        case OSError(errno=errno.EINVAL, filename=None) if _is_piped_on_windows():
            return Exit.BROKEN_PIPE, ""  # as Windows reports it
    return Exit.UNDECIDED, _own_up(error)


def _is_piped_on_windows() -> bool:
    return sys.platform == "win32" and not sys.stdout.isatty()


def _prepare_streams() -> None:
    """Let any text be printed, even Δ on a console that cannot show it."""
    for stream in (sys.stdout, sys.stderr):
        if not isinstance(stream, io.TextIOWrapper):
            continue
        # Windows would write a file or a pipe in its local code page, which lacks most names.
        if sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ:
            stream.reconfigure(encoding="utf-8")
        stream.reconfigure(errors="backslashreplace")


def _own_up(error: BaseException) -> str:
    cause = str(error) if isinstance(error, InternalError) else f"{type(error).__name__}: {error}"
    line = (
        f"internal error: {' '.join(cause.split()):.300}. The failure is ours or the machine's, "
        "and says nothing about your input."
    )
    if os.environ.get(_TRACEBACK, "0") in ("", "0"):
        return f"{line} Set {_TRACEBACK}=1 for the traceback."
    return "".join(traceback.format_exception(error)) + line


@click.group(
    "fairgraph",
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="fairgraph %(version)s")
def main() -> None:
    """Rank under fairness constraints: exactly, and with evidence for every answer.

    Exit status: 0 an answer, or the claim holds; 1 infeasible, refuted or a counterexample;
    2 bad input or a method that does not apply; 3 undecided within a limit, or a failure of ours.
    """
