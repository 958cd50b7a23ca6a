"""What every command shares: exit statuses, common options, and writing to the terminal."""

import json
import logging
import math
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum

import click

__all__ = [
    "Exit",
    "json_option",
    "method_option",
    "note",
    "print_json",
    "print_table",
    "progress_bar",
    "say",
    "time_limit_option",
    "working",
]


class Exit(IntEnum):
    """Exit statuses."""

    ANSWER = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def _seconds(ctx: click.Context, option: click.Parameter, seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise click.BadParameter("must be a positive number of seconds.")
    return seconds


json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document and nothing else."
)
method_option = click.option(
    "--method",
    default="auto",
    metavar="M",
    help=(
        "auto (default), prefix, flow, flow-igraph, greedy, dp, pruned-dp, lp, milp, approx, "
        "rounded or branching."
    ),
)
time_limit_option = click.option(
    "--time-limit", type=float, callback=_seconds, metavar="S", help="Stop after about S seconds."
)

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def _inert(text: str) -> str:
    """Spell out control characters, so that a user's text cannot drive the terminal."""
    return _CONTROL_CHARACTERS.sub(lambda match: repr(match[0])[1:-1], text)


def say(text: str = "") -> None:
    """Print part of the answer on standard output."""
    click.echo(_inert(text))


def note(text: str) -> None:
    """Print a message on standard error."""
    click.echo(_inert(text), err=True)


def print_json(document: object) -> None:
    """Print the one document of ``--json``."""
    click.echo(json.dumps(document, allow_nan=False))


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print aligned columns, those of numbers flush right. No cell is cut or read as markup."""
    from rich.cells import cell_len

    columns = []
    for column in zip(header, *rows, strict=True):
        cells = [_inert(str(cell)).replace("\n", "\\n") for cell in column]
        widths = [len(cell) if cell.isascii() else cell_len(cell) for cell in cells]
        widest = max(widths)
        numeric = all(re.fullmatch(r"[-+]?[\d.,/]*(e[-+]?\d+)?%?", cell) for cell in cells[1:])
        columns.append(
            [
                " " * (widest - width) + cell if numeric else cell + " " * (widest - width)
                for cell, width in zip(cells, widths, strict=True)
            ]
        )
    click.echo("\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True)))


@contextmanager
def working(activity: str) -> Iterator[Callable[[int, int | None], None]]:
    """On a terminal, show a spinner, the time so far, and the stage that was last logged.

    Yields
    ------
    callable
        Call it with how much is done and the total, once that is known, and a bar appears.
    """
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich import console, progress

    text = progress.TextColumn("{task.description}", markup=False)
    spinner = progress.SpinnerColumn(), progress.TimeElapsedColumn(), text
    display = progress.Progress(
        *spinner, console=console.Console(stderr=True), transient=True, redirect_stdout=False
    )
    bar = progress.BarColumn(), progress.MofNCompleteColumn()
    task = display.add_task(_inert(activity), total=None)

    class ShowStage(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            display.update(task, description=_inert(record.getMessage()))

    def report(done: int, total: int | None) -> None:
        logger.removeHandler(handler)  # the stages of one step among many would only flicker
        display.columns = (*spinner, *bar)
        display.update(task, description=_inert(activity), completed=done, total=total)

    logger, handler = logging.getLogger("fairgraph"), ShowStage()
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        with display:
            yield report
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


@contextmanager
def progress_bar(activity: str, total: int | None) -> Iterator[Callable[[int], None]]:
    """`working` with a total known at the start. Yields a function that advances by some steps."""
    done = 0

    def advance(steps: int) -> None:
        nonlocal done
        report(done := done + steps, total)

    with working(activity) as report:
        advance(0)
        yield advance
