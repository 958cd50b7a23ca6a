"""The commands that this package adds to ``fairgraph``, and the options that they share."""

import click

jobs_option = click.option(
    "--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Work in N processes."
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Work on the Dask cluster at this address."
)
