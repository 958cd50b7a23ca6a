"""``fairgraph certify``."""

from typing import TYPE_CHECKING

import click

from fairgraph.cli.output import Exit, json_option, print_json, say, time_limit_option, working

if TYPE_CHECKING:
    from fairgraph.model import Solution
    from proofs_checks.oracle import Judgement

_DEFAULT_SECONDS = 60


@click.command(short_help="Have Z3 decide a small instance, or judge a solution.")
@click.argument("path", metavar="INSTANCE")
@click.option(
    "--solution",
    "solution_path",
    metavar="FILE",
    help="Prove or refute this solution, JSON list of item indices, or null for infeasible.",
)
@click.option("--smt2", metavar="FILE", help="Write the query as SMT-LIB, for any other solver.")
@time_limit_option
@json_option
def certify(
    path: str, solution_path: str | None, smt2: str | None, time_limit: float | None, as_json: bool
) -> None:
    """Ask Z3 whether INSTANCE has a ranking or, with --solution, whether that one is the best.

    Z3 is given the definition of the problem and nothing of the solvers. It has 60 seconds
    unless --time-limit says otherwise; after that the status is unknown.
    """
    from fairgraph.files import require_writable, write_file
    from fairgraph.model import load
    from proofs_checks import oracle

    instance = load(path)
    solution = None if solution_path is None else _load_claim(solution_path)
    if smt2 is not None:
        require_writable(smt2, inputs=filter(None, [path, solution_path]))
        write_file(smt2, oracle.to_smt2(instance, solution))
    with working("Z3 is searching"):
        judgement = oracle.certify(instance, solution, time_limit=time_limit or _DEFAULT_SECONDS)
    if as_json:
        print_json(judgement.to_dict())
    else:
        _print_judgement(judgement)
    if judgement.status == "unknown":
        raise click.exceptions.Exit(Exit.UNDECIDED)
    raise click.exceptions.Exit(Exit.ANSWER if judgement else Exit.REFUTED)


def _load_claim(path: str) -> "Solution":
    """A solution file, or what an audited program prints: a list of items, or null."""
    from fairgraph.files import naming, read_json
    from fairgraph.model import Solution

    document = read_json(path)
    if document is None:
        return Solution("infeasible")
    with naming(path):
        return Solution.from_dict({"ranking": document} if isinstance(document, list) else document)


def _print_judgement(judgement: "Judgement") -> None:
    from fairgraph.model.numbers import readable

    say(f"{judgement.status.capitalize()}: {judgement.message}.")
    for bound in judgement.conflict or judgement.violations[1:]:
        say(f"- {bound}")
    if judgement.ranking is not None and judgement.value is not None:
        say(f"Ranking: {judgement.ranking}, value {readable(judgement.value)}.")
    if judgement.status == "unknown":
        say("Nothing is proved either way. --time-limit gives Z3 longer.")
