"""``fairgraph sample``."""

import click

from fairgraph.cli.count import end_infeasible, end_undecided
from fairgraph.cli.output import json_option, print_json, print_table, time_limit_option, working


@click.command(short_help="Draw random rankings that keep the bounds.")
@click.argument("path", metavar="INSTANCE")
@click.option(
    "--law",
    type=click.Choice(["uniform", "value"]),
    default="uniform",
    help="Every feasible ranking alike (the default), or each in proportion to its value.",
)
@click.option(
    "--draws", type=click.IntRange(min=1), default=1, metavar="N", help="How many (default 1)."
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=0,
    metavar="S",
    help="Equal seeds give equal draws (default 0).",
)
@time_limit_option
@json_option
def sample(
    path: str, law: str, draws: int, seed: int, time_limit: float | None, as_json: bool
) -> None:
    """Draw independent rankings from all that keep the bounds of INSTANCE."""
    from fairgraph import solvers
    from fairgraph.model import load
    from fairgraph.model.numbers import readable

    instance = load(path)
    try:
        with working("sampling"):
            rankings = solvers.sample(instance, law, draws, seed, time_limit=time_limit)
    except solvers.LimitReached as limit:
        end_undecided(limit, {"rankings": None}, as_json)
    if not rankings:
        end_infeasible(instance, {"rankings": []}, time_limit, as_json)
    if as_json:
        print_json({"status": "feasible", "law": law, "seed": seed, "rankings": rankings})
        return
    rows = [
        [draw, readable(instance.value(ranking), 6), ", ".join(map(instance.label, ranking))]
        for draw, ranking in enumerate(rankings, 1)
    ]
    print_table(["draw", "value", "ranking"], rows)
