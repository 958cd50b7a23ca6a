"""The ``fairgraph`` command: finds the subcommands, and turns errors into one line and a status."""

import io
import os
import sys
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any

import click

from fairgraph import __version__
from fairgraph.cli.output import Exit, note
from fairgraph.errors import InputError, NotApplicable, did_you_mean

_PLUGIN_GROUP = "fairgraph.commands"
_BUILT_IN = ("rank", "solve", "check", "mincost", "network", "trace", "count", "sample")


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

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            command = (error.ctx or ctx).command_path
            note(f"error: {error.format_message()} See '{command} --help'.")
        except (InputError, NotApplicable) as error:
            note(f"error: {error}")
        except MemoryError:
            note("error: out of memory; the input is too large for this machine")
        except KeyboardInterrupt:
            note("interrupted")
            ctx.exit(Exit.INTERRUPTED)
        except BrokenPipeError:
            # The reader, say `head`, has had enough. Python must not flush into the pipe again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(Exit.BROKEN_PIPE)
        raise click.exceptions.Exit(Exit.BAD_INPUT)


@click.group(
    "fairgraph",
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="fairgraph %(version)s")
def main() -> None:
    """Rank under fairness constraints: exactly, and with evidence for every answer.

    Exit status: 0 an answer, or the claim holds; 1 infeasible, refuted or a counterexample;
    2 bad input or a method that does not apply; 3 undecided within a limit.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console that cannot show Δ must not crash
            stream.reconfigure(errors="backslashreplace")
