"""``fairgraph check``. Flows are in `check_flow`, and rankings in `check_ranking`."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

import click

from fairgraph.cli.output import json_option
from fairgraph.errors import InputError


@click.command(short_help="Check a ranking or a flow, and its evidence, with no solver.")
@click.argument("problem_path", metavar="INSTANCE|NETWORK")
@click.argument("answer_path", metavar="ANSWER")
@json_option
def check(problem_path: str, answer_path: str, as_json: bool) -> None:
    """Check ANSWER in exact arithmetic.

    For an INSTANCE, it is a solution file or a JSON list of item indices from anywhere. It may also
    be what 'rank --per --json' printed; INSTANCE is then the name that --save-instance was given.

    For a NETWORK in a DIMACS file, it is what mincost or maxflow printed, or lines such as 's 9'
    and 'f 1 2 3' from another program or typed by hand.
    """
    if problem_path == answer_path == "-":
        raise InputError("only one of the two files can be standard input")
    with _is_dimacs(problem_path) as is_network:
        if is_network:
            from fairgraph.cli.check_flow import check_flow

            status = check_flow(problem_path, answer_path, as_json)
        else:
            from fairgraph.cli.check_ranking import check_ranking

            status = check_ranking(problem_path, answer_path, as_json)
    raise click.exceptions.Exit(status)


@contextmanager
def _is_dimacs(path: str) -> Iterator[bool]:
    """Whether a file has a line that starts as those of DIMACS do. Inside, it can be read again."""
    from fairgraph.files import read_text, reading_ahead

    if path != "-" and not os.path.exists(path):
        # A name that is no file may stand for the numbered instances of several queries.
        yield path.lower().endswith((".min", ".max", ".asn"))
        return
    with reading_ahead(path):
        yield re.search(r"(?im)^[^\S\n]*[pnasf][^\S\n]", read_text(path)) is not None
