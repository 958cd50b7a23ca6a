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


@click.command(short_help="Solve an instance file.")
@click.argument("path", metavar="INSTANCE")
@method_option
@time_limit_option
@click.option(
    "--certificate/--no-certificate",
    default=None,
    help="Ask any exact method for prices that prove its answer, or leave them out.",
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
        if output is None:
            _print_ranking(instance, solution)
        _print_summary(solution)
    raise click.exceptions.Exit(exit_status(solution))


def exit_status(solution: "Solution") -> Exit:
    """A ranking is an answer, even an approximate one."""
    by_status = {"infeasible": Exit.REFUTED, "unknown": Exit.UNDECIDED}
    return by_status.get(solution.status, Exit.ANSWER)


def evidence(solution: "Solution") -> str:
    """A sentence on how far the answer is proved."""
    from fairgraph.model.numbers import readable

    if solution.status == "unknown":
        return "Nothing is proved either way."
    if solution.status == "approximate":
        limit = "" if solution.bound is None else readable(solution.bound)
        return f"This may not be the optimum; no ranking within the bounds is worth over {limit}."
    if solution.status == "optimal":
        claim = "This is the optimum: no ranking within the bounds is worth more."
    else:
        claim = "No ranking can keep all of these bounds."
    if solution.certificate is not None:
        return f"{claim} A certificate proves it."
    if solution.exact:
        return f"{claim} The method {solution.method} shows it in exact arithmetic."
    return f"{claim} HiGHS shows it in floating point, with no exact proof."


def _print_ranking(instance: "Instance", solution: "Solution") -> None:
    if solution.ranking is None:
        return
    labelled = instance.labels is not None
    rows = []
    for rank, item in enumerate(solution.ranking, 1):
        names = [instance.properties[index].name for index in instance.properties_of(item)]
        held = ", ".join(names[:6]) + (f" and {len(names) - 6} more" if len(names) > 6 else "")
        rows.append([rank, item, *[instance.label(item)] * labelled, held])
    print_table(["rank", "item", *["label"] * labelled, "properties"], rows)
    say()


def _print_summary(solution: "Solution") -> None:
    from fairgraph.model.numbers import readable

    worth = "" if solution.value is None else f", value {readable(solution.value)}"
    remark = "" if solution.message is None else f": {solution.message}"
    say(f"{solution.status.capitalize()}{worth}{remark}.")
    for violation in solution.violations or ():
        say(f"Broken: {violation}.")
    if "abundant" in solution.details:
        fails_at = solution.details["abundance_fails_at"]
        say("Abundance holds." if fails_at is None else f"Abundance fails at the top {fails_at}.")
    say(evidence(solution))
    say(f"Method: {solution.method}, because {solution.reason}.")
