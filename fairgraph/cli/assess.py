"""``fairgraph assess``."""

from typing import Any

import click

from fairgraph.cli.output import (
    Exit,
    json_option,
    note,
    print_json,
    print_table,
    say,
    time_limit_option,
    working,
)
from fairgraph.cli.table_options import as_typed, metric_option, reading_options, rule_options
from fairgraph.errors import InputError


@click.command(short_help="Judge a ranking that someone else made.")
@click.argument("path", metavar="TABLE")
@click.option("--order", metavar="COL[:desc]", help="The column of ranks; by default, row order.")
@click.option("--score", metavar="COL", help="Also compare with the best list by this column.")
@click.option("--ascending", is_flag=True, help="A lower score is better.")
@click.option(
    "--top", type=click.IntRange(min=1), metavar="N", help="Only the first N rows were listed."
)
@click.option("--pool", metavar="TABLE", help="All the candidates, if TABLE has only the listed.")
@click.option("--id", metavar="COL", help="Find the listed rows in the pool by this column.")
@rule_options
@click.option("--per", multiple=True, metavar="COL", help="Judge each value of COL on its own.")
@metric_option
@time_limit_option
@reading_options
@click.option("--report", metavar="FILE", help="Write a report as one HTML page.")
@click.option("--measures", is_flag=True, help="Also print NDCG, NDKL, exposure, skew and rND.")
@json_option
def assess(
    path: str,
    pool: str | None,
    bounds: tuple[str, ...],
    report: str | None,
    measures: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Say where the ranking in TABLE breaks the rules, and by how much. Exits 1 if it does.

    The files and the rules are those of rank. For example:

    \b
      fairgraph assess shortlist.csv --order place --at-least sex=female:40%
    """
    from fairgraph import tables, views
    from fairgraph.files import require_writable
    from fairgraph.tables.assessing.text import terminal_grids
    from fairgraph.tables.flag_names import as_flags

    if report == "-":
        raise InputError("--report needs a file's name, not -")
    if path == pool == "-":
        raise InputError("--pool needs a file's name, not -")
    if report is not None:
        require_writable(report, inputs=[path, pool or path, *bounds])
    typed: dict[str, Any] = {name: as_typed(given) for name, given in options.items()}
    with as_flags(), working("assessing"):
        result = tables.assess(path, pool=pool, bounds=bounds, **typed)
        if report is not None:
            views.write_report(result, report)
    for remark in result.notes:
        note(f"note: {remark}")
    if as_json:
        print_json(result.to_dict())
    else:
        for grid in terminal_grids(result.lists, with_measures=measures):
            print_table(*grid)
            say()
        say(result.summary())
    if not result.valid:
        raise click.exceptions.Exit(Exit.REFUTED)
    if any(each.best and each.best.status in ("unknown", "approximate") for each in result.lists):
        raise click.exceptions.Exit(Exit.UNDECIDED)
