"""``fairgraph rank``."""

import sys
from contextlib import suppress
from typing import Any

import click

from fairgraph.cli.output import json_option, method_option, time_limit_option, working
from fairgraph.cli.table_options import as_typed, metric_option, reading_options, rule_options


@click.command(short_help="Rank the rows of a table within fairness rules.")
@click.argument("path", metavar="TABLE")
@click.option("--score", required=True, metavar="COL", help="The column to rank by.")
@click.option("--ascending", is_flag=True, help="A lower score is better.")
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="Rank N rows, not all.")
@rule_options
@click.option("--relax", is_flag=True, help="If the rules conflict, break them least.")
@click.option(
    "--tie-break",
    multiple=True,
    metavar="COL[:asc]",
    help="Among equal scores, the higher COL first; with :asc, the lower.",
)
@click.option("--lottery", metavar="SEED", help="Then a draw with this seed, before row order.")
@click.option(
    "--per",
    multiple=True,
    metavar="COL",
    help="Rank each value of COL on its own; repeat for combinations.",
)
@click.option(
    "--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Processes for --per."
)
@metric_option
@method_option
@time_limit_option
@reading_options
@click.option(
    "-o", "--output", metavar="FILE", help="Write .csv, .tsv, .xlsx or .json; - prints CSV."
)
@click.option("--report", metavar="FILE", help="Write a report as one HTML page.")
@click.option("--save-instance", metavar="FILE", help="Write the instance, for solve and check.")
@click.option("--measures", is_flag=True, help="Also print NDCG, NDKL, exposure, skew and rND.")
@json_option
def rank(
    path: str,
    output: str | None,
    report: str | None,
    save_instance: str | None,
    measures: bool,
    as_json: bool,
    bounds: tuple[str, ...],
    **options: Any,
) -> None:
    """Find the best ranking of TABLE's rows that keeps the rules at every cut-off.

    TABLE is CSV, TSV or xlsx, or - for standard input. Rules can be repeated. A share is 40%, 0.4
    or 2/5; 3@10 is a count within the top 10; the value * means each value, and A|B either of
    two. For example:

    \b
      fairgraph rank people.csv --score score --top 20 --at-least sex=female:40%
    """
    from fairgraph import tables
    from fairgraph.cli import rank_output
    from fairgraph.cli.solve import exit_status
    from fairgraph.tables.flag_names import as_flags

    _return_freed_arrays()
    files = rank_output.Files([path, *bounds], output, report, save_instance)
    files.require_writable(as_json)
    options = {name: as_typed(given) for name, given in options.items()}
    with as_flags():
        with working("ranking the queries" if options["per"] else "ranking") as report_progress:
            progress = report_progress if options["per"] else None
            result = tables.rank(path, progress=progress, bounds=bounds, **options)
        rank_output.deliver(result, files, as_json=as_json, with_measures=measures)
    worst = next(each for each in result.solutions.values() if each.status == result.status)
    raise click.exceptions.Exit(exit_status(worst))


def _return_freed_arrays() -> None:
    """Have glibc hand each large block back to the system as soon as it is freed.

    Left alone, it keeps them for later arrays, and Python's own objects cannot use them. On a
    million rows that raises the peak by a fifth.
    """
    if sys.platform == "linux":
        import ctypes

        m_mmap_threshold = -3  # from <malloc.h>
        with suppress(AttributeError, OSError):  # another C library
            ctypes.CDLL(None).mallopt(m_mmap_threshold, 2**20)
