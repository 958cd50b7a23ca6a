"""The options that ``rank`` and ``assess`` share."""

from collections.abc import Callable
from typing import Any

import click


def _together(*options: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """One decorator that adds several options, in this order."""

    def add_all(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return add_all


rule_options = _together(
    click.option(
        "--at-least",
        multiple=True,
        metavar="RULE",
        help="A minimum: sex=female:40%, or sex=female:3@10.",
    ),
    click.option(
        "--at-most",
        multiple=True,
        metavar="RULE",
        help="A maximum: 'brand=*:25%', or 'brand=*:2@10'.",
    ),
    click.option(
        "--round",
        type=click.Choice(["down", "up", "nearest"]),
        default="down",
        help="How a minimum share becomes a count; by default down. A maximum goes the other way.",
    ),
    click.option(
        "--while-available", is_flag=True, help="A minimum never asks for more than its group has."
    ),
    click.option(
        "--bounds",
        multiple=True,
        metavar="FILE",
        help="A table of counts, with the columns group, top, at_least and at_most.",
    ),
    click.option(
        "--proportional",
        multiple=True,
        metavar="COL",
        help="Hold each value of COL to its share of the rows.",
    ),
    click.option("--slack", metavar="S", help="Relative leeway for --proportional, such as 20%."),
    click.option(
        "--binomial", multiple=True, metavar="RULE", help="FA*IR's minimum: sex=female:0.5."
    ),
    click.option("--alpha", metavar="A", help="The significance for --binomial; by default 0.1."),
    click.option("--adjust", is_flag=True, help="Hold the whole of FA*IR's test to --alpha."),
    click.option(
        "--cross",
        multiple=True,
        metavar="COL,COL",
        help="Add the column sex+age, for rules such as sex+age=female+young:10%.",
    ),
)
metric_option = click.option(
    "--metric",
    default="dcg",
    metavar="M",
    help="dcg (the default), bradley-terry, footrule or rho.",
)

reading_options = _together(
    click.option("--separator", metavar="TEXT", help="What divides the groups listed in one cell."),
    click.option("--drop-missing", is_flag=True, help="Leave out rows with no finite score."),
    click.option(
        "--skip-rows", multiple=True, metavar="ROWS", help="Leave out rows, such as 2,7-9."
    ),
    click.option(
        "--keep-rows",
        multiple=True,
        metavar="ROWS",
        help="Take rows as data, whatever they look like.",
    ),
    click.option(
        "--exact-case", is_flag=True, help="Values that differ in letter case are different."
    ),
    click.option("--decimal", metavar="MARK", help="The scores' decimal mark: point or comma."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option(
        "--encoding", metavar="NAME", help="The code page of a text file, such as cp1251."
    ),
)


def as_typed(given: object) -> object:
    """In an ASCII locale, Python hands over the bytes of an accented letter undecoded."""
    if isinstance(given, tuple):
        return tuple(map(as_typed, given))
    if isinstance(given, str):
        return given.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    return given
