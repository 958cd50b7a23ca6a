"""``python -m tests.benchmarks``: prints tables for the pages on speed, and draws their plot."""

import sys

import click

from tests.benchmarks import commands, quality, scaling, targets

PARTS = ("targets", "scaling", "quality", "commands")


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells):
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(PARTS))
@click.option("--plot", metavar="FILE.png", help="Where to draw the times of 'scaling'.")
@click.option(
    "--tables",
    type=click.Path(exists=True, file_okay=False, resolve_path=True),
    help="A folder with german_credit.csv and compas.csv, for 'commands'.",
)
def main(parts, plot, tables):
    """Run some parts, or all. Exits 1 if a target is missed."""
    parts, all_met = parts or PARTS, True
    if "targets" in parts:
        print_header("case", "fairgraph", "beside", "measured", "target")
        for *cells, target, met in targets.rows():
            print_row(*cells, target if met else f"{target}: MISSED")
            all_met &= met
    if "scaling" in parts:
        curves = scaling.curves()
        for slack, by_name in curves.items():
            print_header(
                f"slack {float(slack):g}: seconds at n =", *map("{:,}".format, scaling.SIZES)
            )
            for name, seconds in by_name.items():
                print_row(
                    name, *(f"{seconds[n]:.2g}" if n in seconds else "" for n in scaling.SIZES)
                )
        if plot:
            scaling.plot(curves, plot)
    if "quality" in parts:
        print_header("heuristic", "breaks a bound", "misses the optimum", "optimal", "worst miss")
        for row in quality.rows():
            print_row(*row)
    if "commands" in parts:
        print_header("`fairgraph …`", "seconds")
        for row in commands.rows(tables):
            print_row(*row)
    sys.exit(not all_met)


if __name__ == "__main__":
    main()
