"""``fairgraph solve``."""

from typing import TYPE_CHECKING

import click

from fairgraph.cli.output import (
    Exit,
    json_option,
    method_option,
    print_json,
    print_table,
    say,
    time_limit_option,
    working,
)

if TYPE_CHECKING:
    from fairgraph.model import Instance, Solution

_MAX_NAMES = 6


@click.command(short_help="Solve an instance file.")
@click.argument("path", metavar="INSTANCE")
@method_option
@time_limit_option
@click.option(
    "--certificate/--no-certificate",
    default=None,
    help="Ask any exact method for a certificate of its answer, or leave it out.",
)
@click.option("-o", "--output", metavar="FILE", help="Write the solution as JSON.")
@json_option
def solve(
    path: str,
    method: str,
    time_limit: float | None,
    certificate: bool | None,
    output: str | None,
    as_json: bool,
) -> None:
    """Find the best ranking for INSTANCE, a JSON file (- for standard input)."""
    from fairgraph import solvers
    from fairgraph.files import require_writable
    from fairgraph.model import load

    instance = load(path)
    if output is not None:
        require_writable(output, inputs=[path])
    with working("solving"):
        solution = solvers.solve(instance, method, time_limit=time_limit, certificate=certificate)
    if output is not None:
        solution.save(output)
    if as_json:
        print_json(solution.to_dict())
    else:
        if output is None and solution.ranking is not None:
            _print_ranking(instance, solution.ranking)
        _print_summary(solution)
    raise click.exceptions.Exit(exit_status(solution))


def exit_status(solution: "Solution") -> Exit:
    """A ranking is an answer, even an approximate one."""
    by_status = {"infeasible": Exit.REFUTED, "unknown": Exit.UNDECIDED}
    return by_status.get(solution.status, Exit.ANSWER)


def _print_ranking(instance: "Instance", ranking: list[int]) -> None:
    has_labels = instance.labels is not None
    rows = []
    for rank, item in enumerate(ranking, 1):
        row: list[object] = [rank, item]
        if has_labels:
            row.append(instance.label(item))
        rows.append([*row, _properties_of(instance, item)])
    header = ["rank", "item", "label"] if has_labels else ["rank", "item"]
    print_table([*header, "properties"], rows)
    say()


def _properties_of(instance: "Instance", item: int) -> str:
    names = [instance.properties[index].name for index in instance.properties_of(item)]
    shown = ", ".join(names[:_MAX_NAMES])
    if len(names) > _MAX_NAMES:
        shown += f" and {len(names) - _MAX_NAMES} more"
    return shown


def _print_summary(solution: "Solution") -> None:
    say(solution.headline())
    for violation in solution.violations or ():
        say(f"Broken: {violation}.")
    if "abundant" in solution.details:
        fails_at = solution.details["abundance_fails_at"]
        say("Abundance holds." if fails_at is None else f"Abundance fails at the top {fails_at}.")
    say(solution.evidence())
    say(f"Method: {solution.method}, because {solution.reason}.")
